"""Rules of layout that no study of PQ can show, since it overrides them or its cells are random."""

from collections.abc import Iterator
from pathlib import Path

from fourfold._resources import bundled
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import printed, report_on, sample, subjects_study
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
        columns = {"ARM": ["Placebo", "Active"] * 2, "DAYS": [1, 2, 3, last], "CNSR": [0, 0, 1, 1]}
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
