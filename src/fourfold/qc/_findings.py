"""What a comparison finds: each difference, each output's tally, and the verdict on the whole."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from fourfold.results import Key, Result, csv_bytes
from fourfold.tables import Table

Kind = Literal[
    "value", "format", "missing-row", "extra-row", "missing-column", "extra-column", "order", "title", "unread"
]  # fmt: skip
FINDINGS_VERSION = "1"
FINDING_COLUMNS = (
    *("file", "output", "finding", "group", "row", "arm", "versus", "statistic", "production", "expected"),
    *("page", "value", "cause", "note"),
)


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One difference, and one row of findings.csv.

    `finding` is its kind. `production` and `expected` are the two texts, and `value` is our unrounded number.
    `cause` names each change that would give production's number, and `note` says what else is known.
    """

    file: str
    output: str = ""
    finding: Kind
    group: str = ""
    row: str = ""
    arm: str = ""
    versus: str = ""
    statistic: str = ""
    production: str = ""
    expected: str = ""
    page: int | None = None
    value: float | None = None
    cause: str = ""
    note: str = ""

    @property
    def fails(self) -> bool:
        """Every finding but `format` fails the comparison."""
        return self.finding != "format"

    @property
    def _key(self) -> Key:
        return Key(self.output, self.group, self.row, self.arm, self.versus, self.statistic)


class Reading(NamedTuple):
    """Production's number for one of our results. A results file gives its `value` too."""

    ours: Result
    text: str
    agrees: bool
    value: float | None = None


class Cause(NamedTuple):
    text: str
    explains: frozenset[Key]


@dataclass
class Shown:
    """Production's side of one row, for the report. `cells` and `marks` go by the place of our column."""

    label: str
    cells: dict[int, str] = field(default_factory=dict)
    marks: dict[int, Kind] = field(default_factory=dict)
    after: int = -1  # for an extra row, the place of our row above it


@dataclass
class Check:
    """One production file against one output. Either may be lacking, and there is then an `unread` finding."""

    file: str
    table: Table | None = None
    findings: dict[Finding, Finding] = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    causes: list[Cause] = field(default_factory=list)
    lesser_causes: list[Cause] = field(default_factory=list)
    rows: dict[int, Shown] = field(default_factory=dict)
    extra_rows: list[Shown] = field(default_factory=list)
    header: Shown = field(default_factory=lambda: Shown(""))

    @property
    def output(self) -> str:
        return self.table.name if self.table else ""

    def add(self, finding: Kind, *, page: int | None = None, **details: Any) -> None:
        """What every page repeats, such as a wrong big N, is one finding, on its first page."""
        details = {"file": self.file, "output": self.output, "finding": finding, **details}
        self.findings.setdefault(Finding(**details), Finding(**details, page=page))

    def note(self, text: str) -> None:
        if (note := f"{self.file}: {text}") not in self.notes:
            self.notes.append(note)

    def differs(self, finding: Kind, ours: Result, production: str, page: int | None, note: str = "") -> None:
        place = {name: getattr(ours, name) for name in ("group", "row", "arm", "versus", "statistic", "value")}
        self.add(finding, **place, production=production, expected=ours.text, page=page, note=note)

    @property
    def total(self) -> int:
        if self.table is None:
            return 0
        in_header = sum(column.big_n is not None for column in self.table.columns)
        in_labels = sum(row.label_result is not None for row in self.table.rows)
        return in_header + in_labels + sum(len(cell.results) for row in self.table.rows for cell in row.cells)

    @property
    def compared(self) -> int:
        return len({reading.ours.key for reading in self.readings})

    @property
    def passed(self) -> bool:
        return not any(finding.fails for finding in self.findings)

    @property
    def verdict(self) -> str:
        return "Passed" if self.passed else "Failed"

    @property
    def cause_lines(self) -> list[str]:
        return self.described(self.causes)

    def described(self, causes: Iterable[Cause]) -> list[str]:
        differing = len({reading.ours.key for reading in self.readings if not reading.agrees})
        return [f"{cause.text}: gives {len(cause.explains)} of {differing} differing numbers" for cause in causes]


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The outcome of `compare`.

    `compared` counts the statistics that were read from production and compared, out of the `total` in the outputs
    concerned. `notes` say what was set aside. `folder` and `digest`, the checksum of its SHA256SUMS, are None where
    nothing was written.
    """

    findings: tuple[Finding, ...]
    compared: int
    total: int
    notes: tuple[str, ...] = ()
    folder: Path | None = None
    digest: str | None = None
    _checks: tuple[Check, ...] = field(default=(), repr=False, compare=False)

    @property
    def passed(self) -> bool:
        """Comparing nothing is not a pass."""
        return self.compared > 0 and not any(finding.fails for finding in self.findings)

    def __bool__(self) -> bool:
        """So that `assert compare(...)` cannot pass a failed comparison."""
        return self.passed

    def __str__(self) -> str:
        verdict = "PASSED" if self.passed else "FAILED"
        return f"{verdict}: {self.compared} of {self.total} statistics compared; {tally(self.findings)}."


def tally(findings: Iterable[Finding]) -> str:
    kinds = Counter(finding.finding for finding in findings)
    if not kinds:
        return "no findings"
    each = ", ".join(f"{count} {kind}" for kind, count in kinds.most_common())
    return f"{kinds.total()} finding{'s' * (kinds.total() > 1)} ({each})"


def findings_csv(findings: Iterable[Finding]) -> bytes:
    records = ((FINDINGS_VERSION, *(getattr(finding, name) for name in FINDING_COLUMNS)) for finding in findings)
    return csv_bytes(("version", *FINDING_COLUMNS), records)
