"""What an output is meant to print, taken from the finished table before any file is written."""

from collections.abc import Sequence
from typing import Literal

from matplotlib.text import Text

from fourfold.qualify._printout import Grid, Printout, joined, spaced
from fourfold.render import figures
from fourfold.tables import Figure, Table


def intended(printed: Sequence[Table | Figure], paper: Literal["letter", "a4"], *, draw: bool = True) -> Printout:
    """Drawing is slow, and gives only the labels inside the figures."""
    printout = Printout()
    printout.texts["paper"] = [paper]
    for each in printed:
        prefix = "figure-" if isinstance(each, Figure) else ""
        printout.texts["page-header"] = [each.page_header]
        printout.texts[f"{prefix}title"] += each.titles
        printout.texts[f"{prefix}footnote"] += each.footnotes
        if isinstance(each, Table):
            printout.grid = _grid(each)
        elif draw:
            for drawing in figures.drawings(each, paper):
                texts = (text for text in drawing.plot.findobj(Text) if text.get_visible())
                printout.texts["figure-label"] += filter(None, (spaced(text.get_text()) for text in texts))
    return printout


def _grid(table: Table) -> Grid:
    headings = [joined(map(" ".join, (*(each.lines for each in own.above), own.lines))) for own in table.columns]
    blank = [""] * len(headings)
    rows = [
        [
            joined([row.label] if table.kind == "Listing" else [*row.groups, row.label]),
            *([spaced(cell.text) for cell in row.cells] or blank),
        ]
        for row in table.rows
    ]
    return [[joined(table.stub), *headings], *(rows or [[table.empty_text, *blank]])]
