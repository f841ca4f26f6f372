# Rscript generate.R SEED FOLDER [ID-PREFIX]      (the stored pack has seed 20230526)
# Synthetic trials, and what outside R packages compute from them. docs/adjusted-methods.md gives the definitions.
# A package gives each estimate and standard error; wald() only turns them into normal limits and tests.
suppressPackageStartupMessages({
  library(jsonlite); library(MASS); library(sandwich); library(geepack); library(logistf); library(emmeans)
  library(marginaleffects); library(numDeriv); library(car); library(beeca); library(RobinCar2)
})
argv <- commandArgs(TRUE)
set.seed(as.integer(argv[1]))
out <- argv[2]
pack <- paste0(if (length(argv) > 2) argv[3], "r-adjusted")
dir.create(file.path(out, "data"), recursive = TRUE, showWarnings = FALSE)
invisible(Sys.setlocale("LC_COLLATE", "C"))
options(warn = -1, marginaleffects_safe = FALSE)
tight <- glm.control(epsilon = 1e-13, maxit = 200)

# ---- data ----
sets <- list()
keep <- function(name, d) {
  path <- file.path(out, "data", paste0(name, ".csv"))
  write.csv(d, path, row.names = FALSE, na = "", quote = FALSE)
  sets[[name]] <<- read.csv(path, na.strings = "")
}
redraw <- function(make, ok) { for (i in 1:5000) { d <- make(); if (isTRUE(ok(d))) return(d) }; stop("no suitable draw") }
finite_fit <- function(f, d, family = binomial) {
  m <- glm(f, family, d, control = tight)
  m$converged && max(abs(m$linear.predictors)) < 9
}
trial <- function(n, block, effect, base = -0.6, k = 0.8) {
  d <- data.frame(REGION = sample(c("Asia", "Europe", "Americas"), n, TRUE, c(.2, .45, .35)), SEVERITY = sample(1:2, n, TRUE, c(.6, .4)),
                  AGE = round(rnorm(n, 56, 12)), BASE = round(rlnorm(n, 3, .35), 1), MALE = rbinom(n, 1, .35), ARM = block[1])
  for (i in split(seq_len(n), paste(d$REGION, d$SEVERITY))) d$ARM[i] <- c(replicate(length(i), sample(block)))[seq_along(i)]
  e <- effect[as.character(d$ARM)]
  x <- .025 * (d$AGE - 56) - .06 * (d$BASE - 21) + .3 * d$MALE + .5 * (d$REGION == "Asia") - .6 * (d$SEVERITY == 2)
  d$RESP <- rbinom(n, 1, plogis(base + e + x + e * (d$SEVERITY - 1.4) + .8 * (d$REGION == "Europe") * (d$SEVERITY == 2)))
  d$YEARS <- round(pmin(1, rexp(n, .35)) + runif(n, .02, .08), 3)
  d$COUNT <- rnbinom(n, mu = d$YEARS * exp(.6 - .5 * e - .5 * x), size = 1 / k)
  d
}
count_k <- function(d, f = COUNT ~ ARM + AGE + offset(log(YEARS))) tryCatch(1 / glm.nb(f, d)$theta, error = function(e) NA)
count_score <- function(d, f = COUNT ~ ARM + AGE + offset(log(YEARS))) sum((d$COUNT - fitted(glm(f, poisson, d)))^2 - d$COUNT)
two <- function(n, ...) trial(n, rep(c("Active", "Placebo"), 2), c(Active = .7, Placebo = 0), ...)
usual <- function(d) finite_fit(RESP ~ factor(ARM) * (REGION + factor(SEVERITY)) + AGE + BASE + MALE, d)

d <- redraw(function() trial(600, rep(c("Drug high", "Placebo", "Reference"), 2), c(`Drug high` = .9, Placebo = 0, Reference = .4)), usual)
for (v in c("RESP", "BASE", "REGION", "COUNT", "YEARS", "ARM")) d[sample(600, 7), v] <- NA
d$UNUSED <- ifelse(runif(600) < .5, NA, 1)
keep("phase3", d)
d <- redraw(function() trial(270, rep(c("Active", "Active", "Placebo"), 2), c(Active = .6, Placebo = 0)), usual)
keep("unequal", transform(d, CELLS = BASE * 1e10, STAMP = 1.7e9 + 100 * AGE, MONTHS = 12 * AGE, ONE = 1, COUNTRY = "X", DAYS = YEARS * 365.25,
  SITE = paste0(substr(REGION, 1, 2), ifelse(REGION == "Europe", MALE, 0)), DOSE = 50 * (ARM == "Active"), KIT = paste0(ARM, MALE),
  FLAG = ifelse(RESP == 1, "Y", "N"), CODE = RESP + 1, HALF = COUNT + .5, BELOW = COUNT - 1, NEVER = 0, ALWAYS = 1,
  ZERO = replace(YEARS, 3, 0), ENDLESS = replace(AGE, 3, Inf)))
