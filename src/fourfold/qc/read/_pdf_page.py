"""Gathers the characters of one PDF page into words and lines, and finds its rules."""

import ctypes
import math
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from statistics import median
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from fourfold.qc.read._pages import Unreadable, raised
from fourfold.qc.read._rtf_characters import paired
from fourfold.qc.read._symbols import character
from fourfold.qc.read.aligned import PlacedLine, PlacedWord, Span, placed_line

MOST_CHARACTERS = 200_000
_THIN = 3.2  # points. A thicker shape is no rule
_LINE_HEIGHT = 1.15  # in font sizes, as are the next two
_BLANK_LINE = 1.9
_SAME_LINE = 0.3
_HYPHENS = (0x02, 0xFFFE)  # how PDFium gives a hyphen that ends a line
_DIRECTIONS = ((1, 0), (0, 1), (-1, 0), (0, -1))


class PdfSheet(NamedTuple):
    lines: list[PlacedLine]
    notes: list[str]
    is_picture: bool  # pictures fill much of it


class _Type(NamedTuple):
    """How a run of characters is set. `turns` counts quarter turns, and is None for slanting or invisible text."""

    size: float
    turns: int | None
    pitch: float  # the width of every character of a fixed-width font, and otherwise 0


@dataclass(slots=True)
class _Run:
    """A word as it is gathered, in points. `down` is its baseline, once the page is turned upright."""

    type: _Type
    left: float
    right: float
    down: float
    order: int
    follows_blank: bool
    characters: list[str] = field(default_factory=list)


def read_sheet(page: Any) -> PdfSheet:
    text = page.get_textpage()
    try:
        runs = _without_letter_spacing(_runs(text.raw))
    finally:
        text.close()
    turns = next((each for each, _ in Counter(run.type.turns for run in runs).most_common(1)), 0) or 0
    aside = " ".join("".join(run.characters) for run in runs if run.type.turns != turns)
    runs = [run for run in runs if run.type.turns == turns]
    shapes, pictured = _shapes(page, turns)
    notes = [f"Text that runs across the page's own was set aside: {aside[:60]}"] if aside else []
    width, height = page.get_size()
    return PdfSheet(_lines(runs, shapes) if runs else [], notes, pictured > 0.2 * width * height)


def _upright(x: float, y: float, turns: int) -> tuple[float, float]:
    """A point as its distances across and down the page, when the text runs from left to right."""
    cosine, sine = _DIRECTIONS[turns]
    return x * cosine + y * sine, x * sine - y * cosine


def _type_of(text: Any, index: int, owner: Any) -> _Type | None:
    """None for text that is not drawn, such as what was recognised in a scan."""
    if pdfium.FPDFTextObj_GetTextRenderMode(owner) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE:
        return None
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFText_GetMatrix(text, index, matrix)
    size = abs(pdfium.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.a, matrix.b)
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    pitch = size * _fixed_width(pdfium.FPDFTextObj_GetFont(owner))
    return _Type(size, round(quarters) % 4 if abs(quarters - round(quarters)) < 0.02 else None, pitch) if size else None


def _fixed_width(font: Any) -> float:
    """The width of every character of a fixed-width font, in font sizes. It is 0 if each must be measured."""
    blank, file_size = ctypes.c_float(), ctypes.c_size_t()
    pdfium.FPDFFont_GetGlyphWidth(font, ord(" "), 1, blank)
    if not 0.54 < blank.value < 0.62:
        return 0
    # A Type 3 font has no font file, and PDFium may give another character's width for its blank.
    pdfium.FPDFFont_GetFontData(font, None, 0, file_size)
    return blank.value if file_size.value else 0


