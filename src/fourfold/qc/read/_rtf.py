"""Reads RTF in one pass, by the rules of its specification (version 1.9.1)."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from fourfold.qc.read import _rtf_characters as characters
from fourfold.qc.read._pages import Line, Page, Unreadable, raised, struck
from fourfold.qc.read._rtf_story import Story
from fourfold.qc.read._symbols import symbol_field

_TOKEN = re.compile(
    r"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?[0-9]{1,10})? ?"
    r"|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)|\\'(?P<hex>[0-9a-fA-F]{2})|\\(?P<symbol>.)",
    re.DOTALL,
)
# Destinations that print nothing in the flow of the text, and that need not carry \*.
_SKIPPED = {
    "colortbl", "stylesheet", "info", "pict", "object", "fldinst", "footnote", "annotation", "listtable",
    "listoverridetable", "revtbl", "filetbl", "nonshppict", "nonesttables", "shprslt", "sp", "tc", "xe", "txe",
    "pn", "ftnsep", "ftnsepc", "ftncn", "aftnsep", "aftnsepc", "aftncn",
}  # fmt: skip
_MARGINS = frozenset(f"{story}{pages}" for story in ("header", "footer") for pages in ("", "l", "r", "f"))
_ESCAPED = ("\\", "{", "}")
_MOST_DEPTH = 1000
_MOST_MARGIN_LINES = 100
_CUT = "The RTF ends before its last closing brace, so the file is cut short or damaged."


@dataclass(slots=True)
class _Group:
    """What a pair of braces saves and restores."""

    story: Story
    skipped: bool = False
    font_table: bool = False
    font: int | None = None
    fallback: int = 1  # the characters that follow each \u, for older readers
    hidden: bool = False
    deleted: bool = False
    struck: bool = False
    raised: bool = False
    left: int = 0
    first: int = 0
    in_table: bool = False
    instruction: list[str] | None = None  # of the field that is being read
    has_result: bool = False  # the group is a field whose text is already known. Inner groups do not inherit this

    def copy(self) -> "_Group":
        return _Group(
            *(self.story, self.skipped, self.font_table, self.font, self.fallback, self.hidden, self.deleted),
            *(self.struck, self.raised, self.left, self.first, self.in_table, self.instruction),
        )


def read_rtf(content: bytes) -> list[Page]:
    source = content.decode("latin-1")
    start = source.find("{\\rtf")
    if start < 0 or source[:start].strip("\xef\xbb\xbf \t\r\n"):
        raise Unreadable("The file does not begin as RTF does.")
    parser = _Parser()
    end = parser.parse(source, start)
    if source[end:].strip("} \t\r\n\0\x1a"):
        raise Unreadable("Text follows the RTF's last closing brace, where Word would not show it.")
    return parser.pages


class _Parser:
    def __init__(self) -> None:
        self.pages: list[Page] = []
        self.body = Story()
        self.group = _Group(self.body)
        self.stack: list[_Group] = []
        self.margins: dict[str, Story] = {}
        self.title_page = False
        self.section_start = 0
        self.codec = "cp1252"
        self.font_codecs: dict[int | None, str | None] = {}
        self.default_font: int | None = None
        self.raw: list[str] = []  # bytes wait here, as one character may take several
        self.to_skip = 0
        self.actions = self._actions()

    def parse(self, source: str, position: int) -> int:
        """Returns the position after the closing brace."""
        while match := _TOKEN.search(source, position):
            position, kind = match.end(), match.lastgroup
            if kind == "text":
                self.bytes(match[0])
            elif kind == "hex":
                self.bytes(chr(int(match["hex"], 16)))
            elif kind == "brace":
                self.brace(match[0])
                if not self.stack:
                    return position
            elif match["symbol"] in _ESCAPED:  # perhaps the second byte of a character
                self.bytes(match["symbol"])
            elif match["word"] == "bin":
                position += max(int(match["number"] or 0), 0)
            else:
                self.control(match["word"] or match["symbol"], match["number"])
        raise Unreadable(_CUT)

    def bytes(self, raw: str) -> None:
        if self.to_skip:
            raw, self.to_skip = raw[self.to_skip :], max(self.to_skip - len(raw), 0)
        if self.group.instruction is not None:
            self.group.instruction.append(raw)
        elif raw and not self.group.skipped:
            self.raw.append(raw)

    def flush(self) -> None:
        font = self.default_font if self.group.font is None else self.group.font
        raw, self.raw = "".join(self.raw), []
        self.text(characters.decoded(raw, self.font_codecs.get(font) or self.codec))

    def text(self, text: str) -> None:
        group = self.group
        if not (group.hidden or group.deleted or group.font_table):
            text = raised(text) if group.raised else text
            group.story.add(struck(text) if group.struck else text, group.left + group.first)

    def brace(self, brace: str) -> None:
        if self.raw:
            self.flush()
        self.to_skip = 0
        if brace == "{":
            if len(self.stack) > _MOST_DEPTH:
                raise Unreadable(f"The RTF nests more than {_MOST_DEPTH} groups, so the file is damaged.")
            self.stack.append(self.group)
            self.group = self.group.copy()
            return
        ended, self.group = self.group, self.stack.pop()
        if ended.instruction is not None and self.group.instruction is None:
            self.end_instruction("".join(ended.instruction))
        if not self.stack:
            if self.body.cells:
                raise Unreadable("The RTF ends inside a table row, so the file is cut short or damaged.")
            self.end_page()

    def control(self, word: str, number: str | None) -> None:
        if self.to_skip:
            self.to_skip -= 1
        elif word == "fldinst" and not self.stack[-1].skipped:
            self.group.instruction, self.group.skipped = [], True
        elif not self.group.skipped and (action := self.actions.get(word)):
            if self.raw:
                self.flush()
            action(1 if number is None else int(number))

    def end_instruction(self, instruction: str) -> None:
        """Word draws a SYMBOL field from its instruction, and often stores no result."""
        is_symbol = self.font_codecs.get(self.group.font) == characters.SYMBOL
        if (symbol := symbol_field(instruction, within_symbol_font=is_symbol)) is not None:
            self.text(symbol)
            self.group.has_result = True

    def _actions(self) -> dict[str, Callable[[int], None]]:
        """Each control word that bears on text, by name. An action takes the word's parameter."""
        return {
            **{word: partial(self.character, text) for word, text in characters.CHARACTERS.items()},
            **{word: partial(self.document_codec, codec) for word, codec in characters.DOCUMENT_CODECS.items()},
            **{word: partial(self.begin_margin, word) for word in _MARGINS},
            **dict.fromkeys((*_SKIPPED, "*"), self.switch("skipped", True)),
            **dict.fromkeys(("par", "\n", "\r"), self.end_paragraph),
            "page": lambda _: self.end_page(),
            "pagebb": lambda on: self.end_page() if on else None,
            **dict.fromkeys(("li", "lin"), self.switch("left")),
            **dict.fromkeys(("super", "up"), self.switch("raised")),
            **dict.fromkeys(("sub", "nosupersub"), self.switch("raised", False)),
            **dict.fromkeys(("strike", "striked"), self.switch("struck")),
            "fldrslt": lambda _: setattr(self.group, "skipped", self.stack[-1].has_result),
            "fonttbl": self.switch("font_table", True),
            "f": self.switch("font"),
            "v": self.switch("hidden"),
            "deleted": self.switch("deleted"),
            "fi": self.switch("first"),
            "intbl": self.switch("in_table"),
            "uc": lambda count: setattr(self.group, "fallback", max(count, 0)),
            "u": self.unicode,
            "plain": self.plain_characters,
            "pard": self.plain_paragraph,
            "deff": partial(setattr, self, "default_font"),
            "ansicpg": lambda page: self.document_codec(characters.code_page(page) or self.codec, page),
            "fcharset": lambda charset: self.font_codec(characters.FONT_CODECS.get(charset) if charset else None),
            "cpg": lambda page: self.font_codec(characters.code_page(page)),
            "sect": self.end_section,
            "sectd": lambda _: setattr(self, "title_page", False),
            "titlepg": partial(setattr, self, "title_page"),
            "trowd": self.begin_row,
            "trleft": lambda left: setattr(self.group.story, "left", left),
            "trhdr": lambda on: setattr(self.group.story, "is_header", bool(on)),
            "clmrg": lambda _: setattr(self.group.story.shape, "joins_left", True),
            "clvmrg": lambda _: setattr(self.group.story.shape, "joins_above", True),
            "cellx": lambda right: self.group.story.end_shape(right),
            "cell": lambda _: self.group.story.end_cell(self.group.left + self.group.first),
            "row": lambda _: self.group.story.end_row(),
        }

    def switch(self, name: str, value: bool | None = None) -> Callable[[int], None]:
        return lambda number: setattr(self.group, name, number if value is None else value)

    def character(self, text: str, _: int) -> None:
        self.text(text)

    def unicode(self, number: int) -> None:
        self.text(characters.unicode_unit(number))
        self.to_skip = self.group.fallback

    def document_codec(self, codec: str, _: int) -> None:
        self.codec = codec

    def font_codec(self, codec: str | None) -> None:
        if self.group.font_table:
            self.font_codecs[self.group.font] = codec

    def plain_characters(self, _: int) -> None:
        group = self.group
        group.font = None
        group.hidden = group.deleted = group.struck = group.raised = False

    def plain_paragraph(self, _: int) -> None:
        self.group.left, self.group.first, self.group.in_table = 0, 0, False

    def end_paragraph(self, _: int) -> None:
        story = self.group.story
        if not (self.group.in_table or story.in_row or story.cells):
            story.end_paragraph()
        elif story.pieces:
            story.add("\n", 0)

    def begin_row(self, _: int) -> None:
        story = self.group.story
        if story.pieces and not story.cells and not self.group.in_table:
            story.end_paragraph()
        story.begin_row()

    def begin_margin(self, word: str, _: int) -> None:
        self.group.story = self.margins[word.removesuffix("r") if word.endswith("rr") else word] = Story()
        self.plain_paragraph(0)

    def end_section(self, _: int) -> None:
        self.end_page()
        self.section_start = len(self.pages)

    def end_page(self) -> None:
        if self.group.story is not self.body:
            return
        lines = self.body.finished()
        if any(line.texts for line in lines):
            footer = [line._replace(loose=True) for line in self.margin("footer")]
            self.pages.append(Page(len(self.pages) + 1, [*self.margin("header"), *lines, *footer]))

    def margin(self, name: str) -> list[Line]:
        """A section that defines no header or footer keeps that of the section before."""
        first = self.title_page and len(self.pages) == self.section_start
        story = self.margins.get(f"{name}f") if first else self.margins.get(name) or self.margins.get(f"{name}l")
        if story is None:
            return []
        story.lines = [line._replace(margin=True) for line in story.finished()]
        if len(story.lines) > _MOST_MARGIN_LINES:
            raise Unreadable(f"A page {name} has more than {_MOST_MARGIN_LINES} lines, so the file is damaged.")
        return story.lines
