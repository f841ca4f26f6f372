# Writes the r-pf pack from USDA's PF package, version 9.5.3.
# Usage: Rscript generate.R OUTDIR [SEED]
#
# Every figure is computed twice: by PF, and from its definition, coded below. Where the two
# agree to half the tolerance, the case stores PF's figure. Otherwise it stores the definition's
# and names a deviation. A disagreement for which the caller names no cause stops the script.
# Another SEED gives other random inputs, ids that begin "held-", and none of the fixed cases.

library(PF)
library(jsonlite)
stopifnot(packageVersion("PF") == "9.5.3")

arguments <- commandArgs(trailingOnly = TRUE)
out_dir <- arguments[1]
default_seed <- 953L
seed <- if (length(arguments) > 1) as.integer(arguments[2]) else default_seed
published <- seed == default_seed
set.seed(seed, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")

# Relative tolerances. Each follows from PF's own numerical error.
tolerance <- list(
  formula = 1e-9,     # closed forms
  solved = 1e-7,      # PF's secant searches, run to 1e-10
  fit = 1e-6,         # glm run to 1e-14, which leaves up to 1e-7 in its covariance matrix
  stratified = 1e-5,  # RRstr rounds each restricted risk to 8 decimals
  subset_fit = 1e-4,  # phiWt and tauWt fit each subset at glm's default precision
  exact = 1e-4        # a grid of 360 nuisance values
)

# ---- The definitions ---------------------------------------------------------------------------
# These follow docs/methods.md and use nothing from PF. A table y is c(x1, n1, x2, n2), and a
# stratified table Y has one such row a stratum. Each interval is c(estimate, lower, upper).

crude <- function(y) (y[1] / y[2]) / (y[3] / y[4])
two_sided <- function(alpha, df = Inf) qt(1 - alpha / 2, df) * c(0, -1, 1)

# The first and the last ratio at which the vectorised function f changes sign.
outer_roots <- function(f) {
  t <- seq(-18, 18, by = 0.004) + 0.001
  change <- which(diff(f(exp(t)) > 0) != 0)
  root <- function(i) exp(uniroot(function(u) f(exp(u)), t[i + 0:1], tol = 1e-14)$root)
  c(root(min(change)), root(max(change)))
}

# The maximum likelihood estimate of the control risk, given the ratio r.
control_risk <- function(r, x1, n1, x2, n2) {
  b <- r * (n1 + x2) + x1 + n2
  pmin(2 * (x1 + x2) / (b + sqrt(pmax(b^2 - 4 * r * (n1 + n2) * (x1 + x2), 0))), 1, 1 / r)
}

# The score, information and third moment for log r, summed over the strata that have events.
score_sums <- function(r, Y) {
  U <- I <- M <- 0
  for (i in which(Y[, 1] + Y[, 3] > 0)) {
    y <- Y[i, ]
    p2 <- control_risk(r, y[1], y[2], y[3], y[4])
    p1 <- r * p2
    a1 <- (1 - p1) / (y[2] * p1)
    a2 <- (1 - p2) / (y[4] * p2)
    U <- U + (y[1] / y[2] - r * y[3] / y[4]) / (p1 * (a1 + a2))
    I <- I + 1 / (a1 + a2)
    M <- M + (a1 * (1 - 2 * p1) / (y[2] * p1) - a2 * (1 - 2 * p2) / (y[4] * p2)) / (a1 + a2)^3
  }
  list(U = U, I = I, M = M)
}

score_limits <- function(Y, alpha, skew = FALSE, factor = 1) {
  z <- qnorm(1 - alpha / 2)
  statistic <- function(r) {
    with(score_sums(r, Y), U / sqrt(I * factor) - skew * M / I^1.5 * (z^2 - 1) / 6)
  }
  c(if (sum(Y[, 1]) == 0) 0 else outer_roots(function(r) statistic(r) - z)[1],
    if (sum(Y[, 3]) == 0) Inf else outer_roots(function(r) statistic(r) + z)[2])
}

# Does r solve the estimating equation, or a limit's equation, once some stratum takes the larger
# root of the quadratic? That root puts the test group's risk above 1.
on_wrong_root <- function(Y, r, alpha, factor = 1) {
  if (!is.finite(r) || r <= 1) return(FALSE)
  z <- qnorm(1 - alpha / 2)
  smaller <- control_risk(r, Y[, 1], Y[, 2], Y[, 3], Y[, 4])
  larger <- (Y[, 1] + Y[, 3]) / (r * (Y[, 2] + Y[, 4]) * smaller)
  choices <- as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), nrow(Y))))[-1, , drop = FALSE]
  any(apply(choices, 1, function(wrong) {
    p2 <- ifelse(wrong, larger, smaller)
    p <- cbind(r * p2, p2)
    a <- (1 - p) / (Y[, c(2, 4)] * p)
    u <- rowSums(a)
    if (!isTRUE(all(u > 0))) return(FALSE)
    score <- sum((Y[, 1] - Y[, 2] * p[, 1]) / (1 - p[, 1])) / sqrt(sum(1 / u))
    skewness <- sum((a * (1 - 2 * p) / (Y[, c(2, 4)] * p)) %*% c(1, -1) / u^3) / sum(1 / u)^1.5
    any(abs(abs(c(score, score / sqrt(factor), score - skewness * (z^2 - 1) / 6)) - z) < 1e-5, abs(score) < 1e-5)
  }), na.rm = TRUE)
}
search_cause <- function(Y, result, alpha, factor = 1) {
  wrong <- !failed(result) && any(sapply(ratios(result), on_wrong_root, Y = Y, alpha = alpha, factor = factor))
  if (wrong) "PF-ROOT" else "PF-SOLVER"
}

katz_limits <- function(y, alpha) {
  if (y[1] * y[3] == 0) return(c(NA, NA))
  crude(y) * exp(two_sided(alpha)[-1] * sqrt(sum(c(1, -1, 1, -1) / y)))
}

# The five rows of RRsc.
five_rows <- function(y, alpha) {
  Y <- rbind(y)
  N <- y[2] + y[4]
  cbind(crude(y), rbind(katz_limits(y, alpha), katz_limits(y + 0.5, alpha),
                        score_limits(Y, alpha, factor = N / (N - 1)), score_limits(Y, alpha),
                        score_limits(Y, alpha, skew = TRUE)))
}

# Inverts a deviance, a function of the ratio that is zero at the estimate.
invert <- function(y, deviance, cut) {
  if (y[1] + y[3] == 0) return(c(NaN, 0, Inf))
  roots <- outer_roots(function(r) deviance(r) - cut)
  c(crude(y), if (y[1] == 0) 0 else roots[1], if (y[3] == 0) Inf else roots[2])
}
binomial_deviance <- function(x, n, p) {
  2 * (dbinom(x, n, x / n, log = TRUE) - dbinom(x, n, pmin(p, 1), log = TRUE))
}
risk_support <- function(y, k) {
  invert(y, function(r) {
    p2 <- control_risk(r, y[1], y[2], y[3], y[4])
    binomial_deviance(y[1], y[2], r * p2) + binomial_deviance(y[3], y[4], p2)
  }, 2 * log(k))
}
share <- function(r, y) r * y[2] / (r * y[2] + y[4])
rate_support <- function(y, k) {
  invert(y, function(r) binomial_deviance(y[1], y[1] + y[3], share(r, y)), 2 * log(k))
}
rate_score <- function(y, alpha) {
  invert(y, function(r) (y[1] * y[4] - r * y[3] * y[2])^2 / (r * y[2] * y[4] * (y[1] + y[3])),
         qchisq(1 - alpha, 1))
}

