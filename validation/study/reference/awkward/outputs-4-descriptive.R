# The outputs numbered 4: rates, terms, counts, a summary, and results that were computed elsewhere.
#
# Taken from a package:
#   exact limits of a rate            stats::poisson.test
#   adjusted rates and their ratios   stats::glm, emmeans::emmeans
#   Pearson's test                    stats::chisq.test
#   row mean scores test              coin::independence_test, on scores that are made here
# Solved here from the manual:
#   Miettinen-Nurminen limits of an odds ratio   PropCIs::orscoreci searches in steps of 0.1%, and must agree to that
# Changed after a comparison: nothing. The part Bounded was added later, by a model that had seen the Python code.

source("../weighted-scores.R", local = TRUE)

events <- read_export("events")

# ---- 4.1 Rates of severe events ----------------------------------------------------------------

PER <- 1000
MARGIN <- 3
subjects <- transform(full, years = DAYS / 365.25)
subjects$count <- as.vector(table(factor(subset(events, GRADE == "SEVERE")$USUBJID, subjects$USUBJID)))
stopifnot(subjects$years > 0)

fit <- glm(count ~ arm + SITE + offset(log(years)), poisson, subjects, control = list(epsilon = 1e-14, maxit = 100))
stopifnot(fit$converged, nobs(fit) == nrow(subjects))
log_rates <- emmeans::emmeans(fit, "arm", offset = 0, weights = "equal")
log_ratios <- emmeans::contrast(log_rates, "trt.vs.ctrl", ref = CONTROL, adjust = "none")
# The estimates with their limits, off the log scale, in a column for each of `arms`.
unlogged <- function(estimates, arms) {
  limits <- confint(estimates, level = LEVEL)
  values <- exp(rbind(estimate = predict(estimates), lower = limits$asymp.LCL, upper = limits$asymp.UCL))
  `colnames<-`(values, arms)
}
adjusted <- unlogged(log_rates, ARMS)
ratios <- unlogged(log_ratios, ACTIVE)
p_less <- setNames(emmeans::test(log_ratios, null = log(MARGIN), side = "<")$p.value, ACTIVE)

group <- "Any event"
start_table("rates", subjects)
grid_row(group)
arm_row("Events", subjects, function(arm, own) put_number(arm, "n", sum(own$count)), group)
arm_row("Person-years", subjects, function(arm, own) put_number(arm, "person_years", sum(own$years), 1), group)
arm_row("Rate per 1000 person-years (90% CI)", subjects, group = group, function(arm, own) {
  exact <- poisson.test(sum(own$count), sum(own$years), conf.level = LEVEL)
  put_interval(arm, PER * interval(exact$estimate, exact$conf.int), PLACES[["rate"]])
})
arm_row("Adjusted rate per 1000 person-years (90% CI)", subjects, group = group, function(arm, own) {
  put_interval(arm, PER * adjusted[, arm], PLACES[["rate"]])
})
pair_row("Rate ratio vs Control (90% CI)", subjects, group = group, function(arm) {
  put_interval(arm, ratios[, arm], PLACES[["ratio"]], versus = CONTROL)
})
pair_row("Non-inferiority p-value (one-sided)", subjects, group = group, function(arm) {
  put_p(arm, p_less[[arm]], versus = CONTROL, statistic = "p_less")
})
pair_row(paste("Non-inferior at margin", fixed(MARGIN, PLACES[["ratio"]])), subjects, group = group, function(arm) {
  put_decision(arm, ratios["upper", arm] < MARGIN, versus = CONTROL)
})

# ---- 4.2 Events of the first two weeks ---------------------------------------------------------

# The most likely risks with a given odds ratio keep the observed number of events.
odds_ratio_z <- function(x, n, log_ratio) {
  risks <- function(logit) plogis(logit + c(log_ratio, 0))
  p <- risks(bisect(function(logit) sum(x - n * risks(logit)), -40, 40))
  spread <- p * (1 - p)
  sum(c(1, -1) * (x / n - p) / spread) / sqrt(sum(1 / (n * spread)) * sum(n) / (sum(n) - 1))
}

# x of n are the arm's and then the control's. A table prints NE where nobody, or everybody, has the event.
mn_odds_ratio <- function(x, n) {
  if (any(n == 0) || sum(x) %in% c(0, sum(n))) return(interval(NaN, c(NaN, NaN)))
  estimate <- x[[1]] * (n[[2]] - x[[2]]) / (x[[2]] * (n[[1]] - x[[1]]))
  middle <- min(max(log(estimate), -15), 15)
  limits <- exp(score_limits(function(t) odds_ratio_z(x, n, t), -15, middle, 15, LEVEL))
  if (estimate == 0) limits[1] <- 0
  if (estimate == Inf) limits[2] <- Inf
  agree(limits, PropCIs::orscoreci(x[[1]], n[[1]], x[[2]], n[[2]], LEVEL)$conf.int, 2e-3)
  interval(estimate, limits)
}

