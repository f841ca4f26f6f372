"""Outcomes that add up to counts, and so can be compared by those counts or by a model of the subjects."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fourfold import stats
from fourfold.analysis._compare import Compare
from fourfold.analysis._contrasts import Contrast, strata_of
from fourfold.analysis._estimates import INTERVAL, CellEstimates
from fourfold.analysis._fits import Fitter
from fourfold.analysis._lines import Address, Line
from fourfold.analysis._model_data import ModelData, OwnRecords
from fourfold.analysis._records import Bools, Floats, Records
from fourfold.analysis._sheet import DAYS_A_YEAR, Sheet
from fourfold.analysis._tally import NO_STRATA, Strata
from fourfold.analysis.kinds._kind import Sample
from fourfold.results import MEASURES, ComparisonUsed, formats


class CountedSample(Sample):
    """A sample that is compared by its counts, or by a model where the comparison names one."""

    @abstractmethod
    def counts(self, subsets: Sequence[Bools], strata: Strata | None = None) -> tuple[Floats, Floats]:
        """The events, and the subjects or their years, each as an array of lines × columns × strata."""

    @abstractmethod
    def model_data(self, compare: Compare) -> ModelData: ...

    def estimates(
        self,
        compare: Compare,
        addresses: Sequence[Address],
        subsets: Sequence[Bools],
        fields: Sequence[str] = INTERVAL,
        **more: Any,
    ) -> CellEstimates:
        contrast = self.contrast(compare)
        if compare.is_model:
            return contrast.modelled(compare.entry, addresses, self.model_data(compare), subsets, fields, **more)
        strata = strata_of(self.subjects, compare)
        x, n = self.counts(subsets, strata)
        return contrast.intervals(addresses, x, n, strata, fields, self.sizes(subsets, strata), **more)

    def sizes(self, subsets: Sequence[Bools], strata: Strata) -> Floats:
        """The subjects, as an array of lines × columns × strata."""
        return np.concatenate([strata.tally(self.subjects[each]) for each in subsets])

    def put_test(
        self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools], intervals: CellEstimates
    ) -> None:
        contrast, test = self.contrast(compare), compare.test_entry
        assert test is not None
        if stats.FUNCTIONS[test.function].takes == "subjects":
            contrast.put_model_test(addresses, self.model_data(compare), subsets, intervals)
        else:
            strata = strata_of(self.subjects, compare)
            contrast.put_test(addresses, *self.counts(subsets, strata), strata, intervals, self.sizes(subsets, strata))

    def describe(self, compare: Compare) -> ComparisonUsed:
        has_weights = compare.weighting_name == "user"
        return self.contrast(compare).describe(strata_of(self.subjects, compare) if has_weights else None)

    def arm_estimates(self, compare: Compare, line: Line) -> CellEstimates:
        """Each arm's risk or rate from the comparison's model, for the cells of this line."""
        fitter = Fitter(self.sheet, compare.entry, compare.method)
        fits = self.contrast(compare).fits(compare.entry, [line], self.model_data(compare), self.everyone)
        return fitter.read(*fitter.by_arm(line, fits), part="by_arm")


@dataclass(eq=False)
class RateSample(CountedSample):
    """Each subject's `events` over `days` at risk. Rates are printed `per` so many person-years."""

    sheet: Sheet
    subjects: Records
    events: Floats
    days: Floats
    per: float
    own: OwnRecords | None = None

    @property
    def unit(self) -> str:
        return f"per {formats.plain(self.per)} person-years"

    def contrast(self, compare: Compare) -> Contrast:
        return Contrast(self.sheet, compare, self.per)

    def counts(self, subsets: Sequence[Bools], strata: Strata | None = None) -> tuple[Floats, Floats]:
        tally = (strata or NO_STRATA).tally
        events, days = (
            np.concatenate([tally(self.subjects[each], weights=values[each]) for each in subsets])
            for values in (self.events, self.days)
        )
        return events, days / DAYS_A_YEAR

    def model_data(self, compare: Compare) -> ModelData:
        problem, fix = "there is an event but no time at risk", "Correct the times in the data."
        self.subjects.require((self.days > 0) | (self.events == 0), compare.method, problem, fix)
        roles = {"outcome": self.events, "time": self.days / DAYS_A_YEAR}
        return ModelData.of(self.subjects, roles, compare, self.own)

    def note_events(self, line: Line, subset: Bools) -> None:
        """A subject stands once for each event."""
        if self.sheet.book.subjects is not None:
            times = (subset * self.events).astype(np.intp)
            self.sheet.note_subjects(line, self.subjects[np.repeat(np.arange(times.size), times)])

    def put_adjusted_arms(self, compare: Compare, under: Line | None = None) -> None:
        """A row of the arms' rates from the comparison's model."""
        line = self.sheet.statistic_line(f"Adjusted rate {self.unit} ({self.sheet.interval_label})", under)
        self.arm_estimates(compare, line).put_interval(MEASURES["rate"], self.per)
