# From results to tables, figures and listings.
version: 1
requirements:
  - id: FF-TAB-001
    text: fourfold shall round once, on printing, half away from zero.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: Python and R round a half to even, and SAS does not.
    since: 0.1.0
  - id: FF-TAB-002
    text: >-
      fourfold shall print zero counts, whole groups, extreme percentages, p-values and undefined values by the stated
      rules.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: >-
      0.0 for one subject in 3,000 reads as none.
    since: 0.1.0
  - id: FF-TAB-003
    text: >-
      fourfold shall give each table its number, title, population and big N, and footnotes that state the analysis
      that ran.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A footnote that names another method misleads the reviewer.
    since: 0.1.0
  - id: FF-TAB-004
    text: >-
      fourfold shall show every result under its own headings and beside its own label, with the same text, in HTML,
      Excel, RTF, PDF and Word.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: The reviewer sees the table, not the results file.
    since: 0.1.0
  - id: FF-TAB-005
    text: >-
      fourfold shall repeat the titles, column headers and footnotes on every RTF page, mark a continued group, and
      lose no row.
    factors: {severity: low, likelihood: medium, detectability: high}
    because: Each page of a study report must stand alone.
    since: 0.1.0
  - id: FF-TAB-006
    text: fourfold shall split an RTF table that is too wide by its columns, and repeat the row labels.
    factors: {severity: low, likelihood: medium, detectability: high}
    because: A column beyond the margin is lost.
    since: 0.1.0
  - id: FF-TAB-007
    text: fourfold shall keep users' text as text in HTML, Excel, RTF and CSV.
    factors: {severity: medium, likelihood: medium, detectability: high}
    because: Markup in a term could hide or change a result.
    since: 0.1.0
  - id: FF-TAB-008
    text: fourfold shall write the same bytes for the same inputs and run time.
    factors: {severity: low, likelihood: medium, detectability: medium}
    because: A rerun must be shown to change nothing.
    since: 0.1.0
  - id: FF-TAB-009
    text: fourfold shall let a house style replace a template, in a sandbox, and name the line of a broken one.
    factors: {severity: low, likelihood: medium, detectability: high}
    because: A template must not run code or print blanks silently.
    since: 0.1.0
  - id: FF-TAB-010
    text: >-
      fourfold shall record the versions, the inputs' checksums and each output's record counts, and show what lies
      behind a number.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: A number may be questioned years later.
    since: 0.1.0
  - id: FF-TAB-011
    text: fourfold shall draw each figure from its output's results, and embed it in every format.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: The figure must agree with its table.
    since: 0.1.0
  - id: FF-TAB-012
    text: fourfold shall make a titled table in each format from a result of counts alone.
    factors: {severity: low, likelihood: low, detectability: high}
    because: Some methods have no key in the study file.
    since: 0.1.0
  - id: FF-TAB-040
    text: >-
      fourfold shall print a user's own results in the house style, say in the source line that it did not compute them,
      and refuse a record that is ambiguous or impossible.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: A reader must not take a supplied number for one that fourfold's validation covers.
    since: 0.2.0
  - id: FF-TAB-041
    text: >-
      fourfold shall give the subjects behind a count, shall put them in the HTML report only when asked, and shall then
      say there that the page holds subject data.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: A reviewer checks a count by its subjects, and a page that names subjects must not be shared unawares.
    since: 0.2.0
  - id: FF-TAB-042
    text: >-
      fourfold shall export every result of its tables in CDISC's Analysis Results Standard, with its analysis set, data
      subset, groups and method.
    factors: {severity: medium, likelihood: medium, detectability: low}
    because: Other software reads a result's meaning from these, and no person sees the table beside it.
    since: 0.2.0
  - id: FF-TAB-021
    text: >-
      fourfold shall write a PDF with the pages of the RTF, searchable text, embedded fonts, bookmarks and a linked
      contents.
    factors: {severity: low, likelihood: medium, detectability: high}
    because: A reviewer reads the submitted PDF, and must find the same tables in it.
    since: 0.2.0
  - id: FF-TAB-022
    text: >-
      fourfold shall write Word tables with repeating header rows and captions that can be referred to, on landscape
      pages and in a portrait form.
    factors: {severity: low, likelihood: medium, detectability: high}
    because: A writer who retypes a table can change a number.
    since: 0.2.0
  - id: FF-TAB-023
    text: >-
      In PDF and Word, fourfold shall keep users' text as text, warn of a character that the fonts lack, follow a house
      style, and write the same bytes for the same inputs and run time.
    factors: {severity: medium, likelihood: medium, detectability: high}
    because: Markup in a term, or a character that is not printed, could hide or change a result.
    since: 0.2.0
