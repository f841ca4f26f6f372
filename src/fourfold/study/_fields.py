"""The kinds of value in a study file. Names and filters remember their line, for errors that the data shows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from fourfold._errors import InputError, did_you_mean, first_few
from fourfold.data import Filter, parse_filter
from fourfold.results import Statistic
from fourfold.study._optional import defer_optional_keys


class Located(str):
    """A text of the study file, with its place: the file, the line and the key."""

    place: str
    line: int

    @classmethod
    def at(cls, text: str, place: str, line: int) -> Self:
        located = cls(text)
        located.place, located.line = place, line
        return located

    def error(self, problem: object, subjects: Iterable[str] = ()) -> InputError:
        return InputError(f"{self.place}: {problem}", subjects=subjects)


@dataclass(frozen=True)
class Condition:
    """A filter of the study file: parsed, and as it was written there."""

    filter: Filter
    text: Located

    @property
    def variables(self) -> list[Located]:
        return [Located.at(name, self.text.place, self.text.line) for name in self.filter.variables]


@dataclass
class StudyReading:
    """Pydantic's context: the whole file, to look names up in, and the problems found on the way."""

    content: Mapping[str, Any]
    problems: list[tuple[Located, str]] = field(default_factory=list)
    output: Mapping[str, Any] = field(default_factory=dict)  # the one that is being read
    statistics: tuple[Statistic, ...] = ()  # those that its type declares

    def refuse(self, key: str, problem: str) -> None:
        """Note a problem with a key of the output that is being read."""
        self.problems.append((located(next(each for each in self.output if each == key)), problem))

    def section(self, name: str) -> Mapping[str, Any]:
        section = self.content.get(name)
        return section if isinstance(section, dict) else {}

    def variable(self, name: str) -> Mapping[str, Any] | None:
        found = [spec for key, spec in self.section("variables").items() if key.upper() == name]
        return None if not found else found[0] if isinstance(found[0], dict) else {}


def reading(info: ValidationInfo) -> StudyReading:
    assert isinstance(info.context, StudyReading)
    return info.context


def known_keys(value: Any, valid: list[str], info: ValidationInfo) -> Any:
    """Set unknown keys aside as problems, so that the rest of the mapping is still checked."""
    if not isinstance(value, dict):
        return value
    for key in (key for key in value if key not in valid):
        hint = did_you_mean(key, valid) or f" The keys here are {', '.join(valid)}."
        if value[key] == "":
            hint += " If it is part of a text that holds a comma, put quotes around that text."
        reading(info).problems.append((key, f"'{key}' is not a key here.{hint}"))
    return {str(key): item for key, item in value.items() if key in valid}


