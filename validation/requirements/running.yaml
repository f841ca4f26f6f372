# Warnings, and the ways to run a study.
version: 1
requirements:
  - id: FF-ANA-101
    text: >-
      fourfold shall warn, and name the subjects, where a value lies within rounding error of a cut-off, two values look
      alike, a subject with no record is passed over, a filter of subjects leaves N as it is, or a subject is counted
      twice under one term. It shall warn where adjusted percentages and their comparison have other weights.
    factors: {severity: high, likelihood: medium, detectability: low}
    because: Each gives a table that looks right and is not.
    since: 0.2.0
  - id: FF-TAB-050
    text: >-
      fourfold shall make only the named outputs again, keep the folder's others with the record of their own run, and
      warn where their inputs have changed.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: One folder could mix two cuts of the data unnoticed.
    since: 0.2.0
  - id: FF-TAB-051
    text: >-
      fourfold shall read every dataset from the folder that is named in place of the study file's, name the files that
      it read, and refuse a dataset that is absent or stands twice.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A final table must not rest on an earlier cut.
    since: 0.2.0
  - id: FF-TAB-052
    text: fourfold shall draft a study file that runs, from a folder of ADaM datasets, and overwrite nothing.
    factors: {severity: low, likelihood: medium, detectability: high}
    because: A statistician reads and settles the draft before a table is used.
    since: 0.2.0
  - id: FF-TAB-053
    text: >-
      fourfold shall let a house style of version 1 word only the analyses that it knew, and give any other the bundled
      footnotes with a warning.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: An older style could describe a newer analysis wrongly.
    since: 0.2.0
  - id: FF-TAB-054
    text: fourfold shall store in version 1 of its formats a study that release 0.1.0 could run, and read it back the same.
    factors: {severity: medium, likelihood: low, detectability: high}
    because: A site's programs read these files.
    since: 0.2.0
