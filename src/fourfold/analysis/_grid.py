"""Gives each cell its printed row and column. The levels in `across` head the columns, and the rest the rows."""

import math
import sys
from collections.abc import Collection, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from fourfold._errors import InputError
from fourfold.analysis._lines import Address, ArmColumn, Entry, Line, Rank, Step, path_of
from fourfold.results import (
    ARM,
    PART,
    ROW,
    STATISTIC,
    TOTAL,
    VARIABLE,
    ColumnLayout,
    HeadingLayout,
    Level,
    LevelPath,
    RowLayout,
    labels_of,
    path_text,
    with_headings,
)
from fourfold.study import Located

_Labels = tuple[str, ...]
_BARE_PART = Level(PART, "", "")  # a part with no heading
_ALL_ARMS = Step(Level(ARM, "", "All arms"), (math.inf, ""))  # where arms are rows, their test stands under this
_MOST_STATISTICS = 1000
_LAST = ((math.inf, "\U0010ffff"), sys.maxsize)  # the place of a heading that follows all those beside it


class Header(NamedTuple):
    """What stands over an output's body: its population, and its columns with the big N of each.

    `foreign_parts` are the headings of the parts that have another population.
    """

    population: str
    sizes: Mapping[ArmColumn, int]
    foreign_parts: frozenset[Level] = frozenset()


class _Turned(NamedTuple):
    """A line's steps, parted into those that run down the page and, by variable, those that run across."""

    down: tuple[Step, ...]
    over: dict[str, tuple[Step, ...]]


class _BesidePlace(NamedTuple):
    """What orders a column of comparisons or tests, among those under the same `outer` levels."""

    spanner: int
    arm: Rank
    seen: int
    outer: tuple[Step, ...]


def page_of(steps: Sequence[Step]) -> _Labels:
    """Rows that differ in these labels never share a page."""
    return tuple(step.level.label for step in steps if step.page)


