"""The axis that all the panels of a forest plot share."""

import math
import statistics
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from matplotlib.ticker import MaxNLocator

# An interval ends in an arrow where it would stretch the axis by more than this many typical intervals.
_REACH = 1.25
_MOST_TICKS = 6


class Mark(NamedTuple):
    """One interval. A pooled one is drawn as a diamond."""

    estimate: float
    lower: float
    upper: float
    size: float = 1.0
    pooled: bool = False


class ForestAxis(NamedTuple):
    low: float
    high: float
    ticks: tuple[float, ...]


def shared_axis(
    marks: Sequence[Mark], *, ratio: bool, margin: float | None, limits: tuple[float, float] | None = None
) -> ForestAxis:
    """The axis of every panel. It holds no effect, the margin and every estimate, and ends on round numbers."""
    low, high = limits or _extent(marks, ratio, margin)
    ticks = _log_ticks(low, high) if ratio else _linear_ticks(low, high)
    if limits:
        return ForestAxis(low, high, tuple(tick for tick in ticks if low <= tick <= high))
    return ForestAxis(ticks[0], ticks[-1], ticks)


def axis_from_zero(values: Iterable[float]) -> ForestAxis:
    ticks = _linear_ticks(0, max((value for value in values if value > 0), default=1))
    return ForestAxis(0, ticks[-1], ticks)


def _extent(marks: Sequence[Mark], ratio: bool, margin: float | None) -> tuple[float, float]:
    def placed(values: Iterable[float]) -> list[float]:
        return [math.log(v) if ratio else v for v in values if math.isfinite(v) and (v > 0 or not ratio)]

    core = [0.0, *placed([*(mark.estimate for mark in marks), math.nan if margin is None else margin])]
    intervals = [placed([mark.lower, mark.upper]) for mark in marks]
    widths = [ends[1] - ends[0] for ends in intervals if len(ends) == 2]
    reach = _REACH * statistics.median(widths) if widths else math.inf
    reached = [*core, *(end for ends in intervals for end in ends)]
    low, high = max(min(reached), min(core) - reach), min(max(reached), max(core) + reach)
    # No effect needs room on both sides, and no marker may stand on the frame.
    span = high - low or 1.0
    low, high = min(low, min(core) - span / 25), max(high, max(core) + span / 25)
    return (math.exp(max(low, -600)), math.exp(min(high, 600))) if ratio else (low, high)


def _linear_ticks(low: float, high: float) -> tuple[float, ...]:
    ticks = MaxNLocator(_MOST_TICKS - 1, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
    return tuple(float(f"{tick:.12g}") + 0.0 for tick in ticks)


def _log_ticks(low: float, high: float) -> tuple[float, ...]:
    if high / low < 2.5:
        return _linear_ticks(low, high)
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    for steps in ((1, 2, 5), (1, 3), (1,)):
        ladder = [float(f"{step}e{power}") for power in range(first, last + 1) for step in steps]
        start = max((tick for tick in ladder if tick <= low), default=ladder[0])
        stop = min((tick for tick in ladder if tick >= high), default=ladder[-1])
        if len(ticks := [tick for tick in ladder if start <= tick <= stop]) <= _MOST_TICKS:
            return tuple(ticks)
    stride = math.ceil((last - first) / (_MOST_TICKS - 2))
    return tuple(float(f"1e{stride * power}") for power in range(first // stride, math.ceil(last / stride) + 1))
