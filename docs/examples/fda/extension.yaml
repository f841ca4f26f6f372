# Tables 23 to 28 of the FDA's safety guide: a controlled period and its open-label extension. Each period's treatment
# is an arm, so a column that pools arms pools the periods too.
version: 1
study: DEMO-301 (synthetic data)

data:
  adsl: ../../../validation/study/data/adslpool.xpt
  adae: ../../../validation/study/data/adaepool.xpt

arms: [Examplimab 100 mg, Examplimab 200 mg, Placebo, Examplimab open-label]

populations:
  treated:
    label: Trial DEMO-301, Controlled Period and Open-Label Extension
    where: SAFFL = 'Y' and STUDYID = 'DEMO-301'
    arm: [TRT01A, TRT02A]
  on-drug:
    label: Trial DEMO-301, Subjects Given the Drug in the Controlled Period
    where: SAFFL = 'Y' and STUDYID = 'DEMO-301' and TRT01A ne 'Placebo'
    arm: [TRT01A, TRT02A]

events:
  teae: {data: adae, arm: TRTA, onset: APDY}            # APDY is the day within the event's period

outputs:
  t23:
    type: rates
    number: 23
    title: Subjects Receiving Study Drug With Potential Adverse Reactions
    subtitles: n (incidence rate per 100 person-years) [95% CI]
    population: treated
    events: teae
    where: AEDECOD in ('Conjunctivitis allergic', 'Dry eye', 'Injection site reaction', 'Oral herpes')
    columns:
      - All subjects receiving drug: [Examplimab 100 mg, Examplimab 200 mg, Examplimab open-label]
    terms: {AEBODSYS: System Organ Class, AEDECOD: Preferred Term}
    any_row: false
    uncounted: AEBODSYS
    sort: [alphabetical, frequency]
    count: subjects
    exposure: [TRTDURD, TR02DURD]
    interval: exact
    show: "{n} ({estimate}) [{lower}, {upper}]"

  t24:
    like: t23
    number: 24
    title: Subjects Receiving Study Drug With Potential Adverse Reactions, by Period
    population: on-drug
    columns:
      - Drug (controlled): [Examplimab 100 mg, Examplimab 200 mg]
      - Drug (extension): Examplimab open-label

  t25:
    like: t23
    number: 25
    title: Subjects Receiving Study Drug With Potential Adverse Reactions, All Time at Risk
    columns:
      - Drug (controlled): [Examplimab 100 mg, Examplimab 200 mg]
      - All subjects receiving drug: [Examplimab 100 mg, Examplimab 200 mg, Examplimab open-label]

  t26:
    like: t23
    number: 26
    title: Subjects Receiving Study Drug With Adverse Events at an Incidence Rate ≥20
    where:
    min_rate: 20

  t27:
    like: t24
    number: 27
    title: Subjects Receiving Study Drug With Adverse Events at an Incidence Rate ≥20, by Period
    where:
    min_rate: 20

  t28:
    like: t25
    number: 28
    title: Subjects Receiving Study Drug With Adverse Events at an Incidence Rate ≥20, All Time at Risk
    where:
    min_rate: 20
