"""The forest plot, drawn from the rows and the comparison columns of a figure's table.

Its options are `axis_label`, `ratio` (for a log axis), `margin` (a dashed line), and `favors`, which holds for each
comparison the labels to the left and to the right of no effect.
"""

import math
from collections.abc import Iterator, Sequence

from fourfold.plots._style import plot_style
from fourfold.plots.forest._axis import Mark
from fourfold.plots.forest._drawing import draw_page
from fourfold.plots.forest._layout import EDGE, ROW_SPACES, Forest, ForestLayout, ForestPanel, Label, TextColumn
from fourfold.render._characters import printable
from fourfold.render.figures import Drawing
from fourfold.results import VARIABLE, formats
from fourfold.tables import Cell, Figure, Row, Table, continued, page_breaks


def draw(figure: Figure, width: float, height: float) -> Iterator[Drawing]:
    return draw_forest(_forest(figure), width, height)


def draw_forest(forest: Forest, width: float, height: float) -> Iterator[Drawing]:
    """As many pages as its rows and panels need."""
    if not forest.panels:
        return
    with plot_style(forest.texts()) as drawable:
        layout = ForestLayout(forest, width, drawable)
        for rows, above in _fewest_pages(layout, height - layout.head - layout.foot - 2 * EDGE):
            for spread in layout.spreads:
                alt = _alt(forest, [place.panel for place in spread], rows)
                yield Drawing(draw_page(layout, spread, rows, above), alt)


def _forest(figure: Figure) -> Forest:
    table, options = figure.table, figure.options
    compared = [index for index in range(len(table.columns)) if _is_comparison(table, index)]
    arms = {column.arm: index for index, column in enumerate(table.columns) if column.arm and not column.versus}
    controls = dict.fromkeys(table.columns[index].versus for index in compared)
    paired = (index for index, column in enumerate(table.columns) if column.versus)
    favors = dict(zip(paired, options.get("favors", ()), strict=False))
    return Forest(
        labels=tuple(
            Label(printable(row.label), indented=len(row.groups), bold=not row.groups or _is_overall(row))
            for row in table.rows
        ),
        shared=tuple(_counts(table, arms[control]) for control in controls if control in arms),
        panels=tuple(_panel(table, index, arms, favors.get(index, ("", ""))) for index in compared),
        axis_label=printable(options.get("axis_label", "")),
        ratio=options.get("ratio", False),
        margin=options.get("margin"),
        type_sizes=tuple(options.get("type_sizes", Forest.type_sizes)),
    )


def _is_comparison(table: Table, index: int) -> bool:
    results = (result for cell in table.column_cells(index) for result in cell.results)
    return bool(table.columns[index].versus) and any(result.statistic == "estimate" for result in results)


def _panel(table: Table, index: int, arms: dict[str, int], favors: tuple[str, str]) -> ForestPanel:
    column = table.columns[index]
    sides = [arms[arm] for arm in (column.arm, column.versus) if arm in arms]
    levels = (result.level for cell in table.column_cells(index) for result in cell.results if result.level)
    level = next(levels, None)
    heading = f"Estimate\n({formats.interval_label(level)})" if level else "Estimate"
    return ForestPanel(
        marks=tuple(_mark(row, index, sides) if row.cells else None for row in table.rows),
        title=printable(f"{column.arm} vs {column.versus}"),
        before=(_counts(table, arms[column.arm]),) if column.arm in arms else (),
        after=(TextColumn(heading, _texts(table, index)), *_tests(table, index)),
        favors=(printable(favors[0]), printable(favors[1])),
    )


def _tests(table: Table, index: int) -> Iterator[TextColumn]:
    """The other columns of the same two arms, which hold p-values. One that is headed by its arm takes its spanner."""
    own = table.columns[index]
    for other, column in enumerate(table.columns):
        if other != index and (column.arm, column.versus) == (own.arm, own.versus):
            heading = column.heading if column.above == own.above else column.spanner
            yield TextColumn(printable(heading), _texts(table, other))


def _counts(table: Table, index: int) -> TextColumn:
    column = table.columns[index]
    return TextColumn(printable(f"{column.heading}\n{column.spanner}".strip()), _texts(table, index))


def _texts(table: Table, index: int) -> tuple[str, ...]:
    return tuple(cell.text for cell in table.column_cells(index))


def _mark(row: Row, index: int, sides: Sequence[int]) -> Mark:
    estimate, lower, upper = (_value(row.cells[index], statistic) for statistic in ("estimate", "lower", "upper"))
    size = sum(_size(row.cells[side]) for side in sides)
    return Mark(estimate, lower, upper, size if size > 0 else 1.0, pooled=_is_overall(row))


def _size(cell: Cell) -> float:
    """The subjects behind an arm's cell, whether it counts events among them or describes their values."""
    return _value(cell, "denominator") if cell.sample_size is None else cell.sample_size


def _is_overall(row: Row) -> bool:
    """Whether the row is no category of a variable, though it may stand under a visit."""
    paths = [result.row_path for cell in row.cells for result in cell.results if result.row_path]
    return all(level.variable != VARIABLE for level in paths[0]) if paths else not row.groups


def _value(cell: Cell, statistic: str) -> float:
    values = (result.value for result in cell.results if result.statistic == statistic and result.value is not None)
    return next(values, math.nan)


def _fewest_pages(layout: ForestLayout, room: float) -> list[tuple[range, list[Label]]]:
    """Sets the layout's rows closer together where that saves a page."""

    def pages(space: float) -> list[tuple[range, list[Label]]]:
        layout.row_space = space
        return list(_row_pages(layout, room))

    return pages(min(ROW_SPACES, key=lambda space: len(pages(space))))


def _row_pages(layout: ForestLayout, room: float) -> Iterator[tuple[range, list[Label]]]:
    """The rows of each page, and the labels that it repeats."""
    labels = layout.forest.labels
    above: list[list[Label]] = []
    still_open: list[Label] = []
    for label in labels:
        above.append(still_open[: label.indented])
        still_open = [*above[-1], label._replace(text=continued(label.text))]
    heights = [layout.row_height(label) for label in labels]
    nested = [label.indented for label in labels]
    for rows in page_breaks(heights, nested, room, lambda row: sum(map(layout.row_height, above[row]))):
        yield rows, above[rows.start]


def _alt(forest: Forest, panels: Sequence[ForestPanel], rows: range) -> str:
    first, last = forest.labels[rows[0]].text, forest.labels[rows[-1]].text
    titles = " and ".join(panel.title for panel in panels)
    kind = "Dot plot" if forest.dots else "Forest plot"
    return f"{kind} of {titles}, for the rows from {first} to {last}. The table has the same numbers."