mantel_haenszel <- function(Y, alpha) {
  N <- Y[, 2] + Y[, 4]
  R <- sum(Y[, 1] * Y[, 4] / N)
  S <- sum(Y[, 3] * Y[, 2] / N)
  if (R * S == 0) return(c(R / S, NA, NA))
  P <- sum(Y[, 2] * Y[, 4] * (Y[, 1] + Y[, 3]) / N^2 - Y[, 1] * Y[, 3] / N)
  R / S * exp(two_sided(alpha) * sqrt(P / (R * S)))
}

# The three rows of RRstr, and the homogeneity test as c(statistic, df, p).
gart <- function(Y, alpha) {
  mle <- sum(Y[, 1]) / sum(Y[, 3])
  start <- test <- rep(NA, 3)
  if (is.finite(log(mle))) {
    mle <- outer_roots(function(r) score_sums(r, Y)$U)[1]
    failures <- pmax(Y[, 2] + Y[, 4] - Y[, 1] - Y[, 3], 1)
    first <- sum(Y[, 1] * Y[, 4] / failures) / sum(Y[, 3] * Y[, 2] / failures)
    u <- 1 / Y[, 1] - 1 / Y[, 2] + 1 / Y[, 3] - 1 / Y[, 4]
    start <- c(first, first * exp(two_sided(alpha)[-1] * abs(log(first)) / sqrt(sum(1 / u[u > 0]))))
    used <- which(Y[, 1] + Y[, 3] > 0)
    q <- sum(sapply(used, function(i) with(score_sums(mle, Y[i, , drop = FALSE]), U^2 / I)))
    if (length(used) > 1) test <- c(q, length(used) - 1, pchisq(q, length(used) - 1, lower.tail = FALSE))
  }
  list(rows = rbind(start, c(mle, score_limits(Y, alpha)), c(mle, score_limits(Y, alpha, TRUE))), test = test)
}

# Pairs are counted as c(both, test only, control only, neither).
paired_wald <- function(x, alpha, df) {
  if (x[1] + x[2] == 0) return(c(0, 0, 0))
  m <- x[1] + x[2:3]
  m[1] / m[2] * exp(two_sided(alpha, df) * sqrt((x[2] + x[3]) / prod(m)))
}

# Clustered counts are a data frame with y, n and tx. A weight w multiplies a cluster's y and n.
group_risk <- function(d, w) ave(w * d$y, d$tx, FUN = sum) / ave(w * d$n, d$tx, FUN = sum)
pearson <- function(d, w) {
  p <- group_risk(d, w)
  sum(w * (d$y - d$n * p)^2 / (d$n * p * (1 - p)))
}
residual_df <- function(d) nrow(d) - length(unique(d$tx))
dispersion <- list(
  phiWt = function(d) pearson(d, 1) / residual_df(d),
  tauWt = function(d) {
    gap <- function(tau) pearson(d, 1 / (1 + tau * (d$n - 1))) - residual_df(d)
    uniroot(gap, c(-(1 - 1e-9) / (max(d$n) - 1), 50), tol = 1e-14)$root
  },
  rsbWt = function(d) {
    p <- sum(d$y) / sum(d$n)
    nrow(d) / (nrow(d) - 1) * sum((d$y - d$n * p)^2) / (sum(d$n) * p * (1 - p))
  }
)
reweight <- function(d, how, by_group) {
  subset <- factor(if (by_group) d$tx else rep("all", nrow(d)))
  value <- unname(sapply(split(d, subset), dispersion[[how]]))
  each <- value[as.integer(subset)]
  list(value = value, w = if (how == "tauWt") 1 / (1 + each * (d$n - 1)) else 1 / each)
}
# The logit of each group's risk, in sorted order, and its standard error.
group_logits <- function(d, w) {
  size <- c(tapply(w * d$n, d$tx, sum))
  p <- c(tapply(w * d$y, d$tx, sum)) / size
  list(b = unname(qlogis(p)), se = unname(1 / sqrt(size * p * (1 - p))))
}
# The ratio of the second risk to the first, by the delta method.
logit_ratio <- function(b, V, alpha, df) {
  g <- c(-1, 1) * plogis(-b)
  plogis(b[2]) / plogis(b[1]) * exp(two_sided(alpha, df) * sqrt(sum(g * V %*% g)))
}

# The exact unconditional tests. side is 1 for the lower limit and -1 for the upper. The tail is a
# logical matrix over all tables. With flaw = TRUE the score is zero wherever x1 = n1, as in PF.
exact_test <- function(y, gamma, two_tails, side, flaw = FALSE) {
  n <- y[c(2, 4)]
  x <- y[c(1, 3)]
  i <- matrix(0:n[1], n[1] + 1, n[2] + 1)
  j <- matrix(0:n[2], n[1] + 1, n[2] + 1, byrow = TRUE)
  low <- ifelse(x == 0, 0, qbeta(gamma / 2, x, n - x + 1))
  high <- ifelse(x == n, 1, qbeta(1 - gamma / 2, x + 1, n - x))
  pmf <- function(m, p) {
    p <- pmin(pmax(p, 1e-300), 1 - 1e-16)
    exp(cbind(log(p), log1p(-p), 1) %*% rbind(0:m, m:0, lchoose(m, 0:m)))
  }
  tail <- function(r) {
    p <- control_risk(r, i, n[1], j, n[2])
    z <- (i / n[1] - r * j / n[2]) / sqrt(pmax(r * p * (1 - r * p) / n[1] + r^2 * p * (1 - p) / n[2], 0))
    z[!is.finite(z) | (flaw & i == n[1])] <- 0
    z <- if (two_tails) abs(z) else side * z
    z >= z[x[1] + 1, x[2] + 1] - 1e-12
  }
  # The supremum over the control risk: a grid, then a closer look at each high peak.
  supremum <- function(r, set = tail(r), ignore_below = 0) {
    ends <- c(max(low[2], low[1] / r), min(high[2], high[1] / r))
    if (ends[1] > ends[2]) return(0)
    f <- function(p) rowSums((pmf(n[1], r * p) %*% set) * pmf(n[2], p))
    p <- ends[1] + diff(ends) * sin(seq(0, pi / 2, length.out = 101))^2
    v <- f(p)
    if (max(v) <= ignore_below) return(max(v))
    peaks <- which(v > c(-1, v[-101]) & v >= c(v[-1], -1) & v > 0.9 * max(v))
    max(sapply(peaks, function(k) {
      for (round in 1:3) {
        p <- seq(p[max(k - 1, 1)], p[min(k + 1, length(p))], length.out = 31)
        v <- f(p)
        k <- which.max(v)
      }
      v[k]
    }))
  }
  list(tail = tail, supremum = supremum)
}
exact_cut <- function(alpha, gamma, two_tails) (if (two_tails) alpha else alpha / 2) - gamma / 2

