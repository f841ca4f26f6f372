# Independent programming of every result and table of ../../descriptive.yaml.
#
# Run it in a UTF-8 locale, from any folder:   Rscript expected.R
# It reads ../../data/*.xpt, and writes expected.csv, grids/ and session-info.txt beside itself.
# It needs ../common.R, ../weighted-scores.R and the packages haven, coin, DescTools and PropCIs.
# This file has the data and the steps that tables share, shells.R the printing, and outputs-*.R the tables.
#
# A language model wrote it from the manual, the study file and the data, without sight of the Python code or of
# its values. It saw the skeleton, which has the keys, labels and headings, and copied their spelling. The skeleton
# also shows which rows exist, but the program works those out. It does not read the YAML: the settings are below.
#
# Taken from a package:
#   mean, SD, percentiles                   mean, stats::sd, stats::quantile
#   ANOVA, Kruskal-Wallis, Wilcoxon         stats::oneway.test, kruskal.test, wilcox.test
#   Pearson, likelihood ratio, Fisher       stats::chisq.test, DescTools::GTest, stats::fisher.test
#   generalized CMH, van Elteren            coin::independence_test, on scores that are made here
#   Cochran-Armitage; its exact form        stats::prop.trend.test; coin::independence_test
#   Wilson's, Newcombe's, Koopman's limits  stats::prop.test, DescTools::BinomDiffCI, PropCIs::riskscoreci
#   exact limits of a rate                  stats::poisson.test
#
# Solved in ../weighted-scores.R:
#   Miettinen-Nurminen limits               the program stops unless they agree with PropCIs::diffscoreci
#   the same with strata, and for rates     none of these packages has them
#
# Changes made after a comparison with fourfold. None was to a value. The manual had not stated the first three:
#   person-years keep 1 decimal, whatever `formats` gives to rates
#   a listing's records are numbered within each group of `by`
#   the order of a row's `by` values counts a subject once in each population of the table
#   a subgroup's N stands under each part that runs across (fourfold's layout had changed)
#   in texts.csv, the phrases for sas-1 to sas-4, `take: mean` and `take: any`. The manual gives no wording for them,
#   so several were tried, and one that states the same choice was kept

options(warn = 2)
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
if (length(script) == 1) setwd(dirname(gsub("~+~", " ", script, fixed = TRUE)))
source("../common.R")
source("../weighted-scores.R")
source("shells.R")

LEVEL <- 0.90
STUDY_FORMATS <- list(p = list(places = 3))
SHOW <- c(n = "{n}", "Mean (SD)" = "{mean} ({sd})", "Median (range)" = "{median} ({min} to {max})")
ARMS <- c("Examplimab 200 mg" = "High", "Examplimab 100 mg" = "Low", Placebo = "Placebo")
YEAR <- 365.25

# ---- Data --------------------------------------------------------------------------------------

as_they_are <- function(...) setNames(nm = c(...))

adsl <- within(read_dataset("adslpool"), {
  SEX <- labelled(SEX, c(M = "Male", F = "Female"))
  REGION <- labelled(REGION, as_they_are("North America", "Europe", "Asia-Pacific"))
  RACE <- labelled(
    RACE,
    c(WHITE = "White", "BLACK OR AFRICAN AMERICAN" = "Black", ASIAN = "Other", MULTIPLE = "Other", UNKNOWN = "Unknown")
  )
  HEAVY <- cut(WEIGHTBL, c(-Inf, 80, Inf), c("Under 80 kg", "80 kg or more"), right = FALSE)
})
adae <- within(read_dataset("adaepool"), {
  AESEV <- labelled(AESEV, c(MILD = "Mild", MODERATE = "Moderate", SEVERE = "Severe"))
  AEREL <- labelled(AEREL, c("NOT RELATED" = "Not related", RELATED = "Related"))
  ACTION <- labelled(AEACN, as_they_are("DRUG WITHDRAWN", "DOSE REDUCED", "DRUG INTERRUPTED", "DOSE NOT CHANGED"))
})
adlb <- within(read_dataset("adlb"), {
  ANRIND <- labelled(ANRIND, c(NORMAL = "Normal", LOW = "Below", HIGH = "Above"))
  BNRIND <- labelled(BNRIND, c(LOW = "Below at baseline", NORMAL = "Normal at baseline", HIGH = "Above at baseline"))
  ABNLEVEL <- labelled(ABNLEVEL, as_they_are(0:3))
})
advs <- read_dataset("advs")
adcm <- read_dataset("adcm")
adocmq <- read_dataset("adocmq")
teae <- subset(adae, APERIOD == 1)

