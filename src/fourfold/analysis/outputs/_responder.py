"""`responder`: a yes-or-no endpoint in each arm, and against the control."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, ValidationInfo, field_validator, model_validator

from fourfold.analysis._compare import Compare, ResponderCompare, distinct_measures, model_of_arms
from fourfold.analysis._comparison_rows import described, put_comparisons
from fourfold.analysis._contrasts import arm_intervals
from fourfold.analysis._estimates import LIMITS
from fourfold.analysis._methods import find_method, method_in, used
from fourfold.analysis._outcomes import ANALYSED, BinaryOutcome, put_intercurrent_events
from fourfold.analysis._profiles import POINTS, add_profile, store_points
from fourfold.analysis._sheet import Sheet, scaled_ratio
from fourfold.analysis._tally import Strata
from fourfold.analysis._tests import GroupTest, TestKey
from fourfold.analysis.kinds._binary import BinarySample
from fourfold.analysis.outputs._base import EndpointOutput
from fourfold.analysis.outputs._figure import FigureKeys
from fourfold.results import MEASURES, Form, Settings, formats
from fourfold.study import Definitions, Need, Show, Word, forms_in, imputes, one_or_more

_PROPORTION = MEASURES["proportion"]


class Responder(EndpointOutput, FigureKeys):
    """Responders in each arm with their interval, and each arm against the control, or against `null_rate`.

    `test` is one of all the arms, such as a trend. `figure` is the number of a plot over the visits of `by`.
    """

    interval_function: ClassVar[str | None] = "proportion"
    is_varied: ClassVar[bool] = True
    pools: ClassVar[bool] = True

    type: Literal["responder"]
    interval: Annotated[Word, method_in("proportion")]
    show: Show | None = None
    compare: Annotated[
        tuple[ResponderCompare, ...], one_or_more(ResponderCompare), AfterValidator(distinct_measures)
    ] = ()
    test: TestKey | None = None
    null_rate: float | None = None
    better: Literal["higher", "lower"] | None = None

    @field_validator("null_rate")
    @classmethod
    def _is_a_fraction(cls, rate: float) -> float:
        if not 0 < rate < 1:
            raise ValueError(f"the rate is a fraction between 0 and 1, such as 0.3 for 30%, but it is {rate:g}")
        return rate

    @field_validator("test")
    @classmethod
    def _tests_all_arms(cls, test: GroupTest) -> GroupTest:
        if test.of_values or test.pairs:
            raise ValueError(
                "this tests the responders of all arms, as cochran-armitage does. A pair's is in `compare`"
            )
        return test

    @model_validator(mode="after")
    def _null_rate_has_a_side(self) -> Self:
        if self.null_rate is not None and self.better is None:
            raise ValueError("`null_rate` needs its direction. Add `better: higher` or `better: lower`")
        if self.better and self.null_rate is None:
            raise ValueError("here `better` is the direction of `null_rate`. That of a margin belongs in `compare`")
        return self

    @model_validator(mode="after")
    def _tests_known_outcomes(self, info: ValidationInfo) -> Self:
        if (self.test or self.null_rate is not None) and imputes(info, self.endpoint, self.missing):
            key = "test" if self.test else "null_rate"
            raise ValueError(f"`{key}` cannot be pooled over imputations. Give the output another rule with `missing`")
        return self

    @model_validator(mode="after")
    def _has_what_it_shows(self) -> Self:
        if any("estimate" in form.statistics for form in forms_in(self.show)) and not model_of_arms(self.compare):
            raise ValueError(
                "{estimate} is an adjusted percentage, which needs a marginal model in `compare`. Write {pct}"
            )
        return self

    @property
    def _model_of_arms(self) -> Compare | None:
        is_shown = self.show is None or any("estimate" in form.statistics for form in forms_in(self.show))
        return model_of_arms(self.compare) if is_shown else None

    @property
    def _uses_interval(self) -> bool:
        observed = (form.statistics for form in forms_in(self.show) if "estimate" not in form.statistics)
        has_limits = self.show is None or any(set(LIMITS) & set(names) for names in observed)
        return has_limits or self.null_rate is not None or self.has_figure

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(study.subjects, self.test.strata if self.test else ())

    def compute(self, sheet: Sheet) -> Settings:
        outcome = self.outcome(sheet)
        sample = BinarySample.of(sheet, outcome)
        self._put_arms(sample, outcome)
        against = {} if self.null_rate is None else self._put_against(sample, self.null_rate)
        put_comparisons(sample, self.compare)
        if self.test:
            self._put_test(sample, self.test)
        if self.has_figure:
            label = f"{outcome.used.label}, % ({sheet.interval_label})"
            add_profile(sheet, self.figure or self.number, self.endpoint, label, alone=not self.table, limits=[0, 100])
            self._store_points(sample)
        return Settings(
            **described(sample, self.compare, self._model_of_arms),
            interval=used(find_method("proportion", self.interval)) if self._uses_interval else None,
            endpoints=(outcome.used,),
            tests=(self.test.describe(sheet, "rows"),) if self.test else (),
            more=against,
        )

    def _put_arms(self, sample: BinarySample, outcome: BinaryOutcome) -> None:
        sheet, label = sample.sheet, outcome.used.label
        missing = sheet.population[outcome.missing]
        if self.show is None:
            sheet.put_count(sheet.statistic_line(ANALYSED), sample.subjects)
            put_intercurrent_events(sheet, outcome)
            sheet.put_count(sheet.statistic_line("Missing outcome"), missing)
        usual: dict[str, Form | str] = {f"{label}, n (%)": "count", sheet.interval_label: "limits"}
        for text, given in ({label: self.show} if isinstance(self.show, Form) else self.show or usual).items():
            line, form = sheet.statistic_line(text), sample.count_form(given)
            if self._model_of_arms and "estimate" in form.statistics:
                sample.arm_estimates(self._model_of_arms, line).put_interval(_PROPORTION, 100, form)
            elif set(LIMITS) & set(form.statistics):
                observed = _percentages(sample) | {"missing": missing.sizes()}
                sample.arm_intervals(line, self.interval, LIMITS).put_interval(_PROPORTION, 100, form, observed)
            else:
                more = {"missing": np.array([missing.sizes()])}
                sheet.put_percentages([line], *sample.counts(sample.everyone), of=ANALYSED, form=form, more=more)
            sample.note_responders(line, sample.everyone[0])
            sheet.note_subjects(line, missing, statistic="missing")
        if self._model_of_arms and self.show is None:
            sample.put_adjusted_arms(self._model_of_arms)

    def _put_against(self, sample: BinarySample, rate: float) -> dict[str, Any]:
        """Each arm against the null rate: by the test that its interval inverts, if there is one, and by its limit.

        Returns what the footnote needs.
        """
        sheet, (x, n) = sample.sheet, sample.counts(sample.everyone)
        shown, higher = float(formats.denoised(100 * rate)), self.better == "higher"
        if is_tested := find_method("proportion", self.interval).test == "full":
            line = sheet.statistic_line(f"p-value against {formats.plain(shown)}% (one-sided)")
            tail = "p_greater" if higher else "p_less"
            arm_intervals(sheet, line, "proportion", self.interval, x, n, [tail], null=rate).put_p(tail, shown)
        line = sheet.statistic_line(f"{'Lower limit above' if higher else 'Upper limit below'} {formats.plain(shown)}%")
        limits = sample.arm_intervals(line, self.interval, LIMITS)
        limits.put_margin_decisions(limits.addresses, rate, shown, 100, higher=higher)
        return {"null_rate": shown, "better": self.better, "null_rate_is_tested": is_tested}

    def _put_test(self, sample: BinarySample, test: GroupTest) -> None:
        x, n = sample.counts(sample.everyone, Strata.of(sample.subjects, test.strata))
        line = sample.sheet.statistic_line("Test of trend" if test.is_of_trend else "Test of all arms")
        test.put_counts(
            sample.sheet, line, sample.subjects, np.concatenate([x, n - x]), ("Responders", "Non-responders")
        )

    def _store_points(self, sample: BinarySample) -> None:
        sheet, observed = sample.sheet, _percentages(sample)
        line = sheet.statistic_line(POINTS)
        limits = sample.arm_intervals(line, self.interval, LIMITS)
        values = {name: 100 * limits.values[name] for name in LIMITS}
        values = {"estimate": observed["pct"], **values, "n": observed["denominator"]}
        store_points(sheet, line, values, measure=_PROPORTION, method=used(limits.method).key, level=sheet.level)


def _percentages(sample: BinarySample) -> dict[str, Any]:
    """Each column's responders, subjects and percentage."""
    x, n = (each[0, :, 0] for each in sample.counts(sample.everyone))
    return {"n": x, "denominator": n, "pct": scaled_ratio(100, x, n)}
