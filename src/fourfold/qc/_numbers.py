"""Splits a printed cell into its numbers, and judges each against our result."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from fourfold.qc._labels import tidy, unmarked_cell
from fourfold.results import formats

_DIGITS = r"(?:[0-9]{1,30}(?:\.[0-9]{1,30})?|\.[0-9]{1,30})(?:e[-+]?[0-9]{1,2})?(?![0-9]|\.[0-9])"
_UNDEFINED = r"n\.?[eacd]\b\.?|n/[aec]\b|nan\b|not (?:estimable|applicable|calculable)|ref(?:erence)?\b\.?|-+|\."
_TOKEN = re.compile(
    # A dash parts a range where it follows a number and is not the sign of the next.
    r"(?P<gap>(?<=[0-9%])-(?= ?-?[0-9.])|(?<=[0-9%] )-(?= -?[0-9.])|[ ()\[\]{},;%/±]|\+/-|to\b|p ?=|p(?= ?[<>])"
    r"|(?<=[0-9]):(?= |$)|(?<=[0-9] )(?:(?P<of>(?:out )?of(?= [0-9]))|(?:subject|patient|participant)s?\b))"
    rf"|(?P<number>(?:[<>]=? ?)?(?:[-+] ?)?{_DIGITS})"
    rf"|(?P<word>[-+]?(?:inf(?:inity)?\b|∞)|yes\b|no\b|{_UNDEFINED}|[yn]\b)",
    re.IGNORECASE,
)
_NUMBER = re.compile(rf"([<>]?)=?([-+]?{_DIGITS})", re.IGNORECASE)
_ANY_DIGITS = re.compile(_DIGITS, re.IGNORECASE)
_IS_UNDEFINED = re.compile(_UNDEFINED, re.IGNORECASE)
_INFINITE = re.compile(r"([-+]?)(?:inf|infinity|∞)", re.IGNORECASE)
_THOUSANDS = re.compile(r"(?<![0-9.])[1-9][0-9]{0,2}(?:,[0-9]{3}){1,4}(?![0-9])")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d/\d\d?/\d\d")
_FOOTER = re.compile(
    r"^\s*(?:note|footnote|abbreviation|source|data source|program|output|run date|generated)[\w ()]{0,8}:"
    r"|\w\.(?:sas|rtf|(?-i:R))\b(?!\.)",
    re.IGNORECASE,
)
_STATED = re.compile(
    r"\b(?:n|p|p-value) ?[=<>≤≥]=? ?\d*\.?\d+|\b\d+ ?(?:/ ?\d+|\( ?[\d.]+ ?%\))|(?<![\w.])\d*\.\d+(?![\w-]|\.\d)",
    re.IGNORECASE,
)
# Dates, and the numbers of versions, tables and confidence levels.
_NO_RESULT = re.compile(
    r"\d+/\d+/\d+|\b(?:v|version|meddra|ctcae|sas|r|tables?|listings?|figures?|section|appendix)\W{0,3}\d[\w.-]*"
    r"|[\d.]+ ?% (?:ci|confidence)",
    re.IGNORECASE,
)
_CUSTOMARY_BOUND = re.compile(r"<=?(0?\.0*1|1)|>=?(99|(99|0)?\.9+)")

Agreement = Literal["same", "format", "value"]


class Token(NamedTuple):
    text: str
    after_slash: bool = False
    is_percent: bool = False  # a % sign follows it


@lru_cache(maxsize=2**16)
def tokens(cell: str) -> tuple[Token, ...] | None:
    """The numbers of a cell, or None if it holds anything else."""
    text = tidy(unmarked_cell(cell))
    if cell.strip() and not text:
        return None  # stars alone are a number that overflowed its format
    found: list[Token] = []
    position, slash = 0, False
    while position < len(text):
        if not (match := _TOKEN.match(text, position)):
            return None
        if match.lastgroup == "gap":
            slash = slash or match[0] == "/" or bool(match["of"])
            if match[0] == "%" and found:
                found[-1] = found[-1]._replace(is_percent=True)
        else:
            found.append(Token(match[0].replace(" ", "") if match.lastgroup == "number" else match[0], slash))
            slash = False
        position = match.end()
    return tuple(found)


def tokens_for(cell: str, expected: int) -> tuple[Token, ...] | None:
    """As `tokens`. A comma is taken for a thousands or decimal mark only where that gives the count expected."""
    found = tokens(cell)
    if found is None or len(found) <= expected:
        return found
    others = (_THOUSANDS.sub(lambda match: match[0].replace(",", ""), cell), _DECIMAL_COMMA.sub(".", cell))
    return next((other for other in map(tokens, others) if other and len(other) == expected), found)


def holds_statistics(cell: str) -> bool:
    found = () if _DATE.search(cell) else tokens(cell) or ()
    return any(_NUMBER.fullmatch(token.text) or token.text.upper() in ("NE", "YES", "NO") for token in found)


def holds_zeros(cells: Sequence[str]) -> bool:
    """Whether a row has numbers, and all are 0."""
    found = [tokens(cell) for cell in cells if cell]
    return bool(found) and all(own and all(number_of(token.text) == 0 for token in own) for own in found)


def count_stated(text: str) -> int:
    """How many results a sentence states, as in `N=254`, `p<0.05`, `12/86`, `12 (14%)` or `ratio 0.55`."""
    return sum(count_numbers(found[0]) for found in _STATED.finditer(_NO_RESULT.sub(" ", text)))


def count_numbers(text: str) -> int:
    """How many numbers a cell prints, whatever else it holds."""
    return len(_ANY_DIGITS.findall(unmarked_cell(text)))


def is_footer(texts: Sequence[str]) -> bool:
    """Whether the parts of a line begin as a footnote does, or name a program. One number may be the page's."""
    return bool(_FOOTER.search(texts[0])) and sum(map(holds_statistics, texts)) < 2


