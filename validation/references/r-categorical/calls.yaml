# The R code behind each case, restated from generate.R for the validation report. It is shown, and never run.
version: 1
defaults:
  level: 0.95
  "null": 0
  complete_df: Inf
  scores: '"table"'
  row_scores: "NULL"
  column_scores: "NULL"
each:
  common_table_test:general: "u = factor(i), v = factor(j)"
  common_table_test:row-mean: "u = factor(i), v = scored(j, column_scores)"
  common_table_test:correlation: "u = scored(i, row_scores), v = scored(j, column_scores)"
  adjust_p_values:graphical: "graph_create(weights, transitions)"
  adjust_p_values:fixed-sequence: "fixed_sequence(length(p))"
calls:
  - sources: ["stats::chisq.test"]
    code: |
      y <- counts[rowSums(counts) > 0, colSums(counts) > 0, drop = FALSE]
      chisq.test(y, correct = FALSE)
  - sources: [DescTools]
    code: |
      y <- counts[rowSums(counts) > 0, colSums(counts) > 0, drop = FALSE]
      DescTools::GTest(y)
  - sources: ["stats::fisher.test("]
    code: |
      y <- counts[rowSums(counts) > 0, colSums(counts) > 0, drop = FALSE]
      fisher.test(y, workspace = 2e7)
  - sources: ["stats::fisher.test"]
    code: |
      fisher.test(counts)
  - sources: ["own R code"]
    code: |
      enumerate(counts)  # in generate.R
  - sources: ["stats::mantelhaen.test"]
    code: |
      mantelhaen.test(simplify2array(counts))
  - calls: [common_table_test]
    sources: [coin]
    code: |
      y <- simplify2array(if (is.list(counts)) counts else list(counts))
      d <- setNames(as.data.frame(which(y > 0, arr.ind = TRUE)), c("i", "j", "h"))[rep(seq_len(sum(y > 0)), y[y > 0]), ]
      d <- transform(subset(d, ave(h, h, FUN = length) > 1), h = factor(h))
      scored <- function(k, given) switch(scores, table = as.numeric(if (is.null(given)) k else given[k]),
        ave(as.numeric(k), d$h, FUN = function(v) rank(v) / if (scores == "modridit") length(v) + 1 else 1))
      d <- transform(d, <each>)
      test <- coin::independence_test(if (nlevels(d$h) > 1) v ~ u | h else v ~ u, d, teststat = "quadratic")
      c(coin::statistic(test), test@statistic@df, coin::pvalue(test))
  - sources: ["stats::prop.trend.test"]
    code: |
      test <- prop.trend.test(x, n, scores)
      c(sqrt(test$statistic), test$p.value)  # the root takes the sign of the trend
  - calls: [trend_test]
    sources: [coin]
    code: |
      d <- data.frame(s = rep(rep(scores, 2), c(x, n - x)), y = factor(rep(1:2, c(sum(x), sum(n - x)))))
      d$s <- round((d$s - min(d$s)) * Find(function(k) all(abs(scores * k - round(scores * k)) < 1e-7), 10^(0:4)))
      lapply(c("two.sided", "less", "greater"), function(side) {
        test <- coin::independence_test(s ~ y, d, alternative = side, distribution = coin::exact(algorithm = "shift"))
        coin::pvalue(test)
      })
      sqrt(prop.trend.test(x, n, scores)$statistic)  # with the sign of the trend
  - sources: ["stats::p.adjust"]
    code: |
      p.adjust(p, sub("benjamini-hochberg", "BH", method))
  - calls: [adjust_p_values]
    sources: [graphicalMCP]
    code: |
      pmin(1, graphicalMCP::graph_test_shortcut(graphicalMCP::<each>, p)$outputs$adjusted_p)
  - sources: ["mice::pool.table"]
    code: |
      lapply(c(0, null), function(shift) mice::pool.table(
        data.frame(term = "q", estimate = estimates - shift, std.error = std_errors),
        type = "all", conf.level = level, dfcom = complete_df))
      mice::pool.scalar(estimates, std_errors^2)$fmi
  - sources: ["mice::pool.scalar"]
    code: |
      mice::pool.scalar(estimates, std_errors^2)
