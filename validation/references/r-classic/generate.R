# Reference values for fourfold's native functions, from established R packages.
#
#   Rscript generate.R OUTDIR [SEED [PART ...]]
#
# Each PART writes one PART.jsonl and draws its own random inputs, so parts can be run one at a time.
# The default seed gives the stored pack. Any other seed gives other inputs, with ids that start "held-".
# docs/methods.md describes the methods, and validation/deviations.yaml explains each deviation.

suppressPackageStartupMessages({
  library(jsonlite)
  library(metafor)
})
options(warn = -1)

DEFAULT_SEED <- 4401L
argv <- commandArgs(trailingOnly = TRUE)
outdir <- argv[1]
seed <- if (length(argv) > 1) as.integer(argv[2]) else DEFAULT_SEED
stored <- seed == DEFAULT_SEED

# ---- Writing cases ---------------------------------------------------------------------------------------

cases <- character()
counts <- list()

as_json_number <- function(v) {
  v <- unname(as.numeric(v))
  if (is.na(v)) "NaN" else if (is.infinite(v)) as.character(v) else signif(v, 12)
}

# The default tolerance allows for the 12 stored digits and for root finding to about 1e-12.
add_case <- function(call, method, args, expect, source, atol = 1e-10, rtol = 1e-9,
                     deviation = NULL, reference_value = NULL) {
  key <- paste(call, method, sep = "/")
  counts[[key]] <<- sum(counts[[key]], 1)
  case <- list(
    id = sprintf("%sr-classic/%s/%s%03d", if (stored) "" else "held-", key, id_mark, counts[[key]]),
    call = call, args = c(args, method = method), expect = lapply(expect, as_json_number),
    atol = atol, rtol = rtol, source = source
  )
  if (!is.null(deviation)) {
    case$deviation <- deviation
    case$reference_value <- lapply(reference_value, as_json_number)
  }
  cases <<- c(cases, toJSON(case, auto_unbox = TRUE, digits = NA))
}

interval <- function(estimate, limits) list(estimate = estimate, lower = limits[[1]], upper = limits[[2]])

# ---- Getting full precision from the references ----------------------------------------------------------

# Several functions call uniroot() at its default tolerance of 1.2e-4 and offer no way to change it.
# tight(f) is the same function with that one tolerance lowered. `inner` names its callees that need it too.
tight <- function(f, inner = character()) {
  scope <- new.env(parent = environment(f))
  scope$uniroot <- function(..., tol) stats::uniroot(..., tol = 1e-15)
  for (name in inner) scope[[name]] <- tight(get(name, environment(f)))
  environment(f) <- scope
  f
}
fisher <- tight(stats::fisher.test)
mantelhaen <- tight(stats::mantelhaen.test)
conditional <- tight(exact2x2::exact2x2, c("fisher.test", "fisherCalcMidp"))
poisson <- tight(exactci::poisson.exact, "binom.exact")

# The two-sided and both one-sided p-values of test(alternative).
three_p <- function(test) {
  list(p_value = test("two.sided")$p.value, p_less = test("less")$p.value, p_greater = test("greater")$p.value)
}

# ---- Inputs ----------------------------------------------------------------------------------------------

pick <- function(values) values[sample.int(length(values), 1)]
draw_level <- function() pick(c(0.8, 0.9, 0.95, 0.95, 0.99))
draw_size <- function() pick(list(2:9, 10:40, 10:40, 41:300, 301:3000)[[sample.int(5, 1)]])
inside <- function(n) pick(seq_len(max(n - 1, 1)))
draw_time <- function() signif(10^runif(1, -0.5, 4), 4)
draw_count <- function() pick(list(1:5, 6:40, 41:2000)[[sample.int(3, 1)]])

# Worked examples belong to the stored pack only.
examples <- function(...) if (stored) list(...)

# Tables c(x1, n1, x2, n2): one for each way of having an empty or a full arm, then `ordinary` more.
draw_tables <- function(ordinary, size = draw_size) {
  count <- function(kind, n) switch(kind, none = 0, all = n, some = inside(n))
  kinds <- expand.grid(c("none", "all", "some"), c("none", "all", "some"), stringsAsFactors = FALSE)
  edge <- lapply(1:8, function(i) {
    n <- c(size(), size())
    c(count(kinds[i, 1], n[1]), n[1], count(kinds[i, 2], n[2]), n[2])
  })
  c(edge, lapply(seq_len(ordinary), function(i) {
    n <- c(size(), size())
    if (i %% 4 == 0) n[2] <- n[1]
    risk <- plogis(rnorm(1, -0.5, 1) + rnorm(2, 0, 0.4))
    x <- pmin(pmax(rbinom(2, n, risk), 1), n - 1)
    c(x[1], n[1], x[2], n[2])
  }))
}
standard_tables <- function() {
  c(examples(c(36, 154, 12, 77), c(56, 70, 48, 80), c(1, 1, 0, 1), c(8, 18198, 162, 18325)), draw_tables(14))
}
table_args <- function(t) list(x1 = t[1], n1 = t[2], x2 = t[3], n2 = t[4])
as_matrix <- function(t) matrix(c(t[1], t[3], t[2] - t[1], t[4] - t[3]), 2)
empty_column <- function(t) (t[1] + t[3]) %in% c(0, t[2] + t[4])
observed_difference <- function(t) t[1] / t[2] - t[3] / t[4]
observed_ratio <- function(t) (t[1] / t[2]) / (t[3] / t[4])
observed_odds_ratio <- function(t) t[1] * (t[4] - t[3]) / (t[3] * (t[2] - t[1]))

