"""Intervals for two groups that are built from each group's own limits (variance estimates recovery, MOVER)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fourfold.stats._counts import Floats, OneArm, TwoArms, quotient
from fourfold.stats._methods._proportion import jeffreys_limits, wilson_limits
from fourfold.stats._methods._rate import jeffreys_rate_limits
from fourfold.stats._normal import DIFFERENCES
from fourfold.stats._outcomes import Limits, critical_z
from fourfold.stats._registry import RATE_DIFFERENCE, RATE_RATIO, RISK_DIFFERENCE, RISK_RATIO, Citation
from fourfold.stats._tails import Pair

_NEWCOMBE = Citation("Newcombe RG", 1998, "Statistics in Medicine 17(8):873–890")
_LAUD = Citation("Laud PJ", 2017, "Pharmaceutical Statistics 16(5):334–348")


class GroupLimits(NamedTuple):
    """One group's limits, and the estimate between them."""

    lower: Floats
    centre: Floats
    upper: Floats


def mover_difference(one: GroupLimits, two: GroupLimits, correlation: Floats | float = 0.0) -> Pair:
    """Each limit lies as far from e₁ − e₂ as the two distances that push it that way, squared and added."""

    def combined(s: Floats, t: Floats) -> Floats:
        return np.sqrt((s - t) ** 2 + 2 * (1 - correlation) * s * t)  # s² + t² − 2φst, never below 0

    difference = one.centre - two.centre
    return (
        difference - combined(one.centre - one.lower, two.upper - two.centre),
        difference + combined(one.upper - one.centre, two.centre - two.lower),
    )


def _mover_ratio(one: GroupLimits, two: GroupLimits) -> Limits:
    def lower(top: GroupLimits, bottom: GroupLimits) -> Floats:
        """h / (e₁e₂ + √((e₁e₂)² − h·u₂(2e₂ − u₂))), with the root written as a sum of squares."""
        h = top.lower * (2 * top.centre - top.lower)
        root = np.hypot((top.centre - top.lower) * bottom.centre, np.sqrt(h) * (bottom.upper - bottom.centre))
        return quotient(h, top.centre * bottom.centre + root)

    return Limits(lower(one, two), 1 / lower(two, one))


def wilson_group(arm: OneArm, level: float, shift: float = 0.0) -> GroupLimits:
    lower, upper = wilson_limits(arm.x, arm.n, critical_z(level), shift)
    return GroupLimits(lower, arm.p, upper)


def _newcombe(arms: TwoArms, level: float, shift: float) -> Limits:
    # Where most respond, use q₂ − q₁: the distances between risks near 1 have few digits.
    most = 2 * arms.events > arms.total
    one = OneArm(np.where(most, arms.y2, arms.x1), np.where(most, arms.n2, arms.n1))
    two = OneArm(np.where(most, arms.y1, arms.x2), np.where(most, arms.n1, arms.n2))
    lower, upper = mover_difference(wilson_group(one, level, shift), wilson_group(two, level, shift))
    return Limits(np.clip(lower, *DIFFERENCES), np.clip(upper, *DIFFERENCES), estimate=one.p - two.p)


@RISK_DIFFERENCE.method(
    "newcombe", label="Newcombe", origin=_NEWCOMBE, sas="PROC FREQ: RISKDIFF(CL=NEWCOMBE)", r="cicalc::ci_prop_diff_nc"
)
def newcombe(arms: TwoArms, level: float) -> Limits:
    """MOVER on each arm's Wilson limits."""
    return _newcombe(arms, level, shift=0.0)


@RISK_DIFFERENCE.method(
    "newcombe-cc",
    label="continuity-corrected Newcombe",
    origin=_NEWCOMBE,
    sas="PROC FREQ: RISKDIFF(CL=NEWCOMBE(CORRECT))",
    r="cicalc::ci_prop_diff_nc(correct=TRUE)",
)
def newcombe_cc(arms: TwoArms, level: float) -> Limits:
    """MOVER on each arm's continuity-corrected Wilson limits."""
    return _newcombe(arms, level, shift=0.5)


def _jeffreys_groups(
    arms: TwoArms, level: float, limits: Callable[[Floats, Floats, float], Pair]
) -> tuple[GroupLimits, GroupLimits]:
    """Jeffreys limits about the posterior median. The centre is 0 with no events, and 1 with all responding."""

    def group(arm: OneArm) -> GroupLimits:
        lower, upper = limits(arm.x, arm.n, 1 - level)
        below, above = limits(arm.x, arm.n, 1.0)  # the median, twice, except at an end of the range
        return GroupLimits(lower, np.where(arm.x == 0, below, above), upper)

    return group(arms.first), group(arms.second)


_JEFFREYS = "mover-jeffreys"
_LABEL = "MOVER-Jeffreys"
_R = 'ratesci::moverci(type="jeff", adj=TRUE)'


@RISK_DIFFERENCE.method(_JEFFREYS, label=_LABEL, origin=_LAUD, sas=None, r=_R)
def risk_difference(arms: TwoArms, level: float) -> Limits:
    lower, upper = mover_difference(*_jeffreys_groups(arms, level, jeffreys_limits))
    return Limits(np.clip(lower, *DIFFERENCES), np.clip(upper, *DIFFERENCES))


@RISK_RATIO.method(_JEFFREYS, label=_LABEL, origin=_LAUD, sas=None, r=_R)
def risk_ratio(arms: TwoArms, level: float) -> Limits:
    return _mover_ratio(*_jeffreys_groups(arms, level, jeffreys_limits))


@RATE_DIFFERENCE.method(_JEFFREYS, label=_LABEL, origin=_LAUD, sas=None, r=_R)
def rate_difference(arms: TwoArms, level: float) -> Limits:
    return Limits(*mover_difference(*_jeffreys_groups(arms, level, jeffreys_rate_limits)))


@RATE_RATIO.method(_JEFFREYS, label=_LABEL, origin=_LAUD, sas=None, r=_R)
def rate_ratio(arms: TwoArms, level: float) -> Limits:
    return _mover_ratio(*_jeffreys_groups(arms, level, jeffreys_rate_limits))
