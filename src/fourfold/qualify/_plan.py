"""What a run is to do: everything, or what `--only` names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fourfold._errors import InputError, did_you_mean
from fourfold.qualify._case import Case
from fourfold.qualify._catalogue import subjects
from fourfold.qualify._checking import Check
from fourfold.qualify._coverage import not_covered
from fourfold.qualify._material import Material
from fourfold.qualify._packs import Pack


@dataclass(frozen=True, kw_only=True)
class Plan:
    """`methods` and `requirements` are those whose evidence is all in the plan. IQ is always in it."""

    cases: tuple[tuple[Case, Pack], ...]
    checks: tuple[Check, ...]
    methods: frozenset[str]
    requirements: frozenset[str]


def plan(material: Material, checks: Sequence[Check], only: Sequence[str] = ()) -> Plan:
    def chosen(*names: str) -> bool:
        return not only or any(_names(wanted, name) for wanted in only for name in names)

    # Release 0.1.0 wrote a method as function/method.
    only = [name if (name := wanted.replace("/", ":")) in subjects() else wanted for wanted in only]
    checks = [_with_requirements(check, material) for check in checks]
    cases = [(case, pack) for pack in material.packs for case in pack.cases]
    known = [
        *(each.id for each in material.requirements),
        *subjects(),
        *(name for check in checks for name in (check.name, check.stage)),
        *(name for pack in material.packs for name in (pack.key, pack.description.name)),
    ]
    for wanted in only:
        if not any(_names(wanted, name) for name in (*known, *(case.id for case, _ in cases))):
            raise InputError(
                f"'{wanted}' names no requirement, method, check, pack or case.{did_you_mean(wanted, known)}"
            )
    requirements = [each for each in material.requirements if chosen(each.id) or each.id.startswith("FF-INST")]
    methods = {name for name in subjects() if chosen(name) or any(name in each.methods for each in requirements)}
    uncovered = {each.id for each in material.requirements if not_covered(each)}
    return Plan(
        cases=tuple(
            (case, pack)
            for case, pack in cases
            if case.subject in methods or chosen(case.id, pack.key, pack.description.name)
        ),
        checks=tuple(
            check
            for check in checks
            if (check.stage == "IQ" or chosen(check.name, check.stage, *check.requirements))
            and not uncovered.issuperset(check.requirements)
        ),
        methods=frozenset(methods),
        requirements=frozenset(each.id for each in requirements),
    )


def _with_requirements(check: Check, material: Material) -> Check:
    """The check of a study's results also serves each requirement that names the study."""
    naming = (
        each.id for each in material.requirements if any(check.name == f"study/{name}/results" for name in each.studies)
    )
    return replace(check, requirements=(*check.requirements, *naming))


def _names(wanted: str, name: str) -> bool:
    """An id names itself and all below it, so `FF-TAB` is an area and `risk_ratio` a function."""
    separators = "-" if name.startswith("FF-") else "/.:"
    return name == wanted or name.startswith(tuple(wanted + separator for separator in separators))
