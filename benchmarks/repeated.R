# The peer of the MMRM benchmark. Prints mmrm's version, its CPU seconds, and the last visit's difference, SE and df.
#   Rscript repeated.R DATA.csv
suppressMessages(library(mmrm))
d <- read.csv(commandArgs(TRUE)[1])
for (name in c("ID", "VISIT", "ARM", "SEX")) d[[name]] <- factor(d[[name]])
time <- system.time({
  fit <- mmrm(CHG ~ ARM * VISIT + BASE * VISIT + SEX + us(VISIT | ID), d,
              method = "Kenward-Roger", vcov = "Kenward-Roger-Linear")
  last <- df_1d(fit, as.numeric(names(coef(fit)) %in% c("ARM1", paste0("ARM1:VISIT", nlevels(d$VISIT)))))
})
cat(format(packageVersion("mmrm")), sum(time[c(1, 2, 4, 5)], na.rm = TRUE), sprintf("%.8g", c(last$est, last$se, last$df)), "\n")
