# Figures that R's packages did not give by themselves. They are compared, but never counted as agreement with R.
version: 1
derived:
  - sources: [by definition]
    why: The script states that the figure is undefined.
  - ids:
      - r-survival/hazard_ratio/profile/005
      - r-survival/hazard_ratio/profile/006
      - r-survival/hazard_ratio/profile/007
      - r-survival/hazard_ratio/profile/008
      - r-survival/hazard_ratio/profile/013
      - r-survival/hazard_ratio/profile/019
      - r-survival/hazard_ratio/profile/020
      - r-survival/hazard_ratio/profile/021
      - r-survival/hazard_ratio/profile/022
      - r-survival/hazard_ratio/profile/027
      - r-survival/hazard_ratio/profile/033
      - r-survival/hazard_ratio/profile/034
      - r-survival/hazard_ratio/profile/035
      - r-survival/hazard_ratio/profile/036
      - r-survival/hazard_ratio/profile/041
      - r-survival/hazard_ratio/profile/043
      - r-survival/hazard_ratio/profile/050
      - r-survival/hazard_ratio/profile/051
      - r-survival/hazard_ratio/profile/053
      - r-survival/hazard_ratio/profile/059
      - r-survival/hazard_ratio/profile/061
      - r-survival/hazard_ratio/profile/063
    fields: [lower, upper, statistic, p_value, p_less, p_greater]
    why: The script solves for the profile limits and the test itself, from the log likelihoods of coxph().
  - sources: ["survival::coxph(ties='exact') score test"]
    fields: [statistic, p_value]
    why: The script lays out and weights the risk sets before coxph() sees them.
  - sources: [survival::survfit for each arm, survRM2's one-arm routine]
    fields: [estimate, std_error, lower, upper, statistic, p_value]
    why: The script computes the difference from each arm's figures.
  - calls: [survival_difference, restricted_mean_difference]
    fields: [std_error, statistic, by_arm.lower, by_arm.upper]
    why: The script computes it from each arm's estimate and standard error.
  - calls: [survival_difference, restricted_mean_difference]
    fields: [p_value]
    why: >-
      The script computes it from the difference and its error. With a null of 0, it stops unless tern or survRM2 has the
      same figure.
  - fields: [z, p_less, p_greater]
    why: The script signs the root of R's chi-square, or takes the normal tails of z.
  - calls: [hazard_ratio]
    fields: [statistic, p_value]
    why: The script computes the test at the null ratio from coxph()'s coefficient and variance.
