# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  level: 0.95
  probabilities: "c(0.25, 0.5, 0.75)"
  factors: "NULL"
  strata: "NULL"
  rho: 0
  gamma: 0
phrases:
  data: |
    library(survival)
    d <- na.omit(data[<columns>])
  arms: |
    <data>
    d$<arm> <- relevel(factor(d$<arm>), as.character(control))
  surv: "Surv(<time>, <censored> == 0)"
  curve: "survfit(<surv> ~ 1, d, <each>, conf.int = level, timefix = FALSE)"
  block: 'd$B <- do.call(paste, c(d[strata], ""))'
  counts: "addmargins(table(d$<arm>, d$<censored> == 0))"
  expected: "with(survdiff(<surv> ~ <arm> + strata(B), d), cbind(n, rowSums(cbind(obs)), rowSums(cbind(exp))))"
each:
  survival_probability:log-log: 'conf.type = "log-log"'
  survival_probability:log: 'conf.type = "log"'
  survival_probability:linear: 'conf.type = "plain"'
  survival_probability:logit: 'conf.type = "logit"'
  survival_probability:arcsine: 'conf.type = "arcsin"'
  survival_quantile:log-log: 'conf.type = "log-log"'
  survival_quantile:log: 'conf.type = "log"'
  survival_quantile:linear: 'conf.type = "plain"'
  survival_quantile:logit: 'conf.type = "logit"'
  survival_quantile:arcsine: 'conf.type = "arcsin"'
  survival_test:wilcoxon: 'event_time_weights = weights(transform(d, EV = <censored> == 0), "wilcoxon")$w'
  survival_test:fleming-harrington: "rho = rho, gamma = gamma"
calls:
  - sources: ["summary(survival"]
    code: |
      <data>
      curve <- <curve>
      with(summary(curve, times = sort(at), extend = TRUE), cbind(surv, std.err, lower, upper, n.risk, cumsum(n.event)))
  - sources: ["quantile("]
    code: |
      <data>
      quantile(<curve>, probabilities)
  - sources: ["tern::"]
    code: |
      <data>
      summary(survfit(<surv> ~ <arm>, d, timefix = FALSE), times = at, extend = TRUE)
      arms <- split(transform(d, EV = <censored> == 0), d$<arm>)
      lapply(arms[names(arms) != control], tern:::s_surv_timepoint_diff, "<time>", arms[[as.character(control)]], FALSE, at,
             tern::control_surv_timepoint(conf_level = level), is_event = "EV")  # in percent
  - sources: ["survival::survfit for each arm"]
    code: |
      <data>
      summary(survfit(<surv> ~ <arm>, d, timefix = FALSE), times = at, extend = TRUE)
  - sources: ["survRM2::rmst2"]
    code: |
      <data>
      lapply(setdiff(d$<arm>, control), function(other) with(d[d$<arm> %in% c(other, control), ],
        survRM2::rmst2(<time>, <censored> == 0, as.integer(<arm> != control), tau, alpha = 1 - level)))
  - sources: ["survRM2's"]
    code: |
      <data>
      lapply(split(d, d$<arm>), function(one) survRM2:::rmst1(one$<time>, one$<censored> == 0, tau)$rmst)
  - sources: ["survival::survdiff in each"]
    code: |
      <data>
      sum(sapply(split(d, d[strata]), function(part) survdiff(<surv> ~ <arm>, part)$chisq))
  - sources: ["survival::survdiff"]
    code: |
      <data>
      <block>
      d$<time> <- rank(d$<time>, ties.method = "min")  # so that survdiff merges no near ties
      test <- survdiff(<surv> ~ <arm> + strata(B), d, rho = rho)
      c(test$chisq, test$pvalue)
      <expected>
  - sources: ["nph::"]
    code: |
      <data>
      nph::logrank.test(d$<time>, d$<censored> == 0, d$<arm>, <each>)$test
  - calls: [survival_test]
    sources: ["survival::coxph"]
    code: |
      <data>
      <block>
      <expected>
      by_score(transform(d, EV = <censored> == 0), method, rho, gamma)  # in generate.R
  - sources: ["survival::coxph, without"]
    code: |
      <arms>
      d[factors] <- lapply(d[factors], factor)
      <block>
      fit <- coxph(<surv> ~ <arm><terms> + strata(B), d, ties = sub("discrete", "exact", ties),
                   eps = 1e-13, toler.chol = 1e-14, iter.max = 100, timefix = FALSE)
      summary(fit, conf.int = level)[c("coefficients", "conf.int")]
      <counts>
      # cox() in generate.R fits this without the rows whose weight goes to zero.
  - calls: [hazard_ratio:profile]
    sources: ["survival::coxph"]
    code: |
      <arms>
      d[factors] <- lapply(d[factors], factor)
      <block>
      fit <- coxph(<surv> ~ <arm><terms> + strata(B), d, ties = sub("discrete", "exact", ties),
                   eps = 1e-13, toler.chol = 1e-14, iter.max = 100, timefix = FALSE)
      summary(fit, conf.int = level)[c("coefficients", "conf.int")]
      <counts>
      # cox() in generate.R solves for the limits and the test, by fitting this again with the arm as an offset.
  - sources: ["survival::coxph"]
    code: |
      <arms>
      d[factors] <- lapply(d[factors], factor)
      <block>
      fit <- coxph(<surv> ~ <arm><terms> + strata(B), d, ties = sub("discrete", "exact", ties),
                   eps = 1e-13, toler.chol = 1e-14, iter.max = 100, timefix = FALSE)
      summary(fit, conf.int = level)[c("coefficients", "conf.int")]
      <counts>
