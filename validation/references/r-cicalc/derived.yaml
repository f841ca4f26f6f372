# Figures that cicalc did not give by itself. They are compared, but never counted as agreement with R.
version: 1
derived:
  - calls: [risk_difference, common_risk_difference]
    fields: [statistic, p_value, p_less, p_greater]
    why: The script computes the test from cicalc's statistic, or from the width of its interval.
  - calls: [risk_difference, common_proportion]
    fields: [estimate]
    why: The script computes the observed value from the counts.
