"""`parts`: several analyses stacked in one table. Each part inherits the keys that stand beside `parts`."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import ValidationInfo, model_validator

from fourfold._errors import did_you_mean
from fourfold.analysis.outputs._base import Output, PopulationOutput, TableOutput
from fourfold.analysis.outputs._registry import AnyOutput, output_class
from fourfold.study import Filled, Located, is_unset, reading, resolve_like

# These keys belong to the table as a whole, or wrap its parts, and so are not handed down.
_OF_THE_WHOLE = ("footnotes", "subtitles", "generated_footnotes", "labels", "stub", "across")
_NOT_INHERITED = (*_OF_THE_WHOLE, "parts", "heading", "by", "page_by", "formats")


def _as_list(parts: Any) -> Any:
    """A mapping gives each part its heading."""
    if not isinstance(parts, dict):
        return parts
    return [
        {Located.at("heading", heading.place, heading.line): heading} | keys if isinstance(keys, dict) else keys
        for heading, keys in parts.items()
    ]


def _keys_of(model: type[Output]) -> set[str]:
    return {field.alias or name for name, field in model.model_fields.items()}


def _inherit(part: dict[str, Any], above: dict[str, Any]) -> tuple[dict[str, Any], set[str]]:
    """The part with the keys that it inherits, and the keys of `above` that a part of its type can have."""
    model = output_class(above | part)
    known = set(above) if model is None or model is Parts else _keys_of(model) & set(above)
    inherited = {key: value for key, value in above.items() if key in known and key not in part}
    sources = [{key: each[key] for key in ("data", "events", "endpoint") if key in each} for each in (above, part)]
    if sources[1]:
        inherited = {key: value for key, value in inherited.items() if key not in ("data", "events")}
    own = {key: value for key, value in part.items() if not is_unset(value)}
    if all(sources) and sources[0] != sources[1]:  # they were written for other records
        inherited = {key: value for key, value in inherited.items() if key not in ("where", "take")}
    elif "where" in own and "where" in above:
        own["where"] = [each for keys in (above, own) for each in _listed(keys["where"])]
    return inherited | own, known


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


class Parts(PopulationOutput):
    """A table of several analyses, one under another."""

    type: Literal["parts"] = "parts"
    parts: Annotated[tuple[AnyOutput, ...], Filled]

    @classmethod
    def prepare(cls, keys: Any, info: ValidationInfo) -> Any:
        context, parts = reading(info), _as_list(keys["parts"])
        if not isinstance(parts, list):
            return {key: value for key, value in keys.items() if key != "type"}
        above = {key: value for key, value in keys.items() if key not in _NOT_INHERITED}
        own, used, written = _keys_of(cls) - {"type", "where", "take"}, {"type"}, []
        for given in parts:
            part = resolve_like(given, context.section("outputs"), context.problems)
            if isinstance(part, dict):
                for key in given.keys() & set(_OF_THE_WHOLE):
                    place = next(each for each in given if each == key)
                    context.problems.append((place, f"`{key}` belongs to the whole table. Move it up, beside `parts`"))
                part, known = _inherit({key: each for key, each in part.items() if key not in _OF_THE_WHOLE}, above)
                used |= known
            written.append(part)
        for key in (key for key in keys if key not in own and key not in used):
            context.problems.append(
                (key, f"'{key}' is not a key here, nor of any part.{did_you_mean(key, own | used)}")
            )
        return {key: written if key == "parts" else value for key, value in keys.items() if key in own}

    @model_validator(mode="after")
    def _parts_are_tables(self) -> "Parts":
        if not all(isinstance(part, TableOutput) for part in self.parts):
            raise ValueError("a listing cannot be a part of a table. Make it an output of its own")
        return self

    @property
    def sections(self) -> tuple[Output, ...]:
        return self.parts

    def changed(self, changes: Mapping[str, Any]) -> Self:
        parts = tuple(part.changed(changes) for part in self.parts)
        return super().changed(changes).model_copy(update={"parts": parts})
