"""Brackets a crossing on a contrast's working scale u, and hands it to the solver.

Where there is no crossing, a search gives u = ±∞, which is the end of the range exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from fourfold.stats._counts import CountArrays, Floats, Rows
from fourfold.stats._solver import find_root

# f(u, rows) evaluates the problems `rows`. Its values are in standard errors.
Equation = Callable[[Floats, Rows], Floats]

_RESIDUAL = 1e-11
# A scan's steps are even at first, and then settle at this fraction of the distance covered.
_SPREAD = 1 / 128
_CELLS_AT_ONCE = 16384


@dataclass(frozen=True, eq=False)
class Axis(CountArrays):
    """Where to search: a first guess and its standard error, the two far ends, and the least step that counts."""

    centre: Floats
    error: Floats
    low: Floats
    high: Floats
    resolution: Floats


class WorkingScale(NamedTuple):
    """A working scale, on which the statistic is nearly straight and no effect is u = 0."""

    theta: Callable[[Floats], Floats]
    u: Callable[[Floats], Floats]
    axis: Callable[[Floats, Floats], Axis]
    longest_stride: float

    @property
    def range(self) -> tuple[float, float]:
        low, high = self.theta(np.array([-np.inf, np.inf]))
        return low, high


def _logarithmic(centre: Floats, error: Floats) -> Axis:
    return Axis(centre, error, centre - 40.0, centre + 40.0, np.full(centre.shape, 2e-16))


def _logistic(centre: Floats, error: Floats) -> Axis:
    axis = _logarithmic(centre, error)
    return Axis(centre, error, axis.low, np.minimum(axis.high, 35.0), axis.resolution)  # expit(37) is 1


def _bounded(centre: Floats, error: Floats) -> Axis:
    end = np.full(centre.shape, 17.0)  # tanh(19) is 1
    return Axis(centre, error, -end, end, 1e-20 * error)


def _unbounded(centre: Floats, error: Floats) -> Axis:
    return Axis(centre, error, centre - 1e12 * error, centre + 1e12 * error, 1e-20 * error)


LOG = WorkingScale(np.exp, np.log, _logarithmic, 0.025)
LOGIT = WorkingScale(special.expit, special.logit, _logistic, 0.025)
ARCTANH = WorkingScale(np.tanh, np.arctanh, _bounded, 0.025)
LINEAR = WorkingScale(np.positive, np.positive, _unbounded, np.inf)


def only_crossing(f: Equation, axis: Axis, start: Floats) -> Floats:
    """Where f falls through 0, given that it does so once at most. Strides away from `start` until it is passed."""
    a, fa = start.copy(), f(start, slice(None))
    stride = axis.error * np.minimum(np.maximum(1.5 * fa, -3.0), 3.0)
    b = np.minimum(np.maximum(a + stride, axis.low), axis.high)
    fb = f(b, slice(None))
    short = rows = (fa * fb > 0).nonzero()[0]
    while rows.size:
        stride *= 3.0
        a[rows], fa[rows] = b[rows], fb[rows]
        b[rows] = reached = np.clip(a[rows] + stride[rows], axis.low[rows], axis.high[rows])
        fb[rows] = f(reached, rows)
        rows = rows[(fa[rows] * fb[rows] > 0) & (axis.low[rows] < reached) & (reached < axis.high[rows])]
    root = _solved(f, axis, a, b, fa, fb)
    return np.where(fa * fb > 0, fb * np.inf, root) if short.size else root


class Path(NamedTuple):
    """The points that a scan visits from `start` to `stop`. They lie `stride` apart around `anchor`.

    A step that would pass one of a row's `landmarks` ends on it instead.
    """

    start: Floats
    stop: Floats
    anchor: Floats
    stride: Floats
    landmarks: Floats

    def points(self, rows: Rows, taken: int, more: int) -> Floats:
        start, stop, anchor, stride = (array[rows, None] for array in self[:4])
        unit = stride / _SPREAD
        steps = np.sign(stop - start) * _SPREAD * np.arange(taken, taken + more + 1)
        u = anchor + unit * np.sinh(np.arcsinh((start - anchor) / unit) + steps)
        landmarks = self.landmarks[rows]
        beyond = u[:, :, None] - landmarks[:, None, :]
        passed = beyond[:, :-1] * beyond[:, 1:] < 0
        visited = np.where(passed.any(axis=2), np.take_along_axis(landmarks, passed.argmax(axis=2), axis=1), u[:, 1:])
        return np.clip(visited, np.minimum(start, stop), np.maximum(start, stop))


def first_crossing(f: Equation, axis: Axis, path: Path, f_start: Floats, cells: int) -> Floats:
    """The first place on the path where f turns positive. One value of f costs `cells` strata."""
    a, fa = path.start.copy(), f_start.copy()
    b, fb = a.copy(), np.full(a.shape, np.nan)
    crossed = np.zeros(a.shape, bool)
    rows, taken = np.arange(a.size), 0
    while rows.size:
        more = min(max(_CELLS_AT_ONCE // (rows.size * cells), 4), 48 + 4 * taken)
        u = path.points(rows, taken, more)
        values = np.column_stack([fa[rows], f(u.ravel(), rows.repeat(more)).reshape(u.shape)])
        u = np.column_stack([a[rows], u])
        turns = (values[:, :-1] <= 0) & ~(values[:, 1:] <= 0)  # a NaN stops the scan too, and is its result
        crossed[rows] = found = turns.any(axis=1)
        each, before = np.arange(rows.size), np.where(found, turns.argmax(axis=1), more)
        after = np.minimum(before + 1, more)
        a[rows], fa[rows] = u[each, before], values[each, before]
        b[rows], fb[rows] = u[each, after], values[each, after]
        rows, taken = rows[~found & (np.abs(u[:, -1] - path.stop[rows]) > 0)], taken + more
    return np.where(crossed, _solved(f, axis, a, b, fa, fb), (path.stop - path.start) * np.inf)


def _solved(f: Equation, axis: Axis, a: Floats, b: Floats, fa: Floats, fb: Floats) -> Floats:
    return find_root(f, a, b, f_low=fa, f_high=fb, rtol=1e-14, atol=axis.resolution, ftol=_RESIDUAL)
