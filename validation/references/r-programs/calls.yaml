# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
calls:
  - calls: [risk_ratio]
    code: |
      exact2x2::uncondExact2x2(x2, n2, x1, n1, parmtype = "ratio", method = "user",
        Tfunc = function(X1, N1, X2, N2, delta0) log((X2 + 0.5) / (X1 + 0.5)), conf.int = TRUE, conf.level = 0.975,
        alternative = if (x1 > x2) "greater" else "less", control = exact2x2::ucControl(nPgrid = 1000))
  - calls: [common_risk_difference]
    code: |
      minimum_risk(cbind(x1, n1, x2, n2), level)  # in generate.R
  - calls: [common_risk_ratio]
    code: |
      sapply(c(-1, 1), gart_limit, y = cbind(x1, n1, x2, n2), skew = method == "gart-nam")  # in generate.R
