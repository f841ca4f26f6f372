"""A filter as plain comparisons joined by AND, OR and NOT, for those who describe it to other software."""

import operator
from typing import NamedTuple

from fourfold.data._column import label
from fourfold.data.filters._conditions import IsMissing, Joined, Not, OneOf, Operand, Ordered, Predicate
from fourfold.data.filters._filter import Filter

_ORDERS = {"<": "LT", "<=": "LE", ">": "GT", ">=": "GE"}
_OPPOSITES = {"EQ": "NE", "IN": "NOTIN", "NE": "EQ", "NOTIN": "IN"}


class Clause(NamedTuple):
    """AND, OR or NOT of its `parts`, or else a comparison of `variable` with `values`. EQ with none is `is missing`."""

    operator: str
    parts: tuple["Clause", ...] = ()
    variable: str = ""
    values: tuple[str, ...] = ()

    @classmethod
    def one_of(cls, variable: str, values: tuple[str, ...]) -> "Clause":
        return cls("IN" if values[1:] else "EQ", variable=variable, values=values)


EVERY_RECORD = Clause("AND")


def clause_of(parsed: Filter) -> Clause | None:
    """None where the filter uses `contains` or `round`, which are no plain comparisons."""
    return EVERY_RECORD if parsed._condition is None else _clause(parsed._condition)


def _clause(condition: Predicate) -> Clause | None:
    match condition:
        case Not(part) if (inner := _clause(part)) is not None:
            opposite = _OPPOSITES.get(inner.operator)
            return inner._replace(operator=opposite) if opposite else Clause("NOT", (inner,))
        case Joined(join, parts):
            found = tuple(filter(None, map(_clause, parts)))
            return Clause("AND" if join is operator.and_ else "OR", found) if len(found) == len(parts) else None
        case IsMissing(name):
            return Clause.one_of(name, ())
        case OneOf(Operand(name, None), values):
            return Clause.one_of(name, tuple(label(each.value) for each in values))
        case Ordered(Operand(name, None), order, value):
            return Clause(_ORDERS[order], variable=name, values=(label(value.value),))
    return None
