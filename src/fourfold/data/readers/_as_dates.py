"""Reads a variable as dates or times, in the one order of day, month and year that fits."""

import re
from datetime import date, datetime, time, timedelta

from fourfold.data._column import Kind
from fourfold.data._dates import ORDERS, read_count, read_time, without_zone, written_date
from fourfold.data._source import settle
from fourfold.data.readers._as_numbers import number_in
from fourfold.data.readers._contents import Cell
from fourfold.data.readers._variable import StoredVariable, Values

_SPAN = re.compile(r"\d+:\d+ ?-\d+:\d+")
_LAST_LIKELY_YEAR = 2050  # where Excel's count for 1990 lands, if it is taken for SAS's


class WrittenDates:
    """The cells that are dates, or look like dates, read in each order that is allowed."""

    def __init__(self, variable: StoredVariable) -> None:
        self.variable, source = variable, variable.source
        self.writings = {
            index: written
            for index, text in variable.texts.items()
            if (written := written_date(text, source.date_order))
        }
        native = {index: _midnight(cell) for index, cell in variable.present.items() if isinstance(cell, date)}
        is_open = any(written.order is None for written in self.writings.values())
        attempts: list[Values] = [
            native | {index: text.read(order, source.first_year or 2000) for index, text in self.writings.items()}
            for order in ([source.date_order] if source.date_order else ORDERS if is_open else ORDERS[:1])
        ]
        # None stands for a date that the calendar lacks.
        self.best = max(attempts, key=lambda attempt: sum(map(bool, attempt.values())))
        self.rivals = [attempt for attempt in attempts if attempt is not self.best and all(attempt.values())]

    @property
    def has_times(self) -> bool:
        return any(moment and moment.time() != time() for moment in self.best.values())

    def moments(self) -> Values:
        variable = self.variable
        moments = variable.each(self.best, lambda moment: moment, "date")
        as_text = f"If it is no date, add `types: {{{variable.name}: text}}`."
        for index, written in self.writings.items():
            if any(rival[index] != moments[index] for rival in self.rivals):
                fix = settle(*(f"date_order: {order}" for order in ORDERS[: 2 if written.has_century else 3]))
                raise variable.error(index, f"and no date shows which part is the day. To say, {fix}. {as_text}")
            if not written.has_century and variable.source.first_year is None:
                fix = settle("first_year: 1940")
                raise variable.error(index, f"which lacks its century. For years from 1940 to 2039, {fix}. {as_text}")
        return moments


def _midnight(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime.combine(day, time())


def as_dates(written: WrittenDates, kind: Kind) -> Values:
    moments = written.moments()
    moments |= _counted(written.variable, kind, moments)
    return {index: moment.date() for index, moment in moments.items()} if kind == "date" else moments


def _counted(variable: StoredVariable, kind: Kind, written: Values) -> Values:
    """The cells that are not written as dates must be counts. They are SAS's, unless something casts doubt on it."""
    source = variable.source
    rest = {index: cell for index, cell in variable.present.items() if index not in written}
    numbers = variable.each(rest, lambda cell: number_in(cell, source.decimal or "point"), "date")
    moments = variable.each(numbers, lambda number: read_count(number, kind, source.date_origin or "sas"), "date")
    if source.date_origin:
        return moments
    doubted = variable.contents.from_excel or bool(written)
    for index, moment in moments.items():
        if doubted or moment.year > _LAST_LIKELY_YEAR or (kind == "datetime" and moment.year == 1960):
            fix = settle("date_origin: sas", "date_origin: excel")
            raise variable.error(index, f"a number, which SAS and Excel take for different dates. To say, {fix}.")
    return moments


def time_in(cell: Cell) -> timedelta | None:
    if isinstance(cell, str):
        return read_time(cell)
    return cell if isinstance(cell, timedelta) else None


def as_times(variable: StoredVariable) -> Values:
    origin = variable.source.date_origin or ("excel" if variable.contents.from_excel else "sas")

    def convert(cell: Cell) -> object:
        number = number_in(cell, variable.source.decimal or "point") if variable.declared else None
        # Where the file does not say that it is a time, 08:00-10:00 may be a span, and not a time with its zone.
        if isinstance(cell, str) and (variable.cells.kind == "time" or not _SPAN.fullmatch(cell)):
            cell = without_zone(cell)
        return time_in(cell) if number is None else read_count(number, "time", origin)

    return variable.each(variable.present, convert, "time")
