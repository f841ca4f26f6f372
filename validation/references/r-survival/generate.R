# Writes the r-survival pack.  Usage: Rscript generate.R SEED FOLDER [ID_PREFIX]
# The stored pack has seed 20261225.
suppressMessages({library(survival); library(survRM2); library(nph); library(tern); library(jsonlite)})
argv <- commandArgs(TRUE)
set.seed(as.integer(argv[1])); out <- argv[2]; pack <- paste0(if (length(argv) > 2) argv[3], "r-survival")
dir.create(file.path(out, "data"), recursive = TRUE, showWarnings = FALSE)
invisible(file.remove(Sys.glob(file.path(out, c("*.jsonl", "data/*.csv")))))
options(warn = -1); invisible(Sys.setlocale("LC_COLLATE", "C"))

# ---- data ----
D <- list()
keep <- function(name, d) {
  path <- file.path(out, "data", paste0(name, ".csv"))
  write.csv(d[sample(nrow(d)), , drop = FALSE], path, row.names = FALSE, na = "", quote = FALSE)
  D[[name]] <<- read.csv(path, na.strings = "")
}
pick <- function(x) x[[sample(length(x), 1)]]
trial <- function(n, hr, step = 1, follow = 900) {
  d <- data.frame(ARM = sample(rep_len(names(hr), n)), AGE = round(rnorm(n, 62, 9)), LDH = round(rlnorm(n, 5.5, .4), 1),
                  SEX = sample(c("F", "M"), n, TRUE), ECOG = sample(0:2, n, TRUE), REGION = sample(c("Asia", "EU", "US"), n, TRUE))
  event <- 300 * rexp(n, hr[d$ARM] * exp(.03 * (d$AGE - 62) + .5 * (d$ECOG == 1) + .4 * (d$REGION == "EU")))^.85
  cut <- runif(n, follow / 2, follow); lost <- rexp(n, 1 / 2000)
  d$AVAL <- step * ceiling(pmin(event, cut, lost) / step)
  d$CNSR <- ifelse(event <= pmin(cut, lost), 0, ifelse(cut < lost, 1, sample(2:3, n, TRUE)))
  d
}
two <- c(Drug = .65, Placebo = 1); three <- c(High = .55, Placebo = 1, Standard = .8)
keep("days", trial(300, two))
keep("visits", trial(150, three, step = 56))
d <- trial(120, c(`0` = 1, `5` = .8, `10` = .7, `100` = .5), step = 7); d$AVAL <- round(d$AVAL / 30.4375, 4); keep("doses", d)
d <- trial(36, two, step = 30); d$AVAL[1:3] <- 0; d$CNSR[1:3] <- c(0, 0, 1); keep("small", d)
d <- trial(110, two, step = 14); for (v in names(d)) d[sample(110, 3), v] <- NA; keep("missing", d)
d <- trial(90, two, step = 10)
d$STAMP <- 1.7e9 + d$AGE * 86400; d$TINY <- d$LDH * 1e-7; d$AGE2 <- 2 * d$AGE + 1; d$ONE <- 1; d$PAIR <- rep(1:30, each = 3)
d$DOSE <- 20 * (d$ARM == "Drug"); d$SITE <- sample(c("s1", "s2"), 90, TRUE); d$SITE[which(d$CNSR > 0)[1:6]] <- "s0"
d$SOLO <- ifelse(d$ARM == "Drug" & seq_len(90) <= 25, "alone", d$SEX); keep("awkward", d)
d <- trial(40, two, step = 10); d$CNSR[d$ARM == "Drug"] <- 1; keep("no-events-arm", d)
d <- trial(66, three, step = 10); d$CNSR[d$ARM == "High"] <- 1; keep("no-events-third", d)
d <- trial(12, two); d$CNSR <- 1; keep("no-events", d)
d <- trial(24, two, step = 5); d$AVAL[d$ARM == "Drug"] <- d$AVAL[d$ARM == "Drug"] + 1000; keep("apart", d)
d <- trial(45, three, step = 5); d$AVAL <- d$AVAL + 5; d$AVAL[d$ARM == "High"] <- 1; d$CNSR[d$ARM == "High"] <- 2; keep("never-at-risk", d)
d <- trial(80, c(A = 1, B = .6, C = 1, D = 1.5), step = 5); d$PART <- ifelse(d$ARM < "C", 1, 2); keep("unlinked", d)
d <- trial(40, two, step = 60); d$AVAL <- d$AVAL + (seq_len(40) %% 2) * 1e-9; keep("near-ties", d)
times <- function(n) sort(sample(5:400, n))
keep("complete", data.frame(AVAL = times(24), CNSR = 0, ARM = sample(rep(c("Drug", "Placebo"), 12))))
keep("complete-large", data.frame(AVAL = times(200), CNSR = 0))
keep("plateau-open", data.frame(AVAL = times(12), CNSR = rep(0:1, each = 6)))
keep("plateau-closed", data.frame(AVAL = times(12), CNSR = c(rep(0, 6), 1, 2, 1, 0, 1, 0)))
keep("late-start", data.frame(AVAL = times(9)[c(1:8, 8)], CNSR = c(1, 1, 0, 0, 1, 0, 0, 0, 1)))
keep("jump", data.frame(AVAL = rep(times(4), c(4, 45, 5, 6)), CNSR = rep(0:1, c(54, 6))))
keep("thin-tail", data.frame(AVAL = times(60), CNSR = c(rep(0, 14), rep(1, 41), 0, 1, 0, 0, 1)))
keep("gap", data.frame(AVAL = times(200), CNSR = c(rep(0, 72), rep(1, 123), 0, 0, 1, 0, 1)))
keep("one", data.frame(AVAL = times(1), CNSR = 0))
rows <- function(name, ...) { d <- na.omit(D[[name]][unique(c("AVAL", "CNSR", ...))]); d$EV <- d$CNSR == 0; d }

