"""A study of PQ, and its checks."""

import json
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from fourfold import reporting
from fourfold._errors import warn
from fourfold._folder import sha256
from fourfold.qualify._checking import Check, Seen
from fourfold.qualify._printout import Printout
from fourfold.qualify._record import StudyUsed
from fourfold.qualify._studies._agreement import completeness_seen, grid_seen, results_seen, texts_seen
from fourfold.qualify._studies._corrupting import corruptions_seen
from fourfold.qualify._studies._exported import exported_seen
from fourfold.qualify._studies._files import FILES, files_seen, results_sheet_seen
from fourfold.qualify._studies._intended import intended
from fourfold.qualify._studies._kept import kept_seen
from fourfold.qualify._studies._marks import marks_seen
from fourfold.qualify._studies._reference import (
    RESULTS,
    ExpectedOutput,
    Reference,
    read_grids,
    read_reference,
    reference_of_results,
)
from fourfold.qualify._trial import kept_warnings
from fourfold.render import figures
from fourfold.results import RESULTS_FILE, Results, read_results, read_rows
from fourfold.tables import Figure, build_document


@dataclass
class Study:
    """The report is written once, to `out`, by the first check that needs it. `name` leads its checks' names.

    `only` cuts it down to some outputs, for those who plant a fault and want a quick answer.
    """

    name: str
    file: Path
    expected: Path
    out: Path
    supplied_by_site: bool
    only: tuple[str, ...] = ()
    _warnings: list[str] = field(default_factory=list, init=False)

    @property
    def reference(self) -> Reference:
        return {name: each for name, each in self.whole_reference.items() if not self.only or name in self.only}

    @cached_property
    def whole_reference(self) -> Reference:
        return reference_of_results(self.expected) if self.supplied_by_site else read_reference(self.expected.parent)

    @cached_property
    def _report(self) -> reporting.Report:
        with kept_warnings() as self._warnings:
            return self._run()

    def _run(self) -> reporting.Report:
        return reporting.report(self.file, only=self.only)

    @cached_property
    def results(self) -> Results:
        """As they were stored."""
        self._report.save(self.out, formats=())
        return read_results(self.out / RESULTS_FILE)

    @property
    def computed(self) -> Results:
        """As they were before they were stored, with the paths that a file of version 1 lacks."""
        return self._report._results

    @cached_property
    def printouts(self) -> dict[str, Printout]:
        document = build_document(self.results)
        return {name: intended(printed, document.paper) for name, printed in document.by_name().items()}

    def checks(self) -> list[Check]:
        def check(name: str, requirement: str, purpose: str, observe: Callable[[], Iterable[Seen]]) -> Check:
            return Check(
                name=f"{self.name}/{name}",
                stage="PQ",
                purpose=purpose,
                requirements=(requirement,),
                observe=lambda _: observe(),
            )

        results = "Each statistic has the expected value, and whatever else its reference states."
        texts = (
            "The titles, footnotes and figure labels have the texts that a language model wrote from the study file."
        )
        tables = "In HTML, Excel, RTF, PDF and Word, each cell is read back under its headings and beside its label."
        mistakes = (
            "Each kind of statistic is corrupted in a copy of the tables, and QC finds those cells and no others."
        )
        exported = "ars.json gives back each result of a table with its groups, and each title and footnote."
        marks = "Each mark of a figure stands at its result's value, beside its own label and in its own arm's series."
        kept = "A regression check, and no outside evidence: the wording is all as it was when last reviewed."
        checks = [
            check("results", "FF-ANA-009", results, self.results_seen),
            check("tables", "FF-TAB-004", tables, self.files_seen),
            check("texts", "FF-TAB-003", texts, self.texts_seen),
            check("ars", "FF-TAB-042", exported, self.exported_seen),
            *([check("figures", "FF-TAB-011", marks, self.marks_seen)] if self._has_figures else []),
            check("qc", "FF-QC-002", mistakes, self.corruptions_seen),
            check("wording", "FF-TAB-003", kept, lambda: kept_seen(self.file, self.printouts, self.computed)),
        ]
        return checks[:2] if self.supplied_by_site else checks

    def results_seen(self) -> Iterator[Seen]:
        actual = self.results.by_output()
        if self.supplied_by_site:
            for text in self._warnings:  # the record keeps them
                warn(text.removeprefix("FourfoldWarning: "))
        else:
            yield Seen("fourfold's warnings", [], [text for text in self._warnings if text.startswith("Fourfold")])
        for name in dict.fromkeys([*self.reference, *actual]):
            yield from results_seen(self.reference.get(name, ExpectedOutput()), actual.get(name, []))

    def texts_seen(self) -> Iterator[Seen]:
        for name, printout in self.printouts.items():
            expected = self.reference.get(name, ExpectedOutput())
            yield from texts_seen(name, expected.texts, printout)
            yield from completeness_seen(name, expected, printout)

    def grids_seen(self) -> Iterator[Seen]:
        """Before any file is written. `files_seen` compares the same grids with the files."""
        for name, printout in self.printouts.items():
            yield from grid_seen(name, self.reference.get(name, ExpectedOutput()), printout.grid)

    def files_seen(self, formats: Collection[str] = ()) -> Iterator[Seen]:
        """A site's study that has no grids of its own is held to the tables as they were laid out.

        Word's in-text form is read only in a bundled study without figures, since it would draw them all again.
        """
        is_in_text = not (self.supplied_by_site or self._has_figures)
        formats = formats or [each for each in FILES if each != "docx-in-text" or is_in_text]
        reference, folder = self.reference, self.out.with_name(f"{self.out.name}-files")
        if self.supplied_by_site:
            reference = {name: ExpectedOutput(grid=each.grid) for name, each in self.printouts.items()}
            reference |= {name: ExpectedOutput(grid=grid) for name, grid in read_grids(self.expected.parent).items()}
        self._report.save(folder, formats=list(formats))
        for each in formats:
            yield from files_seen(folder, each, reference, self.printouts)
        if "xlsx" in formats:
            yield from results_sheet_seen(folder, self.results)

    def exported_seen(self) -> Iterator[Seen]:
        folder = self.out.with_name(f"{self.out.name}-ars")
        self._report.save(folder, formats=["ars"])
        return exported_seen(folder / "ars.json", self.computed, self.printouts)

    @property
    def _has_figures(self) -> bool:
        """By its reference, since the checks are listed before anything is computed."""
        texts = () if self.supplied_by_site else (text for each in self.reference.values() for text in each.texts)
        return any(text.place == "figure-title" for text in texts)

    def marks_seen(self) -> Iterator[Seen]:
        document, results = build_document(self.results), self.results.by_output()
        for figure in (each for each in document.outputs if isinstance(each, Figure)):
            plots = [drawing.plot for drawing in figures.drawings(figure, document.paper)]
            yield from marks_seen(figure.name, figure.kind, plots, results[figure.name])

    def corruptions_seen(self) -> Iterator[Seen]:
        folder = self.out.with_name(f"{self.out.name}-qc")
        folder.mkdir(parents=True, exist_ok=True)
        return corruptions_seen(self.results, self.out / RESULTS_FILE, folder)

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
            left_out=sum(each.left_out for each in vars(self).get("whole_reference", {}).values()),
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
