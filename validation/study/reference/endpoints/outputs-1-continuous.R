# Percent change in EASI, and antibody titres. Part of expected.R.

# ---- Data --------------------------------------------------------------------------------------

easi <- subset(read_dataset("adeff"), PARAMCD == "EASI" & !is.na(PCHG))
easi$y <- easi$PCHG
easi$visit <- labelled(as.character(easi$AVISITN), c("4" = "Week 4", "8" = "Week 8", "16" = "Week 16"))
VISITS <- levels(easi$visit)
observed <- records_of(itt, subset(easi, DTYPE == ""))
locf <- records_of(itt, subset(easi, AVISITN == 16))
stopifnot(!anyDuplicated(locf$USUBJID), !anyDuplicated(observed[c("USUBJID", "visit")]))

# ---- Statistics --------------------------------------------------------------------------------

PLACES <- c(n = 0, mean = 1, sd = 2, median = 1, q1 = 1, q3 = 1, min = 0, max = 0)
describe <- function(y) {
  quartiles <- setNames(quantile(y, 1:3 / 4, type = 2), c("q1", "median", "q3"))
  c(n = length(y), mean = mean(y), sd = sd(y), quartiles, min = min(y), max = max(y))
}

mean_interval <- function(y) interval(mean(y), t.test(y)$conf.int)
arm_means <- function(d) lapply(split(d$y, d$arm), mean_interval)

two_means <- function(arm, d, ...) {
  test <- t.test(d$y[d$arm == arm], d$y[d$arm == CONTROL], ...)
  c(interval(test$estimate[1] - test$estimate[2], test$conf.int), p_value = test$p.value)
}

# Each arm's LS mean, and each active arm's difference from the control. Factors' levels weigh equally.
# `...` may fix the visit. Otherwise the visits weigh equally too.
least_squares <- function(fit, ...) {
  grid <- suppressMessages(emmeans::emmeans(fit, "arm", weights = "equal", ...)) # it notes the interaction
  stopifnot(levels(grid)$arm == ARMS)
  rows <- function(x, arms) {
    x <- summary(x, infer = TRUE, adjust = "none")
    one <- function(i) c(interval(x[i, 2], c(x$lower.CL[i], x$upper.CL[i])), p_value = x$p.value[i])
    lapply(setNames(seq_along(arms), arms), one)
  }
  list(means = rows(grid, ARMS), differences = rows(emmeans::contrast(grid, "trt.vs.ctrl", ref = 1), ACTIVE))
}

ancova <- function(d, terms) {
  least_squares(lm(reformulate(c("arm", terms), "y"), d, na.action = na.fail), data = d)
}

hodges_lehmann <- function(arm, d) {
  differences <- sort(outer(d$y[d$arm == arm], d$y[d$arm == CONTROL], "-"))
  m <- length(differences)
  variance <- drop(coin::variance(coin::wilcox_test(y ~ arm, pair_of(d, arm))))
  cut <- floor(m / 2 - qnorm(0.975) * sqrt(variance))
  interval(median(differences), differences[c(cut, m + 1 - cut)])
}

van_elteren <- function(d) {
  d$ridit <- ave(d$y, d$REGION, FUN = function(y) rank(y) / (length(y) + 1))
  as.numeric(coin::pvalue(coin::independence_test(ridit ~ arm | REGION, d, teststat = "quadratic")))
}

# For an unstructured covariance, SAS's DDFM=KR is mmrm's linear variant. The fit stops the program if it fails,
# so the study file's further structures are never needed.
repeated <- function(d, covariance = "us", method = "Kenward-Roger") {
  d$subject <- factor(d$USUBJID)
  stopifnot(!anyNA(d[c("EASIBL", "REGION")]))
  fit <- mmrm::mmrm(
    reformulate(c("arm * visit", "EASIBL * visit", "REGION", paste0(covariance, "(visit | subject)")), "y"), d,
    reml = TRUE, method = method, vcov = if (method == "Kenward-Roger") "Kenward-Roger-Linear" else "Asymptotic",
    optimizer = "BFGS", optimizer_control = list(reltol = 1e-16, maxit = 5000)
  )
  agree(fit$tmb_object$gr(fit$theta_est), 0, 1e-4)
  fit
}
at_visit <- function(fit, visit) least_squares(fit, at = list(visit = visit))

# ---- Rows --------------------------------------------------------------------------------------

LS_DIFFERENCE <- "LS mean difference vs Placebo (95% CI)"

summary_row <- function(row, pattern, d, group = "") {
  start_row(row, group)
  shown <- regmatches(pattern, gregexpr("[a-z][a-z0-9]*", pattern))[[1]]
  for (arm in ARMS) {
    values <- describe(d$y[d$arm == arm])[shown]
    put(arm, values, fixed(values, PLACES[shown]), pattern)
  }
}

model_rows <- function(model, group = "") {
  interval_row("LS mean (95% CI)", model$means, 1, group)
  interval_row(LS_DIFFERENCE, model$differences, 1, group, CONTROL)
  p_row(lapply(model$differences, `[[`, "p_value"), group)
}

figure_points <- function(d, means, group) {
  start_row("Points of the figure", group, label = NULL)
  for (arm in ARMS) put(arm, c(n = sizes_of(d)[[arm]], means[[arm]][LIMITS]))
}

analysis_row <- function(row, d, model, group = "") {
  summary_row(row, "{n}, {mean} ({sd})", d, group)
  put_beside(model$differences, 1)
}

# ---- 14.2.1 Analysis of covariance -------------------------------------------------------------

