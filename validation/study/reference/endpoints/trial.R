# The trial's subjects, and the rows that several tables have. Part of expected.R.

ARMS <- setNames(nm = c("Placebo", "Examplimab 100 mg", "Examplimab 200 mg"))
CONTROL <- ARMS[[1]]
ACTIVE <- ARMS[-1]
LAST <- ARMS[[3]]
LIMITS <- c("estimate", "lower", "upper")
LABELS <- c(SEX = "Sex", REGION = "Region", PRIORFL = "Prior systemic therapy")

adsl <- within(read_dataset("adsl"), {
  SEX <- labelled(SEX, c(F = "Female", M = "Male"))
  REGION <- labelled(REGION, c("North America", "Europe", "Asia-Pacific"))
  PRIORFL <- labelled(PRIORFL, c(Y = "Yes", N = "No"))
})
itt <- population(adsl, "ITTFL", "TRT01P", unname(ARMS))
per_protocol <- population(adsl, "PPROTFL", "TRT01P", unname(ARMS))
safety <- population(adsl, "SAFFL", "TRT01A", unname(ARMS))

# The records of a population's subjects, with their arm and baseline variables.
records_of <- function(subjects, records) {
  merge(records, subjects[c("USUBJID", "arm", "EASIBL", names(LABELS))], by = "USUBJID")
}

sizes_of <- function(d) c(table(d$arm))
pair_of <- function(d, compared) droplevels(d[d$arm %in% c(compared, CONTROL), ])

# With a `comparison`, each active arm has a further column under that heading.
start_table <- function(name, subjects, over = NULL, comparison = NULL) {
  beside <- if (!is.null(comparison)) setNames(paste(comparison, "|", ACTIVE), paste("versus", ACTIVE))
  start_output(name, c(arm_headings(sizes_of(subjects), over), beside))
  put_sizes(sizes_of(subjects))
}

n_row <- function(d, group = "", row = "n") {
  start_row(row, group)
  for (arm in ARMS) put_number(arm, "n", sizes_of(d)[[arm]])
}

# `effects` is a list by arm, of vectors with an estimate and its limits.
interval_row <- function(row, effects, places, group = "", versus = "") {
  start_row(row, group)
  for (arm in names(effects)) put_interval(arm, effects[[arm]][LIMITS], places, versus = versus)
}

p_row <- function(p, group = "") {
  start_row("p-value", group)
  for (arm in ACTIVE) put_p(arm, p[[arm]], versus = CONTROL)
}

put_beside <- function(effects, places) {
  for (arm in ACTIVE) {
    put_interval(arm, effects[[arm]][LIMITS], places, versus = CONTROL, column = paste("versus", arm))
  }
}

# Calls `one_row(row, subjects, group)` for everyone, and then for each level of each variable.
subgroup_rows <- function(d, variables, one_row) {
  one_row("Overall", d, "")
  for (variable in variables) {
    stopifnot(!anyNA(d[[variable]]))
    grid_row(LABELS[[variable]])
    for (level in levels(d[[variable]])) one_row(level, d[d[[variable]] == level, ], LABELS[[variable]])
  }
}
