"""Rows that count subjects, as `counts` and `terms` have, with their comparisons and tests."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from fourfold._errors import warn
from fourfold.analysis._columns import in_all_arms
from fourfold.analysis._compare import BY_SIZE, RiskCompare
from fourfold.analysis._contrasts import Contrast, beside_arms, strata_of
from fourfold.analysis._lines import Line
from fourfold.analysis._records import Categories, Floats, Index, Records
from fourfold.analysis._sheet import OF_BIG_N, Sheet
from fourfold.analysis._tally import NO_STRATA, Strata, once_each
from fourfold.analysis._tests import GroupTest, TestKey
from fourfold.analysis.outputs._base import RecordsOutput
from fourfold.results import Form, Settings
from fourfold.study import Categorical, Condition, Definitions, Located, Need, Show


class CountingOutput(RecordsOutput):
    """The keys of a table whose rows count subjects. `pooled_by` adjusts the percentages for the size of each study."""

    denominator: Literal["population", "observed", "parent"] = "population"
    show: Show | None = None
    pooled_by: Categorical | None = None
    compare: RiskCompare | None = None
    test: TestKey | None = None

    @model_validator(mode="after")
    def _tests_counts(self) -> Self:
        for test in self.tests:
            if test.of_values:
                raise ValueError(
                    f"'{test.method}' tests a continuous variable. Choose a test of counts, such as fisher"
                )
        return self

    @property
    def tests(self) -> list[GroupTest]:
        return [self.test] if self.test else []

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(study.subjects, [self.pooled_by, *(name for test in self.tests for name in test.strata)])


class Counted(NamedTuple):
    """The subjects of some rows. `each` has a record for every subject, column and row, and `row` says which row.

    `subjects` and `events` count those subjects and all their records, in arrays of rows × columns.
    """

    each: Records
    row: Index
    subjects: Floats
    events: Floats
    every: tuple[Records, Index]  # the records that `events` counts, and the row of each


def count_rows(records: Records, categories: Categories | None = None) -> Counted:
    """Count the subjects with a record in each category, or in one row for all the records."""
    codes = categories.codes if categories else np.zeros(len(records), dtype=np.intp)
    rows, chosen = len(categories.labels) if categories else 1, once_each(records, codes)
    subjects, events = NO_STRATA.tally(records[chosen], codes[chosen], rows), NO_STRATA.tally(records, codes, rows)
    return Counted(records[chosen], codes[chosen], subjects[..., 0], events[..., 0], (records, codes))


def count_worst(records: Records, name: Located, within: Categories | None = None) -> tuple[Counted, Categories]:
    """Count each subject once in each category of `within`, at the last level of `name` that the subject has there.

    The rows are those categories × the levels, which are returned too. `events` still counts every record.
    """
    levels = records.categories(name)
    outer = within.codes if within else np.zeros(len(records), dtype=np.intp)
    worst_first = np.argsort(-levels.codes, kind="stable")  # a missing value is -1, so it comes last
    chosen = worst_first[once_each(records[worst_first], outer[worst_first])]
    worst = levels[chosen].with_missing(name)
    size = len(worst.labels)
    rows = ("",) * (size * (len(within.labels) if within else 1))
    counted = count_rows(records[chosen], Categories(outer[chosen] * size + worst.codes, rows, rows))
    own = np.where(levels.codes < 0, size - 1 if size > len(levels.labels) else -1, levels.codes)
    whole = count_rows(records[own >= 0], Categories((outer * size + own)[own >= 0], rows, rows))
    return counted._replace(events=whole.events, every=whole.every), worst


class Base(NamedTuple):
    """Those whom a row's percentages are of: row `position` of `counted`. `label` says who they are."""

    label: str
    counted: Counted
    position: int = 0
    is_shown: bool = False  # whether cells print it, since the table has it nowhere else
    among: tuple[Condition, ...] = ()  # the filters that chose them

    @property
    def subjects(self) -> Records:
        return self.counted.each[self.counted.row == self.position].of_subjects()


class _CountedRow(NamedTuple):
    line: Line
    shown: list[tuple[Line, Form | str]]
    own: Base
    base: Base
    test: GroupTest | None


