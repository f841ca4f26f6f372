"""The statistics that a cell can show. A type of output may declare more of its own."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple


class Statistic(NamedTuple):
    """A kind of number: its name in patterns and in results.csv, what a reader is told of it, and how it is rounded.

    | `kind`     | decimal places                                                               |
    | "count"    | none                                                                         |
    | "percent"  | those of the percent style, which also bounds it                             |
    | "p"        | those of the p-value style, which also bounds it                             |
    | "data"     | the variable's own, plus `places`                                            |
    | "estimate" | those of the cell's measure. On the data's scale, the variable's own, plus `places` |
    | "limit"    | as an estimate, but a negative zero keeps its sign                           |
    | "fixed"    | `places`                                                                     |
    | "plain"    | as many as it needs                                                          |
    | "decision" | none: it prints as Yes or No                                                 |

    `observed` is true where the number describes the data, and no method of the catalogue gave it.
    """

    name: str
    label: str
    kind: Literal["count", "percent", "p", "data", "estimate", "limit", "fixed", "plain", "decision"]
    places: int = 0
    observed: bool = False
    definition: str = ""


def _described(name: str, label: str, places: int, definition: str = "") -> Statistic:
    return Statistic(name, label, "data", places, observed=True, definition=definition)


def percentile_definition(rule: str) -> str:
    return f"Medians and other percentiles are by {rule}."


USUAL_PERCENTILES = "SAS's default (PCTLDEF=5, R type 2)"
_USUAL = percentile_definition(USUAL_PERCENTILES)
STATISTICS = {
    statistic.name: statistic
    for statistic in (
        Statistic("big_n", "Subjects in the population", "count", observed=True),
        Statistic("n", "Count", "count", observed=True),
        Statistic("denominator", "Denominator", "count", observed=True),
        Statistic("events", "Events", "count", observed=True),
        Statistic("missing", "Subjects with no value", "count", observed=True),
        Statistic(
            "pct", "Percentage", "percent", observed=True, definition="The percentage is 100 × count / denominator."
        ),
        Statistic(
            "adjusted_pct",
            "Study-size-adjusted percentage",
            "percent",
            observed=True,
            definition="The adjusted percentage is the mean of the studies' percentages, weighted by their sizes.",
        ),
        _described("mean", "Mean", 1),
        _described("sd", "Standard deviation", 2, "The standard deviation divides by n − 1."),
        _described("median", "Median", 1, _USUAL),
        _described("q1", "First quartile", 1, _USUAL),
        _described("q3", "Third quartile", 1, _USUAL),
        _described("iqr", "Interquartile range", 1, _USUAL),
        _described("min", "Minimum", 0),
        _described("max", "Maximum", 0),
        _described("sum", "Sum", 0),
        _described("mode", "Mode", 0, "The mode is the lowest of the most frequent values, if any value repeats."),
        _described("geomean", "Geometric mean", 1),
        Statistic("cv", "Coefficient of variation, %", "fixed", 1, True, "The CV is 100 × SD / mean."),
        Statistic(
            "geocv",
            "Geometric CV, %",
            "fixed",
            1,
            True,
            "The geometric CV is 100 × √(exp(s²) − 1), for s the SD of the logs.",
        ),
        Statistic("person_years", "Person-years", "fixed", 1, observed=True),
        Statistic("estimate", "Estimate", "estimate", 1),
        Statistic("se", "Standard error", "estimate", 2),
        Statistic("mc_error", "Monte Carlo error", "estimate", 2),
        Statistic("lower", "Lower limit", "limit", 1),
        Statistic("upper", "Upper limit", "limit", 1),
        Statistic("statistic", "Statistic", "fixed", 3),
        Statistic("df", "Degrees of freedom", "plain"),
        Statistic("p_value", "p-value, two-sided", "p"),
        Statistic("p_less", "p-value, one-sided (less)", "p"),
        Statistic("p_greater", "p-value, one-sided (greater)", "p"),
        Statistic("p_equivalence", "p-value, the larger of two one-sided tests", "p"),
        Statistic("decision", "Decision", "decision"),
    )
}
_PERCENTILE = re.compile(r"p([1-9]\d?|[1-9]?\d\.\d*[1-9])")


def percentile_of(name: str) -> float | None:
    """2.5 for the statistic `p2.5`, and None for a name that is no percentile's."""
    found = _PERCENTILE.fullmatch(name)
    return float(found[1]) if found else None


def is_percentile(name: str) -> bool:
    """Whether the statistic depends on the definition of a percentile."""
    return name in ("median", "q1", "q3", "iqr") or percentile_of(name) is not None


def own_statistics(used: Iterable[Statistic]) -> tuple[Statistic, ...]:
    """Those that are not the common ones. Where parts of a table define one differently, it gets no definition."""
    found: dict[str, Statistic] = {}
    for each in used:
        found[each.name] = each if found.get(each.name, each) == each else each._replace(definition="")
    return tuple(each for each in found.values() if each != find_statistic(each.name))


def find_statistic(name: str, own: Iterable[Statistic] = ()) -> Statistic | None:
    """The statistic of this name, among an output's `own` and then the common ones."""
    for statistic in own:
        if statistic.name == name:
            return statistic
    if (percentile := percentile_of(name)) is not None:
        return _described(name, f"Percentile {percentile:g}", 1, _USUAL)
    return STATISTICS.get(name)
