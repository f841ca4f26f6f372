# Writes the r-ratesci pack.   Usage: Rscript generate.R OUTDIR [SEED]
#
# Every case runs ratesci 1.1.0 and then audits the result against the definition in section 1.
#   - A value on which the two agree, within half the case's tolerance, is stored as ratesci gave it.
#   - A value on which they disagree is stored as the definition gives it, and the case is marked as a deviation.
#   - A disagreement that fits no known defect stops the script.
# With a SEED, the script writes the random cases only, under ids that begin with "held-".

library(ratesci)
library(jsonlite)
stopifnot(packageVersion("ratesci") == "1.1.0")

command <- commandArgs(trailingOnly = TRUE)
out_dir <- command[1]
second_draw <- length(command) > 1
set.seed(if (second_draw) as.integer(command[2]) else 20170334, "Mersenne-Twister", "Inversion", "Rejection")

# ---------------------------------------------------------------------------------------------------------------------
# 1. The definition, used to audit ratesci and to supply the right value where ratesci is wrong.
#    `d` holds the counts of k strata and `o` the options. For m values of theta, a stratum quantity is an m x k matrix.
# ---------------------------------------------------------------------------------------------------------------------

over <- function(count, p) ifelse(count == 0, 0, count / p) # 0 / 0 counts as 0

# Binomial difference h >= 0: the smaller of the two fitted proportions. f1 and f2 count the failures.
smaller_proportion <- function(h, x1, f1, x2, f2) {
  slope <- function(p) over(x1, p + h) - over(f1, 1 - h - p) + over(x2, p) - over(f2, 1 - p)
  total <- x1 + f1 + x2 + f2
  lo <- 0 * h
  hi <- 1 - h
  closed <- ifelse(h == 0, (x1 + x2) / total, ifelse(h == 1 | slope(lo) <= 0, lo, ifelse(slope(hi) >= 0, hi, NA)))
  p <- pmin(pmax((x1 + x2 - (x1 + f1) * h) / total, x2 / total * hi), hi * (1 - f1 / total))
  p <- ifelse(p > lo & p < hi, p, hi / 2)
  for (step in 1:200) { # Newton's method on the slope of a concave log-likelihood, kept inside a bracket
    g <- slope(p)
    lo <- ifelse(g > 0, p, lo)
    hi <- ifelse(g < 0, p, hi)
    move <- g / (over(x1, (p + h)^2) + over(f1, (1 - h - p)^2) + over(x2, p^2) + over(f2, (1 - p)^2))
    settled <- !is.na(closed) | abs(move) <= 1e-13 * pmin(p + h, 1 - h)
    p <- ifelse(settled | (p + move > lo & p + move < hi), p + move, (lo + hi) / 2)
    if (all(settled)) break
  }
  ifelse(is.na(closed), p, closed)
}

# The fitted count of a cell with row total r and column total s, in a table with the given total and odds ratio.
fitted_cell <- function(r, s, total, psi) {
  rest <- total - r - s
  b <- rest + psi * (r + s)
  root <- sqrt(rest^2 + 2 * psi * (r * (total - r) + s * (total - s)) + (psi * (r - s))^2)
  ifelse(b > 0, 2 * psi * r * s / (b + root), (root - b) / (2 * (1 - psi)))
}

# Maximum likelihood rates under the restriction, p1 and p2, with their complements q1 and q2 (1 for Poisson data).
restricted_fit <- function(th, x1, n1, x2, n2, o) {
  f1 <- n1 - x1
  f2 <- n2 - x2
  events <- x1 + x2
  total <- n1 + n2
  h <- abs(th)
  up <- th >= 0
  switch(paste(o$distrib, o$contrast),
    "bin p" = list(p1 = th, q1 = 1 - th, p2 = 0 * th, q2 = 1),
    "poi p" = list(p1 = th, q1 = 1, p2 = 0 * th, q2 = 1),
    "bin RD" = {
      flip <- events > total / 2 # count whichever outcome is rarer
      e1 <- ifelse(flip, f1, x1)
      e2 <- ifelse(flip, f2, x2)
      first <- xor(up, flip) # group 1 has the larger fitted share of that outcome
      low <- smaller_proportion(h, ifelse(first, e1, e2), ifelse(first, n1 - e1, n2 - e2),
                                ifelse(first, e2, e1), ifelse(first, n2 - e2, n1 - e1))
      a1 <- low + h * first
      a2 <- low + h * !first
      b1 <- 1 - h * first - low
      b2 <- 1 - h * (!first) - low
      list(p1 = ifelse(flip, b1, a1), q1 = ifelse(flip, a1, b1), p2 = ifelse(flip, b2, a2), q2 = ifelse(flip, a2, b2))
    },
    "poi RD" = {
      fewer <- ifelse(up, x2, x1)
      b <- events - total * h
      root <- sqrt(b^2 + 4 * total * fewer * h)
      low <- ifelse(b >= 0, (b + root) / (2 * total), 2 * fewer * h / (root - b))
      list(p1 = low + h * up, q1 = 1, p2 = low + h * !up, q2 = 1)
    },
    "bin RR" = {
      a <- th * (n1 + x2)
      b <- n2 + x1
      p2 <- 2 * events / (a + b + sqrt((a - b)^2 + 4 * th * f1 * f2))
      list(p1 = th * p2, q1 = ifelse(f1 == 0 & a >= b, 0, 1 - th * p2), p2 = p2, q2 = ifelse(f2 == 0 & a <= b, 0, 1 - p2))
    },
    "poi RR" = list(p1 = th * events / (th * n1 + n2), q1 = 1, p2 = events / (th * n1 + n2), q2 = 1),
    "bin OR" = list(p1 = fitted_cell(n1, events, total, th) / n1, q1 = fitted_cell(n1, f1 + f2, total, 1 / th) / n1,
                    p2 = fitted_cell(n2, events, total, 1 / th) / n2, q2 = fitted_cell(n2, f1 + f2, total, th) / n2))
}

uninformative <- function(d, o) {
  (o$contrast %in% c("RR", "OR") & d$x1 + d$x2 == 0) | (o$contrast == "OR" & d$x1 + d$x2 == d$n1 + d$n2)
}

# The score S of each stratum, its variance V, its third moment M and its continuity unit U.
stratum_scores <- function(theta, d, o) {
  wide <- function(v) matrix(v, length(theta), length(d$x1), byrow = TRUE)
  th <- matrix(theta, length(theta), length(d$x1))
  x1 <- wide(d$x1)
  n1 <- wide(d$n1)
  x2 <- wide(d$x2)
  n2 <- wide(d$n2)
  f <- restricted_fit(th, x1, n1, x2, n2, o)
  binomial <- o$distrib == "bin"
  factor <- if (binomial && o$bcf) (n1 + n2) / (n1 + n2 - 1) else 1
  a1 <- switch(o$contrast, OR = 1 / (f$p1 * f$q1), RR = if (o$rr_tang) 1 / f$p2 else 1, 1)
  a2 <- switch(o$contrast, OR = 1 / (f$p2 * f$q2), RR = th * a1, RD = 1, p = 0)
  v1 <- f$p1 * f$q1 / n1
  v2 <- over(f$p2 * f$q2, n2)
  residual <- function(x, n, p, q) ifelse(p < 0.5, x / n - p, q - (n - x) / n)
  S <- switch(o$contrast,
    p = x1 / n1 - th,
    RD = x1 / n1 - x2 / n2 - th,
    RR = a1 * (x1 / n1 - th * x2 / n2),
    OR = a1 * residual(x1, n1, f$p1, f$q1) - a2 * residual(x2, n2, f$p2, f$q2) -
      o$or_bias * (f$p1 - f$p2) / (n1 * f$p1 * f$q1 + n2 * f$p2 * f$q2))
  V <- factor * (a1^2 * v1 + a2^2 * v2)
  M <- a1^3 * v1 * (f$q1 - binomial * f$p1) / n1 - a2^3 * over(v2 * (f$q2 - binomial * f$p2), n2)
  U <- switch(o$contrast, p = 1 / n1, RD = 1 / pmin(n1, n2), a1 / n1 + a2 / n2)
  void <- wide(uninformative(d, o) & (o$contrast == "OR" | o$rr_tang)) # infinite variance, and so no weight
  S[void] <- V[void] <- M[void] <- U[void] <- 0
  c(f, list(S = S, V = V, M = M, U = U, void = void, factor = factor, th = th, n1 = n1, n2 = n2))
}

