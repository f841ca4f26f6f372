"""The neutral form that every reader gives: pages of lines, each loose text or a row of cells."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

TAB_WIDTH = 4


class Unreadable(Exception):
    """A file holds no table that can be trusted. The message is a sentence that says why."""


class Box(NamedTuple):
    """A cell. Its edges are in the file's own unit, and its paragraph indent roughly in characters."""

    text: str
    left: float = 0
    right: float = 1
    indent: float = 0

    @property
    def depth(self) -> float:
        """The indent that the eye sees, whether a paragraph indent or leading blanks make it."""
        first = next((line for line in self.text.split("\n") if line.strip()), "").expandtabs(TAB_WIDTH)
        return self.indent + len(first) - len(first.lstrip())


class Line(NamedTuple):
    """`loose` text stands outside any table, and `margin` lines in the page's header or footer."""

    cells: tuple[Box, ...]
    loose: bool = False
    header: bool = False  # the file marks it as a row of column headers
    margin: bool = False
    merged: frozenset[int] = frozenset()  # the places of the cells that are part of the cell above

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells if cell.text.strip()]


@dataclass
class Page:
    number: int
    lines: list[Line] = field(default_factory=list)
    name: str = ""  # of a worksheet
    wraps: bool = False  # a long cell runs on into the next line
    notes: list[str] = field(default_factory=list)  # what the reader set aside
    sort_keys: frozenset[str] = frozenset()  # the numeric variables of a dataset, which need not be printed


def loose(text: str) -> Line:
    return Line((Box(text),), loose=True)


def row_of(texts: Iterable[str], *, header: bool = False) -> Line:
    return Line(tuple(Box(text, column, column + 1) for column, text in enumerate(texts)), header=header)


def struck(text: str) -> str:
    """Text that is struck through is seen but withdrawn, so it must match nothing."""
    return f"<struck: {text.strip()}>" if text.strip() else text


def raised(text: str) -> str:
    return f"^{{{text.strip()}}}" if text.strip() else text
