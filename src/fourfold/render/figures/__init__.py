"""Draws a figure of any kind, as the pictures that every format embeds.

A kind of figure is one file of this folder: `kaplan-meier` is `_kaplan_meier.py`. Its function
`draw(figure, width, height)` takes the room on a page in points, and yields a `Drawing` for each page from inside
`plot_style`. It yields none where there is nothing to draw.
"""

import io
import pkgutil
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple
from weakref import WeakKeyDictionary

from fourfold._errors import InputError, did_you_mean
from fourfold.tables import Figure, Paper

if TYPE_CHECKING:
    import matplotlib.figure

_DPI = 240


class Drawing(NamedTuple):
    """One page of a figure. `alt` describes it to a reader who cannot see it."""

    plot: "matplotlib.figure.Figure"
    alt: str


@dataclass(frozen=True, kw_only=True)
class Picture:
    """A drawing as a PNG file. `width` and `height` are in inches."""

    png: bytes
    width: float
    height: float
    alt: str


_PICTURES: WeakKeyDictionary[Figure, dict[Paper, tuple[Picture, ...]]] = WeakKeyDictionary()


def kinds() -> dict[str, str]:
    """Each kind of figure, and the module that draws it."""
    names = (module.name for module in pkgutil.iter_modules(__path__))
    return {name.lstrip("_").replace("_", "-"): f"{__name__}.{name}" for name in names}


def drawings(figure: Figure, paper: Literal["letter", "a4"], *, portrait: bool = False) -> Iterator[Drawing]:
    """One a page, with room left for the titles and footnotes. Save each before taking the next, to keep its style."""
    known = kinds()
    if figure.kind not in known:
        raise InputError(
            f"{figure.name} asks for a figure of the kind {figure.kind!r}, which is unknown."
            f"{did_you_mean(figure.kind, known)} The kinds are {', '.join(known)}."
        )
    sheet = Paper(paper=paper, portrait=portrait)
    lines = max(sheet.room(figure.titles, figure.footnotes), sheet.lines / 2)  # however many footnotes there are
    yield from import_module(known[figure.kind]).draw(figure, sheet.text_width / 20, lines * sheet.leading / 20)


def pictures(figure: Figure, paper: Literal["letter", "a4"], *, portrait: bool = False) -> tuple[Picture, ...]:
    """The figure's drawings as PNG files. They are kept as long as the figure is, so that all formats draw it once."""
    kept, sheet = _PICTURES.setdefault(figure, {}), Paper(paper=paper, portrait=portrait)
    if sheet not in kept:
        drawn = drawings(figure, paper, portrait=portrait)
        kept[sheet] = tuple(_picture(drawing, sheet.text_width / 20) for drawing in drawn)
    return kept[sheet]


def _picture(drawing: Drawing, widest: float) -> Picture:
    png = io.BytesIO()
    drawing.plot.savefig(png, format="png", dpi=_DPI, metadata={"Software": None})
    width, height = map(float, drawing.plot.get_size_inches())
    scale = min(1.0, widest / (72 * width))
    return Picture(png=png.getvalue(), width=scale * width, height=scale * height, alt=drawing.alt)
