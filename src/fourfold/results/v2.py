"""Version 2 of results.csv and outputs.json: version 1, with each result's paths and each output's layout."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from fourfold.results import v1
from fourfold.results._description import Run
from fourfold.results._layout import (
    CellForm,
    CellLayout,
    ColumnLayout,
    Denominator,
    FigureLayout,
    HeadingLayout,
    Layout,
    RowLayout,
    with_headings,
)
from fourfold.results._measures import Measure
from fourfold.results._paths import ROW, Level, LevelPath
from fourfold.results._rows import Result
from fourfold.results._statistics import Statistic

__all__ = ["COLUMNS", "path_field", "plain_layout", "read_layout", "read_path", "run_bytes"]

COLUMNS = (*v1.COLUMNS, "row_path", "column_path")


@lru_cache(maxsize=256)
def path_field(path: LevelPath) -> str:
    """A path as results.csv holds it: JSON, with a variable, a value and a label for each level."""
    return json.dumps(path, ensure_ascii=False, separators=(",", ":"))


@lru_cache(maxsize=256)
def read_path(field: str) -> LevelPath:
    try:
        return _path(json.loads(field or "[]"))
    except (TypeError, ValueError):
        raise ValueError(f"{field[:60]!r} is not a path") from None


def _path(levels: Sequence[Sequence[str]]) -> LevelPath:
    return tuple(Level(*map(str, level)) for level in levels)


def run_bytes(run: Run, layouts: Mapping[str, Layout]) -> bytes:
    """One line for each field of an output, since a layout has a list entry for every cell."""
    content = run.model_copy(update={"version": 2}).model_dump(mode="json")
    outputs = [each | {"layout": _layout_content(layouts[each["name"]])} for each in content.pop("outputs")]

    def fields(mapping: Mapping[str, Any], indent: str) -> str:
        compact = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
        return ",\n".join(f'{indent}"{name}": {compact(value)}' for name, value in mapping.items())

    listed = ",\n".join(f"  {{\n{fields(output, '   ')}\n  }}" for output in outputs)
    return f'{{\n{fields(content, " ")},\n "outputs": [\n{listed}\n ]\n}}\n'.encode("utf-8", "replace")


def _layout_content(layout: Layout) -> dict[str, Any]:
    """Forms and measures are listed once, and a cell holds their positions."""
    forms = {form: index for index, form in enumerate(dict.fromkeys(cell.form for cell in layout.cells))}
    measures = {each: index for index, each in enumerate(dict.fromkeys(cell.measure for cell in layout.cells))}
    return {
        "kind": layout.kind,
        "stub": layout.stub,
        "rows": layout.rows,
        "columns": layout.columns,
        "forms": list(forms),
        "measures": [measure and measure._asdict() for measure in measures],
        "cells": [(*cell[:5], forms[cell.form], measures[cell.measure], *cell[7:]) for cell in layout.cells],
        "figures": [figure._asdict() for figure in layout.figures],
        "statistics": [statistic._asdict() for statistic in layout.statistics],
    }


def read_layout(content: Mapping[str, Any]) -> Layout:
    forms = [CellForm(*map(tuple, form)) for form in content["forms"]]
    measures = [measure and Measure(**measure) for measure in content["measures"]]
    layout = Layout(
        kind=content["kind"],
        stub=tuple(content["stub"]),
        rows=tuple(RowLayout(_path(path), *rest) for path, *rest in content["rows"]),
        columns=tuple(
            ColumnLayout(tuple(HeadingLayout(*each) for each in headings), *rest)
            for headings, *rest in content["columns"]
        ),
        cells=tuple(
            CellLayout(row, column, line, arm, versus, forms[form], measures[measure], of and Denominator(*of), size)
            for row, column, line, arm, versus, form, measure, of, size in content["cells"]
        ),
        figures=tuple(FigureLayout(**figure) for figure in content["figures"]),
        statistics=tuple(Statistic(**statistic) for statistic in content["statistics"]),
    )
    if not all(0 <= cell.row < len(layout.rows) and 0 <= cell.column < len(layout.columns) for cell in layout.cells):
        raise ValueError("a cell lies outside the table")
    return layout


def plain_layout(results: Sequence[Result]) -> Layout:
    """For a results.csv with no outputs.json beside it: a row for each line, with its numbers parted by commas."""
    lines: dict[int, dict[tuple[str, str], list[Result]]] = defaultdict(lambda: defaultdict(list))
    for result in sorted(results, key=lambda result: result.line):
        lines[result.line][result.arm, result.versus].append(result)
    sized = {arm for arm, _ in lines.pop(0, {})}
    columns = {place: index for index, place in enumerate(dict.fromkeys((r.arm, r.versus) for r in results))}
    firsts = (next(iter(line.values()))[0] for line in lines.values())
    rows = tuple(with_headings(RowLayout(r.row_path or (Level(ROW, r.row, r.row),)) for r in firsts))
    cells = []
    for row, number in zip((index for index, row in enumerate(rows) if not row.heading), lines, strict=True):
        for place, found in lines[number].items():
            shown = tuple(result.statistic for result in found if result.text)
            texts = ("", *[", "] * (len(shown) - 1), "") if shown else ("",)
            form = CellForm(tuple(result.statistic for result in found), shown, texts)
            cells.append(CellLayout(row, columns[place], number, *place, form))
    headed = (
        ColumnLayout((HeadingLayout(f"{arm} vs {versus}") if versus else _own_heading(arm, sized),), arm, versus)
        for arm, versus in columns
    )
    return Layout(rows=rows, columns=tuple(headed), cells=tuple(cells))


def _own_heading(arm: str, sized: set[str]) -> HeadingLayout:
    return HeadingLayout(arm, arm if arm in sized else None)