# The outermost accepted ratio. The search walks inwards. It discards a step only if both ends are
# rejected even with the union of their two tails, and halves the step otherwise.
exact_limit <- function(y, alpha, gamma, two_tails, side) {
  if (y[2 - side] == 0) return(if (side == 1) 0 else Inf)
  test <- exact_test(y, gamma, two_tails, side)
  cut <- exact_cut(alpha, gamma, two_tails)
  search <- function(a, b, tail_a = test$tail(a), tail_b = test$tail(b)) {
    set <- tail_a | tail_b
    if (test$supremum(b, set, 0.9 * cut) <= cut && test$supremum(a, set, 0.9 * cut) <= cut) return(NULL)
    if (abs(log(a / b)) < 1e-10) return(a)
    m <- sqrt(a * b)
    tail_m <- test$tail(m)
    search(a, m, tail_a, tail_m) %||% search(m, b, tail_m, tail_b)
  }
  for (t in seq(-11.53, 11.53, by = 0.1)) {
    found <- search(exp(side * t), exp(side * (t + 0.1)))
    if (!is.null(found)) return(found)
  }
}

# Why PF's limit r is not the definition's: is r a crossing of the right p-value, or only of PF's?
exact_cause <- function(y, alpha, gamma, two_tails, side, r) {
  crosses <- function(flaw) {
    test <- exact_test(y, gamma, two_tails, side, flaw)
    p <- sapply(r * exp(seq(-4e-5, 4e-5, length.out = 9)), test$supremum)
    length(unique(p > exact_cut(alpha, gamma, two_tails))) == 2
  }
  if (!is.finite(r) || r <= 0) "PF-EXACT-SEARCH"
  else if (crosses(FALSE)) "PF-EXACT-INNER"
  else if (crosses(TRUE)) "PF-EXACT-SCORE"
  else "PF-EXACT-SEARCH"
}

# ---- Recording a case --------------------------------------------------------------------------

lines <- list()
largest_gap <- list()

# The value of a PF expression, or the error that it raised.
attempt <- function(expression) {
  tryCatch({
    capture.output(value <- suppressWarnings(expression))
    value
  }, error = identity)
}
failed <- function(value) inherits(value, "error")
pick <- function(value, f) if (failed(value)) value else f(value)

encode <- function(values) {
  items <- lapply(unname(c(values)), function(v) {
    if (is.nan(v)) "NaN" else if (is.na(v)) NULL else if (is.infinite(v)) format(v) else signif(v, 12)
  })
  if (length(items) == 1) items[[1]] else items
}
write_case <- function(file, call, args, ...) {
  id <- sprintf("%sr-pf/%s/%04d", if (published) "" else "held-", file, length(lines[[file]]) + 1)
  case <- c(list(id = id, call = call, args = args), Filter(Negate(is.null), list(...)))
  lines[[file]] <<- c(lines[[file]], toJSON(case, auto_unbox = TRUE, digits = I(12), null = "null"))
}

# reference and right are lists of fields. NA (but not NaN) in right means "not compared".
# cause is evaluated only if they disagree.
record <- function(file, call, args, reference, right, kind, cause = NULL, source = NULL) {
  tol <- tolerance[[kind]]
  right <- Filter(function(v) any(!is.na(v) | is.nan(v)), right)
  # One minus a ratio, a logit and a test statistic can be near zero, so they need atol too.
  near_zero <- any(grepl("PF|efficacy|hom|heterogeneity|params|tau", names(right)))
  atol <- if (near_zero) tol else 1e-12
  expect <- right
  agree <- !failed(reference)
  if (agree) for (name in names(right)) {
    a <- c(reference[[name]])
    b <- c(right[[name]])
    stopifnot(length(a) == length(b))
    skip <- is.na(b) & !is.nan(b)
    gap <- ifelse(is.nan(a) & is.nan(b) | a == b, 0, abs(a - b) / (atol + tol * abs(b)))
    same <- !is.na(gap) & gap <= 0.5
    expect[[name]] <- ifelse(same, a, b)
    largest_gap[[kind]] <<- max(largest_gap[[kind]], gap[same] * tol)
    agree <- agree && all(same | skip)
  }
  if (!agree && is.null(cause)) stop("unexplained disagreement: ", call, toJSON(list(describe(reference), describe(right)), digits = NA))
  write_case(file, call, args, expect = lapply(expect, encode), atol = atol, rtol = tol, source = source,
             deviation = if (!agree) cause,
             reference_value = if (!agree) describe(pick(reference, function(r) r[names(right)])))
}
describe <- function(value) {
  if (failed(value)) paste("error:", iconv(conditionMessage(value), to = "ASCII", sub = ""))
  else lapply(value, encode)
}

# Fields of a native result, and of a PF result. v holds c(estimate, lower, upper), or one a row.
complement <- function(v) if (is.matrix(v)) 1 - v[, c(1, 3, 2)] else 1 - v[c(1, 3, 2)]
columns <- function(v, names) setNames(asplit(rbind(v), 2), names)
native <- function(v, efficacy = FALSE) {
  c(columns(v, c("estimate", "lower", "upper")),
    if (efficacy) columns(complement(v), paste0("efficacy.", c("estimate", "lower", "upper"))))
}
limits_only <- function(v) c(NA, v[-1])
as_pf <- function(v, pf, ratio = "RR") {
  first <- if (!pf) ratio else if (ratio == "IDR") "PF_IDR" else "PF"
  columns(if (pf) complement(v) else v, paste0("estimate.", c(first, "LL", "UL")))
}
from_pf <- function(result) {
  v <- rbind(result$estimate)
  columns(v, paste0("estimate.", chartr(".", "_", colnames(v))))
}
ratios <- function(result) {
  if (startsWith(result$estimator, "PF")) complement(result$estimate) else result$estimate
}

frame <- function(d) list(frame = lapply(d, function(v) I(if (is.factor(v)) as.character(v) else v)))
two_by_two <- function(y) rbind(c(y[1], y[2] - y[1]), c(y[3], y[4] - y[3]))
counts <- function(y, names = c("x1", "n1", "x2", "n2")) setNames(as.list(y), names)
# Arguments that are at their default are left out of a case, so that the defaults are tested too.
settings <- function(alpha, pf) c(if (alpha != 0.05) list(alpha = alpha), if (!pf) list(pf = FALSE))
at_level <- function(alpha) if (alpha != 0.05) list(level = 1 - alpha)
any_alpha <- function() sample(c(0.05, 0.05, 0.2, 0.1, 0.01), 1)
coin <- function(p = 0.5) runif(1) < p

# ---- Random inputs -----------------------------------------------------------------------------

