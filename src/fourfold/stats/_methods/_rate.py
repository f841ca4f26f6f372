"""One rate: x events in the exposure t. Limits are found for the Poisson mean, and divided by t."""

import numpy as np

from fourfold.stats._counts import Floats, OneArm, Rows
from fourfold.stats._methods._origins import LANCASTER, WALD
from fourfold.stats._normal import wald_limits
from fourfold.stats._outcomes import Limits, Tails
from fourfold.stats._quantiles import gamma_quantile
from fourfold.stats._registry import RATE, Citation
from fourfold.stats._tails import Pair, poisson_tails, tail_limits


def _gamma_limits(x: Floats, alpha: float, shift: float) -> Pair:
    """The α/2 quantiles of Gamma(k + ½), at k = x − shift for the lower and x + shift for the upper."""
    lower = np.zeros_like(x)
    lower[x > 0] = gamma_quantile(x[x > 0] - shift + 0.5, alpha / 2, upper=False)
    return lower, gamma_quantile(x + shift + 0.5, alpha / 2, upper=True)


def jeffreys_rate_limits(x: Floats, t: Floats, alpha: float) -> Pair:
    lower, upper = _gamma_limits(x, alpha, shift=0.0)
    return lower / t, upper / t


def _tail_test(arm: OneArm, null: Floats | None, *, mid: bool) -> Tails | None:
    return None if null is None else Tails.doubled(*poisson_tails(arm.x, null * arm.n, mid=mid))


@RATE.method(
    "wald",
    label="Wald",
    origin=WALD,
    sas="PROC STDRATE: STRATA / STATS, with normal limits",
    r='DescTools::PoissonCI(method="wald")',
)
def wald(arm: OneArm, level: float) -> Limits:
    """(x ± z√x)/t."""
    mean = wald_limits(arm.x, arm.x, level, within=(0.0, np.inf))
    return Limits(mean.lower / arm.n, mean.upper / arm.n)


@RATE.method(
    "jeffreys",
    label="Jeffreys",
    origin=Citation("Jeffreys H", 1946, "Proceedings of the Royal Society A 186(1007):453–461"),
    sas=None,
    r='ratesci::rateci(distrib="poi")',
)
def jeffreys(arm: OneArm, level: float) -> Limits:
    """The α/2 quantiles of Gamma(x + ½), over t, with 0 at x = 0."""
    return Limits(*jeffreys_rate_limits(arm.x, arm.n, 1 - level))


@RATE.method(
    "exact",
    label="exact Poisson",
    origin=Citation("Garwood F", 1936, "Biometrika 28(3/4):437–442"),
    sas="PROC STDRATE with Poisson limits (unconfirmed)",
    r="stats::poisson.test",
)
def exact(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """The rate at which P(X ≥ x) = α/2, and the rate at which P(X ≤ x) = α/2."""
    lower, upper = _gamma_limits(arm.x, 1 - level, shift=0.5)
    return Limits(lower / arm.n, upper / arm.n, test=_tail_test(arm, null, mid=False))


@RATE.method("mid-p", label="mid-p", origin=LANCASTER, sas=None, r="exactci::poisson.exact(midp=TRUE)")
def mid_p(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """The exact limits, with P(X = x) counted half."""
    x, alpha = arm.x, 1 - level

    def tails(mean: Floats, rows: Rows) -> Pair:
        return poisson_tails(x[rows], mean, mid=True)

    # The exact limits at half this α enclose the mid-p limits.
    lower, upper = tail_limits(tails, alpha, _gamma_limits(x, alpha / 2, shift=0.5))
    return Limits(lower / arm.n, upper / arm.n, test=_tail_test(arm, null, mid=True))
