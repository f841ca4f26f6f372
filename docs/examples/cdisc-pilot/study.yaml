# The tables of the CDISC pilot study's report, in that report's own shells. README.md says where to get the data.
#
#   fourfold report study.yaml --data FOLDER_OF_DATASETS --out out
version: 1
study: "Protocol: CDISCPILOT01"

data:
  adsl: data/adsl.xpt
  adae: data/adae.xpt
  adlbc: data/adlbc.xpt
  adlbh: data/adlbh.xpt
  adlbhy: data/adlbhy.xpt
  adqsadas: data/adqsadas.xpt
  adqscibc: data/adqscibc.xpt
  adqsnpix: data/adqsnpix.xpt
  adtte: data/adtte.xpt
  advs: data/advs.xpt
  cm: data/cm.xpt

arms: [Placebo, Xanomeline Low Dose, Xanomeline High Dose]
control: Placebo

populations:
  all: {label: All Subjects, where: all, arm: TRT01P}
  itt: {label: Intent-to-Treat, where: ITTFL = 'Y', arm: TRT01P}
  efficacy: {label: Efficacy, where: EFFFL = 'Y', arm: TRT01P}
  completers: {label: Completers, where: EFFFL = 'Y' and COMP24FL = 'Y', arm: TRT01P}
  men: {label: "Efficacy, Male", where: EFFFL = 'Y' and SEX = 'M', arm: TRT01P}
  women: {label: "Efficacy, Female", where: EFFFL = 'Y' and SEX = 'F', arm: TRT01P}
  safety: {label: Safety, where: SAFFL = 'Y', arm: TRT01A}
  safety-completers: {label: Completers at Week 24, where: SAFFL = 'Y' and COMP24FL = 'Y', arm: TRT01A}

formats:                               # the shells' usual formats. An output may change any of them
  count: "{n} ({pct}%)"
  percent: {places: 0, below: none, above: none, hundred: full}
  p: {places: 3, below: none, above: none, undefined: ""}

show:                                  # the usual rows of a continuous variable
  n: "{n}"
  Mean: "{mean:1}"
  SD: "{sd:2}"
  Median: "{median:1}"
  Min: "{min:1}"
  Max: "{max:1}"

