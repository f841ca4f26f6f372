"""results.json: the record of a run, from which the report and the workbook are rendered."""

import json
from datetime import datetime
from enum import StrEnum
from typing import Any, Literal

from fourfold.qualify._probe import P_VALUE
from fourfold.qualify._registers import Defect, Deviation, Requirement
from fourfold.qualify._schema import Frozen, MethodName

Verdict = Literal["PASS", "FAIL", "INCOMPLETE"]
Judgement = Literal["met", "failed", "no evidence", "not run", "not covered", "retired"]
Stage = Literal["IQ", "OQ", "PQ"]
# Infinite and undefined values are the texts "Inf", "-Inf" and "NaN". An expected None is not compared.
Figure = float | str | None


class Evidence(StrEnum):
    """The classes of evidence: the matrix's columns."""

    R = "r"
    SAS_SITE = "sas-site"
    SAS_SEEN = "sas-seen"
    SAS_QUOTED = "sas-quoted"
    SAS_MACRO = "sas-macro"
    LITERATURE = "literature"
    DEFINITION = "definition"

    @property
    def label(self) -> str:
        return _LABELS[self]

    @property
    def outside(self) -> bool:
        """The high-precision values were computed for fourfold, so they are no one else's figures."""
        return self is not Evidence.DEFINITION


_LABELS = {
    Evidence.R: "R executed",
    Evidence.SAS_SITE: "SAS executed by the site",
    Evidence.SAS_SEEN: "SAS procedure output, model-transcribed",
    Evidence.SAS_QUOTED: "SAS figure, only quoted",
    Evidence.SAS_MACRO: "SAS user macro",
    Evidence.LITERATURE: "Literature",
    Evidence.DEFINITION: "Definition in high precision",
}


class Caveat(StrEnum):
    """What a reader should know of a case's figures, beyond their class."""

    OWN_CODE = "own-code"
    OPENSAS = "opensas"
    TIGHTENED = "tightened"
    TRANSCRIBED = "transcribed"

    @property
    def label(self) -> str:
        return _CAVEATS[self]


_CAVEATS = {
    Caveat.OWN_CODE: "R code of our own",
    Caveat.OPENSAS: "SAS, through the records of opensas",
    Caveat.TIGHTENED: "R with a tighter root tolerance",
    Caveat.TRANSCRIBED: "R, model-transcribed",
}


class Failure(Frozen):
    """`cause` is one of a few fixed phrases, and `detail` names the file, case or method."""

    cause: str
    detail: str


class Field(Frozen):
    """One field of one case. A `derived` one was computed by the pack's script, not by the reference software."""

    path: str
    expected: tuple[Figure, ...]
    actual: tuple[Figure, ...]
    passed: bool
    lre: float | None
    derived: bool = False


class CaseResult(Frozen):
    """`kind` says whose figure is expected: the reference's, ours (a deviation, or derived), or none (a refusal)."""

    id: str
    pack: str
    call: str
    args: str
    source: str
    evidence: Evidence
    kind: Literal["reference", "deviation", "derived", "refusal"]
    deviation: str
    reference_value: str
    atol: float
    rtol: float
    fields: tuple[Field, ...]
    warnings: tuple[str, ...]
    reached: tuple[MethodName, ...]
    problem: str
    caveat: Caveat | None = None
    r_call: str = ""

    @property
    def passed(self) -> bool:
        return not self.problem


class Observation(Frozen):
    what: str
    expected: str
    actual: str
    passed: bool


class CheckResult(Frozen):
    name: str
    stage: Stage
    purpose: str
    requirements: tuple[str, ...]
    observations: tuple[Observation, ...]
    warnings: tuple[str, ...]
    problem: str

    @property
    def passed(self) -> bool:
        return not self.problem


class Cell(Frozen):
    """One method against one class of evidence. `proved` maps each field to the case that its shift failed.

    `rests_on` has the fields that only our own R code, or only the records of opensas, prove.
    """

    run: int
    passed: int
    supplied_by_site: int
    digits: float | None
    proved: dict[str, str]
    unproved: tuple[str, ...]
    linked: bool
    rests_on: dict[str, Caveat] = {}  # noqa: RUF012 (pydantic copies it)


