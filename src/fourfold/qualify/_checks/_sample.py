"""The study of nine subjects in validation/samples, and the ways in which the checks vary it."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from fourfold._errors import InputError
from fourfold._resources import bundled
from fourfold._yaml import read_yaml
from fourfold.qualify._checking import Seen
from fourfold.reporting import Report, ReportTable, report

SAMPLES = bundled("validation", "samples")
STUDY_FILE = SAMPLES / "study.yaml"


@cache
def _content() -> Any:
    return read_yaml(STUDY_FILE).content


def sample(output: Mapping[str, Any] | str, **changes: Any) -> dict[str, Any]:
    """The study with one output, named `t`: one of its own with `changes`, or a new one."""
    study: dict[str, Any] = deepcopy(_content())
    study["data"] = {name: str(SAMPLES / file) for name, file in study["data"].items()}
    base = study["outputs"][output] if isinstance(output, str) else output
    study["outputs"] = {"t": {"number": "1", "title": "Title", "population": "itt", **base, **changes}}
    return study


def dataset(name: str) -> pd.DataFrame:
    return pd.read_csv(SAMPLES / f"{name}.csv")


def subjects_study(
    output: Mapping[str, Any], arms: Sequence[str] = ("Placebo", "Active"), **keys: Any
) -> dict[str, Any]:
    """A study of one dataset, `adsl`, whose subjects all count and are treated with ARM."""
    return {
        "version": 1,
        "study": "SAMPLE",
        "data": {"adsl": "adsl.csv"},
        "arms": list(arms),
        "control": arms[0],
        "populations": {"all": {"label": "All Subjects", "where": "all", "arm": "ARM"}},
        "outputs": {"t": {"number": "1", "title": "Title", "population": "all", **output}},
        **keys,
    }


def report_on(study: Mapping[str, Any], out: Path | None = None, **columns: Sequence[Any]) -> Report:
    """Run a `subjects_study` on these columns."""
    frame = pd.DataFrame({"USUBJID": [f"S{number:05}" for number in range(len(columns["ARM"]))], **columns})
    return report(study, out, data={"adsl": frame})


def printed(table: ReportTable) -> list[list[str]]:
    """Each row's label, and then its cells."""
    frame = table.to_frame()
    return [[label, *cells] for (_, label), cells in zip(frame.index, frame.to_numpy(), strict=True)]


def values(made: Report, statistic: str) -> list[float]:
    """The unrounded values of a statistic, row by row and then arm by arm."""
    frame = made.to_frame()
    return list(frame.loc[frame["statistic"] == statistic, "value"])


def refusal(what: str, call: Callable[[], object], *words: str) -> Seen:
    """The call must raise InputError, with a message that holds each of the words."""
    expected = f"InputError that names {', '.join(words)}" if words else "InputError"
    try:
        call()
    except InputError as error:
        named = all(word in str(error) for word in words)
        return Seen(f"The outcome of {what}", expected, expected if named else f"InputError: {error}")
    return Seen(f"The outcome of {what}", expected, "no error")
