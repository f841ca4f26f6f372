"""Draws each arm's estimate and interval over visits. Arms differ by marker and line, and need no colour."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import ScaledTranslation

from fourfold._wrapping import wrap
from fourfold.plots._series import series_style
from fourfold.plots._style import text_width

_SIZE = 9.0  # of the type, in points, as are all lengths here
_LEADING = 1.35 * _SIZE
_DODGE = 7.0  # between the arms at one visit
_KEY = 44.0  # the sample of a line in the legend, and the gaps around it


class ProfilePoint(NamedTuple):
    """A figure that is not known is NaN, and is not drawn."""

    estimate: float
    lower: float
    upper: float
    n: float


@dataclass(frozen=True, kw_only=True)
class Profile:
    """Each arm's estimates over the visits, to draw.

    Each of `arms` has a point for each of `visits`, which stand at `positions`.
    """

    visits: tuple[str, ...]
    positions: tuple[float, ...]
    arms: Mapping[str, tuple[ProfilePoint, ...]]
    title: str = ""
    visit_label: str = ""
    axis_label: str = ""
    limits: Sequence[float] | None = None
    log: bool = False

    def texts(self) -> Iterator[str]:
        yield from (self.title, self.visit_label, self.axis_label, *self.visits, *self.arms)


def draw_profile(profile: Profile, width: float, height: float, printable: Callable[[str], str]) -> Figure:
    """Draw the arms over the visits. Call it inside `plot_style`, whose function is `printable`."""

    def wrapped(text: str, room: float) -> str:
        return "\n".join(line.strip() for line in wrap(printable(text), room, partial(text_width, size=_SIZE)))

    longest = max(text_width(printable(arm), _SIZE) for arm in (*profile.arms, "Subjects"))
    left, gap = min(max(longest + _SIZE, 6 * _SIZE), width / 4), float(min(np.diff(profile.positions), default=1.0))
    ends = (profile.positions[0] - gap / 2, profile.positions[-1] + gap / 2)
    room = (width - left - _SIZE) * gap / (ends[1] - ends[0])  # for each visit
    names = [wrapped(arm, left - _SIZE + 0.01) for arm in profile.arms]
    words = (word for visit in profile.visits for word in printable(visit).split())
    is_upright = any(text_width(word, _SIZE) > room - 4 for word in words)  # a word is never broken
    ticks = [printable(visit) if is_upright else wrapped(visit, room - 4) for visit in profile.visits]
    depths = (text_width(tick, _SIZE) / _LEADING if is_upright else tick.count("\n") + 1 for tick in ticks)
    tick_lines = max(depths) + bool(profile.visit_label)
    across = max(1, min(len(profile.arms), int((width - left) // (longest + _KEY))))
    top = _LEADING * (math.ceil(len(profile.arms) / across) + bool(profile.title) + 1.2)
    bottom = _LEADING * (tick_lines + sum(name.count("\n") + 1 for name in names) + 2.4)
    height = max(min(height, 0.55 * width), top + bottom + 150)
    figure = Figure(figsize=(width / 72, height / 72))
    axes = figure.add_axes((left / width, bottom / height, 1 - (left + _SIZE) / width, 1 - (top + bottom) / height))
    heights = [y for points in profile.arms.values() for point in points for y in point[:3] if y > 0]
    if profile.log and heights and max(heights) >= 4 * min(heights):  # a shorter axis would have too few ticks
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter("{x:g}")
    _draw_arms(axes, profile, printable, dodge=min(_DODGE, 0.6 * room / len(profile.arms)))
    axes.set_xlim(ends)
    axes.set_xticks(profile.positions, ticks, rotation=90 if is_upright else 0)
    axes.set_xlabel(printable(profile.visit_label), fontsize=_SIZE)
    axes.set_ylabel(wrapped(profile.axis_label, height - top - bottom), fontsize=_SIZE)
    _frame(axes, profile)
    key = axes.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncols=across, frameon=False, fontsize=_SIZE, handlelength=3.5
    )
    key.set_title(printable(profile.title), FontProperties(size=_SIZE, weight="bold"))
    _draw_sizes(axes, profile, names, left, below=_LEADING * (tick_lines + 1.9))
    return figure


def _draw_arms(axes: Axes, profile: Profile, printable: Callable[[str], str], dodge: float) -> None:
    """The arms stand a little apart at each visit, so that their intervals do not hide each other."""
    figure, x = axes.get_figure(root=True), np.array(profile.positions)
    assert figure is not None
    values = np.array(list(profile.arms.values()))[..., :3].ravel()
    axes.update_datalim([(x[0], y) for y in values[np.isfinite(values)]])
    for index, (arm, points) in enumerate(profile.arms.items()):
        estimate, lower, upper, _ = np.array(points).T
        shift = dodge * (index - (len(profile.arms) - 1) / 2) / 72
        placed: dict[str, Any] = {
            "transform": axes.transData + ScaledTranslation(shift, 0, figure.dpi_scale_trans),
            "clip_on": False,
        }
        axes.plot([x, x], [lower, upper], color="black", linewidth=0.8, marker="_", markersize=5, **placed)
        style = series_style(index)
        axes.plot(x, estimate, label=printable(arm), zorder=3, **style.line, **style.marker, **placed)


def _frame(axes: Axes, profile: Profile) -> None:
    axes.autoscale_view(scalex=False)
    if profile.limits:  # but a Wald limit may lie beyond them
        least, most = min(profile.limits[0], axes.dataLim.ymin), max(profile.limits[1], axes.dataLim.ymax)
        axes.set_ylim(least, min(axes.get_ylim()[1], most))
    axes.tick_params(labelsize=_SIZE)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="0.88", linewidth=0.5)
    axes.set_axisbelow(True)


def _draw_sizes(axes: Axes, profile: Profile, names: Sequence[str], left: float, below: float) -> None:
    """Under the axis, a row for each arm with its subjects at each visit."""
    put = partial(axes.annotate, textcoords="offset points", fontsize=_SIZE, annotation_clip=False)
    put("Subjects", (0, 0), (1 - left, -below), xycoords="axes fraction", weight="bold")
    for name, points in zip(names, profile.arms.values(), strict=True):
        for line in name.split("\n"):
            below += _LEADING
            put(line, (0, 0), (1 - left, -below), xycoords="axes fraction")
        for position, point in zip(profile.positions, points, strict=True):
            if math.isfinite(point.n):
                put(f"{point.n:.0f}", (position, 0), (0, -below), xycoords=("data", "axes fraction"), ha="center")
