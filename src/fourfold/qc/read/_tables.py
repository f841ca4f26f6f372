"""Joins a file's pages into whole tables, each with its page header, titles, panels and footnotes."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from fourfold.qc._labels import Caption, key, tidy, without_continued, without_page_number
from fourfold.qc.read._grid import columns_under, grid_of, texts_on
from fourfold.qc.read._model import PageTop, PrintedColumn, PrintedPanel, PrintedRow, PrintedTable
from fourfold.qc.read._pages import Line, Page, Unreadable, row_of
from fourfold.qc.read._printings import Printing, printings_of
from fourfold.qc.read._row_paths import label_count, with_paths
from fourfold.qc.read._sections import Section, caption_of, is_footnote, is_page_header, is_row, pieces, sections

MOST_COLUMNS = 200
_RULE = re.compile(r"[-_=—─ ]{3,}")
_MOST_HEADING = 60  # characters


def tables_in(pages: Sequence[Page], captions: Mapping[str, Caption] | None = None) -> list[PrintedTable]:
    """The tables of a file, in order. `captions` names, by key, table numbers that do not look like numbers.

    Pages of prose belong to no table. Raises `Unreadable`.
    """
    joined: list[Section] = []
    for section in sections(pages, captions or {}):
        if joined and section.caption and (section.title, section.sheet) == (joined[-1].title, joined[-1].sheet):
            joined[-1].lines += section.lines
        else:
            joined.append(section)
    tables = (table_of(section, captions) for section in joined)
    return [table for table in tables if table.panels or table.caption]


def table_of(section: Section, captions: Mapping[str, Caption] | None = None) -> PrintedTable:
    """All the lines of a section, as one table."""
    by_page = [list(own) for _, own in groupby(section.lines, key=lambda placed: id(placed[0]))]
    is_listing = section.title.startswith("Listing")
    every = printings_of([(own[0][0], [line for _, line in own]) for own in by_page], is_listing=is_listing)
    printings = [each for each in every if each.header or each.body] or every[:1]
    _keep_last_headings(printings)
    heads = [_head(each.above, captions or {}) for each in printings]
    titled = [titles for each, (_, titles) in zip(printings, heads, strict=True) if titles or each.header]
    seen = Counter(key(title) for titles in titled for title in set(titles))
    shared = [title for titles in titled[:1] for title in titles if seen[key(title)] >= len(titled)]
    # Titles that only the first page has are the table's, too.
    shared = titled[0] if titled and not any(titled[1:]) else shared
    own_titles = [tuple(title for title in titles if key(title) not in map(key, shared)) for _, titles in heads]
    return PrintedTable(
        caption=section.caption,
        sheet=section.sheet,
        pages=tuple(dict.fromkeys(each.page.number for each in printings)),
        page_header=_once(text for page_header, _ in heads for text in page_header),
        titles=_once(shared),
        panels=tuple(_panels(printings, own_titles, is_listing=is_listing)),
        footnotes=_once(without_page_number(text) for each in printings for text in _footnotes(each.below)),
        tops=tuple(
            PageTop(each.page.number, tuple((text, line.margin) for line in each.above for text in pieces(line)))
            for each in printings
        ),
    )


def _once(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(tidy, texts))))


def _footnotes(lines: list[Line]) -> list[str]:
    return [text for line in lines for text in " ".join(line.texts).splitlines() if not text.strip().isdigit()]


def _head(lines: list[Line], captions: Mapping[str, Caption]) -> tuple[list[str], list[str]]:
    """The page header and the titles. A bare number there is the page's."""
    unnumbered = (row_of(map(without_page_number, line.texts)) for line in lines)
    texts = [piece for line in unnumbered for piece in pieces(line) if not piece.isdigit()]
    page_header: list[str] = []
    titles: list[str] = []
    for text in texts:
        if heading := caption_of(text, captions):
            page_header, titles = [*page_header, *titles], [heading.rest]
        else:
            (page_header if is_page_header(text) else titles).append(without_continued(text)[0])
    return page_header, list(filter(None, titles))


def _keep_last_headings(printings: list[Printing]) -> None:
    """A heading may end a page, with its rows on the next. Unlike a footnote, it is short and is printed once."""
    seen = Counter(key(line.texts[0]) for each in printings for line in each.below)
    for printing in printings:
        while printing.below:
            line = printing.below[0]
            is_once = printing is not printings[-1] and seen[key(line.texts[0])] == 1 and len(line.texts) == 1
            is_short = len(line.texts[0]) < _MOST_HEADING and not line.texts[0].strip().isdigit()
            is_celled = not line.loose and len(line.cells) > 1 and len(line.texts) == 1
            if line.margin or is_footnote(line) or not (is_short and (is_once or (is_celled and not printing.body))):
                break
            printing.body.append(printing.below.pop(0))


@dataclass
class _Gathered:
    """A panel while its pages are added."""

    columns: list[PrintedColumn]
    wraps: bool
    rows: list[PrintedRow] = field(default_factory=list)
    pages: dict[int, None] = field(default_factory=dict)


def _panels(printings: list[Printing], titles: list[tuple[str, ...]], *, is_listing: bool) -> Iterable[PrintedPanel]:
    gathered: dict[tuple[str, ...], _Gathered] = {}
    header: list[Line] = []
    page_titles: tuple[str, ...] = ()
    for printing, own in zip(printings, titles, strict=True):
        header = printing.header or header
        page_titles = own if own or printing.header else page_titles
        if not (header or printing.body):
            continue
        grid = grid_of(header, [line for line in printing.body if is_row(line)])
        if len(grid) > MOST_COLUMNS:
            raise Unreadable(f"The table has more than {MOST_COLUMNS} columns.")
        columns = columns_under(header, grid)
        lines = [(line, texts_on(line, grid)) for line in printing.body if not _RULE.fullmatch("".join(line.texts))]
        # Blank columns only space the others, and on a worksheet they may differ from page to page.
        kept = [at for at, column in enumerate(columns) if column.headings or any(own[at] for _, own in lines)]
        if not kept:
            continue
        if not printing.page.name:
            kept = sorted({*range(min(kept)), *kept})
        panel = gathered.setdefault(
            tuple(key(columns[at].name) for at in kept), _Gathered([columns[at] for at in kept], printing.page.wraps)
        )
        panel.pages[printing.page.number] = None
        for line, texts in lines:
            depth = -1 if line.loose else line.cells[0 if len(line.cells) < len(grid) else kept[0]].depth
            row = PrintedRow(printing.page.number, tuple(texts[at] for at in kept), depth, page_titles=page_titles)
            panel.rows.append(row)
        if panel.rows:
            below = (tidy(line.texts[0]) for line in printing.below if len(line.texts) == 1 and not line.margin)
            panel.rows[-1] = replace(panel.rows[-1], below=(*panel.rows[-1].below, *below))
    for panel in gathered.values():
        count = 1 if is_listing else label_count(panel.columns, panel.rows)
        least = min((row.depth for row in panel.rows if row.cells[0] and row.depth >= 0), default=0)
        rows = [
            replace(row, depth=row.depth - least if row.depth >= least else min(row.depth, 0)) for row in panel.rows
        ]
        yield PrintedPanel(tuple(panel.columns), count, tuple(with_paths(rows, count)), tuple(panel.pages), panel.wraps)
