# Writes the r-cox-profile pack.  Usage: Rscript generate.R FOLDER
# coxph has no profile limits. But Breslow's partial likelihood is the profile likelihood of a Poisson model with an
# intercept for each risk set, so survSplit(), glm() and confint() give them with no arithmetic of ours.
suppressMessages({library(survival); library(jsonlite)})
out <- commandArgs(TRUE)[1]
dir.create(file.path(out, "data"), recursive = TRUE, showWarnings = FALSE)
set.seed(1972)

trial <- function(name, n, ratios, step) {
  d <- data.frame(ARM = rep_len(names(ratios), n), AGE = round(rnorm(n, 60, 8)), REGION = sample(c("EU", "US"), n, TRUE))
  event <- 200 * rexp(n, ratios[d$ARM] * exp(0.03 * (d$AGE - 60)))
  end <- runif(n, 100, 500)
  d$AVAL <- step * ceiling(pmin(event, end) / step)
  d$CNSR <- as.integer(event > end)
  write.csv(d, file.path(out, "data", paste0(name, ".csv")), row.names = FALSE, quote = FALSE)
  transform(d, ARM = relevel(factor(ARM), "Placebo"), EVENT = 1 - CNSR)
}
trials <- list(two = trial("two", 30, c(Drug = 0.5, Placebo = 1), 14),
               three = trial("three", 90, c(High = 0.5, Low = 0.8, Placebo = 1), 28))

lines <- character()
case <- function(name, ties, adjusted, level, expect, source) {
  args <- list(data = list(csv = paste0("data/", name, ".csv")), time = "AVAL", censored = "CNSR", arm = "ARM",
               control = "Placebo", ties = ties, level = level, method = "profile")
  if (adjusted) args <- c(args, list(covariates = I("AGE"), strata = I("REGION")))
  id <- sprintf("r-cox-profile/hazard_ratio/profile/%03d", length(lines) + 1)
  entry <- list(id = id, call = "hazard_ratio", args = args, expect = lapply(expect, unname), atol = 1e-8, rtol = 1e-6, source = source)
  lines <<- c(lines, toJSON(entry, auto_unbox = TRUE, digits = I(15)))
}

for (name in names(trials)) for (adjusted in c(FALSE, TRUE)) for (level in c(0.95, 0.8)) {
  d <- trials[[name]]
  times <- sort(unique(d$AVAL[d$EVENT == 1]))
  rows <- subset(survSplit(Surv(AVAL, EVENT) ~ ., d, cut = times), AVAL %in% times)
  rows$SET <- paste(rows$AVAL, if (adjusted) rows$REGION)
  rows <- subset(rows, SET %in% SET[EVENT == 1])
  fit <- glm(reformulate(c("SET", "ARM", if (adjusted) "AGE"), "EVENT"), poisson, rows, epsilon = 1e-13)
  arms <- grep("^ARM", names(coef(fit)))
  # confint() interpolates, so the profile is taken in short steps.
  limits <- matrix(confint(profile(fit, which = arms, del = 0.05, maxsteps = 100), arms, level), ncol = 2)
  case(name, "breslow", adjusted, level, list(estimate = exp(coef(fit)[arms]), lower = exp(limits[, 1]), upper = exp(limits[, 2])),
       "stats::confint of a Poisson glm on the risk sets of survival::survSplit")
}
for (ties in c("breslow", "efron", "discrete")) {
  fit <- coxph(Surv(AVAL, EVENT) ~ AGE + ARM + strata(REGION), trials$two, ties = sub("discrete", "exact", ties), eps = 1e-11)
  case("two", ties, TRUE, 0.95, list(p_value = anova(fit)["ARM", "Pr(>|Chi|)"]), "anova(survival::coxph), the likelihood ratio test")
}
writeLines(lines, file.path(out, "hazard-ratio.jsonl"))

write_json(list(name = "r-cox-profile", system = "R",
                software = paste0("R ", getRversion(), "; survival ", packageDescription("survival")$Version), obtained = "executed",
                source = "generate.R in the r-cox-profile pack. The data are synthetic, and each case names its R functions.",
                date = format(Sys.Date()), credit = "The R Core Team, and the authors of survival"),
           file.path(out, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