# Wald limits and test from a metafor effect size. Both are undefined where the variance is.
wald_fields <- function(estimate, effect, level, null, log_scale = TRUE) {
  s <- summary(effect, level = 100 * level, H0 = if (log_scale) log(null) else null)
  limits <- c(s$ci.lb, s$ci.ub)
  fields <- interval(estimate, if (log_scale) exp(limits) else limits)
  if (isTRUE(s$vi > 0)) c(fields, statistic = s$zi, p_value = s$pval) else fields
}

mover_jeffreys <- function(t, contrast, distrib, level) {
  ratesci::moverci(t[1], t[2], t[3], t[4], distrib = distrib, contrast = contrast, level = level,
                   type = "jeff", adj = TRUE)$estimates[1, c("lower", "upper")]
}
MOVER <- "ratesci::moverci(type='jeff', adj=TRUE)"

parts <- list()

# ---- One proportion, one rate ----------------------------------------------------------------------------

parts$single <- function() {
  sizes <- replicate(24, draw_size())
  drawn <- Map(c, c(0, 0, sizes[3:4], 1, sizes[6] - 1, sapply(sizes[-(1:6)], inside)), sizes)
  for (s in c(examples(c(36, 154), c(81, 263), c(0, 1), c(1, 1), c(1, 29)), drawn)) {
    x <- s[1]
    n <- s[2]
    level <- draw_level()
    null <- round(min(max(x / n + rnorm(1, 0, 0.7 / sqrt(n)), 0.02), 0.98), 3)
    args <- list(x = x, n = n, level = level)

    # Blaker's limits are found in steps of 5e-11 and stop short of the crossing by less than one step.
    limits <- ratesci::rateci(x, n, level = level, cc = TRUE, precis = 10)$blaker[1, c("lower", "upper")]
    p <- exactci::binom.exact(x, n, null, tsmethod = "blaker")$p.value
    add_case("proportion", "blaker", c(args, null = null), c(interval(x / n, limits), p_value = p),
             "ratesci::rateci(cc=TRUE)$blaker; exactci::binom.exact(tsmethod='blaker')", atol = 1e-9)

    limits <- DescTools::BinomCI(x, n, level, method = "logit")[1, 2:3]
    if (x %in% c(0, n)) {
      add_case("proportion", "logit", args, interval(x / n, c(NaN, NaN)), "DescTools::BinomCI(method='logit')",
               deviation = "classic-logit-boundary", reference_value = interval(x / n, limits)[-1])
    } else {
      add_case("proportion", "logit", args, interval(x / n, limits), "DescTools::BinomCI(method='logit')")
    }

    fit <- binom::binom.lrt(x, n, level, tol = 1e-13)
    add_case("proportion", "likelihood-ratio", args, interval(x / n, c(fit$lower, fit$upper)), "binom::binom.lrt")
  }

  for (x in c(0, 0, 1, 2, replicate(14, draw_count()))) {
    time <- draw_time()
    level <- draw_level()
    null <- signif((x + 0.5) / time * exp(rnorm(1, 0, 1.5 / sqrt(x + 1))), 3)
    args <- list(x = x, t = time, level = level)
    add_rate <- function(...) add_case("rate", ..., atol = 1e-13)

    limits <- DescTools::PoissonCI(x, time, level, method = "wald")[1, 2:3]
    add_rate("wald", args, interval(x / time, pmax(limits, 0)), "DescTools::PoissonCI(method='wald')",
             deviation = if (limits[1] < 0) "classic-negative-rate", reference_value = list(lower = limits[1]))

    for (mid in c(FALSE, TRUE)) {
      test <- function(alternative) poisson(x, time, null, alternative, conf.level = level, midp = mid)
      add_rate(if (mid) "mid-p" else "exact", c(args, null = null),
               c(interval(x / time, test("two.sided")$conf.int), three_p(test)),
               sprintf("exactci::poisson.exact(midp=%s)", mid))
    }

    limits <- ratesci::rateci(x, time, distrib = "poi", level = level)$jeff[1, c("lower", "upper")]
    add_rate("jeffreys", args, interval(x / time, limits), "ratesci::rateci(distrib='poi')$jeff")
  }
}

# ---- Two proportions: closed forms and conditional methods -----------------------------------------------

# Profile likelihood limits for the odds ratio. confint() interpolates between profile points that are
# 0.01 apart in z. It cannot start from an infinite estimate, so with a zero cell the limit is solved
# from the deviances that glm() gives for fixed offsets.
profile_odds_ratio <- function(t, level) {
  y <- as_matrix(t)
  group <- c(1, 0)
  control <- glm.control(epsilon = 1e-13, maxit = 200)
  if (all(y > 0)) {
    fit <- glm(y ~ group, binomial, control = control)
    points <- profile(fit, which = "group", alpha = (1 - level) / 2, del = 0.01, maxsteps = 1000)
    return(list(limits = exp(confint(points, "group", level)), rtol = 5e-6, source = "stats::confint(profile(glm))"))
  }
  excess <- function(b) deviance(glm(y ~ 1, binomial, offset = b * group, control = control)) - qchisq(level, 1)
  start <- log(observed_odds_ratio(t + c(0.5, 1, 0.5, 1))) + c(-2, 2)
  root <- exp(uniroot(excess, start, extendInt = if (observed_odds_ratio(t) == 0) "upX" else "downX", tol = 1e-13)$root)
  list(limits = if (observed_odds_ratio(t) == 0) c(0, root) else c(root, Inf), rtol = 1e-8,
       source = "stats::glm deviance, solved with stats::uniroot")
}

