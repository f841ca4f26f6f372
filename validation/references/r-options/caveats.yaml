# What a reader should know of these cases. The validation report shows it beside each.
version: 1
caveats:
  - caveat: own-code
    sources: [Our own R code]
    why: >-
      No R package gives these p-values. A model that had read fourfold's manual wrote the R code, around a package's
      own interval or test where there is one.
