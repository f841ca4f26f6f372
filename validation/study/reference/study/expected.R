# Independent programming of every result of ../../study.yaml.
#
# Run it in a UTF-8 locale, from any folder:   Rscript expected.R
# It reads ../../data/*.xpt, and writes expected.csv (in the format of results.csv) and session-info.txt
# beside itself. It needs the packages haven, DescTools, PropCIs and metafor.
#
# A language model wrote it from the study file's specification, without sight of the Python code or
# of its output. It does not read study.yaml: the settings are written out below.
#
# Taken from a package:
#   mean, SD, quartiles                         mean, stats::sd, stats::quantile(type = 2)
#   Clopper-Pearson limits, exact McNemar test  stats::binom.test
#   Cochran-Mantel-Haenszel test                stats::mantelhaen.test
#   Fisher's test                               stats::fisher.test
#   exact limits of a rate and of a rate ratio  stats::poisson.test
#   Mantel-Haenszel difference, Sato's limits   metafor::rma.mh
#   Newcombe's limits                           DescTools::BinomDiffCI
#
# Solved here from the definition, since the packages lack the method or search too coarsely.
# The program stops unless each agrees with its check:
#   Miettinen-Nurminen limits   PropCIs::diffscoreci
#   the same with strata, and   none of these packages has it. It shares the unstratified code, its
#   its non-inferiority test    estimate must be rma.mh's, and its test of 0 must be mantelhaen.test's
#   Koopman's limits            PropCIs::riskscoreci
#   Tango's limits              PropCIs::scoreci.mp
#   score limits of a rate      none of these packages has it. At each limit, Pearson's chi-square of
#   difference                  the restricted fit by stats::optimize must equal the critical value

stopifnot("a UTF-8 locale is needed" = l10n_info()[["UTF-8"]])
options(warn = 2)
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
if (length(script) == 1) setwd(dirname(gsub("~+~", " ", script, fixed = TRUE)))

ARMS <- c("Placebo", "Examplimab 100 mg", "Examplimab 200 mg")
CONTROL <- ARMS[1]
ACTIVE <- ARMS[-1]
LEVEL <- 0.95
Z <- qnorm((1 + LEVEL) / 2)
YEAR <- 365.25

# ---- Printing ----------------------------------------------------------------------------------

digits12 <- function(x) sprintf("%.12g", x + 0) # adding 0 turns -0 into 0

# Write 12 significant digits, then round that decimal number half away from zero.
fixed <- function(x, places, limit = FALSE) {
  if (!is.finite(x)) return("NE")
  parts <- strsplit(sprintf("%.11e", abs(x)), "e")[[1]]
  digits <- as.numeric(sub(".", "", parts[1], fixed = TRUE))
  unit <- 10^(11 - as.integer(parts[2]) - places)
  rounded <- floor((digits + unit / 2) / unit)
  negative <- x < 0 && (rounded > 0 || (limit && x < -1e-9))
  paste0(if (negative) "-", sprintf("%.*f", places, rounded / 10^places))
}

percent_text <- function(x, n) {
  if (x == 0) return("")
  if (x == n) return("100")
  if (1000 * x < n) return("<0.1")
  if (1000 * x > 999 * n) return(">99.9")
  fixed(100 * x / n, 1)
}

p_text <- function(p) if (p < 0.0001) "<0.0001" else if (p > 0.9999) ">0.9999" else fixed(p, 4)

# ---- Collecting results ------------------------------------------------------------------------

results <- list()
place <- list() # the output and the table row being written

start_output <- function(name, population, columns = ARMS) {
  place <<- list(output = name, population = population, line = 0, group = "", row = "")
  for (arm in columns) put_count(arm, nrow(in_arm(populations[[population]], arm)), "big_n")
}

start_row <- function(row, group = "") {
  place[c("line", "group", "row")] <<- list(place$line + 1, group, row)
}

put <- function(arm, statistic, value, text, versus = "", method = "", level = "", null = "") {
  results[[length(results) + 1]] <<- c(
    version = "1", unlist(place), arm = arm, versus = versus, statistic = statistic,
    value = if (is.null(value)) "" else digits12(value), text = text,
    method = method, level = level, null = null
  )
}