# ---- cases ----
count <- list()
figures <- function(x, undefined = "NaN") {
  y <- lapply(unname(as.numeric(x)), function(v) if (is.na(v)) undefined else if (is.infinite(v)) as.character(v) else v)
  if (length(y) == 1) y[[1]] else y
}
emit <- function(call, name, args, expect = NULL, source = NULL, rtol = 1e-9, atol = 1e-11, deviation = NULL, reference = NULL) {
  count[[call]] <<- sum(count[[call]], 1)
  args <- Filter(Negate(is.null), modifyList(list(time = "AVAL", censored = "CNSR"), args))
  for (k in intersect(names(args), c("covariates", "factors", "strata"))) args[[k]] <- I(args[[k]])
  data <- if (is.character(name)) list(csv = paste0("data/", name, ".csv")) else list(frame = name)
  case <- list(id = sprintf("%s/%s/%s/%03d", pack, call, args$method, count[[call]]), call = call, args = c(list(data = data), args))
  case <- c(case, if (is.null(expect)) list(raises = TRUE) else list(expect = lapply(expect, figures), atol = atol, rtol = rtol, source = source))
  if (!is.null(deviation)) case <- c(case, list(deviation = deviation, reference_value = if (is.list(reference)) lapply(reference, figures, "NA") else reference))
  cat(toJSON(case, auto_unbox = TRUE, digits = I(15)), "\n", sep = "", append = TRUE, file = file.path(out, paste0(gsub("_", "-", call), ".jsonl")))
}
same <- function(a, b) isTRUE(all.equal(as.numeric(unlist(a)), as.numeric(unlist(b)), tolerance = 1e-9))
tails <- function(z) list(statistic = z, p_value = 2 * pnorm(-abs(z)), p_less = pnorm(z), p_greater = pnorm(-z))
level <- function() pick(c(.95, .95, .9, .8, .975, .99))
TYPE <- c(`log-log` = "log-log", log = "log", linear = "plain", logit = "logit", arcsine = "arcsin")
curve <- function(d, method = "log", lev = .95) survfit(Surv(AVAL, EV) ~ 1, d, conf.type = TYPE[[method]], conf.int = lev, timefix = FALSE)

