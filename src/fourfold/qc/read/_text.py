"""Reads fixed-width text. The columns are found from the blank gutters that run down the body."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from fourfold.qc._labels import caption, has_page_number
from fourfold.qc._numbers import holds_statistics, is_footer
from fourfold.qc.read._pages import Box, Line, Page, Unreadable, loose

Span = tuple[int, int]

_PAGE_BREAK = re.compile(r"\f|\\s\\n|\\f|\\s\n")
_DASHES = "-_=—–─━═ƒ¯‾"  # ƒ is SAS's default rule, seen without its font
_RULE = re.compile(rf"[{_DASHES}+: ]+")
_WORD = re.compile(r"\S+")
_BARS = str.maketrans("|│┃║", "    ")
# Words parted by single blanks, or by the padding that aligns numbers after a bracket, comma or slash.
_CHUNK = re.compile(r"\S+(?:(?: |(?<=[(\[,/=]) {2,5}(?=[-<>\d]))\S+)*")
# A cell that wraps after its comma, as `(-9.0,` does, has no padding to follow.
_INK = re.compile(r"\((?:(?! {6})[^()]){0,24}\)|\(\S*|[,/] {1,4}(?=[-\d][\d.]{0,30}(?![\d.,]))|[^\s(,/]+|\S")
_CELL_JOINT = re.compile(r"[\d)%] [-<>\dN]")
_BIG_N = re.compile(r"\bN ?=")
_MOST_WIDTH = 2000


def read_text(text: str) -> list[Page]:
    pages: list[Page] = []
    for sheet in _PAGE_BREAK.split(text):
        lines = [line.expandtabs().translate(_BARS).rstrip() for line in sheet.splitlines()]
        if any(len(line) > _MOST_WIDTH for line in lines):
            raise Unreadable(f"A line has more than {_MOST_WIDTH} characters, so this is not a fixed-width table.")
        if any(lines):
            pages.append(Page(len(pages) + 1, [line for part in _parts(lines) for line in _table(part)], wraps=True))
    return pages


def _parts(lines: list[str]) -> Iterator[list[str]]:
    """Pages that no form feed parts may still differ in their columns. Each begins with its title."""
    starts = [number for number, line in enumerate(lines) if number and caption(line)]
    for start, end in pairwise([0, *starts, len(lines)]):
        yield lines[start:end]


def _chunks(line: str) -> list[Span]:
    return [match.span() for match in _CHUNK.finditer(line)]


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line)) and max(map(len, line.split()), default=0) >= 3


def _is_columnar(line: str) -> bool:
    texts = [line[left:right] for left, right in _chunks(line)]
    return len(texts) > 1 and not (_is_rule(line) or has_page_number(line) or caption(line) or is_footer(texts))


def _is_data(line: str) -> bool:
    return _is_columnar(line) and any(holds_statistics(line[left:right]) for left, right in _chunks(line)[1:])


def _table(lines: list[str]) -> list[Line]:
    columnar = [number for number, line in enumerate(lines) if _is_columnar(line)]
    if not columnar:
        return [loose(line) for line in lines if not _is_rule(line)]
    data = [number for number in columnar if _is_data(lines[number])]
    columnar = sorted([*columnar, *_lone_headings(lines, data)])
    start, ruled = _body_start(lines, columnar, data)
    top = _header_top(lines, start, set(columnar))
    end = _body_end(lines, start, data)
    body = [line for line in lines[start:end] if not _is_rule(line)]
    rows = [line for line in body if _is_columnar(line)]
    inked = _inked(rows)
    header = [[part for box in row for part in _parted(box, inked)] for row in _header_chunks(lines[top:start])]
    columns = _columns(rows, inked, header)
    return [
        *(loose(line) for line in lines[:top] if not _is_rule(line)),
        *(_header_line(chunks, columns, ruled) for chunks in header),
        *(_body_line(line, columns) for line in body),
        *(loose(line) for line in lines[end:] if not _is_rule(line)),
    ]


def _lone_headings(lines: list[str], data: list[int]) -> list[int]:
    """Over a single column, as on the last page of a wide table, each line of the heading stands alone."""
    rows = [chunks for number in data if len(chunks := _chunks(lines[number])) == 2]
    if 2 * len(rows) <= len(data):
        return []
    labels_end = max(label[1] for label, _ in rows)
    found: list[int] = []
    for number in reversed(range(data[0])):
        chunks = _chunks(lines[number])
        if len(chunks) == 1 and chunks[0][0] >= labels_end and not _is_rule(lines[number]):
            found.append(number)
        elif found:
            break
    return found


def _body_start(lines: list[str], columnar: list[int], data: list[int]) -> tuple[int, bool]:
    """The line after the column headers, and whether a rule marks it."""
    rules = [number for number in range(columnar[0], len(lines)) if _is_rule(lines[number])]
    first_data = next((number for number in data if number > columnar[0] or not rules), None)
    if first_data is None:
        return (rules[0] + 1, True) if rules else (columnar[0] + 1, False)
    above = [number for number in rules if number < first_data]
    if above and not any(_BIG_N.search(line) for line in lines[above[-1] : first_data]):
        return above[-1] + 1, True
    return max((number + 1 for number in columnar if number < first_data), default=first_data), False


def _body_end(lines: list[str], start: int, data: list[int]) -> int:
    """The rule after the last full row, or else the first blank line there that no more rows follow."""
    full = [
        number for number in range(start, len(lines)) if _is_columnar(lines[number]) and len(_chunks(lines[number])) > 2
    ]
    last = max(start, *(set(data) & set(full) or data[-1:]), 0)
    cells = _chunks(lines[last]) if last in data else []
    full = [number for number in full if number <= last or _fits(_chunks(lines[number]), cells)]
    if rules := [number for number in range(last, len(lines)) if _is_rule(lines[number])]:
        return rules[0]
    last = max([start, *data[-1:], *full[-1:]])
    ends = (number for number in range(last, len(lines)) if not lines[number] or has_page_number(lines[number]))
    return next(ends, len(lines))


def _fits(chunks: list[Span], cells: list[Span]) -> bool:
    """Unlike a row's cells, the sentences of a footnote run across the gutters."""
    return all(sum(_overlap(chunk, cell) for cell in cells) < 2 for chunk in chunks)


