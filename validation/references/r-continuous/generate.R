# Writes the r-continuous pack: synthetic data, and R's results on them.
#   Rscript generate.R SEED FOLDER [ID-PREFIX]        (the stored pack has seed 4107)
suppressMessages({library(jsonlite); library(emmeans); library(mmrm); library(car); library(coin)})
argv <- commandArgs(TRUE)
set.seed(as.integer(argv[1])); out <- argv[2]; prefix <- if (length(argv) > 2) argv[3] else ""
dir.create(file.path(out, "data"), recursive = TRUE, showWarnings = FALSE)
invisible(Sys.setlocale("LC_COLLATE", "C")); emm_options(msg.interaction = FALSE, msg.nesting = FALSE)

# ---- writing ----
sets <- list(); cases <- list(); seen <- list()
keep <- function(name, d) {
  path <- file.path(out, "data", paste0(name, ".csv"))
  write.csv(d[sample(nrow(d)), , drop = FALSE], path, row.names = FALSE, na = "", quote = FALSE)
  sets[[name]] <<- read.csv(path, na.strings = "")
}
figures <- function(x) lapply(unname(as.numeric(x)), function(v) if (is.na(v)) "NaN" else v)
emit <- function(call, set, args, rest) {
  key <- paste0(call, "/", args$method); seen[[key]] <<- c(seen[[key]], 1)
  for (a in intersect(names(args), c("covariates", "factors", "by_visit", "strata"))) args[[a]] <- if (length(args[[a]])) I(args[[a]])
  head <- list(id = sprintf("%sr-continuous/%s/%03d", prefix, key, length(seen[[key]])), call = call,
               args = c(list(data = list(csv = paste0("data/", set, ".csv"))), Filter(Negate(is.null), args)))
  cases[[call]] <<- c(cases[[call]], toJSON(c(head, rest), auto_unbox = TRUE, digits = I(12)))
}
case <- function(call, set, args, expect, source, tol = c(1e-10, 1e-9), ...)
  emit(call, set, args, list(expect = lapply(expect, figures), atol = tol[1], rtol = tol[2], source = source, ...))
refuse <- function(call, set, args, why) emit(call, set, args, list(raises = TRUE, source = paste("docs/continuous-methods.md:", why)))
under <- function(p, x) setNames(as.list(x), paste0(p, ".", names(x)))
stack_up <- function(rows) as.list(as.data.frame(do.call(rbind, rows)))
used <- function(set, ...) na.omit(sets[[set]][c(...)])
or <- function(x, y) if (is.null(x)) y else x
with_args <- function(a, ...) modifyList(a, list(...))

# ---- data, one record a subject ----
subjects <- function(n, arms, doses) {
  k <- rep(seq_along(n), n); N <- sum(n)
  d <- data.frame(ID = seq_len(N), ARM = arms[k], DOSE = doses[k], BASE = round(rnorm(N, 24, 6), 1), AGE = sample(40:85, N, TRUE),
                  SEX = sample(rep_len(c("F", "F", "M"), N)), SITE = sample(rep_len(c(101, 101, 101, 7, 7, 12, 205), N)),
                  PRIOR = sample(rep_len(c(0, 0, 0, 1), N)))
  d$CHG <- round(-0.3 * (d$BASE - 24) - 0.03 * d$DOSE + (d$SEX == "M") + (d$SITE == 7) + rnorm(N, 0, 2 + k), 2)
  d$SCORE <- pmin(7, pmax(1, round(4 + d$CHG / 4))); d$TITRE <- 10 * 2^pmax(0, round(rnorm(N, 3 + d$DOSE / 50, 1 + k / 3)))
  d
}
d <- subjects(c(52, 45, 38), c("Placebo", "Low", "Xhigh"), c(0, 54, 81))
for (v in c("CHG", "BASE", "SEX", "TITRE", "ARM")) d[sample(nrow(d), 4), v] <- NA
d$REGION <- ifelse(d$SITE == 101, "East", "West"); d$BASE2 <- 2 * d$BASE; d$ONE <- "Y"; d$STAMP <- d$BASE + 1e5
d$CLINIC <- ifelse(d$ARM == "Xhigh", "c", ifelse(d$PRIOR == 1, "a", "b")); keep("trial", d)
keep("small", subjects(c(9, 6), c("Placebo", "Active"), c(0, 20)))
keep("four", subjects(c(14, 5, 11, 8), c(0, 5, 10, 100), c(0, 5, 10, 100)))
keep("lone", subjects(c(6, 1, 2), c("Placebo", "A", "B"), c(0, 10, 20)))
keep("single", sets$small[sets$small$ID == 1, ])
keep("flat", data.frame(ARM = rep(c("Placebo", "Active"), each = 6), SITE = 1:2, SAME = 0.1, STEP = rep(c(0.1, 0.7), each = 6),
                        HALF = c(rep(3, 6), round(rnorm(6, 4), 2)), MIRROR = c(1:6, 6:1), HUGE = c(Inf, 1:11)))
