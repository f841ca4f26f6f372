"""`titres`: a continuous endpoint on the scale of logarithms, with geometric means, fold rises and their ratios."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from fourfold.analysis._contrasts import arm_intervals
from fourfold.analysis._estimates import LIMITS
from fourfold.analysis._lines import Line
from fourfold.analysis._methods import find_method, method_in, used
from fourfold.analysis._records import Floats
from fourfold.analysis._tally import NO_STRATA
from fourfold.analysis.kinds._continuous import ContinuousSample
from fourfold.analysis.outputs._continuous import Continuous
from fourfold.analysis.outputs._topics import TopicCells, Topics, about, in_each_column
from fourfold.results import MEASURES, Form, formats
from fourfold.study import Definitions, Distinct, Name, Need, TopicRow, Word, one_or_more

_NOISE = 1e-9  # 0.6 / 0.15 is a fourfold rise, though not in binary


class Titres(Continuous):
    """Geometric means, and with `baseline` the fold rises from it. `rises` counts those who reach each such rise."""

    interval_function: ClassVar[str | None] = "proportion"
    mean_method: ClassVar[str] = "geometric"

    type: Literal["titres"]  # type: ignore[assignment]
    baseline: Name | None = None
    rises: Annotated[tuple[Annotated[float, Field(gt=1)], ...], one_or_more(float), Distinct] = ()
    interval: Annotated[Word, method_in("proportion")] | None = None

    @model_validator(mode="after")
    def _rises_have_their_keys(self) -> Self:
        if self.rises and not (self.baseline and self.interval):
            raise ValueError("`rises` needs the `baseline` variable, and the `interval` of a percentage. Add them")
        if self.interval and not self.rises:
            raise ValueError("`interval` is for the percentages of `rises`. Add those, or remove it")
        return self

    @property
    def topic_keys(self) -> dict[str, tuple[str, object]]:
        return super().topic_keys | {"fold_rise": ("`baseline`", self.baseline), "rises": ("`rises`", self.rises)}

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(self.selection(study).dataset, [self.baseline])

    def more(self, sample: ContinuousSample) -> dict[str, Any]:
        interval = self.interval and find_method("proportion", self.interval).label
        return super().more(sample) | {"rise_interval": interval}

    def usual_rows(self, sample: ContinuousSample) -> tuple[dict[str, TopicRow], dict[str, TopicRow]]:
        interval = sample.sheet.interval_label
        rows = {"n": about("", "{n}"), f"Geometric mean ({interval})": about("mean", "interval")}
        if self.baseline:
            rows[f"Geometric mean fold rise ({interval})"] = about("fold_rise", "interval")
        if self.rises:
            rows |= {
                "At least a {fold}-fold rise, n/N (%)": about("rises", "fraction"),
                interval: about("rises", "limits"),
            }
        return rows | self.ls_mean_rows(sample.sheet), self.test_rows()

    def topics(self, sample: ContinuousSample) -> Topics:
        sample.logarithms(sample.spec.value, sample.values)
        folds = np.ones(len(sample.records))
        if self.baseline:
            baseline = sample.records.numbers(self.baseline)
            sample.logarithms(self.baseline, baseline)
            folds = sample.values / baseline
        is_later = not len(folds) or not np.all((folds == 1) | np.isnan(folds)) or bool(np.isnan(folds).all())

        def fold_rise() -> TopicCells:
            return in_each_column(replace(self.means(sample, folds), measure=MEASURES["fold_rise"]))

        rises = [
            TopicCells(partial(self._put_rise, sample, folds, fold), {"fold": formats.plain(fold)})
            for fold in self.rises
        ]
        return {
            **super().topics(sample),
            "fold_rise": lambda: [fold_rise()] if is_later else [],
            "rises": lambda: rises if is_later else [],
        }

    def _put_rise(self, sample: ContinuousSample, folds: Floats, fold: float, line: Line, form: Form) -> None:
        assert self.interval is not None
        sheet, tally = sample.sheet, NO_STRATA.tally
        risen = sample.records[folds >= fold * (1 - _NOISE)]
        x, n = tally(risen), tally(sample.records[~np.isnan(folds)])
        sheet.note_subjects(line, risen)
        if not set(form.statistics) & set(LIMITS):
            sheet.put_percentages([line], x, n, of="Subjects with both values", form=form)
            return
        sample.methods[used(find_method("proportion", self.interval))] = None
        limits = arm_intervals(sheet, line, "proportion", self.interval, x, n)
        counts = {"n": x.ravel(), "denominator": n.ravel(), "pct": 100 * limits.values["estimate"]}
        limits.put_interval(MEASURES["proportion"], 100, form, counts)
