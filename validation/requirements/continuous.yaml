# Methods for a continuous endpoint. Written from the specification and never from the code.
version: 1
requirements:
  - id: FF-STAT-301
    text: fourfold shall give the t interval and test for a mean and for a geometric mean.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: Titres and other measurements are judged by their limits.
    methods: [mean:t, mean:geometric]
    since: 0.2.0
  - id: FF-STAT-302
    text: >-
      fourfold shall give the two-sample t interval and test for a difference of means, with a pooled variance and with
      Satterthwaite's approximation.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A treatment effect is judged by its limits and p-value.
    methods: [mean_difference:pooled, mean_difference:satterthwaite]
    since: 0.2.0
  - id: FF-STAT-303
    text: fourfold shall give the Hodges–Lehmann shift between two arms, with its limits.
    factors: {severity: high, likelihood: high, detectability: low}
    because: It is the treatment effect of a rank analysis.
    methods: [mean_difference:hodges-lehmann]
    since: 0.2.0
  - id: FF-STAT-304
    text: >-
      fourfold shall give the t interval and test for a ratio of geometric means, with a pooled variance and with
      Satterthwaite's approximation.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: Non-inferiority of an immune response is decided by the lower limit.
    methods: [geometric_mean_ratio:pooled, geometric_mean_ratio:satterthwaite]
    since: 0.2.0
  - id: FF-STAT-305
    text: fourfold shall give the F test of a one-way analysis of variance.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: It compares the arms in descriptive tables.
    methods: [location_test:anova]
    since: 0.2.0
  - id: FF-STAT-306
    text: fourfold shall give the Wilcoxon rank-sum and Kruskal–Wallis tests, with mid-ranks for ties.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: A rank test can be the primary test of a skewed or ordinal endpoint.
    methods: [location_test:wilcoxon, location_test:kruskal-wallis]
    since: 0.2.0
  - id: FF-STAT-307
    text: fourfold shall give the van Elteren test of two arms or more, within strata.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: It can be the primary test of a stratified trial.
    methods: [location_test:van-elteren]
    since: 0.2.0
  - id: FF-STAT-308
    text: >-
      fourfold shall give LS means with equal or observed margins, their differences and the type III test of arm from
      an analysis of covariance, and no number for a figure that is not estimable.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: It is the usual primary analysis of a continuous endpoint at one visit.
    methods: [adjusted_mean_difference:ancova]
    since: 0.2.0
  - id: FF-STAT-309
    text: fourfold shall give the test of a linear trend in dose, adjusted for covariates and factors.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: It can be the primary test of a dose-ranging trial.
    methods: [dose_response_test:linear]
    since: 0.2.0
  - id: FF-STAT-310
    text: >-
      fourfold shall give LS means and their differences, at each visit and averaged over visits, from a mixed model for
      repeated measures. It shall fit by REML the first of the named covariance structures that the data determine, and
      use Satterthwaite's degrees of freedom.
    factors: {severity: high, likelihood: high, detectability: low}
    because: It is the usual primary analysis of a continuous endpoint over visits.
    methods: [repeated_mean_difference:satterthwaite]
    since: 0.2.0
  - id: FF-STAT-311
    text: >-
      fourfold shall give Kenward–Roger standard errors and degrees of freedom for a mixed model for repeated measures,
      in SAS's covariance parameters, with and without the second-derivative term.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Analysis plans name this adjustment, and it changes the limits and the p-value.
    methods: [repeated_mean_difference:kenward-roger, repeated_mean_difference:kenward-roger-linear]
    since: 0.2.0
  - id: FF-STAT-312
    text: fourfold shall give the F test of an interaction between arm and subgroup in a linear model.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: The consistency of an effect across subgroups is judged by it.
    methods: [mean_interaction_test:ancova]
    since: 0.2.0
