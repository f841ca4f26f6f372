# What the reference programs share: reading the datasets, printing numbers, and writing the files.
#
# A program moves to its own folder and sources this file. It then calls, for each table:
#   start_output(name, headings)    once, with the headings of the printed columns
#   start_row(row, group)           for each printed row
#   put(arm, values, texts, ...)    for each cell, which adds its results and fills its place in the grid
# and write_reference() at the end. A language model wrote it from the manual, without sight of the Python code.

stopifnot("a UTF-8 locale is needed" = l10n_info()[["UTF-8"]])

# ---- Data --------------------------------------------------------------------------------------

read_dataset <- function(name) {
  as.data.frame(haven::zap_label(haven::read_xpt(file.path("..", "..", "data", paste0(name, ".xpt")))))
}

# A factor with the labels of the study file. Only a blank may be without one.
labelled <- function(x, labels) {
  if (is.null(names(labels))) names(labels) <- labels
  stopifnot(x %in% c(names(labels), "", NA))
  factor(x, names(labels), labels)
}

# The subjects whose flag is Y, with the factor `arm`.
population <- function(subjects, flag, arm, arms) {
  subjects <- subjects[subjects[[flag]] == "Y", ]
  stopifnot(!anyDuplicated(subjects$USUBJID), subjects[[arm]] %in% arms)
  subjects$arm <- factor(subjects[[arm]], arms)
  subjects
}

# One value for each subject, and NA where the subject has no record.
per_subject <- function(subjects, records, variable) {
  stopifnot(!anyDuplicated(records$USUBJID))
  records[[variable]][match(subjects$USUBJID, records$USUBJID)]
}

# Stops the program unless two ways to a figure agree.
agree <- function(ours, theirs, tolerance) {
  close <- ours == theirs | abs(ours - theirs) <= tolerance * pmax(1, abs(ours))
  if (length(close) == 0 || !isTRUE(all(close))) stop(toString(ours), " is not ", toString(theirs))
}

# ---- Printing ----------------------------------------------------------------------------------

# Writes 12 significant digits, then rounds that decimal number half away from zero.
# A confidence limit keeps its minus sign when it rounds to zero.
fixed <- function(x, places, limit = FALSE) {
  one <- function(x, places, limit) {
    if (!is.finite(x)) return("NE")
    parts <- strsplit(sprintf("%.11e", abs(x)), "e")[[1]]
    digits <- as.numeric(sub(".", "", parts[1], fixed = TRUE))
    unit <- 10^(11 - as.integer(parts[2]) - places)
    rounded <- floor((digits + unit / 2) / unit)
    negative <- x < 0 && (rounded > 0 || (limit && x < -1e-9))
    paste0(if (negative) "-", sprintf("%.*f", places, rounded / 10^places))
  }
  unname(mapply(one, x, places, limit))
}

percent_text <- function(x, n, places = 1) {
  step <- 10^-places
  if (x == 0) return("")
  if (x == n) return("100")
  if (100 * x / n < step) return(paste0("<", fixed(step, places)))
  if (100 * x / n > 100 - step) return(paste0(">", fixed(100 - step, places)))
  fixed(100 * x / n, places)
}

p_text <- function(p, places = 4) {
  step <- 10^-places
  if (is.na(p)) return("NE")
  if (p < step) return(paste0("<", fixed(step, places)))
  if (p > 1 - step) return(paste0(">", fixed(1 - step, places)))
  fixed(p, places)
}

joined <- function(...) {
  parts <- c(...)
  paste(parts[parts != ""], collapse = " | ")
}

# ---- Collecting results and grids --------------------------------------------------------------

reference <- new.env()
reference$results <- list()
reference$grids <- list()

# `headings` is named by the ids that put() takes as `column`. A figure that stands alone has none.
start_output <- function(name, headings = NULL, stub = "") {
  reference$output <- name
  reference$group <- reference$row <- ""
  reference$columns <- names(headings)
  if (!is.null(headings)) reference$grids[[name]] <- list(unname(c(stub, headings)))
}

# The headings "Placebo (N=86)", named by arm, from the arms' sizes.
arm_headings <- function(sizes, over = NULL) {
  sapply(names(sizes), function(arm) joined(over, paste0(arm, " (N=", sizes[[arm]], ")")))
}

# Adds a row to the grid alone, such as a heading.
grid_row <- function(label) {
  blank <- rep("", length(reference$columns))
  reference$grids[[reference$output]] <- c(reference$grids[[reference$output]], list(c(label, blank)))
}

# `label` is the row's path in the grid, or NULL for results that are in no printed row.
start_row <- function(row, group = "", label = joined(group, row)) {
  reference$group <- group
  reference$row <- row
  if (!is.null(label) && !is.null(reference$columns)) grid_row(label)
}

