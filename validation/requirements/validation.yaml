# The validation run's own tools.
version: 1
requirements:
  - id: FF-VAL-001
    text: fourfold shall reject a wrong value, a NaN, a short list and an exception when it compares a reference case.
    factors: {severity: high, likelihood: low, detectability: low}
    because: A comparator that passes everything proves nothing.
    since: 0.1.0
  - id: FF-VAL-002
    text: >-
      fourfold shall name each changed, missing or added file of an output folder, and compare the digest of its
      checksums.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: An altered record must be discernible.
    since: 0.1.0
  - id: FF-VAL-003
    text: fourfold shall let a reference pack call only its public statistical functions.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: A pack is data, and must not run code.
    since: 0.1.0
  - id: FF-VAL-004
    text: >-
      fourfold shall turn a site's printed SAS figures into cases, with half a unit of the last digit as the
      tolerance.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: A wide tolerance would claim agreement that is not there.
    since: 0.1.0
  - id: FF-VAL-010
    text: >-
      fourfold shall show, for each option of each method, a case with an outside figure that fails when the option is
      ignored, or else list the option as a gap.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: A method can agree with every reference and still ignore an option that none of them uses.
    since: 0.2.0
  - id: FF-VAL-011
    text: >-
      fourfold shall show, for each key of the study file and each value that its schema lists, an independently
      programmed study that fails when it is ignored, or else list it as a gap.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: An ignored key gives a plausible table for another analysis than the plan's.
    since: 0.2.0
