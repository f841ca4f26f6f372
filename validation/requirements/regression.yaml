# Covariate-adjusted methods for binary and count endpoints.
version: 1
requirements:
  - id: FF-STAT-201
    text: >-
      fourfold shall give the odds ratio of a logistic regression on covariates and factors, with Wald or with profile
      likelihood limits and test.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary comparison of a trial is judged by these limits and this test.
    methods:
      - adjusted_odds_ratio:wald
      - adjusted_odds_ratio:profile
    since: 0.2.0
  - id: FF-STAT-202
    text: >-
      fourfold shall give the odds ratio of Firth's penalised logistic regression, with Wald or with profile limits and
      test.
    factors: {severity: high, likelihood: high, detectability: low}
    because: It is the planned fallback where events are too few for the ordinary fit.
    methods:
      - adjusted_odds_ratio:firth
      - adjusted_odds_ratio:firth-wald
    since: 0.2.0
  - id: FF-STAT-203
    text: >-
      fourfold shall give the standardised risk difference, risk ratio and odds ratio of a logistic regression, with the
      delta method's variance from the model's or the sandwich covariance.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary comparison of a trial is judged by these limits and this test.
    methods:
      - marginal_risk_difference:ge
      - marginal_risk_ratio:ge
      - marginal_odds_ratio:ge
      - marginal_risk_difference:ge-robust
      - marginal_risk_ratio:ge-robust
      - marginal_odds_ratio:ge-robust
    since: 0.2.0
  - id: FF-STAT-204
    text: >-
      fourfold shall give the standardised risk difference, risk ratio and odds ratio with the variance of Ye and
      others, allowing on request for stratified permuted blocks.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary comparison of a trial is judged by these limits and this test.
    methods:
      - marginal_risk_difference:ye
      - marginal_risk_ratio:ye
      - marginal_odds_ratio:ye
    since: 0.2.0
  - id: FF-STAT-205
    text: >-
      fourfold shall give the adjusted risk ratio of a modified Poisson regression.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary comparison of a trial is judged by these limits and this test.
    methods:
      - adjusted_risk_ratio:modified-poisson
    since: 0.2.0
  - id: FF-STAT-206
    text: >-
      fourfold shall give the adjusted rate ratio and each arm's rate from a Poisson regression, unscaled or scaled by
      Pearson's chi-square.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary comparison of a trial is judged by these limits and this test.
    methods:
      - adjusted_rate_ratio:poisson
      - adjusted_rate_ratio:quasi-poisson
    since: 0.2.0
  - id: FF-STAT-207
    text: >-
      fourfold shall give the adjusted rate ratio, each arm's rate and the dispersion from a negative binomial
      regression, with the observed or the expected information.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The primary comparison of a trial is judged by these limits and this test.
    methods:
      - adjusted_rate_ratio:negative-binomial
      - adjusted_rate_ratio:negative-binomial-expected
    since: 0.2.0
  - id: FF-STAT-208
    text: >-
      fourfold shall give the Wald and the likelihood ratio test of an interaction between arm and subgroup in a
      logistic regression.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: The consistency of an effect across subgroups is judged by it.
    methods:
      - interaction_test:wald
      - interaction_test:likelihood-ratio
    since: 0.2.0
  - id: FF-STAT-209
    text: >-
      fourfold shall give a warning and a count for the subjects that a model leaves out for a missing value, and shall
      refuse an impossible value by its column.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A subject dropped in silence changes the analysis population.
    since: 0.2.0
  - id: FF-STAT-210
    text: >-
      fourfold shall give NaN with a reason, and never a last iteration, where a regression is separated or its arm is
      confounded.
    factors: {severity: high, likelihood: high, detectability: high}
    because: A huge ratio from a fit without a maximum reads as a result.
    since: 0.2.0
