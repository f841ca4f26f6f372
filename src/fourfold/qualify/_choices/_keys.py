"""Finds every key of the study file in its JSON schema, and the places where a study uses each."""

import inspect
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from pydantic import BaseModel

from fourfold.analysis import json_schema

Schema = Mapping[str, Any]
KeyPath = tuple[str | int, ...]

# These are written out before an output is checked, so no type's schema describes them.
REUSE_KEYS = ("like", "for_each", "parts")
# These say what kind of file or output it is, so nothing could be computed without them.
_NOT_CHOICES = ("version", "outputs", "type", "for_each")


class KeyUse(NamedTuple):
    """A place where a study gives a key, or leaves it to its default. `values` are those that the schema lists."""

    key: str
    path: KeyPath
    given: Any
    default: str | None
    values: tuple[str, ...]

    @property
    def chosen(self) -> list[str]:
        """The listed values that apply here."""
        given = self.default if self.given is None else self.given
        return [each for each in self.values if (each in given if isinstance(given, list | dict) else each == given)]


@cache
def _schema() -> Schema:
    return json_schema()


def _subclasses(model: type[BaseModel]) -> Iterator[type[BaseModel]]:
    for each in model.__subclasses__():
        yield each
        yield from _subclasses(each)


@cache
def _key_name(title: str, key: str) -> str:
    """Such as `MarginCompare.better`: after the class that declares it, so a key that many types inherit is one."""
    models = (each for each in _subclasses(BaseModel) if each.__module__.startswith("fourfold."))
    for model in (each for each in models if each.__name__ == title):
        for field in (name for name, info in model.model_fields.items() if (info.alias or name) == key):
            title = next(each.__name__ for each in model.__mro__ if field in inspect.get_annotations(each))
    return f"{title.lstrip('_')}.{key}"


def _branches(schema: Schema | bool) -> Iterator[Schema]:
    """The alternatives that a schema allows, with its references looked up."""
    if isinstance(schema, bool):
        return
    if "$ref" in schema:
        yield from _branches(_schema()["$defs"][schema["$ref"].rpartition("/")[2]])
    elif alternatives := schema.get("anyOf") or schema.get("oneOf"):
        yield from (branch for each in alternatives for branch in _branches(each))
    else:
        yield schema


def _listed(schema: Schema) -> tuple[str, ...]:
    """The words that a key allows: alone, in a list, or as the keys or values of a mapping."""
    words: list[str] = []
    for each in _branches(schema):
        words += each.get("enum", [each["const"]] if "const" in each else [])
        words += ["true", "false"] if each.get("type") == "boolean" else []
        for inner in ("items", "propertyNames"):
            words += _listed(each[inner]) if inner in each else []
    return tuple(dict.fromkeys(map(str, words)))


def _properties(schema: Schema) -> Iterator[tuple[str, str, Schema]]:
    """Each key as it is written, with its name in the matrix and its own schema."""
    for key, own in schema.get("properties", {}).items():
        if key not in _NOT_CHOICES:
            yield key, _key_name(schema["title"], key), own


def study_keys() -> dict[str, tuple[str, ...]]:
    """Each key, with its listed values."""
    found: dict[str, tuple[str, ...]] = {f"Output.{key}": () for key in REUSE_KEYS}
    schemas = [_schema()]
    for schema in schemas:  # it grows with those that each one holds
        inner = [schema.get("items", False), schema.get("additionalProperties", False)]
        inner += schema.get("properties", {}).values()
        found |= {name: _listed(own) for _, name, own in _properties(schema)}
        for branch in (branch for each in inner for branch in _branches(each)):
            if not any(branch is each for each in schemas):
                schemas.append(branch)
    return dict(sorted(found.items()))


def key_uses(content: Mapping[str, Any]) -> Iterator[KeyUse]:
    """In a study whose `like` and `for_each` have been written out."""
    yield from _uses({key: value for key, value in content.items() if key != "outputs"}, _schema(), ())
    for name, keys in content["outputs"].items():
        yield from _output_uses(keys, ("outputs", name), None)


def _output_uses(keys: Mapping[str, Any], path: KeyPath, inherited_type: str | None) -> Iterator[KeyUse]:
    """A key beside `parts` is one of its parts'. A part's defaults are unknown, since it may inherit the key."""
    kind, parts = keys.get("type", inherited_type), keys.get("parts", [])
    named = list(parts.items() if isinstance(parts, dict) else enumerate(parts))
    kinds = [kind, *(part.get("type") for _, part in named)]
    alternatives = _branches(_schema()["properties"]["outputs"]["additionalProperties"])
    for schema in (
        each for each in alternatives if each.get("properties", {}).get("type", {}).get("const", "") in kinds
    ):
        uses = _keys_used(keys, schema, path)
        yield from (use for use in uses if use.given is not None or not (parts or "parts" in path))
    if parts:
        yield KeyUse("Output.parts", (*path, "parts"), parts, None, ())
    for place, part in named:
        yield from _output_uses(part, (*path, "parts", place), kind)


def _uses(value: Any, schema: Schema | bool, path: KeyPath) -> Iterator[KeyUse]:
    for branch in _branches(schema):
        if isinstance(value, list) and "items" in branch:
            for index, each in enumerate(value):
                yield from _uses(each, branch["items"], (*path, index))
        elif isinstance(value, dict) and "properties" in branch:
            required = set(branch.get("required", ())) - set(_NOT_CHOICES)
            if required <= value.keys() <= branch["properties"].keys():
                yield from _keys_used(value, branch, path)
                return
        elif isinstance(value, dict):
            for name, each in value.items():
                yield from _uses(each, branch.get("additionalProperties", False), (*path, name))


def _keys_used(keys: Mapping[str, Any], schema: Schema, path: KeyPath) -> Iterator[KeyUse]:
    for key, name, own in _properties(schema):
        default = own.get("default")
        default = default[0] if isinstance(default, list) and default else default
        yield KeyUse(name, (*path, key), keys.get(key), None if default is None else str(default).lower(), _listed(own))
        yield from _uses(keys.get(key), own, (*path, key))
