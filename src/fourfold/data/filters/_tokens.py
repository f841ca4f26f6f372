"""Splits a filter into words, values and signs, and refuses those of other languages with the fix."""

import re
from dataclasses import dataclass

from fourfold._errors import InputError

_TOKEN = re.compile(
    r"""
      (?P<quoted> (?:'(?:[^']|'')*+'|"(?:[^"]|"")*+") (?:(?i:dt|d|t)\b)? )
    | (?P<number> [-+]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?+(?![\w.]) )
    | (?P<word> \w++ )
    | (?P<foreign> ==|!=|<>|~=|¬=|=<|=>|=:|&&|\|\||%in% )
    | (?P<sign> \^=|<=|>=|[=<>(),] )
    | (?P<other> \S )
    """,
    re.VERBOSE,
)
_EQUIVALENTS = {
    "=": ["=="],
    "ne or ^=": ["!=", "<>", "~=", "¬=", "≠"],
    "<=": ["=<", "≤"],
    ">=": ["=>", "≥"],
    "and": ["&", "&&"],
    "or": ["|", "||"],
    "not": ["!", "^", "~"],
    "in": ["%in%"],
    "contains": ["?", "=:"],
    "round brackets": ["[", "]", "{", "}"],
    "a plain minus sign, -": ["−", "–"],
}
_FIXES = {sign: fix for fix, signs in _EQUIVALENTS.items() for sign in signs}
_EXCERPT = 60


@dataclass(frozen=True)
class FilterToken:
    kind: str
    text: str
    start: int


def tokens_of(text: str) -> list[FilterToken]:
    """The tokens, and a last one of the kind `end`."""
    tokens = []
    for match in _TOKEN.finditer(text):
        token = FilterToken(str(match.lastgroup), match[0], match.start())
        if token.kind == "foreign" or token.text in _FIXES:
            raise filter_error(text, token, f"{token.text} is not part of a filter. Write {_FIXES[token.text]}.")
        if token.text in "‘’‚“”„`´":
            raise filter_error(text, token, f"{token.text} is not a straight quote. Type ' in its place.")
        if token.text in ("'", '"'):
            problem = "this quote is never closed. Close it, and double a quote inside a text: 'PARKINSON''S'."
            raise filter_error(text, token, problem)
        tokens.append(token)
    return [*tokens, FilterToken("end", "", len(text.rstrip()))]


def filter_error(text: str, token: FilterToken, problem: str) -> InputError:
    start, end = max(0, token.start - _EXCERPT), token.start + _EXCERPT
    excerpt = ("..." if start else "") + " ".join(text[start:end].split()) + ("..." if end < len(text) else "")
    place = "the end" if token.kind == "end" else f"character {token.start + 1}"
    return InputError(f"In the filter `{excerpt}`, at {place}: {problem}")
