"""Finds tables in text that is only aligned and has no cells: fixed-width listings and PDF.

A reader gives each page's words with their positions. From these come the regions that are tables (`_regions`), the
columns of each (`_gutters`), and its rows of cells (`_cells`).
"""

from fourfold.qc.read.aligned._cells import tabulated
from fourfold.qc.read.aligned._words import PlacedLine, PlacedWord, Span, placed_line

__all__ = ["PlacedLine", "PlacedWord", "Span", "placed_line", "tabulated"]
