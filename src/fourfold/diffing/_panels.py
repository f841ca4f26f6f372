"""Compares the columns, rows and cells of an old and a new printed table."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from fourfold.diffing._align import Pairs, by_unique, in_order, paired, unpaired
from fourfold.diffing._differences import DifferenceKind, TableDiff
from fourfold.diffing._records import NamedRow, joined, report_rows
from fourfold.diffing._tolerance import Tolerance
from fourfold.diffing._wording import unpadded
from fourfold.qc.read import PrintedPanel, PrintedRow, with_paths

_BIG_N = re.compile(r"\bN ?= ?[\d,]+", re.IGNORECASE)
_MOST_WRAPS = 5
_NUMBER = re.compile(r"((?:(?<![\d.])-)?(?:\d+\.?\d*|\.\d+))")


class _FilledRow(NamedTuple):
    """`cells` have a label that was left blank, as a repeat, filled in. `above` is the path of the row's heading."""

    path: tuple[str, ...]
    above: tuple[str, ...]
    cells: list[str]


def joined_panels(panels: Sequence[PrintedPanel]) -> list[PrintedPanel]:
    """A table that was too wide for its page, made whole. Then it need not break between the same columns."""
    found: list[PrintedPanel] = []
    for panel in map(_without_counter, panels):
        count = panel.label_count
        if (
            found
            and found[-1].label_count == count
            and [r.path for r in found[-1].rows] == [r.path for r in panel.rows]
        ):
            rows = (
                replace(a, cells=a.cells + b.cells[count:]) for a, b in zip(found[-1].rows, panel.rows, strict=True)
            )
            found[-1] = replace(found[-1], columns=found[-1].columns + panel.columns[count:], rows=tuple(rows))
        else:
            found.append(panel)
    return found


def _without_counter(panel: PrintedPanel) -> PrintedPanel:
    """A first column that only numbers the records, as PROC PRINT's `Obs` does, would shift after each removal."""
    numbers = [row.cells[0] for row in panel.rows if not row.is_heading]
    is_unnamed = panel.columns[0].name.lower() in ("", "obs", "#", "no", "no.", "row")
    if not (
        is_unnamed and panel.columns[2:] and numbers[1:] and numbers == [str(at + 1) for at in range(len(numbers))]
    ):
        return panel
    rows = (
        replace(row, cells=row.cells[:1] + row.cells[2:])
        if row.is_heading
        else replace(row, cells=row.cells[1:], path=(*row.page_titles, row.cells[1]))
        for row in panel.rows
    )
    return replace(panel, columns=panel.columns[1:], label_count=1, rows=tuple(rows))


def compare_panels(found: TableDiff, old: PrintedPanel, new: PrintedPanel, tolerance: Tolerance) -> None:
    wraps = old.wraps or new.wraps
    old, new = _unwrapped(old, new), _unwrapped(new, old)
    count = min(old.label_count, new.label_count)
    columns = _compare_columns(found, old, new, wraps)
    before, after = _filled(old, count), _filled(new, count)
    pairs = _paired_rows(before, after, columns, wraps)
    report_rows(found, pairs, *([_named(row, count) for row in side] for side in (before, after)))
    renamed = {before[a].path: after[b].path for a, b in pairs.items()}
    moves: set[tuple[str, str]] = set()
    for a, b in sorted(pairs.items()):
        name = _named(before[a], count).name
        headings = (" / ".join(renamed.get(before[a].above, before[a].above)), " / ".join(after[b].above))
        if headings not in moves and len({unpadded(each, wraps=wraps) for each in headings}) > 1:
            moves.add(headings)
            found.add("label", row=name, old=headings[0], new=headings[1], note="It stands under another heading.")
        for at, partner in columns.items():
            texts = before[a].cells[at], after[b].cells[partner]
            found.compared += any(texts) and at >= count
            is_carried = at < count and not (old.rows[a].cells[at] or new.rows[b].cells[partner])
            if is_carried and texts in moves:
                continue  # the label that it repeats was reported
            if not _is_same(*texts, tolerance if at >= count else Tolerance(), wraps):
                moves.update([texts] if at < count else [])
                kind: DifferenceKind = "label" if at < count else "value"
                found.add(kind, row=name, column=old.columns[at].name, old=texts[0], new=texts[1])


def _unwrapped(panel: PrintedPanel, other: PrintedPanel) -> PrintedPanel:
    """Makes one row of the lines of aligned text that together spell a label of the other side."""
    if not panel.wraps:
        return panel
    labels = {unpadded(row.cells[0], wraps=True) for row in other.rows}
    rows: list[PrintedRow] = []
    start = 0
    while start < len(panel.rows):
        runs = (panel.rows[start : start + length] for length in range(_MOST_WRAPS, 1, -1))
        run = next((each for each in runs if _spells(each, labels)), panel.rows[start : start + 1])
        cells = (" ".join(filter(None, parts)) for parts in zip(*(row.cells for row in run), strict=True))
        rows.append(replace(run[0], cells=tuple(cells)))
        start += len(run)
    return panel if len(rows) == len(panel.rows) else replace(panel, rows=tuple(with_paths(rows, panel.label_count)))


