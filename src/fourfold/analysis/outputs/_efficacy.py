"""`vaccine-efficacy`: one minus a ratio of risks or of rates."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, ValidationInfo, field_validator

from fourfold.analysis._compare import EfficacyCompare
from fourfold.analysis._contrasts import Contrast, strata_of, under_arms
from fourfold.analysis._outcomes import ANALYSED, Outcome
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import DAYS_A_YEAR, PERSON_YEARS, Sheet
from fourfold.analysis.outputs._base import EndpointOutput
from fourfold.results import MEASURES, Settings, form_of, formats
from fourfold.study import Definitions, Need, Positive, reading


def _fraction(threshold: float) -> float:
    if not -1 < threshold < 1:
        raise ValueError(f"the threshold is a fraction. Write {threshold / 100:g} for {threshold:g}%")
    return threshold


class VaccineEfficacy(EndpointOutput):
    """One minus the ratio. A response is a case, and the lower limit must exceed `threshold`."""

    type: Literal["vaccine-efficacy"]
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
        if self._of_rates:
            yield from study.needs(study.endpoints[self.endpoint].data, [study.yes_or_no(self.endpoint).time])

    def compute(self, sheet: Sheet) -> Settings:
        outcome = self.outcome(sheet)
        analysed, contrast = sheet.population[outcome.analysed], Contrast(sheet, self.compare)
        strata = strata_of(analysed, self.compare)
        x, n = strata.tally(sheet.population[outcome.responded]), strata.tally(analysed)
        sheet.put_count(sheet.statistic_line(ANALYSED), analysed)
        sheet.put_percentages([sheet.statistic_line("Cases, n (%)")], x, n, of=ANALYSED)
        if self._of_rates:
            n = strata.tally(analysed, weights=self._days(sheet, outcome)) / DAYS_A_YEAR
            self._put_rates(sheet, x, n)
        measure = MEASURES["efficacy"]
        ratios = contrast.intervals(
            under_arms(sheet, lambda versus: measure.heading(versus, sheet.level)), x, n, strata
        )
        mirrored = {"estimate": "estimate", "lower": "upper", "upper": "lower"}
        efficacy = replace(ratios, values={field: 1 - ratios.values[other] for field, other in mirrored.items()})
        efficacy.put_interval(measure, 100)
        shown = None
        if self.threshold is not None:
            shown = float(formats.denoised(100 * self.threshold))
            label = f"Lower limit above {formats.fixed(shown, sheet.formats.places(measure))}"
            efficacy.put_decisions(under_arms(sheet, label), efficacy.values["lower"] - self.threshold, shown)
        per = self.per if self._of_rates else None
        return Settings(comparison=contrast.describe(strata), endpoints=(outcome.used,), threshold=shown, per=per)

    def _days(self, sheet: Sheet, outcome: Outcome) -> Floats:
        time = sheet.study.yes_or_no(self.endpoint).time
        assert time is not None
        if sheet.study.stored_name(time) not in outcome.records.dataset:
            return sheet.population[outcome.analysed].days(time, least=0)
        record = outcome.record[outcome.analysed]
        fix = "A subject with no record has no time at risk: correct the data, or use `missing: exclude`."
        sheet.population[outcome.analysed].require(record >= 0, time, f"{time} is missing", fix)
        return outcome.records[record].days(time, least=0)

    def _put_rates(self, sheet: Sheet, cases: Floats, years: Floats) -> None:
        x, t = cases.sum(axis=-1)[0], years.sum(axis=-1)[0]
        sheet.put_each(sheet.statistic_line("Person-years"), PERSON_YEARS, {"person_years": t})
        line = sheet.statistic_line(f"Rate per {formats.plain(self.per)} person-years")
        rates = np.divide(self.per * x, t, out=np.full(t.shape, np.nan), where=t > 0)
        sheet.put_each(line, form_of("{estimate}"), {"estimate": rates}, measure=MEASURES["rate"])
        for address, time in zip(sheet.addresses(line), t, strict=True):
            if not time:
                sheet.explain(address, "An arm has no time at risk.")
