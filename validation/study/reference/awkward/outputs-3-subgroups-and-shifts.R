# The outputs numbered 3: subgroups, shifts and efficacy. binary.R has the risk ratio.
#
# Taken from a package:
#   McNemar's test                  stats::mcnemar.test
#   Poisson model, adjusted rates   stats::glm, emmeans
# Solved here from the published formulas:
#   Tang's limits of a paired ratio, whose test of no effect must be McNemar's
#   Miettinen-Nurminen limits of an odds ratio, which must be near the coarse ones of PropCIs::orscoreci
# Changed after a comparison: person-years keep one decimal place, whatever the places of a rate.

# ---- 3.1 ---------------------------------------------------------------------------------------

odds_ratio <- function(k) with(k, {
  responders <- x1 + x2
  z <- function(log_ratio) {
    cells <- function(a) c(a, n1 - a, responders - a, n2 - responders + a)
    shortfall <- function(a) log_ratio - sum(c(1, -1, -1, 1) * log(cells(a)))
    fitted <- bisect(shortfall, max(0, responders - n2), min(n1, responders))
    (x1 - fitted) * sqrt(sum(1 / cells(fitted)) * (1 - 1 / (n1 + n2)))
  }
  estimate <- x1 * (n2 - x2) / (x2 * (n1 - x1))
  limits <- exp(score_limits(z, -10, log(estimate), 10, LEVEL))
  agree(limits, PropCIs::orscoreci(x1, n1, x2, n2, LEVEL)$conf.int, 2e-3)
  list(values = interval(estimate, limits))
})

subgroup_row <- function(label, subjects, group = "") {
  side_by_side_row(label, subjects, function(arm) odds_ratio(pair_counts(subjects, arm)), put_risk_ratio, group)
}

subjects <- with_outcome(full, "pain", "exclude")
start_table("subgroups", subjects, "n/N (%)", "Odds ratio vs Control (90% CI)")
subgroup_row("Overall", subjects)
grid_row("Sex")
for (sex in levels(subjects$SEX)) subgroup_row(sex, subset(subjects, SEX == sex), "Sex")

# ---- 3.2 and 3.3 -------------------------------------------------------------------------------

mcnemar <- function(own) mcnemar.test(own$from, own$y, correct = FALSE)

# The risk of `y` over that of `from`, in the same subjects.
tang <- function(own) {
  n <- nrow(own)
  either <- sum(own$y | own$from)
  lost <- sum(own$from & !own$y)
  z <- function(ratio) {
    a <- n * (1 + ratio)
    b <- sum(own$from) * ratio^2 - either - lost
    share_lost <- (sqrt(b^2 - 4 * a * lost * (1 - ratio) * either / n) - b) / (2 * a)
    (sum(own$y) - ratio * sum(own$from)) / sqrt(a * share_lost + either * (ratio - 1))
  }
  agree(z(1)^2, mcnemar(own)$statistic, 1e-10)
  estimate <- sum(own$y) / sum(own$from)
  interval(estimate, score_limits(z, 0, estimate, 100, LEVEL))
}

# `from` and `to` are endpoints, named by their labels. It gives back the subjects, with both outcomes.
shift_table <- function(name, from, to, rule) {
  subjects <- with_outcome(full, to, rule)
  subjects$from <- with_outcome(full, from, rule)$y
  start_table(name, subjects)
  analysed_row(subjects)
  answers <- c(Yes = TRUE, No = FALSE)
  for (before in names(answers)) {
    group <- paste0(names(from), ": ", before)
    grid_row(group)
    for (after in names(answers)) {
      arm_row(paste0(names(to), ": ", after), subjects, group = group, function(arm, own) {
        put_percent(arm, sum(own$from == answers[[before]] & own$y == answers[[after]]), nrow(own))
      })
    }
  }
  invisible(subjects)
}

for (rule in c("non-responder", "responder")) {
  subjects <- shift_table(paste0("shift-", rule), c("Early pain" = "early"), c(First = "first"), rule)
  arm_row("Risk ratio (90% CI)", subjects, function(arm, own) put_interval(arm, tang(own), PLACES[["ratio"]]))
  arm_row("p-value", subjects, function(arm, own) put_p(arm, mcnemar(own)$p.value))
}
shift_table("shift-complete", c(Relapse = "relapsed"), c("Long follow-up" = "late"), "error")

# ---- 3.4 and 3.5 -------------------------------------------------------------------------------

efficacy <- function(ratio) 100 * (1 - interval(ratio[1], ratio[3:2]))
efficacy_row <- function(values) {
  pair_row("Efficacy vs Control, % (90% CI)", subjects, function(arm) {
    put_interval(arm, values[[arm]], PERCENT, versus = CONTROL)
  })
}

subjects <- with_outcome(full, "relapsed", "non-responder")
by_risk <- each_pair(subjects, function(arm) efficacy(score_comparison(pair_counts(subjects, arm), "ratio")$values))
start_table("efficacy", subjects)
arm_row("Cases", subjects, function(arm, own) {
  counts <- c(n = sum(own$y), denominator = nrow(own))
  put(arm, counts, fixed(counts, 0), "{n} of {denominator}")
})
efficacy_row(by_risk)
pair_row("Lower limit above 15.00", subjects, function(arm) {
  put_decision(arm, by_risk[[arm]][["lower"]] > 15, versus = CONTROL)
})

RATE <- PLACES[["rate"]]
subjects$years <- per_subject(subjects, relapses, "DAYS") / 365.25
model <- glm(y ~ arm + SITE + offset(log(years)), poisson, subjects, control = list(epsilon = 1e-14, maxit = 100))
model <- update(model, start = coef(model)) # so that the covariance is taken at the final estimates
antilogs <- function(grid, arms) {
  rows <- confint(grid, level = LEVEL, adjust = "none")
  figures <- exp(as.matrix(rows[c(attr(rows, "estName"), "asymp.LCL", "asymp.UCL")]))
  lapply(setNames(seq_along(arms), arms), function(i) interval(figures[i, 1], figures[i, 2:3]))
}
margins <- c(equal = "equal", observed = "proportional")
for (name in names(margins)) {
  means <- emmeans::emmeans(model, "arm", weights = margins[[name]], offset = 0, data = subjects)
  start_table(paste0("efficacy-rates-", name), subjects)
  analysed_row(subjects)
  arm_row("Cases, n (%)", subjects, put_responders)
  arm_row("Person-years", subjects, function(arm, own) put_number(arm, "person_years", sum(own$years), 1))
  arm_row("Rate per 10 person-years", subjects, function(arm, own) {
    put_number(arm, "estimate", 10 * sum(own$y) / sum(own$years), RATE)
  })
  arm_row("Adjusted rate per 10 person-years (90% CI)", subjects, function(arm, own) {
    put_interval(arm, 10 * antilogs(means, ARMS)[[arm]], RATE)
  })
  efficacy_row(lapply(antilogs(emmeans::contrast(means, "trt.vs.ctrlk"), ACTIVE), efficacy))
}