draw_table <- function(sizes, risk = runif(2, c(0.05, 0.15), c(0.7, 0.85))) {
  n <- sample(sizes, 2, replace = TRUE)
  x <- pmin(pmax(rbinom(2, n, risk), 1), n - 1)
  c(x[1], n[1], x[2], n[2])
}
edge_tables <- function(sizes) {
  y <- draw_table(sizes)
  list(replace(y, 1, 0), replace(y, 3, 0), replace(y, 1, y[2]), replace(y, 3, y[4]),
       c(0, y[2], y[4], y[4]), y[c(2, 2, 4, 4)], y[c(1, 2, 1, 2)], replace(y, c(1, 3), 0))
}
several <- function(count, expression) eval.parent(substitute(lapply(seq_len(count), function(i) expression)))

# ---- One table of risks: RRsc and RRlsi --------------------------------------------------------

boundary_cause <- function(y) if (y[1] == y[2] || y[3] == y[4]) "PF-FULL" else if (y[1] * y[3] == 0) "PF-ZERO"

score_cases <- function(y, alpha = any_alpha(), pf = coin(), input = if (coin(0.2)) two_by_two(y) else y,
                        source = NULL) {
  result <- attempt(RRsc(input, alpha, pf, converge = 1e-10, iter.max = 200))
  right <- five_rows(y, alpha)
  cause <- boundary_cause(y) %||% search_cause(rbind(y), result, alpha, (y[2] + y[4]) / (y[2] + y[4] - 1))
  record("score", "compat.pf.RRsc", c(list(y = input), settings(alpha, pf)),
         pick(result, from_pf), as_pf(right, pf), "solved", cause, source)
  methods <- c("wald", "wald-modified", "mn", "koopman", "gart-nam")
  for (i in which(!is.na(right[, 2]))) {
    # PF repeats the crude ratio in every row. That does not settle the estimate of rows 2 and 5.
    v <- if (i %in% c(2, 5) || y[1] + y[3] == 0) limits_only(right[i, ]) else right[i, ]
    record("score", "risk_ratio", c(counts(y), method = methods[i], at_level(alpha)),
           pick(result, function(r) native(ratios(r)[i, ], pf)), native(v, pf), "solved", cause)
  }
}

# PF's function f and the native call, at a support k or, when k is NULL, at a confidence level.
support_cases <- function(y, rates, k = sample(list(8, 8, 32, NULL, NULL), 1)[[1]], pf = coin(),
                          input = y, source = NULL) {
  alpha <- if (is.null(k)) any_alpha() else pchisq(2 * log(k), 1, lower.tail = FALSE)
  support <- k %||% exp(qchisq(1 - alpha, 1) / 2)
  name <- if (rates) "IDRlsi" else "RRlsi"
  result <- attempt(get(name)(input, alpha, support, is.null(k), pf, converge = 1e-10, iter.max = 200))
  right <- if (rates) rate_support(y, support) else risk_support(y, support)
  cause <- if (rates) {
    if (y[1] * y[3] == 0) "PF-ZERO" else if (y[1] + y[3] > 400) "PF-OVERFLOW" else "PF-SOLVER"
  } else boundary_cause(y) %||% {
    risks <- control_risk(right, y[1], y[2], y[3], y[4]) * cbind(right, 1)
    if (right[1] == 1) "PF-UNIT" else if (any(abs(risks - 0.5) > 0.4999)) "PF-CLAMP" else "PF-SOLVER"
  }
  if (cause == "PF-SOLVER") {
    # If only its search is at fault, PF finds the right limits when it starts 1% away from them.
    again <- get(name)(y, k = support, pf = FALSE, start = c(0.99, 1.01) %o% right[-1])
    stopifnot(abs(again$estimate / right - 1) < 1e-6)
  }
  options <- if (is.null(k)) c(use_alpha = TRUE, settings(alpha, pf)) else c(if (k != 8) list(k = k), settings(0.05, pf))
  record("likelihood", paste0("compat.pf.", name), c(list(y = input), options),
         pick(result, function(r) c(from_pf(r), k = r$k, alpha = r$alpha)),
         c(as_pf(right, pf, if (rates) "IDR" else "RR"), k = support, alpha = alpha), "solved", cause, source)
  record("likelihood", if (rates) "rate_ratio" else "risk_ratio",
         c(if (rates) counts(y, c("x1", "t1", "x2", "t2")) else counts(y), method = "likelihood-ratio",
           if (is.null(k)) at_level(alpha) else list(support = k)),
         pick(result, function(r) c(native(ratios(r), pf), level = 1 - r$alpha)),
         c(native(if (is.nan(right[1])) limits_only(right) else right, pf), level = 1 - alpha), "solved", cause)
}

risk_tables <- c(several(26, draw_table(12:90)), several(6, draw_table(2:8)), several(5, draw_table(300:3000)),
                 several(4, draw_table(c(9, 14, 150, 400))), several(4, draw_table(9000:22000, c(0.001, 0.008))),
                 several(2, draw_table(100000:200000, c(6e-5, 2e-4))), edge_tables(10:40), edge_tables(3:9))
for (y in risk_tables) {
  score_cases(y)
  support_cases(y, rates = FALSE, input = if (coin(0.2)) two_by_two(y) else y)
}

# ---- Rates: IDRsc and IDRlsi -------------------------------------------------------------------

rate_cases <- function(y, alpha = any_alpha(), pf = coin(), input = y, source = NULL) {
  result <- attempt(IDRsc(input, alpha, pf))
  right <- rate_score(y, alpha)
  cause <- if (y[1] * y[3] == 0) "PF-ZERO"
  record("rates", "compat.pf.IDRsc", c(list(y = input), settings(alpha, pf)),
         pick(result, from_pf), as_pf(right, pf, "IDR"), "formula", cause, source)
  record("rates", "rate_ratio", c(counts(y, c("x1", "t1", "x2", "t2")), method = "mn", at_level(alpha)),
         pick(result, function(r) native(ratios(r), pf)),
         native(if (is.nan(right[1])) limits_only(right) else right, pf), "formula", cause)
}

draw_rates <- function(events, time = c(20, 900)) {
  c(rbind(sample(events, 2, replace = TRUE), round(runif(2, time[1], time[2]), 1)))
}
rate_tables <- c(several(18, draw_rates(5:70)), several(5, draw_rates(1:4)), several(3, draw_rates(8:40, c(0.5, 6))),
                 several(3, draw_rates(600:2000, c(1e4, 5e4))), several(2, replace(draw_rates(2:30), 1, 0)),
                 several(2, replace(draw_rates(2:30), 3, 0)), list(draw_rates(c(0, 0))), several(3, draw_table(80:300, c(0.1, 0.2))))
for (y in rate_tables) {
  input <- if (all(y == round(y))) two_by_two(y) else y
  rate_cases(y, input = input)
  support_cases(y, rates = TRUE, input = input)
}

# ---- Strata: RRmh and RRstr --------------------------------------------------------------------

