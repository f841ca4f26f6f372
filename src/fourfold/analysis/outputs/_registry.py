"""The types of output by name. A type's module is imported only when a study file uses it."""

from importlib import import_module
from typing import Annotated, Any, Literal

from pydantic import (
    PlainValidator,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
    create_model,
)
from pydantic.json_schema import models_json_schema

from fourfold.analysis.outputs._base import Output
from fourfold.study import located_errors, reading

# Each type's module in this folder, and its class. Its footnotes are in templates/wording/types/NAME.txt.j2.
TYPES = {
    "counts": ("_counts", "Counts"),
    "summary": ("_summary", "Summary"),
    "responder": ("_responder", "Responder"),
    "continuous": ("_continuous", "Continuous"),
    "repeated": ("_repeated", "Repeated"),
    "titres": ("_titres", "Titres"),
    "time-to-event": ("_time_to_event", "TimeToEvent"),
    "sensitivity": ("_sensitivity", "Sensitivity"),
    "subgroups": ("_subgroups", "Subgroups"),
    "tipping-point": ("_tipping", "TippingPoint"),
    "shift": ("_shift", "Shift"),
    "vaccine-efficacy": ("_efficacy", "VaccineEfficacy"),
    "terms": ("_terms", "Terms"),
    "rates": ("_rates", "Rates"),
    "own-results": ("_own_results", "OwnResults"),
    "multiplicity": ("_multiplicity", "Multiplicity"),
    "listing": ("_listing", "Listing"),
    "parts": ("_parts", "Parts"),
}


def output_class(keys: Any) -> type[Output] | None:
    """The class for these keys of a study file, or None where they name no type."""
    name = ("parts" if "parts" in keys else keys.get("type")) if isinstance(keys, dict) else None
    if not isinstance(name, str) or name not in TYPES:
        return None
    module, class_name = TYPES[name]
    found: type[Output] = getattr(import_module(f"{__package__}.{module}"), class_name)
    return found


def read_output(keys: Any, info: ValidationInfo) -> Output:
    """Check one output's keys, by its type."""
    if (model := output_class(keys)) is None:
        names: Any = tuple(name for name in TYPES if name != "parts")
        field: Any = (Literal[names], ...)
        create_model("Typed", type=field).model_validate(keys)  # it raises the error that any other key would
        raise AssertionError("an output with no type was accepted")
    context = reading(info)
    outer = context.output, context.statistics
    context.output, context.statistics = keys, model.statistics
    try:
        prepared = model.prepare(keys, info)
        return model.model_validate(prepared, context=context)
    except ValidationError as invalid:
        raise located_errors(invalid, prepared) from None
    finally:
        context.output, context.statistics = outer


AnyOutput = Annotated[Output, PlainValidator(read_output), WithJsonSchema({"type": "object"})]


def output_schemas() -> tuple[dict[str, Any], dict[str, Any]]:
    """The JSON schema of an output, and the definitions that it refers to.

    An output that inherits keys, through `like` or `parts`, is checked only when the study is loaded.
    """
    models = [model for name in TYPES if name != "parts" and (model := output_class({"type": name}))]
    references, whole = models_json_schema([(model, "validation") for model in models])
    for model in models:
        whole["$defs"][model.__name__]["properties"]["for_each"] = {"type": ["array", "object"]}
    inheriting = [{"type": "object", "required": [key]} for key in ("like", "parts")]
    return {"anyOf": [*references.values(), *inheriting]}, whole["$defs"]
