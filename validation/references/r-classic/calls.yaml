# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  level: 0.95
  "null": 1
  gamma: 0
phrases:
  sides: 'lapply(c("two.sided", "less", "greater"), function(side)'
  cells: "ai = x1, n1i = n1, ci = x2, n2i = n2"
  times: "x1i = x1, t1i = t1, x2i = x2, t2i = t2"
  table: "matrix(c(x1, x2, n1 - x1, n2 - x2), 2)"
  pairs: "c(both, only1, only2, neither)"
  used: "used <- n1 > 0 & n2 > 0 & x1 + x2 > 0 & x1 + x2 < n1 + n2"
  tables: |
    <used>
    tables <- array(rbind(x1, x2, n1 - x1, n2 - x2), c(2, 2, length(x1)))[, , used]
each:
  rate:exact: "midp = FALSE"
  rate:mid-p: "midp = TRUE"
  rate_ratio:exact: "midp = FALSE"
  rate_ratio:mid-p: "midp = TRUE"
  odds_ratio:exact: "midp = FALSE"
  odds_ratio:mid-p: "midp = TRUE"
  risk_ratio:wald: '"RR", <cells>, add = 0'
  odds_ratio:wald: '"OR", <cells>, add = 0'
  odds_ratio:wald-modified: '"OR", <cells>, add = 0.5, to = "all"'
  rate_ratio:wald: '"IRR", <times>, add = 0'
  risk_difference:mover-jeffreys: 'x1, n1, x2, n2, distrib = "bin", contrast = "RD"'
  risk_ratio:mover-jeffreys: 'x1, n1, x2, n2, distrib = "bin", contrast = "RR"'
  rate_difference:mover-jeffreys: 'x1, t1, x2, t2, distrib = "poi", contrast = "RD"'
  rate_ratio:mover-jeffreys: 'x1, t1, x2, t2, distrib = "poi", contrast = "RR"'
  common_odds_ratio:mh: "conf.level = level"
  common_association_test:cmh: "correct = FALSE"
  common_association_test:cmh-cc: "correct = TRUE"
  homogeneity_test:breslow-day: "correct = FALSE"
  homogeneity_test:tarone: "correct = TRUE"
  association_test:chi-square: "correct = FALSE"
  association_test:chi-square-cc: "correct = TRUE"
  paired_association_test:mcnemar: "correct = FALSE"
  paired_association_test:mcnemar-cc: "correct = TRUE"
  paired_risk_difference:wald: '"Wald"'
  paired_risk_difference:bonett-price: '"Bonett-Price"'
  paired_risk_difference:tango: '"RD", bcf = FALSE, skew = FALSE'
  paired_risk_difference:scas: '"RD", bcf = TRUE, skew = TRUE'
  paired_risk_ratio:tang: '"RR", bcf = FALSE, skew = FALSE'
  paired_risk_ratio:scas: '"RR", bcf = TRUE, skew = TRUE'
  risk_difference:chan-zhang: 'parmtype = "difference", method = "score", tsmethod = "central"'
  risk_difference:agresti-min: 'parmtype = "difference", method = "score", tsmethod = "square"'
  risk_ratio:chan-zhang: 'parmtype = "ratio", method = "score", tsmethod = "central"'
  risk_ratio:agresti-min: 'parmtype = "ratio", method = "score", tsmethod = "square"'
  risk_difference:santner-snell: 'parmtype = "difference", method = "simple"'
  risk_ratio:santner-snell: 'parmtype = "ratio", method = "user", Tfunc = function(X1, N1, X2, N2, delta0) (X2 + 0.5) / (X1 + 0.5)'
