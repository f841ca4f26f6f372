# Writes the reference pack r-cicalc.  Usage: Rscript generate.R OUTDIR [SEED]
#
# Every case is computed twice: by cicalc, and from the definitions in section 1 below.
# Where the two agree, the case stores cicalc's figures. Where they differ, the case stores the
# definition's figures as a deviation, and the script stops unless a listed cause applies.
# A SEED gives another draw of the random cases, without the fixed examples.
# Which tables show the cause "cicalc-cubic" depends on rounding, so on the platform.

suppressPackageStartupMessages(library(cicalc))
stopifnot(packageVersion("cicalc") == "0.2.2")
invisible(Sys.setlocale("LC_COLLATE", "C"))

command_line <- commandArgs(trailingOnly = TRUE)
out_dir <- command_line[1]
main_draw <- length(command_line) < 2
seed <- if (main_draw) 20260630L else as.integer(command_line[2])
pack <- if (main_draw) "r-cicalc" else "held-r-cicalc"

CLOSED_FORM <- 1e-10 # figures are stored to 12 significant digits
ROOT <- 2e-8         # twice the tolerance of cicalc's root finder
GRID <- 2.1e-6       # just over one step of the grid that ci_prop_diff_mn falls back on


# ---- 1. The definitions ------------------------------------------------------------------------

z_of <- function(level) qnorm((1 + level) / 2)
clip <- function(value, low, high) pmin(pmax(value, low), high)
solve_for <- function(f, from, to) uniroot(f, c(from, to), tol = 1e-14)$root
interval <- function(estimate, limits, ...) {
  list(estimate = estimate, conf.low = limits[[1]], conf.high = limits[[2]], ...)
}

# Wilson limits, with the count moved outwards by `shift` (0, or 1/2 for the continuity correction).
wilson <- function(x, n, z, shift) {
  limit <- function(k, side) (k + z^2 / 2 + side * z * sqrt(k * (n - k) / n + z^2 / 4)) / (n + z^2)
  list(limit(pmax(x - shift, 0), -1), limit(pmin(x + shift, n), 1))
}

# prop.test() drops its correction at x = n/2. The native methods do not.
shift_of <- function(x, n, correct, native) if (correct) 0.5 * (native | 2 * x != n) else 0

one_proportion <- function(fun, x, n, a, native) {
  z <- z_of(a$conf.level)
  tail <- (1 - a$conf.level) / 2
  wald <- function(p, size, extra) clip(p + c(-1, 1) * (z * sqrt(p * (1 - p) / size) + extra), 0, 1)
  ends <- function(low, high) c(if (x == 0) 0 else low, if (x == n) 1 else high)
  mid_below <- function(p) pbinom(x, n, p) - dbinom(x, n, p) / 2
  shift <- shift_of(x, n, a$correct, native)
  chi_square <- (abs(x - n / 2) - shift)^2 / (n / 4)
  switch(fun,
    ci_prop_wald = interval(x / n, wald(x / n, n, a$correct / (2 * n))),
    ci_prop_agresti_coull = interval(x / n, wald((x + z^2 / 2) / (n + z^2), n + z^2, 0)),
    ci_prop_jeffreys = interval(x / n, ends(qbeta(tail, x + 0.5, n - x + 0.5), qbeta(1 - tail, x + 0.5, n - x + 0.5))),
    ci_prop_mid_p = interval(x / n, ends(
      solve_for(function(p) mid_below(p) - 1 + tail, 0, 1), solve_for(function(p) mid_below(p) - tail, 0, 1)
    )),
    ci_prop_wilson = interval(x / n, wilson(x, n, z, shift),
      statistic = chi_square, p.value = pchisq(chi_square, 1, lower.tail = FALSE), parameter = 1
    ),
    ci_prop_clopper_pearson = interval(x / n, ends(qbeta(tail, x, n - x + 1), qbeta(1 - tail, x + 1, n - x)),
      statistic = x, p.value = min(1, 2 * pbinom(min(x, n - x), n, 0.5)), parameter = n
    )
  )
}

# `k` is a data frame of counts (x1, n1, x2, n2), one row a stratum.
mh_weights <- function(k) k$n1 * k$n2 / (k$n1 + k$n2)
differences <- function(k) k$x1 / k$n1 - k$x2 / k$n2

# The restricted estimate of p2, by bisection on the slope of the log likelihood: no cubic is solved.
restricted_p2 <- function(k, delta) {
  slope <- function(x, n, p) x / (abs(p) + 1e-300) - (n - x) / (abs(1 - p) + 1e-300)
  low <- rep(max(0, -delta), length(k$x1))
  width <- 1 - abs(delta)
  for (step in 1:50) {
    width <- width / 2
    middle <- low + width
    low <- low + width * (slope(k$x1, k$n1, middle + delta) + slope(k$x2, k$n2, middle) > 0)
  }
  low + width / 2
}

score_z <- function(k, delta, bias_factor) {
  k <- as.list(k)
  size <- k$n1 + k$n2
  if (delta == 0 && all(k$x1 + k$x2 == 0 | k$x1 + k$x2 == size)) return(NA_real_) # 0/0: not compared
  w <- proportions(mh_weights(k))
  p2 <- restricted_p2(k, delta)
  p1 <- clip(p2 + delta, 0, 1)
  variance <- (p1 * (1 - p1) / k$n1 + p2 * (1 - p2) / k$n2) * (if (bias_factor) size / (size - 1) else 1)
  (sum(w * differences(k)) - delta) / sqrt(sum(w^2 * variance))
}

score_limits <- function(k, level, bias_factor) {
  d <- weighted.mean(differences(k), mh_weights(k))
  limit <- function(side) {
    if (side * d > 1 - 1e-12) return(side)
    gap <- function(delta) atan(score_z(k, delta, bias_factor) + side * z_of(level))
    solve_for(gap, d + side * 1e-11, side * (1 - 1e-11))
  }
  c(limit(-1), limit(1))
}

score_test <- function(k, delta, bias_factor) {
  if (is.null(delta)) return(list())
  z <- vapply(delta, score_z, 0, k = k, bias_factor = bias_factor)
  list(delta = delta, statistic = z, p.value = pnorm(-abs(z)))
}

