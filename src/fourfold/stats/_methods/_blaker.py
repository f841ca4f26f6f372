"""Blaker's exact interval for one proportion.

Its p-value adds to the smaller observed tail the largest opposite tail that does not exceed it. That sum is
not monotone in p, so the limits are found from its pieces and not by bisection.
"""

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats, OneArm, Rows
from fourfold.stats._methods._proportion import clopper_pearson_limits
from fourfold.stats._outcomes import Limits, Tails
from fourfold.stats._registry import PROPORTION, Citation
from fourfold.stats._solver import find_root
from fourfold.stats._tails import TIED, Pair, at_least, at_most, binomial_tails


@PROPORTION.method(
    "blaker",
    label="Blaker",
    origin=Citation("Blaker H", 2000, "Canadian Journal of Statistics 28(4):783–798"),
    sas="PROC FREQ: BINOMIAL(CL=BLAKER)",
    r='exactci::binom.exact(tsmethod="blaker")',
    test="two-sided",
)
def blaker(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """The least and the greatest p whose p-value exceeds α."""
    x, n, alpha = arm.x, arm.n, 1 - level
    lower, upper = special.expit(_lower_logit(x, n, alpha)), special.expit(-_lower_logit(n - x, n, alpha))
    return Limits(lower, upper, test=None if null is None else Tails(p_value=_p_value(x, n, null)))


def _p_value(x: Floats, n: Floats, p: Floats) -> Floats:
    less, greater = binomial_tails(x, n, p, 1 - p)
    # Count the non-responders where that makes the observed tail the upper one.
    x, p, q = np.where(less < greater, (n - x, 1 - p, p), (x, p, 1 - p))
    tail = np.minimum(less, greater)
    return np.minimum(1.0, tail + at_most(_opposite_count(x, n, p, q, tail * TIED), n, p, q))


def _opposite_count(x: Floats, n: Floats, p: Floats, q: Floats, tail: Floats) -> Floats:
    """The greatest k below x with P(X ≤ k) ≤ tail, or −1 where there is none."""
    low, high = np.full_like(x, -1.0), x
    while (high - low > 1).any():
        middle = low + (high - low) // 2
        fits = at_most(middle, n, p, q) <= tail
        low, high = np.where(fits, middle, low), np.where(fits, high, middle)
    return low


def _lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    """The logit of the lower limit, on which scale a limit near 1 keeps its distance from 1."""

    def risks(u: Floats) -> Pair:
        return special.expit(u), special.expit(-u)

    def tails(u: Floats, rows: Rows, opposite: Floats) -> Pair:
        return at_least(x[rows], n[rows], *risks(u)), at_most(opposite[rows], n[rows], *risks(u))

    def imbalance(u: Floats, rows: Rows) -> Floats:
        return np.subtract(*tails(u, rows, k + 1))

    def excess(u: Floats, rows: Rows) -> Floats:
        return np.add(*tails(u, rows, k)) - alpha

    # The search starts from the Clopper–Pearson limit, below which no p is accepted.
    start = np.log(clopper_pearson_limits(x, n, alpha)[0] / clopper_pearson_limits(n - x, n, alpha)[1])
    k = _opposite_count(x, n, *risks(start), at_least(x, n, *risks(start)))
    # The p-value jumps above α where the count k + 1 joins the opposite tail. It may reach α before that.
    jump = find_root(imbalance, start, np.log((x + 0.5) / np.maximum(n - x - 0.5, 0.25)), atol=1e-14)
    at_start, at_jump = np.minimum(excess(start, slice(None)), 0), excess(jump, slice(None))
    crossing = find_root(excess, start, jump, f_low=np.where(at_start == 0, -1e-300, at_start), atol=1e-14)
    return np.where(x == 0, -np.inf, np.where(at_jump > 1e-12 * alpha, crossing, jump))
