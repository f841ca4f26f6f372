"""The pages of a table, of its figure and of the contents, each ready for its titles and footnotes."""

import math
import struct
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, groupby
from typing import NamedTuple

from fourfold.render import figures
from fourfold.render.rtf._markup import RtfTemplates
from fourfold.tables import (
    GAP,
    INCH,
    INDENT,
    Column,
    ColumnPanel,
    Figure,
    Frame,
    Paper,
    PrintedRow,
    Table,
    frame,
    joined_spanners,
    page_breaks,
    paginate,
)

_HEX_LINE = 64  # bytes
_PAGE_COLUMN = 12  # characters at the right of the contents
_ENTRY_SPACE = 0.25  # of a line


class RtfPage(NamedTuple):
    sheet: Paper
    titles: tuple[str, ...]
    body: str
    footnotes: tuple[str, ...]


class ContentsEntry(NamedTuple):
    """A line of the contents."""

    number: str
    title: str
    page: int
    bookmark: str


def table_pages(table: Table, sheet: Paper, templates: RtfTemplates) -> Iterator[RtfPage]:
    pagination = paginate(table, sheet)
    sheet = pagination.frame.sheet
    grids = cache(lambda panel: _Grid(table, panel, sheet))
    for panel, lines in pagination.pages:
        grid = grids(panel)
        rows = [grid.row(number, line) for number, line in enumerate(lines, 1)]
        body = templates.render("table.rtf", sheet=sheet, rows=rows, empty=not table.rows, **grid.header)
        yield RtfPage(sheet, table.titles, body, pagination.frame.footnotes)
    yield from _note_pages(pagination.frame, table.titles)


class _Grid:
    """A panel in twips. Cells have no padding, which Word and LibreOffice place differently: gaps are indents."""

    def __init__(self, table: Table, panel: ColumnPanel, sheet: Paper) -> None:
        self._panel, self._character, self._leading = panel, sheet.character, sheet.leading
        ends = accumulate(width + panel.gap for width in panel.widths[:-1])
        edges = [*(sheet.character * (end - panel.gap) for end in ends), sheet.text_width]
        self.header = {
            "edges": edges,
            "gap": sheet.character * panel.gap,
            "spanner_rows": [[(spanner.text, edges[spanner.last]) for spanner in row] for row in panel.spanners],
            "spanners": _in_one_row([table.columns[place.column] for place in panel.places], edges),
            "stub": [(sheet.character * INDENT * depth, line) for depth, line in enumerate(table.stub or [""])],
            "columns": [(table.columns[place.column], sheet.character * place.inset) for place in panel.places],
        }

    def row(self, number: int, line: PrintedRow) -> tuple[int, int, list[tuple[int, str]]]:
        """Its number on the page, the space above it, and each cell's indent and text."""
        cells = [(self._character * INDENT * line.indented, "" if line.repeated else line.label)]
        if line.cells:
            cells += [self._cell(line.cells[column], start) for column, start, _ in self._panel.places]
        return number, int(self._leading * line.space), cells

    def _cell(self, text: str, start: int | None) -> tuple[int, str]:
        """The padding before a number becomes an indent."""
        if start is None:
            return self._character * self._panel.gap, text
        number = text.lstrip(" ")
        return self._character * (self._panel.gap + start + len(text) - len(number)), number


def _in_one_row(columns: Sequence[Column], edges: Sequence[int]) -> list[tuple[str, int]]:
    """For a house style that prints one row of spanners: all that stands over each column, and where it ends."""
    texts = ["", *map(joined_spanners, columns)]
    runs = [list(run) for _, run in groupby(range(len(texts)), lambda place: texts[place] or place)]
    return [(texts[run[0]], edges[run[-1]]) for run in runs] if any(texts) else []


def drawn_pages(figure: Figure, sheet: Paper, templates: RtfTemplates) -> Iterator[RtfPage]:
    if not (pictures := figures.pictures(figure, sheet.paper)):
        return
    tallest = INCH * max(picture.height for picture in pictures)
    widest = INCH * max(picture.width for picture in pictures)
    name = f"the figure of {figure.name}"
    framed = frame(name, sheet, figure.titles, figure.footnotes, lambda s: min(tallest / s.leading, s.lines / 2))
    scale = min(1, framed.room * framed.sheet.leading / tallest, sheet.text_width / widest)
    for picture in pictures:
        body = templates.render(
            "figure.rtf",
            alt=picture.alt,
            pixels=struct.unpack(">II", picture.png[16:24]),
            width=int(scale * INCH * picture.width),
            height=int(scale * INCH * picture.height),
            hexadecimal=picture.png.hex("\n", -_HEX_LINE).split(),
        )
        yield RtfPage(framed.sheet, figure.titles, body, framed.footnotes)
    yield from _note_pages(framed, figure.titles)


def _note_pages(framed: Frame, titles: tuple[str, ...]) -> Iterator[RtfPage]:
    return (RtfPage(framed.sheet, titles, "", notes) for notes in framed.note_pages)


def contents_pages(
    entries: Sequence[ContentsEntry], titles: tuple[str, ...], sheet: Paper, templates: RtfTemplates
) -> Iterator[RtfPage]:
    """The entries count pages from the first output, and are printed counting from the first page of the file."""
    numbers = math.ceil(max((sheet.width(entry.number) for entry in entries), default=0))
    hang = min(max(numbers, _PAGE_COLUMN) + GAP, sheet.characters // 3)
    room = sheet.characters - hang - _PAGE_COLUMN
    heights = [
        _ENTRY_SPACE + sheet.height(title if sheet.width(number) < hang else f"{number}  {title}", room)
        for number, title, _, _ in entries
    ]
    pages = page_breaks(heights, [False] * len(entries), sheet.room(titles, [""]) - 1, lambda _: 0)
    for rows in pages:
        shown = [entries[row]._replace(page=entries[row].page + len(pages)) for row in rows]
        margins = {"hang": sheet.character * hang, "right": sheet.character * _PAGE_COLUMN}
        yield RtfPage(sheet, titles, templates.render("contents.rtf", sheet=sheet, entries=shown, **margins), ())