def _spells(rows: Sequence[PrintedRow], labels: set[str]) -> bool:
    parts = [unpadded(row.cells[0], wraps=True) for row in rows]
    return all(parts) and sum(not row.is_heading for row in rows) < 2 and "".join(parts) in labels


def _compare_columns(found: TableDiff, old: PrintedPanel, new: PrintedPanel, wraps: bool) -> Pairs:
    """Columns pair by their headings, whatever their big N. Those left over pair if they keep their place."""
    pairs = by_unique(_column_names(old), _column_names(new))
    if len(in_order(pairs)) < len(pairs):
        found.add("order", note="The columns stand in another order.")
    removed, added = unpaired(pairs, len(old.columns), len(new.columns))
    for at in removed:
        beside = pairs.get(at - 1, -2) + 1 if at else 0
        if beside in added and (at == 0 or len(removed) == len(added) or _is_alike(old, at, new, beside)):
            pairs[at] = beside
    removed, added = unpaired(pairs, len(old.columns), len(new.columns))
    for at in removed:
        found.add("removed-column", column=old.columns[at].name)
    for at in added:
        found.add("added-column", column=new.columns[at].name)
    changes: dict[tuple[str, str], None] = {}
    for a, b in sorted(pairs.items()):
        headings = old.columns[a].headings, new.columns[b].headings
        if len({unpadded(" ".join(each), wraps=wraps) for each in headings}) > 1:
            changes |= {texts: None for texts in zip_longest(*headings, fillvalue="") if texts[0] != texts[1]}
    for before, after in changes:
        found.add("label", old=before, new=after, note="A column's heading.")
    return dict(sorted(pairs.items()))


def _is_alike(old: PrintedPanel, a: int, new: PrintedPanel, b: int) -> bool:
    return [row.cells[a] for row in old.rows] == [row.cells[b] for row in new.rows]


def _column_names(panel: PrintedPanel) -> list[tuple[str, int]]:
    """With its turn among the columns of the same name."""
    turns: Counter[str] = Counter()
    names = []
    for column in panel.columns:
        name = unpadded(_BIG_N.sub("", " ".join(column.headings)), wraps=True).casefold()
        turns[name] += 1
        names.append((name, turns[name]))
    return names


def _filled(panel: PrintedPanel, count: int) -> list[_FilledRow]:
    rows, carried = [], [""] * count
    for row in panel.rows:
        first = next((at for at in range(count) if row.cells[at]), count)
        carried[first:] = row.cells[first:count]
        own = sum(map(bool, carried)) + sum(map(bool, row.cells[count : panel.label_count]))
        rows.append(_FilledRow(row.path, row.path[: max(len(row.path) - own, 0)], [*carried, *row.cells[count:]]))
    return rows


def _named(row: _FilledRow, count: int) -> NamedRow:
    return NamedRow(" / ".join(row.path), joined(row.cells[count:]))


def _paired_rows(old: list[_FilledRow], new: list[_FilledRow], columns: Pairs, wraps: bool) -> Pairs:
    """By their labels where those tell a row from all others, and otherwise by what they hold."""
    pairs = by_unique(*([unpadded("/".join(row.path), wraps=True) for row in side] for side in (old, new)))
    olds, news = unpaired(pairs, len(old), len(new))
    before = [_fields(old[at], list(columns), wraps) for at in olds]
    after = [_fields(new[at], list(columns.values()), wraps) for at in news]
    labels_differ = {
        olds[a]: news[b]
        for a, b in paired(before, after).items()
        # Two rows of few subjects are often alike by chance. So one with a new label must have the same cells.
        if before[a][1] == after[b][1] or before[a][2:] == after[b][2:] or len(columns) == 1
    }
    pairs |= labels_differ
    # A heading that was reworded is known by the row below it.
    olds, news = unpaired(pairs, len(old), len(new))
    headings = {at for at in news if not any(new[at].cells[1:])}
    return pairs | {at: b for at in olds if not any(old[at].cells[1:]) and (b := pairs.get(at + 1, 0) - 1) in headings}


def _fields(row: _FilledRow, columns: list[int], wraps: bool) -> tuple[str, ...]:
    return tuple(unpadded(text, wraps=wraps) for text in ("/".join(row.above), *(row.cells[at] for at in columns)))


def _is_same(old: str, new: str, tolerance: Tolerance, wraps: bool) -> bool:
    """Printed numbers must be the same text, unless a tolerance was asked for."""
    if old == new or unpadded(old, wraps=wraps) == unpadded(new, wraps=wraps):
        return True
    before, after = (_NUMBER.split(unpadded(text, wraps=False)) for text in (old, new))
    if not (tolerance.absolute or tolerance.relative) or before[::2] != after[::2]:
        return False
    return bool(tolerance.equal(list(map(float, before[1::2])), list(map(float, after[1::2]))).all())
