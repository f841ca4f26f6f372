"""Rules that no study of PQ shows, since it overrides them, does not use them, or has random cells."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fourfold._resources import bundled
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._files import absent
from fourfold.qualify._checks._sample import printed, report_on, sample, subjects_study, values
from fourfold.reporting import report


@verifies("FF-TAB-004")
def lone_variable(_: Path) -> Iterator[Seen]:
    """A repeated table names its one variable over the row labels, and its two variables in every group."""
    keys = {"by": ["SITE"], "show": {"Mean": "{mean}"}}
    lone = report(sample("demographics", variables=["AGE"], **keys))["t"]
    rows = [["Mean", "15.0", "45.0"], ["Mean", "55.0", "90.0"]]
    yield Seen("The rows, and how often Age is printed", [rows, 1], [printed(lone), str(lone).count("Age")])
    yield Seen("Their groups", ["North", "South"], [group.split()[0] for group, _ in lone.to_frame().index])
    yield Seen("How often with two variables", 2, str(report(sample("demographics", **keys))["t"]).count("Age"))


@verifies("FF-TAB-011")
def ticks_of_a_curve(_: Path) -> Iterator[Seen]:
    """The numbers at risk stand at the smallest round step that covers the follow-up in ten."""
    endpoint = {"label": "Time", "data": "adsl", "time": "DAYS", "censored": "CNSR", "unit": "days"}
    output = {"type": "time-to-event", "endpoint": "e", "interval": "log-log", "figure": "2"}
    for last, step in {9: 1, 112: 20, 500: 50, 730: 100}.items():
        columns: dict[str, Any] = {"ARM": ["Placebo", "Active"] * 2, "DAYS": [1, 2, 3, last], "CNSR": [0, 0, 1, 1]}
        rows = report_on(subjects_study(output, endpoints={"e": endpoint}), None, **columns).to_frame()
        times = rows.loc[(rows["group"] == "At risk") & (rows["arm"] == "Active"), "row"]
        yield Seen(f"The times for {last} days", list(range(0, last + 1, step)), list(map(int, times)))


@verifies("FF-TAB-004")
def marks_of_significance(_: Path) -> Iterator[Seen]:
    """In a grid of tipping points over deltas, just the p-values under 0.05 have an asterisk."""
    made = report(bundled("validation", "study", "primary.yaml"), only="tipping-deltas")
    cells = [cell for _, *row in printed(made["tipping-deltas"]) for cell in row if "0." in cell[:3]]
    marked = {(float(cell.strip("<*")) < 0.05, cell.endswith("*")) for cell in cells}
    yield Seen("Whether a p-value is small, and whether it is marked", [(False, False), (True, True)], sorted(marked))


@verifies("FF-TAB-003")
def monte_carlo_error(_: Path) -> Iterator[Seen]:
    """An imputed analysis prints its mean counts, and states the largest of its comparisons' Monte Carlo errors."""
    made = report(bundled("validation", "study", "awkward.yaml"), only="imputed-sensitivity")
    stated = re.findall(
        r"Monte Carlo error of a difference is ([\d.]+)", " ".join(made["imputed-sensitivity"].footnotes)
    )
    cell = next(cells[0] for label, *cells in printed(made["imputed-sensitivity"]) if label == "Imputed")
    yield Seen("Whether a mean number of responders has one decimal place", True, bool(re.match(r"\d+\.\d/", cell)))
    yield Seen("The error", [float(f"{max(values(made, 'mc_error')):.2g}")], list(map(float, stated)))


@verifies("FF-ANA-006")
def own_rows_and_pairs(_: Path) -> Iterator[Seen]:
    """Means of 2, 5 and 9, each of two values 1 from it, give differences with an SE of √3, against either control."""
    show = {"Versus {versus}": {"compare": "{estimate} ({se})"}, "p-value": {"compare": "{p}"}}
    compare = {"measure": "ls_mean_difference", "method": "ancova", "covariates": ["X"]}
    output = {
        "type": "continuous",
        "endpoint": "y",
        "compare": compare,
        "pairs": [["C", "A"], ["C", "B"]],
        "show": show,
    }
    endpoints = {"y": {"label": "Y", "data": "adsl", "value": "Y", "decimals": 0}}
    # The covariate has the same mean in each arm, and explains nothing. It leaves 2 degrees of freedom, so s² is 3.
    columns: dict[str, Any] = {"ARM": list("AABBCC"), "Y": [1, 3, 4, 6, 8, 10], "X": [-1, 1, 1, -1, 0, 0]}
    made = report_on(subjects_study(output, "ABC", endpoints=endpoints), None, **columns)
    # With 2 degrees of freedom, p is 1 - t / √(2 + t²).
    rows = [["Versus A", "7.0 (1.73)"], ["p-value", "0.0561"], ["Versus B", "4.0 (1.73)"], ["p-value", "0.1472"]]
    yield Seen("The rows, under C", sorted(rows), sorted([label, cells[-1]] for label, *cells in printed(made["t"])))


@verifies("FF-ANA-002")
def filter_on_a_derived_variable(_: Path) -> Iterator[Seen]:
    """A filter can name a group that the study file derives. A subject with no age is in neither."""
    study = sample({"type": "counts", "rows": {"Young": "OLD = 'Young'", "Old": "OLD = 'Old'", "?": "OLD is missing"}})
    study["variables"]["OLD"] = {"label": "Age", "groups": {"Young": "AGE < 45", "Old": "AGE >= 45"}}
    yield Seen("The counts", [3.0, 1.0, 1.0, 2.0, 0.0, 1.0], values(report(study), "n"))


@verifies("FF-TAB-003")
def each_key_of_a_shell(_: Path) -> Iterator[Seen]:
    """A label, a marked footnote, a subtitle and a heading over the labels each work with no other beside them."""
    shells: dict[str, tuple[Any, list[str]]] = {
        "labels": ({"Female": "Women"}, ["Women"]),
        "footnotes": ([{"at": "Sex", "text": "At birth."}], ["Sex [a]", "[a] At birth."]),
        "subtitles": (["Part One"], ["Demographics Part One Randomised"]),
        "stub": (["Characteristic"], ["Characteristic"]),
    }
    for key, (value, wanted) in shells.items():
        text = str(report(sample("demographics", **{key: value}))["t"])
        yield Seen(f"What the table lacks with {key} alone", [], absent(text, *wanted))
