"""The objects that a PDF file is made of, and how each is written (ISO 32000-1, section 7.3)."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(eq=False)
class PdfObject:
    """A dictionary that others refer to by its number, with a `stream` of bytes or without.

    Among its entries a `str` is a name, `bytes` is a string, and another `PdfObject` is a reference.
    """

    entries: dict[str, Any] = field(default_factory=dict)
    stream: bytes | None = None

    def written(self, numbers: Mapping["PdfObject", int]) -> bytes:
        entries = self.entries if self.stream is None else {**self.entries, "Length": len(self.stream)}
        stream = b"" if self.stream is None else b"\nstream\n" + self.stream + b"\nendstream"
        return f"{numbers[self]} 0 obj\n{syntax(entries, numbers)}".encode() + stream + b"\nendobj\n"


def compressed(content: bytes, **entries: Any) -> PdfObject:
    return PdfObject({**entries, "Filter": "FlateDecode"}, zlib.compress(content))


def text_string(text: str) -> bytes:
    """Words for a bookmark or the file's title, on one line."""
    return f"\ufeff{' '.join(text.split())}".encode("utf-16-be")


def syntax(value: object, numbers: Mapping[PdfObject, int]) -> str:
    """Strings are written in hexadecimal, so that no text can be taken for PDF's own syntax."""
    match value:
        case PdfObject():
            return f"{numbers[value]} 0 R"
        case dict():
            return "<<" + " ".join(f"/{key} {syntax(each, numbers)}" for key, each in value.items()) + ">>"
        case list() | tuple():
            return "[" + " ".join(syntax(each, numbers) for each in value) + "]"
        case str():
            return f"/{value}"
        case bytes():
            return f"<{value.hex()}>"
        case float():
            return f"{value:.3f}"
    return "null" if value is None else str(value).lower()
