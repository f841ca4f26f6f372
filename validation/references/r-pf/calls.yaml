# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  level: 0.95
spelled:
  use_alpha: use.alpha
  subset_factor: subset.factor
  fit_only: fit.only
  beta_hat: beta.hat
  var_beta_hat: var.beta.hat
phrases:
  ratio: "alpha = 1 - level, pf = FALSE"
  tight: "converge = 1e-10, iter.max = 200"
  exact: "iter.max = 90, converge = 1e-9, nuisance.points = 360"
  fit: "control = list(epsilon = 1e-14, maxit = 100)"
each:
  risk_ratio:wald: 1
  risk_ratio:wald-modified: 2
  risk_ratio:mn: 3
  risk_ratio:koopman: 4
  risk_ratio:gart-nam: 5
  common_risk_ratio:gart: 2
  common_risk_ratio:gart-nam: 3
  risk_ratio:chan-zhang: RRtosst
  risk_ratio:agresti-min: RRotsst
  risk_ratio:likelihood-ratio: "RRlsi(c(x1, n1, x2, n2)"
  rate_ratio:likelihood-ratio: "IDRlsi(c(x1, t1, x2, t2)"
  clustered_risk_ratio:quasi-binomial: "phiWt(fit)"
  clustered_risk_ratio:williams: "tauWt(fit, converge = -Inf, iter.max = 40)"
  clustered_risk_ratio:rao-scott: "rsbWt(fit, factor(d$tx))"
calls:
  - calls: [risk_ratio:wald, risk_ratio:wald-modified, risk_ratio:mn, risk_ratio:koopman, risk_ratio:gart-nam]
    code: |
      PF::RRsc(c(x1, n1, x2, n2), <ratio>, <tight>)$estimate[<each>, ]
  - calls: [risk_ratio:likelihood-ratio, rate_ratio:likelihood-ratio]
    given: [support]
    code: |
      PF::<each>, k = support, pf = FALSE, <tight>)
  - calls: [risk_ratio:likelihood-ratio, rate_ratio:likelihood-ratio]
    code: |
      PF::<each>, <ratio>, use.alpha = TRUE, <tight>)
  - calls: [risk_ratio]
    code: |
      PF::<each>(c(x1, n1, x2, n2), <ratio>, gamma = gamma, <exact>)
  - calls: [rate_ratio]
    code: |
      PF::IDRsc(c(x1, t1, x2, t2), <ratio>)
  - calls: [common_risk_ratio:mh]
    code: |
      PF::RRmh(Y = cbind(x1, n1, x2, n2), <ratio>)
  - calls: [common_risk_ratio]
    code: |
      fit <- PF::RRstr(Y = cbind(x1, n1, x2, n2), <ratio>, iter.max = 100)
      list(fit$estimate[<each>, ], fit$hom)
  - calls: [paired_risk_ratio]
    code: |
      PF::RRmpWald(x = c(both, only2, only1, neither), <ratio>, tdist = FALSE)
  - calls: [clustered_risk_ratio]
    code: |
      d <- data.frame(y = c(x1, x2), n = c(n1, n2), tx = rep(c("vac", "con"), c(length(x1), length(x2))))
      fit <- glm(cbind(y, n - y) ~ tx - 1, binomial, d, <fit>)
      PF::RRor(PF::<each>, <ratio>)
  - calls: [compat.pf.glm]
    unquoted: [formula]
    code: |
      glm(<arguments>, <fit>)
  - calls: [compat.pf.RRsc, compat.pf.RRlsi, compat.pf.IDRlsi]
    code: |
      PF::<function>(<arguments>, <tight>)
  - calls: [compat.pf.RRtosst, compat.pf.RRotsst]
    code: |
      PF::<function>(<arguments>, <exact>)
  - calls: [compat.pf.RRstr]
    unquoted: [formula]
    code: |
      PF::RRstr(<arguments>, iter.max = 100)
  - calls: [compat.pf.tauWt]
    code: |
      PF::tauWt(<arguments>, converge = -Inf, iter.max = 40)
  - unquoted: [formula]
    code: |
      PF::<function>(<arguments>)
