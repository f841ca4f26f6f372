"""Joins the pages that show the same columns, and gives each cell to its column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from fourfold.qc._labels import key
from fourfold.qc.match._blocks import MOST_COLUMNS, Block
from fourfold.qc.match._columns import TheirColumn, overlap, read_header
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import Box, Line, Page
from fourfold.qc.read._sections import is_row

_COUNT = re.compile("[0-9]{1,9}")


class BodyRow(NamedTuple):
    """`cells` go by production's column. A line of text alone has only `text`."""

    page: Page
    cells: tuple[Box, ...] = ()
    text: Box | None = None
    inside: bool = True  # False for text that may be a title or a footnote


@dataclass
class Panel:
    """The rows of all the pages that show the same columns. A table too wide for a page has several."""

    columns: list[TheirColumn]
    headers: list[tuple[Page, list[TheirColumn]]] = field(default_factory=list)
    rows: list[BodyRow] = field(default_factory=list)


def panels_of(blocks: Sequence[Block], shell: Shell) -> list[Panel]:
    panels: dict[tuple[int | str, ...], Panel] = {}
    headers: dict[object, list[TheirColumn]] = {}
    for block in blocks:
        rows = (line for _, line, inside in block.body if inside and is_row(line))
        extents = tuple(dict.fromkeys(Box("", cell.left, cell.right) for line in rows for cell in line.cells))
        shape = (tuple(block.header), extents)
        if shape not in headers:
            headers[shape] = read_header(block.header, extents[:MOST_COLUMNS], shell)
        columns = headers[shape]
        for column in columns:
            column.ignored |= column.ours is None and not block.page.sort_keys.isdisjoint(column.path[:1])
        identity = tuple(key(column.name) if column.ours is None else column.ours for column in columns)
        panel = panels.setdefault(identity, Panel(columns))
        panel.headers.append((block.page, columns))
        panel.rows += [_body_row(page, line, inside, columns) for page, line, inside in block.body]
    for panel in panels.values():
        if _is_counter(panel):
            panel.columns[0].path = []
            panel.rows = [row._replace(cells=(Box(""), *row.cells[1:])) if row.cells else row for row in panel.rows]
    return list(panels.values())


def _is_counter(panel: Panel) -> bool:
    """Whether the first column only numbers the rows, as R, pandas and PROC PRINT do."""
    first, texts = panel.columns[0], [row.cells[0].text.strip() for row in panel.rows if row.cells]
    if first.ours is not None or first.big_n is not None or key(first.name) not in ("", "obs"):
        return False
    return bool(texts) and all(map(_COUNT.fullmatch, texts)) and all(int(a) < int(b) for a, b in pairwise(texts))


def _body_row(page: Page, line: Line, inside: bool, columns: list[TheirColumn]) -> BodyRow:
    if not (inside and is_row(line)):
        text, first = " ".join(line.texts), next(cell for cell in line.cells if cell.text.strip())
        box = Box(text.strip(), indent=-1) if line.loose else first._replace(text=text)  # loose text is outermost
        return BodyRow(page, text=box, inside=inside and not line.margin)
    leaves = [(leaf, number) for number, column in enumerate(columns) for leaf in column.extents]
    parts: list[list[Box]] = [[] for _ in columns]
    for place, cell in enumerate(line.cells):
        if len(line.cells) == len(leaves):  # a header's widths need not be those of the body
            parts[leaves[place][1]].append(cell)
        else:
            parts[_under(cell, leaves)].append(cell)
    return BodyRow(page, tuple(map(_whole, parts)))


def _under(cell: Box, leaves: list[tuple[Box, int]]) -> int:
    """A cell that spans several columns belongs to the first."""
    spanned = (number for leaf, number in leaves if 2 * overlap(cell, leaf) > leaf.right - leaf.left)
    return next(spanned, max(leaves, key=lambda each: overlap(cell, each[0]))[1])


def _whole(parts: list[Box]) -> Box:
    """The parts of a cell that was split to align its numbers. A blank first part indents the rest."""
    filled = [part for part in parts if part.text.strip()]
    if not filled:
        return Box("")
    text = filled[0].text
    for part in filled[1:]:
        text += part.text if re.match(r"\.\d", part.text) and text[-1].isdigit() else f" {part.text}"
    return Box(text, indent=filled[0].indent + 2 * parts.index(filled[0]))
