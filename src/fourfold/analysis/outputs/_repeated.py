"""`repeated`: a continuous endpoint at each visit and on average, from one mixed model for repeated measures."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Annotated, ClassVar, Literal, Self

from pydantic import PrivateAttr, ValidationInfo, field_validator, model_validator

from fourfold._errors import did_you_mean
from fourfold.analysis._describing import Definition, percentile_words, put_described
from fourfold.analysis._lines import Line
from fourfold.analysis._profiles import POINTS
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.kinds._continuous import ContinuousCompare, ContinuousSample, is_repeated, read_values
from fourfold.analysis.outputs._continuous import ContinuousName, draw_means, ls_means, put_ls_means
from fourfold.analysis.outputs._modelled import ModelledOutput
from fourfold.analysis.outputs._topics import TopicCells, Topics, about
from fourfold.results import Form, Level, Settings
from fourfold.study import Distinct, TopicRow, Word, one_or_more, reading

_AVERAGE = "average"


class Repeated(ModelledOutput):
    """LS means and their comparison at each visit, and averaged over the visits. `at` chooses which are printed."""

    rank_tests: ClassVar[str] = "location_test"

    type: Literal["repeated"]
    endpoint: ContinuousName
    compare: ContinuousCompare
    at: Annotated[tuple[Word, ...], one_or_more(str), Distinct] = ()
    percentiles: Definition = "sas-5"
    _visit: str = PrivateAttr("")

    @field_validator("compare")
    @classmethod
    def _is_repeated(cls, compare: ContinuousCompare) -> ContinuousCompare:
        if not is_repeated(compare.entry):
            raise ValueError(
                "repeated measures need `measure: ls_mean_difference`, with the method kenward-roger, "
                "kenward-roger-linear or satterthwaite. For one visit, write `type: continuous`"
            )
        return compare

    @model_validator(mode="after")
    def _has_visits(self, info: ValidationInfo) -> Self:
        self._visit = str(reading(info).section("endpoints")[self.endpoint].get("visit", "")).strip().upper()
        if not self._visit:
            raise ValueError(f"repeated measures need visits. Give the endpoint '{self.endpoint}' its `visit`")
        if self.test or self.compare.test_entry not in (None, self.compare.entry):
            raise ValueError(
                f"a rank test is of one visit. For the model's own, give `compare` `test: {self.compare.method}`"
            )
        return self

    @property
    def row_variables(self) -> tuple[str, ...]:
        return (self._visit,)

    @property
    def topic_keys(self) -> dict[str, tuple[str, object]]:
        return {"ls_mean": ("", True)} | super().topic_keys

    def compute(self, sheet: Sheet) -> Settings:
        sample = read_values(sheet, self.endpoint, self.missing, self.narrowing(""), None)
        printed, lines = list(self._printed(sample)), []
        for position, level in printed:
            heading = sheet.line(level.label, variable=self._visit, value=level.value)
            own = replace(sample, analysed=position)
            lines += self.put_rows(own, self._topics(own), heading)
            if self.has_figure and position is not None:
                points = ls_means(own.compared(self.compare, own.everyone[0]), sheet.statistic_line(POINTS, heading))
                draw_means(self, own, *points, sample.spec.visit)
        has_average = any(position is None for position, _ in printed)
        averaged = sample.modelled_visits(self.compare) if has_average else []
        return self.settings(sample, lines, averaged=averaged, percentiles=percentile_words(self.percentiles))

    def usual_rows(self, sample: ContinuousSample) -> tuple[dict[str, TopicRow], dict[str, TopicRow]]:
        rows = {"n": about("", "{n}"), "Mean (SD)": about("", "{mean} ({sd})")}
        return rows | {f"LS mean ({sample.sheet.interval_label})": about("ls_mean", "interval")}, {}

    def _printed(self, sample: ContinuousSample) -> Iterator[tuple[int | None, Level]]:
        """Each visit that `at` names with its position, and then the average, which has none."""
        names = {name for visit in sample.visits for name in (visit.value, visit.label)} | {_AVERAGE}
        for name in self.at:
            if name not in names and not sample.sheet.group:
                hint = did_you_mean(name, names) or f" Choose from {', '.join(sorted(names))}."
                raise name.error(f"no value of '{self.endpoint}' is at the visit '{name}'.{hint}")
        for position, visit in enumerate(sample.visits):
            if not self.at or {visit.value, visit.label} & set(self.at):
                yield position, visit
        if not self.at or _AVERAGE in self.at:
            yield None, Level(self._visit, _AVERAGE, "Average over visits")

    def _topics(self, sample: ContinuousSample) -> Topics:
        def describe(line: Line, form: Form) -> None:
            """Over all the visits, subjects can only be counted."""
            sheet, chosen = sample.sheet, sample.visit == sample.analysed
            if sample.analysed is not None:
                records, values = sample.records[chosen], sample.values[chosen]
                put_described(sheet, {line: form}, records, values, sample.decimals, self.percentiles)
            elif form.statistics == ("n",):
                sheet.put_each(line, form, {"n": sample.subjects.sizes()})
                sheet.note_subjects(line, sample.subjects)

        return {
            "": lambda: [TopicCells(describe)],
            "ls_mean": lambda: [TopicCells(partial(put_ls_means, sample, self.compare))],
        }
