# The secondary endpoints, the testing graph and the rates of adverse events. Part of expected.R.

# ---- 14.2.2.1 Response by visit ----------------------------------------------------------------

start_table("by-visit", sizes_of(itt))
for (visit in VISITS) {
  d <- responders(itt, visit = visit)
  group <- paste("Week", visit)
  grid_row(group)
  percent_row("Responders, n/N (%)", d, group, denominator = TRUE)
  limits_row(d, "wilson", group = group)
  number_row("Missing outcome", by_arm(d, d$missing), "missing", group = group)
  differences <- lapply(ACTIVE, function(arm) 100 * stratified_mn(counts(d, arm, stratified = TRUE)))
  interval_row(DIFFERENCE, differences, 1, group = group)
  start_row("Points of the figure", group, label = NULL)
  n <- sizes_of(d)
  for (arm in ARMS) put(arm, c(arm_interval(by_arm(d, d$y)[[arm]], n[[arm]], "wilson"), n = n[[arm]]))
}

# ---- 14.2.3 EASI-90 ----------------------------------------------------------------------------

easi90 <- responders(itt, fall = 90)
model <- ye(easi90, c("EASIBL", "PRIORFL"))
secondary <- marginal_effects(model, "ratio")
firth <- logistf::logistf(
  y ~ arm + EASIBL + PRIORFL, easi90,
  control = logistf::logistf.control(maxit = 1000, lconv = 1e-11, gconv = 1e-10, xconv = 1e-10),
  plcontrol = logistf::logistpl.control(maxit = 1000, lconv = 1e-10, xconv = 1e-10)
)

start_table("easi90", sizes_of(itt))
responder_rows(easi90, "EASI-90 at Week 16", "clopper-pearson")
adjusted_row(model)
interval_row("Risk ratio vs Placebo (95% CI)", secondary, 2)
p_row("p-value (risk ratio)", secondary)
interval_row("Marginal odds ratio vs Placebo (95% CI)", marginal_effects(model, "odds"), 2)
interval_row("Conditional odds ratio vs Placebo (95% CI)", lapply(ACTIVE, function(arm) {
  name <- paste0("arm", arm)
  exp(interval(coef(firth)[name], c(firth$ci.lower[name], firth$ci.upper[name])))
}), 2)

# ---- 14.2.4.1 Trend and pooled doses -----------------------------------------------------------

BOTH <- "Both doses"
together <- transform(easi75, arm = factor(ifelse(arm == CONTROL, CONTROL, BOTH), c(CONTROL, BOTH)))
in_columns <- rbind(easi75, subset(together, arm == BOTH))
model <- ge(easi75, "EASIBL")
pooled_model <- ge(together, "EASIBL")
effects <- c(marginal_effects(model), setNames(list(marginal_effect(pooled_model, BOTH)), BOTH))

start_table("dose-response", sizes_of(in_columns), more = c(test = "p-value"))
responder_rows(in_columns, "EASI-75 at Week 16", "clopper-pearson")
adjusted_row(model, setNames(list(adjusted_percent(pooled_model, BOTH)), BOTH))
start_row("Difference vs Placebo, % (SE)")
for (arm in names(effects)) {
  values <- effects[[arm]][c("estimate", "se")] * c(1, 100)
  put_interval(arm, values, 1, versus = CONTROL, pattern = "{estimate} ({se})")
}
start_row("95% CI of the difference")
for (arm in names(effects)) put_interval(arm, effects[[arm]][c("lower", "upper")], 1, versus = CONTROL)
start_row("Test of trend")
put_p("", prop.trend.test(by_arm(easi75, easi75$y), sizes_of(easi75), c(0, 100, 200))$p.value, column = "test")

# ---- 14.2.4.2 A goal, and equivalence ----------------------------------------------------------

