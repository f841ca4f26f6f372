"""Reads a figure's marks from its drawing, each with the words that a reader would take it by."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from fourfold.qualify._printout import spaced, squeezed

_DESCENT = 3.0  # points from the middle of a line of text to its base
_LEVEL = 7.0  # words this near to a mark's height are in its row


class ForestMark(NamedTuple):
    """`row` has all the words at its height. A limit that the axis cuts off is NaN. A dot has no limits."""

    series: str
    row: str
    value: float
    limits: tuple[float, ...] = ()


def forest_marks(plot: Any) -> Iterator[ForestMark]:
    """An estimate's series is its panel's title, and a dot's is its place in the key."""
    height = 72 * plot.get_figheight()
    words = [
        (text.get_position()[0], (1 - text.get_position()[1]) * height, text.get_text(), text.get_fontweight())
        for text in sorted(plot.texts, key=lambda text: text.get_position()[0])
    ]

    def row(y: float) -> str:
        return squeezed("".join(text for _, base, text, _ in words if abs(base - _DESCENT - y) < _LEVEL))

    top = plot.axes[0].get_ylim()[1]
    bold = [(x, text) for x, y, text, weight in words if weight == "bold" and y < top]
    titles = iter(" ".join(text for _, text in own) for _, own in groupby(bold, key=lambda each: each[0]))
    for axes in plot.axes:
        for place, line in enumerate(_lines(axes, "dot")):
            yield from (ForestMark(str(place), row(y), x) for x, y in line.get_xydata() if not math.isnan(x))
        if _lines(axes, "no-effect"):
            title, cut = next(titles), {tuple(line.get_xydata()[0]) for line in _lines(axes, "arrow")}
            limits = {
                line.get_ydata()[0]: tuple(math.nan if (x, y) in cut else x for x, y in line.get_xydata())
                for line in _lines(axes, "interval")
            }
            for ((x, y),) in (line.get_xydata() for line in _lines(axes, "estimate")):
                yield ForestMark(title, row(y), x, limits.get(y, ()))


def _lines(axes: Any, name: str) -> list[Any]:
    return [line for line in axes.lines if line.get_gid() == name]


def profile_points(plot: Any) -> Iterator[tuple[str, str, str, list[float]]]:
    """The page's title, the visit and the arm, with the estimate, both limits and the number printed under them."""
    (axes,) = plot.axes
    visits = {tick.get_position()[0]: spaced(tick.get_text()) for tick in axes.get_xticklabels()}
    sizes = iter(float(text.get_text()) for text in axes.texts if text.get_text().isdigit())
    bars: dict[float, list[float]] = {}
    for line in axes.lines:
        if line.get_marker() == "_":
            bars[line.get_xdata()[0]] = list(line.get_ydata())
        elif not line.get_label().startswith("_"):
            for x, y in line.get_xydata():
                page = axes.get_legend().get_title().get_text()
                yield page, visits[x], line.get_label(), [y, *bars[x], next(sizes)]


def survival_curves(plot: Any) -> Iterator[tuple[list[list[float]], list[float], list[str]]]:
    """For each arm in turn: the steps that the axes show, the times marked as censored, and the numbers at risk."""
    (axes,) = plot.axes
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    at_risk = [text for text in plot.texts if text.get_gid() == "at-risk"]
    rows = [[text.get_text() for text in own] for _, own in groupby(at_risk, key=lambda text: text.get_position()[1])]
    marked: dict[int, list[float]] = {}
    for line in axes.lines:
        if line.get_gid() == "curve":
            marked[len(marked)] = []
        else:
            marked[len(marked) - 1] = list(line.get_xdata())
    for place, line in enumerate(_lines(axes, "curve")):
        steps = [[x, y] for x, y in line.get_xydata().tolist() if left <= x <= right and bottom <= y <= top]
        yield steps, marked[place], rows[place]


def heat_map_cells(plot: Any) -> Iterator[tuple[str, str, str, str, str]]:
    """The title, each pair of labelled ticks, the key's words for that cell's shade, and the cell's own text."""
    (axes,) = plot.axes
    shades, key = axes.collections[0].get_array(), [text.get_text() for text in plot.legends[0].get_texts()]
    texts = {text.get_position(): text.get_text() for text in axes.texts}
    for row in axes.get_yticklabels():
        for column in axes.get_xticklabels():
            x, y = column.get_position()[0], row.get_position()[1]
            yield axes.get_title(), row.get_text(), column.get_text(), key[shades[y, x]], texts.get((x, y), "")
