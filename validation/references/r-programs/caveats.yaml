# What a reader should know of these cases. The validation report shows it beside each.
version: 1
caveats:
  - caveat: own-code
    why: >-
      No R package gives these results. A model that had seen fourfold's code wrote the R code, so it checks the computing
      and not the definitions.
