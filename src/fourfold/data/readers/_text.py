"""Finds the encoding of a text file, and the delimiter between its fields."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress

from fourfold._errors import InputError, warn
from fourfold.data.readers._contents import variable_name
from fourfold.data.readers._utf8 import has_utf8, is_cut_utf8

SAMPLE = 2**17  # characters

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_DECLARED_DELIMITER = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*[\r\n]', re.IGNORECASE)
_DELIMITERS = "\t;|,"  # a comma is the likeliest to occur by chance, so it loses a tie
_MEND = "Save it as UTF-8, or name its `encoding`."


def decode_text(content: bytes, name: str, encoding: str | None = None) -> str:
    """A file's text, without its byte-order mark. Where it is not Unicode, it is Windows-1252, with a warning.

    In UTF-8, what is left of a character that was cut in half becomes U+FFFD.
    """
    return _decoded(content, name, encoding)[0].removeprefix("\ufeff")


def text_lines(content: bytes, name: str, encoding: str | None) -> io.TextIOWrapper:
    """As `decode_text`, but a line at a time, which takes far less memory."""
    found = _decoded(content, name, encoding)[1]
    return io.TextIOWrapper(io.BytesIO(content), found, "replace", newline="")


def _decoded(content: bytes, name: str, stated: str | None) -> tuple[str, str]:
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    known = marked or stated or _unmarked_utf16(content[:400])
    encoding = known or "utf-8"
    try:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            if encoding.startswith("utf-8") and is_cut_utf8(content, declared=bool(known)):
                text = content.decode(encoding, "replace")
            elif known or has_utf8(content):  # partly UTF-8: Windows-1252 would garble that part
                raise
            else:
                text = content.decode(encoding := "cp1252")
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{name}, line {line}: the text is not {encoding.upper()}, or is cut short. {_MEND}") from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file, or is damaged: it holds null characters. Export it again.")
    if not known and encoding == "cp1252":
        warn_of_windows_1252(name)
    return text, encoding


def warn_of_windows_1252(name: str) -> None:
    warn(
        f"{name} is not UTF-8, and was read as Windows-1252. "
        "If its accents look wrong, save it as UTF-8, or give a dataset its `encoding`."
    )


def _unmarked_utf16(start: bytes) -> str | None:
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def declared_delimiter(text: str) -> str | None:
    """The delimiter that a first line such as Excel's `sep=;` declares."""
    match = _DECLARED_DELIMITER.match(text)
    return match[1] if match else None


def detect_delimiter(text: str, names: Collection[str] = ()) -> str:
    """The delimiter that shows most of `names` in one line, or else gives most lines the same number of fields."""
    sample = text[:SAMPLE]

    def fit(delimiter: str) -> tuple[int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows.extend(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True))
        named = max((len(set(map(variable_name, row)).intersection(names)) for row in rows[:100]), default=0)
        return named, max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    fits = {delimiter: fit(delimiter) for delimiter in _DELIMITERS}
    best = max(fits, key=fits.__getitem__)
    return declared_delimiter(sample) or (best if fits[best][1] else ",")
