"""validation/inventory.json: the reference files, cases and checks that a whole run must hold."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal

from fourfold._folder import sha256
from fourfold.qualify._checking import CHECKS, Check, Seen
from fourfold.qualify._installation import same_files
from fourfold.qualify._material import Material
from fourfold.qualify._packs import Pack, parse_json
from fourfold.qualify._record import CaseResult
from fourfold.qualify._schema import Frozen

INVENTORY_FILE = "inventory.json"


class _File(Frozen):
    sha256: str
    cases: int


class Inventory(Frozen):
    version: Literal[1] = 1
    files: dict[str, _File]
    checks: tuple[str, ...]


def _taken(packs: Sequence[Pack]) -> Inventory:
    cases = Counter(place.rpartition(",")[0] for pack in packs for place in pack.places)
    files = {
        f"{pack.key}/{name}": _File(sha256=sha256(content), cases=cases[str(pack.folder / name)])
        for pack in packs
        for name, content in pack.files.items()
        if not pack.supplied_by_site
    }
    return Inventory(files=dict(sorted(files.items())), checks=tuple(sorted(check.name for check in CHECKS)))


def inventory_bytes(material: Material) -> bytes:
    return (json.dumps(_taken(material.packs).model_dump(), indent=1) + "\n").encode()


def _stored(root: Path) -> Inventory:
    return parse_json(Inventory, (root / INVENTORY_FILE).read_bytes(), root / INVENTORY_FILE)


def inventory_check(material: Material) -> Check:
    def observe(_: Path) -> Iterator[Seen]:
        stored, found = _stored(material.root), _taken(material.packs)
        digests = ({name: file.sha256 for name, file in each.files.items()} for each in (stored, found))
        yield from same_files("The reference file", *digests)
        yield Seen("The list of checks missing or added", [], sorted(set(stored.checks) ^ set(found.checks)))

    purpose = "The bundled packs and the checks are those that the inventory lists."
    return Check(
        name="installation/inventory", stage="IQ", purpose=purpose, requirements=("FF-INST-003",), observe=observe
    )


def cases_run_check(material: Material, results: Sequence[CaseResult]) -> Check:
    def observe(_: Path) -> Iterator[Seen]:
        files = _stored(material.root).files
        for key in sorted({name.partition("/")[0] for name in files}):
            listed = sum(file.cases for name, file in files.items() if name.startswith(f"{key}/"))
            yield Seen(f"The number of cases run from {key}", listed, sum(result.pack == key for result in results))

    purpose = "The run held as many cases from each bundled pack as the inventory lists."
    return Check(
        name="installation/cases-run", stage="OQ", purpose=purpose, requirements=("FF-INST-003",), observe=observe
    )
