"""What holds for the methods that take subjects, and no reference case shows."""

import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pandas as pd

from fourfold import models
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import refusal
from fourfold.qualify._trial import kept_warnings

_odds_ratio = partial(models.adjusted_odds_ratio, outcome="RESP", arm="ARM", control="P", method="wald")


def _trial() -> pd.DataFrame:
    """Three of four subjects respond in arm A and one of four in arm P, so the odds ratio is 9."""
    return pd.DataFrame({"ARM": list("AAAAPPPP"), "RESP": [1, 1, 1, 0, 1, 0, 0, 0]})


@verifies("FF-STAT-209")
def incomplete_rows(_: Path) -> Iterator[Seen]:
    """A row without an outcome and one with a blank arm are left out, counted and warned of."""
    data = pd.concat([_trial(), pd.DataFrame({"ARM": ["A", ""], "RESP": [math.nan, 1]})])
    with kept_warnings() as warned:
        found = _odds_ratio(data)
    yield Seen("The odds ratio of the complete rows", [9.0], found.estimate.tolist())
    yield Seen("The rows used and left out", [8, 2], [found.rows_used, found.rows_left_out])
    yield Seen("The number of warnings that count them", 1, sum("2 of 10 rows" in text for text in warned))
    yield refusal("an outcome coded 1 and 2", lambda: _odds_ratio(_trial().assign(RESP=[1, 2] * 4)), "RESP", "2")
    yield refusal("a text covariate", lambda: _odds_ratio(_trial().assign(SEX="F"), covariates=["SEX"]), "SEX")


@verifies("FF-STAT-210")
def no_maximum(_: Path) -> Iterator[Seen]:
    """An arm without events, a covariate that predicts the outcome and one that repeats the arm each give a reason."""
    trial = _trial().assign(SCORE=[5, 6, 7, 1, 8, 2, 3, 4], DOSE=[50] * 4 + [0] * 4)
    for named, found in {
        "ARM = P has no events": _odds_ratio(trial.assign(RESP=[1, 1, 1, 0, 0, 0, 0, 0])),
        "SCORE": _odds_ratio(trial, covariates=["SCORE"]),
        "confounded": _odds_ratio(trial, covariates=["DOSE"]),
    }.items():
        figures = [*found.estimate, *found.lower, *found.upper, *found.p_value]
        yield Seen(f"The figures where the reason is '{named}'", [math.nan] * 4, figures)
        yield Seen(f"Whether the reason says '{named}'", True, named in str(found.reason))
