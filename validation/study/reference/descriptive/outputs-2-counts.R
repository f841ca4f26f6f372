# Outputs 9 to 21 of descriptive.yaml. expected.R sources this file, after outputs-1-summaries.R.

# ---- 9 Two populations -------------------------------------------------------------------------

spanned <- function(spanner, columns) {
  setNames(c(columns, list(everyone(columns))), paste(spanner, "|", c(names(columns), "Total")))
}
columns <- c(spanned("Randomized", arms_of(itt, c("High", "Placebo"))), spanned("Older", arms_of(older)))
start_table(
  "populations", columns,
  formats = list(percent = list(zero = "shown", hundred = "full", below = "<3", above = "none"))
)
count_row("Everyone", columns, adsl)
stopped <- subset(of(adsl, everyone(columns)), EOSSTT == "DISCONTINUED")
count_row("Discontinued", columns, stopped)
totals <- columns[endsWith(names(columns), "Total")]
reasons <- sorted_terms(stopped, "DCSREAS", function(own) sum(sapply(among(totals, own), nrow)))
for (reason in names(reasons)) count_row(c("Discontinued", reason), columns, reasons[[reason]])

# ---- 10 Overview of adverse events -------------------------------------------------------------

koopman <- function(k) with(k, {
  if (x1 + x2 == 0 || n1 * n2 == 0) return(interval(NaN, c(NaN, NaN)))
  interval((x1 / n1) / (x2 / n2), PropCIs::riskscoreci(x1, n1, x2, n2, LEVEL)$conf.int)
})
ratio_row <- function(path, records, subjects = NULL) {
  own <- if (is.null(subjects)) columns else among(columns, subjects)
  count_row(path, own, records, if (is.null(subjects)) sheet$formats$count else sheet$formats$fraction)
  for (pair in list(c("High", "Placebo"), c("Low", "High"))) {
    ratio <- koopman(counts_of(records, own[[pair[1]]], own[[pair[2]]]))
    put_shell(path, pair[1], sheet$formats$interval, ratio, sheet$formats$ratio, pair[2])
  }
}

columns <- arms_of(safety)
further <- c(
  "High vs Placebo" = "Risk ratio vs Placebo (90% CI) | High",
  "Low vs High" = "Risk ratio vs High (90% CI) | Low", P_COLUMN
)
start_table("overview", columns, further, formats = list(
  ratio = 3, fraction = "{n} of {denominator} ({pct})",
  interval = list(pattern = "{estimate} [{lower}; {upper}]", undefined = ""),
  p = list(
    places = 2, leading_zero = FALSE, below = "<.005", above = ">.9", marks = c("*" = 0.2, "**" = 0.01),
    undefined = "-"
  )
))
events <- of(teae, safety)

ratio_row("Any event", events)
p <- prop.trend.test(sapply(among(columns, events), nrow), sapply(columns, nrow), c(200, 100, 0))$p.value
put_shell("Any event", "", "{p_value}", c(p_value = p), column = "p-value")
severest <- worst(events, "AESEV")
for (level in categories(severest$AESEV)) ratio_row(c("Any event", level), at_level(severest, "AESEV", level))

eye <- subset(events, AEBODSYS == "Eye disorders")
ratio_row("Eye disorder", eye)
trend <- data.frame(score = c(2, 1, 0)[safety$arm], affected = factor(safety$USUBJID %in% eye$USUBJID))
p <- coin::pvalue(coin::independence_test(score ~ affected, trend, distribution = "exact"))
put_shell("Eye disorder", "", "{p_value}", c(p_value = as.numeric(p)), column = "p-value")
for (level in categories(eye$ACTION)) ratio_row(c("Eye disorder", level), at_level(eye, "ACTION", level))

serious <- subset(events, AESER == "Y")
ratio_row("Serious event", serious)
subgroups <- c(Sex = "SEX", "Weight group" = "HEAVY")
for (label in names(subgroups)) for (level in categories(droplevels(safety[[subgroups[[label]]]]))) {
  ratio_row(c("Serious event", label, level), serious, at_level(safety, subgroups[[label]], level))
}

