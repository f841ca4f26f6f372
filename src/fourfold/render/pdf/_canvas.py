"""Writes text and rules on one page of a PDF. Lengths are twips, from the top left corner of the text's width."""

from collections.abc import Sequence

from fourfold._wrapping import wrap
from fourfold.render._characters import printable
from fourfold.render.pdf._fonts import Typeface
from fourfold.render.pdf._style import FontSet
from fourfold.tables import Paper

POINT = 20  # twips
_BASELINE = 0.78  # of a line, from its top
_SHARE = {"left": 0.0, "center": 0.5, "right": 1.0}
_SPACES = str.maketrans(dict.fromkeys("\t\n\r\x85\u2028\u2029", " "))


def shown(text: str, face: Typeface, size: float, matrix: Sequence[float]) -> str:
    """The operators that print one line. `matrix` places it, in PDF's own coordinates."""
    runs = " ".join(f"/{font} {size:g} Tf <{codes}> Tj" for font, codes in face.runs(text))
    return "BT {:.4f} {:.4f} {:.4f} {:.4f} {:.2f} {:.2f} Tm ".format(*matrix) + f"{runs} ET"


class PageCanvas:
    def __init__(self, sheet: Paper, fonts: FontSet) -> None:
        self.sheet, self.fonts = sheet, fonts
        self.operators = ["0.5 w"]

    def at(self, x: float, y: float) -> tuple[float, float]:
        """A place in PDF's own coordinates: points from the paper's bottom left corner."""
        return (self.sheet.side + x) / POINT, (self.sheet.paper_size[1] - y) / POINT

    def width(self, text: str, *, bold: bool = False) -> float:
        return POINT * self.sheet.size * self.fonts.text[bold].width(text.translate(_SPACES))

    def lines(self, text: str, room: float, *, bold: bool = False) -> list[str]:
        """The text wrapped, in no more lines than the page breaks allowed for."""
        sheet, text = self.sheet, printable(text)
        characters = room // sheet.character
        if sheet.height(text, characters) == 1:
            return [text]
        allowed = wrap(text, characters, sheet.width)
        fitted = allowed if sheet.fixed_width else wrap(text, room, lambda each: self.width(each, bold=bold))
        return [line.rstrip() for line in min(fitted, allowed, key=len)]

    def write(
        self, lines: Sequence[str], left: float, right: float, top: float, align: str = "left", *, bold: bool = False
    ) -> float:
        """Returns where the lines end. One that is too wide, in a wider font than was measured, is set narrower."""
        room = max(right - left, self.sheet.character)
        for line in lines:
            if line:
                width = self.width(line, bold=bold)
                narrowed = min(1, room / width) if width else 1
                start = self.at(left + _SHARE[align] * (room - narrowed * width), top + _BASELINE * self.sheet.leading)
                face = self.fonts.text[bold]
                self.operators.append(
                    shown(line.translate(_SPACES), face, self.sheet.size, (narrowed, 0, 0, 1, *start))
                )
            top += self.sheet.leading
        return top

    def rule(self, left: float, right: float, y: float) -> None:
        self.operators.append("{:.2f} {:.2f} m {:.2f} {:.2f} l S".format(*self.at(left, y), *self.at(right, y)))
