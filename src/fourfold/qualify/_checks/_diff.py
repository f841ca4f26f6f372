"""The diff, on datasets, tables and runs whose changes are made here."""

import re
from collections.abc import Iterator
from pathlib import Path

from fourfold.diffing import Diff, diff
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import STUDY_FILE
from fourfold.reporting import report

_DATASET = "USUBJID,VISIT,AVAL\n01,1,1.5\n01,2,2.5\n02,1,\n02,2,4.5\n"
_TABLE = "Table 1\nEvents\nSubject,Term,Day\n01,Rash,3\n01,Itch,9\n02,Rash,4\nProgram: t.sas 01JAN2026 10:15\n"


def _changed(folder: Path, text: str, before: str, after: str, *, key: str = "", tolerance: float = 0) -> Diff:
    (folder / "old.csv").write_text(text, "utf-8")
    (folder / "new.csv").write_text(text.replace(before, after), "utf-8")
    return diff(folder / "old.csv", folder / "new.csv", key=key, tolerance=tolerance)


def _kinds(result: Diff) -> list[object]:
    return [result.same, *(each.kind for each in result.differences)]


@verifies("FF-QC-021")
def datasets(folder: Path) -> Iterator[Seen]:
    """Records pair by their key. A value is equal within the tolerance, and a missing value equals no number."""
    changes: dict[tuple[str, str], list[object]] = {
        ("01,1,1.5\n01,2,2.5", "01,2,2.5\n01,1,1.5"): [True],
        ("2.5", "2.505"): [True],
        ("2.5", "2.52"): [False, "value"],
        ("02,1,", "02,1,0"): [False, "value"],
        ("01,1,1.5\n", ""): [False, "removed-row"],
        ("AVAL", "CHG"): [False, "removed-column", "added-column"],
    }
    for (before, after), expected in changes.items():
        result = _changed(folder, _DATASET, before, after, key="USUBJID VISIT", tolerance=0.01)
        yield Seen(f"The verdict and differences for {after!r} in place of {before!r}", expected, _kinds(result))


@verifies("FF-QC-022")
def tables(folder: Path) -> Iterator[Seen]:
    """One change to a printed listing is one difference, and the time of its run is none."""
    changes: dict[tuple[str, str], list[object]] = {
        ("01JAN2026 10:15", "02FEB2026 11:30"): [True],
        ("Itch,9", "Itch,8"): [False, "value"],
        ("01,Rash,3\n", ""): [False, "removed-row"],
        ("Events", "Serious events"): [False, "title"],
        (_TABLE, "\n"): [False, "unread"],
    }
    for (before, after), expected in changes.items():
        result = _changed(folder, _TABLE, before, after)
        yield Seen(f"The verdict and differences for {after!r} in place of {before[:20]!r}", expected, _kinds(result))


@verifies("FF-QC-022")
def runs(folder: Path) -> Iterator[Seen]:
    """Two runs of one study are the same. The mean age of 35 differs from 35.001, although both print alike."""
    for side in ("old", "new"):
        report(STUDY_FILE, folder / side, only="demographics", formats=())
    yield Seen("The verdict for two runs", [True], _kinds(diff(folder / "old", folder / "new")))
    results = folder / "new" / "results.csv"
    results.write_bytes(re.sub(b",mean,35,", b",mean,35.001,", results.read_bytes(), count=1))
    found = [(each.statistic, each.old, each.new) for each in diff(folder / "old", folder / "new").differences]
    yield Seen("The differences after one mean is changed", [("mean", "35", "35.001")], found)
