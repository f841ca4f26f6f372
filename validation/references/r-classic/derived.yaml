# Figures that R's packages did not give by themselves. They are compared, but never counted as agreement with R.
version: 1
derived:
  - sources: [stats::glm deviance]
    why: The script solves for the limit itself, from the deviances of glm().
  - sources: ["exact2x2::uncondExact2x2(method='user'"]
    why: exact2x2 is given our ordering statistic.
  - sources: ["metafor::escalc('RR', add=0) on x + 0.5"]
    why: The script modifies the counts before metafor sees them.
  - fields: [estimate]
    why: For most methods the script computes the observed value from the counts.
  - ids:
      - r-classic/common_risk_ratio/logit/003
      - r-classic/common_risk_ratio/logit/010
      - r-classic/common_risk_ratio/logit/012
      - r-classic/common_risk_ratio/logit/015
      - r-classic/common_risk_ratio/logit/017
      - r-classic/common_risk_ratio/logit/022
      - r-classic/common_risk_ratio/logit/023
    why: The script adds 0.5 to the cells of a stratum with a zero count before metafor sees it.
