"""The lower confidence limit: the least θ that an exact test accepts.

With the score ordering the p-value is a sawtooth, and the accepted values form islands. The search works
inwards from the end of the range, and passes over a stretch only when one supremum proves all of it rejected.
It rests on two facts: every table's T falls as θ rises, and the probability of an upper staircase rises.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats, Rows
from fourfold.stats._solver import find_root
from fourfold.stats._unconditional._jumps import Jumps, jumps_between
from fourfold.stats._unconditional._supremum import supremum
from fourfold.stats._unconditional._tests import ExactTest, Tail

# A stretch is cut at its jumps once neither the observed statistic nor the position changes by more than this.
_CELL = 0.5
_HALVINGS_OF_A_PIECE = 4


class _Point(NamedTuple):
    u: float
    theta: float
    t: float


def lower_limit(test: ExactTest, level: float) -> float:
    """inf {θ: the p-value exceeds α}, with α/2 for a one-sided test."""
    scale, (least, greatest) = test.scale, test.span
    estimate = scale.contrast(test.x1 / test.n1, test.x2 / test.n2)
    if not estimate > scale.least:
        return scale.least
    search = _Search(test, (1 - level) * test.sides / 2 - test.gamma / 2)
    # Nearer than this to the end of the range, the tables in no score tail hold more than 1 − α of the probability.
    clearance = search.alpha / (2 * (test.n1 + test.n2) ** 2) if test.standardised else 0.0
    reach = min(scale.reach, -scale.position(scale.least + clearance))
    ends = scale.position(np.array([least, estimate if test.two_sided else greatest]))
    start, stop = ends.clip(-reach, reach).tolist()
    found = search.outermost(start, stop) if test.standardised else search.fixed_tail(start, stop)
    return float(least if found == start else scale.theta(found))


@dataclass(frozen=True)
class _Search:
    """Each step returns the least accepted position in its stretch, or None where there is none."""

    test: ExactTest
    alpha: float

    def outermost(self, start: float, stop: float) -> float:
        # The p-value has a kink where there is no effect, so that is always the end of a stretch.
        edges = [self._point(u) for u in ([start, 0.0, stop] if start < 0 < stop else [start, stop])]
        found = (self._in_stretch(a, b) for a, b in pairwise(edges))
        return next((u for u in found if u is not None), stop)

    def fixed_tail(self, start: float, stop: float) -> float:
        """An unstandardised statistic has one tail for every θ, so its p-value only rises."""
        tail = self.test.tail([np.nan], float(self.test.observed(np.nan)[0]))
        found = self._in_piece(tail, start, stop, halvings=0)
        return stop if found is None else found

    def _in_stretch(self, a: _Point, b: _Point) -> float | None:
        is_cell = a.t - b.t <= _CELL and b.u - a.u <= _CELL
        if is_cell or self._worth_bounding(a, b):
            widest = self.test.tail((a.theta, b.theta), b.t)
            if not self._may_accept(widest, a.u, b.u):
                return None
            if is_cell:
                narrowest = self.test.tail((b.theta, a.theta), a.t)
                jumps = jumps_between(self.test, a.u, b.u, narrowest, widest)
                return self._in_run(jumps, 0, jumps.pieces)
        middle = self._point((a.u + b.u) / 2)
        return _either(self._in_stretch(a, middle), lambda: self._in_stretch(middle, b))

    def _worth_bounding(self, a: _Point, b: _Point) -> bool:
        """Whether a normal approximation expects the bound to succeed. A wrong guess costs only time."""
        far_out = b.t**3 > (self.test.n1 + self.test.n2) * a.t
        return bool(far_out or b.t - (a.t - b.t) > -special.ndtri(self.alpha / self.test.sides))

    def _in_run(self, jumps: Jumps, first: int, stop: int) -> float | None:
        """Search the pieces from `first` to before `stop`, bounding them all by the union of their tails."""
        tail, a, b = jumps.union(first, stop), jumps.edges[first], jumps.edges[stop]
        if stop - first == 1:
            return self._in_piece(tail, a, b, _HALVINGS_OF_A_PIECE if self.test.two_sided else 0)
        if not self._may_accept(tail, a, b):
            return None
        middle = (first + stop) // 2
        return _either(self._in_run(jumps, first, middle), lambda: self._in_run(jumps, middle, stop))

    def _in_piece(self, tail: Tail, a: float, b: float, halvings: int) -> float | None:
        """Between two jumps the p-value is continuous. A two-sided one need not be monotone, so halve it."""
        if not self._may_accept(tail, a, b):
            return None
        if self._may_accept(tail, a, a):
            return a
        if halvings:
            middle, left = (a + b) / 2, halvings - 1
            return _either(self._in_piece(tail, a, middle, left), lambda: self._in_piece(tail, middle, b, left))

        def excess(u: Floats, _: Rows) -> Floats:
            p = supremum(self._probability(tail, u[0], u[0]))
            return np.array([special.ndtri(min(p, 1.0)) - special.ndtri(self.alpha)])

        root = find_root(excess, np.array([a]), np.array([b]), atol=1e-13)[0]
        return None if np.isnan(root) else float(root)

    def _may_accept(self, tail: Tail, a: float, b: float) -> bool:
        values = self._probability(tail, a, b)
        return bool(values.max() > self.alpha or supremum(values) > self.alpha)

    def _probability(self, tail: Tail, a: float, b: float) -> Floats:
        """At most this, from a to b: an upper tail is likeliest at b, and a lower tail at a."""
        thetas = self.test.scale.theta(b), self.test.scale.theta(a)
        return self.test.probability(tail, thetas, negligible=self.alpha * 1e-15)

    def _point(self, u: float) -> _Point:
        theta = self.test.scale.theta(u)
        return _Point(u, theta, float(self.test.observed(theta)[0]))


def _either(outer: float | None, inner: Callable[[], float | None]) -> float | None:
    return inner() if outer is None else outer