term_row <- function(label, records) {
  x <- table(few$arm[few$USUBJID %in% records$USUBJID])
  n <- table(few$arm)
  arm_row(label, few, function(arm, own) put_percent(arm, x[[arm]], n[[arm]]))
  for (arm in ACTIVE) {
    ratio <- mn_odds_ratio(as.vector(x[c(arm, CONTROL)]), as.vector(n[c(arm, CONTROL)]))
    put_interval(arm, ratio, PLACES[["ratio"]], versus = CONTROL, column = paste("vs", arm))
  }
}

early <- subset(events, DAY <= 14 & USUBJID %in% few$USUBJID)
stopifnot(!anyNA(early[c("TERM", "DAY")]), !anyNA(events$DAY))
start_table("terms", few, beside = "Odds ratio vs Control (90% CI)", stub = "Term")
term_row("Subjects with any event", early)
for (term in sort(unique(early$TERM), method = "radix")) term_row(term, subset(early, TERM == term)) # by code point

# ---- 4.3 Counts in two styles ------------------------------------------------------------------

start_tested_table <- function(name) {
  start_output(name, c(arm_headings(table(full$arm)), p = "p-value"))
  put_sizes(table(full$arm))
}

# The long style prints 0 and 100 per cent in full, and a p-value without its leading zero.
put_long_percent <- function(arm, x, n) {
  text <- if (x %in% c(0, n)) fixed(100 * x / n, PLACES[["percent"]]) else percent_text(x, n)
  put(arm, c(n = x, pct = 100 * x / n), c(fixed(x, 0), text), "{n} ({pct})")
}

rows <- with(full, list(Everyone = USUBJID, "No one" = USUBJID[STAGE %in% 3], Women = USUBJID[SEX %in% "Female"]))
p <- chisq.test(full$arm, full$USUBJID %in% rows$Women, correct = FALSE)$p.value
start_tested_table("counts")
for (part in c("Long", "Short")) {
  grid_row(part)
  put_count <- if (part == "Long") put_long_percent else put_percent
  for (row in names(rows)) {
    arm_row(row, full, function(arm, own) put_count(arm, sum(own$USUBJID %in% rows[[row]]), nrow(own)), part)
  }
  text <- if (part == "Long") sub("0.", ".", p_text(p), fixed = TRUE) else p_text(p)
  put("", c(p_value = p), text, "{p_value}", row = "Women", column = "p")
}
grid_row("Bounded")
for (row in c("No one", "Women")) {
  arm_row(row, full, function(arm, own) put_percent(arm, sum(own$USUBJID %in% rows[[row]]), nrow(own)), "Bounded")
  counts <- table(full$arm, factor(full$USUBJID %in% rows[[row]], c(TRUE, FALSE)))
  p <- suppressWarnings(chisq.test(counts, correct = FALSE)$p.value)
  put("", c(p_value = p), if (is.nan(p)) "n/a" else if (p > 0.5) ">.5" else p_text(p), "{p_value}", column = "p")
}

# ---- 4.4 Stage, with two kinds of score --------------------------------------------------------

stopifnot(!anyNA(full[c("STAGE", "SITE")])) # so there is no row Missing, and everyone is observed
stages <- c(I = 1, II = 2, V = 5)
scorings <- list(rank = rank, modridit = function(x) rank(x) / (length(x) + 1))
for (name in names(scorings)) {
  scored <- transform(full, score = ave(as.numeric(STAGE), SITE, FUN = scorings[[name]]))
  p <- as.numeric(coin::pvalue(coin::independence_test(score ~ arm | SITE, scored, teststat = "quadratic")))
  start_tested_table(paste0("stage-", name))
  grid_row("Stage")
  for (label in names(stages)) {
    arm_row(label, full, function(arm, own) put_percent(arm, sum(own$STAGE == stages[[label]]), nrow(own)), "Stage")
    if (label == "I") put_p("", p, row = "Cochran–Mantel–Haenszel row mean scores test", column = "p")
  }
}

# ---- 4.5 Drug levels, which are only printed ---------------------------------------------------

DECIMALS <- 1
given <- read_export("levels")
start_table("levels", only_arms(full, ACTIVE))
for (label in unique(given$row)) {
  start_row(label)
  for (cell in split(given[given$row == label, ], ~column)) {
    values <- setNames(cell$value, cell$statistic)[c("mean", "sd")]
    put(cell$column[1], values, fixed(values, DECIMALS + 1:2), "{mean} ± {sd}")
  }
}