d <- droplevels(subset(easi75, arm != CONTROL))
low <- ARMS[2]
high <- ARMS[3]
start_table("doses-equivalent", sizes_of(d))
responder_rows(d, "EASI-75 at Week 16", "clopper-pearson", level = 0.90)
x <- by_arm(d, d$y)
n <- sizes_of(d)
start_row("p-value against 30% (one-sided)")
for (arm in ACTIVE) put_p(arm, binom.test(x[[arm]], n[[arm]], 0.30, "greater")$p.value, statistic = "p_greater")
start_row("Lower limit above 30%")
for (arm in ACTIVE) put_decision(arm, arm_interval(x[[arm]], n[[arm]], "clopper-pearson", 0.90)[["lower"]] > 30)
k <- counts(d, low, high)
difference <- 100 * mn_difference(k, 0.90)
interval_row("Difference vs Examplimab 200 mg, % (90% CI)", setNames(list(difference), low), 1, high)
start_row("Equivalence p-value")
put_p(low, max(pnorm(-mn_z(k, -0.25)), pnorm(mn_z(k, 0.25))), versus = high, statistic = "p_equivalence")
start_row("Equivalent within -25.0 to 25.0")
put_decision(low, all(abs(difference) < 25), versus = high)

# ---- 14.2.5 Efficacy against infection ---------------------------------------------------------

ADJUSTED_RATE <- "Adjusted rate per 100 person-years (95% CI)"
adjusted_rates <- function(fit, covariance, weights) {
  means <- summary(emmeans::emmeans(fit, "arm", offset = 0, weights = weights, vcov. = covariance, data = d))
  per_100 <- function(b) 100 * exp(b)
  lapply(setNames(seq_along(ARMS), means$arm), function(i) wald(means$emmean[i], means$SE[i], per_100))
}

d <- safety
d$y <- 1 - per_subject(safety, infections, "CNSR")
d$years <- per_subject(safety, infections, "AVAL") / YEAR
fit <- glm(y ~ arm + EASIBL + PRIORFL + offset(log(years)), poisson, d, control = TIGHT, na.action = na.fail)
efficacy <- lapply(ACTIVE, function(arm) {
  ratio <- coefficient_ratio(coef(fit), vcov(fit), arm)
  100 * (1 - interval(ratio["estimate"], ratio[c("upper", "lower")]))
})

start_table("infection", sizes_of(d))
number_row("Subjects in the analysis", sizes_of(d))
percent_row("Cases, n (%)", d)
number_row("Person-years", by_arm(d, d$years), "person_years", 1)
number_row("Rate per 100 person-years", 100 * by_arm(d, d$y) / by_arm(d, d$years), "estimate", 1)
interval_row(ADJUSTED_RATE, adjusted_rates(fit, vcov(fit), "equal"), 1, "")
interval_row("Efficacy vs Placebo, % (95% CI)", efficacy, 1)
start_row("Lower limit above 20.0")
for (arm in ACTIVE) put_decision(arm, efficacy[[arm]][["lower"]] > 20, versus = CONTROL)

# ---- 14.2.6 The testing graph ------------------------------------------------------------------

tested <- rbind(primary[[high]], primary[[low]], secondary[[high]], secondary[[low]])
is_favorable <- tested[, "estimate"] > c(0, 0, 1, 1)
raw <- ifelse(is_favorable, tested[, "p_value"] / 2, 1 - tested[, "p_value"] / 2)
entered <- ifelse(is_favorable, raw, 1)

# The graph is one ring, so within an intersection each weight moves on to the first hypothesis that is in it.
PASSES_TO <- c(3, 4, 2, 1)
intersections <- as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), 4)))[-1, ]
bonferroni <- apply(intersections, 1, function(is_in) {
  weights <- numeric(4)
  for (h in 1:2) {
    while (!is_in[h]) h <- PASSES_TO[h]
    weights[h] <- weights[h] + 0.5
  }
  min(1, entered / weights)
})
adjusted <- apply(intersections, 2, function(is_in) max(bonferroni[is_in]))