share <- function(w) w / rowSums(w)

# Fixed-effect weights: `w` sums to 1, and `raw` is on the scale that ratesci prints.
fixed_weights <- function(s, d, o) {
  mh <- if (o$contrast == "p") s$n1 else s$n1 * s$n2 / (s$n1 + s$n2)
  if (o$weighting == "MN" && o$contrast != "OR") {
    ratio <- o$contrast == "RR"
    w <- share(if (ratio) 1 / (1 / s$n1 + s$th / s$n2) else mh)
    for (step in 1:1000) {
      mean_of <- function(v) rowSums(w * v)
      c1 <- mean_of(s$q1) * if (ratio) 1 else mean_of(s$p1)
      c2 <- mean_of(s$q2) * if (ratio) 1 else mean_of(s$p2)
      flat <- c1 + c2 == 0
      c1[flat] <- c2[flat] <- 1
      new <- 1 / (c1 / s$n1 + c2 * (if (ratio) s$th else 1) / s$n2)
      change <- max(abs(share(new) - w))
      w <- share(new)
      if (change < 1e-14) break
    }
    return(list(w = w, raw = c2 * new))
  }
  raw <- switch(o$weighting,
    user = matrix(d$wt, nrow(mh), ncol(mh), byrow = TRUE),
    MH = mh,
    Tang = mh / ((s$q1 + s$q2) / 2),
    IVS = 1 / s$V,
    INV = s$factor / s$V,
    MN = s$factor / s$V / s$th)
  raw[s$void] <- 0
  list(w = share(raw), raw = raw)
}

# The between-stratum variance as ratesci defines it, for Q, the variances V and the unnormalised weights.
tau_squared <- function(Q, V, raw, o) {
  spread <- rowSums(raw^2) / rowSums(raw)
  if (o$weighting %in% c("IVS", "INV")) return(pmax(0, Q - ncol(V) + 1) / (rowSums(raw) - spread))
  spread[rowSums(raw) == 0] <- 0
  top <- pmax(0, Q - ncol(V) + over(rowSums(V * raw^2), rowSums(raw)))
  bottom <- rowSums(1 / V) - spread
  ifelse(top == 0, 0, ifelse(bottom > 0, top / bottom, NaN))
}

# The test statistic at each theta, with the estimating function E. One stratum is the unstratified method.
statistic <- function(theta, d, o, predict = FALSE) {
  s <- stratum_scores(theta, d, o)
  k <- length(d$x1)
  fixed <- if (k > 1) fixed_weights(s, d, o) else list(w = 1)
  w <- fixed$w
  if (o$random) {
    tau2 <- tau_squared(rowSums((s$S - rowSums(w * s$S))^2 / s$V), s$V, fixed$raw, o)
    if (o$weighting %in% c("IVS", "INV")) w <- share(1 / (s$V + tau2))
  }
  S <- rowSums(w * s$S)
  V <- rowSums(w^2 * s$V)
  M <- o$skew * rowSums(w^3 * s$M)
  unit <- rowSums(w^2 * s$U)
  if (k > 1 && o$contrast == "RD") unit <- 1 / sum(d$n1 * d$n2 / (d$n1 + d$n2))
  if (k > 1 && o$contrast == "p") unit <- 0
  shrunk <- sign(S) * pmax(0, abs(S) - o$cc * unit)
  if (o$random) {
    z <- over(shrunk, sqrt(rowSums(w * (s$S - S)^2) / (k - 1) + if (predict) tau2 else 0))
    return(list(z = z, E = S, gamma = NA, solvable = TRUE, w = w, raw = fixed$raw, s = s))
  }
  t <- over(shrunk, sqrt(V))
  gamma <- over(M, 6 * V^1.5)
  D <- 1 + 4 * gamma * (t + gamma)
  z <- ifelse(D < 0, -sign(gamma) * Inf, 2 * (t + gamma) / (1 + sqrt(abs(D))))
  if (o$simpleskew) z <- t - gamma * (qnorm((1 + o$level) / 2)^2 - 1)
  z[abs(S) < o$cc * unit] <- 0
  list(z = z, E = S + over(M, 6 * V), gamma = gamma, solvable = D >= 0, w = w, raw = fixed$raw, s = s)
}

# The ends of the parameter space, and a grid that covers it.
space <- function(d, o) {
  u <- seq(-28, 28, length.out = 1000)
  half <- plogis(seq(-22, 22, length.out = 600))
  switch(paste(o$distrib, o$contrast),
    "bin RD" = list(ends = c(-1, 1), grid = c(-rev(half), half)),
    "poi RD" = list(ends = c(-Inf, Inf), grid = sinh(u / 2) / sum(d$n1, d$n2)),
    "bin p" = list(ends = c(0, 1), grid = plogis(u)),
    "poi p" = list(ends = c(0, Inf), grid = exp(u) / sum(d$n1)),
    list(ends = c(0, Inf), grid = exp(u * 0.75)))
}

# Every point where the condition `holds` turns from TRUE to FALSE as theta rises. It holds below the space, not above.
crossings <- function(holds, sp, on_grid = holds(sp$grid)) {
  m <- length(sp$grid)
  vapply(which(diff(c(TRUE, on_grid, FALSE)) < 0), function(i) {
    if (i == 1 || i > m) return(sp$ends[1 + (i > m)])
    bracket <- sp$grid[i - 1:0]
    for (round in 1:8) {
      points <- seq(bracket[1], bracket[2], length.out = 41)
      bracket <- points[match(FALSE, c(holds(points[2:40]), FALSE)) + 0:1]
    }
    mean(bracket)
  }, 0)
}

