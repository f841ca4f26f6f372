"""The rows of a comparison, under the arms: its estimate, its p-value, and its decisions at a margin."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fourfold.analysis._compare import Compare, MarginCompare
from fourfold.analysis._contrasts import under_arms
from fourfold.analysis._estimates import CellEstimates
from fourfold.analysis._lines import Address, Line
from fourfold.analysis.kinds import Sample
from fourfold.results import formats


def put_comparisons(sample: Sample, comparisons: Sequence[Compare], under: Line | None = None) -> None:
    """Put the rows of each comparison. Where there are several, a row names its own, as in `p-value (odds ratio)`."""
    for compare in comparisons:
        name = compare.shown_measure.label
        name = name if name[1:2].isupper() else name[:1].lower() + name[1:]
        _ComparisonRows(sample, compare, under, f" ({name})" if len(comparisons) > 1 else "").put()


def described(sample: Sample, comparisons: Sequence[Compare], of_arms: Compare | None = None) -> dict[str, Any]:
    """The fields of `Settings` for these comparisons. `of_arms` is the one that gave the arms an adjusted row."""
    used = tuple(sample.describe(each).model_copy(update={"shows_arms": each is of_arms}) for each in comparisons)
    return {"comparison": used[0], "further_comparisons": used[1:]} if used else {}


@dataclass(frozen=True)
class _ComparisonRows:
    """The rows of one comparison. `suffix` ends the label of each but the estimate's."""

    sample: Sample
    compare: Compare
    under: Line | None
    suffix: str

    def put(self) -> None:
        sample, compare, contrast = self.sample, self.compare, self.sample.contrast(self.compare)
        first, *others = contrast.shown_rows(self.under)
        intervals = sample.put_comparison(compare, first, sample.everyone)
        for addresses, form in zip(others, compare.forms[1:], strict=True):
            intervals.at(addresses).put_interval(contrast.measure, contrast.scale, form)
        if compare.test_entry:
            sample.put_test(compare, self._row("p-value"), sample.everyone, intervals)
        if isinstance(compare, MarginCompare) and compare.margin is not None:
            self._put_non_inferiority(intervals, compare.margin, higher=compare.better == "higher")
        if isinstance(compare, MarginCompare) and compare.equivalence:
            self._put_equivalence(intervals, *compare.equivalence)

    def _row(self, label: str) -> list[Address]:
        return under_arms(self.sample.sheet, label + self.suffix, self.under)

    def _margin_text(self, margin: float) -> str:
        contrast = self.sample.contrast(self.compare)
        shown = contrast.printed(margin)
        if contrast.measure.scale == "data":
            return formats.plain(shown)
        return formats.fixed(shown, self.sample.sheet.formats.places(contrast.measure))

    def _one_sided(self, addresses: Sequence[Address], tail: str, margin: float) -> CellEstimates:
        return self.sample.estimates(self.compare, addresses, self.sample.everyone, [tail], null=margin)

    def _put_non_inferiority(self, intervals: CellEstimates, margin: float, *, higher: bool) -> None:
        shown, test = self.sample.contrast(self.compare).printed(margin), self.compare.entry.test
        if test == "full" or (test == "no-difference" and margin == 0):
            tail = "p_greater" if higher else "p_less"
            self._one_sided(self._row("Non-inferiority p-value (one-sided)"), tail, margin).put_p(tail, shown)
        addresses = self._row(f"Non-inferior at margin {self._margin_text(margin)}")
        scale = self.sample.contrast(self.compare).scale
        intervals.put_margin_decisions(addresses, margin, shown, scale, higher=higher)

    def _put_equivalence(self, intervals: CellEstimates, low: float, high: float) -> None:
        """Two one-sided tests: both must reject, so the larger p-value is that of equivalence."""
        if self.compare.entry.test == "full":
            addresses = self._row("Equivalence p-value")
            above, below = self._one_sided(addresses, "p_greater", low), self._one_sided(addresses, "p_less", high)
            larger = np.maximum(above.values["p_greater"], below.values["p_less"])
            replace(above, values={"p_equivalence": larger}).put_p("p_equivalence")
        excess = np.minimum(intervals.values["lower"] - low, high - intervals.values["upper"])
        label = f"Equivalent within {self._margin_text(low)} to {self._margin_text(high)}"
        intervals.put_decisions(
            self._row(label), excess, None, ["lower", "upper"], self.sample.contrast(self.compare).scale
        )
