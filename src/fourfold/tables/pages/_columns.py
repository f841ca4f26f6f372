"""Gives each column its width, and splits a table that is too wide into panels that each fill a page."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import NamedTuple

from fourfold._wrapping import longest_word
from fourfold.tables._model import Column, Table, spanner_rows
from fourfold.tables.pages._paper import Paper

# In characters.
GAP = 2
INDENT = 2
_TIGHT_GAP = 1  # used only where it keeps the columns on one page
_LONG_WORD = 30  # a longer one is broken, if there is no room to spare
_SHORT_TEXT = 12  # it is never wrapped
_LEAST_LABELS = 18  # the row labels are squeezed to this, if the table then needs no second panel
_LABELS = 28  # they keep this where it needs one anyway

# The lines that text should wrap to at most, where a narrow column would save a page.
_HEADING_LINES = 3
_LABEL_LINES = 4
_CELL_LINES = 8

_SPANNER_RULE = 0.4  # of a line, for the rule and the space of each further row of spanners


class Spanner(NamedTuple):
    text: str
    first: int
    last: int


class PlacedColumn(NamedTuple):
    """One of the table's columns, in a panel."""

    column: int
    start: int | None  # where its numbers begin, so as to be centred; None for text
    inset: int  # on each side of its heading


@dataclass(frozen=True, kw_only=True)
class ColumnPanel:
    """The columns of one page. `widths` and `spanners` count from the row labels, at 0."""

    places: tuple[PlacedColumn, ...]
    widths: tuple[int, ...]
    gap: int
    spanners: tuple[tuple[Spanner, ...], ...]  # from the top row down, each with one over every column
    header_height: int


class _Need(NamedTuple):
    least: int
    body: int  # enough for no cell to wrap
    heading: int  # enough for the heading not to wrap


def panels(
    table: Table, texts: Sequence[Sequence[str]], sheet: Paper, least_labels: int = 0
) -> tuple[ColumnPanel, ...]:
    """Share the table's columns among as few pages as hold them, and give each column its width.

    `texts` holds each column's cells as they are printed. The row labels are at least `least_labels` wide.
    """
    stub = _stub_need(table, sheet)
    stub = stub._replace(least=max(stub.least, least_labels))
    roomy = stub._replace(least=max(stub.least, min(stub.body, _LABELS)))
    most = sheet.characters - roomy.least - GAP
    needs = [
        _need(column, set(cells), share, sheet, most)
        for column, cells, share in zip(table.columns, texts, _spanner_shares(table.columns, sheet), strict=True)
    ]
    for gap in (GAP, _TIGHT_GAP):
        if stub.least + sum(need.least + gap for need in needs) <= sheet.characters:
            widths = _widths([stub, *needs], sheet.characters, gap)
            return (_panel(table, list(range(len(needs))), widths, gap, needs, sheet),)
    runs = _runs(table.columns, [need.least + GAP for need in needs], sheet.characters - roomy.least)
    # The row labels wrap alike in every panel, so that the panels can be laid side by side.
    labels = min(_widths([roomy, *(needs[index] for index in run)], sheet.characters, GAP)[0] for run in runs)
    rest = sheet.characters - labels - GAP
    return tuple(
        _panel(table, run, [labels, *_widths([needs[index] for index in run], rest, GAP)], GAP, needs, sheet)
        for run in runs
    )


