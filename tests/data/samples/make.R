# Writes the synthetic trial of tests/support/datasets.py with a writer that is not ours. Run it in this folder.
trial <- data.frame(
  USUBJID = c("S-01", "S-02", "S-03", "S-04", "S-05"),
  KIT = c("007", "010", "120", "008", ""),
  AGE = c(63, 0, 71, 100, NA),
  CHG = c(-1.5, 0.1, NA, 1234.125, 25.1),
  DTHFL = c("", "Y", "", "", "Y"),
  TERM = c("Café, \"strong\"", " indented", "NA", "", "Übelkeit; mild"),
  ASTDT = as.Date(c("2014-01-02", "1959-12-31", NA, "2013-07-19", "2012-02-29")),
  ASTDTM = as.POSIXct(c("2014-01-02 10:30:00", "2013-07-19 00:00:00", NA, NA, "2012-02-29 23:59:59"), tz = "UTC"),
  ASTTM = hms::as_hms(c("10:30:00", "00:00:00", NA, NA, "23:59:59"))
)
attr(trial$AGE, "label") <- "Âge (years)"
suppressWarnings(haven::write_sas(trial, "trial.sas7bdat"))
haven::write_xpt(trial, "trial5.xpt", version = 5, name = "TRIAL")
haven::write_xpt(trial, "trial8.xpt", version = 8, name = "TRIAL")
