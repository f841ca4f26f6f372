"""`shift`: two outcomes of the same subjects, and the change within each arm."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from fourfold.analysis._compare import PairedCompare
from fourfold.analysis._contrasts import Contrast
from fourfold.analysis._estimates import estimate
from fourfold.analysis._outcomes import ANALYSED, endpoint_selection, outcome_of
from fourfold.analysis._records import Floats
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._tally import NO_STRATA
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.results import ComparisonUsed, MissingRule, Settings
from fourfold.study import Definitions, EndpointName, Need

_ANSWERS = ("Yes", "No")


class Shift(PopulationOutput):
    """The subjects with both outcomes. The change is `to` minus, or over, `from`."""

    type: Literal["shift"]
    start: Annotated[EndpointName, Field(alias="from")]
    to: EndpointName
    missing: MissingRule | None = None
    compare: PairedCompare | None = None

    def selection(self, study: Definitions) -> Selection:
        return endpoint_selection(study, self.to, self.narrowing(""))

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        for name in (self.start, self.to):
            yield from study.endpoint_needs(name)
            yield from study.needs(study.endpoints[name].data, self.narrowing("").used)

    def compute(self, sheet: Sheet) -> Settings:
        self._require_start_in_groups(sheet)
        before, after = (outcome_of(sheet, name, self.missing, self.narrowing("")) for name in (self.start, self.to))
        paired = before.analysed & after.analysed
        subjects = sheet.population[paired]
        sheet.put_count(sheet.statistic_line(ANALYSED), subjects)
        headings = [sheet.line(f"{before.used.label}: {answer}") for answer in _ANSWERS]
        lines = [sheet.line(f"{after.used.label}: {answer}", heading) for heading in headings for answer in _ANSWERS]
        answers = (2 * ~before.responded + ~after.responded)[paired]
        counts = NO_STRATA.tally(subjects, answers, 4)
        for index, line in enumerate(lines):
            sheet.note_subjects(line, subjects, answers, index)
        sheet.put_percentages(lines, counts, counts.sum(axis=0, keepdims=True), of=ANALYSED)
        comparison = _put_change(sheet, self.compare, counts) if self.compare else None
        return Settings(comparison=comparison, endpoints=(before.used, after.used))

    def _require_start_in_groups(self, sheet: Sheet) -> None:
        """A `by` of visits would leave the baseline outcome missing at every other visit."""
        selections = (endpoint_selection(sheet.study, name, self.narrowing("")) for name in (self.start, self.to))
        before, after = (sheet.selector.filtered(each, sheet.population_name) for each in selections)
        for grouping in sheet.selector.by:
            if not grouping.of_subjects and grouping.applies_to(before):
                own, later = (grouping.categories(each).found().labels for each in (before, after))
                if len(own) == 1 and set(later) - set(own):
                    raise grouping.name.error(
                        f"{grouping.name} divides the records of `from` too, and they are all in '{own[0].strip()}'. "
                        f"Define '{self.start}' by a variable that every record carries, such as BASE, "
                        "with the same `where` as `to`."
                    )


def _put_change(sheet: Sheet, compare: PairedCompare, counts: Floats) -> ComparisonUsed:
    both, before_only, after_only, neither = counts
    pairs, contrast = [both, after_only, before_only, neither], Contrast(sheet, compare)
    line = sheet.statistic_line(contrast.measure.heading(level=sheet.level))
    intervals = estimate(sheet, sheet.addresses(line), compare.entry, compare.method, pairs)
    intervals.put_interval(contrast.measure, contrast.scale)
    if compare.test and compare.test_entry:
        addresses = sheet.addresses(sheet.statistic_line("p-value"))
        test = estimate(sheet, addresses, compare.test_entry, compare.test, pairs, fields=["p_value"])
        contrast.put_p_values(test, intervals)
    return contrast.describe()
