"""A finished table, flat and free of any format. Every renderer starts from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from typing import Literal

from fourfold.results import Calculation, Description, MethodUsed, Result, Undefined


@dataclass(frozen=True, slots=True)
class Cell:
    """`pieces` joined give the text: punctuation and numbers in turn, as in ("", "9", " (", "10.5", ")").

    Plain text is one piece. `results` are the statistics behind the cell in the order shown, with those that
    print nothing: the percentage of a zero count, or the limits of a lone `NE`.
    """

    pieces: tuple[str, ...] = ()
    results: tuple[Result, ...] = ()

    @property
    def text(self) -> str:
        return "".join(self.pieces)


BLANK = Cell()


@dataclass(frozen=True, kw_only=True)
class Column:
    """Neighbours with the same `spanner` share it. Where there is a big N, `(N=86)` stands under the heading."""

    heading: str
    spanner: str = ""
    arm: str = ""
    versus: str = ""
    big_n: Result | None = None
    text: bool = False  # flush left and free to wrap, not aligned on numbers

    @property
    def lines(self) -> tuple[str, ...]:
        return (self.heading, f"(N={self.big_n.text})") if self.big_n else (self.heading,)


@dataclass(frozen=True, kw_only=True, slots=True)
class Row:
    """A row with a `group` is indented under the row of that label. A heading has no cells.

    In a listing the headings are the arms. A record's `label` is its first column, which is `repeated`
    where the record above has the same, and is then blank except at the top of a page.
    """

    label: str
    group: str = ""
    cells: tuple[Cell, ...] = ()
    repeated: bool = False
    label_result: Result | None = None  # in a listing, the statistic behind the first column

    @property
    def heading(self) -> bool:
        """The records of a listing with one column have no cells either, but they have a group."""
        return not self.cells and not self.group


@dataclass(frozen=True, kw_only=True)
class Figure:
    """A forest plot, drawn from its table's rows and comparison columns."""

    titles: tuple[str, ...]
    footnotes: tuple[str, ...]
    axis_label: str
    ratio: bool
    margin: float | None = None
    favors: tuple[tuple[str, str], ...] = ()  # for each comparison, the labels left and right of no effect


@dataclass(frozen=True, kw_only=True)
class Table:
    """`columns` and each row's `cells` leave out the column of row labels, whose headings are `stub`."""

    name: str
    kind: Literal["Table", "Listing"] = "Table"
    number: str = ""
    titles: tuple[str, ...] = ()  # "Table 14.1.1", the title, and the population
    page_header: str = ""
    stub: tuple[str, ...] = ()
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    empty_text: str = ""  # the body's one line, where there are no rows
    footnotes: tuple[str, ...] = ()  # generated notes, the user's, the abbreviations, and the source line
    figure: Figure | None = None
    description: Description | None = None
    # What a reader sees on opening a number. A table from counts alone has these, but no description.
    methods: tuple[MethodUsed, ...] = ()
    calculations: tuple[Calculation, ...] = ()
    undefined: tuple[Undefined, ...] = ()

    def indents(self, row: Row) -> bool:
        """A listing's records stand flush under their arm."""
        return bool(row.group) and self.kind != "Listing"

    def gaps(self) -> list[bool]:
        """For each row, whether space parts it from the row above: at the start of a group, and after its end."""
        grouped = [False, *(bool(row.group) for row in self.rows), False]
        return [i > 0 and not grouped[i + 1] and (grouped[i] or grouped[i + 2]) for i in range(len(self.rows))]

    def column_cells(self, index: int) -> list[Cell]:
        """One cell a row, with a blank for each heading."""
        return [row.cells[index] if row.cells else BLANK for row in self.rows]

    def results(self) -> Iterator[Result]:
        """Every statistic in the table, in reading order."""
        yield from (column.big_n for column in self.columns if column.big_n)
        for row in self.rows:
            if row.label_result:
                yield row.label_result
            for cell in row.cells:
                yield from cell.results

    def spanners(self) -> list[tuple[str, int]]:
        """Each run of columns with one spanner, or with none, and its length. Empty where no column has one."""
        runs = [(text, len(list(run))) for text, run in groupby(column.spanner for column in self.columns)]
        return runs if any(text for text, _ in runs) else []


@dataclass(frozen=True, kw_only=True)
class Document:
    """The tables of one run, in order."""

    title: str
    tables: tuple[Table, ...]
    time: datetime
    paper: Literal["letter", "a4"] = "letter"
