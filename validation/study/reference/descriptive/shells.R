# Adds to ../common.R the sponsor's shells of docs/layout.md: patterns, formats, and tables that are turned.
# It computes no statistic. A language model wrote it from the manual, without sight of the Python code.

# ---- Printing ----------------------------------------------------------------------------------

DEFAULT_FORMATS <- list(
  count = "{n} ({pct})", fraction = "{n}/{denominator} ({pct})",
  interval = "{estimate} ({lower}, {upper})", limits = "({lower}, {upper})", ratio = 2, rate = 1,
  percent = list(places = 1, below = "auto", above = "auto", zero = "hidden", hundred = "short"),
  p = list(places = 4, below = "auto", above = "auto", leading_zero = TRUE, undefined = "NE")
)

# The number, or the bound that it lies beyond. `top` is 100 for a percentage, and 1 for a p-value.
bounded <- function(x, rule, top) {
  unit <- 10^-rule$places
  below <- if (rule$below == "auto") paste0("<", fixed(unit, rule$places)) else rule$below
  above <- if (rule$above == "auto") paste0(">", fixed(top - unit, rule$places)) else rule$above
  if (below != "none" && x < as.numeric(substring(below, 2))) return(below)
  if (above != "none" && x > as.numeric(substring(above, 2))) return(above)
  fixed(x, rule$places)
}

shell_percent <- function(x, rule = sheet$formats$percent) {
  if (is.nan(x)) return("NE")
  if (x == 100 && rule$hundred == "short") return("100")
  if (x %in% c(0, 100)) fixed(x, rule$places) else bounded(x, rule, 100)
}

shell_p <- function(p, rule = sheet$formats$p) {
  if (is.na(p)) return(rule$undefined)
  text <- bounded(p, rule, 1)
  if (!rule$leading_zero) text <- sub("^([<>]?)0[.]", "\\1.", text)
  paste0(text, names(which.min(rule$marks[p < rule$marks])))
}

COUNTS <- c("n", "big_n", "denominator", "missing", "events")
# A descriptive statistic's places beyond its variable's. Percentiles and any not named here have one more.
EXTRA_PLACES <- c(sd = 2, se = 2, min = 0, max = 0, sum = 0, mode = 0)

# `asked` is what follows the colon in a pattern, and `places` those of the variable or of the estimate.
number_text <- function(name, x, asked, places) {
  is_limit <- name %in% c("lower", "upper")
  if (asked != "") return(fixed(x, as.numeric(asked) + if (startsWith(asked, "+")) places else 0, is_limit))
  if (name %in% COUNTS) return(fixed(x, 0))
  if (name %in% c("pct", "adjusted_pct")) return(shell_percent(x))
  if (name == "p_value") return(shell_p(x))
  if (name %in% c("cv", "geocv", "person_years")) return(fixed(x, 1))
  if (is_limit || name == "estimate") return(fixed(x, places, is_limit))
  fixed(x, places + if (name %in% names(EXTRA_PLACES)) EXTRA_PLACES[[name]] else 1)
}

FIELD <- "\\{([a-z][a-z0-9_.]*):?([+0-9]*)\\}"
fields_of <- function(pattern) regmatches(pattern, gregexpr(FIELD, pattern))[[1]]