parts$`two-proportions` <- function() {
  for (t in standard_tables()) {
    level <- draw_level()
    null <- pick(c(1, 1, 0.5, 0.8, 1.25, 2))
    args <- c(table_args(t), level = level)
    with_null <- c(args, null = null)
    effect <- function(measure, ...) escalc(measure, ai = t[1], n1i = t[2], ci = t[3], n2i = t[4], ...)

    estimate <- observed_difference(t)
    limits <- DescTools::BinomDiffCI(t[1], t[2], t[3], t[4], level, method = "ac")[1, 2:3]
    add_case("risk_difference", "agresti-caffo", args, interval(estimate, limits), "DescTools::BinomDiffCI(method='ac')")
    add_case("risk_difference", "mover-jeffreys", args, interval(estimate, mover_jeffreys(t, "RD", "bin", level)), MOVER)

    estimate <- observed_ratio(t)
    add_case("risk_ratio", "wald", with_null, wald_fields(estimate, effect("RR", add = 0), level, null),
             "metafor::escalc('RR', add=0)")
    if (empty_column(t)) {
      # DescTools leaves the formula for these tables, so metafor is given the modified counts.
      modified <- escalc("RR", ai = t[1] + 0.5, n1i = t[2] + 0.5, ci = t[3] + 0.5, n2i = t[4] + 0.5, add = 0)
      add_case("risk_ratio", "wald-modified", args, wald_fields(estimate, modified, level, 1)[1:3],
               "metafor::escalc('RR', add=0) on x + 0.5 of n + 0.5")
    } else {
      limits <- DescTools::BinomRatioCI(t[1], t[2], t[3], t[4], level, method = "adj.log")[1, 2:3]
      add_case("risk_ratio", "wald-modified", args, interval(estimate, limits), "DescTools::BinomRatioCI(method='adj.log')")
    }
    add_case("risk_ratio", "mover-jeffreys", args, interval(estimate, mover_jeffreys(t, "RR", "bin", level)), MOVER)

    estimate <- observed_odds_ratio(t)
    add_case("odds_ratio", "wald", with_null, wald_fields(estimate, effect("OR", add = 0), level, null),
             "metafor::escalc('OR', add=0)")
    add_case("odds_ratio", "wald-modified", args, wald_fields(estimate, effect("OR", add = 0.5, to = "all"), level, 1)[1:3],
             "metafor::escalc('OR', add=0.5, to='all')")
    if (!empty_column(t)) {
      fit <- profile_odds_ratio(t, level)
      add_case("odds_ratio", "likelihood-ratio", args, interval(estimate, fit$limits), fit$source, 0, fit$rtol)
    }
    for (mid in c(FALSE, TRUE)) {
      test <- function(alternative) {
        conditional(as_matrix(t), or = null, alternative = alternative, tsmethod = "central", conf.level = level, midp = mid)
      }
      fields <- c(interval(estimate, test("two.sided")$conf.int), three_p(test))
      if (!empty_column(t)) fields$conditional_estimate <- fisher(as_matrix(t))$estimate
      add_case("odds_ratio", if (mid) "mid-p" else "exact", with_null, fields,
               sprintf("exact2x2::exact2x2(tsmethod='central', midp=%s)", mid))
    }
  }
}

# ---- Two rates -------------------------------------------------------------------------------------------

parts$`two-rates` <- function() {
  drawn <- c(list(c(0, 0), c(0, draw_count()), c(draw_count(), 0), c(0, 1), c(1, 1)), replicate(15, {
    x <- draw_count()
    c(x, rpois(1, x * exp(rnorm(1, 0, 0.4))) + 1)
  }, simplify = FALSE))
  drawn <- lapply(drawn, function(x) {
    time <- draw_time()
    c(x[1], time, x[2], signif(time * exp(rnorm(1, 0, 0.5)), 4))
  })
  for (t in c(examples(c(8, 2214, 162, 2222)), drawn)) {
    level <- draw_level()
    args <- list(x1 = t[1], t1 = t[2], x2 = t[3], t2 = t[4], level = level)
    effect <- function(measure) escalc(measure, x1i = t[1], t1i = t[2], x2i = t[3], t2i = t[4], add = 0)

    estimate <- observed_difference(t)
    null <- signif(pick(c(0, -0.2, 0.2)) * t[3] / t[4], 2)
    add_case("rate_difference", "wald", c(args, null = null), wald_fields(estimate, effect("IRD"), level, null, FALSE),
             "metafor::escalc('IRD', add=0)", atol = 1e-13)
    add_case("rate_difference", "mover-jeffreys", args, interval(estimate, mover_jeffreys(t, "RD", "poi", level)), MOVER,
             atol = 1e-13)

    estimate <- observed_ratio(t)
    null <- pick(c(1, 1, 0.7, 1.3))
    add_case("rate_ratio", "wald", c(args, null = null), wald_fields(estimate, effect("IRR"), level, null),
             "metafor::escalc('IRR', add=0)")
    add_case("rate_ratio", "mover-jeffreys", args, interval(estimate, mover_jeffreys(t, "RR", "poi", level)), MOVER)
    if (t[1] + t[3] == 0) next  # poisson.exact needs at least one event
    for (mid in c(FALSE, TRUE)) {
      test <- function(alternative) {
        poisson(t[c(1, 3)], t[c(2, 4)], null, alternative, conf.level = level, midp = mid,
                control = exactci:::binomControl(tol = 1e-15))
      }
      add_case("rate_ratio", if (mid) "mid-p" else "exact", c(args, null = null),
               c(interval(estimate, test("two.sided")$conf.int), three_p(test)),
               sprintf("exactci::poisson.exact(midp=%s)", mid))
    }
  }
}