# The roots of the estimating function. Where there are several, the estimate is not compared.
score_roots <- function(d, o) {
  none <- sum(d$x1 + d$x2) == 0
  all <- o$distrib == "bin" && sum(d$x1 + d$x2) == sum(d$n1 + d$n2)
  known <- if (all(uninformative(d, o))) NaN else if (o$contrast == "RD" && (none || all)) 0 else if (o$contrast == "RR" && all) 1
  if (is.null(known) && !o$skew) known <- if (at_zero(d, o)) 0 else if (at_infinity(d, o)) Inf
  if (!is.null(known)) return(known)
  positive <- function(theta) statistic(theta, d, o)$E > 0
  sp <- space(d, o)
  roots <- crossings(positive, sp)
  zero_cell <- any(c(d$x1, d$x2, d$n1 - d$x1, d$n2 - d$x2) == 0)
  if (!(o$skew && zero_cell && o$contrast %in% c("RD", "RR"))) return(roots)
  steps <- seq(-0.5, 0.5, length.out = 1000) / min(d$n1, d$n2) # beside a zero cell, roots can lie close together
  near <- if (o$contrast == "RD") roots[1] + steps else roots[1] * exp(steps)
  sp$grid <- sort(c(sp$grid, near[near > sp$ends[1] & near < sp$ends[2]]))
  crossings(positive, sp)
}
sole <- function(roots) if (length(roots) > 1) NA_real_ else roots
at_zero <- function(d, o) o$contrast %in% c("RR", "OR") && (sum(d$x1) == 0 || (o$contrast == "OR" && all(d$x2 == d$n2)))
at_infinity <- function(d, o) at_zero(list(x1 = d$x2, x2 = d$x1, n2 = d$n1), o)

# Confidence limits: the crossings nearest to the estimate, or the outermost ones for the simplified skewness correction.
limits <- function(d, o, estimate, predict = FALSE) {
  if (all(uninformative(d, o))) return(list(lower = 0, upper = Inf, several = FALSE))
  critical <- if (o$random) qt((1 + o$level) / 2, length(d$x1) - 1 - predict) else qnorm((1 + o$level) / 2)
  sp <- space(d, o)
  z <- function(theta) statistic(theta, d, o, predict)$z
  on_grid <- z(sp$grid)
  lower <- if (at_zero(d, o)) 0 else crossings(function(theta) z(theta) > critical, sp, on_grid > critical)
  upper <- if (at_infinity(d, o)) Inf else crossings(function(theta) z(theta) >= -critical, sp, on_grid >= -critical)
  list(lower = if (o$simpleskew) min(lower) else max(lower[lower <= estimate]),
       upper = if (o$simpleskew) max(upper) else min(upper[upper >= estimate]),
       several = length(lower) > 1 || length(upper) > 1)
}

# Fill in the defaults of scoreci(), then drop and adjust strata.
prepare <- function(args) {
  o <- modifyList(list(distrib = "bin", contrast = "RD", level = 0.95, skew = TRUE, simpleskew = FALSE, or_bias = TRUE,
                       cc = 0, stratified = FALSE, dropzeros = FALSE, random = FALSE, prediction = FALSE, x2 = 0, n2 = 0), args)
  given <- function(name, default) if (is.null(args[[name]])) default else args[[name]]
  o$bcf <- given("bcf", o$contrast != "p")
  o$cc <- if (isTRUE(o$cc)) 0.5 else as.numeric(o$cc)
  o$simpleskew <- o$simpleskew && o$skew
  o$weighting <- given("weighting", switch(o$contrast, OR = "INV", p = "IVS", "MH"))
  inverse <- o$stratified && o$weighting %in% c("IVS", "INV")
  o$rr_tang <- o$contrast == "RR" && inverse && given("rr_tang", TRUE)
  if (!is.null(args[["wt"]])) o$weighting <- "user"
  o$null <- switch(o$contrast, RD = 0, p = 0.5, 1)
  o$theta0 <- given("theta0", o$null)
  d <- data.frame(x1 = o$x1, n1 = o$n1, x2 = o$x2, n2 = o$n2, wt = given("wt", 1))
  d[] <- lapply(d, as.numeric) # products of integers would overflow
  d$row <- seq_len(nrow(d))
  if (o$stratified) {
    d <- d[d$n1 > 0 & (d$n2 > 0 | o$contrast == "p"), ]
    add <- (o$contrast != "p") * ((d$x1 + d$x2 == 0) * given("sda", 0.5 * (inverse && o$contrast == "RD")) +
      (o$distrib == "bin" & d$x1 + d$x2 == d$n1 + d$n2) * given("fda", 0.5 * (inverse && o$contrast != "OR")))
    d[1:4] <- d[1:4] + outer(add, c(1, 2, 1, 2))
    drop <- o$random || o$dropzeros || (o$contrast == "RR" && inverse && !o$rr_tang) ||
      (o$contrast == "OR" && o$weighting %in% c("MH", "user"))
    if (drop && !all(uninformative(d, o))) d <- d[!uninformative(d, o), ]
  }
  o$pooled <- o$stratified && nrow(d) > 1
  o$random <- o$random && o$pooled
  list(d = as.list(d), o = o)
}

# The estimates and tests of one table, or of one stratified analysis.
analyse <- function(d, o) {
  roots <- score_roots(d, o)
  estimate <- sole(roots)
  ci <- limits(d, o, roots[1])
  out <- list(estimates.lower = ci$lower, estimates.est = estimate, estimates.upper = ci$upper)
  inside <- is.finite(estimate) && (estimate > 0 || o$contrast %in% c("RD", "p"))
  at <- if (inside) statistic(estimate, d, o)
  w <- if (length(d$x1) == 1) 1 else if (inside) c(at$w) else NA
  rates <- list(p1hat = d$x1 / d$n1, p2hat = d$x2 / d$n2, p1mle = if (inside) at$s$p1 else NA, p2mle = if (inside) at$s$p2 else NA)
  if (o$contrast == "p") rates <- rates[c("p1hat", "p1mle")]
  out[paste0("estimates.", names(rates))] <- lapply(rates, function(rate) if (anyNA(c(w, rate))) NA else sum(w * rate))
  tests <- statistic(c(o$null, o$theta0), d, o)
  if (!o$simpleskew) {
    z <- ifelse(rep_len(tests$solvable, 2), tests$z, NaN)
    df <- if (o$random) length(d$x1) - 1 else Inf
    out <- c(out, list(pval.chisq = z[1]^2, pval.pval2sided = 2 * pt(-abs(z[1]), df), pval.theta0 = o$theta0,
                       pval.scorenull = z[2], pval.pval_left = pt(z[2], df), pval.pval_right = pt(-z[2], df)))
  }
  structure(out, several_limits = ci$several, tests = tests, w = w)
}

each_table <- function(d, o) {
  o$random <- o$rr_tang <- FALSE
  lapply(seq_along(d$x1), function(j) analyse(lapply(d, `[`, j), o))
}
column <- function(rows, name) vapply(rows, function(row) as.numeric(row[[name]]), 0)
flagged <- function(rows, name) any(vapply(rows, attr, TRUE, name))

