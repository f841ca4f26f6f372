# Descriptive tables of the made-up trials. They use every key of docs/layout.md and docs/tables.md, with awkward
# choices, so that an independent program can check each rule. They are no model of a study report.
version: 1
study: DEMO-301 and DEMO-302 (synthetic data)

data:
  adslpool: data/adslpool.xpt
  adaepool: data/adaepool.xpt
  adocmq: data/adocmq.xpt
  adlb: data/adlb.xpt
  advs: data/advs.xpt
  adcm: data/adcm.xpt
subjects: adslpool

arms: {Examplimab 200 mg: High, Examplimab 100 mg: Low, Placebo: Placebo}
control: Placebo
level: 0.90
formats: {p: {places: 3}}
show: {n: "{n}", Mean (SD): "{mean} ({sd})", Median (range): "{median} ({min} to {max})"}

populations:
  pooled: {label: Pooled Safety Population, where: SAFFL = 'Y', arm: TRT01A}
  safety: {label: Safety Population, where: SAFFL = 'Y' and STUDYID = 'DEMO-301', arm: TRT01A}
  itt: {label: Intent-to-Treat Population, where: ITTFL = 'Y' and STUDYID = 'DEMO-301', arm: TRT01P}
  older: {label: Subjects Aged 65 or More, where: SAFFL = 'Y' and AGE >= 65, arm: TRT01A}
  crossover: {label: Crossover Population, where: SAFFL = 'Y' and STUDYID = 'DEMO-302', arm: [TRT01A, TRT02A]}

variables:
  AGE: {label: Age (years), decimals: 0}
  WEIGHTBL: {label: Weight (kg), decimals: 1}
  SEX: {label: Sex, levels: {M: Male, F: Female}}
  STUDYID: {label: Study}
  REGION: {label: Region, levels: [North America, Europe, Asia-Pacific]}
  RACE:
    label: Race
    levels: {WHITE: White, BLACK OR AFRICAN AMERICAN: Black, ASIAN: Other, MULTIPLE: Other, UNKNOWN: Unknown}
  HEAVY: {label: Weight group, groups: {Under 80 kg: WEIGHTBL < 80, 80 kg or more: WEIGHTBL >= 80}}
  AVAL: {label: Value, decimals: {PARAMCD: {CREAT: 2, HGB: 1, other: 0}}}
  CHG: {label: Change, decimals: {PARAMCD: {CREAT: 2, HGB: 1, other: 0}}}
  ANRIND: {label: Range, levels: {NORMAL: Normal, LOW: Below, HIGH: Above}}
  BNRIND: {label: Range at baseline, levels: {LOW: Below at baseline, NORMAL: Normal at baseline, HIGH: Above at baseline}}
  ABNLEVEL: {label: Level, levels: [0, 1, 2, 3]}
  AESEV: {label: Severity, levels: {MILD: Mild, MODERATE: Moderate, SEVERE: Severe}}
  AEREL: {label: Causality, levels: {NOT RELATED: Not related, RELATED: Related}}
  SCOPE: {label: Scope, levels: {NARROW: Narrow, BROAD: Broad}}
  OCMQSYS: {label: Organ system, levels: [Skin, Reproductive, Infections, Musculoskeletal, General]}
  ACTION: {label: Action, from: AEACN, levels: [DRUG WITHDRAWN, DOSE REDUCED, DRUG INTERRUPTED, DOSE NOT CHANGED]}

endpoints:
  high-alt:
    label: ALT above the range after baseline
    data: adlb
    where: PARAMCD = 'ALT' and AVISITN > 0
    response: ANRIND = 'HIGH'
    take: any
    missing: exclude

events:
  teae: {data: adaepool, where: APERIOD = 1, onset: APDY}
  by-period: {data: adaepool, onset: APDY, arm: TRTA}

