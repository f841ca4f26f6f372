"""The pages of a table, of a figure and of the contents, each with its titles and footnotes."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from fourfold.render import figures
from fourfold.tables import (
    GAP,
    INCH,
    INDENT,
    ColumnPanel,
    Figure,
    Frame,
    PageRow,
    Paper,
    Table,
    frame,
    page_breaks,
    paginate,
)

_PAGE_COLUMN = 12  # characters at the right of the contents
_FIGURE_SHARE = 0.6  # of a page. Up to this, the footnotes make way for a picture, whose labels must not shrink
ENTRY_SPACE = 0.25  # of a line, above each entry of the contents


class ColumnGrid:
    """A panel's columns in twips. Gaps are indents, since Word and LibreOffice place a cell's padding differently."""

    def __init__(self, table: Table, panel: ColumnPanel, sheet: Paper) -> None:
        self.panel, self._character = panel, sheet.character
        ends = accumulate(width + panel.gap for width in panel.widths[:-1])
        self.edges = [*(sheet.character * (end - panel.gap) for end in ends), sheet.text_width]  # the right ones
        self.gap = sheet.character * panel.gap
        self.numeric = [False, *(place.start is not None for place in panel.places)]
        self.stub = [(sheet.character * INDENT * depth, line) for depth, line in enumerate(table.stub or [""])]
        self.columns = [(table.columns[place.column], sheet.character * place.inset) for place in panel.places]

    def cells(self, row: PageRow) -> list[tuple[int, str]]:
        """The indent and the text of the row's label, and of each of its cells."""
        cells = [(self._character * INDENT * row.indented, "" if row.repeated else row.label)]
        if row.cells:
            cells += [self._cell(row.cells[column], start) for column, start, _ in self.panel.places]
        return cells

    def _cell(self, text: str, start: int | None) -> tuple[int, str]:
        """The padding before a number becomes an indent."""
        if start is None:
            return self.gap, text
        number = text.lstrip(" ")
        return self.gap + self._character * (start + len(text) - len(number)), number


class TableBody(NamedTuple):
    grid: ColumnGrid
    rows: tuple[PageRow, ...]
    empty: bool  # its one row says that there is nothing to show


class FigureBody(NamedTuple):
    """The picture that has this `place` among the figure's, and its size on the page."""

    figure: Figure
    place: int
    picture: figures.Picture
    width: int
    height: int


class ContentsEntry(NamedTuple):
    number: str
    title: str
    page: int
    bookmark: str


class ContentsBody(NamedTuple):
    """The entries' titles stand `hang` from the left, and end `right` from the right."""

    entries: list[ContentsEntry]
    hang: int
    right: int


class ReportPage(NamedTuple):
    sheet: Paper
    titles: tuple[str, ...]
    body: TableBody | FigureBody | ContentsBody | None
    footnotes: tuple[str, ...]


def table_pages(table: Table, sheet: Paper) -> Iterator[ReportPage]:
    pagination = paginate(table, sheet)
    sheet = pagination.frame.sheet
    grids = cache(lambda panel: ColumnGrid(table, panel, sheet))
    for panel, rows in pagination.pages:
        yield ReportPage(sheet, table.titles, TableBody(grids(panel), rows, not table.rows), pagination.frame.footnotes)
    yield from _note_pages(pagination.frame, table.titles)


def figure_pages(figure: Figure, sheet: Paper) -> Iterator[ReportPage]:
    if not (pictures := figures.pictures(figure, sheet.paper, portrait=sheet.portrait)):
        return
    tallest = INCH * max(picture.height for picture in pictures)
    widest = INCH * max(picture.width for picture in pictures)
    name = f"the figure of {figure.name}"
    needed = min(tallest, _FIGURE_SHARE * sheet.lines * sheet.leading) - 1  # a twip, for rounding
    framed = frame(name, sheet, figure.titles, figure.footnotes, lambda trial: needed / trial.leading)
    scale = min(1, framed.room * framed.sheet.leading / tallest, sheet.text_width / widest)
    for place, picture in enumerate(pictures):
        body = FigureBody(figure, place, picture, int(scale * INCH * picture.width), int(scale * INCH * picture.height))
        yield ReportPage(framed.sheet, figure.titles, body, framed.footnotes)
    yield from _note_pages(framed, figure.titles)


def pages_of(printed: Table | Figure, sheet: Paper) -> list[ReportPage]:
    return list(table_pages(printed, sheet) if isinstance(printed, Table) else figure_pages(printed, sheet))


def _note_pages(framed: Frame, titles: tuple[str, ...]) -> Iterator[ReportPage]:
    return (ReportPage(framed.sheet, titles, None, notes) for notes in framed.note_pages)


def contents_entry(printed: Table | Figure, page: int, bookmark: str) -> ContentsEntry:
    """The titles are the line with the number, if there is one, the title and the population."""
    titles = printed.titles or (printed.name,)
    numbered = len(titles) > 1 and bool(printed.number) and printed.number in titles[0]
    title, *others = titles[numbered:]
    whole = " ".join([title, *(f"({other})" for other in others)])
    return ContentsEntry(titles[0] if numbered else "", whole, page, bookmark)


def contents_pages(entries: Sequence[ContentsEntry], titles: tuple[str, ...], sheet: Paper) -> Iterator[ReportPage]:
    """The entries count pages from the first output, and are printed counting from the first page of the file."""
    numbers = math.ceil(max((sheet.width(entry.number) for entry in entries), default=0))
    hang = min(max(numbers, _PAGE_COLUMN) + GAP, sheet.characters // 3)
    room = sheet.characters - hang - _PAGE_COLUMN
    heights = [
        ENTRY_SPACE + sheet.height(title if sheet.width(number) < hang else f"{number}  {title}", room)
        for number, title, _, _ in entries
    ]
    pages = page_breaks(heights, [0] * len(entries), sheet.room(titles, [""]) - 1, lambda _: 0)
    for rows in pages:
        shown = [entries[row]._replace(page=entries[row].page + len(pages)) for row in rows]
        yield ReportPage(sheet, titles, ContentsBody(shown, sheet.character * hang, sheet.character * _PAGE_COLUMN), ())
