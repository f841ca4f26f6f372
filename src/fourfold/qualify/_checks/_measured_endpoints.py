"""Tables and figures of continuous and time-to-event endpoints, on trials whose answers can be worked out by hand."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from fourfold._errors import InputError
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import subjects_study
from fourfold.reporting import Report, report

_ARMS = ["Placebo", "Active"]
_VALUE = {"label": "Score", "data": "records", "value": "Y", "decimals": 0}
_TIME = {"label": "Relapse", "data": "records", "time": "Y", "censored": "CNSR", "unit": "days"}


def _report(output: Mapping[str, Any], endpoint: Mapping[str, Any], ids: str, **columns: Any) -> Report:
    """Subjects in lower case have placebo. `ids` has a letter for each record."""
    names = sorted(set(ids))
    subjects = pd.DataFrame({"USUBJID": names, "ARM": [_ARMS[name.isupper()] for name in names]})
    files = {"adsl": "adsl.csv", "records": "records.csv"}
    study = subjects_study({"endpoint": "y", **output}, _ARMS, endpoints={"y": endpoint}, data=files)
    return report(study, data={"adsl": subjects, "records": pd.DataFrame({"USUBJID": list(ids), **columns})})


def _row(made: Report, start: str, statistic: str = "estimate") -> list[float]:
    frame = made.to_frame()
    return list(frame.loc[frame["row"].str.startswith(start) & (frame["statistic"] == statistic), "value"])


def _says(made: Report, what: str, words: str) -> Seen:
    footnotes = " ".join(made["t"].footnotes)
    return Seen(what, words, words if words in footnotes else footnotes)


@verifies("FF-ANA-081")
def values_at_a_visit(_: Path) -> Iterator[Seen]:
    """Y is 2X, plus 3 on Active, with residuals 1, −2, 1. X has the means 1 and 2, so both LS means are at 1.5."""
    compare = {"measure": "ls_mean_difference", "method": "ancova", "covariates": ["X"]}
    output = {"type": "continuous", "compare": compare}
    made = _report(output, _VALUE, "abcABC", X=[0, 1, 2, 1, 2, 3], Y=[1, 0, 5, 6, 5, 10])
    yield Seen("The means", [2.0, 7.0], _row(made, "Mean", "mean"))
    yield Seen("The LS means and their difference", [3.0, 6.0, 3.0], _row(made, "LS mean"))
    output = {"type": "continuous", "compare": {"measure": "mean_difference", "method": "hodges-lehmann"}}
    made = _report(output, _VALUE, "abcABC", Y=[0, 1, 5, 2, 10, 30])
    yield Seen("The median of the nine differences", [9.0], _row(made, "Difference"))


@verifies("FF-ANA-082")
def repeated_measures(_: Path) -> Iterator[Seen]:
    """With no missing visit and no covariate, an LS mean is a mean. A visit that copies another defeats a matrix."""
    compare = {"measure": "ls_mean_difference", "method": "kenward-roger", "covariance": ["unstructured", "cs"]}
    output, endpoint = {"type": "repeated", "compare": compare}, _VALUE | {"visit": "WEEK"}
    first, weeks = [1, 2, 3, 4, 6, 8], [4] * 6 + [8] * 6
    made = _report(output, endpoint, "abcABC" * 2, WEEK=weeks, Y=[*first, 1, 4, 4, 7, 6, 11])
    yield Seen("The differences at each visit and on average", [4.0, 5.0, 4.5], _row(made, "LS mean difference"))
    made = _report(output, endpoint, "abcABC" * 2, WEEK=weeks, Y=[*first, *(2 * each for each in first)])
    yield _says(made, "The footnote of a fallback", "The compound symmetry covariance was used.")
    try:
        _report(output, endpoint, "abcABCabcABB", WEEK=weeks, Y=range(12))
        named: list[str] = []
    except InputError as error:
        named = list(error.subjects)
    yield Seen("The subject with two records at a visit", ["B"], named)


@verifies("FF-ANA-083")
def titres(_: Path) -> Iterator[Seen]:
    """The titres are 10, 20, 40 and 40, 80, 160, and every baseline is 10."""
    compare = {"measure": "geometric_mean_ratio", "method": "pooled"}
    output = {"type": "titres", "baseline": "BASE", "rises": 4, "interval": "clopper-pearson", "compare": compare}
    made = _report(output, _VALUE, "abcABC", BASE=10, Y=[10, 20, 40, 40, 80, 160])
    yield Seen("The geometric means, fold rises and ratio", [20.0, 80.0, 2.0, 8.0, 4.0], _row(made, "Geometric mean"))
    yield Seen("The subjects with a fourfold rise", [1.0, 3.0], _row(made, "At least", "n"))


@verifies("FF-ANA-084")
def times_to_event(_: Path) -> Iterator[Seen]:
    """Placebo's curve is 3/4 from day 2, 3/8 from day 6 and 0 from day 8. Active has no events."""
    compare = {"measure": "hazard_ratio", "method": "wald", "ties": "efron"}
    output = {"type": "time-to-event", "interval": "log-log", "landmarks": 7, "tau": 8, "compare": compare}
    made = _report(output, _TIME, "abcdAB", Y=[2, 4, 6, 8, 9, 9], CNSR=[0, 1, 0, 0, 1, 1])
    yield Seen("The events", [3.0, 0.0], _row(made, "Events", "n"))
    yield Seen("Placebo's median", 6.0, _row(made, "Median")[0])
    yield Seen("The percentages at day 7", [37.5, 100.0], _row(made, "Event-free"))
    yield Seen("The restricted means and their difference", [5.75, 8.0, 2.25], _row(made, "Restricted mean"))
    undefined = [_row(made, "Median")[1], *_row(made, "Hazard ratio")]
    yield Seen("Active's median and hazard ratio are undefined", [True, True], list(map(math.isnan, undefined)))
    yield _says(made, "The reason for the median", "does not fall below")
    yield _says(made, "The reason for the hazard ratio", "no events")


@verifies("FF-ANA-085")
def stored_curves(_: Path) -> Iterator[Seen]:
    """The same trial, as a figure of cumulative incidence that stands alone."""
    output = {"type": "time-to-event", "interval": "log-log", "curve": "incidence", "ticks": 4, "table": False}
    made = _report(output, _TIME, "abcdAB", Y=[2, 4, 6, 8, 9, 9], CNSR=[0, 1, 0, 0, 1, 1])
    frame = made.to_frame().query("arm == 'Placebo'")
    for group, statistic, expected in (
        ("Curve", "estimate", [0.0, 25.0, 25.0, 62.5, 100.0]),
        ("Curve", "censored", [0.0, 0.0, 1.0, 0.0, 0.0]),
        ("At risk", "at_risk", [4.0, 3.0, 1.0]),
    ):
        own = frame[(frame["group"] == group) & (frame["statistic"] == statistic)]
        yield Seen(f"Placebo's stored {statistic}", expected, list(own["value"]))
    yield Seen("The first title", "Figure", made["t"].titles[0].split()[0])