one_table <- function(fun, k, a) {
  z <- z_of(a$conf.level)
  x <- c(k$x1, k$x2)
  n <- c(k$n1, k$n2)
  p <- x / n
  d <- p[1] - p[2]
  around <- function(half) interval(d, clip(d + c(-1, 1) * half, -1, 1))
  # The roots in t of (d - t)^2 = z^2 Var, with p1 = psi + t/2 and p2 = psi - t/2.
  beal <- function(psi) {
    u <- sum(1 / n) / 4
    v <- (1 / n[1] - 1 / n[2]) / 4
    leading <- 1 + z^2 * u
    centre <- (d + z^2 * v * (1 - 2 * psi)) / leading
    product <- (d^2 - 4 * z^2 * u * psi * (1 - psi)) / leading
    interval(centre, clip(centre + c(-1, 1) * sqrt(centre^2 - product), -1, 1))
  }
  score <- function(bias_factor) {
    c(interval(d, score_limits(k, a$conf.level, bias_factor)), score_test(k, a$delta, bias_factor))
  }
  arms <- wilson(x, n, z, a$correct / 2)
  below <- p - arms[[1]]
  above <- arms[[2]] - p
  switch(fun,
    ci_prop_diff_wald = around(z * sqrt(sum(p * (1 - p) / n)) + a$correct * sum(1 / n) / 2),
    ci_prop_diff_ha = around(z * sqrt(sum(p * (1 - p) / (n - 1))) + 1 / (2 * min(n))),
    ci_prop_diff_haldane = beal(mean(p)),
    ci_prop_diff_jp = beal(mean((x + 0.5) / (n + 1))),
    ci_prop_diff_nc = interval(d, c(d - sqrt(below[1]^2 + above[2]^2), d + sqrt(above[1]^2 + below[2]^2))),
    ci_prop_diff_mee = score(FALSE),
    ci_prop_diff_mn = score(TRUE)
  )
}

# Yan and Su's critical value for each stratum.
is_flat <- function(x, n) all(x == 0 | x == n)
stratum_z <- function(x, n, w, level) {
  spread <- w * sqrt(if (is_flat(x[w > 0], n[w > 0])) 1 / n else x * (n - x) / n^3)
  z_of(level) * sqrt(sum(spread^2)) / sum(spread)
}

iterated_weights <- function(x, n, level, rounds) {
  w <- proportions(rep(1, length(n)))
  for (round in seq_len(rounds)) {
    previous <- w
    limits <- wilson(x, n, stratum_z(x, n, w, level), 0)
    w <- proportions(1 / (limits[[2]] - limits[[1]])^2)
    if (sum(abs(w - previous)) < 0.001) break
  }
  w
}

stratified_wilson <- function(x, n, w, z, shift) vapply(wilson(x, n, z, shift), function(l) sum(w * l), 0)

common_wilson <- function(x, n, a, native) {
  given <- "weights" %in% names(a)
  w <- if (given) a$weights else iterated_weights(x, n, a$conf.level, a$max.iterations)
  z <- stratum_z(x, n, if (given) w else rep(1, length(n)), a$conf.level)
  interval(sum(x) / sum(n), stratified_wilson(x, n, w, z, shift_of(x, n, a$correct, native)), weights = w)
}

stratum_limits <- function(k, level) vapply(seq_len(nrow(k)), function(h) score_limits(k[h, ], level, TRUE), c(0, 0))

summary_score <- function(limits, level) {
  precision <- (2 * z_of(level) / (limits[2, ] - limits[1, ]))^2
  centre <- weighted.mean(colMeans(limits), precision)
  interval(centre, centre + c(-1, 1) * z_of(level) / sqrt(sum(precision)), weights = proportions(precision))
}

has_both_arms <- function(k) k$n1 > 0 & k$n2 > 0

several_tables <- function(fun, all_strata, a, native) {
  used <- has_both_arms(all_strata)
  k <- all_strata[used, ]
  z <- z_of(a$conf.level)
  size <- k$n1 + k$n2
  w <- mh_weights(k)
  d <- weighted.mean(differences(k), w)
  result <- switch(fun,
    ci_prop_diff_mh_strata = {
      p1 <- k$x1 / k$n1
      p2 <- k$x2 / k$n2
      terms <- if (a$sato_var) {
        w * (d * (k$n1 * (p2 - 0.5) - k$n2 * (p1 - 0.5)) / size + (p1 * (1 - p2) + p2 * (1 - p1)) / 2)
      } else {
        w^2 * (p1 * (1 - p1) / k$n1 + p2 * (1 - p2) / k$n2)
      }
      variance <- max(sum(terms) / sum(w)^2, 0)
      statistic <- if (variance > 1e-14) d / sqrt(variance) else NA_real_
      interval(d, d + c(-1, 1) * z * sqrt(variance),
        variance = variance, statistic = statistic, p.value = 2 * pnorm(-abs(statistic)), weights = proportions(w)
      )
    },
    ci_rel_risk_cmh_strata = {
      top <- sum(w * k$x1 / k$n1)
      bottom <- sum(w * k$x2 / k$n2)
      variance <- sum((w * (k$x1 + k$x2) - k$x1 * k$x2) / size) / (top * bottom)
      interval(top / bottom, top / bottom * exp(c(-1, 1) * z * sqrt(variance)), variance = variance)
    },
    ci_prop_diff_mn_strata = c(
      if (a$method == "score") interval(d, score_limits(k, a$conf.level, TRUE), weights = w)
      else summary_score(stratum_limits(k, a$conf.level), a$conf.level),
      score_test(k, a$delta, TRUE)
    ),
    ci_prop_diff_nc_strata = {
      w <- if (a$weights_method == "cmh") proportions(w) else iterated_weights(k$x1 + k$x2, size, a$conf.level, 10)
      arm_variance <- function(x, n) { # at the arm's lower limit, and at its upper limit
        limits <- stratified_wilson(x, n, w, stratum_z(x, n, w, a$conf.level), shift_of(x, n, a$correct, native))
        sum(w^2 / n) * pmax(limits * (1 - limits), 0)
      }
      d <- sum(w * differences(k))
      interval(d, d + c(-1, 1) * z * sqrt(arm_variance(k$x1, k$n1) + rev(arm_variance(k$x2, k$n2))), weights = w)
    }
  )
  if (!is.null(result$weights)) result$weights <- replace(numeric(length(used)), used, result$weights)
  result
}

DEFAULTS <- list(
  conf.level = 0.95, correct = FALSE, sato_var = TRUE, method = "score", weights_method = "wilson", max.iterations = 10
)

# Counts of the complete rows. `a$strata` is a list of columns; the first varies fastest.
counts_of <- function(fun, a) {
  everyone <- rep(1, length(a$x))
  by <- if (is.null(a$by)) everyone else a$by
  groups <- unique(by[!is.na(by)])
  if (fun == "ci_prop_diff_nc_strata") groups <- rev(sort(groups)) else if (!is.character(by)) groups <- sort(groups)
  stratum <- if (is.null(a$strata)) factor(everyone) else interaction(a$strata)
  complete <- !is.na(a$x) & !is.na(by) & !is.na(stratum)
  stratum <- droplevels(stratum[complete])
  count <- function(rows) as.numeric(table(stratum[rows[complete]]))
  first <- by == groups[1]
  data.frame(x1 = count(first & a$x), n1 = count(first), x2 = count(!first & a$x), n2 = count(!first))
}

