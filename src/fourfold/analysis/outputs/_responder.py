"""`responder`: a yes-or-no endpoint in each arm, and against the control."""

from collections.abc import Iterator
from typing import Annotated, Literal

from fourfold.analysis._compare import ResponderCompare, find_method, method_in, used
from fourfold.analysis._contrasts import Contrast, arm_intervals, strata_of
from fourfold.analysis._estimates import LIMITS, Estimates
from fourfold.analysis._outcomes import outcome_of
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._tally import Strata
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.results import MissingRule, Settings, formats
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import EndpointName, Word


class Responder(PopulationOutput):
    """Responders in each arm with their interval, and each arm against the control."""

    type: Literal["responder"]
    endpoint: EndpointName
    missing: MissingRule | None = None
    interval: Annotated[Word, method_in("proportion")]
    compare: ResponderCompare | None = None

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.endpoint_needs(self.endpoint)

    def compute(self, sheet: Sheet) -> Settings:
        outcome = outcome_of(sheet, self.endpoint, self.missing)
        analysed = sheet.population[outcome.analysed]
        strata = strata_of(analysed, self.compare)
        x, n = strata.tally(sheet.population[outcome.responded]), strata.tally(analysed)
        sheet.put_count(sheet.line("Subjects in the analysis"), analysed)
        sheet.put_count(sheet.line("Missing outcome"), sheet.population[outcome.missing])
        sheet.put_percentages([sheet.line(f"{outcome.used.label}, n (%)")], x, n)
        limits = arm_intervals(sheet, sheet.line(sheet.interval_label), "proportion", self.interval, x, n, LIMITS)
        limits.put_interval(100, sheet.study.decimals.percent, LIMITS)
        contrast = Contrast(sheet, self.compare) if self.compare else None
        if contrast and self.compare:
            intervals = contrast.put([sheet.line(contrast.label)], x, n, strata)
            if self.compare.test:
                contrast.put_test(sheet.line("p-value"), x, n, strata, intervals)
            if self.compare.margin is not None:
                _put_non_inferiority(
                    contrast, self.compare.margin, self.compare.better == "higher", intervals, x, n, strata
                )
        return Settings(
            comparison=contrast.described(strata) if contrast else None,
            interval=used(find_method("proportion", self.interval)),
            endpoints=(outcome.used,),
        )


def _put_non_inferiority(
    contrast: Contrast, margin: float, higher: bool, intervals: Estimates, x: Floats, n: Floats, strata: Strata
) -> None:
    sheet, shown = contrast.sheet, contrast.printed(margin)
    test = find_method(*intervals.method.split(":")).test
    if test == "full" or (test == "no-difference" and margin == 0):
        line, tail = sheet.line("Non-inferiority p-value (one-sided)"), "p_greater" if higher else "p_less"
        contrast.intervals([line], x, n, strata, [tail], null=margin).put_p(tail, shown)
    line = sheet.line(f"Non-inferior at margin {formats.fixed(shown, contrast.places)}")
    excess = intervals.values["lower"] - margin if higher else margin - intervals.values["upper"]
    intervals.put_decisions(contrast.cells([line]), excess, shown)
