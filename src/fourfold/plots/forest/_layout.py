"""Measures a forest plot: its columns of text, its rows, and how many panels stand side by side. Lengths are points."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from fourfold._wrapping import wrap
from fourfold.plots._style import text_width
from fourfold.plots.forest._axis import Mark, shared_axis

GAP = 8.0
INDENT = 8.0
EDGE = 2.0
ROW_SPACES = (0.7, 0.5, 0.35, 0.2)  # in ems, from the usual to the closest
_LEAST_PLOT = 92.0
_DOTS = 150.0


class Label(NamedTuple):
    text: str
    indented: int = 0  # steps
    bold: bool = False


class TextColumn(NamedTuple):
    heading: str
    texts: tuple[str, ...]


class ForestPanel(NamedTuple):
    """One comparison, with the columns to the left and to the right of its plot. A heading's mark is None."""

    marks: tuple[Mark | None, ...]
    title: str = ""
    before: tuple[TextColumn, ...] = ()
    after: tuple[TextColumn, ...] = ()
    favors: tuple[str, str] = ("", "")


class Dots(NamedTuple):
    """A panel of each arm's own value in every row, on an axis from 0. A row without one has NaN."""

    axis_label: str
    values: Mapping[str, Sequence[float]]


@dataclass(frozen=True, kw_only=True)
class Forest:
    """All that a forest plot shows.

    `shared` columns and `dots` follow the labels, and stand once however many panels there are.

    A later one of the `type_sizes` is used only where it brings panels side by side.
    """

    labels: tuple[Label, ...]
    panels: tuple[ForestPanel, ...]
    shared: tuple[TextColumn, ...] = ()
    axis_label: str = ""
    ratio: bool = False
    margin: float | None = None
    limits: tuple[float, float] | None = None
    dots: Dots | None = None
    type_sizes: tuple[float, ...] = (8.0, 7.0)

    def texts(self) -> Iterator[str]:
        yield self.axis_label
        yield from (self.dots.axis_label, *self.dots.values) if self.dots else ()
        yield from (label.text for label in self.labels)
        for panel in self.panels:
            yield from (panel.title, *panel.favors)
            for column in (*self.shared, *panel.before, *panel.after):
                yield from (column.heading, *column.texts)


class ColumnPlace(NamedTuple):
    """A column on the page. Its texts meet at `middle`, where their brackets open."""

    column: TextColumn
    left: float
    right: float
    middle: float
    heading: str


class PanelPlace(NamedTuple):
    panel: ForestPanel
    left: float
    right: float
    plot: tuple[float, float]
    columns: tuple[ColumnPlace, ...]
    title: str
    favors: tuple[str, str]


def halves(text: str) -> tuple[str, str]:
    """A text cut where its bracket opens, so that a column can line up there: `1.2` and ` (0.8, 1.9)`."""
    head, space, tail = text.partition(" (")
    return head, space + tail