# What a function should return, under cicalc's field names.
defined <- function(fun, k, a, native) {
  totals <- list(n = c(sum(k$x1), sum(k$x2)), N = c(sum(k$n1), sum(k$n2)))
  if (is.null(a$by) || fun == "ci_prop_diff_nc_strata") totals <- lapply(totals, sum)
  fields <- if (is.null(a$by)) {
    if (is.null(a$strata)) one_proportion(fun, k$x1, k$n1, a, native) else common_wilson(k$x1, k$n1, a, native)
  } else {
    if (is.null(a$strata)) one_table(fun, k, a) else several_tables(fun, k, a, native)
  }
  c(totals, fields, conf.level = a$conf.level)
}


# ---- 2. Comparing cicalc with the definitions --------------------------------------------------

# Calls cicalc, with vectors or through `data =`. An error comes back as its message.
run <- function(fun, a, framed = FALSE) {
  if (framed) {
    a$data <- frame_of(a)
    a$x <- quote(response)
    if (!is.null(a$by)) a$by <- quote(arm)
    if (!is.null(a$strata)) a$strata <- str2lang(sprintf("c(%s)", toString(strata_names(a))))
  } else if (!is.null(a$strata)) {
    a$strata <- unlist(a$strata, use.names = FALSE)
  }
  tryCatch(unclass(suppressMessages(suppressWarnings(do.call(fun, a)))), error = function(e) {
    paste("error:", trimws(gsub("\\s+", " ", iconv(conditionMessage(e), "UTF-8", "ASCII", sub = ""))))
  })
}
strata_names <- function(a) sprintf("factor%d", seq_along(a$strata))
frame_of <- function(a) {
  columns <- c(list(response = a$x, arm = a$by), setNames(as.list(a$strata), strata_names(a)))
  as.data.frame(Filter(Negate(is.null), columns))
}

is_summary <- function(fun, a) fun == "ci_prop_diff_mn_strata" && a$method == "summary score"

# cicalc's own convergence error. For the summary score, each stratum limit's error is carried
# through to the figures that `view` picks from the result.
tolerance_of <- function(fun, k, a, view) {
  k <- k[has_both_arms(k), ]
  limit_error <- function(limits) {
    ifelse(k$x1 == 0 | k$x2 == 0 | k$x1 == k$x2 | apply(abs(limits), 2, max) > 0.999, GRID, ROOT)
  }
  if (is_summary(fun, a)) {
    limits <- stratum_limits(k, a$conf.level)
    figures <- function(l) unlist(view(summary_score(l, a$conf.level)))
    error <- rep(limit_error(limits), each = 2)
    moves <- sapply(seq_along(limits), function(i) abs(figures(replace(limits, i, limits[i] + error[i])) - figures(limits)))
    return(signif(1.05 * max(rowSums(moves), ROOT), 2))
  }
  if (fun == "ci_prop_diff_mn") return(limit_error(stratum_limits(k, a$conf.level)))
  # At a difference of 1 or -1 a zero variance keeps a rounding error near 1e-16, and a limit its root.
  if (fun %in% c("ci_prop_diff_nc", "ci_prop_diff_mh_strata") && all(abs(differences(k)) == 1)) return(5e-8)
  if (fun %in% c("ci_prop_mid_p", "ci_prop_diff_mee", "ci_prop_diff_mn_strata")) ROOT else CLOSED_FORM
}

# The first listed cause that applies to this input, or NA.
cause_of <- function(fun, k, a, framed, native, right) {
  paired <- !is.null(a$by)
  stratified <- !is.null(a$strata)
  score <- fun %in% c("ci_prop_diff_mee", "ci_prop_diff_mn", "ci_prop_diff_mn_strata")
  from_wilson <- fun %in% c("ci_prop_wilson", "ci_prop_wilson_strata", "ci_prop_diff_nc_strata")
  used <- if (paired) k[has_both_arms(k), ] else k
  reach <- max(abs(if (is_summary(fun, a)) stratum_limits(used, a$conf.level) else c(right$conf.low, right$conf.high)))
  causes <- c(
    "cicalc-missing" = anyNA(a$x) || anyNA(a$by) || anyNA(unlist(a$strata)),
    "cicalc-data-level" = framed && fun == "ci_prop_diff_nc",
    "cicalc-data-strata" = framed && fun == "ci_prop_wilson_strata",
    "cicalc-strata-columns" = fun == "ci_prop_diff_nc_strata" && length(a$strata) > 1,
    "cicalc-empty-stratum" = paired && stratified && nrow(used) < nlevels(interaction(a$strata)),
    "cicalc-one-stratum" = paired && stratified && nrow(k) == 1,
    "cicalc-delta-vector" = is_summary(fun, a) && length(a$delta) > 1,
    "cicalc-overflow" = grepl("mh_strata", fun) && any(k$n1 * k$n2 * (k$n1 + k$n2) > .Machine$integer.max),
    "cicalc-mee-zero" = fun == "ci_prop_diff_mee" && (k$x1 == 0 || k$x2 == 0),
    "cicalc-search-range" = score && reach > 0.999,
    "cicalc-cubic" = score && any(2 * (k$x1 + k$x2) == k$n1 + k$n2),
    "cicalc-flat" = native && from_wilson && stratified && (is_flat(k$x1, k$n1) || paired && is_flat(k$x2, k$n2)),
    "cicalc-half" = native && from_wilson && a$correct && any(2 * k$x1 == k$n1),
    "cicalc-range" = native && stratified && fun != "ci_rel_risk_cmh_strata" && reach > 1
  )
  names(which(causes))[1]
}

agrees <- function(got, right, atol) {
  if (length(got) != length(right)) return(FALSE)
  close <- ifelse(is.finite(right), abs(got - right) <= atol + 1e-10 * abs(right), got == right)
  all(close %in% TRUE | not_compared(right) | (is.nan(got) & is.nan(right)))
}
not_compared <- function(value) is.na(value) & !is.nan(value)