# ---- Strata ----------------------------------------------------------------------------------------------

# One row a stratum: x1, n1, x2, n2.
draw_strata <- function(kind) {
  k <- if (kind == "single") 1 else pick(2:6)
  sizes <- switch(kind, sparse = 2:8, large = 100:600, 10:60)
  n1 <- replicate(k, pick(sizes))
  n2 <- replicate(k, pick(sizes))
  base <- rnorm(k, -0.5, 0.7)
  s <- cbind(rbinom(k, n1, plogis(base + rnorm(k, 0.3, 0.4))), n1, rbinom(k, n2, plogis(base)), n2)
  s[1, c(1, 3)] <- pmin(pmax(s[1, c(1, 3)], 1), s[1, c(2, 4)] - 1)
  switch(kind,
    `zero cell` = s[k, 1] <- 0,
    `full cell` = s[k, 3] <- n2[k],
    `no events` = s <- rbind(s, c(0, pick(sizes), 0, pick(sizes))),
    `all events` = s <- rbind(s, rep(c(pick(sizes), pick(sizes)), each = 2)),
    `empty arm` = s <- rbind(s, c(2, 7, 0, 0)),
    `none in 1` = s[, 1] <- 0,
    `none in 2` = s[, 3] <- 0
  )
  unname(s)
}

parts$strata <- function() {
  kinds <- c(rep("ordinary", 8), rep(c("sparse", "large", "zero cell", "full cell", "no events"), 2),
             "all events", "empty arm", "none in 1", "none in 2", "single")
  for (all_strata in c(examples(rbind(c(16, 27, 5, 25), c(12, 28, 7, 26))), lapply(kinds, draw_strata))) {
    level <- draw_level()
    data <- setNames(lapply(1:4, function(j) I(all_strata[, j])), c("x1", "n1", "x2", "n2"))
    args <- c(data, level = level)
    # The references are given only the strata that the method uses.
    two_arms <- all_strata[all_strata[, 2] > 0 & all_strata[, 4] > 0, , drop = FALSE]
    s <- two_arms[!apply(two_arms, 1, empty_column), , drop = FALSE]
    tables <- array(apply(s, 1, as_matrix), c(2, 2, nrow(s)))

    fit <- criskdiff::criskdiff_mh_klingenberg(criskdiff::convert_aggregated_matrix_to_array(two_arms), 1 - level)
    stopifnot(abs(fit[c("lcl", "ucl")]) <= 1)
    add_case("common_risk_difference", "klingenberg", args, interval(fit["est"], fit[c("lcl", "ucl")]),
             "criskdiff::criskdiff_mh_klingenberg")

    pooled <- function(fit) interval(exp(fit$beta), exp(c(fit$ci.lb, fit$ci.ub)))
    half <- 0.5 * (s[, 1] == 0 | s[, 3] == 0)
    fit <- rma(measure = "RR", ai = s[, 1] + half, n1i = s[, 2] + 2 * half, ci = s[, 3] + half, n2i = s[, 4] + 2 * half,
               add = 0, method = "EE", level = 100 * level)
    add_case("common_risk_ratio", "logit", args, pooled(fit),
             "metafor::rma('RR', method='EE', add=0), 0.5 added to the cells of strata with x1 = 0 or x2 = 0")
    fit <- rma(measure = "OR", ai = s[, 1], n1i = s[, 2], ci = s[, 3], n2i = s[, 4], add = 0.5, to = "only0",
               method = "EE", level = 100 * level)
    add_case("common_odds_ratio", "logit", args, pooled(fit), "metafor::rma('OR', method='EE', add=0.5, to='only0')")

    if (nrow(s) < 2) next  # mantelhaen.test needs two strata
    fit <- mantelhaen(tables, conf.level = level)
    estimate <- fit$estimate
    add_case("common_odds_ratio", "mh", args, interval(estimate, fit$conf.int), "stats::mantelhaen.test")

    test <- function(alternative) mantelhaen(tables, alternative = alternative, exact = TRUE, conf.level = level)
    fit <- test("two.sided")
    add_case("common_odds_ratio", "exact", args,
             c(interval(estimate, fit$conf.int), conditional_estimate = unname(fit$estimate), three_p(test)[-1]),
             "stats::mantelhaen.test(exact=TRUE)")

    for (cc in c(FALSE, TRUE)) {
      add_case("common_association_test", if (cc) "cmh-cc" else "cmh", data, chi_square(mantelhaen(tables, correct = cc)),
               sprintf("stats::mantelhaen.test(correct=%s)", cc))
      if (is.finite(log(estimate))) {
        add_case("homogeneity_test", if (cc) "tarone" else "breslow-day", data,
                 chi_square(DescTools::BreslowDayTest(tables, correct = cc)),
                 sprintf("DescTools::BreslowDayTest(correct=%s)", cc))
      }
    }
  }
}

