"""Reads a format's `style.yaml.j2`, of which a house style gives only the keys that change."""

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, Field, ValidationError

from fourfold._errors import InputError, did_you_mean
from fourfold._templating import Templates
from fourfold._yaml import parse_yaml

FontName = Annotated[str, Field(pattern=r'^[^"\x00-\x1f]{1,31}$')]
_Style = TypeVar("_Style", bound=BaseModel)


def style_from(templates: Templates, template: str, model: type[_Style], **variables: Any) -> _Style:
    default, own = (
        parse_yaml(templates.render(name, **variables).encode(), f"Template {name}")
        for name in (f"default/{template}", template)
    )
    keys = model.model_fields
    if not isinstance(own.content or {}, dict):
        raise InputError(f"{own.name} must be lines such as 'font: Arial'. Its keys are {', '.join(keys)}.")
    try:
        return model.model_validate(default.content | (own.content or {}))
    except ValidationError as error:
        problem = error.errors()[0]
        key = str(problem["loc"][0])
        fault = (
            f"is {problem['input']!r}. {problem['msg']}." if key in keys else f"is unknown.{did_you_mean(key, keys)}"
        )
        raise InputError(f"{own.name}, line {own.line([key])}: {key} {fault}") from None
