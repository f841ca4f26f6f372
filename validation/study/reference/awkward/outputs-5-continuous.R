# The outputs numbered 5: continuous endpoints.
#
# Taken from a package:
#   mean, SD, percentiles       mean, stats::sd, stats::quantile
#   ANCOVA, LS means            stats::lm, emmeans
#   Kruskal-Wallis test         stats::kruskal.test
#   repeated measures           mmrm, with Satterthwaite's degrees of freedom, and emmeans
# Solved here: nothing.
# Changed after a comparison: nothing. course-sas-5 was added later, by a model that had seen the Python code.

DECIMALS <- 1 # of SCORE
DIFFERENCE <- "LS mean difference vs Control (90% CI)"
QUANTILE_TYPES <- c("sas-1" = 4, "sas-2" = 3, "sas-3" = 1, "sas-4" = 6, "r-5" = 5, "r-7" = 7, "r-8" = 8, "r-9" = 9,
                    "sas-5" = 2)
STRUCTURES <- c(UN = "us", TOEPH = "toeph", "ARH(1)" = "ar1h", CSH = "csh", TOEP = "toep", "AR(1)" = "ar1", CS = "cs")

# Prints the statistics of `y` that the pattern names.
put_described <- function(arm, y, pattern, type = 2, places = NULL) {
  y <- y[!is.na(y)]
  percentiles <- setNames(quantile(y, c(0.1, 0.25, 0.5, 0.75), type = type), c("p10", "q1", "median", "q3"))
  values <- c(n = length(y), mean = mean(y), sd = sd(y), min = min(y), max = max(y), percentiles)
  if (is.null(places)) places <- c(0, DECIMALS + c(1, 2, 0, 0, 1, 1, 1, 1))
  shown <- sapply(paste0("{", names(values), "}"), grepl, pattern, fixed = TRUE)
  put(arm, values[shown], fixed(values, places)[shown], pattern)
}

describe_rows <- function(subjects) {
  patterns <- c(
    n = "{n}", "Mean (SD)" = "{mean} ({sd})", Median = "{median}", "Q1, Q3" = "{q1}, {q3}", "Min, Max" = "{min}, {max}"
  )
  for (label in names(patterns)) {
    arm_row(label, subjects, function(arm, own) put_described(arm, own$y, patterns[[label]]))
  }
}

percentile_row <- function(subjects, definition, group = "") {
  arm_row("Percentiles", subjects, group = group, function(arm, own) {
    put_described(arm, own$y, "{p10}, {q1}, {median}, {q3}", QUANTILE_TYPES[[definition]], places = 4)
  })
}

# The estimate and limits of each row of an emmeans grid, as a list by arm.
limits_by_arm <- function(grid, arms) {
  rows <- confint(grid, level = LEVEL, adjust = "none")
  estimates <- setNames(rows[[attr(rows, "estName")]], arms)
  Map(function(estimate, lower, upper) interval(estimate, c(lower, upper)), estimates, rows$lower.CL, rows$upper.CL)
}

against_control <- function(means) emmeans::contrast(means, "trt.vs.ctrlk", adjust = "none")

# ---- 5.1 to 5.3: ANCOVA ------------------------------------------------------------------------

ls_means <- function(formula, subjects, weights) {
  used <- na.omit(subjects[all.vars(formula)])
  emmeans::emmeans(lm(formula, used), "arm", weights = weights, data = used)
}

subjects <- transform(full, y = taken_score(full, "first"))
means <- ls_means(y ~ arm + START + SITE, subjects, "proportional")
differences <- limits_by_arm(against_control(means), ACTIVE)
p_less <- setNames(emmeans::test(against_control(means), null = 0.2, side = "<")$p.value, ACTIVE)
start_table("score", subjects)
describe_rows(subjects)
arm_row("LS mean (90% CI)", subjects, function(arm, own) {
  put_interval(arm, limits_by_arm(means, ARMS)[[arm]], DECIMALS + 1)
})
pair_row(DIFFERENCE, subjects, function(arm) put_interval(arm, differences[[arm]], DECIMALS + 1, versus = CONTROL))
pair_row("Non-inferiority p-value (one-sided)", subjects, function(arm) {
  put_p(arm, p_less[[arm]], versus = CONTROL, statistic = "p_less")
})
pair_row("Non-inferior at margin 0.2", subjects, function(arm) {
  put_decision(arm, differences[[arm]][["upper"]] < 0.2, versus = CONTROL)
})
pair_row("p-value for each pair", subjects, function(arm) {
  put_p(arm, kruskal.test(y ~ arm, only_arms(subjects, c(arm, CONTROL)))$p.value, versus = CONTROL)
})

