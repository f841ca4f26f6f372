"""The paper and the type, measured in characters and lines, and the titles and footnotes that frame each page."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from fourfold._errors import InputError, warn
from fourfold._wrapping import Width, wrap

INCH = 1440  # twips, or twentieths of a point
SMALLEST_TYPE = 6.0
_LEGIBLE_TYPE = 9.0  # the least that the FDA's specifications for PDF files ask for
NOTES_FOLLOW = "The footnotes are too long for this page, and follow the last page of rows."

_LANDSCAPE = {"letter": (15840, 12240), "a4": (16838, 11906)}
_FIXED_WIDTH = re.compile("courier|mono|consol|typewriter|letter gothic|menlo|monaco", re.IGNORECASE)
# Lines that the rules and the space around them take, and one to spare.
_TRIMMINGS = 3
_ENDLESS = 1e9  # lines
_HANG = 2  # characters


@dataclass(frozen=True, kw_only=True)
class Paper:
    """A page and its type. `size` is in points, and every other length in twips."""

    paper: Literal["letter", "a4"] = "letter"
    font: str = "Courier New"
    size: float = 9.0
    side: int = INCH
    top: int = INCH  # the page header and footer stand in these two margins, and a tall one widens its own
    bottom: int = INCH
    portrait: bool = False
    endless: bool = False  # for a program that breaks its own pages
    digit: float = 0.605  # ems. Fixed-width fonts have 0.600 to 0.602, and a full line must not wrap in any of them.

    @property
    def paper_size(self) -> tuple[int, int]:
        long, short = _LANDSCAPE[self.paper]
        return (short, long) if self.portrait else (long, short)

    @property
    def text_width(self) -> int:
        return self.paper_size[0] - 2 * self.side

    @property
    def half_points(self) -> int:
        return round(2 * self.size)

    @cached_property
    def character(self) -> int:
        return math.ceil(20 * self.digit * self.size)

    @cached_property
    def leading(self) -> int:
        return round(20 * self.size * 7 / 6)

    @property
    def characters(self) -> int:
        return self.text_width // self.character

    @property
    def lines(self) -> float:
        return _ENDLESS if self.endless else (self.paper_size[1] - self.top - self.bottom) / self.leading

    @cached_property
    def fixed_width(self) -> bool:
        return bool(_FIXED_WIDTH.search(self.font))

    @cached_property
    def width(self) -> Width:
        """Measures text in characters. It errs on the wide side, since the reader's fonts are unknown."""
        return _fixed_width if self.fixed_width else _proportional_width

    def height(self, text: str, room: float) -> int:
        """The lines that `text` takes in a column of `room` characters."""
        return 1 if self.width(text) <= room and text.isprintable() else len(wrap(text, room, self.width))

    def block_height(self, paragraphs: Iterable[str]) -> int:
        """The lines of paragraphs that cross the page, with a hanging indent."""
        return sum(self.height(paragraph, self.characters - _HANG) for paragraph in paragraphs)

    def room(self, titles: Sequence[str], footnotes: Sequence[str]) -> float:
        """The lines left between these titles and footnotes."""
        return self.lines - _TRIMMINGS - max(self.block_height(titles), 1) - self.block_height(footnotes)


def _fixed_width(text: str) -> float:
    return len(text) if text.isascii() and text.isprintable() else sum(map(_fixed_character, text))


def _proportional_width(text: str) -> float:
    return sum(map(_proportional_character, text))


@lru_cache(maxsize=4096)
def _fixed_character(character: str) -> float:
    """Courier New has Latin, Greek, Cyrillic and a few signs. The rest come from another font."""
    if character >= " " and (character < "\u0500" or character in "–—‘’“”†‡•…‰€™−≈≠≤≥"):
        return 1
    return 2.5 if unicodedata.category(character) in ("So", "Cn") else 2


@lru_cache(maxsize=4096)
def _proportional_character(character: str) -> float:
    """Upper bounds for Arial, Times New Roman and Calibri."""
    if character in " !'(),-./:;I[]fijlrt":
        return 0.6
    if character in "%@MWmw" or character > "\u017f":
        return 1.7 if character != "\u2007" and _fixed_character(character) == 1 else _fixed_character(character)
    return 1.3 if character.isupper() or character == "&" else _fixed_character(character)


class Frame(NamedTuple):
    """What every page of a table or figure has. `note_pages` holds footnotes that no page had room for."""

    sheet: Paper
    room: float
    footnotes: tuple[str, ...]
    note_pages: tuple[tuple[str, ...], ...] = ()


def frame(
    name: str, sheet: Paper, titles: Sequence[str], footnotes: tuple[str, ...], need: Callable[[Paper], float]
) -> Frame:
    """The largest type that leaves the lines needed between the titles and the footnotes."""
    sheets = [replace(sheet, size=sheet.size - step) for step in range(int(sheet.size - SMALLEST_TYPE) + 1)]
    for trial in sheets:
        if (room := trial.room(titles, footnotes)) >= need(trial):
            _warn_if_small(name, trial, sheet)
            return Frame(trial, room, footnotes)
    source = [note for note in footnotes[-1:] if sheet.block_height([note]) <= 3]
    kept = (NOTES_FOLLOW, *source)
    for trial in sheets:
        if (room := trial.room(titles, kept)) >= need(trial):
            warn(
                f"The footnotes of {name} do not fit on a page even in {SMALLEST_TYPE:g} point type, "
                "so they follow on pages of their own. Shorten them to have them on every page."
            )
            _warn_if_small(name, trial, sheet)
            notes = footnotes[: len(footnotes) - len(source)]
            pages = _note_pages(notes, trial, int(trial.room(titles, source)))
            return Frame(trial, room, kept, tuple((*page, *source) for page in pages))
    raise InputError(
        f"The titles and column headers of {name} leave no room on the page, even in {SMALLEST_TYPE:g} point type. "
        "Shorten them."
    )


def _warn_if_small(name: str, used: Paper, wanted: Paper) -> None:
    if used.size < min(wanted.size, _LEGIBLE_TYPE):
        warn(
            f"The pages of {name} are set in {used.size:g} point type, to make room for its titles, headings and "
            f"footnotes. The FDA asks for {_LEGIBLE_TYPE:g} points or more. Shorten them to keep the usual size."
        )


def _note_pages(notes: Sequence[str], sheet: Paper, room: int) -> list[list[str]]:
    pages: list[list[str]] = []
    left = 0
    for note in notes:
        for part in parts(note, sheet, sheet.characters - _HANG, room):
            height = sheet.block_height([part])
            if height > left:
                pages.append([])
                left = room
            pages[-1].append(part)
            left -= height
    return pages


def parts(text: str, sheet: Paper, room: float, most: int) -> list[str]:
    """`text` in parts of at most `most` lines each."""
    lines = wrap(text, room, sheet.width)
    return ["".join(lines[start : start + most]).rstrip() for start in range(0, len(lines), most)]
