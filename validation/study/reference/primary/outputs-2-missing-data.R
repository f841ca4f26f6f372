# Intercurrent events, multiple imputation and tipping points. Part of expected.R.

# ---- 14.2.1.5 Intercurrent events --------------------------------------------------------------

# Subjects by visits: is the visit's planned day after the subject's earliest record of the event?
affected <- function(records, day) {
  stopifnot(!anyNA(records[[day]]))
  first <- c(tapply(records[[day]], records$USUBJID, min))[itt$USUBJID]
  outer(unname(ifelse(is.na(first), Inf, first)), c(28, 56, 112), "<")
}
composite <- affected(subset(itt, DCSREAS == "Lack of efficacy"), "TRTDURD")
on_treatment <- affected(subset(itt, DCSREAS == "Adverse event"), "TRTDURD") & !composite
hypothetical <- affected(subset(teae, AESER == "Y"), "ASTDY") & !composite & !on_treatment
policy <- affected(subset(infections, CNSR == 0), "AVAL") & !composite & !on_treatment & !hypothetical
EVENTS <- lapply(list(
  "Stopped for lack of efficacy (composite)" = composite,
  "Stopped for an adverse event (while on treatment)" = on_treatment,
  "Serious adverse event (hypothetical)" = hypothetical,
  "Skin infection (treatment policy)" = policy
), function(governs) by_arm(itt, governs[, 3]))

scores <- sapply(VISITS, change_at, subjects = itt) # the values that stand as they were observed
scores[composite | on_treatment | hypothetical] <- NA
given <- matrix(NA, nrow(itt), 3) # the outcomes that a strategy gives
given[composite] <- FALSE
for (i in which(on_treatment[, 3])) {
  known <- na.omit(scores[i, ])
  if (length(known) > 0) given[i, on_treatment[i, ]] <- known[length(known)] <= -75
}
estimand <- with_outcome(itt, ifelse(is.na(given[, 3]), scores[, 3] <= -75, given[, 3]))

start_table("estimand", sizes_of(itt))
responder_rows(estimand, "EASI-75 at Week 16", "wald", events = EVENTS)
effects <- lapply(ACTIVE, mantel_haenszel, d = estimand)
interval_row(DIFFERENCE, effects, 1)
p_row("p-value", effects)

# ---- 14.2.1.6 and 14.2.1.7 Multiple imputation -------------------------------------------------

# One completed trial: the 0/1 outcomes at the last visit, in a column for each delta.
# Every delta uses the same random numbers.
impute <- function(model = "logistic", assume = "missing-at-random", deltas = 0) {
  from_control <- assume != "missing-at-random"
  baseline <- if (from_control) BASELINE else cbind(BASELINE, model.matrix(~arm, itt)[, -1])
  values <- if (model == "linear") scores else 1 * (scores <= -75)
  for (visit in 1:3) {
    rows <- is.na(given[, visit])
    x <- cbind(baseline, if (assume != "jump-to-control") values[, seq_len(visit - 1), drop = FALSE])[rows, ]
    colnames(x) <- paste0("x", seq_len(ncol(x)))
    y <- values[rows, visit]
    wanted <- is.na(y)
    fitted_to <- !wanted & (!from_control | itt$arm[rows] == CONTROL)
    state <- .Random.seed
    completed <- sapply(if (visit == 3) deltas else 0, function(delta) {
      assign(".Random.seed", state, globalenv())
      drawn <- if (model == "linear") {
        mice::mice.impute.norm(y, fitted_to, x, wanted)
      } else if (length(deltas) == 1 || visit < 3) {
        mice::mice.impute.logreg(y, fitted_to, x, wanted)
      } else {
        mice::mice.impute.mnar.logreg(y, fitted_to, x, wanted, ums = sprintf("%+d", delta))
      }
      replace(values[, visit], which(rows)[wanted], drawn)
    })
    values[, visit] <- completed[, 1]
  }
  if (model == "linear") completed <- 1 * (completed <= -75)
  completed[!rows, ] <- given[!rows, 3]
  completed
}
BASELINE <- model.matrix(reformulate(TERMS), itt)[, -1]

# An array of subjects, deltas and draws.
many_trials <- function(...) simplify2array(lapply(seq_len(DRAWS), function(draw) impute(...)), except = NULL)

