"""Cuts a table into pages that each stand alone. It knows no format, and takes time in proportion to the rows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from typing import NamedTuple

from fourfold._errors import warn
from fourfold._wrapping import longest_word
from fourfold.tables._alignment import Part, aligned_parts
from fourfold.tables._model import Cell, Column, Table
from fourfold.tables.pages._breaks import continued, page_breaks
from fourfold.tables.pages._columns import INDENT, ColumnPanel, panels
from fourfold.tables.pages._paper import SMALLEST_TYPE, Frame, Paper, frame, parts

_GROUP_SPACE = 0.5  # of a line, above a group and above the row after it
_ROW_SPACE = 0.25  # between all rows, where many wrap
_FIGURE_SPACE = "\u2007"  # as wide as a digit


class PageRow(NamedTuple):
    """A row as it is printed. A heading has no cells, and the whole width of the page."""

    label: str
    cells: tuple[str, ...] = ()  # of every column, with numbers padded into line
    groups: tuple[str, ...] = ()
    indented: int = 0
    space: float = 0  # above it, in lines
    repeated: bool = False
    new_page: bool = False


class TablePage(NamedTuple):
    panel: ColumnPanel
    lines: tuple[PageRow, ...]


@dataclass(frozen=True)
class Pagination:
    """A table cut into pages.

    Each stretch of rows runs through all its panels before the next begins.
    """

    frame: Frame
    pages: tuple[TablePage, ...]


def paginate(table: Table, sheet: Paper) -> Pagination:
    """Cut a table into pages. The type shrinks where titles and footnotes would leave the rows under a third of one."""
    lines, texts = _lines(table, sheet)
    layout = cache(lambda trial: _TableInType(table, lines, texts, trial))
    framed = frame(table.name, sheet, table.titles, table.footnotes, lambda trial: layout(trial).need)
    return Pagination(framed, tuple(layout(framed.sheet).pages(framed.room)))


def _lines(table: Table, sheet: Paper) -> tuple[list[PageRow], list[list[str]]]:
    """The table's rows, and the printed cells of each column."""
    records = [row.cells for row in table.rows if row.cells]
    texts = [_printed(column, [cells[index] for cells in records], sheet) for index, column in enumerate(table.columns)]
    printed, starts = zip(*texts, strict=True), set(table.page_starts())
    lines = [
        PageRow(
            row.label,
            next(printed) if row.cells else (),
            row.groups,
            indented=table.indents(row),
            space=_GROUP_SPACE * gap,
            repeated=row.repeated,
            new_page=index in starts,
        )
        for index, (row, gap) in enumerate(zip(table.rows, table.gaps(), strict=True))
    ]
    return lines or [PageRow(table.empty_text)], texts


def _printed(column: Column, cells: Sequence[Cell], sheet: Paper) -> list[str]:
    """Numbers are padded into line, unless one is so long that the padding would not fit the page."""
    padding = " " if sheet.fixed_width else _FIGURE_SPACE

    @cache
    def padded(cell: tuple[Part, ...]) -> str:
        filled = [(part.text.rjust if part.right else part.text.ljust)(part.width, padding) for part in cell]
        return "".join(filled).rstrip(padding)

    if not column.text:
        texts = [padded(cell) for cell in aligned_parts(cells)]
        if max(map(len, texts), default=0) <= sheet.characters // 2:
            return texts
    return [cell.text for cell in cells]


