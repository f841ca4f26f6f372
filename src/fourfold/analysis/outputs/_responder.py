"""`responder`: a yes-or-no endpoint in each arm, and against the control."""

from typing import Annotated, ClassVar, Literal

from fourfold.analysis._compare import ResponderCompare, find_method, method_in, used
from fourfold.analysis._contrasts import Contrast, under_arms
from fourfold.analysis._estimates import LIMITS, Estimates
from fourfold.analysis._outcomes import ANALYSED, put_intercurrent_events
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.kinds._binary import BinarySample
from fourfold.analysis.outputs._base import EndpointOutput
from fourfold.results import MEASURES, Settings, formats
from fourfold.study import Word


class Responder(EndpointOutput):
    """Responders in each arm with their interval, and each arm against the control."""

    interval_function: ClassVar[str | None] = "proportion"
    is_varied: ClassVar[bool] = True
    pools: ClassVar[bool] = True

    type: Literal["responder"]
    interval: Annotated[Word, method_in("proportion")]
    compare: ResponderCompare | None = None

    def compute(self, sheet: Sheet) -> Settings:
        outcome = self.outcome(sheet)
        sample, compare = BinarySample.of(sheet, outcome), self.compare
        sheet.put_count(sheet.statistic_line(ANALYSED), sample.subjects)
        put_intercurrent_events(sheet, outcome)
        sheet.put_count(sheet.statistic_line("Missing outcome"), sheet.population[outcome.missing])
        line = sheet.statistic_line(f"{outcome.used.label}, n (%)")
        sheet.put_percentages([line], *sample.counts(sample.everyone), of=ANALYSED, form=sample.count_form("count"))
        line = sheet.statistic_line(sheet.interval_label)
        sample.arm_intervals(line, self.interval, LIMITS).put_interval(MEASURES["proportion"], 100, "limits")
        if compare:
            intervals = sample.put_comparison(compare, Contrast(sheet, compare).rows(), sample.everyone)
            if compare.test:
                sample.put_test(compare, under_arms(sheet, "p-value"), sample.everyone, intervals)
            if compare.margin is not None:
                _put_non_inferiority(sample, compare, compare.margin, intervals)
        return Settings(
            comparison=sample.describe(compare) if compare else None,
            interval=used(find_method("proportion", self.interval)),
            endpoints=(outcome.used,),
        )


def _put_non_inferiority(sample: BinarySample, compare: ResponderCompare, margin: float, intervals: Estimates) -> None:
    contrast, higher = Contrast(sample.sheet, compare), compare.better == "higher"
    sheet, shown, test = contrast.sheet, contrast.printed(margin), intervals.method.test
    if test == "full" or (test == "no-difference" and margin == 0):
        addresses, tail = under_arms(sheet, "Non-inferiority p-value (one-sided)"), "p_greater" if higher else "p_less"
        sample.estimates(compare, addresses, sample.everyone, [tail], null=margin).put_p(tail, shown)
    label = f"Non-inferior at margin {formats.fixed(shown, sheet.formats.places(contrast.measure))}"
    excess = intervals.values["lower"] - margin if higher else margin - intervals.values["upper"]
    intervals.put_decisions(under_arms(sheet, label), excess, shown)
