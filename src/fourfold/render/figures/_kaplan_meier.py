"""Kaplan–Meier curves, or one minus them, drawn from stored results: a page for each group of the analysis.

The path of a stored point ends in two levels: one whose variable is the option `points`, and then its time.
The other options are `time_label`, `height_label`, and `key`, which names the rows that the key repeats.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fourfold.plots._style import plot_style
from fourfold.plots._survival import Curve, SurvivalPlot, draw_survival
from fourfold.render._characters import printable
from fourfold.render.figures import Drawing
from fourfold.results import ARM, SPANNER, LevelPath, Result, path_text
from fourfold.tables import Figure

# The levels of the rows that a page stands for, and those of any variable that runs across under the arms.
_Page = tuple[LevelPath, LevelPath]


def draw(figure: Figure, width: float, height: float) -> Iterator[Drawing]:
    pages: dict[_Page, list[Result]] = defaultdict(list)
    for result in figure.results:
        if len(result.row_path) > 1 and result.row_path[-2].variable == figure.options["points"]:
            pages[result.row_path[:-2], _split(result)].append(result)
    for page, points in pages.items():
        plot = _plot(figure, page, points)
        with plot_style(plot.texts()) as drawable:
            names = ", ".join(curve.name for curve in plot.curves)
            alt = f"Kaplan–Meier curves of {names}, with the numbers at risk. results.csv has every point."
            yield Drawing(draw_survival(plot, width, height, drawable), f"{plot.title}. {alt}".removeprefix(". "))


def _split(result: Result) -> LevelPath:
    return tuple(level for level in result.column_path if level.variable not in (ARM, SPANNER))


def _plot(figure: Figure, page: _Page, points: Sequence[Result]) -> SurvivalPlot:
    options = figure.options
    by_arm: dict[str, dict[str, list[Result]]] = defaultdict(lambda: defaultdict(list))
    for point in points:
        by_arm[point.arm][point.statistic].append(point)
    facts = _key(figure, page)
    curves = [
        Curve(
            name=printable(path_text(level for level in own["estimate"][0].column_path if level not in page[1])),
            times=_times(own["estimate"]),
            heights=[point.value or 0.0 for point in own["estimate"]],
            censored=[bool(point.value) for point in own["censored"]],
            at_risk=[point.text for point in own["at_risk"]],
            facts=[printable(texts.get(arm, "")) for texts in facts.values()],
        )
        for arm, own in by_arm.items()
    ]
    highest = max(height for curve in curves for height in curve.heights)
    return SurvivalPlot(
        curves=curves,
        ticks=_times(next(iter(by_arm.values()))["at_risk"]),
        time_label=printable(options["time_label"]),
        height_label=printable(options["height_label"]),
        top=next((top for top in (1, 2, 5, 10, 20, 25, 50, 80) if highest <= top), 100),
        title=printable(", ".join(level.label for levels in page for level in levels)),
        headings=[printable(path[-1].label) for path in facts],
    )


def _times(points: Sequence[Result]) -> list[float]:
    return [float(point.row_path[-1].value) for point in points]


def _key(figure: Figure, page: _Page) -> dict[LevelPath, dict[str, str]]:
    """The cells of the key's rows, by row and arm."""
    facts: dict[LevelPath, dict[str, str]] = defaultdict(dict)
    cells = (cell for row in figure.table.rows for cell in row.cells if cell.text and cell.results)
    for cell in sorted(cells, key=lambda cell: cell.results[0].line):
        first = cell.results[0]
        is_here = first.row_path[: len(page[0])] == page[0] and _split(first) == page[1]
        if is_here and first.row in figure.options["key"]:
            facts[first.row_path][first.arm] = cell.text
    return facts
