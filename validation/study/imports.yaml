# yaml-language-server: $schema=study.schema.json
#
# Exports that can each be read in more than one way, listed as they are read. generate_awkward.py writes them.
version: 1
study: AWK-201 (synthetic data)
subjects: people
id: PATID
generated_footnotes: false

data:
  people: awkward-data/people.csv
  polish:
    path: awkward-data/polish.txt
    encoding: cp1250
    delimiter: "~"
    header_row: 2
    last_row: 5
    pad_short_rows: true
    missing_values: [brak]
    decimal: comma
    date_order: dmy
    first_year: 1940
  american:
    path: awkward-data/american.csv
    decimal: point
    date_order: mdy
    date_origin: sas
    types: {SENT: date, LOT: text}
  japanese:
    path: awkward-data/japanese.xlsx
    sheet: final
    date_order: ymd
    first_year: 2000
    date_origin: excel
    types: {SENT: date}

arms: {H: High, L: Low, C: Control}

populations:
  all: {label: All Subjects, where: all, arm: GROUP}

outputs:
  polish:
    type: listing
    number: 16.1
    title: The Polish Export
    population: all
    data: polish
    columns: {PATID: Subject, DOSE: Dose, SEEN: Seen, SITE: Site, NOTE: Note}
    order: [SEEN]
    arm_headings: false
  american:
    like: polish
    number: 16.2
    title: The American Export
    data: american
    columns: {PATID: Subject, DOSE: Dose, SEEN: Seen, SENT: Sent, LOT: Lot}
  japanese:
    like: polish
    number: 16.3
    title: The Japanese Export
    data: japanese
    columns: {PATID: Subject, SEEN: Seen, SENT: Sent}
  seen:
    type: counts
    number: 14.1
    title: Subjects in the Polish Export
    population: all
    data: polish
    rows: {Dosed: DOSE is not missing and DOSE > 2}
  seen-explained: {like: seen, number: 14.2, generated_footnotes: true}
