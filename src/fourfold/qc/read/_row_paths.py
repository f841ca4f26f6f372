"""Decides which columns hold a panel's row labels, and gives each row its full name."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fourfold.qc._labels import TALL, has_big_n, key, without_continued
from fourfold.qc._numbers import tokens
from fourfold.qc.read._model import PrintedColumn, PrintedRow

_LEAST_INDENT = 0.4  # in characters


def label_count(columns: Sequence[PrintedColumn], rows: Sequence[PrintedRow]) -> int:
    """The columns before the statistics. One of them may hold numbers, such as a week or a site."""
    worded = []
    for at in range(len(columns)):
        texts = [row.cells[at] for row in rows if row.cells[at]]
        if at == 0 or 10 * sum(tokens(text) is not None and text.lower() != "n" for text in texts) < 6 * len(texts):
            worded.append(at)
    sized = [at for at, column in enumerate(columns) if has_big_n(column.name)]
    if len(sized) > 1 and all(text.isalnum() for text in _numbers(rows, worded, sized[0])):
        return max(sized[0], 1)
    fitting = [at for count, at in enumerate(worded) if at - count < 2]
    # A listing's records fill every column. A summary with so many label columns leaves the repeats blank.
    is_full = len(worded) > 2 and all(row.cells[at] for row in rows if any(row.cells[1:]) for at in worded)
    is_summary = fitting[-1] == worded[-1] < len(columns) - 1 and not (is_full and worded[-1] >= len(columns) - 2)
    return fitting[-1] + 1 if is_summary else 1


def _numbers(rows: Sequence[PrintedRow], worded: list[int], end: int) -> Iterator[str]:
    return (text for row in rows for at, text in enumerate(row.cells[:end]) if text and at not in worded)


def with_paths(rows: Sequence[PrintedRow], count: int) -> list[PrintedRow]:
    """Without the headings that only repeat a group on a new page, and with a row that a page break cut made whole."""
    found: list[PrintedRow] = []
    above: list[PrintedRow] = []  # the rows that the next may stand under, outermost first
    carried = [""] * count
    for row in rows:
        label, is_continued = without_continued(row.cells[0])
        row = replace(
            row, cells=(label, *row.cells[1:]), is_heading=not any(row.cells[count:]), is_continued=is_continued
        )
        if found and is_continued and not row.is_heading and max(map(len, found[-1].cells)) >= TALL:
            rest = (f"{a} {b}".strip() for a, b in zip(found[-1].cells[1:], row.cells[1:], strict=True))
            found[-1] = replace(found[-1], cells=(found[-1].cells[0], *rest), below=row.below, is_joined=True)
            continue
        if found and row.page_titles != found[-1].page_titles:
            above, carried = [], [""] * count
        is_at_top = bool(found) and row.page != found[-1].page
        is_open = any(key(label) == key(each.cells[0]) for each in above if each is not above[-1] or each.is_heading)
        if row.is_heading and not any(row.cells[1:]) and is_open and (is_continued or is_at_top):
            found[-1] = replace(found[-1], below=found[-1].below + row.below)
            continue
        if label:
            while above and not _stands_under(row, above[-1]):
                above.pop()
            above.append(row)
        first = next((at for at in range(count) if row.cells[at]), count)
        carried[first:] = row.cells[first:count]
        path = (*row.page_titles, *(each.cells[0] for each in above), *filter(None, carried[1:]))
        found.append(replace(row, path=path))
    return found


def _stands_under(row: PrintedRow, upper: PrintedRow) -> bool:
    """By its indent. With none, a row of numbers stands under the last heading."""
    if abs(row.depth - upper.depth) >= _LEAST_INDENT:
        return row.depth > upper.depth
    return upper.is_heading and not row.is_heading