probability <- function(name, method, extend = NULL, past = FALSE) {
  d <- rows(name); lev <- level(); last <- max(d$AVAL)
  at <- unique(c(0, min(d$AVAL), pick(d$AVAL), round(runif(3, 0, last), 1), last, if (past) last + .5)); at <- at[sample(length(at))]
  s <- summary(curve(d, method, lev), times = sort(at), extend = TRUE); o <- rank(at)
  r <- list(estimate = s$surv[o], std_error = s$std.err[o], lower = s$lower[o], upper = s$upper[o]); e <- r; deviation <- NULL
  e$lower[e$estimate == 1] <- e$upper[e$estimate == 1] <- 1
  if (!same(e, r)) deviation <- "SURV-ONE"
  beyond <- at > last & r$estimate > 0 & is.null(extend)
  if (any(beyond)) { e <- lapply(e, replace, beyond, NA); deviation <- "SURV-BEYOND" }
  emit("survival_probability", name, list(at = I(at), level = lev, extend = extend, method = method),
       c(e, list(at_risk = s$n.risk[o], events = cumsum(s$n.event)[o])), "summary(survival::survfit, extend=TRUE)", deviation = deviation, reference = r)
}
for (m in names(TYPE)) {
  for (name in c("days", "small", "missing", "late-start")) probability(name, m)
  probability("complete", m, past = TRUE); probability("plateau-open", m, past = TRUE); probability("thin-tail", m, TRUE, TRUE)
}
probability("no-events", "log-log", past = TRUE); probability("one", "log-log", past = TRUE); probability("near-ties", "linear"); probability("late-start", "log", past = TRUE)

quantiles <- function(name, method, p = NULL, lev = level()) {
  f <- curve(rows(name), method, lev); P <- if (is.null(p)) c(.25, .5, .75) else p
  q <- quantile(f, P); r <- list(estimate = q$quantile, lower = q$lower, upper = q$upper); e <- r; deviation <- NULL
  source <- "quantile(survival::survfit)"; j <- f$n.event > 0; t <- f$time[j]; S <- f$surv[j]
  e$estimate[min(1, S) > 1 - P - 1e-9] <- NA
  if (!same(e, r)) deviation <- "SURV-PLATEAU"
  for (k in seq_along(P)) {
    inside <- which(S > 0 & f$lower[j] <= 1 - P[k] & 1 - P[k] <= f$upper[j]); after <- max(inside, 0) + 1
    e$lower[k] <- t[inside[1]]; e$upper[k] <- if (length(inside) && isTRUE(S[after] > 0)) t[after] else NA
  }
  if (!same(e[-1], r[-1])) { deviation <- "SURV-BAND"; source <- paste(source, "for the estimate; the limits are read from survfit's pointwise limits by our own code") }
  emit("survival_quantile", name, list(probabilities = if (!is.null(p)) I(p), level = lev, method = method), e, source, deviation = deviation, reference = r)
}
for (m in names(TYPE)) {
  for (name in c("days", "visits", "small", "complete", "plateau-closed", "thin-tail")) quantiles(name, m)
  quantiles("doses", m, c(.6, .1, .5, .33)); quantiles("plateau-open", m, lev = .95)
}
quantiles("complete-large", "log-log", (1:19) / 20); quantiles("complete-large", "linear", c(.499999, .5, .500001))
quantiles("complete-large", "log-log", c(.01, .02, .03), .99); quantiles("thin-tail", "log", c(.15, .2, .3), .99)
quantiles("gap", "log", lev = .95); quantiles("gap", "linear", lev = .99)
for (name in c("jump", "no-events", "one", "missing")) quantiles(name, "log-log")

