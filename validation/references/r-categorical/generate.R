# Makes the r-categorical pack.
#   Rscript generate.R SEED FOLDER [PREFIX]          the cases, pack.json and data/responder-trial.csv
#   Rscript generate.R SEED FOLDER PREFIX impute     prints pooled differences from 2,000 imputations by mice
suppressPackageStartupMessages({
  library(jsonlite); library(coin); library(DescTools); library(mice); library(graphicalMCP)
})
argv <- commandArgs(TRUE)
seed <- as.integer(argv[1]); out <- argv[2]; prefix <- if (length(argv) > 2) argv[3] else ""
dir.create(file.path(out, "data"), recursive = TRUE, showWarnings = FALSE)

# ---- A trial with three visits and dropout that depends on the last score -------------------------------------------
set.seed(seed)
n <- 240
trial <- data.frame(USUBJID = sprintf("S%03d", 1:n), TRT01P = sample(rep(c("Active", "Placebo"), n / 2)),
                    STRATUM = sample(c("A", "B", "C"), n, TRUE, c(.5, .3, .2)), BASE = round(rnorm(n, 24, 4), 1))
active <- trial$TRT01P == "Active"
own <- rnorm(n, 0, 3.6); score <- matrix(NA_real_, n, 3); present <- rep(TRUE, n); last <- trial$BASE
for (v in 1:3) {
  present <- present & runif(n) > plogis(-2.3 + 0.2 * (last - mean(last)) + 0.5 * active)
  last <- round(0.8 * trial$BASE - 1.8 * v - (0.9 + 0.7 * v) * active + 1.5 * (trial$STRATUM == "B") + own + rnorm(n, 0, 2.4), 1)
  score[present, v] <- last[present]
}
responds <- function(y) as.integer(y <= 12.05)
long <- do.call(rbind, lapply(1:3, function(v) data.frame(trial, AVISITN = 4 * v, AVAL = score[, v], RESP = responds(score[, v]))))
long <- long[order(long$USUBJID, long$AVISITN), ]

if (length(argv) > 3) {
  m <- 2000
  mh_sato <- function(y) {
    x1 <- tapply(y[active], trial$STRATUM[active], sum); n1 <- table(trial$STRATUM[active])
    x2 <- tapply(y[!active], trial$STRATUM[!active], sum); n2 <- table(trial$STRATUM[!active])
    N <- n1 + n2; w <- sum(n1 * n2 / N); d <- sum((x1 * n2 - x2 * n1) / N) / w
    c(d, (d * sum((n1^2 * x2 - n2^2 * x1 + n1 * n2 * (n2 - n1) / 2) / N^2) + sum((x1 * (n2 - x2) + x2 * (n1 - x1)) / (2 * N))) / w^2)
  }
  run <- function(label, methods, arm = TRUE, earlier = TRUE, ...) {
    linear <- methods[1] == "norm"
    wide <- data.frame(arm = as.integer(active), stratum = factor(trial$STRATUM), base = trial$BASE)
    for (v in 1:3) wide[[paste0("y", v)]] <- if (linear) score[, v] else factor(responds(score[, v]), 0:1)
    uses <- matrix(0, 6, 6, dimnames = list(names(wide), names(wide)))
    for (v in 4:6) uses[v, seq_len(if (earlier) v - 1 else 3)] <- 1
    if (!arm) uses[, "arm"] <- 0
    fit <- mice(wide, m = m, maxit = 1, method = c("", "", "", methods), predictorMatrix = uses,
                visitSequence = c("y1", "y2", "y3"), printFlag = FALSE, ...)
    each <- sapply(1:m, function(i) {
      y <- responds(score[, 3]); drawn <- fit$imp$y3[[i]]
      y[is.na(y)] <- if (linear) responds(drawn) else as.integer(as.character(drawn))
      mh_sato(y)
    })
    p <- pool.scalar(each[1, ], each[2, ])
    terms <- each[2, ] + (1 + 1 / m) * (each[1, ] - p$qbar)^2
    cat(sprintf("| %s | %.5f (%.5f) | %.5f (%.5f) |\n", label, p$qbar, sqrt(p$b / m), sqrt(p$t), sd(terms) / sqrt(m) / (2 * sqrt(p$t))))
  }
  cat("missing at the last visit:", tapply(is.na(score[, 3]), trial$TRT01P, sum), "\n")
  run("logistic", rep("logreg", 3))
  run("linear", rep("norm", 3))
  run("logistic, copy-reference", rep("logreg", 3), arm = FALSE, ignore = active)
  run("logistic, jump-to-control", c("", "", "logreg"), arm = FALSE, earlier = FALSE, ignore = active)
  run("logistic, delta -2 in Active", c("logreg", "logreg", "mnar.logreg"), blots = list(y3 = list(ums = "0-2*arm")))
  quit()
}
write.csv(long, file.path(out, "data", "responder-trial.csv"), row.names = FALSE, na = "", quote = FALSE)