outputs:
  baseline:
    type: summary
    number: 1
    title: Baseline Characteristics
    subtitles: [As randomized]
    population: itt
    columns: [{Examplimab: {columns: [High, {100 mg: Low}, {Both: [High, Low]}]}}, Placebo]
    total: true
    variables:
      - AGE
      - WEIGHTBL: {label: "Weight, kg", decimals: 0, test: kruskal-wallis}
      - SEX: {n_row: true, test: fisher}
      - RACE: {test: likelihood-ratio}
      - HEAVY
    test: [anova, chi-square]
    labels: {Other: Asian or multiple}
    stub: [Characteristic]
    footnotes: [{at: Race, text: As the subject reported it.}, {at: Placebo, mark: "†", text: Saline.}, Made-up data.]

  statistics:
    type: summary
    number: 2
    title: Every Statistic of Weight
    population: itt
    variables: [WEIGHTBL]
    show:
      n (missing): "{n} ({missing})"
      Mean ± SE: "{mean:3} ± {se:+3}"
      CV: "{cv}%"
      Geometric mean (CV): "{geomean} ({geocv})"
      Quartiles: "{q1}, {q3} {{IQR {iqr}}}"
      Percentiles: "{p5}; {p97.5}"
      Sum and mode: "{sum}; {mode}"

  percentiles:
    type: summary
    for_each: [sas-1, sas-2, sas-3, sas-4, sas-5, r-5, r-7, r-8, r-9]
    number: 3.${index}
    title: Percentiles of Weight by ${each}
    population: older
    percentiles: ${each}
    variables: [WEIGHTBL]
    show: {Percentiles: "{p10:3}; {q1:3}; {median:3}; {p90:3}"}

  labs:
    type: summary
    number: 4
    title: Laboratory Values by Visit
    population: safety
    data: adlb
    where: ["PARAMCD in ('CREAT', 'SODIUM')", AVAL is not missing]
    page_by: [PARAM]
    by: [AVISIT]
    take: {last: [AVISITN, ADY]}
    variables: [AVAL, {CHG: {where: AVISITN > 0, show: {n: "{n}", Mean (SE): "{mean} ({se})"}}}]

  turned:
    type: summary
    number: 5
    title: Systolic Blood Pressure, with the Arms as Rows
    population: safety
    data: advs
    where: PARAMCD = 'SYSBP' and AVISITN > 0
    by: [arm, AVISIT]
    take: {mean: [AVAL, CHG]}
    variables: [AVAL, CHG]
    show: {n: "{n}", Mean: "{mean}", SD: "{sd}"}
    across: [variable, statistic]

  taken:
    type: summary
    number: 6
    title: One Hemoglobin Value for Each Subject
    population: safety
    data: adlb
    where: PARAMCD = 'HGB' and AVISITN > 0
    variables: [AVAL]
    show: {Mean (n): "{mean} ({n})"}
    parts:
      First: {take: {first: ADY}, test: {method: wilcoxon, pairs: true}}
      Lowest: {take: {lowest: AVAL}, test: {method: van-elteren, strata: [REGION], pairs: true}}
      Highest: {take: {highest: AVAL}}

  shift:
    type: summary
    number: 7
    title: Shift of Sodium from Baseline to the Worst Range
    population: safety
    data: adlb
    where: PARAMCD = 'SODIUM' and AVISITN > 0
    take: {worst: ANRIND}
    columns: [High, Placebo]
    variables: [ANRIND]
    across: [arm, BNRIND]
    denominator: observed
    formats: {count: {pattern: "{n} ({pct}%)", zero: "-"}, percent: {places: 0}}

  levels:
    type: summary
    number: 8
    title: Worst Level of Abnormality
    population: safety
    data: adlb
    where: PARAMCD in ('ALT', 'HGB') and AVISITN > 0
    take: {worst: ABNLEVEL}
    by: [PARAMCD]
    empty_categories: false
    n_row: true
    variables:
      - ABNLEVEL: {label: General, test: {method: general, strata: [SEX]}}
      - ABNLEVEL: {label: Row means, test: {method: row-mean, strata: [SEX], scores: modridit}}
      - ABNLEVEL: {label: Ranks, test: {method: correlation, scores: rank}}
      - ABNLEVEL: {label: Doses, test: {method: correlation, scores: [4, 1, 0]}}

  populations:
    type: counts
    number: 9
    title: Disposition in Two Populations
    population: itt
    columns:
      - Randomized: {population: itt, columns: [High, Placebo]}
      - Older: {population: older}
    total: true
    rows:
      Everyone: all
      Discontinued: {where: EOSSTT = 'DISCONTINUED', by: DCSREAS}
    formats: {percent: {zero: shown, hundred: full, below: "<3", above: none}}

  overview:
    type: counts
    number: 10
    title: Overview of Adverse Events
    population: safety
    events: teae
    rows:
      Any event: {worst: AESEV, test: {method: cochran-armitage, scores: [200, 100, 0]}}
      Eye disorder: {where: AEBODSYS = 'Eye disorders', by: ACTION, test: {method: exact, scores: [2, 1, 0]}}
      Serious event: {where: AESER = 'Y', subgroups: [SEX, HEAVY]}
      Women:
        among: SEX = 'F'
        rows:
          Infection:
            where: AEBODSYS contains 'Infections'
            rows:
              Severe infection: AESEV = 'SEVERE'
              And an analgesic: {data: adcm, where: CMCLAS = 'Analgesics'}
          Left the study: {data: adslpool, where: EOSSTT = 'DISCONTINUED'}
    pairs: [[High, Placebo], [Low, High]]
    compare: {measure: risk_ratio, method: koopman}
    formats:
      ratio: 3
      fraction: "{n} of {denominator} ({pct})"
      interval: {pattern: "{estimate} [{lower}; {upper}]", undefined: ""}
      p: {places: 2, leading_zero: false, below: "<.005", above: ">.9", marks: {"*": 0.2, "**": 0.01}, undefined: "-"}

  thresholds:
    type: counts
    number: 11
    title: Highest Blood Pressure at Each Visit
    population: safety
    data: advs
    where: [PARAMCD = 'SYSBP' and AVISITN > 0, AVAL is not missing]
    take: {highest: AVAL}
    by: [SEX, AVISIT]
    denominator: observed
    columns: [{Examplimab: [High, Low]}, Placebo]
    rows: {120 or more: AVAL >= 120, 160 or more: AVAL >= 160}
    across: [row, arm]
    compare: {measure: risk_difference, method: newcombe}

  pooled:
    type: counts
    number: 12
    title: Adverse Events, Adjusted for Study Size
    population: pooled
    events: teae
    control: High
    rows: {Any event: all, Eye disorder: AEBODSYS = 'Eye disorders'}
    pooled_by: STUDYID
    show: {Subjects: "{n}/{denominator} ({pct})", Adjusted: "{adjusted_pct}", Events: "{events}"}
    compare: {measure: risk_difference, method: mn, strata: [STUDYID], weighting: size}

  causality:
    type: terms
    number: 13
    title: Common Adverse Events by Strongest Causality
    population: pooled
    events: teae
    terms: {AEBODSYS: Class, AEDECOD: Term}
    sort: [alphabetical, frequency]
    sort_by: Placebo
    min_percent: 9.5
    columns: [High, Placebo]
    worst: AEREL
    across: [arm, AEREL]
    show: "{n} [{events}]"

  queries:
    type: terms
    number: 14
    title: Medical Queries, Narrow and Broad
    population: pooled
    data: adocmq
    terms: {OCMQSYS: Organ system, OCMQNAM: Query, AEDECOD: Term}
    sort: [levels, difference]
    any_row: false
    uncounted: [OCMQSYS]
    min_difference: 1.5
    columns: [High, Placebo]
    across: [SCOPE, arm]
    compare: {measure: risk_difference, method: mn}

  medications:
    type: terms
    number: 15
    title: Medications on Treatment
    population: safety
    data: adcm
    where: ONTRTFL = 'Y'
    terms: {CMCLAS: Class, CMDECOD: Medication}
    sort: [frequency, alphabetical]
    ignore_case: true
    denominator: parent
    test: {method: fisher, pairs: true}

  rates:
    type: rates
    number: 16
    title: Incidence Rates of Common Adverse Events
    population: pooled
    events: teae
    terms: {AEBODSYS: Class, AEDECOD: Term}
    min_rate: 300
    count: subjects
    exposure: TRTDURD
    interval: exact
    per: 1000
    columns: [High, Placebo]
    show: "{n}/{person_years}: {estimate} ({lower}, {upper})"
    compare: {measure: rate_difference, method: mn}
    formats: {rate: 0}

  crossover:
    number: 17
    title: Adverse Events in the Crossover Trial
    population: crossover
    events: by-period
    columns: [High, Placebo]
    total: true
    rows: {Any event: all, Infection: AEBODSYS contains 'Infections'}
    exposure: [TRTDURD, TR02DURD]
    interval: exact
    parts:
      Subjects: {type: counts}
      Incidence: {type: rates, count: subjects}
      Events: {type: rates, count: events, show: "{events}/{person_years} ({estimate})"}
      Second period: {type: counts, data: adaepool, arm: TRTA, where: APERIOD = 2}

  by:
    type: counts
    for_each: {sex: {variable: SEX, name: Sex}, study: {variable: STUDYID, name: Study}}
    number: 18.${index}
    title: Adverse Events by ${name}
    population: pooled
    events: teae
    by: ["${variable}"]
    formats: {subgroup_n: "({big_n} subjects)"}
    generated_footnotes: false
    across: [part, arm]
    parts:
      - {heading: Any, rows: {Subjects: all}}
      - {heading: Severe, where: AESEV = 'SEVERE', rows: {Subjects: all}}

  stacked:
    number: 19
    title: Parts of Other Types and Populations
    population: safety
    formats: {limits: "{lower} to {upper}"}
    parts:
      - {heading: High ALT, type: responder, endpoint: high-alt, interval: wilson}
      - {heading: Older subjects, type: summary, population: older, variables: [SEX]}
      - heading: By region
        by: [REGION]
        parts: [{type: summary, variables: [{AGE: {show: {Mean: "{mean}"}}}]}]

  deaths:
    type: listing
    number: 20
    title: Deaths
    population: pooled
    data: adaepool
    where: AESDTH = 'Y'
    columns: {USUBJID: Subject, SEX: Sex, AEDECOD: Term, DTHDY: Day of death}
    order: [DTHDY]

  serious:
    like: deaths
    number: 21
    title: Serious Infections
    where: AESER = 'Y' and AEBODSYS contains 'Infections' and APERIOD = 1
    by: [STUDYID]
    order: [DTHDY, APDY]
    arm_headings: false