def _characters(text: Any) -> Iterator[tuple[str, _Type, float, float, float]]:
    """Each character in the file's order, with its type, its left and right edges, and its baseline."""
    count = pdfium.FPDFText_CountChars(text)
    if count > MOST_CHARACTERS:
        raise Unreadable(f"A page of the PDF has more than {MOST_CHARACTERS:,} characters.")
    x, y, box = ctypes.c_double(), ctypes.c_double(), pdfium.FS_RECTF()
    last_owner, own = b"", None
    for index in range(count):
        code = pdfium.FPDFText_GetUnicode(text, index)
        if code in (10, 13) or (code == 32 and pdfium.FPDFText_IsGenerated(text, index)):
            continue
        owner = pdfium.FPDFText_GetTextObject(text, index)
        if bytes(owner) != last_owner:
            last_owner, own = bytes(owner), _type_of(text, index, owner) if owner else None
        if own is None:
            continue
        pdfium.FPDFText_GetCharOrigin(text, index, x, y)
        turns = own.turns or 0
        left, down = _upright(x.value, y.value, turns)
        if own.pitch and code < 0x1100:
            right = left + own.pitch
        else:
            pdfium.FPDFText_GetLooseCharBox(text, index, box)
            right = max(_upright(box.left, box.top, turns)[0], _upright(box.right, box.bottom, turns)[0])
        shown = "-" if code in _HYPHENS else character(code) if 9 <= code <= 0x10FFFF else "\ufffd"
        yield shown, own, left, right, down


def _runs(text: Any) -> list[_Run]:
    runs: list[_Run] = []
    run: _Run | None = None
    follows_blank, last_left = False, math.nan
    for shown, own, left, right, down in _characters(text):
        if shown.isspace():
            run, follows_blank = None, True
            continue
        # In a fixed-width font, any step out of line begins another cell.
        slack = (0.05 if own.pitch else 0.14) * own.size
        follows: bool = run is not None and (
            -0.7 * own.size < left - run.right < slack or left == last_left
        )  # a ligature's letters
        is_near: bool = run is not None and follows and abs(down - run.down) < 0.6 * run.type.size
        last_left = left
        if run is None or own.turns != run.type.turns or not (is_near or own.turns is None):
            runs.append(run := _Run(own, left, right, down, len(runs), follows_blank))
        is_raised = own.size < 0.9 * run.type.size and run.down - down > 0.15 * run.type.size
        run.characters.append(raised(shown) if is_raised else shown)
        run.right, follows_blank = max(run.right, right), False
    return runs


def _without_letter_spacing(runs: list[_Run]) -> list[_Run]:
    """SAS places the letters of its time stamp one by one, wider apart than their font would."""
    found: list[_Run] = []
    for _, group in groupby(runs, key=lambda run: (len(run.characters) == 1, round(run.down), run.type)):
        letters = list(group)
        steps = [after.left - before.left for before, after in pairwise(letters)]
        if len(letters) < 12 or len(letters[0].characters) > 1 or not 0 < median(steps) < 0.85 * letters[0].type.size:
            found += letters
            continue
        pitch = median(steps)
        for step, letter in zip([math.inf, *steps], letters, strict=True):
            if 0 < step < 1.5 * pitch:
                found[-1].characters += letter.characters
            else:
                found.append(letter)
            found[-1].type, found[-1].right = letter.type._replace(pitch=pitch), letter.left + pitch
    return found


def _shapes(page: Any, turns: int) -> tuple[list[tuple[Span, Span]], float]:
    """How far each thin shape reaches across and down the page, and the area that pictures cover."""
    shapes, pictured = [], 0.0
    edges = [ctypes.c_float() for _ in range(4)]
    for index in range(pdfium.FPDFPage_CountObjects(page.raw)):
        item = pdfium.FPDFPage_GetObject(page.raw, index)
        kind = pdfium.FPDFPageObj_GetType(item)
        if kind in (pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_IMAGE) and pdfium.FPDFPageObj_GetBounds(item, *edges):
            left, bottom, right, top = (edge.value for edge in edges)
            if kind == pdfium.FPDF_PAGEOBJ_IMAGE:
                pictured += (right - left) * (top - bottom)
            elif min(right - left, top - bottom) < _THIN < max(right - left, top - bottom) and not _is_white(item):
                (x1, y1), (x2, y2) = _upright(left, bottom, turns), _upright(right, top, turns)
                shapes.append(((min(x1, x2), max(x1, x2)), (min(y1, y2), max(y1, y2))))
    return shapes, pictured