subjects_of <- function(is_in, arm) {
  subjects <- adsl[is_in, ]
  subjects$arm <- labelled(subjects[[arm]], ARMS)
  stopifnot(!anyNA(subjects$arm), !anyDuplicated(subjects$USUBJID))
  subjects
}
pooled <- with(adsl, subjects_of(SAFFL == "Y", "TRT01A"))
safety <- with(adsl, subjects_of(SAFFL == "Y" & STUDYID == "DEMO-301", "TRT01A"))
itt <- with(adsl, subjects_of(ITTFL == "Y" & STUDYID == "DEMO-301", "TRT01P"))
older <- with(adsl, subjects_of(SAFFL == "Y" & AGE >= 65, "TRT01A"))

arms_of <- function(subjects, arms = unname(ARMS)) split(subjects, subjects$arm)[arms]
everyone <- function(columns) do.call(rbind, columns)
of <- function(records, subjects) records[records$USUBJID %in% subjects$USUBJID, ]
with_subjects <- function(records, subjects) merge(records, subjects[c("USUBJID", "arm", "SEX", "REGION")])
subjects_in <- function(records) length(unique(records$USUBJID))

# The first record of each subject, once they are sorted by `...`. A missing value sorts last.
take <- function(records, ...) {
  sorted <- records[order(...), ]
  sorted[!duplicated(sorted$USUBJID), ]
}
worst <- function(records, variable) take(records, -as.integer(records[[variable]]))

# The values found, in the order of their numeric twin.
in_order <- function(records, variable, twin) unique(records[[variable]][order(records[[twin]])])

# A factor's levels, and then Missing if some record has no value.
categories <- function(x) c(levels(x), if (anyNA(x)) "Missing")
at_level <- function(records, variable, level) {
  records[if (level == "Missing") is.na(records[[variable]]) else records[[variable]] %in% level, ]
}

# ---- Summaries ---------------------------------------------------------------------------------

QUANTILE_TYPES <- c(
  "sas-1" = 4, "sas-2" = 3, "sas-3" = 1, "sas-4" = 6, "sas-5" = 2, "r-5" = 5, "r-7" = 7, "r-8" = 8, "r-9" = 9
)

# A function that gives any statistic of x by its name.
describe <- function(x, big_n, definition = "sas-5") {
  x <- x[!is.na(x)]
  percentile <- function(p) quantile(x, p / 100, type = QUANTILE_TYPES[[definition]], names = FALSE)
  function(name) switch(name,
    n = length(x), missing = big_n - length(x), mean = mean(x), sd = sd(x), se = sd(x) / sqrt(length(x)),
    min = min(x), max = max(x), sum = sum(x), mode = min(DescTools::Mode(x)),
    median = percentile(50), q1 = percentile(25), q3 = percentile(75), iqr = percentile(75) - percentile(25),
    cv = 100 * sd(x) / mean(x), geomean = exp(mean(log(x))), geocv = 100 * sqrt(exp(var(log(x))) - 1),
    percentile(as.numeric(substring(name, 2)))
  )
}

