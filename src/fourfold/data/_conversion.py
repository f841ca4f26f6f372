"""Gives a variable's cells a type. It reads them one way, or stops: it never chooses between two readings."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from fourfold._errors import InputError, warn
from fourfold.data._column import BLANKS, Column, Kind, column_of, label
from fourfold.data._contents import Cell, Cells, Contents, Fault, Request
from fourfold.data._dates import ORDERS, WrittenDate, read_count, read_time, written_date
from fourfold.data._numbers import MARKS, looks_like_identifier, marks_seen, read_number
from fourfold.data._source import DecimalMark, settle

# What SAS, R, pandas and databases write for a missing number or date.
_MISSING = re.compile(r"\.[A-Za-z_]?|NA|NaN|nan|NaT|<NA>|NULL|null|\\N")
_SUSPECT_TEXTS = ("NA", ".", "NULL", "nan", "#N/A")
_TEXT_IN_CDISC = re.compile(r"U?SUBJID|SITEID|STUDYID|AVALC|BASEC|\w+(DTC|GR\d+|TOXGR)")
_BOOLEANS = {"true": 1.0, "false": 0.0}
_LAST_LIKELY_YEAR = 2050  # Excel's count for 1990, if taken as SAS's

Values = dict[int, Any]  # by a cell's place among the distinct values


@dataclass(frozen=True, eq=False)
class Variable:
    name: str
    cells: Cells
    contents: Contents
    request: Request

    def column(self, asked: Kind | None) -> Column:
        """A declared type comes first. Otherwise the asked one is used, where the values could be of that type."""
        declared = self.request.source.types.get(self.name) or self.cells.kind
        kind = declared or (asked if asked and self._could_be(asked) else self._inferred)
        if kind not in self._columns:
            values = self._converted(kind)
            in_order = [values.get(index) for index in range(len(self.cells.values))]
            self._columns[kind] = column_of(self.name, kind, in_order, self.cells.codes)
        return self._columns[kind]

    @cached_property
    def _columns(self) -> dict[Kind, Column]:
        return {}

    @cached_property
    def _filled(self) -> Values:
        missing = {"", *(self.request.source.missing_values or ())}
        filled: Values = {}
        for index, cell in enumerate(self.cells.values):
            if isinstance(cell, str):
                if cell.strip(BLANKS) not in missing:
                    filled[index] = cell.rstrip(BLANKS)
            elif isinstance(cell, Fault):
                if cell.text not in missing:
                    raise self._error(index, cell.problem)
            elif cell is not None and (len(missing) == 1 or label(cell) not in missing):
                filled[index] = cell
        return filled

    @cached_property
    def _present(self) -> Values:
        """The cells that are not missing, if the variable is not text."""
        bare = {index: cell.strip() if isinstance(cell, str) else cell for index, cell in self._filled.items()}
        return {index: cell for index, cell in bare.items() if not (isinstance(cell, str) and _MISSING.fullmatch(cell))}

    @cached_property
    def _texts(self) -> dict[int, str]:
        return {index: cell for index, cell in self._present.items() if isinstance(cell, str)}

    # Which type

    @cached_property
    def _inferred(self) -> Kind:
        cells = self._present.values()
        if not cells:
            return "number" if set(self._filled.values()) == {"."} else "text"
        if _TEXT_IN_CDISC.fullmatch(self.name):
            return "text"
        if all(map(self._is_plain_number, cells)):
            return "number"
        if all(map(self._is_date, cells)) and self._readings:
            timed = any(moment.time() != time() for moment in self._readings[0].values())
            return "datetime" if timed or self.name.endswith("DTM") else "date"
        if all(map(_is_time, cells)):  # 1:40 may be a titre
            sure = self.name.endswith("TM") or all(text.count(":") == 2 for text in self._texts.values())
            return "time" if sure else "text"
        return "text"

    def _could_be(self, kind: Kind) -> bool:
        """Where some values are of a type, the others are mistakes. Where none is, the variable has another type."""
        cells = self._present.values()
        if kind == "text" or not cells:
            return True
        if kind == "number":
            return any(_number(cell, mark) is not None for cell in cells for mark in MARKS)
        if kind == "time":
            return any(map(_is_time, cells))
        return any(map(self._is_date, cells)) and (kind, self._inferred) != ("date", "datetime")

    def _is_plain_number(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return isinstance(cell, float)
        usual = self.request.source.decimal or self.contents.decimal
        marks = (usual,) if usual else MARKS
        return any(read_number(cell, mark) is not None for mark in marks) and not looks_like_identifier(cell)

    def _is_date(self, cell: Cell) -> bool:
        return isinstance(cell, date) or (isinstance(cell, str) and written_date(cell, None) is not None)

    # Conversions

    def _converted(self, kind: Kind) -> Values:
        if kind == "text":
            self._warn_of_missing_marks()
            return {index: label(cell, digits=None) for index, cell in self._filled.items()}
        if kind == "number":
            mark = self.cells.decimal or self.request.source.decimal or self._decimal_mark()
            return self._each(self._present, lambda cell: _number(cell, mark), "number")
        if kind == "time":
            return self._each(self._present, self._time, "time")
        moments = self._written_dates() | self._counted_dates(kind)
        return {index: moment.date() for index, moment in moments.items()} if kind == "date" else moments

    def _each(self, cells: Values, convert: Callable[[Any], Any], noun: str) -> Values:
        values = {index: convert(cell) for index, cell in cells.items()}
        for index, value in values.items():
            if value is None:
                raise self._not_a(noun, index)
        return values

    def _warn_of_missing_marks(self) -> None:
        """R writes NA for a missing text too. Beside blank cells, though, NA must mean something else."""
        if self.cells.kind or self.request.source.missing_values is not None:
            return
        texts = set(self._filled.values())
        marks = [mark for mark in _SUSPECT_TEXTS if mark in texts]
        if marks and len(self._filled) == len(self.cells.values):
            warn(
                f"{self.request.origin}: {self.name} holds '{marks[0]}', which was kept as text. If it means a missing "
                f"value, {settle(f'missing_values: [{marks[0]!r}]')}. With `missing_values: []` it stays text."
            )

    def _decimal_mark(self) -> DecimalMark:
        """1,234 fits both marks. Only the variable's own values can show that a mark parts the thousands."""
        texts = self._texts
        proven = {mark: index for index, text in reversed(texts.items()) for mark in marks_seen([text])}
        if len(proven) > 1:
            first, second = sorted(proven.values())
            raise self._error(second, f"but it is also '{texts[first]}'. Use one decimal mark throughout.")
        if proven:
            return next(iter(proven))
        usual = self.contents.decimal
        for index, text in texts.items():
            if read_number(text, "point") != read_number(text, "comma") and not (usual and MARKS[usual] in text):
                mend = settle("decimal: point", "decimal: comma")
                raise self._error(index, f"whose mark may be a decimal mark or part the thousands. To say, {mend}.")
        return usual or "point"

    def _time(self, cell: Cell) -> object:
        if isinstance(cell, timedelta):
            return cell
        if isinstance(cell, str) and (span := read_time(cell)) is not None:
            return span
        number = _number(cell, self.request.source.decimal or "point")
        origin = self.request.source.date_origin or (None if self.contents.from_excel else "sas")
        return read_count(number, "time", origin) if number is not None and origin and self._is_declared else None

    @property
    def _is_declared(self) -> bool:
        return bool(self.cells.kind) or self.name in self.request.source.types

    @cached_property
    def _writings(self) -> dict[int, WrittenDate]:
        order = self.request.source.date_order
        return {index: written for index, text in self._texts.items() if (written := written_date(text, order))}

    @cached_property
    def _attempts(self) -> list[Values]:
        """The dates in each order that is allowed, with None for one that the calendar lacks."""
        source = self.request.source
        native = {
            index: cell if isinstance(cell, datetime) else datetime.combine(cell, time())
            for index, cell in self._present.items()
            if isinstance(cell, date)
        }
        open_order = any(written.order is None for written in self._writings.values())
        orders = (source.date_order,) if source.date_order else ORDERS if open_order else ORDERS[:1]
        return [
            native | {index: text.read(order, source.first_year or 2000) for index, text in self._writings.items()}
            for order in orders
        ]

    @property
    def _readings(self) -> list[Values]:
        return [attempt for attempt in self._attempts if None not in attempt.values()]

    def _written_dates(self) -> Values:
        if not self._readings:
            best = max(self._attempts, key=lambda attempt: sum(map(bool, attempt.values())))
            raise self._not_a("date", next(index for index, moment in best.items() if moment is None))
        first, *others = self._readings
        as_text = f"If it is no date, add `types: {{{self.name}: text}}`."
        for index, written in self._writings.items():
            if any(other[index] != first[index] for other in others):
                mend = settle(*(f"date_order: {order}" for order in ORDERS[: 2 if written.has_century else 3]))
                raise self._error(index, f"and no date shows which part is the day. To say, {mend}. {as_text}")
            if not written.has_century and self.request.source.first_year is None:
                mend = settle("first_year: 1940")
                raise self._error(index, f"which lacks its century. For years from 1940 to 2039, {mend}. {as_text}")
        return first

    def _counted_dates(self, kind: Kind) -> Values:
        """The cells that are not written as dates. They must be counts, in a variable declared to hold dates."""
        source, written = self.request.source, self._attempts[0]
        rest = {index: cell for index, cell in self._present.items() if index not in written}
        numbers = self._each(rest, lambda cell: _number(cell, source.decimal or "point"), "date")
        moments = self._each(numbers, lambda number: read_count(number, kind, source.date_origin or "sas"), "date")
        if source.date_origin or self.cells.kind in ("date", "datetime"):
            return moments
        doubted = self.contents.from_excel or bool(written)
        for index, moment in moments.items():
            if doubted or moment.year > _LAST_LIKELY_YEAR or (kind == "datetime" and moment.year == 1960):
                mend = settle("date_origin: sas", "date_origin: excel")
                raise self._error(index, f"a number, which SAS and Excel take for different dates. To say, {mend}.")
        return moments

    # Messages

    def _not_a(self, noun: str, index: int) -> InputError:
        mend = settle(f"missing_values: [{_shown(self.cells.values[index])!r}]")
        return self._error(index, f"which is not a {noun}. Correct it, or if it means a missing value, {mend}.")

    def _error(self, index: int, problem: str) -> InputError:
        line = self.contents.lines[int(np.argmax(self.cells.codes == index))]
        cell = self.cells.values[index]
        shown = f"'{_shown(cell)}'" if isinstance(cell, str) else _shown(cell)
        return InputError(f"{self.request.origin}, {self.contents.unit} {line}: {self.name} is {shown}, {problem}")


def _shown(cell: Cell) -> str:
    return cell.text if isinstance(cell, Fault) else label(cell).strip()[:80]


def _number(cell: Cell, mark: DecimalMark) -> float | None:
    if isinstance(cell, str):
        return _BOOLEANS.get(cell.lower()) if cell.isalpha() else read_number(cell, mark)
    return cell if isinstance(cell, float) else None


def _is_time(cell: Cell) -> bool:
    return isinstance(cell, timedelta) or (isinstance(cell, str) and read_time(cell) is not None)