put_count <- function(arm, x, statistic = "n") put(arm, statistic, x, fixed(x, 0))

put_percent <- function(arm, x, n, denominator = FALSE) {
  put_count(arm, x)
  if (denominator) put_count(arm, n, "denominator")
  put(arm, "pct", 100 * x / n, percent_text(x, n))
}

put_interval <- function(arm, values, method, places = 1, versus = "") {
  for (name in names(values)) {
    text <- fixed(values[[name]], places, limit = name != "estimate")
    put(arm, name, values[[name]], text, versus, method, LEVEL)
  }
}

put_p <- function(arm, p, method, versus = "") put(arm, "p_value", p, p_text(p), versus, method)

put_decision <- function(arm, met, method, null) {
  put(arm, "decision", as.numeric(met), if (met) "Yes" else "No", CONTROL, method, LEVEL, null)
}

# ---- Statistics --------------------------------------------------------------------------------
# `k` holds counts: x1 of n1 in the active arm, x2 of n2 in the control arm, one element a stratum.

interval <- function(estimate, limits) {
  c(estimate = unname(estimate), lower = limits[[1]], upper = limits[[2]])
}

agree <- function(ours, theirs, tolerance) {
  if (!isTRUE(all(ours == theirs | abs(ours - theirs) <= tolerance * pmax(1, abs(ours))))) {
    stop(place$output, ", ", place$row, ": ", toString(ours), " is not ", toString(theirs))
  }
}

# Where a falling function crosses 0, by bisection to the last bit. The ends are never evaluated,
# and an end is the answer if there is no crossing.
crossing <- function(f, low, high) {
  for (step in 1:100) {
    middle <- (low + high) / 2
    if (middle <= low || middle >= high) break
    if (f(middle) > 0) low <- middle else high <- middle
  }
  middle
}

score_limits <- function(z, low, estimate, high) {
  c(crossing(function(t) z(t) - Z, low, estimate), crossing(function(t) z(t) + Z, estimate, high))
}

# The slope of count * log(p), and of a binomial log-likelihood.
log_slope <- function(count, p) if (count == 0) 0 else count / p
binomial_slope <- function(x, n, p) log_slope(x, p) - log_slope(n - x, 1 - p)

mh_weights <- function(k) proportions(k$n1 * k$n2 / (k$n1 + k$n2))
mh_difference <- function(k) sum(mh_weights(k) * (k$x1 / k$n1 - k$x2 / k$n2))

mn_variance <- function(x1, n1, x2, n2, delta) {
  slope <- function(p) binomial_slope(x1, n1, p + delta) + binomial_slope(x2, n2, p)
  p2 <- crossing(slope, max(0, -delta), min(1, 1 - delta))
  p1 <- p2 + delta
  (p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2) * (n1 + n2) / (n1 + n2 - 1)
}

mn_z <- function(k, delta) {
  variances <- mapply(mn_variance, k$x1, k$n1, k$x2, k$n2, delta)
  (mh_difference(k) - delta) / sqrt(sum(mh_weights(k)^2 * variances))
}

miettinen_nurminen <- function(k) {
  estimate <- mh_difference(k)
  limits <- score_limits(function(delta) mn_z(k, delta), -1, estimate, 1)
  if (length(k$x1) == 1) {
    agree(limits, PropCIs::diffscoreci(k$x1, k$n1, k$x2, k$n2, LEVEL)$conf.int, 1e-6)
  } else {
    agree(estimate, sato(k)[["estimate"]], 1e-12)
    agree(mn_z(k, 0)^2, cmh(k)$statistic, 1e-10)
  }
  interval(estimate, limits)
}

sato <- function(k) {
  fit <- metafor::rma.mh(
    ai = k$x1, n1i = k$n1, ci = k$x2, n2i = k$n2,
    measure = "RD", add = 0, to = "none", drop00 = FALSE, level = 100 * LEVEL
  )
  interval(fit$beta[[1]], c(fit$ci.lb, fit$ci.ub))
}