keep("saturated", subjects(c(2, 1), c("Placebo", "Active"), c(0, 20))[c("ARM", "CHG")] |> cbind(BASE = c(20, 26, 22)))

# ---- t intervals ----
t_test <- function(..., level, null, back = identity) {
  run <- function(side) t.test(..., mu = null, conf.level = level, alternative = side); r <- run("two.sided")
  c(estimate = back(sum(r$estimate * c(1, -1)[seq_along(r$estimate)])), std_error = r$stderr, df = unname(r$parameter),
    lower = back(r$conf.int[1]), upper = back(r$conf.int[2]), statistic = unname(r$statistic), p_value = r$p.value,
    p_less = run("less")$p.value, p_greater = run("greater")$p.value)
}
one_sample <- function(y, level, null, geometric) {
  if (geometric) y <- log(y)
  c(n = length(y), sd = sd(y), if (geometric) c(cv = sqrt(expm1(var(y)))),
    t_test(y, level = level, null = if (is.null(null)) 0 else if (geometric) log(null) else null, back = if (geometric) exp else identity))
}
tests <- c("statistic", "p_value", "p_less", "p_greater")
for (set in c("trial", "small", "four")) for (m in c("t", "geometric")) for (with_null in c(FALSE, TRUE)) {
  a <- list(outcome = if (m == "t") "CHG" else "TITRE", method = m)
  if (with_null) a <- c(a, level = sample(c(0.8, 0.9, 0.99), 1), null = if (m == "t") -1 else 100)
  e <- one_sample(used(set, a$outcome)[[1]], or(a$level, 0.95), a$null, m != "t")
  case("mean", set, a, e[with_null | !names(e) %in% tests], "stats::t.test")
}
case("mean", "single", list(outcome = "CHG", method = "t"), list(estimate = mean(sets$single$CHG), std_error = NA, lower = NA, upper = NA),
     "base::mean", deviation = "continuous-degenerate", reference_value = "t.test: not enough 'x' observations")
case("mean", "flat", list(outcome = "SAME", method = "t", null = 0), list(estimate = 0.1, lower = 0.1, upper = 0.1, p_value = NA),
     "docs/continuous-methods.md", deviation = "continuous-degenerate", reference_value = "t.test: data are essentially constant")