def _header_top(lines: list[str], start: int, columnar: set[int]) -> int:
    """The headers reach up to a blank line or a full rule. Where titles touch them, only columnar lines count."""
    width = max(map(len, lines[max(start - 3, 0) : start]), default=0)
    top, seen = start, False
    while top:
        line = lines[top - 1]
        full_rule = _is_rule(line) and len(line.strip()) > 0.9 * width
        if seen and (not line or full_rule):
            return top
        if caption(line) or has_page_number(line):
            return next((number for number in range(top, start) if number in columnar), start)
        top, seen = top - 1, seen or top - 1 in columnar
    return top


def _header_chunks(lines: list[str]) -> list[list[Box]]:
    """A spanner is as wide as its underline, or as the dashes on each side of it."""
    rows = []
    for number, line in enumerate(lines):
        if not line or _is_rule(line):
            continue
        is_underlined = number + 2 < len(lines) and _is_rule(lines[number + 1])
        underlines = [run.span() for run in _WORD.finditer(lines[number + 1])] if is_underlined else []
        chunks = _chunks(line)
        under = [span for span in underlines if sum(_overlap(span, chunk) for chunk in chunks) == 1]
        boxes = []
        for left, right in chunks:
            extent = next((span for span in under if _overlap(span, (left, right))), (left, right))
            boxes.append(Box(re.sub(rf"[{_DASHES}]{{2,}}", " ", line[left:right]), *extent))
        rows.append(boxes)
    return rows


def _parted(box: Box, inked: list[Span]) -> list[Box]:
    """Headings that only one blank parts, as R and pandas print them. Each ends, or each begins, with its column."""
    left = int(box.left)
    runs = [run for run in inked if _overlap(run, (left, box.right))]
    if len(runs) < 2 or len(box.text) != box.right - left:
        return [box]
    for cuts, is_flush in (
        ([run[1] for run in runs[:-1]], runs[-1][1] == box.right),
        ([run[0] - 1 for run in runs[1:]], runs[0][0] == left),
    ):
        if is_flush and all(re.fullmatch(r" [^(\[]", box.text[cut - left : cut - left + 2]) for cut in cuts):
            edges = pairwise([left - 1, *cuts, int(box.right)])
            return [Box(box.text[start + 1 - left : end - left], start + 1, end) for start, end in edges]
    return [box]