# The expected figures of one call. `view` turns a cicalc result into the figures to store.
judge <- function(fun, args, framed = FALSE, native = FALSE, view = identity, finish = identity) {
  a <- modifyList(DEFAULTS, args)
  k <- counts_of(fun, a)
  definition <- defined(fun, k, a, native)
  right <- Filter(function(value) !all(not_compared(value)), finish(view(definition)))
  atol <- tolerance_of(fun, k, a, view)
  got <- run(fun, args, framed)
  if (is.list(got)) {
    got <- lapply(view(got)[names(right)], as.numeric)
    wrong <- !mapply(agrees, got, right, atol)
    if (!any(wrong)) return(list(expect = Map(function(g, r) replace(g, not_compared(r), NA), got, right), atol = atol))
    got <- got[wrong]
  }
  cause <- cause_of(fun, k, a, framed, native, definition)
  if (is.na(cause)) stop("unexplained: ", fun, " ", deparse1(list(counts = as.list(k), cicalc = got, right = right)))
  list(expect = right, atol = min(atol, 1e-7), deviation = cause, reference_value = got) # no grid error here
}


# ---- 3. Writing cases --------------------------------------------------------------------------

cases <- list()
python_names <- function(fields) setNames(fields, gsub(".", "_", names(fields), fixed = TRUE))

# A column of subject-level data, as a `rep` where that is shorter.
column <- function(values) {
  runs <- rle(paste(values))$lengths
  if (length(runs) < length(values) / 2) list(rep = I(values[cumsum(runs)]), times = I(runs)) else I(values)
}

figures <- function(fields, missing = NULL) {
  one <- function(v) if (not_compared(v)) missing else if (is.finite(v)) v else format(v)
  if (is.character(fields)) return(fields)
  python_names(lapply(fields, function(value) if (length(value) == 1) one(value) else lapply(value, one)))
}

add <- function(file, call, args, outcome, source = NULL, name = NULL) {
  if (is.null(name)) name <- sprintf("%04d", length(cases[[file]]) + 1)
  case <- list(id = paste(pack, file, name, sep = "/"), call = call, args = python_names(args))
  if (is.null(outcome$expect)) case$raises <- TRUE
  else case <- c(case, list(expect = figures(outcome$expect), atol = outcome$atol, rtol = 1e-10))
  case$source <- source
  case$deviation <- outcome$deviation
  if (!is.null(outcome$deviation)) case$reference_value <- figures(outcome$reference_value, "NA")
  cases[[file]] <<- c(cases[[file]], jsonlite::toJSON(case, auto_unbox = TRUE, digits = I(12), null = "null", na = "null"))
}

compat_args <- function(args, framed) {
  written <- args
  if (framed) {
    written$x <- "response"
    if (!is.null(args$by)) written$by <- "arm"
    if (!is.null(args$strata)) written$strata <- strata_names(args)
    written$data <- list(frame = lapply(frame_of(args), column))
  } else {
    for (name in intersect(c("x", "by", "strata"), names(args))) {
      written[[name]] <- column(unlist(args[[name]], use.names = FALSE))
    }
  }
  if (is.numeric(args[["weights"]])) written$weights <- I(args$weights)
  written
}

compat <- function(file, fun, rows, ..., framed = FALSE, expanded = NULL, source = NULL, name = NULL) {
  args <- c(rows, Filter(Negate(is.null), list(...)))
  written <- compat_args(args, framed)
  if (!is.null(expanded)) written$x <- list(call = "compat.cicalc.expand", args = expanded)
  add(file, paste0("compat.cicalc.", fun), written, judge(fun, args, framed), source, name)
}

# Bad input. `accepted` marks input that cicalc takes although it has no meaning.
refuse <- function(fun, rows, ..., accepted = FALSE) {
  args <- rows
  args[names(list(...))] <- list(...)
  got <- run(fun, args)
  if (is.list(got) != accepted) stop(fun, ": cicalc did not treat this input as listed: ", deparse1(list(...)))
  outcome <- if (accepted) {
    list(deviation = "cicalc-bad-input", reference_value = lapply(got[c("conf.low", "conf.high")], as.numeric))
  }
  add("raises", paste0("compat.cicalc.", fun), compat_args(args, FALSE), outcome)
}

# Subject-level rows for a table of counts. `strata` is a list of columns with one label a stratum.
rows_of <- function(k, arms = c("treat", "control"), strata = NULL, shuffle = FALSE, logical = FALSE) {
  cells <- expand.grid(outcome = 1:0, arm = 1:2, h = seq_len(nrow(k)))
  cells$size <- c(rbind(k$x1, k$n1 - k$x1, k$x2, k$n2 - k$x2))
  if (shuffle) cells <- cells[sample(nrow(cells)), ]
  cells <- cells[rep(seq_len(nrow(cells)), cells$size), ]
  rows <- list(x = if (logical) cells$outcome == 1 else cells$outcome)
  if (any(k$n2 > 0)) rows$by <- arms[cells$arm]
  if (!is.null(strata)) rows$strata <- lapply(strata, function(labels) labels[cells$h])
  rows
}
counts <- function(x1, n1, x2 = 0, n2 = 0) data.frame(x1, n1, x2, n2)
lettered <- function(k) list(letters[seq_len(nrow(k))])

# Each native method: the cicalc function that computes it, and the arguments that select it.
NATIVE <- list(
  proportion = list(
    "wald" = list("ci_prop_wald"), "wald-cc" = list("ci_prop_wald", correct = TRUE),
    "wilson" = list("ci_prop_wilson"), "wilson-cc" = list("ci_prop_wilson", correct = TRUE),
    "agresti-coull" = list("ci_prop_agresti_coull"), "jeffreys" = list("ci_prop_jeffreys"),
    "clopper-pearson" = list("ci_prop_clopper_pearson"), "mid-p" = list("ci_prop_mid_p")
  ),
  risk_difference = list(
    "wald" = list("ci_prop_diff_wald"), "wald-cc" = list("ci_prop_diff_wald", correct = TRUE),
    "hauck-anderson" = list("ci_prop_diff_ha"), "haldane" = list("ci_prop_diff_haldane"),
    "jeffreys-perks" = list("ci_prop_diff_jp"), "mee" = list("ci_prop_diff_mee"), "mn" = list("ci_prop_diff_mn"),
    "newcombe" = list("ci_prop_diff_nc"), "newcombe-cc" = list("ci_prop_diff_nc", correct = TRUE)
  ),
  common_proportion = list(
    "wilson" = list("ci_prop_wilson_strata"), "wilson-cc" = list("ci_prop_wilson_strata", correct = TRUE)
  ),
  common_risk_difference = list(
    "mh-sato" = list("ci_prop_diff_mh_strata"), "mh-independent" = list("ci_prop_diff_mh_strata", sato_var = FALSE),
    "mn" = list("ci_prop_diff_mn_strata"), "summary-score" = list("ci_prop_diff_mn_strata", method = "summary score"),
    "newcombe" = list("ci_prop_diff_nc_strata", weights_method = "cmh")
  ),
  common_risk_ratio = list("mh" = list("ci_rel_risk_cmh_strata"))
)
SCORE_TESTS <- c("mee", "mn")
WALD_TESTS <- c("mh-sato", "mh-independent", "summary-score")

