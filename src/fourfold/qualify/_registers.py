"""The registers that people write: requirements, reference deviations and our known defects."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import StringConstraints, model_validator

from fourfold.qualify._risk import Grade, RiskFactors
from fourfold.qualify._schema import Frozen, MethodName, Text, YamlVersion1, parse_model, read_model


class Requirement(Frozen):
    """`needs` names an optional package, without which the requirement is listed as not covered.

    `risk` follows from `factors`, which a record of 0.1.0 lacks. The results of the PQ `studies` are evidence too.
    """

    id: Annotated[str, StringConstraints(pattern=r"^FF-(INST|STAT|COMPAT|DATA|ANA|TAB|QC|VAL)-\d{3}$")]
    text: Text
    risk: Grade
    factors: RiskFactors | None = None
    because: Text
    methods: tuple[MethodName, ...] = ()
    studies: tuple[str, ...] = ()
    needs: str = ""
    since: Text
    retired: str = ""

    @model_validator(mode="before")
    @classmethod
    def _with_risk(cls, entry: Any) -> Any:
        if isinstance(entry, dict) and entry.get("factors") and "risk" not in entry:
            return {**entry, "risk": RiskFactors.model_validate(entry["factors"]).risk}
        return entry


class Deviation(Frozen):
    id: Text
    software: Text
    cause: Text
    proof: Text
    effect: Text


class Defect(Frozen):
    id: Text
    text: Text
    affects: tuple[Text, ...]
    workaround: Text
    fixed_in: str = ""


class _Requirements(YamlVersion1):
    requirements: tuple[Requirement, ...]


class _Deviations(YamlVersion1):
    deviations: tuple[Deviation, ...]


class _Defects(YamlVersion1):
    defects: tuple[Defect, ...]


class _Gaps(YamlVersion1):
    unproved: dict[Text, tuple[Text, ...]]


_AREAS = ("INST", "STAT", "COMPAT", "DATA", "ANA", "TAB", "QC", "VAL")


def read_requirements(folder: Path) -> tuple[Requirement, ...]:
    found = (each for path in sorted(folder.glob("*.yaml")) for each in read_model(_Requirements, path).requirements)
    return tuple(sorted(found, key=lambda each: (_AREAS.index(each.id.split("-")[1]), each.id)))


def parse_deviations(content: bytes, name: str) -> tuple[Deviation, ...]:
    return parse_model(_Deviations, content, name, bare_list="deviations").deviations


def read_defects(path: Path) -> tuple[Defect, ...]:
    return read_model(_Defects, path).defects


def read_gaps(path: Path) -> dict[str, str]:
    """Each choice that is known to have no proof, with the reason."""
    return {name: reason for reason, names in read_model(_Gaps, path).unproved.items() for name in names}
