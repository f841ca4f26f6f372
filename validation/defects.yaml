# Faults found in a released fourfold. An entry is never removed, and has these keys:
#   id, text (what went wrong, and when), affects (the versions), workaround, and fixed_in once it is mended.
version: 1
defects:
  - id: qc-footnote-marks
    text: >-
      QC took a footnote mark in braces, such as rtables' {1}, for part of a label or for a number. A right table
      failed, with a missing and an extra row or with a value finding.
    affects: [0.1.0]
    workaround: Pair the marked label with ours in a map file, or remove the marks.
    fixed_in: 0.2.0
  - id: qc-full-width-header
    text: >-
      QC misread a column header with full-width brackets around its N, as Chinese and Japanese SAS write it. A right
      table failed with a missing and an extra column, and nothing was compared.
    affects: [0.1.0]
    workaround: Write the header with ASCII brackets.
    fixed_in: 0.2.0
  - id: qc-symbol-field
    text: >-
      QC read Word's SYMBOL field in RTF as nothing. A label such as ≥65 lost its sign and gave a missing and an extra
      row.
    affects: [0.1.0]
    workaround: Write the sign as a Unicode character.
    fixed_in: 0.2.0
  - id: qc-conditional-number-format
    text: >-
      QC ignored an Excel number format that has a condition, and compared the stored number in place of the one shown.
      A right p-value gave a false finding.
    affects: [0.1.0]
    workaround: Store the cell as text.
    fixed_in: 0.2.0
  - id: qc-tall-listing-row
    text: >-
      QC failed fourfold's own RTF of a listing in which a record was taller than a page, with a value finding and an
      extra row. The report had warned of that record.
    affects: [0.1.0]
    workaround: Compare the listing as HTML or Excel.
    fixed_in: 0.2.0
  - id: qc-owner-file
    text: >-
      QC of a pattern such as *.rtf took in the ~$ file that Word keeps beside an open document, and failed it as
      unread.
    affects: [0.1.0]
    workaround: Close Word, or name the folder.
    fixed_in: 0.2.0
