"""Turns pages of placed words into pages of cells."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from fourfold.qc._numbers import holds_statistics, tokens
from fourfold.qc.read._pages import Box, Line, Page, loose
from fourfold.qc.read.aligned._gutters import Strip, columns_of
from fourfold.qc.read.aligned._regions import Region, regions_of
from fourfold.qc.read.aligned._words import DASHES, Phrase, PlacedLine, Span, middle, overlap

_FILL = re.compile(rf"[{DASHES}]{{2,}}")
_UNFINISHED = re.compile(r" (?:and|or|of|with|to|in|the)$", re.IGNORECASE)
_OPEN = re.compile(r"[,;]$|[(\[][^)\]]*$")  # a cell that must go on
_MOST_WRAPS = 60


def tabulated(sheets: Sequence[Sequence[PlacedLine]]) -> list[Page]:
    """A page for each sheet. The printings of one header share their columns, so a thin page is read as a full one."""
    found: list[list[Region | PlacedLine]] = []
    alike: dict[object, list[Region]] = defaultdict(list)
    earlier = None
    for sheet in sheets:
        found.append(regions_of(sheet, earlier))
        regions = [each for each in found[-1] if isinstance(each, Region)]
        for region in regions:
            if earlier and _is_shortened(region, earlier.continues or earlier):
                region.continues = earlier
            while region.continues and region.continues.continues:
                region.continues = region.continues.continues
            alike[_signature(region.continues or region)].append(region)
        earlier = regions[-1] if regions else None
    lines: dict[Region, list[Line]] = {}
    for regions in alike.values():
        lines |= _tables(regions)
    return [
        Page(
            number,
            [line for each in items for line in (lines[each] if isinstance(each, Region) else _text(each))],
            wraps=True,
        )
        for number, items in enumerate(found, start=1)
    ]


def _signature(region: Region) -> object:
    return tuple((word.text, round(word.left)) for line in region.header for word in line.words) or region


def _is_shortened(region: Region, full: Region) -> bool:
    """Whether only the upper lines of the headers are printed again."""
    own, others = ([line.text for line in each.header if line.words] for each in (region, full))
    return 0 < len(own) < len(others) and own == others[: len(own)]


def _text(line: PlacedLine) -> list[Line]:
    return [loose("")] * line.after_gap + [loose(line.text)] if line.words else []


def _tables(regions: list[Region]) -> dict[Region, list[Line]]:
    rows = [line for region in regions for line in region.body if line.is_columnar]
    columns, headings = columns_of(regions[0].header, rows)
    header = list(_header(regions[0], headings, columns))
    numeric = [column.is_numeric for column in columns]
    if len(header) > 1 and not any(cell.text for cell in header[-1].cells if numeric[int(cell.left)]):
        header[-1] = header[-1]._replace(header=True)  # pandas names its index on a line below the other headings
    pitch = _row_pitch(regions)
    return {
        region: [*([loose(""), *header] if region.header else ()), *_body(region.body, columns, numeric, pitch)]
        for region in regions
    }


def _column_at(span: Span, columns: list[Strip]) -> int:
    """The column that it lies most in, or else the nearest."""
    return max(range(len(columns)), key=lambda at: overlap(span, columns[at].span))


def _header(region: Region, headings: list[list[Phrase]], columns: list[Strip]) -> Iterator[Line]:
    for at, (line, phrases) in enumerate(zip(region.header, headings, strict=True)):
        if not phrases:
            continue
        is_underlined = any(each.words for each in region.header[at + 2 :])
        rules = region.header[at + 1].rules if is_underlined else ()
        underlines = [share for rule in rules for share in _shares(rule, phrases)]
        boxes = {number: Box("", number, number + 1) for number in range(len(columns))}
        for phrase in phrases:
            is_lowest = all(overlap(phrase.span, each.span) <= 0 for lower in headings[at + 1 :] for each in lower)
            is_own = is_lowest and any(column.heading == phrase.span for column in columns)
            marks = [] if is_own else [*underlines, *pairwise(line.walls)]
            first, last = _columns_under(phrase, phrases, marks, columns)
            first = max([first, *(int(box.right) for box in boxes.values() if box.text and box.left < first)])
            first = min(first, last)
            before = boxes[first].text if first in boxes else ""
            boxes = {number: box for number, box in boxes.items() if not first < number <= last}
            boxes[first] = Box(" ".join(f"{before} {_FILL.sub(' ', phrase.text)}".split()), first, last + 1)
        yield Line(tuple(box for _, box in sorted(boxes.items())), header=region.is_ruled)


def _shares(rule: Span, phrases: list[Phrase]) -> list[Span]:
    """Spanners may share one underline. Each is then centred on its own part."""
    edges = [rule[0]]
    for phrase in (each for each in phrases if overlap(each.span, rule) > 0):
        edges.append(2 * middle(phrase.span) - edges[-1])
    return list(pairwise(edges)) if len(edges) > 2 and abs(edges[-1] - rule[1]) < 3 else [rule]


def _columns_under(phrase: Phrase, beside: list[Phrase], marks: list[Span], columns: list[Strip]) -> tuple[int, int]:
    """The first and last. A spanner is as wide as its underline or its cell's walls, or else as its text."""
    for mark in marks:
        if [each for each in beside if overlap(mark, each.span) > 0] == [phrase]:
            under = [at for at, each in enumerate(columns) if mark[0] <= middle(each.heading or each.span) <= mark[1]]
            if under and len(under) < len(columns):
                return under[0], under[-1]
    own = [at for at, column in enumerate(columns) if column.heading == phrase.span]
    if own:
        return own[0], own[0]
    nearest = _column_at(phrase.span, columns)
    under = [at for at, each in enumerate(columns) if each.heading and overlap(phrase.span, each.heading) > 0]
    if not under:  # centred over a gutter
        under = [at for at, each in enumerate(columns) if overlap(phrase.span, each.span) > 0]
    return (under[0], under[-1]) if under else (nearest, nearest)