# ---- Writing cases --------------------------------------------------------------------------------------------------
set.seed(seed + 1)
unlink(Sys.glob(file.path(out, "*.jsonl")))
seen <- new.env()
plain <- function(v) if (length(v) == 1 && is.numeric(v) && !is.finite(v)) as.character(v) else unname(v)
case <- function(call, args, expect = NULL, source = NULL, rtol = 1e-9, atol = 1e-12, ...) {
  key <- paste(call, if (is.null(expect)) "raises" else args$method, sep = "/")
  seen[[key]] <- if (is.null(seen[[key]])) 1 else seen[[key]] + 1
  body <- if (is.null(expect)) list(raises = TRUE) else list(expect = lapply(expect, plain), atol = atol, rtol = rtol, source = source, ...)
  line <- toJSON(c(list(id = sprintf("%sr-categorical/%s/%03d", prefix, key, seen[[key]]), call = call, args = args), body),
                 auto_unbox = TRUE, digits = I(15))
  cat(gsub('"BARE_NAN"', "NaN", line), "\n", sep = "", file = file.path(out, paste0(call, ".jsonl")), append = TRUE)
}
draw <- function(n, p, shift = 0) t(sapply(seq_along(n), function(i) rmultinom(1, n[i], p * exp(shift * (i - 1) * seq_along(p)))))
trim <- function(x) x[rowSums(x) > 0, colSums(x) > 0, drop = FALSE]
chi <- function(h) list(statistic = h$statistic, df = h$parameter, p_value = h$p.value)
undefined <- list(statistic = NaN, p_value = NaN)

