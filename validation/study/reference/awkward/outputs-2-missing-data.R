# The outputs numbered 2: multiple imputation and tipping points. binary.R has the intervals.
#
# Taken from a package:
#   imputed values, Rubin's rules   mice::mice.impute.norm, mice::mice.impute.logreg, mice::pool.scalar
#   Fisher's test                   stats::fisher.test
# Solved here from the manual: the search for tipping points.
#
# Random figures: R imputes DRAWS trials, and pools SETS random sets of as many as the study asks for. A value is the
# mean over those sets. Its mc_error is their standard deviation, widened for R's own error. A conclusion or a
# tipping point has a value only where every set gives the same one.
# Changed after a comparison: the p-values of a tipping-point grid, which no table prints, have no text.

DRAWS <- 1000
SETS <- 1000
PAIR <- c("High", CONTROL)
set.seed(201)

# ---- Imputation --------------------------------------------------------------------------------

# The responders of High and of Control in each imputed trial. The model has all three arms, unless it copies the
# reference. `delta` is added to the imputed scores of High.
imputed_trials <- function(subjects, model = "linear", copy_reference = FALSE, delta = 0) {
  score <- first_try(subjects, "PAIN", 8)
  is_missing <- is.na(score)
  is_fitted <- !is_missing & (!copy_reference | subjects$arm == CONTROL)
  x <- model.matrix(if (copy_reference) ~ START else ~ arm + START, subjects)[, -1, drop = FALSE]
  y <- score >= CUT_OFF
  draw <- switch(model,
    linear = function() {
      drawn <- mice::mice.impute.norm(score, is_fitted, x, wy = is_missing)
      drawn + delta * (subjects$arm[is_missing] == "High") >= CUT_OFF
    },
    logistic = function() mice::mice.impute.logreg(factor(y), is_fitted, x, wy = is_missing) == "TRUE"
  )
  responders <- replicate(DRAWS, tapply(replace(y, is_missing, draw()), subjects$arm, sum)[PAIR])
  list(responders = responders, sizes = c(table(subjects$arm))[PAIR])
}

rubin <- function(estimates, variances) {
  pooled <- mice::pool.scalar(estimates, variances)
  se <- sqrt(pooled$t)
  df <- (pooled$m - 1) * (1 + 1 / pooled$r)^2
  limits <- pooled$qbar + c(-1, 1) * qt((1 + LEVEL) / 2, df) * se
  c(
    100 * c(interval(pooled$qbar, limits), se = se, mc_error = sqrt(pooled$b / pooled$m)),
    df = df, p_value = 2 * pt(-abs(pooled$qbar) / se, df)
  )
}

# For each arm and for the difference, a matrix with a row for each statistic and a column for each set of m trials.
pooled_sets <- function(trials, m = 20) {
  risks <- trials$responders / trials$sizes
  variances <- risks * (1 - risks) / trials$sizes
  sets <- replicate(SETS, sample(DRAWS, m, replace = TRUE))
  pool <- function(estimates, variances) apply(sets, 2, function(set) rubin(estimates[set], variances[set]))
  pooled <- lapply(setNames(nm = PAIR), function(arm) {
    own <- pool(risks[arm, ], variances[arm, ])
    rbind(own, pct = own["estimate", ], n = own["estimate", ] * trials$sizes[[arm]] / 100)
  })
  c(pooled, list(difference = pool(risks["High", ] - risks[CONTROL, ], colSums(variances)), m = m))
}

put_random <- function(arm, pooled, part, statistics, ...) {
  sets <- pooled[[part]][statistics, , drop = FALSE]
  error <- apply(sets, 1, sd) * sqrt(1 + pooled$m / DRAWS + 1 / SETS)
  put(arm, rowMeans(sets), pattern = "?", mc_error = error, ...)
}

put_pooled_difference <- function(pooled, ...) {
  statistics <- c("estimate", "lower", "upper", "se", "df", "mc_error")
  put_random("High", pooled, "difference", statistics, versus = CONTROL, ...)
}

imputed_row <- function(label, trials, m = 20) {
  pooled <- pooled_sets(trials, m)
  start_row(label)
  for (arm in PAIR) {
    put(arm, c(denominator = trials$sizes[[arm]]), fixed(trials$sizes[[arm]], 0))
    put_random(arm, pooled, arm, c("n", "pct"))
  }
  put_pooled_difference(pooled, column = "vs High")
}

# ---- 2.1 to 2.4 --------------------------------------------------------------------------------

subjects <- with_outcome(only_arms(full, PAIR), "pain", "exclude")
at_random <- imputed_trials(full)
pooled <- pooled_sets(at_random)
start_table("imputed", subjects)
arm_row("Subjects in the analysis", subjects, function(arm, own) put_number(arm, "n", nrow(own)))
missing_row(subjects)
arm_row("Imputed pain, n (%)", subjects, function(arm, own) put_random(arm, pooled, arm, c("n", "pct")))
arm_row("90% CI", subjects, function(arm, own) put_random(arm, pooled, arm, c("lower", "upper")))
start_row(DIFFERENCE)
put_pooled_difference(pooled)
start_row("p-value")
put_random("High", pooled, "difference", "p_value", versus = CONTROL)