# The same strata as a shuffled data frame, with the arguments that describe it.
long_form <- function(Y) {
  compare <- sample(list(c("b", "a"), c("con", "vac"), c("placebo", "active")), 1)[[1]]
  d <- data.frame(y = c(Y[, c(1, 3)]), n = c(Y[, c(2, 4)]), tx = rep(rev(compare), each = nrow(Y)),
                  clus = factor(sprintf("s%02d", seq_len(nrow(Y)))))
  d <- d[sample(nrow(d)), ]
  if (compare[1] != "placebo") return(list(formula = "cbind(y,n) ~ tx + cluster(clus)", data = d, compare = compare))
  list(formula = "cbind(sick, total) ~ arm + cluster(site)", compare = compare,
       data = setNames(d, c("sick", "total", "arm", "site")))
}
for_r <- function(input) {
  if (!is.null(input$formula)) input$formula <- as.formula(input$formula)
  input
}
for_json <- function(input) {
  if (!is.null(input$data)) input$data <- frame(input$data)
  if (identical(input$compare, c("b", "a"))) input$compare <- NULL
  input
}

strata_cases <- function(Y, alpha = any_alpha(), pf = coin(), input = if (coin()) long_form(Y) else list(Y = Y),
                         source = NULL) {
  args <- c(for_json(input), settings(alpha, pf))
  by_stratum <- setNames(lapply(1:4, function(j) I(Y[, j])), c("x1", "n1", "x2", "n2"))
  run <- function(f, ...) attempt(do.call(f, c(for_r(input), alpha = alpha, pf = pf, ...)))

  result <- run(RRmh)
  right <- mantel_haenszel(Y, alpha)
  record("strata", "compat.pf.RRmh", args, pick(result, function(r) c(from_pf(r), list(y.R_obs = r$y[, "R.obs"]))),
         c(as_pf(right, pf), list(y.R_obs = apply(Y, 1, crude))), "formula", source = source)
  if (!anyNA(right)) {
    record("strata", "common_risk_ratio", c(by_stratum, method = "mh", at_level(alpha)),
           native(ratios(result), pf), native(right, pf), "formula")
  }

  result <- run(RRstr, iter.max = 100)
  right <- gart(Y, alpha)
  cause <- function() {
    if (sum(Y[, 1]) * sum(Y[, 3]) == 0 || any(Y[, 1] + Y[, 3] == 0)) "PF-ZERO"
    else if (right$rows[1, 1] == 1) "PF-UNIT"
    else if (any(Y[, c(1, 3)] == Y[, c(2, 4)])) "PF-FULL" else search_cause(Y, result, alpha)
  }
  test <- function(v, names) columns(unlist(v), names)
  hom <- c("hom.stat", "hom.df", "hom.p")
  record("strata", "compat.pf.RRstr", args, pick(result, function(r) c(from_pf(r), test(r$hom, hom))),
         c(as_pf(right$rows, pf), test(right$test, hom)), "stratified", cause(), source)
  hom <- paste0("heterogeneity.", c("q", "df", "p_value"))
  for (i in 2:3) {
    v <- if (i == 3) limits_only(right$rows[i, ]) else right$rows[i, ]
    record("strata", "common_risk_ratio", c(by_stratum, method = c("gart", "gart-nam")[i - 1], at_level(alpha)),
           pick(result, function(r) c(native(ratios(r)[i, ], pf), test(r$hom, hom))),
           c(native(v, pf), test(right$test, hom)), "stratified", cause())
  }
}

draw_strata <- function(count, sizes, control = c(0.2, 0.6), ratio = sample(c(0.2, 0.35, 0.5, 0.7, 1.4), 1)) {
  force(ratio)
  do.call(rbind, several(count, draw_table(sizes, runif(1, control[1], control[2]) * c(ratio, 1))))
}
with_cells <- function(Y, rows, cols, value = 0) {
  Y[rows, cols] <- if (identical(value, "all")) Y[rows, cols + 1] else value
  Y
}
strata_tables <- c(
  several(20, draw_strata(sample(2:6, 1), 10:60)), several(3, draw_strata(12, 3:9)),
  several(3, draw_strata(3, 400:2000, c(0.02, 0.1))), several(2, draw_strata(4, c(6, 10, 120, 200))),
  list(draw_strata(1, 20:50)), several(3, with_cells(draw_strata(4, 8:30), 1:2, 1)),
  several(2, with_cells(draw_strata(4, 8:30), 2, 3)), several(2, with_cells(draw_strata(4, 8:30), 3, c(1, 3))),
  several(3, with_cells(draw_strata(3, 6:20), 1, 3, "all")), several(2, with_cells(draw_strata(3, 6:20), 2, 1, "all")),
  list(with_cells(draw_strata(3, 10:30), 1:3, 1), with_cells(draw_strata(3, 10:30), 1:3, 3),
       draw_strata(3, 10:30)[, c(1, 2, 1, 2)]))
for (Y in strata_tables) strata_cases(Y)

# ---- Pairs: RRmpWald ---------------------------------------------------------------------------

# x is in PF's order: c(both, control only, test only, neither).
pair_cases <- function(x, alpha = any_alpha(), pf = coin(), input = list(x = x), options = list(), source = NULL) {
  df <- options$df %||% if (isFALSE(options$tdist)) Inf else sum(x) - 2
  result <- attempt(do.call(RRmpWald, c(for_r(input), alpha = alpha, pf = pf, options)))
  fields <- function(r) c(from_pf(r), list(freqvec = r$freqvec))
  record("pairs", "compat.pf.RRmpWald", c(for_json(input), settings(alpha, pf), options), pick(result, fields),
         c(as_pf(paired_wald(x[c(1, 3, 2, 4)], alpha, df), pf), list(freqvec = x)), "formula",
         if (!is.null(input$formula)) "PF-PAIRS", source)
  if (x[1] + x[3] > 0) {
    record("pairs", "paired_risk_ratio",
           c(counts(x[c(1, 3, 2, 4)], c("both", "only1", "only2", "neither")), method = "wald", at_level(alpha)),
           native(ratios(attempt(RRmpWald(x = x, alpha = alpha, pf = pf, tdist = FALSE))), pf),
           native(paired_wald(x[c(1, 3, 2, 4)], alpha, Inf), pf), "formula")
  }
}
pair_frame <- function(x, compare) {
  d <- data.frame(cage = seq_len(sum(x)), tx = rep(compare, each = sum(x)),
                  pos = c(rep(c(1, 1, 0, 0), x), rep(c(1, 0, 1, 0), x)))
  list(formula = "pos ~ tx + cluster(cage)", data = d[sample(nrow(d)), ], compare = compare)
}

