# Time to first flare, and the dot plot of adverse events. Part of expected.R.

library(survival)

flare <- transform(records_of(itt, read_dataset("adflare")), event = CNSR == 0)
stopifnot(!anyDuplicated(flare$USUBJID), !anyNA(flare[c("AVAL", "CNSR", "PRIORFL")]))
curves <- lapply(split(flare, flare$arm), function(d) survfit(Surv(AVAL, event) ~ 1, d, conf.type = "log-log"))
TIGHT <- coxph.control(eps = 1e-12, toler.chol = 1e-14, iter.max = 100)
HAZARD_RATIO <- "Hazard ratio vs Placebo (95% CI)"

wald <- function(estimate, se) interval(estimate, estimate + c(-1, 1) * qnorm(0.975) * se)

# From each arm's estimate and standard error. The arms are independent.
differences <- function(each) {
  control <- each[[CONTROL]]
  lapply(each[ACTIVE], function(arm) {
    wald(arm[["estimate"]] - control[["estimate"]], sqrt(arm[["se"]]^2 + control[["se"]]^2))
  })
}

percent_row <- function(row, d, is_counted, group = "", ...) {
  start_row(row, group)
  for (arm in ARMS) put_percent(arm, sum(is_counted[d$arm == arm]), sizes_of(d)[[arm]], ...)
}

# ---- 14.2.8 Time to first flare ----------------------------------------------------------------

start_table("flare", itt)
n_row(flare, row = "Subjects in the analysis")
OUTCOMES <- list("Events, n (%)" = flare$event, "Censored, n (%)" = !flare$event)
for (row in names(OUTCOMES)) {
  has <- OUTCOMES[[row]]
  percent_row(row, flare, has)
  for (reason in sort(unique(flare$EVNTDESC[has]))) percent_row(reason, flare, has & flare$EVNTDESC == reason, row)
}

QUARTILES <- c("First quartile" = 0.25, Median = 0.5, "Third quartile" = 0.75)
for (name in names(QUARTILES)) {
  interval_row(paste0(name, ", days (95% CI)"), lapply(curves, function(curve) {
    q <- quantile(curve, QUARTILES[[name]])
    interval(q$quantile, c(q$lower, q$upper))
  }), 1)
}

cox <- coxph(Surv(AVAL, event) ~ arm + strata(PRIORFL), flare, ties = "efron", control = TIGHT)
interval_row(HAZARD_RATIO, lapply(ACTIVE, function(arm) {
  name <- paste0("arm", arm)
  exp(interval(coef(cox)[name], confint(cox)[name, ]))
}), 2, versus = CONTROL)
p_row(lapply(ACTIVE, function(arm) survdiff(Surv(AVAL, event) ~ arm + strata(PRIORFL), pair_of(flare, arm))$pvalue))

LANDMARKS <- c(28, 84)
landmark <- function(curve, day) {
  at <- summary(curve, times = day)
  c(100 * c(interval(at$surv, c(at$lower, at$upper)), se = at$std.err), at_risk = at$n.risk)
}
for (day in LANDMARKS) {
  row <- paste("Event-free at", day, "days, % (95% CI)")
  each <- lapply(curves, landmark, day)
  interval_row(row, each, 1)
  start_row("Number at risk", row)
  for (arm in ARMS) put_number(arm, "at_risk", each[[arm]][["at_risk"]])
}
for (day in LANDMARKS) {
  row <- paste("Difference at", day, "days vs Placebo, % (95% CI)")
  interval_row(row, differences(lapply(curves, landmark, day)), 1, versus = CONTROL)
}

restricted <- lapply(curves, function(curve) {
  area <- summary(curve, rmean = 105)$table
  c(wald(area[["rmean"]], area[["se(rmean)"]]), se = area[["se(rmean)"]])
})
interval_row("Restricted mean to 105 days (95% CI)", restricted, 1)
interval_row("Restricted mean difference vs Placebo (95% CI)", differences(restricted), 1, versus = CONTROL)

# The figure: each curve from time 0, and the numbers at risk every 14 days.
for (arm in ARMS) {
  curve <- survfit0(curves[[arm]])
  for (i in seq_along(curve$time)) {
    put(arm, c(estimate = 100 * curve$surv[i], censored = curve$n.censor[i]), group = "Curve", row = curve$time[i])
  }
  for (day in seq(0, max(flare$AVAL), 14)) {
    at_risk <- summary(curves[[arm]], times = day, extend = TRUE)$n.risk
    put(arm, c(at_risk = at_risk), fixed(at_risk, 0), group = "At risk", row = day)
  }
}

# ---- 14.2.9 Subgroups --------------------------------------------------------------------------

# One model holds the three arms. The other active arm's coefficient is fitted anew at each value of this one's.
profile_ratio <- function(arm, d) {
  d$this <- as.numeric(d$arm == arm)
  d$other <- as.numeric(d$arm == setdiff(ACTIVE, arm))
  fit <- function(formula) coxph(formula, d, ties = "breslow", control = TIGHT)
  full <- fit(Surv(AVAL, event) ~ this + other)
  excess <- function(beta) {
    2 * (full$loglik[2] - fit(Surv(AVAL, event) ~ other + offset(beta * this))$loglik[2]) - qchisq(0.95, 1)
  }
  best <- coef(full)[["this"]]
  exp(interval(best, sapply(c(-3, 3), function(reach) uniroot(excess, sort(best + c(0, reach)), tol = 1e-12)$root)))
}

start_table("flare-subgroups", itt, "Events, n/N (%)", HAZARD_RATIO)
subgroup_rows(flare, c("SEX", "REGION"), function(row, d, group) {
  percent_row(row, d, d$event, group, denominator = TRUE)
  put_beside(lapply(ACTIVE, profile_ratio, d), 2)
})

# ---- 14.3.1 Dot plot of adverse events ---------------------------------------------------------

# The figure stands alone, so there is no grid. texts.csv has the order of its terms.
teae <- records_of(safety, subset(read_dataset("adae"), TRTEMFL == "Y"))
stopifnot(teae$AEDECOD != "")
n <- sizes_of(safety)
subjects_with <- function(records) sizes_of(records[!duplicated(records$USUBJID), ])
terms <- Filter(function(x) any(100 * x >= 3 * n), lapply(split(teae, teae$AEDECOD), subjects_with))
excess <- sapply(terms, function(x) x[[LAST]] * n[[CONTROL]] - x[[CONTROL]] * n[[LAST]]) # whole numbers tie exactly
terms <- terms[order(-excess, names(terms), method = "radix")]
cat("Order of the dot plot:", names(terms), "\n")

start_output("ae-dots")
put_sizes(n)
rows <- c(list("Subjects with any event" = subjects_with(teae)), terms)
for (row in names(rows)) {
  x <- rows[[row]]
  start_row(row)
  for (arm in ARMS) put_percent(arm, x[[arm]], n[[arm]])
  for (arm in ACTIVE) {
    k <- list(x1 = x[[arm]], n1 = n[[arm]], x2 = x[[CONTROL]], n2 = n[[CONTROL]])
    put_interval(arm, 100 * mn_difference(k, 0.95), 1, versus = CONTROL)
  }
}
