"""Reads a study file, and reports all its mistakes together, each with its line."""

import json
import os
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Generic, TypeVar

from pydantic import AfterValidator, ValidationError
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from fourfold._errors import InputError, did_you_mean, printable_name
from fourfold._folder import sha256
from fourfold._yaml import YamlFile, parse_yaml, read_bytes
from fourfold.study._definitions import Definitions
from fourfold.study._fields import Located, Spec, StudyReading, Text
from fourfold.study._reuse import written_out

REPORTED_ELSEWHERE = "reported_elsewhere"  # the type of an error that only repeats another
DEFAULTS = {"subjects": "adsl", "id": "USUBJID"}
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
    "too_long": "it has too many entries, and can have {max_length} at most",
}


_Spec = TypeVar("_Spec", bound=Definitions)
_Keys = TypeVar("_Keys", bound=Spec)


def _file_name(name: str) -> str:
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]{0,99}", name):
        raise ValueError("an output's name is its file name: write up to 100 lower case letters, digits and hyphens")
    if _WINDOWS_DEVICES.fullmatch(name):
        raise ValueError("Windows allows no file of this name. Choose another")
    return name


OutputName = Annotated[Text, AfterValidator(_file_name)]


@dataclass(frozen=True, eq=False)
class Loaded(Generic[_Spec]):
    """A study file that has been read and checked. Its paths are relative to `folder`."""

    spec: _Spec
    name: str
    folder: Path
    sha256: str


def load(study: str | os.PathLike[str] | Mapping[str, Any], model: type[_Spec]) -> Loaded[_Spec]:
    """Read a study file, or the same content as Python mappings, lists and scalars. `model` knows the outputs."""
    if isinstance(study, Mapping):
        text, file = _as_file(study, "the study")
        return Loaded(_validate(file, model), "Python mapping", Path(), sha256(text.encode("utf-8", "replace")))
    path = Path(study)
    content = read_bytes(path)
    return Loaded(
        _validate(parse_yaml(content, str(path)), model), printable_name(path.name), path.parent, sha256(content)
    )


def read_keys(keys: Mapping[str, Any], model: type[_Keys], name: str) -> _Keys:
    """Check keys that Python code gave as a study file would. `name` leads each error."""
    file = _as_file(keys, name)[1]
    return _checked(file, StudyReading(_located(file.content, file, ())), model)


def _as_file(content: Mapping[str, Any], name: str) -> tuple[str, YamlFile]:
    text = unicodedata.normalize("NFC", json.dumps(content, default=str, ensure_ascii=False))
    return text, YamlFile(name, json.loads(text, parse_int=str, parse_float=str), {})


def _validate(file: YamlFile, model: type[_Spec]) -> _Spec:
    if not isinstance(file.content, dict):
        raise InputError(f"{file.name} is not a study file, which begins `version: 1`. `fourfold init DIR` writes one.")
    if (version := file.content.get("version", "1")) != "1":
        place = _place(file, ["version"])
        raise InputError(f"{place}: this fourfold reads version 1, not '{version}'. Write `version: 1`, or upgrade it.")
    content = _located({**DEFAULTS, **file.content}, file, ())
    reading = StudyReading(content)
    if isinstance(content.get("outputs"), dict):
        content["outputs"] = written_out(content["outputs"], reading.problems)
    return _checked(file, reading, model)


def _checked(file: YamlFile, reading: StudyReading, model: type[_Keys]) -> _Keys:
    problems = []
    try:
        spec = model.model_validate(reading.content, context=reading)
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


def located_errors(invalid: ValidationError, keys: Any) -> ValidationError:
    """The same errors, each with the place where its key was written, which is elsewhere for an inherited key."""
    errors = []
    for error in invalid.errors():
        context = error.get("ctx", {})
        path = [key for key in error["loc"] if key != "[key]"][: -1 if error["type"] == "missing" else None]
        written = context.get("written") or _written_at(keys, path)
        kind = PydanticCustomError(error["type"], error["msg"].replace("{", "("), {**context, "written": written})
        errors.append(InitErrorDetails(type=kind, loc=error["loc"], input=error["input"]))
    return ValidationError.from_exception_data(invalid.title, errors)


def _written_at(content: Any, keys: Sequence[str | int]) -> Located | None:
    found = None
    for key in keys:
        if isinstance(content, dict) and key in content:
            found = next(each for each in content if each == key)
        elif isinstance(content, list) and isinstance(key, int) and key < len(content):
            entry = content[key]
            found = entry if isinstance(entry, Located) else _last_key(entry) or found
        elif isinstance(key, int):
            continue  # one value stands for a list of one
        else:
            break
        content = content[key]
    return found if isinstance(found, Located) else None


def _last_key(entry: Any) -> Any:
    """An entry of a list is known by a key of its own, and those come after any that it inherits."""
    return next(reversed(entry), None) if isinstance(entry, dict) else None


def _problem(file: YamlFile, error: ErrorDetails) -> tuple[int, str]:
    keys = [key for key in error["loc"] if key != "[key]"]
    context, given = error.get("ctx", {}), error["input"]
    if error["type"] == "missing":
        key = keys.pop()
        why = ", since it is a decision of the analysis plan" if key in _DECISIONS else ""
        text = f"`{key}` is required{why}. Add it"
    elif error["type"] == "literal_error":
        valid = re.findall(r"'([^']+)'", context["expected"])
        text = f"'{given}' is not allowed here.{did_you_mean(str(given), valid)} Choose one of: {', '.join(valid)}"
    elif error["type"] == "value_error":
        text = str(context["error"])
    elif error["type"] in _WORDING:
        text = _WORDING[error["type"]].format(input=given, **context)
    else:
        text = f"{error['msg'].replace('Input should', 'it must')}, but it is {given!r:.60}"
    if written := context.get("written"):
        return written.line, f"{written.place}: {_sentence(text)}"
    return file.line(keys), f"{_place(file, keys)}: {_sentence(text)}"


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?", "^")) else f"{text}."
