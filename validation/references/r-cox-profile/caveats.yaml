# What a reader should know of these cases. The validation report shows it beside each.
version: 1
caveats:
  - caveat: own-code
    sources: [stats::confint of a Poisson glm]
    why: >-
      coxph() has no profile limits. The script lays the risk sets out as a Poisson model, whose limits confint() gives.
