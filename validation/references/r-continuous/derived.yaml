# Figures that R's packages did not give by themselves. They are compared, but never counted as agreement with R.
version: 1
derived:
  - sources: ["generate.R's own order statistics"]
    why: No R package has SAS's rule for the Hodges–Lehmann limits, so the script sorts the differences itself.
  - sources: ["mmrm(method='Kenward-Roger', vcov='Kenward-Roger-Linear'), emmeans; the second-derivative term"]
    why: mmrm does not offer Kenward and Roger's second-derivative term in SAS's parameters, so the script adds it.
  - sources: [docs/continuous-methods.md]
    why: The case states a rule of the manual for bad input or an undefined result, and holds no figure from R.
  - sources: [stats::wilcox.test]
    fields: [statistic]
    why: The script takes |z| from the p-value.
  - fields: [n, sd, cv, by_arm.n, by_arm.sd, by_arm.cv]
    why: The script computes these from the data.
