"""The dot plot of a table's rows: each arm's percentage, and beside those each comparison with its interval.

Its options are `axis_label`, `ratio` for a log axis, and `rows_of`: a row is drawn if its path has that variable.
So the row of any event does not stretch the axis.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

from fourfold.plots.forest._axis import Mark
from fourfold.plots.forest._layout import Dots, Forest, ForestPanel, Label
from fourfold.render._characters import printable
from fourfold.render.figures import Drawing
from fourfold.render.figures._forest import draw_forest
from fourfold.tables import Figure, Row, group_ends


def draw(figure: Figure, width: float, height: float) -> Iterator[Drawing]:
    rows = [row for row in figure.table.rows if _is_drawn(row, figure.options["rows_of"])]
    names = {each.arm: " ".join((each.arm, *each.lines[1:])) for each in figure.table.columns if not each.versus}
    percents: dict[str, list[float]] = defaultdict(lambda: [math.nan] * len(rows))
    marks: dict[tuple[str, str], list[Mark | None]] = defaultdict(lambda: [None] * len(rows))
    for index, row in enumerate(rows):
        for cell in (cell for cell in row.cells if cell.results):
            first = cell.results[0]
            values = {each.statistic: math.nan if each.value is None else each.value for each in cell.results}
            if first.versus and "estimate" in values:
                lower, upper = (values.get(name, math.nan) for name in ("lower", "upper"))
                marks[first.arm, first.versus][index] = Mark(values["estimate"], lower, upper)
            elif percent := values.keys() & {"pct", "adjusted_pct"}:
                percents[printable(names.get(first.arm, first.arm))][index] = values[min(percent)]
    ends = group_ends([len(row.groups) for row in rows])
    forest = Forest(
        labels=tuple(
            Label(printable(row.label), len(row.groups), bold=end > index + 1)
            for index, (row, end) in enumerate(zip(rows, ends, strict=True))
        ),
        dots=Dots("Subjects, %", percents),
        panels=tuple(ForestPanel(tuple(own), printable(f"{arm} vs {versus}")) for (arm, versus), own in marks.items()),
        axis_label=printable(figure.options["axis_label"]),
        ratio=figure.options["ratio"],
        type_sizes=(8.0,),
    )
    return draw_forest(forest, width, height)


def _is_drawn(row: Row, variable: str) -> bool:
    paths = (result.row_path for cell in row.cells for result in cell.results)
    return row.heading or any(level.variable == variable for path in paths for level in path)
