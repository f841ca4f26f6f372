"""One look for every plot, whatever the user's matplotlib settings, with fonts for the text that it holds."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from pathlib import Path

import matplotlib.style
from matplotlib.font_manager import FontEntry, FontProperties, fontManager, get_font

from fourfold._errors import first_few, warn

_FONT = "DejaVu Sans"  # it comes with matplotlib, so a plot looks the same everywhere
_SETTINGS = {"text.parse_math": False, "text.hinting": "no_hinting", "axes.unicode_minus": False}


def plot_style(texts: Iterable[str] = ()) -> AbstractContextManager[Callable[[str], str]]:
    """A context that gives a function to make any of `texts` drawable, by replacing what no font has."""
    families, missing = _fonts_for({character for text in texts for character in text} - set("\n\r\t"))
    if missing:
        shown = first_few([f"U+{ord(character):04X}" for character in sorted(missing)])
        warn(
            f"No installed font can draw {shown}, so the plot shows U+FFFD, the replacement character. "
            "Install a font that has these characters, or change the label."
        )
    return _styled(families, dict.fromkeys(missing, "\ufffd") | {"\t": " ", "\r": ""})


@contextmanager
def _styled(families: list[str], replacements: dict[str, str]) -> Iterator[Callable[[str], str]]:
    table = str.maketrans(replacements)
    with matplotlib.style.context(["default", _SETTINGS, {"font.family": families}]), _quiet_font_search():
        yield lambda text: text.translate(table)


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """In points, inside `plot_style`."""
    families = tuple(matplotlib.rcParams["font.family"])
    return size * sum(_advance(character, families, bold) for character in text)


@cache
def _advance(character: str, families: tuple[str, ...], bold: bool) -> float:
    """In ems."""
    for family in families:
        font = get_font(fontManager.findfont(FontProperties(family=[family], weight="bold" if bold else "normal")))
        if font.get_char_index(ord(character)):
            font.set_size(100, 72)
            return font.load_char(ord(character)).linearHoriAdvance / 65536 / 100
    return 0


def _fonts_for(characters: set[str]) -> tuple[list[str], set[str]]:
    regular = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
    families, missing = [_FONT], _lacking(str(regular), characters)
    for entry in sorted(fontManager.ttflist, key=_preference) if missing else ():
        if entry.name in families or not _is_plain(entry):
            continue
        if (still := _lacking(entry.fname, missing)) != missing:
            families.append(entry.name)
            missing = still
        if not missing:
            break
    return families, missing


def _is_plain(entry: FontEntry) -> bool:
    """A last-resort font claims every character, and draws a box for each."""
    placeholder = "lastresort" in entry.name.replace(" ", "").casefold()
    return entry.style == "normal" and entry.weight in (400, "normal", "regular") and not placeholder


def _preference(entry: FontEntry) -> tuple[bool, bool, str, str]:
    return "Sans" not in entry.name, "Mono" in entry.name, entry.name, entry.fname


def _lacking(path: str, characters: set[str]) -> set[str]:
    try:
        font = get_font(path)
    except (OSError, RuntimeError):  # removed since matplotlib listed it, or a font of colour pictures
        return characters
    return {character for character in characters if not font.get_char_index(ord(character))}


@contextmanager
def _quiet_font_search() -> Iterator[None]:
    """A fallback font often has no bold face, which matplotlib would log."""
    logger = logging.getLogger("matplotlib.font_manager")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)
