# The datasets and settings of ../../awkward.yaml, and the choice of one record a subject.

LEVEL <- 0.90
Z <- qnorm((1 + LEVEL) / 2)
ARMS <- c("High", "Low", "Control")
CONTROL <- "Control"
ACTIVE <- c("High", "Low")
PLACES <- c(percent = 2, p = 3, ratio = 3, rate = 2)
formals(percent_text)$places <- PLACES[["percent"]]
formals(p_text)$places <- PLACES[["p"]]

read_export <- function(name) {
  path <- file.path("..", "..", "awkward-data", paste0(name, ".csv"))
  records <- read.csv(path, na.strings = "", colClasses = "character")
  records <- type.convert(records, as.is = TRUE, tryLogical = FALSE)
  names(records)[names(records) == "PATID"] <- "USUBJID" # the name that ../common.R looks for
  records
}

people <- read_export("people")
people$arm <- labelled(people$GROUP, c(H = "High", L = "Low", C = "Control"))
people$SITE <- labelled(people$SITE, c("South", "North", "West"))
people$SEX <- labelled(people$SEX, c(M = "Male", F = "Female"))
scores <- read_export("scores")
scores$GRADE <- labelled(scores$GRADE, c("MILD", "MODERATE", "SEVERE"))
relapses <- read_export("relapses")

full <- subset(people, FULLFL == "Y")
kept <- subset(people, FULLFL == "Y" & KEPTFL == "Y")
few <- subset(people, SITE == "West" & SEX == "Female")

only_arms <- function(subjects, arms) {
  subjects <- subjects[subjects$arm %in% arms, ]
  subjects$arm <- factor(subjects$arm, arms)
  subjects
}

# Each subject's pain score at week 8, by a rule of `take`. A missing key is taken only where there is no other.
taken_score <- function(subjects, rule) {
  records <- subset(scores, SCALE == "PAIN" & WEEK == 8)
  choose <- function(own) {
    if (all(is.na(own$SCORE))) return(NA_real_)
    switch(rule,
      first = own$SCORE[which.min(own$TRY)],
      last = own$SCORE[which.max(own$TRY)],
      lowest = min(own$SCORE, na.rm = TRUE),
      highest = max(own$SCORE, na.rm = TRUE),
      worst = own$SCORE[order(own$GRADE, own$TRY, decreasing = TRUE)[1]],
      mean = mean(own$SCORE, na.rm = TRUE)
    )
  }
  unname(sapply(split(records, records$USUBJID), choose)[subjects$USUBJID])
}

# Starts a table with a column for each arm. `beside` heads a further one for each comparison, with the id "vs ARM".
start_table <- function(name, subjects, over = NULL, beside = NULL, stub = "") {
  sizes <- table(subjects$arm)
  headings <- arm_headings(sizes, over)
  for (arm in if (!is.null(beside)) setdiff(names(sizes), CONTROL)) headings[[paste("vs", arm)]] <- joined(beside, arm)
  start_output(name, headings, stub)
  put_sizes(sizes)
}

# A row with a cell for each arm. `cell` takes the arm's name and its subjects.
arm_row <- function(label, subjects, cell, group = "") {
  start_row(label, group)
  for (arm in levels(subjects$arm)) cell(arm, subjects[subjects$arm == arm, ])
}

# A row with a cell for each arm that is compared with the control. `cell` takes the arm's name.
pair_row <- function(label, subjects, cell, group = "") {
  start_row(label, group)
  for (arm in setdiff(levels(subjects$arm), CONTROL)) cell(arm)
}
