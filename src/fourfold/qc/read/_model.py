"""A table as production printed it, whatever the file's format. Nothing here depends on our own tables."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fourfold.qc._labels import Caption


@dataclass(frozen=True)
class PrintedColumn:
    """`headings` run from the outermost spanner down, as in `("Placebo (N=86)", "n (%)")`.

    Lines that stand over the same columns are one heading. A column with no heading has none. `lines` has the
    column's text in each line of the header as it was printed, blanks included.
    """

    headings: tuple[str, ...]
    lines: tuple[str, ...] = field(default=(), compare=False)

    @property
    def name(self) -> str:
        return " / ".join(self.headings)


@dataclass(frozen=True)
class PrintedRow:
    """One row of the body.

    `cells` has the text of every column, labels included, with its padding removed. `depth` is the indent of the first
    cell, in characters. `path` is the row's full name, outermost first: the `page_titles`, the rows that it stands
    under, and the text of each label column, carried down where it is left blank. It is inferred, and `cells` are not.
    """

    page: int
    cells: tuple[str, ...]
    depth: float = 0
    path: tuple[str, ...] = ()
    page_titles: tuple[str, ...] = ()  # titles that only some pages have, such as `Parameter: Sodium`
    is_heading: bool = False  # it has labels alone
    is_continued: bool = False  # its label ended in `(continued)`
    is_joined: bool = False  # a page break cut it, perhaps within a word
    below: tuple[str, ...] = ()  # where it ends a page, the next lines: footnotes, or else more of its first column


@dataclass(frozen=True)
class PrintedPanel:
    """The rows of all the pages that have the same column headers. The first `label_count` columns name the rows."""

    columns: tuple[PrintedColumn, ...]
    label_count: int
    rows: tuple[PrintedRow, ...]
    pages: tuple[int, ...]
    wraps: bool = False  # it was aligned text, so a long label or cell may still be spread over several rows


class PageTop(NamedTuple):
    """The texts above one printing of the column headers, in order, each with whether it is in the page's margin."""

    page: int
    texts: tuple[tuple[str, bool], ...]


@dataclass(frozen=True)
class PrintedTable:
    """A table with its pages joined. It has several `panels` if it is too wide for a page, or if its headers change.

    `page_header` has the texts above the table's number, such as the protocol, and `titles` those below. Each text is
    given once, without page numbers. A figure, or a table that says only "No data", has no panels.
    """

    caption: Caption | None
    sheet: str
    pages: tuple[int, ...]
    page_header: tuple[str, ...]
    titles: tuple[str, ...]
    panels: tuple[PrintedPanel, ...]
    footnotes: tuple[str, ...]
    tops: tuple[PageTop, ...] = field(default=(), compare=False)

    @property
    def name(self) -> str:
        """Such as `Table 14.1.2`. With no number, its first title or its sheet."""
        if self.caption:
            return f"{self.caption.kind} {self.caption.number}"
        return next(iter(self.titles), self.sheet)
