"""What every workbook needs: text that stays text, sheet names that Excel accepts, and the same bytes each time."""

import io
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from fourfold._errors import OutputError, warn
from fourfold._wrapping import wrap
from fourfold.render._archive import zipped
from fourfold.render._characters import printable

TALLEST_ROW = 409  # points
_LONGEST_TEXT = 32_767
_LONGEST_NAME = 31
_NOT_IN_A_NAME = re.compile(r"[\\/?*:\[\]\t\r\n]")
# Excel reads `_x0041_` as `A`, unless it is parted between two runs of text.
INSIDE_AN_ESCAPE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4}_)")
# Excel would flag each count that is stored as text. openpyxl cannot write the element that stops it.
_NUMBERS_MAY_BE_TEXT = b'<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>'
_AFTER_IGNORED_ERRORS = re.compile(rb"(?=<(?:drawing|legacyDrawing|tableParts|/worksheet)\b)")


def put_text(sheet: Worksheet, row: int, column: int, text: str) -> Cell:
    """Write `text` as text, even where it looks like a formula, an error value or a number. Returns the cell."""
    text = printable(text)
    if len(text) > _LONGEST_TEXT // 2 and len(cut := _cut(text, _LONGEST_TEXT)) < len(text):
        warn(
            f"Sheet '{sheet.title}', row {row}, column {column}: Excel holds {_LONGEST_TEXT} characters in a cell, "
            f"so this text of {len(text)} is cut short. The other formats have all of it."
        )
        text = cut
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell), "only the first cell of a merged range holds text"
    if text:
        cell.value = CellRichText(INSIDE_AN_ESCAPE.split(text)) if INSIDE_AN_ESCAPE.search(text) else text
        cell.data_type = "s"
    return cell


def _cut(text: str, length: int) -> str:
    """Excel counts UTF-16 units, of which an emoji has two."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore")


def fit_rows(sheet: Worksheet) -> None:
    """Give each row of a plain sheet the height of its wrapped text. LibreOffice may not do so on opening it."""
    for number, row in enumerate(sheet.iter_rows(), start=1):
        rooms = (sheet.column_dimensions[get_column_letter(column)].width for column in range(1, len(row) + 1))
        texts = (str(cell.value or "") for cell in row)
        lines = max(len(wrap(text, 0.9 * room, len)) for text, room in zip(texts, rooms, strict=True))
        sheet.row_dimensions[number].height = min(15 * lines, TALLEST_ROW)


def sheet_names(wanted: Iterable[str], *, taken: Iterable[str] = ()) -> list[str]:
    """For each wanted name, the nearest that Excel accepts and that no other sheet has."""
    used = {name.casefold() for name in (*taken, "History")}  # Excel keeps History for itself
    names = []
    for text in wanted:
        stem = _NOT_IN_A_NAME.sub("-", printable(text)).strip("' ") or "Table"
        name, copy = _cut(stem, _LONGEST_NAME).rstrip("' "), 1
        while name.casefold() in used:
            copy += 1
            suffix = f" ({copy})"
            name = _cut(stem, _LONGEST_NAME - len(suffix)) + suffix
        used.add(name.casefold())
        names.append(name)
    return names


def workbook_bytes(workbook: Workbook, time: datetime) -> bytes:
    """The .xlsx file. `time` is the only date in it, so the same workbook gives the same bytes."""
    workbook.properties.creator = "fourfold"
    workbook.properties.created = workbook.properties.modified = time.astimezone(UTC).replace(tzinfo=None)
    stamped = io.BytesIO()
    try:
        ExcelWriter(workbook, ZipFile(stamped, "w")).save()
    except OSError as error:  # openpyxl writes each sheet through a temporary file
        raise OutputError(
            f"Cannot build a workbook in the folder for temporary files: {error.strerror}. "
            "Free some space there, or set TMPDIR to another folder. Earlier outputs are unchanged."
        ) from None
    with ZipFile(stamped) as source:
        return zipped((name, _quietened(name, source.read(name))) for name in source.namelist())


def _quietened(name: str, content: bytes) -> bytes:
    is_sheet = name.startswith("xl/worksheets/sheet")
    return _AFTER_IGNORED_ERRORS.sub(_NUMBERS_MAY_BE_TEXT, content, count=1) if is_sheet else content