# The native figures, read from a cicalc result.
native_view <- function(call, method, k, level, null, weighting) {
  function(result) {
    estimate <- switch(call,
      risk_difference = result$n[1] / result$N[1] - result$n[2] / result$N[2],
      common_proportion = if (is.null(weighting)) result$estimate else weighted.mean(k$x1 / k$n1, weighting),
      result$estimate
    )
    fields <- list(estimate = estimate, lower = result$conf.low, upper = result$conf.high)
    if (is.null(null)) return(fields)
    error <- (result$conf.high - result$conf.low) / (2 * z_of(level))
    z <- if (method %in% SCORE_TESTS) result$statistic else if (isTRUE(error < 1e-7)) NA_real_ else (estimate - null) / error
    c(fields, list(statistic = z, p_value = 2 * pnorm(-abs(z)), p_less = pnorm(z), p_greater = pnorm(-z)))
  }
}

# One native case. Several `tables` make one call on arrays.
native <- function(call, method, tables, level = 0.95, null = NULL, weighting = NULL, file = "native", name = NULL) {
  if (is.data.frame(tables)) tables <- list(tables)
  if (!method %in% c(SCORE_TESTS, WALD_TESTS)) null <- NULL
  stratified <- startsWith(call, "common_")
  choice <- NATIVE[[call]][[method]]
  truncate <- function(fields) {
    if (call == "common_risk_difference") fields[c("lower", "upper")] <- lapply(fields[c("lower", "upper")], clip, -1, 1)
    fields
  }
  outcomes <- lapply(tables, function(k) {
    args <- c(rows_of(k, strata = if (stratified) lettered(k)), choice[-1], conf.level = level)
    if (method %in% SCORE_TESTS) args$delta <- null
    if (call == "common_proportion") args$weights <- proportions(if (is.null(weighting)) k$n1 else weighting)
    judge(choice[[1]], args, native = TRUE, view = native_view(call, method, k, level, null, weighting), finish = truncate)
  })
  if (length(tables) > 1) { # an array case holds only tables on which cicalc is right
    sound <- vapply(outcomes, function(o) is.null(o$deviation), TRUE)
    tables <- tables[sound]
    outcomes <- outcomes[sound]
  }
  outcome <- outcomes[[1]]
  outcome$expect <- do.call(Map, c(list(c), lapply(outcomes, `[[`, "expect")))
  outcome$atol <- max(vapply(outcomes, `[[`, 0, "atol"))
  stack <- function(name) {
    values <- lapply(tables, function(k) if (stratified) I(k[[name]]) else k[[name]])
    if (length(values) == 1) values[[1]] else values
  }
  args <- sapply(c("x1", "n1", "x2", "n2"), stack, simplify = FALSE)
  if (endsWith(call, "proportion")) args <- list(x = args$x1, n = args$n1)
  args <- c(args, Filter(Negate(is.null), list(method = method, level = level, null = null, weighting = weighting)))
  add(file, call, args, outcome, name = name)
}

expand_case <- function(file, x, n, source = NULL) {
  values <- expand(x, n)
  # `T` is the array itself: a case must name a field.
  expect <- list(T = as.numeric(values), size = length(values))
  add(file, "compat.cicalc.expand", list(x = x, n = n), list(expect = expect, atol = 0), source)
}


# ---- 4. The manual's examples, and one worked case for each rule and deviation -----------------

ONE_SAMPLE <- unique(vapply(NATIVE$proportion, `[[`, "", 1))
TWO_SAMPLE <- unique(vapply(NATIVE$risk_difference, `[[`, "", 1))
STRATIFIED <- c(unname(NATIVE$common_risk_difference), list(list("ci_prop_diff_nc_strata"), list("ci_rel_risk_cmh_strata")))

manual_examples <- function() {
  example <- function(fun, rows, ...) compat("manual", fun, rows, ..., source = paste("manual, example of", fun))
  example("ci_prop_wald", list(x = rep(c(TRUE, FALSE), each = 5)), conf.level = 0.9)
  expand_case("manual", 4, 13, "manual, example of expand")
  expand_case("manual", c(9, 3), c(10, 10), "manual, example of expand")

  arms <- list(x = c(9, 3), n = c(10, 10))
  rows <- list(x = do.call(expand, arms), by = rep(c("treat", "control"), each = 10))
  for (fun in TWO_SAMPLE) example(fun, rows, expanded = arms)
  example("ci_prop_diff_mn", rows, conf.level = 0.99, expanded = arms)
  example("ci_prop_diff_mn", rows, delta = -0.1, expanded = arms)
  example("ci_prop_diff_mn", rows, framed = TRUE)

  arms <- list(x = c(9, 3, 7, 2), n = rep(10, 4))
  rows <- list(x = do.call(expand, arms), by = rep(c("treat", "control"), 20))
  rows$strata <- list(rep(c("stratum1", "stratum2"), each = 20))
  example("ci_prop_diff_mh_strata", rows, expanded = arms)
  example("ci_prop_diff_mh_strata", rows, sato_var = FALSE, expanded = arms)
  example("ci_prop_diff_mn_strata", rows, expanded = arms)
  example("ci_prop_diff_mn_strata", rows, method = "summary score", expanded = arms)
  example("ci_prop_diff_mn_strata", rows, conf.level = 0.99, expanded = arms)
  example("ci_prop_diff_mn_strata", rows, delta = 0.2, expanded = arms)
  example("ci_rel_risk_cmh_strata", rows, expanded = arms)

  # The manual draws these at random. A stratum is stored as the number of its factor level.
  draw <- function(values) sample(values, 100, replace = TRUE)
  draw_strata <- function() list(as.integer(interaction(draw(c("a", "b")), draw(c("x", "y", "z")))))
  set.seed(1)
  rows <- list(x = draw(c(TRUE, FALSE)), strata = draw_strata())
  example("ci_prop_wilson_strata", rows, conf.level = 0.9)
  example("ci_prop_wilson_strata", rows, weights = rep(1 / 6, 6), conf.level = 0.9)
  set.seed(1)
  rows <- list(x = draw(c(TRUE, FALSE)), by = draw(c("Placebo", "Treatment")), strata = draw_strata())
  example("ci_prop_diff_nc_strata", rows, weights_method = "cmh", conf.level = 0.95)
}

