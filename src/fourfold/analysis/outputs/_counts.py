"""`counts`: for each row, the subjects with a matching record."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, ValidationInfo, field_validator, model_validator

from fourfold.analysis._compare import RiskCompare
from fourfold.analysis._records import MISSING, Categories, Records
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._tally import once_each
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.analysis.outputs._subject_rows import SubjectRows, ranked
from fourfold.results import Settings
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import (
    Categorical,
    Condition,
    Declared,
    EventsName,
    Filled,
    Located,
    Spec,
    Text,
    Where,
    reading,
)


def _ordered(name: Located, info: ValidationInfo) -> Located:
    if not {"levels", "groups"} & (reading(info).variable(name) or {}).keys():
        raise ValueError(f"`worst` needs an order. Give {name} its `levels`, from the mildest to the worst")
    return name


class CountsRow(Spec):
    """A filter, and at most one of `by` and `worst`, which add indented rows."""

    where: Where | None = None
    by: Categorical | None = None
    worst: Annotated[Categorical, Declared, AfterValidator(_ordered)] | None = None

    @model_validator(mode="after")
    def _one_breakdown(self) -> Self:
        if self.by and self.worst:
            raise ValueError("a row cannot have both `by` and `worst`. Make two rows")
        return self


def _long_form(value: Any) -> Any:
    return {"where": value} if isinstance(value, str) else value


Row = Annotated[CountsRow, BeforeValidator(_long_form, json_schema_input_type=str | CountsRow)]


class Counts(PopulationOutput):
    """For each row, the subjects with a matching record, in `events` or else in the subject dataset."""

    type: Literal["counts"]
    total: bool = False
    events: EventsName | None = None
    where: Where | None = None
    rows: Annotated[dict[Text, Row], Filled]
    compare: RiskCompare | None = None

    @field_validator("where")
    @classmethod
    def _narrows_events(cls, where: Condition, info: ValidationInfo) -> Condition:
        if info.data.get("events", "") is None:
            raise ValueError("an output's `where` narrows its `events`. To narrow the subjects, define a population")
        return where

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        used = [self.where, *(each for row in self.rows.values() for each in (row.where, row.by, row.worst))]
        yield from study.events_needs(self.events, used) if self.events else study.needs(study.subjects, used)

    def compute(self, sheet: Sheet) -> Settings:
        source = sheet.events(self.events, self.where) if self.events else sheet.population
        rows = SubjectRows(sheet, self.compare)
        for label, row in self.rows.items():
            records = source.where(row.where)
            rows.add([label], rows.count(records))
            if row.by:
                _add_by(rows, label, records, row.by)
            if row.worst:
                _add_worst(rows, label, records, row.worst)
        return Settings(
            comparison=rows.finish(),
            events=self.events,
            by=tuple(label for label, row in self.rows.items() if row.by),
            worst=tuple(label for label, row in self.rows.items() if row.worst),
        )


def _add_by(rows: SubjectRows, group: str, records: Records, name: Located) -> None:
    categories = records.categories(name).with_missing(name)
    counts = rows.count(records, categories)
    variable = records.study.variables.get(name)
    if variable and variable.levels:
        rows.add(categories.labels, counts, group)
    else:
        order = ranked(categories.labels, counts.sum(axis=(1, 2)), last=MISSING)
        rows.add([categories.labels[i] for i in order], counts[order], group)


def _add_worst(rows: SubjectRows, group: str, records: Records, name: Located) -> None:
    categories = records.categories(name)
    worst_first = np.argsort(-categories.codes, kind="stable")  # a missing value is -1, so it comes last
    chosen = worst_first if rows.sheet.changed("records") is not None else worst_first[once_each(records[worst_first])]
    worst = Categories(categories.codes[chosen], categories.labels).with_missing(name)
    rows.add(worst.labels, rows.count(records[chosen], worst), group)