# ---- Tests of association --------------------------------------------------------------------------------

chi_square <- function(test) list(statistic = test$statistic, df = test$parameter, p_value = test$p.value)

parts$tests <- function() {
  n <- pick(6:30)
  for (t in c(standard_tables(), list(c(3, n, 3, n), c(3, n, 3, n + 1)))) {
    y <- as_matrix(t)
    add_test <- function(method, expect, source) add_case("association_test", method, table_args(t), expect, source)
    add_test("chi-square", chi_square(chisq.test(y, correct = FALSE)), "stats::chisq.test(correct=FALSE)")
    add_test("chi-square-cc", chi_square(chisq.test(y)), "stats::chisq.test(correct=TRUE)")
    if (!empty_column(t)) {
      add_test("n-1", chi_square(DescTools::MHChisqTest(y)), "DescTools::MHChisqTest")
      add_test("likelihood-ratio", chi_square(DescTools::GTest(y)), "DescTools::GTest")
    }
    add_test("fisher", three_p(function(alternative) fisher.test(y, alternative = alternative)), "stats::fisher.test")
  }
}

# ---- Pairs -----------------------------------------------------------------------------------------------

parts$paired <- function() {
  # Every pattern of empty cells, then ordinary tables.
  patterns <- as.matrix(expand.grid(rep(list(0:1), 4)))[2:15, ]
  edge <- lapply(1:14, function(i) unname(patterns[i, ]) * sample(2:25, 4))
  ordinary <- replicate(12, 1 + c(rmultinom(1, draw_size(), runif(4) * c(3, 1, 1, 3))), simplify = FALSE)
  for (x in c(examples(c(20, 15, 6, 5), c(1, 1, 7, 12), c(4, 3, 3, 9)), edge, ordinary)) {
    level <- draw_level()
    data <- list(both = x[1], only1 = x[2], only2 = x[3], neither = x[4])
    args <- c(data, level = level)

    estimate <- (x[2] - x[3]) / sum(x)
    all_methods <- ratesci::rdpairci(x, level, precis = 13)$estimates[, c("lower", "upper")]
    add_case("paired_risk_difference", "wald", args, interval(estimate, all_methods["Wald", ]), "ratesci::rdpairci")
    add_case("paired_risk_difference", "bonett-price", args, interval(estimate, all_methods["Bonett-Price", ]),
             "ratesci::rdpairci")
    limits <- ratesci::moverpairci(x, level, type = "wilson", corc = TRUE, precis = 13)$estimates[1, c("lower", "upper")]
    add_case("paired_risk_difference", "newcombe", args, interval(estimate, limits),
             "ratesci::moverpairci(type='wilson', corc=TRUE)")

    for (contrast in c("RD", "RR")) {
      ratio <- contrast == "RR"
      null <- if (ratio) pick(c(1, 0.8, 1.25)) else pick(c(0, -0.1, 0.05))
      for (scas in c(FALSE, TRUE)) {
        fit <- ratesci::scorepairci(x, level, contrast, bcf = scas, skew = scas, theta0 = null, precis = 12)
        limits <- fit$estimates[1, c("lower", "upper")]
        fields <- interval(if (ratio) (x[1] + x[2]) / (x[1] + x[3]) else estimate, limits)
        fields[c("statistic", "p_less", "p_greater")] <- fit$pval[1, c("scorenull", "pval_left", "pval_right")]
        # ratesci's two-sided p-value is always for no effect, whatever theta0 is.
        if (null %in% c(0, 1)) fields$p_value <- fit$pval[1, "pval2sided"]
        add_case(if (ratio) "paired_risk_ratio" else "paired_risk_difference",
                 if (scas) "scas" else if (ratio) "tang" else "tango", c(args, null = null), fields,
                 sprintf("ratesci::scorepairci(contrast='%s', bcf=%s, skew=%s)", contrast, scas, scas), 1e-9, 1e-8)
      }
    }

    add_test <- function(method, expect, source) add_case("paired_association_test", method, data, expect, source)
    y <- matrix(x, 2, byrow = TRUE)
    add_test("mcnemar", chi_square(mcnemar.test(y, correct = FALSE)), "stats::mcnemar.test(correct=FALSE)")
    add_test("mcnemar-cc", chi_square(mcnemar.test(y)), "stats::mcnemar.test(correct=TRUE)")
    if (x[2] + x[3] == 0) next  # the binomial tests need a discordant pair
    add_test("exact", list(p_value = binom.test(x[2], x[2] + x[3])$p.value), "stats::binom.test")
    add_test("mid-p", list(p_value = exactci::binom.exact(x[2], x[2] + x[3], midp = TRUE)$p.value),
             "exactci::binom.exact(midp=TRUE)")
  }
}

# ---- Exact unconditional methods: the definition ---------------------------------------------------------
# This code is not a reference. It checks the reference's search, and supplies a value only for a deviation,
# which an R package's own p-value must then confirm. `u` is the difference or the log of the ratio.