HYPOTHESES <- c("H1: EASI-75, 200 mg", "H2: EASI-75, 100 mg", "H3: EASI-90, 200 mg", "H4: EASI-90, 100 mg")
start_output("hierarchy", stub = "Hypothesis", c(
  estimate = "Estimate", raw = "Raw p-value (one-sided)", adjusted = "Adjusted p-value", decision = "Rejected at 0.025"
))
for (h in 1:4) {
  start_row(HYPOTHESES[h])
  put_number("", "estimate", tested[h, "estimate"], c(1, 1, 2, 2)[h], column = "estimate")
  put_p("", raw[h], statistic = "raw_p", column = "raw")
  put_p("", adjusted[[h]], statistic = "adjusted_p", column = "adjusted")
  put_decision("", adjusted[[h]] <= 0.025, column = "decision")
}

# ---- 14.3.1 Rates of adverse events ------------------------------------------------------------

# The fit, and the covariance of its coefficients from the observed information. Where no
# dispersion is more likely than 0, they are the Poisson model's.
negative_binomial <- function(d) {
  formula <- y ~ arm + AGE + REGION + offset(log(years))
  plain <- glm(formula, poisson, d, control = TIGHT, na.action = na.fail)
  profile <- sapply(10^seq(-4, 2, 0.25), function(k) {
    means <- fitted(glm(formula, MASS::negative.binomial(1 / k), d, control = TIGHT))
    sum(dnbinom(d$y, size = 1 / k, mu = means, log = TRUE))
  })
  if (max(profile) <= logLik(plain)) return(list(fit = plain, covariance = vcov(plain)))
  fit <- MASS::glm.nb(formula, d, control = glm.control(epsilon = 1e-11, maxit = 200))
  x <- model.matrix(fit)
  last <- ncol(x) + 1
  likelihood <- function(b) sum(dnbinom(d$y, size = exp(b[last]), mu = d$years * exp(x %*% b[-last]), log = TRUE))
  best <- c(coef(fit), log(fit$theta))
  agree(numDeriv::grad(likelihood, best), 0, 1e-4)
  scale <- c(sqrt(diag(vcov(fit))), 1) # steps of a like size in each direction
  information <- -numDeriv::hessian(function(u) likelihood(best + u * scale), 0 * best, method.args = list(eps = 0.2))
  covariance <- (solve(information) * scale %o% scale)[-last, -last]
  list(fit = fit, covariance = matrix(covariance, ncol(x), dimnames = list(colnames(x), colnames(x))))
}

RATE_ROWS <- list("Any adverse event" = teae, "Eye disorder" = subset(teae, AEBODSYS == "Eye disorders"))
start_table("event-rates", sizes_of(safety))
for (group in names(RATE_ROWS)) {
  d <- transform(safety, y = as.numeric(table(factor(RATE_ROWS[[group]]$USUBJID, USUBJID))), years = TRTDURD / YEAR)
  model <- negative_binomial(d)
  ratios <- lapply(ACTIVE, coefficient_ratio, b = coef(model$fit), covariance = model$covariance)
  grid_row(group)
  number_row("Events", by_arm(d, d$y), group = group)
  number_row("Person-years", by_arm(d, d$years), "person_years", 1, group)
  interval_row("Rate per 100 person-years (95% CI)", lapply(setNames(nm = ARMS), function(arm) {
    exact <- poisson.test(by_arm(d, d$y)[[arm]], by_arm(d, d$years)[[arm]])
    100 * interval(exact$estimate, exact$conf.int)
  }), 1, "", group)
  interval_row(ADJUSTED_RATE, adjusted_rates(model$fit, model$covariance, "proportional"), 1, "", group)
  interval_row("Rate ratio vs Placebo (95% CI)", ratios, 2, group = group)
  p_row("p-value", ratios, group)
}
