# Figures that R's packages did not give by themselves. They are compared, but never counted as agreement with R.
version: 1
derived:
  - sources: [by definition, own R code]
    why: The script states the figure, or finds it by listing every table.
  - sources: [stats::prop.trend.test]
    fields: [p_less, p_greater]
    why: The script takes the normal tails of the signed root of R's chi-square.
  - calls: [pool_imputations]
    fields: [p_less, p_greater]
    why: The script takes the t tails of mice's statistic.