newcombe <- function(k) {
  fit <- DescTools::BinomDiffCI(k$x1, k$n1, k$x2, k$n2, LEVEL, method = "score")
  interval(fit[1], fit[2:3])
}

cells <- function(k) array(rbind(k$x1, k$x2, k$n1 - k$x1, k$n2 - k$x2), c(2, 2, length(k$x1)))
cmh <- function(k) mantelhaen.test(cells(k), correct = FALSE)

koopman <- function(k) with(k, {
  if (x1 + x2 == 0) return(interval(NaN, c(NaN, NaN)))
  z <- function(log_ratio) {
    ratio <- exp(log_ratio)
    slope <- function(p) ratio * binomial_slope(x1, n1, ratio * p) + binomial_slope(x2, n2, p)
    p2 <- crossing(slope, 0, min(1, 1 / ratio))
    p1 <- ratio * p2
    (x1 / n1 - ratio * x2 / n2) / sqrt(p1 * (1 - p1) / n1 + ratio^2 * p2 * (1 - p2) / n2)
  }
  estimate <- (x1 / n1) / (x2 / n2)
  limits <- exp(score_limits(z, -20, min(20, max(-20, log(estimate))), 20))
  if (x1 == 0) limits[1] <- 0
  if (x2 == 0) limits[2] <- Inf
  agree(limits, PropCIs::riskscoreci(x1, n1, x2, n2, LEVEL)$conf.int, 1e-8)
  interval(estimate, limits)
})

# Of n subjects, `gained` respond at the second visit alone and `lost` at the first alone.
tango <- function(gained, lost, n) {
  estimate <- (gained - lost) / n
  z <- function(delta) {
    slope <- function(q) {
      log_slope(gained, q + delta) + log_slope(lost, q) -
        2 * log_slope(n - gained - lost, 1 - 2 * q - delta)
    }
    q <- crossing(slope, max(0, -delta), (1 - delta) / 2)
    (estimate - delta) / sqrt((2 * q + delta - delta^2) / n)
  }
  limits <- score_limits(z, -1, estimate, 1)
  agree(limits, PropCIs::scoreci.mp(lost, gained, n, LEVEL)$conf.int, 1e-6)
  interval(estimate, limits)
}

# x and years are the active arm's and then the control arm's.
rate_difference <- function(x, years) {
  estimate <- x[[1]] / years[[1]] - x[[2]] / years[[2]]
  reach <- 100 * sum((x + 1) / years) # far beyond any limit
  control_rate <- function(delta) {
    slope <- function(r) log_slope(x[[1]], r + delta) + log_slope(x[[2]], r) - sum(years)
    crossing(slope, max(0, -delta), 2 * reach)
  }
  z <- function(delta) (estimate - delta) / sqrt(sum((control_rate(delta) + c(delta, 0)) / years))
  limits <- score_limits(z, estimate - reach, estimate, estimate + reach)
  for (delta in limits) {
    means <- function(r) (r + c(delta, 0)) * years
    likelihood <- function(r) sum(dpois(x, means(r), log = TRUE))
    fit <- optimize(likelihood, c(max(0, -delta), 2 * reach), maximum = TRUE, tol = 1e-12)
    agree(sum((x - means(fit$maximum))^2 / means(fit$maximum)), Z^2, 1e-6)
  }
  interval(estimate, limits)
}

# ---- Data --------------------------------------------------------------------------------------

read <- function(name) as.data.frame(haven::read_xpt(file.path("..", "..", "data", paste0(name, ".xpt"))))
adsl <- read("adsl")
adeff <- read("adeff")
adae <- read("adae")
adtte <- read("adtte")
stopifnot(!anyDuplicated(adsl$USUBJID), c(adeff$USUBJID, adae$USUBJID, adtte$USUBJID) %in% adsl$USUBJID)

labelled <- function(x, labels) {
  stopifnot(x %in% c(names(labels), ""))
  factor(x, names(labels), labels)
}

