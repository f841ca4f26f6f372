"""The errors and the warning that fourfold raises, and the wording that they share."""

import contextlib
import difflib
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from sys import _getframe

_NOT_THE_USERS = (str(Path(__file__).parent), contextlib.__file__)


class InputError(ValueError):
    """Something that the user gave is wrong. The message says where, and how to fix it.

    `subjects` holds every offending subject, where the message names only the first few.
    """

    def __init__(self, message: str, *, subjects: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.subjects = tuple(subjects)


class OutputError(OSError):
    """The outputs could not be written. Those of an earlier run are left whole."""


class FourfoldWarning(UserWarning):
    """The work went on, but the user should know how: a stratum left out, an encoding assumed."""


def warn(message: str) -> None:
    """Give a `FourfoldWarning` that points at the user's own line."""
    frame, level = _getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_NOT_THE_USERS):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FourfoldWarning, stacklevel=level)


def nearest_first(name: str, valid: Iterable[str]) -> list[str]:
    def likeness(candidate: str) -> float:
        return difflib.SequenceMatcher(None, name.casefold(), candidate.casefold()).ratio()

    return sorted(valid, key=likeness, reverse=True)


def did_you_mean(name: str, valid: Iterable[str]) -> str:
    """A sentence with the nearest valid name, led by a space; or nothing where none is near."""
    by_folded = {candidate.casefold(): candidate for candidate in valid}
    close = difflib.get_close_matches(name.casefold(), by_folded, n=1)
    return f" Did you mean '{by_folded[close[0]]}'?" if close else ""


def first_few(items: Sequence[object], most: int = 5) -> str:
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most} more"


def printable_name(name: str) -> str:
    """A file's name as text that any output can hold.

    On Linux a name is bytes, and Python stands in a lone surrogate for each that it cannot decode, which no file format
    takes. Such a name is read as UTF-8, or else as Windows-1252, as from an old share.
    """
    try:
        stored = name.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:  # Windows allows half of a surrogate pair in a name
        return name.encode("utf-8", "replace").decode()
    try:
        return stored.decode("utf-8")
    except UnicodeDecodeError:
        return stored.decode("cp1252", "replace")


def some_subjects(ids: Sequence[str]) -> str:
    """`2 subjects (A-1, A-7)`, for a message."""
    return f"{len(ids)} subject{'s' if len(ids) > 1 else ''} ({first_few(ids)})"