put_cell <- function(column, text) {
  if (is.null(reference$columns)) return(invisible())
  stopifnot(column %in% reference$columns)
  last <- length(reference$grids[[reference$output]])
  reference$grids[[reference$output]][[last]][1 + match(column, reference$columns)] <- text
}

# Adds the named `values`, whose printed `texts` are in the same order. With a `pattern`, such as
# "{n} ({pct})", it also fills the cell. A random figure has an `mc_error`, which is NA if it has no value.
put <- function(arm, values, texts = "", pattern = NULL, versus = "", column = arm,
                group = reference$group, row = reference$row, mc_error = NULL) {
  statistics <- names(values)
  texts <- setNames(rep_len(texts, length(values)), statistics)
  is_random <- !is.null(mc_error)
  written <- ifelse(is.na(values), "NaN", sprintf("%.13g", values + 0)) # adding 0 turns -0 into 0
  if (is_random) written[is.na(mc_error)] <- ""
  reference$results[[length(reference$results) + 1]] <- cbind(
    output = reference$output, group = group, row = row, arm = arm, versus = versus, statistic = statistics,
    value = written, text = if (is_random) "" else texts, left_out = if (is_random) "random" else "",
    mc_error = if (is_random) ifelse(is.na(mc_error), "", sprintf("%.4g", mc_error)) else ""
  )
  if (is.null(pattern)) return(invisible())
  shown <- Filter(function(name) grepl(paste0("{", name, "}"), pattern, fixed = TRUE), statistics)
  for (name in shown) pattern <- gsub(paste0("{", name, "}"), texts[[name]], pattern, fixed = TRUE)
  is_undefined <- length(shown) > 0 && all(texts[shown] == "NE")
  put_cell(column, if (is_random) "?" else if (is_undefined) "NE" else sub(" ()", "", pattern, fixed = TRUE))
}

put_sizes <- function(sizes) {
  for (arm in names(sizes)) put(arm, c(big_n = sizes[[arm]]), fixed(sizes[[arm]], 0), group = "", row = "")
}

# One number, alone in its cell.
put_number <- function(arm, statistic, value, places = 0, ...) {
  put(arm, setNames(value, statistic), fixed(value, places), paste0("{", statistic, "}"), ...)
}

put_percent <- function(arm, x, n, denominator = FALSE, ...) {
  values <- c(n = x, denominator = n, pct = 100 * x / n)
  texts <- c(fixed(c(x, n), 0), if (n == 0) "NE" else percent_text(x, n))
  kept <- c(TRUE, denominator, TRUE)
  put(arm, values[kept], texts[kept], if (denominator) "{n}/{denominator} ({pct})" else "{n} ({pct})", ...)
}

interval <- function(estimate, limits) c(estimate = estimate[[1]], lower = limits[[1]], upper = limits[[2]])

# An estimate with its limits, or the limits alone.
put_interval <- function(arm, values, places, ..., pattern = NULL) {
  if (is.null(pattern)) pattern <- paste0(if ("estimate" %in% names(values)) "{estimate} ", "({lower}, {upper})")
  put(arm, values, fixed(values, places, names(values) %in% c("lower", "upper")), pattern, ...)
}

put_p <- function(arm, p, ..., statistic = "p_value") {
  put(arm, setNames(p, statistic), p_text(p), paste0("{", statistic, "}"), ...)
}

put_decision <- function(arm, met, ...) {
  put(arm, c(decision = as.numeric(met)), if (met) "Yes" else "No", "{decision}", ...)
}

# ---- Writing -----------------------------------------------------------------------------------

write_lines <- function(lines, path) {
  connection <- file(path, "wb") # the same line ends on every platform
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

write_csv <- function(cells, path) {
  stopifnot(!anyNA(cells))
  quoted <- grepl('[",]', cells)
  cells[quoted] <- paste0('"', gsub('"', '""', cells[quoted]), '"')
  write_lines(apply(cells, 1, paste, collapse = ","), path)
}

write_reference <- function() {
  rows <- do.call(rbind, reference$results)
  stopifnot(!anyDuplicated(rows[, c("output", "group", "row", "arm", "versus", "statistic")]))
  write_csv(rbind(colnames(rows), rows), "expected.csv")
  unlink("grids", recursive = TRUE)
  dir.create("grids")
  for (name in names(reference$grids)) {
    write_csv(do.call(rbind, reference$grids[[name]]), file.path("grids", paste0(name, ".csv")))
  }
  session <- sessionInfo()
  session[c("BLAS", "LAPACK")] <- list("", "") # paths on the machine that ran it
  write_lines(capture.output(print(session)), "session-info.txt")
  cat(nrow(rows), "results written\n")
}
