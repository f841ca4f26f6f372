"""Reads fixed-width text, such as a SAS listing, by giving each word its position."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import accumulate

from fourfold.qc.read._pages import Page, Unreadable
from fourfold.qc.read.aligned import PlacedLine, PlacedWord, placed_line, tabulated

_PAGE_BREAK = re.compile(r"\f|\\s\\n|\\f|\\s\n")  # rtables writes a literal \s\n
_WORD = re.compile(r"(?<=> )\|\w\||(?P<wall>[|│┃║])|[^\s|│┃║]+")  # the bars of `Pr > |t|` are no walls
_SAS_BOXES = str.maketrans("‚„…†‡ˆ‰Š‹Œ", "|+++++++++")  # SAS's default FORMCHAR, seen without its font
_MOST_WIDTH = 2000


def read_text(text: str) -> list[Page]:
    sheets = []
    for sheet in _PAGE_BREAK.split(text):
        lines = [line.expandtabs().rstrip() for line in sheet.splitlines()]
        if any(len(line) > _MOST_WIDTH for line in lines):
            raise Unreadable(f"A line has more than {_MOST_WIDTH} characters, so this is not a fixed-width table.")
        if "„ƒƒ" in sheet:
            lines = [line.translate(_SAS_BOXES) if line.lstrip()[:1] in "‚„‡Š" else line for line in lines]
        if any(lines):
            # Some programs give an East Asian character two positions, and some one. The tidier reading is right.
            readings = [_placed(lines, wide) for wide in ((1,) if sheet.isascii() else (1, 2))]
            sheets.append(min(readings, key=_raggedness))
    return tabulated(sheets)


def _placed(lines: list[str], wide: int) -> list[PlacedLine]:
    placed = []
    for number, line in enumerate(lines):
        edges: Sequence[int] = range(len(line) + 1)
        if wide > 1:
            edges = [0, *accumulate(wide if unicodedata.east_asian_width(each) in "WF" else 1 for each in line)]
        words: list[PlacedWord] = []
        walls = []
        for found in _WORD.finditer(line):
            left, right = edges[found.start()], edges[found.end()]
            if found["wall"]:
                walls.append(left + 0.5)
            else:
                words.append(PlacedWord(found[0], left, right, bool(words) and left - words[-1].right == 1))
        if words:
            placed.append(placed_line(number, words, walls, after_gap=number > 0 and not lines[number - 1]))
    return placed


def _raggedness(lines: list[PlacedLine]) -> int:
    return len({edge for line in lines for phrase in line.phrases[1:] for edge in phrase.span})