women <- subset(safety, SEX == "Female")
infections <- subset(events, grepl("Infections", AEBODSYS))
ratio_row(c("Women", "Infection"), infections, women)
ratio_row(c("Women", "Infection", "Severe infection"), subset(infections, AESEV == "Severe"), women)
ratio_row(c("Women", "Infection", "And an analgesic"), of(subset(adcm, CMCLAS == "Analgesics"), infections), women)
ratio_row(c("Women", "Left the study"), subset(adsl, EOSSTT == "DISCONTINUED"), women)

# ---- 11 Thresholds -----------------------------------------------------------------------------

columns <- list(Examplimab = subset(safety, arm != "Placebo"), Placebo = subset(safety, arm == "Placebo"))
thresholds <- c("120 or more" = 120, "160 or more" = 160)
under_each <- function(outer, inner) paste(rep(outer, each = length(inner)), "|", inner)
start_sheet("thresholds", setNames(
  under_each(names(thresholds), c(column_headings(columns), difference_heading("Examplimab", "Placebo"))),
  under_each(names(thresholds), c(names(columns), "difference"))
))
store_sizes(columns)
measured <- with_subjects(subset(pressures, !is.na(AVAL)), safety)
for (sex in levels(safety$SEX)) for (visit in in_order(measured, "AVISIT", "AVISITN")) {
  records <- subset(measured, SEX == sex & AVISIT == visit)
  records <- take(records, -records$AVAL)
  observed <- among(columns, records)
  for (row in names(thresholds)) {
    high <- subset(records, AVAL >= thresholds[[row]])
    path <- c(sex, visit, row)
    for (arm in names(columns)) {
      put_shell(
        path, arm, sheet$formats$fraction, count_of(high, observed[[arm]]), at = path[1:2], column = joined(row, arm)
      )
    }
    fit <- with(
      counts_of(high, observed$Examplimab, observed$Placebo),
      DescTools::BinomDiffCI(x1, n1, x2, n2, LEVEL, method = "score")
    )
    put_shell(
      path, "Examplimab", sheet$formats$interval, 100 * interval(fit[1], fit[2:3]), 1, "Placebo", path[1:2],
      joined(row, "difference")
    )
  }
}

# ---- 12 Pooled studies -------------------------------------------------------------------------

columns <- arms_of(pooled)
start_table(
  "pooled", columns,
  c("Low vs High" = difference_heading("Low", "High"), "Placebo vs High" = difference_heading("Placebo", "High"))
)
n <- table(pooled$STUDYID, pooled$arm)
rows <- list("Any event" = teae, "Eye disorder" = subset(teae, AEBODSYS == "Eye disorders"))
show <- c(Subjects = "{n}/{denominator} ({pct})", Adjusted = "{adjusted_pct}", Events = "{events}")
for (row in names(rows)) {
  x <- xtabs(USUBJID %in% rows[[row]]$USUBJID ~ STUDYID + arm, pooled)
  for (arm in c("Low", "Placebo")) {
    both <- n[, arm] > 0 & n[, "High"] > 0
    k <- list(x1 = x[both, arm], n1 = n[both, arm], x2 = x[both, "High"], n2 = n[both, "High"])
    put_shell(row, arm, sheet$formats$interval, 100 * mn_difference(k, LEVEL, rowSums(n)[both]), 1, "High")
  }
  for (label in names(show)) for (arm in names(columns)) {
    adjusted <- weighted.mean(100 * x[, arm] / n[, arm], rowSums(n), na.rm = TRUE)
    values <- c(
      count_of(rows[[row]], columns[[arm]]), adjusted_pct = adjusted, events = nrow(of(rows[[row]], columns[[arm]]))
    )
    put_shell(c(row, label), arm, show[[label]], values)
  }
}

# ---- 13 Strongest causality --------------------------------------------------------------------

