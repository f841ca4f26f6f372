"""The probability of a staircase of tables under two independent binomials, for many pairs of risks."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil, floor, log, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy import special

from fourfold.stats._counts import Floats

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Binomials:
    """The binomial distributions of n at some neighbouring risks: a column for each risk, a row for each likely count.

    The tails that are left out hold less than `negligible`. `rough` probabilities have six digits, and are quicker.
    """

    n: int
    risks: Floats
    negligible: float = 0.0
    rough: bool = False

    @cached_property
    def likely(self) -> slice:
        """The counts beyond which Bernstein's inequality puts less than `negligible`, whichever risk holds."""
        if not self.negligible:
            return slice(0, self.n + 1)
        n, low, high, exponent = self.n, self.risks.min(), self.risks.max(), -log(self.negligible)
        nearest_half = min(max(low, 0.5), high)
        variance = max(n * nearest_half * (1 - nearest_half), 1)
        reach = exponent / 3 + sqrt(exponent**2 / 9 + 2 * exponent * variance)
        return slice(max(0, floor(n * low - reach)), min(n, ceil(n * high + reach)) + 1)

    @cached_property
    def exactly(self) -> Floats:
        # The floor makes 0·log 0 = 0.
        factors = np.maximum([np.log(self.risks), np.log1p(-self.risks), np.ones(self.risks.size)], -800.0)
        logs = _exponents(self.n)[self.likely] @ factors
        if self.rough:
            # The floor keeps a product of two probabilities clear of subnormal numbers, which are slow.
            logs = logs.astype(np.float32).clip(-42.0, 0.0)
        return np.asarray(np.exp(logs, out=logs))

    def of_lowest(self, counts: Indices) -> Floats:
        """P(X < count), a row for each count."""
        return np.asarray(self._from_below.take(counts - self.likely.start, axis=0, mode="clip"))

    def of_highest(self, counts: Indices) -> Floats:
        """P(X > n − count). It is summed from its own end, which keeps a small probability accurate."""
        return np.asarray(self._from_above.take(counts - (self.n + 1 - self.likely.stop), axis=0, mode="clip"))

    @cached_property
    def _from_below(self) -> Floats:
        return _running_sums(self.exactly)

    @cached_property
    def _from_above(self) -> Floats:
        return _running_sums(self.exactly[::-1])


def staircase_probability(counts: Indices, first: Binomials, second: Callable[[Indices], Floats]) -> Floats:
    """Σᵢ f₁(i)·F₂(counts[i]), where F₂ is `of_lowest` or `of_highest` of the second group."""
    return np.asarray(np.einsum("is,is->s", first.exactly, second(counts[first.likely])))


def _running_sums(rows: Floats) -> Floats:
    """Row k is the sum of the first k rows."""
    sums = np.zeros((len(rows) + 1, rows.shape[1]), rows.dtype)
    np.cumsum(rows, axis=0, out=sums[1:])
    return sums


@lru_cache(maxsize=2)
def _exponents(n: int) -> Floats:
    """For each count k: what multiplies log p, log q and 1 in the logarithm of its probability."""
    k = np.arange(n + 1.0)
    return np.column_stack([k, n - k, special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(n - k + 1)])
