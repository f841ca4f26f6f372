# What a reader should know of these cases. The validation report shows it beside each.
version: 1
caveats:
  - caveat: own-code
    sources: ["MASS::glm.nb, refined with MASS::theta.ml; covariance from numDeriv"]
    why: >-
      glm.nb() has only the expected information. The script writes out the likelihood, and numDeriv gives its Hessian.
  - caveat: own-code
    sources: ["logistf::logistf; limits and test from our own R code"]
    why: >-
      Under complete separation, the script profiles the penalised likelihood itself.