columns <- arms_of(pooled, c("High", "Placebo"))
events <- of(teae, everyone(columns))
causalities <- categories(events$AEREL)
inner <- c(causalities, "Total")
start_sheet(
  "causality", setNames(under_each(column_headings(columns), inner), under_each(names(columns), inner)), "Class | Term"
)
store_sizes(columns)
causality_row <- function(path, records) {
  for (arm in names(columns)) {
    own <- of(records, columns[[arm]])
    put_shell(path, arm, "{n} [{events}]", c(n = subjects_in(own), events = nrow(own)), column = joined(arm, "Total"))
    for (level in causalities) {
      values <- c(
        n = nrow(at_level(worst(own, "AEREL"), "AEREL", level)), events = nrow(at_level(own, "AEREL", level))
      )
      put_shell(c(path, level), arm, "{n} [{events}]", values, at = path, column = joined(arm, level))
    }
  }
}
causality_row("Subjects with any event", events)
each_term(kept_classes(
  sorted_terms(events, "AEBODSYS"),
  function(own) sorted_terms(own, "AEDECOD", function(term) subjects_in(of(term, columns$Placebo))),
  function(term) any(sapply(columns, function(subjects) count_of(term, subjects)[["pct"]]) >= 9.5)
), causality_row)

# ---- 14 Medical queries ------------------------------------------------------------------------

scopes <- c(Narrow = "NARROW", Broad = "BROAD")
start_sheet("queries", setNames(
  under_each(names(scopes), c(column_headings(columns), difference_heading("High", "Placebo"))),
  under_each(names(scopes), c(names(columns), "difference"))
), "Organ system | Query | Term")
store_sizes(columns)
in_scope <- function(records, scope) counts_of(subset(records, SCOPE == scope), columns$High, columns$Placebo)
excess <- function(records, scope = "BROAD") with(in_scope(records, scope), 100 * (x1 * n2 - x2 * n1) / (n1 * n2))
query_row <- function(path, records) {
  for (scope in names(scopes)) {
    for (arm in names(columns)) {
      values <- count_of(subset(records, SCOPE == scopes[[scope]]), columns[[arm]])
      put_shell(path, joined(arm, scope), sheet$formats$count, values, column = joined(scope, arm))
    }
    values <- 100 * mn_difference(in_scope(records, scopes[[scope]]), LEVEL)
    put_shell(
      path, joined("High", scope), sheet$formats$interval, values, 1, joined("Placebo", scope),
      column = joined(scope, "difference")
    )
  }
}
for (system in c("Skin", "Reproductive", "Infections", "Musculoskeletal", "General")) {
  each_term(kept_classes(
    sorted_terms(subset(of(adocmq, everyone(columns)), OCMQSYS == system), "OCMQNAM", excess),
    function(own) sorted_terms(own, "AEDECOD", excess),
    function(term) any(sapply(scopes, excess, records = term) >= 1.5)
  ), function(path, records) query_row(c(system, path), records))
}

# ---- 15 Medications ----------------------------------------------------------------------------

columns <- arms_of(safety)
start_table("medications", columns, P_COLUMNS, stub = "Class | Medication")
medication_row <- function(path, records, own = columns) {
  count_row(path, own, records)
  for (pair in PAIRS) {
    p <- with(counts_of(records, own[[pair[1]]], own[[pair[2]]]), {
      cells <- cbind(c(x1, x2), c(n1 - x1, n2 - x2))
      if (all(rowSums(cells) > 0, colSums(cells) > 0)) fisher.test(cells)$p.value else NaN
    })
    put_shell(path, pair[1], "{p_value}", c(p_value = p), versus = pair[2], column = p_column(pair[1], pair[2]))
  }
}
medications <- subset(of(adcm, safety), ONTRTFL == "Y")
medication_row("Subjects with any event", medications)
classes <- sorted_terms(medications, "CMCLAS", subjects_in, tolower)
for (class in names(classes)) {
  medication_row(class, classes[[class]])
  terms <- sorted_terms(classes[[class]], "CMDECOD", spelling = tolower)
  for (term in names(terms)) medication_row(c(class, term), terms[[term]], among(columns, classes[[class]]))
}

