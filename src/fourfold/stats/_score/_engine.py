"""Inverts a score statistic: the estimate is where it is 0, and the limits are where it is ± the critical value."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fourfold._errors import warn
from fourfold.stats._counts import Bools, Floats, Rows
from fourfold.stats._outcomes import Limits, Tails
from fourfold.stats._score._search import Axis, Equation, Path, first_crossing, only_crossing
from fourfold.stats._score._statistic import Score

_STRIDES_AN_ERROR = 16
# Below this level a skewness-corrected statistic can have several crossings on a table with no empty cell.
_SAFE_LEVEL = 0.8
_ENDS = np.array([-np.inf, np.inf])
NO_INFORMATION = "The counts hold no information on the ratio: no subject had an event, or every subject did."
_NO_SOLUTION = "The score statistic could not be computed near a limit."


def invert(score: Score, level: float, null: Floats | None) -> Limits:
    """The interval, both estimates, and the test at `null` where one is given."""
    ordinary = ordinary_estimate(score)
    estimate = score_estimate(score, ordinary)
    lower, upper = limits(score, estimate, level)
    test = None if null is None else score.test(null)
    if test is not None and null is not None:
        warn_of_disagreement(test, null, lower, upper, level)
    undefined = {}
    if np.isnan(estimate).any() or not (lower <= upper).all():
        undefined = {NO_INFORMATION: np.isnan(estimate), _NO_SOLUTION: ~(lower <= upper)}
    return Limits(lower, upper, ordinary, test, score_estimate=estimate, undefined=undefined)


def ordinary_estimate(score: Score) -> Floats:
    """The root of S without its corrections: the observed value, or the weighted one over strata."""
    closed = score.closed_estimate()
    if closed is not None:
        return closed
    plain = replace(score, how=replace(score.how, skew=False, bias=False))
    axis = plain.axis()
    # Not from the centre itself, which may be no effect: a stratum without variance makes E touch 0 there.
    u = only_crossing(_estimating(plain), axis, axis.centre + 0.01 * axis.error)
    return _settled(plain, np.where(np.abs(u) < 1e-10 * np.minimum(axis.error, 1.0), 0.0, u))


def score_estimate(score: Score, ordinary: Floats) -> Floats:
    """The root of E. Where there are several, it is the one nearest to the ordinary estimate."""
    if not (score.how.skew or (score.how.bias and score.model.contrast == "odds-ratio")):
        return ordinary
    axis, start = score.axis(), score.model.scale.u(ordinary)
    inside = np.isfinite(start)
    start = np.where(inside, start, axis.centre)
    u = _by_kind(
        score.is_rough() & inside,
        lambda rows: only_crossing(_estimating(score[rows]), axis[rows], start[rows]),
        lambda rows: _nearest_root(score[rows], axis[rows], start[rows]),
    )
    return _settled(score, u)


def limits(score: Score, estimate: Floats, level: float) -> tuple[Floats, Floats]:
    """The crossings nearest to the estimate. Both limits are sought in one search."""
    size, rules = len(score), score.boundaries()
    # A limit of a ratio is 0 or ∞ by rule, and needs no search.
    sought = (~np.concatenate([rules.at_zero, rules.at_infinity])).nonzero()[0]
    rows, side = sought % size, np.where(sought < size, -1.0, 1.0)
    each, axis, target = score[rows], score.axis()[rows], -side * score.critical(level)[rows]
    anchor = score.model.scale.u(estimate)[rows]
    scanned = _simply_corrected_limit if score.how.simple_skew else _nearest_limit
    u = _ENDS.repeat(size)
    u[sought] = _by_kind(
        score.is_rough()[rows] | (score.how.skew and level < _SAFE_LEVEL),
        lambda at: _only_limit(each[at], axis[at], target[at]),
        lambda at: scanned(each[at], axis[at], target[at], anchor[at]),
    )
    lower, upper = score.model.scale.theta(u.reshape(2, size))
    return lower, upper


def _by_kind(rough: Bools, smoothly: Callable[[Rows], Floats], by_scan: Callable[[Rows], Floats]) -> Floats:
    if not rough.any():
        return smoothly(slice(None))
    u = np.empty(rough.shape)
    u[rough] = by_scan(rough.nonzero()[0])
    if not rough.all():
        u[~rough] = smoothly((~rough).nonzero()[0])
    return u


def _estimating(score: Score) -> Equation:
    return lambda u, rows: score[rows].estimating(score.model.scale.theta(u))


def _excess(score: Score, target: Floats) -> Equation:
    def excess(u: Floats, rows: Rows) -> Floats:
        critical = target[rows]
        return score[rows].z(score.model.scale.theta(u), critical) - critical

    return excess


def _signed(f: Equation, sign: Floats) -> Equation:
    return lambda u, rows: sign[rows] * f(u, rows)


def _stride(score: Score, axis: Axis) -> Floats:
    return np.minimum(axis.error / _STRIDES_AN_ERROR, score.model.scale.longest_stride)


def _only_limit(score: Score, axis: Axis, target: Floats) -> Floats:
    start = np.minimum(np.maximum(axis.centre - target * axis.error, axis.low), axis.high)
    return only_crossing(_excess(score, target), axis, start)


def _nearest_limit(score: Score, axis: Axis, target: Floats, estimate: Floats) -> Floats:
    """Walk out from the estimate to the first value that is rejected.

    Values further out can be accepted again, but only because one stratum's variance vanishes there. A stratum of
    responders alone does this at a ratio of 1, whatever the other strata say.
    """
    start, stop = np.clip(estimate, axis.low, axis.high), np.where(target > 0, axis.low, axis.high)
    f = _signed(_excess(score, target), np.sign(target))
    at_start = f(start, slice(None))
    at_once = (at_start > 0) & (np.isfinite(estimate) | score.accepts_its_estimate())
    path = _path(score, axis, start, np.where(at_once, start, stop), estimate)
    found = first_crossing(f, axis, path, at_start, score.cells)
    return np.where(at_once, estimate, np.where(start == stop, -target * np.inf, found))


def _simply_corrected_limit(score: Score, axis: Axis, target: Floats, estimate: Floats) -> Floats:
    """The limit under the simple skewness correction, which is infinite wherever a variance vanishes.

    In one table that happens only at the estimate, so the limit is the outermost crossing. A stratum can make it
    happen anywhere, so over strata the limit is the crossing that is reached from the uncorrected limit.
    """
    outer, inner = np.where(target > 0, (axis.low, axis.high), (axis.high, axis.low))
    start, pooled = outer.copy(), score.is_pooled().nonzero()[0]
    if pooled.size:
        plain = replace(score[pooled], how=replace(score.how, skew=False, simple_skew=False))
        centre = score.model.scale.u(score_estimate(plain, ordinary_estimate(plain)))
        start[pooled] = _nearest_limit(plain, axis[pooled], target[pooled], centre)
    start = np.clip(start, axis.low, axis.high)
    rejection = _signed(_excess(score, target), np.sign(target))
    at_start = rejection(start, slice(None))
    # From a rejected value walk in to the first one accepted, and from an accepted one out to the first rejected.
    way, stop = np.where(at_start > 0, -1.0, 1.0), np.where(at_start > 0, inner, outer)
    path = _path(score, axis, start, stop, estimate)
    found = first_crossing(_signed(rejection, way), axis, path, way * at_start, score.cells)
    return np.where(start == stop, -way * target * np.inf, found)


def _path(score: Score, axis: Axis, start: Floats, stop: Floats, estimate: Floats) -> Path:
    """A scan whose steps are shortest around the estimate."""
    anchor = np.where(np.isfinite(estimate), estimate, axis.centre)
    return Path(start, stop, anchor, _stride(score, axis), score.landmarks())


def _nearest_root(score: Score, axis: Axis, start: Floats) -> Floats:
    """Walk the way that E points. Then look as far the other way, for a root that is nearer."""
    f = _estimating(score)
    at_start = f(start, slice(None))
    way = np.where(at_start > 0, 1.0, -1.0)
    there = np.abs(at_start) < 1e-11
    end = np.where(there, start, np.where(way > 0, axis.high, axis.low))
    onward = _path(score, axis, start, end, start)
    root = np.where(there, start, first_crossing(_signed(f, -way), axis, onward, -way * at_start, score.cells))
    mirror = np.clip(2 * start - root, axis.low, axis.high)
    back = onward._replace(stop=mirror, stride=np.maximum(np.abs(mirror - start) / 16, axis.resolution))
    other = first_crossing(_signed(f, way), axis, back, way * at_start, score.cells)
    return np.where(np.isfinite(other), other, root)


def _settled(score: Score, u: Floats) -> Floats:
    """The estimate as θ, after the rules that override the search."""
    rules = score.boundaries()
    if not score.how.skew:
        u = np.where(rules.at_zero, -np.inf, np.where(rules.at_infinity, np.inf, u))
    return score.model.scale.theta(np.where(rules.uninformative, np.nan, np.where(rules.tied, 0.0, u)))


def warn_of_disagreement(test: Tails, null: Floats, lower: Floats, upper: Floats, level: float) -> None:
    excess = test.p_value / (1 - level) - 1
    if (np.where((null < lower) | (null > upper), excess, -excess) > 1e-3).any():
        warn(
            "The test and the interval disagree about the null value, because the score statistic is not monotone "
            "for these counts. The values that the test accepts need not form one piece around the estimate."
        )
