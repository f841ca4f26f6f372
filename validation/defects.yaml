# Faults found in a released fourfold. An entry is never removed, and has these keys:
#   id, text (what went wrong, and when), affects (the versions), workaround, and fixed_in once it is mended.
version: 1
defects:
  - id: deleted-sas-records
    text: >-
      With pyreadstat 1.3.5 or earlier, records that SAS had marked as deleted in a sas7bdat file were counted. This
      affects datasets changed in place, as by PROC SQL's DELETE. To tell, look for pyreadstat's version in
      manifest.json, and compare its count of records with SAS's.
    affects: [0.1.0]
    workaround: >-
      Install pyreadstat 1.3.6 or later, or copy the dataset with a DATA step.
    fixed_in: 0.2.0
  - id: excel-escapes
    text: >-
      Excel's escapes in a dataset's text, such as _x000D_ for a carriage return, were kept as text. A flag of Y with a
      line break after it did not equal Y, so its subject left the population. To tell, search results.csv for _x0, and
      compare each N with that from the same data saved as CSV.
    affects: [0.1.0]
    workaround: >-
      Remove line breaks from the cells, or save the sheet as CSV.
    fixed_in: 0.2.0
  - id: cut-utf8
    text: >-
      One value or label that SAS had cut in the middle of a character made a whole UTF-8 SAS file be read as
      Windows-1252, or refused. Accented terms were garbled, and filters on them matched nothing. To tell, look for the
      warning that the file was read as Windows-1252, or for Ã in a table.
    affects: [0.1.0]
    workaround: >-
      Give the dataset `encoding: utf-8`.
    fixed_in: 0.2.0
  - id: sas-far-dates
    text: >-
      SAS dates and datetimes from March 4000 on were read one day early, and from March 8000 on two. The open end
      31DEC9999 became 29 December, so a filter on it selected the wrong records. To tell, look for such a date in a
      filter, or for 9999-12-29 in a listing.
    affects: [0.1.0]
    workaround: >-
      Compare with an earlier date, such as ENDT > '01JAN9999'd.
    fixed_in: 0.2.0
  - id: zoned-time
    text: >-
      A Dataset-JSON time with a zone, such as 10:30:00Z, was refused.
    affects: [0.1.0]
    workaround: >-
      Export the times without their zone, or as XPT.
    fixed_in: 0.2.0
  - id: mixed-output-folder
    text: >-
      A run that was killed while it moved its files in, or two runs at once, could leave an output folder with files of
      two runs. To tell, run fourfold verify on the folder, which then fails.
    affects: [0.1.0]
    workaround: >-
      Write to a new folder, one run at a time.
    fixed_in: 0.2.0
  - id: cut-off-rounding
    text: >-
      A value within rounding error of a filter's cut-off was compared as stored, with no warning. An exact fall of 75%,
      stored as -74.99999999999999, was no response. This affects filters on derived values, such as PCHG or BMI. The
      numbers stand. To tell, run fourfold check with 0.2.0, which warns and names the subjects.
    affects: [0.1.0]
    workaround: >-
      Round the variable in the dataset.
    fixed_in: 0.2.0
  - id: lookalike-terms
    text: >-
      Terms or categories that differed only in case, spacing or a no-break space were counted apart, with no warning,
      and min_percent could then hide the term. This affects uncoded or hand-typed text, and computed numbers used as
      categories. The numbers stand. To tell, run fourfold check with 0.2.0, which warns and names the subjects.
    affects: [0.1.0]
    workaround: >-
      Correct the data, or pool the values with `levels`.
    fixed_in: 0.2.0
  - id: no-record-composite
    text: >-
      A subject with no record was excluded or imputed, with no warning, even where the subject's own variables decided
      the response. This affects a response that names a variable of the subject dataset, such as EOSSTT. The numbers
      stand. To tell, run fourfold check with 0.2.0, which warns and names the subjects.
    affects: [0.1.0]
    workaround: >-
      Give each such subject a record.
    fixed_in: 0.2.0
  - id: subject-row-among-events
    text: >-
      In a table with events, a row that named only subject variables counted only subjects who also had an event, with
      no warning. Deaths with no adverse event went uncounted. The numbers stand. To tell, run fourfold check with
      0.2.0, which warns and names the subjects.
    affects: [0.1.0]
    workaround: >-
      Put such rows in a table without `events`.
    fixed_in: 0.2.0
  - id: inner-term-repeats
    text: >-
      With a variable such as severity as the inner of terms, a subject was counted under each value reached, and
      neither a warning nor a footnote said so. The numbers stand. To tell, run fourfold check with 0.2.0, which warns
      and names the subjects.
    affects: [0.1.0]
    workaround: >-
      Keep each subject's worst record with a flag in `where`.
    fixed_in: 0.2.0
  - id: only-removes-outputs
    text: >-
      Writing with --only to a folder that held other outputs removed them, without saying so. To tell, compare the
      outputs in manifest.json with those of the study file.
    affects: [0.1.0]
    workaround: >-
      Give a run with --only a folder of its own.
    fixed_in: 0.2.0
  - id: other-checksums
    text: >-
      Writing to a folder with the SHA256SUMS of other work, such as a QC run or the user's own, removed the files that
      it listed.
    affects: [0.1.0]
    workaround: >-
      Give each report a folder of its own.
    fixed_in: 0.2.0
  - id: windows-files
    text: >-
      On Windows, outputs could be opened only by the person who made them, a read-only output left a hidden folder
      behind, and a SAS file in use was called damaged. On any system, Word's ~$ files failed verify.
    affects: [0.1.0]
    workaround: >-
      Copy the output folder, and close the files before a run.
    fixed_in: 0.2.0
  - id: gart-island
    text: >-
      The gart and gart-nam intervals of common_risk_ratio, and compat.pf.RRstr, were too wide where every subject in an
      arm of one stratum had the event. That stratum's variance vanishes near one ratio, which is 1 if both arms are
      full, and the interval reached out to that ratio. For 20/50 against 45/50 with 4/4 against 4/4, the upper limit
      was 1 or more, and is 0.677. scoreci with simpleskew and IVS or INV weights could do the same at an empty cell.
      Estimates were right.
    affects: [0.1.0]
    workaround: Use the method mn or scas where a stratum has an arm in which every subject had the event.
    fixed_in: 0.2.0
  - id: simpleskew-random
    text: >-
      compat.ratesci.scoreci with both simpleskew and random took the outermost crossings of a statistic that has no
      skewness term. A confidence limit could be too far out, and a prediction interval could miss its own estimate.
    affects: [0.1.0]
    workaround: Leave simpleskew out where random is true.
    fixed_in: 0.2.0
  - id: stratified-ratio-low-level
    text: >-
      At a confidence level of about 0.000001 or less, a stratified score interval for a ratio whose estimate is 0 or
      infinite could be returned as 0 to infinity. No usual level was affected.
    affects: [0.1.0]
    workaround: None is needed at a usual level.
    fixed_in: 0.2.0
  - id: tang-weights
    text: >-
      compat.ratesci.scoreci with Tang's weights for Poisson data used the Mantel–Haenszel weights, and so differed from
      ratesci, without saying so. It also refused that weighting for OR and p where wt replaced it.
    affects: [0.1.0]
    workaround: Name the weighting MH, which gives the same numbers.
    fixed_in: 0.2.0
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
  - id: qc-unchecked-numbers
    text: >-
      QC could pass a table with a wrong number in a column that the map file ignored. The verdict said that every
      statistic was compared, and did not count the numbers left unchecked. To tell, look for ignored columns in the map
      file, and rerun the comparison.
    affects: [0.1.0]
    workaround: >-
      Check the numbers of each ignored column by other means.
    fixed_in: 0.2.0
  - id: qc-page-header
    text: >-
      QC did not compare the page header, so a table with another study's protocol number could pass. To tell, rerun
      the comparison, and look for a title finding.
    affects: [0.1.0]
    workaround: >-
      Read the page header of each production table.
    fixed_in: 0.2.0