# The ordering statistic of the tables (a, b), for the arm sizes of t.
ordering <- function(a, b, t, u, spec) {
  n1 <- t[2]
  n2 <- t[4]
  n <- n1 + n2
  if (spec$method == "santner-snell") return(if (spec$ratio) log((a + 0.5) / (b + 0.5)) else a * n2 - b * n1)
  if (spec$ratio) {
    slope <- exp(u)
    p2 <- 2 * (a + b) / (slope * (n1 + b) + a + n2 + sqrt((slope * (n1 + b) - a - n2)^2 + 4 * slope * (n1 - a) * (n2 - b)))
    p1 <- slope * p2
    score <- a / n1 - slope * b / n2
  } else {
    slope <- 1
    k2 <- ((n1 + 2 * n2) * u - n - a - b) / (3 * n)
    k1 <- ((n2 * u - n - 2 * b) * u + a + b) / n
    r <- sqrt(pmax(k2^2 - k1 / 3, 1e-200))
    angle <- acos(pmin(1, pmax(-1, (k2^3 - k2 * k1 / 2 + b * u * (1 - u) / (2 * n)) / r^3)))
    p2 <- pmin(pmax(2 * r * cos((pi + angle) / 3) - k2, 0, -u), 1, 1 - u)
    p1 <- p2 + u
    score <- a / n1 - b / n2 - u
  }
  ifelse(abs(score) < 1e-14, 0, score / sqrt(pmax(p1 * (1 - p1) / n1 + slope^2 * p2 * (1 - p2) / n2, 1e-300)))
}

# Not negative for the tables that are at least as extreme as t.
excess <- function(a, b, t, u, spec, side) {
  turn <- switch(side, greater = identity, less = function(z) -z, two.sided = abs)
  observed <- turn(ordering(t[1], t[3], t, u, spec))
  turn(ordering(a, b, t, u, spec)) - observed + 1e-10 * max(1, abs(observed))
}
tail_at <- function(t, u, spec, side) outer(0:t[2], 0:t[4], excess, t, u, spec, side) >= 0

# The supremum over the nuisance parameter of the probability of `tail`, plus gamma/2.
supremum <- function(tail, t, u, spec, points = 301, polish = TRUE) {
  box <- function(x, n) if (spec$gamma > 0) qbeta(c(spec$gamma / 2, 1 - spec$gamma / 2), x + 0:1, n - x + 1:0) else 0:1
  from_1 <- if (spec$ratio) box(t[1], t[2]) / exp(u) else box(t[1], t[2]) - u
  ends <- c(max(box(t[3], t[4])[1], from_1[1]), min(box(t[3], t[4])[2], from_1[2]))
  if (ends[1] > ends[2]) return(spec$gamma / 2)
  mass <- function(n, p) matrix(dbinom(rep(0:n, each = length(p)), n, pmin(pmax(p, 0), 1)), length(p))
  probability <- function(p2) rowSums((mass(t[2], if (spec$ratio) exp(u) * p2 else p2 + u) %*% tail) * mass(t[4], p2))
  grid <- ends[1] + diff(ends) * sin(seq(0, pi / 2, length.out = points))^2
  values <- probability(grid)
  peaks <- which(diff(sign(diff(values))) < 0) + 1
  for (i in if (polish) peaks[values[peaks] > 0.99 * max(values)]) {
    values[i] <- max(values[i], optimize(probability, grid[i + c(-1, 1)], maximum = TRUE, tol = 1e-12)$objective)
  }
  min(1, max(values) + spec$gamma / 2)
}
defined_p <- function(t, u, spec, side) supremum(tail_at(t, u, spec, side), t, u, spec)

# The lowest value that is not rejected. Each step is cut where a table enters or leaves the tail.
defined_lower <- function(t, spec, alpha, side) {
  if (t[1] == 0 && (spec$ratio || t[3] == t[4])) return(if (spec$ratio) -Inf else -1)
  if (spec$ratio && spec$method == "santner-snell" && t[1] <= t[3]) return(-Inf)
  steps <- if (spec$ratio) seq(-12, 12, by = 0.05) else seq(-1 + 1e-9, 1 - 1e-9, length.out = 301)
  after <- tail_at(t, steps[1], spec, side)
  for (i in seq_along(steps)[-1]) {
    before <- after
    after <- tail_at(t, steps[i], spec, side)
    if (supremum(before | after, t, steps[i], spec, 41, FALSE) < 0.6 * alpha) next
    moved <- which(before != after, arr.ind = TRUE) - 1
    cuts <- vapply(seq_len(nrow(moved)), function(j) {
      uniroot(function(u) excess(moved[j, 1], moved[j, 2], t, u, spec, side), steps[i - 1:0], tol = 1e-14)$root
    }, 0)
    cuts <- sort(c(steps[i - 1:0], cuts))
    for (j in which(diff(cuts) > 1e-12)) {
      tail <- tail_at(t, mean(cuts[j + 0:1]), spec, side)
      over <- function(u) supremum(tail, t, u, spec, 101) - alpha
      if (over(cuts[j]) > 0) return(cuts[j])
      if (over(cuts[j + 1]) > 0) return(uniroot(over, cuts[j + 0:1], tol = 1e-13)$root)
    }
  }
}

# ---- Exact unconditional methods: the references ---------------------------------------------------------