def _stub_need(table: Table, sheet: Paper) -> _Need:
    labels = {(row.label, table.indents(row)) for row in table.rows if not row.heading}
    body = max((_longest([label], sheet) + INDENT * indented for label, indented in labels), default=1)
    heading = max((_longest([line], sheet) + INDENT * depth for depth, line in enumerate(table.stub)), default=1)
    least = _text_need([*(label for label, _ in labels), *table.stub], sheet)
    if table.kind == "Table":
        least += INDENT * max((indented for _, indented in labels), default=0)
        least = max(least, min(max(body, heading), _LEAST_LABELS), body // _LABEL_LINES)
    return _Need(min(least, sheet.characters * 2 // 5), body, heading)


def _spanner_shares(columns: Sequence[Column], sheet: Paper) -> list[int]:
    """The width that each column must have, so that no word of a spanner over it is broken."""
    shares = [1] * len(columns)
    for heading, under in (span for row in spanner_rows(columns) for span in row):
        for index in under:
            shares[index] = max(shares[index], math.ceil(_longest_word(heading.lines, sheet) / len(under)))
    return shares


def _need(column: Column, cells: set[str], share: int, sheet: Paper, most: int) -> _Need:
    body, heading = _longest(cells, sheet), _longest(column.lines, sheet)
    least = max(
        _text_need(cells, sheet) if column.text else body,
        min(math.ceil(heading / _HEADING_LINES), _LONG_WORD),
        _longest_word(column.lines, sheet),
        share,
    )
    return _Need(min(least, most), body, heading)


def _text_need(texts: Iterable[str], sheet: Paper) -> int:
    distinct = set(texts)
    longest = _longest(distinct, sheet)
    return max(_longest_word(distinct, sheet), math.ceil(longest / _CELL_LINES), min(longest, _SHORT_TEXT), 3)


def _longest(texts: Iterable[str], sheet: Paper) -> int:
    return math.ceil(max((sheet.width(line) for text in texts for line in text.splitlines()), default=1))


def _longest_word(texts: Iterable[str], sheet: Paper) -> int:
    return min(math.ceil(max((longest_word(text, sheet.width) for text in texts), default=1)), _LONG_WORD)


def _runs(columns: Sequence[Column], widths: Sequence[int], room: int) -> list[list[int]]:
    """The columns of each panel: as few panels as keep related columns together, and then as even as can be."""

    def together(indices: list[int], keys: list[Callable[[int], Hashable]]) -> list[list[int]]:
        if not keys or sum(widths[index] for index in indices) <= room:
            return [indices]
        return [run for _, part in groupby(indices, keys[0]) for run in together(list(part), keys[1:])]

    def spanners(depth: int, index: int) -> Hashable:
        return columns[index].above[: depth + 1]

    def arm(index: int) -> Hashable:
        return (columns[index].arm, columns[index].versus) if columns[index].arm else index

    depths = range(max(len(column.above) for column in columns))
    units = together(
        list(range(len(columns))), [*(partial(spanners, each) for each in depths), arm, lambda index: index]
    )
    sizes = [sum(widths[index] for index in unit) for unit in units]
    fewest = len(_packed(units, sizes, room))
    return next(runs for limit in range(max(sizes), room + 1) if len(runs := _packed(units, sizes, limit)) == fewest)


def _packed(units: Sequence[list[int]], sizes: Sequence[int], limit: int) -> list[list[int]]:
    runs: list[list[int]] = []
    used = limit
    for unit, size in zip(units, sizes, strict=True):
        if used + size > limit:
            runs.append([])
            used = 0
        runs[-1] += unit
        used += size
    return runs


def _widths(needs: Sequence[_Need], room: int, gap: int) -> list[int]:
    """Spare room goes to the narrowest column first: to unwrap cells, then headings, and then to every column."""
    widths = [need.least for need in needs]
    spare = room - sum(widths) - gap * (len(widths) - 1)
    for wanted in ([need.body for need in needs], [need.heading for need in needs]):
        while spare and (short := [place for place, width in enumerate(widths) if width < wanted[place]]):
            widths[min(short, key=widths.__getitem__)] += 1
            spare -= 1
    share, odd = divmod(spare, len(widths))
    return [width + share + (place < odd) for place, width in enumerate(widths)]


def _panel(
    table: Table, indices: list[int], widths: list[int], gap: int, needs: Sequence[_Need], sheet: Paper
) -> ColumnPanel:
    columns = [(table.columns[index], width) for index, width in zip(indices, widths[1:], strict=True)]
    spanners = _spanners([column for column, _ in columns])
    spanners_height = sum(
        max(sheet.height(text, sum(widths[first : last + 1]) + gap * (last - first)) for text, first, last in row)
        for row in spanners
    )
    stub = sum(sheet.height(line, max(widths[0] - INDENT * depth, 1)) for depth, line in enumerate(table.stub))
    lines = max((sheet.height(column.heading, width) for column, width in columns), default=1)
    places = tuple(
        PlacedColumn(
            index, max(width - needs[index].body, 0) // 2, (width - _heading_width(column, width, lines, sheet)) // 2
        )
        if not column.text
        else PlacedColumn(index, None, 0)
        for index, (column, width) in zip(indices, columns, strict=True)
    )
    headings = [
        sheet.height("\n".join(column.lines), width - 2 * place.inset)
        for place, (column, width) in zip(places, columns, strict=True)
    ]
    height = spanners_height + math.ceil(_SPANNER_RULE * len(spanners[1:])) + max(1, stub, *headings)
    return ColumnPanel(places=places, widths=tuple(widths), gap=gap, spanners=spanners, header_height=height)


def _heading_width(column: Column, width: int, lines: int, sheet: Paper) -> int:
    """The narrowest that takes no more lines than the tallest heading, so that like headings break alike."""
    least = max(_SHORT_TEXT, _longest_word(column.lines, sheet))
    return next((room for room in range(least, width) if sheet.height(column.heading, room) <= lines), width)


def _spanners(columns: Sequence[Column]) -> tuple[tuple[Spanner, ...], ...]:
    """The row labels, and each column with no spanner, keep a blank cell of their own."""
    rows = []
    for spans in spanner_rows(columns):
        row = [Spanner("", 0, 0)]
        for heading, under in spans:
            if text := "\n".join(heading.lines):
                row.append(Spanner(text, under.start + 1, under.stop))
            else:
                row += (Spanner("", index + 1, index + 1) for index in under)
        rows.append(tuple(row))
    return tuple(rows)
