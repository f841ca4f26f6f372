# Comparing with another programmer's tables.
version: 1
requirements:
  - id: FF-QC-001
    text: >-
      fourfold shall pass a production table that agrees, matching rows and columns by label and comparing every
      statistic.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A statistic that is not compared is not checked.
    since: 0.1.0
  - id: FF-QC-002
    text: fourfold shall fail a differing number, and name its row, column and both texts.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A missed difference reaches the regulator.
    since: 0.1.0
  - id: FF-QC-003
    text: fourfold shall fail a missing or extra row or column, and another order of rows.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: Equal values can hide a lost row.
    since: 0.1.0
  - id: FF-QC-004
    text: fourfold shall report the same number in another format without failing.
    factors: {severity: low, likelihood: medium, detectability: high}
    because: False alarms bury the real findings.
    since: 0.1.0
  - id: FF-QC-005
    text: fourfold shall fail an unreadable file, and a comparison of nothing.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: Silence must not look like agreement.
    since: 0.1.0
  - id: FF-QC-006
    text: >-
      fourfold shall compare two results files by their keys, within 1e-7 × max(1, |value|), with a missing value
      equal to no number.
    factors: {severity: high, likelihood: low, detectability: low}
    because: A naive comparison passes NaN against any number.
    since: 0.1.0
  - id: FF-QC-007
    text: fourfold shall propose the cause of a difference, without turning the failure into a pass.
    factors: {severity: low, likelihood: high, detectability: medium}
    because: The cause is what the programmer has to find.
    since: 0.1.0
  - id: FF-QC-008
    text: >-
      fourfold shall match each of production's numbers with its statistic in whatever row or cell it stands, and
      shall not fail a statistic that production does not print.
    factors: {severity: high, likelihood: high, detectability: low}
    because: Hundreds of false findings hide the true one.
    since: 0.2.0
  - id: FF-QC-009
    text: >-
      fourfold shall count the printed numbers that it did not check, with the reason, and shall not word such a
      comparison as a plain pass.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: An unchecked number that looks checked may be wrong.
    since: 0.2.0
  - id: FF-QC-010
    text: fourfold shall let a map file ignore a row or waive the order of rows, and shall print the reason given.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A reviewer must see what was waived.
    since: 0.2.0
  - id: FF-QC-011
    text: fourfold shall compare a long table that has one statistic a row.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: Many QC programmers produce results and not tables.
    since: 0.2.0
  - id: FF-QC-012
    text: fourfold shall fail a table whose page header names another protocol or another population.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A header is often copied from another study.
    since: 0.2.0
  - id: FF-QC-020
    text: fourfold shall read production's tables from PDF and Word files, and fail one that is damaged.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A study report is often delivered in no other format.
    since: 0.2.0
  - id: FF-QC-021
    text: >-
      fourfold shall compare two datasets by a key, and report each value beyond the tolerance and each record and
      variable that one side lacks.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: A change that goes unreported is taken for no change.
    since: 0.2.0
  - id: FF-QC-022
    text: >-
      fourfold shall compare two output folders or two table files, ignoring the times of the runs, and report each
      change once.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: A rerun is accepted on the strength of its diff.
    since: 0.2.0
  - id: FF-QC-030
    text: fourfold shall fail a production table whose number, title or population differs.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: Right numbers under the wrong title mislead as wrong ones do.
    since: 0.2.0
  - id: FF-QC-031
    text: fourfold shall fail a listing in which a cell differs, or a record is missing, extra or out of order.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: A listing is compared record by record, by other code than a table.
    since: 0.2.0
