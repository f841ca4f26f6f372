# R's side of methods.py, which runs it. Prints "name<TAB>CPU seconds" for each package that is installed.
# Arguments: a file of tables, how many to time one by one, the strata an analysis, and optionally exact2x2's table.

arguments <- commandArgs(trailingOnly = TRUE)
tables <- read.table(arguments[1], col.names = c("x1", "n1", "x2", "n2"), colClasses = "numeric")
numbers <- as.numeric(arguments[-1])

say <- function(name, value) cat(name, "\t", value, "\n", sep = "")

installed <- function(package) {
  found <- requireNamespace(package, quietly = TRUE)
  if (found) say("version", paste(package, packageVersion(package)))
  found
}

seconds <- function(work, each = 1, rounds = 5) {
  min(replicate(rounds, sum(system.time(suppressWarnings(work()))[c("user.self", "sys.self")]))) / each
}

say("version", paste("R", getRversion()))

if (installed("PropCIs")) {
  chosen <- rep(seq_len(numbers[1]), 10)
  one_by_one <- function() with(tables, for (i in chosen) PropCIs::diffscoreci(x1[i], n1[i], x2[i], n2[i], 0.95))
  say("PropCIs", seconds(one_by_one, length(chosen)))
}

if (installed("ratesci")) {
  scoreci <- function(data, ...) with(data, ratesci::scoreci(x1, n1, x2, n2, warn = FALSE, ...))
  say("ratesci mn", seconds(function() scoreci(tables, skew = FALSE), nrow(tables), rounds = 1))
  say("ratesci scas", seconds(function() scoreci(tables, contrast = "RR"), nrow(tables), rounds = 1))
  analyses <- split(head(tables, 10 * numbers[2]), rep(1:10, each = numbers[2]))
  say("ratesci strata", seconds(function() lapply(analyses, scoreci, skew = FALSE, stratified = TRUE), 10, rounds = 1))
}

if (length(numbers) > 2 && installed("exact2x2")) {
  counts <- numbers[3:6] # exact2x2 takes the control group first
  chan_zhang <- function() {
    exact2x2::uncondExact2x2(counts[3], counts[4], counts[1], counts[2],
                             parmtype = "difference", method = "score", conf.int = TRUE)
  }
  say("exact2x2", seconds(chan_zhang, rounds = 1))
}
