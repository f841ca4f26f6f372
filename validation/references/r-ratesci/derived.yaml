# Figures that ratesci did not give by itself. They are compared, but never counted as agreement with R.
version: 1
derived:
  - fields: [estimate]
    why: For one table the script computes the observed value from the counts.
  - fields: [p_value]
    why: The script doubles the smaller of ratesci's one-sided p-values.
  - fields: [heterogeneity.tau2]
    why: The script computes it from ratesci's Q and variances.
