"""Lays a printing's cells on one grid of columns, and gives each column the headings that stand over it."""

import re
from collections.abc import Sequence
from itertools import groupby

from fourfold.qc._labels import has_big_n, key, tidy
from fourfold.qc.read._model import PrintedColumn
from fourfold.qc.read._pages import Box, Line

_FILL = re.compile(r"^[-_=—─ ]{2,}|[-_=—─ ]{2,}$")  # as in `---Change from baseline---`


def grid_of(header: Sequence[Line], body: Sequence[Line]) -> list[Box]:
    """The cells of the line that has most."""
    lines = [line for line in (*body, *reversed(header)) if not line.loose]
    return list(max(lines, key=lambda line: len(line.cells)).cells)


def _shared(one: Box, other: Box) -> float:
    return min(one.right, other.right) - max(one.left, other.left)


def _places(line: Line, grid: list[Box]) -> list[list[int]]:
    """The columns that each cell covers. A header's widths need not be those of the body, if it has as many cells."""
    if len(line.cells) == len(grid):
        return [[at] for at in range(len(grid))]
    return [
        [at for at, column in enumerate(grid) if 2 * _shared(cell, column) > column.right - column.left]
        or [max(range(len(grid)), key=lambda at: _shared(cell, grid[at]))]
        for cell in line.cells
    ]


def texts_on(line: Line, grid: list[Box]) -> list[str]:
    """A cell that spans several columns belongs to the first."""
    texts = [""] * len(grid)
    for cell, places in zip(line.cells, [[0]] * len(line.cells) if line.loose else _places(line, grid), strict=True):
        texts[places[0]] = tidy(f"{texts[places[0]]} {cell.text}")
    return texts


def columns_under(header: Sequence[Line], grid: list[Box]) -> list[PrintedColumn]:
    levels: list[list[tuple[str, range]]] = []  # for each line and column, the text over it and that text's reach
    printed: dict[str, str] = {}  # with its line breaks
    for line in header:
        level = [("", range(0))] * len(grid)
        for cell, places in zip(line.cells, _places(line, grid), strict=True):
            if text := _FILL.sub("", tidy(cell.text)):
                printed[text] = cell.text.strip() if text == tidy(cell.text) else text
                for at in places:
                    level[at] = (text, range(places[0], places[-1] + 1))
        levels.append(level)
    blocks = _repeats([key(text) for text, _ in levels[-1]]) if levels else []
    are_told_apart = False
    for level in levels[:-1]:
        if not are_told_apart or any(has_big_n(text) for text, _ in level):
            are_told_apart |= _spans_each(level, blocks)
            _widen(level, blocks)
    columns = []
    for at in range(len(grid)):
        runs = groupby((level[at] for level in levels if level[at][0]), key=lambda each: each[1])
        headings = tuple(" ".join(text for text, _ in run) for _, run in runs)
        columns.append(PrintedColumn(headings, tuple(printed.get(level[at][0], "") for level in levels)))
    return columns


def _repeats(headings: list[str]) -> list[range]:
    """The longest run of blocks with the same headings, such as `n`, `%`, `n`, `%`."""
    best: list[range] = []
    for size in range(2, min(len(headings) // 2, 20) + 1):
        for start in range(min(len(headings) - 2 * size + 1, 10)):
            block, end = headings[start : start + size], start + size
            while headings[end : end + size] == block:
                end += size
            if all(block) and len(set(block)) > 1 and end - start > max(size, sum(map(len, best))):
                best = [range(at, at + size) for at in range(start, end, size)]
    return best


def _spans_each(level: list[tuple[str, range]], blocks: list[range]) -> bool:
    """Whether the file itself shows a different spanner over each whole block."""
    return len({level[block.start][0] for block in blocks if level[block.start][1] == block}) == len(blocks)


def _widen(level: list[tuple[str, range]], blocks: list[range]) -> None:
    """Text, CSV and unmerged cells do not say how far a spanner reaches. One that tells blocks apart covers its own."""
    over = [{level[at] for at in block if level[at][0]} for block in blocks]
    texts = {"".join(text for text, _ in own) for own in over}
    if any(len(own) > 1 for own in over) or (len(texts) == 1 and not has_big_n(texts.pop())):
        return
    for block, own in zip(blocks, over, strict=True):
        for text, reach in own:
            if len(reach) < len(block):
                level[block.start : block.stop] = [(text, block)] * len(block)
