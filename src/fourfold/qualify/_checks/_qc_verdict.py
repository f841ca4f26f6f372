"""One mistake at a time in a production table must turn QC's verdict."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from fourfold.qc import compare
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import sample
from fourfold.reporting import report

# One of four responds on placebo, and three of four on the active arm. Wald's limits are 50 ± 60.0, cut at 100, and
# chi-square is 2.
_RESPONDERS = """\
Table 1
Response at Week 8
Randomised Subjects

                                     Placebo (N=4)    Active (N=4)
Response, n/N (%)                    1/4 (25.0)       3/4 (75.0)
Difference vs Placebo, % (95% CI)                     50.0 (-10.0, 100.0)
p-value                                               0.1573
"""


def _verdicts(
    folder: Path, study: Mapping[str, Any], table: str, mistakes: Mapping[tuple[str, str], list[str]]
) -> Iterator[Seen]:
    """`mistakes` maps a text and its replacement to the findings that are expected, which all fail."""
    report(study, folder / "ours", formats=())
    for (right, wrong), findings in {("", ""): [], **mistakes}.items():
        (folder / "t.txt").write_text(table.replace(right, wrong, 1), "utf-8")
        comparison = compare(folder / "ours" / "results.csv", folder / "t.txt")
        found = [f"{each.finding} {each.statistic}".strip() for each in comparison.findings]
        what = (
            f"The verdict and findings with '{wrong.strip()}' for '{right.strip()}'" if right else "The first verdict"
        )
        yield Seen(what, [not findings, findings], [comparison.passed, found])


def _responders() -> dict[str, Any]:
    compare = {"measure": "risk_difference", "method": "wald", "test": "chi-square"}
    return sample("responder", number="1", compare=compare, show={"Response, n/N (%)": "{n}/{denominator} ({pct})"})


@verifies("FF-QC-002")
def each_statistic(folder: Path) -> Iterator[Seen]:
    """Each number fails a table when it alone is wrong: N, a count, a percentage, a limit, a sign or a p-value."""
    mistakes = {
        ("(N=4)", "(N=5)"): ["value big_n"],
        ("3/4", "2/4"): ["value n"],
        ("3/4", "3/5"): ["value denominator"],
        ("75.0", "75.1"): ["value pct"],
        ("50.0", "50.1"): ["value estimate"],
        (" 50.0", "-50.0"): ["value estimate"],
        ("-10.0", "-10.1"): ["value lower"],
        ("-10.0", "10.0"): ["value lower"],
        ("100.0", "110.0"): ["value upper"],
        ("100.0", "NE"): ["value upper"],
        ("0.1573", "0.1574"): ["value p_value"],
        ("0.1573", "<0.0001"): ["value p_value"],
        ("0.1573", ""): ["missing-row"],
    }
    return _verdicts(folder, _responders(), _RESPONDERS, mistakes)


@verifies("FF-QC-030")
def titles(folder: Path) -> Iterator[Seen]:
    """Another number, title or population fails a table whose cells all agree."""
    mistakes = {
        ("Table 1", "Table 2"): ["title number"],
        ("Week 8", "Week 9"): ["title title"],
        ("Randomised", "Treated"): ["title population"],
    }
    return _verdicts(folder, _responders(), _RESPONDERS, mistakes)


@verifies("FF-QC-031")
def listing(folder: Path) -> Iterator[Seen]:
    """One wrong text or number fails a listing, and so does a missing, extra or misplaced record."""
    columns = {"USUBJID": "Subject", "AGE": "Age", "SEX": "Sex"}
    study = sample(
        {"type": "listing", "data": "adsl", "where": "ARM = 'Placebo'", "columns": columns}, arm_headings=False
    )
    first, second = "S01        10     Female\n", "S02        20     Male\n"
    table = f"Subject    Age    Sex\n{first}{second}S03        30     Female\nS04        80\n"
    mistakes = {
        ("20", "21"): ["value AGE"],
        ("Female", "Male"): ["value SEX"],
        (second, ""): ["missing-row"],
        (second, f"{second}S22        33     Male\n"): ["extra-row"],
        (first + second, second + first): ["order"],
    }
    return _verdicts(folder, study, table, mistakes)
