# Groups, denominators, pooled studies and periods in descriptive tables.
version: 1
requirements:
  - id: FF-ANA-051
    text: >-
      fourfold shall repeat an analysis for each group, take one record of each subject by the stated rule, and refuse
      several records where no rule is stated.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: A repeated visit that is counted twice changes a mean and leaves no trace.
    studies: [descriptive, awkward]
    since: 0.2.0
  - id: FF-ANA-052
    text: fourfold shall give each percentage the stated denominator, in subgroups, pooled columns and indented rows too.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: A percentage of the wrong subjects looks like any other.
    studies: [descriptive]
    since: 0.2.0
  - id: FF-ANA-053
    text: fourfold shall adjust the percentages of pooled studies for the size of each study, when asked.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: Plain percentages of studies with different ratios can point the wrong way.
    since: 0.2.0
  - id: FF-ANA-054
    text: fourfold shall count an event under the arm of its own period, and time at risk over the periods that a column holds.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: In a crossover or an extension, an event is easily laid to the wrong treatment.
    studies: [descriptive]
    since: 0.2.0