keep("doses", redraw(function() trial(320, c(0, 5, 10, 20), c(`0` = 0, `5` = .2, `10` = .6, `20` = 1), -.4), usual))
keep("small", redraw(function() two(44, -.2, 1.2), function(d) finite_fit(RESP ~ ARM * factor(SEVERITY) + AGE + BASE, d) &&
  count_k(d) > .2 && min(table(d$ARM, d$SEVERITY)) > 5))
keep("rare", redraw(function() two(300, -3.4, 5), function(d) finite_fit(RESP ~ ARM + AGE + factor(SEVERITY), d) && sum(d$RESP) < 15))
plain <- function(n) redraw(function() two(n), function(d) finite_fit(RESP ~ ARM * REGION + AGE + BASE + factor(SEVERITY), d))
keep("no-events-arm", transform(plain(90), RESP = RESP * (ARM == "Active"), COUNT = COUNT * (ARM == "Active")))
keep("all-events-arm", transform(plain(90), RESP = pmax(RESP, ARM == "Active")))
keep("no-events-level", transform(plain(120), RESP = RESP * (REGION != "Asia"), COUNT = COUNT * (REGION != "Asia")))
keep("no-events-cell", transform(plain(150), RESP = RESP * !(REGION == "Asia" & ARM == "Placebo")))
keep("empty-cell", subset(plain(180), !(REGION == "Asia" & ARM == "Placebo")))
# Separated by two covariates together, and by neither alone.
keep("joint-separation", redraw(function() transform(two(60), RESP = as.numeric(AGE - 1.5 * BASE > 24.02)),
  function(d) finite_fit(RESP ~ ARM + AGE, d) && finite_fit(RESP ~ ARM + BASE, d)))
# Not separated, although one fitted probability is zero to machine precision.
d <- redraw(function() two(150), function(d) usual(d) && coef(glm(RESP ~ ARM + BASE, binomial, d))[["BASE"]] < -.05)
d$BASE[which(d$RESP == 0)[1]] <- 999
keep("outlier", d)
keep("underdispersed", redraw(function() transform(two(80), COUNT = rbinom(80, 4, YEARS * ifelse(ARM == "Active", .35, .55))),
  function(d) count_score(d) < -20))
keep("near-poisson", redraw(function() two(120, k = .01), function(d) { s <- count_score(d); s > 2 && s < 9 }))
# The likelihood falls as the dispersion leaves zero, and has a higher maximum further out.
keep("two-maxima", redraw(function() {
  d <- transform(two(84), YEARS = 1, GROUP = rep(c("high", "low"), c(4, 80)))
  transform(d, COUNT = c(sample(495:505, 4), rnbinom(80, mu = 2, size = .2)))
}, function(d) {
  f <- COUNT ~ ARM + GROUP
  count_score(d, f) < -50 && logLik(glm(f, negative.binomial(.25), d)) > logLik(glm(f, poisson, d)) + 10
}))
# Small sites: S01 has no events, S07 only responders, and S08 one subject. S06's only events are in a row that lacks AGE.
# LOCAL varies only within S01.
keep("sites", redraw(function() {
  d <- trial(260, rep(c("Drug high", "Placebo", "Reference"), 2), c(`Drug high` = .9, Placebo = 0, Reference = .4))
  d$SITE <- sample(rep(sprintf("S%02d", 1:8), c(14, 80, 60, 50, 40, 9, 6, 1)))
  d[d$SITE %in% c("S01", "S06", "S08"), c("RESP", "COUNT")] <- 0
  d$RESP[d$SITE == "S07"] <- 1
  d[which(d$SITE == "S06")[1], c("RESP", "COUNT", "AGE")] <- list(1, 2, NA)
  transform(d, LOCAL = (SITE == "S01") * BASE)
}, function(d) { r <- subset(d, SITE %in% sprintf("S%02d", 2:5)); usual(r) && count_k(r) > .3 && sum(d$COUNT[d$SITE == "S07"]) > 0 }))
# Once site 3 is set aside, grade C has only responders; once that is, site 4 has none.
keep("chain", redraw(function() {
  d <- transform(two(130), SITE = rep(1:4, c(60, 50, 12, 8)), GRADE = sample(c("A", "B", "C"), 130, TRUE, c(.45, .4, .15)))
  transform(d, RESP = ifelse(SITE == 3, 0, ifelse(GRADE == "C", 1, RESP * (SITE != 4))))
}, function(d) all(table(d$SITE, d$GRADE) > 0) && finite_fit(RESP ~ ARM * factor(SEVERITY) + AGE + factor(SITE) + GRADE, subset(d, SITE < 3 & GRADE != "C"))))
# Site 1 holds all of Placebo's responders. Clinic 0 has no events, and is the only one with both arms. NOEVENTS marks it.
d <- transform(plain(120), SITE = rep(1:3, c(14, 53, 53)), NOEVENTS = rep(0:1, c(104, 16)))
keep("arm-after-level", transform(d, CLINIC = ifelse(NOEVENTS == 1, 0, 1 + (ARM == "Active")), COUNT = COUNT * (1 - NOEVENTS),
  RESP = ifelse(SITE == 1, 1, RESP * (ARM == "Active")), OTHER = RESP * (1 - NOEVENTS)))

