# yaml-language-server: $schema=study.schema.json
#
# A made-up 16-week trial in atopic dermatitis, with one output or more of each of the ten types.
#
#   fourfold check study.yaml              finds mistakes, and writes nothing
#   fourfold report study.yaml --out out   writes the tables as HTML, Excel and RTF
version: 1
study: DEMO-301 (synthetic data)       # the page header

data:                                  # paths are relative to this file
  adsl: data/adsl.xpt                  # one record a subject
  adeff: data/adeff.xpt
  adae: data/adae.xpt
  adtte: data/adtte.xpt

arms: [Placebo, Examplimab 100 mg, Examplimab 200 mg]   # the columns, in this order
control: Placebo                       # a comparison is an arm minus, or over, this one

populations:                           # filters read like SAS's WHERE
  itt: {label: Intent-to-Treat Population, where: ITTFL = 'Y', arm: TRT01P}
  per-protocol: {label: Per-Protocol Population, where: PPROTFL = 'Y', arm: TRT01P}
  safety: {label: Safety Population, where: SAFFL = 'Y', arm: TRT01A}

variables:
  AGE: {label: Age (years), decimals: 0}                # `decimals` makes a variable continuous
  AGEGROUP:                                             # `groups` derives a new variable
    label: Age group (years)
    groups:
      18 to <40: AGE < 40
      40 to <65: AGE >= 40 and AGE < 65
      ≥65: AGE >= 65
  SEX: {label: Sex, levels: {F: Female, M: Male}}       # `levels` orders and labels the values
  RACE:
    label: Race
    levels:
      WHITE: White
      BLACK OR AFRICAN AMERICAN: Black or African American
      ASIAN: Asian
      AMERICAN INDIAN OR ALASKA NATIVE: American Indian or Alaska Native
      MULTIPLE: Multiple
  REGION: {label: Region, levels: [North America, Europe, Asia-Pacific]}
  PRIORFL: {label: Prior systemic therapy, levels: {Y: 'Yes', N: 'No'}}
  WEIGHTBL: {label: Weight (kg), decimals: 1}
  WEIGHTGROUP:
    label: Weight group (kg)
    groups:
      '<70': WEIGHTBL < 70
      ≥70: WEIGHTBL >= 70
  EASIBL: {label: Baseline EASI score, decimals: 1}
  AESEV: {label: Severity, levels: {MILD: Mild, MODERATE: Moderate, SEVERE: Severe}}
  AEREL: {label: Causality, levels: {RELATED: Related, NOT RELATED: Not related}}
  AEOUT: {label: Outcome, levels: {RECOVERED/RESOLVED: Resolved, NOT RECOVERED/NOT RESOLVED: Ongoing}}

endpoints:                             # a yes or a no for each subject
  easi75:
    label: EASI-75 at Week 16
    data: adeff
    where: PARAMCD = 'EASI' and AVISITN = 16 and DTYPE is missing   # leaves at most one record a subject
    response: PCHG <= -75
    missing: non-responder             # or responder, exclude, error. There is no default.
  easi75-locf:
    label: EASI-75 at Week 16 (LOCF)
    data: adeff
    where: PARAMCD = 'EASI' and AVISITN = 16
    response: PCHG <= -75
    missing: non-responder
  easi75-early:
    label: EASI-75 at Week 4
    data: adeff
    where: PARAMCD = 'EASI' and AVISITN = 4
    response: PCHG <= -75
    missing: non-responder
  skin-infection:
    label: Skin infection
    data: adtte
    where: PARAMCD = 'TTSINF'
    response: CNSR = 0
    time: AVAL                         # days at risk
    missing: error

events:                                # any number of records a subject
  teae: {data: adae, where: TRTEMFL = 'Y', onset: ASTDY}