class Row(Frozen):
    """A method or a compat function. `apart` counts the cases whose expected value is ours.

    It is not `complete` where a filtered or interrupted run left some of its cases out.
    """

    name: MethodName
    label: str
    origin: str
    code: str
    code_sha256: str
    r: str | None
    sas: str | None
    sas_macro: str | None
    requirements: tuple[str, ...]
    complete: bool
    cells: dict[Evidence, Cell]
    apart: int
    apart_passed: int
    unproved: tuple[str, ...]
    linked: bool

    @property
    def compat(self) -> bool:
        return self.name.startswith("compat.")

    @property
    def failed(self) -> int:
        return self.apart - self.apart_passed + sum(cell.run - cell.passed for cell in self.cells.values())

    @property
    def proved(self) -> bool:
        """It is linked, and so is its p-value if it has a test."""
        return self.linked and P_VALUE not in self.unproved

    @property
    def result(self) -> Judgement:
        if self.failed or not self.complete:
            return "failed" if self.failed else "not run"
        return "met" if self.proved else "no evidence"


class Noticed(StrEnum):
    """How a reference fails when a choice is ignored, from the strongest proof to the weakest."""

    FIGURE = "an outside figure is not given"
    OWN_FIGURE = "a figure from R code of our own is not given"
    TABLE = "a row, column or printed cell of the R program differs"
    TEXT = "a model-written title, footnote or label differs"
    REFUSAL = "the study is refused"


class Choice(Frozen):
    """A key of the study file, one of its values, or an option of a method.

    With the `change` made at `case`, the comparison `failure` failed. `gap` is the register's reason, if unproved.
    """

    name: str
    noticed: Noticed | None = None
    case: str = ""
    change: str = ""
    failure: str = ""
    gap: str = ""


class Outcome(Frozen):
    requirement: Requirement
    checks: tuple[str, ...]
    result: Judgement


class PackUsed(Frozen):
    key: str
    supplied_by_site: bool
    provenance: dict[str, str]
    files: dict[str, str]
    cases: int
    derived: tuple[str, ...]
    deviations: tuple[Deviation, ...]
    note: str
    caveats: tuple[tuple[Caveat, str], ...] = ()


class Dependency(Frozen):
    name: str
    required: str
    installed: str | None
    optional: bool
    in_range: bool


class Installation(Frozen):
    """`files` holds the SHA-256 of each of our files, and `environment` every installed distribution's version."""

    mode: Literal["wheel", "editable", "not installed"]
    location: str
    platform: str
    python: str
    dependencies: tuple[Dependency, ...]
    files: dict[str, str]
    environment: dict[str, str]


class StudyUsed(Frozen):
    """`files` holds the SHA-256 of the study file, its datasets and its reference.

    `left_out` counts the statistics that are not compared, since they are random or R cannot give them.
    """

    supplied_by_site: bool
    title: str
    files: dict[str, str]
    outputs: int
    statistics: int
    left_out: int = 0
    reference: str


class Context(Frozen):
    id: str
    started: datetime
    finished: datetime
    clock_fixed: bool
    account: str
    host: str
    command: str
    site: dict[str, str]


class Record(Frozen):
    """Version 2 only adds fields: the choices, caveats, R calls and risk factors."""

    version: Literal[1, 2] = 2
    fourfold: str
    verdict: Verdict
    incomplete: tuple[str, ...]
    run: Context
    failures: tuple[Failure, ...]
    installation: Installation
    requirements: tuple[Outcome, ...]
    matrix: tuple[Row, ...]
    choices: tuple[Choice, ...] = ()
    packs: tuple[PackUsed, ...]
    deviations: tuple[Deviation, ...]
    defects: tuple[Defect, ...]
    studies: tuple[StudyUsed, ...]
    checks: tuple[CheckResult, ...]
    cases: tuple[CaseResult, ...]


def record_bytes(record: Record) -> bytes:
    """JSON with one line for each item of a list, so that it is small and a text search finds a whole case."""

    def compact(value: Any) -> str:
        return json.dumps(value, allow_nan=False, separators=(",", ":"))

    def entry(value: Any) -> str:
        return "[\n" + ",\n".join(map(compact, value)) + "\n]" if value and isinstance(value, list) else compact(value)

    entries = (f'"{key}":{entry(value)}' for key, value in record.model_dump(mode="json").items())
    return ("{\n" + ",\n".join(entries) + "\n}\n").encode()
