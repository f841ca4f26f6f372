"""Rows that count subjects out of big N, as `counts`, `terms` and `summary` have."""

from collections.abc import Iterable

import numpy as np

from fourfold.analysis._compare import Compare
from fourfold.analysis._contrasts import Contrast, strata_of
from fourfold.analysis._records import Categories, Floats, Records
from fourfold.analysis._sheet import Line, Sheet
from fourfold.analysis._tally import once_each
from fourfold.results import ComparisonUsed


class SubjectRows:
    """Gathers the rows, so that one call compares them all."""

    def __init__(self, sheet: Sheet, compare: Compare | None) -> None:
        self.sheet = sheet
        self._by_record = sheet.changed("records") is not None
        self.contrast = Contrast(sheet, compare) if compare and not self._by_record else None
        self.strata = strata_of(sheet.population, compare)
        self.sizes = self.strata.tally(sheet.population)
        self._lines: list[Line] = []
        self._counts: list[Floats] = []

    def count(self, records: Records, categories: Categories | None = None) -> Floats:
        """Subjects with a record, as categories × arms × strata."""
        codes = categories.codes if categories else np.zeros(len(records), dtype=np.intp)
        chosen = np.arange(len(records)) if self._by_record else once_each(records, codes)
        return self.strata.tally(records[chosen], codes[chosen], len(categories.labels) if categories else 1)

    def add(self, labels: Iterable[str], counts: Iterable[Floats], group: str = "") -> None:
        for label, count in zip(labels, counts, strict=True):
            self._lines.append(self.sheet.line(label, group))
            self._counts.append(count)

    def finish(self) -> ComparisonUsed | None:
        if self._lines:
            counts = np.array(self._counts)
            self.sheet.put_percentages(self._lines, counts, self.sizes)
            if self.contrast:
                self.contrast.put(self._lines, counts, self.sizes, self.strata)
        return self.contrast.described(self.strata) if self.contrast else None


def ranked(labels: tuple[str, ...], weights: Floats, last: str) -> list[int]:
    """By decreasing weight, with ties by code point, and the row for missing values at the end."""
    return sorted(range(len(labels)), key=lambda i: (labels[i] == last, -weights[i], labels[i]))
