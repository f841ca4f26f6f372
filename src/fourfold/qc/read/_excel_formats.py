"""Prints a number as Excel displays it under a number format, such as `[<0.001]"<0.001";0.000`."""

import operator
import re
from decimal import Decimal

from fourfold.results import formats

COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_LITERAL = r'"[^"]*"|\\.|[_*].'
_SECTION = re.compile(rf"(?:^|;)((?:{_LITERAL}|[^;])*)")
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) ?([-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)\]", re.IGNORECASE)
_PART = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[[^\]]*\]|[_*].'
    r"|(?P<general>general|@)|(?P<digits>\.?[#0?][#0?,.]*(?:E[-+]0+)?)",
    re.IGNORECASE,
)


def displayed_number(value: float, pattern: str) -> str:
    """A format has up to three sections for numbers, and the first whose condition holds is used.

    Where none is written, the conditions are "positive" and "negative", and the third section takes the rest.
    """
    sections = _SECTION.findall(pattern)[:3]
    if len(sections) > 1 and "@" in re.sub(_LITERAL, "", sections[-1]):
        sections.pop()  # it is for text
    implied = {1: [], 2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}[len(sections)]
    is_plain = not _CONDITION.search(pattern)
    for place, section in enumerate(sections):
        written = _CONDITION.search(re.sub(_LITERAL, "", section))
        condition = (written[1], float(written[2])) if written else implied[place] if implied[place:] else None
        if condition is None:
            return _formatted(abs(value) if place and is_plain else value, section)
        sign, limit = condition
        if COMPARISONS[sign](value, limit):
            # A section that only negative numbers reach prints its own sign, if it wants one.
            only_negative = sign in ("<", "<=", "=") and (limit < 0 or (sign, limit) == ("<", 0))
            return _formatted(abs(value) if only_negative else value, section)
    return formats.plain(value)


def _formatted(value: float, section: str) -> str:
    scaled = value * 100 if "%" in _PART.sub("", section) else value

    def shown(part: re.Match[str]) -> str:
        if part["general"]:
            return formats.plain(scaled)
        return _digits(scaled, part["digits"]) if part["digits"] else part["quoted"] or part["escaped"] or ""

    return _PART.sub(shown, section)


def _digits(value: float, digits: str) -> str:
    mantissa, _, exponent = digits.upper().partition("E")
    value /= 1000 ** min(len(mantissa) - len(mantissa.rstrip(",")), 5)  # each trailing comma means thousands
    decimals = mantissa.rstrip(",").partition(".")[2][:30]
    if exponent:
        return f"{Decimal(formats.plain(value)):.{len(decimals)}E}"
    text = formats.fixed(value, len(decimals))
    optional = len(decimals) - len(decimals.rstrip("#?"))
    return (text[:-optional] + text[-optional:].rstrip("0")).rstrip(".") if optional else text
