"""A forest plot from plain numbers."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.plots._style import plot_style
from fourfold.plots.forest._axis import Mark
from fourfold.plots.forest._drawing import draw_page
from fourfold.plots.forest._layout import Forest, ForestLayout, ForestPanel, Label, TextColumn

_WIDTH = 6.5 * 72  # points, between the margins of a portrait page


def forest_plot(
    labels: Iterable[str],
    estimate: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    *,
    size: ArrayLike | None = None,
    pooled: ArrayLike | None = None,
    columns: Mapping[str, Iterable[str]] | None = None,
    ratio: bool = False,
    margin: float | None = None,
    limits: tuple[float, float] | None = None,
    axis_label: str = "",
    favors: tuple[str, str] | None = None,
) -> Figure:
    """Draw one interval a row, in black and white, on a new matplotlib figure. Save it with its `savefig`.

    `labels`, `estimate`, `lower` and `upper` have one value a row. A row of NaN keeps its place with no marker,
    and an interval that leaves the axis ends in an arrow.

    `size`: each marker's area follows it, as it might the number of subjects.
    `pooled`: true for each row that is drawn as a diamond.
    `columns`: each heading with one text a row, printed to the right of the plot.
    `ratio`: use a log axis, with no effect at 1 in place of 0.
    `margin`: where to draw a dashed line.
    `limits`: the ends of the axis. By default it holds every estimate, and all but the widest intervals.
    `favors`: the labels to the left and to the right of no effect.
    """
    names = _texts("labels", labels)
    given = {"estimate": estimate, "lower": lower, "upper": upper}
    given |= {"size": 1.0 if size is None else size, "pooled": False if pooled is None else pooled}
    numbers = [_numbers(name, values, len(names)) for name, values in given.items()]
    marks = tuple(Mark(x, low, high, n, bool(diamond)) for x, low, high, n, diamond in zip(*numbers, strict=True))
    for name, mark in zip(names, marks, strict=True):
        _check_mark(name, mark, ratio)
    _check_axis(ratio, margin, limits)
    after = tuple(
        TextColumn(heading, _texts(f"columns[{heading!r}]", texts, len(names)))
        for heading, texts in (columns or {}).items()
    )
    left, right = _texts("favors", favors, 2) if favors else ("", "")
    forest = Forest(
        labels=tuple(Label(name, bold=mark.pooled) for name, mark in zip(names, marks, strict=True)),
        panels=(ForestPanel(marks, after=after, favors=(left, right)),),
        axis_label=axis_label,
        ratio=ratio,
        margin=margin,
        limits=limits,
    )
    with plot_style(forest.texts()) as printable:
        layout = ForestLayout(forest, _WIDTH, printable)
        return draw_page(layout, layout.spreads[0], range(len(names)))


def _texts(name: str, values: Iterable[Any], count: int | None = None) -> tuple[str, ...]:
    texts = (values,) if isinstance(values, str) else tuple(map(str, values))
    if not texts or count not in (None, len(texts)):
        raise InputError(f"{name} has {len(texts)} texts, but needs {count or 'at least one'}.")
    return texts


def _numbers(name: str, values: ArrayLike, count: int) -> list[float]:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold numbers, with NaN where there is none, but is {values!r}.") from None
    if array.shape != (count,) and (array.ndim or (count > 1 and name not in ("size", "pooled"))):
        raise InputError(f"{name} has the shape {array.shape}, but there are {count} labels. Give one value a label.")
    return [float(value) for value in np.broadcast_to(array, count)]


def _check_mark(label: str, mark: Mark, ratio: bool) -> None:
    if mark.lower > mark.upper:
        raise InputError(f"In the row {label!r}, lower={mark.lower:g} is above upper={mark.upper:g}. Exchange them.")
    if ratio and (negative := [value for value in mark[:3] if value < 0]):
        raise InputError(f"The row {label!r} has {negative[0]:g}, but a ratio cannot be negative. Use ratio=False.")
    if not 0 <= mark.size < math.inf:
        raise InputError(f"In the row {label!r}, size={mark.size:g}. Give a finite size of 0 or more.")


def _check_axis(ratio: bool, margin: float | None, limits: tuple[float, float] | None) -> None:
    floor, no_effect, rule = (0.0, 1, "positive and finite") if ratio else (-math.inf, 0, "finite")
    if margin is not None and not floor < margin < math.inf:
        raise InputError(f"margin must be {rule}, but is {margin}.")
    if limits is not None and not (len(limits) == 2 and floor < limits[0] < no_effect < limits[1] < math.inf):
        raise InputError(f"limits must be two numbers, {rule}, one on each side of {no_effect}, but is {limits}.")
