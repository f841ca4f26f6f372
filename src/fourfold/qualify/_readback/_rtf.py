"""Reads an RTF file. A bold paragraph is a title, and any other outside a table is a footnote."""

import re
from collections.abc import Iterator
from pathlib import Path

from fourfold.qualify._readback._blocks import PageBlock, ReadRow, paper_of

_TOKEN = re.compile(r"\\u(-?\d+)\?|\\([a-z]+)(-?\d+)? ?|\\([\\{}*])|([{}])|([^\\{}\r\n]+)")
_HIDDEN = {"fonttbl", "stylesheet", "info", "pict", "footer", "*"}


class _RtfReader:
    def __init__(self) -> None:
        self.blocks = [PageBlock()]
        self.groups = [""]  # for each open group: "hidden", "header", or "" for the page's own text
        self.paper = self.page_header = self.text = ""
        self.is_bold = self.is_heading = self.in_table = False
        self.indent, self.edges = 0, list[int]()
        self.cells: list[tuple[int, list[str]]] = []
        self.paragraphs: list[str] = []
        self.heading_rows: list[list[tuple[str, int]]] = []

    def write(self, text: str) -> None:
        if self.groups[-1] != "hidden":
            self.text += text

    def obey(self, word: str, number: int) -> None:
        if word in _HIDDEN or self.groups[-1] == "hidden":
            self.groups[-1] = "hidden"
        elif word == "header":
            self.groups[-1] = word
        elif word in ("line", "tab"):
            self.text += {"line": "\n", "tab": "\t"}[word]
        elif word in ("par", "cell"):
            self._end_paragraph(ends_cell=word == "cell")
        elif word == "row":
            self._end_row()
        elif word in ("page", "sect"):
            self.blocks.append(PageBlock())
        else:
            self._note(word, number)

    def _note(self, word: str, number: int) -> None:
        if word == "pard":
            self.is_bold, self.in_table, self.indent = False, False, 0
        elif word == "trowd":
            self.is_heading, self.edges = False, []
        elif word == "cellx":
            self.edges.append(number)
        elif word == "li":
            self.indent = number
        elif word == "pgwsxn":
            self.paper = paper_of(number / 1440)
        self.is_bold |= word == "b"
        self.in_table |= word == "intbl"
        self.is_heading |= word == "trhdr"

    def _end_paragraph(self, *, ends_cell: bool) -> None:
        text, self.text = self.text.encode("utf-16", "surrogatepass").decode("utf-16"), ""
        block = self.blocks[-1]
        if self.groups[-1] == "header":
            self.page_header = text.partition("\t")[0]
        elif self.in_table:
            self.paragraphs.append(text)
        else:
            block.paper, block.page_header = self.paper, self.page_header
            block.add_paragraph(text, is_title=self.is_bold)
        if ends_cell:
            self.cells.append((self.indent, self.paragraphs))
            self.paragraphs = []

    def _end_row(self) -> None:
        """A heading stands over each column whose right edge lies within its cell."""
        block, texts = self.blocks[-1], [" ".join(paragraphs) for _, paragraphs in self.cells]
        if self.is_heading:
            self.heading_rows = [
                *(self.heading_rows if block.headings else ()),
                list(zip(texts, self.edges, strict=True)),
            ]
            block.headings = [
                [next(text for text, right in row if right >= edge) for row in self.heading_rows] for edge in self.edges
            ]
            block.headings[0] = self.cells[0][1]
        else:
            block.rows.append(ReadRow(self.cells[0][0], texts))
        self.cells = []


def read_rtf(path: Path) -> Iterator[PageBlock]:
    reader = _RtfReader()
    for unit, word, number, symbol, brace, text in _TOKEN.findall(path.read_text("ascii")):
        if word or symbol == "*":
            reader.obey(word or symbol, int(number or 0))
        elif brace:
            reader.groups = [*reader.groups, reader.groups[-1]] if brace == "{" else reader.groups[:-1]
        else:
            reader.write(chr(int(unit) % 2**16) if unit else symbol or text)
    yield from (block for block in reader.blocks if block.titles)
