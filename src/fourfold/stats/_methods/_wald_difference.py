"""The difference of two risks or rates: Wald's interval and its adjustments."""

from dataclasses import replace

import numpy as np

from fourfold.stats._counts import Floats, TwoArms
from fourfold.stats._methods._origins import WALD
from fourfold.stats._methods._proportion import binomial_variance
from fourfold.stats._normal import DIFFERENCES, wald_limits
from fourfold.stats._outcomes import Limits, critical_z
from fourfold.stats._registry import RATE_DIFFERENCE, RISK_DIFFERENCE, Citation

_BEAL = Citation("Beal SL", 1987, "Biometrics 43(4):941–950")


def difference_variance(arms: TwoArms) -> Floats:
    """p₁q₁/n₁ + p₂q₂/n₂ at the observed risks."""
    return binomial_variance(arms.x1, arms.n1) + binomial_variance(arms.x2, arms.n2)


@RISK_DIFFERENCE.method(
    "wald", label="Wald", origin=WALD, sas="PROC FREQ: RISKDIFF(CL=WALD)", r="cicalc::ci_prop_diff_wald"
)
def wald(arms: TwoArms, level: float, *, null: Floats | None) -> Limits:
    """d ± z√(p₁q₁/n₁ + p₂q₂/n₂)."""
    return wald_limits(arms.p1 - arms.p2, difference_variance(arms), level, within=DIFFERENCES, null=null)


@RISK_DIFFERENCE.method(
    "wald-cc",
    label="continuity-corrected Wald",
    origin=Citation("Fleiss JL", 1981, "Statistical Methods for Rates and Proportions, 2nd edition, Wiley"),
    sas="PROC FREQ: RISKDIFF(CL=WALD(CORRECT))",
    r="cicalc::ci_prop_diff_wald(correct=TRUE)",
)
def wald_cc(arms: TwoArms, level: float) -> Limits:
    """Wald limits, each moved out by (1/n₁ + 1/n₂)/2."""
    correction = (1 / arms.n1 + 1 / arms.n2) / 2
    return wald_limits(arms.p1 - arms.p2, difference_variance(arms), level, within=DIFFERENCES, correction=correction)


@RISK_DIFFERENCE.method(
    "agresti-caffo",
    label="Agresti–Caffo",
    origin=Citation("Agresti A, Caffo B", 2000, "The American Statistician 54(4):280–288"),
    sas="PROC FREQ: RISKDIFF(CL=AC)",
    r='DescTools::BinomDiffCI(method="ac")',
)
def agresti_caffo(arms: TwoArms, level: float) -> Limits:
    """Wald limits after adding one responder and one non-responder to each arm."""
    return wald(arms.plus(responders=1, non_responders=1), level, null=None)


@RISK_DIFFERENCE.method(
    "hauck-anderson",
    label="Hauck–Anderson",
    origin=Citation("Hauck WW, Anderson S", 1986, "The American Statistician 40(4):318–322"),
    sas="PROC FREQ: RISKDIFF(CL=HA)",
    r="cicalc::ci_prop_diff_ha",
)
def hauck_anderson(arms: TwoArms, level: float) -> Limits:
    """d ± (z√(p₁q₁/(n₁ − 1) + p₂q₂/(n₂ − 1)) + 1/(2·min(n₁, n₂)))."""
    variance = arms.p1 * arms.y1 / (arms.n1 * (arms.n1 - 1)) + arms.p2 * arms.y2 / (arms.n2 * (arms.n2 - 1))
    smaller = np.minimum(arms.n1, arms.n2)
    limits = wald_limits(arms.p1 - arms.p2, variance, level, within=DIFFERENCES, correction=0.5 / smaller)
    return replace(limits, undefined={"The variance divides by n - 1, and a group has one subject.": smaller == 1})


def beal_interval(arms: TwoArms, level: float, *, added: float) -> tuple[Floats, Floats]:
    """The centre θ and half-width w of Beal's interval. `added` is 0 for Haldane and ½ for Jeffreys–Perks."""
    shift, w = _beal_offsets(arms, level, added=added)
    return arms.p1 - arms.p2 + shift, w


def _beal_offsets(arms: TwoArms, level: float, *, added: float) -> tuple[Floats, Floats]:
    """How far the centre of Beal's interval lies from the observed difference d, and its half-width.

    The limits solve (θ − d)² = z²V(θ), where V is the variance at the risks ψ ± θ/2. The equation is solved for θ − d,
    so that a limit is exactly d where V(d) is 0.
    """
    z2, u = critical_z(level) ** 2, (1 / arms.n1 + 1 / arms.n2) / 4
    prior = arms.plus(responders=added, non_responders=added)
    moved = (prior.p1 - arms.p1 + (prior.p2 - arms.p2)) / 2
    p1, q1, p2, q2 = arms.p1 + moved, arms.y1 / arms.n1 - moved, arms.p2 + moved, arms.y2 / arms.n2 - moved
    variance, slope = p1 * q1 / arms.n1 + p2 * q2 / arms.n2, ((q1 - p1) / arms.n1 - (q2 - p2) / arms.n2) / 2
    shift = z2 * slope / (2 * (1 + z2 * u))
    return shift, np.sqrt(np.maximum(shift**2 + z2 * variance / (1 + z2 * u), 0))


def _beal(arms: TwoArms, level: float, *, added: float) -> Limits:
    d, (shift, w) = arms.p1 - arms.p2, _beal_offsets(arms, level, added=added)
    return Limits(np.clip(d + (shift - w), *DIFFERENCES), np.clip(d + (shift + w), *DIFFERENCES))


@RISK_DIFFERENCE.method("haldane", label="Haldane", origin=_BEAL, sas=None, r="cicalc::ci_prop_diff_haldane")
def haldane(arms: TwoArms, level: float) -> Limits:
    """Beal's interval, with ψ the mean of the two risks."""
    return _beal(arms, level, added=0.0)


@RISK_DIFFERENCE.method("jeffreys-perks", label="Jeffreys–Perks", origin=_BEAL, sas=None, r="cicalc::ci_prop_diff_jp")
def jeffreys_perks(arms: TwoArms, level: float) -> Limits:
    """Beal's interval, with ψ the mean of the two (x + ½)/(n + 1)."""
    return _beal(arms, level, added=0.5)


@RATE_DIFFERENCE.method(
    "wald",
    label="Wald",
    origin=WALD,
    sas="PROC STDRATE: EFFECT=DIFF (unconfirmed)",
    r='metafor::escalc("IRD", add=0)',
)
def wald_of_rates(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """x₁/t₁ − x₂/t₂ ± z√(x₁/t₁² + x₂/t₂²)."""
    return wald_limits(arms.p1 - arms.p2, arms.p1 / arms.n1 + arms.p2 / arms.n2, level, null=null)
