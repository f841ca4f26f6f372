"""Production's table in our table's shape, with our text under each cell that differs, and a link to each finding."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from fourfold.qc._findings import Check, Finding, Shown
from fourfold.qc._labels import as_printed, key
from fourfold.qc.match._mapping import PATH_MARK, column_name
from fourfold.results import Key
from fourfold.tables import Column

_NOTES = {
    "extra": "not in ours",
    "missing": "not in production",
    "unprinted": "not printed by production",
    "derived": "follows from our numbers",
    "unchecked": "not checked",
    "ignored": "ignored by the map",
}


class OverlaidCell(NamedTuple):
    """`ours` is empty where it says the same."""

    theirs: str
    ours: str = ""
    mark: str = ""


class OverlaidRow(NamedTuple):
    """`note` says why only one side has the row."""

    name: str
    cells: list[OverlaidCell]
    depth: int = 0
    mark: str = ""
    note: str = ""
    differs: bool = False


class Overlay:
    """A row is named `r3`, or `x3` if we lack it, and the header `h`. A cell is named for its row, as in `r3-2`."""

    def __init__(self, check: Check) -> None:
        assert check.table
        self.check, self.table = check, check.table
        self._first = 0 if self.table.kind == "Listing" else -1  # a listing's label is a cell like any other

    @property
    def header(self) -> OverlaidRow:
        stub = self.table.stub[0] if self.table.kind == "Listing" else ""
        cells = self._cells(self.check.header, [stub, *map(_heading, self.table.columns)])
        # Each column is named in full, so that a p-value says whose it is. Production's words come second.
        return OverlaidRow("h", [cell._replace(theirs=cell.ours or cell.theirs, ours=_other(cell)) for cell in cells])

    def rows(self) -> Iterator[OverlaidRow]:
        """In our order, with each of production's other rows under the row that it follows."""
        others = defaultdict(list)
        for number, shown in enumerate(self.check.extra_rows):
            cells = self._cells(shown, [""] * (len(self.table.columns) + 1))
            depth, differs = shown.group.count(" | ") + bool(shown.group), shown.mark == "extra" or bool(shown.marks)
            others[shown.after].append(OverlaidRow(f"x{number}", cells, depth, shown.mark, _NOTES[shown.mark], differs))
        yield from others[-1]
        for place in range(len(self.table.rows)):
            yield self._row(place)
            yield from others[place]

    def _row(self, place: int) -> OverlaidRow:
        row, shown = self.table.rows[place], self.check.rows.get(place)
        texts = [row.label, *([cell.text for cell in row.cells] or [""] * len(self.table.columns))]
        name, depth = f"r{place}", self.table.indents(row)
        if shown is not None:
            return OverlaidRow(name, self._cells(shown, texts), depth, differs=bool(shown.marks))
        mark = "" if row.heading else "missing" if f"{name}-0" in self._missing else "unprinted"
        return OverlaidRow(name, list(map(OverlaidCell, texts)), depth, mark, _NOTES.get(mark, ""), mark == "missing")

    def _cells(self, shown: Shown, ours: Sequence[str]) -> list[OverlaidCell]:
        texts = {self._first: shown.label or ours[0], **shown.cells}
        cells = []
        for at, own in enumerate(ours, start=self._first):
            theirs, mark = texts.get(at, ""), shown.marks.get(at, "")
            is_same = not mark and (theirs == own or key(theirs) == key(own))
            cells.append(OverlaidCell(as_printed(theirs), "" if is_same else own, mark))
        return cells

    @cached_property
    def _missing(self) -> set[str]:
        return {self.target(each) for each in self.check.findings if each.finding == "missing-row"}

    @cached_property
    def _targets(self) -> dict[Key | tuple[str, str], str]:
        found: dict[Key | tuple[str, str], str] = {}
        for number, shown in enumerate(self.check.extra_rows):
            found[shown.group, shown.label] = f"x{number}-0"
        for place, row in enumerate(self.table.rows):
            found.setdefault((row.group, row.label), f"r{place}-0")
            own = [(row.label_result,) if row.label_result else (), *(cell.results for cell in row.cells)]
            for at, results in enumerate(own):
                for result in results:
                    found.setdefault(result.key, f"r{place}-{at}")
                    if self.table.kind == "Listing":
                        found.setdefault((result.arm, result.row), f"r{place}-0")
        for at, column in enumerate(self.table.columns, start=1):
            for size in filter(None, (column.big_n, *(each.big_n for each in column.above))):
                found.setdefault(size.key, f"h-{at}")
        return found

    def target(self, finding: Finding) -> str:
        """The name of the finding's cell, or else of the first cell of its row, or else of the header."""
        if cell := self._targets.get(finding._key):
            return cell
        is_record = self.table.kind == "Listing" and finding.finding == "missing-row"
        row = self._targets.get((finding.arm if is_record else finding.group, finding.row)) if finding.row else None
        fitting = (
            at
            for at, column in enumerate(self.table.columns, start=1)
            if finding.arm and (column.arm, column.versus) == (finding.arm, finding.versus)
        )
        return f"{row.removesuffix('-0') if row else 'h'}-{next(fitting, 0)}"

    @cached_property
    def linked(self) -> set[str]:
        return set(map(self.target, self.check.findings))


def _heading(column: Column) -> str:
    sizes = filter(None, (column.big_n, *(each.big_n for each in column.above)))
    return "\n".join([*column_name(column).split(PATH_MARK), *(f"(N={size.text})" for size in sizes)])


def _other(cell: OverlaidCell) -> str:
    return cell.theirs if cell.ours else ""
