"""All that a run is held to: the registers and the packs, with the faults that show before any case runs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from fourfold._errors import InputError
from fourfold._yaml import read_bytes
from fourfold.qualify._packs import MALFORMED, Pack, read_pack
from fourfold.qualify._record import Failure
from fourfold.qualify._registers import (
    Defect,
    Deviation,
    Requirement,
    parse_deviations,
    read_defects,
    read_requirements,
)

DUPLICATE = "An id is duplicated"
_MOST_SHOWN = 20


@dataclass(frozen=True, kw_only=True)
class Material:
    root: Path
    requirements: tuple[Requirement, ...]
    deviations: tuple[Deviation, ...]
    defects: tuple[Defect, ...]
    packs: tuple[Pack, ...]
    failures: tuple[Failure, ...]


def load_material(root: Path, site_packs: Sequence[Path] = ()) -> Material:
    """A site's malformed pack is bad input. A fault in our own files fails the run, so that it is on record."""
    folders = sorted(path for path in root.glob("references/*") if path.is_dir())
    bundled = [read_pack(folder, key=folder.name, supplied_by_site=False) for folder in folders]
    packs = [*bundled, *(_site_pack(folder, number, bundled) for number, folder in enumerate(site_packs, start=1))]
    failures = [failure for pack in packs for failure in pack.failures]
    try:
        requirements = read_requirements(root / "requirements")
        deviations = parse_deviations(read_bytes(root / "deviations.yaml"), str(root / "deviations.yaml"))
        defects = read_defects(root / "defects.yaml")
    except InputError as error:
        requirements, deviations, defects = (), (), ()
        failures.append(Failure(cause="A register cannot be read", detail=str(error)))
    for what, entries in (("requirement", requirements), ("deviation", deviations), ("defect", defects)):
        failures += _repeated(what, (entry.id for entry in entries))
    failures += _case_faults(packs, deviations)
    return Material(
        root=root,
        requirements=requirements,
        deviations=deviations,
        defects=defects,
        packs=tuple(packs),
        failures=tuple(failures),
    )


def _site_pack(folder: Path, number: int, bundled: Sequence[Pack]) -> Pack:
    pack = read_pack(folder, key=f"site-{number}-{folder.resolve().name}", supplied_by_site=True)
    if faults := [failure.detail for failure in pack.failures if failure.cause == MALFORMED]:
        more = [f"{len(faults) - _MOST_SHOWN} more lines are malformed."] if len(faults) > _MOST_SHOWN else []
        raise InputError("\n".join([*faults[:_MOST_SHOWN], *more, "Mend the pack. Nothing was run."]))
    for twin in bundled:
        if pack.cases and _figures(pack) == _figures(twin):
            pack.cases, pack.places = [], []
            pack.note = f"It holds the same cases as the bundled pack {twin.key}, so they ran once."
    return pack


def _figures(pack: Pack) -> list[str | bytes]:
    cases = (repr((case.id, case.call, case.args, case.expect, case.atol, case.rtol)) for case in pack.cases)
    return [*cases, *(pack.files[name] for name in pack.datasets)]


def _repeated(what: str, ids: Iterable[str]) -> Iterator[Failure]:
    for name, count in Counter(ids).items():
        if count > 1:
            yield Failure(cause=DUPLICATE, detail=f"The {what} {name} stands {count} times.")


def _case_faults(packs: Sequence[Pack], deviations: Sequence[Deviation]) -> Iterator[Failure]:
    first_places: dict[str, str] = {}
    for pack in packs:
        yield from _repeated(f"deviation of {pack.key}", (entry.id for entry in pack.deviations))
        known = {entry.id for entry in (*deviations, *pack.deviations)}
        for case, place in zip(pack.cases, pack.places, strict=True):
            if case.id in first_places:
                yield Failure(cause=DUPLICATE, detail=f"{place}: {case.id} is also at {first_places[case.id]}.")
            first_places.setdefault(case.id, place)
            if case.deviation and case.deviation not in known:
                detail = f"{place}: {case.id} names '{case.deviation}'."
                yield Failure(cause="A case names a deviation that has no entry", detail=detail)
