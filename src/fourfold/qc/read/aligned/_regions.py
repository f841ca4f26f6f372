"""Finds the regions of a page that are tables, and parts each into its column headers and its body."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fourfold.qc._labels import caption, is_sizes_row, is_time_stamp
from fourfold.qc._numbers import tokens
from fourfold.qc.read.aligned._words import PlacedLine, Span, middle, overlap

_BIG_N = re.compile(r"\bN ?=")
_MOST_LONE_LINES = 3


@dataclass(eq=False)
class Region:
    """One printing of a table. With no `header` it `continues` the region of the page before, if there is one."""

    header: list[PlacedLine]
    body: list[PlacedLine]
    is_ruled: bool = False  # a rule ends the headers, so there is no doubt about them
    continues: "Region | None" = None


def regions_of(page: Sequence[PlacedLine], earlier: Region | None) -> list[Region | PlacedLine]:
    """The tables of a page, and the lines around them, from the top. `earlier` ended the page before."""
    found: list[Region | PlacedLine] = []
    for is_text, lines in _stretches(page):
        if is_text:
            found += lines
            earlier = None if any(caption(line.phrases[0].text) for line in lines) else earlier
            continue
        for part in _parts(lines):
            found += _table_in(part, earlier)
            earlier = None
    return found


def _stretches(page: Sequence[PlacedLine]) -> Iterator[tuple[bool, list[PlacedLine]]]:
    """No table runs across a title or a page's heading. Each of those is given alone, with True."""
    start = 0
    for at, line in enumerate(page):
        if line.is_furniture or _is_numbered_title(page, at):
            yield False, list(page[start:at])
            yield True, [line]
            start = at + 1
    yield False, list(page[start:])


def _is_numbered_title(page: Sequence[PlacedLine], at: int) -> bool:
    """SAS ends a page's first title with the bare page number, and may put the time on the next line."""
    phrases, below = page[at].phrases, page[at + 1 : at + 2]
    if len(phrases) not in (2, 3) or not phrases[-1].text.isdigit() or any(each.is_number for each in phrases[:-1]):
        return False
    return any(is_time_stamp(line.text) or (at == 0 and not line.is_data) for line in below)


def _parts(lines: list[PlacedLine]) -> Iterator[list[PlacedLine]]:
    """Cuts where the column headers are printed again, or where another table's follow a blank line."""
    start, first, last_row = 0, None, None
    for at, line in enumerate(lines):
        if line.is_data:
            last_row = at
        elif line.is_columnar and last_row is not None:
            gaps = [each for each in range(last_row + 1, at + 1) if lines[each].after_gap]
            if line.text == first or (gaps and lines[last_row].is_numeric and _heads_numbers(lines[at : at + 6])):
                cut = gaps[0] if gaps else at
                yield lines[start:cut]
                start, first, last_row = cut, line.text, None
        elif line.is_columnar:
            first = first or line.text
    yield lines[start:]


def _heads_numbers(lines: list[PlacedLine]) -> bool:
    texts = [phrase.text for phrase in lines[0].phrases]
    return tokens(texts[-1]) is None and not is_sizes_row(texts) and any(line.is_numeric for line in lines[1:])


def _table_in(lines: list[PlacedLine], earlier: Region | None) -> list[Region | PlacedLine]:
    data = [at for at, line in enumerate(lines) if line.is_data]
    columnar = sorted([*(at for at, line in enumerate(lines) if line.is_columnar), *_lone_headings(lines, data)])
    if not columnar:
        return list(lines)
    spans = [lines[at].span for at in data or columnar]
    width = (min(left for left, _ in spans), max(right for _, right in spans))
    rules = [at for at, line in enumerate(lines) if _is_full_rule(line, width)]
    if earlier and _goes_on(lines[columnar[0]], earlier):
        top = columnar[0]
        while top and not lines[top].after_gap:
            top -= 1
        start, is_ruled = top, False
    else:
        start, is_ruled = _body_start(lines, columnar, data, rules)
        top, earlier = _header_top(lines, start, columnar, rules, width), None
        if not (data or is_ruled or (len(columnar) > 1 and _fits(lines[columnar[1]], lines[columnar[0]]))):
            return list(lines)
    end = _body_end(lines, start, data, rules)
    return [*lines[:top], Region(lines[top:start], lines[start:end], is_ruled, earlier), *lines[end:]]


def _is_full_rule(line: PlacedLine, width: Span) -> bool:
    """A rule under each heading counts, although the row labels may have none."""
    if not line.rules:
        return False
    share = overlap(line.span, width) / (width[1] - width[0])
    return share > 0.85 or (len(line.rules) > 1 and line.span[1] > width[1] - 2 and share > 0.3)


def _goes_on(first: PlacedLine, earlier: Region) -> bool:
    """Whether a page begins with more rows of the table before, under no headers."""
    if not first.is_data or any(first.text == line.text for line in (earlier.continues or earlier).header):
        return False
    return any(
        _fits(first, row) and overlap(first.phrases[-1].span, row.span) > 0 for row in earlier.body if row.is_data
    )


def _lone_headings(lines: list[PlacedLine], data: list[int]) -> list[int]:
    """Over a single column, as on the last page of a wide table, each line of the heading stands alone."""
    rows = [phrases for at in data if len(phrases := lines[at].phrases) == 2]
    if 2 * len(rows) <= len(data):
        return []
    labels_end = max(label.right for label, _ in rows)
    found: list[int] = []
    for at in reversed(range(data[0])):
        if len(lines[at].phrases) == 1 and lines[at].span[0] >= labels_end:
            found.append(at)
        elif found:
            break
        if found and lines[at].after_gap:
            break
    return found


