"""What one output prints, as plain texts: the form in which PQ states it, reads it back and compares it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

PLACES = ("paper", "page-header", "title", "footnote", "figure-title", "figure-footnote", "figure-label")
JOINT = " | "

# The first row has the headings of each column, outermost first. The first column has each row's label, after those
# that it is indented under. A listing's records are not indented.
Grid = list[list[str]]


@dataclass
class Printout:
    """`texts` has the lines of each of the `PLACES`. A figure that stands alone has no `grid`."""

    grid: Grid = field(default_factory=list)
    texts: dict[str, list[str]] = field(default_factory=lambda: {place: [] for place in PLACES})


def joined(texts: Iterable[str]) -> str:
    return JOINT.join(filter(None, map(spaced, texts)))


def spaced(text: str) -> str:
    """With one space for each run of spaces and line breaks."""
    return " ".join(text.split())


def squeezed(text: str) -> str:
    """With no spaces, since a page pads its numbers, and may break a line inside a word."""
    return "".join(text.split())
