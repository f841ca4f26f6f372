"""Compares two files of finished tables, in any formats that QC reads."""

from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import NamedTuple

from fourfold.diffing._align import Pairs, by_unique, unpaired
from fourfold.diffing._differences import TableDiff
from fourfold.diffing._panels import compare_panels, joined_panels
from fourfold.diffing._records import joined
from fourfold.diffing._tolerance import Tolerance
from fourfold.diffing._wording import compare_lines
from fourfold.qc.read import PrintedTable, Unreadable, content_of, read_pages, tables_in, without_page_number


class _Printed(NamedTuple):
    """One file. `prose` has the lines of the pages that hold no table."""

    tables: list[PrintedTable]
    prose: list[str]
    notes: list[str]


def diff_tables(
    name: str, old_file: Path, new_file: Path, tolerance: Tolerance, *, only_numbered: bool = False
) -> list[TableDiff]:
    """`name` begins the name of each table. `only_numbered` leaves out the contents and other such text."""
    whole = TableDiff(name)
    sides = []
    for side, path in (("old", old_file), ("new", new_file)):
        try:
            sides.append(_read(path, only_numbered))
        except Unreadable as reason:
            whole.add("unread", **{side: path.name}, note=str(reason))
    if whole.differences:
        return [whole]
    old, new = sides
    whole.notes += dict.fromkeys([*old.notes, *new.notes])
    compare_lines(whole, "text", old.prose, new.prose)
    pairs = _paired_tables(old.tables, new.tables)
    found = [whole]
    for at, table in enumerate(old.tables):
        found.append(own := TableDiff(": ".join(filter(None, (name, table.name)))))
        if at in pairs:
            _compare_table(own, table, new.tables[pairs[at]], tolerance)
        else:
            own.add("removed-table", old=joined(table.titles))
    for at in unpaired(pairs, len(old.tables), len(new.tables))[1]:
        found.append(own := TableDiff(": ".join(filter(None, (name, new.tables[at].name)))))
        own.add("added-table", new=joined(new.tables[at].titles))
    return found


def _read(path: Path, only_numbered: bool) -> _Printed:
    pages = read_pages(path, content_of(path))
    tables = tables_in(pages)
    notes = [note for page in pages for note in page.notes]
    if only_numbered:
        return _Printed([table for table in tables if table.caption], [], notes)
    used = {number for table in tables for number in table.pages}
    lines = (" ".join(line.texts) for page in pages if page.number not in used for line in page.lines)
    return _Printed(tables, [text for line in lines if (text := without_page_number(line))], notes)


def _paired_tables(old: list[PrintedTable], new: list[PrintedTable]) -> Pairs:
    """By number and title, then by either, and then in turn if the same number of tables is left."""
    pairs: Pairs = {}
    for parts in (("name", "titles"), ("titles",), ("name",)):
        olds, news = unpaired(pairs, len(old), len(new))
        found = by_unique(_identities(old, olds, parts), _identities(new, news, parts))
        pairs |= {olds[a]: news[b] for a, b in found.items()}
    olds, news = unpaired(pairs, len(old), len(new))
    is_in_turn = [old[at].name for at in olds] == [new[at].name for at in news] or len(old) == len(new) == 1
    if is_in_turn or (len(olds) == len(news) and not any(table.caption for table in (*old, *new))):
        pairs |= zip(olds, news, strict=True)
    return pairs


def _identities(tables: list[PrintedTable], places: list[int], parts: Sequence[str]) -> list[Hashable]:
    """A table that has none of these parts is like no other."""
    found = [tuple(getattr(tables[at], part) for part in parts) for at in places]
    return [each if any(each) else object() for each in found]


def _compare_table(found: TableDiff, old: PrintedTable, new: PrintedTable, tolerance: Tolerance) -> None:
    heads = ([*each.page_header, each.name if each.caption else "", *each.titles] for each in (old, new))
    compare_lines(found, "title", *heads)
    if old.caption and old.caption.kind == "Figure":
        found.notes.append("It is a picture, so only its text was compared.")
    before, after = joined_panels(old.panels), joined_panels(new.panels)
    names = [[tuple(column.name for column in panel.columns) for panel in side] for side in (before, after)]
    pairs = by_unique(*names)
    pairs |= zip(*unpaired(pairs, len(before), len(after)), strict=False)
    for a, b in sorted(pairs.items()):
        compare_panels(found, before[a], after[b], tolerance)
    removed, added = unpaired(pairs, len(before), len(after))
    for at in removed:
        found.add("removed-table", old=joined(names[0][at]), note="The part under these headings.")
    for at in added:
        found.add("added-table", new=joined(names[1][at]), note="The part under these headings.")
    compare_lines(found, "footnote", old.footnotes, new.footnotes)
