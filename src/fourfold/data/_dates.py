"""Dates and times as people write them, and as SAS and Excel count them."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

from fourfold.data._column import Kind
from fourfold.data._source import DateOrder, DateOrigin

ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")

_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {"sept": 9} | {name: i for i, full in enumerate(_MONTH_NAMES.split(), 1) for name in (full, full[:3])}

_EARLIEST_YEAR = 1800  # so that the subject 01-02-1015 is no date
_TIME = re.compile(r"(-?)(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?\s?([ap]m)?", re.ASCII | re.IGNORECASE)
_CLOCK = r"(?:(?:[t:]|,? +)(?P<clock>\d\d?:\d\d(?::[\d.,]+)?(?: ?[ap]m)?)(?: ?(?:z|utc|[-+]\d\d(?::?\d\d)?))?)?"
_ZONED_TIME = re.compile(r"T?(\d\d:\d\d(?::[\d.,]+)?) ?(?:Z|UTC|[-+]\d\d(?::?\d\d)?)?", re.ASCII | re.IGNORECASE)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
_FORMS = [
    _WEEKDAY + form + _CLOCK
    for form in (
        r"(?P<a>\d{1,4})(?P<mark>[-/. ]) ?(?P<b>\d\d?)(?P=mark) ?(?P<c>\d\d?|\d{4})",
        r"(?P<a>\d\d?|\d{4})(?:st|nd|rd|th)?[-/. ]{0,2}(?P<b>[a-z]{3,9})[-/., ]{0,3}(?P<c>\d\d?|\d{4})",
        r"(?P<a>[a-z]{3,9})[-/. ]{1,3}(?P<b>\d\d?)(?:st|nd|rd|th)?[-/, ]{1,2}(?P<c>\d\d|\d{4})",
        r"(?P<a>(?:19|20)\d\d)(?P<b>\d\d)(?P<c>\d\d)",
    )
]

_SAS_FORMAT = re.compile(r"(\D\w*?)\d*(?:\.\d*)?")
_SAS_KINDS: dict[Kind, re.Pattern[str]] = {
    "datetime": re.compile(
        r"DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|([BE]|IS)8601(D[TNZX]|LX)|NLDATM\w*|[A-Z]{3}DFDT"
    ),
    "date": re.compile(
        r"DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|MONYY|YYMON|(WORD|WEEK)DAT[EX]|([BE]|IS)8601DA|"
        r"JULIAN|JULDAY|DAY|DOWNAME|MONNAME|MONTH|QTRR?|WEEKDAY|WEEK[UVW]|YEAR|NENGO|MINGUO|NLDATE\w*|"
        r"[A-Z]{3}DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)"
    ),
    "time": re.compile(r"TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|([BE]|IS)8601(TM|TZ|TX|LZ)|NLTIM(E|AP)"),
}


@dataclass(frozen=True, slots=True)
class WrittenDate:
    """The three parts of a date as they stand. `order` is set where the writing itself shows it."""

    parts: tuple[str, str, str]
    order: DateOrder | None
    clock: timedelta

    @property
    def has_century(self) -> bool:
        return any(len(part) == 4 and part.isdigit() for part in self.parts)

    def read(self, order: DateOrder, first_year: int) -> datetime | None:
        part = dict(zip(self.order or order, self.parts, strict=True))
        if len(part["y"]) not in (2, 4) or len(part["d"]) > 2:
            return None
        year = int(part["y"]) if len(part["y"]) == 4 else first_year + (int(part["y"]) - first_year) % 100
        try:
            moment = datetime(year, MONTHS.get(part["m"].lower()) or int(part["m"]), int(part["d"])) + self.clock
        except ValueError:
            return None
        return moment if year >= _EARLIEST_YEAR else None


@cache
def _compiled_forms() -> list[re.Pattern[str]]:
    """On first use, since they are slow to compile and a file with types needs none."""
    return [re.compile(form, re.ASCII | re.IGNORECASE) for form in _FORMS]


def written_date(text: str, stated: DateOrder | None) -> WrittenDate | None:
    """A time zone is set aside: the date and time are those on the clock."""
    match = next(filter(None, (form.fullmatch(text) for form in _compiled_forms())), None)
    if not match:
        return None
    clock = read_time(match["clock"]) if match["clock"] else timedelta()
    if clock is None or clock.days:
        return None
    first, second, third = match.group("a", "b", "c")
    order: DateOrder | None = None
    if first.isalpha():
        order = "mdy"
    elif len(first) == 4:
        order = "ymd"
    elif second.isalpha():
        order = "ymd" if stated == "ymd" and len(third) < 4 else "dmy"
    return WrittenDate((first, second, third), order, clock)


def read_time(text: str) -> timedelta | None:
    if not (match := _TIME.fullmatch(text)):
        return None
    minus, hours, minutes, seconds, half = match.groups("")
    hour = int(hours)
    if half:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (half.lower() == "pm")
    span = timedelta(hours=hour, minutes=int(minutes), seconds=float(seconds.replace(",", ".") or 0))
    return -span if minus else span


def without_zone(time: str) -> str:
    """10:30:00+01:00 is 10:30:00 on the clock."""
    match = _ZONED_TIME.fullmatch(time)
    return match[1] if match else time


def read_count(number: float, kind: Kind, origin: DateOrigin) -> datetime | timedelta | None:
    """SAS counts days from 1960, and seconds for a datetime or a time. Excel counts days and their fractions."""
    try:
        if origin == "excel":
            span, start = timedelta(milliseconds=round(number * 86_400_000)), datetime(1899, 12, 30)
        else:
            span, start = timedelta(number) if kind == "date" else timedelta(seconds=number), datetime(1960, 1, 1)
        if kind == "time":
            return span
        return start + span if origin == "excel" else _on_sas_calendar(start + span)
    except OverflowError:
        return None


def _on_sas_calendar(moment: datetime) -> datetime:
    """SAS has no 29 February in the years 4000 and 8000, so its 31DEC9999 is day 2936547, two short of Python's count.

    The two counts after that are beyond SAS's calendar. They are the 30 and 31 December of a file from R or Python.
    """
    if moment.year < 4000:
        return moment
    if moment.microsecond:  # so large a count of seconds is good to four decimals
        moment = moment.replace(microsecond=min(round(moment.microsecond, -2), 999_900))
    if moment >= datetime(9999, 12, 30):
        return moment
    for year in (4000, 8000):
        if moment >= datetime(year, 2, 29):
            moment += timedelta(1)
    return moment


def kind_of_sas_format(written: str | None) -> Kind:
    """What a SAS number is, by its format. A format such as YEAR4. shows part of a date, but holds all of it."""
    match = _SAS_FORMAT.fullmatch((written or "").strip().upper())
    return next((kind for kind, names in _SAS_KINDS.items() if match and names.fullmatch(match[1])), "number")
