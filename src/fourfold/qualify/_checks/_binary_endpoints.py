"""Adjusted comparisons and the other analyses of responders, on trials whose answers have a closed form."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import report_on, subjects_study, values
from fourfold.qualify._checks._statistics import Z
from fourfold.reporting import Report, report

_Cells = Mapping[tuple[str, str], tuple[int, int]]  # each site and arm, with its responders and its subjects
# The odds ratio is 3 at both sites, so a logistic model of arm and site fits exactly.
_ALIKE: _Cells = {
    ("A", "Placebo"): (10, 40),
    ("A", "Active"): (10, 20),
    ("B", "Placebo"): (10, 20),
    ("B", "Active"): (30, 40),
}
_ENDPOINT = {"label": "Response", "data": "adsl", "response": "Y = 1", "missing": "non-responder", "time": "DAYS"}
_RESPONDER = {"type": "responder", "interval": "clopper-pearson"}


def _report(output: Mapping[str, Any], cells: _Cells = _ALIKE) -> Report:
    rows = [(site, arm, int(i < x)) for (site, arm), (x, n) in cells.items() for i in range(n)]
    sites, arms, outcomes = zip(*rows, strict=True)
    keys: dict[str, Any] = {"endpoints": {"y": _ENDPOINT}, "variables": {"SITE": {"label": "Site"}}}
    study = subjects_study({"endpoint": "y", **output}, list(dict.fromkeys(arms)), **keys)
    return report_on(study, SITE=sites, ARM=arms, Y=outcomes, DAYS=[365.25] * len(rows))


def _compared(made: Report, statistic: str) -> list[float]:
    frame = made.to_frame()
    return list(frame.loc[(frame["statistic"] == statistic) & (frame["versus"].fillna("") != ""), "value"])


def _adjusted(measure: str, method: str) -> dict[str, Any]:
    return {"measure": measure, "method": method, "factors": ["SITE"]}


def _upper_tail(z: float) -> float:
    return math.erfc(z / math.sqrt(2)) / 2


@verifies("FF-ANA-071")
def adjusted_comparisons(_: Path) -> Iterator[Seen]:
    """The sites are of one size, so the standardised risks are (1/4 + 1/2)/2 and (1/2 + 3/4)/2, not 1/3 and 2/3."""
    measures = [_adjusted(each, "ye") for each in ("risk_difference", "risk_ratio", "marginal_odds_ratio")]
    made = _report(_RESPONDER | {"compare": [*measures, _adjusted("odds_ratio", "wald")]})
    yield Seen(
        "The two risks, and then the four measures", [37.5, 62.5, 25.0, 5 / 3, 25 / 9, 3.0], values(made, "estimate")
    )
    error = math.sqrt((1 / 10 + 1 / 30 + 1 / 10 + 1 / 10) / 2)  # Woolf's variance, which both sites have
    yield Seen("The conditional odds ratio's lower limit", 3 * math.exp(-Z * error), values(made, "lower")[-1])
    halved: _Cells = {**_ALIKE, ("A", "Active"): (4, 32), ("B", "Active"): (20, 80)}
    made = _report({"type": "vaccine-efficacy", "compare": _adjusted("rate_ratio", "poisson")}, halved)
    yield Seen("The efficacy where the rate is halved at each site", [50.0], _compared(made, "estimate"))


@verifies("FF-ANA-072")
def models_without_an_answer(_: Path) -> Iterator[Seen]:
    """Three responders have no site, and change nothing. An arm with no responder, or a site of its own, gives NE."""
    trials: dict[str, tuple[_Cells, str, str]] = {
        "a missing site": ({**_ALIKE, ("", "Active"): (3, 3)}, "3.00", "leaves out 3 subjects with no value of Site"),
        "separation": ({**_ALIKE, ("A", "Active"): (0, 20), ("B", "Active"): (0, 40)}, "NE", "Active has no events"),
        "confounding": ({("A", "Placebo"): (10, 40), ("B", "Active"): (30, 40)}, "NE", "confounded"),
    }
    for what, (cells, text, words) in trials.items():
        table = _report(_RESPONDER | {"compare": _adjusted("odds_ratio", "wald")}, cells)["t"]
        yield Seen(f"The odds ratio with {what}", text, table.to_frame().to_numpy()[-1][-1].split()[0])
        footnotes = " ".join(str(table).split())
        yield Seen(f"The footnote with {what}", words, words if words in footnotes else footnotes)


@verifies("FF-ANA-073")
def interaction(_: Path) -> Iterator[Seen]:
    """With odds ratios of 3 and 1/3, Wald's z is the difference of their logarithms over Woolf's standard error."""
    compare = {"measure": "risk_difference", "method": "mn"}
    output = {"type": "subgroups", "variables": ["SITE"], "compare": compare, "interaction": "wald"}
    made = _report(output, {**_ALIKE, ("B", "Active"): (10, 40)})
    yield Seen("The p-value", [2 * _upper_tail(math.log(9) / math.sqrt(2 / 3))], values(made, "p_value"))


@verifies("FF-ANA-074")
def other_hypotheses(_: Path) -> Iterator[Seen]:
    """Against 50%, 9 of 10 has the binomial tail 11/1024. Wald's tests and that of trend have closed forms."""
    made = _report(_RESPONDER | {"null_rate": 0.5, "better": "higher"}, {("A", "Low"): (8, 10), ("A", "High"): (9, 10)})
    yield Seen("The p-values against the null rate", [56 / 1024, 11 / 1024], values(made, "p_greater"))
    yield Seen("The decisions", [0.0, 1.0], values(made, "decision"))
    two: _Cells = {("A", "Placebo"): (40, 100), ("A", "Active"): (45, 100)}
    error = math.sqrt((0.4 * 0.6 + 0.45 * 0.55) / 100)  # the upper limit is 18.68 points
    for high, decision in ((0.1868, 0.0), (0.1869, 1.0)):
        compare = {"measure": "risk_difference", "method": "wald", "equivalence": [-0.15, high]}
        made = _report(_RESPONDER | {"compare": compare}, two)
        yield Seen(f"The p-value within {high}", [_upper_tail((high - 0.05) / error)], values(made, "p_equivalence"))
        yield Seen(f"The decision within {high}", [decision], values(made, "decision"))
    doses: _Cells = {("A", "None"): (2, 10), ("A", "Low"): (5, 10), ("A", "High"): (8, 10)}
    made = _report(_RESPONDER | {"test": {"method": "cochran-armitage", "scores": [0, 1, 2]}}, doses)
    yield Seen("The p-value of the trend", [2 * _upper_tail(6 / math.sqrt(0.25 * 20))], values(made, "p_value"))


@verifies("FF-ANA-075")
def response_by_visit(_: Path) -> Iterator[Seen]:
    """All four subjects respond at the first visit. At the second, one of the two with a record does."""
    subjects = pd.DataFrame({"USUBJID": list("abcd"), "ARM": "Active"})
    visits = pd.DataFrame({"USUBJID": list("abcdab"), "VISIT": [1, 1, 1, 1, 2, 2], "Y": [1, 1, 1, 1, 1, 0]})
    for rule, percents in (("non-responder", [100.0, 25.0]), ("exclude", [100.0, 50.0])):
        output = _RESPONDER | {"endpoint": "y", "by": "VISIT", "figure": "2"}
        endpoint = {"label": "Response", "data": "visits", "response": "Y = 1", "missing": rule}
        study = subjects_study(output, ["Active"], endpoints={"y": endpoint}, data={"adsl": "a.csv", "visits": "v.csv"})
        made = report(study, data={"adsl": subjects, "visits": visits})
        yield Seen(f"The table's percentages under the rule {rule}", percents, values(made, "pct"))
        yield Seen(f"The figure's points under the rule {rule}", percents, values(made, "estimate"))
