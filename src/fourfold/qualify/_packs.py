"""Reads a pack of reference cases. Each fault is kept with its file and line, and the reading goes on."""

import csv
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeVar

import pandas as pd
from pydantic import ValidationError

from fourfold._errors import InputError, did_you_mean
from fourfold._folder import sha256
from fourfold.qualify._case import Case, Tolerance, parse_dataset
from fourfold.qualify._catalogue import public_functions
from fourfold.qualify._pack_rules import CaveatRule, CaveatsFile, Derived, DerivedFile
from fourfold.qualify._r_calls import CallsFile
from fourfold.qualify._record import Caveat, Evidence, Failure, PackUsed
from fourfold.qualify._registers import Deviation, parse_deviations
from fourfold.qualify._schema import Frozen, first_problem, parse_model

PACK_FILE = "pack.json"
MALFORMED = "A pack is malformed"
PROVENANCE = ("name", "system", "software", "obtained", "source", "date", "credit")
_Parsed = TypeVar("_Parsed", bound=Frozen)


class Description(Frozen):
    """pack.json. A blank entry is well formed, so that the run can name it as missing provenance."""

    version: Literal[1] = 1
    name: str = ""
    system: Literal["R", "SAS", "literature", "definition", ""] = ""
    software: str = ""
    obtained: Literal["executed", "published-output-file", "model-transcribed", ""] = ""
    source: str = ""
    date: str = ""
    credit: str = ""
    convergence_tolerance: Tolerance = 0.0

    @property
    def blanks(self) -> list[str]:
        return [key for key in PROVENANCE if not getattr(self, key).strip()]


@dataclass
class Pack:
    """`files` holds the bytes that were parsed, so that the filed copy is what ran. `places` gives each case's line.

    `datasets` holds the CSV files that the cases name. Of a subfolder's files, only those are in `files`.
    """

    key: str
    folder: Path
    supplied_by_site: bool
    files: dict[str, bytes]
    description: Description = field(default_factory=Description)
    cases: list[Case] = field(default_factory=list)
    datasets: dict[str, pd.DataFrame] = field(default_factory=dict)
    places: list[str] = field(default_factory=list)
    deviations: tuple[Deviation, ...] = ()
    derived: tuple[Derived, ...] = ()
    caveats: tuple[CaveatRule, ...] = ()
    calls: CallsFile = field(default_factory=CallsFile)
    failures: list[Failure] = field(default_factory=list)
    note: str = ""

    def fail(self, cause: str, detail: str) -> None:
        self.failures.append(Failure(cause=cause, detail=detail))

    def evidence(self, case: Case) -> Evidence:
        """A published SAS figure counts as a procedure's only where its case says so."""
        system, executed = self.description.system, self.description.obtained == "executed"
        if system == "definition":
            return Evidence.DEFINITION
        if system != "SAS":
            return Evidence.R if system == "R" and executed else Evidence.LITERATURE
        if executed and not case.user_code:
            return Evidence.SAS_SITE
        if case.user_code is not False:
            return Evidence.SAS_MACRO
        return Evidence.SAS_SEEN if case.evidence in ("picture", "listing") else Evidence.SAS_QUOTED

    def is_derived(self, case: Case, path: str) -> bool:
        return any(rule.covers(case, path) for rule in self.derived)

    def caveat(self, case: Case) -> Caveat | None:
        return next((rule.caveat for rule in self.caveats if rule.fits(case)), None)

    def used(self) -> PackUsed:
        return PackUsed(
            key=self.key,
            supplied_by_site=self.supplied_by_site,
            provenance={key: getattr(self.description, key) for key in PROVENANCE},
            files={name: sha256(content) for name, content in self.files.items()},
            cases=len(self.cases),
            derived=tuple(f"{', '.join(rule.fields) or 'Some cases'}: {rule.why}" for rule in self.derived),
            caveats=tuple((rule.caveat, rule.why) for rule in self.caveats),
            deviations=self.deviations,
            note=self.note,
        )


