"""Parts a table's lines into printings: the text above, the column headers, the body and the text below."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress, pairwise
from operator import not_

from fourfold.qc._labels import caption, has_big_n, is_sizes_row, key
from fourfold.qc._numbers import count_numbers, holds_statistics, is_footer, tokens
from fourfold.qc.read._pages import Line, Page
from fourfold.qc.read._sections import is_footnote, is_row

_MOST_HEADER_ROWS = 12
_MARK = re.compile(r"\s*\[\d\]\s*")
_STATEMENT = re.compile(r"\w: ")  # as in `Population: Safety`


@dataclass
class Printing:
    """One page of a table, or the part of a page under one set of headers. A page may have no `header` of its own."""

    page: Page
    above: list[Line] = field(default_factory=list)
    header: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    below: list[Line] = field(default_factory=list)


def printings_of(pages: Sequence[tuple[Page, list[Line]]], *, is_listing: bool) -> list[Printing]:
    found: list[Printing] = []
    known: set[tuple[str, ...]] = set()  # the header rows so far
    for page, lines in pages:
        after_blank = {id(line) for above, line in pairwise(lines) if above.loose and not above.texts}
        lines = [line for line in lines if line.texts]
        found.append(printing := Printing(page))
        waiting: list[Line] = []  # the text since the last row
        at = 0
        while at < len(lines):
            line = lines[at]
            is_fresh = not (printing.header or printing.body)
            may_begin = (
                is_fresh or id(line) in after_blank or any(each.loose or len(each.cells) == 1 for each in waiting)
            )
            if not is_fresh and is_row(line) and any(caption(each.texts[0]) for each in waiting):
                known, may_begin = set(), True  # the table's number is printed again, so other columns may follow
            ahead = lines[at : at + 2 * _MOST_HEADER_ROWS]
            if length := _header_length(ahead, known, may_begin=may_begin, is_listing=is_listing):
                if not is_fresh:
                    notes = max((n + 1 for n, each in enumerate(waiting) if is_footnote(each)), default=0)
                    printing.below, waiting = waiting[:notes], waiting[notes:]
                    found.append(printing := Printing(page))
                printing.above, printing.header, waiting = waiting, lines[at : at + length], []
                known.update(_wording(each) for each in printing.header)
            elif is_fresh and _is_numbered_title(line, lines[at + 1 : at + _MOST_HEADER_ROWS]):
                waiting.append(line)
            elif is_row(line) and not line.margin and not (is_footer(line.texts) or _is_celled_note(line, printing)):
                if is_fresh:
                    printing.above, waiting = _titles_and_headings(waiting)
                printing.body += [*waiting, line]
                waiting = []
            else:
                waiting.append(line)
            at += length or 1
        if printing.header or printing.body:
            printing.below = waiting
        else:
            printing.above = waiting
    return found


def _titles_and_headings(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """Parts what stands above the first row of numbers, where there are no column headers."""
    is_celled = any(caption(line.texts[0]) for line in lines if not (line.loose or line.margin))  # as on a worksheet
    are_titles = [line.loose or line.margin or (is_celled and len(line.cells) == 1) for line in lines]
    return list(compress(lines, are_titles)), list(compress(lines, map(not_, are_titles)))


def _is_celled_note(line: Line, printing: Printing) -> bool:
    """Whether it is a footnote set in a few cells, as in `N | Number of subjects`."""
    width = max((len(each.cells) for each in printing.header), default=0)
    return bool(printing.body) and len(line.cells) < width and not any(map(count_numbers, line.texts[1:2]))


def _is_numbered_title(line: Line, following: list[Line]) -> bool:
    """Whether it is one text and a bare page number, with the column headers still to come."""
    below = next(filter(is_row, following), None)
    return len(line.texts) == 2 and line.texts[1].strip().isdigit() and bool(below and not _has_numbers(below))


def _wording(line: Line) -> tuple[str, ...]:
    return tuple(map(key, line.texts))


def _has_numbers(line: Line) -> bool:
    return any(holds_statistics(cell.text) and not _MARK.fullmatch(cell.text) for cell in line.cells[1:])


def _is_numeric(line: Line) -> bool:
    """Whether it is a row of statistics, and not a listing's record: only numbers follow its first number."""
    texts = [cell.text for cell in line.cells[1:] if cell.text.strip()]
    rest = texts[next((at for at, text in enumerate(texts) if holds_statistics(text)), len(texts)) :]
    return 2 * len(rest) >= len(texts) > 0 and 5 * sum(tokens(text) is not None for text in rest) >= 4 * len(rest)


def _header_length(lines: list[Line], known: set[tuple[str, ...]], *, may_begin: bool, is_listing: bool) -> int:
    """How many of these lines are column headers. `may_begin` at the top of a page, or after a title."""
    first = lines[0]
    if not is_row(first) and not (first.header and len(first.cells) > 1 and any(map(is_row, lines[1:2]))):
        return 0
    body = [line for line in lines if is_row(line) and not (line.margin or line.header)]
    is_numeric = not is_listing and next((_is_numeric(line) for line in body if _has_numbers(line)), False)
    if first.margin:
        if not _heads_from_margin(lines):
            return 0
    elif not (first.header or (_wording(first) in known and not _is_numeric(first))):
        is_new = may_begin and (not known or (is_numeric and not _has_numbers(first)))
        if not is_new or is_sizes_row(first.texts) or (_is_numeric(first) and first.cells[0].text.strip()):
            return 0
    length = 1
    while length < min(len(lines), _MOST_HEADER_ROWS) and _is_more(lines[length - 1], lines[length], is_numeric):
        length += 1
    return length


def _heads_from_margin(lines: list[Line]) -> bool:
    """Whether the rows that end a page's own header are the column headers, as pharmaRTF prints them."""
    count = next((at for at, line in enumerate(lines) if not line.margin), len(lines))
    if not all(map(is_row, lines[:count])) or any(line.header for line in lines[count : count + 1]):
        return False
    return not any(_STATEMENT.search(text) and not has_big_n(text) for text in lines[0].texts)


def _is_more(above: Line, line: Line, is_numeric: bool) -> bool:
    """Whether the headers go on with this line."""
    if line.header or (line.margin and not line.loose):
        return len(line.cells) > 1
    if not is_row(line) or _has_numbers(line) or line.cells[0].text.strip().isdigit():
        return False
    if is_sizes_row(line.texts):
        return False  # it may be a subgroup's. Only our own labels can tell
    has_spanners = len(above.texts) < len(line.texts) - 1 or len(above.cells) < len(line.cells)
    if not is_numeric:
        return has_spanners and not above.header
    is_words = any(tokens(cell.text) is None or key(cell.text) in ("n", "%") for cell in line.cells[1:])
    return is_words and (has_spanners or not (above.header and line.cells[0].text.strip()))
