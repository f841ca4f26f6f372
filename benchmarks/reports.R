# The adverse event table by class and term with differences, from XPT to RTF, with tern and r2rtf.
# Usage: Rscript reports.R ADSL.xpt ADAE.xpt OUT.rtf
suppressPackageStartupMessages({library(tern); library(r2rtf)})
args <- commandArgs(TRUE)
adsl <- subset(as.data.frame(haven::read_xpt(args[1])), SAFFL == "Y")
adsl$ARM <- relevel(factor(adsl$TRT01A), "Placebo")
adae <- subset(as.data.frame(haven::read_xpt(args[2])), TRTEMFL == "Y", c(USUBJID, AEBODSYS, AEDECOD))
adae <- merge(adae, adsl[c("USUBJID", "ARM")])
adae[c("AEBODSYS", "AEDECOD")] <- lapply(adae[c("AEBODSYS", "AEDECOD")], factor)

arms <- levels(adsl$ARM)
table <- basic_table(show_colcounts = TRUE) |>
  split_cols_by("ARM", split_fun = add_riskdiff(arms[1], arms[-1])) |>
  analyze_num_patients("USUBJID", .stats = "unique", riskdiff = TRUE) |>
  split_rows_by("AEBODSYS", split_fun = drop_split_levels) |>
  summarize_num_patients("USUBJID", .stats = "unique", riskdiff = TRUE) |>
  count_occurrences("AEDECOD", riskdiff = TRUE) |>
  build_table(adae, alt_counts_df = adsl)

cells <- formatters::matrix_form(table)$strings
as.data.frame(cells[-(1:2), ]) |>
  rtf_page(orientation = "landscape") |>
  rtf_title("Treatment-Emergent Adverse Events by System Organ Class and Preferred Term") |>
  rtf_colheader(paste(cells[1, ], collapse = " | ")) |>
  rtf_body() |>
  rtf_encode() |>
  write_rtf(args[3])
