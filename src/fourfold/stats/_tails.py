"""Binomial and Poisson tails, and the limits that invert them.

Each tail comes from its own function, never from one minus the other, so that a tiny p-value keeps its digits.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats, Rows
from fourfold.stats._quantiles import gamma_below
from fourfold.stats._solver import find_root

Pair = tuple[Floats, Floats]
# Probabilities within this factor of each other count as tied, as they do in R.
TIED = 1 + 1e-7
_NEAR_ZERO = 1e-3


def at_least(x: Floats, n: Floats, p: Floats, q: Floats) -> Floats:
    """P(X ≥ x) for X ~ Binomial(n, p). The caller also gives q = 1 − p, with its own digits."""
    tail = np.asarray(special.betainc(x, n - x + 1, p), dtype=float)
    # betaincc is slow, and is needed only where p has lost q's digits.
    near = q < _NEAR_ZERO
    tail[near] = special.betaincc((n - x + 1)[near], x[near], q[near])
    return np.where(x <= 0, 1.0, np.where(x > n, 0.0, tail))


def at_most(x: Floats, n: Floats, p: Floats, q: Floats) -> Floats:
    return at_least(n - x, n, q, p)


def binomial_tails(x: Floats, n: Floats, p: Floats, q: Floats, *, mid: bool = False) -> Pair:
    """P(X ≤ x) and P(X ≥ x). The mid-p form counts half of P(X = x) in each."""
    less, greater = at_most(x, n, p, q), at_least(x, n, p, q)
    if mid:
        return (less + at_most(x - 1, n, p, q)) / 2, (greater + at_least(x + 1, n, p, q)) / 2
    return less, greater


def poisson_tails(x: Floats, mean: Floats, *, mid: bool = False) -> Pair:
    """P(X ≤ x) and P(X ≥ x). The mid-p form counts half of P(X = x) in each."""
    less, greater = special.gammaincc(x + 1, mean), np.where(x > 0, gamma_below(x, mean), 1.0)
    if mid:
        below, above = np.where(x > 0, special.gammaincc(x, mean), 0.0), gamma_below(x + 1, mean)
        return (less + below) / 2, (greater + above) / 2
    return less, greater


def tail_limits(tails: Callable[[Floats, Rows], Pair], alpha: float, bracket: Pair, atol: float = 1e-300) -> Pair:
    """Where `p_greater` and `p_less` are α/2. A tail that stays above α/2 has its limit at the bracket's end."""

    def limit(tail: int, end: Floats, other: Floats) -> Floats:
        def excess(value: Floats, rows: Rows) -> Floats:
            # On the probit scale a tail is nearly straight, so the search is short.
            return np.asarray(special.ndtri(np.minimum(tails(value, rows)[tail], 1)) - special.ndtri(alpha / 2))

        at_end = np.minimum(excess(end, slice(None)), 0.0)
        return find_root(excess, end, other, f_low=at_end, atol=atol)

    low, high = bracket
    return limit(1, low, high), limit(0, high, low)
