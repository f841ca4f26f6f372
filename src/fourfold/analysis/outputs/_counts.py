"""`counts`: for each row, the subjects with a matching record."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from fourfold.analysis._lines import Line
from fourfold.analysis._records import MISSING, Records
from fourfold.analysis._selection import RowSource, Selection
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._tests import GroupTest, TestKey
from fourfold.analysis._traps import check_subject_row, names_only_subjects
from fourfold.analysis.outputs._subject_rows import Base, CountingOutput, SubjectRows, count_rows, count_worst, ranked
from fourfold.results import VARIABLE, Settings
from fourfold.study import (
    Categorical,
    DatasetName,
    Definitions,
    Distinct,
    Filled,
    Located,
    Need,
    Ordered,
    Spec,
    Text,
    Where,
    one_or_more,
    short_for,
)


class CountsRow(Spec):
    """A filter, and at most one of `by`, `worst`, `subgroups` and `rows`, which add indented rows.

    `data` gives the row a dataset of its own, and `among` the subjects whom it counts among. One with only `rows` is
    a heading.
    """

    where: Where | None = None
    data: DatasetName | None = None
    among: Where | None = None
    by: Categorical | None = None
    worst: Ordered | None = None
    subgroups: Annotated[tuple[Categorical, ...], one_or_more(str), Distinct] = ()
    rows: "Annotated[dict[Text, RowKey], Filled] | None" = None
    test: TestKey | None = None

    @model_validator(mode="after")
    def _one_breakdown(self) -> Self:
        if len(given := [key for key in ("by", "worst", "subgroups", "rows") if getattr(self, key)]) > 1:
            raise ValueError(f"a row cannot have both `{given[0]}` and `{given[1]}`. Make two rows")
        return self


RowKey = Annotated[CountsRow, short_for("where", CountsRow)]


def _every_row(rows: Mapping[str, CountsRow], dataset: str) -> Iterator[tuple[str, CountsRow, str]]:
    """Each row at any depth, with its label and its dataset."""
    for label, row in rows.items():
        yield label, row, row.data or dataset
        yield from _every_row(row.rows or {}, row.data or dataset)


class Counts(CountingOutput):
    """For each row, the subjects with a matching record, in `events` or `data`, or else in the subject dataset."""

    type: Literal["counts"]
    rows: Annotated[dict[Text, RowKey], Filled]

    @property
    def tests(self) -> list[GroupTest]:
        return [*super().tests, *(row.test for _, row, _ in _every_row(self.rows, "") if row.test)]

    @property
    def row_variables(self) -> tuple[str, ...]:
        return tuple(name for _, row, _ in _every_row(self.rows, "") for name in (row.by, row.worst) if name)

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        for _, row, dataset in _every_row(self.rows, self.selection(study).dataset):
            yield from study.needs(dataset, [row.where, row.by, row.worst])
            yield from study.needs(study.subjects, [row.among, *row.subgroups])

    def row_sources(self, study: Definitions) -> dict[tuple[str, ...], RowSource | None]:
        found = super().row_sources(study)
        whole = self.selection(study)

        def add(rows: Mapping[str, CountsRow], above: tuple[str, ...], outer: RowSource, among: list[Any]) -> None:
            for label, row in rows.items():
                arm = None if row.data == study.subjects else whole.arm
                source = (RowSource(Selection(row.data, arm=arm), study.id).where(*among) if row.data else outer).where(
                    row.among, row.where
                )
                found[*above, label] = source
                add(row.rows or {}, (*above, label), source, [*among, row.among])

        add(self.rows, (), RowSource(whole, study.id), [])
        return found

    def compute(self, sheet: Sheet) -> Settings:
        records = sheet.records()
        rows = SubjectRows(sheet, self, records)
        self._add(rows, self.rows, None, records, rows.base, sheet.population)
        _check_rows(sheet, self.rows, records)
        every = [(label, row) for label, row, _ in _every_row(self.rows, "")]
        settings = rows.finish()
        among = {label: str(row.among.text) for label, row in every if row.among}
        more = {"among": among, "subgroups": any(row.subgroups for _, row in every)}
        return settings.model_copy(
            update={
                "by": tuple(label for label, row in every if row.by),
                "worst": tuple(label for label, row in every if row.worst),
                "more": settings.more | {name: value for name, value in more.items() if value},
            }
        )

    def _add(
        self,
        rows: SubjectRows,
        given: Mapping[str, CountsRow],
        under: Line | None,
        source: Records,
        outer: Base,
        eligible: Records,
    ) -> None:
        """`eligible` has a record of each subject who is in the rows above, and so can be in these."""
        for label, row in given.items():
            line, (records, base) = rows.sheet.line(label, under), self._counted_among(rows, row, source, outer)
            records = _of_those(records, eligible) if row.data else records
            records, inner = records.where(row.where), base
            if row.where or not row.rows:
                inner = rows.add(line, count_rows(records), 0, base, row.test)
            if row.by:
                _add_by(rows, line, records, row.by, inner)
            if row.worst:
                counted, levels = count_worst(records, row.worst)
                rows.add_levels(line, row.worst, levels, counted, 0, inner)
            for name in row.subgroups:
                _add_subgroups(rows, line, records, name, base)
            self._add(rows, row.rows or {}, line, records, inner, records if row.where else eligible)

    def _counted_among(self, rows: SubjectRows, row: CountsRow, records: Records, base: Base) -> tuple[Records, Base]:
        """The records that a row's filter chooses from, and the subjects whom its percentages are of."""
        filters = [row.among] if row.among else []
        if row.data:
            arm = None if row.data == rows.sheet.study.subjects else rows.sheet.selection.arm
            records = rows.sheet.records(Selection(row.data, arm=arm))
            if self.denominator != "parent":  # it starts afresh, but for the `among` of the rows above
                base, filters = rows.base_of(records), [*base.among, *filters]
        for each in filters:
            counted = count_rows(base.subjects.where(each))
            base = Base(f"Subjects with {each.text}", counted, is_shown=True, among=(*base.among, each))
        if row.data or row.among:  # nobody is counted who is not in the denominator
            records = _of_those(records, base.subjects)
        return records, base


