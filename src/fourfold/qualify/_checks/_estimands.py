"""Intercurrent events, multiple imputation and tipping points, each through a study file."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from fourfold._resources import bundled
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import refusal, subjects_study, values
from fourfold.reporting import Report, report

_AGAINST_MICE = bundled("validation", "imputation")
_TRIAL = bundled("validation", "references", "r-categorical", "data", "responder-trial.csv")
_RESPONDER = {"type": "responder", "endpoint": "response", "interval": "wald"}
_WALD = {"measure": "risk_difference", "method": "wald"}
_IMPUTATION: dict[str, Any] = {"model": "logistic", "imputations": 20, "seed": 1}
_VISITS = {"variable": "VISIT", "values": [1, 2], "planned_days": [10, 20]}


def _run(
    output: dict[str, Any], responses: dict[str, list[str]], days: float | list[float] = math.nan, **endpoint: Any
) -> Report:
    """`responses` has a word for each subject of an arm, with a letter for each visit: y, n, or - for none."""
    subjects = [(arm, word) for arm, words in responses.items() for word in words]
    adsl = pd.DataFrame({"USUBJID": range(len(subjects)), "ARM": [arm for arm, _ in subjects], "DAY": days})
    records = [(i, visit, each) for i, (_, word) in enumerate(subjects) for visit, each in enumerate(word, start=1)]
    adeff = pd.DataFrame([each for each in records if each[2] != "-"], columns=["USUBJID", "VISIT", "RESP"])
    keys = {"label": "Response", "data": "adeff", "response": "RESP = 'y'", "missing": "exclude", "visits": _VISITS}
    data = {"adsl": "adsl.csv", "adeff": "adeff.csv"}
    study = subjects_study(_RESPONDER | {"compare": _WALD}, data=data, endpoints={"response": keys | endpoint})
    base = study["outputs"]["t"]
    study["outputs"]["u"] = {"number": "2", "title": "Title", **output} if "of" in output else base | output
    return report(study, data={"adsl": adsl, "adeff": adeff}, only=["u"])


@verifies("FF-ANA-061")
def strategies(_: Path) -> Iterator[Seen]:
    """Three subjects have an event between the two visits, and one on the day of the second, which it leaves alone."""
    responses = {"Placebo": ["nn"], "Active": ["yy", "yn", "y-", "ny", "nn"]}
    days = [math.nan, 15, 15, 15, 20, math.nan]
    for strategy, (analysed, missing, responders) in {
        "composite": (5, 0, 1),
        "treatment-policy": (4, 1, 2),
        "hypothetical": (2, 3, 1),
        "while-on-treatment": (5, 0, 4),
    }.items():
        event = {"strategy": strategy, "where": "DAY is not missing", "day": "DAY"}
        made = _run({}, responses, days, intercurrent={"Rescue": event})
        what = f"Active's subjects analysed, with the event, missing and responding ({strategy})"
        yield Seen(what, [analysed, 3, missing, responders], values(made, "n")[1::2])


@verifies("FF-ANA-062")
def against_mice(_: Path) -> Iterator[Seen]:
    """Five models, each with 2,000 imputations, agree with R's mice within six of its Monte Carlo errors."""
    trial = pd.read_csv(_TRIAL)
    frames = {"adsl": trial.drop_duplicates("USUBJID")[["USUBJID", "TRT01P", "STRATUM"]], "adeff": trial}
    ours = report(_AGAINST_MICE / "study.yaml", data=frames, only=["models"]).to_frame()
    found = {(row, name): value / 100 for row, name, value in ours[["row", "statistic", "value"]].to_numpy()}
    for mice in pd.read_csv(_AGAINST_MICE / "mice.csv").to_dict("records"):
        model = mice["model"]
        for name in ("estimate", "se"):
            yield Seen(f"The {name} of '{model}'", mice[name], found[model, name], 6 * mice[f"{name}_error"])
        error = mice["estimate_error"]
        yield Seen(f"The Monte Carlo error of '{model}'", error, found[model, "mc_error"], error / 8)


@verifies("FF-ANA-063")
def seed_and_pooling(_: Path) -> Iterator[Seen]:
    """A seed is required and fixes the results, and a method without a standard error is refused."""
    responses = {"Placebo": ["yy", "nn", "ny", "yn", "n-", "--"] * 3, "Active": ["yy", "yy", "ny", "nn", "y-"] * 3}

    def estimate(output: dict[str, Any] | None = None, **imputation: Any) -> list[float]:
        return values(_run(output or {}, responses, missing="impute", imputation=imputation), "estimate")

    first = estimate(**_IMPUTATION)
    yield Seen("The estimate under the same seed", first, estimate(**_IMPUTATION), 0.0)
    yield Seen("Whether another seed gives another", True, estimate(None, **_IMPUTATION | {"seed": 2}) != first)
    yield refusal("no seed", lambda: estimate(model="logistic", imputations=20), "seed")
    score = {"compare": _WALD | {"method": "mn"}}
    yield refusal("a score interval", lambda: estimate(score, **_IMPUTATION), "mn", "cannot be pooled", "wald")


@verifies("FF-ANA-064")
def tipping_points(_: Path) -> Iterator[Seen]:
    """Every cell is Pearson's test of its own table. Extreme deltas give the corners of that grid."""
    responses = {"Placebo": ["ny"] * 4 + ["nn"] * 14 + ["n-"] * 2, "Active": ["ny"] * 11 + ["nn"] * 6 + ["n-"] * 3}

    def pearson(x1: int, x2: int) -> float:
        chi_square = 40 * (x1 - x2) ** 2 / ((x1 + x2) * (40 - x1 - x2))
        return math.erfc(math.sqrt(chi_square / 2))

    tipping = {"type": "tipping-point", "of": "t", "test": "chi-square"}
    made = _run(tipping, responses)
    frame = made.to_frame()
    cells = frame[(frame["statistic"] == "p_value") & (frame["row"] != "p-value")]["value"].tolist()
    yield Seen("The p-values", [pearson(11 + i, 4 + j) for j in range(3) for i in range(4)], cells)
    needed = [next(i for i in range(4) if pearson(11 + i, 4 + j) < 0.05) for j in range(3)]
    yield Seen("The responders needed", needed, values(made, "tipping_point"))
    deltas = {"deltas": {"arm": [99, -99], "control": [-99, 99]}}
    made = _run(tipping | deltas, responses, imputation=_IMPUTATION)
    yield Seen("The differences at the corners", [50.0, 35.0, 40.0, 25.0], values(made, "estimate"))
    yield Seen("The deltas at which significance is lost", [math.nan, -99.0], values(made, "tipping_point"))
