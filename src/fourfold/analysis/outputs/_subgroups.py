"""`subgroups`: an endpoint overall, and in each category of some subject variables."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np

from fourfold.analysis._compare import MarginCompare
from fourfold.analysis._contrasts import Contrast, strata_of
from fourfold.analysis._outcomes import outcome_of
from fourfold.analysis._records import Categories
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.results import MissingRule, Settings
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import Categorical, Declared, Distinct, EndpointName, Filled, Text


class Subgroups(PopulationOutput):
    """An endpoint overall and in each category. `figure` is the number of its forest plot."""

    type: Literal["subgroups"]
    endpoint: EndpointName
    missing: MissingRule | None = None
    variables: Annotated[tuple[Annotated[Categorical, Declared], ...], Filled, Distinct]
    compare: MarginCompare
    figure: Text | None = None

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.endpoint_needs(self.endpoint)
        yield from study.needs(study.subjects, self.variables)

    def compute(self, sheet: Sheet) -> Settings:
        outcome = outcome_of(sheet, self.endpoint, self.missing)
        subjects, responded = sheet.population[outcome.analysed], outcome.responded[outcome.analysed]
        strata = strata_of(subjects, self.compare)
        blocks = [("", Categories(np.zeros(len(subjects), dtype=np.intp), ("Overall",)))]
        blocks += [
            (sheet.study.label_of(name), subjects.categories(name).found().with_missing(name))
            for name in self.variables
        ]
        lines = [sheet.line(label, group) for group, categories in blocks for label in categories.labels]
        n = np.concatenate([strata.tally(subjects, each.codes, len(each.labels)) for _, each in blocks])
        x = np.concatenate(
            [strata.tally(subjects[responded], each.codes[responded], len(each.labels)) for _, each in blocks]
        )
        sheet.put_percentages(lines, x, n, denominator=True)
        contrast = Contrast(sheet, self.compare)
        contrast.put(lines, x, n, strata)
        return Settings(comparison=contrast.described(strata), endpoints=(outcome.used,), figure=self.figure)
