"""Internal: results become flat, format-neutral tables."""

from fourfold.tables._model import Cell, Column, Document, Figure, Row, Table

__all__ = ["Cell", "Column", "Document", "Figure", "Row", "Table"]