# ---- table_test -----------------------------------------------------------------------------------------------------
# Every table with these margins, for three rows and three or four columns. It checks fisher.test on the large tables.
enumerate <- function(x) {
  x <- x[, order(colSums(x))]; r <- rowSums(x); k <- colSums(x); lf <- lfactorial(0:sum(x))
  splits <- function(a, total) {
    g <- as.matrix(expand.grid(0:min(a[1], total), 0:min(a[2], total))); g <- cbind(g, total - g[, 1] - g[, 2])
    g[g[, 3] >= 0 & g[, 3] <= a[3], , drop = FALSE]
  }
  pair <- function(a, total) {
    each <- function(n) { v <- 0:min(n, total); -lf[v + 1] - lf[n - v + 1] }
    one <- each(a[1]); two <- each(a[2]); three <- c(rep(-Inf, total - min(a[3], total)), rev(each(a[3])), rep(-Inf, total))
    v <- outer(one, two, "+") + three[outer(seq_along(one), seq_along(two) - 1L, "+")]
    v[is.finite(v)]
  }
  front <- sum(lf[r + 1], lf[k + 1]) - lf[sum(x) + 1]; cut <- front - sum(lf[x + 1]) + log1p(1e-7)
  wide <- ncol(x) == 4
  sum(apply(splits(r, if (wide) k[1] + k[2] else k[1]), 1, function(a) {
    right <- pair(r - a, k[ncol(x) - 1])
    if (!wide) { v <- front - sum(lf[a + 1]) + right; return(sum(exp(v[v <= cut]))) }
    left <- front + pair(a, k[1]); right <- sort(right); top <- max(right)
    sum(exp(left + top) * c(0, cumsum(exp(right - top)))[findInterval(cut - left, right) + 1])
  }))
}
tables <- list(
  draw(c(20, 22), c(.4, .6)), draw(c(9, 8, 10), c(.3, .7)), draw(c(86, 84, 84), c(.55, .45), .2), draw(c(12, 12), c(.2, .3, .3, .2), .5),
  draw(c(6, 6, 6), c(1, 1, 1)), draw(c(86, 84, 84), c(.13, .57, .3), .1), draw(c(86, 84, 84), c(.86, .09, .04, .01)),
  draw(c(10, 9, 11, 10), c(.4, .3, .2, .1), .2), draw(c(40, 41), c(.03, .1, .2, .35, .2, .1, .02), .2),
  draw(c(79, 81, 74), c(.02, .15, .42, .37, .04)), draw(rep(15, 6), c(.8, .2), .3), draw(c(50, 50, 50), c(.7, .2, .1), 1.1),
  cbind(draw(c(30, 28, 31), c(.2, .8)), 0)[, c(1, 3, 2)], rbind(draw(c(14, 15), c(.3, .3, .4)), 0)[c(1, 3, 2), ],
  diag(sample(3:6, 1), 3), matrix(sample(2:5, 1), 3, 3), cbind(c(1, 0, 0), c(0, 1, 0), sample(60:90, 3)))
for (x in tables) {
  case("table_test", list(counts = x, method = "chi-square"), chi(suppressWarnings(chisq.test(trim(x), correct = FALSE))), "stats::chisq.test(correct=FALSE), without empty rows and columns")
  case("table_test", list(counts = x, method = "likelihood-ratio"), chi(GTest(trim(x))), "DescTools::GTest, without empty rows and columns", atol = 1e-11)
  case("table_test", list(counts = x, method = "fisher"), list(p_value = fisher.test(trim(x), workspace = 2e7)$p.value), "stats::fisher.test(workspace=2e7)", 1e-6, 0)
}
large <- list(draw(c(86, 84, 84), c(.1, .2, .3, .4)), draw(c(86, 84, 84), rep(.25, 4), .15), draw(c(86, 84, 84), rep(.25, 4), .55),
              draw(c(1000, 990, 1010), c(.02, .94, .04), .2), draw(c(1000, 990, 1010), c(.04, .89, .07)), draw(c(1000, 990, 1010), c(.04, .92, .04), .6))
for (x in large) {
  got <- tryCatch(fisher.test(x, workspace = 2e7)$p.value, error = function(e) sub("\n.*", "", conditionMessage(e))); right <- enumerate(x)
  if (is.numeric(got) && abs(got / right - 1) < 5e-7) {
    case("table_test", list(counts = x, method = "fisher"), list(p_value = got), "stats::fisher.test(workspace=2e7), confirmed by enumeration", 1e-6, 0)
  } else case("table_test", list(counts = x, method = "fisher"), list(p_value = right), "own R code: enumeration in generate.R", 1e-6, 0,
              deviation = "categorical-fexact", reference_value = list(p_value = got))
}
repeat { x <- draw(c(1000, 990, 1010), c(.2, .5, .3)); if (chisq.test(x)$p.value > .5) break }   # fisher.test is slow for a smaller p
case("table_test", list(counts = x, method = "fisher"), list(p_value = fisher.test(x, workspace = 2e7)$p.value), "stats::fisher.test(workspace=2e7)", 1e-5, 0)
x <- cbind(sample(20:30, 3), 0, 0)
case("table_test", list(counts = x, method = "chi-square"), undefined, "by definition: only one category is observed")
case("table_test", list(counts = x, method = "fisher"), list(p_value = fisher.test(x)$p.value), "stats::fisher.test")
for (bad in list(rbind(c(1, 2.5), c(3, 4)), rbind(c(1, -2), c(3, 4)), rbind(c(1, 2, 3)), matrix(0, 2, 3), list(1:3, 1:2)))
  case("table_test", list(counts = bad, method = "chi-square"))
