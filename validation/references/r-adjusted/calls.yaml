# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  level: 0.95
  "null": 1
  margins: '"equal"'
  factors: "NULL"
  strata: "NULL"
  time: "NULL"
phrases:
  arms: |
    d <- na.omit(data[<columns>])
    d$<arm> <- relevel(factor(d$<arm>), as.character(control))
    d[factors] <- lapply(d[factors], factor)
    # generate.R also standardises each covariate, and leaves out a constant or redundant column.
  model: "<outcome> ~ <arm><terms>"
  tight: "epsilon = 1e-10, maxit = 200"
  logistic: "glm(<model>, binomial, d, <tight>)"
  logistf: |
    logistf::logistf(<model>, d, alpha = 1 - level,
      control = logistf::logistf.control(maxit = 5000, maxstep = 1, lconv = 1e-11, gconv = 1e-10, xconv = 1e-10),
      plcontrol = logistf::logistpl.control(maxit = 5000, maxstep = 0.5, lconv = 1e-10, xconv = 1e-10)
  wald: |
    z <- (b - log(null)) / se
    cbind(exp(b + se %o% c(0, -1, 1) * qnorm((1 + level) / 2)), se, z, 2 * pnorm(-abs(z)), pnorm(z), pnorm(-z))
  exposed: |
    <arms>
    d$logtime <- if (is.null(time)) 0 else log(d[[time]])
  negbin: |
    <exposed>
    fit <- MASS::glm.nb(<model> + offset(logtime), d, init.theta = 0.5, <tight>)
    c(coef(fit), 1 / fit$theta)
  rates: |
    summary(emmeans::emmeans(fit, "<arm>", offset = 0, nesting = NULL, cov.keep = character(0),
      weights = if (margins == "observed") "proportional" else "equal"), level = level)
  fits: |
    d <- na.omit(data[<columns>])  # generate.R also standardises each covariate
    for (name in c(arm, subgroup, factors)) d[[name]] <- factor(d[[name]])
    main <- glm(<model> + <subgroup>, binomial, d, <tight>)
    full <- update(main, . ~ . + <arm>:<subgroup>)
each:
  adjusted_rate_ratio:quasi-poisson: quasipoisson
  adjusted_rate_ratio:poisson: poisson
  adjusted_rate_ratio:negative-binomial: poisson
  adjusted_rate_ratio:negative-binomial-expected: poisson
  marginal_risk_difference:ge: 'contrast = "diff", method = "Ge", type = "model-based"'
  marginal_risk_difference:ge-robust: 'contrast = "diff", method = "Ge", type = "HC0"'
  marginal_risk_difference:ye: 'contrast = "diff", method = "Ye", type = "HC0"'
  marginal_risk_ratio:ge: 'contrast = "logrr", method = "Ge", type = "model-based"'
  marginal_risk_ratio:ge-robust: 'contrast = "logrr", method = "Ge", type = "HC0"'
  marginal_risk_ratio:ye: 'contrast = "logrr", method = "Ye", type = "HC0"'
  marginal_odds_ratio:ge: 'contrast = "logor", method = "Ge", type = "model-based"'
  marginal_odds_ratio:ge-robust: 'contrast = "logor", method = "Ge", type = "HC0"'
  marginal_odds_ratio:ye: 'contrast = "logor", method = "Ye", type = "HC0"'
  adjusted_odds_ratio:firth: |
    fit[c("ci.lower", "ci.upper")]
    lapply(2:nlevels(d$<arm>), function(j) logistf::logistftest(fit, test = j, values = log(null)))
calls:
  - sources: ["logistf::logistf; limits and test from our own"]
    code: |
      <arms>
      fit <- <logistf>)
      coef(fit)
      # odds() in generate.R profiles the penalised likelihood itself.
  - sources: [logistf]
    code: |
      <arms>
      fit <- <logistf>)
      at_estimate <- glm(<model>, binomial, d, start = coef(fit), control = list(maxit = 1))
      b <- coef(fit); se <- sqrt(diag(vcov(at_estimate)))
      <wald>
      <each>
  - calls: [adjusted_odds_ratio]
    sources: ["stats::glm; limits from logistf"]
    code: |
      <arms>
      fit <- <logistic>
      coef(summary(fit))
      <logistf>, firth = FALSE)[c("ci.lower", "ci.upper")]
      # The test is the rise in deviance when the arm is held at the null, as an offset.
  - calls: [adjusted_odds_ratio]
    sources: ["stats::glm; limits from stats"]
    code: |
      <arms>
      coef(summary(<logistic>))
      # odds() in generate.R solves for the limits and the test, from the deviances of this fit with an offset.
  - calls: [adjusted_odds_ratio]
    sources: ["stats::glm"]
    code: |
      <arms>
      fit <- <logistic>
      b <- coef(fit); se <- sqrt(diag(vcov(fit)))
      <wald>
  - sources: [beeca]
    code: |
      <arms>
      fit <- <logistic>
      effect <- beeca::get_marginal_effect(fit, "<arm>", strata = strata, reference = levels(d$<arm>)[1],
        <each>)
      effect[c("marginal_est", "marginal_se", "counterfactual.means", "robust_varcov")]  # the limits and the test are Wald's
  - sources: [RobinCar2]
    code: |
      <arms>
      fit <- <logistic>
      design <- as.formula(paste("<arm> ~", if (is.null(strata)) "sr(1)" else "pb(<strata>)"))
      RobinCar2::predict_counterfactual(fit, design, d)  # marginal() in generate.R hands this to treatment_effect()
  - calls: [adjusted_risk_ratio]
    sources: ["stats::glm"]
    code: |
      <arms>
      fit <- glm(<model>, poisson, d, <tight>)
      se <- sqrt(diag(sandwich::vcovHC(fit, type = "HC0"))); b <- coef(fit)[names(se)]
      <wald>
  - calls: [adjusted_rate_ratio:negative-binomial]
    sources: [MASS]
    code: |
      <negbin>
      # rate() in generate.R then takes the covariance from numDeriv::hessian() of the likelihood.
  - sources: [MASS]
    code: |
      <negbin>
      b <- coef(fit); se <- sqrt(diag(vcov(fit)))
      <wald>
      <rates>
  - calls: [adjusted_rate_ratio]
    sources: ["stats::glm"]
    code: |
      <exposed>
      fit <- glm(<model> + offset(logtime), <each>, d, <tight>)
      summary(fit)$dispersion
      b <- coef(fit); se <- sqrt(diag(vcov(fit)))
      <wald>
      <rates>
  - calls: [interaction_test:wald]
    sources: ["stats::glm"]
    code: |
      <fits>
      car::linearHypothesis(full, diag(full$rank)[-seq_len(main$rank), , drop = FALSE], singular.ok = TRUE)
  - sources: ["stats::anova"]
    code: |
      <fits>
      anova(main, full, test = "LRT")
  - sources: ["fourfold's documented rule; reference_value is"]
    code: |
      # undefined() in generate.R states the rule, and records the arm's coefficient in glm().
  - sources: ["fourfold's documented rule; reference_value from"]
    code: |
      <fits>