adsl <- within(adsl, {
  AGEGROUP <- cut(AGE, c(-Inf, 40, 65, Inf), c("18 to <40", "40 to <65", "≥65"), right = FALSE)
  WEIGHTGROUP <- cut(WEIGHTBL, c(-Inf, 70, Inf), c("<70", "≥70"), right = FALSE)
  SEX <- labelled(SEX, c(F = "Female", M = "Male"))
  RACE <- labelled(RACE, c(
    WHITE = "White", "BLACK OR AFRICAN AMERICAN" = "Black or African American", ASIAN = "Asian",
    "AMERICAN INDIAN OR ALASKA NATIVE" = "American Indian or Alaska Native", MULTIPLE = "Multiple"
  ))
  REGION <- labelled(REGION, setNames(nm = c("North America", "Europe", "Asia-Pacific")))
  PRIORFL <- labelled(PRIORFL, c(Y = "Yes", N = "No"))
})
adae <- within(adae, {
  AESEV <- labelled(AESEV, c(MILD = "Mild", MODERATE = "Moderate", SEVERE = "Severe"))
  AEREL <- labelled(AEREL, c(RELATED = "Related", "NOT RELATED" = "Not related"))
  AEOUT <- labelled(AEOUT, c("RECOVERED/RESOLVED" = "Resolved", "NOT RECOVERED/NOT RESOLVED" = "Ongoing"))
})
LABELS <- c(
  AGE = "Age (years)", AGEGROUP = "Age group (years)", SEX = "Sex", RACE = "Race", REGION = "Region",
  WEIGHTBL = "Weight (kg)", WEIGHTGROUP = "Weight group (kg)", EASIBL = "Baseline EASI score",
  PRIORFL = "Prior systemic therapy"
)

# One value for each subject of adsl, NA where the subject has no record.
per_subject <- function(records, values) {
  stopifnot(!anyDuplicated(records$USUBJID))
  values[match(adsl$USUBJID, records$USUBJID)]
}
easi75 <- function(records) per_subject(records, records$PCHG <= -75)
adsl$week16 <- easi75(subset(adeff, PARAMCD == "EASI" & AVISITN == 16 & DTYPE == ""))
adsl$locf <- easi75(subset(adeff, PARAMCD == "EASI" & AVISITN == 16))
adsl$week4 <- easi75(subset(adeff, PARAMCD == "EASI" & AVISITN == 4))
infections <- subset(adtte, PARAMCD == "TTSINF")
adsl$infected <- per_subject(infections, infections$CNSR == 0)
adsl$infection_days <- per_subject(infections, infections$AVAL)

population <- function(flag, arm) {
  subjects <- adsl[adsl[[flag]] == "Y", ]
  subjects$arm <- subjects[[arm]]
  stopifnot(subjects$arm %in% ARMS)
  subjects
}
itt <- population("ITTFL", "TRT01P")
per_protocol <- population("PPROTFL", "TRT01P")
safety <- population("SAFFL", "TRT01A")
populations <- list(itt = itt, safety = safety)
teae <- subset(adae, USUBJID %in% safety$USUBJID & TRTEMFL == "Y")

# ---- Counting ----------------------------------------------------------------------------------
# `yes` has one value for each row of `subjects`. NA is not a yes: that is non-responder imputation.

in_arm <- function(subjects, arm) subjects[arm == "Total" | subjects$arm == arm, ]
count <- function(subjects, yes, arm) {
  as.numeric(sum(yes & (arm == "Total" | subjects$arm == arm), na.rm = TRUE))
}
has_event <- function(records) safety$USUBJID %in% records$USUBJID

versus_control <- function(subjects, yes, arm, stratified = FALSE) {
  stratum <- if (stratified) paste(subjects$REGION, subjects$PRIORFL) else rep("", nrow(subjects))
  each <- function(yes, arm) {
    unname(sapply(unique(stratum), function(s) count(subjects, yes & stratum == s, arm)))
  }
  k <- list(x1 = each(yes, arm), n1 = each(TRUE, arm), x2 = each(yes, CONTROL), n2 = each(TRUE, CONTROL))
  stopifnot("an arm is empty, which this program does not handle" = c(k$n1, k$n2) > 0)
  k
}

