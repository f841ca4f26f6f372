"""One variable, held as its distinct values and a code for each record."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Kind = Literal["text", "number", "date", "datetime", "time"]
Codes = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]

DTYPES: dict[Kind, str] = {
    "text": "object",
    "number": "float64",
    "date": "datetime64[D]",
    "datetime": "datetime64[us]",
    "time": "timedelta64[us]",
}
BLANKS = " \t\r\n\xa0"

_Value = TypeVar("_Value", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Column:
    """One variable of a dataset, held as its distinct values and a code for each record.

    `levels` are the sorted distinct values. A code is a place among them, or -1 for a missing value.
    """

    name: str
    kind: Kind
    codes: NDArray[np.intp]
    levels: NDArray[Any]

    def __len__(self) -> int:
        return len(self.codes)

    @cached_property
    def labels(self) -> list[str]:
        """Each level as a listing prints it."""
        return [label(level) for level in self.levels.tolist()]

    @property
    def missing(self) -> Mask:
        return self.codes < 0

    @property
    def numbers(self) -> NDArray[np.float64]:
        if self.kind != "number":
            raise TypeError(f"{self.name} is {self.kind}, and has no numbers.")
        return self.spread(self.levels, missing=np.nan)

    def spread(self, by_level: ArrayLike, *, missing: object) -> NDArray[Any]:
        """Turn one value a level into one value a record."""
        return np.append(by_level, np.array(missing))[self.codes]

    def take(self, rows: NDArray[Any]) -> "Column":
        """These records, by position or by mask, with all the levels."""
        return replace(self, codes=self.codes[rows])


def label(value: Any, digits: int | None = 12) -> str:
    """Dates and times in ISO 8601, and numbers with up to 12 significant digits and no needless zeros."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        if value.is_integer() and abs(value) <= 2**53:  # whole, since it may be an identifier
            return str(int(value))
        return np.format_float_positional(value, precision=digits, fractional=False, trim="-")
    if hasattr(value, "isoformat"):
        return _without_needless_zeros(value.isoformat())
    minutes, seconds = divmod(abs(value.total_seconds()), 60)
    sign = "-" if value.days < 0 else ""
    return _without_needless_zeros(f"{sign}{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:09.6f}")


def _without_needless_zeros(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


class Coder(defaultdict[_Value, int]):
    """Numbers values as they first appear. Its keys are the distinct values."""

    def __init__(self) -> None:
        super().__init__(count().__next__)

    def code(self, values: Collection[_Value]) -> Codes:
        return np.fromiter(map(self.__getitem__, values), np.int32, len(values))


def column_of(name: str, kind: Kind, values: Sequence[Any], codes: Codes) -> Column:
    """The column of `values[codes]`. None and the code -1 are missing."""
    levels = sorted(value for value in dict.fromkeys(values) if value is not None)
    place = dict(zip(levels, count())) | {None: -1}
    places = np.array([*map(place.__getitem__, values), -1], np.intp)
    return Column(name, kind, places[codes], np.array(levels, DTYPES[kind]))
