"""QC of the sample study, against production tables that are typed here."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path

from fourfold.analysis import load_study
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


def _compared(folder: Path, rows: Rows, *, mapping: str = "", out: Path | None = None) -> Comparison:
    (folder / "map.yaml").write_text(f"version: 1\n{mapping}", "utf-8")
    with (folder / "terms.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return compare(STUDY_FILE, folder / "terms.csv", mapping=folder / "map.yaml", out=out)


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


@verifies("FF-QC-008")
def other_layouts(folder: Path) -> Iterator[Seen]:
    """Counts alone, `n/N (%)`, `% (n)` and big N in the body each pass, and fail once with one count changed."""
    sizes, bare = (3, 4), ("", "Placebo", "Active")

    def rows(form: str, first: Rows) -> list[list[str]]:
        body = [[label, *map(_rewritten, cells, sizes, [form] * 2)] for label, *cells in _ROWS]
        return [*map(list, first), *body]

    tables = {
        "counts alone": rows("{n}", [_HEADER]),
        "n/N (%)": rows("{n}/{size} ({pct})", [_HEADER]),
        "% (n)": rows("{pct} ({n})", [_HEADER, ("", "% (n)", "% (n)")]),
        "big N in the body": rows("{n} ({pct})", [bare, ("Subjects in population", "3", "4")]),
    }
    for what, table in tables.items():
        yield Seen(f"The verdict for {what}", "Passed", _compared(folder, table).verdict)
        table[-1][2] = table[-1][2].replace("1", "2")
        wrong = [(f.statistic, f.production) for f in _compared(folder, table).findings if f.fails]
        yield Seen("The findings with one count changed", [("n", "2")], wrong)


def _rewritten(cell: str, size: int, form: str) -> str:
    count, _, percent = cell.partition(" ")
    return form.format(n=count, size=size, pct=percent.strip("()") or "0.0")


@verifies("FF-QC-009")
def unchecked_numbers(folder: Path) -> Iterator[Seen]:
    """Six p-values in a column that the map ignores are counted, and the verdict is no plain pass."""
    table = [(*_HEADER, "p-value"), *((*row, "0.5") for row in _ROWS)]
    comparison = _compared(folder, table, mapping="ignore_columns: [p-value]")
    yield Seen("The verdict", "PASSED IN PART", str(comparison).partition(":")[0])
    yield Seen("The numbers checked, and not", [23, 6], [comparison.checked, sum(comparison.unchecked.values())])


@verifies("FF-QC-010")
def waivers(folder: Path) -> Iterator[Seen]:
    """An extra row and another order fail, and pass once the map gives reasons, which the report prints."""
    table = [_HEADER, _ANY, _SKIN, _RASH, _ITCH, _GUT, _NAUSEA, ("Deaths", "0", "0")]
    yield Seen("The verdict and findings", [False, "order", "extra-row"], _verdict(_compared(folder, table)))
    mapping = "ignore_rows: {Deaths: In another table}\nignore_order: Sorted by code"
    yield Seen("The same with the map", [True], _verdict(_compared(folder, table, mapping=mapping, out=folder / "qc")))
    page = (folder / "qc" / "qc.html").read_text("utf-8")
    yield Seen("The reasons in the report", [True, True], ["In another table" in page, "Sorted by code" in page])


@verifies("FF-QC-011")
def long_table(folder: Path) -> Iterator[Seen]:
    """A long table of the counts passes, and fails once with one count changed."""
    table = [["arm", "group", "row", "statistic", "value"]]
    group = ""
    for label, *cells in _ROWS:
        group = group if label.startswith(" ") else label
        names = [group, label.strip()] if label != group else ["", label]
        table += [[arm, *names, "n", cell.split()[0]] for arm, cell in zip(("Placebo", "Active"), cells, strict=True)]
    yield Seen("The verdict and findings", [True], _verdict(_compared(folder, table)))
    table[-1][-1] = "2"
    yield Seen("The same with one count changed", [False, "value"], _verdict(_compared(folder, table)))


@verifies("FF-QC-012")
def page_header(folder: Path) -> Iterator[Seen]:
    """Another protocol's code above the table, or another population, is one `title` finding."""
    study = load_study(STUDY_FILE).spec
    output = study.outputs["terms"]
    titles = [(f"Table {output.number}",), (output.title,)]
    for line, statistic in {"Protocol: XY-999": "page_header", "Population: Completers": "population"}.items():
        comparison = _compared(folder, [(line,), *titles, _HEADER, *_ROWS])
        yield Seen(f"The findings for '{line}'", [statistic], [finding.statistic for finding in comparison.findings])