# What scoreci(...) should return, as a list of field paths. NA marks a value that is not defined; NaN is a result.
definition <- function(args, by_stratum = TRUE) {
  p <- prepare(args)
  d <- p$d
  o <- p$o
  rows <- if (by_stratum || !o$pooled) each_table(d, o)
  out <- if (o$pooled) analyse(d, o) else sapply(names(rows[[1]]), column, rows = rows, simplify = FALSE)
  parts <- if (o$pooled) list(out) else rows
  notes <- list(d = d, o = o, several_limits = flagged(parts, "several_limits"),
                gamma = unlist(lapply(parts, function(part) attr(part, "tests")$gamma)))
  if (!o$pooled) return(structure(out, notes = notes))
  w_random <- attr(out, "w")
  if (o$random && o$prediction) {
    band <- limits(d, o, out$estimates.est, predict = TRUE)
    out[c("prediction.lower", "prediction.upper")] <- band[1:2]
    notes$several_limits <- notes$several_limits || band$several
  }
  use <- !uninformative(d, o)
  out[paste0("stratdata.", c("x1j", "n1j", "p1hatj"))] <- list(d$x1, d$n1, d$x1 / d$n1)
  if (o$contrast != "p") out[paste0("stratdata.", c("x2j", "n2j", "p2hatj"))] <- list(d$x2, d$n2, d$x2 / d$n2)
  if (by_stratum) {
    out[paste0("stratdata.", c("theta_j", "lower_j", "upper_j"))] <-
      list(ifelse(use, column(rows, "estimates.est"), NA), column(rows, "estimates.lower"), column(rows, "estimates.upper"))
  }
  o$random <- FALSE
  centre <- sole(score_roots(d, o))
  at <- if (is.finite(centre) && (centre > 0 || o$contrast == "RD")) statistic(centre, d, o)
  if (!is.null(at) && sum(use) > 1 && all(at$s$V[use] > 1e-14)) {
    V <- ifelse(use, c(at$s$V), NA)
    Q_j <- ifelse(use, c(at$s$S)^2 / V, 0)
    Q <- sum(Q_j)
    df <- sum(use) - 1
    S0 <- c(stratum_scores(o$theta0, d, o)$S)
    Qc <- min(sum((S0^2 / V)[S0 > 0]), sum((S0^2 / V)[S0 < 0]))
    out[paste0("Qtest.", c("Q", "Q_df", "pval_het", "I2", "tau2", "Qc", "pval_qualhet"))] <- list(
      Q, df, pchisq(Q, df, lower.tail = FALSE), max(0, 100 * (1 - df / Q)),
      tau_squared(Q, rbind(V[use]), rbind(at$raw[use]), o), Qc,
      sum(dbinom(1:df, df, 0.5) * pchisq(Qc, 1:df, lower.tail = FALSE)))
    out[paste0("stratdata.", c("wt_fixed", "wtpct_fixed", "wtpct_rand", "V_j", "Stheta_j", "Q_j"))] <-
      list(c(at$raw), 100 * c(at$w), 100 * w_random, V, c(at$s$S), Q_j)
  }
  structure(out, notes = notes)
}

# ---------------------------------------------------------------------------------------------------------------------
# 2. Running ratesci and auditing it
# ---------------------------------------------------------------------------------------------------------------------

# ratesci rounds fitted rates to 10 decimals and loses digits in its skewness quadratic. These tolerances cover both.
RTOL <- 1e-6
absolute_tolerance <- function(args) if (sum(args$n1, args$n2) > 2000) 1e-9 else 1e-7

# The result of a ratesci call at full precision, as a list of field paths.
run_ratesci <- function(fun, args) {
  capture.output(result <- suppressWarnings(do.call(fun, c(args, precis = 14, mn_tol = 1e-9))))
  out <- list()
  for (part in c("estimates", "pval", "prediction", "stratdata")) {
    for (name in colnames(result[[part]])) out[[paste0(part, ".", name)]] <- unname(result[[part]][, name])
  }
  for (name in names(result$Qtest)) out[[paste0("Qtest.", name)]] <- unname(result$Qtest[name])
  out
}

# The scoreci() arguments that a call to scasci() or tdasci() stands for.
as_scoreci <- function(fun, args) {
  if (fun != "tdasci") return(args)
  fixed <- identical(args$contrast, "RR") && (all(args$x1 == args$x2) || sum(args$x1) == 0 || sum(args$x2) == 0)
  c(args, stratified = TRUE, random = !fixed)
}

# The known defect that explains a wrong value of one field, or NULL. The ids are those of validation/deviations.yaml.
defect <- function(fun, args, path, got, right, def) {
  notes <- attr(def, "notes")
  d <- notes$d
  o <- notes$o
  name <- sub(".*\\.", "", path)
  binomial <- o$distrib == "bin"
  estimate <- name %in% c("est", "p1mle", "p2mle", "theta_j")
  test <- startsWith(path, "pval.")
  top <- binomial && o$skew && any(d$x1 == d$n1 & d$x2 == 0) && o$contrast %in% c("RD", "p")
  all_or_none <- sum(d$x1 + d$x2) %in% c(0, sum(d$n1 + d$n2))
  tiny_rate <- function() {
    theta <- c(o$null, o$theta0, if (name %in% c("lower", "upper")) got, unlist(def[grep("\\.(lower|upper|est|theta_j)", names(def))]))
    s <- stratum_scores(theta[is.finite(theta) & (theta != 0 | o$contrast == "RD")], d, o)
    rates <- c(s$p1, s$q1, s$p2, s$q2)
    any(rates > 1e-14 & rates < 1e-4)
  }
  if (fun != "scoreci" && o$contrast == "p") return("score-wrapper-p")
  if (o$pooled && !binomial && o$weighting == "INV" && o$bcf) return("score-poisson-inv")
  if (o$weighting == "user" && length(d$x1) < length(args$x1)) return("score-user-weights")
  if (all(is.infinite(right) & got > 1e15 & is.finite(got)) %in% TRUE) return("score-infinity")
  if (name == "tau2" && any(uninformative(d, o)) && !is.nan(right)) return("score-tau2-zeros")
  if (name == "tau2" && is.nan(right)) return("score-tau2-negative")
  if (estimate && top && !o$pooled && name != "theta_j") return("score-top-estimate")
  if (estimate && o$contrast == "OR" && !o$skew && any(d$x1 == 0 | d$x2 == d$n2)) return("score-or-estimate")
  if ((estimate || name %in% c("p1hat", "p2hat")) && o$pooled && o$contrast == "RD" && all_or_none) return("score-zero-estimate")
  if (test && anyNA(got) && (!o$skew || o$random)) return("score-missing-p")
  if (test && o$cc > 0 && right %in% c(0, 0.5, 1) && (o$random || o$skew) && !any(uninformative(d, o))) {
    return(if (o$random) "score-tdas-cc" else "score-cc-tie")
  }
  if (test && all(right < 1e-9 & abs(got - right) < 2e-16) %in% TRUE) return("score-tail")
  if (name %in% c("lower", "upper") && notes$several_limits && !(got > 1e6 && is.finite(got))) return("score-roots")
  if (o$skew && !o$random && any(abs(notes$gamma) < 1e-9) && !any(uninformative(d, o)) && max(d$n1) < 1e4) return("score-cancellation")
  if (any(uninformative(d, o)) || (name == "wt_fixed" && right == 0) || tiny_rate()) return("score-floor")
}

# `value` is what fourfold must return, `got` is what ratesci returned, and `cause` names each field's defect.
audit <- function(fun, args, atol = absolute_tolerance(args), by_stratum = TRUE) {
  got <- run_ratesci(fun, args)
  def <- definition(as_scoreci(fun, args), by_stratum)
  value <- cause <- list()
  for (path in names(def)) {
    right <- as.numeric(def[[path]])
    theirs <- rep_len(if (length(got[[path]])) got[[path]] else NA, length(right))
    skipped <- is.na(right) & !is.nan(right)
    close <- theirs == right | (is.finite(right) & abs(theirs - right) <= (atol + RTOL * abs(right)) / 2)
    agree <- close %in% TRUE
    wrong <- !(agree | skipped | (is.nan(right) & is.na(theirs)))
    value[[path]] <- ifelse(agree, theirs, right)
    if (any(wrong)) {
      ids <- lapply(which(wrong), function(i) defect(fun, args, path, theirs[i], right[i], def))
      if (any(lengths(ids) == 0)) stop("unexplained: ", path, " ", toString(theirs), " against ", toString(right), " in ", deparse1(args))
      cause[[path]] <- ids[[1]]
    }
  }
  list(value = value, got = got, cause = cause, atol = atol, notes = attr(def, "notes"))
}