# ---- 16 Incidence rates ------------------------------------------------------------------------

exact_rate <- function(x, years, per) {
  fit <- poisson.test(x, years, conf.level = LEVEL)
  c(person_years = years, per * interval(fit$estimate, fit$conf.int))
}
# The subjects with an event, and the years to their first one or to the end of `days`.
incidence <- function(records, subjects, onset = records$APDY, days = subjects$TRTDURD) {
  first <- tapply(onset, records$USUBJID, min)[subjects$USUBJID]
  c(n = sum(!is.na(first)), years = sum(ifelse(is.na(first), days, first)) / YEAR)
}

columns <- arms_of(pooled, c("High", "Placebo"))
further <- c("High vs Placebo" = "Rate difference vs Placebo (90% CI) | High")
start_table("rates", columns, further, stub = "Class | Term", formats = list(rate = 0))
incidences <- function(records) sapply(columns, incidence, records = records)
rate_row <- function(path, records) {
  found <- incidences(records)
  for (arm in names(columns)) {
    values <- c(n = found["n", arm], exact_rate(found["n", arm], found["years", arm], 1000))
    put_shell(path, arm, "{n}/{person_years}: {estimate} ({lower}, {upper})", values, 0)
  }
  put_shell(
    path, "High", sheet$formats$interval, 1000 * mn_rate_difference(found["n", ], found["years", ], LEVEL), 0,
    "Placebo"
  )
}
events <- of(teae, everyone(columns))
rate_row("Any event", events)
each_term(kept_classes(
  sorted_terms(events, "AEBODSYS", subjects_in),
  function(own) sorted_terms(own, "AEDECOD", subjects_in),
  function(term) any(1000 * incidences(term)["n", ] / incidences(term)["years", ] >= 300)
), rate_row)

# ---- 17 Crossover ------------------------------------------------------------------------------

held <- list(High = "Examplimab 200 mg", Placebo = "Placebo", Total = c("Examplimab 200 mg", "Placebo"))
columns <- lapply(held, function(arms) {
  subjects <- subset(adsl, SAFFL == "Y" & STUDYID == "DEMO-302" & (TRT01A %in% arms | TRT02A %in% arms))
  within(subjects, {
    first_days <- ifelse(TRT01A %in% arms, TRTDURD, 0)
    days <- first_days + ifelse(TRT02A %in% arms, TR02DURD, 0)
  })
})
start_table("crossover", columns)
rows <- list("Any event" = adae, Infection = subset(adae, grepl("Infections", AEBODSYS)))
parts <- c("Subjects", "Incidence", "Events", "Second period")
for (part in parts) for (row in names(rows)) for (arm in names(columns)) {
  subjects <- columns[[arm]]
  records <- subset(of(rows[[row]], subjects), TRTA %in% held[[arm]] & (part != "Second period" | APERIOD == 2))
  if (part == "Incidence") {
    earlier <- ifelse(records$APERIOD == 2, subjects$first_days[match(records$USUBJID, subjects$USUBJID)], 0)
    found <- incidence(records, subjects, records$APDY + earlier, subjects$days)
    values <- c(found, exact_rate(found[["n"]], found[["years"]], 100))
    show <- c(
      "Subjects with an event" = "{n}", "Person-years" = "{person_years}",
      "Rate per 100 person-years (90% CI)" = sheet$formats$interval
    )
    for (label in names(show)) put_shell(c(part, row, label), arm, show[[label]], values, 1)
  } else if (part == "Events") {
    values <- c(events = nrow(records), exact_rate(nrow(records), sum(subjects$days) / YEAR, 100))
    put_shell(c(part, row), arm, "{events}/{person_years} ({estimate})", values, 1)
  } else {
    put_shell(c(part, row), arm, sheet$formats$count, count_of(records, subjects))
  }
}

# ---- 18 Subgroups, with the parts across -------------------------------------------------------

