"""Groups, denominators, pooled studies and periods, on six subjects whose tables can be counted by eye."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from fourfold._errors import InputError
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import values
from fourfold.reporting import Report, report

_SUBJECTS = {
    "USUBJID": ["1", "2", "3", "4", "5", "6"],
    "ARM": ["A", "A", "A", "B", "B", "B"],
    "ARM2": ["B", "B", "B", "A", "A", "A"],
    "STUDY": ["X", "X", "Y", "X", "Y", "Y"],
    "DAYS": [100] * 6,
    "DAYS2": [50] * 6,
}
_RECORDS = {
    "USUBJID": ["1", "1", "1", "2", "4"],
    "VISIT": [1, 1, 2, 1, 1],
    "DAY": [5, 9, 20, 7, 8],
    "AVAL": [10, 20, 40, 30, 50],
    "TRTA": ["A", "A", "B", "B", "B"],
}


def _report(arm: str | list[str] = "ARM", /, **output: Any) -> Report:
    study = {
        "version": 1,
        "study": "CHECK",
        "data": {"adsl": "adsl.xpt", "records": "records.xpt"},
        "arms": ["A", "B"],
        "populations": {"all": {"label": "All", "where": "all", "arm": arm}},
        "variables": {"AVAL": {"label": "Value", "decimals": 0}},
        "events": {"own": {"data": "records", "arm": "TRTA", "onset": "DAY"}},
        "outputs": {"t": {"number": "1", "title": "Check", "population": "all", **output}},
    }
    return report(study, data={"adsl": pd.DataFrame(_SUBJECTS), "records": pd.DataFrame(_RECORDS)})


@verifies("FF-ANA-051")
def one_record_in_each_group(_: Path) -> Iterator[Seen]:
    """Subject 1 has two records at the first visit, of 10 and 20. Subject 2, in the same arm, has 30."""
    keys = {"type": "summary", "data": "records", "by": "VISIT", "variables": ["AVAL"], "columns": ["A"]}
    for take, mean in (({"first": "DAY"}, 20), ({"last": "DAY"}, 25), ({"mean": "AVAL"}, 22.5)):
        yield Seen(f"The mean at each visit, with {take}", [mean, 40], values(_report(**keys, take=take), "mean"))
    try:
        _report(**keys)
        named = []
    except InputError as error:
        named = list(error.subjects)
    yield Seen("The subjects named where no rule is stated", ["1"], named)


@verifies("FF-ANA-052")
def denominators(_: Path) -> Iterator[Seen]:
    """Subjects 1, 2 and 4 have records, and are all of study X. Subjects 1 and 4 have a value of 40 or more."""
    keys = {"type": "counts", "data": "records", "total": True, "show": "{n}/{denominator}"}
    rows = {"Any": {"where": "all", "rows": {"High": "AVAL >= 40"}}}
    expected = {"population": [3, 3, 6] * 2, "observed": [2, 1, 3] * 2, "parent": [3, 3, 6, 2, 1, 3]}
    for denominator, sizes in expected.items():
        made = _report(**keys, rows=rows, denominator=denominator)
        yield Seen(f"Counts and denominators, by {denominator}", [2, 1, 3, 1, 1, 2, *sizes], _fractions(made))
    made = _report(**keys, rows={"Any": {"subgroups": "STUDY"}})
    yield Seen("Those of all, and by study", [2, 1, 3, 2, 1, 3, 0, 0, 0, 3, 3, 6, 2, 1, 3, 1, 2, 3], _fractions(made))


def _fractions(made: Report) -> list[float]:
    return [*values(made, "n"), *values(made, "denominator")]


@verifies("FF-ANA-053")
def percentages_adjusted_for_study_size(_: Path) -> Iterator[Seen]:
    """Each arm has 100% in study X and 0% in Y, which is as large. The plain percentages are 67 and 33."""
    made = _report(type="counts", data="records", rows={"Any": "all"}, pooled_by="STUDY")
    yield Seen("The adjusted percentages", [50, 50], values(made, "adjusted_pct"))


@verifies("FF-ANA-054")
def periods(_: Path) -> Iterator[Seen]:
    """Each subject has 100 days on one arm and then 50 on the other. Subject 2's event is on day 7 of the second."""
    keys = {"type": "rates", "events": "own", "rows": {"Any": "all"}, "count": "subjects", "interval": "exact"}
    made = _report(["ARM", "ARM2"], **keys, exposure=["DAYS", "DAYS2"], total=True)
    yield Seen("The subjects with an event on A, on B and on either", [1, 3, 3], values(made, "n"))
    days = [5 + 2 * 100 + 3 * 50, 20 + 7 + 50 + 8 + 2 * 100, 5 + 107 + 8 + 3 * 150]
    yield Seen("Their years at risk", [each / 365.25 for each in days], values(made, "person_years"))