case("table_test", list(counts = tables[[1]], method = "exact"))

# ---- common_table_test ----------------------------------------------------------------------------------------------
layers <- function(...) { l <- list(...); aperm(array(unlist(l), c(dim(l[[1]]), length(l))), c(3, 1, 2)) }
strata <- function(sizes, arms, p, shift) do.call(layers, lapply(sizes, function(k) draw(rmultinom(1, k, rep(1, arms)), p * runif(length(p), .5, 1.5), shift)))
cmh <- function(x, method, ...) {
  o <- list(...); y <- if (length(dim(x)) == 2) layers(x) else x
  d <- as.data.frame(which(y > 0, arr.ind = TRUE)); names(d) <- c("h", "i", "j"); d <- d[rep(seq_len(nrow(d)), y[y > 0]), ]
  arms <- length(unique(d$i)); categories <- length(unique(d$j))
  d <- d[ave(d$h, d$h, FUN = length) > 1, ]
  value <- function(k, given) {
    if (is.null(o$scores) || o$scores == "table") return(if (is.null(given)) as.numeric(k) else given[k])
    ave(as.numeric(k), d$h, FUN = function(v) rank(v) / if (o$scores == "modridit") length(v) + 1 else 1)
  }
  d$u <- if (method == "correlation") value(d$i, o$row_scores) else factor(d$i)
  d$v <- if (method == "general") factor(d$j) else value(d$j, o$column_scores)
  d$h <- factor(d$h)
  h <- independence_test(if (nlevels(d$h) > 1) v ~ u | h else v ~ u, data = d, teststat = "quadratic")
  got <- list(statistic = as.numeric(statistic(h)), df = h@statistic@df, p_value = pchisq(as.numeric(statistic(h)), h@statistic@df, lower.tail = FALSE))
  full <- switch(method, general = (arms - 1) * (categories - 1), `row-mean` = arms - 1, correlation = 1)
  args <- c(list(counts = x, method = method), o); source <- "coin::independence_test(teststat='quadratic'), blocked by stratum"
  if (got$df == full) case("common_table_test", args, got, source, 1e-8, 1e-11)
  else case("common_table_test", args, undefined, source, deviation = "categorical-singular", reference_value = got)
}
sites <- strata(c(41, 1, 18, 25, 16, 3, 2, 25, 21, 31, 4, 9, 0, 6, 8, 7, 13), 3, c(.04, .18, .4, .32, .06), .1)
gap <- strata(c(60, 45, 30), 4, c(.2, .2, .2, .2, .2), .1); gap[, , 2] <- 0; gap[, 3, ] <- 0
sets <- list(strata(c(52, 54), 2, c(.4, .6), .6), strata(c(134, 29, 68), 3, c(.55, .45), .2), strata(c(20, 150, 60, 12), 2, c(.1, .3, .4, .2), .3),
             sites, gap, draw(c(25, 30, 28), c(.3, .3, .2, .2), .2), strata(rep(75, 40), 3, c(.05, .85, .1), .15))
