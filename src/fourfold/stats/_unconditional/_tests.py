"""An exact unconditional test of one table: its tails, their probability and its p-value.

The statistic T rises with i and falls with j, so a tail is a staircase. It is held as a count for each i:
of the tables from j = 0 upwards in the upper tail, and from j = n₂ downwards in the lower tail. A `Tail`
has a row of counts for the upper tail and, where the test is two-sided, a second for the lower tail.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fourfold.stats._counts import Floats, TwoArms
from fourfold.stats._methods._proportion import clopper_pearson_limits
from fourfold.stats._unconditional._scales import Scale
from fourfold.stats._unconditional._staircase import Indices, staircase_probability
from fourfold.stats._unconditional._supremum import nodes, supremum

Tail = NDArray[np.intp]

_TIE = 1e-10
# NumPy evaluates about this many statistics in the time that it takes to start.
_BATCH = 2000


class Box(NamedTuple):
    """The risks over which the supremum is taken."""

    low1: float
    high1: float
    low2: float
    high2: float


@dataclass(frozen=True, kw_only=True)
class ExactTest:
    """The test that θ is no more than a trial value or, if `two_sided`, that it equals one below the estimate."""

    x1: int
    n1: int
    x2: int
    n2: int
    scale: Scale
    standardised: bool
    two_sided: bool
    gamma: float

    def swapped(self) -> "ExactTest":
        return replace(self, x1=self.x2, n1=self.n2, x2=self.x1, n2=self.n1)

    @property
    def sides(self) -> int:
        return 2 if self.two_sided else 1

    @cached_property
    def box(self) -> Box:
        """Berger and Boos restrict each risk to its Clopper–Pearson interval at level 1 − γ."""
        if not self.gamma:
            return Box(0.0, 1.0, 0.0, 1.0)
        x, n = np.array([[self.x1, self.x2], [self.n1, self.n2]], dtype=float)
        low, high = clopper_pearson_limits(x, n, self.gamma)
        return Box(low[0], high[0], low[1], high[1])

    @cached_property
    def span(self) -> tuple[float, float]:
        """The least and the greatest θ in the box."""
        box = self.box
        return self.scale.contrast(box.low1, box.high2), self.scale.contrast(box.high1, box.low2)

    def statistic(self, i: Any, j: Any, theta: Any) -> Floats:
        tables = TwoArms(*(np.asarray(count, dtype=float) for count in (i, self.n1, j, self.n2)))
        return self.scale.score(tables, np.asarray(theta)) if self.standardised else self.scale.unstandardised(tables)

    def observed(self, theta: Any) -> Floats:
        return self.statistic([self.x1], [self.x2], theta)

    def margin(self, side: Indices, i: Indices, k: Indices, theta: Any, t: Any) -> Floats:
        """How far the k-th table of a tail's row i lies beyond t. From 0 upwards it is in the tail, ties included."""
        statistic = self.statistic(i, np.where(side == 0, k, self.n2 - k), theta)
        return np.asarray((1 - 2 * side) * statistic - t + _TIE * np.maximum(1.0, np.abs(t)))

    def tail(self, thetas: Sequence[float], t: float) -> Tail:
        """The tables whose T, taken at each side's own θ, is as extreme as t. All rows are searched at once."""
        side, i = np.arange(self.sides)[:, None, None], np.arange(self.n1 + 1)[:, None]
        theta = np.array(thetas)[side]
        most_probes = max(1, _BATCH // (side.size * i.size))
        rounds = ceil(log(self.n2 + 2) / log(most_probes + 1))
        base = ceil((self.n2 + 2) ** (1 / rounds))
        count = np.zeros((side.size, i.size, 1), dtype=np.intp)
        for stride in base ** np.arange(rounds)[::-1]:
            k = count + stride * np.arange(1, base) - 1
            inside = (self.margin(side, i, np.minimum(k, self.n2), theta, t) >= 0) & (k <= self.n2)
            count += stride * inside.sum(axis=-1, keepdims=True)
        return count[..., 0]

    def probability(self, tail: Tail, thetas: Sequence[float], negligible: float = 0.0) -> Floats:
        """The tail's probability at the nodes of the nuisance parameter, each side at its own θ."""
        total = np.zeros_like(self._nodes)
        for side, counts in enumerate(tail):
            p1, p2 = self._risks(thetas[side])
            # Each side is summed from its own end, which keeps a small probability accurate.
            total += staircase_probability(counts, self.n2, p1, 1 - p2 if side else p2, negligible)
        return total

    def p_value(self, theta: float) -> float:
        least, greatest = self.span
        if theta < least or (theta > greatest and self.two_sided):
            return self.gamma / 2
        theta = float(np.clip(theta, self.scale.theta(-self.scale.reach), self.scale.theta(self.scale.reach)))
        t = float(self.observed(theta)[0])
        if self.two_sided and t < 0:
            return self.swapped().p_value(self.scale.swapped(theta))
        tail = self.tail([theta] * self.sides, t)
        # Above the whole box, the tail is taken at its nearest corner.
        probability = self.probability(tail, [min(theta, greatest)] * self.sides)
        return min(1.0, supremum(probability) + self.gamma / 2)

    @cached_property
    def _nodes(self) -> Floats:
        return nodes(self.n1 + self.n2)

    def _risks(self, theta: float) -> tuple[Floats, Floats]:
        """The nodes on the segment of the box where the contrast is θ. At each, p₁ rises with θ and p₂ falls."""
        box, (slope, shift) = self.box, self.scale.line(theta)
        low, high = max(box.low2, (box.low1 - shift) / slope), min(box.high2, (box.high1 - shift) / slope)
        p2 = low + self._nodes * (high - low)
        return (slope * p2 + shift).clip(0, 1), p2.clip(0, 1)
