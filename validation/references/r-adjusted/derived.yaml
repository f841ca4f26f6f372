# Figures that R's packages did not give by themselves. They are compared, but never counted as agreement with R.
# Wald limits and tests are not listed: they are the normal arithmetic on a package's estimate and standard error.
version: 1
derived:
  - sources: [fourfold's documented rule]
    why: With one subgroup there is no interaction, and R was not asked for one.
  - sources: [stats::glm; limits from stats::uniroot]
    fields: [lower, upper]
    why: The script solves for the limits itself, from the deviances of glm().
  - calls: [adjusted_odds_ratio:profile]
    fields: [statistic, p_value, p_less, p_greater]
    why: The script computes the test from the deviances of glm.fit().
  - fields: [by_arm.n, by_arm.events, by_arm.time]
    why: The script counts them from the data.