calls:
  - calls: [proportion:blaker]
    code: |
      ratesci::rateci(x, n, level = level, cc = TRUE, precis = 10)$blaker
      exactci::binom.exact(x, n, null, tsmethod = "blaker")
  - calls: [proportion:logit]
    code: |
      DescTools::BinomCI(x, n, level, method = "logit")
  - calls: [proportion:likelihood-ratio]
    code: |
      binom::binom.lrt(x, n, level, tol = 1e-13)
  - calls: [rate:wald]
    code: |
      DescTools::PoissonCI(x, t, level, method = "wald")
  - calls: [rate:exact, rate:mid-p]
    code: |
      <sides> exactci::poisson.exact(x, t, null, side, conf.level = level, <each>))
  - calls: [rate:jeffreys]
    code: |
      ratesci::rateci(x, t, distrib = "poi", level = level)$jeff
  - calls: [risk_difference:agresti-caffo]
    code: |
      DescTools::BinomDiffCI(x1, n1, x2, n2, level, method = "ac")
  - sources: ["ratesci::moverci"]
    code: |
      ratesci::moverci(<each>, level = level, type = "jeff", adj = TRUE)
  - calls: [risk_ratio:wald-modified]
    sources: [metafor]
    code: |
      effect <- metafor::escalc("RR", ai = x1 + 0.5, n1i = n1 + 0.5, ci = x2 + 0.5, n2i = n2 + 0.5, add = 0)
      summary(effect, level = 100 * level)  # on the log scale
  - calls: [risk_ratio:wald-modified]
    code: |
      DescTools::BinomRatioCI(x1, n1, x2, n2, level, method = "adj.log")
  - calls: [rate_difference:wald]
    code: |
      summary(metafor::escalc("IRD", <times>, add = 0), level = 100 * level, H0 = null)
  - sources: ["metafor::escalc"]
    code: |
      summary(metafor::escalc(<each>), level = 100 * level, H0 = log(null))  # on the log scale
  - sources: ["stats::confint"]
    code: |
      fit <- glm(<table> ~ c(1, 0), binomial, epsilon = 1e-13, maxit = 200)
      exp(confint(profile(fit, which = 2, alpha = (1 - level) / 2, del = 0.01, maxsteps = 1000), 2, level))
  - sources: ["stats::glm deviance"]
    code: |
      profile_odds_ratio(c(x1, n1, x2, n2), level)  # in generate.R
  - calls: [odds_ratio:exact, odds_ratio:mid-p]
    code: |
      y <- <table>
      <sides>
        exact2x2::exact2x2(y, or = null, alternative = side, tsmethod = "central", conf.level = level, <each>))
      fisher.test(y)$estimate
  - calls: [rate_ratio:exact, rate_ratio:mid-p]
    code: |
      <sides>
        exactci::poisson.exact(c(x1, x2), c(t1, t2), null, side, conf.level = level, <each>,
                               control = exactci:::binomControl(tol = 1e-15)))
  - calls: [common_risk_difference:klingenberg]
    code: |
      counts <- cbind(x1, n1, x2, n2)[n1 > 0 & n2 > 0, , drop = FALSE]
      criskdiff::criskdiff_mh_klingenberg(criskdiff::convert_aggregated_matrix_to_array(counts), 1 - level)
  - calls: [common_risk_ratio:logit]
    code: |
      <used>
      half <- 0.5 * (x1 == 0 | x2 == 0)
      fit <- metafor::rma(measure = "RR", ai = x1 + half, n1i = n1 + 2 * half, ci = x2 + half, n2i = n2 + 2 * half,
                          subset = used, add = 0, method = "EE", level = 100 * level)
      exp(c(fit$beta, fit$ci.lb, fit$ci.ub))
  - calls: [common_odds_ratio:logit]
    code: |
      <used>
      fit <- metafor::rma(measure = "OR", <cells>, subset = used,
                          add = 0.5, to = "only0", method = "EE", level = 100 * level)
      exp(c(fit$beta, fit$ci.lb, fit$ci.ub))
  - calls: [common_odds_ratio:exact]
    code: |
      <tables>
      <sides> mantelhaen.test(tables, alternative = side, exact = TRUE, conf.level = level))
  - calls: [common_odds_ratio:mh, common_association_test]
    code: |
      <tables>
      mantelhaen.test(tables, <each>)
  - calls: [homogeneity_test]
    code: |
      <tables>
      DescTools::BreslowDayTest(tables, <each>)
  - sources: ["stats::chisq.test"]
    code: |
      chisq.test(<table>, <each>)
  - calls: [association_test:n-1]
    code: |
      DescTools::MHChisqTest(<table>)
  - calls: [association_test:likelihood-ratio]
    code: |
      DescTools::GTest(<table>)
  - calls: [association_test:fisher]
    code: |
      <sides> fisher.test(<table>, alternative = side))
  - calls: [association_test:barnard]
    code: |
      <sides>
        Exact::exact.test(<table>, side, npNumbers = 1000, method = "z-pooled", to.plot = FALSE))
  - sources: ["ratesci::rdpairci"]
    code: |
      ratesci::rdpairci(<pairs>, level, precis = 13)$estimates[<each>, ]
  - sources: ["ratesci::moverpairci"]
    code: |
      ratesci::moverpairci(<pairs>, level, type = "wilson", corc = TRUE, precis = 13)
  - sources: ["ratesci::scorepairci"]
    code: |
      ratesci::scorepairci(<pairs>, level, <each>, theta0 = null, precis = 12)
  - sources: ["stats::mcnemar.test"]
    code: |
      mcnemar.test(matrix(<pairs>, 2, byrow = TRUE), <each>)
  - calls: [paired_association_test:exact]
    code: |
      binom.test(only1, only1 + only2)
  - calls: [paired_association_test:mid-p]
    code: |
      exactci::binom.exact(only1, only1 + only2, midp = TRUE)
  - calls: [risk_difference:agresti-min, risk_ratio:agresti-min]
    given: ["null"]
    code: |
      p <- exact2x2::uncondExact2x2(x2, n2, x1, n1, <each>,
        nullparm = null, gamma = 2 * gamma, control = exact2x2::ucControl(nPgrid = 4001))$p.value
      if (p < 1) p - 1.5 * gamma else 1
  - sources: ["exact2x2::uncondExact2x2"]
    given: ["null"]
    code: |
      <sides> {
        p <- exact2x2::uncondExact2x2(x2, n2, x1, n1, <each>,
          nullparm = null, alternative = side, gamma = 2 * gamma, control = exact2x2::ucControl(nPgrid = 4001))$p.value
        if (p < 1) p - 1.5 * gamma else 1
      })
  - sources: ["exact2x2::uncondExact2x2"]
    code: |
      exact2x2::uncondExact2x2(x2, n2, x1, n1, <each>,
        gamma = 2 * gamma, conf.int = TRUE, conf.level = level - gamma * if (method == "agresti-min") 1.5 else 1,
        control = exact2x2::ucControl(nPgrid = 400, nCIgrid = 120, power2 = 18, minPgridRatio = 1e-4))
