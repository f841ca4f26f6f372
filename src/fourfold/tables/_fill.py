"""Fills an output's grid: its layout says which results stand in each cell, and the results have their text."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from fourfold._errors import InputError
from fourfold.results import CellLayout, ColumnLayout, Layout, Result, labels_of
from fourfold.tables._model import BLANK, Cell, Column, Heading, Row, Table


def fill_table(name: str, layout: Layout, results: Sequence[Result]) -> Table:
    """The table without its titles and footnotes."""
    if layout.kind == "Listing":
        return _listing(name, layout, results)
    found = {(result.line, result.arm, result.versus, result.statistic): result for result in results}
    sizes = {result.arm: result for result in results if not result.line}
    cells = [[BLANK] * len(layout.columns) for _ in layout.rows]
    for cell in layout.cells:
        try:
            own = tuple(found[cell.line, cell.arm, cell.versus, statistic] for statistic in cell.form.statistics)
        except KeyError as lacking:
            raise InputError(
                f"The results of {name} lack {lacking.args[0][-1]} on line {cell.line}, which its layout prints. "
                "Use the results.csv and the outputs.json of one run."
            ) from None
        cells[cell.row][cell.column] = _cell(cell, own, layout.bases.get((cell.row, cell.column)))
    rows, printed = [], list[str]()  # the printed labels of the rows that the next can stand under
    for row, own_cells in zip(layout.rows, cells, strict=True):
        size = sizes.get(row.big_n) if row.big_n else None
        printed[len(row.path) - 1 :] = [" ".join(Heading(row.path[-1].label, size).lines)]
        rows.append(
            Row(
                label=printed[-1],
                groups=tuple(printed[:-1]),
                cells=() if row.heading else tuple(own_cells),
                label_result=size,
                new_page=row.new_page,
                heading=row.heading,
            )
        )
    columns = tuple(_column(column, sizes) for column in layout.columns)
    return Table(name=name, stub=layout.stub, columns=columns, rows=tuple(rows), statistics=layout.statistics)


def _cell(cell: CellLayout, results: tuple[Result, ...], basis: Mapping[str, float] | None) -> Cell:
    texts = {result.statistic: result.text for result in results}
    pieces = [cell.form.texts[0]]
    for statistic, after in zip(cell.form.shown, cell.form.texts[1:], strict=True):
        pieces += [texts[statistic], after]
    return Cell(tuple(pieces) if any(pieces) else (), results, cell.measure, cell.denominator, cell.sample_size, basis)


def _column(column: ColumnLayout, sizes: Mapping[str, Result]) -> Column:
    *above, own = (Heading(each.text, sizes.get(each.big_n) if each.big_n else None) for each in column.headings)
    is_named = not column.versus or any(column.arm in each.text for each in (*above, own))
    words = [*(each.text for each in above), "" if is_named else column.arm, own.text]
    return Column(
        heading=own.text,
        above=tuple(above),
        arm=column.arm,
        versus=column.versus,
        big_n=own.big_n,
        name=": ".join(dict.fromkeys(filter(None, words))),
    )


def _listing(name: str, layout: Layout, results: Sequence[Result]) -> Table:
    """The first variable is each row's label."""
    records: dict[int, dict[str, Result]] = defaultdict(dict)
    for result in results:
        records[result.line][result.statistic] = result
    first, *others = layout.columns
    rows: list[Row] = []
    for row in layout.rows:
        *groups, label = labels_of(row.path)
        if row.heading:
            rows.append(Row(label=label, groups=tuple(groups), heading=True, new_page=row.new_page))
            continue
        record = records[row.line]
        label = record[first.variable].text if first.variable in record else ""
        above = rows[-1] if rows and not rows[-1].heading else None
        rows.append(
            Row(
                label=label,
                groups=tuple(groups),
                cells=tuple([_listed(record.get(each.variable), is_text=each.text) for each in others]),
                repeated=above is not None and (above.label, above.groups) == (label, tuple(groups)),
                label_result=record.get(first.variable),
            )
        )
    columns = tuple(Column(heading=each.headings[-1].text, text=each.text) for each in others)
    return Table(name=name, kind="Listing", stub=(first.headings[-1].text,), columns=columns, rows=tuple(rows))


def _listed(result: Result | None, *, is_text: bool) -> Cell:
    if result is None:
        return BLANK
    return Cell(("", result.text, "") if result.text and not is_text else (result.text,), (result,))
