"""What the parts of a filter mean, in three-valued logic. Each is judged once a level, not once a record."""

import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial, reduce
from typing import Any, Protocol

import numpy as np

from fourfold._errors import InputError
from fourfold.data._column import DTYPES, Column, Kind, Mask
from fourfold.data.filters._rounding import round_to_unit, rounding_error
from fourfold.data.filters._spelling import check_contained_text, check_equal_texts

Lookup = Callable[[str, Kind | None], Column]

ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_NOUNS: dict[Kind, str] = {
    "text": "text",
    "number": "a number",
    "date": "a date",
    "datetime": "a datetime",
    "time": "a time",
}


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


@dataclass(frozen=True)
class Operand:
    """What is compared: a variable, or the variable rounded to `unit`."""

    name: str
    unit: Decimal | None = None

    def equal_levels(self, column: Column, number: float, *, forgiving: bool) -> slice:
        """The levels that count as equal to `number`. The levels are sorted, so those before are less."""
        key = partial(round_to_unit, unit=self.unit) if self.unit else None
        error = rounding_error(number, column.levels) if forgiving and not self.unit else 0
        levels: Any = column.levels
        return slice(bisect_left(levels, number - error, key=key), bisect_right(levels, number + error, key=key))


@dataclass(frozen=True)
class Evaluation:
    """How a filter is judged. If `forgiving`, a value within rounding error of a number is taken as that number."""

    lookup: Lookup
    warns: bool = True
    forgiving: bool = False


class Predicate(Protocol):
    def truth(self, how: Evaluation) -> Truth: ...


@dataclass(frozen=True)
class Not:
    part: Predicate

    def truth(self, how: Evaluation) -> Truth:
        return ~self.part.truth(how)


@dataclass(frozen=True)
class Joined:
    join: Callable[[Truth, Truth], Truth]
    parts: tuple[Predicate, ...]

    def truth(self, how: Evaluation) -> Truth:
        truth = self.parts[0].truth(how)
        for part in self.parts[1:]:
            truth = self.join(truth, part.truth(how))
        return truth


@dataclass(frozen=True)
class IsMissing:
    name: str

    def truth(self, how: Evaluation) -> Truth:
        return known(how.lookup(self.name, None).missing)


@dataclass(frozen=True)
class OneOf:
    """Both `=` and `in`."""

    operand: Operand
    values: tuple[Value, ...]

    def truth(self, how: Evaluation) -> Truth:
        column = _column_for(self.operand.name, self.values[0], how.lookup)
        wanted: dict[Any, str] = {value.value: value.written for value in self.values}
        if column.kind == "number":
            holds = np.zeros(len(column.levels), bool)
            for number in wanted:
                holds[self.operand.equal_levels(column, number, forgiving=how.forgiving)] = True
        else:
            holds = np.array([level in wanted for level in column.levels.tolist()], bool)
        if column.kind == "text" and how.warns:
            check_equal_texts(column, wanted)
        return known(column.spread(holds, missing=False))


@dataclass(frozen=True)
class Contains:
    name: str
    value: Value

    def truth(self, how: Evaluation) -> Truth:
        column = _column_for(self.name, self.value, how.lookup)
        holds = np.array([self.value.value in level for level in column.levels], bool)
        if how.warns:
            check_contained_text(column, str(self.value.value), self.value.written, holds)
        return known(column.spread(holds, missing=False))


@dataclass(frozen=True)
class Ordered:
    operand: Operand
    order: str
    value: Value

    def truth(self, how: Evaluation) -> Truth:
        column, compare = _column_for(self.operand.name, self.value, how.lookup), ORDERS[self.order]
        if column.kind == "text":
            self._require_text_order(column, how.lookup(self.operand.name, None))
        if isinstance(self.value.value, float):
            equal = self.operand.equal_levels(column, self.value.value, forgiving=how.forgiving)
            signs = np.ones(len(column.levels), np.int8)
            signs[: equal.start], signs[equal] = -1, 0
            holds = compare(signs, 0)
        else:
            holds = compare(column.levels, np.array(self.value.value, DTYPES[column.kind]))
        return Truth(column.spread(holds, missing=False), column.missing)

    def _require_text_order(self, as_text: Column, inferred: Column) -> None:
        """A file without types gives any variable as text, in which '100' comes before '65'."""
        if inferred.kind == "text":
            return
        width = len(str(self.value.value))
        if inferred.labels != as_text.labels or any(len(text) != width for text in as_text.labels):
            raise _mismatch(inferred, self.value)


def truth_from(condition: Predicate, names: Collection[str], how: Evaluation, size: int) -> Truth:
    """The condition's truth, where every test of a variable other than `names` is unknown."""
    match condition:
        case Not(part):
            return ~truth_from(part, names, how, size)
        case Joined(join, parts):
            return reduce(join, (truth_from(part, names, how, size) for part in parts))
        case IsMissing(name) | Contains(name) | OneOf(Operand(name)) | Ordered(Operand(name)) if name in names:
            return condition.truth(how)
    return Truth(np.zeros(size, bool), np.ones(size, bool))


def _column_for(name: str, value: Value, lookup: Lookup) -> Column:
    column = lookup(name, value.kind)
    if column.kind != value.kind:
        raise _mismatch(column, value)
    return column


def _mismatch(column: Column, value: Value) -> InputError:
    setting = f"add `types: {{{column.name}: {value.kind}}}` to its dataset's entry under `data`"
    fixes: dict[tuple[Kind, Kind], str] = {
        ("text", "number"): f"Put the value in quotes, '{value.written}', or {setting}.",
        ("number", "text"): f"Write a number without quotes, or {setting}.",
        ("number", "date"): f"If it is a SAS date that has no format, {setting}.",
        ("text", "date"): f"If it holds whole dates, {setting}.",
        ("datetime", "date"): f"To compare its day alone, {setting}.",
    }
    otherwise = "Write a date as '01JUL2013'd." if column.kind == "date" else "Compare another variable."
    return InputError(
        f"{column.name} is {_NOUNS[column.kind]}, but {value.written} is {_NOUNS[value.kind]}. "
        + fixes.get((column.kind, value.kind), otherwise)
    )
