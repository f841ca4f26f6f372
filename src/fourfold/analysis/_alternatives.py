"""The changes that are worth trying when an output differs from production's."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from fourfold import stats
from fourfold.analysis._changes import PERCENTILES, Change
from fourfold.analysis._compare import find_method, function_of, test_function, used
from fourfold.analysis._records import MISSING
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._study import Study
from fourfold.results import TOTAL, MissingRule, Result, formats

_DENOMINATORS = {
    "all-arms": "percentages of the subjects in all arms",
    "big-n": "percentages of big N, not of the subjects in the analysis",
    "known": "percentages of the subjects whose value is not missing",
    "parent": "percentages of the row that they stand under",
    "first-row": "percentages of the table's first row",
    "row": "percentages of the row's total over the arms",
}


def alternatives(study: Study, name: str) -> list[Change]:
    spec = study.spec
    output = spec.outputs[name]
    if output.type == "listing":
        return []
    changes = []
    if output.type == "summary":
        changes += [
            Change("percentile", f"percentiles by {text}", "percentile", how) for how, text in PERCENTILES.items()
        ]
    if getattr(output, "events", None) and getattr(output, "count", "subjects") == "subjects":
        changes.append(Change("records", "records counted in place of subjects", "records"))
    for other, population in spec.populations.items():
        if other != output.population_name:
            label = f"the {population.label} ({other})"
            changes.append(Change("denominator", f"{label} analysed instead", "population", other))
            changes.append(Change("denominator", f"percentages of {label}", "denominator", f"population:{other}"))
    changes += [Change("denominator", text, "denominator", how) for how, text in _DENOMINATORS.items()]
    if "missing" in type(output).model_fields:
        rules = [rule for rule in get_args(MissingRule) if rule != "error"]
        changes += [Change("denominator", f"the missing-data rule '{rule}'", "missing", rule) for rule in rules]
    if interval := getattr(output, "interval", None):
        function = "rate" if output.type == "rates" else "proportion"
        changes += _other_methods("interval", find_method(function, interval), [function])
    if compare := output.comparison:
        settings = {compare.strata, ()}
        changes += _other_methods("compare", compare.entry, [function_of(compare.measure, each) for each in settings])
        if compare.test_entry or output.type == "sensitivity":
            changes += _other_methods("test", compare.test_entry, [test_function(compare.measure, s) for s in settings])
    return changes


def _other_methods(
    what: Literal["compare", "test", "interval"], planned: stats.Method | None, functions: list[str]
) -> Iterator[Change]:
    for function in sorted(functions):
        strata = "" if len(functions) == 1 else " with strata" if function.startswith("common_") else " without strata"
        for method in stats.methods(function):
            if method is not planned:
                kind = "test" if what == "test" else "interval"
                yield Change(
                    "method", f"the {method.label} {kind}{strata} ({used(method).key})", what, used(method).key
                )


def with_denominator(sheet: Sheet, how: str) -> list[Result]:
    """The sheet's results, with each percentage taken of something else."""
    counts = {(r.group, r.row, r.arm): r.value or 0.0 for r in sheet.results if r.statistic == "n"}
    population = sheet.database.population(how.partition(":")[2]) if ":" in how else sheet.population
    in_arms = np.bincount(population.arm, minlength=len(sheet.study.arms))
    sizes = dict(zip(sheet.study.arm_labels, map(int, in_arms), strict=True))
    sizes[TOTAL] = len(population)
    first = next((r.row for r in sheet.results if r.statistic == "n" and not r.group), "")
    row_totals: Counter[tuple[str, str]] = Counter()
    for (group, row, arm), count in counts.items():
        row_totals[group, row] += int(count) * (arm != TOTAL)

    def denominator(result: Result) -> float:
        big_n = float(sizes[result.arm])
        choices: dict[str, float] = {
            "all-arms": sizes[TOTAL],
            "known": big_n - counts.get((result.group, MISSING, result.arm), 0),
            "parent": counts.get(("", result.group, result.arm), big_n),
            "first-row": big_n if result.row == first else counts.get(("", first, result.arm), big_n),
            "row": row_totals[result.group, result.row],
        }
        return choices.get(how, big_n)

    def changed(result: Result) -> Result:
        if result.statistic == "denominator":
            return replace(result, value=denominator(result), text=f"{denominator(result):.0f}")
        if result.statistic != "pct" or not denominator(result):
            return result
        percent = 100 * counts[result.group, result.row, result.arm] / denominator(result)
        return replace(result, value=percent, text=formats.percent(percent, sheet.study.decimals.percent))

    return [changed(result) for result in sheet.results]