def _body_start(lines: list[PlacedLine], columnar: list[int], data: list[int], rules: list[int]) -> tuple[int, bool]:
    """The line after the column headers, and whether a rule marks it."""
    rules = [at for at in rules if at > columnar[0]]
    if not data:
        return (rules[0] + 1, True) if rules else (columnar[0] + 1, False)
    # Headings may be numbers too, such as doses. Then the first rule stands right below them.
    is_headed = len(data) > 1 and rules[:1] == [data[0] + 1] and data[1] > rules[0]
    cells = lines[data[0]].phrases[1:]
    if is_headed and (data[0] == columnar[0] or 2 * sum(each.is_number for each in cells) < len(cells)):
        return rules[0] + 1, True
    last_heading = max((at for at in columnar if at < data[0]), default=None)
    if last_heading is None:
        return data[0], False
    above = [at for at in rules if at < data[0]]
    if not lines[data[0]].is_numeric:  # a listing's first records may have no number
        sized = max((at for at in columnar if at < data[0] and _BIG_N.search(lines[at].text)), default=0)
        above = [at for at in above if at > sized and (len(lines[at].rules) == 1 or at == above[-1])]
        return (above[0] + 1, True) if above else (last_heading + 1, False)
    below = [at for at in above if at > last_heading]
    if above and not below:  # several lines under the rule that each have a label are rows, though they have no number
        between = [lines[at] for at in columnar if above[-1] < at < data[0]]
        are_rows = len(between) > 2 or all(is_sizes_row([each.text for each in line.phrases]) for line in between)
        is_labelled = are_rows and all(line.span[0] < lines[data[0]].span[0] + 1 for line in between)
        below = above[-1:] if is_labelled else []
    return (below[0] + 1, True) if below else (last_heading + 1, False)


def _header_top(lines: list[PlacedLine], start: int, columnar: list[int], rules: list[int], width: Span) -> int:
    """The headers reach up through the columnar lines, and then through lone words that are no title."""
    above = [at for at in columnar if at < start]
    if not above:
        return start
    top = above.pop()
    while above and top - above[-1] <= _MOST_LONE_LINES + 1:
        is_apart = any(line.after_gap for line in lines[above[-1] + 1 : top + 1]) or top - 1 in rules
        if is_apart and lines[above[-1]].span[0] < width[0] + 1 and len(lines[above[-1]].phrases) < 3:
            break  # such as `Sponsor    Confidential`
        top = above.pop()
    lone: list[int] = []
    for at in reversed(range(max(top - _MOST_LONE_LINES - 2, 0), top)):
        is_underline = bool(lines[at].rules) and at not in rules
        if at in rules and (lone or not _is_spanner(lines[at - 1 : at], lines[top], width, at - 2 in rules)):
            return lone[-1] if lone else top
        is_aside = lines[at].after_gap and lines[at].span[0] > middle(width) and lines[at + 1].down - lines[at].down < 3
        if lines[at + 1].after_gap and not (is_underline or lines[at + 1].rules or is_aside):
            break
        if lines[at].words:
            lone.append(at)
    for at in lone:
        if not _is_spanner([lines[at]], lines[top], width, True):
            break
        top = at
    return top


def _is_spanner(lone: list[PlacedLine], below: PlacedLine, width: Span, is_possible: bool) -> bool:
    """Whether a line of one phrase belongs to the headers. A title begins at the left, or is centred on the table."""
    if not (is_possible and lone and lone[0].words):
        return False
    span = lone[0].span
    under = [phrase.span for phrase in below.phrases if overlap(phrase.span, span) > 0]
    is_stacked = len(under) == 1 and abs(middle(under[0]) - middle(span)) < 0.6 and span[1] - span[0] < 16
    return is_stacked or (span[0] > width[0] + 4 and middle(span) > middle(width) + 3)


def _body_end(lines: list[PlacedLine], start: int, data: list[int], rules: list[int]) -> int:
    """The rule after the last full row, or else the first blank line there that no more rows follow."""
    rows = [at for at in data if at >= start]
    wide = [at for at in rows if len(lines[at].phrases) > 2]
    last = (wide or rows or [start - 1])[-1]
    model = max((lines[at] for at in rows or [start - 1]), key=lambda line: len(line.phrases))
    for at in range(last + 1, len(lines)):
        is_ruled_off = any(last < rule < at for rule in rules) and len(rules) < 5
        is_row = lines[at].is_data or len(lines[at].phrases) > 2 or (not rows and lines[at].is_columnar)
        if is_row and lines[at].is_columnar and not is_ruled_off and _fits(lines[at], model):
            last = at
    rule = next((at for at in rules if at > last), None)
    gaps = [at for at in range(max(last + 1, start + 1), len(lines)) if lines[at].after_gap]
    if rule is not None and all(after.down - before.down < 3.5 for before, after in pairwise(lines[last : rule + 1])):
        return rule
    return gaps[0] if gaps else len(lines)


def _fits(line: PlacedLine, row: PlacedLine) -> bool:
    """Unlike a row's cells, the sentences of a footnote run across the gutters."""
    return all(sum(overlap(own.span, cell.span) > 0 for cell in row.phrases) < 2 for own in line.phrases)
