# What a reader should know of these cases. The validation report shows it beside each.
version: 1
caveats:
  - caveat: tightened
    sources: ["exact2x2::exact2x2", "exactci::poisson.exact", "stats::mantelhaen.test(exact=TRUE)"]
    why: >-
      fisher.test, mantelhaen.test, exact2x2 and poisson.exact ran with the tolerance of their root finder lowered to
      1e-15. Stock R prints their limits to about four digits of these.