controls <- list(trial = "Placebo", small = "Placebo", four = 0, lone = "Placebo", flat = "Placebo", saturated = "Placebo")
two_sample <- function(call, set, outcome, method, level = NULL, null = NULL, control = controls[[set]], by_arm = TRUE) {
  d <- used(set, outcome, "ARM"); y <- split(d[[outcome]], d$ARM); x <- y[[as.character(control)]]; others <- y[names(y) != control]
  a <- list(outcome = outcome, arm = "ARM", control = control, method = method, level = level, null = null)
  level <- or(level, 0.95); g <- call != "mean_difference"; f <- if (g) log else identity
  if (method == "hodges-lehmann") {
    z <- qnorm((1 + level) / 2)
    e <- stack_up(lapply(others, function(v) {
      u <- sort(outer(v, x, "-")); w <- wilcox_test(c(v, x) ~ factor(rep(1:2, c(length(v), length(x)))))
      C <- floor(length(u) / 2 - z * sqrt(c(variance(w)))); ends <- if (C >= 1) u[c(C, length(u) + 1 - C)] else c(NA, NA)
      c(estimate = median(u), lower = ends[1], upper = ends[2], std_error = diff(ends) / (2 * z))
    }))
    return(case(call, set, a, c(e, list(by_arm.estimate = sapply(y, median), by_arm.n = lengths(y))),
                "generate.R's own order statistics (no R package has SAS's rule), with the variance from coin::wilcox_test"))
  }
  e <- stack_up(lapply(others, function(v) t_test(f(v), f(x), var.equal = method == "pooled", level = level,
                                                  null = if (is.null(null)) 0 else f(null), back = if (g) exp else identity)))
  if (by_arm) { b <- stack_up(lapply(y, one_sample, level, NULL, g)); e <- c(e, under("by_arm", b[!names(b) %in% tests])) }
  case(call, set, a, e, "stats::t.test")
}
for (m in c("pooled", "satterthwaite")) {
  for (set in c("trial", "small", "four")) {
    two_sample("mean_difference", set, "CHG", m); two_sample("mean_difference", set, "SCORE", m, 0.9, -0.5)
    two_sample("geometric_mean_ratio", set, "TITRE", m); two_sample("geometric_mean_ratio", set, "BASE", m, 0.9, 0.8)
  }
  two_sample("mean_difference", "four", "CHG", m, control = 10); two_sample("mean_difference", "flat", "HALF", m, by_arm = FALSE)
  case("mean_difference", "flat", list(outcome = "STEP", arm = "ARM", control = "Placebo", method = m),
       list(estimate = 0.6, std_error = 0, lower = 0.6, upper = 0.6, p_value = NA), "docs/continuous-methods.md",
       deviation = "continuous-degenerate", reference_value = "t.test: data are essentially constant")
}
two_sample("mean_difference", "lone", "CHG", "pooled", by_arm = FALSE)
y <- split(sets$lone$CHG, sets$lone$ARM); e <- t_test(y$B, y$Placebo, level = 0.95, null = 0)
case("mean_difference", "lone", list(outcome = "CHG", arm = "ARM", control = "Placebo", method = "satterthwaite"),
     list(estimate = c(y$A - mean(y$Placebo), e["estimate"]), lower = c(NA, e["lower"]), p_value = c(NA, e["p_value"])), "stats::t.test",
     deviation = "continuous-degenerate", reference_value = "t.test: not enough 'x' observations")
for (set in c("trial", "small", "four", "lone")) for (v in c("CHG", "SCORE", "TITRE"))
  two_sample("mean_difference", set, v, "hodges-lehmann", switch(v, SCORE = 0.9, TITRE = 0.98))

# ---- tests of location ----
where <- function(set, v, m, e, source, ...) case("location_test", set, list(outcome = v, arm = "ARM", method = m, ...), e, source)
keep("pair", subset(sets$trial, ARM != "Low", c(ARM, CHG, SCORE, TITRE, SITE, SEX)))
for (v in c("CHG", "SCORE")) for (set in c("trial", "small", "four", "lone")) {
  d <- used(set, v, "ARM"); r <- anova(lm(d[[v]] ~ factor(d$ARM))); k <- kruskal.test(d[[v]], factor(d$ARM))
  where(set, v, "anova", list(statistic = r$F[1], df = r$Df[1], df_denominator = r$Df[2], p_value = r$P[1]), "stats::anova(lm)")
  where(set, v, "kruskal-wallis", list(statistic = k$statistic, df = k$parameter, p_value = k$p.value), "stats::kruskal.test")
}
for (s in list(c("pair", "CHG"), c("pair", "SCORE"), c("pair", "TITRE"), c("small", "CHG"), c("small", "SCORE"), c("flat", "STEP"), c("flat", "MIRROR"), c("flat", "SAME"))) {
  d <- used(s[1], s[2], "ARM"); p <- wilcox.test(d[[1]] ~ d$ARM, exact = FALSE, correct = TRUE)$p.value
  where(s[1], s[2], "wilcoxon", list(statistic = -qnorm(p / 2), p_value = p), "stats::wilcox.test(exact=FALSE, correct=TRUE); |z| from its p-value")
}
k <- kruskal.test(SAME ~ ARM, sets$flat); where("flat", "SAME", "kruskal-wallis", list(statistic = k$statistic, p_value = k$p.value), "stats::kruskal.test")
where("flat", "SAME", "anova", list(statistic = NA, p_value = NA), "docs/continuous-methods.md")
where("flat", "SAME", "van-elteren", list(statistic = NA, p_value = NA), "docs/continuous-methods.md", strata = "SITE")
for (v in c("CHG", "SCORE")) for (s in list(c("pair", "SITE"), c("pair", "SITE", "SEX"), c("trial", "SITE"), c("trial", "ONE"), c("trial", "CLINIC"), c("small", "SITE", "SEX"), c("four", "SITE", "SEX"))) {
  d <- used(s[1], v, "ARM", s[-1]); d$y <- d[[v]]; d$g <- factor(d$ARM); d$b <- interaction(d[s[-1]], drop = TRUE)
  d <- droplevels(d[ave(d$y, d$b, FUN = length) > 1, ])  # coin refuses a stratum of one
  scores <- function(x) trafo(x, numeric_trafo = function(y) rank(y) / (length(y) + 1), block = d$b)
  r <- suppressWarnings(independence_test(y ~ g | b, d, teststat = "quadratic", ytrafo = scores))  # it warns of an arm alone in its stratum
  where(s[1], v, "van-elteren", list(statistic = statistic(r), df = r@statistic@df, p_value = pvalue(r)),
        "coin::independence_test(teststat='quadratic') on rank/(n+1) within strata", strata = s[-1])
}

