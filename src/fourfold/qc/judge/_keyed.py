"""Compares two results files, joined on their key."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from fourfold.qc._findings import Check, Kind, Reading, Shown
from fourfold.results import Description, Key, Result, stored
from fourfold.tables import Cell, Table

TOLERANCE = 1e-7
_EQUAL_COLUMNS = ("text", "population", "method", "level", "null")


def values_agree(theirs: float | None, ours: float | None) -> bool:
    """Missing equals only missing, NaN only NaN, and an infinity only itself."""
    if theirs is None or ours is None or not (math.isfinite(theirs) and math.isfinite(ours)):
        return stored(theirs) == stored(ours)
    return abs(theirs - ours) <= TOLERANCE * max(1, abs(ours))


def compare_results(check: Check, theirs: Sequence[Result], ours: Sequence[Result], table: Table) -> None:
    by_key, our_keys = {result.key: result for result in theirs}, {result.key for result in ours}
    missing = [result for result in ours if result.key not in by_key]
    extra = [result for result in theirs if result.key not in our_keys]
    for result in _unmatched(check, "missing", missing, theirs, table):
        check.differs("value", result, "", None, "Production lacks this statistic.")
    for result in _unmatched(check, "extra", extra, ours, table):
        place: dict[str, Any] = result.key._asdict()
        check.add("value", **place, production=result.text or stored(result.value), note="We lack this statistic.")
    check.undrawn = len(ours) - sum(1 for _ in table.results())
    check.checked += len(theirs) - len(extra)
    check.skip("that we have no counterpart of", len(extra))
    shared = [(by_key[result.key], result) for result in ours if result.key in by_key]
    for their, our in shared:
        _compare_result(check, their, our)
    _show(check, by_key, table)
    _compare_lines(check, shared, may_shift=bool(missing or extra))


def _compare_lines(check: Check, shared: list[tuple[Result, Result]], *, may_shift: bool) -> None:
    """A row that one side lacks moves the lines below it, so then only their order counts."""
    their_lines, our_lines = (sorted({pair[side].line for pair in shared}) for side in (0, 1))
    expected = dict(zip(our_lines, their_lines, strict=False)) if may_shift else {}
    for theirs, ours in shared:
        if theirs.line != expected.get(ours.line, ours.line):
            lines: dict[str, Any] = {"production": f"line {theirs.line}", "expected": f"line {ours.line}"}
            check.add("order", group=ours.group, row=ours.row, **lines, note="The first row that is out of order.")
            return


def _show(check: Check, theirs: dict[Key, Result], table: Table) -> None:
    """Lays production's results out in our table's shape."""
    differing = {finding._key for finding in check.findings}

    def shown(cells: Iterable[Cell], label: str) -> Shown:
        row = Shown(label)
        for at, cell in enumerate(cells):
            if found := [theirs[result.key] for result in cell.results if result.key in theirs]:
                row.cells[at] = _in_our_form(cell, found)
            if any(result.key in differing for result in cell.results):
                row.marks[at] = "value"
        return row

    sizes = ([column.big_n, *(each.big_n for each in column.above)] for column in table.columns)
    check.header = shown((Cell(results=tuple(filter(None, own))[:1]) for own in sizes), "")
    check.header.cells = {at: f"{table.columns[at].heading}\n(N={size})" for at, size in check.header.cells.items()}
    for place, row in enumerate(table.rows):
        first = [Cell(results=(row.label_result,))] if row.label_result and table.kind == "Listing" else []
        each = shown([*first, *row.cells], row.label)
        if each.cells or not (row.cells or first):
            check.rows[place] = each


def _in_our_form(ours: Cell, theirs: Sequence[Result]) -> str:
    """Production's numbers with our punctuation, as in `9 (10.5)`. If it prints other statistics, commas part them."""
    texts = {result.statistic: result.text for result in theirs if result.text}
    if len(ours.pieces) != 2 * len(texts) + 1 or list(texts) != [each.statistic for each in ours.results if each.text]:
        return ", ".join(texts.values())
    pieces = list(ours.pieces)
    pieces[1::2] = texts.values()
    return "".join(pieces)


def compare_descriptions(check: Check, theirs: Description, ours: Description) -> None:
    for statistic, name in (("number", "number"), ("title", "title"), ("population", "population_label")):
        if getattr(theirs, name) != getattr(ours, name):
            check.add("title", statistic=statistic, production=getattr(theirs, name), expected=getattr(ours, name))


def _unmatched(check: Check, side: str, lone: list[Result], other: Sequence[Result], table: Table) -> list[Result]:
    """Reports the rows and columns that the other side lacks whole. Returns the results that remain."""
    is_listing = table.kind == "Listing"

    def row(result: Result) -> tuple[str, ...]:
        return result.group, result.row, result.arm if is_listing else ""

    def column(result: Result) -> tuple[str, ...]:
        return ("", "", result.statistic) if is_listing else (result.arm, result.versus, "")

    rows, columns = set(map(row, other)), set(map(column, other))
    remaining = []
    for result in lone:
        if column(result) not in columns and other:
            arm, versus, statistic = column(result)
            kind: Kind = "missing-column" if side == "missing" else "extra-column"
            check.add(kind, arm=arm, versus=versus, statistic=statistic)
        elif row(result) not in rows and result.row:
            group, label, arm = row(result)
            check.add("missing-row" if side == "missing" else "extra-row", group=group, row=label, arm=arm)
        else:
            remaining.append(result)
    return remaining


def _compare_result(check: Check, theirs: Result, ours: Result) -> None:
    same_value = values_agree(theirs.value, ours.value)
    others = [name for name in _EQUAL_COLUMNS if stored(getattr(theirs, name)) != stored(getattr(ours, name))]
    check.readings.append(Reading(ours, theirs.text, same_value and "text" not in others, theirs.value))
    notes = [] if same_value else [f"Production's value is {stored(theirs.value) or 'empty'}."]
    notes += [
        f"Production's {name} is '{stored(getattr(theirs, name))}', and ours '{stored(getattr(ours, name))}'."
        for name in others
        if name != "text"
    ]
    if others or not same_value:
        check.differs("value", ours, theirs.text, None, " ".join(notes))
