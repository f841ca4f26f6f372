"""Column widths in characters, for the formats that have no pages to fit: Excel and plain text."""

import math
from collections.abc import Iterable, Sequence

from fourfold._wrapping import Width, longest_word
from fourfold.tables import Table, aligned, spanner_rows

GAP = 2
_LONGEST_LABEL = 46
_LONGEST_TEXT = 30
_HEADING = 12  # a heading wraps to no less than this


def column_texts(table: Table) -> list[list[str]]:
    """Each column's text, one a row, with the numbers padded into line."""
    columns = ((column, table.column_cells(index)) for index, column in enumerate(table.columns))
    return [[cell.text for cell in cells] if column.text else aligned(cells) for column, cells in columns]


def column_widths(table: Table, texts: Sequence[Sequence[str]], width: Width, indent: int, fill: int = 0) -> list[int]:
    """The row labels' width, then each column's. A table narrower than `fill` is spread to that."""

    def widest(lines: Iterable[str]) -> int:
        return math.ceil(max(map(width, set(lines)), default=0))

    def for_heading(lines: Sequence[str]) -> int:
        word = math.ceil(longest_word("\n".join(lines), width))
        return max(min(widest(lines), _HEADING), min(word, _LONGEST_TEXT), 1)

    records = (row for row in table.rows if not (row.heading and table.kind == "Listing"))
    stub = (" " * indent * level + line for level, line in enumerate(table.stub))
    labels = widest([*stub, *(" " * indent * table.indents(row) + row.label for row in records)])
    widths = [max(min(labels, _LONGEST_LABEL), indent + 1)]
    for column, cells in zip(table.columns, texts, strict=True):
        body = min(widest(cells), _LONGEST_TEXT) if column.text else max(map(len, cells), default=0)
        widths.append(max(body, for_heading(column.lines)))
    for heading, under in (span for row in spanner_rows(table.columns) for span in row):
        lack = for_heading(heading.lines) - sum(widths[index + 1] + GAP for index in under) + GAP
        for index in under if lack > 0 else ():
            widths[index + 1] += math.ceil(lack / len(under))
    spare = max(fill - sum(widths) - GAP * len(widths), 0)
    for_labels = min(spare, max(labels - widths[0], 0))
    widths[0] += for_labels
    return [each + (spare - for_labels) // len(widths) for each in widths]