# ---- cases ----
lines <- list(); counter <- list()
figures <- function(x) lapply(x, function(v) {
  v <- lapply(as.numeric(v), function(u) if (is.na(u)) "NaN" else if (is.infinite(u)) as.character(u) else signif(u, 12))
  if (length(v) == 1) v[[1]] else v
})
emit <- function(call, a, expect = NULL, source = NULL, deviation = NULL, reference = NULL) {
  key <- paste(call, if (is.null(expect)) "raises" else a$method, sep = "/")
  counter[[key]] <<- sum(counter[[key]], 1)
  a$data <- list(csv = paste0("data/", a$data, ".csv"))
  for (v in intersect(names(a), c("covariates", "factors", "strata"))) a[[v]] <- I(a[[v]])
  case <- list(id = sprintf("%s/%s/%03d", pack, key, counter[[key]]), call = call, args = a)
  case <- c(case, if (is.null(expect)) list(raises = TRUE) else list(expect = figures(expect), atol = 1e-9, rtol = 1e-6, source = source))
  if (!is.null(deviation)) case <- c(case, list(deviation = deviation, reference_value = figures(reference)))
  file <- if (is.null(expect)) "raises" else gsub("_", "-", sub("^marginal.*", "marginal", call))
  lines[[file]] <<- c(lines[[file]], toJSON(case, auto_unbox = TRUE, digits = NA))
}
spec <- function(data, ..., control = "Placebo", outcome = "RESP") list(data = data, outcome = outcome, arm = "ARM", control = control, ...)
with_args <- function(a, ...) modifyList(a, list(...))
# The rows used, with the control as first level. Covariates are standardised, which changes no result.
# `omit` names redundant columns, which several of the packages refuse.
prepare <- function(a, omit = NULL) {
  d <- sets[[a$data]]
  d <- na.omit(d[unique(c(a$outcome, a$arm, a$covariates, a$factors, a$strata, a$time, a$subgroup))])
  arms <- as.character(sort(unique(d$ARM)))
  first <- if (is.null(a$control)) arms[1] else as.character(a$control)
  d$ARM <- factor(d$ARM, c(first, setdiff(arms, first)))
  for (v in c(a$factors, a$strata, a$subgroup)) d[[v]] <- factor(d[[v]])
  for (v in setdiff(a$covariates, omit)) d[[v]] <- c(scale(d[[v]]))
  d$y <- d[[a$outcome]]
  d$logtime <- if (is.null(a$time)) 0 else log(d[[a$time]])
  # Rows of uniform levels. They stay in every fit; knowing them only serves to see that it is near its limit.
  aside <- logical(nrow(d))
  if (!startsWith(a$method, "firth")) repeat {
    before <- aside
    for (v in c(a$factors, a$subgroup)) for (i in split(which(!aside), d[[v]][!aside]))
      if (all(d$y[i] == 0) || (!grepl("poisson|negative", a$method) && all(d$y[i] == 1))) aside[i] <- TRUE
    if (identical(before, aside)) break
  }
  # A uniform reference level would cost R's covariance matrix its digits.
  if (any(aside)) for (v in c(a$factors, a$subgroup)) d[[v]] <- relevel(d[[v]], names(which.max(table(d[[v]][!aside]))))
  d$aside <- aside
  terms <- c("ARM", setdiff(c(a$covariates, a$factors, a$subgroup), omit))
  list(d = d, limit = any(aside), note = if (any(aside)) "; fitted to all rows, until those of uniform levels are within 1e-10 of their outcomes",
       arms = arms, terms = terms, f = reformulate(terms, "y"), j = 1 + seq_len(length(arms) - 1), level = a$level %||% .95,
       counts = list(by_arm.n = table(d$ARM)[arms], by_arm.events = tapply(d$y, d$ARM, sum)[arms]))
}
# A tiny epsilon blinds glm to redundant columns, and it keeps the weights of its last-but-one step.
# So it is restarted from its own answer until nothing moves.
again <- function(m, f, d, family) do.call(glm, list(f, family, d, start = replace(coef(m), is.na(coef(m)), 0)))
fit_glm <- function(f, d, family = binomial()) {
  m <- do.call(glm, list(f, family, d))
  for (i in 1:4) m <- again(m, f, d, family)
  for (i in 1:30) if (any(abs(d$y - fitted(m))[d$aside] > 1e-10)) m <- again(m, f, d, family)
  stopifnot(abs(d$y - fitted(m))[d$aside] <= 1e-10)
  m
}
tests <- function(z) list(statistic = z, p_value = 2 * pnorm(-abs(z)), p_less = pnorm(z), p_greater = pnorm(-z))
limits <- function(b, se, level, back) list(estimate = back(b), std_error = se,
  lower = back(b - qnorm(.5 + level / 2) * se), upper = back(b + qnorm(.5 + level / 2) * se))
wald <- function(b, se, a, ratio = TRUE) c(limits(b, se, a$level %||% .95, if (ratio) exp else identity),
  tests((b - if (ratio) log(a$null %||% 1) else a$null %||% 0) / se))
