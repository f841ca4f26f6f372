"""Beta and gamma tails and quantiles, with two faults of SciPy mended (both seen in 1.17).

Its beta quantile can be far off when a shape is exactly 1000, as for 1000 events in 10⁹. Its lower gamma
tail is too small beyond 4.5 standard deviations, by 4% at a shape of 10⁷.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats, Rows
from fourfold.stats._solver import find_root

_LARGE_SHAPE = 1e5
# At this b, b·Beta(a, b) is Gamma(a) to double precision.
_GAMMA_LIMIT = 2.0**100


def gamma_below(shape: Floats, value: Floats) -> Floats:
    """P(G ≤ value) for G ~ Gamma(shape)."""
    tail = np.asarray(special.gammainc(shape, value), dtype=float)
    far = (shape > _LARGE_SHAPE) & (value < shape - 4 * np.sqrt(shape))
    tail[far] = special.betainc(shape[far], _GAMMA_LIMIT, value[far] / _GAMMA_LIMIT)
    return tail


def gamma_quantile(shape: Floats, area: float, *, upper: bool) -> Floats:
    """The value with `area` below it, or above it."""
    if upper:
        return np.asarray(special.gammainccinv(shape, area), dtype=float)
    guess = np.asarray(special.gammaincinv(shape, area), dtype=float)
    return _confirmed(guess, lambda value, rows: gamma_below(shape[rows], value), area, 2 * shape)


def beta_quantile(a: Floats, b: Floats, area: float, *, upper: bool) -> Floats:
    """The value with `area` below it, or above it."""
    tail, inverse = (special.betaincc, special.betainccinv) if upper else (special.betainc, special.betaincinv)
    guess = np.asarray(inverse(a, b, area), dtype=float)
    return _confirmed(guess, lambda p, rows: np.asarray(tail(a[rows], b[rows], p)), area, np.ones_like(guess))


def _confirmed(guess: Floats, tail: Callable[[Floats, Rows], Floats], area: float, top: Floats) -> Floats:
    """Put each guess back into its tail, and solve afresh between 0 and `top` for those that miss."""
    missed = np.flatnonzero(~(np.abs(tail(guess, slice(None)) / area - 1) < 1e-10))
    if missed.size:
        high = top[missed]
        guess[missed] = find_root(lambda v, rows: tail(v, missed[rows]) - area, 0 * high, high, rtol=4e-16)
    return guess
