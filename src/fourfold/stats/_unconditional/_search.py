"""The lower confidence limit: the least θ that an exact test accepts.

With the score ordering the p-value is a sawtooth, and the accepted values form islands. The search works
inwards from the end of the range, and passes over a stretch only when one supremum proves all of it rejected.
It rests on two facts: every table's T falls as θ rises, and the probability of an upper staircase rises.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats, Rows
from fourfold.stats._solver import find_root
from fourfold.stats._unconditional._jumps import Jumps, jumps_between
from fourfold.stats._unconditional._staircase import Binomials
from fourfold.stats._unconditional._supremum import supremum
from fourfold.stats._unconditional._tests import ExactTest, Groups, Tail

# A stretch is cut at its jumps once neither the observed statistic nor the position changes by more than this.
_CELL = 0.5
# A table is taken not to enter and leave the tail while neither changes by more than this.
_LOOK = _CELL / 16
# Until no more tables than this can enter or leave its tail, halving a stretch is cheaper than finding its jumps.
_MOST_JUMPS = 20_000
_HALVINGS_OF_A_PIECE = 4
# A rough bound must clear α by this fraction, which is well above its error.
_ROUGHNESS = 2e-4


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


class _Search:
    """Each step returns the least accepted position in its stretch, or None where there is none."""

    def __init__(self, test: ExactTest, alpha: float) -> None:
        self.test, self.alpha = test, alpha
        self._last_passed = np.inf  # the length of the stretch that was last proved rejected
        self._last_failed = 0  # the block of nodes at which a bound last exceeded α

        # One stretch starts where another ends, and for a ratio one group's risks do not move at all.
        @lru_cache(maxsize=16)
        def binomials(n: int, negligible: float, rough: bool, *blocks: bytes) -> list[Binomials]:
            return [Binomials(n, np.frombuffer(risks), negligible, rough) for risks in blocks]

        self._binomials = binomials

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
        length = max(a.t - b.t, b.u - a.u)
        is_cell = length <= _CELL and self._tables_passed(a, b) <= _MOST_JUMPS
        if is_cell or (b.u - a.u < 2.5 * self._last_passed and (length <= _CELL or self._worth_bounding(a, b))):
            widest = self.test.tail((a.theta, b.theta), b.t)
            if not self._may_accept(widest, a.u, b.u, rough=True):
                self._last_passed = b.u - a.u
                return None
            if is_cell:
                narrowest = self.test.tail((b.theta, a.theta), a.t)
                jumps = jumps_between(self.test, a.u, b.u, narrowest, widest, steps=1 + ceil(length / _LOOK))
                return self._in_run(jumps, 0, jumps.pieces)
        middle = self._point((a.u + b.u) / 2)
        return _either(self._in_stretch(a, middle), lambda: self._in_stretch(middle, b))

    def _tables_passed(self, a: _Point, b: _Point) -> float:
        """About how many tables the edge of the tail sweeps over, at most. A wrong guess costs only time."""
        tables = self.test.n1 * self.test.n2
        return float(self.test.sides * tables * (b.u - a.u + (a.t - b.t) / tables**0.25) / 2)

    def _worth_bounding(self, a: _Point, b: _Point) -> bool:
        """Whether a normal approximation expects the bound to succeed. A wrong guess costs only time."""
        far_out = b.t**3 > (self.test.n1 + self.test.n2) * a.t
        return bool(far_out or b.t - (a.t - b.t) > -special.ndtri(self.alpha / self.test.sides))

    def _in_run(self, jumps: Jumps, first: int, stop: int) -> float | None:
        """Search the pieces from `first` to before `stop`, bounding them all by the union of their tails."""
        tail, a, b = jumps.union(first, stop), jumps.edges[first], jumps.edges[stop]
        if stop - first == 1:
            return self._in_piece(tail, a, b, _HALVINGS_OF_A_PIECE if self.test.two_sided else 0)
        if not self._may_accept(tail, a, b, rough=True):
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
            p = supremum(np.concatenate([self.test.probability(tail, *block) for block in self._blocks(u[0], u[0])]))
            return np.array([special.ndtri(min(p, 1.0)) - special.ndtri(self.alpha)])

        root = find_root(excess, np.array([a]), np.array([b]), atol=1e-13)[0]
        return None if np.isnan(root) else float(root)

    def _may_accept(self, tail: Tail, a: float, b: float, *, rough: bool = False) -> bool:
        """Whether the tail's probability can exceed α from a to b. A rough answer errs only towards True."""
        threshold, blocks = self.alpha * (1 - _ROUGHNESS if rough else 1), self._blocks(a, b, rough=rough)
        values = {}
        # A bound usually fails at the same risks as the last one did, so those are tried first.
        for k in sorted(range(len(blocks)), key=lambda k: abs(k - self._last_failed)):
            values[k] = self.test.probability(tail, *blocks[k])
            if values[k].max() > threshold:
                self._last_failed = k
                return True
        return supremum(np.concatenate([values[k] for k in sorted(values)], dtype=np.float64)) > threshold

    def _blocks(self, a: float, b: float, *, rough: bool = False) -> list[tuple[Groups, Groups]]:
        """The distributions that bound a stretch: an upper tail is likeliest at b, and a lower tail at a."""
        upper = self._groups(b, rough)
        return list(zip(upper, self._groups(a, rough) if self.test.two_sided else upper, strict=True))

    def _groups(self, u: float, rough: bool) -> list[Groups]:
        negligible = self.alpha * (_ROUGHNESS / 100 if rough else 1e-15)
        p1, p2 = self.test.risks(self.test.scale.theta(u), negligible)
        first = self._binomials(self.test.n1, negligible, rough, *(block.tobytes() for block in p1))
        second = self._binomials(self.test.n2, negligible, rough, *(block.tobytes() for block in p2))
        return list(zip(first, second, strict=True))

    def _point(self, u: float) -> _Point:
        theta = self.test.scale.theta(u)
        return _Point(u, theta, float(self.test.observed(theta)[0]))


def _either(outer: float | None, inner: Callable[[], float | None]) -> float | None:
    return inner() if outer is None else outer