# A cell's text, and the value and text of each statistic that its pattern names. `values` is a named vector, or
# a function of the statistic's name. A number that the cell does not print has no text.
filled <- function(pattern, values, places) {
  rule <- if (is.list(pattern)) pattern else list(pattern = pattern)
  fields <- fields_of(rule$pattern)
  names <- sub(FIELD, "\\1", fields)
  x <- vapply(names, if (is.function(values)) values else function(name) values[[name]], 0)
  texts <- mapply(number_text, names, x, sub(FIELD, "\\2", fields), MoreArgs = list(places = places))
  cell <- rule$pattern
  if (isTRUE(x["n"] == 0) && !is.null(rule$zero)) {
    cell <- rule$zero
  } else if (isTRUE(x["n"] == 0) && sheet$formats$percent$zero == "hidden") {
    cell <- sub(" \\(\\{pct\\}%?\\)", "", cell)
  } else if (all(texts == "NE")) {
    cell <- if (is.null(rule$undefined)) "NE" else rule$undefined
  }
  is_printed <- fields %in% fields_of(cell)
  for (i in seq_along(fields)) cell <- sub(fields[i], texts[i], cell, fixed = TRUE)
  list(cell = gsub("([{}])\\1", "\\1", cell), values = x, texts = ifelse(is_printed, texts, ""))
}

# ---- Collecting --------------------------------------------------------------------------------
# A path is a row's label after those that it stands under. A column is known by its key, such as "High" or
# "High vs Placebo". The grid's rows are in the order in which they were first given a cell.

grids <- list()
sheet <- list()
versus_key <- function(arm, versus) paste(arm, "vs", versus)

# `headings` maps the key of each printed column to its heading. `labels` maps a row label to the printed words.
start_sheet <- function(name, headings, stub = "", formats = list(), labels = NULL) {
  sheet <<- list(
    name = name, formats = modifyList(modifyList(DEFAULT_FORMATS, STUDY_FORMATS), formats), labels = labels
  )
  grids[[name]] <<- matrix(c(stub, headings), 1, dimnames = list("header", c("stub", names(headings))))
}

add_row <- function(path) {
  for (depth in seq_along(path)) {
    labels <- as.character(path[seq_len(depth)])
    id <- paste0("/", joined(labels))
    if (id %in% rownames(grids[[sheet$name]])) next
    is_renamed <- labels %in% names(sheet$labels)
    labels[is_renamed] <- sheet$labels[labels[is_renamed]]
    row <- matrix(c(joined(labels), rep("", ncol(grids[[sheet$name]]) - 1)), 1, dimnames = list(id, NULL))
    grids[[sheet$name]] <<- rbind(grids[[sheet$name]], row)
  }
  id
}

print_cell <- function(path, column, text) {
  id <- add_row(path)
  grids[[sheet$name]][id, column] <<- text
}

# One row of expected.csv. A listing's text has no value.
store <- function(path, arm, statistic, value, text, versus = "") {
  reference$results[[length(reference$results) + 1]] <- cbind(
    output = sheet$name, group = joined(head(path, -1)), row = joined(tail(path, 1)), arm = arm, versus = versus,
    statistic = statistic,
    value = if (is.null(value)) "" else if (is.na(value)) "NaN" else sprintf("%.13g", value + 0), text = text
  )
}

# Stores a cell's statistics under `path`, and prints it in the row `at`. With no `column`, it is not printed.
put_shell <- function(path, arm, pattern, values, places = NA, versus = "", at = path,
                      column = if (versus == "") arm else versus_key(arm, versus)) {
  cell <- filled(pattern, values, places)
  for (i in seq_along(cell$values)) store(path, arm, names(cell$values)[i], cell$values[[i]], cell$texts[[i]], versus)
  if (!is.null(column)) print_cell(at, column, cell$cell)
}

# `columns` maps each arm's key to its subjects. Each has its N in its heading.
column_headings <- function(columns) arm_headings(sapply(columns, nrow))
store_sizes <- function(columns) {
  for (arm in names(columns)) put_shell(NULL, arm, "{big_n}", c(big_n = nrow(columns[[arm]])), column = NULL)
}

# The usual start: the arms, and then any further columns.
start_table <- function(name, columns, further = NULL, ...) {
  start_sheet(name, c(column_headings(columns), further), ...)
  store_sizes(columns)
}

share <- function(n, denominator) c(n = n, denominator = denominator, pct = 100 * n / denominator)

write_sheets <- function() {
  reference$grids <- lapply(grids, list)
  write_reference()
}
