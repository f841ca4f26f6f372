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
  imputation = function(d) {
    wide <- reshape(d[names(d) != "AVAL"], direction = "wide", idvar = "USUBJID", timevar = "AVISITN", v.names = "RESP")
    wide <- wide[c("TRT01P", "STRATUM", "BASE", "RESP.4", "RESP.8", "RESP.12")]
    wide[-3] <- lapply(wide[-3], factor)
    active <- wide$TRT01P == "Active"
    by_stratum <- function(counted) rowsum(as.numeric(counted), wide$STRATUM)
    n1 <- by_stratum(active)
    n2 <- by_stratum(!active)
    # The Mantel-Haenszel difference and Sato's variance.
    analyse <- function(responds) {
      x1 <- by_stratum(responds & active)
      x2 <- by_stratum(responds & !active)
      n <- n1 + n2
      weight <- sum(n1 * n2 / n)
      difference <- sum((x1 * n2 - x2 * n1) / n) / weight
      p <- sum((n1^2 * x2 - n2^2 * x1 + n1 * n2 * (n2 - n1) / 2) / n^2)
      q <- sum((x1 * (n2 - x2) + x2 * (n1 - x1)) / (2 * n))
      c(difference, (difference * p + q) / weight^2)
    }
    report("mice", function() {
      # Each visit is imputed once, from the columns before it.
      earlier <- make.predictorMatrix(wide) * lower.tri(diag(6))
      imputed <- mice(wide, m = 2000, maxit = 1, method = c("", "", "", rep("logreg", 3)), predictorMatrix = earlier,
                      seed = 1, printFlag = FALSE)
      each <- sapply(imputed$imp$RESP.12, function(drawn) {
        analyse(replace(wide$RESP.12, is.na(wide$RESP.12), drawn) == "1")
      })
      pooled <- pool.scalar(each[1, ], each[2, ])
      c(pooled$qbar, sqrt(pooled$t))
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