by_arm <- function(x) setNames(x, paste0("by_arm.", names(x)))
agree <- function(x, y, tolerance = 1e-7) stopifnot(isTRUE(all.equal(as.numeric(x), as.numeric(y), tolerance = tolerance)))
undefined <- function(call, a, deviation, family = binomial()) {
  p <- prepare(a)
  nan <- rep(NaN, length(p$j))
  m <- glm(update(p$f, ~ . + offset(logtime)), family, p$d)
  expect <- c(wald(nan, nan, a), p$counts, if (grepl("marginal|rate", call)) list(by_arm.estimate = c(nan, NaN)))
  emit(call, a, expect, "fourfold's documented rule; reference_value is the arm's coefficient in stats::glm", deviation, list(coefficient = coef(m)[p$j]))
}

odds <- function(a, omit = NULL, search = FALSE) {
  p <- prepare(a, omit); j <- p$j
  firth <- startsWith(a$method, "firth")
  if (a$method != "wald" && !p$limit) {
    control <- logistf.control(maxit = 5000, maxstep = 1, lconv = 1e-11, gconv = 1e-10, xconv = 1e-10)
    lf <- do.call(logistf, list(p$f, p$d, firth = firth, alpha = 1 - p$level, plconf = j, control = control,
      plcontrol = logistpl.control(maxit = 5000, maxstep = .5, lconv = 1e-10, xconv = 1e-10)))
    stopifnot(lf$iter[1] < 5000, search || all(lf$pl.iter < 5000))
  }
  # After one step from a given start, glm reports the inverse information at that start.
  m <- if (firth) glm(p$f, binomial, p$d, start = coef(lf), control = list(maxit = 1)) else fit_glm(p$f, p$d)
  b <- coef(if (firth) lf else m)[j]
  e <- wald(b, sqrt(diag(vcov(m)))[j], a)
  if (a$method %in% c("profile", "firth")) {
    null <- log(a$null %||% 1)
    X <- model.matrix(m)
    held <- function(i, t) glm.fit(X[, -i, drop = FALSE], m$y, offset = t * X[, i], family = binomial(), control = tight)$deviance - deviance(m)
    chisq <- sapply(j, function(i) if (firth) 2 * abs(diff(logistftest(lf, test = i, values = null, control = control)$loglik)) else held(i, null))
    # logistf's unpenalised fit does not converge with a uniform level.
    if (p$limit) lf <- lapply(c(ci.lower = -1, ci.upper = 1), function(side) c(NA, sapply(j, function(i)
      uniroot(function(t) held(i, t) - qchisq(p$level, 1), sort(coef(m)[i] + c(0, side * 5 * sqrt(vcov(m)[i, i]))), tol = 1e-11)$root)))
    e <- modifyList(e, c(list(lower = exp(lf$ci.lower[j]), upper = exp(lf$ci.upper[j])), tests(sign(b - null) * sqrt(chisq))))
  }
  if (search && a$method == "firth") {
    # Under complete separation logistf's restricted fits can fail, so the penalised likelihood is profiled here.
    penalised <- function(beta) {
      eta <- c(X %*% beta)
      sum(plogis((2 * m$y - 1) * eta, log.p = TRUE)) + c(determinant(crossprod(X, X * dlogis(eta)))$modulus) / 2
    }
    agree(penalised(coef(lf)), lf$loglik[["full"]])
    fall <- function(t) 2 * (penalised(coef(lf)) + min(sapply(c(0, .5, 1, 2), function(w)
      nlminb(w * coef(lf)[-j], function(u) -penalised(append(u, t, j - 1)), control = list(rel.tol = 1e-13, iter.max = 1000, eval.max = 2000))$objective)))
    gap <- function(t) fall(t) - qchisq(p$level, 1)
    e <- modifyList(e, tests(sign(b - null) * sqrt(fall(null))))
    found <- lapply(c(lower = -1, upper = 1), function(side) {
      t <- b + side
      while (gap(t) < 0) t <- t + side
      exp(uniroot(gap, sort(c(t - side, t)), tol = 1e-11)$root)
    })
    wrong <- max(abs(unlist(e[names(found)]) / unlist(found) - 1)) > 1e-6
    return(emit("adjusted_odds_ratio", a, c(modifyList(e, found), p$counts), "logistf::logistf; limits and test from our own R code, which profiles the penalised likelihood with stats::nlminb",
      if (wrong) "adjusted-firth-limits", e[names(found)]))
  }
  emit("adjusted_odds_ratio", a, c(e, p$counts), paste0(switch(a$method, wald = "stats::glm",
    profile = if (p$limit) "stats::glm; limits from stats::uniroot on its deviance" else "stats::glm; limits from logistf::logistf(firth=FALSE)",
    firth = "logistf::logistf, logistftest; std_error from stats::glm at logistf's estimate",
    `firth-wald` = "logistf::logistf; std_error from stats::glm at logistf's estimate"), p$note))
}

