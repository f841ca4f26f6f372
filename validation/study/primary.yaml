# yaml-language-server: $schema=study.schema.json
#
# The efficacy analysis of the made-up trial in study.yaml, as the analysis plan of a phase 3 trial would ask for it.
version: 1
study: DEMO-301 (synthetic data)

data:
  adsl: data/adsl.xpt
  adeff: data/adeff.xpt
  adae: data/adae.xpt
  adtte: data/adtte.xpt

arms: [Placebo, Examplimab 100 mg, Examplimab 200 mg]
control: Placebo

populations:
  itt: {label: Intent-to-Treat Population, where: ITTFL = 'Y', arm: TRT01P}
  per-protocol: {label: Per-Protocol Population, where: PPROTFL = 'Y', arm: TRT01P}
  safety: {label: Safety Population, where: SAFFL = 'Y', arm: TRT01A}

variables:
  AGE: {label: Age, decimals: 0}
  AGEGROUP:
    label: Age group (years)
    groups:
      18 to <40: AGE < 40
      40 to <65: AGE >= 40 and AGE < 65
      ≥65: AGE >= 65
  SEX: {label: Sex, levels: {F: Female, M: Male}}
  REGION: {label: Region, levels: [North America, Europe, Asia-Pacific]}
  PRIORFL: {label: Prior systemic therapy, levels: {Y: 'Yes', N: 'No'}}
  WEIGHTBL: {label: Weight, decimals: 1}
  EASIBL: {label: Baseline EASI score, decimals: 1}
  AVISITN: {label: Visit, levels: {4: Week 4, 8: Week 8, 16: Week 16}}

endpoints:
  easi75:
    label: EASI-75 at Week 16
    data: adeff
    where: PARAMCD = 'EASI' and AVISITN = 16 and DTYPE is missing
    response: PCHG <= -75
    missing: non-responder
  easi90:
    label: EASI-90 at Week 16
    data: adeff
    where: PARAMCD = 'EASI' and AVISITN = 16 and DTYPE is missing
    response: PCHG <= -90
    missing: non-responder
  easi75-by-visit:
    label: EASI-75
    data: adeff
    where: PARAMCD = 'EASI' and DTYPE is missing
    response: PCHG <= -75
    missing: non-responder
  easi75-estimand:                     # all its visits are read, and the last is analysed
    label: EASI-75 at Week 16
    data: adeff
    where: PARAMCD = 'EASI' and DTYPE is missing
    response: PCHG <= -75
    visits: {variable: AVISITN, values: [4, 8, 16], planned_days: [28, 56, 112]}
    intercurrent:
      Stopped for lack of efficacy: {strategy: composite, where: DCSREAS = 'Lack of efficacy', day: TRTDURD}
      Stopped for an adverse event: {strategy: while-on-treatment, where: DCSREAS = 'Adverse event', day: TRTDURD}
      Serious adverse event: {strategy: hypothetical, data: adae, where: TRTEMFL = 'Y' and AESER = 'Y', day: ASTDY}
      Skin infection: {strategy: treatment-policy, data: adtte, where: PARAMCD = 'TTSINF' and CNSR = 0, day: AVAL}
    missing: non-responder
    imputation: {model: logistic, covariates: [EASIBL], factors: [REGION, PRIORFL], imputations: 100, seed: 301}
  skin-infection:
    label: Skin infection
    data: adtte
    where: PARAMCD = 'TTSINF'
    response: CNSR = 0
    time: AVAL
    missing: error

events:
  teae: {data: adae, where: TRTEMFL = 'Y', onset: ASTDY}

