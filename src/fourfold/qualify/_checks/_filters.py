"""The filter language, on the eight randomised subjects of the sample study."""

from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

import pandas as pd

from fourfold.data import parse_filter, read_dataset
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import printed, refusal, sample
from fourfold.reporting import report

# subject  1   2   3   4   5   6   7   8
# SEX      F   M   F   .   F   M   M   F
# AGE      10  20  30  80  40  50  90  .
# SITE     N   N   S   S   N   N   S   S    (North, South)


def _selected(where: str) -> str:
    listing = {"type": "listing", "data": "adsl", "where": where, "columns": {"USUBJID": "Subject"}}
    return " ".join(row[0][-1] for row in printed(report(sample(listing))["t"]))


def _selections(expected: Mapping[str, str]) -> Iterator[Seen]:
    return (Seen(f"The subjects where {where}", subjects, _selected(where)) for where, subjects in expected.items())


@verifies("FF-DATA-008")
def operators(_: Path) -> Iterator[Seen]:
    """Each operator selects its subjects, and `not` binds before `and`, which binds before `or`."""
    yield from _selections(
        {
            "all": "1 2 3 4 5 6 7 8",
            "sex EQ 'M'": "2 6 7",
            "AGE in (10, 40 90)": "1 5 7",
            "SITE contains 'ou'": "3 4 7 8",
            "SITE = 'North' and AGE < 40": "1 2",
            "SITE = 'North' and AGE <= 40": "1 2 5",
            "SITE = 'North' and AGE > 40": "6",
            "SITE = 'North' and AGE ge 40": "5 6",
            "SITE = 'North' and AGE between 20 and 40": "2 5",
            "SITE = 'North' and AGE not between 20 and 40": "1 6",
            "SEX = 'M' or SEX = 'F' and SITE = 'South'": "2 3 6 7 8",
            "(SEX = 'M' or SEX = 'F') and SITE = 'South'": "3 7 8",
            "not SEX = 'F' and SITE = 'North'": "2 6",
            "SITE = 'north' or AGE = 10": "1",
        }
    )


@verifies("FF-DATA-009")
def missing_values(_: Path) -> Iterator[Seen]:
    """A missing value equals nothing and has no order. A record that a filter leaves unknown stops the run."""
    yield from _selections(
        {
            "SEX is missing or AGE is missing": "4 8",
            "SEX ne 'F'": "2 4 6 7",
            "SEX not in ('F', 'M')": "4",
            "AGE is not missing and AGE < 30": "1 2",
            "AGE < 30 or SITE = 'South'": "1 2 3 4 7 8",
        }
    )
    for where in ("AGE < 30", "not AGE >= 30", "AGE between 10 and 20"):
        yield refusal(f"the filter {where}", partial(_selected, where), "AGE is not missing")


@verifies("FF-DATA-010")
def bad_filters(_: Path) -> Iterator[Seen]:
    """A filter that is malformed, names no variable or compares unlike types is refused."""
    named = {"SEX == 'F'": "==", "SEX <> 'F'": "<>", "(SEX = 'F'": ")", "SEXX = 'F'": "SEXX", "SITE > 3": "SITE"}
    for where, word in named.items():
        yield refusal(f"the filter {where}", partial(_selected, where), word)


@verifies("FF-DATA-011")
def rounding(_: Path) -> Iterator[Seen]:
    """`round` gives the nearest multiple of its unit. A half goes away from zero, even if stored just short."""
    stored = [(5.6 - 22.4) / 22.4 * 100, -74.9, 2.675, -2.675]  # the first is -75, but for rounding error
    dataset = read_dataset(pd.DataFrame({"X": stored}), name="values", folder=Path(), variables=None)
    expected = {
        "X <= -75": [False, False, False, False],
        "round(X, 1e-9) <= -75": [True, False, False, False],
        "round(X) = -75": [True, True, False, False],
        "round(X, 0.01) in (2.68, -2.68)": [False, False, True, True],
    }
    for where, selected in expected.items():
        truth = parse_filter(where).evaluate(dataset.column, len(dataset))
        yield Seen(f"Which of {stored} meet {where}", selected, truth.true.tolist())
