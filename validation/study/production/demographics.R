# A production programmer's Table 14.1.2, made with r2rtf and no part of fourfold.
# It has one fault, left in for `fourfold qc` to find: quantile() keeps R's default definition, not SAS's.
# Usage, from this folder and in a UTF-8 locale: Rscript demographics.R
library(r2rtf)

arms <- c("Placebo", "Examplimab 100 mg", "Examplimab 200 mg")
adsl <- subset(haven::read_xpt("../data/adsl.xpt"), ITTFL == "Y")
columns <- c(split(adsl, factor(adsl$TRT01P, arms)), list(Total = adsl))

fixed <- function(x, places) sprintf("%.*f", places, floor(x * 10^places + 0.5 + 1e-9) / 10^places)

block <- function(heading, cells) {
  data.frame(label = c(heading, rownames(cells)), rbind("", cells), indent = c(0, rep(200, nrow(cells))), row.names = NULL)
}

continuous <- function(heading, variable, places) block(heading, sapply(columns, function(d) {
  x <- na.omit(d[[variable]])
  c(
    n = length(x),
    "Mean (SD)" = sprintf("%s (%s)", fixed(mean(x), places + 1), fixed(sd(x), places + 2)),
    Median = fixed(median(x), places + 1),
    "Q1, Q3" = toString(fixed(quantile(x, c(0.25, 0.75)), places + 1)),
    "Min, Max" = toString(fixed(range(x), places))
  )
}))

categorical <- function(heading, category) {
  counts <- sapply(columns, function(d) table(addNA(category(d))))
  rownames(counts)[nrow(counts)] <- "Missing"
  if (!any(counts["Missing", ] > 0)) counts <- counts[-nrow(counts), ]
  percent <- 100 * proportions(counts, 2)
  block(heading, ifelse(counts == 0, "0", sprintf("%d (%s%%)", counts, fixed(percent, 1))))
}

races <- c("White", "Black or African American", "Asian", "American Indian or Alaska Native", "Multiple")
table <- rbind(
  continuous("Age (years)", "AGE", 0),
  categorical("Age group (years)", \(d) cut(d$AGE, c(18, 40, 65, Inf), c("18 to <40", "40 to <65", ">=65"), right = FALSE)),
  categorical("Sex", \(d) factor(d$SEX, c("F", "M"), c("Female", "Male"))),
  categorical("Race", \(d) factor(d$RACE, toupper(races), races)),
  categorical("Region", \(d) factor(d$REGION, c("North America", "Europe", "Asia-Pacific"))),
  continuous("Weight (kg)", "WEIGHTBL", 1),
  categorical("Weight group (kg)", \(d) cut(d$WEIGHTBL, c(0, 70, Inf), c("<70", ">=70"), right = FALSE)),
  continuous("Baseline EASI score", "EASIBL", 1),
  categorical("Prior systemic therapy", \(d) factor(d$PRIORFL, c("Y", "N"), c("Yes", "No")))
)

widths <- c(3, 2, 2, 2, 2)
table[1:5] |>
  rtf_page(orientation = "landscape", col_width = 9) |>
  rtf_title(c("Table 14.1.2", "Demographic and Baseline Characteristics", "Intent-to-Treat Population")) |>
  rtf_colheader(paste(c(" ", sprintf("%s\\line (N=%d)", names(columns), sapply(columns, nrow))), collapse = "|"), widths) |>
  rtf_body(
    col_rel_width = widths, text_justification = c("l", "c", "c", "c", "c"),
    text_indent_left = cbind(table$indent, 0, 0, 0, 0)
  ) |>
  rtf_source("Source: ADSL (synthetic data)", text_justification = "l") |>
  rtf_encode(page_source = "all") |>
  write_rtf("demographics.rtf")
