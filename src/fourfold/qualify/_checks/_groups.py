"""`by` and `parts` must change nothing but the subjects, whatever the type of output."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import printed, sample, values
from fourfold.reporting import report
from fourfold.results import RESULTS_FILE, read_rows

_DIFFERENCE = {"measure": "risk_difference", "method": "wald"}
_NESTED = {"Any event": {"where": "all", "rows": {"Rash": "TERM = 'Rash'"}}}
# Each output, and whether its percentages are of N, so that a group must print its own.
_OUTPUTS: dict[str, tuple[dict[str, Any], bool]] = {
    "counts": ({"type": "counts", "events": "any", "rows": _NESTED, "compare": _DIFFERENCE}, True),
    "terms": ({"type": "terms", "events": "any", "terms": {"SOC": "Class"}, "sort": "alphabetical"}, True),
    "a summary": ({"type": "summary", "variables": ["AGE", "SEX"]}, True),
    "responders": ({"type": "responder", "endpoint": "response", "interval": "wilson", "compare": _DIFFERENCE}, False),
}


@verifies("FF-ANA-002")
def group_as_a_population(_: Path) -> Iterator[Seen]:
    """The north has two subjects in each arm. As a group or in a part, it prints what it does as a population."""
    north = {"label": "North", "where": "ITTFL = 'Y' and SITE = 'North'", "arm": "ARM"}
    ways: dict[str, dict[str, Any]] = {
        "by site": {"by": ["SITE"]},
        "by site and then by flag": {"by": ["SITE", "ITTFL"]},
        "in a part by site": {"parts": [{"heading": "All"}, {"by": ["SITE"]}]},
    }
    for name, (output, has_own_n) in _OUTPUTS.items():
        study = sample(output, population="north")
        study["populations"]["north"] = north
        expected = [row for row in printed(report(study)["t"]) if row[0] != "Missing"]
        for way, keys in ways.items():
            frame = report(sample(output, **keys))["t"].to_frame()
            rows = [
                [label, *cells]
                for (group, label), cells in zip(frame.index, frame.to_numpy(), strict=True)
                if "North" in f"{group} {label}" and label != "Missing"
            ]
            label = "Y" if "flag" in way else "North"
            sizes = [[label, "N=2", "N=2", *[""] * (len(expected[0]) - 3)]] * has_own_n
            yield Seen(f"The rows of {name}, {way}", [*sizes, *expected], rows)


@verifies("FF-ANA-002")
def records_of_a_listing(_: Path) -> Iterator[Seen]:
    """A listing has every record, in the stated order, with or without headings for the arms."""
    output = {"type": "listing", "population": "safety", "data": "adae", "where": "SOC = 'Skin'", "order": ["DAY"]}
    for headings, days in {True: [10, 20, 5, 20, 30, 100], False: [5, 10, 20, 20, 30, 100]}.items():
        made = report(sample(output, columns={"USUBJID": "Subject", "DAY": "Day"}, arm_headings=headings))
        yield Seen(f"The days, with arm_headings: {headings}", days, values(made, "DAY"))


@verifies("FF-TAB-010")
def paths_of_a_result(folder: Path) -> Iterator[Seen]:
    """A result's paths hold the data's value beside each printed label. A pooled column's value is its label."""
    under = ["Placebo", "Drug", {"Both": ["Placebo", "Drug"]}]
    study = sample("demographics", variables=["SEX"], columns=[{"Treated": {"columns": under}}])
    study["arms"] = {"Placebo": "Placebo", "Active": "Drug"}
    report(study, folder, formats=())
    women = [row for row in read_rows(folder / RESULTS_FILE) if (row.row, row.statistic) == ("Female", "n")]
    columns = [["arm", "Placebo", "Placebo"], ["arm", "Active", "Drug"], ["arm", "Both", "Both"]]
    yield Seen("The columns", columns, [row.column_path[-1] for row in women])
    yield Seen("The row", [["variable", "SEX", "Sex"], ["SEX", "F", "Female"]], women[0].row_path)


@verifies("FF-TAB-003")
def what_percentages_are_of(_: Path) -> Iterator[Seen]:
    """The first footnote names the denominator wherever a percentage is printed, and nowhere else."""
    cases: dict[str, tuple[dict[str, Any], bool]] = {
        "n (%)": ({}, True),
        "percentages adjusted by site": ({"pooled_by": "SITE"}, True),
        "counts beside adjusted percentages": ({"pooled_by": "SITE", "show": "{n} ({adjusted_pct})"}, True),
        "counts alone": ({"show": "{n}"}, False),
        "events alone": ({"show": "{events}"}, False),
    }
    for what, (keys, expected) in cases.items():
        notes = report(sample({"type": "counts", "events": "any", "rows": {"Any": "all"}, **keys}))["t"].footnotes
        yield Seen(f"Whether it says 'of N' with {what}", expected, "of N" in notes[0])
