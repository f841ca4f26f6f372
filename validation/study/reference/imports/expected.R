# Independent programming of every result and table of ../../imports.yaml.
#
# Run it in a UTF-8 locale, from any folder:   Rscript expected.R
# It reads four files of ../../awkward-data, and writes expected.csv, grids/ and session-info.txt beside itself.
# It needs ../common.R and the packages readr, readxl and lubridate.
#
# A language model wrote it from the manual, the study file and the data, without sight of the Python code or of
# its values. It saw the skeleton, which has the keys, labels and headings, and copied their spelling.
#
# Taken from a package:
#   encodings, delimiters, decimal marks    utils::read.table, iconv, readr::parse_number
#   the workbook                            readxl::read_excel
#   dates in each order                     lubridate::parse_date_time2
# Solved here: the century of a two-digit year, and a date from a count of days.

options(warn = 2)
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
if (length(script) == 1) setwd(dirname(gsub("~+~", " ", script, fixed = TRUE)))
source("../common.R")

# ---- Data --------------------------------------------------------------------------------------

export <- function(name) file.path("..", "..", "awkward-data", name)

read_text <- function(lines, sep, ...) {
  read.table(text = lines, header = TRUE, sep = sep, quote = '"', comment.char = "", colClasses = "character", ...)
}

as_number <- function(text, decimal, thousands) {
  readr::parse_number(text, locale = readr::locale(decimal_mark = decimal, grouping_mark = thousands))
}

# In `order`, Y is a year of four digits. A y has two, and means one of the 100 years from `first_year`.
as_date <- function(text, order, first_year = NULL) {
  dates <- as.Date(lubridate::parse_date_time2(text, order))
  if (!is.null(first_year)) lubridate::year(dates) <- first_year + (lubridate::year(dates) - first_year) %% 100
  stopifnot(!anyNA(dates))
  dates
}

SAS_DAY_0 <- as.Date("1960-01-01")
EXCEL_DAY_0 <- as.Date("1899-12-30") # for days from March 1900, since Excel counts a 29 February in that year

people <- read.csv(export("people.csv"))
people$arm <- labelled(people$GROUP, c(H = "High", L = "Low", C = "Control"))
stopifnot(!anyDuplicated(people$PATID), !anyNA(people$arm))

# The names are on line 2 and the last record on line 5. A short line is filled with blanks.
lines <- iconv(readLines(export("polish.txt")), "CP1250", "UTF-8")[2:5]
polish <- within(read_text(lines, "~", fill = TRUE, na.strings = "brak"), {
  DOSE <- as_number(DOSE, decimal = ",", thousands = ".")
  SEEN <- as_date(SEEN, "dmy", first_year = 1940)
})

# LOT stays text.
american <- within(read_text(readLines(export("american.csv")), ","), {
  DOSE <- as_number(DOSE, decimal = ".", thousands = ",")
  SEEN <- as_date(SEEN, "mdY")
  SENT <- SAS_DAY_0 + as.numeric(SENT)
})

japanese <- within(as.data.frame(readxl::read_excel(export("japanese.xlsx"), sheet = "final")), {
  SEEN <- as_date(SEEN, "ymd", first_year = 2000)
  SENT <- EXCEL_DAY_0 + SENT
})

# ---- 16.1 to 16.3 Listings ---------------------------------------------------------------------

# A number is printed as it is, and a date as in ISO 8601. Only a number has a value.
listing <- function(name, records, headings) {
  records <- records[order(records$SEEN, na.last = FALSE), ]
  arms <- as.character(people$arm[match(records$PATID, people$PATID)])
  start_output(name, headings, stub = "Subject")
  for (i in seq_len(nrow(records))) {
    start_row(i, label = records$PATID[i])
    for (variable in c("PATID", names(headings))) {
      x <- records[[variable]][i]
      text <- if (is.na(x)) "" else as.character(x)
      reference$results[[length(reference$results) + 1]] <- cbind(
        output = name, group = "", row = i, arm = arms[i], versus = "", statistic = variable,
        value = if (is.numeric(x)) text else "", text = text, left_out = "", mc_error = ""
      )
      if (variable != "PATID") put_cell(variable, text)
    }
  }
}

listing("polish", polish, c(DOSE = "Dose", SEEN = "Seen", SITE = "Site", NOTE = "Note"))
listing("american", american, c(DOSE = "Dose", SEEN = "Seen", SENT = "Sent", LOT = "Lot"))
listing("japanese", japanese, c(SEEN = "Seen", SENT = "Sent"))

# ---- 14.1 and 14.2 Counts, which differ only in their footnotes --------------------------------

sizes <- table(people$arm)
dosed <- table(people$arm[people$PATID %in% subset(polish, !is.na(DOSE) & DOSE > 2)$PATID])
for (name in c("seen", "seen-explained")) {
  start_output(name, arm_headings(sizes))
  put_sizes(sizes)
  start_row("Dosed")
  for (arm in names(sizes)) put_percent(arm, dosed[[arm]], sizes[[arm]])
}

write_reference()
