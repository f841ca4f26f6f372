# What the outputs of yes-or-no endpoints share: the outcomes, the intervals, and the rows of their tables.
#
# Taken from a package:
#   Clopper-Pearson and Wilson limits    stats::binom.test, stats::prop.test
#   Wald limits                          DescTools::BinomCI, DescTools::BinomDiffCI
# Solved here from the manual, since no package at hand has them:
#   Miettinen-Nurminen limits and tests with each weighting of the strata, on the scores of ../weighted-scores.R.
#   In one table the limits must be those of PropCIs. With Mantel-Haenszel weights the estimate must be
#   metafor::rma.mh's, and the test of no effect stats::mantelhaen.test's
#   the strategies for intercurrent events
# Changed after a comparison: nothing.

CUT_OFF <- 9.5
PERCENT <- PLACES[["percent"]]
DIFFERENCE <- "Difference vs Control, % (90% CI)"

# ---- Outcomes: TRUE, FALSE, or NA where missing ------------------------------------------------

first_try <- function(subjects, scale, week, variable = "SCORE") {
  per_subject(subjects, subset(scores, SCALE == scale & WEEK == week & TRY == 1), variable)
}

# Rescue is handled while on treatment, which outranks the hypothetical strategy for stopping.
before_rescue <- function(subjects) {
  weeks <- c(2, 4, 6, 8)
  by_visit <- function(variable) sapply(weeks, first_try, subjects = subjects, scale = "PAIN", variable = variable)
  outcomes <- by_visit("SCORE") >= CUT_OFF
  rescue <- by_visit("RESCUE")
  days <- by_visit("DAY")
  sapply(seq_len(nrow(subjects)), function(i) {
    day <- ifelse(is.na(days[i, ]), 7 * weeks, days[i, ])
    is_rescued <- cumsum(rescue[i, ] %in% "Y") > 0
    is_stopped <- cumsum(subjects$DAYS[i] >= 53 & day > subjects$DAYS[i]) > 0
    y <- replace(outcomes[i, ], is_rescued | is_stopped, NA)
    if (is_rescued[4]) tail(c(NA, y[!is.na(y)]), 1) else y[4]
  })
}

outcome <- function(subjects, endpoint) {
  switch(endpoint,
    failure = first_try(subjects, "SLEEP", 8) >= CUT_OFF,
    pain = first_try(subjects, "PAIN", 8) >= CUT_OFF,
    early = first_try(subjects, "PAIN", 4) >= CUT_OFF,
    relapsed = per_subject(subjects, relapses, "CENSORED") == 0,
    late = per_subject(subjects, relapses, "DAYS") > 70,
    rescued = before_rescue(subjects),
    taken_score(subjects, endpoint) >= CUT_OFF
  )
}

# Adds `is_missing`, and the outcome `y` after the missing-data rule. It stays NA in a subject who is excluded.
with_outcome <- function(subjects, endpoint, rule) {
  y <- outcome(subjects, endpoint)
  stopifnot(rule != "error" || !anyNA(y))
  filling <- c("non-responder" = FALSE, responder = TRUE, exclude = NA, error = NA)[[rule]]
  transform(subjects, is_missing = is.na(y), y = replace(y, is.na(y), filling))
}

# The counts of a pair, in one table or in each site. `size` counts the analysed subjects of all arms.
pair_counts <- function(subjects, arm, versus = CONTROL, by_site = FALSE) {
  analysed <- subjects[!is.na(subjects$y), ]
  total <- function(is_counted) if (by_site) as.numeric(tapply(is_counted, analysed$SITE, sum)) else sum(is_counted)
  k <- list(
    x1 = total(analysed$arm == arm & analysed$y), n1 = total(analysed$arm == arm),
    x2 = total(analysed$arm == versus & analysed$y), n2 = total(analysed$arm == versus),
    size = total(!is.na(analysed$y))
  )
  stopifnot(k$n1 > 0, k$n2 > 0)
  k
}

fourfold_tables <- function(k) with(k, array(rbind(x1, x2, n1 - x1, n2 - x2), c(2, 2, length(x1))))
mh_weights <- function(k) with(k, proportions(n1 * n2 / (n1 + n2)))

# ---- Intervals. A comparison gives its `values`, and `z`, its statistic at a null value ---------

arm_limits <- function(x, n, method, level) {
  limits <- switch(method,
    "clopper-pearson" = binom.test(x, n, conf.level = level)$conf.int,
    wilson = prop.test(x, n, conf.level = level, correct = FALSE)$conf.int,
    wald = DescTools::BinomCI(x, n, level, method = "wald")[2:3]
  )
  c(lower = limits[[1]], upper = limits[[2]])
}

wald_difference <- function(k) {
  fit <- DescTools::BinomDiffCI(k$x1, k$n1, k$x2, k$n2, LEVEL, method = "wald")
  se <- (fit[3] - fit[2]) / (2 * Z)
  list(values = interval(fit[1], fit[2:3]), z = function(null) (fit[1] - null) / se)
}

# Miettinen and Nurminen's weights are a fixed point. `s` has each stratum's most likely risks at `theta`.
iterated_weights <- function(k, s, measure, theta) {
  weights <- mh_weights(k)
  for (step in 1:1000) {
    risks <- c(sum(weights * s$p1), sum(weights * s$p2))
    spread <- if (measure == "difference") risks * (1 - risks) else (1 - risks) * c(1, theta)
    previous <- weights
    weights <- proportions(1 / (spread[1] / k$n1 + spread[2] / k$n2))
    if (max(abs(weights - previous)) < 1e-14) return(weights)
  }
  stop("the weights do not settle")
}

