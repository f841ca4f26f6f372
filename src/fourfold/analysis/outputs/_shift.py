"""`shift`: two outcomes of the same subjects, and the change within each arm."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fourfold.analysis._compare import PairedCompare
from fourfold.analysis._contrasts import Contrast, method_that_runs, strata_of
from fourfold.analysis._estimates import estimate
from fourfold.analysis._outcomes import outcome_of
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import Cell, Sheet
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.results import ComparisonUsed, MissingRule, Settings
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import EndpointName

_ANSWERS = ("Yes", "No")


class Shift(PopulationOutput):
    """The subjects with both outcomes. The change is `to` minus, or over, `from`."""

    type: Literal["shift"]
    total: bool = False
    start: Annotated[EndpointName, Field(alias="from")]
    to: EndpointName
    missing: MissingRule | None = None
    compare: PairedCompare | None = None

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.endpoint_needs(self.start)
        yield from study.endpoint_needs(self.to)

    def compute(self, sheet: Sheet) -> Settings:
        before, after = outcome_of(sheet, self.start, self.missing), outcome_of(sheet, self.to, self.missing)
        paired = before.analysed & after.analysed
        subjects = sheet.population[paired]
        sheet.put_count(sheet.line("Subjects in the analysis"), subjects)
        lines = [
            sheet.line(f"{after.used.label}: {second}", f"{before.used.label}: {first}")
            for first in _ANSWERS
            for second in _ANSWERS
        ]
        counts = strata_of(subjects, None).tally(subjects, (2 * ~before.responded + ~after.responded)[paired], 4)
        sheet.put_percentages(lines, counts, counts.sum(axis=0, keepdims=True))
        comparison = _put_change(sheet, self.compare, sheet.by_column(counts)) if self.compare else None
        return Settings(comparison=comparison, endpoints=(before.used, after.used))


def _put_change(sheet: Sheet, compare: PairedCompare, counts: Floats) -> ComparisonUsed:
    both, before_only, after_only, neither = counts[..., np.newaxis]
    pairs, contrast = [both, after_only, before_only, neither], Contrast(sheet, compare)
    name = "Change, %" if compare.measure == "paired_risk_difference" else "Risk ratio"
    line, method = sheet.line(f"{name} ({sheet.interval_label})"), method_that_runs(sheet, "compare", compare.entry)
    intervals = estimate(sheet, [Cell(line, arm) for arm in sheet.columns], method, compare.method, pairs)
    intervals.put_interval(contrast.scale, contrast.places)
    if compare.test and compare.test_entry:
        line, method = sheet.line("p-value"), method_that_runs(sheet, "test", compare.test_entry)
        test = estimate(
            sheet, [Cell(line, arm) for arm in sheet.columns], method, compare.test, pairs, fields=["p_value"]
        )
        test.put_p()
        contrast.note_disagreements(intervals, test)
    return contrast.described()
