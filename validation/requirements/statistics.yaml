# The catalogue's methods. Written from the specification and never from the code, so that a missing method shows.
version: 1
requirements:
  - id: FF-STAT-001
    text: fourfold shall give the Wald interval, with and without a continuity correction, for a proportion.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A response rate is judged by its limits.
    methods: [proportion:wald, proportion:wald-cc]
    since: 0.1.0
  - id: FF-STAT-002
    text: fourfold shall give the Wilson interval and test, with and without a continuity correction, for a proportion.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A response rate is judged by its limits.
    methods: [proportion:wilson, proportion:wilson-cc]
    since: 0.1.0
  - id: FF-STAT-003
    text: fourfold shall give the Agresti–Coull interval for a proportion.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A response rate is judged by its limits.
    methods: [proportion:agresti-coull]
    since: 0.1.0
  - id: FF-STAT-004
    text: fourfold shall give the Jeffreys interval for a proportion.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: A response rate is judged by its limits.
    methods: [proportion:jeffreys]
    since: 0.1.0
  - id: FF-STAT-005
    text: fourfold shall give the Clopper–Pearson interval and exact test for a proportion.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: A response rate is judged by its limits.
    methods: [proportion:clopper-pearson]
    since: 0.1.0
  - id: FF-STAT-006
    text: fourfold shall give the mid-p interval and test for a proportion.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: A response rate is judged by its limits.
    methods: [proportion:mid-p]
    since: 0.1.0
  - id: FF-STAT-007
    text: fourfold shall give Blaker's interval and two-sided test for a proportion.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: A response rate is judged by its limits.
    methods: [proportion:blaker]
    since: 0.1.0
  - id: FF-STAT-008
    text: fourfold shall give the logit interval for a proportion.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A response rate is judged by its limits.
    methods: [proportion:logit]
    since: 0.1.0
  - id: FF-STAT-009
    text: fourfold shall give the likelihood-ratio interval for a proportion.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: A response rate is judged by its limits.
    methods: [proportion:likelihood-ratio]
    since: 0.1.0
  - id: FF-STAT-010
    text: fourfold shall give the skewness-corrected score interval and test for a proportion.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: A response rate is judged by its limits.
    methods: [proportion:scas]
    since: 0.1.0
  - id: FF-STAT-011
    text: >-
      fourfold shall give the Wald interval, with and without a continuity correction, and the Wald test for a risk
      difference.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:wald, risk_difference:wald-cc]
    since: 0.1.0
  - id: FF-STAT-012
    text: fourfold shall give the Agresti–Caffo interval for a risk difference.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:agresti-caffo]
    since: 0.1.0
  - id: FF-STAT-013
    text: fourfold shall give the Hauck–Anderson interval for a risk difference.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:hauck-anderson]
    since: 0.1.0
  - id: FF-STAT-014
    text: fourfold shall give the Haldane and Jeffreys–Perks intervals for a risk difference.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:haldane, risk_difference:jeffreys-perks]
    since: 0.1.0
  - id: FF-STAT-015
    text: fourfold shall give Newcombe's interval, with and without a continuity correction, for a risk difference.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:newcombe, risk_difference:newcombe-cc]
    since: 0.1.0
  - id: FF-STAT-016
    text: fourfold shall give the MOVER interval from Jeffreys limits for a risk difference.
    factors: {severity: high, likelihood: low, detectability: low}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:mover-jeffreys]
    since: 0.1.0
  - id: FF-STAT-017
    text: >-
      fourfold shall give the exact unconditional interval that inverts two one-sided score tests (Chan–Zhang), and
      its test, for a risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:chan-zhang]
    since: 0.1.0
  - id: FF-STAT-018
    text: >-
      fourfold shall give the exact unconditional interval that inverts one two-sided score test (Agresti–Min), and
      its test, for a risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:agresti-min]
    since: 0.1.0
  - id: FF-STAT-019
    text: fourfold shall give the Santner–Snell exact unconditional interval and test for a risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:santner-snell]
    since: 0.1.0
  - id: FF-STAT-020
    text: fourfold shall give Mee's interval and the Farrington–Manning test for a risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:mee]
    since: 0.1.0
  - id: FF-STAT-021
    text: fourfold shall give the Miettinen–Nurminen interval and test for a risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:mn]
    since: 0.1.0
  - id: FF-STAT-022
    text: fourfold shall give the Gart–Nam interval and test for a risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:gart-nam]
    since: 0.1.0
  - id: FF-STAT-023
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides superiority or non-inferiority.
    methods: [risk_difference:scas]
    since: 0.1.0
  - id: FF-STAT-024
    text: fourfold shall give the log-Wald interval and test, and the modified Wald interval, for a risk ratio.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:wald, risk_ratio:wald-modified]
    since: 0.1.0
  - id: FF-STAT-025
    text: fourfold shall give Koopman's interval and test for a risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:koopman]
    since: 0.1.0
  - id: FF-STAT-026
    text: fourfold shall give the Miettinen–Nurminen interval and test for a risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:mn]
    since: 0.1.0
  - id: FF-STAT-027
    text: fourfold shall give the Gart–Nam interval and test for a risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:gart-nam]
    since: 0.1.0
  - id: FF-STAT-028
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:scas]
    since: 0.1.0
  - id: FF-STAT-029
    text: fourfold shall give the likelihood-ratio and support intervals for a risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:likelihood-ratio]
    since: 0.1.0
  - id: FF-STAT-030
    text: fourfold shall give the MOVER interval from Jeffreys limits for a risk ratio.
    factors: {severity: high, likelihood: low, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:mover-jeffreys]
    since: 0.1.0
  - id: FF-STAT-031
    text: >-
      fourfold shall give the exact unconditional interval that inverts two one-sided score tests (Chan–Zhang), and
      its test, for a risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:chan-zhang]
    since: 0.1.0
  - id: FF-STAT-032
    text: >-
      fourfold shall give the exact unconditional interval that inverts one two-sided score test (Agresti–Min), and
      its test, for a risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:agresti-min]
    since: 0.1.0
  - id: FF-STAT-033
    text: fourfold shall give the Santner–Snell exact unconditional interval and test for a risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides relative risk or vaccine efficacy.
    methods: [risk_ratio:santner-snell]
    since: 0.1.0
  - id: FF-STAT-034
    text: fourfold shall give the log-Wald interval and test, and the modified Wald interval, for an odds ratio.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit decides whether the treatments differ.
    methods: [odds_ratio:wald, odds_ratio:wald-modified]
    since: 0.1.0
  - id: FF-STAT-035
    text: fourfold shall give the score interval and test for an odds ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides whether the treatments differ.
    methods: [odds_ratio:score]
    since: 0.1.0
  - id: FF-STAT-036
    text: fourfold shall give the Miettinen–Nurminen interval and test for an odds ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides whether the treatments differ.
    methods: [odds_ratio:mn]
    since: 0.1.0
  - id: FF-STAT-037
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for an odds ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides whether the treatments differ.
    methods: [odds_ratio:scas]
    since: 0.1.0
  - id: FF-STAT-038
    text: fourfold shall give the likelihood-ratio interval for an odds ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides whether the treatments differ.
    methods: [odds_ratio:likelihood-ratio]
    since: 0.1.0
  - id: FF-STAT-039
    text: fourfold shall give the exact conditional and mid-p intervals and tests for an odds ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides whether the treatments differ.
    methods: [odds_ratio:exact, odds_ratio:mid-p]
    since: 0.1.0
  - id: FF-STAT-040
    text: fourfold shall give the Wald interval for a rate.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: Exposure-adjusted safety is judged by these limits.
    methods: [rate:wald]
    since: 0.1.0
  - id: FF-STAT-041
    text: fourfold shall give the score interval and test for a rate.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: Exposure-adjusted safety is judged by these limits.
    methods: [rate:score]
    since: 0.1.0
  - id: FF-STAT-042
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a rate.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: Exposure-adjusted safety is judged by these limits.
    methods: [rate:scas]
    since: 0.1.0
  - id: FF-STAT-043
    text: fourfold shall give the exact and mid-p intervals and tests for a rate.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: Exposure-adjusted safety is judged by these limits.
    methods: [rate:exact, rate:mid-p]
    since: 0.1.0
  - id: FF-STAT-044
    text: fourfold shall give the Jeffreys interval for a rate.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: Exposure-adjusted safety is judged by these limits.
    methods: [rate:jeffreys]
    since: 0.1.0
  - id: FF-STAT-045
    text: fourfold shall give the Wald interval and test for a rate difference.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit shows an excess of events.
    methods: [rate_difference:wald]
    since: 0.1.0
  - id: FF-STAT-046
    text: fourfold shall give the Miettinen–Nurminen interval and test for a rate difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit shows an excess of events.
    methods: [rate_difference:mn]
    since: 0.1.0
  - id: FF-STAT-047
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a rate difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit shows an excess of events.
    methods: [rate_difference:scas]
    since: 0.1.0
  - id: FF-STAT-048
    text: fourfold shall give the MOVER interval from Jeffreys limits for a rate difference.
    factors: {severity: high, likelihood: low, detectability: low}
    because: The limit shows an excess of events.
    methods: [rate_difference:mover-jeffreys]
    since: 0.1.0
  - id: FF-STAT-049
    text: fourfold shall give the log-Wald interval and test for a rate ratio.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The limit decides vaccine efficacy or an excess of events.
    methods: [rate_ratio:wald]
    since: 0.1.0
  - id: FF-STAT-050
    text: fourfold shall give the Miettinen–Nurminen interval and test for a rate ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides vaccine efficacy or an excess of events.
    methods: [rate_ratio:mn]
    since: 0.1.0
  - id: FF-STAT-051
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a rate ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides vaccine efficacy or an excess of events.
    methods: [rate_ratio:scas]
    since: 0.1.0
  - id: FF-STAT-052
    text: fourfold shall give the exact conditional and mid-p intervals and tests for a rate ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides vaccine efficacy or an excess of events.
    methods: [rate_ratio:exact, rate_ratio:mid-p]
    since: 0.1.0
  - id: FF-STAT-053
    text: fourfold shall give the likelihood-ratio and support intervals for a rate ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The limit decides vaccine efficacy or an excess of events.
    methods: [rate_ratio:likelihood-ratio]
    since: 0.1.0
  - id: FF-STAT-054
    text: fourfold shall give the MOVER interval from Jeffreys limits for a rate ratio.
    factors: {severity: high, likelihood: low, detectability: low}
    because: The limit decides vaccine efficacy or an excess of events.
    methods: [rate_ratio:mover-jeffreys]
    since: 0.1.0
  - id: FF-STAT-055
    text: >-
      fourfold shall give the stratified Wilson interval, with and without a continuity correction, for a proportion
      over strata.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: A stratified response rate is judged by its limits.
    methods: [common_proportion:wilson, common_proportion:wilson-cc]
    since: 0.1.0
  - id: FF-STAT-056
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a proportion over strata.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: A stratified response rate is judged by its limits.
    methods: [common_proportion:scas]
    since: 0.1.0
  - id: FF-STAT-057
    text: fourfold shall give the random-effects score (TDAS) interval and test for a proportion over strata.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: A stratified response rate is judged by its limits.
    methods: [common_proportion:tdas]
    since: 0.1.0
  - id: FF-STAT-058
    text: >-
      fourfold shall give the Mantel–Haenszel interval and test, with Sato's variance and with the independent one,
      for a risk difference over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_difference:mh-sato, common_risk_difference:mh-independent]
    since: 0.1.0
  - id: FF-STAT-059
    text: fourfold shall give the Miettinen–Nurminen interval and test for a risk difference over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_difference:mn]
    since: 0.1.0
  - id: FF-STAT-060
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a risk difference over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_difference:scas]
    since: 0.1.0
  - id: FF-STAT-061
    text: fourfold shall give the random-effects score (TDAS) interval and test for a risk difference over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_difference:tdas]
    since: 0.1.0
  - id: FF-STAT-062
    text: fourfold shall give the summary score interval and test for a risk difference over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_difference:summary-score]
    since: 0.1.0
  - id: FF-STAT-063
    text: fourfold shall give the stratified Newcombe interval for a risk difference over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_difference:newcombe]
    since: 0.1.0
  - id: FF-STAT-064
    text: fourfold shall give the minimum-risk interval and test for a risk difference over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_difference:minimum-risk]
    since: 0.1.0
  - id: FF-STAT-065
    text: fourfold shall give Klingenberg's interval for a risk difference over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_difference:klingenberg]
    since: 0.1.0
  - id: FF-STAT-066
    text: fourfold shall give the Mantel–Haenszel interval for a risk ratio over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_ratio:mh]
    since: 0.1.0
  - id: FF-STAT-067
    text: fourfold shall give the logit interval for a risk ratio over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_ratio:logit]
    since: 0.1.0
  - id: FF-STAT-068
    text: >-
      fourfold shall give Gart's score interval, with and without a skewness correction, for a risk ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_ratio:gart, common_risk_ratio:gart-nam]
    since: 0.1.0
  - id: FF-STAT-069
    text: fourfold shall give the Miettinen–Nurminen interval and test for a risk ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_ratio:mn]
    since: 0.1.0
  - id: FF-STAT-070
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a risk ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_ratio:scas]
    since: 0.1.0
  - id: FF-STAT-071
    text: fourfold shall give the random-effects score (TDAS) interval and test for a risk ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_risk_ratio:tdas]
    since: 0.1.0
  - id: FF-STAT-072
    text: fourfold shall give the Mantel–Haenszel interval for an odds ratio over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_odds_ratio:mh]
    since: 0.1.0
  - id: FF-STAT-073
    text: fourfold shall give the logit interval for an odds ratio over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_odds_ratio:logit]
    since: 0.1.0
  - id: FF-STAT-074
    text: fourfold shall give the exact conditional interval and test for an odds ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_odds_ratio:exact]
    since: 0.1.0
  - id: FF-STAT-075
    text: fourfold shall give the Miettinen–Nurminen interval and test for an odds ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_odds_ratio:mn]
    since: 0.1.0
  - id: FF-STAT-076
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for an odds ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_odds_ratio:scas]
    since: 0.1.0
  - id: FF-STAT-077
    text: fourfold shall give the random-effects score (TDAS) interval and test for an odds ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary analysis of a stratified trial rests on it.
    methods: [common_odds_ratio:tdas]
    since: 0.1.0
  - id: FF-STAT-078
    text: fourfold shall give the Miettinen–Nurminen interval and test for a rate difference over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Pooled safety analyses rest on it.
    methods: [common_rate_difference:mn]
    since: 0.1.0
  - id: FF-STAT-079
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a rate difference over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Pooled safety analyses rest on it.
    methods: [common_rate_difference:scas]
    since: 0.1.0
  - id: FF-STAT-080
    text: fourfold shall give the random-effects score (TDAS) interval and test for a rate difference over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Pooled safety analyses rest on it.
    methods: [common_rate_difference:tdas]
    since: 0.1.0
  - id: FF-STAT-081
    text: fourfold shall give the Miettinen–Nurminen interval and test for a rate ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Pooled safety analyses rest on it.
    methods: [common_rate_ratio:mn]
    since: 0.1.0
  - id: FF-STAT-082
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a rate ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Pooled safety analyses rest on it.
    methods: [common_rate_ratio:scas]
    since: 0.1.0
  - id: FF-STAT-083
    text: fourfold shall give the random-effects score (TDAS) interval and test for a rate ratio over strata.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Pooled safety analyses rest on it.
    methods: [common_rate_ratio:tdas]
    since: 0.1.0
  - id: FF-STAT-084
    text: fourfold shall give the Wald and Bonett–Price intervals for a paired risk difference.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A change within subjects is judged by its limits.
    methods: [paired_risk_difference:wald, paired_risk_difference:bonett-price]
    since: 0.1.0
  - id: FF-STAT-085
    text: fourfold shall give Newcombe's interval for a paired risk difference.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A change within subjects is judged by its limits.
    methods: [paired_risk_difference:newcombe]
    since: 0.1.0
  - id: FF-STAT-086
    text: fourfold shall give Tango's interval and test for a paired risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A change within subjects is judged by its limits.
    methods: [paired_risk_difference:tango]
    since: 0.1.0
  - id: FF-STAT-087
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a paired risk difference.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A change within subjects is judged by its limits.
    methods: [paired_risk_difference:scas]
    since: 0.1.0
  - id: FF-STAT-088
    text: fourfold shall give the log-Wald interval for a paired risk ratio.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A change within subjects is judged by its limits.
    methods: [paired_risk_ratio:wald]
    since: 0.1.0
  - id: FF-STAT-089
    text: fourfold shall give Tang's interval and test for a paired risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A change within subjects is judged by its limits.
    methods: [paired_risk_ratio:tang]
    since: 0.1.0
  - id: FF-STAT-090
    text: fourfold shall give the skewness-corrected score (SCAS) interval and test for a paired risk ratio.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A change within subjects is judged by its limits.
    methods: [paired_risk_ratio:scas]
    since: 0.1.0
  - id: FF-STAT-091
    text: fourfold shall give the quasi-binomial interval for a risk ratio from clusters.
    factors: {severity: high, likelihood: high, detectability: low}
    because: An interval that ignores clustering is too short.
    methods: [clustered_risk_ratio:quasi-binomial]
    since: 0.1.0
  - id: FF-STAT-092
    text: fourfold shall give Williams's interval for a risk ratio from clusters.
    factors: {severity: high, likelihood: high, detectability: low}
    because: An interval that ignores clustering is too short.
    methods: [clustered_risk_ratio:williams]
    since: 0.1.0
  - id: FF-STAT-093
    text: fourfold shall give the Rao–Scott interval for a risk ratio from clusters.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: An interval that ignores clustering is too short.
    methods: [clustered_risk_ratio:rao-scott]
    since: 0.1.0
  - id: FF-STAT-094
    text: >-
      fourfold shall give Pearson's chi-square test, its continuity-corrected form and the N − 1 test for two groups.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The p-value decides significance.
    methods: [association_test:chi-square, association_test:chi-square-cc, association_test:n-1]
    since: 0.1.0
  - id: FF-STAT-095
    text: fourfold shall give the likelihood-ratio test for two groups.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The p-value decides significance.
    methods: [association_test:likelihood-ratio]
    since: 0.1.0
  - id: FF-STAT-096
    text: fourfold shall give Fisher's exact test for two groups.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The p-value decides significance.
    methods: [association_test:fisher]
    since: 0.1.0
  - id: FF-STAT-097
    text: fourfold shall give Barnard's exact test for two groups.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The p-value decides significance.
    methods: [association_test:barnard]
    since: 0.1.0
  - id: FF-STAT-098
    text: >-
      fourfold shall give the Cochran–Mantel–Haenszel test, with and without a continuity correction, for two groups
      over strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The p-value decides significance.
    methods: [common_association_test:cmh, common_association_test:cmh-cc]
    since: 0.1.0
  - id: FF-STAT-099
    text: fourfold shall give the Breslow–Day test, with and without Tarone's correction, for the odds ratios of strata.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: It decides whether the strata may be pooled.
    methods: [homogeneity_test:breslow-day, homogeneity_test:tarone]
    since: 0.1.0
  - id: FF-STAT-100
    text: fourfold shall give McNemar's test, with and without a continuity correction, for pairs.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The p-value decides significance.
    methods: [paired_association_test:mcnemar, paired_association_test:mcnemar-cc]
    since: 0.1.0
  - id: FF-STAT-101
    text: fourfold shall give the exact and mid-p McNemar tests for pairs.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The p-value decides significance.
    methods: [paired_association_test:exact, paired_association_test:mid-p]
    since: 0.1.0
  - id: FF-STAT-102
    text: fourfold shall refuse impossible counts, levels and options, and require the method to be named.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: A plausible number from a mistaken input would go unseen.
    since: 0.1.0
  - id: FF-STAT-103
    text: fourfold shall give each table of an array the result that it has alone.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: Safety tables compute all their rows in one call.
    since: 0.1.0
  - id: FF-STAT-104
    text: fourfold shall give vaccine efficacy as one minus a ratio, with the limits exchanged.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: The lower limit of efficacy decides licensure.
    since: 0.1.0
  - id: FF-STAT-105
    text: >-
      fourfold shall leave out a stratum that lacks an arm with a warning, and give the reason for an undefined
      result.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: A silent omission would change the analysis unseen.
    since: 0.1.0