columns <- arms_of(pooled)
parts <- list(Any = teae, Severe = subset(teae, AESEV == "Severe"))
outer <- names(parts)
variables <- list(sex = pooled$SEX, study = factor(pooled$STUDYID))
for (name in names(variables)) {
  start_sheet(
    paste0("by-", name), setNames(under_each(outer, column_headings(columns)), under_each(outer, names(columns)))
  )
  store_sizes(columns)
  for (level in levels(variables[[name]])) for (arm in names(columns)) {
    subjects <- of(columns[[arm]], pooled[variables[[name]] == level, ])
    for (part in names(parts)) {
      put_shell(
        c(level, part), arm, "({big_n} subjects)", c(big_n = nrow(subjects)), at = level, column = joined(part, arm)
      )
      values <- count_of(parts[[part]], subjects)
      put_shell(
        c(level, part, "Subjects"), arm, sheet$formats$count, values, at = c(level, "Subjects"),
        column = joined(part, arm)
      )
    }
  }
}

# ---- 19 Parts of other types -------------------------------------------------------------------

columns <- arms_of(safety)
start_table("stacked", columns)
alt <- subset(adlb, PARAMCD == "ALT" & AVISITN > 0 & !is.na(ANRIND))
for (arm in names(columns)) {
  values <- count_of(subset(alt, ANRIND == "Above"), of(columns[[arm]], alt))
  analysed <- values[["denominator"]]
  put_shell(c("High ALT", "Subjects in the analysis"), arm, "{n}", c(n = analysed))
  put_shell(c("High ALT", "Missing outcome"), arm, "{n}", c(n = nrow(columns[[arm]]) - analysed))
  put_shell(c("High ALT", "ALT above the range after baseline, n (%)"), arm, sheet$formats$count, values)
  limits <- prop.test(values[["n"]], analysed, conf.level = LEVEL, correct = FALSE)$conf.int
  put_shell(c("High ALT", "90% CI"), arm, "{lower} to {upper}", 100 * interval(NA, limits), 1)
}
for (arm in names(columns)) put_shell("Older subjects", arm, "N={big_n}", c(big_n = sum(older$arm == arm)))
categorical_rows("Older subjects", arms_of(older), older, "SEX")
for (region in levels(droplevels(safety$REGION))) {
  continuous_rows(
    c("By region", region, "Age (years)"), columns, subset(safety, REGION == region), "AGE", 0, c(Mean = "{mean}")
  )
}

# ---- 20 and 21 Listings ------------------------------------------------------------------------

listing <- function(name, records, heading, is_group, sorted_by) {
  records <- cbind(records, pooled[match(records$USUBJID, pooled$USUBJID), c("arm", "STUDYID", "SEX", "DTHDY")])
  records <- records[do.call(order, c(unname(records[c(heading, sorted_by)]), na.last = FALSE, method = "radix")), ]
  start_sheet(name, c(SEX = "Sex", AEDECOD = "Term", DTHDY = "Day of death"), "Subject")
  for (i in seq_len(nrow(records))) {
    label <- as.character(records[[heading]][i])
    add_row(label)
    path <- if (is_group) c(label, sum(records[[heading]][1:i] == label)) else i
    texts <- character()
    for (variable in c("USUBJID", "SEX", "AEDECOD", "DTHDY")) {
      value <- records[[variable]][i]
      texts[variable] <- if (is.na(value)) "" else as.character(value)
      number <- if (is.numeric(value) && !is.na(value)) value
      store(path, as.character(records$arm[i]), variable, number, texts[[variable]])
    }
    grids[[name]] <<- rbind(grids[[name]], texts)
  }
}
events <- of(adae, pooled)
listing("deaths", subset(events, AESDTH == "Y"), "arm", FALSE, "DTHDY")
listing(
  "serious", subset(events, AESER == "Y" & grepl("Infections", AEBODSYS) & APERIOD == 1), "STUDYID", TRUE,
  c("DTHDY", "APDY")
)