# ---- linear models ----
read_grid <- function(g, level, null = NULL) {
  s <- summary(g, infer = TRUE, level = level, null = or(null, 0), adjust = "none")
  e <- list(estimate = s[[attr(s, "estName")]], std_error = s$SE, df = s$df, lower = or(s$lower.CL, s$asymp.LCL), upper = or(s$upper.CL, s$asymp.UCL))
  if (is.null(null)) return(e)
  side <- function(x) test(g, null = null, side = x, adjust = "none")$p.value
  c(e, list(statistic = s$t.ratio, p_value = s$p.value, p_less = side("<"), p_greater = side(">")))
}
combine <- function(g, M) contrast(g, setNames(asplit(M, 1), seq_len(nrow(M))) |> lapply(as.numeric), adjust = "none")
versus <- function(arms, control) { I <- diag(length(arms)); at <- arms == control; sweep(I, 2, I[at, ])[!at, , drop = FALSE] }
grid_of <- function(fit, specs, margins, ...) suppressMessages(emmeans(fit, specs, nesting = NULL, cov.keep = character(0),
                                                weights = if (identical(margins, "observed")) "proportional" else "equal", ...))
as_classes <- function(d, v) { d[v] <- lapply(d[v], factor); d }
ancova <- function(set, covariates = NULL, factors = NULL, margins = NULL, level = NULL, null = NULL, control = controls[[set]], tol = c(1e-10, 1e-9)) {
  d <- as_classes(used(set, "CHG", "ARM", covariates, factors), c("ARM", factors)); rest <- c("1", covariates, setdiff(factors, "ONE"))
  fit <- lm(reformulate(c("ARM", rest), "CHG"), d); g <- grid_of(fit, "ARM", margins, data = d)
  if (anyNA(coef(fit))) { r <- anova(lm(reformulate(rest, "CHG"), d), fit); f <- c(r$F[2], r$Df[2], r$P[2]); how <- "stats::anova of two fits" }
  else { r <- Anova(fit, type = 3)["ARM", ]; f <- c(r$F, r$Df, r$P); how <- "car::Anova(type=3)" }
  case("adjusted_mean_difference", set,
       list(outcome = "CHG", arm = "ARM", control = control, covariates = covariates, factors = factors, method = "ancova", margins = margins, level = level, null = null),
       c(read_grid(combine(g, versus(levels(d$ARM), control)), or(level, 0.95), or(null, 0)), under("by_arm", c(list(n = table(d$ARM)), read_grid(g, or(level, 0.95)))),
         under("arm_test", c(statistic = f[1], df = f[2], df_denominator = fit$df.residual, p_value = f[3]))), paste("stats::lm, emmeans,", how), tol)
}
for (set in c("trial", "small", "four")) {
  ancova(set); ancova(set, "BASE"); ancova(set, c("BASE", "PRIOR"), level = 0.9, null = 1.5)
  for (m in c("equal", "observed")) { ancova(set, "BASE", "SITE", m); ancova(set, c("BASE", "AGE"), c("SEX", "PRIOR"), m, 0.975, -2) }
}
ancova("four", NULL, "SITE", control = 10); ancova("lone", "BASE"); ancova("trial", c("BASE", "BASE2")); ancova("trial", "BASE", c("ONE", "SEX"))
ancova("trial", "STAMP", "SEX", tol = c(1e-7, 1e-7))
for (m in c("equal", "observed")) { ancova("trial", "BASE", c("REGION", "SITE"), m); ancova("trial", "BASE", "CLINIC", m) }
case("adjusted_mean_difference", "saturated", list(outcome = "CHG", arm = "ARM", control = "Placebo", covariates = "BASE", method = "ancova"),
     list(estimate = -coef(lm(CHG ~ ARM + BASE, sets$saturated))[2], std_error = NA, lower = NA, p_value = NA, arm_test.p_value = NA), "stats::lm")
