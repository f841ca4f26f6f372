"""A study of PQ, and its checks."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from fourfold import qc, reporting
from fourfold._folder import sha256
from fourfold.qualify._checking import Check, Seen
from fourfold.qualify._record import StudyUsed
from fourfold.qualify._studies._agreement import completeness_seen, grid_seen, results_seen, texts_seen
from fourfold.qualify._studies._intended import intended
from fourfold.qualify._studies._reference import (
    RESULTS,
    ExpectedOutput,
    Reference,
    read_reference,
    reference_of_results,
)
from fourfold.results import RESULTS_FILE, Results, read_results, read_rows
from fourfold.tables import build_document

_TABLES = {"HTML": "report.html", "Excel": "report.xlsx", "RTF": "rtf", "combined RTF": "report.rtf"}


@dataclass
class Study:
    """The report is written once, to `out`, by the first check that needs it. `name` leads its checks' names."""

    name: str
    file: Path
    expected: Path
    out: Path
    supplied_by_site: bool

    @cached_property
    def reference(self) -> Reference:
        return reference_of_results(self.expected) if self.supplied_by_site else read_reference(self.expected.parent)

    @cached_property
    def results(self) -> Results:
        reporting.report(self.file, self.out)
        return read_results(self.out / RESULTS_FILE)

    def checks(self) -> list[Check]:
        return [
            Check(
                name=f"{self.name}/results",
                stage="PQ",
                purpose="Each statistic has the expected value, and whatever else its reference states.",
                requirements=("FF-ANA-009",),
                observe=lambda _: self.against_expected(),
            ),
            Check(
                name=f"{self.name}/tables",
                stage="PQ",
                purpose="The HTML, Excel and RTF files are read back, and every cell shows its results.",
                requirements=("FF-TAB-004",),
                observe=lambda _: self._read_back(),
            ),
        ]

    def against_expected(self) -> Iterator[Seen]:
        actual = self.results.by_output()
        for name in dict.fromkeys([*self.reference, *actual]):
            yield from results_seen(self.reference.get(name, ExpectedOutput()), actual.get(name, []))

    def pages_seen(self) -> Iterator[Seen]:
        document = build_document(self.results)
        for name, printed in document.by_name().items():
            expected, printout = self.reference.get(name, ExpectedOutput()), intended(printed, document.paper)
            yield from grid_seen(name, expected, printout.grid)
            yield from texts_seen(name, expected.texts, printout)
            yield from completeness_seen(name, expected, printout)

    def _read_back(self) -> Iterator[Seen]:
        for label, name in _TABLES.items():
            comparison = qc.compare(self.out / RESULTS_FILE, self.out / name)
            yield Seen(f"The list of findings in {label}", [], list(comparison.findings))
            yield Seen(f"The number of statistics compared in {label}", comparison.total, comparison.compared)

    def used(self) -> StudyUsed | None:
        """None where the study did not run."""
        if "results" not in vars(self) or not (run := self.results.run):
            return None
        manifest = json.loads((self.out / "manifest.json").read_bytes())
        folder = self.expected.parent
        beside = [self.expected] if self.supplied_by_site else sorted(folder.rglob("*.*"))
        files = {self.file.name: sha256(self.file)} | {
            each.relative_to(folder).as_posix(): sha256(each) for each in beside
        }
        session = folder / "session-info.txt"
        return StudyUsed(
            supplied_by_site=self.supplied_by_site,
            title=run.study,
            files=files | {each["file"]: each["sha256"] for each in manifest["datasets"].values()},
            outputs=len(run.outputs),
            statistics=len(self.results.rows),
            left_out=sum(each.left_out for each in vars(self).get("reference", {}).values()),
            reference=session.read_text("utf-8").partition("\n")[0] if session in beside else "",
        )


def bundled_studies(root: Path, scratch: Path) -> list[Study]:
    """Each study/NAME.yaml that has expected results in study/reference/NAME."""
    found = ((path.parent.name, path) for path in sorted(root.glob(f"study/reference/*/{RESULTS}")))
    return [
        Study(f"study/{name}", root / "study" / f"{name}.yaml", expected, scratch / name, supplied_by_site=False)
        for name, expected in found
    ]


def site_study(file: Path, expected: Path, scratch: Path) -> Study:
    """Bad input stops here, before the long stages."""
    read_rows(expected)
    reporting.check(file)
    return Study("site-study", file, expected, scratch / "site-study", supplied_by_site=True)
