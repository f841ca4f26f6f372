"""Lines up the numbers of a column without changing their text.

Every cell's first number stands on one decimal point. The later numbers line up among cells of the same form:
the limits of intervals with each other, but not with the percentages in the same column.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from fourfold.tables._model import Cell


class Part(NamedTuple):
    """Text that needs `width` characters. It stands at the right of that room, or else at the left."""

    text: str
    width: int = 0
    right: bool = True

    @property
    def padded(self) -> str:
        return self.text.rjust(self.width) if self.right else self.text.ljust(self.width)


def aligned(cells: Sequence[Cell]) -> list[str]:
    """One column's cells, padded to one width for a fixed-width font."""
    texts = ["".join(part.padded for part in parts) for parts in aligned_parts(cells)]
    width = max(map(len, texts), default=0)
    return [text.ljust(width) for text in texts]


def aligned_parts(cells: Sequence[Cell]) -> list[tuple[Part, ...]]:
    """One column's cells, each cut into parts whose widths bring the decimal points into line."""
    keys = [(cell.pieces, _form(cell)) for cell in cells]
    slots = {key: _slots(*key) for key in dict.fromkeys(keys)}
    widths: dict[Hashable, int] = defaultdict(int)
    for parts in slots.values():
        for text, slot, _ in parts:
            widths[slot] = max(widths[slot], len(text))
    widths[None] = 0
    laid_out = {
        key: tuple(Part(text, widths[slot], right) for text, slot, right in parts if text)
        for key, parts in slots.items()
    }
    return [laid_out[key] for key in keys]


def _form(cell: Cell) -> tuple[str, ...]:
    return tuple(result.statistic for result in cell.results) if len(cell.pieces) > 3 else ()


def _slots(pieces: tuple[str, ...], form: tuple[str, ...]) -> list[tuple[str, Hashable, bool]]:
    """Each stretch of text, the slot whose width it shares (None for its own), and whether it is flush right."""
    if len(pieces) < 3:
        return [("".join(pieces), None, True)]
    whole, fraction = _split(pieces[1])
    parts: list[tuple[str, Hashable, bool]] = [(pieces[0] + whole, "first", True), (fraction + pieces[2], None, True)]
    for place in range(3, len(pieces), 2):
        before, number, after = pieces[place - 1 : place + 2]
        slot = (form, len(fraction), place)
        if before == "/":
            parts += [(number, slot, False), (after, None, True)]
        elif number == "100" and "pct" in form:  # it has no decimals, and would push every other percentage out
            parts.append((number + after, None, True))
        else:
            head, tail = _split(number)
            parts += [(head, slot, True), (tail + after, None, True)]
    return parts


def _split(number: str) -> tuple[str, str]:
    whole, point, fraction = number.partition(".")
    return whole, point + fraction
