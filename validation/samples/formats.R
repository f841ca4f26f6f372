# Writes the dataset that the checks of the readers expect, in SAS's formats.  Usage: Rscript formats.R
# The stored files come from haven, and not from SAS.
values <- data.frame(
  USUBJID = c("001", "002", "003"),
  ARM = c("Placebo", "Active", "Active"),
  NUMBER = c(0, 162.9, NA),
  FLAG = c("Y", "", "NA"),
  START = as.Date(c("2014-01-02", NA, "1959-12-31"))
)
haven::write_xpt(values, "formats-5.xpt", version = 5, name = "ADSL")
haven::write_xpt(values, "formats-8.xpt", version = 8, name = "ADSL")
suppressWarnings(haven::write_sas(values, "formats.sas7bdat"))
