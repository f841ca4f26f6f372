# Reading datasets, and the filter language.
version: 1
requirements:
  - id: FF-DATA-001
    text: >-
      fourfold shall read SAS transport files of versions 5 and 8, with zeros, missing values, dates and blank text
      intact.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A zero read as a tiny number loses every event.
    since: 0.1.0
  - id: FF-DATA-002
    text: fourfold shall read sas7bdat files.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A misread value changes every table.
    since: 0.1.0
  - id: FF-DATA-003
    text: fourfold shall read Dataset-JSON 1.1, also as one row a line and compressed.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A misread value changes every table.
    since: 0.1.0
  - id: FF-DATA-004
    text: >-
      fourfold shall read CSV and TSV files, keep text such as 007 and NA as it stands, and read the common encodings.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A guessed type merges subjects or loses values.
    since: 0.1.0
  - id: FF-DATA-005
    text: fourfold shall read Excel workbooks.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A misread value changes every table.
    since: 0.1.0
  - id: FF-DATA-006
    text: fourfold shall read Parquet files.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A misread value changes every table.
    needs: pyarrow
    since: 0.1.0
  - id: FF-DATA-007
    text: fourfold shall refuse a dataset that is cut short, empty or not of its stated format.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: Half of a file reads as a smaller study.
    since: 0.1.0
  - id: FF-DATA-008
    text: fourfold shall select records by the filter language's comparisons, lists, ranges and logic.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: A filter defines each population and endpoint.
    since: 0.1.0
  - id: FF-DATA-009
    text: >-
      fourfold shall treat a missing value in a filter as unequal to every value, and stop where an order comparison
      leaves a record unknown.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: In SAS a missing value is below every number, which misplaces subjects unseen.
    since: 0.1.0
  - id: FF-DATA-010
    text: fourfold shall refuse a filter that is malformed, names an unknown variable or compares unlike types.
    factors: {severity: medium, likelihood: medium, detectability: high}
    because: Such a filter would select the wrong records.
    since: 0.1.0
  - id: FF-DATA-011
    text: fourfold shall let a filter round a variable to a unit before comparing it, with halves away from zero.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: A value that is exactly on a cut-off may be stored just beside it.
    since: 0.2.0
  - id: FF-DATA-012
    text: >-
      fourfold shall read Excel's escaped characters, SAS's last date, and UTF-8 text beside a value that was cut in the
      middle of a character.
    factors: {severity: high, likelihood: high, detectability: low}
    because: A misread flag, date or term moves subjects unseen.
    since: 0.2.0
