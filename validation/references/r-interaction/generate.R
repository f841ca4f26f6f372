# Writes the r-interaction pack.  Usage: Rscript generate.R FOLDER
# Tests of arm by subgroup in a linear and in a Cox model, each as R's comparison of two nested fits.
suppressMessages({library(survival); library(car); library(jsonlite)})
out <- commandArgs(TRUE)[1]
dir.create(file.path(out, "data"), recursive = TRUE, showWarnings = FALSE)
set.seed(1934)

n <- 150
d <- data.frame(ARM = rep_len(c("High", "Low", "Placebo"), n), AGE = round(rnorm(n, 60, 8)), SEX = sample(c("F", "M"), n, TRUE),
                REGION = sample(c("Asia", "EU", "US"), n, TRUE, c(0.2, 0.4, 0.4)))
effect <- (d$ARM == "High") * ifelse(d$SEX == "F", 1, 0.2) + 0.3 * (d$REGION == "EU") - 0.03 * (d$AGE - 60)
d$CHG <- round(4 * effect + rnorm(n, 0, 4), 1)
event <- 150 * rexp(n, exp(-effect))
end <- runif(n, 150, 500)
d$AVAL <- 14 * ceiling(pmin(event, end) / 14)
d$CNSR <- as.integer(event > end)
d$AGE[c(7, 80)] <- NA
asia <- d$REGION == "Asia"
trials <- list(three = d, two = subset(d, ARM != "Low"), `empty-cell` = d[!(asia & d$ARM == "Low"), ],
               `cell-without-events` = transform(d, CNSR = ifelse(asia & ARM == "High", 1L, CNSR)),
               `subgroup-without-events` = transform(d, CNSR = ifelse(asia, 1L, CNSR)))
for (name in names(trials)) write.csv(trials[[name]], file.path(out, "data", paste0(name, ".csv")), row.names = FALSE, quote = FALSE, na = "")

lines <- character()
case <- function(call, name, args, expect, source) {
  for (key in intersect(names(args), c("covariates", "factors", "strata"))) args[[key]] <- I(args[[key]])
  entry <- list(id = sprintf("r-interaction/%s/%s/%03d", call, args$method, length(lines) + 1), call = call,
                args = c(list(data = list(csv = paste0("data/", name, ".csv")), arm = "ARM"), args),
                expect = lapply(expect, unname), atol = 1e-9, rtol = 1e-6, source = source)
  lines <<- c(lines, toJSON(entry, auto_unbox = TRUE, digits = I(15)))
}
main <- function(model) c("ARM", model$subgroup, model$covariates, model$factors, sprintf("strata(%s)", model$strata))
product <- function(model) paste0("ARM:", model$subgroup)
plain <- list(subgroup = "SEX")
adjusted <- list(subgroup = "REGION", covariates = "AGE", factors = "SEX")

for (name in c("three", "two", "empty-cell")) for (model in list(plain, adjusted)) {
  fit <- function(terms) lm(reformulate(terms, "CHG"), trials[[name]])
  test <- anova(fit(main(model)), fit(c(main(model), product(model))))[2, ]
  case("mean_interaction_test", name, c(list(outcome = "CHG", method = "ancova"), model),
       list(statistic = test$F, df = test$Df, df_denominator = test$Res.Df, p_value = test$`Pr(>F)`), "stats::anova of two lm fits")
}

cox <- function(name, model, ties, methods = c("wald", "likelihood-ratio")) {
  fit <- function(terms) suppressWarnings(coxph(reformulate(terms, "Surv(AVAL, CNSR == 0)"), trials[[name]],
                                                ties = sub("discrete", "exact", ties), eps = 1e-11, iter.max = 100))
  reduced <- fit(main(model))
  full <- fit(c(main(model), product(model)))
  args <- c(list(time = "AVAL", censored = "CNSR", ties = ties), model)
  if ("wald" %in% methods) {
    test <- linearHypothesis(full, grep(":", names(na.omit(coef(full))), value = TRUE), singular.ok = TRUE)[2, ]
    case("hazard_interaction_test", name, c(args, method = "wald"),
         list(statistic = test$Chisq, df = test$Df, p_value = test$`Pr(>Chisq)`), "car::linearHypothesis of a survival::coxph fit")
  }
  test <- anova(reduced, full)[2, ]
  case("hazard_interaction_test", name, c(args, method = "likelihood-ratio"),
       list(statistic = test$Chisq, df = test$Df, p_value = test$`Pr(>|Chi|)`), "anova of two survival::coxph fits")
}
for (ties in c("breslow", "efron", "discrete")) cox("two", c(plain, covariates = "AGE", strata = "REGION"), ties)
cox("two", plain, "breslow")
cox("three", adjusted, "efron")
cox("three", list(subgroup = "REGION", strata = "REGION"), "efron")
cox("empty-cell", adjusted, "breslow")
cox("cell-without-events", adjusted, "efron", "likelihood-ratio")
# A subgroup without events adds nothing in the limit, so R fits the other subjects.
trials$`subgroup-without-events` <- d[!asia, ]
cox("subgroup-without-events", adjusted, "efron")
writeLines(lines, file.path(out, "cases.jsonl"))

versions <- sapply(c("survival", "car"), function(name) paste(name, packageDescription(name)$Version))
write_json(list(name = "r-interaction", system = "R", software = paste0("R ", getRversion(), "; ", paste(versions, collapse = ", ")),
                obtained = "executed",
                source = "generate.R in the r-interaction pack. The data are synthetic, and each case names its R functions.",
                date = format(Sys.Date()), credit = "The R Core Team, and the authors of survival and car"),
           file.path(out, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