scales <- c(marginal_risk_difference = "diff", marginal_risk_ratio = "logrr", marginal_odds_ratio = "logor")
marginal <- function(call, a, omit = NULL) {
  p <- prepare(a, omit); m <- fit_glm(p$f, p$d); K <- length(p$arms); s <- match(scales[[call]], scales)
  if (a$method == "ge") {
    r <- avg_predictions(m, variables = "ARM", type = "response", numderiv = "richardson")
    h <- hypotheses(r, hypothesis = function(x) { g <- list(identity, log, qlogis)[[s]](x$estimate); data.frame(term = paste0("c", 2:K), estimate = g[-1] - g[1]) }, numderiv = "richardson")
    stopifnot(as.character(r$ARM) == levels(p$d$ARM))
    r <- list(b = h$estimate, se = h$std.error, risk = r$estimate, risk_se = r$std.error, source = "marginaleffects::avg_predictions")
  } else {
    design <- as.formula(sprintf("ARM ~ %s", if (is.null(a$strata)) "sr(1)" else sprintf("pb(%s)", paste(a$strata, collapse = ", "))))
    r <- if (a$method == "ye") RobinCar2::predict_counterfactual(m, design, p$d) else
      RobinCar2::predict_counterfactual(m, design, p$d, vcov = RobinCar2::vcovHC, vcov_args = list(type = "HC0"))
    h <- treatment_effect(r, pair = against_ref(levels(p$d$ARM)), eff_measure = list(h_diff, h_log_risk_ratio, h_log_odds_ratio)[[s]],
      eff_jacobian = list(h_jac_diff, h_jac_log_risk_ratio, h_jac_log_odds_ratio)[[s]], contrast_name = "contrast")$contrast_mat
    r <- list(b = h[, 1], se = h[, 2], risk = r$estimate, risk_se = sqrt(diag(r$variance)), source = "RobinCar2::predict_counterfactual")
  }
  # beeca takes no strata from outside the model.
  if (all(a$strata %in% p$terms) && !anyNA(r$se)) {
    g <- get_marginal_effect(m, "ARM", strata = a$strata, method = if (a$method == "ye") "Ye" else "Ge",
      type = if (a$method == "ge") "model-based" else "HC0", contrast = scales[[call]], reference = levels(p$d$ARM)[1])
    q <- list(b = g$marginal_est, se = g$marginal_se, risk = g$counterfactual.means, risk_se = sqrt(diag(g$robust_varcov)))
    for (v in names(q)) agree(q[[v]], r[[v]], 1e-6)
    r <- c(q, source = paste0("beeca::get_marginal_effect, confirmed by ", r$source))
  }
  o <- match(p$arms, levels(p$d$ARM))
  emit(call, a, c(wald(r$b, r$se, a, s > 1), by_arm(limits(r$risk[o], r$risk_se[o], p$level, identity)), p$counts), paste0(r$source, p$note))
}

zou <- function(a, omit = NULL) {
  p <- prepare(a, omit); m <- fit_glm(p$f, p$d, poisson()); se <- sqrt(diag(sandwich::vcovHC(m, type = "HC0")))[p$j]
  if (p$limit) return(emit("adjusted_risk_ratio", a, c(wald(coef(m)[p$j], se, a), p$counts), paste0("stats::glm, sandwich::vcovHC(type='HC0')", p$note)))
  g <- do.call(geeglm, list(p$f, poisson, p$d, id = seq_len(nrow(p$d)), control = geese.control(epsilon = 1e-10)))
  agree(sqrt(diag(vcov(g)))[p$j], se, 1e-6)
  emit("adjusted_risk_ratio", a, c(wald(coef(m)[p$j], se, a), p$counts), "stats::glm, sandwich::vcovHC(type='HC0'), confirmed by geepack::geeglm")
}

rate <- function(a, omit = NULL, boundary = FALSE) {
  p <- prepare(a, omit); f <- update(p$f, ~ . + offset(logtime)); extra <- NULL
  negbin <- startsWith(a$method, "negative")
  m <- fit_glm(f, p$d, if (a$method == "quasi-poisson") quasipoisson() else poisson())
  source <- "stats::glm"
  if (a$method == "quasi-poisson") extra <- list(dispersion = summary(m)$dispersion)
  if (negbin) {
    nb <- do.call(glm.nb, list(f, p$d, init.theta = .5))
    theta <- nb$theta
    # glm.nb stops early, so its two steps are carried on.
    if (!boundary) for (i in 1:40) {
      m <- again(if (i == 1) nb else m, f, p$d, negative.binomial(theta))
      theta <- c(theta.ml(m$y, fitted(m), limit = 200, eps = 1e-10 * theta))
      source <- "MASS::glm.nb, refined with MASS::theta.ml"
    }
    extra <- list(dispersion = if (boundary) 0 else 1 / theta)
  }
  V <- if (negbin) summary(m)$cov.unscaled else vcov(m, complete = FALSE)
  if (a$method == "negative-binomial" && !boundary) {
    # The coefficients of uniform levels are held where the fit left them.
    X <- model.matrix(m)[, !is.na(coef(m))]; free <- colSums(X[!p$d$aside, ] != 0) > 0
    X <- X[, free]; R <- t(chol(V[free, free])); n <- ncol(X)
    loglik <- function(u) sum(dnbinom(m$y, mu = exp(m$linear.predictors + X %*% R %*% u[1:n]), size = theta * exp(u[n + 1]), log = TRUE))
    stopifnot(abs(grad(loglik, numeric(n + 1), method.args = list(eps = .05))) < 1e-7)
    V[free, free] <- R %*% solve(-hessian(loglik, numeric(n + 1), method.args = list(eps = .4)))[1:n, 1:n] %*% t(R)
    source <- paste0(source, "; covariance from numDeriv::hessian of stats::dnbinom in all the parameters")
  }
  e <- as.data.frame(emmeans(m, "ARM", data = p$d, vcov. = V, offset = 0, nesting = NULL, cov.keep = character(0),
    weights = if (identical(a$margins, "observed")) "proportional" else "equal"))
  e <- e[match(p$arms, e$ARM), ]
  printed <- list(by_arm.estimate = exp(e$emmean))
  if (p$limit) e$emmean <- e$SE <- NaN
  emit("adjusted_rate_ratio", a, c(wald(coef(m)[p$j], sqrt(diag(V))[p$j], a), extra, by_arm(limits(e$emmean, e$SE, p$level, exp)), p$counts,
    list(by_arm.time = tapply(exp(p$d$logtime), p$d$ARM, sum)[p$arms])), paste0(source, "; emmeans::emmeans", p$note),
    if (boundary) "adjusted-zero-dispersion" else if (p$limit) "adjusted-uniform-level", if (boundary) list(dispersion = 1 / nb$theta) else printed)
}

