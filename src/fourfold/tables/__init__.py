"""Internal: results become flat, format-neutral tables."""

from fourfold.tables._alignment import Part, aligned, aligned_parts
from fourfold.tables._build import build_document
from fourfold.tables._model import (
    BLANK,
    Cell,
    Column,
    Document,
    Figure,
    Heading,
    Row,
    Table,
    grid_of,
    group_ends,
    held_with_next,
    joined_spanners,
    spanner_rows,
)
from fourfold.tables._wording import Wording
from fourfold.tables.pages._breaks import continued, page_breaks
from fourfold.tables.pages._columns import GAP, INDENT, ColumnPanel
from fourfold.tables.pages._paginate import PageRow, paginate
from fourfold.tables.pages._paper import INCH, SMALLEST_TYPE, Frame, Paper, frame

__all__ = [
    "BLANK",
    "GAP",
    "INCH",
    "INDENT",
    "SMALLEST_TYPE",
    "Cell",
    "Column",
    "ColumnPanel",
    "Document",
    "Figure",
    "Frame",
    "Heading",
    "PageRow",
    "Paper",
    "Part",
    "Row",
    "Table",
    "Wording",
    "aligned",
    "aligned_parts",
    "build_document",
    "continued",
    "frame",
    "grid_of",
    "group_ends",
    "held_with_next",
    "joined_spanners",
    "page_breaks",
    "paginate",
    "spanner_rows",
]