for (x in sets) {
  size <- tail(dim(x), 2)
  cmh(x, "general")
  for (method in c("row-mean", "correlation")) { cmh(x, method); cmh(x, method, scores = "rank"); cmh(x, method, scores = "modridit") }
  cmh(x, "row-mean", scores = "table", column_scores = cumsum(sample(1:9, size[2])) / 2)
  cmh(x, "correlation", row_scores = c(0, 81, 54, 120)[seq_len(size[1])], column_scores = round(rnorm(size[2]), 2))
}
cmh(sets[[2]], "correlation", row_scores = c(0, 54, 81))
x <- strata(c(70, 90, 50), 3, c(.3, .3, .4), .2)
case("common_table_test", list(counts = x, method = "general"), chi(mantelhaen.test(aperm(x, c(2, 3, 1)))), "stats::mantelhaen.test")
apart <- strata(c(60, 70), 4, c(.3, .4, .3), .2); apart[1, 3:4, ] <- 0; apart[2, 1:2, ] <- 0      # no stratum links arms 1-2 with 3-4
alone <- strata(c(60, 70, 0), 3, c(.3, .4, .3, 0), .2); alone[3, 1, 4] <- 1                        # a category seen only in a stratum of one
for (x in list(apart, alone)) for (method in c("general", "row-mean", "correlation")) cmh(x, method)
flat <- layers(cbind(sample(3:9, 3), 0, 0), cbind(0, 0, sample(3:9, 3)))
for (o in list(list(method = "general"), list(method = "row-mean", column_scores = c(.1, .3, .7)), list(method = "correlation", scores = "modridit")))
  case("common_table_test", c(list(counts = flat), o), undefined, "by definition: the response does not vary in any stratum")
for (o in list(list(method = "general", scores = "rank"), list(method = "general", column_scores = 1:2), list(method = "row-mean", row_scores = 1:3),
               list(method = "row-mean", scores = "rank", column_scores = 1:2), list(method = "correlation", row_scores = 1:2), list(method = "row-mean", scores = "savage")))
  case("common_table_test", c(list(counts = sets[[2]]), o))

# ---- trend_test -----------------------------------------------------------------------------------------------------
doses <- list(list(c(86, 84, 84), c(0, 54, 81), c(.1, .15, .25)), list(c(10, 10, 10, 10), 1:4, c(.1, .3, .5, .6)), list(c(32, 33, 32, 32, 32), 0:4, c(.6, .5, .5, .4, .3)),
              list(c(50, 12, 9, 20), c(0, 2.5, 10, 40), c(.04, .1, .1, .25)), list(c(8, 8, 8, 8), c(.1, .2, .3, .4), c(.3, .4, .5, .6)), list(c(15, 25), 0:1, c(.2, .5)),
              list(c(12, 14, 9), c(3, 1, 2), c(.7, .2, .4)), list(c(20, 20, 20, 20), c(0, 1, 1, 2), c(.2, .3, .3, .5)), list(c(7, 6, 8), round(log(c(1, 3, 20)), 4), c(.2, .4, .8)),
              list(c(200, 190, 210, 205), 0:3, c(.02, .03, .04, .06)), list(c(6, 6, 6), 1:3, c(0, .5, 1)))
doses <- lapply(doses, function(d) list(x = rbinom(length(d[[1]]), d[[1]], d[[3]]), n = d[[1]], scores = d[[2]]))
doses <- c(doses, list(list(x = c(3, 5, 3), n = rep(sample(9:14, 1), 3), scores = c(.1, .2, .3)), list(x = c(0, 0, 1), n = sample(20:40, 3), scores = 1:3)))
for (a in doses) {
  d <- data.frame(s = as.numeric(rep(rep(a$scores, 2), c(a$x, a$n - a$x))), y = factor(rep(1:2, c(sum(a$x), sum(a$n - a$x)))))
  # Whole-number scores give the same test, and let coin use its exact shift algorithm.
  d$s <- round((d$s - min(d$s)) * Find(function(k) all(abs(a$scores * k - round(a$scores * k)) < 1e-7), 10^(0:4)))
  exact <- function(side) as.numeric(pvalue(independence_test(s ~ y, data = d, alternative = side, distribution = coin::exact(algorithm = "shift"))))
  h <- suppressWarnings(prop.trend.test(a$x, a$n, a$scores))
  z <- sign(as.numeric(statistic(independence_test(s ~ y, data = d)))) * sqrt(unname(h$statistic))
  case("trend_test", c(a, method = "cochran-armitage"), list(statistic = z, p_value = h$p.value, p_less = pnorm(z), p_greater = pnorm(-z)), "stats::prop.trend.test: the signed root")
  case("trend_test", c(a, method = "exact"), list(statistic = z, p_value = exact("two.sided"), p_less = exact("less"), p_greater = exact("greater")),
       "coin::independence_test(distribution=exact())", 1e-8)
}
none <- list(x = c(0, 0, 0), n = sample(10:20, 3), scores = 1:3)
case("trend_test", c(none, method = "cochran-armitage"), undefined, "by definition: no events, so no variance")
case("trend_test", c(none, method = "exact"), list(p_value = 1, p_less = 1, p_greater = 1), "by definition: only one table is possible")
for (a in list(list(x = c(1, 9), n = c(5, 5), scores = 1:2), list(x = c(1, 0, 2), n = c(5, 0, 5), scores = 1:3), list(x = 1:3, n = rep(5, 3), scores = 1:2), list(x = 1:3, n = rep(5, 3), scores = rep(2, 3))))
  case("trend_test", c(a, method = "cochran-armitage"))