draw_pairs <- function(range) sample(range, 4, replace = TRUE)
for (x in c(several(14, draw_pairs(1:30)), several(3, draw_pairs(1:3)), several(2, draw_pairs(100:900)),
            lapply(list(1, 2, 3, 4, 2:3, c(1, 3)), function(zero) replace(draw_pairs(2:15), zero, 0)))) {
  options <- sample(list(list(), list(), list(tdist = FALSE), list(df = 7), list(df = 12, tdist = FALSE)), 1)[[1]]
  pair_cases(x, input = list(x = if (coin(0.3)) matrix(x, 2) else x), options = options)
}
for (compare in list(c("con", "vac"), c("placebo", "active"))) {
  x <- draw_pairs(1:7)
  pair_cases(x, input = pair_frame(x, compare))
}
pair_cases(rev(x), input = pair_frame(x, c("con", "vac")), options = list(affected = 0))
x <- c(3, 0, 0, 5) + c(0, sample(2:12, 2), 0)
for (input in list(x, matrix(x, 2))) {
  record("pairs", "compat.pf.RRmpWald", list(x = input), list(xtable = t(attempt(RRmpWald(x = input))$xtable)),
         list(xtable = t(matrix(x, 2))), "formula", if (!is.matrix(input)) "PF-XTABLE")
}

# ---- Clusters: glm, phiWt, tauWt, rsb, rsbWt and RRor ------------------------------------------

# The data go into the call by value, because PF evaluates the call again in its own frame.
fit_glm <- function(d, family = "binomial", formula = cbind(y, n - y) ~ tx - 1) {
  do.call(glm, list(substitute(formula), family, d, control = list(epsilon = 1e-14, maxit = 100)))
}
glm_call <- function(d, family = "binomial", formula = "cbind(y, n - y) ~ tx - 1") {
  list(call = "compat.pf.glm", args = list(formula = formula, family = family, data = frame(d[c("y", "n", "tx")])))
}
fit_fields <- function(fit) list(params = coef(fit), bse = sqrt(diag(vcov(fit))), df_resid = fit$df.residual)
# With converge = -Inf, tauWt runs all its iterations, and so reaches its own fixed point.
weigh <- function(d, how, by_group, control = if (how == "tauWt") list(converge = -Inf, iter.max = 40)) {
  attempt(do.call(how, c(list(fit_glm(d), if (by_group) factor(d$tx), fit.only = FALSE), control)))
}
weigh_args <- function(d, by_group) c(list(fit = glm_call(d)), if (by_group) list(subset_factor = as.character(d$tx)))

cluster_cases <- function(d, how, by_group, alpha = any_alpha(), pf = coin(), source = NULL) {
  weighted <- weigh(d, how, by_group)
  right <- reweight(d, how, by_group)
  logits <- group_logits(d, right$w)
  kind <- if (by_group && how != "rsbWt") "subset_fit" else "fit"
  call <- paste0("compat.pf.", how)
  name <- c(phiWt = "phi", tauWt = "tau", rsbWt = "d")[[how]]
  fields <- c("weights", name, "fit.params", "fit.bse")
  record("clusters", call, c(weigh_args(d, by_group), fit_only = FALSE),
         setNames(c(weighted[c("weights", name)], fit_fields(weighted$fit)[1:2]), fields),
         setNames(list(right$w, right$value, logits$b, logits$se), fields), kind)
  result <- attempt(RRor(weighted$fit, alpha = alpha, pf = pf))
  ratio <- logit_ratio(logits$b, diag(logits$se^2), alpha, residual_df(d))
  record("clusters", "compat.pf.RRor", c(list(fit = list(call = call, args = weigh_args(d, by_group))), settings(alpha, pf)),
         c(from_pf(result), list(mu.mu_hat = result$mu[, 1], degf = result$degf)),
         c(as_pf(ratio, pf), list(mu.mu_hat = plogis(logits$b), degf = residual_df(d))), kind, source = source)
  # The native methods pool phi and tau, and take a design effect for each group.
  if (by_group == (how == "rsbWt")) {
    groups <- rev(split(d, d$tx))
    record("clusters", "clustered_risk_ratio",
           c(counts(list(groups[[1]]$y, groups[[1]]$n, groups[[2]]$y, groups[[2]]$n)),
             method = c(phiWt = "quasi-binomial", tauWt = "williams", rsbWt = "rao-scott")[[how]], at_level(alpha)),
           native(ratios(result), pf), native(ratio, pf), kind)
  }
}
design_effect_case <- function(d, by_group, source = NULL) {
  id <- if (by_group) as.character(d$tx)
  result <- rsb(d$y, d$n, id)
  right <- reweight(d, "rsbWt", by_group)
  record("clusters", "compat.pf.rsb", c(list(y = d$y, n = d$n), if (by_group) list(id = id)),
         list(d = result$d, weights = result$w, w = result$w), list(d = right$value, weights = right$w, w = right$w),
         "formula", source = source)
}

# Beta-binomial clusters, drawn again until each group's Pearson dispersion lies in the given range.
draw_clusters <- function(count, sizes, range = c(1.2, 50), spread = 4) {
  repeat {
    m <- sample(count, 2, replace = TRUE)
    mean <- rep(runif(2, c(0.4, 0.1), c(0.8, 0.6)), m)
    n <- sample(sizes, sum(m), replace = TRUE)
    d <- data.frame(y = rbinom(sum(m), n, rbeta(sum(m), spread * mean, spread * (1 - mean))), n,
                    tx = rep(c("con", "vac"), m))
    phi <- sapply(split(d, d$tx), dispersion$phiWt)
    if (isTRUE(all(phi > range[1] & phi < range[2]))) return(d[sample(nrow(d)), ])
  }
}
cluster_sets <- c(several(5, draw_clusters(3:9, 5:30)), list(draw_clusters(2:3, 10:20), draw_clusters(12:20, 1:8),
                  draw_clusters(4:6, 100:400), draw_clusters(4:7, c(12, 12)), draw_clusters(5:8, 10:14, c(0.6, 0.9), 1000)))
for (d in cluster_sets) {
  for (by_group in c(FALSE, TRUE)) {
    for (how in names(dispersion)) cluster_cases(d, how, by_group)
    design_effect_case(d, by_group)
  }
  for (family in c("binomial", "quasibinomial")) {
    fit <- fit_glm(d, family)
    scale <- if (family == "binomial") 1 else dispersion$phiWt(d)
    logits <- group_logits(d, 1 / scale)
    record("clusters", "compat.pf.glm", glm_call(d, family)$args,
           c(fit_fields(fit), scale = summary(fit)$dispersion),
           list(params = logits$b, bse = logits$se, df_resid = residual_df(d), scale = scale), "fit")
    options <- sample(list(list(), list(norm = TRUE), list(degf = 2), list(which = 2:1)), 1)[[1]]
    order <- options$which %||% 1:2
    df <- if (isTRUE(options$norm)) Inf else options$degf %||% residual_df(d)
    record("clusters", "compat.pf.RRor", c(list(fit = glm_call(d, family)), options),
           from_pf(attempt(do.call(RRor, c(list(fit), options)))),
           as_pf(logit_ratio(logits$b[order], diag(logits$se[order]^2), 0.05, df), TRUE), "fit")
  }
}

