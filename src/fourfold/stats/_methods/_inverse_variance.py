"""Common effects whose weights come from each stratum's own variance."""

from dataclasses import replace

import numpy as np

from fourfold.stats._counts import Bools, Floats, TwoArms, quotient
from fourfold.stats._methods._origins import WOOLF
from fourfold.stats._methods._wald_difference import difference_variance
from fourfold.stats._methods._wald_ratio import katz, woolf
from fourfold.stats._normal import DIFFERENCES, log_wald_limits, wald_limits, z_test
from fourfold.stats._outcomes import Limits, critical_z
from fourfold.stats._registry import (
    COMMON_ODDS_RATIO,
    COMMON_RISK_DIFFERENCE,
    COMMON_RISK_RATIO,
    RISK_DIFFERENCE,
    Citation,
)
from fourfold.stats._strata import informative, nothing_varies, shares, total


def _pooled(values: Floats, variances: Floats, used: Bools) -> tuple[Floats, Floats, Floats]:
    """The inverse-variance mean over the strata in use, its variance, and the weights."""
    precision = np.where(used, 1 / variances, 0.0)
    mean = total(np.where(used, precision * values, 0.0)) / total(precision)
    return mean, 1 / total(precision), shares(precision)


def _logit(ratios: Floats, variances: Floats, strata: TwoArms, level: float, null: Floats) -> Limits:
    mean, variance, weights = _pooled(np.log(ratios), variances, informative(strata))
    limits = log_wald_limits(np.exp(mean), variance, level, null=null, undefined=nothing_varies(strata))
    return replace(limits, estimate=np.exp(mean), weights=weights)


@COMMON_RISK_RATIO.method(
    "logit", label="logit", origin=WOOLF, sas="PROC FREQ: CMH", r='metafor::rma(measure="RR", method="EE")'
)
def logit_risk_ratio(strata: TwoArms, level: float, *, null: Floats) -> Limits:
    """The pooled log risk ratio. A stratum with no events in one arm first gets ½ in each cell."""
    half = 0.5 * ((strata.x1 == 0) | (strata.x2 == 0))
    return _logit(*katz(strata.plus(responders=half, non_responders=half)), strata, level, null)


@COMMON_ODDS_RATIO.method(
    "logit", label="logit", origin=WOOLF, sas="PROC FREQ: CMH", r='metafor::rma(measure="OR", method="EE")'
)
def logit_odds_ratio(strata: TwoArms, level: float, *, null: Floats) -> Limits:
    """The pooled log odds ratio. A stratum with a zero cell first gets ½ in each cell."""
    half = 0.5 * (strata.x1 * strata.y1 * strata.x2 * strata.y2 == 0)
    return _logit(*woolf(strata.plus(responders=half, non_responders=half)), strata, level, null)


@COMMON_RISK_DIFFERENCE.method(
    "summary-score",
    label="summary score",
    origin=Citation("Agresti A", 2013, "Categorical Data Analysis, 3rd edition, Wiley"),
    sas="PROC FREQ: COMMONRISKDIFF(CL=SCORE TEST=SCORE)",
    r='cicalc::ci_prop_diff_mn_strata(method="summary score")',
)
def summary_score(strata: TwoArms, level: float, *, null: Floats) -> Limits:
    """Pool the midpoints of the strata's Miettinen–Nurminen intervals, each with the standard error width/(2z)."""
    used = strata.total > 0
    each = RISK_DIFFERENCE.find("mn").compute(strata[used], level, null=np.zeros(used.sum()))
    lower, upper = np.zeros((2, *used.shape))
    lower[used], upper[used] = each.lower, each.upper
    mean, variance, weights = _pooled((lower + upper) / 2, ((upper - lower) / (2 * critical_z(level))) ** 2, used)
    return replace(wald_limits(mean, variance, level, within=DIFFERENCES, null=null), estimate=mean, weights=weights)


@COMMON_RISK_DIFFERENCE.method(
    "minimum-risk",
    label="minimum risk",
    origin=Citation("Mehrotra DV, Railkar R", 2000, "Statistics in Medicine 19(6):811–825"),
    sas="PROC FREQ: COMMONRISKDIFF(CL=MR TEST=MR)",
    test="no-difference",
)
def minimum_risk(strata: TwoArms, level: float, *, null: Floats) -> Limits:
    """D = Σuδ, with the weights of least mean squared error. The correction 3/(16W) applies if |D| exceeds it."""
    n1, n2, w, delta = strata.n1, strata.n2, strata.mh_weights, strata.p1 - strata.p2
    # For the variance alone, a count of 0 or n moves half a count inward.
    inward = TwoArms(np.clip(strata.x1, 0.5, n1 - 0.5), n1, np.clip(strata.x2, 0.5, n2 - 0.5), n2)
    v = np.where(w > 0, difference_variance(inward), 0.0)
    u = _minimum_risk_weights(delta, v, strata.total)
    estimate, correction = total(u * delta), 3 / (16 * total(w))
    correction = np.where(correction < np.abs(estimate), correction, 0.0)
    limits = wald_limits(estimate, total(u**2 * v), level, within=DIFFERENCES, correction=correction)
    null_variance = total(u**2 * quotient(strata.events * (strata.y1 + strata.y2), strata.total**2 * w))
    test = z_test(estimate - correction * np.sign(estimate) - null, null_variance)
    return replace(limits, estimate=estimate, weights=u, test=test)


def _minimum_risk_weights(delta: Floats, v: Floats, sizes: Floats) -> Floats:
    """The u that add up to 1 and minimise Σu²v + (Σuδ − T)², where T is the mean of δ over the subjects."""
    mean, _, weights = _pooled(delta, v, sizes > 0)
    gap = delta - mean[:, None]
    scaled_gap = np.where(sizes > 0, gap / v, 0.0)
    pull = (total(shares(sizes) * delta) - mean) / (1 + total(gap * scaled_gap))
    return weights + scaled_gap * pull[:, None]