# ---- adjust_p_values ------------------------------------------------------------------------------------------------
some <- function(k, top = .06) signif(runif(k, 0, top), 4)
for (p in list(I(some(1)), some(3), some(6, .1), sample(c(rep(some(2), 2), 0, 1, .5)), signif(runif(25)^3, 4))) {
  for (method in c("bonferroni", "holm", "hochberg", "hommel", "benjamini-hochberg"))
    case("adjust_p_values", list(p = p, method = method), list(adjusted = p.adjust(as.numeric(p), if (method == "benjamini-hochberg") "BH" else method)), "stats::p.adjust")
}
shortcut <- function(g, p) pmin(1, graph_test_shortcut(g, p)$outputs$adjusted_p)
for (p in list(some(2), some(4), sort(some(5)), c(.3, some(3)))) case("adjust_p_values", list(p = p, method = "fixed-sequence"),
  list(adjusted = shortcut(fixed_sequence(length(p)), p)), "graphicalMCP::graph_test_shortcut(fixed_sequence())")
graph <- function(w, g, p = some(length(w), .04)) case("adjust_p_values", list(p = p, method = "graphical", weights = w, transitions = g),
  list(adjusted = shortcut(graph_create(w, g), p)), "graphicalMCP::graph_test_shortcut")
successive <- rbind(c(0, 0, 1, 0), c(0, 0, 0, 1), c(0, 1, 0, 0), c(1, 0, 0, 0)); e <- 1e-4
graph(c(.5, .5, 0, 0), successive); graph(c(.5, .5, 0, 0), successive, c(.01, .01, .01, .01)); graph(c(.5, .5, 0, 0), successive, c(.6, some(1), 0, some(1)))
graph(c(.5, .3, .2), rbind(c(0, 1, 0), c(0, 0, 1), 0)); graph(rep(.25, 4), (1 - diag(4)) / 3); graph(c(.6, .3, .1), matrix(0, 3, 3))
graph(c(.5, .5, 0), rbind(c(0, 1, 0), c(1, 0, 0), 0))                                                        # the third is never reached
graph(c(.25, .25, .5), rbind(c(0, 1, 0), c(1, 0, 0), c(.5, .5, 0)), c(.001, .002, .02) + some(3, .001))      # a zero denominator
graph(c(.5, .5, 0, 0), rbind(c(0, 1, 0, 0), c(1 - e, 0, .8 * e, .2 * e), c(0, 0, 0, 1), c(0, 0, 1, 0)))      # epsilon edges
for (k in c(3, 4, 5, 6, 8, 10)) {
  share <- function(j, total) as.vector(rmultinom(1, total, runif(j)^3)) / 20
  graph(share(k, sample(c(16, 20, 20), 1)), t(sapply(1:k, function(i) append(share(k - 1, sample(c(14, 20, 20), 1)), 0, i - 1))))
}
swap <- 1 - diag(2); two <- c(.01, .02)
for (a in list(list(p = c(.1, 1.2), method = "holm"), list(p = list(.1, "BARE_NAN"), method = "holm"), list(p = two, method = "holm", weights = c(.5, .5)),
               list(p = two, method = "graphical", weights = c(.5, .5)), list(p = two, method = "graphical", weights = c(.6, .5), transitions = swap),
               list(p = two, method = "graphical", weights = c(.5, .5), transitions = 1.1 * swap), list(p = two, method = "graphical", weights = c(.5, .5), transitions = matrix(.5, 2, 2))))
  case("adjust_p_values", a)

