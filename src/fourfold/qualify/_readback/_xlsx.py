"""Reads report.xlsx, by the styles of its cells."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.worksheet.worksheet import Worksheet

from fourfold.qualify._readback._blocks import PageBlock, ReadRow

_RESULTS = "Results"


def read_xlsx(path: Path) -> Iterator[PageBlock]:
    for sheet in load_workbook(path).worksheets:
        if sheet.title != _RESULTS:
            yield from _read_sheet(sheet)


def _read_sheet(sheet: Worksheet) -> Iterator[PageBlock]:
    """A rule parts the body from the footnotes."""
    spans: dict[object, int] = {
        (each.min_row, each.min_col): each.size["columns"] for each in sheet.merged_cells.ranges
    }
    paper = {1: "letter", 9: "a4"}.get(int(sheet.page_setup.paperSize or 0), "another")
    block, is_below = PageBlock(paper=paper), False
    for row in sheet.iter_rows():
        style, texts = str(row[0].style).removeprefix("Table "), [str(cell.value or "") for cell in row]
        if style == "title" and is_below:
            yield block
            block, is_below = PageBlock(paper=paper), False
        if style == "title" or is_below:
            block.add_paragraph(texts[0], is_title=style == "title")
        elif style.endswith(("spanner", "heading")):
            block.add_heading_row(_spanning(texts, [spans.get((cell.row, cell.column), 1) for cell in row]))
            block.headings[0] = texts[0].split("\n")
        elif style == "rule":
            is_below = True
        elif any(texts):
            block.rows.append(ReadRow(row[0].alignment.indent, texts))
    yield block


def _spanning(texts: list[str], spans: list[int]) -> Iterator[tuple[str, int]]:
    column = 0
    while column < len(texts):
        yield texts[column], spans[column]
        column += spans[column]


def results_sheet(path: Path) -> list[dict[Any, Any]]:
    """The rows of the sheet of unrounded results, by their headings."""
    workbook = load_workbook(path, read_only=True)
    header, *rows = workbook[_RESULTS].iter_rows(values_only=True)
    workbook.close()
    return [dict(zip(header, row, strict=False)) for row in rows]
