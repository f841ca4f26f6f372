# Writes the r-options pack.   Usage: Rscript generate.R FOLDER
#
# It holds the p-values, nulls and options that no other pack's outside figures notice, and Hodges–Lehmann limits.
# Each case's figures come from evaluating its `r_call`, with its arguments as variables. A source that begins
# "Our own R code" marks a case for which no package gives the figure.

suppressMessages({library(jsonlite); library(survival); library(metafor); library(mmrm); library(emmeans)})
out <- commandArgs(TRUE)[1]
dir.create(file.path(out, "data"), recursive = TRUE, showWarnings = FALSE)
set.seed(1963)

lines <- character()
keep <- function(name, d) {
  write.csv(d, file.path(out, "data", paste0(name, ".csv")), row.names = FALSE, quote = FALSE)
  list(csv = paste0("data/", name, ".csv"))
}
record <- function(call, method, args, source, r_call, atol = 1e-10, rtol = 1e-9) {
  variables <- args
  if (!is.null(args$data)) variables$data <- read.csv(file.path(out, args$data$csv))
  expect <- lapply(eval(parse(text = r_call), variables), function(v) unname(as.numeric(v)))
  case <- list(id = sprintf("r-options/%s/%s/%03d", call, method, length(lines) + 1), call = call,
               args = c(args, method = method), expect = expect, atol = atol, rtol = rtol, source = source, r_call = r_call)
  lines <<- c(lines, toJSON(case, auto_unbox = TRUE, digits = I(14)))
}
code <- function(...) paste(..., sep = "\n")
counts <- function(x1, n1, x2, n2) list(x1 = x1, n1 = n1, x2 = x2, n2 = n2)

# ---- Wald tests of one table, and of strata ----

tables <- list(counts(56, 70, 48, 80), counts(9, 41, 15, 38), counts(3, 12, 7, 11))
strata <- list(counts(c(16, 12), c(27, 28), c(9, 7), c(25, 26)),
               counts(c(11, 30, 4, 19), c(40, 72, 15, 33), c(14, 27, 6, 20), c(38, 75, 12, 35)))
CELLS <- "ai = x1, n1i = n1, ci = x2, n2i = n2"
tested <- function(effect, null) {
  code(sprintf("test <- summary(%s, H0 = %s)", effect, null), "list(statistic = test$zi, p_value = test$pval)")
}
pooled <- function(fit, null) code(paste("fit <-", fit), tested("metafor::escalc(yi = coef(fit), sei = fit$se)", null))

for (y in tables) {
  for (null in c(0, -0.1)) {
    record("risk_difference", "wald", c(y, null = null), "metafor::escalc('RD', add=0)",
           tested(sprintf("metafor::escalc('RD', %s, add = 0)", CELLS), "null"))
  }
  for (null in c(1, 0.8)) {
    record("odds_ratio", "wald-modified", c(y, null = null), "metafor::escalc('OR', add=0.5, to='all')",
           tested(sprintf("metafor::escalc('OR', %s, add = 0.5, to = 'all')", CELLS), "log(null)"))
    record("risk_ratio", "wald-modified", c(y, null = null),
           "Our own R code finds the level at which the interval of DescTools::BinomRatioCI(method='adj.log') reaches the null",
           code("limits <- function(p) DescTools::BinomRatioCI(x1, n1, x2, n2, 1 - p, method = 'adj.log')[1, 2:3]",
                "list(p_value = uniroot(function(p) prod(limits(p) - null), c(1e-9, 1 - 1e-9), tol = 1e-14)$root)"))
  }
}