# A factor's levels, and then Missing if it is needed, each with the subjects that have it.
categories <- function(x) {
  found <- lapply(setNames(nm = levels(x)), function(level) x %in% level)
  if (anyNA(x)) c(found, list(Missing = is.na(x))) else found
}

# Decreasing, with ties by code point.
by_decreasing <- function(labels, size) labels[order(-size, labels, method = "radix")]
by_frequency <- function(records, variable) {
  labels <- unique(records[[variable]])
  stopifnot(labels != "")
  subjects <- function(label) length(unique(records$USUBJID[records[[variable]] == label]))
  by_decreasing(labels, sapply(labels, subjects))
}

percent_row <- function(row, subjects, yes, group = "", columns = ARMS, denominator = FALSE) {
  start_row(row, group)
  for (arm in columns) {
    put_percent(arm, count(subjects, yes, arm), count(subjects, TRUE, arm), denominator)
  }
}

count_row <- function(row, subjects, yes = TRUE, group = "", columns = ARMS) {
  start_row(row, group)
  for (arm in columns) put_count(arm, count(subjects, yes, arm))
}

difference_row <- function(row, subjects, yes, group = "", denominator = FALSE) {
  percent_row(row, subjects, yes, group, denominator = denominator)
  for (arm in ACTIVE) {
    values <- 100 * miettinen_nurminen(versus_control(subjects, yes, arm))
    put_interval(arm, values, "risk_difference:mn", versus = CONTROL)
  }
}

person_years_row <- function(years, group = "") {
  start_row("Person-years", group)
  for (arm in ARMS) put(arm, "person_years", years[[arm]], fixed(years[[arm]], 1))
}

safety_totals <- function(x) {
  stopifnot(!anyNA(x))
  sapply(ARMS, function(arm) sum(x[safety$arm == arm]))
}

# ---- 14.1.1 Disposition ------------------------------------------------------------------------

WITH_TOTAL <- c(ARMS, "Total")
itt_row <- function(row, yes, group = "") percent_row(row, itt, yes, group, WITH_TOTAL)

start_output("disposition", "itt", WITH_TOTAL)
itt_row("Randomized", TRUE)
itt_row("Treated", itt$SAFFL == "Y")
itt_row("Per-protocol population", itt$PPROTFL == "Y")
itt_row("Completed the study", itt$EOSSTT == "COMPLETED")
stopped <- itt$EOSSTT == "DISCONTINUED"
itt_row("Discontinued the study", stopped)
for (reason in by_frequency(itt[stopped, ], "DCSREAS")) {
  itt_row(reason, stopped & itt$DCSREAS == reason, "Discontinued the study")
}

# ---- 14.1.2 Demographics -----------------------------------------------------------------------

continuous_rows <- function(variable, decimals) {
  count_row("n", itt, !is.na(itt[[variable]]), LABELS[[variable]], WITH_TOTAL)
  quartile <- function(p) function(x) quantile(x, p, type = 2, names = FALSE)
  rows <- list(
    "Mean (SD)" = list(mean = mean, sd = sd), Median = list(median = quartile(0.5)),
    "Q1, Q3" = list(q1 = quartile(0.25), q3 = quartile(0.75)), "Min, Max" = list(min = min, max = max)
  )
  places <- decimals + c(mean = 1, sd = 2, median = 1, q1 = 1, q3 = 1, min = 0, max = 0)
  for (row in names(rows)) {
    start_row(row, LABELS[[variable]])
    for (arm in WITH_TOTAL) for (statistic in names(rows[[row]])) {
      value <- rows[[row]][[statistic]](na.omit(in_arm(itt, arm)[[variable]]))
      put(arm, statistic, value, fixed(value, places[[statistic]]))
    }
  }
}

start_output("demographics", "itt", WITH_TOTAL)
DECIMALS <- c(AGE = 0, WEIGHTBL = 1, EASIBL = 1)
for (variable in names(LABELS)) {
  if (variable %in% names(DECIMALS)) {
    continuous_rows(variable, DECIMALS[[variable]])
  } else {
    found <- categories(itt[[variable]])
    for (row in names(found)) itt_row(row, found[[row]], LABELS[[variable]])
  }
}

