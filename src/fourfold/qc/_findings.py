"""What a comparison finds: each difference, each output's tally, and the verdict on the whole."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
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


class Pairing(NamedTuple):
    """Production's wording and ours, which differ. `why` says on what ground they were taken for the same."""

    theirs: str
    ours: str
    why: str


class Unchecked(NamedTuple):
    """Printed numbers that were compared with nothing. `reason` follows a count, as in `6 in rows that we lack`."""

    reason: str
    numbers: int
    row: str = ""
    column: str = ""
    text: str = ""
    page: int | None = None


class Proposal(NamedTuple):
    """A line for the draft map: under its key `part`, production's wording and perhaps the nearest of ours."""

    part: Literal["files", "columns", "labels"]
    theirs: str
    ours: str = ""


@dataclass
class Shown:
    """Production's side of one row, for the report. `cells` and `marks` go by the place of our column."""

    label: str
    cells: dict[int, str] = field(default_factory=dict)
    marks: dict[int, Kind] = field(default_factory=dict)
    after: int = -1  # for an extra row, the place of our row above it
    group: str = ""
    mark: str = "extra"  # of a row that we do not print: also `derived`, `unchecked` or `ignored`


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
    checked: int = 0  # of production's numbers
    unchecked: list[Unchecked] = field(default_factory=list)
    unprinted: list[Result] = field(default_factory=list)  # ours that production does not print
    pairings: dict[Pairing, None] = field(default_factory=dict)
    waivers: dict[str, None] = field(default_factory=dict)
    proposals: dict[Proposal, None] = field(default_factory=dict)
    other_titles: list[str] = field(default_factory=list)  # production's title lines that we lack
    their_footnotes: list[str] = field(default_factory=list)  # those that we lack
    our_footnotes: list[str] = field(default_factory=list)  # those that production lacks
    undrawn: int = 0  # our results that stand in no cell, where a results file is compared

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

    def pair(self, theirs: str, ours: str, why: str) -> None:
        self.pairings[Pairing(theirs, ours, why)] = None

    def skip(
        self, reason: str, numbers: int, row: str = "", column: str = "", text: str = "", page: int | None = None
    ) -> None:
        if numbers:
            self.unchecked.append(Unchecked(reason, numbers, row, column, text, page))

    def differs(self, finding: Kind, ours: Result, production: str, page: int | None, note: str = "") -> None:
        place = {name: getattr(ours, name) for name in ("group", "row", "arm", "versus", "statistic", "value")}
        self.add(finding, **place, production=production, expected=ours.text, page=page, note=note)

    @cached_property
    def total(self) -> int:
        return self.undrawn + sum(1 for _ in self.table.results()) if self.table else 0

    @property
    def compared(self) -> int:
        return len({reading.ours.key for reading in self.readings})

    @property
    def passed(self) -> bool:
        return not any(finding.fails for finding in self.findings)

    @property
    def verdict(self) -> str:
        return "Failed" if not self.passed else "Passed in part" if self.unchecked else "Passed"

    @property
    def account(self) -> str:
        return account(self.checked, reasons_of(self.unchecked))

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
    concerned. Of the numbers that production prints, `checked` counts those that were compared, and `unchecked` the
    others by their reason. `notes` say what was set aside. `folder` and `digest`, the checksum of its SHA256SUMS, are
    None where nothing was written.
    """

    findings: tuple[Finding, ...]
    compared: int
    total: int
    notes: tuple[str, ...] = ()
    folder: Path | None = None
    digest: str | None = None
    checked: int = 0
    unchecked: Mapping[str, int] = field(default_factory=dict, hash=False)
    _checks: tuple[Check, ...] = field(default=(), repr=False, compare=False)

    @property
    def passed(self) -> bool:
        """Comparing nothing is not a pass."""
        return self.compared > 0 and not any(finding.fails for finding in self.findings)

    def __bool__(self) -> bool:
        """So that `assert compare(...)` cannot pass a failed comparison."""
        return self.passed

    @property
    def verdict(self) -> str:
        """`Passed`, `Failed`, or `Passed in part` where production prints numbers that were not checked."""
        return "Failed" if not self.passed else "Passed in part" if self.unchecked else "Passed"

    def __str__(self) -> str:
        counts = f"{self.compared} of {self.total} statistics compared; {tally(self.findings)}"
        return f"{self.verdict.upper()}: {counts}. {account(self.checked, self.unchecked)}".rstrip()


def reasons_of(unchecked: Iterable[Unchecked]) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for each in unchecked:
        counts[each.reason] += each.numbers
    return dict(counts.most_common())


def account(checked: int, unchecked: Mapping[str, int]) -> str:
    """One sentence on what became of the numbers that production prints."""
    if not unchecked:
        return f"All {checked} printed numbers were checked." if checked else ""
    others, reasons = sum(unchecked.values()), "; ".join(f"{count} {reason}" for reason, count in unchecked.items())
    return f"Of {checked + others} printed numbers, {checked} checked and {others} not: {reasons}."


def tally(findings: Iterable[Finding]) -> str:
    kinds = Counter(finding.finding for finding in findings)
    if not kinds:
        return "no findings"
    each = ", ".join(f"{count} {kind}" for kind, count in kinds.most_common())
    return f"{kinds.total()} finding{'s' * (kinds.total() > 1)} ({each})"


def findings_csv(findings: Iterable[Finding]) -> bytes:
    records = ((FINDINGS_VERSION, *(getattr(finding, name) for name in FINDING_COLUMNS)) for finding in findings)
    return csv_bytes(("version", *FINDING_COLUMNS), records)
