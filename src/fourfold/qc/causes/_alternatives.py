"""Other ways in which a production programmer may have worked. Each is a changed copy of the output's keys."""

import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, get_args

from fourfold import stats
from fourfold._errors import FourfoldWarning, InputError
from fourfold.analysis import MISSING, PERCENTILES, Output, Session
from fourfold.qc.causes._comparisons import named, other_comparisons, other_methods
from fourfold.results import FORMS, STATISTICS, MissingRule, NumberFormats, Printer, Result, form_of

Rows = Collection[tuple[str, str]] | None
# Gives the results of an output whose keys are changed so.
Recompute = Callable[[Mapping[str, Any]], list[Result]]

_PERCENTAGES = frozenset({"pct", "denominator"})
_DENOMINATORS = {
    "all-arms": "percentages of the subjects in all arms",
    "big-n": "percentages of big N, not of the subjects in the analysis",
    "known": "percentages of the subjects whose value is not missing",
    "parent": "percentages of the row that they stand under",
    "first-row": "percentages of the table's first row",
    "row": "percentages of the row's total over the arms",
}


@dataclass(frozen=True)
class Alternative:
    """`text` words it for a report. `reach` names the statistics that it can change, or is None for any."""

    text: str
    results: Callable[[Recompute], list[Result]]
    reach: frozenset[str] | None = None


def results_under(session: Session, name: str, alternative: Alternative, rows: Rows = None) -> list[Result]:
    """The output's results under one alternative, or none where that cannot be computed.

    With `rows`, pairs of group and label, the intervals and tests of all other rows are left as NaN.
    """

    def recompute(changes: Mapping[str, Any]) -> list[Result]:
        return session.compute(name, session.study.spec.outputs[name].changed(changes), rows).results

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FourfoldWarning)
            return alternative.results(recompute)
    except InputError:
        return []


def alternatives(session: Session, name: str) -> list[Alternative]:
    """Those that the output's keys allow. In a table of parts, each change is made in every part that has the key."""
    study, whole = session.study.spec, session.study.spec.outputs[name]
    found = []
    for output in whole.analyses():
        keys = type(output).model_fields
        if "percentiles" in keys:
            others = {how: text for how, (_, text) in PERCENTILES.items() if how != getattr(output, "percentiles")}  # noqa: B009
            reach = frozenset({"median", "q1", "q3", "iqr"})
            found += [_keyed(f"percentiles by {text}", {"percentiles": how}, reach) for how, text in others.items()]
        if getattr(output, "events", None) or getattr(output, "data", None):
            found += _counting_records(output)
        for other, population in study.populations.items():
            if other != output.population_name:
                label = f"the {population.label} ({other})"
                found.append(_keyed(f"{label} analysed instead", {"population": other}))
                found.append(Alternative(f"percentages of {label}", partial(_of_population, other), _PERCENTAGES))
        found += [Alternative(text, partial(_of_another, how), _PERCENTAGES) for how, text in _DENOMINATORS.items()]
        if "missing" in keys:
            rules = [rule for rule in get_args(MissingRule) if rule != "error"]
            found += [_keyed(f"the missing-data rule '{rule}'", {"missing": rule}) for rule in rules]
        found += _other_methods(output)
    return list({each.text: each for each in found}.values())


def _keyed(text: str, changes: Mapping[str, Any], reach: frozenset[str] | None = None) -> Alternative:
    return Alternative(text, lambda recompute: recompute(changes), reach)


def _other_methods(output: Output) -> Iterator[Alternative]:
    """Each other interval or test that the keys could name, with the strata and without."""
    if (function := output.interval_function) and getattr(output, "interval"):  # noqa: B009
        planned = stats.FUNCTIONS[function].methods[getattr(output, "interval")]  # noqa: B009
        for method, text in other_methods("interval", planned, [function]):
            yield _keyed(text, {"interval": named(method)}, frozenset({"lower", "upper"}))
    if (function := getattr(output, "rank_tests", None)) and (test := getattr(output, "test")):  # noqa: B009
        for method in stats.FUNCTIONS[function].methods.values():
            if method.name != test.method:
                other = test.model_copy(update={"method": named(method)})
                yield _keyed(f"the {method.label} test", {"test": other}, frozenset({"p_value"}))
    yield from _other_interaction_tests(getattr(output, "interaction", None))
    for position, compare in enumerate(output.comparisons):
        whose = f", for the {compare.shown_measure.label.lower()}" if output.comparisons[1:] else ""
        for text, changes, reach in other_comparisons(compare, is_tested=output.has_comparison_test):
            yield Alternative(text + whose, partial(_with_compare, changes | {"position": position}, reach), reach)