continuous_rows <- function(path, columns, records, variable, decimals, show = SHOW, definition = "sas-5") {
  for (row in names(show)) for (arm in names(columns)) {
    values <- describe(of(records, columns[[arm]])[[variable]], nrow(columns[[arm]]), definition)
    put_shell(c(path, row), arm, show[[row]], values, decimals)
  }
}

categorical_rows <- function(path, columns, records, variable, n_row = FALSE, empty = TRUE) {
  records <- of(records, everyone(columns))
  if (n_row) continuous_rows(path, columns, records, variable, 0, c(n = "{n}"))
  for (level in categories(records[[variable]])) {
    found <- at_level(records, variable, level)
    if (empty || nrow(found) > 0) count_row(c(path, level), columns, found)
  }
}

# A summary's test is stored under its own name, and printed in the first row of its variable.
put_test <- function(path, test, p, arm = "", versus = "") {
  ids <- rownames(grids[[sheet$name]])
  first <- ids[match(add_row(path), ids) + 1]
  at <- strsplit(substring(first, 2), " | ", fixed = TRUE)[[1]]
  put_shell(c(path, test), arm, "{p_value}", c(p_value = p), versus = versus, at = at, column = p_column(arm, versus))
}
p_column <- function(arm = "", versus = "") if (arm == "") "p-value" else paste("p-value |", versus_key(arm, versus))
P_COLUMN <- as_they_are("p-value")
PAIRS <- list(c("High", "Placebo"), c("Low", "Placebo"))
P_COLUMNS <- as_they_are(p_column("High", "Placebo"), p_column("Low", "Placebo"))

# The generalized CMH test. A factor is unordered, and a number is a score.
cmh_p <- function(y, x, stratum = rep(1, length(x))) {
  tidy <- function(v) if (is.factor(v)) droplevels(v) else v
  data <- data.frame(y = tidy(y), x = tidy(x), stratum = factor(stratum))
  as.numeric(coin::pvalue(coin::independence_test(y ~ x | stratum, data, teststat = "quadratic")))
}
modridit <- function(x, stratum) ave(as.numeric(x), stratum, FUN = function(v) rank(v) / (length(v) + 1))

# ---- Counts ------------------------------------------------------------------------------------

count_of <- function(records, subjects) share(subjects_in(of(records, subjects)), nrow(subjects))
count_row <- function(path, columns, records, pattern = sheet$formats$count) {
  for (arm in names(columns)) put_shell(path, arm, pattern, count_of(records, columns[[arm]]))
}
among <- function(columns, records) lapply(columns, of, subjects = records)

counts_of <- function(records, first, second) {
  list(
    x1 = subjects_in(of(records, first)), n1 = nrow(first), x2 = subjects_in(of(records, second)), n2 = nrow(second)
  )
}
difference_heading <- function(arm, versus) sprintf("Difference vs %s, %% (90%% CI) | %s", versus, arm)

# The records of each term, by decreasing `size` and then alphabetically. A blank term is Uncoded, and last.
sorted_terms <- function(records, variable, size = function(own) 0, spelling = identity) {
  terms <- unique(records[[variable]])
  parts <- lapply(terms, function(term) records[records[[variable]] == term, ])
  places <- order(terms == "", -vapply(parts, size, 0), spelling(terms), method = "radix")
  setNames(parts, ifelse(terms == "", "Uncoded", terms))[places]
}

# Drops the terms that fail `is_kept`, and the classes that are left with none. A class has its records and its terms.
kept_classes <- function(classes, terms_of, is_kept) {
  classes <- lapply(classes, function(own) list(records = own, terms = Filter(is_kept, terms_of(own))))
  Filter(function(class) length(class$terms) > 0, classes)
}
each_term <- function(classes, write) {
  for (class in names(classes)) {
    write(class, classes[[class]]$records)
    for (term in names(classes[[class]]$terms)) write(c(class, term), classes[[class]]$terms[[term]])
  }
}

# ---- The outputs ---------------------------------------------------------------------------------

source("outputs-1-summaries.R")
source("outputs-2-counts.R")
write_sheets()
