"""Numbers as people write them, with a point or a comma as the decimal mark."""

import math
import re
from collections.abc import Iterable

from fourfold.data._source import DecimalMark

MOST_DIGITS = 15  # a longer whole number may not survive as a float

MARKS: dict[DecimalMark, str] = {"point": ".", "comma": ","}

_SPACES = " \xa0\u202f\u2009'’"
_OTHER: dict[DecimalMark, str] = {"point": ",", "comma": "."}
_PATTERNS = {
    mark: re.compile(
        rf"[-+−]?(?=\{sign}?[0-9])"
        rf"(?:[0-9]*+|[1-9][0-9]{{0,2}}([{_OTHER[mark]}{_SPACES}])[0-9]{{3}}(?:\1[0-9]{{3}})*+)"
        rf"(?:\{sign}[0-9]*+)?(?:[eE][-+]?[0-9]++)?"
    )
    for mark, sign in MARKS.items()
}
_PLAIN = {mark: str.maketrans(sign + "−", ".-", _OTHER[mark] + _SPACES) for mark, sign in MARKS.items()}
# A leading zero or plus, too many digits, 12E3, 101 001.
_IDENTIFIER = re.compile(rf"0[0-9].*|\+[0-9]+|-?[0-9]{{{MOST_DIGITS + 1},}}|[0-9]{{2,}}[eE][0-9]+|[0-9]+(?: [0-9]+)+")


def read_number(text: str, mark: DecimalMark) -> float | None:
    if not _PATTERNS[mark].fullmatch(text):
        return None
    number = float(text.translate(_PLAIN[mark])) + 0.0  # -0.0 is 0.0
    return number if math.isfinite(number) else None


def looks_like_identifier(text: str) -> bool:
    """Whether making this text a number would lose something."""
    return bool(_IDENTIFIER.fullmatch(text))


def marks_seen(texts: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that some text proves, since it is a number with that mark alone."""
    seen: set[DecimalMark] = set()
    for text in texts:
        fitting = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text.strip())]
        if len(fitting) == 1:
            seen.update(fitting)
    return seen
