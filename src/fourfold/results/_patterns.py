"""Cell patterns such as `{n} ({pct:0}%)`. They are parsed here, and never given to `str.format`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

_PIECE = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")
_SLOT = re.compile(r"([a-z][a-z0-9_]*(?:\.\d+)?)(?::(\+?)(\d|10))?")
_SHORT_NAMES = {"p": "p_value"}


class Slot(NamedTuple):
    """The place of one number. `places` replaces its usual decimals or, where `relative`, adds to the variable's."""

    statistic: str
    places: int | None = None
    relative: bool = False


@dataclass(frozen=True)
class Pattern:
    """A parsed pattern, such as `{n} ({pct})`.

    `texts` stand before, between and after the `slots`. `place` is where a study file wrote it, for errors.
    """

    texts: tuple[str, ...]
    slots: tuple[Slot, ...]
    place: str = ""

    @cached_property
    def statistics(self) -> tuple[str, ...]:
        return tuple(slot.statistic for slot in self.slots)

    def renamed(self, old: str, new: str) -> "Pattern":
        slots = (slot._replace(statistic=new) if slot.statistic == old else slot for slot in self.slots)
        return replace(self, slots=tuple(slots))


@dataclass(frozen=True)
class Form:
    """How a cell is printed: by `pattern`, by `zero` where it counts nobody, and by `undefined` where all is NE."""

    pattern: Pattern
    zero: Pattern | None = None
    undefined: Pattern | None = None

    @property
    def statistics(self) -> tuple[str, ...]:
        return self.pattern.statistics

    def renamed(self, old: str, new: str) -> "Form":
        """The same form, with another statistic in the place of `old`."""
        zero, undefined = (each and each.renamed(old, new) for each in (self.zero, self.undefined))
        return Form(self.pattern.renamed(old, new), zero, undefined)

    def with_places(self, places: Mapping[str, int]) -> "Form":
        """The same form, with these decimal places for the statistics whose places its pattern leaves open."""
        slots = (
            slot._replace(places=places.get(slot.statistic)) if slot.places is None else slot
            for slot in self.pattern.slots
        )
        return replace(self, pattern=replace(self.pattern, slots=tuple(slots)))


def parse_pattern(text: str, place: str = "") -> Pattern:
    """Parse a pattern, or raise a ValueError that says what is wrong. The caller checks that its statistics exist."""
    texts, position = [""], 0
    slots: list[Slot] = []
    for piece in _PIECE.finditer(text):
        texts[-1] += text[position : piece.start()]
        position = piece.end()
        if piece[0] in ("{{", "}}"):
            texts[-1] += piece[0][0]
        elif piece[1] is None:
            raise ValueError(f"the pattern has a lone '{piece[0]}'. To print a brace, write it twice")
        else:
            slots.append(_slot(piece[1], slots))
            texts.append("")
    texts[-1] += text[position:]
    return Pattern(tuple(texts), tuple(slots), place)


def _slot(text: str, earlier: list[Slot]) -> Slot:
    found = _SLOT.fullmatch(text.strip())
    if not found:
        raise ValueError(
            f"'{{{text[:40]}}}' is not a statistic. Write its name, with its decimal places if you wish, "
            "as in {mean}, {mean:2} or {mean:+1}"
        )
    name = _SHORT_NAMES.get(found[1], found[1])
    if any(slot.statistic == name for slot in earlier):
        raise ValueError(f"the pattern has {{{name}}} twice. Keep one of the two")
    return Slot(name, None if found[3] is None else int(found[3]), relative=bool(found[2]))


def form_of(pattern: str) -> Form:
    return Form(parse_pattern(pattern))


# The forms that types of output ask for by name, and that a study file's `formats` can replace.
FORMS = {
    "count": form_of("{n} ({pct})"),
    "fraction": form_of("{n}/{denominator} ({pct})"),
    "interval": form_of("{estimate} ({lower}, {upper})"),
    "limits": form_of("({lower}, {upper})"),
    "subgroup_n": form_of("N={big_n}"),
}
