# Outputs 1 to 8 of descriptive.yaml. expected.R sources this file.

# ---- 1 Baseline --------------------------------------------------------------------------------

columns <- with(arms_of(itt), list(
  "Examplimab | High" = High, "Examplimab | 100 mg" = Low, "Examplimab | Both" = rbind(High, Low),
  Placebo = Placebo, Total = itt
))
headings <- sub("Placebo", "Placebo †", column_headings(columns))
start_sheet(
  "baseline", c(headings, P_COLUMN), "Characteristic", labels = c(Other = "Asian or multiple", Race = "Race [a]")
)
store_sizes(columns)
crossed <- function(variable) table(itt$arm, droplevels(itt[[variable]]))
continuous_rows("Age (years)", columns, itt, "AGE", 0)
put_test("Age (years)", "one-way ANOVA F test", oneway.test(AGE ~ arm, itt, var.equal = TRUE)$p.value)
continuous_rows("Weight, kg", columns, itt, "WEIGHTBL", 0)
put_test("Weight, kg", "Kruskal–Wallis test", kruskal.test(WEIGHTBL ~ arm, itt)$p.value)
categorical_rows("Sex", columns, itt, "SEX", n_row = TRUE)
put_test("Sex", "Fisher exact test", fisher.test(crossed("SEX"))$p.value)
categorical_rows("Race", columns, itt, "RACE")
put_test("Race", "likelihood-ratio chi-square test", DescTools::GTest(crossed("RACE"))$p.value[[1]])
categorical_rows("Weight group", columns, itt, "HEAVY")
put_test("Weight group", "Pearson chi-square test", chisq.test(crossed("HEAVY"), correct = FALSE)$p.value)

# ---- 2 Every statistic, and 3 Percentiles ------------------------------------------------------

start_table("statistics", arms_of(itt))
continuous_rows("Weight (kg)", arms_of(itt), itt, "WEIGHTBL", 1, c(
  "n (missing)" = "{n} ({missing})", "Mean ± SE" = "{mean:3} ± {se:+3}", CV = "{cv}%",
  "Geometric mean (CV)" = "{geomean} ({geocv})", Quartiles = "{q1}, {q3} {{IQR {iqr}}}",
  Percentiles = "{p5}; {p97.5}", "Sum and mode" = "{sum}; {mode}"
))

for (definition in names(QUANTILE_TYPES)) {
  start_table(paste0("percentiles-", definition), arms_of(older))
  show <- c(Percentiles = "{p10:3}; {q1:3}; {median:3}; {p90:3}")
  continuous_rows("Weight (kg)", arms_of(older), older, "WEIGHTBL", 1, show, definition)
}

# ---- 4 Laboratory values by visit --------------------------------------------------------------

columns <- arms_of(safety)
start_table("labs", columns)
labs <- subset(of(adlb, safety), PARAMCD %in% c("CREAT", "SODIUM") & !is.na(AVAL))
for (parameter in in_order(labs, "PARAM", "PARAMN")) {
  own <- subset(labs, PARAM == parameter)
  decimals <- if (own$PARAMCD[1] == "CREAT") 2 else 0
  for (visit in in_order(own, "AVISIT", "AVISITN")) {
    records <- subset(own, AVISIT == visit)
    records <- take(records, -records$AVISITN, -records$ADY)
    continuous_rows(c(parameter, visit, "Value"), columns, records, "AVAL", decimals)
    later <- subset(records, AVISITN > 0)
    show <- c(n = "{n}", "Mean (SE)" = "{mean} ({se})")
    if (nrow(later) > 0) continuous_rows(c(parameter, visit, "Change"), columns, later, "CHG", decimals, show)
  }
}

# ---- 5 Arms as rows ----------------------------------------------------------------------------

