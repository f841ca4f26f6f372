"""TrueType fonts, each embedded whole, and the choice among them for each character."""

import io
import re
import struct
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from fontTools.ttLib import TTFont, TTLibError

from fourfold._errors import InputError
from fourfold.render.pdf._objects import PdfObject, compressed

FIGURE_SPACE = "\u2007"  # as wide as a digit
_MAY_NOT_BE_EMBEDDED = 2  # in the font's OS/2 table
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}endcmap CMapName currentdict /CMap defineresource pop end end"""


class EmbeddedFont:
    """One font file, which the pages call `key`. Each character gets a code when it is first printed."""

    def __init__(self, key: str, path: Path, face: int = 0) -> None:
        self.key, self.codes = key, dict[str, str]()
        try:
            self._content = path.read_bytes()
            self._font = TTFont(io.BytesIO(self._content), fontNumber=face, recalcBBoxes=False, recalcTimestamp=False)
            self._glyphs: dict[int, str] = self._font.getBestCmap() or {}
            self._em: int = self._font["head"].unitsPerEm
        except (OSError, TTLibError, KeyError, struct.error) as error:
            raise InputError(f"The font {path} cannot be read: {error}. Name a TrueType font.") from None
        if "glyf" not in self._font or self._font.flavor:
            raise InputError(f"The font {path} is not a TrueType font. Name one, such as a .ttf file.")
        if "OS/2" in self._font and self._font["OS/2"].fsType & 0xF == _MAY_NOT_BE_EMBEDDED:
            raise InputError(f"The licence of the font {path} forbids embedding it in a PDF file. Name another.")

    def has(self, character: str) -> bool:
        return ord(" " if character == FIGURE_SPACE else character) in self._glyphs

    def advance(self, character: str) -> float:
        """In ems."""
        glyph = self._glyphs.get(ord("0" if character == FIGURE_SPACE else character), ".notdef")
        return float(self._font["hmtx"].metrics.get(glyph, (0,))[0] / self._em)

    def code(self, character: str) -> str:
        return self.codes.setdefault(character, f"{len(self.codes) + 1:04x}")

    def objects(self) -> list[PdfObject]:
        """The font's dictionary, and then all that it refers to."""
        name = re.sub(r"[^\w-]", "", self._font["name"].getDebugName(6) or "", flags=re.ASCII) or self.key
        head, lines, content = self._font["head"], self._font["hhea"], self._own_file()
        meant = [character.replace(FIGURE_SPACE, " ") for character in self.codes]
        glyphs = [self._font.getGlyphID(self._glyphs[ord(character)]) for character in meant]
        file = compressed(content, Length1=len(content))
        glyph_map = compressed(struct.pack(f">{len(glyphs) + 1}H", 0, *glyphs))
        meanings = compressed(_meanings(meant))
        descriptor = {
            "Type": "FontDescriptor",
            "FontName": name,
            "Flags": 4,
            "FontBBox": [1000 * each // self._em for each in (head.xMin, head.yMin, head.xMax, head.yMax)],
            "ItalicAngle": 0,
            "Ascent": 1000 * lines.ascent // self._em,
            "Descent": 1000 * lines.descent // self._em,
            "CapHeight": 700,
            "StemV": 80,
            "FontFile2": file,
        }
        described = PdfObject(descriptor)
        shapes = {
            "Type": "Font",
            "Subtype": "CIDFontType2",
            "BaseFont": name,
            "CIDSystemInfo": {"Registry": b"Adobe", "Ordering": b"Identity", "Supplement": 0},
            "FontDescriptor": described,
            "CIDToGIDMap": glyph_map,
            "W": [1, [1000 * self.advance(character) for character in self.codes]],
        }
        inner = PdfObject(shapes)
        font = {"Type": "Font", "Subtype": "Type0", "BaseFont": name, "Encoding": "Identity-H"}
        outer = PdfObject({**font, "DescendantFonts": [inner], "ToUnicode": meanings})
        return [outer, inner, described, file, glyph_map, meanings]

    def _own_file(self) -> bytes:
        if not self._content.startswith(b"ttcf"):
            return self._content
        file = io.BytesIO()  # one face of a collection
        self._font.save(file)
        return file.getvalue()


def _meanings(characters: Sequence[str]) -> bytes:
    """The character of each code, which lets a reader search and copy the text."""
    pairs = [f"<{code:04x}> <{each.encode('utf-16-be').hex()}>\n" for code, each in enumerate(characters, 1)]
    hundreds = (pairs[start : start + 100] for start in range(0, len(pairs), 100))
    return _TO_UNICODE.format(
        "".join(f"{len(run)} beginbfchar\n{''.join(run)}endbfchar\n" for run in hundreds)
    ).encode()


class Typeface:
    """Sets each character in the first of its fonts that has it. `missing` gathers those that none has."""

    def __init__(self, fonts: Sequence[EmbeddedFont]) -> None:
        self._fonts, self.missing = fonts, set[str]()
        self._found: dict[str, tuple[str, str, float]] = {}  # a character's font, code and advance

    def width(self, text: str) -> float:
        """In ems."""
        return sum(self._find(character)[2] for character in text)

    def runs(self, text: str) -> list[tuple[str, str]]:
        """Each stretch of the text that is in one font: the font's key, and the codes in hexadecimal."""
        stretches = groupby(map(self._find, text), lambda found: found[0])
        return [(key, "".join([code for _, code, _ in run])) for key, run in stretches]

    def _find(self, character: str) -> tuple[str, str, float]:
        if character not in self._found:
            if font := next((font for font in self._fonts if font.has(character)), None):
                self._found[character] = font.key, font.code(character), font.advance(character)
            else:
                self.missing.add(character)
                self._found[character] = self._find("\ufffd")  # the last of the fonts has it
        return self._found[character]