for (y in strata) {
  for (null in c(1, 0.75)) {
    args <- c(y, null = null)
    record("common_risk_ratio", "logit", args, "metafor::rma('RR', method='EE')",
           pooled(sprintf("metafor::rma(measure = 'RR', %s, method = 'EE')", CELLS), "log(null)"))
    record("common_odds_ratio", "logit", args, "metafor::rma('OR', method='EE')",
           pooled(sprintf("metafor::rma(measure = 'OR', %s, method = 'EE')", CELLS), "log(null)"))
    record("common_odds_ratio", "mh", args, "metafor::rma.mh('OR')",
           pooled(sprintf("metafor::rma.mh(measure = 'OR', %s)", CELLS), "log(null)"))
  }
  record("common_odds_ratio", "exact", c(y, null = 0.75), "Our own R code convolves the strata's stats::dhyper",
         code("each <- Map(function(a, b, m) dhyper(0:m, a, b, m) * null^(0:m), n1, n2, x1 + x2)",
              "mass <- proportions(Reduce(function(a, b) tapply(outer(a, b), outer(seq_along(a), seq_along(b), '+'), sum), each))",
              "list(p_less = sum(head(mass, sum(x1) + 1)), p_greater = sum(tail(mass, -sum(x1))))"))
  args <- c(y, null = -0.1)
  record("common_risk_difference", "mh-sato", args, "metafor::rma.mh('RD')",
         pooled(sprintf("metafor::rma.mh(measure = 'RD', %s)", CELLS), "null"))
  record("common_risk_difference", "mh-independent", args, "metafor::rma('RD', method='EE'), given the Mantel-Haenszel weights",
         pooled(sprintf("metafor::rma(measure = 'RD', %s, weights = n1 * n2 / (n1 + n2), method = 'EE')", CELLS), "null"))
  record("common_risk_difference", "summary-score", args,
         "Our own R code takes the midpoints and widths of DescTools::BinomDiffCI(method='mn'), for metafor::rma to pool",
         code("limits <- mapply(function(...) DescTools::BinomDiffCI(..., method = 'mn')[1, 2:3], x1, n1, x2, n2)",
              pooled("metafor::rma(colMeans(limits), sei = (limits[2, ] - limits[1, ]) / 2 / qnorm(0.975), method = 'EE')", "null")),
         atol = 1e-5)  # BinomDiffCI stops its search at 1e-7
}

# ---- Santner and Snell's tests, with a null and with Berger and Boos's restriction ----
# exact2x2 compares its second group with its first. It takes twice our gamma, and adds all of it where we add half of ours.

exact <- function(options) {
  code(sprintf("test <- exact2x2::uncondExact2x2(x2, n2, x1, n1, %s,", options),
       "  nullparm = null, alternative = 'greater', gamma = 2 * gamma, control = exact2x2::ucControl(nPgrid = 4001))",
       "list(p_greater = test$p.value - 1.5 * gamma)")
}
for (y in list(counts(17, 19, 12, 20), counts(21, 23, 16, 22))) for (gamma in c(0, 0.01)) {
  record("risk_difference", "santner-snell", c(y, null = -0.013, gamma = gamma), "exact2x2::uncondExact2x2(method='simple')",
         exact("parmtype = 'difference', method = 'simple'"), rtol = 2e-5)
  record("risk_ratio", "santner-snell", c(y, null = 0.8, gamma = gamma),
         "Our own R code orders the tables for exact2x2::uncondExact2x2(method='user')",
         exact("parmtype = 'ratio', method = 'user', Tfunc = function(X1, N1, X2, N2, delta0) (X2 + 0.5) / (X1 + 0.5)"), rtol = 2e-5)
}

# ---- Hodges–Lehmann ----
# Without ties, R's exact interval runs from the kth difference to the kth from last, with k from qwilcox(). SAS's rule,
# which is ours, takes k from the normal approximation. These sizes and levels are among those at which both give one k.

for (each in list(c(12, 15, 0.95), c(20, 24, 0.95), c(31, 28, 0.95), c(9, 14, 0.9), c(40, 35, 0.9), c(17, 17, 0.8), c(25, 30, 0.8))) {
  m <- each[1]; n <- each[2]; level <- each[3]
  if (qwilcox((1 - level) / 2, m, n) != floor(m * n / 2 - qnorm((1 + level) / 2) * sqrt(m * n * (m + n + 1) / 12))) next
  data <- keep(sprintf("shift-%d-%d", m, n),
               data.frame(ARM = rep(c("Drug", "Placebo"), c(m, n)), CHG = round(rt(m + n, 3) - rep(1:0, c(m, n)), 6)))
  record("mean_difference", "hodges-lehmann", list(data = data, outcome = "CHG", arm = "ARM", control = "Placebo", level = level),
         "stats::wilcox.test(exact=TRUE, conf.int=TRUE), at sizes where the exact and the normal rule take the same differences",
         code("test <- wilcox.test(CHG ~ ARM, data, exact = TRUE, conf.int = TRUE, conf.level = level)",
              "list(estimate = test$estimate, lower = test$conf.int[1], upper = test$conf.int[2])"))
}

# ---- Time to an event, against a null ----