# For each column of outcomes: the difference, Sato's variance, and the Wilson-Hilferty z of the CMH statistic.
many_mantel_haenszel <- function(trials, arm) {
  k <- counts(estimand, arm, stratified = TRUE)
  x1 <- rowsum(trials * (itt$arm == arm), itt$stratum)
  x2 <- rowsum(trials * (itt$arm == CONTROL), itt$stratum)
  n1 <- k$n1
  n2 <- k$n2
  n <- n1 + n2
  weight <- sum(n1 * n2 / n)
  score <- colSums((x1 * n2 - x2 * n1) / n)
  p <- colSums((n1^2 * x2 - n2^2 * x1 + n1 * n2 * (n2 - n1) / 2) / n^2)
  q <- colSums((x1 * (n2 - x2) + x2 * (n1 - x1)) / (2 * n))
  variance <- (score / weight * p + q) / weight^2
  chi_square <- score^2 / colSums(n1 * n2 * (x1 + x2) * (n - x1 - x2) / (n^2 * (n - 1)))
  first <- mantel_haenszel(replace(itt, "y", trials[, 1]), arm)
  agree(c(100 * score[1] / weight, sqrt(variance[1]), chi_square[1]), first[c("estimate", "se", "chi_square")], 1e-10)
  list(estimate = score / weight, variance = variance, z = (chi_square^(1 / 3) - 7 / 9) / sqrt(2 / 9))
}

rubin <- function(estimates, variances) {
  pooled <- mice::pool.scalar(estimates, variances, n = Inf)
  se <- sqrt(pooled$t)
  limits <- pooled$qbar + c(-1, 1) * qt(0.975, pooled$df) * se
  c(
    100 * c(interval(pooled$qbar, limits), se = se, mc_error = sqrt(pooled$b / pooled$m)),
    df = pooled$df, upper_tail = pt(pooled$qbar / se, pooled$df, lower.tail = FALSE)
  )
}

# A column of pooled results for each set of imputations. Without a `z`, the p-value is the method's own.
pooled_sets <- function(each) {
  apply(SETS, 2, function(set) {
    pooled <- rubin(each$estimate[set], each$variance[set])
    tail <- pooled[["upper_tail"]]
    p <- if (is.null(each$z)) 2 * min(tail, 1 - tail) else rubin(each$z[set], rep(1, IMPUTATIONS))[["upper_tail"]]
    c(pooled, p_value = p)
  })
}

put_random <- function(arm, sets, statistics, ..., pattern = "?") {
  sets <- sets[statistics, , drop = FALSE]
  error <- apply(sets, 1, sd) * sqrt(1 + IMPUTATIONS / DRAWS + 1 / RESAMPLES)
  put(arm, rowMeans(sets), pattern = pattern, mc_error = error, ...)
}

put_if_unanimous <- function(arm, statistic, outcomes, ...) {
  error <- if (length(unique(outcomes)) == 1) 0 else NA
  put(arm, setNames(outcomes[1], statistic), versus = CONTROL, mc_error = error, ...)
}

pooled_arm <- function(trials, arm) {
  n <- sizes_of(itt)[[arm]]
  p <- colMeans(trials[itt$arm == arm, ])
  sets <- pooled_sets(list(estimate = p, variance = p * (1 - p) / n))
  rbind(sets, n = sets["estimate", ] * n / 100, pct = sets["estimate", ])
}

POOLED <- c(LIMITS, "se", "df", "mc_error")
DELTAS <- list(arm = c(0, -1, -2, -4), control = 0:4)
ALL_DELTAS <- unique(unlist(DELTAS))
set.seed(20260101)
SETS <- replicate(RESAMPLES, sample(DRAWS, IMPUTATIONS, replace = TRUE))
shifted <- many_trials(deltas = ALL_DELTAS)
at_random <- many_trials()[, 1, ]

start_table("imputed", sizes_of(itt))
responder_rows(estimand, NULL, events = EVENTS)
pooled <- lapply(setNames(nm = ARMS), pooled_arm, trials = at_random)
start_row("EASI-75 at Week 16, n (%)")
for (arm in ARMS) put_random(arm, pooled[[arm]], c("n", "pct"))
start_row("95% CI")
for (arm in ARMS) put_random(arm, pooled[[arm]], c("lower", "upper"))
pooled <- lapply(ACTIVE, function(arm) pooled_sets(many_mantel_haenszel(at_random, arm)))
start_row(DIFFERENCE)
for (arm in ACTIVE) put_random(arm, pooled[[arm]], POOLED, versus = CONTROL)
start_row("p-value")
for (arm in ACTIVE) put_random(arm, pooled[[arm]], "p_value", versus = CONTROL)

imputed_row <- function(row, trials, analyse = many_mantel_haenszel) {
  start_row(row)
  for (arm in ARMS) {
    put_random(arm, pooled_arm(trials, arm), c("n", "pct"))
    put(arm, c(denominator = sizes_of(itt)[[arm]]), fixed(sizes_of(itt)[[arm]], 0))
  }
  for (arm in ACTIVE) {
    pooled <- pooled_sets(analyse(trials, arm))
    put_random(arm, pooled, POOLED, versus = CONTROL, column = paste("difference", arm))
    put_random(arm, pooled, "p_value", versus = CONTROL, column = paste("test", arm))
  }
}

