"""`rates`: subjects with an event, or events, over person-years."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, ValidationInfo, field_validator, model_validator

from fourfold.analysis._compare import Compare, RateCompare, distinct_measures, model_of_arms
from fourfold.analysis._comparison_rows import described, put_comparisons
from fourfold.analysis._contrasts import arm_intervals, beside_arms
from fourfold.analysis._lines import Line
from fourfold.analysis._methods import find_method, method_in, used
from fourfold.analysis._records import Floats, Records
from fourfold.analysis._selection import RowSource
from fourfold.analysis._sheet import COUNT_ALONE, PERSON_YEARS, Sheet
from fourfold.analysis._traps import check_subject_row
from fourfold.analysis.kinds._counted import RateSample
from fourfold.analysis.outputs._base import RecordsOutput
from fourfold.analysis.outputs._days_at_risk import DaysAtRisk
from fourfold.analysis.outputs._term_tree import TermKeys, TermTree
from fourfold.results import MEASURES, Form, Settings, formats
from fourfold.study import (
    Definitions,
    EventsName,
    Filled,
    Located,
    Name,
    Need,
    Positive,
    Show,
    Text,
    Where,
    Word,
    forms_in,
    one_or_more,
    reading,
)


class Rates(RecordsOutput, TermKeys):
    """Incidence rates (`count: subjects`) or event rates (`count: events`), for some `rows` or for coded `terms`.

    `exposure` is in days, with a variable for each period.
    With `show`, each row is printed by that pattern and its comparisons stand beside it.
    """

    interval_function: ClassVar[str | None] = "rate"

    type: Literal["rates"]
    events: EventsName
    rows: Annotated[dict[Text, Where], Filled] | None = None
    count: Literal["subjects", "events"]
    exposure: Annotated[tuple[Name, ...], one_or_more(str), Filled]
    interval: Annotated[Word, method_in("rate")]
    per: Positive = 100
    min_rate: Positive | None = None
    show: Show | None = None
    compare: Annotated[tuple[RateCompare, ...], one_or_more(RateCompare), AfterValidator(distinct_measures)] = ()

    @field_validator("count")
    @classmethod
    def _has_onset(cls, count: str, info: ValidationInfo) -> str:
        events = reading(info).section("events").get(info.data.get("events", ""))
        if count == "subjects" and isinstance(events, dict) and "onset" not in events:
            raise ValueError(
                f"time at risk ends at the first event. Give the events '{info.data['events']}' an `onset`"
            )
        return count

    @model_validator(mode="after")
    def _has_rows(self) -> Self:
        if bool(self.rows) == bool(self.terms):
            raise ValueError("`rows` is required, or else `terms`. Give one of the two")
        if self.rows and (given := sorted(self.model_fields_set & {*TermKeys.model_fields, "min_rate"})):
            raise ValueError(f"`{given[0]}` is for `terms`. Remove it")
        return self

    @model_validator(mode="after")
    def _fits_beside(self) -> Self:
        has_rows = any(each.forms[1:] or each.margin is not None or each.equivalence for each in self.compare)
        if self.show and (self.compare[1:] or has_rows):
            raise ValueError(
                "with `show`, one comparison stands beside the arms, in one cell and with no margin. Remove `show`"
            )
        return self

    @property
    def row_variables(self) -> tuple[str, ...]:
        return tuple(self.terms or ())

    @property
    def _model_of_arms(self) -> Compare | None:
        return None if self.show else model_of_arms(self.compare)

    @property
    def _shows_limits(self) -> bool:
        forms = forms_in(self.show)
        return not forms or any({"lower", "upper"} & set(form.statistics) for form in forms)

    def _onset(self, study: Definitions) -> Located | None:
        return study.events[self.events].onset if self.count == "subjects" else None

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        terms = (name for each in self.compare for name in (*each.covariates, *each.factors))
        yield from study.needs(study.subjects, [*self.exposure, *terms])
        used_here = [self._onset(study), *(self.rows or {}).values(), *(self.terms or ())]
        yield from study.needs(study.events[self.events].data, used_here)

    def row_sources(self, study: Definitions) -> dict[tuple[str, ...], RowSource | None]:
        whole = RowSource(self.selection(study), study.id)
        return {(): whole, **{(label,): whole.where(condition) for label, condition in (self.rows or {}).items()}}

    def compute(self, sheet: Sheet) -> Settings:
        at_risk, events, subjects = DaysAtRisk(sheet, self.exposure), sheet.records(), sheet.population
        tree = TermTree(sheet, self, events, np.array(sheet.population.sizes())) if self.terms else None
        for line, matching in self._rows(sheet, events, tree, at_risk):
            sample = self._sample(sheet, matching, at_risk)
            for own in self._put_rates(sheet, line, *sample.counts(sample.everyone), matching.sizes()):
                sample.note_events(own, sample.everyone[0])
                sheet.note_subjects(own, matching, statistic="events")
            if self.compare:
                self._put_comparisons(sample, line)
        of_no_row = RateSample(sheet, subjects, np.zeros(len(subjects)), at_risk.whole, self.per)
        order = tree.settings() if tree else {}
        more = {"shown": bool(self.show), "min_rate": self.min_rate, "periods": len(self.exposure) > 1}
        return Settings(
            **described(of_no_row, self.compare, self._model_of_arms),
            interval=used(find_method("rate", self.interval)) if self._shows_limits else None,
            events=self.events,
            count=self.count,
            per=self.per,
            **order | {"more": order.get("more", {}) | {name: value for name, value in more.items() if value}},
        )

    def _sample(self, sheet: Sheet, events: Records, at_risk: DaysAtRisk) -> RateSample:
        subjects, onset = sheet.population, self._onset(sheet.study)
        counts = np.bincount(events.members, minlength=subjects.most_members)[subjects.members].astype(float)
        if onset:
            return RateSample(sheet, subjects, np.minimum(counts, 1), at_risk.until_first(events, onset), self.per)
        return RateSample(sheet, subjects, counts, at_risk.whole, self.per)

    def _highest_rate(self, sample: RateSample) -> float:
        x, years = (each.sum(axis=-1) for each in sample.counts(sample.everyone))
        return float((self.per * x[years > 0] / years[years > 0]).max(initial=0))

    def _put_comparisons(self, sample: RateSample, line: Line) -> None:
        if not self.show:
            if self._model_of_arms:
                sample.put_adjusted_arms(self._model_of_arms, line)
            put_comparisons(sample, self.compare, line)
            return
        compare, beside = self.compare[0], partial(beside_arms, sample.sheet, [line], self.compare[0].shown_measure)
        intervals = sample.put_comparison(compare, beside(), sample.everyone)
        if compare.test:
            sample.put_test(compare, beside("p-value"), sample.everyone, intervals)

    def _rows(
        self, sheet: Sheet, events: Records, tree: TermTree | None, at_risk: DaysAtRisk
    ) -> Iterator[tuple[Line, Records]]:
        for label, condition in (self.rows or {}).items():
            fix = f"make a table whose `events` have `data: {sheet.study.subjects}`"
            check_subject_row(label, sheet.population, events, condition, None, fix)
            yield sheet.line(label), events.where(condition)
        if tree:
            sheet.book.stub = tuple((self.terms or {}).values())
            if self.any_row:
                yield sheet.line("Any event"), events
            if self.min_rate:
                samples = (self._sample(sheet, each, at_risk) for each in tree.innermost_records())
                tree.keep_reaching([self._highest_rate(sample) for sample in samples], self.min_rate)
            for term in tree.terms():
                if term.is_counted:
                    yield term.line, events[tree.levels[term.depth].categories.codes == term.position]

    def _put_rates(self, sheet: Sheet, line: Line, x: Floats, years: Floats, events: list[int]) -> list[Line]:
        """Returns the lines that it filled."""
        usual: dict[str, Form | str] = {
            "Subjects with an event" if self.count == "subjects" else "Events": COUNT_ALONE,
            "Person-years": PERSON_YEARS,
            f"Rate per {formats.plain(self.per)} person-years ({sheet.interval_label})": "interval",
        }
        observed = {"n": x.sum(axis=-1)[0], "events": events, "person_years": years.sum(axis=-1)[0]}
        shown = sheet.shown_lines(line, self.show or usual)
        for own, form in shown:
            if set(sheet.form(form).statistics) <= observed.keys():
                sheet.put_each(own, form, observed)
            else:
                rates = arm_intervals(sheet, own, "rate", self.interval, x, years)
                rates.put_interval(MEASURES["rate"], self.per, form, observed)
        return [own for own, _ in shown]
