# From datasets to results.
version: 1
requirements:
  - id: FF-ANA-001
    text: >-
      fourfold shall refuse a study file with an unknown key, or without a method or missing-data rule, and name the
      line.
    factors: {severity: medium, likelihood: low, detectability: high}
    because: These are decisions of the analysis plan.
    since: 0.1.0
  - id: FF-ANA-002
    text: fourfold shall take big N and each record's arm from the population, and count a subject once in a row.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A wrong denominator changes every percentage.
    studies: [study, awkward]
    since: 0.1.0
  - id: FF-ANA-003
    text: fourfold shall apply the endpoint's missing-data rule, and show how many subjects it touched.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: The rule changes the primary result.
    studies: [study, awkward]
    since: 0.1.0
  - id: FF-ANA-004
    text: >-
      fourfold shall stop on a repeated subject, a repeated endpoint record, an unknown subject or a missing stratum,
      and name the subjects.
    factors: {severity: high, likelihood: low, detectability: low}
    because: A record that is dropped or counted twice goes unseen.
    since: 0.1.0
  - id: FF-ANA-005
    text: >-
      fourfold shall summarise a continuous variable with the sample SD and SAS's default quartiles, and show missing
      categories.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: Software differs in its percentiles.
    studies: [study, descriptive]
    since: 0.1.0
  - id: FF-ANA-006
    text: >-
      fourfold shall compare each arm with the control by the stated method, and decide non-inferiority from the
      unrounded limit.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A reversed contrast reverses the conclusion.
    studies: [study, awkward]
    since: 0.1.0
  - id: FF-ANA-007
    text: >-
      fourfold shall count events by class, term and worst grade, in the stated order and above the stated threshold.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: Safety conclusions rest on these counts.
    studies: [study, descriptive]
    since: 0.1.0
  - id: FF-ANA-091
    text: >-
      fourfold shall test a family of p-values from several outputs by the stated procedure, never reject for an effect in
      the wrong direction, and say in each tested output which p-values are adjusted.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A trial's confirmatory claims rest on these decisions.
    studies: [primary, awkward]
    since: 0.2.0
  - id: FF-ANA-008
    text: fourfold shall compute incidence and event rates over the right time at risk.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: A wrong exposure changes every rate.
    studies: [study, descriptive]
    since: 0.1.0
  - id: FF-ANA-009
    text: fourfold shall give, for every type of output of a whole study, the results of an independent program.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: The parts may be right and the whole wrong.
    since: 0.1.0