outputs:
  primary:
    type: responder
    number: 14.2.1.1
    title: EASI-75 Response at Week 16, Primary Analysis
    population: itt
    endpoint: easi75
    interval: clopper-pearson
    compare:                           # the first is the primary measure
      - measure: risk_difference
        method: ye                     # standardisation, as in the FDA's 2023 guidance
        covariates: [EASIBL]
        factors: [REGION, PRIORFL]
        strata: [REGION, PRIORFL]      # the randomisation's, which lower the variance
        test: ye
      - measure: odds_ratio
        method: wald
        covariates: [EASIBL]
        factors: [REGION, PRIORFL]

  sensitivity:
    type: sensitivity
    number: 14.2.1.2
    title: EASI-75 Response at Week 16, Sensitivity Analyses
    of: primary
    rows:
      Primary analysis: {test: ye}
      Delta-method variance: {method: ge, strata: [], test: ge}
      Also adjusted for age and weight: {covariates: [EASIBL, AGE, WEIGHTBL], test: ye}
      Mantel-Haenszel: {method: mh-sato, covariates: [], factors: [], test: cmh}
      Observed cases: {missing: exclude, test: ye}
      Per-protocol population: {population: per-protocol, test: ye}

  subgroups:
    type: subgroups
    number: 14.2.1.3
    title: EASI-75 Response at Week 16 by Subgroup
    population: itt
    endpoint: easi75
    variables: [AGEGROUP, SEX, REGION, PRIORFL]
    compare: {measure: risk_difference, method: ye, covariates: [EASIBL], better: higher}
    interaction: likelihood-ratio
    figure: 14.2.1.4

  estimand:
    type: responder
    number: 14.2.1.5
    title: EASI-75 Response at Week 16, With Strategies for Intercurrent Events
    population: itt
    endpoint: easi75-estimand
    interval: wald
    compare: {measure: risk_difference, method: mh-sato, strata: [REGION, PRIORFL], test: cmh, better: higher}

  imputed:
    like: estimand
    number: 14.2.1.6
    title: EASI-75 Response at Week 16, Multiple Imputation
    missing: impute

  imputation-models:
    type: sensitivity
    number: 14.2.1.7
    title: EASI-75 Response at Week 16, Other Imputation Models
    of: imputed
    rows:
      Missing at random: {test: cmh}
      Score imputed: {missing: {model: linear}, test: cmh}
      Copy-reference: {missing: {assume: copy-reference}, test: cmh}
      Jump-to-control: {missing: {assume: jump-to-control}, test: cmh}
      Covariate-adjusted: {method: ye, covariates: [EASIBL], factors: [REGION, PRIORFL], test: ye}

  tipping-exhaustive:
    type: tipping-point
    number: 14.2.1.8
    title: EASI-75 Response at Week 16, Tipping Points Over All Missing Outcomes
    of: estimand
    figure: 14.2.1.9

  tipping-deltas:
    type: tipping-point
    number: 14.2.1.10
    title: EASI-75 Response at Week 16, Tipping Points Over Deltas
    of: imputed
    deltas: {arm: [0, -1, -2, -4], control: [0, 1, 2, 3, 4]}
    figure: 14.2.1.11

  by-visit:
    type: responder
    number: 14.2.2.1
    title: EASI-75 Response by Visit
    population: itt
    endpoint: easi75-by-visit
    by: AVISITN
    interval: wilson
    show:
      Responders, n/N (%): "{n}/{denominator} ({pct})"
      95% CI: "({lower}, {upper})"
      Missing outcome: "{missing}"
    compare: {measure: risk_difference, method: mn, strata: [REGION, PRIORFL]}
    figure: 14.2.2.2

  easi90:
    type: responder
    number: 14.2.3
    title: EASI-90 Response at Week 16
    population: itt
    endpoint: easi90
    interval: clopper-pearson
    compare:
      - {measure: risk_ratio, method: ye, covariates: [EASIBL], factors: [PRIORFL], test: ye}
      - {measure: marginal_odds_ratio, method: ye, covariates: [EASIBL], factors: [PRIORFL]}
      - {measure: odds_ratio, label: Conditional odds ratio, method: firth, covariates: [EASIBL], factors: [PRIORFL]}

  dose-response:
    type: responder
    number: 14.2.4.1
    title: EASI-75 Response at Week 16, Trend with Dose and Pooled Doses
    population: itt
    endpoint: easi75
    columns: [Placebo, Examplimab 100 mg, Examplimab 200 mg, {Both doses: [Examplimab 100 mg, Examplimab 200 mg]}]
    interval: clopper-pearson
    compare:
      measure: risk_difference
      method: ge
      covariates: [EASIBL]
      show: {"Difference vs Placebo, % (SE)": "{estimate} ({se})", 95% CI of the difference: "({lower}, {upper})"}
    test: {method: cochran-armitage, scores: [0, 100, 200]}

  doses-equivalent:
    type: responder
    number: 14.2.4.2
    title: EASI-75 Response at Week 16, Each Dose Against a Goal of 30% and Against the Other
    population: itt
    endpoint: easi75
    columns: [Examplimab 100 mg, Examplimab 200 mg]
    control: Examplimab 200 mg
    level: 0.90
    interval: clopper-pearson
    null_rate: 0.30
    better: higher
    compare: {measure: risk_difference, method: mn, equivalence: [-0.25, 0.25]}

  infection:
    type: vaccine-efficacy
    number: 14.2.5
    title: Efficacy Against a First Skin Infection, Adjusted
    population: safety
    endpoint: skin-infection
    compare: {measure: rate_ratio, method: poisson, covariates: [EASIBL], factors: [PRIORFL]}
    threshold: 0.20

  hierarchy:
    type: multiplicity
    number: 14.2.6
    title: Confirmatory Testing of the Primary and Key Secondary Endpoints
    population: itt
    method: graphical
    alpha: 0.025
    sides: 1
    hypotheses:                        # a dose's alpha passes to its secondary endpoint, and then to the other dose
      H1: {label: 'EASI-75, 200 mg', output: primary, arm: Examplimab 200 mg, better: higher, weight: 0.5, passes: {H3: 1}}
      H2: {label: 'EASI-75, 100 mg', output: primary, arm: Examplimab 100 mg, better: higher, weight: 0.5, passes: {H4: 1}}
      H3: {label: 'EASI-90, 200 mg', output: easi90, arm: Examplimab 200 mg, better: higher, weight: 0, passes: {H2: 1}}
      H4: {label: 'EASI-90, 100 mg', output: easi90, arm: Examplimab 100 mg, better: higher, weight: 0, passes: {H1: 1}}

  event-rates:
    type: rates
    number: 14.3.1
    title: Rates of Treatment-Emergent Adverse Events, Adjusted
    population: safety
    events: teae
    count: events
    exposure: TRTDURD
    rows:
      Any adverse event: all
      Eye disorder: AEBODSYS = 'Eye disorders'
    interval: exact
    compare:
      measure: rate_ratio
      method: negative-binomial
      covariates: [AGE]
      factors: [REGION]
      margins: observed
      test: negative-binomial