def read_pack(folder: Path, *, key: str, supplied_by_site: bool) -> Pack:
    try:
        files = {path.name: path.read_bytes() for path in sorted(folder.iterdir()) if path.is_file()}
    except OSError as error:
        raise InputError(f"Cannot read the pack {error.filename}: {error.strerror}. Name its folder.") from None
    pack = Pack(key, folder, supplied_by_site, files)
    _read_description(pack)
    _read_registers(pack)
    for place, case in _cases(pack):
        if private := [call for call in case.calls() if call not in public_functions()]:
            hint = did_you_mean(private[0], public_functions())
            pack.fail("A case calls something that is not public", f"{place}: {case.id} calls '{private[0]}'.{hint}")
        elif all(_read_dataset(pack, name, place) for name in case.files()):
            pack.cases.append(case)
            pack.places.append(place)
    if not pack.cases:
        mend = " Run `fourfold pack import` on it first." if "cases.csv" in files else ""
        pack.fail("A pack is empty", f"{folder} has no case to run.{mend}")
    return pack


def _read_dataset(pack: Pack, name: str, place: str) -> bool:
    """Whether the file that a case names is now in `pack.datasets`."""
    path = pack.folder / name
    try:
        if name not in pack.datasets:
            if not path.resolve().is_relative_to(pack.folder.resolve()):
                raise ValueError("it is a link to a file outside the pack")
            if not path.is_file():
                raise ValueError("the pack has no such file")
            pack.files[name] = path.read_bytes()
            pack.datasets[name] = parse_dataset(pack.files[name])
    except UnicodeDecodeError:
        pack.fail(MALFORMED, f"{place}: {name} is not UTF-8. Save it as UTF-8.")
    except (OSError, ValueError, RuntimeError, csv.Error) as error:
        pack.fail(MALFORMED, f"{place}: cannot read {name}: {str(error).rstrip('.')}.")
    return name in pack.datasets


def _read_description(pack: Pack) -> None:
    path = pack.folder / PACK_FILE
    try:
        pack.description = parse_json(Description, pack.files.get(PACK_FILE, b"{}"), path)
    except InputError as error:
        pack.fail(MALFORMED, str(error))
        return
    if blanks := pack.description.blanks:
        problem = f"gives no {', '.join(blanks)}" if PACK_FILE in pack.files else "is missing"
        pack.fail("A pack lacks its provenance", f"{path} {problem}.")


def _read_registers(pack: Pack) -> None:
    try:
        if content := pack.files.get("deviations.yaml"):
            pack.deviations = parse_deviations(content, str(pack.folder / "deviations.yaml"))
        if content := pack.files.get("derived.yaml"):
            pack.derived = parse_model(DerivedFile, content, str(pack.folder / "derived.yaml")).derived
        if content := pack.files.get("caveats.yaml"):
            pack.caveats = parse_model(CaveatsFile, content, str(pack.folder / "caveats.yaml")).caveats
        if content := pack.files.get("calls.yaml"):
            pack.calls = parse_model(CallsFile, content, str(pack.folder / "calls.yaml"))
    except InputError as error:
        pack.fail(MALFORMED, str(error))


def _cases(pack: Pack) -> Iterator[tuple[str, Case]]:
    for name, content in list(pack.files.items()):
        lines = content.splitlines() if name.lower().endswith(".jsonl") else []
        for number, line in enumerate(lines, start=1):
            try:
                if line.strip():
                    yield f"{pack.folder / name}, line {number}", parse_json(Case, line, pack.folder / name, number)
            except InputError as error:
                pack.fail(MALFORMED, str(error))


def parse_json(model: type[_Parsed], content: bytes, path: Path, first_line: int = 1) -> _Parsed:
    def line_at(offset: int) -> int:
        return first_line + content.count(b"\n", 0, max(offset, 0))

    try:
        return model.model_validate(json.loads(content.decode("utf-8-sig"), object_pairs_hook=_without_repeats))
    except ValidationError as error:
        raise InputError(
            first_problem(error, str(path), lambda at: line_at(content.find(f'"{at[0]}"'.encode()) if at else 0))
        ) from None
    except UnicodeDecodeError as error:
        raise InputError(f"{path}, line {line_at(error.start)}: this is not UTF-8. Save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        place = f"{path}, line {first_line + error.lineno - 1}"
        raise InputError(f"{place}: this is not JSON ({error.msg}: column {error.colno}).") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}, line {first_line}: {error}.") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        keys = [key for key, _ in pairs]
        raise ValueError(f"the key '{max(keys, key=keys.count)}' is repeated")
    return entries
