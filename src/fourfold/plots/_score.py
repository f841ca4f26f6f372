"""The score statistic against the value that it tests, from plain numbers."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import ArrayLike, NDArray

from fourfold._errors import InputError
from fourfold.plots._style import plot_style


def score_plot(
    theta: ArrayLike,
    statistic: ArrayLike,
    *,
    critical: float,
    interval: tuple[float, float] | None = None,
    ratio: bool = False,
    ylim: tuple[float, float] | None = None,
    axis_label: str = "",
    title: str = "",
) -> Figure:
    """Draw a score statistic at each `theta`. The confidence limits are where it crosses ±`critical`.

    An interval function gives the numbers: pass it `null=theta`, and take its `statistic`. A NaN leaves a gap.

    `interval`: the limits to mark. One that lies off the axis is left unmarked.
    `ratio`: use a log axis.
    `ylim`: the ends of the vertical axis, by default twice the critical value each way.
    """
    x, z = numbers("theta", theta), numbers("statistic", statistic)
    _check(x, z, critical, ratio)
    bottom, top = (-2 * critical, 2 * critical) if ylim is None else _ends(ylim)
    order = np.argsort(x)
    with plot_style([axis_label, title]) as printable:
        figure, axes = plain_figure(6.5, 4.2)
        axes.axhline(0, color="0.75", linewidth=0.8)
        for level in (critical, -critical):
            axes.axhline(level, color="0.35", linewidth=0.8, linestyle="--")
        axes.plot(x[order], np.where(np.isfinite(z), z, np.nan)[order], color="black", linewidth=1.4)
        if ratio:
            _log_axis(axes, x.max() / x.min())
        axes.set(xlim=(x.min(), x.max()), ylim=(bottom, top), xlabel=printable(axis_label), ylabel="Score statistic")
        axes.set_title(printable(title), fontsize=10)
        for limit, level in zip(interval or (), (critical, -critical), strict=False):
            if x.min() < limit < x.max():
                _mark(axes, limit, level, bottom)
    return figure


def plain_figure(width: float, height: float) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(width, height), layout="constrained")
    axes = figure.add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def numbers(name: str, values: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold numbers, with NaN where there is none, but is {values!r:.80}.") from None
    if array.ndim != 1:
        raise InputError(f"{name} must be a list of numbers, but has the shape {array.shape}.")
    return array


def _check(x: NDArray[np.float64], z: NDArray[np.float64], critical: float, ratio: bool) -> None:
    if x.shape != z.shape:
        raise InputError(f"theta has {x.size} values and statistic has {z.size}. Give one statistic for each theta.")
    if np.unique(x).size < 2 or not np.isfinite(x).all() or (ratio and x.min() <= 0):
        rule = "finite and above 0" if ratio else "finite"
        raise InputError(f"theta needs at least two different values, all {rule}, but is {x.tolist()!r:.80}.")
    if not 0 < critical < np.inf:
        raise InputError(f"critical must be above 0, such as 1.96 for a 95% interval, but is {critical}.")


def _ends(ylim: tuple[float, float]) -> tuple[float, float]:
    ends = numbers("ylim", ylim)
    if ends.size != 2 or not -np.inf < ends[0] < ends[1] < np.inf:
        raise InputError(f"ylim must be two finite numbers, the lower first, but is {ylim!r}.")
    return ends[0], ends[1]


def _log_axis(axes: Axes, span: float) -> None:
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(MaxNLocator(6) if span < 8 else LogLocator(subs=(1, 2, 5) if span < 2000 else (1,)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.10g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())


def _mark(axes: Axes, limit: float, level: float, bottom: float) -> None:
    axes.plot([limit, limit], [bottom, level], color="0.35", linewidth=0.8, linestyle=":")
    axes.plot(limit, level, "o", color="black", markersize=4)
    axes.annotate(f"{limit:.4g}", (limit, level), xytext=(5, 5), textcoords="offset points", fontsize=9)
