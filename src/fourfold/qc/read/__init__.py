"""Internal: from the bytes of production's file to its tables. Nothing here knows our own tables.

    bytes ─ read_pages ─ pages of lines and cells ─ tables_in ─ tables with titles, headers, rows and footnotes

`_pages` defines the first form, and `_model` the second. Each format has a reader of its own.
"""

from fourfold.qc._labels import without_page_number
from fourfold.qc.read._formats import SUFFIXES, TEXT_SUFFIXES, content_of, read_pages
from fourfold.qc.read._model import PageTop, PrintedColumn, PrintedPanel, PrintedRow, PrintedTable
from fourfold.qc.read._pages import Box, Line, Page, Unreadable
from fourfold.qc.read._row_paths import with_paths
from fourfold.qc.read._tables import table_of, tables_in

__all__ = [
    "SUFFIXES", "TEXT_SUFFIXES", "Box", "Line", "Page", "PageTop", "PrintedColumn", "PrintedPanel", "PrintedRow",
    "PrintedTable", "Unreadable", "content_of", "read_pages", "table_of", "tables_in",
    "with_paths", "without_page_number",
]  # fmt: skip
