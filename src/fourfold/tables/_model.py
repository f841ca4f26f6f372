"""A finished table, flat and free of any format. Every renderer starts from it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby
from typing import Any, Literal, NamedTuple

from fourfold.results import (
    PATH_MARK,
    Calculation,
    Denominator,
    Description,
    Measure,
    MethodUsed,
    Result,
    Statistic,
    Undefined,
)

_SHORT_GROUP = 12  # rows


@dataclass(frozen=True, slots=True)
class Cell:
    """One printed cell, with the results behind it.

    `pieces` joined give the text: punctuation and numbers in turn, as in ("", "9", " (", "10.5", ")").

    Plain text is one piece. `results` are the statistics behind the cell in the order shown, with those that
    print nothing: the percentage of a zero count, or the limits of a lone `NE`.
    """

    pieces: tuple[str, ...] = ()
    results: tuple[Result, ...] = ()
    measure: Measure | None = None
    denominator: Denominator | None = None  # what its percentage is of, where the cell does not show that
    sample_size: int | None = None  # the subjects with a value, behind a mean or a median
    basis: Mapping[str, float] | None = field(default=None, compare=False)  # unprinted numbers that it rests on

    @property
    def text(self) -> str:
        return "".join(self.pieces)


BLANK = Cell()


@dataclass(frozen=True)
class Heading:
    """Words over one column or several. Where there is a big N, `(N=86)` stands under them."""

    text: str
    big_n: Result | None = None

    @property
    def lines(self) -> tuple[str, ...]:
        return (self.text, f"(N={self.big_n.text})") if self.big_n else (self.text,)


@dataclass(frozen=True, kw_only=True)
class Column:
    """One printed column, apart from that of the row labels.

    `above` holds the spanners over its heading, outermost first. Neighbours with the same spanners share them.
    """

    heading: str
    above: tuple[Heading, ...] = ()
    arm: str = ""
    versus: str = ""
    big_n: Result | None = None
    text: bool = False  # flush left and free to wrap, not aligned on numbers
    name: str = ""  # its unique name in a DataFrame

    @property
    def lines(self) -> tuple[str, ...]:
        return Heading(self.heading, self.big_n).lines

    @property
    def spanner(self) -> str:
        return " ".join(heading.text for heading in self.above if heading.text)


class Span(NamedTuple):
    """One cell in a row of spanners: a heading over `columns`, or a blank."""

    heading: Heading
    columns: range


def spanner_rows(columns: Sequence[Column]) -> list[list[Span]]:
    """The rows of spanners over these columns, from the top. Each row covers every column.

    A spanner stands as low as it can, so `Placebo` is level with `Low` and `High`, and not with `Drug` over them.
    """
    rows: list[list[Span]] = []  # from the bottom

    def place(indices: Sequence[int], depth: int) -> int:
        """Places the spanners over `indices` from this depth inwards. Returns how many rows they take."""
        tallest = 0
        for headings, run in groupby(indices, lambda index: columns[index].above[depth : depth + 1]):
            under = list(run)
            if headings:
                level = place(under, depth + 1)
                if any(headings[0].lines):
                    if level == len(rows):
                        rows.append([])
                    rows[level].append(Span(headings[0], range(under[0], under[-1] + 1)))
                    level += 1
                tallest = max(tallest, level)
        return tallest

    place(range(len(columns)), 0)
    return [list(_with_blanks(row, len(columns))) for row in reversed(rows)]


def _with_blanks(spans: Sequence[Span], count: int) -> Iterator[Span]:
    start = 0
    for span in spans:
        if span.columns.start > start:
            yield Span(Heading(""), range(start, span.columns.start))
        yield span
        start = span.columns.stop
    if start < count:
        yield Span(Heading(""), range(start, count))


@dataclass(frozen=True, kw_only=True, slots=True)
class Row:
    """One printed row.

    `groups` holds the labels of the rows that it is indented under, outermost first. A `heading` has no cells.

    In a listing a record's `label` is its first column, which is `repeated` where the record above has the same,
    and is then blank except at the top of a page.
    """

    label: str
    groups: tuple[str, ...] = ()
    cells: tuple[Cell, ...] = ()
    repeated: bool = False
    label_result: Result | None = None  # behind a listing's first column, or the N in a label such as Placebo (N=86)
    new_page: bool = False
    heading: bool = False

    @property
    def group(self) -> str:
        return PATH_MARK.join(self.groups)


@dataclass(frozen=True, kw_only=True)
class Table:
    """One output as it is printed, with its titles and footnotes.

    `columns` and each row's `cells` leave out the column of row labels, whose headings are `stub`.
    """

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
    description: Description | None = None
    # What a reader sees on opening a number. A table from counts alone has these, but no description.
    methods: tuple[MethodUsed, ...] = ()
    calculations: tuple[Calculation, ...] = ()
    undefined: tuple[Undefined, ...] = ()
    statistics: tuple[Statistic, ...] = ()  # those that its type declares, beyond the common ones

    def stub_text(self, indent: int) -> str:
        """The headings over the row labels, a line each, indented as their rows are."""
        return "\n".join(" " * indent * depth + line for depth, line in enumerate(self.stub))

    def indents(self, row: Row) -> int:
        """How many steps the row's label is indented. A listing's records stand flush under their headings."""
        return 0 if self.kind == "Listing" else len(row.groups)

    def gaps(self) -> list[bool]:
        """For each row, whether space parts it from the row above: after a group's end, and before its start.

        No space parts a group from its first row.
        """
        depths = [len(row.groups) for row in self.rows]
        neighbours = zip([-1, *depths], depths, [*depths[1:], 0], strict=False)
        return [own < above or above == own < below for above, own, below in neighbours]

    def page_starts(self) -> list[int]:
        """The rows that ask for a new page, apart from those that would leave only headings on the page before."""
        rows = self.rows
        return [
            index
            for index, row in enumerate(rows)
            if row.new_page
            and index
            and not (rows[index - 1].heading and len(rows[index - 1].groups) < len(row.groups))
        ]

    def column_cells(self, index: int) -> list[Cell]:
        """One cell a row, with a blank for each heading."""
        return [row.cells[index] if row.cells else BLANK for row in self.rows]

    def results(self) -> Iterator[Result]:
        """Every statistic in the table, in reading order. A big N comes once, however often it is printed."""
        sizes = (each.big_n for column in self.columns for each in (*column.above, Heading("", column.big_n)))
        seen = dict.fromkeys(filter(None, sizes))
        yield from seen
        for row in self.rows:
            if row.label_result and self.kind == "Listing":
                yield row.label_result
            elif row.label_result and row.label_result not in seen:
                seen[row.label_result] = None
                yield row.label_result
            for cell in row.cells:
                yield from cell.results

    def spanners(self) -> list[tuple[str, int]]:
        """The spanners joined into one row, for a house style that prints one: each text, and the columns under it."""
        runs = [(text, len(list(run))) for text, run in groupby(map(joined_spanners, self.columns))]
        return runs if any(text for text, _ in runs) else []


def group_ends(depths: Sequence[int]) -> list[int]:
    """For each row, where the deeper rows that follow it end: [0, 1, 1, 0] gives [3, 2, 3, 4]."""
    ends = [len(depths)] * len(depths)
    still_open: list[int] = []
    for row, depth in enumerate(depths):
        while still_open and depths[still_open[-1]] >= depth:
            ends[still_open.pop()] = row
        still_open.append(row)
    return ends


def held_with_next(depths: Sequence[int]) -> list[bool]:
    """For each row, whether a program that breaks its own pages should keep it with the next.

    That is all through a short group, and at both ends of a long one.
    """
    held = [False] * len(depths)
    for row, end in enumerate(group_ends(depths)):
        for each in range(row, end - 1) if end - row <= _SHORT_GROUP else (row, row + 1, end - 2):
            held[each] = True
    return held


def joined_spanners(column: Column) -> str:
    """All that stands over a column's heading, with any big N, as one text."""
    return " ".join(line for heading in column.above for line in heading.lines if line)