class Spec(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        defer_optional_keys(cls)

    @model_validator(mode="before")
    @classmethod
    def _without_unknown_keys(cls, value: Any, info: ValidationInfo) -> Any:
        return known_keys(value, [each.alias or name for name, each in cls.model_fields.items()], info)


def located(value: Any) -> Located:
    if not isinstance(value, Located):
        raise ValueError("one text is expected here. Put quotes around it if it holds ': ' or begins with [ or {")
    if not value.strip():
        raise ValueError("it is empty. Give it a value, or remove the key")
    return value


def variable_name(value: Any) -> Located:
    name = located(value)
    return Located.at(name.strip().upper(), name.place, name.line)


def _condition(value: Any) -> Condition:
    text = located(value)
    return Condition(parse_filter(text), text)


def _declared(name: Located, info: ValidationInfo) -> Located:
    if reading(info).variable(name) is None:
        hint = did_you_mean(name, reading(info).section("variables"))
        raise ValueError(f"{name} is not under `variables`.{hint} Declare it there with its label")
    return name


def categorical(name: Located, info: ValidationInfo) -> Located:
    if "decimals" in (reading(info).variable(name) or {}):
        raise ValueError(f"{name} is continuous, since it has `decimals`. Derive categories from it with `groups`")
    return name


def require_order(name: Located, info: ValidationInfo) -> Located:
    if not {"levels", "groups"} & (reading(info).variable(name) or {}).keys():
        raise ValueError(f"`worst` needs an order. Give {name} its `levels`, from the mildest to the worst")
    return name


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def one_or_more(item: Any) -> BeforeValidator:
    """Lets a key that takes a list of `item` take a single one without brackets."""
    return BeforeValidator(_as_list, json_schema_input_type=item | list[item])


def short_for(key: str, spec: Any) -> BeforeValidator:
    """Lets a text stand for the mapping `{key: text}` of this spec."""
    return BeforeValidator(
        lambda value: {key: value} if isinstance(value, str) else value, json_schema_input_type=str | spec
    )


def distinct(values: Iterable[str]) -> None:
    seen: set[str] = set()
    for value in values:
        if value in seen:
            raise ValueError(f"'{value}' stands twice. Keep one of the two")
        seen.add(value)


def _distinct_names(names: tuple[Located, ...]) -> tuple[Located, ...]:
    distinct(names)
    return names


def _as_map(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    distinct(map(located, value))
    return {item: item for item in value}


def _distinct_variables(value: Any) -> Any:
    if isinstance(value, dict):
        distinct(key.upper() for key in value)
    return value


def _level(level: float) -> float:
    if not 0 < level < 1:
        raise ValueError(f"the level must lie between 0 and 1, but it is {level:g}. Write 0.95 for 95%")
    return level


def name_in(section: str) -> AfterValidator:
    def check(name: Located, info: ValidationInfo) -> Located:
        names = list(reading(info).section(section))
        if name not in names:
            hint = did_you_mean(name, names) or (f" It has {first_few(names, 12)}." if names else " Define it there.")
            if section == "data":  # ADaM's names are all alike, so the nearest is seldom the one that was meant
                hint += " Or add it there, with its path." if names else ""
            raise ValueError(f"'{name}' is not under `{section}`.{hint}")
        return name

    return AfterValidator(check)


# The key that gives an endpoint its kind, and the words for that kind.
ENDPOINT_KINDS = {"response": "yes-or-no", "value": "continuous", "censored": "time-to-event"}


def kind_key(endpoint: object) -> str:
    """Which of `ENDPOINT_KINDS` these keys of an endpoint have. With none it is yes-or-no, and lacks its `response`."""
    return next((key for key in ENDPOINT_KINDS if isinstance(endpoint, dict) and key in endpoint), "response")


def endpoint_with(key: str) -> AfterValidator:
    def check(name: Located, info: ValidationInfo) -> Located:
        if (own := kind_key(reading(info).section("endpoints")[name])) != key:
            raise ValueError(
                f"'{name}' is a {ENDPOINT_KINDS[own]} endpoint, and this needs a {ENDPOINT_KINDS[key]} one. "
                f"Name one that has `{key}`"
            )
        return name

    return AfterValidator(check)


# An editor reads 14.1 as a number and `true` as a boolean. We read both as text.
_SCALAR = {"type": ["string", "number", "boolean"]}
_STRING = WithJsonSchema({"type": "string"})
Text = Annotated[str, PlainValidator(lambda value: str(located(value)).strip("\r\n")), WithJsonSchema(_SCALAR)]
Word = Annotated[Located, PlainValidator(located), WithJsonSchema(_SCALAR)]
Name = Annotated[Located, PlainValidator(variable_name), _STRING]
Where = Annotated[Condition, PlainValidator(_condition), _STRING]
ConfidenceLevel = Annotated[float, AfterValidator(_level)]
Places = Annotated[int, Field(ge=0, le=10)]
Positive = Annotated[float, Field(gt=0)]
Filled = Field(min_length=1)
Distinct = AfterValidator(_distinct_names)
ByVariable = BeforeValidator(_distinct_variables)
Declared = AfterValidator(_declared)
Categorical = Annotated[Name, AfterValidator(categorical)]
Ordered = Annotated[Categorical, Declared, AfterValidator(require_order)]
Names = Annotated[tuple[Name, ...], one_or_more(str), Filled, Distinct]
Filters = Annotated[tuple[Where, ...], one_or_more(str)]
LabelMap = Annotated[
    dict[Word, Text],
    Filled,
    BeforeValidator(_as_map),
    WithJsonSchema(
        {"anyOf": [{"type": "array", "items": _SCALAR}, {"type": "object", "additionalProperties": _SCALAR}]}
    ),
]
DatasetName = Annotated[Word, name_in("data")]
PopulationName = Annotated[Word, name_in("populations")]
AnyEndpointName = Annotated[Word, name_in("endpoints")]
EndpointName = Annotated[AnyEndpointName, endpoint_with("response")]
EventsName = Annotated[Word, name_in("events")]