# ---------------------------------------------------------------------------------------------------------------------
# 3. Writing cases
# ---------------------------------------------------------------------------------------------------------------------

cases <- list()

json_numbers <- function(v, missing = "null") {
  text <- ifelse(is.finite(v), sprintf("%.12g", v + 0), ifelse(is.na(v) & !is.nan(v), missing, sprintf('"%s"', v)))
  structure(if (length(v) > 1) paste0("[", paste(text, collapse = ","), "]") else text, class = "json")
}

add_line <- function(group, call, args, rest) {
  id <- sprintf("%sr-ratesci/%s/%04d", if (second_draw) "held-" else "", group, length(cases[[group]]) + 1)
  line <- toJSON(c(list(id = id, call = call, args = args), rest), auto_unbox = TRUE, digits = NA, json_verbatim = TRUE)
  cases[[group]] <<- c(cases[[group]], line)
}

# A case names one deviation. Where two defects meet in one call, the fields that show the second are left out.
add_case <- function(group, call, args, checked, source = NULL) {
  value <- Filter(function(v) !all(is.na(v) & !is.nan(v)), checked$value)
  cause <- unlist(checked$cause[intersect(names(value), names(checked$cause))])
  value <- value[setdiff(names(value), names(cause)[cause != cause[1]])]
  rest <- list(expect = lapply(value, json_numbers), atol = checked$atol, rtol = RTOL)
  rest$source <- source
  if (length(cause)) {
    rest$deviation <- cause[[1]]
    shown <- head(names(cause)[cause == cause[1]], 6)
    rest$reference_value <- lapply(setNames(checked$got[shown], shown), function(v) json_numbers(c(v, NaN)[seq_len(max(1, length(v)))], '"NaN"'))
  }
  add_line(group, call, args, rest)
}

compat <- function(group, args, fun = "scoreci", source = NULL, only = NULL, ...) {
  checked <- audit(fun, args, ...)
  d <- checked$notes$d
  if (identical(d$x1, as.numeric(args$x1)) && is.null(source)) { # echoes of the input add nothing
    checked$value[grep("^stratdata\\.(x|n|p)[12]", names(checked$value))] <- NULL
  }
  if (!is.null(only)) checked$value <- checked$value[grep(only, names(checked$value))]
  add_case(group, paste0("compat.ratesci.", fun), args, checked, source)
}

# Bad input. Where ratesci answers instead of stopping, the case is a deviation.
bad_input <- function(args, fun = "scoreci") {
  got <- tryCatch(run_ratesci(fun, args), error = function(e) NULL)
  rest <- list(raises = TRUE)
  if (!is.null(got)) {
    rest$deviation <- "score-bad-input"
    rest$reference_value <- lapply(got[c("estimates.lower", "estimates.upper")], json_numbers, '"NaN"')
  }
  add_line("raises", paste0("compat.ratesci.", fun), args, rest)
}

# The native functions, as calls to scoreci().
FAMILIES <- list(proportion = c("bin", "p"), risk_difference = c("bin", "RD"), risk_ratio = c("bin", "RR"),
                 odds_ratio = c("bin", "OR"), rate = c("poi", "p"), rate_difference = c("poi", "RD"), rate_ratio = c("poi", "RR"))
METHODS <- list(proportion = c("wilson", "wilson-cc", "scas"), risk_difference = c("mee", "mn", "gart-nam", "scas"),
                risk_ratio = c("koopman", "mn", "gart-nam", "scas"), odds_ratio = c("score", "mn", "scas"),
                rate = c("score", "scas"), rate_difference = c("mn", "scas"), rate_ratio = c("mn", "scas"))

crude <- function(counts, contrast) {
  with(counts, switch(contrast, p = x1 / n1, RD = x1 / n1 - x2 / n2, RR = (x1 / n1) / (x2 / n2),
                      OR = x1 * (n2 - x2) / (x2 * (n1 - x1))))
}

native <- function(family, method, counts, level = NULL, null = NULL, weighting = NULL, common = FALSE, ...) {
  distrib <- FAMILIES[[family]][1]
  contrast <- FAMILIES[[family]][2]
  skew <- method %in% c("gart-nam", "scas", "tdas")
  args <- c(counts, distrib = distrib, contrast = contrast, level = level, theta0 = null, skew = skew, or_bias = skew,
            bcf = method %in% c("mn", "scas", "tdas") && distrib == "bin" && contrast != "p",
            cc = 0.5 * (method == "wilson-cc"), stratified = common, random = method == "tdas")
  if (is.numeric(weighting)) args$wt <- weighting
  if (common) args$weighting <- toupper(if (is.character(weighting)) weighting else if (contrast == "OR" && is.null(weighting)) "inv" else "mh")
  checked <- audit("scoreci", args, by_stratum = FALSE, ...)
  out <- list(value = list(), got = list(), cause = list(), atol = checked$atol)
  take <- function(name, paths, how = identity, from = checked) {
    if (!all(paths %in% names(from$value))) return()
    out$value[[name]] <<- do.call(how, unname(from$value[paths]))
    out$got[[name]] <<- do.call(how, unname(from$got[paths]))
    out$cause[[name]] <<- unlist(from$cause[paths])[[1]]
  }
  if (!common) {
    out$value$estimate <- crude(counts, contrast)
  } else if (method == "mn" || (method == "tdas" && contrast != "OR")) {
    take("estimate", "estimates.est")
  } else {
    take("estimate", "estimates.est", from = audit("scoreci", modifyList(args, list(skew = FALSE, or_bias = FALSE)), by_stratum = FALSE))
  }
  take("score_estimate", "estimates.est")
  take("lower", "estimates.lower")
  take("upper", "estimates.upper")
  if (contrast != "p" || !is.null(null)) {
    take("statistic", "pval.scorenull")
    take("p_value", c("pval.pval_left", "pval.pval_right"), function(left, right) 2 * pmin(left, right))
    take("p_less", "pval.pval_left")
    take("p_greater", "pval.pval_right")
  }
  take("heterogeneity.q", "Qtest.Q")
  take("heterogeneity.df", "Qtest.Q_df")
  take("heterogeneity.p_value", "Qtest.pval_het")
  take("heterogeneity.i2", "Qtest.I2")
  take("heterogeneity.tau2", c("Qtest.Q", "Qtest.Q_df", "stratdata.V_j"), function(Q, df, V) {
    precision <- 1 / V[!is.na(checked$value$stratdata.V_j)] # the moment estimator, from ratesci's Q and V_j
    max(0, Q - df) / (sum(precision) - sum(precision^2) / sum(precision))
  })
  take("weights", "stratdata.wtpct_rand", function(percent) {
    replace(0 * counts$x1, checked$notes$d$row, percent[seq_along(checked$notes$d$row)] / 100)
  })
  size <- if (distrib == "poi") "t" else "n"
  names(counts) <- if (contrast == "p") c("x", size) else c("x1", paste0(size, 1), "x2", paste0(size, 2))
  call_args <- c(counts, method = method, level = level, null = null, if (!is.null(weighting)) list(weighting = weighting))
  add_case(if (common) "common" else "native", paste0(if (common) "common_", family), call_args, out)
}

