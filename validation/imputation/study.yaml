# The five imputation models of mice.csv, on a made-up trial of 240 subjects.
# Its subject dataset is the first record of each subject, which the validation run passes as a data frame.
version: 1
study: Imputation against mice

data:
  adsl: ../references/r-categorical/data/responder-trial.csv
  adeff: ../references/r-categorical/data/responder-trial.csv

arms: [Placebo, Active]
control: Placebo

populations:
  all: {label: All Subjects, where: all, arm: TRT01P}

endpoints:
  response:
    label: Response at Week 12
    data: adeff
    response: AVAL <= 12.05
    visits: {variable: AVISITN, values: [4, 8, 12]}
    missing: impute
    imputation: {model: logistic, covariates: [BASE], factors: [STRATUM], imputations: 2000, seed: 1987}

outputs:
  primary:
    type: responder
    number: 1
    title: Response
    population: all
    endpoint: response
    interval: wald
    compare: {measure: risk_difference, method: mh-sato, strata: [STRATUM]}

  models:
    type: sensitivity
    number: 2
    title: Response under Five Imputation Models
    of: primary
    rows:
      logistic: {}
      linear: {missing: {model: linear}}
      copy-reference: {missing: {assume: copy-reference}}
      jump-to-control: {missing: {assume: jump-to-control}}
      delta: {missing: {delta: {Active: -2}}}