arms <- function(d) split(d, factor(d$ARM))
contrast <- function(m, se, control, lev, null) {
  other <- names(m) != as.character(control); est <- m[other] - m[!other]; s <- sqrt(se[other]^2 + se[!other]^2); z <- qnorm((1 + lev) / 2)
  c(list(estimate = est, std_error = s, lower = est - z * s, upper = est + z * s), tails(ifelse(s > 0, (est - sum(null)) / s, NA)))
}
landmark <- function(name, control, at, null = NULL, ordinary = TRUE) {
  a <- arms(rows(name, "ARM")); lev <- level(); s <- lapply(a, function(d) summary(curve(d), times = at, extend = TRUE))
  get <- function(k) sapply(s, `[[`, k); m <- get("surv"); se <- get("std.err")
  beyond <- at > sapply(a, function(d) max(d$AVAL)) & m > 0; carried <- list(by_arm.estimate = m); m[beyond] <- se[beyond] <- NA
  e <- contrast(m, se, control, lev, null); source <- "survival::survfit for each arm; the difference and its test by our own code"
  if (ordinary && !anyNA(e$statistic)) {
    r <- sapply(a[names(a) != control], function(d) unlist(tern:::s_surv_timepoint_diff(d, "AVAL", a[[as.character(control)]], FALSE, at,
      control_surv_timepoint(conf_level = lev), is_event = "EV")[c("rate_diff_ci_3d", "ztest_pval")]))
    stopifnot(same(t(r[1:3, ]) / 100, e[c("estimate", "lower", "upper")]), !is.null(null) || max(abs(r[4, ] - e$p_value)) < 1e-12)
    source <- "tern::s_surv_timepoint_diff and survival::survfit; z and its tails from their figures"
  }
  emit("survival_difference", name, list(arm = "ARM", control = control, at = at, level = lev, null = null, method = "wald"),
       c(e, list(by_arm.estimate = m, by_arm.std_error = se, by_arm.at_risk = get("n.risk"), by_arm.events = get("n.event"), by_arm.n = sapply(a, nrow))),
       source, deviation = if (any(beyond)) "SURV-BEYOND", reference = carried)
}
restricted <- function(name, control, tau, null = NULL) {
  a <- arms(rows(name, "ARM")); lev <- level(); z <- qnorm((1 + lev) / 2); f <- lapply(a, curve)
  s <- sapply(a, function(d) survRM2:::rmst1(d$AVAL, d$EV, tau)$rmst); m <- s[1, ]; se <- s[2, ]; carried <- list(by_arm.estimate = m)
  beyond <- sapply(f, function(x) tau > max(x$time) && min(x$surv) > 0); m[beyond] <- se[beyond] <- NA
  e <- contrast(m, se, control, lev, null); source <- "survRM2's one-arm routine; the difference and its test by our own code"
  r <- try(sapply(a[names(a) != control], function(d) { b <- rbind(d, a[[as.character(control)]])
    rmst2(b$AVAL, b$EV, as.integer(b$ARM != control), tau, alpha = 1 - lev)$unadjusted.result[1, ] }), silent = TRUE)
  if (!inherits(r, "try-error")) {
    stopifnot(same(t(r[1:3, ]), e[c("estimate", "lower", "upper")]), !is.null(null) || same(r[4, ], e$p_value))
    source <- "survRM2::rmst2; z and its tails from its figures"
  }
  emit("restricted_mean_difference", name, list(arm = "ARM", control = control, tau = tau, level = lev, null = null, method = "wald"),
       c(e, list(by_arm.estimate = m, by_arm.std_error = se, by_arm.lower = m - z * se, by_arm.upper = m + z * se,
                 by_arm.events = sapply(f, function(x) sum(x$n.event[x$time <= tau])))), source, deviation = if (any(beyond)) "SURV-BEYOND", reference = carried)
}
ends <- function(name) sapply(arms(rows(name, "ARM")), function(d) max(d$AVAL))
CONTROL <- function(name) if (name == "doses") 0 else if (name == "unlinked") "A" else "Placebo"
for (name in c("days", "visits", "doses", "small", "missing")) {
  t <- rows(name, "ARM")$AVAL; last <- min(ends(name)); seen <- pick(t[t > last / 5 & t < last * .8]); ctl <- CONTROL(name)
  landmark(name, ctl, seen); landmark(name, ctl, round(last * runif(1, .3, .9), 1), -.1)
  restricted(name, ctl, seen); restricted(name, ctl, last); restricted(name, ctl, round(last * runif(1, .3, .9), 1), -round(last / 20, 1))
}
landmark("days", "Drug", 0, ordinary = FALSE); landmark("no-events-arm", "Placebo", round(min(ends("no-events-arm")) / 2), ordinary = FALSE)
landmark("complete", "Placebo", min(ends("complete")), ordinary = FALSE); landmark("no-events-third", "Placebo", ends("no-events-third")[["High"]] + 1, ordinary = FALSE)
restricted("days", "Drug", .5); restricted("no-events-arm", "Placebo", min(ends("no-events-arm"))); restricted("complete", "Placebo", max(ends("complete")))
restricted("complete", "Drug", 500); restricted("no-events-third", "Placebo", ends("no-events-third")[["High"]] + 1)