worked_cases <- function() {
  work <- function(name, fun, rows, ...) compat("worked", fun, rows, ..., name = name)
  work_native <- function(name, ...) native(..., file = "worked", name = name)
  by_letter <- function(k, ...) rows_of(k, strata = lettered(k), ...)
  single <- counts(9, 10, 3, 10)
  double <- counts(c(9, 7), c(12, 20), c(3, 2), c(10, 15))

  work("order-text", "ci_prop_diff_wald", rows_of(single))
  work("order-number", "ci_prop_diff_wald", rows_of(single, c(2, 1)))
  work("order-logical", "ci_prop_diff_wald", rows_of(single, c(TRUE, FALSE)))
  work("order-mh", "ci_prop_diff_mh_strata", by_letter(double, c("active", "placebo")))
  work("order-newcombe", "ci_prop_diff_nc_strata", by_letter(double, c("active", "placebo")), weights_method = "cmh")
  work("tail", "ci_prop_diff_mn", rows_of(single), delta = c(0.2, 0.9))
  work("half-compat", "ci_prop_wilson", rows_of(counts(5, 10)), correct = TRUE)
  work("no-numerator", "ci_rel_risk_cmh_strata", by_letter(transform(double, x1 = 0)))
  work("arm-of-one", "ci_prop_diff_ha", rows_of(counts(1, 1, 3, 10)))
  uneven <- counts(c(120, 3, 5), c(400, 10, 10))
  work("equal-weight-z", "ci_prop_wilson_strata", by_letter(uneven))
  work("own-weight-z", "ci_prop_wilson_strata", by_letter(uneven), weights = iterated_weights(uneven$x1, uneven$n1, 0.95, 10))

  # The table on which SAS output is published (PHUSE CAMIS, SAS/cmh.qmd).
  pilot <- counts(c(20, 8), c(40, 12), c(25, 4), c(49, 10))
  work_native("pilot-newcombe", "common_risk_difference", "newcombe", pilot)
  work_native("pilot-summary-score", "common_risk_difference", "summary-score", pilot, null = 0)
  work("pilot-newcombe-default", "ci_prop_diff_nc_strata", by_letter(pilot))
  work("pilot-summary-score-test", "ci_prop_diff_mn_strata", by_letter(pilot), method = "summary score", delta = 0)

  work("cubic", "ci_prop_diff_mn", rows_of(counts(15, 20, 5, 20)), delta = 0)
  work("cubic-mee", "ci_prop_diff_mee", rows_of(counts(7, 10, 3, 10)))
  work("cubic-strata", "ci_prop_diff_mn_strata", by_letter(counts(c(7, 7), c(10, 20), c(3, 2), c(10, 15))), delta = 0)
  work("mee-zero", "ci_prop_diff_mee", rows_of(counts(3, 10, 0, 10)))
  work("search-range", "ci_prop_diff_mn", rows_of(counts(10, 10, 0, 20)))
  work("search-range-mee", "ci_prop_diff_mee", rows_of(counts(9999, 10000, 1, 10000)))
  work("search-range-strata", "ci_prop_diff_mn_strata", by_letter(transform(double, x1 = n1, x2 = 0)))
  work("missing", "ci_prop_diff_wald", within(rows_of(single), x[2] <- NA))
  work("missing-stratum", "ci_prop_wilson_strata", within(by_letter(counts(c(12, 9), c(22, 35))), strata[[1]][2] <- NA))
  work("data-level", "ci_prop_diff_nc", rows_of(single), conf.level = 0.8, framed = TRUE)
  work("data-strata", "ci_prop_wilson_strata", by_letter(counts(c(12, 9), c(22, 35))), framed = TRUE)
  work("strata-columns", "ci_prop_diff_nc_strata", rows_of(double, strata = list(c("a", "b"), c("u", "u"))))
  work("empty-stratum", "ci_prop_diff_mh_strata", by_letter(rbind(double, counts(2, 4))))
  work("one-stratum", "ci_prop_diff_mn_strata", by_letter(single))
  work("delta-vector", "ci_prop_diff_mn_strata", by_letter(double), method = "summary score", delta = c(0.1, 0))
  large <- counts(c(1200, 900), c(2000, 2000), c(1000, 800), c(2000, 2000))
  work("overflow", "ci_rel_risk_cmh_strata", by_letter(large, logical = TRUE))
  work_native("half", "proportion", "wilson-cc", counts(5, 10))
  work_native("range", "common_risk_difference", "mh-sato", counts(c(5, 4), c(5, 5), c(0, 0), c(4, 6)))
  work_native("flat", "common_risk_difference", "newcombe", transform(double, x2 = 0))
}


# ---- 5. Random cases ---------------------------------------------------------------------------

pick <- function(values) values[[sample(length(values), 1)]]
coin <- function(chance = 0.5) runif(1) < chance
sometimes <- function(value, chance = 0.5) if (coin(chance)) value
some_level <- function() pick(c(0.8, 0.9, 0.95, 0.99))
some_null <- function() pick(c(0, 0, -0.2, -0.125, -0.1, -0.05, 0.05, 0.15, 0.3))
some_deltas <- function() pick(list(NULL, some_null(), some_null(), c(0, round(runif(2, -0.9, 0.9), 3))))
some_arms <- function() {
  sample(pick(list(c("treat", "control"), c("Active", "Placebo"), c("A", "B"), c(1, 2), c(9, 10), c(0, 54), c(TRUE, FALSE))))
}
some_labels <- function(h) list(sample(pick(list(letters, c(1:6, 10:14), paste0("site", 11:30))), h))
some_rows <- function(k, strata = NULL) rows_of(k, some_arms(), strata, shuffle = TRUE, logical = coin(0.3))

# Counts with 0 < x < n in every arm.
inner <- function(sizes, h = 1) {
  n <- sample(sizes, 2 * h, replace = TRUE)
  x <- clip(rbinom(2 * h, n, clip(runif(1, 0.1, 0.9) + runif(2 * h, -0.2, 0.2), 0.02, 0.98)), 1, n - 1)
  counts(x[1:h], n[1:h], x[-(1:h)], n[-(1:h)])
}
with_counts <- function(sizes, ..., h = 1) transform(inner(sizes, h), ...)
first_arm <- function(k) counts(k$x1, k$n1)

some_samples <- function() lapply(list(
  inner(10:60), inner(10:60), inner(61:400), inner(2:6), inner(5000:20000), counts(0, 1), counts(1, 1),
  with_counts(3:200, x1 = 0), with_counts(3:200, x1 = n1), with_counts(3:200, x1 = 1), with_counts(3:200, x1 = n1 - 1),
  with_counts(3:60, n1 = 2 * x1), with_counts(3:60, n1 = 2 * x1 + 1), with_counts(5000:20000, x1 = 2)
), first_arm)

