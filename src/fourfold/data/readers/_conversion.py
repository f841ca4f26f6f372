"""Decides a variable's type: the declared one, else the one that its use asks for, else the one that it shows."""

import re
from datetime import datetime, time
from functools import cached_property

from fourfold._errors import first_few, warn
from fourfold.data._column import Column, Kind, column_of, label
from fourfold.data._source import settle
from fourfold.data.readers._as_dates import WrittenDates, as_dates, as_times, time_in
from fourfold.data.readers._as_numbers import as_numbers, could_be_number, is_plain_number
from fourfold.data.readers._numbers import looks_like_identifier
from fourfold.data.readers._plain_numbers import plain_numbers
from fourfold.data.readers._variable import StoredVariable, Values

_TEXT_IN_CDISC = re.compile(r"U?SUBJID|SITEID|STUDYID|AVALC|BASEC|\w+(DTC|GR\d+|TOXGR)")
_SUSPECT_TEXTS = ("NA", ".", "NULL", "nan", "#N/A")


class Conversion:
    """Gives one variable as a column of each kind, once."""

    def __init__(self, variable: StoredVariable) -> None:
        self.variable = variable
        self._columns: dict[Kind, Column] = {}

    def column(self, asked: Kind | None) -> Column:
        variable = self.variable
        usage = variable.declared or asked
        if usage in (None, "number") and (plain := self._plain_if_asked if usage else self._plain_unasked) is not None:
            return plain
        kind = variable.declared or (asked if asked and self._could_be(asked) else self._inferred)
        if kind not in self._columns:
            values = self._values(kind)
            in_order = [values.get(index) for index in range(len(variable.cells.values))]
            self._columns[kind] = column_of(variable.name, kind, in_order, variable.cells.codes)
        return self._columns[kind]

    @cached_property
    def _plain_if_asked(self) -> Column | None:
        return plain_numbers(self.variable, inferring=False)

    @cached_property
    def _plain_unasked(self) -> Column | None:
        name = self.variable.name
        name_casts_doubt = _TEXT_IN_CDISC.fullmatch(name) or name.endswith(("DT", "DTM"))
        return None if name_casts_doubt else plain_numbers(self.variable, inferring=True)

    @cached_property
    def _dates(self) -> WrittenDates:
        return WrittenDates(self.variable)

    def _values(self, kind: Kind) -> Values:
        if kind == "text":
            return _as_texts(self.variable)
        if kind == "number":
            return as_numbers(self.variable)
        return as_times(self.variable) if kind == "time" else as_dates(self._dates, kind)

    def _could_be(self, kind: Kind) -> bool:
        """Where some values are of a type, the others are mistakes. Where none is, the variable has another type."""
        if kind == "text" or not (cells := self.variable.present.values()):
            return True
        if kind == "number":
            return any(map(could_be_number, cells))
        if kind == "time":
            return any(time_in(cell) is not None for cell in cells)
        return bool(self._dates.best) and (kind == "datetime" or self._date_kind == "date")

    @property
    def _date_kind(self) -> Kind:
        return "datetime" if self._dates.has_times or self.variable.name.endswith("DTM") else "date"

    @cached_property
    def _inferred(self) -> Kind:
        variable, cells = self.variable, self.variable.present
        if not cells:
            return "number" if set(variable.filled.values()) == {"."} else "text"
        if _TEXT_IN_CDISC.fullmatch(variable.name):
            return "text"
        not_numbers = [index for index, cell in cells.items() if not is_plain_number(cell, variable)]
        if not not_numbers:
            _warn_of_doubtful_numbers(variable)
            return "number"
        not_dates = [index for index in cells if not self._dates.best.get(index)]
        if not not_dates:
            return self._date_kind
        if all(time_in(cell) is not None for cell in cells.values()):  # but 1:40 may be a titre
            sure = variable.name.endswith("TM") or all(text.count(":") == 2 for text in variable.texts.values())
            return "time" if sure else "text"
        _warn_of_near_miss(variable, "number", [i for i in not_numbers if not looks_like_identifier(label(cells[i]))])
        _warn_of_near_miss(variable, "date", not_dates)
        return "text"


def _as_texts(variable: StoredVariable) -> Values:
    """Excel and pandas hold a date as its midnight."""
    _warn_of_missing_marks(variable)
    _warn_of_broken_characters(variable)
    moments = {index: cell for index, cell in variable.filled.items() if isinstance(cell, datetime)}
    timed = variable.cells.kind == "datetime" or any(moment.time() != time() for moment in moments.values())
    days = {} if timed else {index: moment.date() for index, moment in moments.items()}
    return {index: label(cell, digits=None) for index, cell in (variable.filled | days).items()}


def _warn_of_missing_marks(variable: StoredVariable) -> None:
    """R writes NA for a missing text too. Beside blank cells, though, NA must mean something else."""
    has_blanks = len(variable.filled) < len(variable.cells.values)
    if variable.cells.kind or variable.source.missing_values is not None or has_blanks:
        return
    for index, cell in variable.filled.items():
        if cell in _SUSPECT_TEXTS:
            warn(
                f"{variable.quoted(index)}, which was kept as text. If it means a missing value, "
                f"{settle(f'missing_values: [{cell!r}]')}. If it does not, add `missing_values: []`."
            )
            return


def _warn_of_broken_characters(variable: StoredVariable) -> None:
    broken = [index for index, cell in variable.filled.items() if isinstance(cell, str) and "\ufffd" in cell]
    if broken:
        others = (
            f" Other values with one: {first_few([variable.filled[index] for index in broken[1:]])}."
            if broken[1:]
            else ""
        )
        warn(
            f"{variable.quoted(broken[0])}, where \ufffd stands for a character that was cut in half or lost.{others} "
            "Such a value is counted apart from the whole one. Give the variable a greater length, and export it again."
        )


def _warn_of_near_miss(variable: StoredVariable, kind: Kind, odd: list[int]) -> None:
    if odd and 2 * len(odd) < len(variable.present):
        warn(
            f"{variable.quoted(odd[0])}, which is not a {kind} as most of its values are, so all were read as text. "
            f"Correct it, or {settle(f'types: {{{variable.name}: text}}')}."
        )


def _warn_of_doubtful_numbers(variable: StoredVariable) -> None:
    name, numbers = variable.name, as_numbers(variable)
    if name.endswith(("DT", "DTM")):
        fix = settle(f"types: {{{name}: {'date' if name.endswith('DT') else 'datetime'}}}")
        warn(f"{variable.quoted(min(numbers))}, and was read as a number. If it is a date, {fix}.")
    first: dict[float, str] = {}
    for index, text in variable.texts.items():
        if (same := first.setdefault(numbers[index], text)) != text:
            fix = settle(f"types: {{{name}: text}}")
            warn(f"{variable.quoted(index)}, which was read as the same number as '{same}'. To part them, {fix}.")
            return
