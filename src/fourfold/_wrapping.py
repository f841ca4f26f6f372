"""Breaks text into lines, for the page and for the plots."""

import re
from collections.abc import Callable, Iterator

Width = Callable[[str], float]

# A word takes its spaces. As in a word processor, no line begins with a closing mark or ends with an opening one.
_WORD = re.compile(r"(?:[(\[{] +| +(?=[)\]}!?,.:;/])|[^ ])+ *| +")
_SYLLABLE = re.compile(r"[^-/–—]*[-/–—]+|[^-/–—]+")


def wrap(text: str, room: float, width: Width) -> list[str]:
    """The lines of `text`, which join to give it again. `width` measures a string in the unit of `room`.

    A word longer than a line starts a new one, and breaks after a hyphen or a slash, or else anywhere.
    """
    *paragraphs, last = f"{text}.".splitlines(keepends=True)  # the stop keeps an empty last line
    return [line for paragraph in (*paragraphs, last[:-1]) for line in _filled(paragraph, room, width)]


def longest_word(text: str, width: Width) -> float:
    return max((width(word.rstrip()) for line in text.splitlines() for word in _WORD.findall(line)), default=0)


def _filled(paragraph: str, room: float, width: Width) -> Iterator[str]:
    line, used = "", 0.0
    for piece, fresh in _pieces(paragraph, room, width):
        if line and (fresh or used + width(piece.rstrip()) > room) and not piece.isspace():
            yield line
            line, used = "", 0.0
        line, used = line + piece, used + width(piece)
    yield line


def _pieces(paragraph: str, room: float, width: Width) -> Iterator[tuple[str, bool]]:
    """What may not be broken, and whether it must begin a line."""
    for word in _WORD.findall(paragraph):
        if width(word.rstrip()) <= room:
            yield word, False
            continue
        for place, syllable in enumerate(_SYLLABLE.findall(word)):
            whole = width(syllable.rstrip()) <= room
            first, *others = [syllable] if whole else syllable
            yield first, place == 0 or not whole
            yield from ((character, False) for character in others)
