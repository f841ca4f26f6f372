"""Counts in, frozen results out. `fourfold` itself exports what is public here.

The other names are the checks, formulas and parts of the catalogue that `models`, `compat` and `analysis` build on.
"""

from fourfold.stats import _dispersion as dispersion
from fourfold.stats import _hypergeometric as hypergeometric
from fourfold.stats._checks import (
    as_floats,
    checked_level,
    checked_null,
    checked_support,
    require,
    require_amounts,
    require_group,
    warn_of_reordering,
)
from fourfold.stats._counts import Bools, Floats, OneArm, Rows, TwoArms
from fourfold.stats._deviance import g_squared
from fourfold.stats._functions import (
    association_test,
    clustered_risk_ratio,
    common_association_test,
    common_odds_ratio,
    common_proportion,
    common_rate_difference,
    common_rate_ratio,
    common_risk_difference,
    common_risk_ratio,
    homogeneity_test,
    odds_ratio,
    paired_association_test,
    paired_risk_difference,
    paired_risk_ratio,
    proportion,
    rate,
    rate_difference,
    rate_ratio,
    risk_difference,
    risk_ratio,
)
from fourfold.stats._methods._mantel_haenszel import (
    independent_variance,
    mh_difference,
    mh_odds_ratio,
    mh_risk_ratio,
    sato_variance,
)
from fourfold.stats._methods._proportion import binomial_variance, wilson_limits
from fourfold.stats._methods._stratified_wilson import (
    stratified_newcombe_limits,
    stratified_wilson_limits,
    stratified_z,
)
from fourfold.stats._methods._wald_difference import beal_interval, difference_variance
from fourfold.stats._methods._wald_ratio import katz, woolf
from fourfold.stats._normal import INFINITE_LOG_VARIANCE, NO_VARIANCE, around_ratio, log_wald_limits, wald_limits
from fourfold.stats._outcomes import Limits, Tails, critical_z
from fourfold.stats._registry import (
    ASSOCIATION_TEST,
    FUNCTIONS,
    Citation,
    ColumnKind,
    Contrast,
    Function,
    Method,
    methods,
    methods_among,
)
from fourfold.stats._results import Heterogeneity, HypothesisTest, Interval, Number, RatioInterval, handed_over, listed
from fourfold.stats._run import NO_EFFECT, refuse_unused
from fourfold.stats._solver import find_root
from fourfold.stats._tails import TIED

__all__ = [
    "ASSOCIATION_TEST",
    "FUNCTIONS",
    "INFINITE_LOG_VARIANCE",
    "NO_EFFECT",
    "NO_VARIANCE",
    "TIED",
    "Bools",
    "Citation",
    "ColumnKind",
    "Contrast",
    "Floats",
    "Function",
    "Heterogeneity",
    "HypothesisTest",
    "Interval",
    "Limits",
    "Method",
    "Number",
    "OneArm",
    "RatioInterval",
    "Rows",
    "Tails",
    "TwoArms",
    "around_ratio",
    "as_floats",
    "association_test",
    "beal_interval",
    "binomial_variance",
    "checked_level",
    "checked_null",
    "checked_support",
    "clustered_risk_ratio",
    "common_association_test",
    "common_odds_ratio",
    "common_proportion",
    "common_rate_difference",
    "common_rate_ratio",
    "common_risk_difference",
    "common_risk_ratio",
    "critical_z",
    "difference_variance",
    "dispersion",
    "find_root",
    "g_squared",
    "handed_over",
    "homogeneity_test",
    "hypergeometric",
    "independent_variance",
    "katz",
    "listed",
    "log_wald_limits",
    "methods",
    "methods_among",
    "mh_difference",
    "mh_odds_ratio",
    "mh_risk_ratio",
    "odds_ratio",
    "paired_association_test",
    "paired_risk_difference",
    "paired_risk_ratio",
    "proportion",
    "rate",
    "rate_difference",
    "rate_ratio",
    "refuse_unused",
    "require",
    "require_amounts",
    "require_group",
    "risk_difference",
    "risk_ratio",
    "sato_variance",
    "stratified_newcombe_limits",
    "stratified_wilson_limits",
    "stratified_z",
    "wald_limits",
    "warn_of_reordering",
    "wilson_limits",
    "woolf",
]
