"""Finds the records for which a filter's verdict rests on a rounding error."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.data._column import Column, Mask, label
from fourfold.data.filters._conditions import Evaluation, Lookup, Operand, Predicate, Value
from fourfold.data.filters._rounding import NearMiss, round_to_unit, unit_for


@dataclass(frozen=True)
class CutOff:
    """A number that an unrounded variable is compared with. `rest` is the text of the `test` after the variable."""

    name: str
    number: float
    written: str
    test: Predicate
    rest: str

    def near_levels(self, column: Column) -> Mask:
        near = np.zeros(len(column.levels), bool)
        if column.kind == "number":
            near[Operand(self.name).equal_levels(column, self.number, forgiving=True)] = True
            near[Operand(self.name).equal_levels(column, self.number, forgiving=False)] = False
        return near

    @property
    def fix(self) -> str:
        """A cut-off with more digits than rounding leaves, such as a third, is rounded too."""
        unit = unit_for(self.number)
        rounded = round_to_unit(self.number, unit)
        rest = self.rest if rounded == self.number else self.rest.replace(self.written, label(rounded))
        return f"round({self.name}, {unit:e}) {rest}"


def cutoffs_of(name: str, values: Sequence[Value], test: Predicate, rest: str) -> list[CutOff]:
    numbers = {value.value: value.written for value in values if isinstance(value.value, float)}
    return [CutOff(name, number, written, test, rest) for number, written in numbers.items()]


def find_near_misses(whole: Predicate, cutoffs: Sequence[CutOff], lookup: Lookup) -> Iterator[NearMiss]:
    """A record counts where forgiving the errors changes both its own test and the whole filter."""
    columns = {name: lookup(name, "number") for name in dict.fromkeys(cutoff.name for cutoff in cutoffs)}
    decided = None
    for cutoff in cutoffs:
        column = columns[cutoff.name]
        if not (near := cutoff.near_levels(column)).any():
            continue
        if decided is None:
            decided = _changed(whole, lookup)
        rows = column.spread(near, missing=False) & decided & _changed(cutoff.test, lookup)
        if rows.any():
            value = repr(float(column.levels[column.codes[rows.argmax()]]))
            yield NearMiss(variable=cutoff.name, cutoff=cutoff.written, value=value, rows=rows, fix=cutoff.fix)


def _changed(condition: Predicate, lookup: Lookup) -> Mask:
    strict = condition.truth(Evaluation(lookup, warns=False))
    forgiving = condition.truth(Evaluation(lookup, warns=False, forgiving=True))
    return (strict.true ^ forgiving.true) | (strict.unknown ^ forgiving.unknown)
