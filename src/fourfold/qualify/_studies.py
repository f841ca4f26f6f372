"""PQ: a whole study, from its datasets to its tables, against results that were programmed independently."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from fourfold import qc, reporting
from fourfold._folder import sha256
from fourfold.qualify._checking import Check, Seen
from fourfold.qualify._record import StudyUsed
from fourfold.results import RESULTS_FILE, Result, Results, read_results, read_rows

_TOLERANCE = 1e-7
_TABLES = {"HTML": "report.html", "Excel": "report.xlsx", "RTF": "rtf", "combined RTF": "report.rtf"}


@dataclass
class Study:
    """The report is written once, to `out`, by the first check that needs it."""

    file: Path
    expected: Path
    out: Path
    supplied_by_site: bool

    @cached_property
    def results(self) -> Results:
        reporting.report(self.file, self.out)
        return read_results(self.out / RESULTS_FILE)

    def checks(self) -> list[Check]:
        name = "site-study" if self.supplied_by_site else "study"
        return [
            Check(
                name=f"{name}/results",
                stage="PQ",
                purpose="Each statistic has the expected value, printed text, line, method and level.",
                requirements=("FF-ANA-009",),
                observe=lambda _: self._against_expected(),
            ),
            Check(
                name=f"{name}/tables",
                stage="PQ",
                purpose="The HTML, Excel and RTF files are read back, and every cell shows its results.",
                requirements=("FF-TAB-004",),
                observe=lambda _: self._read_back(),
            ),
        ]

    def _against_expected(self) -> Iterator[Seen]:
        def columns(row: Result | None) -> tuple[object, ...] | str:
            return (row.value, row.text, row.line, row.population, row.method, row.level, row.null) if row else "absent"

        expected = {row.key: row for row in read_rows(self.expected)}
        actual = {row.key: row for row in self.results.rows}
        for key in expected | actual:
            yield Seen(" | ".join(filter(None, key)), columns(expected.get(key)), columns(actual.get(key)), _TOLERANCE)

    def _read_back(self) -> Iterator[Seen]:
        statistics = len(self.results.rows)
        for label, name in _TABLES.items():
            comparison = qc.compare(self.out / RESULTS_FILE, self.out / name)
            yield Seen(f"The list of findings in {label}", [], list(comparison.findings))
            yield Seen(f"The number of statistics compared in {label}", statistics, comparison.compared)

    def used(self) -> StudyUsed | None:
        """None where the study did not run."""
        if "results" not in vars(self) or not (run := self.results.run):
            return None
        manifest = json.loads((self.out / "manifest.json").read_bytes())
        beside = [] if self.supplied_by_site else sorted(self.expected.parent.glob("*.*"))
        files = {path.name: sha256(path) for path in (self.file, self.expected, *beside) if path.is_file()}
        session = self.expected.with_name("session-info.txt")
        return StudyUsed(
            supplied_by_site=self.supplied_by_site,
            title=run.study,
            files=files | {each["file"]: each["sha256"] for each in manifest["datasets"].values()},
            outputs=len(run.outputs),
            statistics=len(self.results.rows),
            reference=session.read_text("utf-8").partition("\n")[0] if session in beside else "",
        )


def bundled_study(root: Path, scratch: Path) -> Study:
    folder = root / "study"
    return Study(folder / "study.yaml", folder / "reference" / "expected.csv", scratch / "ours", supplied_by_site=False)


def site_study(file: Path, expected: Path, scratch: Path) -> Study:
    """Bad input stops here, before the long stages."""
    read_rows(expected)
    reporting.check(file)
    return Study(file, expected, scratch / "site", supplied_by_site=True)
