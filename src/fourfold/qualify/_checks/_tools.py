"""The tools on which the validation run itself relies."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fourfold._folder import verify, write_folder
from fourfold.qualify._case import Case
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._pack_import import import_pack
from fourfold.qualify._packs import PACK_FILE, PROVENANCE, Pack, read_pack
from fourfold.qualify._trial import run_case

_QUARTER = {"x": 1, "n": 4, "method": "wald"}


def _description(folder: Path, **keys: Any) -> None:
    entries = dict.fromkeys(PROVENANCE, "example") | {"system": "SAS", "obtained": "executed"} | keys
    (folder / PACK_FILE).write_text(json.dumps(entries), "utf-8")


@verifies("FF-VAL-001")
def comparator(folder: Path) -> Iterator[Seen]:
    """Before any reference case runs, the comparator must reject each kind of wrong result and accept a right one."""
    undefined = {"x": 0, "n": 4, "method": "logit"}
    cases: dict[str, tuple[bool, dict[str, Any]]] = {
        "a right value": (True, {"expect": {"estimate": 0.25}}),
        "a value within the tolerance": (True, {"expect": {"estimate": 0.2500009}}),
        "a wrong value": (False, {"expect": {"estimate": 0.2500011}}),
        "a NaN in place of a number": (False, {"args": undefined, "expect": {"lower": 0.0}}),
        "a number in place of NaN": (False, {"expect": {"estimate": "NaN"}}),
        "a number in place of infinity": (False, {"expect": {"estimate": "Inf"}, "rtol": 1}),
        "an absent field in place of NaN": (False, {"expect": {"weights": "NaN"}}),
        "a short list": (False, {"expect": {"estimate": [0.25, 0.25]}}),
        "an exception": (False, {"args": _QUARTER | {"x": 5}, "expect": {"estimate": 1.25}}),
        "a case that compares nothing": (False, {"expect": {"estimate": [None]}}),
        "a result in place of a refusal": (False, {"raises": True}),
        "a crash in place of a refusal": (False, {"args": {}, "raises": True}),
    }
    pack = Pack("self-test", folder, supplied_by_site=False, files={})
    for what, (passes, keys) in cases.items():
        case = Case.model_validate({"id": what, "call": "proportion", "args": _QUARTER, "atol": 1e-6, "rtol": 0} | keys)
        yield Seen(f"Whether it accepts {what}", passes, run_case(case, pack).result.passed)


@verifies("FF-VAL-002")
def tampering(folder: Path) -> Iterator[Seen]:
    """Verification names a changed, a missing and an added file. Only the digest shows rewritten checksums."""
    run = folder / "run"
    digest = write_folder(run, {"a.txt": b"a", "b.txt": b"b"})
    yield Seen("Whether the untouched folder passes", True, verify(run, digest=digest).passed)
    (run / "a.txt").write_bytes(b"A")
    (run / "b.txt").rename(run / "c.txt")
    found = verify(run)
    yield Seen(
        "The changed, missing and added files",
        [["a.txt"], ["b.txt"], ["c.txt"]],
        [found.changed, found.missing, found.added],
    )
    yield Seen("Whether the altered folder passes", False, found.passed)
    write_folder(folder / "forged", {"a.txt": b"A", "b.txt": b"b"})
    yield Seen("Whether rewritten checksums pass", False, verify(folder / "forged", digest=digest).passed)


@verifies("FF-VAL-003")
def packs_are_data(folder: Path) -> Iterator[Seen]:
    """A case that names any other function is never run, even to make an argument."""
    _description(folder)
    nested: dict[str, Any] = {"call": "proportion", "args": _QUARTER | {"x": {"call": "init", "args": {}}}}
    calls: list[dict[str, Any]] = [
        {"call": name, "args": {}} for name in ("proportion", "report", "_folder.sha256", "compat.pf.bird")
    ]
    lines = (json.dumps({"id": str(number), "raises": True} | call) for number, call in enumerate([*calls, nested]))
    (folder / "cases.jsonl").write_text("\n".join(lines), "utf-8")
    pack = read_pack(folder, key="example", supplied_by_site=True)
    yield Seen("The cases admitted", ["0"], [case.id for case in pack.cases])
    yield Seen("The number of failures", 4, len(pack.failures))


@verifies("FF-VAL-004")
def site_figures(folder: Path) -> Iterator[Seen]:
    """A figure's tolerance is half a unit of its last digit, plus the pack's convergence tolerance."""
    _description(folder, convergence_tolerance=1e-6)
    table = "function,method,x,n,estimate,upper\nproportion,wald,1,4,0.2500,6.74345E-01\nproportion,wald,2,4,,\n"
    (folder / "cases.csv").write_text(table, "utf-8")
    yield Seen("The number of rows imported", 1, import_pack(folder))
    cases = read_pack(folder, key="example", supplied_by_site=True).cases
    yield Seen("The figures", [{"estimate": (0.25,)}, {"upper": (0.674345,)}], [case.expect for case in cases])
    yield Seen("Their tolerances", [5.1e-5, 1.5e-6], [case.atol for case in cases], tolerance=1e-15)
