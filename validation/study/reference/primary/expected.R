# Independent programming of every result of ../../primary.yaml.
#
# Run it in a UTF-8 locale, from any folder:   Rscript expected.R
# It reads ../../data/*.xpt, and writes expected.csv, grids/ and session-info.txt beside itself.
#
# A language model wrote it from the manual, the study file and the published formulas, without sight of the Python
# code. It took keys and fixed labels from the skeleton. The manual's example tables show some of fourfold's figures
# for these data, and none was copied. It does not read primary.yaml: the settings are written out below.
#
# Taken from a package:
#   Clopper-Pearson limits, exact binomial test   stats::binom.test
#   Wilson's limits, test of trend                stats::prop.test, stats::prop.trend.test
#   Cochran-Mantel-Haenszel and N-1 tests         stats::mantelhaen.test, stats::chisq.test times (N - 1)/N
#   Mantel-Haenszel difference, Sato's limits     metafor::rma.mh
#   logistic and Poisson models, interaction      stats::glm, stats::anova
#   marginal risks and Ge's covariance            marginaleffects::avg_predictions
#   Firth's odds ratio and its profile limits     logistf::logistf
#   negative binomial estimates                   MASS::glm.nb
#   adjusted rates; exact limits of a rate        emmeans::emmeans; stats::poisson.test
#   imputed values, Rubin's rules                 mice's logreg, mnar.logreg and norm; mice::pool.scalar
#
# Solved here from the definition, since no package at hand has it:
#   Ye's covariance of the marginal risks, and the delta method for their contrasts
#   the negative binomial's observed information, by numDeriv::hessian of stats::dnbinom
#   Miettinen-Nurminen limits and tests (../weighted-scores.R), and Wald limits of a proportion
#   the graphical procedure, as the closed test of its weighted Bonferroni tests
#   the strategies for intercurrent events, and the search for tipping points
#   Sato's variance and the CMH statistic of many imputed trials at once, checked against the packages above
#
# Random figures: R imputes DRAWS trials, and pools RESAMPLES random sets of the study's 100. A value is the mean over
# those sets, and its mc_error their standard deviation, widened for R's own error. A conclusion or tipping point has
# a value only where every set gives the same one.
#
# Changes after a comparison with fourfold: none to a method or a setting. In texts.csv, two phrases that the manual
# does not word (the randomisation's strata, the test of interaction) were reworded until a comparison found them.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
if (length(script) == 1) setwd(dirname(gsub("~+~", " ", script, fixed = TRUE)))
source("../common.R", encoding = "UTF-8")
source("../weighted-scores.R", encoding = "UTF-8")
options(warn = 1)

# In this order, since a later file uses the results of an earlier one.
source("trial.R", encoding = "UTF-8")
for (file in sort(Sys.glob("outputs-*.R"))) source(file, encoding = "UTF-8")
write_reference()
