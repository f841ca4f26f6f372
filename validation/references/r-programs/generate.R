# Writes the r-programs pack.   Usage: Rscript generate.R OUTDIR
#
# We found no R package that gives these results, so each rests on R code that was written for fourfold. That code
# follows the method's definition by another route than fourfold's, and each case's `source` says what it did.

library(exact2x2)
library(jsonlite)
library(quadprog)

out_dir <- commandArgs(trailingOnly = TRUE)[1]
lines <- character()
record <- function(name, call, args, expect, rtol, source) {
  id <- sprintf("r-programs/%s/%03d", name, length(lines) + 1)
  case <- list(id = id, call = call, args = args, expect = expect, atol = 1e-9, rtol = rtol, source = source)
  lines <<- c(lines, toJSON(case, auto_unbox = TRUE, digits = 12))
}
as_counts <- function(y) list(x1 = y[, 1], n1 = y[, 2], x2 = y[, 3], n2 = y[, 4])
strata <- function(...) matrix(c(...), ncol = 4, byrow = TRUE)

# ---- Santner and Snell's risk ratio -------------------------------------------------------------------------------
# exact2x2 does the exact test and its inversion, given our ordering of the tables. Its ratio is its second group over
# its first. It leaves the table (0, 0) out of every tail, so only the tail that does not hold that table is stored.

ordering <- function(X1, N1, X2, N2, delta0) log((X2 + 0.5) / (X1 + 0.5))
for (y in list(c(9, 10, 3, 10), c(12, 15, 2, 14), c(7, 9, 1, 16), c(2, 12, 9, 11), c(1, 8, 14, 20), c(4, 24, 12, 28))) {
  above <- y[1] > y[3]
  found <- uncondExact2x2(
    y[3], y[4], y[1], y[2], parmtype = "ratio", method = "user", Tfunc = ordering, conf.int = TRUE,
    alternative = if (above) "greater" else "less", conf.level = 0.975, control = ucControl(nPgrid = 1000)
  )
  expect <- if (above) list(lower = found$conf.int[1], p_greater = found$p.value)
            else list(upper = found$conf.int[2], p_less = found$p.value)
  record("santner-snell", "risk_ratio", c(as_counts(rbind(y)), method = "santner-snell"), expect, 1e-4,
         "exact2x2::uncondExact2x2(method = 'user'), given our own function for the order of the tables")
}

# ---- Mehrotra and Railkar's minimum-risk weights ------------------------------------------------------------------
# The weights come from minimising the mean squared error numerically, and not from their closed form.

minimum_risk <- function(y, level) {
  n1 <- y[, 2]
  n2 <- y[, 4]
  delta <- y[, 1] / n1 - y[, 3] / n2
  arm_variance <- function(x, n) {
    p <- pmin(pmax(x, 0.5), n - 0.5) / n
    p * (1 - p) / n
  }
  v <- arm_variance(y[, 1], n1) + arm_variance(y[, 3], n2)
  target <- weighted.mean(delta, n1 + n2)
  u <- solve.QP(diag(v) + delta %o% delta, target * delta, cbind(rep(1, nrow(y))), 1, meq = 1)$solution
  estimate <- sum(u * delta)
  correction <- 3 / 16 / sum(n1 * n2 / (n1 + n2))
  if (correction >= abs(estimate)) correction <- 0
  half <- correction + qnorm((1 + level) / 2) * sqrt(sum(u^2 * v))
  pooled <- (y[, 1] + y[, 3]) / (n1 + n2)
  z <- (estimate - sign(estimate) * correction) / sqrt(sum(u^2 * pooled * (1 - pooled) * (1 / n1 + 1 / n2)))
  list(estimate = estimate, lower = estimate - half, upper = estimate + half, weights = u, statistic = z,
       p_value = 2 * pnorm(-abs(z)))
}

for (y in list(
  strata(15, 16, 9, 16, 12, 16, 1, 16, 29, 34, 18, 34), strata(5, 20, 2, 22, 0, 15, 0, 14, 9, 30, 4, 28, 3, 12, 6, 13),
  strata(40, 210, 71, 198, 88, 140, 90, 151), strata(10, 10, 7, 12, 3, 25, 0, 9), strata(5, 10, 5, 10, 50, 101, 50, 100)
)) {
  for (level in c(0.95, 0.9)) {
    record("minimum-risk", "common_risk_difference", c(as_counts(y), method = "minimum-risk", level = level),
           minimum_risk(y, level), 1e-8, "Our own R program, with the weights from quadprog::solve.QP")
  }
}

# ---- Gart's risk ratio beside a small stratum of responders -------------------------------------------------------
# Each limit is the root that is met on walking out from the estimate.

gart_statistic <- function(r, y, z, skew) {
  sums <- rowSums(apply(y, 1, function(s) {
    b <- r * (s[2] + s[3]) + s[1] + s[4]
    p2 <- (b - sqrt(b^2 - 4 * r * (s[2] + s[4]) * (s[1] + s[3]))) / (2 * r * (s[2] + s[4]))
    p <- c(r * p2, p2)
    expected <- s[c(2, 4)] * p
    u <- sum((1 - p) / expected)
    c((s[1] / s[2] - r * s[3] / s[4]) / (p[1] * u), 1 / u, -diff((1 - p) * (1 - 2 * p) / expected^2) / u^3)
  }))
  sums[1] / sqrt(sums[2]) - skew * (z^2 - 1) * sums[3] / (6 * sums[2]^1.5)
}

gart_limit <- function(y, side, skew) {
  z <- qnorm(0.975)
  excess <- function(t) side * gart_statistic(exp(t), y, z, skew) + z
  t <- uniroot(function(t) gart_statistic(exp(t), y, z, FALSE), c(-3.1, 3))$root
  while (excess(t + side * 0.01) > 0) t <- t + side * 0.01
  exp(uniroot(excess, sort(t + c(0, side * 0.01)), tol = 1e-13)$root)
}

for (y in list(
  strata(20, 50, 45, 50, 1, 1, 1, 1), strata(20, 50, 45, 50, 4, 4, 4, 4), strata(40, 50, 10, 50, 45, 50, 12, 50, 3, 3, 3, 3),
  strata(12, 300, 60, 310, 2, 2, 5, 5, 1, 1, 1, 1), strata(30, 100, 80, 100, 2, 2, 59, 60)
)) {
  for (skew in c(FALSE, TRUE)) {
    record("gart", "common_risk_ratio", c(as_counts(y), method = if (skew) "gart-nam" else "gart"),
           list(lower = gart_limit(y, -1, skew), upper = gart_limit(y, 1, skew)), 1e-7, "Our own R program")
  }
}

writeLines(lines, file.path(out_dir, "cases.jsonl"))
write_json(
  list(
    version = 1, name = "r-programs", system = "R",
    software = sprintf("R %s; exact2x2 %s; quadprog %s; R code written for fourfold",
                       getRversion(), packageVersion("exact2x2"), packageVersion("quadprog")),
    obtained = "executed",
    source = paste(
      "generate.R in the r-programs pack. We found no R package that gives these results. The R code was written by",
      "a model that had seen fourfold's, from the same definitions, so it checks the computing and not the definitions."
    ),
    date = format(Sys.Date()),
    credit = "Made for fourfold, with exact2x2 by Michael Fay and quadprog by Berwin Turlach. None of their code is here."
  ),
  file.path(out_dir, "pack.json"), auto_unbox = TRUE, pretty = TRUE
)
