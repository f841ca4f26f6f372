"""The Mantel–Haenszel estimates of a common difference, ratio and odds ratio. A stratum weighs n₁n₂/N."""

from dataclasses import replace

import numpy as np

from fourfold.stats._counts import Floats, TwoArms, quotient
from fourfold.stats._methods._origins import GREENLAND_ROBINS
from fourfold.stats._methods._wald_difference import difference_variance
from fourfold.stats._normal import DIFFERENCES, log_wald_limits, wald_limits
from fourfold.stats._outcomes import Limits, critical_z
from fourfold.stats._registry import COMMON_ODDS_RATIO, COMMON_RISK_DIFFERENCE, COMMON_RISK_RATIO, Citation
from fourfold.stats._strata import informative, nothing_varies, shares, total


def mh_difference(strata: TwoArms) -> Floats:
    """D = Σwd/W."""
    w = strata.mh_weights
    return total(w * (strata.p1 - strata.p2)) / total(w)


def _sato_slope_and_variance(strata: TwoArms) -> tuple[Floats, Floats]:
    """P/W² and (DP + Q)/W². Each term of P and Q is written as a multiple of w, so that D = ±1 gives exactly 0."""
    w, p1, p2 = strata.mh_weights, strata.p1, strata.p2
    p = total(w * quotient(strata.n1 * (p2 - 0.5) - strata.n2 * (p1 - 0.5), strata.total))
    q = total(w * (p1 * quotient(strata.y2, strata.n2) + p2 * quotient(strata.y1, strata.n1)) / 2)
    return p / total(w) ** 2, np.maximum(mh_difference(strata) * p + q, 0) / total(w) ** 2


def sato_variance(strata: TwoArms) -> Floats:
    return _sato_slope_and_variance(strata)[1]


def independent_variance(strata: TwoArms) -> Floats:
    return total(shares(strata.mh_weights) ** 2 * difference_variance(strata))


def _difference_limits(strata: TwoArms, variance: Floats, level: float, null: Floats) -> Limits:
    estimate = mh_difference(strata)
    limits = wald_limits(estimate, variance, level, within=DIFFERENCES, null=null)
    return replace(limits, estimate=estimate, weights=shares(strata.mh_weights))


@COMMON_RISK_DIFFERENCE.method(
    "mh-sato",
    label="Mantel–Haenszel (Sato variance)",
    origin=Citation("Sato T", 1989, "Biometrics 45(4):1323–1324"),
    sas="PROC FREQ: COMMONRISKDIFF(CL=MH TEST=MH)",
    r="cicalc::ci_prop_diff_mh_strata",
)
def mh_sato(strata: TwoArms, level: float, *, null: Floats) -> Limits:
    """D ± z√(DP + Q)/W. This variance holds for many small strata as well as for a few large ones."""
    return _difference_limits(strata, sato_variance(strata), level, null)


@COMMON_RISK_DIFFERENCE.method(
    "mh-independent",
    label="Mantel–Haenszel (independent binomial variance)",
    origin=GREENLAND_ROBINS,
    sas="PROC STDRATE: METHOD=MH STAT=RISK EFFECT=DIFF (unconfirmed)",
    r="cicalc::ci_prop_diff_mh_strata(sato_var=FALSE)",
)
def mh_independent(strata: TwoArms, level: float, *, null: Floats) -> Limits:
    """D ± z√Σw²(p₁q₁/n₁ + p₂q₂/n₂)/W."""
    return _difference_limits(strata, independent_variance(strata), level, null)


@COMMON_RISK_DIFFERENCE.method(
    "klingenberg",
    label="Klingenberg",
    origin=Citation("Klingenberg B", 2014, "Statistics in Medicine 33(17):2968–2983"),
    sas="PROC FREQ: COMMONRISKDIFF(CL=K)",
    r="criskdiff::criskdiff_mh_klingenberg",
)
def klingenberg(strata: TwoArms, level: float) -> Limits:
    """The roots θ of (D − θ)² = z²(θP + Q)/W²: Sato's variance, taken at θ and not at D."""
    estimate, z = mh_difference(strata), critical_z(level)
    slope, variance = _sato_slope_and_variance(strata)
    limits = wald_limits(estimate + z**2 * slope / 2, variance + (z * slope / 2) ** 2, level, within=DIFFERENCES)
    return replace(limits, estimate=estimate, weights=shares(strata.mh_weights))


def mh_risk_ratio(strata: TwoArms) -> tuple[Floats, Floats]:
    """R/S, and Greenland and Robins's variance of its logarithm."""
    x1, n1, x2, n2, n = strata.x1, strata.n1, strata.x2, strata.n2, strata.total
    r, s = total(quotient(x1 * n2, n)), total(quotient(x2 * n1, n))
    # n₁n₂(x₁ + x₂) − x₁x₂N, without the subtraction.
    return r / s, total(quotient(n1 * x1 * strata.y2 + n2 * x2 * strata.y1, n**2)) / (r * s)


@COMMON_RISK_RATIO.method(
    "mh", label="Mantel–Haenszel", origin=GREENLAND_ROBINS, sas="PROC FREQ: CMH", r="cicalc::ci_rel_risk_cmh_strata"
)
def risk_ratio(strata: TwoArms, level: float) -> Limits:
    """(R/S)·exp(±z√V), with R = Σx₁n₂/N and S = Σx₂n₁/N."""
    estimate, variance = mh_risk_ratio(strata)
    empty = (total(strata.x1) == 0) | (total(strata.x2) == 0)
    undefined = {"A group has no events in any stratum, so the log ratio is not finite.": empty}
    limits = log_wald_limits(estimate, variance, level, undefined=undefined)
    return replace(limits, estimate=estimate, weights=shares(strata.mh_weights))


def mh_odds_ratio(strata: TwoArms) -> tuple[Floats, Floats]:
    """ΣR/ΣS, and the Robins–Breslow–Greenland variance of its logarithm."""
    a, b, c, d, n = strata.x1, strata.y1, strata.x2, strata.y2, strata.total
    r, s, p, q = (quotient(top, n) for top in (a * d, b * c, a + d, b + c))
    sum_r, sum_s = total(r), total(s)
    variance = total(p * r) / sum_r**2 + total(p * s + q * r) / (sum_r * sum_s) + total(q * s) / sum_s**2
    return sum_r / sum_s, variance / 2


def odds_ratio_weights(strata: TwoArms) -> Floats:
    return shares(strata.mh_weights * informative(strata))


@COMMON_ODDS_RATIO.method(
    "mh",
    label="Mantel–Haenszel",
    origin=Citation("Robins J, Breslow N, Greenland S", 1986, "Biometrics 42(2):311–323"),
    sas="PROC FREQ: CMH",
    r="stats::mantelhaen.test",
)
def odds_ratio(strata: TwoArms, level: float, *, null: Floats) -> Limits:
    """(ΣR/ΣS)·exp(±z√V), with R = ad/N and S = bc/N."""
    estimate, variance = mh_odds_ratio(strata)
    limits = log_wald_limits(estimate, variance, level, null=null, undefined=nothing_varies(strata))
    return replace(limits, estimate=estimate, weights=odds_ratio_weights(strata))
