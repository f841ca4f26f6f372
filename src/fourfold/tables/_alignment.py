"""Lines up the numbers of a column without changing their text.

Every cell's first number stands on one decimal point. The later numbers line up among cells of the same form:
the limits of intervals with each other, but not with the percentages in the same column. A number much wider than the
others sticks out, so that none stands far from its bracket.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fourfold.tables._model import Cell

_MAY_PAD_AFTER = (" ", "(", "[")
_CLOSING = re.compile(r"[)\]]")


class Part(NamedTuple):
    """Text that needs `width` characters. It stands at the right of that room, or else at the left."""

    text: str
    width: int = 0
    right: bool = True

    @property
    def padded(self) -> str:
        return self.text.rjust(self.width) if self.right else self.text.ljust(self.width)


class _SharedWidth(NamedTuple):
    """Numbers that share a width. They are padded by `most` digits and a minus sign at most, or else as needed."""

    key: tuple[object, ...]
    most: int | None = None


def aligned(cells: Sequence[Cell]) -> list[str]:
    """One column's cells, padded to one width for a fixed-width font."""
    texts = ["".join(part.padded for part in parts) for parts in aligned_parts(cells)]
    width = max(map(len, texts), default=0)
    return [text.ljust(width) for text in texts]


def aligned_parts(cells: Sequence[Cell]) -> list[tuple[Part, ...]]:
    """One column's cells, each cut into parts whose widths bring the decimal points into line."""
    keys = [(cell.pieces, _form(cell)) for cell in cells]
    slots = {key: _slots(*key) for key in dict.fromkeys(keys)}
    sharing: dict[_SharedWidth | None, set[str]] = defaultdict(set)
    for parts in slots.values():
        for text, slot, _ in parts:
            sharing[slot].add(text)
    widths = {slot: _slot_width(slot, texts) for slot, texts in sharing.items()}
    laid_out = {
        key: tuple(Part(text, widths[slot], right) for text, slot, right in parts if text or widths[slot])
        for key, parts in slots.items()
    }
    return [laid_out[key] for key in keys]


def _slot_width(slot: _SharedWidth | None, texts: set[str]) -> int:
    if slot is None:
        return 0
    widths = set(map(len, texts))
    if slot.most is None:
        return max(widths)
    most = min(widths) + slot.most + any(text.startswith("-") for text in texts)
    return max(width for width in widths if width <= most)


def _form(cell: Cell) -> tuple[str, ...]:
    """What tells the cells whose later numbers line up together: their statistics. A lone number needs none."""
    return tuple(result.statistic for result in cell.results) if len(cell.pieces) > 3 else ()


def _slots(pieces: tuple[str, ...], form: tuple[str, ...]) -> list[tuple[str, _SharedWidth | None, bool]]:
    """Each stretch of text, the slot whose width it shares (None for its own), and whether it is flush right."""
    if len(pieces) < 3:
        return [("".join(pieces), None, True)]
    whole, fraction = _split(pieces[1])
    parts: list[tuple[str, _SharedWidth | None, bool]] = [
        (pieces[0] + whole, _SharedWidth(()), True),
        (fraction + pieces[2], None, True),
    ]
    for place in range(3, len(pieces), 2):
        before, number, after = pieces[place - 1 : place + 2]
        key = (form, len(fraction), place)
        everyone = number == "100" and "pct" in form  # it has no decimals, and would push every other percentage out
        if before == "/":
            parts += [(number, _SharedWidth(key), False), (after, None, True)]
        elif everyone or not before.endswith(_MAY_PAD_AFTER):  # a shell such as (-2.1;1.1) gains no space
            parts.append((number + after, None, True))
        else:
            head, tail = _split(number)
            # Alone in its brackets, a number may be `( 9.3)` but not `(   0.00)`. Limits differ more in size.
            alone = not before.endswith(" ") and _CLOSING.search(after)
            parts += [(head, _SharedWidth(key, 1 if alone else 2), True), (tail + after, None, True)]
    return parts


def _split(number: str) -> tuple[str, str]:
    whole, point, fraction = number.partition(".")
    return whole, point + fraction