for (set in c("trial", "small", "four")) for (s in list(list(), list(covariates = "BASE", factors = "SITE"), list(covariates = c("BASE", "AGE"), factors = c("SEX", "PRIOR"), level = 0.9))) {
  d <- as_classes(used(set, "CHG", "DOSE", s$covariates, s$factors), s$factors); fit <- lm(reformulate(c("DOSE", s$covariates, s$factors), "CHG"), d)
  r <- coef(summary(fit))["DOSE", ]; ci <- confint(fit, "DOSE", or(s$level, 0.95)); df <- fit$df.residual
  case("dose_response_test", set, c(list(outcome = "CHG", dose = "DOSE", method = "linear"), s),
       list(estimate = r[1], std_error = r[2], statistic = r[3], p_value = r[4], df = df, lower = ci[1], upper = ci[2], p_less = pt(r[3], df), p_greater = pt(-r[3], df)), "stats::lm")
}
case("dose_response_test", "four", list(outcome = "CHG", dose = "DOSE", factors = "ARM", method = "linear"),
     list(estimate = NA, p_value = NA), "docs/continuous-methods.md", deviation = "continuous-aliased", reference_value = "lm drops a column of ARM and prints a slope")

# ---- repeated measures ----
visits <- function(n, arms, weeks, stay = 1, skip = 0, rho = 0.6, shared = 0.3) {
  s <- subjects(n, arms, 30 * (seq_along(n) - 1))[c("ID", "ARM", "DOSE", "BASE", "SEX", "SITE", "PRIOR")]; m <- length(weeks)
  sds <- seq(3, 5, length.out = m); S <- (shared + (1 - shared) * rho^abs(outer(1:m, 1:m, "-"))) * outer(sds, sds)
  if (shared < 0) S <- (shared + (1 - shared) * diag(m)) * outer(sds, sds)
  d <- s[rep(s$ID, each = m), ]; j <- rep(1:m, nrow(s)); d$WEEK <- weeks[j]
  d$CHG <- round(c(t(matrix(rnorm(nrow(d)), ncol = m) %*% chol(S))) - j / m * (d$DOSE / 15 + 0.4 * (d$BASE - 24)) + (d$SEX == "M"), 2)
  on <- ave(j == 1 | runif(nrow(d)) < stay^ifelse(d$BASE > 24, 1.6, 0.4), d$ID, FUN = cumprod) == 1
  d$CHG[runif(nrow(d)) < skip] <- NA
  d[on, names(d) != "DOSE"]
}
d <- visits(c(40, 36, 32), c("Placebo", "Low", "Xhigh"), c(2, 4, 12, 24), 0.88, 0.06); d$BASE[d$ID == 3] <- NA
d$VISIT <- paste("Week", d$WEEK); d$BASE2 <- 2 * d$BASE; d$MILLI <- d$CHG * 1000; keep("long", d)
keep("hole", subset(d, !(ARM == "Low" & WEEK == 24), c(ID, ARM, WEEK, BASE, CHG)))
keep("few", visits(c(13, 11), c("Placebo", "Active"), 1:3, 0.92, 0.04))
keep("six", visits(c(45, 45), c(0, 1), c(1, 2, 4, 8, 16, 26), 0.93, 0.05))
keep("negative", visits(c(25, 25), c("Placebo", "Active"), 1:3, 0.95, shared = -0.3))
keep("complete", visits(c(10, 14), c("Placebo", "Active"), 1:2))
d <- visits(c(40, 40), c("Placebo", "Active"), 1:4)[c("ID", "ARM", "WEEK", "BASE", "CHG")]
keep("apart13", subset(d, WEEK != ifelse(ID %% 2 == 0, 1, 3))); keep("apart14", subset(d, WEEK != ifelse(ID %% 2 == 0, 1, 4)))
keep("sparse", subset(d, WEEK < 4 | ID %in% c(1, 80))); keep("twice", rbind(d[1:8, ], d[313:320, ], d[1, ]))
keep("switch", transform(rbind(d[1:8, ], d[313:320, ]), ARM = replace(ARM, 1, "Active"))); keep("once", subset(d, WEEK == 1))
d$CHG[d$WEEK == 4] <- d$CHG[d$WEEK == 3]; keep("copied", d)
keep("tiny", visits(c(3, 3), c("Placebo", "Active"), 1:6))

