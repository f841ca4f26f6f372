"""Draws one page of a forest plot, in black and white. Positions are points from the top left corner."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fourfold.plots._series import series_style
from fourfold.plots.forest._axis import ForestAxis, Mark, axis_from_zero
from fourfold.plots.forest._layout import EDGE, GAP, INDENT, ColumnPlace, Dots, ForestLayout, Label, PanelPlace, halves

_RULE = 0.6
_SMALLEST_MARKER = 2.0


def draw_page(
    layout: ForestLayout, spread: Sequence[PanelPlace], rows: Sequence[int], above: Sequence[Label] = ()
) -> Figure:
    """`above` holds the label that a page repeats where it begins inside a group. Call it inside `plot_style`."""
    labels = [*above, *(layout.forest.labels[row] for row in rows)]
    page = _ForestPage(layout, labels)
    middles = dict(zip(rows, page.middles[len(above) :], strict=True))
    for label, middle in zip(labels, page.middles, strict=True):
        page.text(
            EDGE + INDENT * label.indented, middle, layout.label(label), weight="bold" if label.bold else "normal"
        )
    for place in layout.shared:
        page.column(place, middles)
    if layout.forest.dots:
        page.dots(layout.forest.dots, middles)
    for panel in spread:
        page.panel(panel, middles)
    if layout.head > GAP:  # there are headings
        page.rule(EDGE, spread[-1].right, _RULE)
        page.rule(EDGE, spread[-1].right, layout.head)
    return page.figure


class _ForestPage:
    def __init__(self, layout: ForestLayout, labels: Sequence[Label]) -> None:
        self.layout = layout
        heights = [layout.row_height(label) for label in labels]
        tops = list(accumulate(heights, initial=layout.head + EDGE))
        self.middles = [top + height / 2 for top, height in zip(tops, heights, strict=False)]
        self.bottom = tops[-1] + EDGE
        self.height = self.bottom + layout.foot
        self.figure = Figure(figsize=(layout.width / 72, self.height / 72))

    def text(self, x: float, y: float, text: str, **options: Any) -> None:
        """Centred on `y` by its lines, not by its ink, so that the texts of a row share a baseline."""
        lines = text.split("\n") if text else []
        first = y - self.layout.leading * (len(lines) - 1) / 2 + 0.36 * self.layout.size
        for place, line in enumerate(lines):
            baseline = first + place * self.layout.leading
            self.figure.text(x / self.layout.width, 1 - baseline / self.height, line, size=self.layout.size, **options)

    def below(self, x: float, top: float, text: str, **options: Any) -> None:
        self.text(x, top + self.layout.height([text]) / 2, text, **options)

    def rule(self, left: float, right: float, y: float) -> None:
        across = [left / self.layout.width, right / self.layout.width]
        self.figure.add_artist(Line2D(across, [1 - y / self.height] * 2, color="black", linewidth=_RULE))

    def column(self, place: ColumnPlace, middles: dict[int, float]) -> None:
        top = self.layout.head - GAP / 4 - self.layout.height([place.heading])
        self.below((place.left + place.right) / 2, top, place.heading, ha="center")
        for row, middle in middles.items():
            head, tail = halves(self.layout.printable(place.column.texts[row]))
            self.text(place.middle, middle, head, ha="right")
            self.text(place.middle, middle, tail)

    def panel(self, place: PanelPlace, middles: dict[int, float]) -> None:
        layout = self.layout
        if place.title:
            self.below((place.left + place.right) / 2, GAP / 4, place.title, ha="center", weight="bold")
            self.rule(place.left, place.right, layout.title_height + GAP / 2)
        for column in place.columns:
            self.column(column, middles)
        axes = self._axes(*place.plot, layout.axis, log=layout.forest.ratio)
        axes.axvline(layout.no_effect, color="black", linewidth=_RULE, gid="no-effect")
        if layout.forest.margin is not None:
            axes.axvline(layout.forest.margin, color="black", linewidth=_RULE, dashes=(5, 4), gid="margin")
        for row, middle in middles.items():
            if mark := place.panel.marks[row]:
                _interval(axes, mark, middle, layout)
                _marker(axes, mark, middle, layout)
        self._under_axis(place)

    def dots(self, dots: Dots, middles: dict[int, float]) -> None:
        layout, (left, right) = self.layout, self.layout.dots
        axes = self._axes(left, right, axis_from_zero([value for own in dots.values.values() for value in own]))
        axes.hlines(list(middles.values()), *axes.get_xlim(), color="0.8", linewidth=0.4)
        top = GAP / 2
        for position, (name, values) in enumerate(zip(layout.key, dots.values.values(), strict=True)):
            style: dict[str, Any] = {"linestyle": "none", **series_style(position).marker}
            axes.plot([values[row] for row in middles], list(middles.values()), clip_on=False, gid="dot", **style)
            self.figure.add_artist(
                Line2D([left / layout.width], [1 - (top + layout.leading / 2) / self.height], **style)
            )
            self.below(left + GAP, top, name)
            top += layout.height([name])
        self.below((left + right) / 2, self.bottom + 1.7 * layout.leading + GAP / 4, dots.axis_label, ha="center")

    def _axes(self, left: float, right: float, axis: ForestAxis, *, log: bool = False) -> Axes:
        layout = self.layout
        across = (left / layout.width, (right - left) / layout.width)
        up = (1 - self.bottom / self.height, (self.bottom - layout.head) / self.height)
        axes = self.figure.add_axes((across[0], up[0], across[1], up[1]))
        axes.set_xscale("log" if log else "linear")
        axes.set_xticks(axis.ticks, [f"{tick:g}" for tick in axis.ticks])
        axes.minorticks_off()
        axes.set(xlim=(axis.low, axis.high), ylim=(self.bottom, layout.head), yticks=[])
        axes.tick_params(labelsize=layout.size, length=2.5, width=_RULE, pad=2)
        axes.spines[["left", "right", "top"]].set_visible(False)
        axes.spines["bottom"].set_linewidth(_RULE)
        return axes

    def _under_axis(self, place: PanelPlace) -> None:
        layout, (left, right) = self.layout, place.plot
        top = self.bottom + 1.7 * layout.leading
        line = left + (right - left) * layout.position(layout.no_effect)
        self.below(line - GAP / 2, top, place.favors[0], ha="right")
        self.below(line + GAP / 2, top, place.favors[1])
        self.below((left + right) / 2, top + layout.favors_height + GAP / 4, layout.axis_label, ha="center")


def _interval(axes: Axes, mark: Mark, y: float, layout: ForestLayout) -> None:
    """An end beyond the axis is an arrow. An undefined end is not drawn."""
    low, high, _ = layout.axis
    ends = [mark.estimate if math.isnan(limit) else limit for limit in (mark.lower, mark.upper)]
    unbounded = mark.lower <= (0 if layout.forest.ratio else -math.inf) and mark.upper == math.inf
    if any(map(math.isnan, ends)) or (unbounded and math.isnan(mark.estimate)):
        return
    shown = [min(max(end, low), high) for end in ends]
    axes.plot(shown, [y, y], color="black", linewidth=0.9, solid_capstyle="butt", gid="interval")
    for edge, arrow, leaves in ((low, "<", ends[0] < low), (high, ">", ends[1] > high)):
        if leaves:
            axes.plot([edge], [y], marker=arrow, markersize=3.5, color="black", clip_on=False, gid="arrow")


def _marker(axes: Axes, mark: Mark, y: float, layout: ForestLayout) -> None:
    """A square's area follows the size, down to the smallest that can be seen."""
    if not layout.axis.low <= mark.estimate <= layout.axis.high:
        return
    largest = (0.5 if layout.forest.dots else 0.95) * layout.size
    side = largest * 0.85 if mark.pooled else largest * math.sqrt(mark.size / (layout.largest or 1))
    style: dict[str, Any] = {"marker": "D" if mark.pooled else "s", "markersize": max(side, _SMALLEST_MARKER)}
    axes.plot([mark.estimate], [y], color="black", markeredgewidth=0, clip_on=False, gid="estimate", **style)