# ---- 14.2.1 Responders -------------------------------------------------------------------------

MARGIN <- -0.10
COMMON_MN <- "common_risk_difference:mn"
CMH <- "common_association_test:cmh"
primary <- lapply(setNames(nm = ACTIVE), function(arm) versus_control(itt, itt$week16, arm, TRUE))

start_output("responder", "itt")
count_row("Subjects in the analysis", itt)
count_row("Missing outcome", itt, is.na(itt$week16))
percent_row("EASI-75 at Week 16, n (%)", itt, itt$week16)
start_row("95% CI")
for (arm in ARMS) {
  limits <- binom.test(count(itt, itt$week16, arm), count(itt, TRUE, arm), conf.level = LEVEL)$conf.int
  put_interval(arm, 100 * c(lower = limits[1], upper = limits[2]), "proportion:clopper-pearson")
}
start_row("Difference vs Placebo, % (95% CI)")
differences <- lapply(primary, miettinen_nurminen)
for (arm in ACTIVE) put_interval(arm, 100 * differences[[arm]], COMMON_MN, versus = CONTROL)
start_row("p-value")
for (arm in ACTIVE) put_p(arm, cmh(primary[[arm]])$p.value, CMH, CONTROL)
start_row("Non-inferiority p-value (one-sided)")
for (arm in ACTIVE) {
  p <- pnorm(-mn_z(primary[[arm]], MARGIN))
  put(arm, "p_greater", p, p_text(p), CONTROL, COMMON_MN, null = 100 * MARGIN)
}
start_row("Non-inferior at margin -10.0")
for (arm in ACTIVE) put_decision(arm, differences[[arm]][["lower"]] > MARGIN, COMMON_MN, 100 * MARGIN)

# ---- 14.2.2 Sensitivity analyses ---------------------------------------------------------------

sensitivity_row <- function(row, subjects = itt, endpoint = "week16", method = "mn") {
  yes <- subjects[[endpoint]]
  percent_row(row, subjects, yes, denominator = TRUE)
  for (arm in ACTIVE) {
    k <- versus_control(subjects, yes, arm, stratified = method != "newcombe")
    if (method == "mn") {
      put_interval(arm, 100 * miettinen_nurminen(k), COMMON_MN, versus = CONTROL)
      put_p(arm, cmh(k)$p.value, CMH, CONTROL)
    } else if (method == "mh-sato") {
      put_interval(arm, 100 * sato(k), "common_risk_difference:mh-sato", versus = CONTROL)
    } else {
      put_interval(arm, 100 * newcombe(k), "risk_difference:newcombe", versus = CONTROL)
      put_p(arm, fisher.test(cells(k)[, , 1])$p.value, "association_test:fisher", CONTROL)
    }
  }
}

start_output("sensitivity", "itt")
sensitivity_row("Primary analysis")
sensitivity_row("Mantel-Haenszel interval", method = "mh-sato")
sensitivity_row("Unstratified", method = "newcombe")
sensitivity_row("Observed cases", subset(itt, !is.na(week16)))
sensitivity_row("Last observation carried forward", endpoint = "locf")
place$population <- "per-protocol" # a row's results name the row's own population
sensitivity_row("Per-protocol population", per_protocol)

# ---- 14.2.3 Subgroups --------------------------------------------------------------------------

start_output("subgroups", "itt")
difference_row("Overall", itt, itt$week16, denominator = TRUE)
for (variable in c("AGEGROUP", "SEX", "REGION", "WEIGHTGROUP", "PRIORFL")) {
  found <- Filter(any, categories(itt[[variable]]))
  for (row in names(found)) {
    subjects <- itt[found[[row]], ]
    percent_row(row, subjects, subjects$week16, LABELS[[variable]], denominator = TRUE)
    for (arm in ACTIVE) {
      values <- if (all(c(arm, CONTROL) %in% subjects$arm)) {
        100 * miettinen_nurminen(versus_control(subjects, subjects$week16, arm))
      } else {
        interval(NaN, c(NaN, NaN))
      }
      put_interval(arm, values, "risk_difference:mn", versus = CONTROL)
    }
  }
}

