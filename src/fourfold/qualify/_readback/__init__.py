"""Reads a report's files as a person would: each cell under its printed headings, and beside its printed label.

It shares no code with the writers of these files, nor with QC's readers, so a fault in one cannot hide itself here.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

from fourfold.qualify._readback._blocks import PageBlock, grid_of_blocks
from fourfold.qualify._readback._docx import read_docx
from fourfold.qualify._readback._figures import forest_marks, heat_map_cells, profile_points, survival_curves
from fourfold.qualify._readback._html import read_html
from fourfold.qualify._readback._pdf import read_pdf
from fourfold.qualify._readback._rtf import read_rtf
from fourfold.qualify._readback._xlsx import read_xlsx, results_sheet

__all__ = [
    "PageBlock",
    "forest_marks",
    "grid_of_blocks",
    "heat_map_cells",
    "profile_points",
    "read_blocks",
    "results_sheet",
    "survival_curves",
]

_READERS: dict[str, Callable[[Path], Iterator[PageBlock]]] = {
    ".html": read_html,
    ".xlsx": read_xlsx,
    ".rtf": read_rtf,
    ".pdf": read_pdf,
    ".docx": read_docx,
}


def read_blocks(path: Path) -> list[PageBlock]:
    return list(_READERS[path.suffix](path))
