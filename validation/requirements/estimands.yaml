version: 1
requirements:
  - id: FF-ANA-061
    text: >-
      fourfold shall apply each intercurrent event's strategy to the visits after it, and count the subjects whose
      outcome it governs.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: The strategy decides what the trial estimates.
    studies: [primary, awkward]
    since: 0.2.0
  - id: FF-ANA-062
    text: >-
      fourfold shall impute a yes-or-no endpoint by the stated model, assumption and deltas, pool the results by
      Rubin's rules, and give their Monte Carlo error.
    factors: {severity: high, likelihood: high, detectability: low}
    because: An improper imputation gives intervals that are too narrow.
    studies: [primary]
    since: 0.2.0
  - id: FF-ANA-063
    text: >-
      fourfold shall require a seed for an imputation, give the same results for the same seed, and refuse to pool a
      method that has no standard error.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A result that cannot be repeated cannot be audited.
    since: 0.2.0
  - id: FF-ANA-064
    text: >-
      fourfold shall run the stated test on every cell of a tipping-point grid, and say where significance is lost.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Regulators judge the robustness of a result by it.
    studies: [primary]
    since: 0.2.0
