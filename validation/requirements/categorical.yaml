# Larger tables, multiplicity and pooling. Written from the specification and never from the code.
version: 1
requirements:
  - id: FF-STAT-501
    text: >-
      fourfold shall give the Pearson and likelihood-ratio chi-square tests of a table with any number of arms and
      categories.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A descriptive table's p-value is read as evidence of imbalance.
    methods: [table_test:chi-square, table_test:likelihood-ratio]
    since: 0.2.0
  - id: FF-STAT-502
    text: >-
      fourfold shall give Fisher's exact test of a table with any number of arms and categories, and never an
      approximation in its place.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Sparse safety tables are tested this way.
    methods: [table_test:fisher]
    since: 0.2.0
  - id: FF-STAT-503
    text: >-
      fourfold shall give the three Cochran–Mantel–Haenszel statistics over strata, with table, given, rank or modified
      ridit scores.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: An ordered endpoint is judged by this p-value.
    methods: [common_table_test:general, common_table_test:row-mean, common_table_test:correlation]
    since: 0.2.0
  - id: FF-STAT-504
    text: >-
      fourfold shall give the Cochran–Armitage test for a trend in proportions, large-sample and exact, one-sided and
      two-sided.
    factors: {severity: high, likelihood: high, detectability: low}
    because: It is the evidence of a response to dose.
    methods: [trend_test:cochran-armitage, trend_test:exact]
    since: 0.2.0
  - id: FF-STAT-505
    text: fourfold shall adjust p-values by the Bonferroni, Holm, Hochberg, Hommel and Benjamini–Hochberg procedures.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: An adjusted p-value decides whether a claim is made.
    methods:
      - adjust_p_values:bonferroni
      - adjust_p_values:holm
      - adjust_p_values:hochberg
      - adjust_p_values:hommel
      - adjust_p_values:benjamini-hochberg
    since: 0.2.0
  - id: FF-STAT-506
    text: fourfold shall adjust p-values for a fixed sequence of tests, and for a graph of weighted hypotheses.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: An adjusted p-value decides whether a claim is made.
    methods: [adjust_p_values:fixed-sequence, adjust_p_values:graphical]
    since: 0.2.0
  - id: FF-STAT-507
    text: >-
      fourfold shall pool the analyses of imputed datasets by Rubin's rules, with Rubin's or Barnard and Rubin's degrees
      of freedom.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The pooled result is the analysis when responses are missing.
    methods: [pool_imputations:rubin, pool_imputations:barnard-rubin]
    since: 0.2.0
