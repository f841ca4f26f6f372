# The tables of the FDA's Standard Safety Tables and Figures (2025), on the synthetic trials. An output is named for its
# table there. screening.yaml has table 3, and extension.yaml has tables 23 to 28.
version: 1
study: DEMO-301 and DEMO-302 (synthetic data)

data:
  adslpool: ../../../validation/study/data/adslpool.xpt
  adae: ../../../validation/study/data/adaepool.xpt
  adocmq: ../../../validation/study/data/adocmq.xpt   # a record for each event, query and scope
  adalgo: ../../../validation/study/data/adalgo.xpt   # a record for each criterion that a subject meets
  adlb: ../../../validation/study/data/adlb.xpt
  advs: ../../../validation/study/data/advs.xpt
subjects: adslpool

arms: [Examplimab 100 mg, Examplimab 200 mg, Placebo]
control: Placebo

populations:
  randomized: {label: "Randomized Population, Trial DEMO-301", where: RANDFL = 'Y' and STUDYID = 'DEMO-301', arm: TRT01P}
  trial: {label: "Safety Population, Trial DEMO-301", where: SAFFL = 'Y' and STUDYID = 'DEMO-301', arm: TRT01A}
  pooled: {label: "Safety Population, Pooled Analysis", where: SAFFL = 'Y', arm: TRT01A}
  men: {label: "Male Safety Population, Pooled Analysis", where: SAFFL = 'Y' and SEX = 'M', arm: TRT01A}
  women: {label: "Female Safety Population, Pooled Analysis", where: SAFFL = 'Y' and SEX = 'F', arm: TRT01A}

variables:
  STUDYID: {label: trial}
  SEX: {label: Sex, levels: {M: Male, F: Female}}
  AGE: {label: "Age, years", decimals: 0}
  AGEGROUP: {label: "Age group, years", groups: {18 to <40: AGE < 40, 40 to <65: AGE >= 40 and AGE < 65, ≥65: AGE >= 65}}
  RACE:
    label: Race
    levels: {ASIAN: Asian, BLACK OR AFRICAN AMERICAN: Black or African American, MULTIPLE: Multiple, WHITE: White}
  ETHNIC:
    label: Ethnicity
    levels: {HISPANIC OR LATINO: Hispanic or Latino, NOT HISPANIC OR LATINO: Not Hispanic or Latino, NOT REPORTED: Not reported}
  REGION: {label: Region of participation}
  DIABFL: {label: History of diabetes, levels: {N: No history of diabetes, Y: History of diabetes}}
  TRTDURD: {label: "Duration of treatment, days", decimals: 0}
  TRTDURY: {label: Exposure, decimals: 1}
  AESEV: {label: Severity, levels: {MILD: Mild, MODERATE: Moderate, SEVERE: Severe}}
  AEACN:
    label: Action taken
    levels: {DRUG WITHDRAWN: Withdrawn, DRUG INTERRUPTED: Interrupted, DOSE REDUCED: Reduced, DOSE NOT CHANGED: None}
  STOPPED: {label: Led to discontinuation, groups: {Y: AEACN = 'DRUG WITHDRAWN', N: AEACN ne 'DRUG WITHDRAWN'}}
  SCOPE: {label: Scope, levels: {NARROW: Narrow OCMQs, BROAD: Broad OCMQs}}

endpoints:
  kidney-value: {label: Value, data: adlb, value: AVAL, decimals: 2}
  kidney-change: {label: Change from baseline, data: adlb, value: CHG, decimals: 2}

events:
  teae: {data: adae, where: APERIOD = 1, onset: APDY}
  narrow: {data: adocmq, where: SCOPE = 'NARROW'}
  broad: {data: adocmq, where: SCOPE = 'BROAD'}

