# Independent programming of every result of ../../awkward.yaml.
#
# Run it in a UTF-8 locale, from any folder:   Rscript expected.R
# It reads ../../awkward-data/*.csv, and writes expected.csv, grids/ and session-info.txt beside itself.
#
# Language models wrote it from the manual and the study file, without sight of the Python code or of its
# values. Fixed labels are copied from the skeleton. It does not read awkward.yaml: the settings are written out.
# Each file outputs-*.R has one group of outputs. Its head says which figures come from a package, which it
# solves itself, and what was changed after a comparison with fourfold.
# Where the manual does not give a footnote's words, the phrase in texts.csv was reworded after a comparison.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
if (length(script) == 1) setwd(dirname(gsub("~+~", " ", script, fixed = TRUE)))
source("../common.R")
source("../weighted-scores.R")
source("trial.R")
source("binary.R")
for (file in sort(Sys.glob("outputs-*.R"))) source(file, local = new.env())
write_reference()
