"""`summary`: each variable's categories, or its n, mean, SD, quartiles and range."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np

from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import Cell, Sheet
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.analysis.outputs._subject_rows import SubjectRows
from fourfold.results import Settings, formats
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import Declared, Distinct, Filled, Located, Name

SAS_PERCENTILES = "averaged_inverted_cdf"  # PCTLDEF=5, R's type 2
# Each row's statistics, with the decimals that each has beyond the data's.
_ROWS = {
    "Mean (SD)": {"mean": 1, "sd": 2},
    "Median": {"median": 1},
    "Q1, Q3": {"q1": 1, "q3": 1},
    "Min, Max": {"min": 0, "max": 0},
}


class Summary(PopulationOutput):
    """Each variable's categories, or its n, mean, SD, quartiles and range."""

    type: Literal["summary"]
    total: bool = False
    variables: Annotated[tuple[Annotated[Name, Declared], ...], Filled, Distinct]

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(study.subjects, self.variables)

    def compute(self, sheet: Sheet) -> Settings:
        rows = SubjectRows(sheet, None)
        for name in self.variables:
            variable = sheet.study.variables[name]
            if variable.decimals is None:
                categories = sheet.population.categories(name).with_missing(name)
                rows.add(categories.labels, rows.count(sheet.population, categories), variable.label)
            else:
                _put_continuous(sheet, name, variable.label, variable.decimals)
        rows.finish()
        return Settings()


def _put_continuous(sheet: Sheet, name: Located, label: str, decimals: int) -> None:
    values = sheet.population.numbers(name)
    sheet.population.require(~np.isinf(values), name, f"{name} is infinite", "Mend the data.")
    subjects, values = sheet.population[~np.isnan(values)], values[~np.isnan(values)]
    sheet.put_count(sheet.line("n", label), subjects)
    samples = [*(values[subjects.arm == arm] for arm in range(len(sheet.study.arms))), values][: len(sheet.columns)]
    summaries = [_described(sample, sheet.changed("percentile") or SAS_PERCENTILES) for sample in samples]
    for row, statistics in _ROWS.items():
        line = sheet.line(row, label)
        for arm, sample, summary in zip(sheet.columns, samples, summaries, strict=True):
            for statistic, extra in statistics.items():
                value = summary.get(statistic, np.nan)
                sheet.put(Cell(line, arm), statistic, value, formats.fixed(value, decimals + extra))
            if not statistics.keys() <= summary.keys():
                sheet.explain(Cell(line, arm), "An SD needs two values." if sample.size else "There are no values.")


def _described(sample: Floats, percentiles: Any) -> dict[str, float]:
    if not sample.size:
        return {}
    q1, median, q3 = np.quantile(sample, [0.25, 0.5, 0.75], method=percentiles)
    summary = {"mean": sample.mean(), "median": median, "q1": q1, "q3": q3, "min": sample.min(), "max": sample.max()}
    return summary | ({"sd": sample.std(ddof=1)} if sample.size > 1 else {})
