# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  strata: "NULL"
calls:
  - sources: [anova]
    code: |
      library(survival)
      anova(coxph(Surv(AVAL, CNSR == 0) ~ AGE + ARM + strata(REGION), data, ties = sub("discrete", "exact", ties), eps = 1e-11))
  - code: |
      library(survival)
      d <- transform(data, ARM = relevel(factor(ARM), control), EVENT = 1 - CNSR)
      times <- sort(unique(d$AVAL[d$EVENT == 1]))
      rows <- subset(survSplit(Surv(AVAL, EVENT) ~ ., d, cut = times), AVAL %in% times)
      rows$SET <- do.call(paste, rows[c("AVAL", strata)])
      fit <- glm(EVENT ~ SET + ARM<terms>, poisson, subset(rows, SET %in% SET[EVENT == 1]), epsilon = 1e-13)
      arms <- grep("^ARM", names(coef(fit)))
      exp(c(coef(fit)[arms], confint(profile(fit, which = arms, del = 0.05, maxsteps = 100), arms, level)))
