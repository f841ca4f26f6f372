"""`time-to-event`: events and censoring, Kaplan–Meier estimates, and the comparison of arms."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import ValidationInfo, field_validator

from fourfold.analysis._lines import Line
from fourfold.analysis._methods import find_method, method_in
from fourfold.analysis._outcomes import ANALYSED
from fourfold.analysis._records import Bools
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.kinds._modelled import ESTIMATED, FittedCells
from fourfold.analysis.kinds._time_to_event import EventCompare, EventSample, Time, read_times
from fourfold.analysis.outputs._curves import POINTS, store_curves
from fourfold.analysis.outputs._modelled import ModelledOutput
from fourfold.analysis.outputs._topics import TopicCells, Topics, about, in_each_column, in_pairs
from fourfold.results import MEASURES, Form, Settings, Statistic, formats
from fourfold.study import (
    AnyEndpointName,
    Distinct,
    Positive,
    TopicRow,
    Word,
    endpoint_with,
    one_or_more,
    require_control,
)

_QUARTILES = {"q1": 0.25, "median": 0.5, "q3": 0.75}
_IN_THE_KEY = ("events", "median", "compare", "test")


class TimeToEvent(ModelledOutput):
    """`interval` is the scale of the curve's limits. `landmarks` are times to read it at, and `tau` ends its area.

    With `curve: incidence`, the figure and the landmarks show one minus the curve.
    `ticks` is the step of its axis of time.
    """

    statistics: ClassVar[tuple[Statistic, ...]] = (
        Statistic("at_risk", "Subjects at risk", "count", observed=True),
        Statistic("censored", "Subjects censored", "count", observed=True),
    )
    interval_function: ClassVar[str | None] = "survival_probability"
    rank_tests: ClassVar[str] = "survival_test"

    type: Literal["time-to-event"]
    endpoint: Annotated[AnyEndpointName, endpoint_with("censored")]
    interval: Annotated[Word, method_in("survival_probability")]
    compare: EventCompare | None = None
    landmarks: Annotated[tuple[Time, ...], one_or_more(float), Distinct] = ()
    tau: Positive | None = None
    curve: Literal["survival", "incidence"] = "survival"
    ticks: Positive | None = None

    @field_validator("tau")
    @classmethod
    def _has_pairs(cls, tau: float, info: ValidationInfo) -> float:
        require_control(info)
        return tau

    @property
    def topic_keys(self) -> dict[str, tuple[str, object]]:
        return {
            **dict.fromkeys(("events", "censored", *_QUARTILES), ("", True)),
            "landmark": ("`landmarks`", self.landmarks),
            "landmark_difference": ("`landmarks` and `compare`", self.landmarks and self.compare),
            "restricted_mean": ("`tau`", self.tau),
            "restricted_mean_difference": ("`tau`", self.tau),
            **super().topic_keys,
        }

    @property
    def _height(self) -> str:
        return MEASURES[self.curve].label

    def compute(self, sheet: Sheet) -> Settings:
        sample = read_times(sheet, self.endpoint, self.missing, self.narrowing(""), None)
        lines, unit = self.put_rows(sample, self._topics(sample)), sample.spec.unit
        if self.has_figure:
            store_curves(sample, self.interval, self.ticks, rising=self.curve == "incidence")
            in_full = bool(self.show) and not self.table  # its rows have no other place
            self.draw(
                sheet,
                "kaplan-meier",
                points=POINTS,
                rising=self.curve == "incidence",
                time_label=f"{sample.spec.label} ({unit.name})",
                height_label=f"{self._height}, %",
                key=list(dict.fromkeys(line.row for topic, line in lines if topic in _IN_THE_KEY or in_full)),
            )
        return self.settings(
            sample, lines, scale=str(self.interval), unit=unit.name, unit_length=unit.length, curve=self.curve
        )

    def usual_rows(self, sample: EventSample) -> tuple[dict[str, TopicRow], dict[str, TopicRow]]:
        interval, unit = sample.sheet.interval_label, sample.spec.unit.name
        rows = {
            ANALYSED: about("", "{n}"),
            "Events, n (%)": about("events", "count"),
            "Censored, n (%)": about("censored", "count"),
            f"First quartile, {unit} ({interval})": about("q1", "interval"),
            f"Median, {unit} ({interval})": about("median", "interval"),
            f"Third quartile, {unit} ({interval})": about("q3", "interval"),
        }
        further = {
            **self.test_rows(),
            f"{self._height} at {{time}} {unit}, % ({interval})": about("landmark", "interval"),
            "Number at risk": about("landmark", "{at_risk}"),
            f"Difference at {{time}} {unit} vs {{versus}}, % ({interval})": about("landmark_difference", "interval"),
            f"Restricted mean to {{time}} {unit} ({interval})": about("restricted_mean", "interval"),
            f"Restricted mean difference vs {{versus}} ({interval})": about("restricted_mean_difference", "interval"),
        }
        known = self.topic_keys
        return rows, {label: row for label, row in further.items() if known[row.topic][1]}

    def _topics(self, sample: EventSample) -> Topics:
        sheet = sample.sheet
        sizes = {"n": sample.subjects.sizes()}
        sizes["missing"] = [size - n for size, n in zip(sheet.population.sizes(), sizes["n"], strict=True)]
        quantiles, areas = cache(partial(self._quantiles, sample)), cache(partial(self._areas, sample))
        end = {"time": formats.plain(self.tau or 0)}

        def put_sizes(line: Line, form: Form) -> None:
            sheet.put_each(line, form, sizes)
            sheet.note_subjects(line, sample.subjects)

        def quartile(position: int) -> list[TopicCells]:
            return [in_each_column(replace(quantiles(), at={"index": position}))]

        return {
            "": lambda: [TopicCells(put_sizes)],
            "events": lambda: [TopicCells(partial(_put_by_reason, sample, sample.has_event))],
            "censored": lambda: [TopicCells(partial(_put_by_reason, sample, ~sample.has_event))],
            **{name: partial(quartile, position) for position, name in enumerate(_QUARTILES)},
            "landmark": partial(self._landmarks, sample),
            "landmark_difference": partial(self._landmark_differences, sample),
            "restricted_mean": lambda: [TopicCells(partial(_put_arms_own, areas()), end)],
            "restricted_mean_difference": lambda: in_pairs(areas(), **end),
        }

    def _quantiles(self, sample: EventSample) -> FittedCells:
        fitter = sample.fitter(find_method("survival_quantile", self.interval), self.interval)
        fits = fitter.each_column(sample.data(), probabilities=list(_QUARTILES.values()))
        return FittedCells(fitter, fits, ESTIMATED[:3], MEASURES["time"], sample.decimals)

    def _landmarks(self, sample: EventSample) -> Iterator[TopicCells]:
        fitter = sample.fitter(find_method("survival_probability", self.interval), self.interval)
        fits = fitter.each_column(sample.data(), at=list(self.landmarks))
        cells = FittedCells(fitter, fits, (*ESTIMATED, "at_risk", "events"), MEASURES[self.curve])
        for position, time in enumerate(self.landmarks):
            own = replace(cells, at={"index": position}, taken_from=1.0 if self.curve == "incidence" else None)
            yield in_each_column(own, time=formats.plain(time))

    def _landmark_differences(self, sample: EventSample) -> Iterator[TopicCells]:
        fitter = sample.fitter(find_method("survival_difference", "wald"), self.interval)
        for time in self.landmarks:
            fits, offered = fitter.pairs(sample.data(), at=time), (*ESTIMATED, "p_value")
            cells = FittedCells(fitter, fits, offered, MEASURES[f"{self.curve}_difference"])
            yield from in_pairs(
                replace(cells, taken_from=0.0 if self.curve == "incidence" else None), time=formats.plain(time)
            )

    def _areas(self, sample: EventSample) -> FittedCells:
        fitter = sample.fitter(find_method("restricted_mean_difference", "wald"), self.interval)
        fits, measure = fitter.pairs(sample.data(), tau=self.tau), MEASURES["restricted_mean_difference"]
        return FittedCells(fitter, fits, (*ESTIMATED, "p_value"), measure, sample.decimals)


def _put_arms_own(areas: FittedCells, line: Line, form: Form) -> None:
    addresses, fits = areas.fitter.by_arm(line, areas.fits)
    replace(areas, fits=fits, part="by_arm", offered=ESTIMATED, measure=MEASURES["restricted_mean"]).put(
        addresses, form
    )


def _put_by_reason(sample: EventSample, counted: Bools, line: Line, form: Form) -> None:
    """The line, and under it one for each reason that any of its subjects has."""
    everyone, name = np.ones(len(counted), dtype=bool), sample.spec.reason
    sample.put_counts(line, counted, everyone, form)
    if name:
        reasons, codes = sample.records[counted].categories(name).found().with_missing(name), np.full(len(counted), -1)
        codes[counted] = reasons.codes
        for code, own in enumerate(sample.sheet.category_lines(name, reasons, line)):
            sample.put_counts(own, codes == code, everyone, form)
