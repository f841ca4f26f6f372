# The study file's analyses of a continuous or a time-to-event endpoint.
version: 1
requirements:
  - id: FF-ANA-081
    text: fourfold shall describe a continuous endpoint at a visit, and compare arms by their means, ranks or LS means.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: It is the primary analysis of many trials.
    studies: [endpoints, awkward]
    since: 0.2.0
  - id: FF-ANA-082
    text: >-
      fourfold shall report repeated measures at each visit and on average, say in a footnote when a covariance falls
      back, and name a subject who has two records at a visit.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: Another covariance, or a record counted twice, changes every figure and looks like any other result.
    studies: [endpoints, awkward]
    since: 0.2.0
  - id: FF-ANA-083
    text: fourfold shall report titres by their geometric means, fold rises and ratios.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: Immunogenicity decides many vaccine trials.
    studies: [endpoints]
    since: 0.2.0
  - id: FF-ANA-084
    text: >-
      fourfold shall report a time to event by its events, quartiles, landmarks, restricted means and hazard ratio, and
      print NE with its reason for a median not reached and for an arm with no events.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: Other software prints a huge or tiny ratio there.
    studies: [endpoints, awkward]
    since: 0.2.0
  - id: FF-ANA-085
    text: fourfold shall store each point, censoring mark and number at risk of a Kaplan–Meier figure among its results.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: A figure can be checked only through the numbers that it is drawn from.
    since: 0.2.0