outputs:
  # The trial and its subjects

  t2:
    type: summary
    number: 2
    title: Demographics and Baseline Clinical Characteristics
    population: pooled
    total: true
    variables: [SEX, AGE, AGEGROUP, RACE, ETHNIC, REGION, DIABFL]
    show: {Mean (SD): "{mean} ({sd})", "Median (min, max)": "{median} ({min}, {max})"}
    stub: Characteristic

  t4:
    type: counts
    number: 4
    title: Subject Populations
    population: randomized
    rows:
      Subjects randomized: all
      ITT population: ITTFL = 'Y'
      Safety population: SAFFL = 'Y'
      Per-protocol population: PPROTFL = 'Y'

  t5:
    type: counts
    number: 5
    title: Discontinuation of Treatment or Trial Participation
    population: pooled
    rows:
      Discontinued treatment: {where: DCTREAS is not missing, by: DCTREAS}
      Discontinued trial: {where: EOSSTT = 'DISCONTINUED', by: DCSREAS}

  t6:
    number: 6
    title: Duration of Treatment Exposure
    population: pooled
    parts:
      - type: summary
        variables:
          - TRTDURD:
              show:
                Mean (SD): "{mean} ({sd})"
                Median (min, max): "{median} ({min}, {max})"
                Interquartile range: "{q1}–{q3}"
          - TRTDURY: {show: {Total (person-years): "{sum}"}}
      - heading: Subjects treated, by duration
        type: counts
        rows: {≥1 day: TRTDURD >= 1, ≥1 month: TRTDURD >= 30, ≥3 months: TRTDURD >= 91, ≥6 months: TRTDURD >= 183}

  # Adverse events

  t7:
    type: counts
    number: 7
    title: Overview of Adverse Events
    population: pooled
    events: teae
    pooled_by: STUDYID                 # the two trials have different ratios
    compare: {measure: risk_difference, method: mn, strata: [STUDYID], weighting: size}
    rows:
      SAE:
        where: AESER = 'Y'
        rows:
          Death: AESDTH = 'Y'
          Life-threatening: AESLIFE = 'Y'
          Initial or prolonged hospitalization: AESHOSP = 'Y'
          Disability or permanent damage: AESDISAB = 'Y'
          Congenital anomaly or birth defect: AESCONG = 'Y'
          Other: AESMIE = 'Y'
      AE leading to permanent discontinuation of treatment: AEACN = 'DRUG WITHDRAWN'
      AE leading to a change of treatment:
        where: AEACN in ('DRUG INTERRUPTED', 'DOSE REDUCED')
        rows: {Interruption: AEACN = 'DRUG INTERRUPTED', Reduction: AEACN = 'DOSE REDUCED'}
      Any AE: {worst: AESEV}

  t8:
    like: t7
    number: 8
    title: Deaths
    rows:
      Deaths: {data: adslpool, where: DTHDY is not missing, by: DTHCAUS}
      Adverse events with an outcome of death: {where: AEOUT = 'FATAL', by: AEDECOD}

  t9:
    type: listing
    number: 9
    title: All Individual Subject Deaths
    population: pooled
    data: adae
    where: AEOUT = 'FATAL'
    columns:
      USUBJID: Subject
      AGE: Age
      SEX: Sex
      TRTDURD: Dosing duration (days)
      DTHDY: Study day of death
      AEDECOD: Preferred term
      AETERM: Verbatim term
    order: [USUBJID]

  t10:
    type: terms
    number: 10
    title: Subjects With Serious Adverse Events by System Organ Class and Preferred Term
    population: trial
    events: teae
    where: AESER = 'Y'
    terms: {AEBODSYS: System Organ Class, AEDECOD: Preferred Term}
    sort: [alphabetical, difference]
    compare: {measure: risk_difference, method: mn}
    labels: {Subjects with any event: Any SAE}

  t11:
    type: terms
    number: 11
    title: Subjects With Serious Adverse Events by Organ System and OCMQ (Narrow)
    population: trial
    events: narrow
    where: AESER = 'Y'
    terms: {OCMQSYS: Organ System, OCMQNAM: OCMQ (Narrow)}
    any_row: false
    uncounted: OCMQSYS
    sort: [alphabetical, difference]
    compare: {measure: risk_difference, method: mn}

  t12:
    like: t10
    number: 12
    title: Subjects With Adverse Events Leading to Treatment Discontinuation by System Organ Class and Preferred Term
    where: AEACN = 'DRUG WITHDRAWN'
    labels: {Subjects with any event: Any AE leading to discontinuation}

  t13:
    like: t11
    number: 13
    title: Subjects With Adverse Events Leading to Treatment Discontinuation by Organ System and OCMQ (Narrow)
    where: AEACN = 'DRUG WITHDRAWN'

  t14:
    like: t10
    number: 14
    title: Subjects With Adverse Events by System Organ Class and Preferred Term
    where:
    labels:
    any_row: false

  t15:
    like: t14
    number: 15
    title: Subjects With Common Adverse Events Occurring at ≥5% Frequency by Preferred Term
    terms: {AEDECOD: Preferred Term}
    sort: difference
    min_percent: 5

  t16:
    like: t15
    type: rates
    number: 16
    title: Incidence Rate Analysis
    subtitles: n (incidence rate per 100 person-years)
    count: subjects
    exposure: TRTDURD
    interval: exact
    show: "{n} ({estimate})"
    compare: {measure: rate_difference, method: mn}

  t17:
    like: t11
    number: 17
    title: Subjects With Adverse Events by Organ System and OCMQ
    events:
    data: adocmq
    where:
    terms: {OCMQSYS: Organ System, OCMQNAM: OCMQ}
    columns: [Examplimab 200 mg, Placebo]
    across: [SCOPE, arm]

  t18:
    type: counts
    number: 18
    title: Summary Assessment of Skin Infection
    population: trial
    events: teae
    where: AEDECOD in ('Impetigo', 'Folliculitis', 'Cellulitis')
    compare: {measure: risk_difference, method: mn}
    rows:
      Skin infection: {by: AEDECOD}
      Maximum severity: {worst: AESEV}
      SAE:
        where: AESER = 'Y'
        rows:
          Death: AESDTH = 'Y'
          Life-threatening: AESLIFE = 'Y'
          Initial or prolonged hospitalization: AESHOSP = 'Y'
          Disability or permanent damage: AESDISAB = 'Y'
          Congenital anomaly or birth defect: AESCONG = 'Y'
          Other: AESMIE = 'Y'
      Resulting in treatment discontinuation: AEACN = 'DRUG WITHDRAWN'

  t19:
    type: counts
    number: 19
    title: Subjects With a Local Reaction by Demographic Subgroups
    population: trial
    events: narrow
    rows:
      Any local reaction: {where: OCMQNAM = 'Local reaction', subgroups: [SEX, AGEGROUP, RACE, ETHNIC]}

  # Laboratory values

  t20:
    type: counts
    number: 20
    title: Subjects With Kidney Function Analyte Values Exceeding Specified Levels
    population: trial
    data: adlb
    where: PARAMCD in ('CREAT') and AVISITN > 0 and ABNLEVEL is not missing
    by: [PARAM]
    denominator: observed
    rows: {Level 1 or worse: ABNLEVEL >= 1, Level 2 or worse: ABNLEVEL >= 2, Level 3: ABNLEVEL >= 3}
    compare: {measure: risk_difference, method: mn}

  t21:
    type: counts
    number: 21
    title: Subjects in Quadrant of Interest for Potential Hepatocellular DILI Screening Plot
    population: trial
    data: adlb                         # the denominator is the subjects with a value after baseline
    where: PARAMCD = 'ALT' and AVISITN > 0 and AVAL is not missing
    denominator: observed
    rows:
      Potential Hy's Law (right upper quadrant): ALTPEAK >= 3 and BILIPEAK >= 2
      Cholestasis (left upper quadrant): ALTPEAK < 3 and BILIPEAK >= 2
      Temple's corollary (right lower quadrant): ALTPEAK >= 3 and BILIPEAK < 2
      Total: ALTPEAK >= 3 or BILIPEAK >= 2

  t22:
    like: t21
    number: 22
    title: Subjects in Quadrants of Interest for Potential Cholestatic DILI Screening Plot
    rows:
      BILI ≥2x ULN and ALP ≥2x ULN (right upper quadrant): BILIPEAK >= 2 and ALPPEAK >= 2
      BILI ≥2x ULN and ALP <2x ULN (left upper quadrant): BILIPEAK >= 2 and ALPPEAK < 2
      BILI <2x ULN and ALP ≥2x ULN (right lower quadrant): BILIPEAK < 2 and ALPPEAK >= 2
      Total: BILIPEAK >= 2 or ALPPEAK >= 2

  # Expanded tables

  t29:
    like: t11
    number: 29
    title: Subjects With Serious Adverse Events by Organ System, OCMQ (Narrow) and Preferred Term
    terms: {OCMQSYS: Organ System, OCMQNAM: OCMQ (Narrow), AEDECOD: Preferred Term}

  t30:
    like: t29
    number: 30
    title: Subjects With Adverse Events Leading to Treatment Discontinuation by Organ System, OCMQ (Narrow) and Preferred Term
    where: AEACN = 'DRUG WITHDRAWN'

  t31:
    like: t29
    number: 31
    title: Subjects With Adverse Events by Organ System, OCMQ (Narrow) and Preferred Term
    where:

  t32:
    like: t14
    number: 32
    title: Subjects With Adverse Events by System Organ Class, Preferred Terms Not Captured in OCMQs (Narrow)
    where: NARROWFL = 'N'
    uncounted: AEBODSYS

  t33:
    type: terms
    number: 33
    title: Subjects With Adverse Events by Male-Specific OCMQ (Narrow) and Preferred Term
    population: men
    events: narrow
    where: OCMQNAM in ('Erectile dysfunction')
    terms: {OCMQNAM: OCMQ, AEDECOD: Preferred Term}
    any_row: false
    show: "{n}/{denominator} ({pct})"
    compare: {measure: risk_difference, method: mn}

  t34:
    like: t33
    number: 34
    title: Subjects With Adverse Events by Female-Specific OCMQ (Narrow) and Preferred Term
    population: women
    where: OCMQNAM in ('Abnormal uterine bleeding')

  t35:
    type: continuous
    number: 35
    title: Mean Change From Baseline for Kidney Function Data Over Time
    population: trial
    where: PARAMCD in ('CREAT') and ANL01FL = 'Y' and AVAL is not missing and BASE is not missing
    columns: [Examplimab 200 mg, Placebo]
    by: [PARAM, AVISIT]
    across: [arm, statistic]
    parts:
      - endpoint: kidney-value
        show: {n (%) at visit: "{n} ({pct})", Mean: "{mean}"}
      - endpoint: kidney-change
        where: AVISITN > 0
        show: {Mean change: "{mean}"}
        compare: {measure: mean_difference, method: satterthwaite}

  t36:
    type: counts
    number: 36
    title: Subjects With Maximum Postbaseline Systolic Blood Pressure by Category of Blood Pressure
    population: trial
    data: advs
    where: PARAMCD = 'SYSBP' and AVISITN > 0 and AVAL is not missing
    take: {highest: AVAL}
    denominator: observed
    rows: {<90: AVAL < 90, ≥90: AVAL >= 90, ≥120: AVAL >= 120, ≥140: AVAL >= 140, ≥160: AVAL >= 160, ≥180: AVAL >= 180}
    compare: {measure: risk_difference, method: mn}
    stub: Systolic Blood Pressure (mm Hg)

  t37:
    like: t36
    number: 37
    title: Subjects With Maximum Postbaseline Diastolic Blood Pressure by Category of Blood Pressure
    where: PARAMCD = 'DIABP' and AVISITN > 0 and AVAL is not missing
    rows: {<60: AVAL < 60, ≥60: AVAL >= 60, ≥80: AVAL >= 80, ≥90: AVAL >= 90, ≥110: AVAL >= 110, ≥120: AVAL >= 120}
    stub: Diastolic Blood Pressure (mm Hg)

  t38:
    like: t36
    number: 38
    title: Subjects Meeting Specific Postbaseline Hypotension Levels
    where: AVISITN > 0 and AVAL is not missing
    take:
    rows:
    parts:                             # each has its own denominator
      - {where: PARAMCD = 'SYSBP', rows: {SBP <90: AVAL < 90}}
      - {where: PARAMCD = 'DIABP', rows: {DBP <60: AVAL < 60}}
    stub: Blood Pressure (mm Hg)

  # Optional tables

  t39:
    like: t9
    number: 39
    title: Subjects With Adverse Events Leading to Treatment Discontinuation
    where: AEACN = 'DRUG WITHDRAWN'
    columns:
      USUBJID: Subject
      AGE: Age
      SEX: Sex
      APDY: Day of onset
      TRTDURD: Day of last dose
      AEDECOD: Preferred term
      AETERM: Verbatim term
      AESER: Serious
      AESEV: Severity

  t40:
    like: t15
    number: 40
    title: Adverse Events Occurring at ≥5% in a Drug-Treated Group and ≥2% More Than in the Control Group
    min_difference: 2

  t41:
    type: listing
    number: 41
    title: Subjects With Select Narrow OCMQs
    population: trial
    data: adocmq
    where: SCOPE = 'NARROW' and OCMQNAM in ('Fracture', 'Fatigue')
    by: [OCMQNAM]
    arm_headings: false
    columns:
      USUBJID: Subject
      TRT01A: Treatment
      AEDECOD: Preferred term
      AETERM: Verbatim term
      AESER: Serious
      STOPPED: Led to stopping
      AESEV: Severity
      APDY: Day of onset
      AEACN: Action taken
      AEOUT: Outcome
    order: [USUBJID, APDY]

  t42:
    like: t41
    number: 42
    title: Subjects With Select Broad OCMQs
    where: SCOPE = 'BROAD' and OCMQNAM in ('Fracture', 'Fatigue')

  t43:
    like: t31
    number: 43
    title: Subjects With Adverse Events by Organ System, OCMQ (Broad) and Preferred Term
    events: broad
    terms: {OCMQSYS: Organ System, OCMQNAM: OCMQ (Broad), AEDECOD: Preferred Term}

  t44:
    like: t33
    number: 44
    title: Subjects With Adverse Events by Male-Specific OCMQ (Broad) and Preferred Term
    events: broad

  t45:
    like: t34
    number: 45
    title: Subjects With Adverse Events by Female-Specific OCMQ (Broad) and Preferred Term
    events: broad

  t46:
    type: counts
    number: 46
    title: Subjects With Muscle Injury Algorithmic OCMQs
    population: trial
    data: adalgo
    where: ALGO = 'Muscle injury'
    compare: {measure: risk_difference, method: mn}
    rows:
      Subjects with ≥1 algorithmic criterion:
        where: all
        rows:
          Any narrow term: CRITN = 1
          Urine myoglobin > ULN: CRITN = 2
          CPK >5x ULN: CRITN = 3
          Myalgia + weakness + chromaturia: CRITN = 4

  t47:
    like: t46
    number: 47
    title: Subjects With Hypoglycemia Algorithmic OCMQs
    where: ALGO = 'Hypoglycemia'
    rows:
      Subjects with ≥1 algorithmic criterion:
        where: all
        rows:
          Any narrow term: CRITN = 1
          Plasma glucose <54 mg/dL: CRITN = 2
          A term + plasma glucose <70 mg/dL: CRITN = 3
          ≥2 terms + ≥2 episodes of plasma glucose <70 mg/dL: CRITN = 4
    parts: [{heading: Safety population}, {by: [DIABFL]}]

  t48:
    like: t47
    number: 48
    title: Subjects With Hyperglycemia Algorithmic OCMQs
    where: ALGO = 'Hyperglycemia'
    rows:
      Subjects with ≥1 algorithmic criterion:
        where: all
        rows:
          Any narrow term: CRITN = 1
          Fasting plasma glucose ≥126 mg/dL: CRITN = 2
          ≥2 plasma glucoses >180 mg/dL: CRITN = 3
          Any new diabetes medication: CRITN = 4
          Postbaseline HbA1c ≥6.5%: CRITN = 5
          HbA1c up ≥0.3%, to ≥5.7%: CRITN = 6
          Fasting plasma glucose up ≥20 mg/dL, to >100 mg/dL: CRITN = 7

  t49:
    like: t46
    number: 49
    title: Subjects With Hypersensitivity Algorithmic OCMQs
    where: ALGO = 'Hypersensitivity'
    rows:
      Subjects with ≥1 algorithmic criterion:
        where: all
        rows:
          Any narrow term: CRITN = 1
          Respiratory + skin reaction: CRITN = 2
          Respiratory + systemic reaction: CRITN = 3
          Skin + systemic reaction: CRITN = 4

  t50:
    like: t19
    number: 50
    title: Overview of Serious Adverse Events by Demographic Subgroup
    events: teae
    rows:
      Any SAE: {where: AESER = 'Y', subgroups: [SEX, AGEGROUP, RACE, ETHNIC]}

  t51:
    like: t50
    number: 51
    title: Overview of Adverse Events by Demographic Subgroup
    rows:
      Any AE: {subgroups: [SEX, AGEGROUP, RACE, ETHNIC]}

  t52:
    type: counts
    number: 52
    title: Subjects With Last On-Treatment Chemistry Value ≥ Level 2 Criteria
    population: trial
    data: adlb
    where: AVISITN > 0 and ABNLEVEL is not missing
    take: {last: ADY}
    denominator: observed
    compare: {measure: risk_difference, method: mn}
    parts:                             # a part for each parameter, and a row for each of its criteria
      General chemistry:
        where: PARAMCD = 'SODIUM'
        rows: {"Sodium, low (<130 mEq/L)": AVAL < 130, "Sodium, high (>155 mEq/L)": AVAL > 155}
      Kidney function:
        where: PARAMCD = 'CREAT'
        rows: {"Creatinine, high (≥2.0x baseline)": ABNLEVEL >= 2}
      Liver biochemistry:
        where: PARAMCD = 'ALT'
        rows: {"Alanine aminotransferase, high (>5.0x ULN)": ABNLEVEL >= 2}

  t53:
    like: t52
    number: 53
    title: Subjects With Last On-Treatment Hematology Value ≥ Level 2 Criteria
    parts:
      Complete blood count:
        where: PARAMCD = 'HGB'
        rows: {"Hemoglobin, >1.5 g/dL decrease": CHG < -1.5, "Hemoglobin, >2 g/dL increase": CHG > 2}

  t54:
    type: listing
    number: 54
    title: Subjects With a Laboratory Value ≥ Level 2 Criteria
    population: trial
    data: adlb
    where: ["PARAMCD in ('ALT', 'SODIUM') and AVISITN > 0", ABNLEVEL is not missing and ABNLEVEL >= 2]
    arm_headings: false
    columns: {USUBJID: Subject, TRT01A: Treatment, PARAM: Parameter, BASE: Baseline, AVAL: Value, ADY: Study day}
    order: [USUBJID, PARAMN, ADY]

  t55:
    like: t54
    number: 55
    title: Subjects With a Laboratory Value ≥ Level 2 Change From Baseline Criteria
    where: ["PARAMCD in ('CREAT', 'HGB') and AVISITN > 0", ABNLEVEL is not missing and ABNLEVEL >= 2]
    columns: {USUBJID: Subject, TRT01A: Treatment, PARAM: Parameter, BASE: Baseline, AVAL: Value, CHG: Change, ADY: Study day}
