# Continuous and time-to-event endpoints of the made-up trial in study.yaml, with one output of each kind.
version: 1
study: DEMO-301 (synthetic data)

data:
  adsl: data/adsl.xpt
  adeff: data/adeff.xpt
  adae: data/adae.xpt
  adis: data/adis.xpt
  adflare: data/adflare.xpt

arms: [Placebo, Examplimab 100 mg, Examplimab 200 mg]
control: Placebo

populations:
  itt: {label: Intent-to-Treat Population, where: ITTFL = 'Y', arm: TRT01P}
  per-protocol: {label: Per-Protocol Population, where: PPROTFL = 'Y', arm: TRT01P}
  safety: {label: Safety Population, where: SAFFL = 'Y', arm: TRT01A}

events:
  teae: {data: adae, where: TRTEMFL = 'Y'}

outputs:
  ae-dots:
    type: terms
    number: 14.3.1
    table: false                       # the figure stands alone
    title: Treatment-Emergent Adverse Events in at Least 3% of Any Arm
    population: safety
    events: teae
    terms: {AEDECOD: Preferred Term}
    min_percent: 3
    sort: difference
    compare: {measure: risk_difference, method: mn}