outputs:                               # a name here is also the RTF file's name
  disposition:
    type: counts
    number: 14.1.1
    title: Analysis Populations and Subject Disposition
    population: itt
    total: true
    rows:
      Randomized: all
      Treated: SAFFL = 'Y'
      Per-protocol population: PPROTFL = 'Y'
      Completed the study: EOSSTT = 'COMPLETED'
      Discontinued the study: {where: EOSSTT = 'DISCONTINUED', by: DCSREAS}

  demographics:
    type: summary
    number: 14.1.2
    title: Demographic and Baseline Characteristics
    population: itt
    total: true
    variables: [AGE, AGEGROUP, SEX, RACE, REGION, WEIGHTBL, WEIGHTGROUP, EASIBL, PRIORFL]

  responder:
    type: responder
    number: 14.2.1
    title: EASI-75 Response at Week 16
    population: itt
    endpoint: easi75
    interval: clopper-pearson          # `fourfold methods` lists every choice
    compare:
      measure: risk_difference
      method: mn                       # Miettinen-Nurminen
      strata: [REGION, PRIORFL]
      test: cmh
      margin: -0.10                    # optional: non-inferiority, as a fraction
      better: higher
    footnotes: [EASI-75 is a fall of at least 75% from baseline in the Eczema Area and Severity Index.]

  sensitivity:
    type: sensitivity
    number: 14.2.2
    title: EASI-75 Response at Week 16, Sensitivity Analyses
    of: responder
    rows:                              # each row names only what it changes
      Primary analysis: {test: cmh}
      Mantel-Haenszel interval: {method: mh-sato}
      Unstratified: {strata: [], method: newcombe, test: fisher}
      Observed cases: {missing: exclude, test: cmh}
      Last observation carried forward: {endpoint: easi75-locf, test: cmh}
      Per-protocol population: {population: per-protocol, test: cmh}

  subgroups:
    type: subgroups
    number: 14.2.3
    title: EASI-75 Response at Week 16 by Subgroup
    population: itt
    endpoint: easi75
    variables: [AGEGROUP, SEX, REGION, WEIGHTGROUP, PRIORFL]
    compare: {measure: risk_difference, method: mn, better: higher}
    figure: 14.2.3.1                   # the forest plot's number

  shift:
    type: shift
    number: 14.2.4
    title: Shift in EASI-75 Response from Week 4 to Week 16
    population: itt
    from: easi75-early
    to: easi75
    missing: exclude                   # replaces the endpoints' own rule
    compare: {measure: paired_risk_difference, method: tango, test: exact}

  infection:
    type: vaccine-efficacy
    number: 14.2.5
    title: Efficacy Against a First Skin Infection
    population: safety
    endpoint: skin-infection
    compare: {measure: rate_ratio, method: exact}
    threshold: 0.20                    # the lower limit must exceed 20%

  ae-overview:
    type: counts
    number: 14.3.1.1
    title: Overview of Treatment-Emergent Adverse Events
    population: safety
    events: teae
    rows:
      Any adverse event: {worst: AESEV}
      Related adverse event: AEREL = 'RELATED' or AEREL is missing
      Serious adverse event: AESER = 'Y'
      Injection site event: AEDECOD contains 'Injection site'
    compare: {measure: risk_difference, method: mn}
    footnotes: [An event with no recorded causality counts as related.]

  ae-soc-pt:
    type: terms
    number: 14.3.1.2
    title: Treatment-Emergent Adverse Events by System Organ Class and Preferred Term
    population: safety
    events: teae
    terms: {AEBODSYS: System Organ Class, AEDECOD: Preferred Term}
    sort: frequency                    # or difference, alphabetical
    compare: {measure: risk_difference, method: mn}

  ae-common:
    type: terms
    number: 14.3.1.3
    title: Treatment-Emergent Adverse Events in at Least 5% of Any Arm
    population: safety
    events: teae
    terms: {AEDECOD: Preferred Term}
    min_percent: 5
    sort: difference
    compare: {measure: risk_ratio, method: koopman}

  ae-rates:
    type: rates
    number: 14.3.1.4
    title: Exposure-Adjusted Incidence Rates of Treatment-Emergent Adverse Events
    population: safety
    events: teae
    count: subjects                    # or events
    exposure: TRTDURD
    rows:
      Any adverse event: all
      Eye disorder: AEBODSYS = 'Eye disorders'
      Serious adverse event: AESER = 'Y'
    interval: exact
    compare: {measure: rate_difference, method: mn}

  sae-listing:
    type: listing
    number: 14.3.2.1
    title: Serious Adverse Events
    population: safety
    data: adae
    where: AESER = 'Y'
    columns:                           # a variable is looked for in adae, and then in adsl
      USUBJID: Subject
      AGE: Age
      SEX: Sex
      AEDECOD: Preferred term
      ASTDT: Start
      ASTDY: Day
      AENDT: End
      AESEV: Severity
      AEREL: Causality
      AEOUT: Outcome
    order: [USUBJID, ASTDT]