short <- c(unstructured = "us", `toeplitz-heterogeneous` = "toeph", `ar1-heterogeneous` = "ar1h", `cs-heterogeneous` = "csh", toeplitz = "toep", ar1 = "ar1", cs = "cs")
curved <- c("toeph", "ar1h", "csh", "ar1")
# mmrm's own stopping rule leaves errors near 1e-4, so Newton steps follow it.
polish <- structure(function(par, objective, gradient, hessian, ...) {
  par <- suppressWarnings(nlminb(par, objective, gradient, control = list(iter.max = 2000, eval.max = 4000)))$par
  for (i in 1:6) par <- par - solve(hessian(par), c(gradient(par)))
  stopifnot(max(abs(gradient(par))) < 1e-7)
  list(par = par, objective = objective(par), convergence = 0, message = "polished")
}, use_hessian = TRUE)
# The second-derivative term of Kenward and Roger in SAS's parameters (variances and correlations), which mmrm does not offer.
sas_adjusted <- function(fit, type) {
  m <- nrow(fit$cov); lag <- abs(outer(1:m, 1:m, "-")); nv <- if (type == "ar1") 1 else m
  natural <- function(S) c(diag(S)[1:nv], cov2cor(S)[1, if (type == "toeph") 2:m else 2])
  build <- function(p) { r <- p[-(1:nv)]; s <- sqrt(rep_len(p[1:nv], m))
    outer(s, s) * switch(type, toeph = toeplitz(c(1, r)), csh = ifelse(lag == 0, 1, r), r^lag) }
  at <- function(theta) natural(tcrossprod(fit$tmb_object$report(theta)$covariance_lower_chol))
  theta <- fit$theta_est; J <- apply(1e-5 * diag(length(theta)), 2, function(h) (at(theta + h) - at(theta - h)) / 2e-5)
  p <- at(theta); root <- J %*% t(chol(component(fit, "theta_vcov")))
  bend <- Reduce(`+`, lapply(asplit(root, 2), function(h) (build(p + c(h) / 200) - 2 * build(p) + build(p - c(h) / 200)) * 200^2))
  X <- component(fit, "x_matrix"); frame <- fit$tmb_data$full_frame
  R <- Reduce(`+`, lapply(split(seq_len(nrow(X)), frame$ID, drop = TRUE), function(i) {
    j <- as.integer(frame$WEEK[i]); Z <- solve(fit$cov[j, j, drop = FALSE], X[i, , drop = FALSE]); t(Z) %*% bend[j, j, drop = FALSE] %*% Z }))
  fit$beta_vcov_adj - fit$beta_vcov %*% R %*% fit$beta_vcov / 2
}
repeated <- function(set, covariance, method, covariates = NULL, factors = NULL, by_visit = NULL, margins = NULL, level = NULL, null = NULL,
                     control = if (set == "six") 0 else "Placebo", fitted = covariance[1], visit_effects = NULL, outcome = "CHG", visit = "WEEK") {
  d <- used(set, outcome, "ID", "ARM", visit, covariates, factors); d$WEEK <- d[[visit]]; d <- as_classes(d, c("ID", "ARM", "WEEK", factors)); type <- short[[fitted]]
  terms <- c(if (is.null(visit_effects)) "ARM * WEEK" else "ARM", covariates, factors, sprintf("%s:WEEK", by_visit), sprintf("%s(WEEK | ID)", type))
  kr <- method != "satterthwaite"; source <- if (kr) "mmrm(method='Kenward-Roger', vcov='Kenward-Roger-Linear'), emmeans" else "mmrm(method='Satterthwaite'), emmeans"
  fit <- suppressMessages(mmrm(reformulate(terms, outcome), d, control = mmrm_control(method = if (kr) "Kenward-Roger" else "Satterthwaite",
              vcov = if (kr) "Kenward-Roger-Linear", optimizers = list(polish = polish),
              start = if (type == "us") emp_start else std_start)))
  if (method == "kenward-roger" && type %in% curved) {
    fit$beta_vcov_adj <- sas_adjusted(fit, type); source <- paste0(source, "; the second-derivative term is generate.R's own code")
  }
  m <- nlevels(d$WEEK); k <- nlevels(d$ARM); D <- versus(levels(d$ARM), control); L <- or(level, 0.95); mu <- or(null, 0); even <- t(rep(1 / m, m))
  g <- if (is.null(visit_effects)) grid_of(fit, c("ARM", "WEEK"), margins) else combine(grid_of(fit, "ARM", margins), rep(1, m) %x% diag(k))
  e <- c(read_grid(combine(g, diag(m) %x% D), L, mu), under("by_arm", c(list(n = table(d$ARM, d$WEEK)), read_grid(g, L))),
         under("average", c(read_grid(combine(g, even %x% D), L, mu), under("by_arm", read_grid(combine(g, even %x% diag(k)), L)))),
         list(covariance_matrix = VarCorr(fit)), if (!any(component(fit, "beta_aliased"))) list(neg2_log_likelihood = deviance(fit)))
  case("repeated_mean_difference", set, list(outcome = outcome, subject = "ID", visit = visit, arm = "ARM", control = control, covariates = covariates, factors = factors,
       by_visit = by_visit, covariance = covariance, method = method, margins = margins, visit_effects = visit_effects, level = level, null = null), e,
       if (length(covariance) > 1) paste0(source, "; fitted as ", fitted) else source, c(1e-6, 1e-6))
}
KR <- "kenward-roger"; KRL <- "kenward-roger-linear"; SAT <- "satterthwaite"
for (s in names(short)) {
  outside <- if (short[[s]] %in% curved) KRL else KR  # the variant that mmrm computes unaided
  for (m in c(KR, KRL, SAT)) { repeated("long", s, m, "BASE", "SEX", "BASE"); repeated("few", s, m, "BASE", level = 0.9, null = -1) }
  repeated("six", s, outside, c("BASE", "PRIOR"), "SITE", margins = "observed"); repeated("negative", s, outside); repeated("complete", s, SAT, "BASE")
}
for (m in c("equal", "observed")) repeated("long", "unstructured", KR, "BASE", c("SEX", "SITE"), c("BASE", "SEX"), m, control = "Low")
repeated("long", "unstructured", KR, c("BASE", "BASE2")); repeated("long", "unstructured", KR, "BASE", outcome = "MILLI")
repeated("long", "unstructured", KR, "BASE", visit = "VISIT"); repeated("complete", "unstructured", KR, "BASE", by_visit = "BASE")
repeated("hole", "unstructured", KR, "BASE"); repeated("hole", "cs", SAT, "BASE")
repeated("few", "unstructured", KR, "BASE", visit_effects = FALSE); repeated("long", "ar1", SAT, "BASE", "SEX", visit_effects = FALSE)
repeated("few", names(short), KR, "BASE"); repeated("few", c("cs", "unstructured"), KR, "BASE")
repeated("apart13", names(short), KRL, "BASE", fitted = "toeplitz-heterogeneous"); repeated("apart14", names(short), KR, "BASE", fitted = "ar1-heterogeneous")
repeated("apart14", c("unstructured", "toeplitz", "cs"), KR, "BASE", fitted = "cs"); repeated("copied", c("unstructured", "ar1", "cs"), SAT, fitted = "ar1")
repeated("sparse", c("unstructured", "cs-heterogeneous", "cs"), KR, fitted = "cs"); repeated("tiny", c("unstructured", "cs"), KR, fitted = "cs")
mm <- list(outcome = "CHG", subject = "ID", visit = "WEEK", arm = "ARM", control = "Placebo", covariance = "unstructured", method = KR)
for (set in c("apart13", "sparse", "copied", "tiny")) {
  d <- as_classes(sets[[set]], c("ID", "ARM", "WEEK")); blank <- rep(NA, nlevels(d$WEEK))
  said <- tryCatch({suppressWarnings(suppressMessages(mmrm(CHG ~ ARM * WEEK + us(WEEK | ID), d))); "mmrm returns a fit"}, error = function(e) "mmrm stops with an error")
  case("repeated_mean_difference", set, mm, list(estimate = blank, std_error = blank, p_value = blank, average.estimate = NA, neg2_log_likelihood = NA),
       "docs/continuous-methods.md: the covariance cannot be estimated", deviation = "continuous-no-fit", reference_value = said)
}