variables <- c(Value = "AVAL", Change = "CHG")
show <- c(n = "{n}", Mean = "{mean}", SD = "{sd}")
start_sheet("turned", as_they_are(paste(rep(names(variables), each = 3), "|", names(show))))
store_sizes(columns)
pressures <- subset(of(advs, safety), PARAMCD == "SYSBP" & AVISITN > 0)
for (arm in names(columns)) for (visit in in_order(pressures, "AVISIT", "AVISITN")) {
  records <- subset(of(pressures, columns[[arm]]), AVISIT == visit)
  for (label in names(variables)) for (row in names(show)) {
    means <- tapply(records[[variables[[label]]]], records$USUBJID, mean, na.rm = TRUE)
    at <- c(column_headings(columns)[[arm]], visit)
    put_shell(c(visit, label, row), arm, show[[row]], describe(means), 0, at = at, column = joined(label, row))
  }
}

# ---- 6 One value for each subject --------------------------------------------------------------

start_table("taken", columns, P_COLUMNS)
hemoglobin <- with_subjects(subset(adlb, PARAMCD == "HGB" & AVISITN > 0), safety)
taken <- with(
  hemoglobin, list(First = take(hemoglobin, ADY), Lowest = take(hemoglobin, AVAL), Highest = take(hemoglobin, -AVAL))
)
for (part in names(taken)) continuous_rows(part, columns, taken[[part]], "AVAL", 1, c("Mean (n)" = "{mean} ({n})"))
for (pair in PAIRS) {
  first <- subset(taken$First, arm %in% pair)
  put_test("First", "Wilcoxon rank-sum test", wilcox.test(AVAL ~ arm, first, exact = FALSE)$p.value, pair[1], pair[2])
  p <- with(subset(taken$Lowest, arm %in% pair & !is.na(AVAL)), cmh_p(modridit(AVAL, REGION), arm, REGION))
  put_test("Lowest", "van Elteren test", p, pair[1], pair[2])
}

# ---- 7 Shift -----------------------------------------------------------------------------------

columns <- arms_of(safety, c("High", "Placebo"))
sodium <- worst(subset(of(adlb, everyone(columns)), PARAMCD == "SODIUM" & AVISITN > 0), "ANRIND")
baselines <- categories(sodium$BNRIND)
divided <- function(arms) paste(rep(arms, each = length(baselines)), "|", baselines)
formats <- list(count = list(pattern = "{n} ({pct}%)", zero = "-"), percent = list(places = 0))
start_sheet("shift", setNames(divided(column_headings(columns)), divided(names(columns))), formats = formats)
store_sizes(columns)
for (arm in names(columns)) for (baseline in baselines) {
  records <- at_level(of(sodium, columns[[arm]]), "BNRIND", baseline)
  observed <- sum(!is.na(records$ANRIND))
  put_shell(c("Range", "n"), joined(arm, baseline), "{n}", c(n = observed))
  for (level in categories(sodium$ANRIND)) {
    pattern <- if (level == "Missing") "{n}" else sheet$formats$count
    put_shell(
      c("Range", level), joined(arm, baseline), pattern, share(nrow(at_level(records, "ANRIND", level)), observed)
    )
  }
}

# ---- 8 Levels of abnormality -------------------------------------------------------------------

columns <- arms_of(safety)
start_table("levels", columns, P_COLUMN)
abnormal <- with_subjects(subset(adlb, PARAMCD %in% c("ALT", "HGB") & AVISITN > 0), safety)
for (parameter in in_order(abnormal, "PARAMCD", "PARAMN")) {
  records <- worst(subset(abnormal, PARAMCD == parameter), "ABNLEVEL")
  tests <- with(subset(records, !is.na(ABNLEVEL)), list(
    General = list("general association", cmh_p(ABNLEVEL, arm, SEX)),
    "Row means" = list("row mean scores", cmh_p(modridit(ABNLEVEL, SEX), arm, SEX)),
    Ranks = list("nonzero correlation", cmh_p(rank(as.integer(ABNLEVEL)), rank(as.integer(arm)))),
    Doses = list("nonzero correlation", cmh_p(as.numeric(as.character(ABNLEVEL)), c(4, 1, 0)[arm]))
  ))
  for (label in names(tests)) {
    categorical_rows(c(parameter, label), columns, records, "ABNLEVEL", n_row = TRUE, empty = FALSE)
    put_test(c(parameter, label), paste("Cochran–Mantel–Haenszel", tests[[label]][[1]], "test"), tests[[label]][[2]])
  }
}
