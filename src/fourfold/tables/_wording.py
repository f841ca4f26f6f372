"""Titles and footnotes, as the templates in `wording/` word them."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from fourfold._errors import InputError, first_few, warn
from fourfold._templating import Templates
from fourfold.results import MEASURES, Description, formats, v1

_VERSION_FILE = "_version"
_OF_THE_ANALYSIS = (
    *("footnotes", "counting", "missing", "methods", "decision", "variations", "caveats", "figure", "abbreviations"),
    "phrases",
)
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


_FILTERS: dict[str, Callable[..., str]] = {
    "number": formats.plain,
    "series": _series,
    "quoted": '"{}"'.format,
    "scale": lambda measure: MEASURES[measure].scale,
}


def _dated_templates(style: Path) -> list[str]:
    """The templates of a house style of version 1 that word an analysis. A style with no version is of version 1."""
    marker = style / _VERSION_FILE
    version = marker.read_bytes().decode("utf-8-sig", "replace").strip() if marker.is_file() else "1"
    if version not in ("1", "2"):
        raise InputError(f"{marker} holds {version[:20]!r}, and this fourfold reads house styles of version 1 or 2.")
    names = (f"wording/{name}.txt.j2" for name in _OF_THE_ANALYSIS)
    return [name for name in names if version == "1" and (style / name).is_file()]


class Wording:
    """Renders the templates of `wording/`, bundled or from a house style.

    Each value is set on one line, so that a line break in a label cannot start a title or a footnote.
    """

    def __init__(self, overrides: Path | None) -> None:
        self._templates = Templates(overrides, filters=_FILTERS, finalize=_inline)
        self.has_house_style = overrides is not None
        self._dated = _dated_templates(overrides) if overrides else []

    def of_analysis(self, output: Description) -> "Wording":
        """What words this output's generated footnotes.

        A house style of version 1 knows only the analyses of release 0.1.0, and would say untrue things of any other.
        """
        if not self._dated or self.for_type(output.type, "footnotes") != "footnotes":
            return self
        analysis = output.model_copy(update={"subtitles": (), "kept_from": None})
        if v1.holds_description(analysis):
            return self
        warn(
            f"The house style's {', '.join(self._dated)} was written for the analyses of fourfold 0.1.0, "
            f"so {output.name} has the bundled footnotes. Check that the style words it truly, "
            f"and then add a file {_VERSION_FILE} that holds 2."
        )
        return self._bundled

    @cached_property
    def _bundled(self) -> "Wording":
        return Wording(None)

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
