"""What the parts of a filter mean, in three-valued logic. Each is judged once a level, not once a record."""

import operator
from bisect import bisect
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any, Protocol

import numpy as np

from fourfold._errors import InputError, first_few, nearest_first, warn
from fourfold.data._column import DTYPES, Column, Kind, Mask

Lookup = Callable[[str, Kind | None], Column]

ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_NOUNS: dict[Kind, str] = {
    "text": "text",
    "number": "a number",
    "date": "a date",
    "datetime": "a datetime",
    "time": "a time",
}
_MOST_NAMED = 5
_NEIGHBOURS = 500


@dataclass(frozen=True, eq=False)
class Truth:
    """For each record, whether a filter is true, and whether it is unknown. Where neither, it is false."""

    true: Mask
    unknown: Mask

    def __invert__(self) -> "Truth":
        return Truth(~(self.true | self.unknown), self.unknown)

    def __or__(self, other: "Truth") -> "Truth":
        true = self.true | other.true
        return Truth(true, (self.unknown | other.unknown) & ~true)

    def __and__(self, other: "Truth") -> "Truth":
        return ~(~self | ~other)


def known(true: Mask) -> Truth:
    return Truth(true, np.zeros_like(true))


@dataclass(frozen=True)
class Value:
    kind: Kind
    value: str | float | date
    written: str


class Condition(Protocol):
    def truth(self, lookup: Lookup) -> Truth: ...


@dataclass(frozen=True)
class Not:
    part: Condition

    def truth(self, lookup: Lookup) -> Truth:
        return ~self.part.truth(lookup)


@dataclass(frozen=True)
class Joined:
    join: Callable[[Truth, Truth], Truth]
    parts: tuple[Condition, ...]

    def truth(self, lookup: Lookup) -> Truth:
        truth = self.parts[0].truth(lookup)
        for part in self.parts[1:]:
            truth = self.join(truth, part.truth(lookup))
        return truth


@dataclass(frozen=True)
class IsMissing:
    name: str

    def truth(self, lookup: Lookup) -> Truth:
        return known(lookup(self.name, None).missing)


@dataclass(frozen=True)
class OneOf:
    """Both `=` and `in`."""

    name: str
    values: tuple[Value, ...]

    def truth(self, lookup: Lookup) -> Truth:
        column = _column_for(self.name, self.values[0], lookup)
        levels, wanted = column.levels.tolist(), {value.value for value in self.values}
        if column.kind == "text":
            found = wanted.intersection(levels)
            _warn_of_absent(column, "is never", [value for value in self.values if value.value not in found])
            _warn_of_lookalikes(column, found, wanted)
        return known(column.spread(np.array([level in wanted for level in levels], bool), missing=False))


@dataclass(frozen=True)
class Contains:
    name: str
    value: Value

    def truth(self, lookup: Lookup) -> Truth:
        column = _column_for(self.name, self.value, lookup)
        holds = np.array([self.value.value in level for level in column.levels], bool)
        if not holds.any():
            _warn_of_absent(column, "never contains", [self.value])
        return known(column.spread(holds, missing=False))


@dataclass(frozen=True)
class Ordered:
    name: str
    order: str
    value: Value

    def truth(self, lookup: Lookup) -> Truth:
        column = _column_for(self.name, self.value, lookup)
        if column.kind == "text":
            self._require_text_order(column, lookup(self.name, None))
        holds = ORDERS[self.order](column.levels, np.array(self.value.value, DTYPES[column.kind]))
        return Truth(column.spread(holds, missing=False), column.missing)

    def _require_text_order(self, as_text: Column, inferred: Column) -> None:
        """A file without types gives any variable as text, in which '100' comes before '65'."""
        if inferred.kind == "text":
            return
        width = len(str(self.value.value))
        if inferred.labels != as_text.labels or any(len(text) != width for text in as_text.labels):
            raise _mismatch(inferred, self.value)


def _column_for(name: str, value: Value, lookup: Lookup) -> Column:
    column = lookup(name, value.kind)
    if column.kind != value.kind:
        raise _mismatch(column, value)
    return column


def _mismatch(column: Column, value: Value) -> InputError:
    setting = f"add `types: {{{column.name}: {value.kind}}}` to its dataset's entry under `data`"
    mends: dict[tuple[Kind, Kind], str] = {
        ("text", "number"): f"Put the value in quotes, '{value.written}', or {setting}.",
        ("number", "text"): f"Write a number without quotes, or {setting}.",
        ("number", "date"): f"If it is a SAS date that has no format, {setting}.",
        ("text", "date"): f"If it holds whole dates, {setting}.",
        ("datetime", "date"): f"To compare its day alone, {setting}.",
    }
    otherwise = "Write a date as '01JUL2013'd." if column.kind == "date" else "Compare another variable."
    return InputError(
        f"{column.name} is {_NOUNS[column.kind]}, but {value.written} is {_NOUNS[value.kind]}. "
        + mends.get((column.kind, value.kind), otherwise)
    )


def _warn_of_absent(column: Column, never: str, absent: list[Value]) -> None:
    if not absent:
        return
    said = f"{column.name} {never} {first_few([value.written for value in absent], _MOST_NAMED)}."
    if not column.levels.size:
        warn(f"{said} It is blank in every record.")
        return
    nearest = [f"'{_nearest(str(value.value), column.levels)}'" for value in absent[:_MOST_NAMED]]
    warn(f"{said} The nearest {'value is' if len(nearest) == 1 else 'values are'} {', '.join(nearest)}.")


def _warn_of_lookalikes(column: Column, found: set[Any], wanted: set[Any]) -> None:
    """A flag typed by hand may be 'y' or ' Y' in a few records, which `= 'Y'` passes over."""
    folded = {text.lstrip().casefold(): text for text in sorted(found)}
    for level in column.levels:
        if level not in wanted and (text := folded.get(level.lstrip().casefold())):
            warn(
                f"{column.name} is '{level}' in some records, which is not '{text}', since case and leading blanks "
                "count. If they mean the same, mend the data, or name both with `in`."
            )
            return


def _nearest(text: str, levels: Any) -> str:
    """Among very many levels, such as subjects, only those that sort near the text are weighed."""
    places = bisect(levels, text), bisect(levels, text.upper())
    near = {level for place in places for level in levels[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS]}
    return nearest_first(text[:200], sorted(near))[0]
