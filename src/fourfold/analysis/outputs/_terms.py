"""`terms`: subjects with events, by one or two levels of coded terms."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, ValidationInfo, field_validator

from fourfold.analysis._compare import RiskCompare
from fourfold.analysis._records import Bools, Categories, Floats, Records
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.analysis.outputs._subject_rows import SubjectRows, ranked
from fourfold.results import Settings
from fourfold.study._definitions import Definitions, Need, require_control
from fourfold.study._fields import ByVariable, Categorical, EventsName, Text, Where

UNCODED = "Uncoded"
Sort = Literal["frequency", "difference", "alphabetical"]


class Terms(PopulationOutput):
    """Subjects with any event, and then by term. `terms` maps one or two variables, outer first, to headings."""

    type: Literal["terms"]
    total: bool = False
    events: EventsName
    where: Where | None = None
    terms: Annotated[dict[Categorical, Text], Field(min_length=1, max_length=2), ByVariable]
    sort: Sort = "frequency"
    min_percent: Annotated[float, Field(ge=0, le=100)] | None = None
    compare: RiskCompare | None = None

    @field_validator("sort")
    @classmethod
    def _has_control(cls, sort: str, info: ValidationInfo) -> str:
        if sort == "difference":
            require_control(info)
        return sort

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.events_needs(self.events, [self.where, *self.terms])

    def headings(self) -> dict[str, Any]:
        return {"stub": tuple(self.terms.values())}

    def compute(self, sheet: Sheet) -> Settings:
        records = sheet.events(self.events, self.where)
        rows = SubjectRows(sheet, self.compare)
        if len(records):
            rows.add(["Subjects with any event"], rows.count(records))
            outer, *inner = (records.categories(name).found().with_missing(name, UNCODED) for name in self.terms)
            if inner:
                self._add_classes(rows, records, outer, inner[0])
            else:
                self._add_terms(rows, outer.labels, rows.count(records, outer))
        sort = self._sort_that_ran(rows)
        return Settings(
            comparison=rows.finish(),
            events=self.events,
            sort=sort,
            sort_arm=sheet.study.arm_labels[sheet.study.active[-1]] if sort == "difference" else None,
            min_percent=self.min_percent,
        )

    def _sort_that_ran(self, rows: SubjectRows) -> Sort:
        """Where one of its two arms is empty, every difference is undefined, and the rows all tie."""
        study, n = rows.sheet.study, rows.sizes.sum(axis=2)[0]
        if self.sort == "difference" and n.any() and not (n[study.active[-1]] and n[study.control_index]):
            return "alphabetical"
        return self.sort

    def _add_classes(self, rows: SubjectRows, records: Records, classes: Categories, terms: Categories) -> None:
        pairs, codes = np.unique(classes.codes * len(terms.labels) + terms.codes, return_inverse=True)
        class_of, term_of = np.divmod(pairs, len(terms.labels))
        labels = tuple(terms.labels[i] for i in term_of)
        class_counts, counts = rows.count(records, classes), rows.count(records, Categories(codes, labels))
        for i in ranked(classes.labels, self._weights(rows, class_counts), last=UNCODED):
            own = np.flatnonzero(class_of == i)
            if self._frequent(rows, counts[own]).any():
                rows.add([classes.labels[i]], [class_counts[i]])
                self._add_terms(rows, tuple(labels[j] for j in own), counts[own], group=classes.labels[i])

    def _add_terms(self, rows: SubjectRows, labels: tuple[str, ...], counts: Floats, group: str = "") -> None:
        frequent = self._frequent(rows, counts)
        order = [i for i in ranked(labels, self._weights(rows, counts), last=UNCODED) if frequent[i]]
        rows.add([labels[i] for i in order], counts[order], group)

    def _frequent(self, rows: SubjectRows, counts: Floats) -> Bools:
        percent = 100 * counts.sum(axis=2) / np.maximum(rows.sizes.sum(axis=2), 1)
        return np.asarray(percent.max(axis=1) >= (self.min_percent or 0) - 1e-10)  # exactly reaching it counts

    def _weights(self, rows: SubjectRows, counts: Floats) -> Floats:
        x, n, study = counts.sum(axis=2), rows.sizes.sum(axis=2)[0], rows.sheet.study
        if self.sort == "difference":  # times n₁n₂, so that equal differences tie exactly
            arm, control = study.active[-1], study.control_index
            return np.asarray(x[:, arm] * n[control] - x[:, control] * n[arm])
        return np.asarray(x.sum(axis=1) * (self.sort == "frequency"))
