# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  level: 0.95
  "null": "NULL"
  weighting: "NULL"
spelled:
  conf_level: conf.level
  max_iterations: max.iterations
phrases:
  call: "cicalc::<each>, conf.level = level"
each:
  proportion:wald: "ci_prop_wald(response"
  proportion:wald-cc: "ci_prop_wald(response, correct = TRUE"
  proportion:wilson: "ci_prop_wilson(response"
  proportion:wilson-cc: "ci_prop_wilson(response, correct = TRUE"
  proportion:agresti-coull: "ci_prop_agresti_coull(response"
  proportion:jeffreys: "ci_prop_jeffreys(response"
  proportion:clopper-pearson: "ci_prop_clopper_pearson(response"
  proportion:mid-p: "ci_prop_mid_p(response"
  risk_difference:wald: "ci_prop_diff_wald(response, arm"
  risk_difference:wald-cc: "ci_prop_diff_wald(response, arm, correct = TRUE"
  risk_difference:hauck-anderson: "ci_prop_diff_ha(response, arm"
  risk_difference:haldane: "ci_prop_diff_haldane(response, arm"
  risk_difference:jeffreys-perks: "ci_prop_diff_jp(response, arm"
  risk_difference:mee: "ci_prop_diff_mee(response, arm, delta = null"
  risk_difference:mn: "ci_prop_diff_mn(response, arm, delta = null"
  risk_difference:newcombe: "ci_prop_diff_nc(response, arm"
  risk_difference:newcombe-cc: "ci_prop_diff_nc(response, arm, correct = TRUE"
  common_proportion:wilson: "ci_prop_wilson_strata(response, stratum"
  common_proportion:wilson-cc: "ci_prop_wilson_strata(response, stratum, correct = TRUE"
  common_risk_difference:mh-sato: "ci_prop_diff_mh_strata(response, arm, stratum"
  common_risk_difference:mh-independent: "ci_prop_diff_mh_strata(response, arm, stratum, sato_var = FALSE"
  common_risk_difference:mn: "ci_prop_diff_mn_strata(response, arm, stratum, delta = null"
  common_risk_difference:summary-score: 'ci_prop_diff_mn_strata(response, arm, stratum, method = "summary score"'
  common_risk_difference:newcombe: 'ci_prop_diff_nc_strata(response, arm, stratum, weights_method = "cmh"'
  common_risk_ratio:mh: "ci_rel_risk_cmh_strata(response, arm, stratum"
calls:
  - calls: [proportion]
    code: |
      response <- rep(1:0, c(x, n - x))  # for each table in turn
      <call>)
  - calls: [risk_difference]
    code: |
      response <- rep(c(1, 0, 1, 0), c(x1, n1 - x1, x2, n2 - x2))  # for each table in turn
      arm <- rep(c("treat", "control"), c(n1, n2))
      <call>)
  - calls: [common_proportion]
    code: |
      response <- rep(rep(1:0, length(n)), rbind(x, n - x))  # for each set of strata in turn
      stratum <- rep(letters[seq_along(n)], n)
      <call>,
        weights = proportions(if (is.null(weighting)) n else weighting))
  - calls: [common_risk_difference, common_risk_ratio]
    code: |
      response <- rep(rep(1:0, 2 * length(n1)), rbind(x1, n1 - x1, x2, n2 - x2))  # for each set of strata in turn
      arm <- rep(rep(c("treat", "control"), length(n1)), rbind(n1, n2))
      stratum <- rep(letters[seq_along(n1)], n1 + n2)
      <call>)
  - given: [data]
    unquoted: [x, by, strata]
    code: |
      cicalc::<function>(<arguments>)
  - code: |
      cicalc::<function>(<arguments>)