class SubjectRows:
    """Gathers the rows of a table that counts subjects, so that one call can compare them all."""

    def __init__(self, sheet: Sheet, output: CountingOutput, records: Records) -> None:
        self.sheet, self._output = sheet, output
        self.everyone = Base(OF_BIG_N, count_rows(sheet.population))
        self.base = self.base_of(records)
        self._rows: list[_CountedRow] = []
        self._tallies: dict[tuple[int, Strata], Floats] = {}

    def base_of(self, records: Records) -> Base:
        """The denominator of the outer rows that count among these records."""
        if self._output.denominator == "observed":
            return Base("Subjects with a record", count_rows(records), is_shown=True)
        return self.everyone

    def add(self, line: Line, counted: Counted, index: int, base: Base, test: GroupTest | None = None) -> Base:
        """Row `index` of `counted` goes on this line. Returns the denominator of the rows under it."""
        own = Base(line.row, counted, index)
        shown = self.sheet.shown_lines(line, self._output.show or ("fraction" if base.is_shown else "count"))
        self._rows.append(_CountedRow(line, shown, own, base, test or self._output.test))
        return own if self._output.denominator == "parent" else base

    def add_levels(
        self, under: Line, name: Located, levels: Categories, counted: Counted, first: int, base: Base
    ) -> None:
        """A row for each level, from row `first` of `counted` on."""
        for index, line in enumerate(self.sheet.category_lines(name, levels, under), start=first):
            self.add(line, counted, index, base)

    def finish(self) -> Settings:
        """Put every row on the sheet, and return the settings that these rows have."""
        sheet, output = self.sheet, self._output
        strata = strata_of(sheet.population, output.compare)
        contrast = Contrast(sheet, output.compare) if output.compare else None
        studies = Strata.of(sheet.population, [output.pooled_by]) if output.pooled_by else None
        for row in self._rows:
            self._put_counts(row, studies)
        if contrast and self._rows:
            x, n = (np.array([self._by_stratum(each, strata) for each in side]) for side in self._sides())
            contrast.put(beside_arms(sheet, [row.line for row in self._rows], contrast.measure), x, n, strata)
        tests = dict.fromkeys(row.test for row in self._rows if row.test)
        for test in tests:
            self._put_tests(test)
        self._warn_of_other_weights()
        return Settings(
            comparison=contrast.describe(strata) if contrast else None,
            events=output.events,
            denominator=None if output.denominator == "population" else output.denominator,
            tests=tuple(test.describe(sheet, "rows", self._labels_with_own(test)) for test in tests),
            more={"pooled_by": sheet.study.label_of(output.pooled_by)} if output.pooled_by else {},
        )

    def _labels_with_own(self, test: GroupTest) -> list[str]:
        return [row.line.row for row in self._rows if row.test == test != self._output.test]

    def _sides(self) -> tuple[list[Base], list[Base]]:
        return [row.own for row in self._rows], [row.base for row in self._rows]

    def _by_stratum(self, row: Base, strata: Strata) -> Floats:
        """A row's subjects as columns × strata. All the rows that were counted together are tallied at once."""
        counted, key = row.counted, (id(row.counted), strata)
        if key not in self._tallies:
            self._tallies[key] = strata.tally(counted.each, counted.row, len(counted.subjects))
        return np.asarray(self._tallies[key][row.position])

    def _put_counts(self, row: _CountedRow, studies: Strata | None) -> None:
        x, n = (each.counted.subjects[[each.position], :, np.newaxis] for each in (row.own, row.base))
        more = {"events": row.own.counted.events[[row.own.position]]}
        if studies:
            more["adjusted_pct"] = self._adjusted(row, studies)[np.newaxis]
        for line, given in row.shown:
            form = self.sheet.form(given)
            if studies and isinstance(given, str):
                form = form.renamed("pct", "adjusted_pct")
            self.sheet.put_percentages([line], x, n, of=row.base.label, form=form, more=more)
            self.sheet.note_subjects(line, row.own.counted.each, row.own.counted.row, row.own.position)
            if "events" in form.statistics:
                self.sheet.note_subjects(line, *row.own.counted.every, row.own.position, "events")

    def _adjusted(self, row: _CountedRow, studies: Strata) -> Floats:
        """Each study's percentage, weighted by its size in all arms. A study that lacks the arm has no weight there."""
        x, n = self._by_stratum(row.own, studies), self._by_stratum(row.base, studies)
        weights = in_all_arms(self.sheet.columns, n[np.newaxis])[0] * (n > 0)
        total, percents = weights.sum(axis=1), 100 * x / np.maximum(n, 1)
        return np.where(total > 0, (weights * percents).sum(axis=1) / np.maximum(total, 1), np.nan)

    def _put_tests(self, test: GroupTest) -> None:
        strata = Strata.of(self.sheet.population, test.strata)
        for row in self._rows:
            if row.test == test and self.sheet.is_asked_for(row.line):
                x, n = self._by_stratum(row.own, strata), self._by_stratum(row.base, strata)
                counts = np.array([x, n - x])
                test.put_counts(self.sheet, row.line, row.base.subjects, counts, ("In the row", "Not in the row"))

    def _warn_of_other_weights(self) -> None:
        compare, study = self._output.compare, self._output.pooled_by
        if compare and study and (compare.strata != (study,) or compare.weighting_name != BY_SIZE):
            warn(
                f"the percentages are adjusted by {study}, but the comparison has other weights, so the two can "
                f"disagree. Give `compare` the keys `strata: [{study}]` and `weighting: {BY_SIZE}`."
            )


def ranked(labels: Sequence[str], weights: Floats, last: str, *, ignore_case: bool = False) -> list[int]:
    """By decreasing weight, with ties in alphabetical order, and the row for missing values at the end."""
    keys = [(label.casefold(), label) if ignore_case else (label, "") for label in labels]
    return sorted(range(len(labels)), key=lambda i: (labels[i] == last, -weights[i], keys[i]))
