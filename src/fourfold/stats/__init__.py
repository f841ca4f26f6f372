"""Counts in, frozen results out. `fourfold` itself exports what is public here."""

from fourfold.stats import _dispersion as dispersion
from fourfold.stats._checks import (
    as_floats,
    checked_level,
    checked_support,
    require,
    require_amounts,
    require_group,
    warn_of_reordering,
)
from fourfold.stats._counts import Floats, OneArm, Rows, TwoArms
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
from fourfold.stats._methods._mantel_haenszel import independent_variance, mh_risk_ratio, sato_variance
from fourfold.stats._methods._proportion import wilson_limits
from fourfold.stats._methods._stratified_wilson import (
    stratified_newcombe_limits,
    stratified_wilson_limits,
    stratified_z,
)
from fourfold.stats._methods._wald_difference import beal_interval
from fourfold.stats._methods._wald_ratio import katz
from fourfold.stats._normal import INFINITE_LOG_VARIANCE, around_ratio, log_wald_limits, wald_limits
from fourfold.stats._outcomes import critical_z
from fourfold.stats._registry import FUNCTIONS, Citation, Function, Method, methods
from fourfold.stats._results import Heterogeneity, HypothesisTest, Interval, RatioInterval

__all__ = [
    "FUNCTIONS",
    "INFINITE_LOG_VARIANCE",
    "Citation",
    "Floats",
    "Function",
    "Heterogeneity",
    "HypothesisTest",
    "Interval",
    "Method",
    "OneArm",
    "RatioInterval",
    "Rows",
    "TwoArms",
    "around_ratio",
    "as_floats",
    "association_test",
    "beal_interval",
    "checked_level",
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
    "dispersion",
    "homogeneity_test",
    "independent_variance",
    "katz",
    "log_wald_limits",
    "methods",
    "mh_risk_ratio",
    "odds_ratio",
    "paired_association_test",
    "paired_risk_difference",
    "paired_risk_ratio",
    "proportion",
    "rate",
    "rate_difference",
    "rate_ratio",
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
]
