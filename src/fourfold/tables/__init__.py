"""Internal: results become flat, format-neutral tables."""

from fourfold.tables._alignment import Part, aligned, aligned_parts
from fourfold.tables._build import build_document
from fourfold.tables._cells import cell_of
from fourfold.tables._model import Cell, Column, Document, Figure, Row, Table

__all__ = [
    "Cell",
    "Column",
    "Document",
    "Figure",
    "Part",
    "Row",
    "Table",
    "aligned",
    "aligned_parts",
    "build_document",
    "cell_of",
]
