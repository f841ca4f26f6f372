# Score intervals with any weights for the strata, solved from their definitions, since no package at hand has them.
# A language model wrote it from the manual's formulas. It needs common.R, and PropCIs for its checks.
# `k` holds counts: x1 of n1 in the arm, and x2 of n2 in the control, with one element a stratum.

# Where a falling function crosses 0, by bisection. The ends are never evaluated, and an end is the answer
# if there is no crossing. `low` and `high` may be vectors.
bisect <- function(f, low, high) {
  for (step in 1:52) {
    middle <- (low + high) / 2
    is_above <- f(middle) > 0
    low <- ifelse(is_above, middle, low)
    high <- ifelse(is_above, high, middle)
  }
  (low + high) / 2
}

# The values at which the falling score statistic `z` is at its two critical values.
score_limits <- function(z, low, estimate, high, level) {
  critical <- qnorm((1 + level) / 2)
  c(bisect(function(t) z(t) - critical, low, estimate), bisect(function(t) z(t) + critical, estimate, high))
}

# The slope of count * log(p), and of a binomial log-likelihood.
log_slope <- function(count, p) ifelse(count == 0, 0, count / p)
binomial_slope <- function(x, n, p) log_slope(x, p) - log_slope(n - x, 1 - p)

# The most likely pair of risks with a given difference, or ratio.
risks_at_difference <- function(k, delta) with(k, {
  slope <- function(p) binomial_slope(x1, n1, p + delta) + binomial_slope(x2, n2, p)
  p2 <- bisect(slope, max(0, -delta), min(1, 1 - delta))
  list(p1 = p2 + delta, p2 = p2)
})
risks_at_ratio <- function(k, ratio) with(k, {
  p2 <- bisect(function(p) ratio * binomial_slope(x1, n1, ratio * p) + binomial_slope(x2, n2, p), 0, min(1, 1 / ratio))
  list(p1 = ratio * p2, p2 = p2)
})

# Each stratum's score and its variance. Miettinen and Nurminen's variance has the factor N / (N - 1).
difference_score <- function(k, delta) with(c(k, risks_at_difference(k, delta)), list(
  score = x1 / n1 - x2 / n2 - delta, p1 = p1, p2 = p2,
  variance = (p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2) * (n1 + n2) / (n1 + n2 - 1)
))
ratio_score <- function(k, ratio) with(c(k, risks_at_ratio(k, ratio)), list(
  score = x1 / n1 - ratio * x2 / n2, p1 = p1, p2 = p2,
  variance = (p1 * (1 - p1) / n1 + ratio^2 * p2 * (1 - p2) / n2) * (n1 + n2) / (n1 + n2 - 1)
))
weighted_z <- function(s, weights) sum(weights * s$score) / sqrt(sum(weights^2 * s$variance))

# The Miettinen-Nurminen interval of a difference, with fixed weights for the strata.
mn_difference <- function(k, level, weights = 1) {
  estimate <- weighted.mean(k$x1 / k$n1 - k$x2 / k$n2, weights)
  limits <- score_limits(function(delta) weighted_z(difference_score(k, delta), weights), -1, estimate, 1, level)
  if (length(k$x1) == 1) agree(limits, PropCIs::diffscoreci(k$x1, k$n1, k$x2, k$n2, level)$conf.int, 1e-6)
  interval(estimate, limits)
}

# The score interval of a difference of rates. x and years are the arm's and then the control's.
mn_rate_difference <- function(x, years, level) {
  estimate <- x[[1]] / years[[1]] - x[[2]] / years[[2]]
  reach <- 100 * sum((x + 1) / years) # far beyond any limit
  z <- function(delta) {
    slope <- function(r) log_slope(x[[1]], r + delta) + log_slope(x[[2]], r) - sum(years)
    rate <- bisect(slope, max(0, -delta), 2 * reach)
    (estimate - delta) / sqrt(sum((rate + c(delta, 0)) / years))
  }
  interval(estimate, score_limits(z, estimate - reach, estimate, estimate + reach, level))
}