variables:
  # Subjects
  AGE: {label: Age (y), decimals: 0}
  AGEGR1: {label: Age (y), levels: {"<65": <65 yrs, 65-80: 65-80 yrs, ">80": ">80 yrs"}}
  SEX: {label: Sex, levels: {M: Male, F: Female}}
  ORIGIN:
    label: Race (Origin)
    groups:
      Caucasian: ETHNIC ne 'HISPANIC OR LATINO' and RACE = 'WHITE'
      African Descent: ETHNIC ne 'HISPANIC OR LATINO' and RACE = 'BLACK OR AFRICAN AMERICAN'
      Hispanic: ETHNIC = 'HISPANIC OR LATINO'
      Other: ETHNIC ne 'HISPANIC OR LATINO' and RACE not in ('WHITE', 'BLACK OR AFRICAN AMERICAN')
  MMSETOT: {label: MMSE, decimals: 0}
  DURDIS: {label: Duration of disease, decimals: 0}
  DURDSGR1: {label: Duration of disease, levels: {"<12": <12 months, ">=12": ">=12 months"}}
  EDUCLVL: {label: Years of education, decimals: 0}
  WEIGHTBL: {label: Baseline weight(kg), decimals: 0}
  HEIGHTBL: {label: Baseline height(cm), decimals: 0}
  BMIBL: {label: Baseline BMI, decimals: 0}
  BMIBLGR1: {label: Baseline BMI, levels: ["<25", 25-<30, ">=30"]}
  SITEGR1: {label: Site group}
  TRT01PN: {label: Dose, decimals: 0}
  AVGDD: {label: Average daily dose (mg), decimals: 0}
  CUMDOSE: {label: Cumulative dose at end of study, decimals: 0}

  # Records by visit. `from` gives a variable a second name, with other labels or another order
  AVAL: {label: Value, decimals: 0}
  BASE: {label: Baseline, decimals: 0}
  CHG: {label: Change from Baseline, decimals: 0}
  AVISITN: {label: visit}
  WEEK: {label: Visit, from: AVISITN, levels: {0: Baseline, 8: Week 8, 16: Week 16, 24: Week 24}}
  WINDOWED: {label: Visit, from: AVISITN, levels: {8: Week 8 (Windowed), 16: Week 16 (Windowed), 24: Week 24 (Windowed)}}
  CARRIED: {label: Visit, from: AVISITN, levels: {8: Week 8 LOCF, 16: Week 16 LOCF, 24: Week 24 LOCF}}
  CIBIC:
    label: Assessment
    from: AVAL
    levels:
      1: Marked improvement
      2: Moderate improvement
      3: Minimal improvement
      4: No Change
      5: Minimal worsening
      6: Moderate worsening
      7: Marked worsening
  SIGN:
    label: Measure
    from: PARAMCD
    levels: {SYSBP: Systolic Blood Pressure (mmHg), DIABP: Diastolic Blood Pressure (mmHg), PULSE: Pulse (bpm)}

  # Laboratory
  LABVISIT:
    label: Visit
    from: AVISITN
    levels: {0: Bsln, 2: Wk 2, 4: Wk 4, 6: Wk 6, 8: Wk 8, 12: Wk 12, 16: Wk 16, 20: Wk 20, 24: Wk 24, 26: Wk 26, 99: End}
  ANALYTE:
    label: Analyte
    from: PARAMCD
    levels:
      ALT: ALANINE AMINOTRANSFERASE
      ALB: ALBUMIN
      ALP: ALKALINE PHOSPHATASE
      AST: ASPARTATE AMINOTRANSFERASE
      BILI: BILIRUBIN
      CA: CALCIUM
      CL: CHLORIDE
      CHOL: CHOLESTEROL
      CK: CREATINE KINASE
      CREAT: CREATININE
      GGT: GAMMA GLUTAMYL TRANSFERASE
      GLUC: GLUCOSE
      PHOS: PHOSPHATE
      K: POTASSIUM
      PROT: PROTEIN
      SODIUM: SODIUM
      URATE: URATE
      BUN: UREA NITROGEN
      BASO: BASOPHILS
      EOS: EOSINOPHILS
      MCHC: ERY. MEAN CORPUSCULAR HB CONCENTRATION
      MCH: ERY. MEAN CORPUSCULAR HEMOGLOBIN
      MCV: ERY. MEAN CORPUSCULAR VOLUME
      RBC: ERYTHROCYTES
      HCT: HEMATOCRIT
      HGB: HEMOGLOBIN
      WBC: LEUKOCYTES
      LYM: LYMPHOCYTES
      MONO: MONOCYTES
      PLAT: PLATELET
  ANALYTE2:                            # the order of Tables 14-6.02 and 14-6.03. A code with _ is a change between visits
    label: Analyte
    from: PARAMCD
    levels: {
      ALB: ALBUMIN, _ALB: ALBUMIN,
      ALP: ALKALINE PHOSPHATASE, _ALP: ALKALINE PHOSPHATASE,
      ALT: ALANINE AMINOTRANSFERASE, _ALT: ALANINE AMINOTRANSFERASE,
      AST: ASPARTATE AMINOTRANSFERASE, _AST: ASPARTATE AMINOTRANSFERASE,
      BILI: BILIRUBIN, _BILI: BILIRUBIN,
      BUN: UREA NITROGEN, _BUN: UREA NITROGEN,
      CA: CALCIUM, _CA: CALCIUM,
      CHOL: CHOLESTEROL, _CHOL: CHOLESTEROL,
      CK: CREATINE KINASE, _CK: CREATINE KINASE,
      CL: CHLORIDE, _CL: CHLORIDE,
      CREAT: CREATININE, _CREAT: CREATININE,
      GGT: GAMMA GLUTAMYL TRANSFERASE, _GGT: GAMMA GLUTAMYL TRANSFERASE,
      GLUC: GLUCOSE, _GLUC: GLUCOSE,
      K: POTASSIUM, _K: POTASSIUM,
      SODIUM: SODIUM, _SODIUM: SODIUM,
      PHOS: PHOSPHATE, _PHOS: PHOSPHATE,
      PROT: PROTEIN, _PROT: PROTEIN,
      URATE: URATE, _URATE: URATE,
      BASO: BASOPHILS, _BASO: BASOPHILS,
      EOS: EOSINOPHILS, _EOS: EOSINOPHILS,
      HCT: HEMATOCRIT, _HCT: HEMATOCRIT,
      HGB: HEMOGLOBIN, _HGB: HEMOGLOBIN,
      LYM: LYMPHOCYTES, _LYM: LYMPHOCYTES,
      MCH: ERY. MEAN CORPUSCULAR HEMOGLOBIN, _MCH: ERY. MEAN CORPUSCULAR HEMOGLOBIN,
      MCHC: ERY. MEAN CORPUSCULAR HB CONCENTRATION, _MCHC: ERY. MEAN CORPUSCULAR HB CONCENTRATION,
      MCV: ERY. MEAN CORPUSCULAR VOLUME, _MCV: ERY. MEAN CORPUSCULAR VOLUME,
      MONO: MONOCYTES, _MONO: MONOCYTES,
      PLAT: PLATELET, _PLAT: PLATELET,
      RBC: ERYTHROCYTES, _RBC: ERYTHROCYTES,
      WBC: LEUKOCYTES, _WBC: LEUKOCYTES}
  KIND:                                # red cell morphology is graded, and is left out of the tables
    label: Kind of test
    groups:
      Graded: PARAMCD in ('ANISO', 'MACROCY', 'MICROCY', 'POIKILO', 'POLYCHR',
        '_ANISO', '_MACROCY', '_MICROCY', '_POIKILO', '_POLYCHR')
      Measured: PARAMCD not in ('ANISO', 'MACROCY', 'MICROCY', 'POIKILO', 'POLYCHR',
        '_ANISO', '_MACROCY', '_MICROCY', '_POIKILO', '_POLYCHR')
  LBNRIND: {label: Range, levels: {LOW: Low, NORMAL: Normal, HIGH: High}}
  CHANGE: {label: Change, from: ANRIND, levels: {L: Low, N: Normal, H: High}}
  ANRIND: {label: Shift to, levels: {N: Normal, H: High, L: Low}}
  SEVERITY: {label: "value (High, then Low, then Normal)", from: ANRIND, levels: [N, L, H]}
  BNRIND: {label: Status at baseline, levels: {N: Normal at Baseline, H: High at Baseline}}
  CRITERION:
    label: Criterion
    from: PARAMCD
    levels: {TRANSHY: Transaminase 1.5 x ULN, HYLAW: Total Bili 1.5 x ULN and Transaminase 1.5 x ULN}
  MET: {label: Shift to, from: AVAL, levels: {0: Normal, 1: High}}
  BASEMET: {label: Status at baseline, from: BASE, levels: {0: Normal at Baseline, 1: High at Baseline}}

