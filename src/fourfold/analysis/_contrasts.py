"""Each arm against the control: the interval, the test, and how they are labelled and scaled."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fourfold import stats
from fourfold.analysis._compare import Compare, find_method, used
from fourfold.analysis._estimates import INTERVAL, Estimates, estimate
from fourfold.analysis._records import Floats, Records
from fourfold.analysis._sheet import Cell, Line, Sheet
from fourfold.analysis._tally import Strata
from fourfold.results import ComparisonUsed, Disagreement, formats
from fourfold.study._fields import Located


def strata_of(subjects: Records, compare: Compare | None) -> Strata:
    return Strata.of(subjects, compare.strata if compare else ())


def method_that_runs(sheet: Sheet, what: str, planned: stats.Method) -> stats.Method:
    """The planned method, except in a rerun that tries another."""
    other = sheet.changed(what)
    return find_method(*other.split(":")) if other else planned


@dataclass(frozen=True, eq=False)
class Contrast:
    """A `compare` on a sheet. `per` is the person-years of a rate difference."""

    sheet: Sheet
    compare: Compare
    per: float = 1.0

    @property
    def scale(self) -> float:
        if self.compare.no_effect == 1:
            return 1.0
        return self.per if self.compare.measure == "rate_difference" else 100.0

    @property
    def places(self) -> int:
        decimals = self.sheet.study.decimals
        if self.compare.no_effect == 1:
            return decimals.ratio
        return decimals.rate if self.compare.measure == "rate_difference" else decimals.percent

    @property
    def control(self) -> str:
        return self.sheet.study.arm_labels[self.sheet.study.control_index]

    @property
    def label(self) -> str:
        return formats.comparison_label(self.compare.measure, self.control, self.sheet.level)

    def printed(self, value: float) -> float:
        """A margin on the printed scale, without the noise of multiplying."""
        return float(formats.denoised(self.scale * value))

    def described(self, strata: Strata | None = None) -> ComparisonUsed:
        compare, margin = self.compare, getattr(self.compare, "margin", None)
        listed = compare.options["weighting"] if compare.weighting_name == "user" else ()
        labels = strata.labels if strata else ()
        return ComparisonUsed(
            measure=compare.measure,
            method=used(compare.entry),
            strata=tuple(map(self.sheet.study.label_of, compare.strata)),
            weighting=compare.weighting_name,
            weights=tuple(zip(labels, listed, strict=True)) if len(labels) == len(listed) else (),
            gamma=compare.options.get("gamma"),
            test=used(compare.test_entry) if compare.test_entry else None,
            margin=None if margin is None else self.printed(margin),
            better=getattr(compare, "better", None),
        )

    def cells(self, lines: Sequence[Line]) -> list[Cell]:
        study = self.sheet.study
        return [Cell(line, study.arm_labels[arm], self.control) for line in lines for arm in study.active]

    def intervals(
        self, lines: Sequence[Line], x: Floats, n: Floats, strata: Strata, fields: Sequence[str] = INTERVAL, **more: Any
    ) -> Estimates:
        method = method_that_runs(self.sheet, "compare", self.compare.entry)
        options = {name: value for name, value in {**self.compare.options, **more}.items() if name in method.options}
        return self._against_control(method, self.compare.method, lines, x, n, strata, fields=fields, **options)

    def put(self, lines: Sequence[Line], x: Floats, n: Floats, strata: Strata) -> Estimates:
        intervals = self.intervals(lines, x, n, strata)
        intervals.put_interval(self.scale, self.places)
        return intervals

    def put_test(self, line: Line, x: Floats, n: Floats, strata: Strata, intervals: Estimates) -> None:
        assert self.compare.test_entry is not None
        method = method_that_runs(self.sheet, "test", self.compare.test_entry)
        test = self._against_control(method, self.compare.method, [line], x, n, strata, fields=["p_value"])
        test.put_p()
        self.note_disagreements(intervals, test)

    def note_disagreements(self, intervals: Estimates, test: Estimates) -> None:
        lower, upper, p = intervals.values["lower"], intervals.values["upper"], test.values["p_value"]
        excludes = (lower > self.compare.no_effect) | (upper < self.compare.no_effect)
        known = ~(np.isnan(lower) | np.isnan(upper) | np.isnan(p))
        for index in np.flatnonzero(known & (excludes != (p < 1 - self.sheet.level))).tolist():
            self.sheet.disagreements.append(Disagreement(row=test.cells[index].line.row, arm=test.cells[index].arm))

    def _against_control(
        self,
        method: stats.Method,
        place: Located,
        lines: Sequence[Line],
        x: Floats,
        n: Floats,
        strata: Strata,
        **more: Any,
    ) -> Estimates:
        study, labels = self.sheet.study, strata.labels or ("All",)
        x, n = np.broadcast_arrays(x, n)
        if not method.function.startswith("common_"):
            x, n, labels = x.sum(axis=-1, keepdims=True), n.sum(axis=-1, keepdims=True), ()
        control = [study.control_index] * len(study.active)
        counts = [each[:, arms].reshape(-1, x.shape[-1]) for arms in (study.active, control) for each in (x, n)]
        return estimate(self.sheet, self.cells(lines), method, place, counts, strata=labels, **more)


def arm_intervals(
    sheet: Sheet, line: Line, function: str, name: Located, x: Floats, n: Floats, fields: Sequence[str] = INTERVAL
) -> Estimates:
    """The interval of each arm's own proportion or rate."""
    method = method_that_runs(sheet, "interval", find_method(function, name))
    counts = [sheet.by_column(each).reshape(-1, 1) for each in (x, n)]
    return estimate(sheet, [Cell(line, arm) for arm in sheet.columns], method, name, counts, fields=fields)
