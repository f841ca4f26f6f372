"""What every format is read into, and how the pages of one table are joined."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fourfold.qualify._printout import Grid, joined, spaced, squeezed

_CONTINUED = "(continued)"


class ReadRow(NamedTuple):
    """`cells` begin with the label, which stands `indent` from the left, in any unit."""

    indent: float
    cells: list[str]


@dataclass
class PageBlock:
    """Titles, and then a table or a picture, and then footnotes. `headings` has each column's, outermost first.

    Of a PDF, `misplaced` has the words that run into others or off the page, and `drawn` those inside its figure.
    """

    name: str = ""
    paper: str = ""
    page_header: str = ""
    titles: list[str] = field(default_factory=list)
    headings: list[list[str]] = field(default_factory=list)
    rows: list[ReadRow] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)
    misplaced: list[str] = field(default_factory=list)
    drawn: str | None = None
    page_footer: str | None = None

    def add_heading_row(self, cells: Iterable[tuple[str, int]]) -> None:
        """Each cell has its text, and the number of columns that it spans."""
        texts = [text for text, span in cells for _ in range(span)]
        self.headings += [[] for _ in texts[len(self.headings) :]]
        for column, text in zip(self.headings, texts, strict=False):
            column.append(text)

    def add_paragraph(self, text: str, *, is_title: bool) -> None:
        if text.strip():
            (self.titles if is_title else self.footnotes).append(spaced(text))


def paper_of(inches: float) -> str:
    """By the length of its longer side."""
    return {11.0: "letter", 11.7: "a4"}.get(round(inches, 1), f"{inches:.1f} inches")


def grid_of_blocks(blocks: Sequence[PageBlock]) -> Grid:
    """Pages with the same headings follow each other. Those with others stand beside them, if their labels agree."""
    panels: dict[tuple[str, ...], list[ReadRow]] = {}
    for block in (each for each in blocks if each.headings):
        panels.setdefault(tuple(map(joined, block.headings)), []).extend(block.rows)
    is_listing = bool(blocks) and blocks[0].titles[0].startswith("Listing")
    grids = [[list(header), *_labelled(rows, len(header), is_listing=is_listing)] for header, rows in panels.items()]
    whole, *others = grids or [[]]
    for other in others:
        if [squeezed(row[0]) for row in other] != [squeezed(row[0]) for row in whole]:
            return [*whole, *other]
        whole = [[*left, *right[1:]] for left, right in zip(whole, other, strict=True)]
    return whole


def _labelled(rows: Sequence[ReadRow], width: int, *, is_listing: bool) -> Grid:
    """A label follows those that it is indented under. A listing leaves out a label that the record above has."""
    grid: Grid = []
    above: list[tuple[float, str]] = []
    for indent, (label, *cells) in rows:
        if is_listing and not label.strip() and grid:
            label = grid[-1][0]
        is_repeated = squeezed(label).endswith(_CONTINUED)
        own = spaced(label).removesuffix(_CONTINUED)
        above = [*(each for each in above if each[0] < indent), (indent, own)]
        if not is_repeated:
            grid.append([joined(text for _, text in above), *map(spaced, cells), *[""] * (width - 1 - len(cells))])
    return grid
