# From datasets to results.
version: 1
requirements:
  - id: FF-ANA-001
    text: >-
      fourfold shall refuse a study file with an unknown key, or without a method or missing-data rule, and name the
      line.
    risk: medium
    because: These are decisions of the analysis plan.
    since: 0.1.0
  - id: FF-ANA-002
    text: fourfold shall take big N and each record's arm from the population, and count a subject once in a row.
    risk: high
    because: A wrong denominator changes every percentage.
    since: 0.1.0
  - id: FF-ANA-003
    text: fourfold shall apply the endpoint's missing-data rule, and show how many subjects it touched.
    risk: high
    because: The rule changes the primary result.
    since: 0.1.0
  - id: FF-ANA-004
    text: >-
      fourfold shall stop on a repeated subject, a repeated endpoint record, an unknown subject or a missing stratum,
      and name the subjects.
    risk: high
    because: A record that is dropped or counted twice goes unseen.
    since: 0.1.0
  - id: FF-ANA-005
    text: >-
      fourfold shall summarise a continuous variable with the sample SD and SAS's default quartiles, and show missing
      categories.
    risk: high
    because: Software differs in its percentiles.
    since: 0.1.0
  - id: FF-ANA-006
    text: >-
      fourfold shall compare each arm with the control by the stated method, and decide non-inferiority from the
      unrounded limit.
    risk: high
    because: A reversed contrast reverses the conclusion.
    since: 0.1.0
  - id: FF-ANA-007
    text: >-
      fourfold shall count events by class, term and worst grade, in the stated order and above the stated threshold.
    risk: high
    because: Safety conclusions rest on these counts.
    since: 0.1.0
  - id: FF-ANA-091
    text: >-
      fourfold shall test a family of p-values from several outputs by the stated procedure, never reject for an effect in
      the wrong direction, and say in each tested output which p-values are adjusted.
    risk: high
    because: A trial's confirmatory claims rest on these decisions.
    since: 0.2.0
  - id: FF-ANA-008
    text: fourfold shall compute incidence and event rates over the right time at risk.
    risk: high
    because: A wrong exposure changes every rate.
    since: 0.1.0
  - id: FF-ANA-009
    text: fourfold shall give, for every type of output of a whole study, the results of an independent program.
    risk: high
    because: The parts may be right and the whole wrong.
    since: 0.1.0
