# What `fourfold pack new` offers a site that has SAS. It holds inputs and statements, and no result.
version: 1

# Each method that SAS offers gets one row for each input of its function's group. Spaces part the strata.
# No table has a zero cell, where SAS's conventions differ from ours.
groups:
  - layout: one-way
    functions: [proportion]
    inputs:
      - {x: 23, n: 87, level: 0.95}
      - {x: 2, n: 31, level: 0.9}
  - layout: two-way
    functions: [risk_difference, risk_ratio, odds_ratio, association_test]
    inputs:
      - {x1: 14, n1: 31, x2: 8, n2: 29, level: 0.95}
      - {x1: 4, n1: 23, x2: 11, n2: 19, level: 0.9}
  - layout: strata
    functions: [common_risk_difference, common_risk_ratio, common_odds_ratio, common_association_test, homogeneity_test]
    inputs:
      - {x1: 17 9, n1: 29 24, x2: 8 6, n2: 27 25, level: 0.95}
      - {x1: 5 12 3, n1: 18 21 14, x2: 9 10 7, n2: 17 23 12, level: 0.9}
  - layout: pairs
    functions: [paired_risk_difference, paired_association_test]
    inputs:
      - {both: 21, only1: 11, only2: 4, neither: 17, level: 0.95}
      - {both: 6, only1: 3, only2: 8, neither: 12, level: 0.9}
  - layout: other
    functions: [rate]
    inputs:
      - {x: 19, t: 143.5, level: 0.95}
  - layout: other
    functions: [rate_difference, rate_ratio]
    inputs:
      - {x1: 13, t1: 211.5, x2: 27, t2: 198.25, level: 0.95}

