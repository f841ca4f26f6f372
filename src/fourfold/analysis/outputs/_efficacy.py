"""`vaccine-efficacy`: one minus a ratio of risks or of rates."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, ValidationInfo, field_validator

from fourfold.analysis._compare import EfficacyCompare
from fourfold.analysis._contrasts import Contrast, strata_of
from fourfold.analysis._outcomes import Outcome, outcome_of
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import DAYS_A_YEAR, Cell, Sheet
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.results import MissingRule, Settings, formats
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import EndpointName, Positive, reading


def _fraction(threshold: float) -> float:
    if not -1 < threshold < 1:
        raise ValueError(f"the threshold is a fraction. Write {threshold / 100:g} for {threshold:g}%")
    return threshold


class VaccineEfficacy(PopulationOutput):
    """One minus the ratio. A response is a case, and the lower limit must exceed `threshold`."""

    type: Literal["vaccine-efficacy"]
    endpoint: EndpointName
    missing: MissingRule | None = None
    compare: EfficacyCompare
    threshold: Annotated[float, AfterValidator(_fraction)] | None = None
    per: Positive = 100

    @field_validator("compare")
    @classmethod
    def _has_time(cls, compare: EfficacyCompare, info: ValidationInfo) -> EfficacyCompare:
        endpoint = reading(info).section("endpoints").get(info.data.get("endpoint", ""))
        if compare.measure == "rate_ratio" and isinstance(endpoint, dict) and "time" not in endpoint:
            raise ValueError(
                f"a rate_ratio needs the days at risk. Give the endpoint '{info.data['endpoint']}' a `time`"
            )
        return compare

    @property
    def _of_rates(self) -> bool:
        return self.compare.measure == "rate_ratio"

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.endpoint_needs(self.endpoint)
        if self._of_rates:
            yield from study.needs(study.endpoints[self.endpoint].data, [study.endpoints[self.endpoint].time])

    def compute(self, sheet: Sheet) -> Settings:
        outcome = outcome_of(sheet, self.endpoint, self.missing)
        analysed, contrast = sheet.population[outcome.analysed], Contrast(sheet, self.compare)
        strata = strata_of(analysed, self.compare)
        x, n = strata.tally(sheet.population[outcome.responded]), strata.tally(analysed)
        sheet.put_count(sheet.line("Subjects in the analysis"), analysed)
        sheet.put_percentages([sheet.line("Cases, n (%)")], x, n)
        if self._of_rates:
            n = strata.tally(analysed, weights=self._days(sheet, outcome)) / DAYS_A_YEAR
            self._put_rates(sheet, x, n)
        line = sheet.line(f"Efficacy vs {contrast.control}, % ({sheet.interval_label})")
        ratios = contrast.intervals([line], x, n, strata)
        mirrored = {"estimate": "estimate", "lower": "upper", "upper": "lower"}
        efficacy = replace(ratios, values={field: 1 - ratios.values[other] for field, other in mirrored.items()})
        efficacy.put_interval(100, sheet.study.decimals.percent)
        shown = None
        if self.threshold is not None:
            shown = float(formats.denoised(100 * self.threshold))
            line = sheet.line(f"Lower limit above {formats.fixed(shown, sheet.study.decimals.percent)}")
            efficacy.put_decisions(contrast.cells([line]), efficacy.values["lower"] - self.threshold, shown)
        per = self.per if self._of_rates else None
        return Settings(comparison=contrast.described(strata), endpoints=(outcome.used,), threshold=shown, per=per)

    def _days(self, sheet: Sheet, outcome: Outcome) -> Floats:
        time = sheet.study.endpoints[self.endpoint].time
        assert time is not None
        if time not in outcome.records.dataset:
            return sheet.population[outcome.analysed].days(time, least=0)
        record = outcome.record[outcome.analysed]
        mend = "A subject with no record has no time at risk: mend the data, or use `missing: exclude`."
        sheet.population[outcome.analysed].require(record >= 0, time, f"{time} is missing", mend)
        return outcome.records[record].days(time, least=0)

    def _put_rates(self, sheet: Sheet, cases: Floats, years: Floats) -> None:
        sheet.put_person_years(sheet.line("Person-years"), years)
        line = sheet.line(f"Rate per {formats.plain(self.per)} person-years")
        for arm, x, t in zip(sheet.columns, sheet.by_column(cases)[0], sheet.by_column(years)[0], strict=True):
            rate = self.per * x / t if t else np.nan
            sheet.put(Cell(line, arm), "estimate", rate, formats.fixed(rate, sheet.study.decimals.rate))
            if not t:
                sheet.explain(Cell(line, arm), "An arm has no time at risk.")