block <- function(d, strata) if (length(strata)) interaction(d[strata], drop = TRUE) else factor(rep(1, nrow(d)))
weights <- function(d, method, rho, gamma) {
  f <- curve(d); j <- f$n.event > 0; S <- head(c(1, f$surv[j]), -1)
  list(time = f$time[j], w = if (method == "wilcoxon") f$n.risk[j] else S^rho * (1 - S)^gamma)
}
# A weighted rank test is the score test of a conditional logistic model on the risk sets, with the weight times the arm as the covariate.
by_score <- function(d, method, rho, gamma) {
  sets <- do.call(rbind, lapply(split(d, d$B), function(b) { w <- weights(b, method, rho, gamma)
    do.call(rbind, lapply(seq_along(w$time), function(j) { r <- b[b$AVAL >= w$time[j], ]
      data.frame(set = paste(r$B, j), y = r$EV & r$AVAL == w$time[j], w = w$w[j], ARM = r$ARM) })) }))
  X <- model.matrix(~ factor(ARM), sets)[, -1, drop = FALSE] * sets$w / max(sets$w)
  coxph(Surv(rep(1, nrow(sets)), y) ~ X + strata(set), sets, ties = "exact", iter.max = 0)$score
}
ranks <- function(name, method, strata = NULL, rho = NULL, gamma = NULL, control = NULL) {
  d <- rows(name, "ARM", strata); d$B <- block(d, strata); K <- length(unique(d$ARM))
  if (name == "near-ties") d$AVAL <- rank(d$AVAL, ties.method = "min")  # survdiff would merge them
  f <- survdiff(Surv(AVAL, EV) ~ ARM + strata(B), d); total <- function(x) rowSums(as.matrix(x)); df <- sum(total(f$exp) > 0) - 1
  e <- list(by_arm.n = f$n, by_arm.events = total(f$obs), by_arm.expected = total(f$exp))
  if (method == "log-rank" || identical(gamma, 0)) {
    f <- survdiff(Surv(AVAL, EV) ~ ARM + strata(B), d, rho = sum(rho)); x <- f$chisq; first <- total(f$obs - f$exp)[1]; source <- "survival::survdiff"
  } else if (K == 2 && is.null(strata)) {
    r <- logrank.test(d$AVAL, d$EV, d$ARM, event_time_weights = if (method == "wilcoxon") weights(d, method)$w, rho = sum(rho), gamma = sum(gamma))$test
    x <- r$Chisq; first <- r$z; source <- "nph::logrank.test"; stopifnot(same(x, by_score(d, method, rho, gamma)))
  } else {
    x <- by_score(d, method, rho, gamma); source <- "survival::coxph(ties='exact') score test on the risk sets, which our own code lays out and weights"
    stopifnot(is.null(control))
  }
  e <- c(list(statistic = x, df = df, p_value = pchisq(x, df, lower.tail = FALSE)), e)
  if (!is.null(control)) { z <- sqrt(x) * sign(first) * if (control == sort(unique(d$ARM))[1]) -1 else 1; e <- c(e, list(z = z), tails(z)[3:4]) }
  emit("survival_test", name, list(arm = "ARM", control = control, strata = strata, rho = rho, gamma = gamma, method = method), e, source, rtol = 1e-8)
}
FH <- "fleming-harrington"; shape <- function() pick(list(c(0, 1), c(1, 1), c(.5, .5), c(.5, 2)))
for (name in c("days", "visits", "doses", "small", "missing")) for (s in list(NULL, pick(list("REGION", c("SEX", "ECOG"))))) {
  ctl <- if (!name %in% c("visits", "doses")) pick(c("Placebo", "Drug")); plain <- if (is.null(s)) ctl; rg <- shape()
  ranks(name, "log-rank", s, control = ctl); ranks(name, "wilcoxon", s, control = plain); ranks(name, FH, s, rg[1], rg[2], plain)
}
ranks("days", FH, c("SEX", "REGION"), 1, 0, "Placebo"); ranks("visits", FH, NULL, .5, 0); ranks("small", FH, NULL, 0, 0, "Placebo")
for (s in c("PAIR", "SOLO", "SITE")) ranks("awkward", "log-rank", s, control = "Placebo")
ranks("awkward", "wilcoxon", "PAIR"); ranks("awkward", FH, "SOLO", 0, 1)
for (name in c("no-events-arm", "apart", "complete", "near-ties")) ranks(name, "log-rank", control = "Placebo")
ranks("never-at-risk", "log-rank"); ranks("no-events-third", "wilcoxon")
d <- rows("unlinked", "ARM", "PART"); x <- sum(sapply(split(d, d$PART), function(b) survdiff(Surv(AVAL, EV) ~ ARM, b)$chisq))
r <- tryCatch(sprintf("chi-square %.10g on 3 df", survdiff(Surv(AVAL, EV) ~ ARM + strata(PART), d)$chisq), error = conditionMessage)
emit("survival_test", "unlinked", list(arm = "ARM", strata = "PART", method = "log-rank"), list(statistic = x, df = 2, p_value = pchisq(x, 2, lower.tail = FALSE)),
     "survival::survdiff in each of the two parts, added", deviation = "SURV-RANK", reference = r)
