"""Draws Kaplan–Meier curves in black and white, between a key and the numbers at risk. Lengths are points."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fourfold._wrapping import wrap
from fourfold.plots._series import series_style
from fourfold.plots._style import text_width

_SIZE = 8.0
_LEADING = 10.5
_GAP = 10.0
_SAMPLE = 26.0  # the piece of line beside an arm's name
_KEY_HEADING = 150.0
_LEAST_PLOT = 130.0


class Curve(NamedTuple):
    """One arm's Kaplan–Meier curve.

    `heights` are percentages, and each holds from its time on. `at_risk` has a text for each tick of the axis.
    """

    name: str
    times: Sequence[float]
    heights: Sequence[float]
    censored: Sequence[bool]
    at_risk: Sequence[str]
    facts: Sequence[str] = ()  # one under each heading of the key


@dataclass(frozen=True, kw_only=True)
class SurvivalPlot:
    """The curves of one page. `top` is the end of the vertical axis."""

    curves: Sequence[Curve]
    ticks: Sequence[float]
    time_label: str
    height_label: str
    top: float = 100.0
    title: str = ""
    headings: Sequence[str] = ()

    def texts(self) -> Iterator[str]:
        yield from (self.time_label, self.height_label, self.title, *self.headings)
        for curve in self.curves:
            yield from (curve.name, *curve.facts)


def draw_survival(plot: SurvivalPlot, width: float, height: float, printable: Callable[[str], str]) -> Figure:
    """Call it inside `plot_style`, whose function is `printable`. It grows taller where the curves need the room."""
    return _SurvivalPage(plot, width, height, printable).figure


class _KeyColumn(NamedTuple):
    left: float
    heading: Sequence[str]
    facts: Sequence[str]


def _heading_lines(block: Sequence[_KeyColumn]) -> int:
    return max((len(column.heading) for column in block), default=0)


class _SurvivalPage:
    """Positions are from the top left corner."""

    def __init__(self, plot: SurvivalPlot, width: float, height: float, printable: Callable[[str], str]) -> None:
        self.plot, self.width, self.printable = plot, width, printable
        self.names = [self._wrapped(curve.name, width / 4) for curve in plot.curves]
        names = max(text_width(line, _SIZE) for lines in [*self.names, ["Number at risk  "]] for line in lines)
        self.left, self.right = _SAMPLE + names + 2.5 * _GAP, width - 1.5 * _GAP
        self.key = self._key_blocks()
        title, arms = self._wrapped(plot.title, width - _GAP, bold=True), sum(map(len, self.names))
        head = _LEADING * (len(title) + sum(_heading_lines(block) + arms for block in self.key)) + _GAP
        foot = _LEADING * (3.6 + arms)
        self.height = max(min(height, 0.62 * width), head + _LEAST_PLOT + foot)
        self.figure = Figure(figsize=(width / 72, self.height / 72))
        top = self._lines(0, 0, title, weight="bold")
        for block in self.key:
            top = self._key(block, top + _LEADING * _heading_lines(block))
        self._at_risk(self._curves(head, self.height - foot), self.height - foot + 2.4 * _LEADING)

    def _wrapped(self, text: str, room: float, *, bold: bool = False) -> list[str]:
        measure = partial(text_width, size=_SIZE, bold=bold)
        return [line.strip() for line in wrap(self.printable(text), room, measure)] if text else []

    def _lines(self, x: float, top: float, lines: Sequence[str], **options: Any) -> float:
        """Returns where they end."""
        for place, line in enumerate(lines):
            baseline = top + (place + 0.78) * _LEADING
            self.figure.text(x / self.width, 1 - baseline / self.height, line, size=_SIZE, **options)
        return top + len(lines) * _LEADING

    def _arm_names(self, top: float) -> list[float]:
        """Each arm's name after a piece of its line. Returns the top of each, and then the end of the last."""
        tops = [top]
        for position, name in enumerate(self.names):
            y = 1 - (tops[-1] + _LEADING / 2) / self.height
            self.figure.add_artist(
                Line2D([1 / self.width, _SAMPLE / self.width], [y, y], **series_style(position).line)
            )
            tops.append(self._lines(_SAMPLE + _GAP / 2, tops[-1], name))
        return tops

    def _key_blocks(self) -> list[list[_KeyColumn]]:
        """The columns that do not fit across the page go on, under the others."""
        blocks: list[list[_KeyColumn]] = [[]]
        left = self.left
        for index, text in enumerate(self.plot.headings):
            heading = self._wrapped(text.replace("% CI", "%\N{NO-BREAK SPACE}CI"), _KEY_HEADING)
            facts = [self.printable(curve.facts[index]) for curve in self.plot.curves]
            needed = max(text_width(line, _SIZE) for line in (*heading, *facts))
            if left + needed > self.width and blocks[-1]:
                blocks.append([])
                left = self.left
            blocks[-1].append(_KeyColumn(left, heading, facts))
            left += needed + 1.6 * _GAP
        return blocks

    def _key(self, block: Sequence[_KeyColumn], below_headings: float) -> float:
        """Returns where it ends."""
        tops = self._arm_names(below_headings)
        for left, heading, facts in block:
            self._lines(left, below_headings - _LEADING * len(heading), heading)
            for fact, y in zip(facts, tops, strict=False):
                self._lines(left, y, [fact])
        return tops[-1]

    def _curves(self, top: float, bottom: float) -> Axes:
        plot, across = self.plot, (self.left / self.width, (self.right - self.left) / self.width)
        axes = self.figure.add_axes((across[0], 1 - bottom / self.height, across[1], (bottom - top) / self.height))
        for position, curve in enumerate(plot.curves):
            line = series_style(position).line
            axes.plot(curve.times, curve.heights, drawstyle="steps-post", gid="curve", **line)
            marks = [(t, y) for t, y, is_marked in zip(*curve[1:4], strict=True) if is_marked]
            axes.plot(*zip(*marks, strict=True), "|", color=line["color"], ms=5.5, mew=0.7, gid="censored")
        end = max(plot.ticks[-1], *(curve.times[-1] for curve in plot.curves)) or 1.0
        axes.set(xlim=(-end / 100, end * 1.01), ylim=(-plot.top / 50, plot.top * 1.02))
        axes.set_xticks(plot.ticks, [f"{tick:g}" for tick in plot.ticks])
        axes.locator_params("y", nbins=5, steps=[1, 2, 2.5, 5, 10])
        axes.tick_params(labelsize=_SIZE, length=2.5, width=0.6, pad=2)
        axes.spines[["right", "top"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_linewidth(0.6)
        axes.set_ylabel("\n".join(self._wrapped(plot.height_label, bottom - top)), size=_SIZE)
        self._lines(
            (self.left + self.right) / 2, bottom + 1.4 * _LEADING, [self.printable(plot.time_label)], ha="center"
        )
        return axes

    def _at_risk(self, axes: Axes, top: float) -> None:
        low, high = axes.get_xlim()
        tops = self._arm_names(self._lines(0, top, ["Number at risk"], weight="bold"))
        for curve, y in zip(self.plot.curves, tops, strict=False):
            for tick, text in zip(self.plot.ticks, curve.at_risk, strict=True):
                x = self.left + (self.right - self.left) * (tick - low) / (high - low)
                self._lines(x, y, [text], ha="center", gid="at-risk")
