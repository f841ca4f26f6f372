"""Finds the fonts that the template `pdf/style.yaml.j2` names."""

import unicodedata
from pathlib import Path
from typing import Annotated

import matplotlib
from pydantic import BaseModel, ConfigDict, Field

from fourfold._errors import InputError, did_you_mean, first_few, warn
from fourfold._templating import Templates, style_files
from fourfold.render._style import style_from
from fourfold.render.pdf._fonts import EmbeddedFont, Typeface
from fourfold.tables import Paper

_TEMPLATE = "pdf/style.yaml.j2"
_PLOT_FONT = "DejaVu Sans"
# The regular and the bold files that come with matplotlib, and so are the same on every machine.
_BUNDLED = {
    "DejaVu Sans Mono": ("DejaVuSansMono", "DejaVuSansMono-Bold"),
    "DejaVu Sans": ("DejaVuSans", "DejaVuSans-Bold"),
    "DejaVu Serif": ("DejaVuSerif", "DejaVuSerif-Bold"),
    "STIXGeneral": ("STIXGeneral", "STIXGeneralBol"),
}


class PdfStyle(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    font: Annotated[str, Field(min_length=1)]
    bold_font: str
    fallback_fonts: tuple[str, ...]


class FontSet:
    """The typefaces of one file. `text` and `plots` each hold a regular and a bold one, by whether it is bold."""

    def __init__(self, overrides: Path | None, sheet: Paper) -> None:
        style = style_from(Templates(overrides), _TEMPLATE, PdfStyle, sheet=sheet)
        self._overrides, self._fonts = overrides, dict[tuple[Path, int], EmbeddedFont]()
        others = [*style.fallback_fonts, _PLOT_FONT]
        self.text = {
            False: self._typeface([style.font, *others], bold=False),
            True: self._typeface([style.bold_font or style.font, *others], bold=True),
        }
        self.plots = {bold: self._typeface([_PLOT_FONT, style.font, *others], bold=bold) for bold in (False, True)}

    def used(self) -> list[EmbeddedFont]:
        return [font for font in self._fonts.values() if font.codes]

    def warn_of_gaps(self) -> None:
        missing = {character for each in (*self.text.values(), *self.plots.values()) for character in each.missing}
        if missing:
            shown = first_few([f"U+{ord(character):04X}" for character in sorted(missing)])
            warn(
                f"The PDF's fonts lack {shown}, so it shows U+FFFD, the replacement character. "
                f"Name a font that has them under fallback_fonts, in a house style's {_TEMPLATE}."
            )
        if any(unicodedata.bidirectional(each) in ("R", "AL") for font in self.used() for each in font.codes):
            warn("The PDF sets all text from left to right, so its Arabic or Hebrew reads backwards. Use RTF or Word.")

    def _typeface(self, names: list[str], *, bold: bool) -> Typeface:
        """A character that no bold font has is set in a regular one."""
        files = dict.fromkeys(self._file(name, bold=weight) for weight in (bold, False) for name in names)
        for file in files:
            if file not in self._fonts:
                self._fonts[file] = EmbeddedFont(f"F{len(self._fonts) + 1}", *file)
        return Typeface([self._fonts[file] for file in files])

    def _file(self, name: str, *, bold: bool) -> tuple[Path, int]:
        """The font's file, and its place there if the file is a collection."""
        if name in _BUNDLED:
            return Path(matplotlib.get_data_path(), "fonts", "ttf", f"{_BUNDLED[name][bold]}.ttf"), 0
        if self._overrides and name in style_files(self._overrides):
            return self._overrides / name, 0
        return _installed(name, bold=bold)


def _installed(name: str, *, bold: bool) -> tuple[Path, int]:
    from matplotlib.font_manager import FontEntry, fontManager, weight_dict

    def distance(entry: FontEntry) -> tuple[bool, bool, int, str]:
        weight = weight_dict[entry.weight] if isinstance(entry.weight, str) else entry.weight
        return entry.style != "normal", entry.stretch != "normal", abs(weight - (700 if bold else 400)), entry.fname

    faces = [entry for entry in fontManager.ttflist if entry.name.casefold() == name.casefold()]
    if not faces:
        hint = did_you_mean(name, {entry.name for entry in fontManager.ttflist})
        raise InputError(
            f"Template {_TEMPLATE}: the font {name!r} is not installed.{hint} Install it, or put its file in the "
            "house style under a name that begins with an underscore, and give that, such as pdf/_arial.ttf."
        )
    nearest = min(faces, key=distance)
    return Path(nearest.fname), getattr(nearest, "index", 0)  # an older matplotlib lists only a collection's first
