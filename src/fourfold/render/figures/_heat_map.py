"""A tipping point's heat map, drawn from stored results: a page for each pair of arms in each group.

The options `x` and `y` name the two levels of a result's path that place it in the grid. `axis` begins the label of
each axis, `alpha` is the level of significance, and `places` are the decimal places of a p-value.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from fourfold.plots._heat_map import HeatMap, draw_heat_map
from fourfold.plots._style import plot_style
from fourfold.render._characters import printable
from fourfold.render.figures import Drawing
from fourfold.results import ROW, Result, formats, path_text
from fourfold.tables import Figure

_Page = tuple[str, str, str]  # the group, the arm and its control
_Grid = Mapping[tuple[str, str], Mapping[str, Result]]  # by y and x, and then "p" or "conclusion"


def draw(figure: Figure, width: float, height: float) -> Iterator[Drawing]:
    x, y = figure.options["x"], figure.options["y"]
    pages: dict[_Page, dict[tuple[str, str], dict[str, Result]]] = defaultdict(lambda: defaultdict(dict))
    for result in figure.results:
        levels = {level.variable: level.value for level in result.row_path}
        if x in levels and y in levels and result.statistic in ("conclusion", "p_value", "p_less", "p_greater"):
            first = min(index for index, level in enumerate(result.row_path) if level.variable in (x, y))
            group = path_text(level for level in result.row_path[:first] if level.variable != ROW)
            role = "conclusion" if result.statistic == "conclusion" else "p"
            pages[group, result.arm, result.versus][levels[y], levels[x]][role] = result
    for page, grid in pages.items():
        plot = _plot(figure, page, grid)
        with plot_style([plot.title, plot.x_label, plot.y_label]) as drawable:
            significant = f"{np.count_nonzero(plot.conclusions)} of its {plot.p.size} cells are significant"
            alt = f"Heat map of the p-values of {plot.title}: {significant}. results.csv has every cell."
            yield Drawing(draw_heat_map(plot, width, height, drawable), alt)


def _plot(figure: Figure, page: _Page, grid: _Grid) -> HeatMap:
    group, arm, versus = map(printable, page)
    rows, columns = (list(dict.fromkeys(side)) for side in zip(*grid, strict=True))
    cells = [[grid[row, column] for column in columns] for row in rows]
    return HeatMap(
        title=f"{group}: {arm} vs {versus}".removeprefix(": "),
        x_label=f"{figure.options['axis']} {arm}",
        y_label=f"{figure.options['axis']} {versus}",
        x_ticks=columns,
        y_ticks=rows,
        p=np.array([[cell["p"].value for cell in row] for row in cells], dtype=float),
        texts=[[_text(cell["p"], figure.options["places"]) for cell in row] for row in cells],
        conclusions=np.array([[cell["conclusion"].value for cell in row] for row in cells], dtype=float),
        alpha=figure.options["alpha"],
    )


def _text(p: Result, places: int) -> str:
    """As the table prints it. One that is only stored is unrounded, and gets these places."""
    if p.value is None or math.isnan(p.value):
        return formats.NOT_ESTIMABLE
    if p.text != formats.plain(p.value):
        return p.text
    least = 10.0**-places
    return f"<{formats.fixed(least, places)}" if p.value < least else formats.fixed(p.value, places)
