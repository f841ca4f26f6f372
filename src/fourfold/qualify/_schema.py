"""What the stored formats share: strict frozen models, and errors that give the line."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, PlainSerializer, StringConstraints, ValidationError

from fourfold._errors import InputError
from fourfold._yaml import parse_yaml, read_bytes

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
# Reports print `function:method`. results.json keeps the `function/method` that programs have read since version 1.
MethodName = Annotated[
    str,
    AfterValidator(lambda name: name.replace("/", ":")),
    PlainSerializer(lambda name: name.replace(":", "/"), when_used="json"),
]
Model = TypeVar("Model", bound=BaseModel)


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class YamlVersion1(Frozen):
    version: Literal["1"] = "1"


def first_problem(error: ValidationError, name: str, line: Callable[[Sequence[str | int]], int]) -> str:
    first = error.errors()[0]
    key = ".".join(str(step) for step in first["loc"] if isinstance(step, str) and not step.endswith("]"))
    problem = first["msg"].removeprefix("Value error, ").rstrip(".")
    return f"{name}, line {line(first['loc'])}: {f'at {key}, ' if key else ''}{problem[0].lower()}{problem[1:]}."


def parse_model(model: type[Model], content: bytes, name: str, *, bare_list: str = "") -> Model:
    """A YAML file as a model. One that is a bare list stands for version 1, with that list under `bare_list`."""
    file = parse_yaml(content, name)
    bare = bool(bare_list) and isinstance(file.content, list)
    try:
        return model.model_validate({bare_list: file.content} if bare else file.content)
    except ValidationError as error:
        raise InputError(first_problem(error, name, lambda place: file.line(place[bare:]))) from None


def read_model(model: type[Model], path: Path) -> Model:
    return parse_model(model, read_bytes(path), str(path))