# ---- refusals ----
two <- list(outcome = "CHG", arm = "ARM", control = "Placebo", method = "pooled"); an <- with_args(two, method = "ancova"); lt <- with_args(two, control = NULL)
refuse("mean", "trial", list(outcome = "PRIOR", method = "geometric"), "a zero has no logarithm")
refuse("mean", "trial", list(outcome = "TITRE", method = "geometric", null = 0), "null must be positive")
refuse("mean", "trial", list(outcome = "SEX", method = "t"), "the outcome is text")
refuse("mean", "flat", list(outcome = "HUGE", method = "t"), "an infinite value")
refuse("mean", "trial", list(outcome = "CHG", method = "t", level = 95), "level is not in (0, 1)")
refuse("mean_difference", "trial", with_args(two, control = "placebo"), "no such control")
refuse("mean_difference", "single", two, "one arm")
refuse("mean_difference", "trial", with_args(two, outcome = "AVAL"), "no such column")
refuse("mean_difference", "trial", with_args(two, method = "hodges-lehmann", null = 1), "the method has no test")
refuse("geometric_mean_ratio", "trial", two, "a negative value")
refuse("geometric_mean_ratio", "trial", with_args(two, outcome = "TITRE", method = "hodges-lehmann"), "no such method")
refuse("location_test", "trial", with_args(lt, method = "wilcoxon"), "three arms")
refuse("location_test", "trial", with_args(lt, method = "van-elteren"), "no strata")
for (m in c("anova", "kruskal-wallis", "wilcoxon")) refuse("location_test", "small", with_args(lt, method = m, strata = "SITE"), "the method takes no strata")
refuse("adjusted_mean_difference", "trial", with_args(an, covariates = "SEX"), "a covariate is text")
refuse("adjusted_mean_difference", "trial", with_args(an, covariates = "PRIOR", factors = "PRIOR"), "a column has two roles")
refuse("adjusted_mean_difference", "trial", with_args(an, margins = "cells"), "no such margins")
refuse("dose_response_test", "trial", list(outcome = "CHG", dose = "ARM", method = "linear"), "the dose is text")
refuse("dose_response_test", "single", list(outcome = "CHG", dose = "DOSE", method = "linear"), "one dose")
refuse("repeated_mean_difference", "twice", mm, "two records of a subject at one visit")
refuse("repeated_mean_difference", "switch", mm, "a subject in two arms")
refuse("repeated_mean_difference", "once", mm, "one visit")
refuse("repeated_mean_difference", "long", with_args(mm, by_visit = "BASE"), "by_visit names a term that is not in the model")
refuse("repeated_mean_difference", "long", with_args(mm, covariates = "BASE", by_visit = "BASE", visit_effects = FALSE), "by_visit without visit effects")
refuse("repeated_mean_difference", "long", with_args(mm, covariance = c("unstructured", "banded")), "no such structure")
refuse("repeated_mean_difference", "long", with_args(mm, visit = "VISIT", covariance = "ar1"), "text does not give the order of visits")
refuse("repeated_mean_difference", "long", with_args(mm, visit = "VISIT", covariance = c("unstructured", "toeplitz")), "text does not give the order of visits")

for (call in names(cases)) writeLines(cases[[call]], file.path(out, paste0(gsub("_", "-", call), ".jsonl")))
packages <- c("car", "coin", "emmeans", "mmrm")
write_json(list(version = 1, name = paste0(prefix, "r-continuous"), system = "R",
                software = paste0("R ", getRversion(), "; ", paste(packages, sapply(packages, function(p) packageDescription(p)$Version), collapse = ", ")),
                obtained = "executed", source = "generate.R in the r-continuous pack, on synthetic data. Each case names its R function, or says that the figure is the script's own.",
                date = format(Sys.Date()), credit = paste("The R Core Team, and the authors of", paste(packages, collapse = ", "))),
           file.path(out, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
