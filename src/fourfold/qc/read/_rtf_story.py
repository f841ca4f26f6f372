"""Gathers the paragraphs and table rows of one RTF story: the body, a page header or a page footer."""

from dataclasses import dataclass

from fourfold.qc.read._pages import Box, Line, loose
from fourfold.qc.read._rtf_characters import paired

TWIPS_A_CHARACTER = 100
_UNDEFINED_WIDTH = 1000


@dataclass
class CellShape:
    right: int = 0
    joins_left: bool = False
    joins_above: bool = False


class Story:
    """A row's shape may come before its cells, after them, or from an earlier row, so it is applied at the end."""

    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.pieces: list[str] = []
        self.indent = 0
        self.cells: list[tuple[str, int]] = []
        self.shapes: list[CellShape] = []
        self.shape = CellShape()
        self.left = 0
        self.is_header = False
        self.in_row = False

    def add(self, text: str, indent: int) -> None:
        if not self.pieces:
            self.indent = indent
        self.pieces.append(text)

    def taken(self) -> str:
        text = paired("".join(self.pieces)).replace("}^{", "")
        self.pieces, self.indent = [], 0
        return text

    def end_paragraph(self) -> None:
        self.lines.append(loose(self.taken()))

    def end_cell(self, indent: int) -> None:
        indent = self.indent or indent
        self.cells.append((self.taken(), indent))

    def begin_row(self) -> None:
        self.shapes, self.shape = [], CellShape()
        self.left, self.is_header, self.in_row = 0, False, True

    def end_shape(self, right: int) -> None:
        self.shape.right = right
        self.shapes.append(self.shape)
        self.shape = CellShape()

    def end_row(self) -> None:
        if (stray := self.taken()).strip():
            self.cells.append((stray, 0))
        boxes: list[Box] = []
        merged = set()
        left = self.left
        for number, (text, indent) in enumerate(self.cells):
            shape = self.shapes[number] if number < len(self.shapes) else CellShape(left + _UNDEFINED_WIDTH)
            right = max(shape.right, left + 1)
            if shape.joins_left and boxes:
                boxes[-1] = boxes[-1]._replace(right=right)
            else:
                if shape.joins_above:
                    merged.add(len(boxes))
                boxes.append(Box("" if shape.joins_above else text, left, right, indent / TWIPS_A_CHARACTER))
            left = right
        if boxes:
            self.lines.append(Line(tuple(boxes), header=self.is_header, merged=frozenset(merged)))
        self.cells, self.in_row = [], False

    def finished(self) -> list[Line]:
        """The lines so far, which leave the story."""
        if self.pieces and not self.cells:
            self.end_paragraph()
        lines, self.lines = self.lines, []
        return lines
