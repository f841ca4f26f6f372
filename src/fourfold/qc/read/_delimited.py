"""Reads a table that was saved as CSV, or with another delimiter."""

import csv
import io

from fourfold.data import declared_delimiter, detect_delimiter
from fourfold.qc.read._escapes import unescaped
from fourfold.qc.read._pages import Page, Unreadable, row_of


def read_delimited(text: str, delimiter: str | None = None) -> list[Page]:
    source = io.StringIO(text, newline="")
    if declared_delimiter(text):
        source.readline()
    reader = csv.reader(source, delimiter=delimiter or detect_delimiter(text), strict=True)
    try:
        return [Page(1, [row_of(map(_shown, record)) for record in reader])]
    except csv.Error as error:
        raise Unreadable(f"Line {reader.line_num} is not CSV, or the file is cut short ({error}).") from None


def _shown(field: str) -> str:
    """Without the guards that keep Excel from taking a text for a formula or a date."""
    if field.startswith('="') and field.endswith('"'):
        field = field[2:-1]
    return unescaped(field[1:] if field[:2] in ("'=", "'+", "'-", "'@") else field)