some_tables <- function() list(
  inner(10:60), inner(10:60), inner(20:120), inner(61:400), inner(2:6), inner(2:6), inner(5000:20000),
  with_counts(5:30, x2 = 20 * x2 + 1, n2 = 20 * n2), with_counts(5000:20000, x1 = 3, x2 = 11),
  with_counts(5:80, x1 = 0), with_counts(5:80, x2 = 0), with_counts(5:80, x1 = n1), with_counts(5:80, x2 = n2),
  with_counts(5:80, x1 = 0, x2 = 0), with_counts(5:80, x1 = n1, x2 = n2),
  with_counts(5:80, x1 = n1, x2 = 0), with_counts(5:80, x1 = 0, x2 = n2),
  with_counts(10:100, x2 = x1, n2 = n1), with_counts(10:100, x2 = n1 - x1, n2 = n1), with_counts(10:100, x2 = n1 - x1, n2 = n1)
)

# Sets of strata on which every stratified function is defined.
some_strata <- function() list(
  inner(10:60, 2), inner(10:60, 3), inner(8:40, 4), inner(5:25, 6), inner(3:7, 3), inner(500:3000, 2),
  rbind(inner(150:300), inner(4:12, 2)), with_counts(6:20, x2 = 4 * x2 + 1, n2 = 4 * n2, h = 3),
  rbind(inner(10:40, 2), with_counts(5:20, x2 = 0)), rbind(inner(10:40, 2), with_counts(5:20, x1 = n1)),
  rbind(with_counts(5:20, x1 = 0, x2 = 0), inner(10:40, 2)), rbind(inner(10:40), with_counts(8:30, x2 = n1 - x1, n2 = n1)),
  rbind(inner(10:40), with_counts(6:20, n1 = 2 * x1)), with_counts(4:8, x1 = n1 - 1:0, x2 = 0:1, h = 2),
  inner(10:60), rbind(first_arm(inner(3:9)), inner(10:40, 2)), rbind(inner(10:40, 2), counts(0, 0, 1, 1))
)

# Sets of strata in which an arm has no responder, or no non-responder.
flat_strata <- function() list(
  with_counts(8:40, x1 = 0, h = 2), with_counts(8:40, x2 = n2, h = 3),
  with_counts(8:40, x1 = 0, x2 = 0, h = 2), with_counts(8:40, x1 = n1, x2 = 0, h = 2)
)

crossed <- function(...) unname(as.list(expand.grid(..., stringsAsFactors = FALSE)))
with_gaps <- function(rows, name) {
  gaps <- sample(2:length(rows$x), 2)
  if (name == "strata") rows$strata[[1]][gaps] <- NA else rows[[name]][gaps] <- NA
  rows
}

# A compat case of one variant: its function, the arguments that select it, and a random level.
variant <- function(file, choice, rows, ..., conf.level = sometimes(some_level(), 0.85)) {
  fun <- choice[[1]]
  delta <- if (grepl("_mn|_mee", fun)) some_deltas()
  correct <- if (fun == "ci_prop_diff_nc_strata") list(correct = coin())
  do.call(compat, c(list(file, fun, rows, ..., conf.level = conf.level, delta = delta), choice[-1], correct))
}

unstratified_cases <- function() {
  for (method in names(NATIVE$proportion)) {
    choice <- NATIVE$proportion[[method]]
    for (k in some_samples()) variant("proportion", choice, some_rows(k))
    variant("proportion", choice, some_rows(first_arm(inner(10:60))), framed = TRUE, conf.level = 0.9)
    variant("proportion", choice, with_gaps(some_rows(first_arm(inner(10:60))), "x"), framed = coin())
    for (k in some_samples()) native("proportion", method, k, some_level())
    native("proportion", method, some_samples(), some_level())
  }
  for (method in names(NATIVE$risk_difference)) {
    choice <- NATIVE$risk_difference[[method]]
    for (k in some_tables()) variant("difference", choice, some_rows(k))
    for (level in list(NULL, 0.9)) variant("difference", choice, some_rows(inner(10:60)), framed = TRUE, conf.level = level)
    for (name in c("x", "by")) variant("difference", choice, with_gaps(some_rows(inner(10:60)), name))
    for (k in some_tables()) native("risk_difference", method, k, some_level(), some_null())
    native("risk_difference", method, replicate(6, inner(10:200), simplify = FALSE), some_level(), some_null())
  }
  # The score methods carry most analyses, so they get more tables, some with an arm of one.
  for (method in SCORE_TESTS) {
    tables <- c(replicate(16, inner(8:300), simplify = FALSE), list(with_counts(3:30, x1 = 1, n1 = 1), counts(1, 1, 0, 1)))
    for (k in tables) native("risk_difference", method, k, some_level(), some_null())
  }
  for (i in 1:4) with(inner(2:12, i), expand_case("proportion", c(x1, 0, n2), c(n1, i - 1, n2)))
}

stratified_wilson_cases <- function() {
  some_weights <- function(k) proportions(sample(1:9, nrow(k), replace = TRUE))
  for (method in names(NATIVE$common_proportion)) {
    wilson_case <- function(rows, ...) variant("stratified", NATIVE$common_proportion[[method]], rows, ...)
    for (k in lapply(head(some_strata(), -1), first_arm)) {
      wilson_case(some_rows(k, some_labels(nrow(k))), max.iterations = sometimes(pick(c(1, 2, 50)), 0.4))
      if (coin()) wilson_case(some_rows(k, some_labels(nrow(k))), weights = some_weights(k))
      native("common_proportion", method, k, some_level())
      if (nrow(k) > 1 && coin(0.7)) native("common_proportion", method, k, some_level(), weighting = sample(1:9, nrow(k)))
    }
    for (k in flat_strata()[c(1, 4)]) native("common_proportion", method, first_arm(k), some_level())
    native("common_proportion", method, replicate(4, first_arm(inner(10:60, 3)), simplify = FALSE), some_level())
    four <- function() some_rows(first_arm(inner(10:40, 4)), crossed(c("west", "east"), c("m", "f")))
    wilson_case(four())
    wilson_case(four(), weights = c(0.4, 0, 0.25, 0.35))
    wilson_case(four(), weights = c(0.1, 0.2, 0.3, 0.4), framed = TRUE)
    wilson_case(four(), max.iterations = 1, framed = TRUE)
    wilson_case(some_rows(first_arm(inner(10:40, 3)), list(c("a", "b", "b"), c("u", "u", "v"))))
    for (name in c("x", "strata")) wilson_case(with_gaps(four(), name))
  }
}

