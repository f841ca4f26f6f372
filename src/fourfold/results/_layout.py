"""An output's layout: its rows, its columns, and which results each cell shows. Nothing downstream guesses these."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from fourfold.results._measures import Measure
from fourfold.results._paths import ARM, ROW, Level, LevelPath, labels_of
from fourfold.results._rows import Result
from fourfold.results._statistics import Statistic

_DECIMAL = re.compile(r"-?\d+(\.\d+)?")


class RowLayout(NamedTuple):
    """A printed row, which is indented under all but the last level of its path. A heading has no cells.

    `big_n` is the `arm` of the big N that follows its label, where arms are rows. In a listing, `line` is the record's.
    """

    path: LevelPath
    heading: bool = False
    new_page: bool = False
    big_n: str | None = None
    line: int = 0


class HeadingLayout(NamedTuple):
    """One line of a column's header. `big_n` is the `arm` of the big N that stands under it."""

    text: str
    big_n: str | None = None


class ColumnLayout(NamedTuple):
    """A printed column, with its headings and the arms whose results it shows.

    `headings` run from the outermost spanner to the column's own. `variable` and `text` are for a listing.
    """

    headings: tuple[HeadingLayout, ...]
    arm: str = ""
    versus: str = ""
    variable: str = ""
    text: bool = False


class CellForm(NamedTuple):
    """A cell rests on its `statistics`. It prints those that are `shown`, with `texts` before, between and after."""

    statistics: tuple[str, ...]
    shown: tuple[str, ...]
    texts: tuple[str, ...]


class Denominator(NamedTuple):
    """What a cell's percentage is of, such as `Denominator("N", 86)`."""

    label: str
    size: int


class CellLayout(NamedTuple):
    """The cell at position `row` and `column` shows the results that have this `line`, `arm` and `versus`."""

    row: int
    column: int
    line: int
    arm: str
    versus: str
    form: CellForm
    measure: Measure | None = None
    denominator: Denominator | None = None
    sample_size: int | None = None  # the subjects with a value, behind a mean or a median


class FigureLayout(NamedTuple):
    """A figure to draw from the output's results. `kind` names the drawing, and `options` are its settings.

    `better` says which side of no effect favors an arm. Without a `title` it has its output's.
    One that stands `alone` is printed in place of the output's table.
    """

    kind: str
    number: str
    options: Mapping[str, Any]
    title: str = ""
    better: Literal["higher", "lower"] | None = None
    alone: bool = False


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The printed rows, columns and cells of one output, and its figures.

    `stub` has the headings over the row labels. `statistics` are those that the output declared for itself.

    A listing has no `cells`, since each of its rows shows one `line` and each of its columns one `variable`.
    """

    kind: Literal["Table", "Listing"] = "Table"
    stub: tuple[str, ...] = ()
    rows: tuple[RowLayout, ...] = ()
    columns: tuple[ColumnLayout, ...] = ()
    cells: tuple[CellLayout, ...] = ()
    figures: tuple[FigureLayout, ...] = ()
    statistics: tuple[Statistic, ...] = field(default=())
    # By row and column, the numbers that a cell rests on without printing them. They are not stored.
    bases: Mapping[tuple[int, int], Mapping[str, float]] = field(default_factory=dict, compare=False)

    def relabelled(self, relabel: Callable[[str], str]) -> "Layout":
        """The same layout with other printed words. The keys of its results stay as they are."""

        def path(levels: LevelPath) -> LevelPath:
            return tuple(level._replace(label=relabel(level.label)) for level in levels)

        def headings(column: ColumnLayout) -> tuple[HeadingLayout, ...]:
            return tuple(heading._replace(text=relabel(heading.text)) for heading in column.headings)

        return replace(
            self,
            stub=tuple(map(relabel, self.stub)),
            rows=tuple(row._replace(path=path(row.path)) for row in self.rows),
            columns=tuple(column._replace(headings=headings(column)) for column in self.columns),
        )


def with_headings(rows: Iterable[RowLayout]) -> Iterator[RowLayout]:
    """The rows, with a heading for each outer level that the row above lacks. A new page begins at the first."""
    above: tuple[str, ...] = ()
    for row in rows:
        labels, shared = labels_of(row.path), 0
        while shared < min(len(above), len(labels) - 1) and above[shared] == labels[shared]:
            shared += 1
        for depth in range(shared + 1, len(labels)):
            yield RowLayout(row.path[:depth], heading=True, new_page=row.new_page)
            row = row._replace(new_page=False)
        yield row
        above = labels


def record_row(result: Result, groups: LevelPath = (), *, under_arm: bool = True) -> RowLayout:
    """The row of a listing that holds this result."""
    arm = (Level(ARM, result.arm, result.arm),) if under_arm else ()
    return RowLayout((*groups, *arm, Level(ROW, result.row, result.row)), line=result.line)


def listing_layout(rows: Iterable[RowLayout], headings: Mapping[str, str], results: Sequence[Result]) -> Layout:
    """`headings` maps each variable to its heading. A column is set as text unless all its values are decimals."""
    worded = {r.statistic for r in results if r.text and (r.value is None or not _DECIMAL.fullmatch(r.text))}
    columns = (
        ColumnLayout((HeadingLayout(text),), variable=name, text=name in worded) for name, text in headings.items()
    )
    return Layout(kind="Listing", rows=tuple(with_headings(rows)), columns=tuple(columns))
