"""The probability of a staircase of tables under two independent binomials, for many pairs of risks."""

from math import ceil, floor

import numpy as np
from numpy.typing import NDArray
from scipy import special

from fourfold.stats._counts import Floats

Indices = NDArray[np.intp]

# Neighbouring risks share their likely counts, so they are taken together, this many probabilities at a time.
_BLOCK = 100_000


def staircase_probability(counts: Indices, n2: int, p1: Floats, p2: Floats, negligible: float) -> Floats:
    """P(j < counts[i]) = Σᵢ f₁(i)·F₂(counts[i] − 1), leaving out binomial tails smaller than `negligible`."""
    n1, total = len(counts) - 1, np.empty_like(p1)
    step = _BLOCK // (n1 + n2)
    for block in (slice(start, start + step) for start in range(0, len(p1), step)):
        i, j = _likely(n1, p1[block], negligible), _likely(n2, p2[block], negligible)
        heights = np.minimum(counts[i] - j[0], len(j))
        i, heights = i[heights > 0], heights[heights > 0]
        cumulative = _binomial(j[: heights.max(initial=0)], n2, p2[block]).cumsum(axis=0)
        total[block] = np.einsum("is,is->s", _binomial(i, n1, p1[block]), cumulative[heights - 1])
    return total


def _likely(n: int, p: Floats, negligible: float) -> Indices:
    """The counts beyond which Bernstein's inequality puts less than `negligible`, whichever of these p holds."""
    low, high, exponent = p.min(), p.max(), -np.log(negligible)
    variance = n * min(0.25, high, 1 - low)
    reach = min(n, exponent / 3 + np.sqrt(exponent**2 / 9 + 2 * exponent * max(variance, 1)))
    return np.arange(max(0, floor(n * low - reach)), min(n, ceil(n * high + reach)) + 1)


def _binomial(k: Indices, n: int, p: Floats) -> Floats:
    """The binomial probabilities, a row for each k and a column for each p."""
    # The floor makes 0·log 0 = 0.
    log_p, log_q = np.maximum(np.log(p), -800.0), np.maximum(np.log1p(-p), -800.0)
    logs = np.multiply.outer(k.astype(float), log_p - log_q)
    logs += n * log_q
    logs += (special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(n - k + 1))[:, None]
    return np.asarray(np.exp(logs, out=logs))
