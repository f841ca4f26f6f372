# The trial's data, the statistics, and the rows that several tables have. Part of expected.R.

ARMS <- c("Placebo", "Examplimab 100 mg", "Examplimab 200 mg")
CONTROL <- ARMS[1]
ACTIVE <- setNames(nm = ARMS[-1])
VISITS <- c(4, 8, 16)
Z <- qnorm(0.975)
YEAR <- 365.25
TIGHT <- glm.control(epsilon = 1e-13, maxit = 200)
DIFFERENCE <- "Difference vs Placebo, % (95% CI)"
IMPUTATIONS <- 100
DRAWS <- 600
RESAMPLES <- 400

# ---- Data --------------------------------------------------------------------------------------

adsl <- within(read_dataset("adsl"), {
  AGEGROUP <- cut(AGE, c(-Inf, 40, 65, Inf), c("18 to <40", "40 to <65", "≥65"), right = FALSE)
  SEX <- labelled(SEX, c(F = "Female", M = "Male"))
  REGION <- labelled(REGION, c("North America", "Europe", "Asia-Pacific"))
  PRIORFL <- labelled(PRIORFL, c(Y = "Yes", N = "No"))
  stratum <- interaction(REGION, PRIORFL)
})
itt <- population(adsl, "ITTFL", "TRT01P", ARMS)
per_protocol <- population(adsl, "PPROTFL", "TRT01P", ARMS)
safety <- population(adsl, "SAFFL", "TRT01A", ARMS)
easi <- subset(read_dataset("adeff"), PARAMCD == "EASI" & DTYPE == "")
teae <- subset(read_dataset("adae"), TRTEMFL == "Y")
infections <- subset(read_dataset("adtte"), PARAMCD == "TTSINF")

change_at <- function(subjects, visit) per_subject(subjects, easi[easi$AVISITN == visit, ], "PCHG")

# Adds `missing` and the 0/1 outcome `y`, in which a missing outcome is a non-response.
with_outcome <- function(subjects, responded) {
  subjects$missing <- is.na(responded)
  subjects$y <- as.numeric(responded %in% TRUE)
  subjects
}
responders <- function(subjects, fall = 75, visit = 16) with_outcome(subjects, change_at(subjects, visit) <= -fall)

sizes_of <- function(subjects) c(table(subjects$arm))
by_arm <- function(subjects, x) c(tapply(x, subjects$arm, sum))

counts <- function(d, arm, control = CONTROL, stratified = FALSE) {
  stratum <- if (stratified) d$stratum else rep(1, nrow(d))
  total <- function(x, arm) as.numeric(tapply(x * (d$arm == arm), stratum, sum))
  k <- list(x1 = total(d$y, arm), n1 = total(1, arm), x2 = total(d$y, control), n2 = total(1, control))
  stopifnot("an arm is empty in a stratum, which this program does not handle" = c(k$n1, k$n2) > 0)
  k
}

# ---- Statistics --------------------------------------------------------------------------------

# An effect is c(estimate, lower, upper, se, p_value), and `back` takes it to the printed scale.
wald <- function(b, se, back) {
  c(interval(back(b), back(b + c(-Z, Z) * se)), se = se[[1]], p_value = 2 * pnorm(-abs(b / se))[[1]])
}
percent <- function(x) 100 * x
LIMITS <- c("estimate", "lower", "upper")

logistic <- function(d, terms) {
  glm(reformulate(c("arm", terms), "y"), binomial, d, control = TIGHT, na.action = na.fail)
}

coefficient_ratio <- function(b, covariance, arm) {
  name <- paste0("arm", arm)
  wald(b[[name]], sqrt(covariance[name, name]), exp)
}

# Each arm's standardised risk, and their covariance.
ge <- function(d, terms) {
  fit <- logistic(d, terms)
  risks <- marginaleffects::avg_predictions(fit, variables = "arm", type = "response", numderiv = "richardson")
  arms <- as.character(risks$arm)
  covariance <- matrix(vcov(risks), length(arms), dimnames = list(arms, arms))
  list(risk = setNames(risks$estimate, arms), covariance = covariance)
}

ye <- function(d, terms, stratified = FALSE) {
  fit <- logistic(d, terms)
  arms <- setNames(nm = levels(d$arm))
  predicted <- sapply(arms, function(a) predict(fit, replace(d, "arm", factor(a, arms)), type = "response"))
  share <- c(proportions(table(d$arm)))
  within_arm <- t(sapply(arms, function(a) cov(d$y[d$arm == a], predicted[d$arm == a, ])[1, ]))
  overall <- cov(predicted)
  residual <- c(tapply(d$y, d$arm, var)) - 2 * diag(within_arm) + diag(overall)
  v <- diag(residual / share) + within_arm + t(within_arm) - overall
  for (rows in if (stratified) split(seq_len(nrow(d)), d$stratum, drop = TRUE)) {
    r <- diag(c(tapply((d$y - fitted(fit))[rows], d$arm[rows], mean)) / share)
    v <- v - length(rows) / nrow(d) * r %*% (diag(share) - share %o% share) %*% r
  }
  list(risk = colMeans(predicted), covariance = matrix(v / nrow(d), length(arms), dimnames = list(arms, arms)))
}