start_table("imputation-models", sizes_of(itt), "n/N (%)", DIFFERENCES_AND_TESTS)
imputed_row("Missing at random", at_random)
imputed_row("Score imputed", many_trials(model = "linear")[, 1, ])
imputed_row("Copy-reference", many_trials(assume = "copy-reference")[, 1, ])
imputed_row("Jump-to-control", many_trials(assume = "jump-to-control")[, 1, ])
# This row keeps the strata of `of`.
models <- apply(at_random, 2, function(y) ye(replace(itt, "y", y), TERMS, stratified = TRUE))
imputed_row("Covariate-adjusted", at_random, function(trials, arm) {
  effects <- sapply(models, marginal_effect, arm = arm)
  list(estimate = effects["estimate", ] / 100, variance = effects["se", ]^2)
})

# ---- 14.2.1.8 Tipping points over all missing outcomes -----------------------------------------

sizes <- sizes_of(itt)[ACTIVE]
PARTS <- c("Responders needed", "Difference, %", "p-value")
columns <- expand.grid(part = PARTS, arm = ACTIVE, stringsAsFactors = FALSE)
headings <- paste(arm_headings(sizes)[columns$arm], "|", columns$part)
start_output("tipping-exhaustive", setNames(headings, paste(columns$arm, columns$part)))
put_sizes(sizes)
unknown <- by_arm(estimand, estimand$missing)
heading <- paste("Among the", unknown[[CONTROL]], "missing in Placebo")
grid_row(heading)
for (j in 0:unknown[[CONTROL]]) {
  label <- joined(heading, paste(j, if (j == 1) "responder" else "responders"))
  start_row("", label)
  for (arm in ACTIVE) {
    cells <- sapply(0:unknown[[arm]], function(i) {
      k <- counts(estimand, arm)
      k[c("x1", "x2")] <- list(k$x1 + i, k$x2 + j)
      p <- pchisq(n_minus_1_statistic(k), 1, lower.tail = FALSE)
      difference <- k$x1 / k$n1 - k$x2 / k$n2
      conclusion <- (p < 0.05) * sign(difference)
      put(arm, c(p_value = p, conclusion = conclusion), versus = CONTROL, row = i)
      c(i = i, estimate = 100 * difference, p = p, conclusion = conclusion)
    })
    holds <- rev(cumprod(rev(cells["conclusion", ] == 1))) == 1 # from the arm's best case down
    place <- function(put, part, ...) put(arm, ..., versus = CONTROL, row = part, column = paste(arm, part))
    if (!any(holds)) {
      place(put, "Responders needed", c(tipping_point = NaN), "", "Not significant")
      next
    }
    last <- cells[, which(holds)[1]]
    needed <- c(tipping_point = last[["i"]], missing = unknown[[arm]])
    place(put, "Responders needed", needed, fixed(needed, 0), "{tipping_point}/{missing}")
    place(put_number, "Difference, %", "estimate", last[["estimate"]], 1)
    place(put_p, "p-value", last[["p"]])
  }
}

# ---- 14.2.1.10 Tipping points over deltas ------------------------------------------------------

columns <- paste(rep(DELTAS$arm, each = 2), "|", c("Difference, %", "p-value"))
start_output("tipping-deltas", c(setNames(paste("Delta in the arm |", columns), columns), tipping = "Tipping point"))
put_sizes(sizes)
for (arm in ACTIVE) {
  heading <- arm_headings(sizes)[[arm]]
  grid_row(heading)
  for (in_control in DELTAS$control) {
    row <- paste("Delta", in_control, "in Placebo")
    start_row(row, label = joined(heading, row))
    holds <- sapply(DELTAS$arm, function(delta) {
      trials <- shifted[, match(delta, ALL_DELTAS), ]
      trials[itt$arm == CONTROL, ] <- shifted[itt$arm == CONTROL, match(in_control, ALL_DELTAS), ]
      pooled <- pooled_sets(many_mantel_haenszel(trials, arm))
      conclusion <- (pooled["p_value", ] < 0.05) * sign(pooled["estimate", ])
      group <- joined(row, delta)
      put_part <- function(part, statistics) {
        put_random(arm, pooled, statistics, versus = CONTROL, group = group, row = part, column = joined(delta, part))
      }
      put_part("Difference, %", POOLED)
      put_part("p-value", "p_value")
      put_if_unanimous(arm, "conclusion", conclusion, group = group, row = "p-value")
      conclusion == 1
    })
    tipping_points <- apply(holds, 1, function(set) DELTAS$arm[!set][1])
    put_if_unanimous(arm, "tipping_point", tipping_points, pattern = "?", column = "tipping")
  }
}