def _of_those(records: Records, subjects: Records) -> Records:
    return records[subjects.position_of(records) >= 0]


def _check_rows(sheet: Sheet, rows: Mapping[str, CountsRow], records: Records) -> None:
    """Warn of a row about subjects, such as deaths, that would miss those who have none of the table's records.

    A row under a row about records is not checked, since it is meant to count among those.
    """
    for label, row in rows.items():
        if row.data or not names_only_subjects(records, [row.by, row.worst]):
            continue
        if not row.rows:
            fix = f"give the row `data: {sheet.study.subjects}`"
            check_subject_row(label, sheet.population, records, row.where, row.by or row.worst, fix)
        elif row.where is None:
            _check_rows(sheet, row.rows, records)
        elif row.where.variables and names_only_subjects(records, [each.where for each in row.rows.values()]):
            _check_rows(sheet, {label: row.model_copy(update={"rows": None})}, records)


def _add_by(rows: SubjectRows, under: Line, records: Records, name: Located, base: Base) -> None:
    """Declared levels keep their order. Any other values go by decreasing number of subjects."""
    categories = records.categories(name).with_missing(name)
    counted, variable = count_rows(records, categories), records.study.variables.get(name)
    if variable and variable.levels:
        rows.add_levels(under, name, categories, counted, 0, base)
        return
    for index in ranked(categories.labels, counted.subjects[:, rows.sheet.arms].sum(axis=1), last=MISSING):
        line = rows.sheet.line(categories.labels[index], under, variable=name, value=categories.values[index])
        rows.add(line, counted, index, base)


def _add_subgroups(rows: SubjectRows, under: Line, records: Records, name: Located, base: Base) -> None:
    """A heading, and a row for each category that has a subject. Those subjects are the row's denominator."""
    subjects, label = base.subjects, rows.sheet.study.label_of(name)
    categories = subjects.categories(name).with_missing(name).found()
    sizes = count_rows(subjects, categories)
    counted = count_rows(records, categories[subjects.position_of(records)])
    heading = rows.sheet.line(label, under, variable=VARIABLE, value=name)
    for index, line in enumerate(rows.sheet.category_lines(name, categories, heading)):
        rows.add(line, counted, index, Base(f"Subjects with {label}: {line.row}", sizes, index, is_shown=True))
