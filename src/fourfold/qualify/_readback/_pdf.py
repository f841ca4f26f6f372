"""Reads report.pdf from where its words and rules stand on the page.

A table has three rules of full width: above its headings, under them, and under its last row. A shorter rule is under a
spanner, and runs over that spanner's columns.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2.raw import FPDF_PAGEOBJ_PATH, FPDF_PAGEOBJ_TEXT

from fourfold.qualify._readback._blocks import PageBlock, ReadRow, paper_of

_NEAR, _INDENT, _LEAST_LEADING, _MARGIN = 1.5, 14, 5, 27  # points


class _Ink(NamedTuple):
    """A line of text, or with no text a rule. `y` is its base line, measured upwards."""

    left: float
    right: float
    y: float
    text: str = ""
    is_bold: bool = False


def read_pdf(path: Path) -> Iterator[PageBlock]:
    with pdfium.PdfDocument(path.read_bytes()) as document:
        for page in document:
            drawn: list[str] = []
            ink = list(_ink(page, drawn))
            block = _read_page(ink, paper_of(page.get_width() / 72))
            block.misplaced = list(_misplaced([each for each in ink if each.text], *page.get_size()))
            block.drawn = " ".join(drawn)
            yield block


def _misplaced(words: Sequence[_Ink], width: float, height: float) -> Iterator[str]:
    downwards = sorted(words, key=lambda word: -word.y)
    for place, word in enumerate(downwards, start=1):
        level = takewhile(lambda other, y=word.y: y - other.y < _LEAST_LEADING, downwards[place:])  # type: ignore[misc]
        is_outside = min(word.left, word.y, width - word.right, height - word.y) < _MARGIN
        if is_outside or any(_gap(word, other) < 0 for other in level):
            yield word.text


def _ink(page: Any, drawn: list[str]) -> Iterator[_Ink]:
    """In the order of drawing. The words inside a figure go to `drawn`: they alone are not of fixed width."""
    for each in page.get_objects([FPDF_PAGEOBJ_TEXT, FPDF_PAGEOBJ_PATH], textpage=page.get_textpage()):
        left, bottom, right, top = each.get_bounds()
        if each.type == FPDF_PAGEOBJ_PATH:
            yield _Ink(left, right, (bottom + top) / 2)
        elif text := each.extract().strip():
            start, font = each.get_matrix(), each.get_font().get_base_name()
            if "Mono" in font:
                yield _Ink(start.e, right, start.f, text, "Bold" in font)
            elif min(left, bottom, page.get_width() - right, page.get_height() - top) > 0:
                drawn.append(text)


def _read_page(ink: Sequence[_Ink], paper: str) -> PageBlock:
    words = [each for each in ink if each.text]
    titles = [each for each in words if each.is_bold]
    block = PageBlock(paper=paper, page_header=words[0].text, titles=[each.text for each in titles])
    block.page_footer = min(words, key=lambda each: each.y).text
    words = [each for each in words if each.y < titles[-1].y and not each.text.startswith("Report page")]
    rules = [each for each in ink if not each.text]
    if not block.titles[0].startswith(("Figure", "Contents")) and rules:
        top, *spanners, middle, bottom = rules
        columns = _read_headings([each for each in words if each.y > middle.y], spanners, top.left, block)
        block.rows = _rows([each for each in words if middle.y > each.y > bottom.y], columns, top)
        words = [each for each in words if each.y < bottom.y]
    block.footnotes = [each.text for each in words]
    return block


def _gap(one: _Ink, other: _Ink) -> float:
    """Below 0 where they overlap from side to side."""
    return max(one.left, other.left) - min(one.right, other.right)


def _read_headings(words: Sequence[_Ink], spanners: Sequence[_Ink], margin: float, block: PageBlock) -> list[_Ink]:
    """Returns the reach of each column's heading, from side to side."""
    over: dict[_Ink, list[str]] = {rule: [] for rule in spanners}
    own: list[_Ink] = []
    for word in words:
        under = [rule for rule in spanners if rule.y < word.y and _gap(rule, word) < 0]
        if under:
            over[max(under, key=lambda rule: rule.y)].append(word.text)
        else:
            own.append(word)
    stacks: list[list[_Ink]] = []
    for word in own:  # a heading's lines are drawn from the top down
        if stacks and word.y < stacks[-1][-1].y:
            stacks[-1].append(word)
        else:
            stacks.append([word])
    stub = stacks.pop(0) if stacks[0][0].left < margin + _NEAR else []
    block.headings = [
        [" ".join(each.text for each in stub if each.left == left) for left in sorted({each.left for each in stub})]
    ]
    columns = [_Ink(min(each.left for each in stack), max(each.right for each in stack), 0) for stack in stacks]
    for stack, column in zip(stacks, columns, strict=True):
        above = [" ".join(texts) for rule, texts in over.items() if _gap(rule, column) < 0]
        block.headings.append([*above, " ".join(each.text for each in stack)])
    return columns


def _rows(words: Sequence[_Ink], columns: Sequence[_Ink], table: _Ink) -> list[ReadRow]:
    """A label's lines are drawn before its cells, and the first of them is level with each cell's first."""
    edge = _edge_of_labels(words, columns, table)
    rows: list[tuple[_Ink, list[str]]] = []
    for word, before in zip(words, [None, *words], strict=False):
        column = 0 if word.left < edge else 1 + min(range(len(columns)), key=lambda index: _gap(columns[index], word))
        level = next((index for index, (first, _) in enumerate(rows) if abs(first.y - word.y) < _NEAR), None)
        if column and level is not None:
            for _, wrapped in rows[level + 1 :]:
                rows[level][1][0] += f" {wrapped[0]}"
            del rows[level + 1 :]
        elif not (column and before and rows[-1][1][column] and _gap(before, word) < 0 and before.left > edge):
            rows.append((word, [""] * (len(columns) + 1)))
        rows[-1][1][column] += f" {word.text}"
    return [ReadRow(round(first.left - table.left) if cells[0] else 0, cells) for first, cells in rows]


def _edge_of_labels(words: Sequence[_Ink], columns: Sequence[_Ink], table: _Ink) -> float:
    """A label begins at the margin, or at most a step of indent beyond another label."""
    edge = table.left + _NEAR
    for left in sorted({each.left for each in words}):
        if left < min(edge + _INDENT, columns[0].left - _NEAR):
            edge = max(edge, left + _NEAR)
    return edge
