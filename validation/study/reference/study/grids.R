# Lays the printed texts of expected.csv out as the tables of ../../study.yaml, in grids/.
#
# Run it after expected.R, in a UTF-8 locale, from any folder:   Rscript grids.R
# It computes nothing. A language model that had seen fourfold's tables wrote the headings and the cells' patterns.

stopifnot("a UTF-8 locale is needed" = l10n_info()[["UTF-8"]])
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
if (length(script) == 1) setwd(dirname(gsub("~+~", " ", script, fixed = TRUE)))
results <- read.csv("expected.csv", colClasses = "character", na.strings = character(), encoding = "UTF-8")

ACTIVE <- c("Examplimab 100 mg", "Examplimab 200 mg")
DIFFERENCE <- "Difference vs Placebo, % (95% CI)"
# The tables whose comparisons stand beside the arms, under this heading. In the others they are rows.
BESIDE <- c(
  sensitivity = DIFFERENCE, subgroups = DIFFERENCE, "ae-overview" = DIFFERENCE, "ae-soc-pt" = DIFFERENCE,
  "ae-common" = "Risk ratio vs Placebo (95% CI)"
)
STUB <- c("ae-soc-pt" = "System Organ Class | Preferred Term", "ae-common" = "Preferred Term")
LISTED <- c(
  USUBJID = "Subject", AGE = "Age", SEX = "Sex", AEDECOD = "Preferred term", ASTDT = "Start", ASTDY = "Day",
  AENDT = "End", AESEV = "Severity", AEREL = "Causality", AEOUT = "Outcome"
)

cell <- function(rows) {
  s <- as.list(setNames(rows$text, rows$statistic))
  has <- function(name) name %in% names(s)
  if (nrow(rows) < 2) return(paste(rows$text, collapse = ""))
  if (all(rows$text == "NE")) return("NE")
  if (has("pct")) {
    count <- if (has("denominator")) paste0(s$n, "/", s$denominator) else s$n
    return(if (s$pct == "") count else paste0(count, " (", s$pct, ")"))
  }
  if (has("lower")) return(trimws(paste0(s$estimate, " (", s$lower, ", ", s$upper, ")")))
  if (has("mean")) return(paste0(s$mean, " (", s$sd, ")"))
  if (has("q1")) paste0(s$q1, ", ", s$q3) else paste0(s$min, ", ", s$max)
}

table_grid <- function(name, own) {
  sizes <- own[own$line == "0", ]
  beside <- name %in% names(BESIDE)
  has_tests <- beside && "p_value" %in% own$statistic
  header <- paste0(if ("denominator" %in% own$statistic) "n/N (%) | ", sizes$arm, " (N=", sizes$text, ")")
  if (beside) header <- c(header, paste(BESIDE[name], "|", if (has_tests) rbind(ACTIVE, "p-value") else ACTIVE))
  grid <- list(c(if (name %in% names(STUB)) STUB[name] else "", header))
  for (line in setdiff(sort(as.integer(unique(own$line))), 0)) {
    rows <- own[own$line == line, ]
    group <- rows$group[1]
    if (group != "" && !group %in% sapply(grid, `[`, 1)) grid <- c(grid, list(c(group, rep("", length(header)))))
    cells <- sapply(sizes$arm, function(arm) cell(rows[rows$arm == arm & !(beside & rows$versus != ""), ]))
    for (arm in if (beside) ACTIVE) {
      compared <- rows[rows$arm == arm & rows$versus != "", ]
      is_test <- compared$statistic == "p_value"
      cells <- c(cells, cell(compared[!is_test, ]), if (has_tests) cell(compared[is_test, ]))
    }
    grid <- c(grid, list(c(paste0(group, if (group != "") " | ", rows$row[1]), cells)))
  }
  grid
}

listing_grid <- function(own) {
  grid <- list(LISTED)
  for (arm in unique(own$arm)) {
    grid <- c(grid, list(c(arm, rep("", length(LISTED) - 1))))
    for (line in unique(own$line[own$arm == arm])) {
      rows <- own[own$line == line, ]
      grid <- c(grid, list(sapply(names(LISTED), function(name) cell(rows[rows$statistic == name, ]))))
    }
  }
  grid
}

dir.create("grids", showWarnings = FALSE)
for (name in unique(results$output)) {
  own <- results[results$output == name, ]
  grid <- if (name == "sae-listing") listing_grid(own) else table_grid(name, own)
  quoted <- function(row) paste(ifelse(grepl(",", row), paste0('"', row, '"'), row), collapse = ",")
  connection <- file(file.path("grids", paste0(name, ".csv")), "wb") # the same line ends on every platform
  writeLines(sapply(grid, quoted), connection, useBytes = TRUE)
  close(connection)
}
