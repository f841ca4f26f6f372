"""Yan and Su's stratified Wilson interval for a proportion, and stratified Newcombe interval for a difference."""

import numpy as np

from fourfold._errors import InputError
from fourfold.stats._counts import Floats, OneArm, TwoArms, quotient
from fourfold.stats._methods._mantel_haenszel import mh_difference
from fourfold.stats._methods._proportion import binomial_variance, wilson_limits
from fourfold.stats._normal import DIFFERENCES
from fourfold.stats._outcomes import Limits, critical_z
from fourfold.stats._registry import COMMON_PROPORTION, COMMON_RISK_DIFFERENCE, Citation
from fourfold.stats._strata import shares, total
from fourfold.stats._tails import Pair

_YAN_SU = Citation("Yan X, Su XG", 2010, "Statistics in Biopharmaceutical Research 2(3):329–335")


def stratified_z(strata: OneArm, w: Floats, level: float) -> Floats:
    """z* = z·√(Σw²v)/Σw√v, at which the strata's half-widths add up to that of their weighted mean."""
    v = binomial_variance(strata.x, strata.n)
    # Where every stratum has x = 0 or x = n that is 0/0. Any proportion common to the strata gives v ∝ 1/n.
    v = np.where(total(w * v)[..., None] > 0, v, 1 / np.maximum(strata.n, 1))
    return critical_z(level) * np.sqrt(total(w**2 * v)) / total(w * np.sqrt(v))


def stratified_wilson_limits(strata: OneArm, w: Floats, z: Floats, shift: Floats | float = 0.0) -> Pair:
    """The weighted means of the strata's Wilson limits."""
    lower, upper = np.where(w > 0, wilson_limits(strata.x, strata.n, z[..., None], shift), 0.0)
    # The weights sum to 1 only to rounding, and a limit of 1 must be exact.
    return total(w * lower) / total(w), total(w * upper) / total(w)


def stratified_newcombe_limits(
    strata: TwoArms, w: Floats, level: float, shifts: tuple[Floats | float, Floats | float] = (0.0, 0.0)
) -> Pair:
    """Σwd − z√(λ₁L₁(1 − L₁) + λ₂U₂(1 − U₂)), with λ = Σw²/n; and Σwd + the same with L and U exchanged."""

    def variances(arm: OneArm, shift: Floats | float) -> Pair:
        lower, upper = stratified_wilson_limits(arm, w, stratified_z(arm, w, level), shift)
        lam = total(quotient(w**2, arm.n))
        return lam * lower * (1 - lower), lam * upper * (1 - upper)

    (low1, high1), (low2, high2) = variances(strata.first, shifts[0]), variances(strata.second, shifts[1])
    centre, z = total(w * (strata.p1 - strata.p2)) / total(w), critical_z(level)
    return centre - z * np.sqrt(low1 + high2), centre + z * np.sqrt(high1 + low2)


def _wilson(strata: OneArm, level: float, weighting: str | Floats, shift: float) -> Limits:
    if isinstance(weighting, str) and weighting != "mh":
        raise InputError(
            f"weighting={weighting!r} is not offered by the stratified Wilson methods. "
            "Pass 'mh', which weighs each stratum by its size, or one weight for each stratum."
        )
    w = shares(strata.n if isinstance(weighting, str) else weighting)
    lower, upper = stratified_wilson_limits(strata, w, stratified_z(strata, w, level), shift)
    return Limits(lower, upper, estimate=total(w * strata.p) / total(w), weights=w)


@COMMON_PROPORTION.method(
    "wilson", label="stratified Wilson", origin=_YAN_SU, sas=None, r="cicalc::ci_prop_wilson_strata"
)
def wilson(strata: OneArm, level: float, *, weighting: str | Floats = "mh") -> Limits:
    """The weighted means of the strata's Wilson limits at z*."""
    return _wilson(strata, level, weighting, shift=0.0)


@COMMON_PROPORTION.method(
    "wilson-cc",
    label="continuity-corrected stratified Wilson",
    origin=_YAN_SU,
    sas=None,
    r="cicalc::ci_prop_wilson_strata(correct=TRUE)",
)
def wilson_cc(strata: OneArm, level: float, *, weighting: str | Floats = "mh") -> Limits:
    """The weighted means of the strata's continuity-corrected Wilson limits at z*."""
    return _wilson(strata, level, weighting, shift=0.5)


@COMMON_RISK_DIFFERENCE.method(
    "newcombe",
    label="stratified Newcombe",
    origin=_YAN_SU,
    sas="PROC FREQ: COMMONRISKDIFF(CL=NEWCOMBE)",
    r='cicalc::ci_prop_diff_nc_strata(weights_method="cmh")',
)
def newcombe(strata: TwoArms, level: float) -> Limits:
    """Newcombe's combination of each arm's stratified Wilson limits, with Mantel–Haenszel weights."""
    w = shares(strata.mh_weights)
    lower, upper = np.clip(stratified_newcombe_limits(strata, w, level), *DIFFERENCES)
    return Limits(lower, upper, estimate=mh_difference(strata), weights=w)
