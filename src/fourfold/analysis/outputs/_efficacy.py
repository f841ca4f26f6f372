"""`vaccine-efficacy`: one minus a ratio of risks or of rates."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, ValidationInfo, field_validator

from fourfold.analysis._compare import EfficacyCompare, model_of_arms
from fourfold.analysis._comparison_rows import described
from fourfold.analysis._contrasts import under_arms
from fourfold.analysis._outcomes import ANALYSED, BinaryOutcome
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import PERSON_YEARS, Sheet, scaled_ratio
from fourfold.analysis.kinds._binary import BinarySample
from fourfold.analysis.kinds._counted import RateSample
from fourfold.analysis.outputs._base import EndpointOutput
from fourfold.results import MEASURES, Form, Settings, form_of, formats
from fourfold.study import Definitions, Need, Positive, Show, reading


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
    show: Show | None = None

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
        cases = BinarySample.of(sheet, outcome)
        sample: BinarySample | RateSample = cases
        if self._of_rates:
            events, days = cases.responded.astype(float), self._days(sheet, outcome)
            sample = RateSample(sheet, cases.subjects, events, days, self.per, cases.own)
        self._put_arms(cases, sample)
        if of_arms := None if self.show else model_of_arms([self.compare]):
            sample.put_adjusted_arms(of_arms)
        measure, show = MEASURES["efficacy"], self.compare.show
        heading = measure._replace(label=self.compare.label or measure.label).heading
        labels = list(show) if isinstance(show, dict) else [partial(heading, level=sheet.level)]
        first, *others = [under_arms(sheet, label) for label in labels]
        ratios = sample.estimates(self.compare, first, sample.everyone)
        mirrored = {"estimate": "estimate", "lower": "upper", "upper": "lower"}
        efficacy = replace(ratios, values={field: 1 - ratios.values[other] for field, other in mirrored.items()})
        for row, form in zip([efficacy, *map(efficacy.at, others)], self.compare.forms, strict=True):
            row.put_interval(measure, 100, form)
        shown = None
        if self.threshold is not None:
            shown = float(formats.denoised(100 * self.threshold))
            label = f"Lower limit above {formats.fixed(shown, sheet.formats.places(measure))}"
            efficacy.put_margin_decisions(under_arms(sheet, label), self.threshold, shown, 100, higher=True)
        per = self.per if self._of_rates else None
        return Settings(
            **described(sample, [self.compare], of_arms), endpoints=(outcome.used,), threshold=shown, per=per
        )

    def _days(self, sheet: Sheet, outcome: BinaryOutcome) -> Floats:
        time = sheet.study.yes_or_no(self.endpoint).time
        assert time is not None
        if sheet.study.stored_name(time) not in outcome.records.dataset:
            return sheet.population[outcome.analysed].days(time, least=0)
        record = outcome.record[outcome.analysed]
        fix = "A subject with no record has no time at risk: correct the data, or use `missing: exclude`."
        sheet.population[outcome.analysed].require(record >= 0, time, f"{time} is missing", fix)
        return outcome.records[record].days(time, least=0)

    def _put_arms(self, cases: BinarySample, sample: BinarySample | RateSample) -> None:
        sheet, (x, n) = cases.sheet, cases.counts(cases.everyone)
        rows: dict[str, Form | str] = {"Cases, n (%)": "count"}
        if self.show is None:
            sheet.put_count(sheet.statistic_line(ANALYSED), cases.subjects)
        of_rates: dict[str, Floats] = {}
        if isinstance(sample, RateSample):
            years = sample.counts(sample.everyone)[1][..., 0]
            rates = scaled_ratio(self.per, x[..., 0], years)
            of_rates = {"person_years": years, "estimate": rates}
            rows |= {"Person-years": PERSON_YEARS, f"Rate {sample.unit}": form_of("{estimate}")}
        for label, given in ({"Cases": self.show} if isinstance(self.show, Form) else self.show or rows).items():
            line, form = sheet.statistic_line(label), sheet.form(given)
            has_rate = "estimate" in form.statistics
            sheet.put_percentages(
                [line], x, n, of=ANALYSED, form=form, more=of_rates, measure=MEASURES["rate"] if has_rate else None
            )
            cases.note_responders(line, cases.everyone[0])
            for address, rate in zip(sheet.addresses(line), of_rates["estimate"][0] if has_rate else (), strict=False):
                if np.isnan(rate):
                    sheet.explain(address, "An arm has no time at risk.")
