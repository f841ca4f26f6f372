# Time to event. Written from the specification and never from the code, so that a missing method shows.
version: 1
requirements:
  - id: FF-STAT-401
    text: >-
      fourfold shall give the Kaplan–Meier estimate at stated times, with Greenwood's standard error, the number at
      risk, and limits on five scales. After the last follow-up it shall give none unless asked, or unless the curve is
      0.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: An event-free rate is read from the curve.
    methods:
      - survival_probability:log-log
      - survival_probability:log
      - survival_probability:linear
      - survival_probability:logit
      - survival_probability:arcsine
    since: 0.2.0
  - id: FF-STAT-402
    text: >-
      fourfold shall give the median and other quantiles of the time to an event by the rules of PROC LIFETEST, with
      Brookmeyer–Crowley limits, and no number for one that is not reached.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: The median is the usual summary of a time-to-event endpoint.
    methods:
      - survival_quantile:log-log
      - survival_quantile:log
      - survival_quantile:linear
      - survival_quantile:logit
      - survival_quantile:arcsine
    since: 0.2.0
  - id: FF-STAT-403
    text: >-
      fourfold shall give the difference in Kaplan–Meier estimates between each arm and the control at one time, with
      its Wald interval and test.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: A landmark difference can be a primary analysis.
    methods: [survival_difference:wald]
    since: 0.2.0
  - id: FF-STAT-404
    text: >-
      fourfold shall give each arm's restricted mean time and its difference from the control's, with Wald intervals and
      a test.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: It takes the place of a hazard ratio when hazards are not proportional.
    methods: [restricted_mean_difference:wald]
    since: 0.2.0
  - id: FF-STAT-405
    text: >-
      fourfold shall give the log-rank, Gehan–Wilcoxon and Fleming–Harrington tests of two or more arms, with or without
      strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: A time-to-event trial is judged by this p-value.
    methods: [survival_test:log-rank, survival_test:wilcoxon, survival_test:fleming-harrington]
    since: 0.2.0
  - id: FF-STAT-406
    text: >-
      fourfold shall give Cox hazard ratios with covariates, factors and strata, for Breslow's, Efron's and the discrete
      handling of ties, with Wald or profile likelihood limits. A ratio with no finite estimate shall be undefined, with
      a reason.
    factors: {severity: high, likelihood: high, detectability: low}
    because: The hazard ratio is the size of effect that a label states.
    methods: [hazard_ratio:wald, hazard_ratio:profile]
    since: 0.2.0
  - id: FF-STAT-407
    text: >-
      fourfold shall give the Wald and the likelihood ratio test of an interaction between arm and subgroup in a Cox
      model.
    factors: {severity: medium, likelihood: high, detectability: low}
    because: The consistency of an effect across subgroups is judged by it.
    methods: [hazard_interaction_test:wald, hazard_interaction_test:likelihood-ratio]
    since: 0.2.0
