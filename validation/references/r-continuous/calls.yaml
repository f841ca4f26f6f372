# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  level: 0.95
  "null": 0
  margins: '"equal"'
  covariates: "NULL"
  factors: "NULL"
  by_visit: "NULL"
  visit_effects: TRUE
phrases:
  data: "d <- na.omit(data[<columns>])"
  factors_of: "d[factors] <- lapply(d[factors], factor)"
  arms: |
    d <- na.omit(data[<columns>])
    d$<arm> <- relevel(factor(d$<arm>), as.character(control))
    <factors_of>
  sides: 'lapply(c("two.sided", "less", "greater"), function(side)'
  grid: |
    nesting = NULL, cov.keep = character(0),
      weights = if (margins == "observed") "proportional" else "equal"
  differences: |
    summary(means, level = level)
    lapply(c(0, -1, 1), function(side) summary(emmeans::contrast(means, "trt.vs.ctrl"),
      infer = TRUE, level = level, null = null, side = side, adjust = "none"))
  t: |
    sapply(y, mean) - mean(y[[as.character(control)]])
    lapply(y[lengths(y) > 1 & sapply(y, sd) > 0], t.test, conf.level = level)
    <sides> lapply(y[names(y) != control],
      t.test, y[[as.character(control)]], side, mu, var.equal = method == "pooled", conf.level = level))
each:
  repeated_mean_difference:satterthwaite: 'method = "Satterthwaite"'
  repeated_mean_difference:kenward-roger: 'method = "Kenward-Roger", vcov = "Kenward-Roger-Linear"'
  repeated_mean_difference:kenward-roger-linear: 'method = "Kenward-Roger", vcov = "Kenward-Roger-Linear"'
calls:
  - calls: [mean:t]
    sources: ["stats::t.test"]
    code: |
      <sides> t.test(data$<outcome>, alternative = side, mu = null, conf.level = level))
  - calls: [mean:geometric]
    sources: ["stats::t.test"]
    given: ["null"]
    code: |
      <sides>
        t.test(log(data$<outcome>), alternative = side, mu = log(null), conf.level = level))  # on the log scale
  - calls: [mean:geometric]
    sources: ["stats::t.test"]
    code: |
      t.test(log(data$<outcome>), conf.level = level)  # on the log scale
  - sources: ["base::mean"]
    code: |
      mean(data$<outcome>)
  - calls: [mean_difference]
    sources: ["stats::t.test"]
    code: |
      <data>
      y <- split(d$<outcome>, d$<arm>)
      mu <- null
      <t>
  - calls: [geometric_mean_ratio]
    sources: ["stats::t.test"]
    given: ["null"]
    code: |
      <data>
      y <- split(log(d$<outcome>), d$<arm>)  # so every figure is on the log scale
      mu <- log(null)
      <t>
  - calls: [geometric_mean_ratio]
    sources: ["stats::t.test"]
    code: |
      <data>
      y <- split(log(d$<outcome>), d$<arm>)  # so every figure is on the log scale
      mu <- 0
      <t>
  - sources: ["generate.R's own order"]
    code: |
      # two_sample() in generate.R sorts the differences itself.
  - sources: ["stats::anova(lm)"]
    code: |
      anova(lm(<outcome> ~ factor(<arm>), data))
  - sources: ["stats::kruskal.test"]
    code: |
      kruskal.test(<outcome> ~ <arm>, data)
  - sources: ["stats::wilcox.test"]
    code: |
      wilcox.test(<outcome> ~ <arm>, data, exact = FALSE, correct = TRUE)
  - sources: ["coin::"]
    code: |
      <data>
      d$block <- interaction(d[strata], drop = TRUE)
      d <- droplevels(d[ave(d$<outcome>, d$block, FUN = length) > 1, ])
      ranks <- function(x) coin::trafo(x, numeric_trafo = function(y) rank(y) / (length(y) + 1), block = d$block)
      test <- coin::independence_test(<outcome> ~ factor(<arm>) | block, d, teststat = "quadratic", ytrafo = ranks)
      c(coin::statistic(test), test@statistic@df, coin::pvalue(test))
  - calls: [dose_response_test]
    sources: ["stats::lm"]
    code: |
      <data>
      <factors_of>
      fit <- lm(<outcome> ~ <dose><terms>, d)
      c(coef(summary(fit))["<dose>", ], confint(fit, "<dose>", level), fit$df.residual)
      pt(coef(summary(fit))["<dose>", "t value"] * c(1, -1), fit$df.residual)
  - sources: ["stats::lm, emmeans"]
    code: |
      <arms>
      fit <- lm(<outcome> ~ <arm><terms>, d)
      means <- emmeans::emmeans(fit, "<arm>", <grid>)
      <differences>
      anova(update(fit, . ~ . - <arm>), fit)  # which is car::Anova(fit, type = 3) where no term is aliased
  - sources: ["stats::lm"]
    code: |
      <arms>
      coef(lm(<outcome> ~ <arm><terms>, d))
  - sources: ["mmrm("]
    code: |
      <arms>
      d <- transform(d, <subject> = factor(<subject>), <visit> = factor(<visit>))
      # Of several covariances, the source names the one that was fitted.
      short <- c(unstructured = "us", "toeplitz-heterogeneous" = "toeph", "ar1-heterogeneous" = "ar1h",
                 "cs-heterogeneous" = "csh", toeplitz = "toep", ar1 = "ar1", cs = "cs")[covariance[1]]
      terms <- c(if (visit_effects) "<arm> * <visit>" else "<arm>", covariates, factors, sprintf("%s:<visit>", by_visit),
                 paste0(short, "(<visit> | <subject>)"))
      fit <- mmrm::mmrm(reformulate(terms, outcome), d, <each>)  # generate.R adds Newton steps
      list(mmrm::VarCorr(fit), deviance(fit))
      means <- emmeans::emmeans(fit, "<arm>", by = if (visit_effects) visit, <grid>)
      <differences>
      means <- emmeans::emmeans(fit, "<arm>", <grid>)  # averaged over the visits
      <differences>