# ---- 14.2.4 Shift ------------------------------------------------------------------------------

start_output("shift", "itt")
paired <- subset(itt, !is.na(week4) & !is.na(week16))
count_row("Subjects in the analysis", paired)
ANSWERS <- c(Yes = TRUE, No = FALSE)
for (from in names(ANSWERS)) for (to in names(ANSWERS)) {
  yes <- paired$week4 == ANSWERS[[from]] & paired$week16 == ANSWERS[[to]]
  percent_row(paste("EASI-75 at Week 16:", to), paired, yes, paste("EASI-75 at Week 4:", from))
}
gained <- sapply(ARMS, function(arm) count(paired, paired$week16 & !paired$week4, arm))
lost <- sapply(ARMS, function(arm) count(paired, paired$week4 & !paired$week16, arm))
start_row("Change, % (95% CI)")
for (arm in ARMS) {
  values <- 100 * tango(gained[[arm]], lost[[arm]], count(paired, TRUE, arm))
  put_interval(arm, values, "paired_risk_difference:tango")
}
start_row("p-value")
for (arm in ARMS) {
  put_p(arm, binom.test(c(gained[[arm]], lost[[arm]]))$p.value, "paired_association_test:exact")
}

# ---- 14.2.5 Efficacy against infection ---------------------------------------------------------

start_output("infection", "safety")
cases <- safety_totals(safety$infected)
years <- safety_totals(safety$infection_days) / YEAR
count_row("Subjects in the analysis", safety)
percent_row("Cases, n (%)", safety, safety$infected)
person_years_row(years)
start_row("Rate per 100 person-years")
rates <- 100 * cases / years
for (arm in ARMS) put(arm, "estimate", rates[[arm]], fixed(rates[[arm]], 1))
efficacy <- lapply(setNames(nm = ACTIVE), function(arm) {
  fit <- poisson.test(cases[c(arm, CONTROL)], years[c(arm, CONTROL)], conf.level = LEVEL)
  100 * (1 - interval(fit$estimate, rev(fit$conf.int)))
})
start_row("Efficacy vs Placebo, % (95% CI)")
for (arm in ACTIVE) put_interval(arm, efficacy[[arm]], "rate_ratio:exact", versus = CONTROL)
start_row("Lower limit above 20.0")
for (arm in ACTIVE) put_decision(arm, efficacy[[arm]][["lower"]] > 20, "rate_ratio:exact", 20)

# ---- 14.3.1.1 Overview of adverse events -------------------------------------------------------

event_row <- function(row, records, group = "") difference_row(row, safety, has_event(records), group)

start_output("ae-overview", "safety")
event_row("Any adverse event", teae)
stopifnot(!anyNA(teae$AESEV))
worst <- teae[order(teae$AESEV, decreasing = TRUE), ]
worst <- worst[!duplicated(worst$USUBJID), ]
for (grade in levels(teae$AESEV)) event_row(grade, subset(worst, AESEV == grade), "Any adverse event")
event_row("Related adverse event", subset(teae, AEREL == "Related" | is.na(AEREL)))
event_row("Serious adverse event", subset(teae, AESER == "Y"))
event_row("Injection site event", subset(teae, grepl("Injection site", AEDECOD, fixed = TRUE)))

# ---- 14.3.1.2 Adverse events by class and term -------------------------------------------------

start_output("ae-soc-pt", "safety")
event_row("Subjects with any event", teae)
for (organ in by_frequency(teae, "AEBODSYS")) {
  records <- subset(teae, AEBODSYS == organ)
  event_row(organ, records)
  for (term in by_frequency(records, "AEDECOD")) event_row(term, subset(records, AEDECOD == term), organ)
}

# ---- 14.3.1.3 Common adverse events ------------------------------------------------------------