interaction <- function(a, omit = NULL, defined = TRUE) {
  a$control <- NULL
  p <- prepare(a, omit)
  m0 <- fit_glm(p$f, p$d); m1 <- fit_glm(reformulate(c(p$terms, paste0("ARM:", a$subgroup)), "y"), p$d)
  if (a$method == "wald") {
    r <- linearHypothesis(m1, diag(m1$rank)[-seq_len(m0$rank), , drop = FALSE], singular.ok = TRUE)
    e <- list(statistic = r$Chisq[2], df = r$Df[2], p_value = r$`Pr(>Chisq)`[2])
  } else {
    r <- anova(m0, m1, test = "LRT")
    e <- list(statistic = r$Deviance[2], df = r$Df[2], p_value = r$`Pr(>Chi)`[2])
  }
  source <- if (a$method == "wald") "stats::glm, car::linearHypothesis" else "stats::anova of two stats::glm fits"
  if (defined) emit("interaction_test", a, e, paste0(source, p$note)) else
    emit("interaction_test", a, list(statistic = NaN, p_value = NaN), paste("fourfold's documented rule; reference_value from", source),
      if (p$limit && nlevels(droplevels(p$d[[a$subgroup]][!p$d$aside])) == 1) "adjusted-uniform-level" else "adjusted-separation", e)
}

full <- list(covariates = c("AGE", "BASE", "MALE"), factors = c("REGION", "SEVERITY"))
models <- list(
  c(spec("phase3"), full),
  spec("phase3", control = "Reference", covariates = "BASE", factors = "REGION", level = .975, null = .8),
  c(spec("unequal", level = .9, null = 1.25), full),
  spec("unequal"),
  spec("unequal", covariates = c("CELLS", "STAMP")),
  spec("doses", control = 0, covariates = "AGE", factors = c("REGION", "SEVERITY")),
  spec("small", covariates = "AGE", level = .8),
  spec("rare", covariates = "AGE", factors = "SEVERITY", level = .99))
redundant <- spec("unequal", covariates = c("AGE", "MONTHS", "ONE"), factors = c("COUNTRY", "REGION", "SITE"))
spare <- c("MONTHS", "ONE", "COUNTRY", "REGION")
outlier <- spec("outlier", covariates = "BASE")
separated <- list(spec("no-events-arm", covariates = "AGE"), spec("all-events-arm"), spec("no-events-level", covariates = "AGE", factors = "REGION"),
  spec("joint-separation", covariates = c("AGE", "BASE")))
confounded <- list(spec("unequal", covariates = c("AGE", "DOSE")), spec("unequal", factors = "KIT"))

for (method in c("wald", "profile", "firth", "firth-wald")) {
  for (a in models) odds(c(a, method = method))
  odds(c(redundant, method = method), spare)
  if (startsWith(method, "firth")) for (i in 1:4) odds(c(separated[[i]], method = method), search = i == 4) else {
    odds(c(outlier, method = method))
    for (i in 1:4) if (i == 3) odds(c(separated[[i]], method = method)) else
      undefined("adjusted_odds_ratio", c(separated[[i]], method = method), "adjusted-separation")
  }
  undefined("adjusted_odds_ratio", c(confounded[[1 + startsWith(method, "firth")]], method = method), "adjusted-confounded")
}
undefined("adjusted_odds_ratio", spec("unequal", outcome = "NEVER", covariates = "AGE", method = "firth"), "adjusted-separation")