fit <- wald_difference(pair_counts(subjects, "High"))
start_table("observed", subjects)
responder_rows(subjects, "Imputed pain", "wald")
pair_row(DIFFERENCE, subjects, function(arm) put_difference(arm, fit))
pair_row("p-value", subjects, function(arm) put_p(arm, 2 * pnorm(-abs(fit$z(0))), versus = CONTROL))

start_table("imputed-sensitivity", subjects, "n/N (%)", DIFFERENCE)
imputed_row("Imputed", at_random)
imputed_row("Logistic", imputed_trials(full, "logistic"), m = 25)
imputed_row("Delta", imputed_trials(full, delta = 6))

start_table("imputed-all", subjects, "n/N (%)", DIFFERENCE)
imputed_row("Compliers", imputed_trials(kept))

# ---- 2.5 to 2.8: every number of responders among the missing ----------------------------------

MARGIN <- 0.1
compliers <- with_outcome(only_arms(kept, PAIR), "early", "exclude")
fits <- each_pair(compliers, function(arm) score_comparison(pair_counts(compliers, arm)))
start_table("inferiority", compliers)
responder_rows(compliers, "Early pain", "wald")
pair_row(DIFFERENCE, compliers, function(arm) put_difference(arm, fits[[arm]]))
margin_rows(compliers, fits, MARGIN, "10.00", "lower")

# `test` takes the counts of a completed trial, and gives its p-value and its conclusion. Lower is better, so the
# arm's best case has no responder among its missing outcomes.
tipping_table <- function(name, statistic, test) {
  known <- pair_counts(compliers, "High")
  lost <- tapply(compliers$is_missing, compliers$arm, sum)
  sizes <- table(compliers$arm)
  columns <- c("Responders allowed", "Difference, %", "p-value")
  start_output(name, sapply(columns, function(column) joined(arm_headings(sizes)[["High"]], column)))
  put_sizes(sizes["High"])
  heading <- sprintf("Among the %d missing in Control", lost[[CONTROL]])
  grid_row(heading)
  for (j in 0:lost[[CONTROL]]) {
    group <- joined(heading, paste(j, if (j == 1) "responder" else "responders"))
    start_row("", group)
    cells <- sapply(0:lost[["High"]], function(i) {
      k <- list(x1 = known$x1 + i, n1 = sizes[["High"]], x2 = known$x2 + j, n2 = sizes[[CONTROL]])
      result <- setNames(test(k), c(statistic, "conclusion"))
      put("High", result, versus = CONTROL, row = i)
      c(result, estimate = 100 * (k$x1 / k$n1 - k$x2 / k$n2))
    })
    last <- sum(cumprod(cells["conclusion", ] == -1))
    stopifnot(last > 0)
    in_column <- function(put_any, column, ...) put_any("High", ..., versus = CONTROL, row = column, column = column)
    allowed <- c(tipping_point = last - 1, missing = lost[["High"]])
    in_column(put, columns[1], allowed, fixed(allowed, 0), "{tipping_point}/{missing}")
    in_column(put_number, columns[2], "estimate", cells[["estimate", last]], PERCENT)
    in_column(put_p, columns[3], cells[[statistic, last]], statistic = statistic)
  }
}

two_sided <- function(p, k) c(p, (p < 1 - LEVEL) * sign(k$x1 / k$n1 - k$x2 / k$n2))
tipping_table("tipping-margin", "p_less", function(k) {
  p <- pnorm(wald_difference(k)$z(MARGIN))
  c(p, -(p < (1 - LEVEL) / 2))
})
tipping_table("tipping-test", "p_value", function(k) two_sided(fisher.test(fourfold_tables(k)[, , 1])$p.value, k))
tipping_table("tipping-effect", "p_value", function(k) two_sided(2 * pnorm(-abs(score_comparison(k)$z(0))), k))

# ---- 2.9: deltas -------------------------------------------------------------------------------

DELTAS <- c(0, 6)
put_if_certain <- function(statistic, outcomes, ...) {
  error <- if (length(unique(outcomes)) == 1) 0 else NA
  put("High", setNames(outcomes[1], statistic), versus = CONTROL, mc_error = error, ...)
}

columns <- c(t(outer(DELTAS, c("Difference, %", "p-value"), paste, sep = " | ")))
headings <- c(setNames(paste("Delta in the arm |", columns), columns), tipping = "Tipping point")
start_output("tipping-deltas", headings)
sizes <- table(subjects$arm)["High"]
put_sizes(sizes)
grid_row(arm_headings(sizes))
start_row("Delta 0 in Control", label = joined(arm_headings(sizes), "Delta 0 in Control"))
conclusions <- sapply(DELTAS, function(delta) {
  set.seed(209) # every delta has the same random numbers
  pooled <- pooled_sets(imputed_trials(full, copy_reference = TRUE, delta = delta))
  group <- joined("Delta 0 in Control", delta)
  put_pooled_difference(pooled, group = group, row = "Difference, %", column = joined(delta, "Difference, %"))
  put_random(
    "High", pooled, "difference", "p_value",
    versus = CONTROL, group = group, row = "p-value", column = joined(delta, "p-value")
  )
  conclusion <- (pooled$difference["p_value", ] < 1 - LEVEL) * sign(pooled$difference["estimate", ])
  put_if_certain("conclusion", conclusion, group = group, row = "p-value")
  conclusion
})
tipping_points <- apply(conclusions != -1, 1, function(is_lost) DELTAS[is_lost][1])
put_if_certain("tipping_point", tipping_points, pattern = "?", column = "tipping")