# The options of PROC FREQ's TABLES and EXACT statements. A method without an entry needs another procedure.
requests:
  proportion:wald: {tables: binomial(cl=wald), copy_from: lower and upper from BinomialCLs}
  proportion:wald-cc: {tables: binomial(cl=wald(correct)), copy_from: lower and upper from BinomialCLs}
  proportion:wilson: {tables: binomial(cl=wilson), copy_from: lower and upper from BinomialCLs}
  proportion:wilson-cc: {tables: binomial(cl=wilson(correct)), copy_from: lower and upper from BinomialCLs}
  proportion:agresti-coull: {tables: binomial(cl=agresticoull), copy_from: lower and upper from BinomialCLs}
  proportion:jeffreys: {tables: binomial(cl=jeffreys), copy_from: lower and upper from BinomialCLs}
  proportion:clopper-pearson: {tables: binomial(cl=clopperpearson), copy_from: lower and upper from BinomialCLs}
  proportion:mid-p: {tables: binomial(cl=midp), copy_from: lower and upper from BinomialCLs}
  proportion:blaker: {tables: binomial(cl=blaker), copy_from: lower and upper from BinomialCLs}
  proportion:logit: {tables: binomial(cl=logit), copy_from: lower and upper from BinomialCLs}
  proportion:likelihood-ratio: {tables: binomial(cl=likelihoodratio), copy_from: lower and upper from BinomialCLs}
  risk_difference:wald: {tables: riskdiff(cl=wald), copy_from: lower and upper from PdiffCLs}
  risk_difference:wald-cc: {tables: riskdiff(cl=wald(correct)), copy_from: lower and upper from PdiffCLs}
  risk_difference:agresti-caffo: {tables: riskdiff(cl=ac), copy_from: lower and upper from PdiffCLs}
  risk_difference:hauck-anderson: {tables: riskdiff(cl=ha), copy_from: lower and upper from PdiffCLs}
  risk_difference:newcombe: {tables: riskdiff(cl=newcombe), copy_from: lower and upper from PdiffCLs}
  risk_difference:newcombe-cc: {tables: riskdiff(cl=newcombe(correct)), copy_from: lower and upper from PdiffCLs}
  risk_difference:mn: {tables: riskdiff(cl=mn), copy_from: lower and upper from PdiffCLs}
  risk_difference:mee: {tables: riskdiff(cl=mn(correct=no)), copy_from: lower and upper from PdiffCLs}
  risk_difference:chan-zhang:
    tables: riskdiff(cl=exact)
    exact: riskdiff(method=score)
    copy_from: lower and upper from PdiffCLs
  risk_difference:agresti-min:
    tables: riskdiff(cl=exact)
    exact: riskdiff(method=score2)
    copy_from: lower and upper from PdiffCLs
  risk_difference:santner-snell:
    tables: riskdiff(cl=exact)
    exact: riskdiff(method=noscore)
    copy_from: lower and upper from PdiffCLs
  risk_ratio:wald: {tables: relrisk(cl=wald), copy_from: lower and upper from RelativeRiskCLs}
  risk_ratio:wald-modified: {tables: relrisk(cl=waldmodified), copy_from: lower and upper from RelativeRiskCLs}
  risk_ratio:likelihood-ratio: {tables: relrisk(cl=lr), copy_from: lower and upper from RelativeRiskCLs}
  risk_ratio:mn: {tables: relrisk(cl=score), copy_from: lower and upper from RelativeRiskCLs}
  risk_ratio:koopman: {tables: relrisk(cl=score(correct=no)), copy_from: lower and upper from RelativeRiskCLs}
  risk_ratio:chan-zhang:
    tables: relrisk(cl=exact)
    exact: relrisk(method=score)
    copy_from: lower and upper from RelativeRiskCLs
  risk_ratio:agresti-min:
    tables: relrisk(cl=exact)
    exact: relrisk(method=score2)
    copy_from: lower and upper from RelativeRiskCLs
  risk_ratio:santner-snell:
    tables: relrisk(cl=exact)
    exact: relrisk(method=noscore)
    copy_from: lower and upper from RelativeRiskCLs
  odds_ratio:wald: {tables: or(cl=wald), copy_from: lower and upper from OddsRatioCLs}
  odds_ratio:wald-modified: {tables: or(cl=waldmodified), copy_from: lower and upper from OddsRatioCLs}
  odds_ratio:likelihood-ratio: {tables: or(cl=lr), copy_from: lower and upper from OddsRatioCLs}
  odds_ratio:mid-p: {tables: or(cl=midp), copy_from: lower and upper from OddsRatioCLs}
  odds_ratio:mn: {tables: or(cl=score), copy_from: lower and upper from OddsRatioCLs}
  odds_ratio:score: {tables: or(cl=score(correct=no)), copy_from: lower and upper from OddsRatioCLs}
  odds_ratio:exact: {tables: or(cl=exact), exact: or, copy_from: lower and upper from OddsRatioCLs}
  common_risk_difference:mh-sato:
    tables: commonriskdiff(cl=mh test=mh)
    copy_from: estimate, lower and upper from CommonPdiff, and statistic and p_value from CommonPdiffTests
  common_risk_difference:summary-score:
    tables: commonriskdiff(cl=score test=score)
    copy_from: estimate, lower and upper from CommonPdiff, and statistic and p_value from CommonPdiffTests
  common_risk_difference:minimum-risk:
    tables: commonriskdiff(cl=mr test=mr)
    copy_from: estimate, lower and upper from CommonPdiff, and statistic and p_value from CommonPdiffTests
  common_risk_difference:newcombe: {tables: commonriskdiff(cl=newcombe), copy_from: lower and upper from CommonPdiff}
  common_risk_difference:klingenberg: {tables: commonriskdiff(cl=k), copy_from: lower and upper from CommonPdiff}
  common_risk_difference:mn:
    tables: commonriskdiff(cl=mnmh)
    copy_from: lower and upper of the common difference (SAS Viya only, from LTS 2023.10)
  common_risk_ratio:mh:
    tables: cmh
    copy_from: estimate, lower and upper of the Mantel-Haenszel column 1 relative risk
  common_risk_ratio:logit:
    tables: cmh
    copy_from: estimate, lower and upper of the logit column 1 relative risk
  common_odds_ratio:mh:
    tables: cmh
    copy_from: estimate, lower and upper of the Mantel-Haenszel odds ratio
  common_odds_ratio:logit:
    tables: cmh
    copy_from: estimate, lower and upper of the logit odds ratio
  common_odds_ratio:exact: {exact: comor, copy_from: the exact lower and upper from CommonOddsRatioCL}
  paired_risk_difference:wald:
    tables: commonriskdiff(cl=mh)
    copy_from: estimate, lower and upper from CommonPdiff
  association_test:chi-square: {tables: chisq, copy_from: statistic and p_value from the row Chi-Square of ChiSq}
  association_test:chi-square-cc:
    tables: chisq
    copy_from: statistic and p_value from the row Continuity Adj. Chi-Square of ChiSq
  association_test:n-1:
    tables: chisq
    copy_from: statistic and p_value from the row Mantel-Haenszel Chi-Square of ChiSq
  association_test:likelihood-ratio:
    tables: chisq
    copy_from: statistic and p_value from the row Likelihood Ratio Chi-Square of ChiSq
  association_test:fisher:
    exact: fisher
    copy_from: p_less (left-sided), p_greater (right-sided) and p_value (two-sided)
  association_test:barnard: {exact: barnard, copy_from: p_value (two-sided) from BarnardsTest}
  common_association_test:cmh: {tables: cmh, copy_from: statistic and p_value from the row General Association of CMH}
  homogeneity_test:breslow-day: {tables: cmh, copy_from: statistic and p_value from BreslowDayTest}
  homogeneity_test:tarone: {tables: cmh(bdt), copy_from: statistic and p_value from BreslowDayTest}
  paired_association_test:mcnemar: {tables: agree, copy_from: statistic and p_value from McNemarsTest}
  paired_association_test:exact: {tables: agree, exact: mcnem, copy_from: the exact p_value from McNemarsTest}
  paired_association_test:mid-p:
    tables: agree
    exact: mcnem / midp
    copy_from: the exact mid p-value as p_value (the option is unconfirmed)
