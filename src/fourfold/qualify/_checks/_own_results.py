"""Tables of the user's own results."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fourfold.qc import compare
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._files import absent, report_texts
from fourfold.qualify._checks._sample import printed, refusal, sample
from fourfold.reporting import report

_RESULTS = (
    "row,column,statistic,value\nTitre,Placebo,gmt,81.25\nSeroconverted,Placebo,n,1\nSeroconverted,Placebo,pct,25\n"
)


@verifies("FF-TAB-040")
def own_results(folder: Path) -> Iterator[Seen]:
    """Supplied numbers are rounded and printed in each format, marked as supplied, and read back by QC."""
    study, path = sample({"type": "own-results", "data": "mine", "show": "{gmt:1}"}), folder / "mine.csv"
    study["data"]["mine"] = str(path)
    path.write_text(_RESULTS, "utf-8")
    report(study, folder / "out")
    for name, text in report_texts(folder / "out").items():
        yield Seen(f"What {name} lacks", [], absent(text, "81.3", "1 (25.0)", "mine.csv", "did not compute"))
    yield Seen("Whether QC passes the RTF", True, compare(study, folder / "out" / "report.rtf").passed)
    path.write_text(_RESULTS.replace("81.25", "81.35"), "utf-8")
    yield Seen("Whether it passes with another value", False, compare(study, folder / "out" / "report.rtf").passed)
    path.write_text("row,column,statistic,value,text\nTitre,Placebo,gmt,4,<LLOQ\nTitre,Active,gmt,40,\n", "utf-8")
    yield Seen("A text in place of its value", [["Titre", "<LLOQ", "40.0"]], printed(report(study)["t"]))
    path.write_text(f"{_RESULTS}Titre,Placebo,gmt,80\n", "utf-8")
    yield refusal("a number given twice", lambda: report(study), "line 5", "line 2")


@verifies("FF-TAB-040")
def rows_and_columns(folder: Path) -> Iterator[Seen]:
    """One form stands on its row, and several beneath it. `show` can label a form. Other columns follow the arms."""
    records: dict[str, dict[str, float]] = {
        "Converted,Placebo": {"n": 1, "pct": 25},
        "Converted,p-value": {"p": 0.00001},
        "Weight,Placebo": {"mean": 70.25, "sd": 8.125, "median": 69},
        "Titre,Active": {"gmt": 81.25, "lower": 60.04, "upper": 109.95},
    }
    lines = (f"Week 4,{place},{name},{value}\n" for place, own in records.items() for name, value in own.items())
    (path := folder / "mine.csv").write_text("".join(["row1,row2,column,statistic,value\n", *lines]), "utf-8")
    titre = ["", "81.3 (60.0, 110.0)", ""]
    shows: dict[str, tuple[Any, list[str]]] = {
        "a pattern": ("{gmt:1} ({lower:1}, {upper:1})", ["Week 4", "Titre", *titre]),
        "a labelled pattern": ({"GMT": "{gmt:1} ({lower:1}, {upper:1})"}, ["Week 4 | Titre", "GMT", *titre]),
    }
    for what, (show, last) in shows.items():
        study = sample({"type": "own-results", "data": "mine", "decimals": 0, "show": show})
        study["data"]["mine"] = str(path)
        frame = report(study)["t"].to_frame()
        expected = [
            ["Week 4", "Converted", "1 (25.0)", "", "<0.0001"],
            ["Week 4 | Weight", "Mean (SD)", "70.3 (8.13)", "", ""],
            ["Week 4 | Weight", "Median", "69.0", "", ""],
            last,
        ]
        yield Seen(f"The rows with {what}", expected, [list(row) for row in frame.reset_index().to_numpy()])
