"""Lines and cells: the addresses at which an output puts its results."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from fourfold.results import Denominator, Form, Level, LevelPath, Measure, NumberFormats, path_text

Rank = tuple[float, str]


class Step(NamedTuple):
    """A level, with its `rank` among those beside it. One without a label only orders, and is not printed.

    `page` is true where each such level starts a page, and `narrows` where it holds only some of the subjects.
    """

    level: Level
    rank: Rank
    page: bool = False
    narrows: bool = False


def path_of(steps: tuple[Step, ...]) -> LevelPath:
    return tuple(step.level for step in steps if step.level.label)


@dataclass(frozen=True, eq=False)
class Line:
    """A row as an output computes it, before `across` turns the table. One with no cells is only a heading."""

    steps: tuple[Step, ...]
    population: str

    @cached_property
    def path(self) -> LevelPath:
        return path_of(self.steps)

    @cached_property
    def group(self) -> str:
        return path_text(self.path[:-1])

    @cached_property
    def row(self) -> str:
        return self.path[-1].label if self.path else ""

    @cached_property
    def ranks(self) -> tuple[Rank, ...]:
        return tuple(step.rank for step in self.steps)


@dataclass(frozen=True, eq=False)
class ArmColumn:
    """A set of subjects: those of a population who are in one of `arms`.

    `steps` are its spanners and its own heading. `splits` are the levels of the variables that run across under it.
    """

    steps: tuple[Step, ...]
    arms: frozenset[int]
    population: str | None = None  # None for the output's own
    splits: tuple[Step, ...] = ()

    @cached_property
    def path(self) -> LevelPath:
        return path_of((*self.steps, *self.splits))

    @cached_property
    def label(self) -> str:
        """Its `arm` in results.csv."""
        return path_text(self.path)

    @property
    def name(self) -> str:
        return self.steps[-1].level.label

    @cached_property
    def subjects_path(self) -> LevelPath:
        """The part of its path that chooses subjects, and so has a big N."""
        return path_of((*self.steps, *(step for step in self.splits if step.narrows)))


class Beside(NamedTuple):
    """A column of comparisons or tests, to the right of the arms. Without a `heading` it is headed by its arm.

    A cell that `sinks` has no row of its own, and is printed on the next.
    """

    spanner: str
    heading: str = ""
    sinks: bool = False


class Address(NamedTuple):
    """Where a cell's results belong. A comparison has a `versus`, and a test of all the arms has no `column`."""

    line: Line
    column: ArmColumn | None
    versus: ArmColumn | None = None
    beside: Beside | None = None

    @property
    def place(self) -> dict[str, Any]:
        """The fields of a result that say where it is."""
        arm, versus = (each.label if each else "" for each in (self.column, self.versus))
        return {"group": self.line.group, "row": self.line.row, "arm": arm, "versus": versus}


@dataclass(frozen=True, slots=True, eq=False)
class Entry:
    """The values of one cell, with all that is needed to print and explain them. Without a `form` none is printed."""

    address: Address
    form: Form | None
    values: Mapping[str, float]
    formats: NumberFormats = field(repr=False)
    measure: Measure | None = None
    decimals: int = 0
    method: str = ""
    level: float | None = None
    null: float | None = None
    of: Denominator | None = None
    sample_size: int | None = None
    over: str = ""  # a spanner over the arms that says what their cells hold
    basis: Mapping[str, float] | None = None  # unprinted numbers that it rests on, such as the limit that decides
    texts: Mapping[str, str] | None = None  # printed in place of these statistics' values