for (z in list(list("no-events", NULL), list("awkward", "DOSE"))) {
  d <- rows(z[[1]], "ARM", z[[2]]); d$B <- block(d, z[[2]])
  r <- tryCatch(sprintf("chi-square %.10g", survdiff(Surv(AVAL, EV) ~ ARM + strata(B), d)$chisq), error = conditionMessage)
  emit("survival_test", z[[1]], list(arm = "ARM", control = "Placebo", strata = z[[2]], method = "log-rank"), list(statistic = NA, df = 0, p_value = NA, z = NA),
       "by definition: nothing can be compared", deviation = "SURV-RANK", reference = r)
}

# `lost` gives, for each other arm, 0 for a finite estimate, -1 or 1 where its coefficient runs to that infinity, and NA where it is aliased.
# `without` drops the rows whose weight goes to zero, so that coxph converges to the supremum.
cox <- function(name, ties, method, covariates = NULL, factors = NULL, strata = NULL, null = NULL, control = CONTROL(name), lost = NULL, without = NULL) {
  d <- rows(name, "ARM", covariates, factors, strata); d$B <- block(d, strata); lev <- level(); a <- arms(d); z <- qnorm((1 + lev) / 2)
  other <- setdiff(names(a), control); A <- sapply(other, function(k) as.numeric(d$ARM == k)); K <- length(other); b0 <- log(c(null, 1)[1])
  N <- do.call(cbind, c(list(matrix(0, nrow(d), 0)), lapply(d[covariates], function(x) if (sd(x) > 0) scale(x) else x),
                        lapply(d[factors], function(x) model.matrix(~ factor(x))[, -1, drop = FALSE])))
  fit <- function(X, off = 0 * d$AVAL, use = rep(TRUE, nrow(d))) {
    b <- d[use, ]; b$X <- X[use, , drop = FALSE]; b$off <- off[use]
    control <- coxph.control(eps = 1e-13, toler.chol = 1e-14, iter.max = if (all(lost == 0, na.rm = TRUE)) 100 else 28, timefix = FALSE)
    if (name == "awkward") control$toler.chol <- 1e-11
    if (!ncol(X)) { b$X <- b$off; b$off <- 0; control$iter.max <- 0; start <- 1 } else start <- rep(0, ncol(X))
    coxph(Surv(AVAL, EV) ~ X + offset(off) + strata(B), b, ties = if (ties == "discrete") "exact" else ties, control = control, init = start)
  }
  if (is.null(lost)) lost <- rep(0, K)
  use <- if (is.null(without)) rep(TRUE, nrow(d)) else !without(d)
  raw <- if (any(d$EV)) fit(cbind(A, N)); f <- if (any(d$EV)) fit(cbind(A, N), use = use); top <- tail(f$loglik, 1)
  b <- se <- lo <- hi <- stat <- rep(NA_real_, K)
  for (k in which(!is.na(lost))) {
    if (lost[k] == 0) { b[k] <- coef(f)[k]; se[k] <- sqrt(f$var[k, k]); stopifnot(se[k] < 5) }
    if (method == "wald") { lo[k] <- b[k] - z * se[k]; hi[k] <- b[k] + z * se[k]; stat[k] <- (b[k] - b0) / se[k]; next }
    drop <- function(x) 2 * (top - tail(fit(cbind(A[, -k, drop = FALSE], N), x * A[, k], use | lost[k] != 0)$loglik, 1))
    root <- function(from, to) uniroot(function(x) drop(x) - z^2, c(from, to), tol = 1e-11)$root
    if (lost[k] == 0) { lo[k] <- root(b[k] - 3 * z * se[k], b[k]); hi[k] <- root(b[k], b[k] + 3 * z * se[k]) }
    else { lo[k] <- if (lost[k] < 0) -Inf else root(-3, 9); hi[k] <- if (lost[k] > 0) Inf else root(-9, 3) }
    stat[k] <- (if (lost[k] == 0) sign(b[k] - b0) else lost[k]) * sqrt(drop(b0))
  }
  source <- paste0("survival::coxph", if (!is.null(without)) ", without the rows whose weight goes to zero", if (method == "profile") "; limits by uniroot on its log likelihood with an offset")
  deviation <- if (is.null(raw)) NULL else if (anyNA(lost)) "SURV-ALIAS" else if (any(lost != 0)) "SURV-MONOTONE"
  emit("hazard_ratio", name, list(arm = "ARM", control = control, covariates = covariates, factors = factors, strata = strata, ties = ties, level = lev, null = null, method = method),
       c(list(estimate = exp(b), coefficient = b, std_error = se, lower = exp(lo), upper = exp(hi)), tails(stat),
         list(by_arm.n = sapply(a, nrow), by_arm.events = sapply(a, function(x) sum(x$EV)))),
       if (is.null(raw)) "by definition: no events" else source, rtol = 1e-6, atol = 1e-8, deviation = deviation, reference = list(coefficient = coef(raw)[seq_len(K)]))
}
TIES <- c("breslow", "efron", "discrete")
for (ties in TIES) {
  for (m in c("wald", "profile")) {
    cox("days", ties, m, null = 1.3); cox("small", ties, m, "AGE", control = "Drug"); cox("visits", ties, m, "AGE", "ECOG", c("SEX", "REGION"))
    cox("missing", ties, m, c("AGE", "LDH"), "SEX", "REGION", null = pick(c(.8, 1.25)))
  }
  cox("days", ties, "wald", c("AGE", "LDH"), c("ECOG", "REGION"), "SEX"); cox("doses", ties, "wald", "ECOG", control = pick(c(0, 10))); cox("visits", ties, "wald")
  cox("awkward", ties, "wald", factors = "SITE", without = function(d) d$SITE == "s0")
  cox("no-events-arm", ties, "profile", lost = -1)
  cox("no-events-third", ties, "wald", "AGE", lost = c(-1, 0), without = function(d) d$ARM == "High")
}
cox("doses", "efron", "profile", strata = "SEX"); cox("near-ties", "breslow", "wald")
cox("awkward", "efron", "wald", c("STAMP", "TINY")); cox("awkward", "breslow", "wald", c("AGE", "AGE2", "ONE")); cox("awkward", "efron", "wald", factors = "SEX", strata = "SEX")
cox("awkward", "breslow", "wald", strata = "PAIR"); cox("awkward", "discrete", "wald", strata = "SOLO"); cox("awkward", "efron", "profile", strata = "SITE")
cox("awkward", "breslow", "profile", "AGE", "SITE", without = function(d) d$SITE == "s0")
cox("awkward", "breslow", "wald", "DOSE", lost = NA); cox("awkward", "efron", "profile", strata = "DOSE", lost = NA)
cox("never-at-risk", "efron", "wald", lost = c(NA, 0)); cox("unlinked", "breslow", "wald", strata = "PART", lost = c(0, NA, NA))
cox("no-events", "breslow", "wald", lost = NA); cox("no-events-arm", "breslow", "wald", lost = -1); cox("no-events-arm", "efron", "wald", "AGE", control = "Drug", lost = 1)
cox("no-events-arm", "breslow", "profile", "AGE", control = "Drug", null = 2, lost = 1); cox("no-events-third", "breslow", "wald", control = "High", lost = c(1, 1))
cox("no-events-third", "efron", "profile", lost = c(-1, 0), without = function(d) d$ARM == "High")
cox("apart", "efron", "wald", lost = -1); cox("apart", "breslow", "profile", lost = -1)

