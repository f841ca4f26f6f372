"""QC of the sample study, against production tables that are typed here."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path

from fourfold.qc import Comparison, compare
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import STUDY_FILE
from fourfold.reporting import report

_HEADER = ("", "Placebo (N=3)", "Active (N=4)")
_ANY, _SKIN, _ITCH, _RASH, _GUT, _NAUSEA = _ROWS = (
    ("Subjects with any event", "1 (33.3)", "4 (100)"),
    ("Skin", "1 (33.3)", "3 (75.0)"),
    ("  Itch", "0", "3 (75.0)"),
    ("  Rash", "1 (33.3)", "1 (25.0)"),
    ("Gut", "0", "1 (25.0)"),
    ("  Nausea", "0", "1 (25.0)"),
)
_STATISTICS = 2 + 6 * 2 * 2  # big N of each arm, and n and its percentage in each cell
Rows = Sequence[Sequence[str]]


def _compared(folder: Path, rows: Rows, name: str = "terms") -> Comparison:
    with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return compare(STUDY_FILE, folder / f"{name}.csv")


def _with_rash(*cells: str) -> Rows:
    return [_HEADER, _ANY, _SKIN, _ITCH, ("  Rash", *cells), _GUT, _NAUSEA]


def _verdict(comparison: Comparison) -> list[object]:
    return [comparison.passed, *(finding.finding for finding in comparison.findings)]


@verifies("FF-QC-001")
def agreement(folder: Path) -> Iterator[Seen]:
    """A table that agrees passes in CSV, fixed-width text and RTF, in any order of columns and case of labels."""
    table = [_HEADER, *_ROWS]
    rtf_rows = (
        r"\trowd\cellx4000\cellx6000\cellx8000 " + "".join(rf"\pard\intbl {cell}\cell" for cell in row) + r"\row"
        for row in table
    )
    (folder / "terms.rtf").write_text("{\\rtf1\\ansi\n" + "\n".join(rtf_rows) + "}", "ascii")
    (folder / "terms.txt").write_text("".join("{:<28}{:<18}{}\n".format(*row) for row in table), "ascii")
    comparisons = {
        "CSV": _compared(folder, table),
        "CSV with other columns first": _compared(folder, [(label.upper(), b, a) for label, a, b in table]),
        "fixed-width text": compare(STUDY_FILE, folder / "terms.txt"),
        "RTF": compare(STUDY_FILE, folder / "terms.rtf"),
    }
    for what, comparison in comparisons.items():
        yield Seen(f"The verdict and findings for {what}", [True], _verdict(comparison))
        yield Seen("The statistics compared, of all", [_STATISTICS] * 2, [comparison.compared, comparison.total])


@verifies("FF-QC-002")
def wrong_number(folder: Path) -> Iterator[Seen]:
    """One wrong percentage, or one wrong big N, is exactly one finding in its place."""
    tables = {
        ("Skin", "Rash", "Active", "pct", "25.1", "25.0"): _with_rash("1 (33.3)", "1 (25.1)"),
        ("", "", "Placebo", "big_n", "4", "3"): [("", "Placebo (N=4)", "Active (N=4)"), *_ROWS],
    }
    for expected, rows in tables.items():
        comparison = _compared(folder, rows)
        places = [(f.group, f.row, f.arm, f.statistic, f.production, f.expected) for f in comparison.findings]
        yield Seen("The verdict and findings", [False, "value"], _verdict(comparison))
        yield Seen("The finding's place and texts", [expected], places)


@verifies("FF-QC-003")
def wrong_shape(folder: Path) -> Iterator[Seen]:
    """A row or column on one side only, or another order, is one finding, and the rest still match."""
    tables: dict[str, Rows] = {
        "missing-row": [_HEADER, _ANY, _SKIN, _RASH, _GUT, _NAUSEA],
        "extra-row": [_HEADER, *_ROWS, ("  Vomiting", "0", "1 (25.0)")],
        "missing-column": [row[:2] for row in (_HEADER, *_ROWS)],
        "extra-column": [(*_HEADER, "Other (N=5)"), *((*row, "1 (20.0)") for row in _ROWS)],
        "order": [_HEADER, _ANY, _SKIN, _RASH, _ITCH, _GUT, _NAUSEA],
    }
    for finding, rows in tables.items():
        yield Seen(f"The verdict and findings for {finding}", [False, finding], _verdict(_compared(folder, rows)))


@verifies("FF-QC-004")
def other_format(folder: Path) -> Iterator[Seen]:
    """More decimals of the same number are reported and pass. More decimals of another number fail."""
    same, other = (_compared(folder, _with_rash(cell, "1 (25.0)")) for cell in ("1 (33.33%)", "1 (33.31%)"))
    yield Seen("The verdict and findings for 33.33", [True, "format"], _verdict(same))
    yield Seen("The verdict and findings for 33.31", [False, "value"], _verdict(other))


@verifies("FF-QC-005")
def nothing_read(folder: Path) -> Iterator[Seen]:
    """A file that cannot be read fails, and so does a table with nothing in it."""
    (folder / "terms.rtf").write_bytes(bytes(range(256)))
    yield Seen(
        "The verdict and findings for noise", [False, "unread"], _verdict(compare(STUDY_FILE, folder / "terms.rtf"))
    )
    yield Seen("Whether an empty table passes", False, _compared(folder, []).passed)


@verifies("FF-QC-006")
def results_files(folder: Path) -> Iterator[Seen]:
    """The mean age of 35 agrees with 35.000003, and neither with 35.000004 nor with NaN."""
    report(STUDY_FILE, folder / "ours", only="demographics", formats=())
    ours, theirs = folder / "ours" / "results.csv", folder / "results.csv"
    for value, verdict in {"35.000003": [True], "35.000004": [False, "value"], "NaN": [False, "value"]}.items():
        theirs.write_bytes(ours.read_bytes().replace(b",mean,35,", f",mean,{value},".encode()))
        yield Seen(f"The verdict and findings for {value}", verdict, _verdict(compare(ours, theirs)))


@verifies("FF-QC-007")
def causes(folder: Path) -> Iterator[Seen]:
    """Exchanged arms, and records counted in place of subjects, are named as the cause and still fail."""
    records = [
        ("Subjects with any event", "2 (66.7)", "5 (125.0)"),
        ("Skin", "2 (66.7)", "4 (100)"),
        *(_ITCH, ("  Rash", "2 (66.7)", "1 (25.0)"), _GUT, _NAUSEA),
    ]
    for word, rows in {"exchanged": [(label, b, a) for label, a, b in _ROWS], "records": records}.items():
        comparison = _compared(folder, [_HEADER, *rows])
        named = {word in finding.cause.lower() for finding in comparison.findings if finding.fails}
        yield Seen(f"Whether the cause of every finding says '{word}'", [True], sorted(named))
        yield Seen("Whether it passes", False, comparison.passed)