SCALES <- list(
  difference = list(link = identity, slope = function(p) c(1, 1), back = percent),
  ratio = list(link = log, slope = function(p) 1 / p, back = exp),
  odds = list(link = qlogis, slope = function(p) 1 / (p * (1 - p)), back = exp)
)
marginal_effect <- function(model, arm, scale = "difference") {
  pair <- c(arm, CONTROL)
  g <- SCALES[[scale]]
  gradient <- g$slope(model$risk[pair]) * c(1, -1)
  se <- sqrt(drop(gradient %*% model$covariance[pair, pair] %*% gradient))
  wald(sum(g$link(model$risk[pair]) * c(1, -1)), se, g$back)
}
marginal_effects <- function(model, scale = "difference") lapply(ACTIVE, marginal_effect, model = model, scale = scale)
adjusted_percent <- function(model, arm) wald(model$risk[[arm]], sqrt(model$covariance[arm, arm]), percent)[LIMITS]

mh_weights <- function(k) k$n1 * k$n2 / (k$n1 + k$n2)
fourfold_tables <- function(k) array(rbind(k$x1, k$x2, k$n1 - k$x1, k$n2 - k$x2), c(2, 2, length(k$x1)))
mn_z <- function(k, delta) weighted_z(difference_score(k, delta), mh_weights(k))

n_minus_1_statistic <- function(k) {
  pearson <- suppressWarnings(chisq.test(fourfold_tables(k)[, , 1], correct = FALSE)) # it warns of small cells
  pearson$statistic[[1]] * (1 - 1 / (k$n1 + k$n2))
}

# With Mantel-Haenszel weights, so its test of no effect must be stats::mantelhaen.test's.
stratified_mn <- function(k) {
  agree(mn_z(k, 0)^2, mantelhaen.test(fourfold_tables(k), correct = FALSE)$statistic, 1e-9)
  mn_difference(k, 0.95, mh_weights(k))
}

# Sato's interval, with the p-value of the CMH test.
mantel_haenszel <- function(d, arm) {
  k <- counts(d, arm, stratified = TRUE)
  fit <- metafor::rma.mh(
    ai = k$x1, n1i = k$n1, ci = k$x2, n2i = k$n2, measure = "RD", add = 0, to = "none", drop00 = FALSE
  )
  test <- mantelhaen.test(fourfold_tables(k), correct = FALSE)
  difference <- 100 * interval(fit$beta, c(fit$ci.lb, fit$ci.ub))
  c(difference, se = fit$se, p_value = test$p.value, chi_square = test$statistic[[1]])
}

ARM_INTERVALS <- list(
  "clopper-pearson" = function(x, n, level) binom.test(x, n, conf.level = level)$conf.int,
  wilson = function(x, n, level) prop.test(x, n, conf.level = level, correct = FALSE)$conf.int,
  wald = function(x, n, level) x / n + c(-1, 1) * qnorm((1 + level) / 2) * sqrt(x * (n - x) / n^3)
)
arm_interval <- function(x, n, method, level = 0.95) 100 * interval(x / n, ARM_INTERVALS[[method]](x, n, level))

# ---- Rows that several tables have -------------------------------------------------------------

start_table <- function(name, sizes, over = NULL, more = NULL) {
  start_output(name, c(arm_headings(sizes, over), more))
  put_sizes(sizes)
}

number_row <- function(row, values, statistic = "n", places = 0, group = "") {
  start_row(row, group)
  for (arm in names(values)) put_number(arm, statistic, values[[arm]], places)
}

percent_row <- function(row, d, group = "", denominator = FALSE) {
  start_row(row, group)
  for (arm in levels(d$arm)) put_percent(arm, by_arm(d, d$y)[[arm]], sizes_of(d)[[arm]], denominator)
}

limits_row <- function(d, method, level = 0.95, group = "") {
  start_row(paste0(100 * level, "% CI"), group)
  for (arm in levels(d$arm)) {
    put_interval(arm, arm_interval(by_arm(d, d$y)[[arm]], sizes_of(d)[[arm]], method, level)[-1], 1)
  }
}

responder_rows <- function(d, label, method, level = 0.95, events = list()) {
  number_row("Subjects in the analysis", sizes_of(d))
  for (event in names(events)) number_row(event, events[[event]])
  number_row("Missing outcome", by_arm(d, d$missing))
  if (is.null(label)) return(invisible())
  percent_row(paste0(label, ", n (%)"), d)
  limits_row(d, method, level)
}

interval_row <- function(row, effects, places, versus = CONTROL, group = "") {
  start_row(row, group)
  for (arm in names(effects)) put_interval(arm, effects[[arm]][LIMITS], places, versus = versus)
}

p_row <- function(row, effects, group = "") {
  start_row(row, group)
  for (arm in names(effects)) put_p(arm, effects[[arm]][["p_value"]], versus = CONTROL)
}

adjusted_row <- function(model, more = NULL) {
  percentages <- lapply(setNames(nm = ARMS), adjusted_percent, model = model)
  interval_row("Adjusted percentage (95% CI)", c(percentages, more), 1, "")
}

# The columns of comparisons that stand beside the arms.
beside <- function(heading, id) setNames(paste(heading, "|", ACTIVE), paste(id, ACTIVE))
DIFFERENCES_AND_TESTS <- setNames(
  paste(DIFFERENCE, "|", rbind(ACTIVE, "p-value")), rbind(paste("difference", ACTIVE), paste("test", ACTIVE))
)
