"""Finds texts that a reader takes for the same, but that are counted apart: 'Rash', 'RASH' and ' Rash'."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

_NEEDLESS_SPACE = re.compile(r"(?<!\d) | (?!\d)")  # between digits it matters: '1 10' is not '11 0'


def lookalikes(texts: Iterable[str]) -> list[tuple[str, ...]]:
    """The groups of texts that differ only in case, spacing, invisible characters or Unicode form.

    Each group has two or more distinct texts, in the order given.

    >>> lookalikes(["Dry mouth", "Rash", "DRY  MOUTH"])
    [('Dry mouth', 'DRY  MOUTH')]
    """
    groups = defaultdict(list)
    for text in dict.fromkeys(texts):
        groups[look_of(text)].append(text)
    return [tuple(group) for group in groups.values() if len(group) > 1]


def look_of(text: str) -> str:
    """What lookalikes have in common."""
    folded = plainly_spaced(text).casefold()
    return _NEEDLESS_SPACE.sub("", folded) if " " in folded else folded


def plainly_spaced(text: str) -> str:
    """With one ordinary space between words, ordinary letters for full-width ones, and nothing invisible."""
    if not text.isascii():
        visible = "".join(each for each in text if unicodedata.category(each) != "Cf")
        text = unicodedata.normalize("NFKC", visible)
    return " ".join(text.split())


def spelled_out(text: str) -> str:
    """A text in quotes for a message, with each character that cannot be seen given by its number.

    >>> print(spelled_out("Dry\\xa0mouth"))
    'Dry<U+00A0>mouth'
    """
    return "'" + "".join(each if each.isprintable() else f"<U+{ord(each):04X}>" for each in text) + "'"