# ---------------------------------------------------------------------------------------------------------------------
# 4. Inputs
# ---------------------------------------------------------------------------------------------------------------------

pick <- function(values, size = 1) values[sample.int(length(values), size, replace = TRUE)]
tables <- function(x1, n1, x2 = NULL, n2 = NULL) Filter(length, list(x1 = x1, n1 = n1, x2 = x2, n2 = n2))
a_level <- function() pick(c(0.8, 0.9, 0.95, 0.99))
maybe <- function(value, chance = 0.6) if (runif(1) < chance) value

SHAPES <- c("ordinary", "unequal", "tiny", "large", "rare", "none in 1", "none in 2", "all in 1", "all in 2",
            "none in both", "all in both", "all against none", "none against all")
shapes_for <- function(distrib, contrast) {
  SHAPES[if (contrast == "p") c(1, 3:6, if (distrib == "bin") 8) else if (distrib == "poi") c(1:7, 10) else 1:13]
}

a_table <- function(shape, distrib, contrast) {
  n <- switch(shape, unequal = sample(c(pick(5:25), pick(100:400))), tiny = pick(1:6, 2), large = pick(2000:50000, 2),
              rare = pick(3000:20000, 2), pick(10:120, 2))
  p <- switch(shape, rare = runif(2, 0.001, 0.008), plogis(rnorm(1, -0.3) + rnorm(2, 0, if (shape == "large") 0.02 else 0.5)))
  if (distrib == "poi") n <- round(n * runif(2, 0.5, 1.5), 1)
  x <- if (distrib == "poi") rpois(2, n * p * 2) else rbinom(2, n, p)
  x <- switch(shape, "none in 1" = c(0, max(x[2], 1)), "none in 2" = c(max(x[1], 1), 0), "all in 1" = c(n[1], x[2]),
              "all in 2" = c(x[1], n[2]), "none in both" = c(0, 0), "all in both" = n, "all against none" = c(n[1], 0),
              "none against all" = c(0, n[2]), x)
  if (contrast == "p") tables(x[1], n[1]) else tables(x[1], n[1], x[2], n[2])
}

several_tables <- function(shapes, distrib, contrast) {
  as.list(do.call(rbind, lapply(shapes, function(shape) data.frame(a_table(shape, distrib, contrast)))))
}

# "sparse" strata are small and have a zero cell. "double zero" and "double full" each plant one such stratum.
some_strata <- function(shape, distrib, contrast, k = pick(3:5)) {
  n1 <- pick(switch(shape, sparse = 4:20, large = 500:5000, 15:120), k)
  n2 <- pmax(2, round(n1 * pick(c(0.5, 1, 1, 2)) * runif(k, 0.8, 1.2)))
  base <- rnorm(1, -0.5, 0.6) + rnorm(k, 0, 0.5)
  effect <- if (shape == "large") rnorm(k, 0.05, 0.1) else rnorm(k, 0.3, 0.6)
  draw <- function(n, logit) pmax(1, if (distrib == "poi") rpois(k, n * plogis(logit)) else pmin(n - 1, rbinom(k, n, plogis(logit))))
  x1 <- draw(n1, base + effect)
  x2 <- draw(n2, base)
  j <- pick(1:k)
  if (shape == "sparse") if (contrast == "p" || runif(1) < 0.5) x1[j] <- 0 else x2[j] <- 0
  if (shape == "double zero") x1[j] <- x2[j] <- 0
  if (shape == "double full") {
    x1[j] <- n1[j]
    x2[j] <- n2[j]
  }
  if (distrib == "poi") {
    n1 <- round(n1 * runif(k, 0.8, 1.2), 1)
    n2 <- round(n2 * runif(k, 0.8, 1.2), 1)
  }
  if (contrast == "p") tables(x1, n1) else tables(x1, n1, x2, n2)
}

# A null value near enough to the data for the p-values to be informative.
a_null <- function(counts, distrib, contrast) {
  total <- lapply(counts, sum)
  p1 <- (total$x1 + 0.5) / (total$n1 + 1)
  error <- function(p, n) p * (if (distrib == "bin") 1 - p else 1) / (n + 1)
  step <- pick(c(-1, 1)) * runif(1, 0.5, 2.5)
  if (contrast == "p") {
    centre <- p1 + step * sqrt(error(p1, total$n1))
    return(signif(min(max(centre, p1 / 3), if (distrib == "bin") 0.97), 3))
  }
  p2 <- (total$x2 + 0.5) / (total$n2 + 1)
  v <- c(error(p1, total$n1), error(p2, total$n2))
  signif(switch(contrast,
    RD = max(min(p1 - p2 + step * sqrt(sum(v)), if (distrib == "bin") 0.95), if (distrib == "bin") -0.95),
    RR = p1 / p2 * exp(step * min(1, sqrt(sum(v / c(p1, p2)^2)))),
    OR = exp(qlogis(p1) - qlogis(p2) + step * min(1, sqrt(sum(v / (c(p1, p2) * (1 - c(p1, p2)))^2))))), 3)
}

weightings_for <- function(distrib, contrast) {
  c("MH", "IVS", "INV", if (contrast != "p") "MN", if (contrast == "RD" && distrib == "bin") "Tang", "user")
}

# ---------------------------------------------------------------------------------------------------------------------
# 5. Fixed cases: the manual's examples, one case or more for each defect, and bad input
# ---------------------------------------------------------------------------------------------------------------------

