# The choices that no reference can prove, by their reason.
version: 1
unproved:
  It may only repeat the population of the output that `of` names, so it changes nothing:
    - Sensitivity.population
  Its only effect is to refuse a short row, which has no figure. The check readers/damaged-files shows that refusal:
    - "Source.pad_short_rows: false"