means <- ls_means(log_y ~ arm + log_start + SITE, transform(subjects, log_y = log(y), log_start = log(START)), "equal")
ratios <- lapply(limits_by_arm(against_control(means), ACTIVE), exp)
start_table("score-ratio", subjects)
describe_rows(subjects)
arm_row("Geometric LS mean (90% CI)", subjects, function(arm, own) {
  put_interval(arm, exp(limits_by_arm(means, ARMS)[[arm]]), DECIMALS + 1)
})
pair_row("Geometric mean ratio vs Control (90% CI)", subjects, function(arm) {
  put_interval(arm, ratios[[arm]], PLACES[["ratio"]], versus = CONTROL)
})

sensitivity_row <- function(label, subjects, differences) {
  arm_row(label, subjects, function(arm, own) put_described(arm, own$y, "{n}, {mean} ({sd})"))
  for (arm in names(differences)) {
    put_interval(arm, differences[[arm]], DECIMALS + 1, versus = CONTROL, column = paste("vs", arm))
  }
}

start_table("score-taken", full, "n, Mean (SD)", DIFFERENCE)
for (label in c("Last", "Lowest", "Highest", "Worst", "Mean")) {
  subjects <- transform(full, y = taken_score(full, tolower(label)))
  means <- ls_means(y ~ arm + START + SITE, subjects, "proportional")
  sensitivity_row(label, subjects, limits_by_arm(against_control(means), ACTIVE))
}

# ---- 5.4: percentiles --------------------------------------------------------------------------

stopifnot(!anyNA(kept$START))
for (definition in setdiff(names(QUANTILE_TYPES), "sas-5")) {
  start_table(paste0("quartiles-", definition), kept)
  percentile_row(transform(kept, y = START), definition)
}

# ---- 5.5 and 5.6: repeated measures ------------------------------------------------------------

compliers <- only_arms(kept, c("High", CONTROL))
course <- merge(compliers, subset(scores, SCALE == "PAIN" & TRY == 1 & !is.na(SCORE)), by = "USUBJID")
course <- transform(course, y = SCORE, visit = factor(WEEK), USUBJID = factor(USUBJID))
fits <- lapply(STRUCTURES, function(structure) {
  formula <- as.formula(sprintf("y ~ arm * visit + START + %s(visit | USUBJID)", structure))
  mmrm::mmrm(formula, course, optimizer = "BFGS", optimizer_control = list(reltol = 1e-16, maxit = 5000))
})
difference_at <- function(structure, week) {
  means <- suppressMessages(emmeans::emmeans(fits[[structure]], ~ arm | visit, at = list(visit = week), data = course))
  limits_by_arm(against_control(means), "High")
}

covariances <- setNames(c("ARH(1)", "CSH", "TOEP", "AR(1)", "TOEPH", "CS", "CS", "UN", "CS"), names(QUANTILE_TYPES))
for (definition in names(covariances)) {
  start_table(paste0("course-", definition), compliers)
  grid_row("Week 6")
  percentile_row(subset(course, WEEK == 6), definition, "Week 6")
  pair_row(DIFFERENCE, compliers, group = "Week 6", function(arm) {
    put_interval(arm, difference_at(covariances[[definition]], "6")[[arm]], DECIMALS + 1, versus = CONTROL)
  })
}

start_table("course-sensitivity", compliers, "n, Mean (SD)", DIFFERENCE)
for (structure in setdiff(names(STRUCTURES), "CS")) {
  sensitivity_row(structure, subset(course, WEEK == 8), difference_at(structure, "8"))
}