def is_undefined(text: str) -> bool:
    return bool(_IS_UNDEFINED.fullmatch(text))


def number_of(text: str) -> Decimal | None:
    """None for a bound or a word."""
    found = _NUMBER.fullmatch(text)
    return Decimal(found[2]) if found and not found[1] else None


def places_of(number: Decimal) -> int:
    return max(-int(number.as_tuple().exponent), 0)


def agreement(theirs: str, ours: str, value: float | None) -> Agreement:
    """`ours` is our printed text, and `value` the unrounded number behind it."""
    if theirs.casefold() == ours.casefold():
        return "same"
    if not theirs or value is None:
        return "value"
    if ours in ("Yes", "No"):
        return "format" if theirs.upper() == ours[0] else "value"
    if not ours:  # our pattern leaves it out, as it does the percentage of a zero count
        is_true = number_of(theirs) is not None and _prints_as(value, theirs, 0)
        is_nothing = is_undefined(theirs) or (math.isnan(value) and theirs in ("0", "0.0"))
        return "format" if is_true or is_nothing else "value"
    return "format" if _prints_as(value, theirs, len(ours.partition(".")[2])) else "value"


def _prints_as(value: float, text: str, our_places: int) -> bool:
    """Whether the text is a true way to print the value, at the text's own precision.

    A bound must be a customary one, near our own precision: <1 fits a percentage, and says nothing of a p-value.
    """
    if infinite := _INFINITE.fullmatch(text):
        return value == (-math.inf if infinite[1] == "-" else math.inf)
    if not math.isfinite(value):
        return is_undefined(text)
    if not (found := _NUMBER.fullmatch(text)):
        return False
    bound, number = found[1], Decimal(found[2])
    if not bound:
        # A p-value of 0.1455 rounds to 0, but nobody prints it so.
        places = our_places if our_places > 2 and not places_of(number) else places_of(number)
        return Decimal(formats.fixed(value, places)) == number
    if our_places - places_of(number) > 2 or not _CUSTOMARY_BOUND.fullmatch(text):
        return False
    exact, top = formats.denoised(value), 1 if number < 1 else 100
    return 0 <= exact < number if bound == "<" else number < exact <= top