event <- 200 * rexp(120, rep(c(0.7, 1), 60))
end <- runif(120, 150, 500)
data <- keep("survival", data.frame(ARM = c("Drug", "Placebo"), AVAL = ceiling(pmin(event, end)), CNSR = as.integer(event > end)))
roles <- list(data = data, time = "AVAL", censored = "CNSR", arm = "ARM", control = "Placebo")
CURVES <- "curves <- survival::survfit(Surv(AVAL, CNSR == 0) ~ ARM, data)"
between_arms <- function(values, errors) {
  code(sprintf("fit <- metafor::rma(%s, sei = %s, mods = c(1, 0), method = 'FE')", values, errors),
       "test <- anova(fit, X = c(0, 1), rhs = null)", "list(statistic = test$zval, p_value = test$pval)")
}
record("survival_difference", "wald", c(roles, at = 120, null = -0.05), "survival::survfit, contrasted by metafor::rma",
       code(CURVES, "arms <- summary(curves, times = at)", between_arms("arms$surv", "arms$std.err")))
record("restricted_mean_difference", "wald", c(roles, tau = 250, null = -10), "survival::survfit, contrasted by metafor::rma",
       code(CURVES, "arms <- summary(curves, rmean = tau)$table", between_arms("arms[, 'rmean']", "arms[, 'se(rmean)']")))
for (ties in c("breslow", "efron")) for (method in c("wald", "profile")) {
  record("hazard_ratio", method, c(roles, ties = ties, null = 1.1), "survival::coxph, tested against its starting value",
         code("fit <- survival::coxph(Surv(AVAL, CNSR == 0) ~ I(ARM == 'Drug'), data, ties = ties, init = log(null), eps = 1e-11)",
              sprintf("list(p_value = summary(fit)$%s['pvalue'])", if (method == "wald") "waldtest" else "logtest")), rtol = 1e-6)
}

# ---- LS means of repeated measures, with observed margins ----

subjects <- data.frame(ID = 1:60, ARM = c("Drug", "Placebo"), SEX = sample(c("F", "M"), 60, TRUE, c(0.75, 0.25)), OWN = rnorm(60))
visits <- merge(subjects, data.frame(WEEK = c(4, 8)))
visits$CHG <- with(visits, round(OWN + 2 * (SEX == "M") - WEEK / 8 * (ARM == "Drug") + rnorm(120), 2))
record("repeated_mean_difference", "satterthwaite",
       list(data = keep("visits", visits[-4]), outcome = "CHG", subject = "ID", visit = "WEEK", arm = "ARM", control = "Placebo",
            factors = I("SEX"), covariance = "unstructured", margins = "observed"),
       "mmrm(method='Satterthwaite'), emmeans(weights='proportional')",
       code("data <- transform(data, ID = factor(ID), WEEK = factor(WEEK))",
            "fit <- mmrm::mmrm(CHG ~ ARM * WEEK + SEX + us(WEEK | ID), data, method = 'Satterthwaite', optimizer = 'nlminb')",
            "list(by_arm.estimate = summary(emmeans::emmeans(fit, ~ ARM | WEEK, weights = 'proportional'))$emmean)"),
       atol = 1e-5)  # mmrm's stopping rule

# ---- The likelihood ratio test of an adjusted odds ratio ----

subjects$RESP <- rbinom(60, 1, plogis(subjects$OWN + (subjects$ARM == "Drug") - 0.5))
data <- keep("response", subjects[c("ARM", "SEX", "RESP")])
for (null in c(1, 0.8)) {
  record("adjusted_odds_ratio", "profile",
         list(data = data, outcome = "RESP", arm = "ARM", control = "Placebo", factors = I("SEX"), null = null),
         "stats::anova of two stats::glm fits",
         code("held <- glm(RESP ~ SEX + offset(log(null) * (ARM == 'Drug')), binomial, data, epsilon = 1e-12)",
              "list(p_value = anova(held, update(held, . ~ . + ARM), test = 'LRT')[2, 'Pr(>Chi)'])"), rtol = 1e-6)
}

writeLines(lines, file.path(out, "cases.jsonl"))
used <- c("DescTools", "emmeans", "exact2x2", "metafor", "mmrm", "survival")
write_json(list(version = 1, name = "r-options", system = "R",
                software = paste0("R ", getRversion(), "; ", toString(paste(used, sapply(used, packageDescription, fields = "Version")))),
                obtained = "executed", source = "generate.R in the r-options pack. The data are synthetic, and each case holds the R code that was run.",
                date = format(Sys.Date()), credit = paste("The R Core Team, and the authors of", toString(used))),
           file.path(out, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
