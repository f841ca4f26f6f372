"""What a function of `models` returns, as an analysis: its method's row, and a row for each arm, visit or time."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, Literal

from fourfold import stats
from fourfold.models import ByArm, ModelResult
from fourfold.reporting._tabulate._analyses import Analysis, AnalysisRow, present
from fourfold.results import MEASURES, Measure, MethodUsed, formats

Figures = Mapping[str, Any]  # one element of a result, by the names of its fields

# By the function's contrast. Any other is on the data's own scale, and a difference where it compares arms.
_SCALES: dict[str, Literal["percent", "ratio"]] = {
    "proportion": "percent",
    "difference": "percent",
    "ratio": "ratio",
    "odds-ratio": "ratio",
}
_LS_MEAN, _STANDARDIZED = Measure("ls_mean", "LS mean", "plain"), Measure("risk", "Standardized risk", "percent")
# What the interval of each arm's own is of, by the function.
_OF_AN_ARM = {
    "mean_difference": Measure("mean", "Mean", "plain"),
    "geometric_mean_ratio": Measure("geometric_mean", "Geometric mean", "plain"),
    "adjusted_mean_difference": _LS_MEAN,
    "repeated_mean_difference": _LS_MEAN,
    "marginal_risk_difference": _STANDARDIZED,
    "marginal_risk_ratio": _STANDARDIZED,
    "marginal_odds_ratio": _STANDARDIZED,
    "adjusted_rate_ratio": MEASURES["rate"],
    "survival_difference": Measure("survival", "Survival probability", "percent"),
    "restricted_mean_difference": Measure("restricted_mean", "Restricted mean", "plain"),
}
_COLUMNS = {"n": "subjects", "events": "events", "p_value": "p_value", "raw": "p_value", "adjusted": "adjusted_p"}
_TEST_COLUMNS = {name: name for name in ("statistic", "df", "df_denominator")}
_SIDED_COLUMNS = {name: name for name in ("null", "p_less", "p_greater")}


def from_model(result: ModelResult) -> Iterator[Analysis]:
    function = stats.FUNCTIONS[result.function]
    is_test = function.contrast == "test"
    measure = None if is_test else Measure(function.name, function.measure, _SCALES.get(function.contrast, "plain"))
    rows = list(_rows(result, measure))
    # A lone answer stands on the method's own row.
    head = replace(rows.pop(), measure=None) if not rows[-1].label else AnalysisRow()
    yield Analysis(
        method=MethodUsed(function=result.function, name=result.method, label=result.label),
        line=replace(head, label=result.label[:1].upper() + result.label[1:]),
        measure=measure,
        level=getattr(result, "level", None),
        design="model",
        others=tuple(rows),
        options={"variant": _described(result)},
    )


def _rows(result: ModelResult, measure: Measure | None) -> Iterator[AnalysisRow]:
    """The arms come before their comparisons, visit by visit."""
    arms = _arm_rows(getattr(result, "by_arm", None), _OF_AN_ARM.get(result.function))
    elements = _elements(result)
    for position, figures in enumerate(elements, start=1):
        yield from arms.pop(figures.get("visit"), ())
        yield _row(_label(figures, measure, position if elements[1:] else None), figures, measure)
    if average := getattr(result, "average", None):
        yield from (replace(row, label=f"Average over visits, {row.label}") for row in _rows(average, measure))
    if test := getattr(result, "arm_test", None):
        yield _row("Test of all arms", _elements(test)[0], None)


def _elements(figures: ModelResult | ByArm) -> list[Figures]:
    return [{str(name): value for name, value in row.items()} for row in figures.to_frame().to_dict("records")]


def _arm_rows(by_arm: ByArm | None, measure: Measure | None) -> dict[Any, list[AnalysisRow]]:
    rows: dict[Any, list[AnalysisRow]] = {}
    for figures in _elements(by_arm) if by_arm else ():
        label = ", ".join(_text(figures[name]) for name in ("visit", "arm") if name in figures)
        rows.setdefault(figures.get("visit"), []).append(_row(label, figures, measure, tested=False))
    return rows


def _row(label: str, figures: Figures, measure: Measure | None, *, tested: bool = True) -> AnalysisRow:
    columns = dict(_COLUMNS) if tested else {"n": "subjects", "events": "events"}
    if tested and measure is None:
        columns |= _TEST_COLUMNS
    if measure and figures.get("null") not in (None, 1 if measure.scale == "ratio" else 0):
        columns |= _SIDED_COLUMNS
    has_interval = measure and "lower" in figures
    reason = figures.get("reason")
    return AnalysisRow(
        label=label,
        interval=present(**{name: figures[name] for name in ("estimate", "lower", "upper") if has_interval}),
        numbers=present(**{column: figures[name] for name, column in columns.items() if name in figures}),
        measure=measure,
        reason=reason if isinstance(reason, str) else None,
    )


def _label(figures: Figures, measure: Measure | None, position: int | None) -> str:
    """A comparison's label gives its direction, as in `Low minus Placebo`."""
    if measure and "arm" in figures:
        relation = "over" if measure.scale == "ratio" else "minus"
        visit = f"{_text(figures['visit'])}, " if "visit" in figures else ""
        return f"{visit}{_text(figures['arm'])} {relation} {_text(figures['control'])}"
    for name, word in (("time", "At time"), ("probability", "Quantile")):
        if name in figures:
            return f"{word} {_text(figures[name])}"
    return f"Hypothesis {position}" if position else ""


def _described(result: ModelResult) -> str:
    """The call's columns and options, as in `with outcome CHG; covariates BASE, AGE`."""
    options = {name: value for name, value in result.options.items() if name not in ("arm", "control", "null")}
    if hasattr(result, "covariance"):  # the structure that was fitted, of those that were offered
        options["covariance"] = result.covariance or "none fitted"
    told = [f"{name.replace('_', ' ')} {_text(value)}" for name, value in options.items()]
    if result.rows_left_out:
        told.append(f"{result.rows_left_out} of {result.rows_left_out + (result.rows_used or 0)} rows left out")
        told[-1] += " for a missing value"
    return f"with {'; '.join(told)}" if told else ""


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    return formats.plain(value) if isinstance(value, float) else str(value)
