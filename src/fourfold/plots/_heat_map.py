"""A grid of p-values in shades of gray, with a line where the conclusion changes. It reads the same in print."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from numpy.typing import NDArray

from fourfold.plots._style import text_width

_TYPE = 8  # points
_SHADES = ("1.0", "0.87", "0.72", "0.57")  # not significant, and then ever smaller p-values. Black type reads on all.
_STEPS = (1, 5, 50)  # the level is divided by these, which at 0.05 gives 0.05, 0.01 and 0.001
_LEFT, _BELOW, _ABOVE, _KEY = 58.0, 36.0, 22.0, 170.0  # the room around the grid, in points
_LARGEST_CELL = (64.0, 40.0)
_HATCH = "////"


@dataclass(frozen=True, kw_only=True, eq=False)
class HeatMap:
    """A grid of p-values to draw.

    `p`, `texts` and `conclusions` are rows × columns, from the lower left. A conclusion is 1, −1 or 0.
    """

    title: str
    x_label: str
    y_label: str
    x_ticks: Sequence[str]
    y_ticks: Sequence[str]
    p: NDArray[np.float64]
    texts: Sequence[Sequence[str]]
    conclusions: NDArray[np.float64]
    alpha: float


def draw_heat_map(plot: HeatMap, width: float, height: float, printable: Callable[[str], str]) -> Figure:
    """Draw the grid in at most this many points. Call it inside `plot_style`, whose function is `printable`."""
    rows, columns = plot.p.shape
    cell_width = min(_LARGEST_CELL[0], (width - _LEFT - _KEY) / columns)
    cell_height = min(_LARGEST_CELL[1], (height - _BELOW - _ABOVE) / rows)
    grid = (columns * cell_width, rows * cell_height)
    # A small grid stands in the middle of the room that its labels need.
    room_x = min(width - _LEFT - _KEY, max(grid[0], text_width(plot.title, _TYPE + 1, bold=True)))
    room_y = min(height - _BELOW - _ABOVE, max(grid[1], text_width(plot.y_label, _TYPE), 110))
    size = (_LEFT + room_x + _KEY, _BELOW + room_y + _ABOVE)
    corner = (_LEFT + (room_x - grid[0]) / 2, _BELOW + (room_y - grid[1]) / 2)
    figure = Figure(figsize=(size[0] / 72, size[1] / 72))
    axes = figure.add_axes((corner[0] / size[0], corner[1] / size[1], grid[0] / size[0], grid[1] / size[1]))
    _shade(axes, plot)
    widest = max(text_width(text, _TYPE) for row in plot.texts for text in row)
    if cell_width > widest + 4 and cell_height > _TYPE + 3:
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        for (row, column), is_hatched in np.ndenumerate(_is_opposite(plot.conclusions)):
            text = plot.texts[row][column]
            axes.text(column, row, text, size=_TYPE, ha="center", va="center", bbox=box if is_hatched else None)
    longest = max(text_width(text, _TYPE) for text in plot.x_ticks)
    axes.set_xticks(*_ticks(plot.x_ticks, (longest + 6) / cell_width))
    axes.set_yticks(*_ticks(plot.y_ticks, (_TYPE + 3) / cell_height))
    axes.tick_params(labelsize=_TYPE, length=2)
    axes.set_xlabel(printable(plot.x_label), size=_TYPE)
    axes.set_ylabel(printable(plot.y_label), size=_TYPE)
    axes.set_title(printable(plot.title), size=_TYPE + 1, weight="bold")
    place = ((_LEFT + room_x + 6) / size[0], (_BELOW + room_y / 2) / size[1])
    figure.legend(handles=_key(plot), loc="center left", bbox_to_anchor=place, fontsize=_TYPE, frameon=False)
    return figure


def _shade(axes: Axes, plot: HeatMap) -> None:
    rows, columns = plot.p.shape
    shades = np.sum([plot.p < plot.alpha / step for step in _STEPS], axis=0)
    edges = np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5
    lines = {"edgecolors": "0.45", "linewidth": 0.2} if max(rows, columns) <= 60 else {}
    axes.pcolormesh(*edges, shades, cmap=ListedColormap(_SHADES), vmin=0, vmax=len(_STEPS), **lines)  # type: ignore[arg-type]
    opposite = [Rectangle((x - 0.5, y - 0.5), 1, 1) for y, x in np.argwhere(_is_opposite(plot.conclusions))]
    axes.add_collection(PatchCollection(opposite, facecolor="none", edgecolor="black", linewidth=0, hatch=_HATCH))
    upright = [[(x + 0.5, y - 0.5), (x + 0.5, y + 0.5)] for y, x in np.argwhere(np.diff(plot.conclusions, axis=1))]
    level = [[(x - 0.5, y + 0.5), (x + 0.5, y + 0.5)] for y, x in np.argwhere(np.diff(plot.conclusions, axis=0))]
    axes.add_collection(LineCollection([*upright, *level], colors="black", linewidths=2, capstyle="projecting"))
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(-0.5, rows - 0.5))


def _is_opposite(conclusions: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Where a grid has both conclusions, the cells of the rarer one."""
    return np.asarray(conclusions == (-1 if conclusions.sum() >= 0 else 1))


def _ticks(labels: Sequence[str], cells_each: float) -> tuple[range, Sequence[str]]:
    """Every label where there is room, and otherwise every 2nd, 5th, 10th and so on."""
    step = next(each * 10**power for power in range(9) for each in (1, 2, 5) if each * 10**power >= cells_each)
    return range(0, len(labels), step), labels[::step]


def _key(plot: HeatMap) -> list[Patch | Line2D]:
    first, second, third = (f"{plot.alpha / step:g}" for step in _STEPS)
    labels = (f"p ≥ {first}", f"{second} ≤ p < {first}", f"{third} ≤ p < {second}", f"p < {third}")
    key: list[Patch | Line2D] = [
        Patch(facecolor=shade, edgecolor="black", linewidth=0.5, label=label)
        for shade, label in zip(_SHADES, labels, strict=True)
    ]
    if (opposite := plot.conclusions[_is_opposite(plot.conclusions)]).size:
        label = f"Significantly {'higher' if opposite[0] > 0 else 'lower'} instead"
        key.append(Patch(facecolor="white", edgecolor="black", linewidth=0.5, hatch=_HATCH, label=label))
    if np.ptp(plot.conclusions):
        key.append(Line2D([], [], color="black", linewidth=2, label="Significance changes"))
    return key