class ForestLayout:
    """Where each part of a forest plot stands. Make and use it inside `plot_style`, whose function is `printable`."""

    def __init__(self, forest: Forest, width: float, printable: Callable[[str], str]) -> None:
        self.forest, self.printable = forest, printable
        marks = [mark for panel in forest.panels for mark in panel.marks if mark]
        self.axis = shared_axis(marks, ratio=forest.ratio, margin=forest.margin, limits=forest.limits)
        self.largest = max((mark.size for mark in marks if not mark.pooled), default=1.0)
        self.size = max(forest.type_sizes, key=partial(self._panels_across, width=width))
        self.leading = 1.25 * self.size
        self.row_space = ROW_SPACES[0]
        self._labels = self._label_width(self.size)
        self.width = max(width, self._fixed_width(self.size) + self._panel_width(self.size))
        self.shared = self._placed(forest.shared, EDGE + self._labels + GAP)
        self.spreads = self._spreads(self._panels_across(self.size, width))
        placed = [place for spread in self.spreads for place in spread]
        self.title_height = self.height(place.title for place in placed)
        columns = [*self.shared, *(column for place in placed for column in place.columns)]
        self.head = self.title_height + self.height(column.heading for column in columns) + GAP
        dots_end = self._fixed_width(self.size) - EDGE - GAP
        self.dots = (dots_end - _DOTS, dots_end)
        self.key = [self._wrapped(name, _DOTS - GAP) for name in (forest.dots.values if forest.dots else ())]
        self.head = max(self.head, self.height(["\n".join(self.key)]) + GAP)
        self.axis_label = self._wrapped(forest.axis_label, min(place.right - place.left for place in placed))
        self.favors_height = self.height(text for place in placed for text in place.favors)
        self.foot = 2 * self.leading + self.favors_height + self.height([self.axis_label]) + GAP

    def label(self, label: Label) -> str:
        return self._wrapped(label.text, self._labels - INDENT * label.indented, bold=label.bold)

    def row_height(self, label: Label) -> float:
        return max(self.height([self.label(label)]), self.leading) + self.row_space * self.size

    def height(self, texts: Iterable[str]) -> float:
        return self.leading * max((text.count("\n") + 1 for text in texts if text), default=0)

    def position(self, value: float) -> float:
        """How far along the axis a value stands, from 0 to 1."""
        scale = math.log if self.forest.ratio else float
        return (scale(value) - scale(self.axis.low)) / (scale(self.axis.high) - scale(self.axis.low))

    @property
    def no_effect(self) -> float:
        return 1.0 if self.forest.ratio else 0.0

    def _wrapped(self, text: str, room: float, *, bold: bool = False) -> str:
        lines = wrap(self.printable(text), room + 0.01, partial(text_width, size=self.size, bold=bold))
        return "\n".join(line.strip() for line in lines)

    def _width(self, texts: Iterable[str], size: float, *, bold: bool = False) -> float:
        lines = (line for text in texts for line in self.printable(text).splitlines())
        return max((text_width(line, size, bold=bold) for line in lines), default=0)

    def _label_width(self, size: float) -> float:
        """A few long labels wrap. Very long ones widen the column, or their rows would be very tall."""
        widths = [self._width([text], size, bold=bold) + INDENT * nested for text, nested, bold in self.forest.labels]
        longest = max(widths, default=0)
        return min(longest, max(17 * size, min(longest / 2, 28 * size)))

    def _column_width(self, column: TextColumn, size: float) -> tuple[float, float, float]:
        """The whole, and the parts before and after the brackets open."""
        heads, tails = zip(*map(halves, column.texts), strict=True)
        head, tail = self._width(heads, size), self._width(tails, size)
        word = self._width(column.heading.split(), size)
        return max(head + tail, min(max(word, self._width([column.heading], size) / 3), 12 * size)), head, tail

    def _columns_width(self, columns: Sequence[TextColumn], size: float) -> float:
        return sum(self._column_width(column, size)[0] + GAP for column in columns)

    def _fixed_width(self, size: float) -> float:
        dots = _DOTS + 2 * GAP if self.forest.dots else 0
        return 2 * EDGE + self._label_width(size) + self._columns_width(self.forest.shared, size) + dots

    def _sides(self, size: float) -> tuple[float, float]:
        """The room for text on either side of a plot. It is the same in every panel, and so is the scale."""
        before = max(self._columns_width(panel.before, size) for panel in self.forest.panels)
        after = max(self._columns_width(panel.after, size) for panel in self.forest.panels)
        return max(before, 2 * size), max(after, 2 * size)

    def _panel_width(self, size: float) -> float:
        return GAP + sum(self._sides(size)) + _LEAST_PLOT

    def _panels_across(self, size: float, width: float) -> int:
        fitting = int((width - self._fixed_width(size)) // self._panel_width(size))
        return min(max(fitting, 1), len(self.forest.panels))

    def _spreads(self, across: int) -> list[list[PanelPlace]]:
        """The panels of each page."""
        start = self._fixed_width(self.size) - EDGE
        step = (self.width - EDGE - start) / across
        placed = [
            self._panel(panel, start + step * (index % across) + GAP, start + step * (index % across + 1))
            for index, panel in enumerate(self.forest.panels)
        ]
        return [placed[first : first + across] for first in range(0, len(placed), across)]

    def _panel(self, panel: ForestPanel, left: float, right: float) -> PanelPlace:
        before, after = self._sides(self.size)
        plot = (left + before, right - after)
        columns = (*self._placed(panel.before, left), *self._placed(panel.after, plot[1] + GAP))
        line = plot[0] + (plot[1] - plot[0]) * self.position(self.no_effect)
        below, above = panel.favors
        favors = (
            self._wrapped(below and f"←\N{NO-BREAK SPACE}{below}", line - left - GAP),
            self._wrapped(above and f"{above}\N{NO-BREAK SPACE}→", right - line - GAP),
        )
        title = self._wrapped(panel.title, right - left, bold=True)
        return PanelPlace(panel, left, right, plot, columns, title, favors)

    def _placed(self, columns: Sequence[TextColumn], left: float) -> list[ColumnPlace]:
        places = []
        for column in columns:
            whole, head, tail = self._column_width(column, self.size)
            middle = left + (whole - head - tail) / 2 + head
            places.append(ColumnPlace(column, left, left + whole, middle, self._wrapped(column.heading, whole)))
            left += whole + GAP
        return places
