"""Titles and footnotes, as the templates in `wording/` word them."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from fourfold._errors import first_few
from fourfold._templating import Templates
from fourfold.results import formats

_SPACE = re.compile(r"[ \t\r\n]+")
_BLANK_LINE = re.compile(r"\n[ \t]*\n")


def _inline(value: object) -> str:
    """A macro's last line break is dropped, so that a full stop can follow it."""
    return _SPACE.sub(" ", str(value).strip("\r\n"))


def _one_line(text: str) -> str:
    return _inline(text).strip(" ")


def _series(texts: Iterable[str], most: int = 12) -> str:
    """`a, b and c`."""
    items = list(texts)
    if len(items) > most:
        return first_few(items, most)
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


_FILTERS: dict[str, Callable[..., str]] = {"number": formats.plain, "series": _series, "quoted": '"{}"'.format}


class Wording:
    """Each value is set on one line, so that a line break in a label cannot start a title or a footnote."""

    def __init__(self, overrides: Path | None) -> None:
        self._templates = Templates(overrides, filters=_FILTERS, finalize=_inline)

    def line(self, name: str, /, **variables: Any) -> str:
        return _one_line(self._render(name, variables))

    def lines(self, name: str, /, **variables: Any) -> tuple[str, ...]:
        return tuple(filter(None, map(_one_line, self._render(name, variables).split("\n"))))

    def paragraphs(self, name: str, /, **variables: Any) -> tuple[str, ...]:
        return tuple(filter(None, map(_one_line, _BLANK_LINE.split(self._render(name, variables)))))

    def for_type(self, output_type: str, name: str) -> str:
        """The template `TYPE-NAME`, where a type of output has one in place of the common `NAME`."""
        own = f"{output_type}-{name}"
        return own if self._templates.has(f"wording/{own}.txt.j2") else name

    def _render(self, name: str, variables: dict[str, Any]) -> str:
        return self._templates.render(f"wording/{name}.txt.j2", **variables)
