"""The filter language: a parser by recursive descent, with one method for each rule of the grammar."""

import math
import operator
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from fourfold._errors import InputError
from fourfold.data._column import BLANKS
from fourfold.data._dates import MONTHS
from fourfold.data.filters._conditions import (
    ORDERS,
    Contains,
    Evaluation,
    IsMissing,
    Joined,
    Lookup,
    Not,
    OneOf,
    Operand,
    Ordered,
    Predicate,
    Truth,
    Value,
    known,
    truth_from,
)
from fourfold.data.filters._near_misses import CutOff, cutoffs_of, find_near_misses
from fourfold.data.filters._rounding import NearMiss
from fourfold.data.filters._tokens import FilterToken, filter_error, tokens_of

MOST_CHARACTERS = 100_000
MOST_DEPTH = 50

_SIGNS = {"eq": "=", "ne": "^=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_DATE = re.compile(r"([0-9]{1,2})([A-Za-z]{3})([0-9]{4})")


@dataclass(frozen=True)
class Filter:
    """A parsed filter. `variables` are in upper case, and `tests_missing` says that it has an `is missing` test."""

    text: str
    variables: tuple[str, ...]
    tests_missing: bool
    _condition: Predicate | None = field(repr=False)
    _cutoffs: tuple[CutOff, ...] = field(default=(), repr=False)

    def evaluate(self, lookup: Lookup, size: int) -> Truth:
        """Judge `size` records. `lookup` gives a variable's column, and is told the kind that the filter expects."""
        return known(np.ones(size, bool)) if self._condition is None else self._condition.truth(Evaluation(lookup))

    def evaluate_from(self, names: Collection[str], lookup: Lookup, size: int) -> Truth:
        """Judge records of which only the variables `names` are known. The verdict is unknown where it needs others."""
        if self._condition is None:
            return self.evaluate(lookup, size)
        return truth_from(self._condition, names, Evaluation(lookup, warns=False), size)

    def near_misses(self, lookup: Lookup, size: int) -> list[NearMiss]:
        """The records, among `size`, whose verdict rests on a rounding error: -74.99999999999999 in `PCHG <= -75`.

        A record that the rest of the filter decides is not among them.
        """
        return list(find_near_misses(self._condition, self._cutoffs, lookup)) if self._condition and size else []


def parse_filter(text: str) -> Filter:
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"The filter is longer than {MOST_CHARACTERS} characters. Derive a flag in the dataset.")
    if not text.strip():
        raise InputError("The filter is empty. Write a condition such as SAFFL = 'Y', or all for every record.")
    if text.strip().lower() == "all":
        return Filter(text, (), False, None)
    parser = _FilterParser(text)
    condition = parser.whole()
    return Filter(text, tuple(dict.fromkeys(parser.names)), parser.tests_missing, condition, tuple(parser.cutoffs))


