# The validation run's own tools.
version: 1
requirements:
  - id: FF-VAL-001
    text: fourfold shall reject a wrong value, a NaN, a short list and an exception when it compares a reference case.
    risk: high
    because: A comparator that passes everything proves nothing.
    since: 0.1.0
  - id: FF-VAL-002
    text: >-
      fourfold shall name each changed, missing or added file of an output folder, and compare the digest of its
      checksums.
    risk: high
    because: An altered record must be discernible.
    since: 0.1.0
  - id: FF-VAL-003
    text: fourfold shall let a reference pack call only its public statistical functions.
    risk: medium
    because: A pack is data, and must not run code.
    since: 0.1.0
  - id: FF-VAL-004
    text: >-
      fourfold shall turn a site's printed SAS figures into cases, with half a unit of the last digit as the
      tolerance.
    risk: medium
    because: A wide tolerance would claim agreement that is not there.
    since: 0.1.0
