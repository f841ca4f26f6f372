"""Writes a worksheet from the top down, giving each row the height that its wrapped text needs."""

from collections.abc import Iterable, Sequence

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fourfold._errors import InputError
from fourfold._wrapping import wrap
from fourfold.render._widths import GAP
from fourfold.render.xlsx._style import style_name
from fourfold.render.xlsx._workbook import TALLEST_ROW, put_text
from fourfold.tables import Paper

INDENT = 3  # the characters that a step of indent takes
_LAST_ROW = 1_048_576


class SheetWriter:
    """`widths` are the characters that each column holds, as `measure` counts them."""

    def __init__(self, sheet: Worksheet, widths: Sequence[float], measure: Paper) -> None:
        self.sheet, self.row, self._widths, self._measure = sheet, 1, widths, measure
        self.line_height = 1.35 * measure.size
        self._lines = 1
        sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = self.line_height, True
        for column, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(column)].width = width + GAP

    def put(self, column: int, text: str, style: str, span: int = 1, *, indent: int = 0, ruled: bool = True) -> Cell:
        """`indent` is in steps. A cell that is not `ruled` lacks the rule that its style has above it."""
        cell = put_text(self.sheet, self.row, column, text)
        cell.style = style_name(style)
        if indent > 1:
            cell.alignment = Alignment("left", "top", wrap_text=True, indent=indent)
        if not ruled:
            cell.border = Border(bottom=cell.border.bottom)
        if len(text) > 255:
            cell.number_format = "General"  # older Excel shows a long text in the format `@` as ####
        if span > 1:
            self.sheet.merge_cells(None, self.row, column, self.row, column + span - 1)
        if style != "number":
            room = max(self._room(column, span) - INDENT * indent, 1)
            self._lines = max(self._lines, self._measure.height(text, room))
        return cell

    def _room(self, column: int, span: int) -> float:
        return sum(self._widths[column - 1 : column - 1 + span]) + GAP * (span - 1)

    def end_row(self, extra: float = 0) -> None:
        """`extra` is in lines, and below 0 for a thin row."""
        if self._lines + extra != 1:
            height = min((self._lines + extra) * self.line_height, TALLEST_ROW)
            self.sheet.row_dimensions[self.row].height = round(height, 2)
        self.row, self._lines = self.row + 1, 1
        if self.row > _LAST_ROW:
            raise InputError(
                f"The sheet '{self.sheet.title}' needs more than Excel's {_LAST_ROW} rows. "
                "Narrow the output, or leave out the format xlsx."
            )

    def across(self, texts: Iterable[str], style: str, extra: float = 0) -> None:
        """Each text over the whole width. One that is too tall for a row runs on in the next."""
        most = int(TALLEST_ROW / self.line_height)
        for text in texts:
            lines = wrap(text, self._room(1, len(self._widths)), self._measure.width)
            for start in range(0, len(lines), most):
                self.put(1, "".join(lines[start : start + most]), style, len(self._widths))
                self.end_row(extra)

    def titles(self, titles: Sequence[str]) -> None:
        self.across(titles, "title")
        if titles:
            self.end_row(-0.4)

    def footnotes(self, footnotes: Sequence[str]) -> None:
        for column in range(1, len(self._widths) + 1):
            self.put(column, "", "rule")
        self.end_row(-0.6)
        self.across(footnotes, "text")

    def repeat_rows_above(self, columns: int = 0) -> None:
        """Freeze them on the screen, and print them on every page."""
        self.sheet.freeze_panes = f"{get_column_letter(columns + 1)}{self.row}"
        self.sheet.print_title_rows = f"1:{self.row - 1}"
