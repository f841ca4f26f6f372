# A study of nine subjects, small enough to work out on paper. The checks of the validation run vary it.
#   S04 was randomised to Placebo and took Active. S08 took nothing, and S09 was not randomised.
#   ACTARM in adae.csv is wrong on purpose: a record must take its arm from the population.
version: 1
study: SAMPLE-9
data: {adsl: adsl.csv, adeff: adeff.csv, adae: adae.csv}
arms: [Placebo, Active]
control: Placebo
populations:
  itt: {label: Randomised Subjects, where: ITTFL = 'Y', arm: ARM}
  safety: {label: Treated Subjects, where: SAFFL = 'Y', arm: ACTARM}
variables:
  AGE: {label: Age, decimals: 0}
  SEX: {label: Sex, levels: {F: Female, M: Male}}
  SEV: {label: Severity, levels: {MILD: Mild, SEVERE: Severe}}
endpoints:
  response: {label: Response, data: adeff, where: WEEK = 8, response: SCORE >= 5, missing: non-responder}
events:
  any: {data: adae, onset: DAY}
outputs:
  demographics:
    type: summary
    number: 14.10
    title: Demographics
    population: itt
    variables: [AGE, SEX]
  responder:
    type: responder
    number: 14.2
    title: Response at Week 8
    population: itt
    endpoint: response
    interval: wilson
    compare: {measure: risk_difference, method: wald}
  terms:
    type: terms
    number: 14.3
    title: Adverse Events
    population: safety
    events: any
    terms: {SOC: Class, TERM: Term}
