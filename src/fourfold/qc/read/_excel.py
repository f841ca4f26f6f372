"""Reads each visible worksheet as one page, with numbers as Excel displays them."""

import io
import re
import warnings
from datetime import date, datetime, time
from typing import Any

from fourfold.qc.read._archive import opened_archive
from fourfold.qc.read._excel_formats import COMPARISONS, displayed_number
from fourfold.qc.read._pages import Box, Line, Page, Unreadable, raised, struck
from fourfold.qc.read._shifted import unshifted

_MOST_CELLS = 5_000_000
_RULE_SIGNS = {
    "lessThan": ["<"], "lessThanOrEqual": ["<="], "greaterThan": [">"], "greaterThanOrEqual": [">="],
    "equal": ["="], "notEqual": ["<>"], "between": [">=", "<="],
}  # fmt: skip
_CONSTANT = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?", re.IGNORECASE)


def read_excel(content: bytes) -> list[Page]:
    import openpyxl

    opened_archive(content, "Excel workbook")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about features that openpyxl would drop on saving
            workbook = openpyxl.load_workbook(io.BytesIO(content), data_only=True, rich_text=True)
    except Exception as error:  # a damaged archive raises almost anything
        raise Unreadable(f"The file is not a whole, unencrypted Excel workbook ({error}).") from None
    return [_page(sheet, number) for number, sheet in enumerate(workbook.worksheets, start=1)]


def _page(sheet: Any, number: int) -> Page:
    page = Page(number, name=sheet.title)
    if sheet.sheet_state != "visible":
        page.notes.append(f"The hidden sheet {sheet.title} was set aside.")
        return page
    if sheet.max_row * sheet.max_column > _MOST_CELLS:
        raise Unreadable(f"The sheet {sheet.title} spans more than {_MOST_CELLS} cells. Clear those not in use.")
    hidden_rows = {row for row, shape in sheet.row_dimensions.items() if shape.hidden}
    hidden_columns = {
        column
        for shape in sheet.column_dimensions.values()
        if shape.hidden
        for column in range(shape.min, shape.max + 1)
    }
    if hidden_rows or hidden_columns:
        page.notes.append(f"The hidden rows and columns of the sheet {sheet.title} were set aside.")
    _apply_rules(sheet, page)
    spans = {(area.min_row, area.min_col): area.max_col + 1 for area in sheet.merged_cells.ranges}
    rows = [row for row in sheet.iter_rows() if row[0].row not in hidden_rows]
    used = {cell.column for row in rows for cell in row if cell.value is not None} - hidden_columns
    below = {
        (row, area.min_col) for area in sheet.merged_cells.ranges for row in range(area.min_row + 1, area.max_row + 1)
    }
    page.lines = unshifted([_line([cell for cell in row if cell.column in used], spans, below) for row in rows])
    return page


def _apply_rules(sheet: Any, page: Page) -> None:
    """Gives each number the format of the first rule of conditional formatting that it meets."""
    rules = [
        (rule, area.sqref)
        for area in sheet.conditional_formatting
        for rule in area.rules
        if rule.dxf is not None and rule.dxf.numFmt is not None
    ]
    numbers = [cell for row in sheet.iter_rows() for cell in row if type(cell.value) in (int, float)] if rules else []
    for rule, area in sorted(rules, key=lambda each: -each[0].priority):
        signs = _RULE_SIGNS.get(rule.operator) if rule.type == "cellIs" else None
        if not signs or not all(map(_CONSTANT.fullmatch, rule.formula)):
            page.notes.append(f"A number format that depends on a formula was not applied to {sheet.title}!{area}.")
            continue
        tests = [(COMPARISONS[sign], float(limit)) for sign, limit in zip(signs, rule.formula, strict=False)]
        for cell in numbers:
            if all(test(cell.value, limit) for test, limit in tests) and cell.coordinate in area:
                cell.number_format = rule.dxf.numFmt.formatCode


def _line(cells: list[Any], spans: dict[tuple[int, int], int], below: set[tuple[int, int]]) -> Line:
    """`spans` has the right edge of each merged cell, and `below` the cells that one covers in later rows."""
    boxes: list[Box] = []
    for cell in cells:
        if not boxes or cell.column >= boxes[-1].right:
            right = spans.get((cell.row, cell.column), cell.column + 1)
            indent = 0 if cell.value is None else cell.alignment.indent
            text = _displayed(cell.value, cell.number_format)
            boxes.append(Box(struck(text) if text and cell.font.strike else text, cell.column, right, indent))
    merged = frozenset(at for at, box in enumerate(boxes) if (cells[0].row, box.left) in below)
    return Line(tuple(boxes), merged=merged)


def _displayed(value: Any, pattern: str) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return "".join(_run(run) for run in value)
    if isinstance(value, datetime) and "h" not in pattern.lower():
        return value.date().isoformat()
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return displayed_number(value, pattern)
    return str(value)


def _run(run: Any) -> str:
    if isinstance(run, str) or run.font is None:
        return str(run)
    text = raised(str(run)) if run.font.vertAlign == "superscript" else str(run)
    return struck(text) if run.font.strike else text
