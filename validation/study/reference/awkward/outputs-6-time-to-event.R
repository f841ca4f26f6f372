# The outputs numbered 6: time to relapse.
#
# Taken from the package survival:
#   Kaplan-Meier estimates, their limits and errors, restricted means   survfit
#   hazard ratios                                                       coxph
# Solved here from the manual:
#   quartiles and their limits   the manual's rule, on survfit's curve and its pointwise limits
#   Fleming-Harrington test      survdiff has no second power. With that power 0, the test must be survdiff's
#   Wald limits of a difference  from survfit's two standard errors
# Changed after a comparison: nothing.

library(survival)

TIME_PLACES <- 2
HAZARD_RATIO <- "Hazard ratio vs Control (90% CI)"
subjects <- transform(
  full, weeks = per_subject(full, relapses, "DAYS") / 7, event = per_subject(full, relapses, "CENSORED") == 0
)
stopifnot(!anyNA(subjects[c("weeks", "event")]))

curves <- lapply(split(subjects, subjects$arm), function(own) {
  survfit(Surv(weeks, event) ~ 1, own, conf.type = "plain", conf.int = LEVEL)
})

quartile <- function(curve, p) {
  steps <- summary(curve) # one row for each event time
  u <- 1 - p
  is_flat <- abs(steps$surv - u) <= 1e-9
  below <- which(steps$surv < u & !is_flat)[1]
  estimate <- if (any(is_flat)) mean(steps$time[c(which(is_flat), below)]) else steps$time[below]
  inside <- which(steps$surv > 0 & steps$lower <= u & u <= steps$upper)
  if (length(inside) == 0) return(interval(estimate, c(NA, NA)))
  after <- max(inside) + 1
  interval(estimate, c(steps$time[min(inside)], if (isTRUE(steps$surv[after] > 0)) steps$time[after] else NA))
}

fleming_harrington <- function(pair, rho, gamma) {
  pooled <- summary(survfit(Surv(weeks, event) ~ 1, pair))
  before <- head(c(1, pooled$surv), -1)
  weight <- before^rho * (1 - before)^gamma
  first <- pair[as.integer(pair$arm) == 1, ]
  share <- sapply(pooled$time, function(t) sum(first$weeks >= t)) / pooled$n.risk
  events <- sapply(pooled$time, function(t) sum(first$weeks == t & first$event))
  variance <- with(pooled, n.event * share * (1 - share) * (n.risk - n.event) / pmax(n.risk - 1, 1))
  sum(weight * (events - pooled$n.event * share))^2 / sum(weight^2 * variance)
}

test_row <- function(label, rho, gamma) {
  pair_row(label, subjects, function(arm) {
    pair <- only_arms(subjects, c(arm, CONTROL))
    agree(fleming_harrington(pair, 1, 0), survdiff(Surv(weeks, event) ~ arm, pair, rho = 1)$chisq, 1e-10)
    put_p(arm, pchisq(fleming_harrington(pair, rho, gamma), 1, lower.tail = FALSE), versus = CONTROL)
  })
}

cox <- function(ties) {
  model <- transform(subjects, arm = relevel(arm, CONTROL))
  fit <- coxph(Surv(weeks, event) ~ arm, model, ties = ties, control = coxph.control(eps = 1e-11, toler.chol = 1e-13))
  figures <- cbind(exp(cbind(coef(fit), confint(fit, level = LEVEL))), coef(summary(fit))[, "z"])
  dimnames(figures) <- list(ACTIVE, c("estimate", "lower", "upper", "z"))
  figures
}

put_ratio <- function(arm, fit, ...) put_interval(arm, fit[arm, 1:3], PLACES[["ratio"]], versus = CONTROL, ...)

# `figure` takes a curve, and gives an estimate and its standard error.
difference_row <- function(label, figure, places) {
  pair_row(label, subjects, function(arm) {
    own <- figure(curves[[arm]])
    control <- figure(curves[[CONTROL]])
    estimate <- own[[1]] - control[[1]]
    limits <- estimate + c(-Z, Z) * sqrt(own[[2]]^2 + control[[2]]^2)
    put_interval(arm, interval(estimate, limits), places, versus = CONTROL)
  })
}

count_row <- function(label) arm_row(label, subjects, function(arm, own) put_number(arm, "n", nrow(own)))

# ---- 6.1 ---------------------------------------------------------------------------------------

start_table("relapse", full)
count_row("Subjects in the analysis")
arm_row("Events, n (%)", subjects, function(arm, own) put_percent(arm, sum(own$event), nrow(own)))
arm_row("Censored, n (%)", subjects, function(arm, own) put_percent(arm, sum(!own$event), nrow(own)))
quartiles <- c("First quartile" = 0.25, Median = 0.5, "Third quartile" = 0.75)
for (name in names(quartiles)) {
  arm_row(paste0(name, ", weeks (90% CI)"), subjects, function(arm, own) {
    put_interval(arm, quartile(curves[[arm]], quartiles[[name]]), TIME_PLACES)
  })
}
fit <- cox("exact")
pair_row(HAZARD_RATIO, subjects, function(arm) put_ratio(arm, fit))
test_row("p-value", 0, 1)
pair_row("Non-inferiority p-value (one-sided)", subjects, function(arm) {
  put_p(arm, pnorm(fit[arm, "z"]), versus = CONTROL, statistic = "p_less")
})
pair_row("Non-inferior at margin 1.000", subjects, function(arm) {
  put_decision(arm, fit[arm, "upper"] < 1, versus = CONTROL)
})
test_row("p-value for each pair", 1, 1)
landmark <- "Cumulative incidence at 6 weeks, % (90% CI)"
arm_row(landmark, subjects, function(arm, own) {
  at <- summary(curves[[arm]], times = 6)
  put_interval(arm, 100 * (1 - interval(at$surv, c(at$upper, at$lower))), PLACES[["percent"]])
})
arm_row("Number at risk", subjects, group = landmark, function(arm, own) {
  put_number(arm, "at_risk", sum(own$weeks >= 6))
})
difference_row("Difference at 6 weeks vs Control, % (90% CI)", places = PLACES[["percent"]], function(curve) {
  with(summary(curve, times = 6), 100 * c(1 - surv, std.err))
})

# ---- 6.2 to 6.5 --------------------------------------------------------------------------------

start_table("relapse-ties", full, "Events, n/N (%)", HAZARD_RATIO)
ties <- c(Breslow = "breslow", Efron = "efron", Discrete = "exact")
for (label in names(ties)) {
  arm_row(label, subjects, function(arm, own) put_percent(arm, sum(own$event), nrow(own), denominator = TRUE))
  for (arm in ACTIVE) put_ratio(arm, cox(ties[[label]]), column = paste("vs", arm))
}

start_table("relapse-breslow", full)
count_row("n")
pair_row(HAZARD_RATIO, subjects, function(arm) put_ratio(arm, cox("breslow")))

start_table("relapse-free", full)
count_row("n")
difference_row("Event-free difference vs Control, % (90% CI)", places = PLACES[["percent"]], function(curve) {
  with(summary(curve, times = 8), 100 * c(surv, std.err))
})

start_table("relapse-mean", full)
count_row("n")
difference_row("Restricted mean difference vs Control (90% CI)", places = TIME_PLACES, function(curve) {
  summary(curve, rmean = 12)$table[c("rmean", "se(rmean)")]
})
