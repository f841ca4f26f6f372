# The outputs numbered 7: two measures of chosen pairs, and Holm's procedure. binary.R has the intervals.
#
# Taken from a package:
#   Pearson's chi-square test, Holm's adjustment   stats::chisq.test, stats::p.adjust
# Solved here from the manual: which p-value enters the procedure.
# Changed after a comparison: nothing.

# ---- 7.1 ---------------------------------------------------------------------------------------

MARGIN <- 0.1
start_table("two-measures", full)
for (sex in levels(full$SEX)) {
  subjects <- with_outcome(subset(full, SEX == sex), "pain", "responder")
  grid_row(sex)
  responder_rows(subjects, "Pain", "wald", group = sex)

  # A row for each arm that High is compared with. `cell` takes the pair's counts and that arm's name.
  versus_rows <- function(label, cell) {
    for (versus in c(CONTROL, "Low")) {
      start_row(sprintf(label, versus), sex)
      cell(pair_counts(subjects, "High", versus), versus)
    }
  }
  versus_rows("Difference vs %s, %% (90%% CI)", function(k, versus) put_difference("High", score_comparison(k), versus))
  versus_rows("p-value (difference) vs %s", function(k, versus) {
    put_p("High", chisq.test(fourfold_tables(k)[, , 1], correct = FALSE)$p.value, versus = versus)
  })
  versus_rows("Non-inferiority p-value (one-sided) (difference) vs %s", function(k, versus) {
    put_p("High", pnorm(score_comparison(k)$z(MARGIN)), versus = versus, statistic = "p_less")
  })
  versus_rows("Non-inferior at margin 10.00 (difference) vs %s", function(k, versus) {
    put_decision("High", score_comparison(k)$values[["upper"]] < MARGIN, versus = versus)
  })
  versus_rows("Risk ratio vs %s (90%% CI)", function(k, versus) {
    put_risk_ratio("High", score_comparison(k, "ratio"), versus)
  })
}

# ---- 7.2 ---------------------------------------------------------------------------------------

# The one result of this program that has the given keys.
result <- function(...) {
  found <- merge(as.data.frame(do.call(rbind, reference$results)), data.frame(...))
  stopifnot(nrow(found) == 1)
  as.numeric(found$value)
}
men <- function(...) result(output = "two-measures", group = "Male", versus = CONTROL, ...)
women <- function(...) result(output = "two-measures", group = "Female", versus = "Low", ...)

estimates <- c(
  H1 = men(row = "Risk ratio vs Control (90% CI)", statistic = "estimate"),
  H2 = women(row = "Difference vs Low, % (90% CI)", statistic = "estimate")
)
places <- c(H1 = PLACES[["ratio"]], H2 = PERCENT)
raw <- c(
  H1 = men(statistic = "p_value"),
  H2 = min(1, 2 * women(statistic = "p_less")),
  H3 = result(output = "stage-rank", statistic = "p_value")
)
is_favorable <- c(estimates[["H1"]] < 1, estimates[["H2"]] < 100 * MARGIN, TRUE)
adjusted <- p.adjust(replace(raw, !is_favorable, 1), "holm")

start_output("testing", stub = "Hypothesis", c(
  estimate = "Estimate", raw = "Raw p-value (two-sided)", adjusted = "Adjusted p-value", decision = "Rejected at 0.1"
))
for (name in names(raw)) {
  start_row(name)
  if (name %in% names(estimates)) put_number("", "estimate", estimates[[name]], places[[name]], column = "estimate")
  put_p("", raw[[name]], statistic = "raw_p", column = "raw")
  put_p("", adjusted[[name]], statistic = "adjusted_p", column = "adjusted")
  put_decision("", adjusted[[name]] <= 0.1, column = "decision")
}
