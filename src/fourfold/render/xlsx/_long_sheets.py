"""Writes the plain rows of a long sheet straight into a workbook's file. openpyxl's cells are slow and large."""

import io
from collections.abc import Iterator, Mapping, Sequence
from xml.sax.saxutils import escape
from zipfile import ZipFile

from openpyxl.utils import get_column_letter

from fourfold.render._archive import zipped
from fourfold.render._characters import printable
from fourfold.render.xlsx._workbook import INSIDE_AN_ESCAPE

Line = Sequence[str | float | None]


def with_rows(workbook: bytes, sheets: Mapping[int, Sequence[Line]]) -> bytes:
    """`sheets` has, by each sheet's number from 1, the rows that go between its headings and its last row."""
    parts = {f"xl/worksheets/sheet{number}.xml": lines for number, lines in sheets.items() if lines}
    with ZipFile(io.BytesIO(workbook)) as source:
        return zipped((name, _inserted(source.read(name), parts.get(name))) for name in source.namelist())


def _inserted(sheet: bytes, lines: Sequence[Line] | None) -> bytes:
    if not lines:
        return sheet
    headings, end, rest = sheet.partition(b"</row>")
    return b"".join([headings, end, *_rows(lines), rest])


def _rows(lines: Sequence[Line]) -> Iterator[bytes]:
    for row, line in enumerate(lines, start=2):
        cells = (_cell(f"{get_column_letter(column)}{row}", value) for column, value in enumerate(line, start=1))
        yield f'<row r="{row}">{"".join(cells)}</row>'.encode()


def _cell(place: str, value: str | float | None) -> str:
    if isinstance(value, float | int):
        return f'<c r="{place}"><v>{value!r}</v></c>'
    if not value:
        return ""
    runs = [f'<t xml:space="preserve">{escape(run)}</t>' for run in INSIDE_AN_ESCAPE.split(printable(value))]
    text = "".join(f"<r>{run}</r>" for run in runs) if runs[1:] else runs[0]
    return f'<c r="{place}" t="inlineStr"><is>{text}</is></c>'
