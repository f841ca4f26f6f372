# Pairs the wording of two other programmers with that of study.yaml: Atorus Research's RTFs, and CDISC's report.
#
#   fourfold qc study.yaml FOLDER_OF_RTFS --data FOLDER_OF_DATASETS --map map.yaml --out qc
version: 1

# The report's text has tables of its own, which study.yaml does not make.
ignore_files: [11-1, 12-1, 12-2, 12-3, 12-4]

columns:
  Xan. Low: Xanomeline Low Dose
  Xan. High: Xanomeline High Dose
  Xanomeline Low: Xanomeline Low Dose
  Xanomeline High: Xanomeline High Dose
  Fisher's Exact p-values: p-value
  Placebo vs. Low Dose: Xanomeline Low Dose vs Placebo
  Placebo vs. High Dose: Xanomeline High Dose vs Placebo

outputs:
  t14-3-10:
    columns: {Bsln Mean: Baseline / Mean, Bsln Std: Baseline / Std}
  t14-6-04:
    labels: {2: Wk 2, 4: Wk 4, 6: Wk 6, 8: Wk 8, 12: Wk 12, 16: Wk 16, 20: Wk 20, 24: Wk 24, 26: Wk 26}
  t14-6-06:
    labels: {0: Normal, 1: High}
