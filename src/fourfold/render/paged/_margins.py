"""Reads the page header and footer that the RTF templates give, so that one house style serves PDF and Word too."""

import re
from dataclasses import dataclass, field, replace

from fourfold._errors import warn

# They stand for the page's number and for the count of pages. No user's text holds a control character.
PAGE_NUMBER, PAGE_COUNT = "\x01", "\x02"

_FIELD = re.compile(r"\{\\field[^{}]*\{\\\*\\fldinst\s*\{?\s*(PAGEREF|PAGE|NUMPAGES|SECTIONPAGES)\b")
_TOKEN = re.compile(r"\\u(-?\d+)\s?(?:\\'\w\w|[^\\{}])?|\\'(\w\w)|\\([a-z]+)(-?\d+)? ?|\\(.)|([^\r\n])", re.DOTALL)
_SIDES = {"l": "left", "c": "center", "r": "right"}
_CHARACTERS = {"tab": "\t", "emdash": "—", "endash": "–", "bullet": "•", "lquote": "‘", "rquote": "’"}
_CHARACTERS |= {"ldblquote": "“", "rdblquote": "”", "cell": "\t"}
_SYMBOLS = {"~": "\xa0", "_": "-", "-": "", "\n": "", "\r": ""}


@dataclass
class MarginLine:
    """A line above or below the page. Each tab in its `text` goes to the next of `tabs`: a side, and twips."""

    text: str = ""
    align: str = "left"
    tabs: list[tuple[str, int]] = field(default_factory=list)
    bold: bool = False
    size: float | None = None  # in points, where it is not the page's


@dataclass
class _MarginType:
    """How the text of an RTF group is set."""

    bold: bool = False
    size: float | None = None
    hidden: bool = False


def margin_lines(rtf: str) -> list[MarginLine]:
    """The words, tabs, alignment and page numbers are kept. A line is as bold and as large as any part of it."""
    reader = _MarginReader()
    for token in _TOKEN.finditer(rtf):
        unit, byte, word, number, symbol, plain = token.groups()
        if plain == "{":
            reader.open(_FIELD.match(rtf, token.start()))
        elif plain == "}":
            reader.close()
        elif word or symbol == "*":
            reader.obey(word or symbol, int(number) if number else None)
        elif unit or byte:
            reader.write(chr(int(unit) % 2**16) if unit else bytes.fromhex(byte).decode("cp1252", "replace"))
        else:
            reader.write(plain or _SYMBOLS.get(symbol, symbol))
    for line in reader.lines:  # joins the halves of a character that RTF writes as two units
        line.text = line.text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return reader.lines if reader.lines[-1].text.strip() else reader.lines[:-1]


class _MarginReader:
    def __init__(self) -> None:
        self.lines = [MarginLine()]
        self._groups = [_MarginType()]
        self._tab_side = "left"

    def open(self, page_field: re.Match[str] | None) -> None:
        if page_field:
            self.write(PAGE_NUMBER if page_field[1] == "PAGE" else PAGE_COUNT)
        self._groups.append(replace(self._groups[-1], hidden=self._groups[-1].hidden or bool(page_field)))

    def close(self) -> None:
        if len(self._groups) > 1:
            self._groups.pop()

    def write(self, text: str) -> None:
        line, group = self.lines[-1], self._groups[-1]
        if not group.hidden:
            line.text += text
            line.bold = line.bold or group.bold
            line.size = max(line.size or 0, group.size or 0) or None

    def obey(self, word: str, number: int | None) -> None:
        group = self._groups[-1]
        if word == "pict":
            warn("The picture in the house style's page header or footer is printed in RTF, but not in PDF or Word.")
        if word in ("*", "pict") or group.hidden:
            group.hidden = True
        elif word in _CHARACTERS:
            self.write(_CHARACTERS[word])
        elif word == "plain":
            group.bold, group.size = False, None
        elif word == "b":
            group.bold = number != 0
        elif word == "fs" and number:
            group.size = number / 2
        else:
            self._lay_out(word, number)

    def _lay_out(self, word: str, number: int | None) -> None:
        line = self.lines[-1]
        if word in ("par", "line", "row"):
            self.lines.append(MarginLine(align=line.align, tabs=list(line.tabs)))
        elif word == "pard":
            line.align, line.tabs = "left", []
        elif word in ("ql", "qc", "qr"):
            line.align = _SIDES[word[-1]]
        elif word in ("tqc", "tqr"):
            self._tab_side = _SIDES[word[-1]]
        elif word == "tx" and number:
            line.tabs = sorted({*line.tabs, (self._tab_side, number)}, key=lambda tab: (tab[1], tab[0]))
            self._tab_side = "left"
