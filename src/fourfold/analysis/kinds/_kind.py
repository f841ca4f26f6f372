"""What a kind of endpoint must give: its outcomes for some subjects, and the cells that describe and compare them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fourfold.analysis._compare import Compare
from fourfold.analysis._contrasts import Contrast
from fourfold.analysis._estimates import INTERVAL, CellEstimates
from fourfold.analysis._lines import Address, Line
from fourfold.analysis._records import Bools, Categories, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Sheet
from fourfold.results import ComparisonUsed, EndpointUsed
from fourfold.study import Located, Missing


class Sample(ABC):
    """An endpoint's outcomes for the `subjects` in an analysis, who stand once for each of their columns.

    Each method fills several lines at once. `subsets` has a mask of `subjects` for each line, and `addresses` has a
    cell for each line and each of `sheet.pairs`, as `beside_arms` gives them.
    """

    sheet: Sheet
    subjects: Records
    used: EndpointUsed

    @property
    def everyone(self) -> list[Bools]:
        """The `subsets` of one line that holds all the subjects."""
        return [np.ones(len(self.subjects), dtype=bool)]

    def contrast(self, compare: Compare) -> Contrast:
        return Contrast(self.sheet, compare)

    @abstractmethod
    def estimates(
        self,
        compare: Compare,
        addresses: Sequence[Address],
        subsets: Sequence[Bools],
        fields: Sequence[str] = INTERVAL,
        **more: Any,
    ) -> CellEstimates:
        """Some fields of each pair's comparison, on the function's own scale. No cell is filled.

        `more` are options, such as `null`.
        """

    def put_arms(self, compare: Compare, lines: Sequence[Line], subsets: Sequence[Bools]) -> None:
        """One cell in each column, such as n/N (%). Only `subgroups` and `sensitivity` ask for it."""
        raise NotImplementedError

    def put_comparison(self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools]) -> CellEstimates:
        """Each pair's estimate and interval."""
        contrast, intervals = self.contrast(compare), self.estimates(compare, addresses, subsets, compare.fields)
        intervals.put_interval(contrast.measure, contrast.scale, compare.forms[0])
        return intervals

    @abstractmethod
    def put_test(
        self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools], intervals: CellEstimates
    ) -> None:
        """Each pair's p-value, by the `test` of `compare`. `intervals` are those that `put_comparison` returned."""

    @abstractmethod
    def describe(self, compare: Compare) -> ComparisonUsed:
        """The comparison as it ran, for the footnotes."""

    def put_interaction(
        self, compare: Compare, method: Located, addresses: Sequence[Address], subgroups: Categories, label: str
    ) -> None:
        """For each pair, the p-value of arm × subgroup. `subgroups` are those of `subjects`."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class EndpointKind:
    """How one kind of endpoint is read and compared.

    `compare` is the class of its `compare` key.

    `read(sheet, endpoint, missing, narrowing, population)` gives the sample. `missing` replaces the endpoint's own rule
    and `population` the sheet's, and either may be None.
    """

    compare: type[Compare]
    read: Callable[[Sheet, str, Missing | None, Selection, str | None], Sample]
