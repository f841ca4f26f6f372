version: 1
files: {final.csv: demographics}
ignore_files: ['*.log']
columns: {COL1: Placebo}
outputs:
  demographics:
    columns: {COL2: Active}
    labels: {Gender: Sex}
    ignore_columns: [PAGE]
    big_n: absent
