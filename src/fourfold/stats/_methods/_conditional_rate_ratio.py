"""The rate ratio θ, given the m events in all: X₁ is then Binomial(m, θt₁/(θt₁ + t₂))."""

from collections.abc import Callable

from fourfold.stats._counts import Floats, TwoArms
from fourfold.stats._methods._origins import LANCASTER
from fourfold.stats._methods._proportion import clopper_pearson_limits, mid_p_limits
from fourfold.stats._outcomes import Limits, Tails
from fourfold.stats._registry import RATE_RATIO, Citation
from fourfold.stats._tails import Pair, binomial_tails


def _conditional(arms: TwoArms, level: float, null: Floats, *, mid: bool) -> Limits:
    limits: Callable[[Floats, Floats, float], Pair] = mid_p_limits if mid else clopper_pearson_limits
    # Each group's share of the events has its own limits, so that neither is one minus a number near 1.
    low1, high1 = limits(arms.x1, arms.events, 1 - level)
    low2, high2 = limits(arms.x2, arms.events, 1 - level)
    times = arms.n2 / arms.n1
    tails = binomial_tails(arms.x1, arms.events, 1 / (1 + times / null), 1 / (1 + null / times), mid=mid)
    return Limits(times * low1 / high2, times * high1 / low2, test=Tails.doubled(*tails))


@RATE_RATIO.method(
    "exact",
    label="exact conditional",
    origin=Citation("Przyborowski J, Wilenski H", 1940, "Biometrika 31(3/4):313–323"),
    sas="PROC GENMOD: EXACT (unconfirmed)",
    r="stats::poisson.test",
)
def exact(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """(t₂/t₁)·p/(1 − p), at the Clopper–Pearson limits p for x₁ of m."""
    return _conditional(arms, level, null, mid=False)


@RATE_RATIO.method(
    "mid-p",
    label="conditional mid-p",
    origin=LANCASTER,
    sas="PROC GENMOD: EXACT / CLTYPE=MIDP (unconfirmed)",
    r="exactci::poisson.exact(midp=TRUE)",
)
def mid_p(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """(t₂/t₁)·p/(1 − p), at the mid-p limits p for x₁ of m."""
    return _conditional(arms, level, null, mid=True)