# exact2x2 compares its second group with its first, so the groups are passed the other way round.
# It has no statistic for santner-snell's ratio, and is given SAS's.
# It restricts each risk at level 1 - gamma/2, so it is given twice our gamma. It then adds its gamma to
# a tail (half of it, for central limits) where we add gamma/2, and the level and p-value make up for that.
from_exact2x2 <- function(t, spec, side, null = NULL, level = NULL, ...) {
  two_sided <- spec$method == "agresti-min" && side == "two.sided"
  modified <- function(X1, N1, X2, N2, delta0) (X2 + 0.5) / (X1 + 0.5)
  fit <- exact2x2::uncondExact2x2(
    t[3], t[4], t[1], t[2], parmtype = if (spec$ratio) "ratio" else "difference", nullparm = null, alternative = side,
    method = if (spec$method != "santner-snell") "score" else if (spec$ratio) "user" else "simple", Tfunc = modified,
    tsmethod = if (two_sided) "square" else "central", gamma = 2 * spec$gamma, conf.int = !is.null(level),
    conf.level = if (is.null(level)) 0.95 else level - spec$gamma * if (two_sided) 1.5 else 1,
    control = exact2x2::ucControl(...)
  )
  list(conf.int = fit$conf.int, p.value = if (fit$p.value < 1) fit$p.value - 1.5 * spec$gamma else 1)
}
exact2x2_call <- function(spec, control) {
  method <- if (spec$method != "santner-snell") "score" else if (spec$ratio) "user" else "simple"
  if (spec$gamma > 0) control <- paste0(control, ", gamma=", 2 * spec$gamma)
  sprintf("exact2x2::uncondExact2x2(method='%s', tsmethod='%s', %s)%s", method,
          if (spec$method == "agresti-min") "square" else "central", control,
          if (method == "user") " with T = (x1 + 0.5)/(x2 + 0.5)" else "")
}
from_Exact <- function(t, spec, side, difference = 0) {
  Exact::exact.test(as_matrix(t), side, npNumbers = 1000, delta = difference, to.plot = FALSE,
                    method = if (spec$method == "santner-snell") "santner and snell" else "z-pooled")$p.value
}

new_spec <- function(method, ratio, gamma = 0) list(method = method, ratio = ratio, gamma = gamma)
spec_args <- function(t, spec, ...) c(table_args(t), list(...), if (spec$gamma > 0) list(gamma = spec$gamma))
spec_call <- function(spec) if (spec$ratio) "risk_ratio" else "risk_difference"
small_size <- function() pick(list(2:8, 9:16, 9:16, 17:24)[[sample.int(4, 1)]])

add_exact_limits <- function(t, spec, level = draw_level()) {
  atol <- if (spec$ratio) 0 else 2e-5
  rtol <- if (spec$ratio) 1e-4 else 0
  sides <- if (spec$method == "agresti-min") c("two.sided", "two.sided") else c("greater", "less")
  alpha <- (1 - level) / if (spec$method == "agresti-min") 1 else 2
  natural <- if (spec$ratio) exp else identity
  u <- c(defined_lower(t, spec, alpha, sides[1]), -defined_lower(t[c(3, 4, 1, 2)], spec, alpha, sides[1]))
  right <- natural(u)
  limits <- c(from_exact2x2(t, spec, "two.sided", level = level, nPgrid = 400, nCIgrid = 120, power2 = 18,
                            minPgridRatio = 1e-4)$conf.int)
  wrong <- which(!(limits == right | is.finite(right) & abs(limits - right) <= 0.9 * (atol + rtol * abs(right))))
  deviation <- NULL
  for (i in wrong) {
    if (is.infinite(u[i])) {
      deviation <- c(deviation, "classic-exact-empty-table")
      stopifnot(spec$method == "santner-snell")
      next
    }
    # The proof: a value just inside the right limit, and so outside the reference's, is not rejected.
    witness <- natural(u[i] + c(1e-7, -1e-7)[i])
    stopifnot(witness < limits[1] || witness > limits[2])
    ties <- spec$method == "santner-snell" && !spec$ratio
    if (ties) witness <- (u[i] + limits[i]) / 2
    p <- if (ties) from_Exact(t, spec, sides[i], witness) else from_exact2x2(t, spec, sides[i], witness, nPgrid = 4001)$p.value
    if (p <= alpha) p <- from_exact2x2(t, spec, sides[i], natural(u[i]) * 0.25 + limits[i] * 0.75, nPgrid = 4001)$p.value
    stopifnot(p > alpha)
    deviation <- c(deviation, if (ties) "classic-exact-ties" else "classic-exact-search")
  }
  estimate <- if (spec$ratio) observed_ratio(t) else observed_difference(t)
  add_case(spec_call(spec), spec$method, spec_args(t, spec, level = level),
           interval(estimate, replace(limits, wrong, right[wrong])), exact2x2_call(spec, "nPgrid=400, nCIgrid=120"),
           atol, rtol, deviation[1], interval(estimate, limits)[1 + wrong])
}

