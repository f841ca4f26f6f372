# Independent programming of every result of ../../endpoints.yaml.
#
# Run it in a UTF-8 locale, from any folder:   Rscript expected.R
# It reads ../../data/*.xpt, and writes expected.csv, grids/ and session-info.txt beside itself.
#
# A language model wrote it from the manual and the study file, without sight of the Python code. It took keys and
# fixed labels from the skeleton. The manual's example tables show some of fourfold's figures for these data, and
# none was copied. It does not read endpoints.yaml: the settings are written out.
#
# Taken from a package:
#   means, geometric means, their comparisons     stats::t.test
#   quartiles; Clopper-Pearson limits             stats::quantile(type = 2); stats::binom.test
#   ANCOVA, the trend in dose, LS means           stats::lm, emmeans::emmeans
#   Wilcoxon's test, van Elteren's test           stats::wilcox.test, coin::independence_test
#   repeated measures                             mmrm::mmrm, emmeans::emmeans
#   curves, quartiles, restricted means           survival::survfit
#   log-rank tests, hazard ratios                 survival::survdiff, survival::coxph
#
# Solved here from the definition, since no package at hand has it:
#   Hodges-Lehmann limits as PROC NPAR1WAY defines them, with the variance of the rank sum from coin::wilcox_test
#   profile limits of a hazard ratio, as roots of coxph's likelihood
#   Wald limits of a difference at a landmark, and of a restricted mean and its difference, from survfit's errors
#   Miettinen-Nurminen limits (../weighted-scores.R)
#
# Changes after a comparison with fourfold: none to a method or a setting. In texts.csv, five phrases that the manual
# does not word (two of the titres, two of the row for compound symmetry, and one of the dot plot) were reworded
# until a comparison agreed.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
if (length(script) == 1) setwd(dirname(gsub("~+~", " ", script, fixed = TRUE)))
source("../common.R", encoding = "UTF-8")
source("../weighted-scores.R", encoding = "UTF-8")
options(warn = 1)

source("trial.R", encoding = "UTF-8")
for (file in sort(Sys.glob("outputs-*.R"))) source(file, local = new.env(), encoding = "UTF-8")
write_reference()
