"""An exact unconditional test of one table: its tails, their probability and its p-value.

The statistic T rises with i and falls with j, so a tail is a staircase. It is held as a count for each i:
of the tables from j = 0 upwards in the upper tail, and from j = n₂ downwards in the lower tail. A `Tail`
has a row of counts for the upper tail and, where the test is two-sided, a second for the lower tail.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fourfold.stats._counts import Bools, Floats, TwoArms
from fourfold.stats._methods._proportion import clopper_pearson_limits
from fourfold.stats._unconditional._outline import staircases
from fourfold.stats._unconditional._scales import Scale
from fourfold.stats._unconditional._staircase import Binomials, Indices, staircase_probability
from fourfold.stats._unconditional._supremum import nodes, supremum

Tail = NDArray[np.intp]
Groups = tuple[Binomials, Binomials]

_TIE = 1e-10
# Neighbouring risks share their likely counts, so they are taken together, this many probabilities at a time.
_BLOCK = 160_000


class RiskBox(NamedTuple):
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
    def box(self) -> RiskBox:
        """Berger and Boos restrict each risk to its Clopper–Pearson interval at level 1 − γ."""
        if not self.gamma:
            return RiskBox(0.0, 1.0, 0.0, 1.0)
        x, n = np.array([[self.x1, self.x2], [self.n1, self.n2]], dtype=float)
        low, high = clopper_pearson_limits(x, n, self.gamma)
        return RiskBox(low[0], high[0], low[1], high[1])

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
        """The tables whose T, taken at each side's own θ, is as extreme as t."""
        theta = np.array(thetas)

        def holds(side: Indices, i: Indices, k: Indices) -> Bools:
            return self.margin(side, i, k, theta[side], t) >= 0

        return staircases(holds, self.sides, self.n1 + 1, self.n2 + 1)

    def probability(self, tail: Tail, upper: Groups, lower: Groups) -> Floats:
        """The tail's probability at a block of nodes. Each side has its own distributions of the two groups."""
        total = staircase_probability(tail[0], upper[0], upper[1].of_lowest)
        return total + staircase_probability(tail[1], lower[0], lower[1].of_highest) if self.two_sided else total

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
        p1, p2 = self.risks(min(theta, greatest))
        # Nothing is negligible in a p-value. Each block is dropped once it is summed, to save memory.
        blocks = ((Binomials(self.n1, a), Binomials(self.n2, b)) for a, b in zip(p1, p2, strict=True))
        probability = np.concatenate([self.probability(tail, block, block) for block in blocks])
        return min(1.0, supremum(probability) + self.gamma / 2)

    def risks(self, theta: float, error: float = 0.0) -> tuple[list[Floats], list[Floats]]:
        """The nodes on the segment of the box where the contrast is θ, in blocks, for each group.

        At each node, p₁ rises with θ and p₂ falls.
        """
        box, (slope, shift) = self.box, self.scale.line(theta)
        low, high = max(box.low2, (box.low1 - shift) / slope), min(box.high2, (box.high1 - shift) / slope)
        p2 = low + nodes(self.n1 + self.n2, error) * (high - low)
        p1, p2, step = (slope * p2 + shift).clip(0, 1), p2.clip(0, 1), _BLOCK // (self.n1 + self.n2)
        blocks = [slice(start, start + step) for start in range(0, p2.size, step)]
        return [p1[block] for block in blocks], [p2[block] for block in blocks]