ratio_row <- function(row, records) {
  percent_row(row, safety, has_event(records))
  for (arm in ACTIVE) {
    values <- koopman(versus_control(safety, has_event(records), arm))
    put_interval(arm, values, "risk_ratio:koopman", places = 2, versus = CONTROL)
  }
}

start_output("ae-common", "safety")
ratio_row("Subjects with any event", teae)
n <- safety_totals(rep(1, nrow(safety)))
x <- sapply(unique(teae$AEDECOD), function(term) safety_totals(has_event(subset(teae, AEDECOD == term))))
x <- x[, colSums(100 * x >= 5 * n) > 0] # arms by terms
last <- tail(ACTIVE, 1)
excess <- x[last, ] * n[[CONTROL]] - x[CONTROL, ] * n[[last]] # whole numbers, so that ties are exact
for (term in by_decreasing(colnames(x), excess)) ratio_row(term, subset(teae, AEDECOD == term))

# ---- 14.3.1.4 Incidence rates ------------------------------------------------------------------

rate_rows <- function(group, records) {
  affected <- has_event(records)
  first_onset <- tapply(records$ASTDY, records$USUBJID, min)[safety$USUBJID]
  x <- safety_totals(affected)
  years <- safety_totals(ifelse(affected, first_onset, safety$TRTDURD)) / YEAR
  count_row("Subjects with an event", safety, affected, group)
  person_years_row(years, group)
  start_row("Rate per 100 person-years (95% CI)", group)
  for (arm in ARMS) {
    fit <- poisson.test(x[[arm]], years[[arm]], conf.level = LEVEL)
    put_interval(arm, 100 * interval(fit$estimate, fit$conf.int), "rate:exact")
  }
  start_row("Rate difference vs Placebo (95% CI)", group)
  for (arm in ACTIVE) {
    values <- 100 * rate_difference(x[c(arm, CONTROL)], years[c(arm, CONTROL)])
    put_interval(arm, values, "rate_difference:mn", versus = CONTROL)
  }
}

start_output("ae-rates", "safety")
rate_rows("Any adverse event", teae)
rate_rows("Eye disorder", subset(teae, AEBODSYS == "Eye disorders"))
rate_rows("Serious adverse event", subset(teae, AESER == "Y"))

# ---- 14.3.2.1 Listing of serious adverse events ------------------------------------------------

start_output("sae-listing", "safety", columns = NULL)
serious <- subset(adae, USUBJID %in% safety$USUBJID & AESER == "Y")
serious <- cbind(serious, safety[match(serious$USUBJID, safety$USUBJID), c("arm", "AGE", "SEX")])
serious <- serious[with(serious, order(match(arm, ARMS), USUBJID, ASTDT, na.last = FALSE, method = "radix")), ]
COLUMNS <- c("USUBJID", "AGE", "SEX", "AEDECOD", "ASTDT", "ASTDY", "AENDT", "AESEV", "AEREL", "AEOUT")
for (record in seq_len(nrow(serious))) {
  start_row(record)
  arm <- serious$arm[record]
  for (variable in COLUMNS) {
    value <- serious[[variable]][record]
    if (is.na(value)) {
      put(arm, variable, NULL, "")
    } else if (is.numeric(value)) {
      put(arm, variable, value, digits12(value))
    } else {
      put(arm, variable, NULL, as.character(value))
    }
  }
}

# ---- Writing -----------------------------------------------------------------------------------

write_lines <- function(lines, path) {
  connection <- file(path, "wb") # the same line ends on every platform
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

rows <- do.call(rbind, results)
stopifnot(
  ncol(rows) == 14, !anyNA(rows),
  !anyDuplicated(rows[, c("output", "group", "row", "arm", "versus", "statistic")])
)
quoted <- grepl('[",]', rows)
rows[quoted] <- paste0('"', gsub('"', '""', rows[quoted]), '"')
write_lines(apply(rbind(colnames(rows), rows), 1, paste, collapse = ","), "expected.csv")

session <- sessionInfo()
session[c("BLAS", "LAPACK")] <- list("", "") # paths on the machine that ran it
write_lines(capture.output(print(session)), "session-info.txt")
cat(nrow(rows), "results written\n")
