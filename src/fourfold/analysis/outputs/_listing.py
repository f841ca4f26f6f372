"""`listing`: records as they are, under their arms or in one run."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from fourfold.analysis._arrangement import Arrangement
from fourfold.analysis._lines import Address
from fourfold.analysis._records import Index, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import ListedRecord, Sheet
from fourfold.analysis.outputs._base import Output
from fourfold.results import Layout, Result, Settings
from fourfold.study import (
    ByVariable,
    DatasetName,
    Definitions,
    Distinct,
    Filled,
    Located,
    Name,
    Need,
    PopulationName,
    Text,
)


class Listing(Output):
    """Records by arm, then by `order` (missing first), then as in the file. `columns` maps variables to headings.

    Without `arm_headings`, the records of all arms are sorted together.
    """

    type: Literal["listing"]
    population: PopulationName
    data: DatasetName
    columns: Annotated[dict[Name, Text], Filled, ByVariable]
    order: Annotated[tuple[Name, ...], Distinct] = ()
    arm_headings: bool = True

    @model_validator(mode="after")
    def _places_no_arms(self) -> Self:
        if self.has_arm_rows:
            raise ValueError(
                "a listing's arms stand inside its groups. Name the treatment variable in `by`, such as TRT01A"
            )
        return self

    @property
    def population_name(self) -> str:
        return self.population

    def selection(self, study: Definitions) -> Selection:
        return self.narrowing(self.data)

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(self.data, [*self.columns, *self.order])

    def compute(self, sheet: Sheet) -> Settings:
        records = sheet.records()
        if not self.arm_headings and self.data == sheet.study.subjects:  # in a crossover, it stands under each arm
            records = records[np.unique(records.subjects, return_index=True)[1]]
        arm = records.column if self.arm_headings else np.zeros_like(records.column)
        records = records[np.lexsort([*(_rank(records, name) for name in reversed(self.order)), arm])]
        entries = zip(*(_entries(records, name) for name in self.columns), strict=True)
        names = list(map(str, self.columns))
        for number, (column, values) in enumerate(zip(records.column.tolist(), entries, strict=True), start=1):
            address = Address(sheet.line(str(number)), sheet.columns[column])
            sheet.book.listed.append(ListedRecord(address, dict(zip(names, values, strict=True))))
        return Settings()

    def arrange(self, arrangement: Arrangement) -> tuple[list[Result], Layout]:
        headings = {str(name): heading for name, heading in self.columns.items()}
        return arrangement.listing(headings, under_arms=self.arm_headings)


def _rank(records: Records, name: Located) -> Index:
    return records.categories(name).codes if records.study.groups_of(name) else records.variable(name).codes


def _entries(records: Records, name: Located) -> list[tuple[float | None, str]]:
    """Each record's number, if it is one, and its printed text."""
    categories, column = records.categories(name, counted=False), records.variable(name)
    labels = (*categories.labels, "")
    numbers = [*(column.levels.tolist() if column.kind == "number" else [None] * len(column.levels)), None]
    return [(numbers[i], labels[j]) for i, j in zip(column.codes.tolist(), categories.codes.tolist(), strict=True)]