def _is_white(path: Any) -> bool:
    """Word paints a cell's background in strips, some of them as thin as a rule."""
    fill, is_stroked = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(path, fill, is_stroked)
    red, green, blue, opacity = (ctypes.c_uint() for _ in range(4))
    colour = pdfium.FPDFPageObj_GetStrokeColor if is_stroked.value else pdfium.FPDFPageObj_GetFillColor
    colour(path, red, green, blue, opacity)
    return min(red.value, green.value, blue.value) > 245 or not opacity.value


def _lines(runs: list[_Run], shapes: list[tuple[Span, Span]]) -> list[PlacedLine]:
    size = median(run.type.size for run in runs)
    unit = 0.6 * size if 2 * sum(bool(run.type.pitch) for run in runs) > len(runs) else 0.5 * size
    rows = _rows(runs)
    walls = [(sum(across) / 2, down) for across, down in shapes if across[1] - across[0] < _THIN]
    rules = _rules([(across, sum(down) / 2) for across, down in shapes if across[1] - across[0] >= _THIN])
    lines = [
        PlacedLine(down / (_LINE_HEIGHT * size), rules=[(left / unit, right / unit) for left, right in spans])
        for down, spans in rules
    ]
    above = -math.inf
    for row in rows:
        down, own = row[0].down, max(run.type.size for run in row)
        crossing = sorted({round(x / unit, 1) for x, (top, bottom) in walls if top < down - 0.3 * own < bottom})
        words = _words(sorted(row, key=lambda run: run.left), unit)
        is_apart = down - above > _BLANK_LINE * max(own, size) and above > -math.inf
        lines.append(placed_line(down / (_LINE_HEIGHT * size), words, crossing, after_gap=is_apart))
        above = down
    return sorted(lines, key=lambda line: line.down)


def _rows(runs: list[_Run]) -> list[list[_Run]]:
    """The words of each baseline. A superscript that stands apart goes with the word before it."""
    for before, run in pairwise(runs):
        size = before.type.size
        is_raised = run.type.size < 0.9 * size and 0.15 * size < before.down - run.down < 0.6 * size
        if is_raised and 0 <= run.left - before.right < size:
            run.characters, run.down, run.type = [raised("".join(run.characters))], before.down, before.type
    rows: list[list[_Run]] = []
    for run in sorted(runs, key=lambda run: run.down):
        if rows and run.down - rows[-1][0].down < _SAME_LINE * run.type.size:
            rows[-1].append(run)
        else:
            rows.append([run])
    return rows


def _words(row: list[_Run], unit: float) -> list[PlacedWord]:
    words = []
    for before, run in zip([None, *row], row, strict=False):
        gap, own = run.left - before.right if before else math.inf, run.type
        if own.pitch:
            spaced = abs(gap - own.pitch) < 0.1 * own.pitch
        else:  # a justified line has wider blanks
            spaced = gap < (0.62 if run.follows_blank else 0.42) * own.size
        text = unicodedata.normalize("NFC", paired("".join(run.characters))).replace("}^{", "")
        words.append(PlacedWord(text, run.left / unit, run.right / unit, spaced, run.order))
    return words


def _rules(pieces: list[tuple[Span, float]]) -> list[tuple[float, list[Span]]]:
    """Each level's rules. They are often drawn a cell at a time, so pieces that touch are joined."""
    levels: list[tuple[float, list[Span]]] = []
    for span, down in sorted(pieces, key=lambda piece: piece[1]):
        if not levels or down - levels[-1][0] > _THIN:
            levels.append((down, []))
        levels[-1][1].append(span)
    for _, spans in levels:
        joined: list[Span] = []
        for left, right in sorted(spans):
            if joined and left < joined[-1][1] + 1:
                left, right = joined[-1][0], max(right, joined.pop()[1])
            joined.append((left, right))
        spans[:] = joined
    return levels