for (s in seq_along(scales)) {
  call <- names(scales)[s]
  for (t in 1:3) {
    method <- c("ge", "ge-robust", "ye")[t]
    for (a in models[if (s == 1) 1:8 else c(s, 6, c(1, 7, 8)[t], 5 - s)]) {
      if (s == 1 && !is.null(a$null)) a$null <- if (a$null < 1) -.1 else .05
      marginal(call, c(a, method = method))
    }
    i <- (s + t) %% 4 + 1
    if (i == 3) marginal(call, c(separated[[i]], method = method)) else undefined(call, c(separated[[i]], method = method), "adjusted-separation")
  }
  method <- c("ye", "ge", "ge-robust")[s]
  marginal(call, c(redundant, method = method), spare)
  marginal(call, c(outlier, method = method))
  undefined(call, c(confounded[[1 + s %% 2]], method = method), "adjusted-confounded")
  crossed <- list(strata = c("REGION", "SEVERITY"), method = "ye")
  marginal(call, c(spec("phase3"), full, crossed))
  marginal(call, c(spec("unequal", covariates = "AGE"), crossed))
  marginal(call, c(spec("doses", control = 10, factors = "REGION", level = .9), crossed))
}
marginal("marginal_risk_difference", spec("unequal", strata = "SEVERITY", null = -.12, method = "ye"))
marginal("marginal_risk_difference", spec("empty-cell", covariates = "AGE", factors = "REGION", strata = "REGION", method = "ye"))

for (a in c(models, list(separated[[2]], separated[[4]]))) zou(c(a, method = "modified-poisson"))
zou(c(redundant, method = "modified-poisson"), spare)
undefined("adjusted_risk_ratio", c(separated[[1]], method = "modified-poisson"), "adjusted-separation", poisson())
zou(c(separated[[3]], method = "modified-poisson"))
undefined("adjusted_risk_ratio", spec("unequal", outcome = "ALWAYS", method = "modified-poisson"), "adjusted-separation", poisson())
undefined("adjusted_risk_ratio", c(confounded[[1]], method = "modified-poisson"), "adjusted-confounded", poisson())

for (method in c("poisson", "quasi-poisson", "negative-binomial", "negative-binomial-expected")) {
  counted <- function(a, ...) with_args(with_args(a, outcome = "COUNT", time = "YEARS", method = method), ...)
  negbin <- startsWith(method, "negative")
  for (a in models[if (method == "negative-binomial") 1:8 else c(1, 2, 5, 6, 7)]) rate(counted(a))
  rate(counted(models[[1]], margins = "observed"))
  rate(counted(models[[3]], margins = "equal", time = "DAYS"))
  rate(counted(models[[6]], margins = "observed", time = NULL))
  rate(counted(spec("underdispersed", covariates = "AGE")), boundary = negbin)
  if (negbin) {
    rate(counted(spec("near-poisson", covariates = "AGE")))
    rate(counted(spec("two-maxima", factors = "GROUP")))
  }
  if (method %in% c("quasi-poisson", "negative-binomial")) for (margins in c("equal", "observed")) rate(counted(redundant, margins = margins), spare[1:3])
  if (method %in% c("poisson", "negative-binomial")) undefined("adjusted_rate_ratio", counted(separated[[1]]), "adjusted-separation", poisson()) else
    rate(counted(separated[[3]]))
  if (method == "negative-binomial") undefined("adjusted_rate_ratio", counted(confounded[[2]]), "adjusted-confounded", poisson())
}

for (method in c("wald", "likelihood-ratio")) {
  test <- function(data, subgroup, ..., omit = NULL, defined = TRUE) interaction(spec(data, subgroup = subgroup, ..., method = method), omit, defined)
  test("phase3", "REGION", covariates = c("AGE", "BASE"), factors = "SEVERITY")
  test("phase3", "SEVERITY", covariates = "BASE", factors = c("REGION", "SEVERITY"))
  test("unequal", "SEVERITY")
  test("unequal", "REGION", covariates = c("CELLS", "STAMP", "MONTHS"), omit = "MONTHS")
  test("doses", "REGION", covariates = "AGE")
  test("small", "SEVERITY", covariates = c("AGE", "BASE"))
  test("empty-cell", "REGION", covariates = "AGE")
  test("no-events-cell", "REGION", covariates = "AGE", defined = method != "wald")
  test("no-events-level", "REGION")
  emit("interaction_test", list(data = "unequal", outcome = "RESP", arm = "ARM", subgroup = "COUNTRY", method = method),
    list(statistic = NaN, df = 0, p_value = NaN), "fourfold's documented rule")
}

# Uniform levels: the limit, then what stays undefined.
sites <- spec("sites", covariates = "AGE", factors = c("SITE", "SEVERITY"))
chain <- spec("chain", covariates = "AGE", factors = c("GRADE", "SITE"), level = .9)
local <- with_args(sites, covariates = c("AGE", "LOCAL"), control = "Reference", null = .8)
for (method in c("wald", "profile")) for (a in list(sites, chain)) odds(c(a, method = method))
odds(c(local, method = "wald"))
odds(c(sites, method = "firth-wald"))
for (t in 1:3) {
  method <- c("ge", "ge-robust", "ye")[t]
  for (call in names(scales)) marginal(call, c(sites, method = method))
  marginal(names(scales)[t %% 3 + 1], c(chain, method = method))
}
marginal("marginal_risk_difference", c(separated[[3]], strata = "REGION", method = "ye"))
marginal("marginal_risk_ratio", c(sites, strata = "REGION", method = "ye"))
for (a in list(sites, chain)) zou(c(a, method = "modified-poisson"))
for (method in c("poisson", "quasi-poisson", "negative-binomial", "negative-binomial-expected"))
  rate(with_args(sites, outcome = "COUNT", time = "YEARS", method = method))