# ---- bad input ----
good <- list(AVAL = times(6), CNSR = c(0, 0, 1, 0, 0, 1), ARM = rep(c("Drug", "Placebo"), 3))
both <- list(arm = "ARM", control = "Placebo")
usual <- list(survival_probability = list(at = I(50), method = "log-log"), survival_quantile = list(method = "log-log"), survival_difference = c(both, at = 50, method = "wald"),
              survival_test = c(both, method = "log-rank"), hazard_ratio = c(both, ties = "efron", method = "wald"), restricted_mean_difference = c(both, tau = 50, method = "wald"))
bad <- function(call, ..., data = "days") emit(call, data, modifyList(usual[[call]], list(...)))
spoil <- function(column, value) { good[[column]][pick(1:6)] <- value; good }
for (call in names(usual)) { bad(call, data = spoil("AVAL", -1)); bad(call, data = spoil("CNSR", pick(c(-1, .5)))) }
bad("survival_probability", at = I(c(10, -1))); bad("survival_probability", method = "plain"); bad("survival_probability", censored = "SEX")
bad("survival_quantile", probabilities = I(c(25, 50))); bad("survival_quantile", probabilities = I(1)); bad("survival_quantile", level = 95)
bad("survival_difference", at = c(100, 200)); bad("survival_difference", control = "placebo"); bad("restricted_mean_difference", tau = 0)
bad("survival_test", rho = 1); bad("survival_test", method = FH, rho = 1); bad("survival_test", method = FH, rho = -1, gamma = 0); bad("survival_test", data = "visits")
bad("survival_test", data = modifyList(good, list(ARM = rep("Placebo", 6))))
bad("hazard_ratio", ties = "exact"); bad("hazard_ratio", null = 0); bad("hazard_ratio", covariates = "SEX"); bad("hazard_ratio", strata = "ARM"); bad("hazard_ratio", factors = "STAGE")

version <- sapply(c("survival", "survRM2", "nph", "tern"), function(p) paste(p, packageDescription(p)$Version))
write(toJSON(list(name = pack, system = "R", software = paste0("R ", getRversion(), "; ", paste(version, collapse = ", ")), obtained = "executed",
  source = "generate.R in the r-survival pack. The data are synthetic. Each case names its R function, and says where our own code had a part.", date = format(Sys.Date()),
  credit = "The R Core Team, and the authors of survival, survRM2, nph and tern"), auto_unbox = TRUE, pretty = TRUE), file.path(out, "pack.json"))