# ---- pool_imputations -----------------------------------------------------------------------------------------------
pooled <- function(q, s, complete_df = NULL, level = NULL, null = NULL) {
  args <- Filter(Negate(is.null), list(estimates = q, std_errors = s, method = if (is.null(complete_df)) "rubin" else "barnard-rubin", complete_df = complete_df, level = level, null = null))
  table <- function(v) suppressWarnings(pool.table(data.frame(term = "q", estimate = v, std.error = s), type = "all", conf.level = c(level, .95)[1], dfcom = c(complete_df, Inf)[1]))
  a <- table(q); b <- table(q - c(null, 0)[1])
  case("pool_imputations", args, list(estimate = a$estimate, std_error = a$std.error, lower = a$conf.low, upper = a$conf.high, df = a$df, statistic = b$statistic,
       p_value = b$p.value, p_less = pt(b$statistic, a$df), p_greater = pt(-b$statistic, a$df), between_variance = a$b, within_variance = a$ubar,
       relative_increase = a$riv, missing_information = pool.scalar(q, s^2)$fmi), "mice::pool.table; missing_information from mice::pool.scalar(n=Inf)", 1e-8)
}
for (k in list(c(2, .15, .03, .06, 28), c(5, -.4, .3, .2, 237.5), c(20, .12, .02, .055, 4), c(100, .7, .1, .3, 60), c(10, 1500, .01, 40, 12), c(3, 0, .4, .1, 500))) {
  q <- signif(rnorm(k[1], k[2], k[3]), 8); s <- signif(k[4] * runif(k[1], .9, 1.1), 6)
  pooled(q, s); pooled(q, s, k[5], sample(c(.8, .9, .975), 1), round(k[2] - k[4], 2))
}
pooled(q, s, level = .9, null = -.1); pooled(q, s, 30)
q <- rep(round(runif(1, .1, .2), 3), 7); s <- round(runif(7, .05, .06), 4)
pooled(q, s); pooled(q, s, 20)
q <- round(runif(4), 3); a <- pool.scalar(q, rep(0, 4))
case("pool_imputations", list(estimates = q, std_errors = rep(0, 4), method = "rubin"), list(estimate = a$qbar, between_variance = a$b, df = NaN, lower = NaN, upper = NaN, p_value = NaN),
     "mice::pool.scalar", deviation = "categorical-zero-within", reference_value = list(df = a$df))
ok <- list(estimates = c(.1, .2), std_errors = c(.1, .1), method = "rubin")
for (change in list(list(estimates = I(.1), std_errors = I(.1)), list(std_errors = c(.1, -.1)), list(std_errors = rep(.1, 3)), list(estimates = list(.1, "BARE_NAN")),
                    list(complete_df = 30), list(method = "barnard-rubin"), list(method = "barnard-rubin", complete_df = 0))) {
  a <- ok; a[names(change)] <- change; case("pool_imputations", a)
}

used <- c("coin", "DescTools", "graphicalMCP", "mice")
write_json(list(name = paste0(prefix, "r-categorical"), system = "R",
  software = paste0("R ", getRversion(), "; ", paste(used, sapply(used, function(p) packageDescription(p)$Version), collapse = ", ")), obtained = "executed",
  source = paste0("generate.R in the r-categorical pack", if (prefix == "") paste0(", with seed ", seed), ". Each case names its R function. All data are synthetic. ",
                  "graphicalMCP is github.com/openpharma/graphicalMCP at f39d02c."),
  date = format(Sys.Date()), credit = paste("The R Core Team, and the authors of", paste(used, collapse = ", "))), file.path(out, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
