# yaml-language-server: $schema=study.schema.json
#
# A made-up trial with the awkward choices: the control last, 90% limits, and outcomes of which less is better.
# It also has each key and value that the other studies leave out. generate_awkward.py writes its datasets.
version: 1
study: AWK-201 (synthetic data)
subjects: people
id: PATID
level: 0.90
paper: a4
decimals: {percent: 2, p: 3, ratio: 3, rate: 2}

data:
  people: awkward-data/people.csv
  scores: awkward-data/scores.csv
  events: awkward-data/events.csv
  relapses: awkward-data/relapses.csv
  levels: awkward-data/levels.csv

arms: {H: High, L: Low, C: Control}
control: C

populations:
  full: {label: Full Analysis Set, where: FULLFL = 'Y', arm: GROUP}
  kept: {label: Compliers, where: FULLFL = 'Y' and KEPTFL = 'Y', arm: GROUP}
  few: {label: Western Women, where: SITE = 'West' and SEX = 'F', arm: GROUP}

variables:
  SITE: {label: Site, levels: [South, North, West]}
  SEX: {label: Sex, levels: {M: Male, F: Female}}
  STAGE: {label: Stage, levels: {1: I, 2: II, 5: V}}
  START: {label: Baseline score, decimals: 2}
  SCORE: {label: Score, decimals: 1}
  WEEK: {label: Visit, levels: {2: Week 2, 4: Week 4, 6: Week 6, 8: Week 8}}
  GRADE: {label: Grade, levels: {MILD: Mild, MODERATE: Moderate, SEVERE: Severe}}

endpoints:
  failure: {label: Failure, data: scores, where: WEEK = 8 and TRY = 1, response: SCORE >= 9.5, missing: exclude}
  pain: {label: Pain, data: scores, where: SCALE = 'PAIN' and WEEK = 8 and TRY = 1, response: SCORE >= 9.5, missing: responder}
  early: {label: Early pain, data: scores, where: SCALE = 'PAIN' and WEEK = 4, response: SCORE >= 9.5, missing: exclude}
  relapsed: {label: Relapse, data: relapses, response: CENSORED = 0, time: DAYS, missing: non-responder}
  late: {label: Long follow-up, data: relapses, response: DAYS > 70, missing: non-responder}
  # Week 8 may have been measured up to three times.
  first: {label: First, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {first: TRY}, response: SCORE >= 9.5, missing: exclude}
  last: {label: Last, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {last: TRY}, response: SCORE >= 9.5, missing: exclude}
  lowest: {label: Lowest, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {lowest: SCORE}, response: SCORE >= 9.5, missing: exclude}
  highest: {label: Highest, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {highest: SCORE}, response: SCORE >= 9.5, missing: exclude}
  worst: {label: Worst, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {worst: [GRADE, TRY]}, response: SCORE >= 9.5, missing: exclude}
  mean: {label: Mean, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {mean: SCORE}, response: SCORE >= 9.5, missing: exclude}
  rescued:
    label: Pain before rescue
    data: scores
    where: SCALE = 'PAIN' and TRY = 1
    response: SCORE >= 9.5
    visits: {variable: WEEK, values: [2, 4, 6, 8], planned_days: [14, 28, 42, 56], actual_day: DAY}
    intercurrent:
      Rescue: {strategy: while-on-treatment, data: scores, where: SCALE = 'PAIN' and TRY = 1 and RESCUE = 'Y', visit: WEEK}
      Stopped: {strategy: hypothetical, where: DAYS >= 53, day: DAYS}
    missing: exclude
  imputed:
    label: Imputed pain
    data: scores
    where: SCALE = 'PAIN' and TRY = 1 and WEEK = 8
    response: SCORE >= 9.5
    missing: impute
    imputation: {model: linear, covariates: [START], imputations: 20, seed: 7}
  score: {label: Pain score, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {first: TRY}, value: SCORE}
  score-last: {label: Last score, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {last: TRY}, value: SCORE}
  score-lowest: {label: Lowest score, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {lowest: SCORE}, value: SCORE}
  score-highest: {label: Highest score, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {highest: SCORE}, value: SCORE}
  score-worst: {label: Worst score, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {worst: [GRADE, TRY]}, value: SCORE}
  score-mean: {label: Mean score, data: scores, where: SCALE = 'PAIN' and WEEK = 8, take: {mean: SCORE}, value: SCORE}
  baseline: {label: Baseline score, data: people, value: START, missing: error}
  course: {label: Pain score, data: scores, where: SCALE = 'PAIN' and TRY = 1, value: SCORE, visit: WEEK}
  relapse: {label: Time to relapse, data: relapses, time: DAYS, censored: CENSORED, unit: {weeks: 7}, decimals: 1}