# With inverse-variance weights, a stratum in which nobody or everybody responds gets a half in each cell.
with_halves <- function(k) {
  half <- 0.5 * (k$x1 + k$x2 == 0 | k$x1 + k$x2 == k$n1 + k$n2)
  list(x1 = k$x1 + half, n1 = k$n1 + 2 * half, x2 = k$x2 + half, n2 = k$n2 + 2 * half)
}

check_score <- function(k, measure, weighting, level, fit) {
  is_ratio <- measure == "ratio"
  if (length(k$x1) == 1) {
    # PropCIs has Koopman's interval, which is Miettinen and Nurminen's at a critical value widened by N / (N - 1).
    widened <- 2 * pnorm(qnorm((1 + level) / 2) / sqrt(1 - 1 / (k$n1 + k$n2))) - 1
    theirs <- with(k, {
      if (is_ratio) PropCIs::riskscoreci(x1, n1, x2, n2, widened) else PropCIs::diffscoreci(x1, n1, x2, n2, level)
    })
    agree(fit$values[-1], theirs$conf.int, 1e-6)
  } else if (identical(weighting, "mh")) {
    pooled <- metafor::rma.mh(ai = k$x1, n1i = k$n1, ci = k$x2, n2i = k$n2, measure = if (is_ratio) "RR" else "RD")
    agree(fit$values[[1]], if (is_ratio) exp(coef(pooled)) else coef(pooled), 1e-9)
    agree(fit$z(as.numeric(is_ratio))^2, mantelhaen.test(fourfold_tables(k), correct = FALSE)$statistic, 1e-9)
  }
}

# `measure` is "difference" or "ratio". `weighting` is a name, or a number for each stratum.
score_comparison <- function(k, measure = "difference", weighting = "mh", level = LEVEL) {
  is_inverse <- weighting[1] %in% c("ivs", "inv")
  stopifnot(measure == "difference" || !is_inverse)
  if (is_inverse) k <- with_halves(k)
  z <- function(theta) {
    s <- if (measure == "difference") difference_score(k, theta) else ratio_score(k, theta)
    weighted_z(s, if (is.numeric(weighting)) weighting else switch(weighting,
      mh = mh_weights(k),
      size = k$size,
      ivs = 1 / s$variance,
      inv = (k$n1 + k$n2) / (k$n1 + k$n2 - 1) / s$variance,
      mn = iterated_weights(k, s, measure, theta)
    ))
  }
  ends <- if (measure == "difference") c(-1, 1) else c(0, 100)
  estimate <- bisect(z, ends[1], ends[2])
  fit <- list(values = interval(estimate, score_limits(z, ends[1], estimate, ends[2], level)), z = z)
  stopifnot(fit$values[["upper"]] < 0.99 * ends[2])
  check_score(k, measure, weighting, level, fit)
  fit
}

# ---- Rows --------------------------------------------------------------------------------------

put_responders <- function(arm, own, ...) put_percent(arm, sum(own$y, na.rm = TRUE), sum(!is.na(own$y)), ...)

analysed_row <- function(subjects, group = "") {
  arm_row("Subjects in the analysis", subjects, function(arm, own) put_number(arm, "n", sum(!is.na(own$y))), group)
}

missing_row <- function(subjects, group = "") {
  arm_row("Missing outcome", subjects, function(arm, own) put_number(arm, "n", sum(own$is_missing)), group)
}

# The rows of a responder table that describe each arm.
responder_rows <- function(subjects, label, method, level = LEVEL, group = "") {
  analysed_row(subjects, group)
  missing_row(subjects, group)
  arm_row(paste0(label, ", n (%)"), subjects, put_responders, group)
  arm_row(paste0(100 * level, "% CI"), subjects, group = group, function(arm, own) {
    put_interval(arm, 100 * arm_limits(sum(own$y, na.rm = TRUE), sum(!is.na(own$y)), method, level), PERCENT)
  })
}

put_difference <- function(arm, fit, versus = CONTROL, ...) {
  put_interval(arm, 100 * fit$values, PERCENT, versus = versus, ...)
}

put_risk_ratio <- function(arm, fit, versus = CONTROL, ...) {
  put_interval(arm, fit$values, PLACES[["ratio"]], versus = versus, ...)
}

# `compare` takes an arm's name. The result has the comparison of each arm but the control.
each_pair <- function(subjects, compare) lapply(setNames(nm = setdiff(levels(subjects$arm), CONTROL)), compare)

margin_rows <- function(subjects, fits, margin, printed, better) {
  is_lower <- better == "lower"
  pair_row("Non-inferiority p-value (one-sided)", subjects, function(arm) {
    p <- pnorm(fits[[arm]]$z(margin), lower.tail = is_lower)
    put_p(arm, p, versus = CONTROL, statistic = if (is_lower) "p_less" else "p_greater")
  })
  pair_row(paste("Non-inferior at margin", printed), subjects, function(arm) {
    limits <- fits[[arm]]$values
    put_decision(arm, if (is_lower) limits[["upper"]] < margin else limits[["lower"]] > margin, versus = CONTROL)
  })
}

# A row of a sensitivity or subgroup table: each arm's n/N (%), and then each comparison.
side_by_side_row <- function(label, subjects, compare, put_fit = put_difference, group = "") {
  arm_row(label, subjects, function(arm, own) put_responders(arm, own, denominator = TRUE), group)
  fits <- each_pair(subjects, compare)
  for (arm in names(fits)) put_fit(arm, fits[[arm]], column = paste("vs", arm))
}
