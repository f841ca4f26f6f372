"""RTF templates in which every value is escaped, so that data is never markup."""

import re
import struct
from functools import lru_cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from fourfold._errors import InputError
from fourfold._templating import RTF_DELIMITERS, Templates
from fourfold.render._characters import printable

_SPECIAL = re.compile(r"[\\{}\t]|\r\n|[\r\n\x85\u2028\u2029]")
_WRITTEN = {"\\": r"\\", "{": r"\{", "}": r"\}", "\t": r"\tab "}
_NOT_ASCII = re.compile(r"[^\x00-\x7e]+")


class RtfTemplates:
    def __init__(self, overrides: Path | None = None) -> None:
        # Autoescaping marks what macros and blocks return as finished, and `finalize` leaves it nothing else to do.
        remembered = lru_cache(maxsize=2**14, typed=True)(escaped)
        self._templates = Templates(
            overrides,
            filters={"e": escaped, "escape": escaped},
            finalize=lambda value: remembered(value) if type(value) in (str, int) else escaped(value),
            autoescape=True,
            **RTF_DELIMITERS,
        )

    def render(self, name: str, /, **variables: Any) -> Markup:
        text = self._templates.render(f"rtf/{name}.j2", **variables)
        if unclosed := _count(text, "{") - _count(text, "}"):
            more, fewer = "{}" if unclosed > 0 else "}{"
            raise InputError(
                f"Template rtf/{name}.j2, or one that it includes, has more {more} than {fewer}, so Word could not "
                f"open the file. Pair them, or write \\{more} to print one."
            )
        return Markup(text)


def escaped(value: object) -> Markup:
    """Text as RTF. Characters beyond ASCII are left to `ascii_bytes`, which sees the templates' own text too."""
    if isinstance(value, Markup):
        return value
    return Markup(_SPECIAL.sub(lambda match: _WRITTEN.get(match[0], r"\line "), printable(str(value))))


def ascii_bytes(rtf: str) -> bytes:
    """Each character beyond ASCII becomes signed UTF-16 units, with `?` for a reader that knows no Unicode."""

    def units(match: re.Match[str]) -> str:
        return "".join(f"\\u{unit}?" for (unit,) in struct.iter_unpack("<h", match[0].encode("utf-16-le")))

    return (rtf if rtf.isascii() else _NOT_ASCII.sub(units, rtf)).encode("ascii")


def _count(rtf: str, brace: str) -> int:
    return rtf.count(brace) - rtf.replace(r"\\", "").count(f"\\{brace}")
