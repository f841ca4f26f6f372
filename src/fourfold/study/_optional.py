"""Builds the check of an optional key only when a study file uses that key.

Every type of output has some thirty optional keys. To build them all would take longer than to compute a small table.
"""

from functools import cached_property
from typing import Annotated, Any

from pydantic import BaseModel, GetCoreSchemaHandler, GetJsonSchemaHandler, TypeAdapter, ValidationInfo
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema


class _OnFirstUse:
    """Stands for a field's annotations. A subclass inherits it with the field, and so shares the one check."""

    def __init__(self, annotation: Any) -> None:
        self._annotation = annotation

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        is_model = isinstance(self._annotation, type) and issubclass(self._annotation, BaseModel)
        return TypeAdapter(self._annotation, config=None if is_model else {"allow_inf_nan": False})

    def _check(self, value: Any, info: ValidationInfo) -> Any:
        return self._adapter.validate_python(value, context=info.context)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._check)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        generator = getattr(handler, "generate_json_schema")  # noqa: B009
        content: JsonSchemaValue = generator.generate_inner(self._adapter.core_schema)
        return content


def defer_optional_keys(model: type[BaseModel]) -> None:
    """A model that names itself, as a row with rows does, is left as it is."""
    for field in model.model_fields.values() if model.__pydantic_fields_complete__ else ():
        if not field.is_required() and not any(isinstance(each, _OnFirstUse) for each in field.metadata):
            annotation: Any = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
            field.metadata = [_OnFirstUse(annotation)]