def _cells(line: PlacedLine, columns: list[Strip], numeric: list[bool]) -> list[str]:
    """A word goes to the column that it stands in. But a long label may run on under the numbers."""
    texts = [""] * len(columns)
    is_lone = not line.is_columnar
    for phrase in line.phrases:
        column = None
        for word in phrase.words:
            own = _column_at((word.left, word.right), columns)
            if column is None:
                is_label = word.left < columns[0].right and word is line.words[0]
                column = 0 if is_label else own
            elif own > column and _begins_cell(phrase, word.left, columns[own], numeric[own], is_lone=is_lone):
                column = own
            texts[column] += f" {word.text}" if texts[column] else word.text
    return texts


def _begins_cell(phrase: Phrase, left: float, column: Strip, is_numeric: bool, *, is_lone: bool) -> bool:
    """Whether the words of a phrase, from `left` on, are a cell of their own."""
    rest = [word for word in phrase.words if word.left >= left]
    if is_numeric:
        is_lined_up = abs(rest[-1].right - column.right) < 0.1 or abs(left - column.left) < 0.1
        return tokens(rest[0].text) is not None and (is_lined_up or not is_lone)
    return not is_lone or abs(left - column.left) < 0.1


def _row_pitch(regions: list[Region]) -> float:
    """The distance between two rows of one line each. The lines of a wrapped cell may stand closer."""
    steps = sorted(
        below.down - above.down
        for region in regions
        for above, below in pairwise(line for line in region.body if line.words)
        if above.is_data and below.is_data and len(above.phrases) == len(below.phrases)
    )
    return steps[len(steps) // 10] if steps else 0


def _body(body: list[PlacedLine], columns: list[Strip], numeric: list[bool], pitch: float) -> Iterator[Line]:
    lines = [line for line in body if line.words]
    cells = [_cells(line, columns, numeric) for line in lines]
    for start, end in _rows(lines, cells, pitch):
        texts = ["\n".join(filter(None, parts)) for parts in zip(*cells[start:end], strict=True)]
        indent = next((lines[at].span[0] for at in range(start, end) if cells[at][0]), 0)
        if lines[start].after_gap and start:
            yield Line(tuple(Box("", at, at + 1) for at in range(len(columns))))
        yield Line(tuple(Box(text, at, at + 1, 0 if at else indent) for at, text in enumerate(texts)))


def _rows(lines: list[PlacedLine], cells: list[list[str]], pitch: float) -> Iterator[tuple[int, int]]:
    """The lines of each row. A PDF shows that a cell wraps in two ways, which plain text cannot.

    Its lines stand closer than rows do, or they are all written before the cell to their right. In either, a label
    may break off at a word such as `and`.
    """
    start = 0
    while start < len(lines):
        end = start + 1
        while end < min(len(lines), start + _MOST_WRAPS):
            latest = max((word for line in lines[start:end] for word in line.words), key=lambda word: word.order)
            first = lines[end].words[0]
            is_earlier = first.order < latest.order and first.left < latest.left
            is_close = lines[end].down - lines[end - 1].down < 0.9 * pitch
            is_cut = not any(cells[end - 1][1:]) and bool(_UNFINISHED.search(cells[end - 1][0]))
            if (
                not (is_earlier or is_close or is_cut)
                or lines[end].after_gap
                or _are_two_rows(cells[start:end], cells[end])
            ):
                break
            end += 1
        yield start, end
        start = end


def _are_two_rows(above: list[list[str]], below: list[str]) -> bool:
    """Whether numbers stand under numbers. A cell's second line, such as `(1.2, 3.4)`, is not counted."""
    return any(
        holds_statistics(text) and text[0] not in "([" and holds_statistics(row[at]) and not _OPEN.search(row[at])
        for row in above
        for at, text in enumerate(below)
        if at
    )