risk_limits_case <- function(args, result, b, se, alpha, df, source = NULL) {
  fields <- c("mu.mu_hat", "mu.LL", "mu.UL")
  record("clusters", "compat.pf.RRor", args, columns(result$mu, fields),
         columns(plogis(b + se %o% two_sided(alpha, df)), fields), "fit", "PF-MU", source)
}
for (i in 1:6) {
  size <- if (i > 4) 3 else 2
  b <- round(rnorm(size), 3)
  V <- round(crossprod(matrix(rnorm(size * 6, sd = 0.2), 6)), 4)
  order <- sample(size, 2)
  alpha <- any_alpha()
  norm <- i %% 2 == 0
  df <- sample(3:30, 1)
  args <- c(list(beta_hat = b, var_beta_hat = V, degf = df, which = order, norm = norm), settings(alpha, FALSE))
  result <- attempt(RRor(NULL, b, V, df, order, FALSE, norm, alpha))
  if (norm) df <- Inf
  record("clusters", "compat.pf.RRor", args, from_pf(result),
         as_pf(logit_ratio(b[order], V[order, order], alpha, df), FALSE), "formula")
  if (i <= 2) risk_limits_case(args, result, b[order], sqrt(diag(V))[order], alpha, df)
}

# ---- Exact intervals: RRtosst and RRotsst ------------------------------------------------------

exact_cases <- function(y, two_tails, alpha = any_alpha(), pf = coin(0.3), gamma = 1e-6,
                        input = if (coin(0.2)) two_by_two(y) else y, source = NULL) {
  name <- if (two_tails) "RRotsst" else "RRtosst"
  result <- attempt(get(name)(input, alpha, pf, iter.max = 90, converge = 1e-9, nuisance.points = 360, gamma = gamma))
  right <- c(crude(y), sapply(c(1, -1), function(side) exact_limit(y, alpha, gamma, two_tails, side)))
  cause <- if (failed(result)) boundary_cause(y) else {
    given <- ratios(result)[-1]
    worst <- which.max(abs(given / right[-1] - 1))
    exact_cause(y, alpha, gamma, two_tails, c(1, -1)[worst], given[worst])
  }
  record("exact", paste0("compat.pf.", name), c(list(y = input), settings(alpha, pf), if (gamma != 1e-6) list(gamma = gamma)),
         pick(result, from_pf), as_pf(right, pf), "exact", cause, source)
  if (gamma == 1e-6) {
    record("exact", "risk_ratio",
           c(counts(y), method = if (two_tails) "agresti-min" else "chan-zhang", gamma = gamma, at_level(alpha)),
           pick(result, function(r) native(ratios(r), pf)),
           native(if (is.nan(right[1])) limits_only(right) else right, pf), "exact", cause)
  }
}

protective <- function(sizes) draw_table(sizes, runif(2, c(0.05, 0.45), c(0.4, 0.85)))
for (two_tails in c(FALSE, TRUE)) {
  for (y in c(several(9, protective(8:22)), several(2, protective(28:40)), several(3, draw_table(8:20)),
              several(2, draw_table(3:6)), edge_tables(8:14)[-7])) exact_cases(y, two_tails)
  for (gamma in c(0, 0.001, 0.001)) exact_cases(protective(12:22), two_tails, 0.05, gamma = gamma)
}

# ---- The manual's examples, and input that must be refused -------------------------------------

# A case that holds the figures as the manual prints them. They must be what PF gives, rounded.
printed <- function(call, args, actual, figures, source) {
  decimals <- lapply(figures, function(text) nchar(sub("^[^.]*[.]?", "", text)))
  for (places in unique(na.omit(unlist(decimals)))) {
    expect <- Map(function(text, d) ifelse(d == places, as.numeric(text), NA), figures, decimals)
    expect <- Filter(function(v) !all(is.na(v)), expect)
    half_unit <- 0.5 * 10^-places
    for (name in names(expect)) stopifnot(all(abs(actual[[name]] - expect[[name]]) <= half_unit, na.rm = TRUE))
    write_case("manual", paste0("compat.pf.", call), args, expect = lapply(expect, encode),
               atol = half_unit, rtol = 0, source = source)
  }
}
example <- function(name) paste0("PF 9.5.3 manual, example of ", name)
printed_estimate <- function(call, args, result, first, lower, upper, page = call) {
  actual <- from_pf(attempt(result))
  printed(call, args, actual, setNames(list(first, lower, upper), names(actual)), example(page))
}

# PF may accept the input. The case is then a deviation.
refuse <- function(name, input, args = for_json(input), result = do.call(name, for_r(input)), cause = "PF-INPUT") {
  result <- attempt(result)
  write_case("raises", paste0("compat.pf.", name), args, raises = TRUE, deviation = if (!failed(result)) cause,
             reference_value = if (!failed(result)) describe(if (name == "rsb") result["d"] else from_pf(result)))
}

