"""Reads YAML as data alone: every scalar is text, and every key remembers its line."""

import codecs
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from fourfold._errors import InputError, warn

MOST_BYTES = 2 * 2**20
MOST_DEPTH = 32
MOST_VALUES = 200_000  # with every alias expanded
_NO_BREAK_MEND = "There is a no-break space on or just above this line. Type an ordinary space in its place."

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class YamlFile:
    """`content` is made of str, list and dict. An empty file gives None."""

    name: str
    content: Any
    lines: dict[Place, int]

    def line(self, place: Sequence[str | int]) -> int:
        """The line of this key, or of the nearest one above it that the file has."""
        prefixes = (tuple(place[:length]) for length in range(len(place), 0, -1))
        return next((self.lines[prefix] for prefix in prefixes if prefix in self.lines), 1)


def read_yaml(path: Path) -> YamlFile:
    return parse_yaml(read_bytes(path), str(path))


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if len(content) > MOST_BYTES:
        raise InputError(f"{path} is larger than {MOST_BYTES >> 20} MiB, the limit for a YAML file. Check the path.")
    return content


def parse_yaml(content: bytes, name: str) -> YamlFile:
    text = unicodedata.normalize("NFC", _decoded(content, name))  # as the text of datasets is
    builder = _Builder(name, iter(YAML(typ="base", pure=True).parse(text)))
    try:
        document = builder.document()
    except MarkedYAMLError as error:
        raise InputError(_syntax_message(name, text, error)) from None
    except (YAMLError, AssertionError) as error:  # ruamel asserts on an unknown %YAML version
        raise InputError(f"{name} is not YAML: {str(error).splitlines()[0]}. Check the path.") from None
    if builder.repeated:
        raise InputError("\n".join(builder.repeated))
    return YamlFile(name, document, builder.lines)


def _decoded(content: bytes, name: str) -> str:
    try:
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return content.decode("utf-16")
        if b"\0" in content[:2]:
            return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
        try:
            return content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252")
    except UnicodeDecodeError:
        raise InputError(f"{name} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.") from None
    warn(f"{name} is not UTF-8, and was read as Windows-1252. Save it as UTF-8 if its accents look wrong.")
    return text


def _syntax_message(name: str, text: str, error: MarkedYAMLError) -> str:
    mark, problem = error.problem_mark or error.context_mark, str(error.problem)
    line = mark.line + 1 if mark else 1
    begun = error.context_mark.line + 1 if error.context_mark else line
    context = f" ({error.context}, from line {begun})" if begun != line else ""
    if any("\xa0" in each for each in text.split("\n")[max(begun - 2, 0) : line]):
        fix = _NO_BREAK_MEND
    elif "\\t" in problem:
        fix = "Indent with spaces, not tabs."
    elif "escape" in problem:
        fix = "Write a Windows path with forward slashes, or in single quotes."
    else:
        fix = "Check the indent, and put quotes around a text that holds ': ' or begins with a sign such as > or %."
    return f"{name}, line {line}: {problem}{context}. {fix}"


class _Builder:
    """Builds from the parser's events, so that no tag is ever constructed and the limits act early."""

    def __init__(self, name: str, stream: Iterator[Any]) -> None:
        self.name, self.stream = name, stream
        self.lines: dict[Place, int] = {}
        self.repeated: list[str] = []
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0

    def document(self) -> Any:
        documents = 0
        content = None
        for event in self.stream:
            if isinstance(event, events.DocumentStartEvent):
                documents += 1
                if documents > 1:
                    raise self.error(event, "a second document begins. Remove the line of dashes.")
                content = self.value(next(self.stream), ())
        return content

    def value(self, event: Any, place: Place) -> Any:
        before = self.values
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.error(event, f"*{event.anchor} names no earlier anchor. Put quotes around a text.")
            value, size = self.anchors[event.anchor]
            self.count(event, size)
            return value
        if event.tag is not None:
            raise self.error(event, f"the tag {event.tag} is refused. Remove it, or put quotes around the text.")
        if len(place) > MOST_DEPTH:
            raise self.error(event, f"the nesting is deeper than {MOST_DEPTH} levels. Check the brackets.")
        self.count(event, 1)
        if isinstance(event, events.ScalarEvent):
            value = event.value
        elif isinstance(event, events.SequenceStartEvent):
            value = self.sequence(place)
        else:
            value = self.mapping(place)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before
        return value

    def sequence(self, place: Place) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.stream), events.SequenceEndEvent):
            self.lines[(*place, len(items))] = event.start_mark.line + 1
            items.append(self.value(event, (*place, len(items))))
        return items

    def mapping(self, place: Place) -> dict[str, Any]:
        items: dict[str, Any] = {}
        while not isinstance(event := next(self.stream), events.MappingEndEvent):
            key = self.value(event, (*place, ""))
            if not isinstance(key, str):
                raise self.error(event, "a key must be text. Put quotes around it.")
            if key != key.strip("\xa0") and not getattr(event, "style", None):
                raise self.error(event, f"'{key.strip()}' cannot be read as a key. {_NO_BREAK_MEND}")
            if key in items:
                first = self.lines[(*place, key)]
                self.repeated.append(str(self.error(event, f"'{key}' is also on line {first}. Keep one of the two.")))
            self.lines[(*place, key)] = event.start_mark.line + 1
            items[key] = self.value(next(self.stream), (*place, key))
        return items

    def count(self, event: Any, values: int) -> None:
        self.values += values
        if self.values > MOST_VALUES:
            raise self.error(event, f"the file expands to more than {MOST_VALUES} values. Use fewer aliases.")

    def error(self, event: Any, problem: str) -> InputError:
        return InputError(f"{self.name}, line {event.start_mark.line + 1}: {problem}")