if (!second_draw) {
  three <- tables(c(12, 19, 5), c(16, 29, 56), c(1, 22, 0), c(16, 30, 29))
  single <- c(tables(c(5, 0), c(56, 29)), contrast = "p")
  trials <- tables(c(15, 12, 29, 42, 14, 44, 14, 29, 10, 17, 38, 19, 21), c(16, 16, 34, 56, 22, 54, 17, 58, 14, 26, 44, 29, 38),
                   c(9, 1, 18, 31, 6, 17, 7, 23, 3, 6, 12, 22, 19), c(16, 16, 34, 56, 22, 55, 15, 58, 15, 27, 45, 30, 38))
  awkward <- tables(c(1, 16), c(20, 40), c(0, 139), c(80, 160))
  awkward_call <- c(awkward, contrast = "RD", distrib = "bin", stratified = TRUE, weighting = "IVS")
  examples <- list(
    "binomial RD, SCAS" = three,
    "binomial RD, MN" = c(three, skew = FALSE),
    "Poisson RR, SCAS" = c(tables(5, 56, 0, 29), distrib = "poi", contrast = "RR"),
    "Poisson RR, MN" = c(tables(5, 56, 0, 29), distrib = "poi", contrast = "RR", skew = FALSE),
    "binomial rate, SCAS" = single,
    "binomial rate, Wilson" = c(single, skew = FALSE),
    "Poisson rate, SCAS" = c(single, distrib = "poi"),
    "stratified" = c(trials, stratified = TRUE),
    "TDAS" = c(trials, stratified = TRUE, random = TRUE),
    "non-calculable skewness correction" = c(awkward_call, skew = TRUE, simpleskew = FALSE))
  for (name in names(examples)) compat("manual", examples[[name]], source = paste("scoreci manual, example:", name))
  for (theta0 in c(0.01, 0.04)) compat("manual", c(awkward_call, theta0 = theta0))
  compat("manual", c(awkward_call, simpleskew = TRUE))
  compat("manual", c(trials, stratified = TRUE, random = TRUE, prediction = TRUE))

  zeros <- tables(c(5, 0, 9, 3), c(20, 15, 30, 12), c(2, 0, 4, 6), c(22, 14, 28, 13))
  issue_38 <- tables(c(5, 9), c(10, 11), c(0, 1), c(6, 5))
  two_pieces <- tables(c(0, 45, 7, 0), c(17, 60, 39, 19), c(1, 66, 5, 32), c(68, 240, 156, 76))
  no_events <- tables(c(0, 0), c(10, 12), c(0, 0), c(9, 14))
  one_sample <- c(tables(c(5, 9, 3), c(56, 40, 30)), contrast = "p")
  edge <- function(..., fun = "scoreci") compat("edges", c(...), fun)
  edge(issue_38, stratified = TRUE)
  edge(tables(12, 100, 25, 70), distrib = "poi", contrast = "RR", theta0 = 0.7)
  edge(tables(56, 56), contrast = "p")
  edge(tables(10, 10, 0, 20))
  edge(tables(30, 30, 2, 2), contrast = "OR", skew = FALSE)
  edge(tables(0, 10, 8, 8), contrast = "OR", skew = FALSE)
  edge(no_events, stratified = TRUE)
  edge(tables(9, 20, 1, 20), contrast = "RR", level = 0.999)
  edge(tables(3, 1e6, 11, 2e6), contrast = "RR")
  edge(tables(3, 1e8, 11, 2e8), contrast = "OR")
  edge(tables(3, 1e8, 11, 2e8), contrast = "RD")
  edge(tables(5, 1e9, 10, 2e9), distrib = "poi", contrast = "RR")
  edge(no_events, stratified = TRUE, contrast = "RR")
  edge(zeros, stratified = TRUE, contrast = "RR")
  edge(tables(c(97, 73), c(123, 91), c(95, 79), c(105, 135)), stratified = TRUE, contrast = "OR", weighting = "MH")
  edge(tables(c(5, 9), c(0.4, 0.3), c(2, 4), c(0.6, 0.8)), stratified = TRUE, distrib = "poi", weighting = "INV")
  edge(zeros, stratified = TRUE, contrast = "RR", list(wt = 1:4), dropzeros = TRUE)
  edge(zeros, stratified = TRUE, contrast = "OR", list(wt = 1:4))
  edge(awkward_call, skew = FALSE, theta0 = 0.04)
  edge(zeros, stratified = TRUE, random = TRUE, cc = TRUE, theta0 = 0.08)
  edge(tables(c(39, 27, 9), c(86, 123, 53), c(45, 52, 21), c(154, 282, 154)), distrib = "poi", contrast = "RR", level = 0.99, fun = "tdasci")
  edge(tables(3, 6), distrib = "poi", contrast = "p", cc = 0.25)
  edge(tables(5, 56), contrast = "p", fun = "scasci")
  edge(one_sample, fun = "tdasci")
  compat("edges", c(trials, stratified = TRUE), only = "^pval\\.(pval|scorenull)", atol = 0)
  # ratesci is right in the cases from here on.
  edge(no_events, stratified = TRUE, skew = FALSE)
  edge(no_events, stratified = TRUE, contrast = "OR")
  edge(tables(c(5, 4), c(20, 9), c(2, 0), c(22, 0)), stratified = TRUE)
  edge(tables(c(5, 0), c(20, 9), c(2, 0), c(22, 8)), stratified = TRUE, contrast = "RR", random = TRUE)
  edge(tables(c(5, 0, 9), c(20, 0, 30), c(2, 3, 4), c(22, 14, 28)), stratified = TRUE)
  edge(tables(c(3, 8, 20), 20, c(1, 9, 15), 25))
  edge(tables(0, 10, 1, 200))
  edge(two_pieces, stratified = TRUE, weighting = "IVS", skew = FALSE)
  edge(tables(c(3, 5), c(10, 12), c(0, 0), c(9, 14)), stratified = TRUE, contrast = "RR", weighting = "IVS")
  edge(tables(c(0, 0), c(9, 14), c(3, 5), c(10, 12)), stratified = TRUE, contrast = "OR", skew = FALSE)
  edge(tables(c(0, 0), c(9, 14), c(3, 5), c(10, 12)), stratified = TRUE, weighting = "MN")
  edge(tables(c(0, 0, 0), c(9, 14, 20), c(3, 5, 2), c(10, 12, 18)), contrast = "RR", fun = "tdasci")
  edge(one_sample, stratified = TRUE, cc = TRUE)
  edge(tables(8, 18198, 162, 18325), contrast = "RR", theta0 = 0.7)

  for (method in c("mn", "scas", "tdas")) native("risk_difference", method, trials, common = TRUE)
  native("risk_difference", "scas", issue_38, common = TRUE)
  native("risk_difference", "mn", two_pieces, weighting = "ivs", common = TRUE)
  native("risk_difference", "mn", awkward, null = 0.04, weighting = "ivs", common = TRUE)
  native("risk_difference", "scas", awkward, null = 0.04, weighting = "ivs", common = TRUE)
  native("risk_difference", "mn", no_events, common = TRUE)
  native("risk_ratio", "mn", no_events, common = TRUE)
  native("odds_ratio", "mn", zeros, weighting = 1:4, common = TRUE)
  native("risk_difference", "mn", tables(c(5, 0, 9), c(20, 0, 30), c(2, 3, 4), c(22, 14, 28)), common = TRUE)
  native("rate_ratio", "scas", tables(12, 100, 25, 70), null = 0.7)
  native("rate_ratio", "mn", tables(5, 1e9, 10, 2e9))
  native("risk_ratio", "scas", tables(9, 20, 1, 20), level = 0.999)
  native("risk_ratio", "mn", tables(3, 1e8, 11, 2e8))
  native("risk_difference", "mn", tables(90, 100, 20, 100), atol = 0)
  native("risk_difference", "mn", tables(3, 1e8, 11, 2e8), null = 2e-8, atol = 0)
  native("risk_difference", "scas", tables(2, 1e6, 9, 1e6), null = 1e-6, atol = 0)

  fine <- tables(5, 56, 3, 40)
  for (change in list(list(distrib = "normal"), list(contrast = "HR"), list(x1 = -1), list(n2 = -40), list(x1 = 57),
                      list(x2 = 41), list(x1 = c(5, 6), x2 = c(3, 4, 5)), list(x1 = "five"), list(theta0 = 1.5),
                      list(theta0 = -1.5), list(distrib = "poi", contrast = "OR"), list(level = 95), list(level = -0.2),
                      list(contrast = "RR", theta0 = -1), list(x1 = 0, n1 = 0), list(x2 = NULL, n2 = NULL), list(cc = -1))) {
    bad_input(modifyList(fine, change))
  }
  for (theta0 in c(-0.1, 1.2)) bad_input(c(tables(5, 56), contrast = "p", theta0 = theta0))
  bad_input(c(one_sample, stratified = TRUE, weighting = "MN"))
  for (change in list(list(contrast = "RR", weighting = "Tang"), list(contrast = "OR", weighting = "Tang"), list(weighting = "equal"),
                      list(wt = 1:3), list(wt = c(1, -2, 3, 1)), list(weighting = "IVS", sda = 0))) {
    bad_input(c(zeros, stratified = TRUE, change))
  }
  bad_input(c(issue_38, stratified = TRUE, random = TRUE, prediction = TRUE))
  bad_input(tables(5, 56), "scasci")
  bad_input(c(zeros, distrib = "poi", contrast = "OR"), "tdasci")
}