events:
  any: {data: events, onset: DAY}

outputs:
  failure:
    type: responder
    number: 1.1
    title: Failure of Sleep, Non-Inferiority
    population: full
    endpoint: failure
    where: SCALE = 'SLEEP'
    interval: wilson
    compare: {measure: risk_difference, method: mn, strata: [SITE], weighting: inv, test: cmh, better: lower, margin: 0.02}

  pain:
    type: responder
    number: 1.2
    title: Pain, Superiority
    population: full
    endpoint: pain
    interval: clopper-pearson
    null_rate: 0.6
    better: lower
    compare: {measure: risk_difference, method: mn, strata: [SITE], weighting: ivs, better: lower, margin: 0}

  pain-by-rule:
    type: responder
    for_each: {non-responder: {weighting: mh}, responder: {weighting: mn}, exclude: {weighting: size}}
    number: 1.3.${index}
    title: Early Pain, with the Rule ${each}
    population: full
    endpoint: early
    missing: ${each}
    level: 0.99
    interval: wald
    compare: {measure: risk_ratio, method: mn, strata: [SITE], weighting: "${weighting}", better: higher, margin: 1}

  relapsed:
    type: responder
    number: 1.4
    title: Relapse among Western Women, Exact
    population: few
    endpoint: relapsed
    missing: error
    interval: clopper-pearson
    compare: {measure: risk_difference, method: chan-zhang, gamma: 0.02}

  pain-sensitivity:
    type: sensitivity
    number: 1.5
    title: Pain, Sensitivity Analyses
    of: pain
    missing: non-responder
    rows:
      As the table: {}
      Failures: {missing: responder}
      MH weights: {weighting: mh}
      IVS weights: {weighting: ivs}
      INV weights: {weighting: inv}
      MN weights: {weighting: mn}
      Size weights: {weighting: size}
      Own weights: {weighting: [1, 2, 4]}
      Relapse: {endpoint: relapsed, missing: error}

  pain-taken:
    type: sensitivity
    number: 1.6
    title: Pain, by the Record Taken
    of: pain
    missing: exclude
    rows:
      First: {endpoint: first}
      Last: {endpoint: last}
      Lowest: {endpoint: lowest}
      Highest: {endpoint: highest}
      Worst: {endpoint: worst}
      Mean: {endpoint: mean}
      Before rescue: {endpoint: rescued}
      Successes: {missing: non-responder}

  early-failures: {type: sensitivity, number: 1.7, title: "Early Pain, Missing as Failures", of: pain-by-rule-exclude, missing: responder, rows: {All: {}}}
  relapse-risk: {type: responder, number: 1.9, title: Relapse, population: full, endpoint: relapsed, interval: wald, compare: {measure: risk_difference, method: wald}}
  relapsed-complete: {type: sensitivity, number: 1.8, title: "Relapse, Complete Data", of: relapse-risk, missing: error, rows: {All: {}}}

  imputed:
    type: responder
    number: 2.1
    title: Pain, Imputed
    population: full
    endpoint: imputed
    columns: [H, C]
    interval: wald
    compare: {measure: risk_difference, method: wald, test: wald, better: lower}

  observed: {like: imputed, number: 2.2, title: "Pain, Observed", missing: exclude}

  imputed-sensitivity:
    type: sensitivity
    number: 2.3
    title: Pain, Other Imputations
    of: observed
    rows:
      Imputed: {missing: impute}
      Logistic: {missing: {model: logistic, imputations: 25, seed: 8}}
      Delta: {missing: {delta: {H: 6}}}

  imputed-all: {type: sensitivity, number: 2.4, title: "Pain, Imputed in Compliers", of: observed, missing: impute, rows: {Compliers: {population: kept}}}

  inferiority:
    type: responder
    number: 2.5
    title: Early Pain, Non-Inferiority
    population: kept
    endpoint: early
    columns: [H, C]
    interval: wald
    compare: {measure: risk_difference, method: mn, better: lower, margin: 0.1}

  tipping-margin: {type: tipping-point, number: 2.6, title: Tipping Points at the Margin, of: inferiority, method: wald, against: margin}
  tipping-test: {type: tipping-point, number: 2.7, title: Tipping Points by Fisher's Test, of: inferiority, test: fisher}
  tipping-effect: {type: tipping-point, number: 2.8, title: Tipping Points at No Effect, of: inferiority, against: no-effect}
  tipping-deltas:
    type: tipping-point
    number: 2.9
    title: Tipping Points with Deltas
    of: imputed
    imputation: {assume: copy-reference}
    deltas: {arm: [0, 6]}

  subgroups:
    type: subgroups
    number: 3.1
    figure: 3.1
    title: Pain by Subgroup
    population: full
    endpoint: pain
    missing: exclude
    variables: [SEX]
    compare: {measure: odds_ratio, method: mn, better: lower, margin: 1.5}

  shift:
    type: shift
    for_each: [non-responder, responder]
    number: 3.2.${index}
    title: Shift in Pain, with the Rule ${each}
    population: full
    from: early
    to: first
    missing: ${each}
    compare: {measure: paired_risk_ratio, method: tang, test: mcnemar}

  shift-complete: {type: shift, number: 3.3, title: Relapse and Follow-Up, population: full, from: relapsed, to: late, missing: error}

  efficacy:
    type: vaccine-efficacy
    number: 3.4
    title: Efficacy Against Relapse, by Risk
    population: full
    endpoint: relapsed
    show: {Cases: "{n} of {denominator}"}
    compare: {measure: risk_ratio, method: mn}
    threshold: 0.15

  efficacy-rates:
    type: vaccine-efficacy
    for_each: [equal, observed]
    number: 3.5.${index}
    title: Efficacy Against Relapse, with ${each} Margins
    population: full
    endpoint: relapsed
    per: 10
    compare: {measure: rate_ratio, method: poisson, factors: [SITE], margins: "${each}"}

  rates:
    type: rates
    number: 4.1
    title: Rates of Severe Events
    population: full
    events: any
    where: GRADE = 'SEVERE'
    count: events
    exposure: DAYS
    per: 1000
    rows: {Any event: all}
    interval: exact
    compare: {measure: rate_ratio, method: poisson, factors: [SITE], margins: equal, better: lower, margin: 3}

  terms:
    type: terms
    number: 4.2
    title: Events of the First Two Weeks
    population: few
    events: any
    where: DAY <= 14
    terms: {TERM: Term}
    sort: alphabetical
    compare: {measure: odds_ratio, method: mn}

  counts:
    type: counts
    number: 4.3
    title: Counts in Two Styles
    population: full
    formats: {percent: {zero: shown, hundred: full}, p: {leading_zero: false}}
    rows: {Everyone: all, No one: STAGE = 3, Women: {where: SEX = 'F', test: chi-square}}
    parts:
      Long: {type: counts}
      Short: {type: counts, formats: {percent: {zero: hidden, hundred: short}, p: {leading_zero: true}}}
      Bounded:
        type: counts
        rows: {No one: {where: STAGE = 3, test: chi-square}, Women: {where: SEX = 'F', test: chi-square}}
        formats: {percent: {zero: hidden}, p: {above: ">.5", undefined: n/a}}

  stage:
    type: summary
    for_each: [rank, modridit]
    number: 4.4.${index}
    title: Stage, with ${each} Scores
    population: full
    variables: [STAGE]
    denominator: observed
    n_row: false
    test: {method: row-mean, strata: [SITE], scores: "${each}"}

  levels:
    type: own-results
    number: 4.5
    title: Drug Levels
    population: full
    columns: [H, L]
    data: levels
    decimals: 1
    show: "{mean} ± {sd}"

  score:
    type: continuous
    number: 5.1
    title: Pain Score
    population: full
    endpoint: score
    compare: {measure: ls_mean_difference, method: ancova, covariates: START, factors: SITE, margins: observed, better: lower, margin: 0.2}
    test: {method: kruskal-wallis, pairs: true}

  score-ratio:
    type: continuous
    number: 5.2
    title: Pain Score, as a Ratio
    population: full
    endpoint: score
    compare: {measure: geometric_mean_ratio, method: ancova, covariates: START, logged: START, factors: SITE, margins: equal}

  score-taken:
    type: sensitivity
    number: 5.3
    title: Pain Score, by the Record Taken
    of: score
    rows:
      Last: {endpoint: score-last}
      Lowest: {endpoint: score-lowest}
      Highest: {endpoint: score-highest}
      Worst: {endpoint: score-worst}
      Mean: {endpoint: score-mean}

  quartiles:
    type: continuous
    for_each: [sas-1, sas-2, sas-3, sas-4, r-5, r-7, r-8, r-9]
    number: 5.4.${index}
    title: Baseline Score, by the Definition ${each}
    population: kept
    endpoint: baseline
    percentiles: ${each}
    show: {Percentiles: "{p10:4}, {q1:4}, {median:4}, {q3:4}"}

  course:
    type: repeated
    for_each:
      sas-1: {covariance: ar1-heterogeneous}
      sas-2: {covariance: cs-heterogeneous}
      sas-3: {covariance: toeplitz}
      sas-4: {covariance: ar1}
      r-5: {covariance: toeplitz-heterogeneous}
      r-7: {covariance: cs}
      r-8: {covariance: cs}
      r-9: {covariance: unstructured}
      sas-5: {covariance: cs}
    number: 5.5.${index}
    title: Pain Score at Week 6, with the Covariance ${covariance}
    population: kept
    endpoint: course
    columns: [H, C]
    at: [Week 6]
    percentiles: ${each}
    show: {Percentiles: "{p10:4}, {q1:4}, {median:4}, {q3:4}"}
    compare: {measure: ls_mean_difference, method: satterthwaite, covariates: START, covariance: "${covariance}"}

  course-sensitivity:
    type: sensitivity
    number: 5.6
    title: Pain Score at Week 8, by Covariance
    of: course-r-7
    rows:
      UN: {covariance: unstructured}
      TOEPH: {covariance: toeplitz-heterogeneous}
      ARH(1): {covariance: ar1-heterogeneous}
      CSH: {covariance: cs-heterogeneous}
      TOEP: {covariance: toeplitz}
      AR(1): {covariance: ar1}

  relapse:
    type: time-to-event
    number: 6.1
    title: Time to Relapse
    population: full
    endpoint: relapse
    interval: linear
    curve: incidence
    landmarks: [6]
    compare: {measure: hazard_ratio, method: wald, ties: discrete, test: fleming-harrington, powers: [0, 1], better: lower, margin: 1}
    test: {method: fleming-harrington, powers: [1, 1], pairs: true}

  relapse-ties:
    type: sensitivity
    number: 6.2
    title: Time to Relapse, by the Rule for Ties
    of: relapse-breslow
    rows: {Breslow: {ties: breslow}, Efron: {ties: efron}, Discrete: {ties: discrete}}

  relapse-breslow:
    type: time-to-event
    number: 6.3
    title: Time to Relapse, Hazard Ratio
    population: full
    endpoint: relapse
    interval: log
    show: {n: "{n}"}
    compare: {measure: hazard_ratio, method: wald, ties: breslow}

  relapse-free: {like: relapse-breslow, number: 6.4, title: Free of Relapse at 8 Weeks, compare: {measure: survival_difference, method: wald, at: 8}}
  relapse-mean: {like: relapse-breslow, number: 6.5, title: Weeks Free of Relapse, compare: {measure: restricted_mean_difference, method: wald, tau: 12}}

  two-measures:
    type: responder
    number: 7.1
    title: Pain in Each Sex, by Two Measures
    population: full
    endpoint: pain
    by: SEX
    pairs: [[High, Control], [High, Low]]
    interval: wald
    compare:
      - {measure: risk_difference, method: mn, test: chi-square, better: lower, margin: 0.1}
      - {measure: risk_ratio, method: mn}

  testing:
    type: multiplicity
    number: 7.2
    title: Confirmatory Testing
    population: full
    method: holm
    alpha: 0.1
    sides: 2
    hypotheses:
      H1: {output: two-measures, arm: High, versus: Control, row: Male, test: chi-square, measure: risk_ratio, better: lower}
      H2: {output: two-measures, arm: High, versus: Low, row: Female, test: non-inferiority, better: lower}
      H3: {output: stage-rank, better: either}
