# The primary analysis, its sensitivity analyses and its subgroups. Part of expected.R.

# ---- 14.2.1.1 Primary analysis -----------------------------------------------------------------

TERMS <- c("EASIBL", "REGION", "PRIORFL")
easi75 <- responders(itt)
primary_model <- ye(easi75, TERMS, stratified = TRUE)
primary <- marginal_effects(primary_model)
agree(primary_model$risk, ge(easi75, TERMS)$risk[ARMS], 1e-12)

start_table("primary", sizes_of(itt))
responder_rows(easi75, "EASI-75 at Week 16", "clopper-pearson")
adjusted_row(primary_model)
interval_row(DIFFERENCE, primary, 1)
p_row("p-value (difference)", primary)
fit <- logistic(easi75, TERMS)
odds_ratios <- lapply(ACTIVE, coefficient_ratio, b = coef(fit), covariance = vcov(fit))
interval_row("Odds ratio vs Placebo (95% CI)", odds_ratios, 2)

# ---- 14.2.1.2 Sensitivity analyses -------------------------------------------------------------

sensitivity_row <- function(row, d, effects = marginal_effects(ye(d, TERMS, stratified = TRUE))) {
  percent_row(row, d, denominator = TRUE)
  for (arm in ACTIVE) {
    put_interval(arm, effects[[arm]][LIMITS], 1, versus = CONTROL, column = paste("difference", arm))
    put_p(arm, effects[[arm]][["p_value"]], versus = CONTROL, column = paste("test", arm))
  }
}

start_table("sensitivity", sizes_of(itt), "n/N (%)", DIFFERENCES_AND_TESTS)
sensitivity_row("Primary analysis", easi75)
sensitivity_row("Delta-method variance", easi75, marginal_effects(ge(easi75, TERMS)))
weighed <- subset(easi75, !is.na(WEIGHTBL)) # the others leave the model, and stay in the counts
fuller_model <- ye(weighed, c(TERMS, "AGE", "WEIGHTBL"), stratified = TRUE)
sensitivity_row("Also adjusted for age and weight", easi75, marginal_effects(fuller_model))
sensitivity_row("Mantel-Haenszel", easi75, lapply(ACTIVE, mantel_haenszel, d = easi75))
sensitivity_row("Observed cases", subset(easi75, !missing))
sensitivity_row("Per-protocol population", responders(per_protocol))

# ---- 14.2.1.3 Subgroups ------------------------------------------------------------------------

subgroup_row <- function(row, d, group = "") {
  percent_row(row, d, group, denominator = TRUE)
  is_separated <- any(by_arm(d, d$y) == 0 | by_arm(d, 1 - d$y) == 0)
  for (arm in ACTIVE) {
    values <- if (is_separated) interval(NaN, c(NaN, NaN)) else marginal_effect(ye(d, "EASIBL"), arm)[LIMITS]
    put_interval(arm, values, 1, versus = CONTROL, column = paste("difference", arm))
  }
}

interaction_p <- function(variable, compared) {
  d <- droplevels(subset(easi75, arm %in% c(compared, CONTROL)))
  reduced <- logistic(d, c("EASIBL", variable))
  full <- suppressWarnings(logistic(d, c("EASIBL", paste("arm *", variable)))) # a cell may have no responder
  anova(reduced, full, test = "LRT")[2, "Pr(>Chi)"]
}

SUBGROUPS <- c(AGEGROUP = "Age group (years)", SEX = "Sex", REGION = "Region", PRIORFL = "Prior systemic therapy")
comparisons <- c(beside(DIFFERENCE, "difference"), beside("Interaction p-value", "test"))
start_table("subgroups", sizes_of(itt), "n/N (%)", comparisons)
subgroup_row("Overall", easi75)
for (variable in names(SUBGROUPS)) {
  stopifnot(!anyNA(easi75[[variable]]))
  grid_row(SUBGROUPS[[variable]])
  for (level in levels(easi75[[variable]])) {
    subgroup_row(level, easi75[easi75[[variable]] == level, ], SUBGROUPS[[variable]])
    for (arm in if (level == levels(easi75[[variable]])[1]) ACTIVE) {
      p <- interaction_p(variable, arm)
      put_p(arm, p, versus = CONTROL, column = paste("test", arm), group = "", row = SUBGROUPS[[variable]])
    }
  }
}