class _FilterParser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, tokens_of(text)
        self.place = self.depth = 0
        self.names: list[str] = []
        self.tests_missing = False
        self.values_read: list[Value] = []
        self.cutoffs: list[CutOff] = []

    @property
    def next(self) -> FilterToken:
        return self.tokens[self.place]

    def accept(self, word: str) -> bool:
        found = self.next.text.lower() == word
        self.place += found
        return found

    def require(self, word: str, fix: str) -> None:
        if not self.accept(word):
            raise self.expected(f"`{word}`", fix)

    def error(self, problem: str, token: FilterToken | None = None) -> InputError:
        return filter_error(self.text, token or self.next, problem)

    def expected(self, what: str, fix: str) -> InputError:
        found = "" if self.next.kind == "end" else f", not {self.next.text[:40]}"
        return self.error(f"expected {what}{found}. {fix}")

    def whole(self) -> Predicate:
        condition = self.either()
        if self.next.text == ")":
            raise self.error("this bracket was never opened. Remove it.")
        if self.next.text == ",":
            raise self.error("a comma belongs in a list. Write in (1, 2) for several values, and 1.5 for a decimal.")
        if self.next.kind != "end":
            raise self.expected("`and`, `or` or the end", "Each condition compares one variable with a value.")
        return condition

    def either(self) -> Predicate:
        return self.joined("or", operator.or_, self.both)

    def both(self) -> Predicate:
        return self.joined("and", operator.and_, self.condition)

    def joined(self, word: str, join: Callable[[Truth, Truth], Truth], part: Callable[[], Predicate]) -> Predicate:
        parts = [part()]
        while self.accept(word):
            parts.append(part())
        return Joined(join, tuple(parts)) if len(parts) > 1 else parts[0]

    def condition(self) -> Predicate:
        if self.accept("not"):
            return Not(self.nested(self.condition))
        if self.accept("("):
            inner = self.nested(self.either)
            self.require(")", "Close the bracket, and join conditions with `and` or `or`.")
            return inner
        return self.comparison()

    def comparison(self) -> Predicate:
        operand = self.operand()
        first, self.values_read = self.next, []
        test = self.test(operand)
        if operand.unit is None:
            rest = self.text[first.start : self.next.start].strip()
            self.cutoffs += cutoffs_of(operand.name, self.values_read, test, rest)
        elif others := [value.written for value in self.values_read if value.kind != "number"]:
            raise self.error(f"round gives a number, but {others[0]} is not one. Remove round, or the quotes.", first)
        return test

    def operand(self) -> Operand:
        if self.next.text.lower() != "round" or self.tokens[self.place + 1].text != "(":
            return Operand(self.name())
        self.place += 2
        example = "Write round(PCHG, 0.01) for two decimal places."
        name, unit = self.name(), Decimal(1)
        if self.accept(","):
            if self.next.kind != "number" or not 0 < float(self.next.text) < math.inf:
                raise self.expected("a unit above zero", example)
            unit = Decimal(self.next.text)
            self.place += 1
        self.require(")", example)
        return Operand(name, unit)

    def nested(self, rule: Callable[[], Predicate]) -> Predicate:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            raise self.error(f"the nesting is deeper than {MOST_DEPTH} levels. Remove needless brackets.")
        condition = rule()
        self.depth -= 1
        return condition

    def name(self) -> str:
        if self.next.kind != "word" or self.next.text[0].isdigit() or self.next.text.lower() in ("and", "or"):
            raise self.expected("a variable", "Each condition begins with one, as in AGE >= 18 and AGE < 65.")
        self.names.append(self.next.text.upper())
        self.place += 1
        return self.names[-1]

    def test(self, operand: Operand) -> Predicate:
        name = operand.name
        sign = _SIGNS.get(self.next.text.lower(), self.next.text)
        if sign in _SIGNS.values():
            self.place += 1
            if sign in ORDERS:
                return Ordered(operand, sign, self.value())
            negated = sign == "^="
            test: Predicate = OneOf(operand, (self.value(),))
        elif self.accept("is"):
            negated, test = self.accept("not"), IsMissing(name)
            self.require("missing", f"Write {name} is missing, or compare it with = or ne.")
            self.tests_missing = True
        else:
            negated, test = self.accept("not"), self.worded_test(operand)
        return Not(test) if negated else test

    def worded_test(self, operand: Operand) -> Predicate:
        name = operand.name
        if self.accept("in"):
            return OneOf(operand, self.values())
        if self.accept("between"):
            return self.between(operand)
        if self.accept("contains"):
            token, value = self.next, self.value()
            if value.kind != "text":
                raise self.error(f"contains takes a text, not {value.written}. Put it in quotes.", token)
            return Contains(name, value)
        if name == "ALL":
            raise self.error("all stands alone. Remove it, or remove the rest.", self.tokens[self.place - 1])
        if name in ("MISSING", "NMISS", "CMISS") or self.next.text.lower() == "missing":
            raise self.error("write a test for missing values as AGE is missing, or AGE is not missing.")
        if self.next.text == "(":
            raise self.error(f"a filter has no functions but round. Derive {name}(...) in the dataset.")
        raise self.expected(f"a test of {name[:40]}", "Use =, ne, <, <=, >, >=, in, between, contains or is missing.")

    def between(self, operand: Operand) -> Predicate:
        token, low = self.next, self.value()
        self.require("and", f"Write {operand.name} between 18 and 64.")
        high = self.value(like=low)
        ends: tuple[Any, Any] = low.value, high.value
        if ends[0] > ends[1]:
            raise self.error(f"nothing is between {low.written} and {high.written}. Put the lower end first.", token)
        return Joined(operator.and_, (Ordered(operand, ">=", low), Ordered(operand, "<=", high)))

    def values(self) -> tuple[Value, ...]:
        self.require("(", "Put the values in brackets: in ('A', 'B').")
        values = [self.value()]
        while not self.accept(")"):
            if not self.accept(",") and self.next.kind == "end":
                raise self.expected("`)`", "Close the list of values.")
            values.append(self.value(like=values[0]))
        return tuple(values)

    def value(self, like: Value | None = None) -> Value:
        token = self.next
        if token.kind == "number" and math.isfinite(number := float(token.text)):
            value = Value("number", number, token.text)
        elif token.kind == "quoted":
            value = self.quoted_text(token.text) if token.text[-1] in "'\"" else self.quoted_date(token.text)
        else:
            raise self.no_value(token)
        if like and like.kind != value.kind:
            raise self.error(f"{like.written} and {value.written} differ in type. Write them alike.")
        self.place += 1
        self.values_read.append(value)
        return value

    def quoted_text(self, written: str) -> Value:
        quote = written[0]
        if text := written[1:-1].replace(quote * 2, quote).rstrip(BLANKS):
            return Value("text", text, written)
        raise self.missing_value("blank text")

    def quoted_date(self, written: str) -> Value:
        if match := _DATE.fullmatch(written[1:-2]) if written[-1] in "dD" else None:
            day, month, year = match.groups()
            try:
                return Value("date", date(int(year), MONTHS.get(month.lower(), 0), int(day)), written)
            except ValueError:
                raise self.error(f"the calendar has no {written}. Check the day and the month.") from None
        raise self.error(f"{written[:40]} is not a date. Write its day, month and four-digit year as '01JUL2013'd.")

    def missing_value(self, what: str) -> InputError:
        name = self.names[-1]
        return self.error(f"{what} is missing, and equals nothing. Write {name} is missing, or {name} is not missing.")

    def no_value(self, token: FilterToken) -> InputError:
        if token.text.lower() in (".", "missing", "null"):
            return self.missing_value(token.text)
        if token.kind == "word" and token.text.lower() not in ("and", "or"):
            return self.error(
                f"a text needs quotes: '{token.text[:40]}'. A variable is compared with a value, not another variable."
            )
        return self.expected("a value", "Write a number, a text such as 'Y', or a date such as '01JUL2013'd.")
