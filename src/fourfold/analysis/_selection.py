"""Gives an analysis its records: filtered once, then for each group spread over the columns and taken one a subject."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fourfold.analysis._columns import split_columns
from fourfold.analysis._database import Database
from fourfold.analysis._grouping import Grouping, split_records
from fourfold.analysis._lines import ArmColumn, Step
from fourfold.analysis._records import Bools, Index, Records
from fourfold.analysis._take import take_one
from fourfold.results import RecordCount
from fourfold.study import Condition, Definitions, Located, TakeRule

# The label that each `by` variable has in one group.
Group = Mapping[str, str]
_MOST_COLUMNS = 300


@dataclass(frozen=True)
class Selection:
    """Which records to read. `arm` is the variable that gives a record its arm, where the subject's does not."""

    dataset: str
    filters: tuple[Condition | None, ...] = ()
    take: TakeRule | None = None
    arm: Located | None = None

    @property
    def used(self) -> list[Located | Condition | None]:
        """The filters and variables that it reads."""
        return [*self.filters, *(self.take.variables if self.take else ()), self.arm]


class RowSource(NamedTuple):
    """The records that a row rests on, and the variable that it describes or counts. An endpoint has no one such."""

    selection: Selection
    variable: Located | None = None

    @classmethod
    def of_subjects(cls, study: Definitions) -> "RowSource":
        return cls(Selection(study.subjects), study.id)

    def where(self, *filters: Condition | None) -> "RowSource":
        return self._replace(selection=replace(self.selection, filters=(*self.selection.filters, *filters)))


class _Filtered(NamedTuple):
    """A selection's records, each once, and the positions of those in each group of the variables `by`."""

    records: Records
    by: tuple[Grouping, ...]
    groups: dict[tuple[str, ...], Index]


class Selector:
    """Gives one analysis its records. It notes in `log` how many of each dataset were read, set aside and used."""

    def __init__(
        self, database: Database, columns: Sequence[ArmColumn], by: Sequence[Located], log: dict[RecordCount, None]
    ) -> None:
        self.database, self.study = database, database.study
        self.columns = tuple(columns)
        self.by = tuple(Grouping(name, database) for name in by)
        self._arm_columns, self._log = self.columns, log
        self._splits: list[tuple[Grouping, list[Step]]] = []
        self._members: dict[str, Bools] = {}
        self._filtered: dict[Hashable, _Filtered] = {}
        self._populations: dict[Hashable, Records] = {}
        self._has_arm = np.array([[arm in each.arms for each in columns] for arm in range(len(self.study.arms))])

    def split_by(self, name: Located, selection: Selection, population: str) -> None:
        """Put a column for each level of this variable under each arm."""
        grouping = Grouping(name, self.database)
        source = Selection(self.study.subjects) if grouping.of_subjects else selection
        levels = grouping.steps(self.filtered(source, population))[1]
        self.require_few_columns(name, len(levels))
        if levels:
            self._splits.append((grouping, levels))
            self.columns = split_columns(self.columns, levels)

    def require_few_columns(self, name: Located, levels: int) -> None:
        if len(self.columns) * levels > _MOST_COLUMNS:
            raise name.error(
                f"{name} has {levels} values, which would give {len(self.columns) * levels} columns. "
                "Put it in `by` and not in `across`, or derive fewer categories with `groups`."
            )

    @property
    def groupings(self) -> tuple[Grouping, ...]:
        """The variables that divide the records, down the page or across it."""
        return (*self.by, *(grouping for grouping, _ in self._splits))

    def members(self, population: str) -> Bools:
        """Subjects × columns, before any are split: whether the column holds the subject."""
        if population not in self._members:
            treated = [self.database.population(each.population or population) for each in self._arm_columns]
            held = [arms[:, has].any(axis=1) for arms, has in zip(treated, self._has_arm.T, strict=True)]
            self._members[population] = np.column_stack(held)
        return self._members[population]

    def filtered(self, selection: Selection, population: str) -> Records:
        """The records of all groups, each once."""
        return self._filter(selection, population).records

    def subjects(self, population: str, group: Group) -> Records:
        """The population's subjects in this group, once for each of their columns."""
        key = (population, *(group.get(each.name) for each in self.by if each.of_subjects))
        if key not in self._populations:
            self._populations[key] = self.records(Selection(self.study.subjects), population, group)
        return self._populations[key]

    def records(self, selection: Selection, population: str, group: Group) -> Records:
        """One group's records, once for each column that holds them, and after any `take`."""
        records, by, groups = self._filter(selection, population)
        if by and group:
            records = records[groups.get(tuple(group[each.name] for each in by), np.empty(0, dtype=np.intp))]
        records = self._in_columns(records, selection, population)
        for grouping, levels in self._splits:
            records = split_records(records, grouping, levels)
        return take_one(records, selection.take) if selection.take and selection.take.variables else records

    def _filter(self, selection: Selection, population: str) -> _Filtered:
        key = (population, selection.dataset, *(each.text for each in selection.filters if each))
        if key not in self._filtered:
            joined = self.database.records(selection.dataset, self.members(population).sum(axis=1) > 0)
            used, read = joined.where(*selection.filters), len(joined.dataset)
            count = RecordCount(
                dataset=selection.dataset,
                read=read,
                set_aside=read - len(joined),
                filtered_out=len(joined) - len(used),
                used=len(used),
            )
            self._log[count] = None
            by = tuple(each for each in self.by if each.applies_to(used))
            self._filtered[key] = _Filtered(used, by, Grouping.positions(by, used))
        return self._filtered[key]

    def _in_columns(self, records: Records, selection: Selection, population: str) -> Records:
        """Repeat each record once for each column that holds it: by its subject's arm, or in a crossover by its own."""
        held = self.members(population)[records.subjects]
        populations = dict.fromkeys(each.population or population for each in self._arm_columns)
        if selection.arm:
            arm = records.mapped(selection.arm, self.study.arms, "`arms`").codes
            records.require(arm >= 0, selection.arm, f"{selection.arm} is missing", "Leave these out with `where`.")
            for name in populations:
                treated = self.database.population(name)[records.subjects]
                fits = treated[np.arange(len(records)), arm] | ~treated.any(axis=1)
                problem = (
                    f"a record's {selection.arm} is not the subject's {' or '.join(self.study.populations[name].arm)}"
                )
                records.require(fits, selection.arm, problem, "List each period's variable in the population's `arm`.")
            held &= self._has_arm[arm]
        elif selection.dataset != self.study.subjects:
            for first, *later_periods in (self.study.populations[name].arm for name in populations):
                if later_periods:
                    raise first.error(
                        f"a subject has several arms, so a record of {selection.dataset} needs its own. "
                        "Name the variable that holds it with the output's `arm`."
                    )
        positions, column = np.nonzero(held)
        return replace(records[positions], column=column, width=len(self._arm_columns))
