"""`subgroups`: an endpoint overall, and in each category of some subject variables."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np

from fourfold.analysis._compare import MarginCompare
from fourfold.analysis._contrasts import Contrast, beside_arms, strata_of
from fourfold.analysis._outcomes import ANALYSED
from fourfold.analysis._records import Categories
from fourfold.analysis._sheet import FRACTIONS, Sheet
from fourfold.analysis.outputs._base import EndpointOutput
from fourfold.results import VARIABLE, FigureLayout, Settings
from fourfold.study import Categorical, Declared, Definitions, Distinct, Filled, Need, Text


class Subgroups(EndpointOutput):
    """An endpoint overall and in each category. `figure` is the number of its forest plot."""

    type: Literal["subgroups"]
    variables: Annotated[tuple[Annotated[Categorical, Declared], ...], Filled, Distinct]
    compare: MarginCompare
    figure: Text | None = None

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(study.subjects, self.variables)

    def compute(self, sheet: Sheet) -> Settings:
        outcome = self.outcome(sheet)
        subjects, responded = sheet.population[outcome.analysed], outcome.responded[outcome.analysed]
        strata, lines = strata_of(subjects, self.compare), [sheet.line("Overall")]
        blocks = [Categories(np.zeros(len(subjects), dtype=np.intp), ("",), ("",))]
        for name in self.variables:
            heading = sheet.line(sheet.study.label_of(name), variable=VARIABLE, value=name)
            blocks.append(categories := subjects.categories(name).found().with_missing(name))
            lines += sheet.category_lines(name, categories, heading)
        n = np.concatenate([strata.tally(subjects, each.codes, len(each.labels)) for each in blocks])
        x = np.concatenate(
            [strata.tally(subjects[responded], each.codes[responded], len(each.labels)) for each in blocks]
        )
        sheet.put_percentages(lines, x, n, of=ANALYSED, form="fraction", over=FRACTIONS)
        contrast = Contrast(sheet, self.compare)
        contrast.put(beside_arms(sheet, lines, contrast.measure), x, n, strata)
        comparison = contrast.describe(strata)
        if self.figure:
            controls = {sheet.columns[versus].name for _, versus in sheet.pairs}
            options = {
                "axis_label": contrast.measure.heading(controls.pop() if len(controls) == 1 else "", sheet.level),
                "ratio": contrast.measure.is_ratio,
                "margin": comparison.margin,
            }
            sheet.add_figure(FigureLayout("forest", self.figure, options, better=self.compare.better))
        return Settings(comparison=comparison, endpoints=(outcome.used,), figure=self.figure)