@dataclass(frozen=True, kw_only=True)
class Figure:
    """A plot of the output called `name`. Its `kind`, such as `forest`, says what draws it and what `options` it takes.

    `table` is the output's grid, printed or not. `results` are all the output's, also those that stand in no cell.
    """

    name: str
    kind: str
    number: str = ""
    titles: tuple[str, ...] = ()
    footnotes: tuple[str, ...] = ()
    page_header: str = ""
    table: Table = field(hash=False)
    results: tuple[Result, ...] = field(default=(), hash=False)
    options: Mapping[str, Any] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, kw_only=True)
class Document:
    """The tables and figures of one run, in order. Those of one output have its name, and stand together."""

    title: str
    outputs: tuple[Table | Figure, ...]
    time: datetime
    paper: Literal["letter", "a4"] = "letter"

    @property
    def tables(self) -> tuple[Table, ...]:
        return tuple(each for each in self.outputs if isinstance(each, Table))

    def by_name(self) -> dict[str, tuple[Table | Figure, ...]]:
        """What each output prints."""
        found: dict[str, tuple[Table | Figure, ...]] = {}
        for each in self.outputs:
            found[each.name] = (*found.get(each.name, ()), each)
        return found


def grid_of(printed: Table | Figure) -> Table:
    """A table itself, or the one that a figure is drawn from."""
    return printed if isinstance(printed, Table) else printed.table