start_table("easi-ancova", itt)
n_row(locf)
summary_row("Mean (SD)", "{mean} ({sd})", locf)
summary_row("Median", "{median}", locf)
summary_row("Q1, Q3", "{q1}, {q3}", locf)
summary_row("Min, Max", "{min}, {max}", locf)
model_rows(ancova(locf, c("EASIBL", "REGION")))
start_row("p-value for a trend in dose")
trend <- lm(y ~ dose + EASIBL + REGION, transform(locf, dose = c(0, 100, 200)[arm]))
put_p(LAST, coef(summary(trend))["dose", "Pr(>|t|)"])

# ---- 14.2.2 Ranks ------------------------------------------------------------------------------

start_table("easi-ranks", itt)
n_row(locf)
summary_row("Median (Q1, Q3)", "{median} ({q1}, {q3})", locf)
start_row("van Elteren p-value")
put_p(LAST, van_elteren(locf))
interval_row("Difference vs Placebo (95% CI)", lapply(ACTIVE, hodges_lehmann, d = locf), 1, versus = CONTROL)
p_row(lapply(ACTIVE, function(arm) wilcox.test(y ~ arm, pair_of(locf, arm), exact = FALSE, correct = TRUE)$p.value))

# ---- 14.2.3 Means over time --------------------------------------------------------------------

start_table("easi-over-time", itt)
for (visit in VISITS) {
  d <- observed[observed$visit == visit, ]
  grid_row(visit)
  n_row(d, visit)
  interval_row("Mean (95% CI)", arm_means(d), 1, visit)
  interval_row("Difference vs Placebo (95% CI)", lapply(ACTIVE, two_means, d, var.equal = FALSE), 1, visit, CONTROL)
  figure_points(d, arm_means(d), visit)
}

# ---- 14.2.4 Repeated measures ------------------------------------------------------------------

fit <- repeated(observed)
start_table("easi-mmrm", itt)
for (visit in VISITS) {
  d <- observed[observed$visit == visit, ]
  model <- at_visit(fit, visit)
  grid_row(visit)
  n_row(d, visit)
  summary_row("Mean (SD)", "{mean} ({sd})", d, visit)
  model_rows(model, visit)
  figure_points(d, model$means, visit)
}
AVERAGE <- "Average over visits"
grid_row(AVERAGE)
n_row(observed[!duplicated(observed$USUBJID), ], AVERAGE)
model_rows(least_squares(fit), AVERAGE)

# ---- 14.2.5 Sensitivity analyses ---------------------------------------------------------------

week_16_row <- function(row, d, ...) {
  analysis_row(row, subset(d, visit == "Week 16"), at_visit(repeated(d, ...), "Week 16"))
}

start_table("easi-sensitivity", itt, "n, Mean (SD)", LS_DIFFERENCE)
week_16_row("Primary analysis", observed)
week_16_row("Per-protocol population", records_of(per_protocol, subset(easi, DTYPE == "")))
week_16_row("Compound symmetry", observed, covariance = "cs", method = "Satterthwaite")
analysis_row("Last observation carried forward", locf, ancova(locf, c("EASIBL", "REGION")))

# ---- 14.2.6 Subgroups --------------------------------------------------------------------------

start_table("easi-subgroups", itt, "n, Mean (SD)", LS_DIFFERENCE)
subgroup_rows(locf, c("SEX", "PRIORFL"), function(row, d, group) analysis_row(row, d, ancova(d, "EASIBL"), group))

# ---- 14.2.7 Titres -----------------------------------------------------------------------------

MARGIN <- 0.67
titres <- transform(records_of(per_protocol, read_dataset("adis")), y = log(AVAL))
stopifnot(is.finite(titres$y), !anyDuplicated(titres[c("USUBJID", "PARAM", "AVISIT")]))

rise_rows <- function(d, group) {
  d$y <- log(d$AVAL / d$BASE)
  interval_row("Geometric mean fold rise (95% CI)", lapply(arm_means(d), exp), 2, group)
  risen <- tapply(d$AVAL >= 4 * d$BASE, d$arm, sum)
  n <- sizes_of(d)
  row <- "At least a 4-fold rise, n/N (%)"
  start_row(row, group)
  for (arm in ARMS) put_percent(arm, risen[[arm]], n[[arm]], denominator = TRUE)
  start_row("95% CI", joined(group, row))
  for (arm in ARMS) put_interval(arm, 100 * interval(NA, binom.test(risen[[arm]], n[[arm]])$conf.int)[-1], 1)
}

ratio_rows <- function(d, group) {
  ratios <- lapply(ACTIVE, function(arm) exp(two_means(arm, d, var.equal = TRUE)[LIMITS]))
  interval_row("Geometric mean ratio vs Placebo (95% CI)", ratios, 2, group, CONTROL)
  start_row("Non-inferiority p-value (one-sided)", group)
  for (arm in ACTIVE) {
    test <- two_means(arm, d, var.equal = TRUE, mu = log(MARGIN), alternative = "greater")
    put_p(arm, test[["p_value"]], versus = CONTROL, statistic = "p_greater")
  }
  start_row("Non-inferior at margin 0.67", group)
  for (arm in ACTIVE) put_decision(arm, ratios[[arm]][["lower"]] > MARGIN, versus = CONTROL)
}

start_table("titres", per_protocol)
for (antigen in unique(titres$PARAM[order(titres$PARAMN)])) {
  grid_row(antigen)
  for (visit in unique(titres$AVISIT[order(titres$AVISITN)])) {
    d <- subset(titres, PARAM == antigen & AVISIT == visit)
    group <- joined(antigen, visit)
    means <- lapply(arm_means(d), exp)
    grid_row(group)
    n_row(d, group)
    interval_row("Geometric mean (95% CI)", means, 1, group)
    if (any(d$AVAL != d$BASE, na.rm = TRUE)) rise_rows(subset(d, !is.na(BASE)), group)
    ratio_rows(d, group)
    figure_points(d, means, group)
  }
}