rate(with_args(local, outcome = "COUNT", time = "YEARS", margins = "observed", method = "quasi-poisson"))
rate(with_args(sites, outcome = "COUNT", margins = "observed", method = "negative-binomial"))
for (method in c("wald", "likelihood-ratio")) {
  interaction(spec("sites", subgroup = "REGION", covariates = "AGE", factors = "SITE", method = method))
  interaction(spec("chain", subgroup = "SEVERITY", factors = c("GRADE", "SITE"), method = method))
  interaction(spec("arm-after-level", outcome = "OTHER", subgroup = "NOEVENTS", method = method), defined = FALSE)
}
undefined("adjusted_odds_ratio", spec("arm-after-level", factors = "SITE", method = "wald"), "adjusted-separation")
undefined("marginal_risk_difference", spec("arm-after-level", factors = "SITE", method = "ye"), "adjusted-separation")
undefined("adjusted_odds_ratio", spec("arm-after-level", outcome = "OTHER", factors = "CLINIC", method = "wald"), "adjusted-confounded")
undefined("adjusted_rate_ratio", spec("arm-after-level", outcome = "COUNT", factors = "CLINIC", method = "poisson"), "adjusted-confounded", poisson())
undefined("adjusted_odds_ratio", spec("arm-after-level", outcome = "OTHER", covariates = "NOEVENTS", method = "wald"), "adjusted-separation")
undefined("marginal_risk_ratio", spec("unequal", factors = "FLAG", method = "ge"), "adjusted-uniform-level")

bad <- function(call, method, ...) emit(call, with_args(spec("unequal", method = method), ...))
bad("adjusted_odds_ratio", "wald", outcome = "CODE")
bad("adjusted_odds_ratio", "firth", outcome = "FLAG")
bad("adjusted_odds_ratio", "wald", control = "placebo")
bad("adjusted_odds_ratio", "wald", arm = "COUNTRY", control = "X")
bad("adjusted_odds_ratio", "wald", covariates = "REGION")
bad("adjusted_odds_ratio", "wald", covariates = "ENDLESS")
bad("adjusted_odds_ratio", "wald", covariates = "WEIGHT")
bad("adjusted_odds_ratio", "profile", covariates = "SEVERITY", factors = "SEVERITY")
bad("adjusted_odds_ratio", "wald", factors = "ARM")
bad("adjusted_odds_ratio", "wald", level = 95)
bad("adjusted_odds_ratio", "ye")
bad("marginal_risk_difference", "ge", strata = "REGION")
bad("marginal_risk_difference", "ye", null = -10)
bad("marginal_risk_difference", "ye", covariates = "RESP")
bad("marginal_risk_ratio", "ge-robust", strata = "REGION")
bad("marginal_odds_ratio", "ge", null = 0)
bad("adjusted_risk_ratio", "modified-poisson", outcome = "COUNT")
bad("adjusted_rate_ratio", "poisson", outcome = "HALF", time = "YEARS")
bad("adjusted_rate_ratio", "negative-binomial", outcome = "BELOW", time = "YEARS")
bad("adjusted_rate_ratio", "negative-binomial", outcome = "COUNT", time = "ZERO")
bad("adjusted_rate_ratio", "poisson", outcome = "COUNT", time = "YEARS", margins = "proportional")
bad("interaction_test", "wald", control = NULL, subgroup = "ARM")
bad("interaction_test", "likelihood-ratio", control = NULL, subgroup = "SEVERITY", covariates = "SEVERITY")

for (file in names(lines)) writeLines(lines[[file]], file.path(out, paste0(file, ".jsonl")))
used <- c("MASS", "sandwich", "geepack", "logistf", "emmeans", "marginaleffects", "numDeriv", "car", "beeca", "RobinCar2")
write_json(list(name = pack, system = "R",
  software = paste0("R ", getRversion(), "; ", paste(used, sapply(used, function(p) packageDescription(p)$Version), collapse = ", ")),
  obtained = "executed",
  source = paste("generate.R in the r-adjusted pack, on synthetic data. Each case names the R functions that gave its estimates and standard errors;",
    "Wald limits and tests are normal-theory arithmetic on those. beeca is github.com/openpharma/beeca at 4b72c14, and RobinCar2 is",
    "github.com/openpharma/RobinCar2 at 43ba7c1. See docs/adjusted-methods.md."),
  date = format(Sys.Date()), credit = paste0("The R Core Team, and the authors of ", paste(used, collapse = ", "))),
  file.path(out, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
cat(sum(lengths(lines)), "cases\n")
