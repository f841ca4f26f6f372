# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  level: 0.95
  "null": "NULL"
phrases:
  settings: "level = level, theta0 = null, precis = 14, mn_tol = 1e-9"
each:
  common_odds_ratio:mn: 'x1, n1, x2, n2, distrib = "bin", contrast = "OR", skew = FALSE, or_bias = FALSE, bcf = TRUE'
  common_odds_ratio:scas: 'x1, n1, x2, n2, distrib = "bin", contrast = "OR", skew = TRUE, or_bias = TRUE, bcf = TRUE'
  common_odds_ratio:tdas: 'x1, n1, x2, n2, distrib = "bin", contrast = "OR", skew = TRUE, or_bias = TRUE, bcf = TRUE, random = TRUE'
  common_proportion:scas: 'x, n, distrib = "bin", contrast = "p", skew = TRUE, bcf = FALSE'
  common_proportion:tdas: 'x, n, distrib = "bin", contrast = "p", skew = TRUE, bcf = FALSE, random = TRUE'
  common_rate_difference:mn: 'x1, t1, x2, t2, distrib = "poi", contrast = "RD", skew = FALSE, bcf = FALSE'
  common_rate_difference:scas: 'x1, t1, x2, t2, distrib = "poi", contrast = "RD", skew = TRUE, bcf = FALSE'
  common_rate_difference:tdas: 'x1, t1, x2, t2, distrib = "poi", contrast = "RD", skew = TRUE, bcf = FALSE, random = TRUE'
  common_rate_ratio:mn: 'x1, t1, x2, t2, distrib = "poi", contrast = "RR", skew = FALSE, bcf = FALSE'
  common_rate_ratio:scas: 'x1, t1, x2, t2, distrib = "poi", contrast = "RR", skew = TRUE, bcf = FALSE'
  common_rate_ratio:tdas: 'x1, t1, x2, t2, distrib = "poi", contrast = "RR", skew = TRUE, bcf = FALSE, random = TRUE'
  common_risk_difference:mn: 'x1, n1, x2, n2, distrib = "bin", contrast = "RD", skew = FALSE, bcf = TRUE'
  common_risk_difference:scas: 'x1, n1, x2, n2, distrib = "bin", contrast = "RD", skew = TRUE, bcf = TRUE'
  common_risk_difference:tdas: 'x1, n1, x2, n2, distrib = "bin", contrast = "RD", skew = TRUE, bcf = TRUE, random = TRUE'
  common_risk_ratio:mn: 'x1, n1, x2, n2, distrib = "bin", contrast = "RR", skew = FALSE, bcf = TRUE'
  common_risk_ratio:scas: 'x1, n1, x2, n2, distrib = "bin", contrast = "RR", skew = TRUE, bcf = TRUE'
  common_risk_ratio:tdas: 'x1, n1, x2, n2, distrib = "bin", contrast = "RR", skew = TRUE, bcf = TRUE, random = TRUE'
  odds_ratio:mn: 'x1, n1, x2, n2, distrib = "bin", contrast = "OR", skew = FALSE, or_bias = FALSE, bcf = TRUE'
  odds_ratio:scas: 'x1, n1, x2, n2, distrib = "bin", contrast = "OR", skew = TRUE, or_bias = TRUE, bcf = TRUE'
  odds_ratio:score: 'x1, n1, x2, n2, distrib = "bin", contrast = "OR", skew = FALSE, or_bias = FALSE, bcf = FALSE'
  proportion:scas: 'x, n, distrib = "bin", contrast = "p", skew = TRUE, bcf = FALSE'
  proportion:wilson: 'x, n, distrib = "bin", contrast = "p", skew = FALSE, bcf = FALSE'
  proportion:wilson-cc: 'x, n, distrib = "bin", contrast = "p", skew = FALSE, bcf = FALSE, cc = 0.5'
  rate:scas: 'x, t, distrib = "poi", contrast = "p", skew = TRUE, bcf = FALSE'
  rate:score: 'x, t, distrib = "poi", contrast = "p", skew = FALSE, bcf = FALSE'
  rate_difference:mn: 'x1, t1, x2, t2, distrib = "poi", contrast = "RD", skew = FALSE, bcf = FALSE'
  rate_difference:scas: 'x1, t1, x2, t2, distrib = "poi", contrast = "RD", skew = TRUE, bcf = FALSE'
  rate_ratio:mn: 'x1, t1, x2, t2, distrib = "poi", contrast = "RR", skew = FALSE, bcf = FALSE'
  rate_ratio:scas: 'x1, t1, x2, t2, distrib = "poi", contrast = "RR", skew = TRUE, bcf = FALSE'
  risk_difference:gart-nam: 'x1, n1, x2, n2, distrib = "bin", contrast = "RD", skew = TRUE, bcf = FALSE'
  risk_difference:mee: 'x1, n1, x2, n2, distrib = "bin", contrast = "RD", skew = FALSE, bcf = FALSE'
  risk_difference:mn: 'x1, n1, x2, n2, distrib = "bin", contrast = "RD", skew = FALSE, bcf = TRUE'
  risk_difference:scas: 'x1, n1, x2, n2, distrib = "bin", contrast = "RD", skew = TRUE, bcf = TRUE'
  risk_ratio:gart-nam: 'x1, n1, x2, n2, distrib = "bin", contrast = "RR", skew = TRUE, bcf = FALSE'
  risk_ratio:koopman: 'x1, n1, x2, n2, distrib = "bin", contrast = "RR", skew = FALSE, bcf = FALSE'
  risk_ratio:mn: 'x1, n1, x2, n2, distrib = "bin", contrast = "RR", skew = FALSE, bcf = TRUE'
  risk_ratio:scas: 'x1, n1, x2, n2, distrib = "bin", contrast = "RR", skew = TRUE, bcf = TRUE'
calls:
  - calls: [proportion, risk_difference, risk_ratio, odds_ratio, rate, rate_difference, rate_ratio]
    code: |
      ratesci::scoreci(<each>,
        <settings>)
  - calls: [common_odds_ratio, common_proportion, common_rate_difference, common_rate_ratio, common_risk_difference,
      common_risk_ratio]
    given: [weighting]
    code: |
      ratesci::scoreci(<each>,
        stratified = TRUE, weighting = if (is.character(weighting)) toupper(weighting) else "MH",
        wt = if (is.numeric(weighting)) weighting, <settings>)
  - calls: [common_odds_ratio]
    code: |
      ratesci::scoreci(<each>,
        stratified = TRUE, weighting = "INV", <settings>)
  - calls: [common_proportion, common_rate_difference, common_rate_ratio, common_risk_difference, common_risk_ratio]
    code: |
      ratesci::scoreci(<each>,
        stratified = TRUE, weighting = "MH", <settings>)
  - code: |
      ratesci::<function>(<arguments>, precis = 14, mn_tol = 1e-9)