def _other_interaction_tests(planned: str | None) -> Iterator[Alternative]:
    for method in stats.FUNCTIONS["interaction_test"].methods.values() if planned else ():
        if method.name != planned:
            yield _keyed(f"the {method.label}", {"interaction": named(method)}, frozenset({"p_value"}))


def _with_compare(changes: dict[str, Any], reach: frozenset[str], recompute: Recompute) -> list[Result]:
    return [result for result in recompute({"compare": changes}) if result.statistic in reach]


def _counting_records(output: Output) -> list[Alternative]:
    text, keys = "records counted in place of subjects", type(output).model_fields
    if "count" in keys:
        return [Alternative(text, _as_events)] if getattr(output, "count") == "subjects" else []  # noqa: B009
    return [Alternative(text, _events_as_counts)] if "pooled_by" in keys else []


def _as_events(recompute: Recompute) -> list[Result]:
    """The first row of a rate is labelled by what it counts, so the results take back the keys that they had."""
    ours, theirs = recompute({}), recompute({"count": "events"})
    return [replace(own, value=other.value, text=other.text) for own, other in zip(ours, theirs, strict=False)]


def _events_as_counts(recompute: Recompute) -> list[Result]:
    counted = recompute({"show": form_of("{events} {denominator}"), "compare": None, "test": None})
    values = {(r.group, r.row, r.arm, r.statistic): r.value or 0.0 for r in counted}

    def changed(result: Result) -> Result:
        events, size = (values.get((result.group, result.row, result.arm, each)) for each in ("events", "denominator"))
        if result.statistic == "n" and events is not None:
            return replace(result, value=events, text=f"{events:.0f}")
        return _with_percent(result, events, size) if result.statistic == "pct" and events is not None else result

    return [changed(result) for result in recompute({"compare": None, "test": None})]


def _with_percent(result: Result, count: float, size: float | None) -> Result:
    if not size:
        return result
    percent, places = 100 * count / size, len(result.text.partition(".")[2]) or int(result.text in ("", "100"))
    form, values = FORMS["count"].with_places({"pct": places}), {"n": count, "pct": percent}
    return replace(result, value=percent, text=Printer(NumberFormats(), STATISTICS).cell(form, values)[0]["pct"])


def _big_n(results: list[Result]) -> dict[str, float]:
    return {result.arm: result.value or 0.0 for result in results if not result.line}


def _of_population(population: str, recompute: Recompute) -> list[Result]:
    sizes = _big_n(recompute({"population": population}))
    return _rebased(recompute({}), lambda result: sizes.get(result.arm))


def _of_another(how: str, recompute: Recompute) -> list[Result]:
    results = recompute({})
    sizes = _big_n(results)
    counts = {(r.group, r.row, r.arm): r.value or 0.0 for r in results if r.statistic == "n"}
    parents = {(r.row_path, r.arm): r.value for r in results if r.statistic == "n"}
    arms = {r.arm for r in results if not r.line and r.column_path and r.column_path[-1].value != "Total"}
    first = next((r.row for r in results if r.statistic == "n" and not r.group), "")
    row_totals: Counter[tuple[str, str]] = Counter()
    for (group, row, arm), count in counts.items():
        row_totals[group, row] += int(count) * (arm in arms)

    def denominator(result: Result) -> float | None:
        big_n = sizes.get(result.arm, 0.0)
        choices: dict[str, float | None] = {
            "all-arms": sum(sizes[arm] for arm in arms),
            "known": big_n - counts.get((result.group, MISSING, result.arm), 0),
            "parent": parents.get((result.row_path[:-1], result.arm), big_n),
            "first-row": big_n if result.row == first else counts.get(("", first, result.arm), big_n),
            "row": row_totals[result.group, result.row],
        }
        return choices.get(how, big_n)

    return _rebased(results, denominator)


def _rebased(results: list[Result], denominator: Callable[[Result], float | None]) -> list[Result]:
    """The results, with each percentage taken of something else."""
    counts = {(r.group, r.row, r.arm): r.value or 0.0 for r in results if r.statistic == "n"}

    def changed(result: Result) -> Result:
        count = counts.get((result.group, result.row, result.arm))
        if result.statistic not in _PERCENTAGES or count is None or (size := denominator(result)) is None:
            return result
        if result.statistic == "pct":
            return _with_percent(result, count, size)
        return replace(result, value=size, text=f"{size:.0f}")

    return [changed(result) for result in results]
