"""Reads a study file, and reports all its mistakes together, each with its line."""

import json
import os
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, ValidationError
from pydantic_core import ErrorDetails

from fourfold._errors import InputError, did_you_mean
from fourfold._folder import sha256
from fourfold._yaml import YamlFile, parse_yaml, read_bytes
from fourfold.analysis.outputs import REPORTED_ELSEWHERE, AnyOutput
from fourfold.study._definitions import Definitions
from fourfold.study._fields import Filled, Located, Reading, Text

_DEFAULTS = {"subjects": "adsl", "id": "USUBJID"}
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_DECISIONS = ("method", "interval", "missing")
_WORDING = {
    "float_parsing": "a number is expected, with a decimal point, but it is '{input}'",
    "int_parsing": "a whole number is expected, but it is '{input}'",
    "bool_parsing": "write true or false, not '{input}'",
    "tuple_type": "a list is expected, as in [A, B]",
    "dict_type": "a mapping is expected, as in `name: value`",
    "model_type": "a mapping is expected, as in `key: value`",
    "model_attributes_type": "a mapping is expected, as in `key: value`",
    "too_short": "it is empty. Give it at least one entry",
    "too_long": "it has {actual_length} entries, and can have {max_length} at most",
    "union_tag_not_found": "`type` is required",
}


def _file_name(name: str) -> str:
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]{0,99}", name):
        raise ValueError("an output's name is its file name: write up to 100 lower case letters, digits and hyphens")
    if _WINDOWS_DEVICES.fullmatch(name):
        raise ValueError("Windows allows no file of this name. Choose another")
    return name


class StudyFile(Definitions):
    """A fourfold study file, version 1."""

    outputs: Annotated[dict[Annotated[Text, AfterValidator(_file_name)], AnyOutput], Filled]


@dataclass(frozen=True, eq=False)
class Study:
    spec: StudyFile
    name: str
    folder: Path
    sha256: str


def load_study(study: str | os.PathLike[str] | Mapping[str, Any]) -> Study:
    """Read a study file, or the same content as Python mappings, lists and scalars."""
    if isinstance(study, Mapping):
        text = unicodedata.normalize("NFC", json.dumps(study, default=str, ensure_ascii=False))
        file = YamlFile("the study", json.loads(text, parse_int=str, parse_float=str), {})
        return Study(_validated(file), "Python mapping", Path(), sha256(text.encode("utf-8", "replace")))
    path = Path(study)
    content = read_bytes(path)
    return Study(_validated(parse_yaml(content, str(path))), path.name, path.parent, sha256(content))


def json_schema() -> dict[str, Any]:
    schema = StudyFile.model_json_schema()
    schema["required"] = [key for key in schema["required"] if key not in _DEFAULTS]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _validated(file: YamlFile) -> StudyFile:
    if not isinstance(file.content, dict):
        raise InputError(f"{file.name} is not a study file, which begins `version: 1`. `fourfold init DIR` writes one.")
    if (version := file.content.get("version", "1")) != "1":
        place = _place(file, ["version"])
        raise InputError(f"{place}: this fourfold reads version 1, not '{version}'. Write `version: 1`, or upgrade it.")
    reading = Reading(_located({**_DEFAULTS, **file.content}, file, ()))
    problems = []
    try:
        spec = StudyFile.model_validate(reading.content, context=reading)
    except ValidationError as invalid:
        problems = [_problem(file, error) for error in _first_causes(invalid.errors())]
    problems += [(key.line, f"{key.place}: {_sentence(text)}") for key, text in reading.problems]
    if problems:
        raise InputError("\n".join(dict.fromkeys(text for _, text in sorted(problems, key=lambda each: each[0]))))
    return spec


def _place(file: YamlFile, keys: Sequence[str | int]) -> str:
    line = [f"line {file.line(keys)}"] if file.lines else []
    named = ".".join(key for key in keys if isinstance(key, str))
    return ", ".join([file.name, *line, *filter(None, [named])])


def _located(value: Any, file: YamlFile, keys: tuple[str | int, ...]) -> Any:
    if isinstance(value, dict):
        return {_located(k, file, (*keys, k)): _located(item, file, (*keys, k)) for k, item in value.items()}
    if isinstance(value, list):
        return [_located(item, file, (*keys, index)) for index, item in enumerate(value)]
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else value
    return Located.at(text, _place(file, keys), file.line(keys))


def _first_causes(errors: list[ErrorDetails]) -> list[ErrorDetails]:
    """A list is not also too short because its entries were refused."""
    parents = {error["loc"][:length] for error in errors for length in range(len(error["loc"]))}
    return [
        e for e in errors if e["type"] != REPORTED_ELSEWHERE and not (e["type"] == "too_short" and e["loc"] in parents)
    ]


def _problem(file: YamlFile, error: ErrorDetails) -> tuple[int, str]:
    keys = [key for key in error["loc"] if key != "[key]"]
    if keys[:1] == ["outputs"]:
        del keys[2:3]  # pydantic puts the type there
    context, given = error.get("ctx", {}), error["input"]
    if error["type"] == "missing":
        key = keys.pop()
        why = ", since it is a decision of the analysis plan" if key in _DECISIONS else ""
        text = f"`{key}` is required{why}. Add it"
    elif error["type"] in ("literal_error", "union_tag_invalid"):
        valid = re.findall(r"'([^']+)'", context.get("expected") or context["expected_tags"])
        keys, given = ([*keys, "type"], context["tag"]) if "tag" in context else (keys, given)
        text = f"'{given}' is not allowed here.{did_you_mean(str(given), valid)} Choose one of: {', '.join(valid)}"
    elif error["type"] == "value_error":
        text = str(context["error"])
    elif error["type"] in _WORDING:
        text = _WORDING[error["type"]].format(input=given, **context)
    else:
        text = f"{error['msg'].replace('Input should', 'it must')}, but it is {given!r:.60}"
    return file.line(keys), f"{_place(file, keys)}: {_sentence(text)}"


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?", "^")) else f"{text}."
