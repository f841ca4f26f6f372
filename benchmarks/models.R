# R's side of models.py, which runs it: Rscript models.R NAME DATA.csv
# Prints the peer's name and version, its CPU seconds and its figures, parted by tabs.

# Loading the package and reading the data are not timed.
report <- function(package, fit, rounds = 1) {
  suppressMessages(library(package, character.only = TRUE))
  seconds <- Inf
  for (round in seq_len(rounds)) {
    spent <- system.time(figures <- fit())
    seconds <- min(seconds, sum(spent[c("user.self", "sys.self")]))
  }
  cat(paste(package, packageVersion(package)), seconds, sprintf("%.10g", figures), sep = "\t")
}

benchmarks <- list(
  cox = function(d) {
    report("survival", rounds = 10, function() {
      fit <- coxph(Surv(AVAL, CNSR == 0) ~ ARM + AGE + LDH + factor(ECOG) + strata(STRATUM), d, ties = "efron")
      c(exp(coef(fit)[["ARM"]]), sqrt(vcov(fit)[1, 1]))
    })
  },
  marginal = function(d) {
    outcomes <- startsWith(names(d), "Y")
    model <- transform(d[!outcomes], ARM = factor(ARM))
    report("marginaleffects", function() {
      rowMeans(sapply(d[outcomes], function(y) {
        trial <- cbind(model, Y = y)
        fit <- glm(Y ~ ARM + X1 + X2 + X3 + X4 + X5, binomial, trial)
        found <- avg_comparisons(fit, variables = "ARM", newdata = trial)
        c(found$estimate, found$std.error)
      }))
    })
  },
  mmrm = function(d) {
    for (name in c("ID", "VISIT", "ARM", "SEX")) d[[name]] <- factor(d[[name]])
    report("mmrm", function() {
      # For an unstructured matrix, the linear variant is SAS's DDFM=KR and ours.
      fit <- mmrm(CHG ~ ARM * VISIT + BASE * VISIT + SEX + us(VISIT | ID), d,
                  method = "Kenward-Roger", vcov = "Kenward-Roger-Linear")
      last <- df_1d(fit, as.numeric(names(coef(fit)) %in% c("ARM1", paste0("ARM1:VISIT", nlevels(d$VISIT)))))
      c(last$est, last$se, last$df)
    })
  }
)

arguments <- commandArgs(trailingOnly = TRUE)
benchmarks[[arguments[1]]](read.csv(arguments[2]))
