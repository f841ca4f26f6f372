"""Production's own versions of a summary and a results file pass QC, and every slip in them fails."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from fourfold.qc import compare
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import sample
from fourfold.reporting import report

# The ages are 10, 20, 30 and 80 on placebo, and 40, 50 and 90 on the active arm.
_SUMMARY = """\
Protocol: SAMPLE-9
Table 1
Demographics
Population: Randomised Subjects

                       Placebo (N=4)     Active (N=4)
Age
  n                    4                 3
  Mean                 35.0              60.0
  Std. Dev.            31.09             26.46
  Median [Min, Max]    25.0 [10, 80]     50.0 [40, 90]
Sex
  Female               2 (50.0%)         2 (50.0%)
  Male                 1 (25.0%)         2 (50.0%)
  Missing              1 (25.0%)         0
"""
_CELL = re.compile(r"(?<=  )\d\S*( [(\[][^)\]]*[)\]])?")


def _harmless(text: str) -> dict[str, str]:
    population = "\nPopulation: Randomised Subjects"
    return {
        "the population on the title's line": text.replace(population, " (Randomised Subjects)"),
        "a further line under the titles": text.replace(population, "\nRandomised Subjects\nFor Review Only"),
        "the population above the number": text.replace(population, "").replace("\nTable", f"{population}\nTable"),
        "a date after the title": text.replace("Demographics", "Demographics (data cut 01JAN2026)"),
        "no number": text.replace("Table 1\n", ""),
    }


def _slips(text: str) -> Iterator[tuple[str, str]]:
    """Each number with another first digit, each cell left blank, each category left out, and two exchanged."""
    for found in re.finditer(r"(?<![\d.])\d", text):
        wrong = str(int(found[0]) % 9 + 1)
        line = text.count("\n", 0, found.start()) + 1
        yield f"{wrong} for {found[0]} in line {line}", text[: found.start()] + wrong + text[found.end() :]
    for found in _CELL.finditer(text):
        yield f"a blank for {found[0]}", text[: found.start()] + " " * len(found[0]) + text[found.end() :]
    *_, women, men, missing = text.splitlines(keepends=True)
    for row in (women, men, missing):
        yield f"no row {row.split()[0]}", text.replace(row, "")
    yield "men first", text.replace(women + men, men + women)
    yield "men twice", text.replace(men, men + men)
    yield "another title", text.replace("Demographics", "Disposition")
    yield "a longer title", text.replace("Demographics", "Demographics\nof the Extension")
    yield "another population", text.replace("Randomised", "Treated")
    yield "a listing's number", text.replace("Table", "Listing")


@verifies("FF-QC-002", "FF-QC-003", "FF-QC-030")
def summary(folder: Path) -> Iterator[Seen]:
    """A summary with its statistics in other rows passes. Any one wrong number, blank cell, row or title fails it."""
    report(sample("demographics", number="1"), folder / "ours", formats=())

    def passes(text: str) -> bool:
        (folder / "t.txt").write_text(text, "utf-8")
        return compare(folder / "ours" / "results.csv", folder / "t.txt").passed

    yield Seen("Whether the right table passes", True, passes(_SUMMARY))
    for right, same in (("35.0 ", "35.00"), ("31.09", "31.1 "), ("(25.0%)         0", "(25.0%)         0 (0.0%)")):
        yield Seen(f"Whether it passes with {same.split()[-1]}", True, passes(_SUMMARY.replace(right, same)))
    for what, text in _harmless(_SUMMARY).items():
        yield Seen(f"Whether it passes with {what}", True, passes(text))
        yield Seen("Whether it then passes with another title", False, passes(text.replace("Demog", "Geog")))
        yield Seen("Whether it then passes with another population", False, passes(text.replace("Randomis", "Enroll")))
    for what, text in _slips(_SUMMARY):
        yield Seen(f"Whether it passes with {what}", False, passes(text))


@verifies("FF-QC-006")
def results_file(folder: Path) -> Iterator[Seen]:
    """A results file fails for any one column that differs, and for a statistic, row or arm that one side lacks."""
    report(sample("responder"), folder / "ours", formats=())
    with (folder / "ours" / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        *rows, last = csv.DictReader(file)

    def findings(*theirs: dict[str, str]) -> list[str]:
        with (folder / "results.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([list(last), *(row.values() for row in theirs)])
        found = compare(folder / "ours" / "results.csv", folder / "results.csv").findings
        return sorted({each.finding for each in found if each.fails})

    yield Seen("The findings for a copy", [], findings(*rows, last))
    for column in ("value", "text", "population", "method", "level", "null"):
        yield Seen(f"The findings for another {column}", ["value"], findings(*rows, last | {column: "0.5"}))
    yield Seen("The findings for another line", ["order"], findings(*rows, last | {"line": "1"}))
    yield Seen("The findings without a limit", ["value"], findings(*rows))
    yield Seen("The findings with a statistic more", ["value"], findings(*rows, last, last | {"statistic": "se"}))
    yield Seen("The findings with a row more", ["extra-row"], findings(*rows, last, last | {"row": "Other"}))
    yield Seen("The findings with an arm more", ["extra-column"], findings(*rows, last, last | {"arm": "Other"}))
    yield Seen(
        "The findings without a row", ["missing-row"], findings(*(r for r in rows if r["row"] != "95% CI"), last)
    )
    yield Seen(
        "The findings without an arm", ["missing-column"], findings(*(r for r in rows if r["arm"] != "Placebo"), last)
    )