# ---------------------------------------------------------------------------------------------------------------------
# 6. Random cases
# ---------------------------------------------------------------------------------------------------------------------

for (family in names(FAMILIES)) {
  distrib <- FAMILIES[[family]][1]
  contrast <- FAMILIES[[family]][2]
  model <- list(distrib = distrib, contrast = contrast)
  shapes <- shapes_for(distrib, contrast)
  binomial <- distrib == "bin"
  with_null <- function(counts) c(counts, model, level = maybe(a_level()), theta0 = maybe(a_null(counts, distrib, contrast), 0.7))

  # One table: each option, on one ordinary table and on a vector of awkward ones.
  options <- list(list(), list(skew = FALSE), list(simpleskew = TRUE), list(cc = TRUE), list(cc = 0.25), list(cc = 3 / 16, skew = FALSE),
                  list(cc = TRUE, skew = FALSE), list(cc = 0.25, simpleskew = TRUE), list(bcf = contrast == "p"),
                  list(bcf = contrast == "p", skew = FALSE))
  if (contrast == "OR") options <- c(options, list(list(or_bias = FALSE), list(or_bias = FALSE, skew = FALSE)))
  if (contrast == "RR") options <- c(options, list(list(rr_tang = FALSE), list(rr_tang = FALSE, cc = TRUE)))
  for (option in options) {
    compat("scoreci", c(with_null(a_table(pick(shapes[1:2]), distrib, contrast)), option))
    compat("scoreci", c(with_null(several_tables(sample(setdiff(shapes, if (isTRUE(option$bcf)) "tiny"), 4), distrib, contrast)), option))
  }
  compat("wrappers", c(with_null(several_tables(shapes[1:3], distrib, contrast)), cc = maybe(0.25, 0.4)), "scasci")

  # The native functions: each method on each shape of table, and once on a vector.
  for (method in METHODS[[family]]) {
    for (shape in c("ordinary", shapes)) {
      counts <- a_table(shape, distrib, contrast)
      native(family, method, counts, maybe(a_level()), maybe(a_null(counts, distrib, contrast), 0.7))
    }
    native(family, method, several_tables(rep("ordinary", 3), distrib, contrast), a_level())
  }

  # Strata: each weighting with and without skewness, with a continuity adjustment, and with random effects.
  strata <- function(shape, ..., fun = "scoreci") {
    args <- c(with_null(some_strata(shape, distrib, contrast)), if (fun != "tdasci") list(stratified = TRUE), list(...))
    if (identical(args$weighting, "user")) {
      args$weighting <- NULL
      args$wt <- round(runif(length(args$x1), 0.5, 9), 1)
    }
    if (!binomial && identical(args$weighting, "INV") && runif(1) < 0.7) args$bcf <- FALSE
    compat(if (fun == "scoreci") "stratified" else "wrappers", args, fun)
  }
  for (weighting in weightings_for(distrib, contrast)) {
    strata(pick(c("ordinary", "sparse", "large")), weighting = weighting)
    strata(pick(c("ordinary", "sparse")), weighting = weighting, skew = FALSE, cc = pick(c(0, 0.5, 0.25, 3 / 16)))
    if (binomial || weighting %in% c("MH", "IVS")) strata("ordinary", weighting = weighting, random = TRUE)
  }
  strata("ordinary", cc = TRUE)
  strata("sparse", simpleskew = TRUE)
  strata("ordinary", weighting = "IVS", random = TRUE, prediction = TRUE)
  strata("ordinary", fun = "tdasci")
  if (contrast != "p") {
    strata("double zero")
    strata("double zero", weighting = "IVS")
    strata("double zero", weighting = "IVS", sda = 0.25)
    strata("double zero", weighting = pick(c("MH", "MN")), dropzeros = TRUE)
    strata("ordinary", weighting = "IVS", fun = "scasci")
  }
  if (binomial) strata("ordinary", bcf = contrast == "p", weighting = "INV", cc = 0.25)
  if (binomial && contrast != "p") {
    strata("double full", weighting = "INV")
    strata("double full", weighting = "MH", fda = 0.25)
    strata("double zero", random = TRUE, skew = FALSE, cc = 3 / 16)
  }
  if (contrast == "RR") strata("double zero", weighting = "IVS", rr_tang = FALSE, cc = pick(c(0, 0.5)))
  if (contrast == "OR") strata("sparse", or_bias = FALSE, skew = FALSE)

  # The native stratified functions: each method with each weighting.
  if (family == "rate") next
  for (method in c(if (contrast != "p") "mn", "scas", "tdas")) {
    for (weighting in c("default", if (method == "mn") "default", setdiff(tolower(weightings_for(distrib, contrast)), "tang"))) {
      shape <- if (method == "tdas") "ordinary" else pick(c("ordinary", "ordinary", "sparse", "large", "double zero", if (binomial) "double full"))
      counts <- some_strata(shape, distrib, contrast, pick(if (method == "tdas") 4:8 else 2:6 + startsWith(shape, "double")))
      weights <- switch(weighting, default = NULL, user = round(runif(length(counts$x1), 0.5, 9), 1), weighting)
      native(family, method, counts, maybe(a_level()), maybe(a_null(counts, distrib, contrast), 0.7), weights, common = TRUE)
    }
  }
}

# A rate ratio tested against t2 / t1 has no skewness there, which is where an unstable quadratic fails.
for (i in 1:6) {
  t2 <- pick(seq(30, 190, 10))
  native("rate_ratio", "scas", tables(pick(5:30), 100, pick(5:30), t2), null = t2 / 100)
}
# So do two strata of the same sizes whose event counts add up to one stratum's total.
for (i in 1:6) {
  n <- pick(8:30, 2)
  x <- c(pick(4:n[1]), pick(0:3))
  native("risk_difference", "scas", tables(c(x[1], n[1] - x[2]), rep(n[1], 2), c(x[2], max(0, n[2] - x[1])), rep(n[2], 2)), common = TRUE)
}

# ---------------------------------------------------------------------------------------------------------------------
# 7. Output
# ---------------------------------------------------------------------------------------------------------------------

dir.create(out_dir, showWarnings = FALSE, recursive = TRUE)
for (group in names(cases)) writeLines(cases[[group]], file.path(out_dir, paste0(group, ".jsonl")))
write_json(list(
  version = 1,
  name = paste0(if (second_draw) "held-", "r-ratesci"), system = "R",
  software = paste0("R ", getRversion(), "; ratesci ", packageVersion("ratesci")), obtained = "executed",
  source = "generate.R in the r-ratesci pack: scoreci(), scasci() and tdasci() with precis = 14 and mn_tol = 1e-9",
  date = "2026-12-25", credit = "Pete Laud, the author of ratesci (GPL 3 or later). The pack holds its output and none of its code."
), file.path(out_dir, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
print(lengths(cases))