if (published) {
  y <- c(26, 204, 10, 205)
  printed_estimate("IDRlsi", list(y = y, pf = FALSE), IDRlsi(y, pf = FALSE), "2.61", "1.26", "5.88")
  printed_estimate("IDRsc", list(y = y, pf = FALSE), IDRsc(y, pf = FALSE), "2.61", "1.28", "5.34")
  support_cases(y, rates = TRUE, k = 8, pf = FALSE, source = example("IDRlsi"))
  rate_cases(y, 0.05, FALSE, source = example("IDRsc"))

  y <- c(4, 24, 12, 28)
  printed_estimate("RRlsi", list(y = y), RRlsi(y), "0.6111", "0.0168", "0.8859")
  printed("RRlsi", list(y = y), list(alpha = RRlsi(y)$alpha), list(alpha = "0.04142"), "PF 9.5.3 manual, RRlsi: 95.858%")
  printed_estimate("RRotsst", list(y = y, rnd = 3), RRotsst(y), "0.6111", "0.0148", "0.8519")
  printed_estimate("RRtosst", list(y = y), RRtosst(y), "0.611", "0.012", "0.902")
  rows <- list("MN method" = c("0.611", "0.0251", "0.857"), "score method" = c("0.611", "0.0328", "0.855"),
               "skew corr" = c("0.611", "0.0380", "0.876"))
  by_row <- function(call, args, estimate, rows) for (row in names(rows)) {
    fields <- paste("estimate", colnames(estimate), row, sep = ".")
    printed(call, args, columns(estimate[row, ], fields), columns(rows[[row]], fields), example(call))
  }
  by_row("RRsc", list(y = y), RRsc(y)$estimate, rows)
  score_cases(y, 0.05, TRUE, y, example("RRsc"))
  score_cases(c(10, 20, 1, 24), 0.1, FALSE, c(10, 20, 1, 24))
  score_cases(c(47, 47, 0, 39), 0.05, FALSE, c(47, 47, 0, 39))
  support_cases(y, rates = FALSE, k = 8, pf = TRUE, source = example("RRlsi"))
  exact_cases(y, FALSE, 0.05, TRUE, input = y, source = example("RRtosst"))
  exact_cases(y, TRUE, 0.05, TRUE, input = y, source = example("RRotsst"))

  by_formula <- list(formula = "cbind(y,n) ~ tx + cluster(clus)", data = Table6)
  for (input in list(by_formula, list(Y = table6))) {
    args <- c(for_json(input), pf = FALSE)
    printed_estimate("RRmh", args, do.call(RRmh, c(for_r(input), pf = FALSE)), "2.67", "1.37", "5.23")
    result <- do.call(RRstr, c(for_r(input), pf = FALSE))
    # The manual prints 1.39 for the lower limit of "mle". That is deviation PF-ROOT, recorded below.
    by_row("RRstr", args, result$estimate, list(starting = c("2.66", "1.37", "5.18"),
           mle = c("2.65", NA, "5.03"), "skew corr" = c("2.65", "1.31", "5.08")))
    fields <- c("hom.stat", "hom.df", "hom.p")
    printed("RRstr", args, columns(unlist(result$hom), fields), columns(c("0.954", "3.000", "0.812"), fields), example("RRstr"))
    strata_cases(table6, 0.05, FALSE, input, example("RRmh and RRstr"))
  }
  strata_cases(set1, 0.05, TRUE, list(Y = set1))
  strata_cases(set1, 0.05, TRUE, list(formula = by_formula$formula, data = Set1, compare = c("con", "vac")))

  # PF's formula input fails in this R (PF-PAIRS), so the same pairs go in as counts.
  cages <- list(formula = "pos ~ tx + cluster(cage)", data = New, compare = c("con", "vac"))
  x <- with(New[order(New$cage), ], c(table(-pos[tx == "vac"], -pos[tx == "con"])))
  printed_estimate("RRmpWald", for_json(cages), RRmpWald(x = x), "0.550", "0.183", "0.752")
  pair_cases(x, 0.05, TRUE, cages, source = example("RRmpWald"))
  x <- c(2, 9, 1, 6)
  printed_estimate("RRmpWald", list(x = x), RRmpWald(x = x), "0.727", "0.124", "0.915")
  pair_cases(x, 0.05, TRUE, source = example("RRmpWald"))

  fitted_examples <- list(
    list(page = "RRor", d = bird, how = "tauWt", figures = c("0.500", "-0.583", "0.842"), mu = c("0.733", "0.367")),
    list(page = "phiWt", d = birdm, how = "phiWt", figures = c("0.479", "-0.537", "0.823"), mu = c("0.768", "0.400")),
    list(page = "rsbWt", d = birdm, how = "rsbWt", figures = c("0.479", "-1.061", "0.868"), mu = c("0.768", "0.400")),
    list(page = "tauWt", d = birdm, how = "tauWt", figures = c("0.489", "-0.578", "0.835"), mu = c("0.737", "0.376")))
  for (e in fitted_examples) {
    args <- list(fit = list(call = paste0("compat.pf.", e$how), args = weigh_args(e$d, FALSE)))
    result <- attempt(RRor(weigh(e$d, e$how, FALSE, control = NULL)$fit))
    printed("RRor", args, c(from_pf(result), list(mu.mu_hat = result$mu[, 1])),
            c(columns(e$figures, names(from_pf(result))), list(mu.mu_hat = e$mu)), example(e$page))
    cluster_cases(e$d, e$how, FALSE, 0.05, TRUE, example(e$page))
    cluster_cases(e$d, e$how, TRUE, 0.05, TRUE)
    logits <- group_logits(e$d, reweight(e$d, e$how, FALSE)$w)
    risk_limits_case(args, result, logits$b, logits$se, 0.05, 4, example(e$page))
  }
  record("clusters", "compat.pf.tauWt", c(weigh_args(birdm, FALSE), fit_only = FALSE),
         weigh(birdm, "tauWt", FALSE, control = NULL)["tau"], list(tau = dispersion$tauWt(birdm)), "fit", "PF-TAU")
  litters <- setNames(rat, c("y", "n", "tx"))
  printed("rsb", list(y = rat$y, n = rat$n, id = as.character(rat$group)), rsb(rat$y, rat$n, rat$group),
          list(d = c("1.232495", "3.952861")), example("rsb"))
  design_effect_case(litters, TRUE, example("rsb"))
  for (how in names(dispersion)) cluster_cases(litters, how, how == "rsbWt", 0.05, FALSE)

  for (name in c("RRsc", "RRlsi", "RRtosst", "RRotsst", "IDRsc", "IDRlsi")) {
    refuse(name, list(y = c(2, 6, 4)))
    refuse(name, list(y = c(-1, 6, 4, 7)))
    refuse(name, list(y = c(0, 0, 4, 7)))
    if (startsWith(name, "RR")) refuse(name, list(y = c(8, 6, 4, 7)))
  }
  refuse("RRsc", list(y = y, alpha = 1.5))
  refuse("IDRsc", list(y = y, alpha = 0))
  refuse("RRlsi", list(y = y, k = 0.5))
  for (name in c("RRmh", "RRstr")) {
    refuse(name, c(by_formula, list(compare = c("con", "vac"))))
    refuse(name, c(by_formula, list(compare = I("a"))))
    refuse(name, list(formula = "y ~ tx + cluster(clus)", data = Table6))
    refuse(name, list(formula = "cbind(y,n) ~ tx", data = Table6))
    refuse(name, list(formula = "cbind(y,n) ~ tx + cluster(pen)", data = Table6))
    refuse(name, list(formula = by_formula$formula, data = Table6[-c(1, 4), ] |> transform(clus = as.character(clus))),
           cause = "PF-UNMATCHED")
    refuse(name, list(Y = table6[, 1:3]))
    refuse(name, list(Y = table6[, c(2, 1, 4, 3)]))
  }
  refuse("RRmpWald", list(x = c(2, 9, 1)))
  refuse("RRmpWald", list(x = matrix(1:6, 2)))
  refuse("RRmpWald", list(x = c(2, 9, -1, 6)))
  refuse("rsb", list(y = c(1, 12, 3), n = c(10, 10, 10)))
  refuse("RRor", args = list(beta_hat = c(1, -1), var_beta_hat = diag(2)), result = RRor(NULL, c(1, -1), diag(2)))
  refuse("RRor", args = list(fit = glm_call(birdm, formula = "cbind(y, n - y) ~ tx")),
         result = RRor(fit_glm(birdm, formula = cbind(y, n - y) ~ tx)), cause = "PF-INTERCEPT")
}

# ---- Output ------------------------------------------------------------------------------------

dir.create(out_dir, showWarnings = FALSE, recursive = TRUE)
for (file in names(lines)) writeLines(lines[[file]], file.path(out_dir, paste0(file, ".jsonl")))
write_json(list(
  version = 1,
  name = "r-pf", system = "R", software = paste0("PF ", packageVersion("PF"), ", R ", getRversion()),
  obtained = "executed",
  source = "generate.R, run against PF (https://github.com/ABS-dev/PF). validation/deviations.yaml explains each deviation.",
  date = "2026-12-25",
  credit = "PF and its example data are by David Siev, with Christopher Tong and Marie Vendettuoli, of USDA APHIS. PF is a work of the US Government."
), file.path(out_dir, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
cat("Cases:\n")
print(lengths(lines))
cat("Largest gap between a stored PF figure and its definition, by tolerance:\n")
print(signif(unlist(largest_gap), 2))