stratified_cases <- function() {
  for (choice in STRATIFIED) {
    sets <- c(some_strata(), if (grepl("_mh_|_mn_", choice[[1]])) flat_strata())
    for (k in sets) variant("stratified", choice, some_rows(k, some_labels(nrow(k))))
    variant("stratified", choice, some_rows(inner(10:40, 3), some_labels(3)), framed = TRUE, conf.level = 0.9)
    for (framed in c(FALSE, TRUE)) {
      variant("stratified", choice, some_rows(inner(8:30, 4), crossed(c("west", "east"), c("m", "f"))), framed = framed)
    }
    variant("stratified", choice, some_rows(inner(8:30, 8), crossed(1:2, 2:1, c(5, 10))), framed = TRUE)
    variant("stratified", choice, some_rows(inner(8:30, 3), list(c("a", "b", "b"), c("u", "u", "v"))), framed = TRUE)
    for (name in c("x", "by", "strata")) variant("stratified", choice, with_gaps(some_rows(inner(15:40, 2), some_labels(2)), name))
  }
  for (call in c("common_risk_difference", "common_risk_ratio")) for (method in names(NATIVE[[call]])) {
    sets <- c(some_strata(), replicate(4, inner(10:120, 3), simplify = FALSE), if (method != "mh") flat_strata())
    for (k in sets) native(call, method, k, some_level(), some_null())
    native(call, method, replicate(4, inner(10:60, 3), simplify = FALSE), some_level(), some_null())
  }
}

bad_input_cases <- function() {
  k <- with_counts(8:20, x1 = 5, x2 = 2, h = 2)
  full <- rows_of(k, strata = lettered(k))
  size <- length(full$x)
  two_group <- c(TWO_SAMPLE, unique(vapply(STRATIFIED, `[[`, "", 1)))
  for (fun in c(ONE_SAMPLE, "ci_prop_wilson_strata", two_group)) {
    takes <- names(formals(fun))
    rows <- full[intersect(names(full), takes)]
    refuse(fun, rows, x = replace(full$x, 1, pick(c(2, -1, 0.5))))
    refuse(fun, rows, x = c("no", "yes")[full$x + 1])
    refuse(fun, rows, conf.level = pick(c(0, -0.5)))
    refuse(fun, rows, conf.level = pick(c(1, 95)))
    refuse(fun, rows, data = 1:3)
    for (flag in intersect(c("correct", "sato_var"), takes)) do.call(refuse, c(list(fun, rows), setNames(list("yes"), flag)))
    if ("by" %in% takes) {
      refuse(fun, rows, by = rep("treat", size))
      refuse(fun, rows, by = replace(full$by, size, "other"))
      refuse(fun, rows, by = full$by[-1])
    }
    if ("strata" %in% takes) refuse(fun, rows, strata = list(full$strata[[1]][-1]))
    if ("delta" %in% takes) for (delta in list(1, -1, c(0, 1.5), "0.1")) refuse(fun, rows, delta = delta)
    if ("by" %in% takes && "strata" %in% takes) {
      refuse(fun, rows, strata = list(full$by), accepted = fun == "ci_prop_diff_mh_strata")
    }
    if (fun %in% ONE_SAMPLE) {
      refuse(fun, rows, x = c(NA, NA), accepted = !fun %in% c("ci_prop_wilson", "ci_prop_clopper_pearson"))
      refuse(fun, rows, conf.level = c(0.9, 0.95))
    }
  }
  refuse("ci_prop_diff_wald", full[c("x", "by")], x = 1, accepted = TRUE)
  refuse("ci_prop_diff_mn", rows_of(k[1, ]), conf.level = c(0.9, 0.95), accepted = TRUE)
  refuse("ci_prop_diff_mn_strata", full, method = "wald")
  refuse("ci_prop_diff_nc_strata", full, weights_method = "equal")
  for (flat in list(transform(k, x2 = 0), transform(k, x1 = n1), transform(k, x1 = c(0, n1[2])))) {
    refuse("ci_prop_diff_nc_strata", rows_of(flat, strata = lettered(k)), weights_method = pick(c("wilson", "cmh")))
  }
  refuse("ci_rel_risk_cmh_strata", rows_of(transform(k, x2 = 0), strata = lettered(k)))
  rows <- full[c("x", "strata")]
  for (x in list(rep(0, size), rep(1, size), full$strata[[1]] == "a")) refuse("ci_prop_wilson_strata", rows, x = x)
  for (weights in list(c(0.3, 0.6), c(2, 3), c(-0.2, 1.2), c(0.2, 0.3, 0.5))) refuse("ci_prop_wilson_strata", rows, weights = weights)
  for (rounds in c(0, 2.5)) refuse("ci_prop_wilson_strata", rows, max.iterations = rounds)

  absent <- list(x = quote(outcome), by = quote(arm), data = frame_of(full[c("x", "by")]))
  stopifnot(is.character(run("ci_prop_diff_mn", absent)))
  add("raises", "compat.cicalc.ci_prop_diff_mn", modifyList(compat_args(full[c("x", "by")], TRUE), list(x = "outcome")), NULL)
  for (args in Map(list, x = list(size + 1, -1, 1.5, 1:2, 1), n = size + c(0, 0, 0, 0, 0.5))) {
    stopifnot(is.character(run("expand", args)))
    add("raises", "compat.cicalc.expand", args, NULL)
  }
}


# ---- 6. The pack -------------------------------------------------------------------------------

if (main_draw) {
  manual_examples()
  worked_cases()
}
set.seed(seed)
bad_input_cases()
unstratified_cases()
stratified_wilson_cases()
stratified_cases()

dir.create(out_dir, recursive = TRUE, showWarnings = FALSE)
for (file in names(cases)) writeLines(cases[[file]], file.path(out_dir, paste0(file, ".jsonl")))
jsonlite::write_json(list(
  version = 1,
  name = pack,
  system = "R",
  software = sprintf("cicalc %s on R %s (%s)", packageVersion("cicalc"), getRversion(), R.version$platform),
  obtained = "executed",
  source = "generate.R. A case marked as a deviation holds the value of the definition, which that script codes. validation/deviations.yaml explains each.",
  date = format(Sys.Date()),
  credit = "cicalc is by Christina Fillmore, Mike Sprys and Dan Lythgoe; copyright GlaxoSmithKline Research & Development Limited; Apache License 2.0."
), file.path(out_dir, "pack.json"), auto_unbox = TRUE, pretty = TRUE)
cat(sum(lengths(cases)), "cases written\n")
