# The study file's analyses of a yes-or-no or count endpoint, beyond a comparison of counts.
version: 1
requirements:
  - id: FF-ANA-071
    text: >-
      fourfold shall adjust a comparison for the stated covariates and factors, and keep a marginal effect apart from a
      conditional one.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The adjusted comparison is often the primary analysis, and the two odds ratios differ.
    studies: [primary]
    since: 0.2.0
  - id: FF-ANA-072
    text: >-
      fourfold shall count in a footnote the subjects whom a model leaves out, and print NE with its reason where a
      model has no estimate.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A last iteration, or a smaller analysis set, looks like any other result.
    since: 0.2.0
  - id: FF-ANA-073
    text: fourfold shall test the interaction of arm and subgroup for each variable and pair of arms.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: It guides the reading of a forest plot.
    since: 0.2.0
  - id: FF-ANA-074
    text: fourfold shall decide on a null rate and on equivalence from the unrounded limits, and test a trend with dose.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: These decide a single-arm, a biosimilar or a dose-finding trial.
    studies: [primary]
    since: 0.2.0
  - id: FF-ANA-075
    text: fourfold shall apply the missing-data rule at each visit, and draw response by visit from the stored results.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: A subject with no record at a visit is easily lost from its denominator.
    since: 0.2.0
