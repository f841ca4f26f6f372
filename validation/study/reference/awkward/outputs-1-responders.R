# The outputs numbered 1: responders, and their sensitivity analyses. binary.R has the intervals.
#
# Taken from a package:
#   exact binomial test, Cochran-Mantel-Haenszel test   stats::binom.test, stats::mantelhaen.test
# Solved here from the manual:
#   Chan and Zhang's limits with the Berger-Boos restriction, by brute force. Without that restriction, the
#   p-value beside each limit must be Exact::exact.test's
# Changed after a comparison: nothing.

by_site <- function(subjects, ...) function(arm) score_comparison(pair_counts(subjects, arm, by_site = TRUE), ...)
difference_row <- function(subjects, fits) {
  pair_row(DIFFERENCE, subjects, function(arm) put_difference(arm, fits[[arm]]))
}

# ---- 1.1 to 1.3 --------------------------------------------------------------------------------

subjects <- with_outcome(full, "failure", "exclude")
fits <- each_pair(subjects, by_site(subjects, weighting = "inv"))
start_table("failure", subjects)
responder_rows(subjects, "Failure", "wilson")
difference_row(subjects, fits)
pair_row("p-value", subjects, function(arm) {
  tables <- fourfold_tables(pair_counts(subjects, arm, by_site = TRUE))
  put_p(arm, mantelhaen.test(tables, correct = FALSE)$p.value, versus = CONTROL)
})
margin_rows(subjects, fits, 0.02, "2.00", "lower")

subjects <- with_outcome(full, "pain", "responder")
fits <- each_pair(subjects, by_site(subjects, weighting = "ivs"))
start_table("pain", subjects)
responder_rows(subjects, "Pain", "clopper-pearson")
arm_row("p-value against 60% (one-sided)", subjects, function(arm, own) {
  put_p(arm, binom.test(sum(own$y), nrow(own), 0.6, "less")$p.value, statistic = "p_less")
})
arm_row("Upper limit below 60%", subjects, function(arm, own) {
  put_decision(arm, arm_limits(sum(own$y), nrow(own), "clopper-pearson", LEVEL)[["upper"]] < 0.6)
})
difference_row(subjects, fits)
margin_rows(subjects, fits, 0, "0.00", "lower")

RATIO_99 <- "Risk ratio vs Control (99% CI)"
weightings <- c("non-responder" = "mh", responder = "mn", exclude = "size")
for (rule in names(weightings)) {
  subjects <- with_outcome(full, "early", rule)
  fits <- each_pair(subjects, by_site(subjects, "ratio", weightings[[rule]], 0.99))
  start_table(paste0("pain-by-rule-", rule), subjects)
  responder_rows(subjects, "Early pain", "wald", 0.99)
  pair_row(RATIO_99, subjects, function(arm) put_risk_ratio(arm, fits[[arm]]))
  margin_rows(subjects, fits, 1, "1.000", "higher")
}

# ---- 1.4: exact unconditional limits -----------------------------------------------------------

# The p-value of the test that the difference exceeds `delta`. `box` has the range of each arm's risk.
exact_p_greater <- function(k, delta, box) {
  ends <- c(max(box[[2]][1], box[[1]][1] - delta), min(box[[2]][2], box[[1]][2] - delta))
  if (ends[1] >= ends[2]) return(0)
  tables <- expand.grid(x1 = 0:k$n1, x2 = 0:k$n2)
  s <- difference_score(c(tables, k[c("n1", "n2")]), delta)
  statistic <- s$score / sqrt(s$variance)
  observed <- statistic[tables$x1 == k$x1 & tables$x2 == k$x2]
  tail <- tables[statistic >= observed - 1e-10 * max(1, abs(observed)), ]
  chance <- function(p) sum(dbinom(tail$x1, k$n1, min(1, max(0, p + delta))) * dbinom(tail$x2, k$n2, p))
  risks <- seq(ends[1], ends[2], length.out = 101)
  chances <- sapply(risks, chance)
  around <- risks[pmin(101, pmax(1, which.max(chances) + c(-1, 1)))]
  max(chances, optimize(chance, around, maximum = TRUE, tol = 1e-10)$objective)
}

# The least accepted difference. The search comes from outside, since the accepted values can form islands.
exact_lower <- function(k, gamma) {
  box <- Map(arm_limits, c(k$x1, k$x2), c(k$n1, k$n2), "clopper-pearson", 1 - gamma)
  shortfall <- function(delta) (1 - LEVEL) / 2 - exact_p_greater(k, delta, box) - gamma / 2
  step <- 0.001
  trials <- seq(-1 + step, 1, step) - step / pi # off the round values, at which tables tie
  accepted <- Find(function(delta) shortfall(delta) < 0, trials)
  lower <- bisect(shortfall, accepted - step, accepted)
  theirs <- Exact::exact.test(
    fourfold_tables(k)[, , 1], "greater", method = "z-pooled", delta = accepted, to.plot = FALSE
  )
  agree(exact_p_greater(k, accepted, list(0:1, 0:1)), theirs$p.value, 1e-5)
  lower
}

chan_zhang <- function(k, gamma) {
  exchanged <- list(x1 = k$x2, n1 = k$n2, x2 = k$x1, n2 = k$n1)
  list(values = interval(k$x1 / k$n1 - k$x2 / k$n2, c(exact_lower(k, gamma), -exact_lower(exchanged, gamma))))
}

subjects <- with_outcome(few, "relapsed", "error")
start_table("relapsed", subjects)
responder_rows(subjects, "Relapse", "clopper-pearson")
difference_row(subjects, each_pair(subjects, function(arm) chan_zhang(pair_counts(subjects, arm), 0.02)))

# ---- 1.5 to 1.9 --------------------------------------------------------------------------------

pain_row <- function(label, endpoint, rule, weighting = "ivs") {
  subjects <- with_outcome(full, endpoint, rule)
  side_by_side_row(label, subjects, by_site(subjects, weighting = weighting))
}

start_table("pain-sensitivity", full, "n/N (%)", DIFFERENCE)
pain_row("As the table", "pain", "non-responder")
pain_row("Failures", "pain", "responder")
weightings <- list(MH = "mh", IVS = "ivs", INV = "inv", MN = "mn", Size = "size", Own = c(1, 2, 4))
for (name in names(weightings)) pain_row(paste(name, "weights"), "pain", "non-responder", weightings[[name]])
pain_row("Relapse", "relapsed", "error")

start_table("pain-taken", full, "n/N (%)", DIFFERENCE)
for (label in c("First", "Last", "Lowest", "Highest", "Worst", "Mean")) pain_row(label, tolower(label), "exclude")
pain_row("Before rescue", "rescued", "exclude")
pain_row("Successes", "pain", "non-responder")

subjects <- with_outcome(full, "early", "responder")
start_table("early-failures", subjects, "n/N (%)", RATIO_99)
side_by_side_row("All", subjects, by_site(subjects, "ratio", "size", 0.99), put_risk_ratio)

wald <- function(subjects) function(arm) wald_difference(pair_counts(subjects, arm))
subjects <- with_outcome(full, "relapsed", "non-responder")
start_table("relapse-risk", subjects)
responder_rows(subjects, "Relapse", "wald")
difference_row(subjects, each_pair(subjects, wald(subjects)))

subjects <- with_outcome(full, "relapsed", "error")
start_table("relapsed-complete", subjects, "n/N (%)", DIFFERENCE)
side_by_side_row("All", subjects, wald(subjects))
