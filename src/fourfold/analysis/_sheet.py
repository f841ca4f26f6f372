"""One output while it is computed: its records come in here, and its results and notes are gathered here."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from fourfold.analysis._changes import Change
from fourfold.analysis._database import Database
from fourfold.analysis._records import Floats, Records
from fourfold.results import (
    TOTAL,
    Calculation,
    Disagreement,
    RecordCount,
    Result,
    Undefined,
    formats,
)
from fourfold.study._fields import Condition

DAYS_A_YEAR = 365.25


class Line(NamedTuple):
    number: int
    group: str
    row: str
    population: str


class Cell(NamedTuple):
    line: Line
    arm: str
    versus: str = ""

    @property
    def place(self) -> dict[str, Any]:
        return {"group": self.line.group, "row": self.line.row, "arm": self.arm, "versus": self.versus}


class Sheet:
    def __init__(
        self, database: Database, name: str, population: str, *, level: float, total: bool, change: Change | None
    ) -> None:
        self.database, self.study = database, database.study
        self.name, self.level, self.change = name, level, change
        self.columns = (*self.study.arm_labels, *([TOTAL] if total else []))
        self.results: list[Result] = []
        self.calculations: list[Calculation] = []
        self.undefined: list[Undefined] = []
        self.disagreements: list[Disagreement] = []
        self.record_counts: dict[RecordCount, None] = {}
        self.wanted: Iterable[tuple[str, str]] | None = None  # the rows whose intervals a rerun asks for
        self.has_subjects = False  # in any of its populations
        self._lines = 0
        self.population_name = str(population)
        self.population = self.subjects_of(population)

    @property
    def interval_label(self) -> str:
        return formats.interval_label(self.level)

    def changed(self, what: str) -> str | None:
        """The other value of a setting, in a rerun that changes it."""
        return self.change.to if self.change and self.change.what == what else None

    def subjects_of(self, population: str) -> Records:
        subjects = self.database.population(self.changed("population") or population)
        self._log(self.study.subjects, subjects, subjects)
        self.has_subjects |= len(subjects) > 0
        return subjects

    def records(self, dataset: str, *filters: Condition | None, subjects: Records | None = None) -> Records:
        joined = used = self.database.records(dataset, self.population if subjects is None else subjects)
        for condition in filters:
            used = used.where(condition)
        self._log(dataset, joined, used)
        return used

    def events(self, name: str, where: Condition | None) -> Records:
        return self.records(self.study.events[name].data, self.study.events[name].where, where)

    def _log(self, dataset: str, joined: Records, used: Records) -> None:
        read = len(joined.dataset)
        count = RecordCount(
            dataset=dataset,
            read=read,
            set_aside=read - len(joined),
            filtered_out=len(joined) - len(used),
            used=len(used),
        )
        self.record_counts[count] = None

    def line(self, row: str, group: str = "", population: str | None = None) -> Line:
        self._lines += 1
        return Line(self._lines, group, row, str(population or self.population_name))

    def put(self, cell: Cell, statistic: str, value: float | None, text: str, **more: Any) -> None:
        line = cell.line
        self.results.append(
            Result(
                output=self.name,
                population=line.population,
                line=line.number,
                group=line.group,
                row=line.row,
                arm=cell.arm,
                versus=cell.versus,
                statistic=statistic,
                value=None if value is None else float(value),
                text=text,
                **more,
            )
        )

    def explain(self, cell: Cell, reason: str) -> None:
        self.undefined.append(Undefined(**cell.place, reason=reason))

    def by_column(self, tally: Floats) -> Floats:
        """Lines × columns, from lines × arms × strata."""
        arms = tally.sum(axis=-1)
        return np.concatenate([arms, arms.sum(axis=-1, keepdims=True)], axis=-1)[:, : len(self.columns)]

    def put_count(self, line: Line, records: Records, statistic: str = "n") -> None:
        counts = np.bincount(records.arm, minlength=len(self.study.arms)).tolist()
        for arm, count in zip(self.columns, [*counts, len(records)], strict=False):
            self.put(Cell(line, arm), statistic, count, str(count))

    def put_big_n(self) -> None:
        self.put_count(Line(0, "", "", self.population_name), self.population, "big_n")

    def keep_only_big_n(self) -> None:
        self.results = [result for result in self.results if not result.line]
        self.calculations, self.undefined = [], []

    def put_percentages(self, lines: Sequence[Line], x: Floats, n: Floats, *, denominator: bool = False) -> None:
        """`n (%)` cells, or `n/N (%)`. A cell's count and percentage share one x and one n."""
        counts, sizes = np.broadcast_arrays(self.by_column(x), self.by_column(n))
        for line, line_counts, line_sizes in zip(lines, counts.tolist(), sizes.tolist(), strict=True):
            for arm, count, size in zip(self.columns, line_counts, line_sizes, strict=True):
                cell, percent = Cell(line, arm), 100 * count / size if size else np.nan
                self.put(cell, "n", count, f"{count:.0f}")
                if denominator:
                    self.put(cell, "denominator", size, f"{size:.0f}")
                self.put(cell, "pct", percent, formats.percent(percent, self.study.decimals.percent))

    def put_person_years(self, line: Line, years: Floats) -> None:
        for arm, value in zip(self.columns, self.by_column(years)[0], strict=True):
            self.put(Cell(line, arm), "person_years", value, formats.fixed(value, 1))