class PrintedGrid:
    """Finds the printed rows and columns of a table. `place_all` fills `rows` and `columns`."""

    def __init__(self, across: Sequence[str], header: Header) -> None:
        self.across, self._header = across, header
        self.rows: tuple[RowLayout, ...] = ()
        self.columns: tuple[ColumnLayout, ...] = ()
        self._sized = {path_text(column.subjects_path) for column in header.sizes}
        self._turned: dict[Line, _Turned] = {}
        self._row_steps: dict[_Labels, tuple[Step, ...]] = {}
        self._column_steps: dict[ColumnLayout, tuple[Step, ...]] = {}
        self._beside: dict[ColumnLayout, _BesidePlace] = {}
        self._spanners: dict[str, int] = {}
        self._columns_rank_rows = False  # as where each part, or each visit, runs across and sorts its own terms

    def place_all(self, entries: Sequence[Entry]) -> list[tuple[int, int]]:
        """Each entry's row and column. The entries are in the order of their lines."""
        self._require_levels(entries)
        rows: list[_Labels] = []
        for entry in reversed(entries):
            sinks = entry.address.beside is not None and entry.address.beside.sinks and bool(rows)
            rows.append(rows[-1] if sinks else self._row(entry.address))
        columns = [self._column(entry) for entry in entries]
        if not entries:
            for column in self._header.sizes:
                self._own_column(column, {}, filler=None, over="")
        self.rows, self.columns = self._ordered_rows(), self._ordered_columns()
        row_at = {labels_of(row.path): index for index, row in enumerate(self.rows) if not row.heading}
        column_at = {column: index for index, column in enumerate(self.columns)}
        return [(row_at[row or ("",)], column_at[column]) for row, column in zip(reversed(rows), columns, strict=True)]

    def _require_levels(self, entries: Sequence[Entry]) -> None:
        """Stop where `across` names a role, such as `statistic`, that no row has.

        A variable is not checked, since a cut of the data may have no record with it.
        """
        found = {name for line in {entry.address.line for entry in entries} for name in self._turn(line).over}
        for name in self.across:
            if entries and name in (VARIABLE, STATISTIC, ROW, PART) and name not in found:
                problem = f"this output has no {name} to put across the page. Remove it from `across`."
                raise name.error(problem) if isinstance(name, Located) else InputError(problem)

    def _turn(self, line: Line) -> _Turned:
        """Part a line's levels into those that run down the page and those that `across` moves into the header."""
        if line not in self._turned:
            down = []
            over: dict[str, tuple[Step, ...]] = {}
            part = next((step.rank[0] for step in line.steps if step.level == _BARE_PART), 0)
            for step in line.steps:
                if step.level.label and step.level.variable in self.across:
                    is_own = step.level.variable == STATISTIC  # a later part's statistics follow an earlier one's
                    turned = step._replace(rank=(step.rank[0] + part * _MOST_STATISTICS, "")) if is_own else step
                    over[step.level.variable] = (*over.get(step.level.variable, ()), turned)
                else:
                    down.append(step)
                    self._columns_rank_rows |= bool(over)
            self._turned[line] = _Turned(tuple(down), over)
        return self._turned[line]

    def _row(self, address: Address) -> _Labels:
        steps = self._turn(address.line).down
        if ARM not in self.across:  # the arm takes the place that `by` kept for it
            arm = address.column.steps if address.column else (_ALL_ARMS,)
            steps = tuple(each for step in steps for each in (arm if step.level.variable == ARM else (step,)))
        labels = labels_of(path_of(steps))
        self._row_steps.pop(labels, None)
        self._row_steps[labels] = steps  # the entries come last first, so the row's first entry gives its place
        return labels

    def _column(self, entry: Entry) -> ColumnLayout:
        address, over = entry.address, self._turn(entry.address.line).over
        if address.beside is None:
            assert address.column is not None
            return self._own_column(address.column, over, "N" if "big_n" in entry.values else "", entry.over)
        column, place = address.column, address.place
        outer = self._outer_steps(column, over)
        is_by_arm = column is not None and (ARM in self.across or address.beside.sinks)
        arm = place["arm"] if is_by_arm else path_text(path_of(column.splits)) if column else ""
        if outer and column:  # its heading need not repeat the levels that stand over it
            own = column.steps if is_by_arm else ()
            arm = path_text(path_of((*own, *(step for step in column.splits if step not in outer))))
        inner = [step.level.label for name in self.across for step in over.get(name, ()) if step not in outer]
        above = labels_of(path_of(outer))
        texts = filter(None, (*above, address.beside.spanner, address.beside.heading or arm, *inner))
        layout = ColumnLayout(tuple(map(HeadingLayout, texts)), place["arm"] if is_by_arm else "", place["versus"])
        spanner = self._spanners.setdefault(address.beside.spanner, len(self._spanners))
        rank = column.steps[-1].rank if column and is_by_arm else (0, "")
        self._beside.setdefault(layout, _BesidePlace(spanner, rank, len(self._beside), outer))
        return layout

    def _outer_steps(self, column: ArmColumn | None, levels: Mapping[str, tuple[Step, ...]]) -> tuple[Step, ...]:
        """A comparison's levels of all that `across` has before `arm`. It stands under them, after their arms."""
        steps: list[Step] = []
        for name in self.across[: self.across.index(ARM)] if ARM in self.across else ():
            splits = [step for step in (column.splits if column else ()) if step.level.variable == name]
            if not (own := splits or levels.get(name)):
                break
            steps += own
        return tuple(steps)

    def _own_column(
        self, column: ArmColumn, levels: Mapping[str, tuple[Step, ...]], filler: str | None, over: str
    ) -> ColumnLayout:
        """The printed column of a cell that stands under its own arm, and not beside the arms as a comparison may.

        Where the cell lacks a level of `across`, its heading is `filler`, or that of a total if `filler` is empty. With
        None it has no heading there.
        """
        steps: list[Step] = []
        for name in self.across:
            own = column.steps if name == ARM else [step for step in column.splits if step.level.variable == name]
            steps += own or levels.get(name, ()) or ([] if filler is None else [_filler(name, filler)])
        headings = [HeadingLayout(step.level.label) for step in steps] or [HeadingLayout("")]
        size = path_text(column.subjects_path)
        if ARM in self.across and size in self._sized:
            last = max(index for index, step in enumerate(steps) if step.level in column.subjects_path)
            over_it = [step for step in steps[:last] if step not in column.splits]
            if not any(step.narrows or step.level in self._header.foreign_parts for step in over_it):
                headings[last] = headings[last]._replace(big_n=size)
        above = [HeadingLayout(over)] if over else []
        layout = ColumnLayout((*above, *headings), column.label if ARM in self.across else "")
        self._column_steps.setdefault(layout, tuple(steps))
        return layout

    def _ordered_columns(self) -> tuple[ColumnLayout, ...]:
        """The columns from left to right. A heading has the lowest rank that any cell gave it, so it is never split."""
        ranks: dict[_Labels, tuple[Rank, int]] = {}
        for steps in self._column_steps.values():
            for depth, step in enumerate(steps, start=1):
                labels = labels_of(path_of(steps[:depth]))
                rank, seen = ranks.get(labels, (step.rank, len(ranks)))
                ranks[labels] = (min(rank, step.rank), seen)

        def place(steps: tuple[Step, ...]) -> list[tuple[Rank, int]]:
            return [ranks.get(labels_of(path_of(steps[:depth])), _LAST) for depth in range(1, len(steps) + 1)]

        places = {column: place(steps) for column, steps in self._column_steps.items()}
        for column in sorted(self._beside, key=self._beside.__getitem__):
            places[column] = [*place(self._beside[column].outer), _LAST]
        return tuple(sorted(places, key=places.__getitem__))

    def _ordered_rows(self) -> tuple[RowLayout, ...]:
        """The rows from top to bottom, with their headings.

        Where visits run across and each sorts its own terms, one term has several ranks. It keeps the first, so that
        its rows stay together.
        """
        ranks: dict[tuple[str | Rank, ...], tuple[Rank, int]] = {}

        def place(steps: tuple[Step, ...]) -> list[tuple[Rank, int]]:
            names = tuple((self._columns_rank_rows and step.level.label) or step.rank for step in steps)
            return [
                ranks.setdefault(names[:depth], (step.rank, len(ranks))) for depth, step in enumerate(steps, start=1)
            ]

        first_to_last = list(self._row_steps.values())[::-1]
        ordered = sorted(first_to_last, key=place)
        pages = list(map(page_of, ordered))
        rows = (
            RowLayout(path_of(steps) or (Level("", "", ""),), new_page=index > 0 and pages[index] != pages[index - 1])
            for index, steps in enumerate(ordered)
        )
        if ARM in self.across:
            return tuple(with_headings(rows))
        subgroups = {step.level.variable for steps in ordered for step in steps if step.narrows}
        divided = {_parts_over(path_of(steps), subgroups) for steps in ordered if any(step.narrows for step in steps)}
        return tuple(self._with_big_n(row, divided) for row in with_headings(rows))

    def _with_big_n(self, row: RowLayout, divided: Collection[LevelPath]) -> RowLayout:
        """Where arms run down the page, each has its N in its label, unless its part is `divided` into subgroups."""
        parts = _parts_over(row.path, ())
        if any(parts[: len(each)] == each for each in divided) or not self._header.foreign_parts.isdisjoint(parts):
            return row
        for column in self._header.sizes:
            if row.path[-len(column.steps) :] == column.subjects_path:
                return row._replace(big_n=path_text(column.subjects_path))
        return row


def _parts_over(path: LevelPath, variables: Collection[str]) -> LevelPath:
    """The headings of the parts in a path, as far as the first of these variables."""
    return tuple(
        level for level in takewhile(lambda level: level.variable not in variables, path) if level.variable == PART
    )


def _filler(name: str, label: str) -> Step:
    if label:
        return Step(Level(name, "", label), (-math.inf, ""))
    return Step(Level(name, "", "n (%)" if name == STATISTIC else TOTAL), (math.inf, ""))
