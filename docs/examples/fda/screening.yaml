# Table 3 of the FDA's safety guide. A screened subject may have no treatment, so the trials are the arms.
version: 1
study: DEMO-301 and DEMO-302 (synthetic data)

data:
  adsl: ../../../validation/study/data/adslpool.xpt

arms: [DEMO-301, DEMO-302]

populations:
  screened: {label: Screening Population, where: all, arm: STUDYID}

outputs:
  t3:
    type: counts
    number: 3
    title: Subject Screening and Enrollment
    population: screened
    rows:
      Subjects screened: all
      Screening failures: RANDFL = 'N'
      Subjects randomized: RANDFL = 'Y'
