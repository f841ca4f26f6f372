"""The `columns` key of a table: arms, pooled arms, and groups of columns under a spanner."""

from typing import Annotated, Any, NamedTuple

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema

from fourfold._errors import did_you_mean
from fourfold.study._fields import Located, distinct, located, reading

_FORMS = "write an arm, `Heading: [arms to pool]`, or `Spanner: {columns: [...], population: NAME}`"


class Pooled(NamedTuple):
    """One column. `arms` are positions in the study's `arms`, and a plain arm has one."""

    label: Located
    arms: tuple[int, ...]


class ColumnGroup(NamedTuple):
    """Columns under a spanner. Without `columns` it has every arm, and without `population` it has the output's."""

    label: Located
    columns: "tuple[Pooled | ColumnGroup, ...] | None"
    population: Located | None


def _arms(info: ValidationInfo) -> dict[str, str]:
    arms = reading(info).content.get("arms")
    return arms if isinstance(arms, dict) else {str(arm): arm for arm in arms} if isinstance(arms, list) else {}


def _arm(value: Any, info: ValidationInfo) -> int:
    """An arm is named by its value in the data, or by its label."""
    name, arms = located(value), _arms(info)
    for names in (list(arms), list(arms.values())):
        if name in names:
            return names.index(name)
    raise ValueError(f"'{name}' is not one of `arms`.{did_you_mean(name, arms) or ' Name one of them.'}")


def _column(entry: Any, info: ValidationInfo) -> Pooled | ColumnGroup:
    if isinstance(entry, Located):
        arm = _arm(entry, info)
        return Pooled(Located.at(str(list(_arms(info).values())[arm]), entry.place, entry.line), (arm,))
    if not isinstance(entry, dict) or len(entry) != 1:
        raise ValueError(_FORMS)
    ((label, content),) = entry.items()
    if not isinstance(content, dict):
        arms = tuple(_arm(name, info) for name in (content if isinstance(content, list) else [content]))
        if not arms or len(set(arms)) < len(arms):
            raise ValueError(f"name each arm of '{label}' once")
        return Pooled(label, arms)
    if not content or not content.keys() <= {"columns", "population"}:
        raise ValueError(_FORMS)
    population, known = content.get("population"), reading(info).section("populations")
    if population is not None and located(population) not in known:
        raise ValueError(f"'{population}' is not under `populations`.{did_you_mean(population, known)}")
    return ColumnGroup(label, _columns(content["columns"], info) if "columns" in content else None, population)


def _columns(value: Any, info: ValidationInfo) -> tuple[Pooled | ColumnGroup, ...]:
    if not isinstance(value, list) or not value:
        raise ValueError("a list of columns is expected, as in [Placebo, {All active: [Low, High]}]")
    columns = tuple(_column(entry, info) for entry in value)
    distinct(column.label for column in columns)
    return columns


ColumnList = Annotated[Any, PlainValidator(_columns), WithJsonSchema({"type": "array", "minItems": 1})]