endpoints:
  adas: {label: Change in ADAS Cog (11), data: adqsadas, value: CHG, visit: WEEK}
  cibic: {label: CIBIC+, data: adqscibc, value: AVAL}
  npi: {label: Mean NPI-X total score, data: adqsnpix, value: AVAL}
  skin: {label: Time to dermatologic event or end of study, data: adtte, where: PARAMCD = 'TTDE', time: AVAL, censored: CNSR, unit: days}

events:
  teae: {data: adae, where: TRTEMFL = 'Y'}

outputs:
  # ---------------------------------------------------------------------------------------------------- Subjects
  t14-1-01:
    type: counts
    number: 14-1.01
    title: Summary of Populations
    population: all
    total: true
    formats: {percent: {zero: shown}}
    rows:
      Intent-To-Treat (ITT): ITTFL = 'Y'
      Safety: SAFFL = 'Y'
      Efficacy: EFFFL = 'Y'
      Complete Week 24: COMP24FL = 'Y'
      Complete Study: DCDECOD = 'COMPLETED'

  t14-1-02:
    type: counts
    number: 14-1.02
    title: Summary of End of Study Data
    population: itt
    total: true
    formats: {percent: {zero: shown}, p: {places: 4, below: <.0001}}
    rows:
      "Completion Status:":
        rows:
          Completed Week 24: {where: COMP24FL = 'Y', test: fisher}
          Early Termination (prior to Week 24): COMP24FL = 'N'
          Missing: COMP24FL is missing
      "Reason for Early Termination (prior to Week 24):":
        rows:
          Adverse Event: {where: COMP24FL = 'N' and DCREASCD = 'Adverse Event', test: fisher}
          Death: COMP24FL = 'N' and DCREASCD = 'Death'
          Lack of Efficacy: {where: COMP24FL = 'N' and DCREASCD = 'Lack of Efficacy', test: fisher}
          Lost to Follow-up: COMP24FL = 'N' and DCREASCD = 'Lost to Follow-up'
          Subject decided to withdraw: COMP24FL = 'N' and DCREASCD = 'Withdrew Consent'
          Physician decided to withdraw subject: COMP24FL = 'N' and DCREASCD = 'Physician Decision'
          Protocol criteria not met: COMP24FL = 'N' and DCREASCD = 'I/E Not Met'
          Protocol violation: COMP24FL = 'N' and DCREASCD = 'Protocol Violation'
          Sponsor decision: COMP24FL = 'N' and DCREASCD = 'Sponsor Decision'
          Missing: COMP24FL = 'N' and DCREASCD is missing
    footnotes:
      - {at: Lack of Efficacy, text: "As judged by the patient or caregiver, or by the physician."}

  t14-1-03:
    type: counts
    number: 14-1.03
    title: Summary of Number of Subjects By Site
    population: all
    total: true
    rows: {ITT: ITTFL = 'Y', Eff: EFFFL = 'Y', Com: COMP24FL = 'Y'}
    show: "{n}"
    across: [arm, row]
    stub: [Pooled Id, Site Id]
    parts:
      - by: [SITEGR1, SITEID]
      - heading: TOTAL
    footnotes: [ITT = intent-to-treat population; Eff = efficacy population; Com = completed Week 24.]

  t14-2-01:
    type: summary
    number: 14-2.01
    title: Summary of Demographic and Baseline Characteristics
    population: itt
    total: true
    variables:
      - AGE
      - AGEGR1
      - SEX: {n_row: true}
      - ORIGIN: {n_row: true}
      - MMSETOT
      - DURDIS
      - DURDSGR1
      - EDUCLVL
      - WEIGHTBL
      - HEIGHTBL
      - BMIBL
      - BMIBLGR1
    test: [anova, chi-square]
    formats: {percent: {below: <1}, p: {places: 4, below: <.0001}}

  # ---------------------------------------------------------------------------------------------------- Efficacy
  t14-3-01:
    number: 14-3.01
    title: "Primary Endpoint Analysis: ADAS Cog (11) - Change from Baseline to Week 24 - LOCF"
    population: efficacy
    data: adqsadas                     # for the first part
    endpoint: adas                     # for the second
    where: PARAMCD = 'ACTOT' and ANL01FL = 'Y' and AVISITN = 24
    variables: [BASE, AVAL, CHG]
    labels: {Value: Week 24, p-value (Xan - Xanomeline Low Dose): p-value (Xan High - Xan Low)}
    compare: {measure: ls_mean_difference, method: ancova, covariates: BASE, factors: SITEGR1}
    dose: TRT01PN
    pairs:
      - [Xanomeline Low Dose, Placebo]
      - [Xanomeline High Dose, Placebo]
      - [Xanomeline High Dose, Xanomeline Low Dose]
    parts:
      - type: summary
        show: {n: "{n}", Mean (SD): "{mean} ({sd})", Median (Range): "{median} ({min};{max})"}
      - type: continuous
        show:
          p-value (Dose Response): {trend: "{p}"}
          "p-value (Xan - {versus})": {compare: "{p}"}
          Diff of LS Means (SE): {compare: "{estimate} ({se})"}
          95% CI: {compare: "({lower};{upper})"}

  t14-3-02:
    like: t14-3-01
    number: 14-3.02
    title: "Primary Endpoint Analysis: CIBIC+ - Summary at Week 24 - LOCF"
    data: adqscibc
    endpoint: cibic
    where: PARAMCD = 'CIBICVAL' and ANL01FL = 'Y' and AVISITN = 24
    variables: [AVAL]
    compare: {measure: ls_mean_difference, method: ancova, factors: SITEGR1}

  t14-3-03:
    like: t14-3-01
    number: 14-3.03
    title: ADAS Cog (11) - Change from Baseline to Week 8 - LOCF
    where: PARAMCD = 'ACTOT' and ANL01FL = 'Y' and AVISITN = 8
    labels: {Value: Week 8, p-value (Xan - Xanomeline Low Dose): p-value (Xan High - Xan Low)}

  t14-3-04:
    like: t14-3-02
    number: 14-3.04
    title: CIBIC+ - Summary at Week 8 - LOCF
    where: PARAMCD = 'CIBICVAL' and ANL01FL = 'Y' and AVISITN = 8
    labels: {Value: Week 8, p-value (Xan - Xanomeline Low Dose): p-value (Xan High - Xan Low)}

  t14-3-05:
    like: t14-3-01
    number: 14-3.05
    title: ADAS Cog (11) - Change from Baseline to Week 16 - LOCF
    where: PARAMCD = 'ACTOT' and ANL01FL = 'Y' and AVISITN = 16
    labels: {Value: Week 16, p-value (Xan - Xanomeline Low Dose): p-value (Xan High - Xan Low)}

  t14-3-06:
    like: t14-3-02
    number: 14-3.06
    title: CIBIC+ - Summary at Week 16 - LOCF
    where: PARAMCD = 'CIBICVAL' and ANL01FL = 'Y' and AVISITN = 16
    labels: {Value: Week 16, p-value (Xan - Xanomeline Low Dose): p-value (Xan High - Xan Low)}

  t14-3-07:
    like: t14-3-01
    number: 14-3.07
    title: ADAS Cog (11) - Change from Baseline to Week 24 - Completers at Wk 24 - Observed Cases - Windowed
    population: completers
    where: PARAMCD = 'ACTOT' and ANL01FL = 'Y' and AVISITN = 24 and DTYPE is missing

  t14-3-08:
    like: t14-3-01
    number: 14-3.08
    title: ADAS Cog (11) - Change from Baseline to Week 24 in Male Subjects - LOCF
    population: men

  t14-3-09:
    like: t14-3-01
    number: 14-3.09
    title: ADAS Cog (11) - Change from Baseline to Week 24 in Female Subjects - LOCF
    population: women

  t14-3-10:
    type: summary
    number: 14-3.10
    title: ADAS Cog (11) - Mean and Mean Change from Baseline over Time
    population: efficacy
    data: adqsadas
    where: PARAMCD = 'ACTOT' and ANL01FL = 'Y'
    columns: [Placebo, {Xan.Low: Xanomeline Low Dose}, {Xan.High: Xanomeline High Dose}]
    by: [arm]
    across: [variable, statistic]
    variables:
      - AVAL: {show: {nc: "{n}", Mean: "{mean}", Std: "{sd}", Med.: "{median}", Min.: "{min}", Max.: "{max}"}}
      - BASE: {where: AVISITN > 0, show: {Mean: "{mean}", Std: "{sd}"}}
      - CHG: {where: AVISITN > 0, show: {Mean: "{mean}", Std: "{sd}", Med.: "{median}", Min.: "{min}", Max.: "{max}"}}
    parts:
      - {by: WEEK, where: AVISITN = 0}
      - {by: WINDOWED, where: AVISITN > 0 and DTYPE is missing}
      - {by: CARRIED, where: AVISITN > 0}

  t14-3-11:
    type: repeated
    number: 14-3.11
    title: ADAS Cog (11) - Repeated Measures Analysis of Change from Baseline to Week 24
    population: efficacy
    endpoint: adas
    where: PARAMCD = 'ACTOT' and ANL01FL = 'Y' and AVISITN > 0 and DTYPE is missing
    at: average                        # as in the original, though its title says Week 24
    compare:
      {measure: ls_mean_difference, method: kenward-roger, covariance: unstructured, covariates: BASE, factors: SITEGR1, by_visit: BASE}
    pairs:
      - [Xanomeline Low Dose, Placebo]
      - [Xanomeline High Dose, Placebo]
      - [Xanomeline High Dose, Xanomeline Low Dose]
    labels: {p-value (Xan - Xanomeline Low Dose): p-value (Xan High - Xan Low)}
    show:
      LS Means (SE): {ls_mean: "{estimate} ({se})"}
      "p-value (Xan - {versus})": {compare: "{p}"}
      Diff of LS Means (SE): {compare: "{estimate} ({se})"}
      95% CI: {compare: "({lower};{upper})"}

  t14-3-12:
    like: t14-3-01
    number: 14-3.12
    title: Mean NPI-X Total Score from Week 4 through Week 24 - Windowed
    data: adqsnpix
    endpoint: npi
    where: PARAMCD = 'NPTOT' and ANL01FL = 'Y'
    variables: null
    labels: {p-value (Xan - Xanomeline Low Dose): p-value (Xan High - Xan Low)}
    parts:
      - type: summary
        where: AVISITN = 0
        variables: [AVAL: {label: Baseline}]
        show: {n: "{n}", Mean (SD): "{mean} ({sd})", Median (Range): "{median} ({min};{max})"}
      - type: summary
        where: AVISITN >= 4 and AVISITN <= 24
        take: {mean: AVAL}
        variables: [AVAL: {label: Mean of Weeks 4-24}]
        show: {n: "{n}", Mean (SD): "{mean} ({sd})", Median (Range): "{median} ({min};{max})"}
      - type: continuous
        where: AVISITN >= 4 and AVISITN <= 24
        take: {mean: AVAL}
        show:
          p-value (Dose Response): {trend: "{p}"}
          "p-value (Xan - {versus})": {compare: "{p}"}
          Diff of LS Means (SE): {compare: "{estimate} ({se})"}
          95% CI: {compare: "({lower};{upper})"}

  t14-3-13:
    type: summary
    number: 14-3.13
    title: CIBIC+ - Categorical Analysis - LOCF
    population: efficacy
    data: adqscibc
    where: PARAMCD = 'CIBICVAL' and ANL01FL = 'Y'
    by: [WEEK]
    variables: [CIBIC]
    denominator: observed
    test: {method: row-mean, strata: [SITEGR1]}
    formats: {p: {places: 4, below: <.0001}}

  # ---------------------------------------------------------------------------------------------------- Exposure
  t14-4-01:
    type: summary
    number: 14-4.01
    title: Summary of Planned Exposure to Study Drug, as of End of Study
    population: safety
    columns:
      - Completers at Week 24: {population: safety-completers}
      - Safety Population: {population: safety}
    variables: [AVGDD, CUMDOSE]
    footnotes:
      - {at: Safety Population, text: Completers and early terminators.}
      - {at: Cumulative dose at end of study, text: The end of study is Week 26 or early termination.}

  # ---------------------------------------------------------------------------------------------------- Adverse events
  t14-5-01:
    type: terms
    number: 14-5.01
    title: Incidence of Treatment Emergent Adverse Events by Treatment Group
    population: safety
    events: teae
    terms: {AEBODSYS: System Organ Class, AEDECOD: Preferred Term}
    sort: [alphabetical, frequency]
    sort_by: Xanomeline High Dose
    show:
      n(%): "{n} ({pct:1}%)"
      "[AEs]": {pattern: "[{events}]", zero: ""}
    across: [arm, statistic]
    test: {method: fisher, pairs: true}
    formats: {p: {above: ">.99", marks: {"*": 0.15}}}
    labels: {Subjects with any event: ANY BODY SYSTEM}

  t14-5-02:
    like: t14-5-01
    number: 14-5.02
    title: Incidence of Treatment Emergent Serious Adverse Events by Treatment Group
    where: AESER = 'Y'

  # ---------------------------------------------------------------------------------------------------- Laboratory
  t14-6-01:
    type: summary
    number: 14-6.01
    title: Summary Statistics for Continuous Laboratory Values
    population: safety
    where:
      - not PARAMCD contains '_'
      - AVISITN is not missing
    variables:
      - AVAL: {show: {N: "{n}", Mean (SD): "{mean} ({sd})"}}
      - CHG: {label: Change from Bsln, where: AVISITN > 0, show: {Mean (SD): "{mean} ({sd})"}}
    across: [arm, variable, statistic]
    parts:
      CHEMISTRY: {data: adlbc, by: [ANALYTE, LABVISIT]}
      HEMATOLOGY: {data: adlbh, by: [ANALYTE, LABVISIT], where: KIND = 'Measured'}
    footnotes: [{at: End, text: "The last value on treatment, at or before Week 24."}]

  t14-6-02:
    type: summary
    number: 14-6.02
    title: Frequency of Normal and Abnormal (Beyond Normal Range) Laboratory Values During Treatment
    population: safety
    where:
      - not PARAMCD contains '_'
      - ANL01FL = 'Y' and AVISITN is not missing and AVISITN ne 99 and LBNRIND is not missing
    variables: [LBNRIND]
    across: [arm, LBNRIND]
    denominator: observed
    n_row: false
    test: fisher
    formats: {count: "{n}({pct}%)"}
    parts:
      CHEMISTRY: {data: adlbc, by: ANALYTE2}
      HEMATOLOGY: {data: adlbh, by: ANALYTE2, where: KIND = 'Measured'}

  t14-6-03:
    like: t14-6-02
    number: 14-6.03
    title: >-
      Frequency of Normal and Abnormal (Clinically Significant Change from Previous Visit)
      Laboratory Values During Treatment
    where:
      - PARAMCD contains '_'
      - ANL01FL = 'Y' and AVISITN is not missing and AVISITN ne 99 and ANRIND is not missing
    variables: [CHANGE]
    across: [arm, CHANGE]

  t14-6-04:
    type: summary
    number: 14-6.04
    title: Shifts of Laboratory Values During Treatment, Categorized Based on Threshold Ranges, by Visit
    population: safety
    where:
      - not PARAMCD contains '_'
      - AVISITN is not missing and AVISITN between 2 and 26
      - BNRIND in ('N', 'H') and ANRIND is not missing
    variables: [ANRIND]
    across: [arm, BNRIND]
    denominator: observed
    empty_categories: false
    formats: {count: "{n}({pct}%)"}
    parts:
      CHEMISTRY: {data: adlbc, by: [ANALYTE, LABVISIT]}
      HEMATOLOGY: {data: adlbh, by: [ANALYTE, LABVISIT], where: KIND = 'Measured'}

  t14-6-05:
    like: t14-6-04
    number: 14-6.05
    title: Shifts of Laboratory Values During Treatment, Categorized Based on Threshold Ranges
    take: {worst: SEVERITY}
    test: {method: general, strata: [BNRIND]}
    parts:
      CHEMISTRY: {data: adlbc, by: ANALYTE, where: AVISITN <= 24}
      HEMATOLOGY: {data: adlbh, by: ANALYTE, where: AVISITN <= 24 and KIND = 'Measured'}

  t14-6-06:
    type: summary
    number: 14-6.06
    title: Shifts of Hy's Law Values During Treatment
    population: safety
    data: adlbhy
    where:
      - PARAMCD in ('TRANSHY', 'HYLAW') and AVISITN between 2 and 24
      - BASE is not missing and AVAL is not missing
    take: {highest: AVAL}
    by: [CRITERION]
    variables: [MET]
    across: [arm, BASEMET]
    denominator: observed
    test: {method: general, strata: [BASEMET]}
    formats: {count: "{n}({pct}%)"}

  # ---------------------------------------------------------------------------------------------------- Vital signs
  t14-7-01:
    type: summary
    number: 14-7.01
    title: Summary of Vital Signs at Baseline and End of Treatment
    population: safety
    data: advs
    where: PARAMCD in ('SYSBP', 'DIABP', 'PULSE') and ANL01FL = 'Y' and AVAL is not missing and AVISITN is not missing
    columns: [Placebo, {Xan.Low: Xanomeline Low Dose}, {Xan.High: Xanomeline High Dose}]
    by: [SIGN, ATPT, arm]
    variables: [AVAL]
    across: [statistic]
    parts:
      Baseline: {where: AVISITN = 0}
      Week 24: {where: AVISITN = 24}
      End of Trt.: {where: AVISITN between 2 and 24, take: {last: AVISITN}}

  t14-7-02:
    like: t14-7-01
    number: 14-7.02
    title: Summary of Vital Signs Change from Baseline at End of Treatment
    variables: [CHG]
    parts:
      Week 24: {where: AVISITN = 24}
      End of Trt.: {where: AVISITN between 2 and 24, take: {last: AVISITN}}

  t14-7-03:
    like: t14-7-01
    number: 14-7.03
    title: Summary of Weight Change from Baseline at End of Treatment
    where: PARAMCD = 'WEIGHT' and ANL01FL = 'Y' and AVAL is not missing and AVISITN is not missing
    by: []
    parts:
      Weight (kg):
        by: [arm]
        parts:
          Baseline: {where: AVISITN = 0}
          Week 24: {where: AVISITN = 24}
          End of Trt.: {where: AVISITN between 2 and 24, take: {last: AVISITN}}
      Weight Change from Baseline:
        by: [arm]
        variables: [CHG]
        parts:
          Week 24: {where: AVISITN = 24}
          End of Trt.: {where: AVISITN between 2 and 24, take: {last: AVISITN}}

  # ---------------------------------------------------------------------------------------------------- Medications
  t14-7-04:
    type: terms
    number: 14-7.04
    title: Summary of Concomitant Medications (Number of Subjects)
    population: safety
    data: cm
    terms: {CMCLAS: Therapeutic class, CMDECOD: Medication}
    sort: [alphabetical, frequency]
    sort_by: Placebo
    labels: {Subjects with any event: Patients receiving at least one concomitant medication}

  # ---------------------------------------------------------------------------------------------------- Figure
  f14-1:
    type: time-to-event
    number: 14-1
    table: false
    title: Time to Dermatologic Event by Treatment Group
    population: safety
    endpoint: skin
    interval: linear
    test: log-rank
    formats: {p: {places: 4, below: <.0001}}
    show:
      No. of Subjects: "{n}"
      Event: {events: "{pct}% ({n})"}
      Censored: {censored: "{pct}% ({n})"}
      Median (95% CL): {median: "{estimate} ({lower}, {upper})"}
      Log-rank p: {test: "{p}"}
