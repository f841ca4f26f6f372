# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  strata: "NULL"
phrases:
  cox: |
    library(survival)
    d <- data[ave(data$<censored> == 0, data$<subgroup>, FUN = any), ]  # the subgroups that have events
    d$B <- do.call(paste, c(d[strata], ""))
    reduced <- coxph(Surv(<time>, <censored> == 0) ~ <arm> + <subgroup><terms> + strata(B), d,
                     ties = sub("discrete", "exact", ties), eps = 1e-11, iter.max = 100)
    full <- update(reduced, . ~ . + <arm>:<subgroup>)
calls:
  - calls: [mean_interaction_test]
    code: |
      reduced <- lm(<outcome> ~ <arm> + <subgroup><terms>, data)
      anova(reduced, update(reduced, . ~ . + <arm>:<subgroup>))
  - sources: ["car::"]
    code: |
      <cox>
      car::linearHypothesis(full, grep(":", names(na.omit(coef(full))), value = TRUE), singular.ok = TRUE)
  - code: |
      <cox>
      anova(reduced, full)