def _overlap(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return one[0] < other[1] and other[0] < one[1]


def _columns(body: list[str], inked: list[Span], header: list[list[Box]]) -> list[Span]:
    """The body's runs of ink, joined where one heading stands over several, or where one has no heading."""
    headings: list[Span] = []
    for row in reversed(header):
        spans = [(int(box.left), int(box.right)) for box in row]
        if len(row) > 1 or not headings:
            headings += [span for span in spans if not any(_overlap(span, below) for below in headings)]
    columns: list[Span] = []
    for left, right in sorted([*inked, *headings]):
        if columns and left < columns[-1][1]:
            columns[-1] = (columns[-1][0], max(right, columns[-1][1]))
        else:
            columns.append((left, right))
    return _without_orphans(columns, headings, inked, body) if headings else columns or [(0, 1)]


def _inked(body: list[str]) -> list[Span]:
    """The runs of positions that some line prints on. Padding inside brackets or after a comma counts as print."""
    ink = bytearray(b" " * max(map(len, body), default=0))
    for line in body:
        for word in _INK.finditer(line):
            ink[word.start() : word.end()] = b"x" * len(word[0])
    runs: list[Span] = []
    for run in re.finditer(b"x+", ink):
        left, right = run.span()
        if runs and left - runs[-1][1] == 1 and not _parts_cells(body, runs[-1][0], left, right):
            left = runs.pop()[0]
        runs.append((left, right))
    return runs


def _parts_cells(body: list[str], before: int, left: int, right: int) -> bool:
    """A gutter one blank wide parts cells if it lies between numbers, or if most lines leave it wider."""
    joints = [line[left - 2 : left + 1] for line in body if line[left:right].strip()]
    touching = [joint for joint in joints if joint[0] != " " != joint[2]]
    if all(map(_CELL_JOINT.fullmatch, touching)):
        return True
    if len(touching) == sum(bool(line[before:left].strip()) for line in body):
        return False  # all that stands before it is the start of a long cell
    after_blanks = sum(line[left - 3 : left] == "   " for line in body if line[left:right].strip())
    return 2 * after_blanks > len(joints) and all(joint[2] != "(" for joint in touching)


def _without_orphans(columns: list[Span], headings: list[Span], inked: list[Span], body: list[str]) -> list[Span]:
    """Numbers under no heading are the rest of the cell to their left, or belong to a heading that is off centre."""
    kept = columns[:1]
    for number, column in enumerate(columns[1:], start=1):
        texts = [text for line in body if (text := line[column[0] : column[1]].strip())]
        is_orphan = not any(_overlap(column, heading) for heading in headings)
        follows_bare_heading = len(kept) > 1 and not any(_overlap(kept[-1], run) for run in inked)
        follows_orphan = number > 1 and not any(_overlap(kept[-1], heading) for heading in headings)
        is_rest = len(kept) > 1 and all(text[0] in "([" for text in texts)
        if (is_orphan and (follows_bare_heading or is_rest)) or (follows_orphan and is_rest):
            kept[-1] = (kept[-1][0], column[1])
        else:
            kept.append(column)
    return kept


def _column_at(position: float, columns: list[Span]) -> int:
    """The nearest column."""
    after = bisect_right(columns, (position, _MOST_WIDTH))
    if after == 0 or after == len(columns):
        return max(after - 1, 0)
    return after if columns[after][0] - position < position - columns[after - 1][1] else after - 1


def _header_line(chunks: list[Box], columns: list[Span], ruled: bool) -> Line:
    boxes: dict[int, Box] = {}
    covered = set()
    for chunk in chunks:
        under = [number for number, column in enumerate(columns) if _overlap(column, (chunk.left, chunk.right))]
        under = under or [_column_at((chunk.left + chunk.right) / 2, columns)]
        earlier = boxes[under[0]].text if under[0] in boxes else ""
        boxes[under[0]] = Box(f"{earlier} {chunk.text}".strip(), under[0], under[-1] + 1)
        covered.update(under)
    blanks = {number: Box("", number, number + 1) for number in range(len(columns)) if number not in covered}
    return Line(tuple(box for _, box in sorted((boxes | blanks).items())), header=ruled)


def _body_line(line: str, columns: list[Span]) -> Line:
    """A long label that stands alone may run on under the other columns."""
    texts = [""] * len(columns)
    chunks = _chunks(line)
    if chunks and _column_at(chunks[0][0], columns) == 0 and (len(chunks) == 1 and not _ends_in_cell(line, columns)):
        texts[0] = line
    else:
        for word in _WORD.finditer(line):
            number = _column_at(word.start(), columns)
            texts[number] += f" {word[0]}" if number or texts[0] else line[: word.end()]
    return Line(tuple(Box(text, number, number + 1) for number, text in enumerate(texts)))


def _ends_in_cell(line: str, columns: list[Span]) -> bool:
    if len(columns) < 2:
        return False
    edge = columns[1][0]
    return line[edge - 1 : edge] == " " and holds_statistics(line[edge:])
