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

variables:
  EASIBL: {label: Baseline EASI score, decimals: 1}
  BASE: {label: Baseline titre, decimals: 0}
  REGION: {label: Region, levels: [North America, Europe, Asia-Pacific]}
  SEX: {label: Sex, levels: {F: Female, M: Male}}
  PRIORFL: {label: Prior systemic therapy, levels: {Y: 'Yes', N: 'No'}}
  AVISITN: {label: Visit, levels: {4: Week 4, 8: Week 8, 16: Week 16}}

endpoints:
  easi:                                # `value` makes it continuous
    label: Percent change in EASI
    data: adeff
    where: PARAMCD = 'EASI' and DTYPE is missing
    value: PCHG
    decimals: 0
    visit: AVISITN
  easi-locf:
    label: Percent change in EASI at Week 16 (LOCF)
    data: adeff
    where: PARAMCD = 'EASI' and AVISITN = 16
    value: PCHG
    decimals: 0
  titre: {label: Antibody titre, data: adis, value: AVAL, decimals: 0}
  flare:                               # `censored` makes it a time to event
    label: Time to first flare
    data: adflare
    time: AVAL
    censored: CNSR
    reason: EVNTDESC
    unit: days

events:
  teae: {data: adae, where: TRTEMFL = 'Y'}

outputs:
  easi-ancova:
    type: continuous
    number: 14.2.1
    title: Percent Change in EASI at Week 16 (LOCF), by Analysis of Covariance
    population: itt
    endpoint: easi-locf
    compare: {measure: ls_mean_difference, method: ancova, covariates: EASIBL, factors: REGION, test: ancova}
    dose: [0, 100, 200]

  easi-ranks:
    type: continuous
    number: 14.2.2
    title: Percent Change in EASI at Week 16 (LOCF), by Ranks
    population: itt
    endpoint: easi-locf
    show: {n: "{n}", "Median (Q1, Q3)": "{median} ({q1}, {q3})", van Elteren p-value: {test: "{p}"}}
    compare: {measure: mean_difference, method: hodges-lehmann, test: wilcoxon}
    test: {method: van-elteren, strata: [REGION]}

  easi-over-time:
    type: continuous
    number: 14.2.3
    figure: 14.2.3
    title: Mean Percent Change in EASI over Time
    population: itt
    endpoint: easi
    by: AVISITN
    show: {n: "{n}", Mean (95% CI): {mean: "{estimate} ({lower}, {upper})"}}
    compare: {measure: mean_difference, method: satterthwaite}

  easi-mmrm:
    type: repeated
    number: 14.2.4
    figure: 14.2.4
    title: Percent Change in EASI, by Repeated Measures
    population: itt
    endpoint: easi
    compare:
      measure: ls_mean_difference
      method: kenward-roger
      covariates: EASIBL
      factors: REGION
      by_visit: EASIBL
      covariance: [unstructured, toeplitz-heterogeneous, cs]
      test: kenward-roger

  easi-sensitivity:
    type: sensitivity
    number: 14.2.5
    title: Sensitivity Analyses of the Percent Change in EASI at Week 16
    of: easi-mmrm
    rows:
      Primary analysis: {}
      Per-protocol population: {population: per-protocol}
      Compound symmetry: {covariance: cs, method: satterthwaite}
      Last observation carried forward: {endpoint: easi-locf, method: ancova}

  easi-subgroups:
    type: subgroups
    number: 14.2.6
    figure: 14.2.6
    title: Percent Change in EASI at Week 16 (LOCF), by Subgroup
    population: itt
    endpoint: easi-locf
    variables: [SEX, PRIORFL]
    compare: {measure: ls_mean_difference, method: ancova, covariates: EASIBL, better: lower}

  titres:
    type: titres
    number: 14.2.7
    figure: 14.2.7
    title: Antibody Titres after a Booster
    population: per-protocol
    endpoint: titre
    page_by: PARAM
    by: AVISIT
    baseline: BASE
    rises: 4
    interval: clopper-pearson
    compare: {measure: geometric_mean_ratio, method: pooled, better: higher, margin: 0.67}

  flare:
    type: time-to-event
    number: 14.2.8
    figure: 14.2.8
    title: Time to First Flare
    population: itt
    endpoint: flare
    interval: log-log
    landmarks: [28, 84]
    tau: 105
    ticks: 14
    compare: {measure: hazard_ratio, method: wald, ties: efron, strata: [PRIORFL], test: log-rank}

  flare-subgroups:
    type: subgroups
    number: 14.2.9
    figure: 14.2.9
    title: Time to First Flare, by Subgroup
    population: itt
    endpoint: flare
    variables: [SEX, REGION]
    compare: {measure: hazard_ratio, method: profile, ties: breslow, better: lower}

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