limit_cases <- function(ratio, method, ...) {
  tables <- draw_tables(8, small_size)
  drawn <- tables[c(sort(sample.int(8, 4)), 9:16)]
  for (t in c(examples(...), if (stored) drawn else drawn[2:10])) add_exact_limits(t, new_spec(method, ratio))
  if (method != "santner-snell") {
    for (gamma in c(1e-6, 1e-3)) add_exact_limits(draw_tables(1, function() pick(12:30))[[9]], new_spec(method, ratio, gamma))
  }
}
parts$`unconditional-difference` <- function() {
  limit_cases(FALSE, "chan-zhang", c(7, 18, 3, 17), c(0, 10, 0, 20))
  limit_cases(FALSE, "agresti-min", c(5, 10, 2, 10), c(13, 13, 0, 7))
  limit_cases(FALSE, "santner-snell", c(7, 10, 4, 10))
}
parts$`unconditional-ratio` <- function() {
  limit_cases(TRUE, "chan-zhang", c(4, 24, 12, 28), c(11, 13, 2, 7))
  limit_cases(TRUE, "agresti-min", c(11, 13, 2, 7))
  limit_cases(TRUE, "santner-snell", c(9, 11, 4, 12))
}

add_exact_p <- function(t, spec, null) {
  u <- if (spec$ratio) log(null) else null
  # exact2x2 leaves the table (0, 0) out of a ratio's tails, so only tails without it are compared.
  sides <- c(p_less = "less", p_greater = "greater", p_value = "two.sided")
  sides <- if (spec$method == "agresti-min") sides[3] else sides[1:2]
  if (spec$ratio) sides <- Filter(function(side) !tail_at(t, u, spec, side)[1, 1], sides)
  right <- vapply(sides, function(side) defined_p(t, u, spec, side), 0)
  # With gamma, only the smaller tail is compared: the other one depends on how the null set is drawn.
  if (spec$gamma > 0 && length(sides) == 2) sides <- sides[if (observed_difference(t) > null) 2 else 1]
  if (length(sides) == 0) return()
  right <- right[names(sides)]
  p <- vapply(sides, function(side) from_exact2x2(t, spec, side, null, nPgrid = 4001)$p.value, 0)
  wrong <- abs(p - right) > 0.9 * (1e-12 + 2e-5 * right)
  for (name in names(sides)[wrong]) {
    # The proof: Exact, which rounds its statistics before comparing them, agrees with the definition.
    stopifnot(!spec$ratio || null == 1, abs(from_Exact(t, spec, sides[name], u) - right[name]) < 0.1 * (right - p)[name])
  }
  add_case(spec_call(spec), spec$method, spec_args(t, spec, null = null), as.list(ifelse(wrong, right, p)),
           exact2x2_call(spec, "nPgrid=4001"), 1e-12, 2e-5, if (any(wrong)) "classic-exact-ties", as.list(p[wrong]))
}

parts$`unconditional-p` <- function() {
  size <- function() pick(5:40)
  for (ratio in c(FALSE, TRUE)) {
    for (method in c("chan-zhang", "agresti-min", "santner-snell")) {
      tables <- draw_tables(8, size)
      for (t in c(tables[sort(sample.int(8, 2))], tables[9:16])) {
        add_exact_p(t, new_spec(method, ratio), if (ratio) pick(c(1, 1, 0.7, 1.5)) else pick(c(0, -0.1, -0.15, 0.2)))
      }
      if (method != "santner-snell") {
        for (t in draw_tables(2, size)[9:10]) add_exact_p(t, new_spec(method, ratio, 1e-3), if (ratio) 0.8 else -0.1)
      }
    }
  }

  # Exact stops 1e-5 short of a risk of 0 and of 1, where the tail away from the data reaches 1.
  spec <- new_spec("chan-zhang", FALSE)
  for (t in c(examples(c(24, 61, 10, 35), c(9, 11, 4, 12), c(7, 15, 12, 15)), draw_tables(16, size))) {
    toward <- sign(observed_difference(t))
    sides <- c(p_value = "two.sided", p_less = "less", p_greater = "greater")[c(TRUE, toward < 0, toward > 0)]
    p <- lapply(sides, function(side) from_Exact(t, spec, side))
    add_case("association_test", "barnard", table_args(t), p, "Exact::exact.test(method='z-pooled', npNumbers=1000)", 1e-12, 1e-6)
  }
}

# ---- Run -------------------------------------------------------------------------------------------------

dir.create(outdir, showWarnings = FALSE, recursive = TRUE)
for (part in if (length(argv) > 2) argv[-(1:2)] else names(parts)) {
  set.seed(seed + match(part, names(parts)))
  cases <- character()
  counts <- list()
  id_mark <- if (part == "unconditional-p") "p" else ""
  parts[[part]]()
  writeLines(cases, file.path(outdir, paste0(part, ".jsonl")))
  message(part, ": ", length(cases), " cases")
}

packages <- c("DescTools", "Exact", "binom", "criskdiff", "exact2x2", "exactci", "metafor", "ratesci")
versions <- vapply(packages, function(p) packageDescription(p)$Version, "")
write_json(list(
  version = 1,
  name = if (stored) "r-classic" else "held-r-classic", system = "R",
  software = paste0("R ", getRversion(), "; ", paste(packages, versions, collapse = ", ")),
  obtained = "executed",
  source = "generate.R in the r-classic pack. Each case names its R function. criskdiff is github.com/chstock/criskdiff at a91c497.",
  date = format(Sys.Date()),
  credit = paste("The R Core Team, and the authors of", paste(packages, collapse = ", "))
), file.path(outdir, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
