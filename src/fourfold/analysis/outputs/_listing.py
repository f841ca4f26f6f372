"""`listing`: records as they are, grouped by arm."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from fourfold.analysis._records import Index, Records
from fourfold.analysis._sheet import Cell, Sheet
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.results import Settings
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import ByVariable, DatasetName, Distinct, Filled, Located, Name, Text, Where


class Listing(PopulationOutput):
    """Records by arm, then by `order` (missing first), then as in the file. `columns` maps variables to headings."""

    has_big_n: ClassVar[bool] = False

    type: Literal["listing"]
    data: DatasetName
    where: Where | None = None
    columns: Annotated[dict[Name, Text], Filled, ByVariable]
    order: Annotated[tuple[Name, ...], Distinct] = ()

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(self.data, [self.where, *self.columns, *self.order])

    def headings(self) -> dict[str, Any]:
        return {"columns": tuple(self.columns.items())}

    def compute(self, sheet: Sheet) -> Settings:
        records = sheet.records(self.data, self.where)
        records = records[np.lexsort([*(_rank(records, name) for name in reversed(self.order)), records.arm])]
        columns = {str(name): _entries(records, name) for name in self.columns}
        for index, arm in enumerate(records.arm.tolist()):
            cell = Cell(sheet.line(str(index + 1)), sheet.study.arm_labels[arm])
            for name, entries in columns.items():
                sheet.put(cell, name, *entries[index])
        return Settings()


def _rank(records: Records, name: Located) -> Index:
    return records.categories(name).codes if records.study.groups_of(name) else records.stored(name).codes


def _entries(records: Records, name: Located) -> list[tuple[float | None, str]]:
    """Each record's number, if it is one, and its printed text."""
    categories, column = records.categories(name), records.column(name)
    labels = (*categories.labels, "")
    numbers = [*(column.levels.tolist() if column.kind == "number" else [None] * len(column.levels)), None]
    return [(numbers[i], labels[j]) for i, j in zip(column.codes.tolist(), categories.codes.tolist(), strict=True)]
