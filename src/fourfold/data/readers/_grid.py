"""Finds the header and the records among the rows of a delimited file or a sheet."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, dropwhile, islice, takewhile
from typing import Any

from fourfold._errors import InputError, warn
from fourfold.data._source import DecimalMark, settle
from fourfold.data.readers._contents import DatasetContents, ReadRequest, gather, variable_name
from fourfold.data.readers._numbers import marks_seen

HEAD = 200  # rows in which the header and the decimal mark are looked for

_TOTALS = ("total", "totals", "grand total", "sum")

Row = tuple[int, list[Any]]  # its number in the file, and its cells, of which a blank one is ""


def filled(cells: Iterable[Any]) -> int:
    return sum(map(_has_value, cells))


def _has_value(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _is_total(cells: list[Any]) -> bool:
    return isinstance(cells[0], str) and cells[0].strip(" :").lower() in _TOTALS


def not_empty(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if row[1] and (_has_value(row[1][0]) or any(map(_has_value, row[1]))))


def names_found(cells: Sequence[Any], variables: Collection[str] | None) -> int:
    return len(set(map(variable_name, cells)).intersection(variables or ()))


class Grid:
    """`unit` is "line" in a delimited file, whose lines must be equally long, and "row" in a sheet."""

    def __init__(self, rows: Iterable[Row], request: ReadRequest, unit: str) -> None:
        self.request, self.unit = request, unit
        first, last = request.source.header_row or 1, request.source.last_row
        in_range = rows if last is None else takewhile(lambda row: row[0] <= last, rows)
        rest = not_empty(dropwhile(lambda row: row[0] < first, in_range))
        head = list(islice(rest, HEAD))
        if not head or (request.source.header_row and head[0][0] != first):
            where = f"in {unit} {first}. Check `header_row`" if request.source.header_row else "at all. Export it again"
            raise InputError(f"{request.origin} has no variable names {where}.")
        start = 0 if request.source.header_row else self._header_among(head)
        self.header_line, self.header = head[start]
        self.sample = [cells for _, cells in head[start + 1 :]]
        self.rows = chain(head[start + 1 :], rest)
        self.names = [variable_name(cell) for cell in self.header]
        self.named_width = max(position for position, cell in enumerate(self.header) if _has_value(cell)) + 1
        self.lines = array("q")

    def contents(self, usual: DecimalMark | None) -> DatasetContents:
        """`usual` is the decimal mark to expect where the first rows show none, or both."""
        variables = gather(self._records(), self.request.wanted(self.names))
        seen = marks_seen({cell for cells in self.sample for cell in cells if isinstance(cell, str)})
        decimal = seen.pop() if len(seen) == 1 else usual
        return DatasetContents(
            self.names, variables, self.lines, self.unit, decimal=decimal, from_excel=self.unit == "row"
        )

    def _header_among(self, head: list[Row]) -> int:
        """The first row with most of the wanted names, or else the first that is too full to be a title."""
        found = [names_found(cells, self.request.variables) for _, cells in head]
        counts = [filled(cells) for _, cells in head]
        start = found.index(max(found)) if any(found) else next(i for i, n in enumerate(counts) if 2 * n > max(counts))
        full = [head[i][0] for i in range(start) if counts[i] > max(2, counts[start] / 2)]
        said = f"{self.request.origin}: the variable names are in {self.unit} {head[start][0]}"
        fix = settle(f"header_row: {head[start][0]}")
        if len(full) > 1:
            raise InputError(f"{said}, but what stands above them looks like records. If it is not, {fix}.")
        if full:
            warn(f"{said}, so {self.unit} {full[0]} was left out. To confirm this, {fix}.")
        return start

    def _records(self) -> Iterator[list[Any]]:
        width = self._usual_width()
        for line, cells in self.rows if self.request.source.last_row else self._without_notes():
            if cells == self.header:
                warn(f"{self.request.origin}, {self.unit} {line} repeats the variable names, and was left out.")
                continue
            self.lines.append(line)
            yield cells if len(cells) == width <= len(self.header) else self._fitted(line, cells, width)

    def _usual_width(self) -> int:
        """The header's, unless a delimiter ends it alone, or ends every record alone."""
        widths = Counter(len(cells) for cells in self.sample if len(cells) >= self.named_width)
        return len(self.header) if len(self.header) in widths or not widths else widths.most_common(1)[0][0]

    def _without_notes(self) -> Iterator[Row]:
        """Notes and totals are known by standing at the very end."""
        held: list[Row] = []
        previous = self.header_line
        for row in self.rows:
            if _is_total(row[1]) or self._is_note(row[1], apart=bool(held) or row[0] > previous + 1):
                held.append(row)
            else:
                yield from held
                held.clear()
                yield row
            previous = row[0]
        if not held:
            return
        said, fix = f"{self.request.origin}, {self.unit} {held[0][0]}", settle(f"last_row: {previous}")
        if any(_is_total(cells) for _, cells in held):
            raise InputError(
                f"{said} begins what looks like a total. To leave it out, {settle(f'last_row: {held[0][0] - 1}')}. "
                f"If it is a record, add `last_row: {previous}`."
            )
        warn(f"{said} begins what looks like notes, which were left out. If they are records, {fix}.")

    def _is_note(self, cells: list[Any], *, apart: bool) -> bool:
        """A lone cell may also be the key of a record whose values are all missing, but a key is no prose."""
        if self.named_width < 3 or not isinstance(cells[0], str) or any(map(_has_value, cells[1:])):
            return False
        return " " in cells[0].strip() or (apart and not any(map(str.isdigit, cells[0])))

    def _fitted(self, line: int, cells: list[Any], width: int) -> list[Any]:
        if self.unit == "line":
            said = f"{self.request.origin}, line {line} has {len(cells)} field(s), but the header has"
            if len(cells) > width or filled(cells[len(self.header) :]):
                raise InputError(
                    f"{said} {len(self.header)}. Put quotes around a value that holds the delimiter, and name every "
                    f"column. If the file was misread, {settle('delimiter', 'header_row')}."
                )
            if len(cells) < self.named_width and not self.request.source.pad_short_rows:
                raise InputError(
                    f"{said} {len(self.header)}. If the file is cut short, export it again. If blank fields are left "
                    f"off, {settle('pad_short_rows: true')}. If notes follow the records, add `last_row: {line - 1}`."
                )
        return cells + [""] * (len(self.header) - len(cells))