class _TableInType:
    """The table in one size of type."""

    def __init__(self, table: Table, lines: list[PageRow], texts: list[list[str]], sheet: Paper) -> None:
        self._name, self._lines, self._sheet = table.name, lines, sheet
        self._flush = table.kind == "Listing"
        self._height = cache(sheet.height)
        self._place(panels(table, texts, sheet))
        # A row that may run on needs room to say so in one word.
        tall = [line for line, height in zip(lines, self._heights, strict=True) if height > sheet.lines / 3]
        least = max((math.ceil(sheet.width(continued(""))) + INDENT * line.indented for line in tall), default=0)
        if self._panels[0].widths[0] < least:
            self._place(panels(table, texts, sheet, least))
        if sum(height > 1 for height in self._heights) > len(lines) / 10:
            self._lines = [line._replace(space=line.space or _ROW_SPACE) for line in lines]
        body = sum(self._heights) + sum(line.space for line in self._lines)
        # The smaller the type is already, the fewer rows a page must hold before it shrinks again.
        self.need = self._header + min(body, sheet.lines / 3, 4 * (sheet.size - SMALLEST_TYPE + 1))

    def _place(self, placed: Sequence[ColumnPanel]) -> None:
        self._panels = placed
        self._header = max(panel.header_height for panel in placed)
        self._widths = [width for panel in placed for width in panel.widths[1:]]
        self._heights = [self._line_height(line) for line in self._lines]

    def pages(self, room: float) -> Iterator[TablePage]:
        room -= self._header
        lines, heights = self._lines, self._heights
        if sum(heights) > room:
            lines, heights = self._cut_to_fit(int(room))

        @cache
        def repeats(groups: tuple[str, ...]) -> list[PageRow]:
            return [self._repeat(label, groups[:depth], int(room)) for depth, label in enumerate(groups)]

        def at_top(row: int) -> float:
            line = lines[row]
            return (sum(map(self._line_height, repeats(line.groups))) if row else 0) - line.space

        spaced = [height + line.space for line, height in zip(lines, heights, strict=True)]
        forced = {row for row, line in enumerate(lines) if line.new_page}
        for rows in page_breaks(spaced, [len(line.groups) for line in lines], room, at_top, forced):
            first = lines[rows.start]._replace(space=0, repeated=False)
            shown = (*repeats(first.groups if rows.start else ()), first, *lines[rows.start + 1 : rows.stop])
            yield from (TablePage(panel, shown) for panel in self._panels)

    def _rooms(self, line: PageRow) -> list[int]:
        if not line.cells:
            return [self._sheet.characters - INDENT * line.indented]
        return [self._panels[0].widths[0] - INDENT * line.indented, *self._widths]

    def _line_height(self, line: PageRow) -> int:
        return max(map(self._height, (line.label, *line.cells), self._rooms(line)))

    def _repeat(self, label: str, groups: tuple[str, ...], room: int) -> PageRow:
        """A group's label at the top of a page. It is cut short to half the page, or a quarter for an inner group."""
        most = max(room // 2 ** (len(groups) + 1), 1)
        line = PageRow(continued(label), groups=groups, indented=0 if self._flush else len(groups))
        if self._line_height(line) > most:
            start = parts(label, self._sheet, self._sheet.characters / 2, most)[0]
            line = line._replace(label=continued(f"{start}..."))
        return line

    def _cut_to_fit(self, room: int) -> tuple[list[PageRow], list[int]]:
        """A row that no page can hold, with its groups' labels above it, runs on in further rows."""
        lines: list[PageRow] = []
        heights: list[int] = []
        labels: list[int] = []  # the height of each open group's label
        depths = [len(line.groups) for line in self._lines]
        for line, height, depth, below in zip(self._lines, self._heights, depths, [*depths[1:], 0], strict=True):
            del labels[depth:]
            left = room - sum(labels)
            most = max(left // 2 if below > depth else left, 1)
            if height <= most:
                lines.append(line)
                heights.append(height)
            else:
                pieces = self._run_on(line, most)
                lines += pieces
                heights += map(self._line_height, pieces)
            if below > depth:  # a line more, for the space between rows
                labels.append(1 + max(heights[-1], self._line_height(self._repeat(line.label, line.groups, room))))
        return lines, heights

    def _run_on(self, line: PageRow, most: int) -> list[PageRow]:
        warn(
            f"In {self._name}, the row {line.label[:40]!r} is too tall for a page, "
            "so its text runs on in further rows. Shorten the text to keep it in one."
        )
        texts = zip((line.label, *line.cells), self._rooms(line), strict=True)
        labels, *cells = [parts(text, self._sheet, room, most) for text, room in texts]
        again = continued(line.label)
        room = self._rooms(line)[0]
        fits = self._height(again, room) <= most and longest_word(again, self._sheet.width) <= room
        filler = again if fits else line.label if len(labels) == 1 else ""
        first, *others = zip_longest(labels, *cells, fillvalue="")
        return [
            line._replace(label=first[0], cells=first[1:]),
            *(PageRow(label or filler, tuple(rest), line.groups, line.indented) for label, *rest in others),
        ]
