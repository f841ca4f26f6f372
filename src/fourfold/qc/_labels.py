"""When two labels are the same label, and which lines of a page are not part of its table."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

# Readers write a superscript as ^{2}, since it may be an exponent or a footnote mark.
_RAISED = re.compile(r"\^\{([^{}]{0,20})\}")
_RAISED_LETTERS = re.compile(r"[ʰ-ʸˡ-ˣᴬ-ᵡᶜᶠᶻªºⁱⁿ]+")
_RAISED_DIGITS = re.compile(r"[⁰¹²³⁴-⁹]+")
_BRACED_MARK = r"(?<!\^)\{(?:\d\d?|[a-z]|[*†‡§¶#+]{1,3})(?:, ?(?:\d\d?|[a-z]|[*†‡§¶#+]{1,3})){0,5}\}"  # rtables' {1}
_LETTER_MARK = rf"\^\{{[^{{}}\d]{{1,20}}\}}|\^[a-z]\b|\[[a-z](?:, ?[a-z]){{0,5}}\]|[*†‡§¶‖※]+|{_BRACED_MARK}"
_SURE_MARK = re.compile(rf"{_LETTER_MARK}|\[\d\d?(?:, ?\d\d?){{0,5}}\]", re.IGNORECASE)
_ANY_MARK = re.compile(
    rf"{_SURE_MARK.pattern}|{_RAISED.pattern}|\^\d\b|\([a-h1-9]\)|\([a-h](?:, ?[a-h]){{1,5}}\)|#+\s?$", re.IGNORECASE
)
_CELL_MARK = re.compile(rf"{_LETTER_MARK}|{_RAISED.pattern}|\([a-h]\)|#+", re.IGNORECASE)
_SIGNS = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff", "")
    | {"≥": ">=", "⩾": ">=", "≧": ">=", "≤": "<=", "⩽": "<=", "≦": "<=", "‘": "'", "’": "'", "“": '"', "”": '"'}
)
# Marks that raise or break a text, and control characters, which a document can show only as U+FFFD.
_UNSEEN = re.compile("[|~^\x00-\x1f\ufffd-\uffff]")
_CONTINUED = re.compile(r"(?:[(\[（](?:cont(?:inued|'d|’d|d)?\.?|续|続き)[)\]）]|[-,–—] ?continued)$", re.IGNORECASE)
_PAGE_NUMBER = re.compile(
    r"\(?(?<![^\W\d])page\s{0,4}\d*\s{0,4}(?:of\b|/)\s{0,4}\d*\)?|^page ?\d*$|\breport pages? \d+(?:-\d+)?$",
    re.IGNORECASE,
)
_WEEKDAY = r"\b(?:mon|tues|wednes|thurs|fri|satur|sun)day\b"
_TIME_STAMP = re.compile(rf"\d:\d\d {_WEEKDAY}, |{_WEEKDAY},? .{{8,24}} \d\d?:\d\d", re.IGNORECASE)
_DASHED_NUMBER = re.compile(r"(?:^|[^\d ] {2,})- \d{1,4} -(?: {2}|$)")  # a page's, as in `- 30 -`
_CAPTION = re.compile(
    r"(?:(?:post-text|appendix) )?(?P<kind>table|listing|figure)(?: no\.)?:? ?(?P<number>[a-z]{0,4}-?\d(?:[.\-_]?\w)*)"
    r"[ .:\-–—]*(?P<rest>.*)",
    re.IGNORECASE,
)
_SIZE = re.compile(r"\s*\(?N\s?=\s*\d+\)?\s*", re.IGNORECASE)
_RAISING = str.maketrans("0123456789abcdefgh", "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠᵍʰ")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans("【】〔〕", "[][]")
_MOST_MARKS = 4
TALL = 100  # characters. A shorter text is not cut into several rows to fit a page


class Caption(NamedTuple):
    """A line such as `Table 14.1.2: Demographics`."""

    kind: str
    number: str
    rest: str


def tidy(text: str) -> str:
    return " ".join(text.split())


def narrow(text: str) -> str:
    """Tidy, and with East Asian full-width brackets, signs, digits and letters as their ASCII twins."""
    return tidy(text if text.isascii() else text.translate(_NARROW))


def _plain(text: str) -> str:
    """Compatibility forms resolved, with superscripts still told apart."""
    if text.isascii():
        return text
    for raised in (_RAISED_LETTERS, _RAISED_DIGITS):
        text = raised.sub(r"^{\g<0>}", text)
    text = text.replace("^{^{", "^{").replace("}}", "}").translate(_NARROW)
    return unicodedata.normalize("NFKC", text).translate(_SIGNS)


@lru_cache(maxsize=2**16)
def key(text: str) -> str:
    """The same for any case, white space and compatibility form."""
    return "".join(_UNSEEN.sub("", _RAISED.sub(r"\1", _plain(text))).casefold().split())


@lru_cache(maxsize=2**16)
def their_keys(text: str) -> tuple[str, ...]:
    """A production label's key, and then its keys as its footnote marks are dropped from the right."""
    text = _plain(text)
    keys = [key(text)]
    for mark in reversed(list(_ANY_MARK.finditer(text))[-_MOST_MARKS:]):
        text = text[: mark.start()] + text[mark.end() :]
        keys.append(key(text))
    return tuple(keys)


def unmarked_label(text: str) -> str:
    """Production's label without its footnote marks."""
    return tidy(_ANY_MARK.sub(" ", _plain(text)))


def our_keys(text: str) -> tuple[str, ...]:
    """Ours loses only what is surely a mark: `Dose (1)` must not match `Dose (2)`, nor m² match m³."""
    return tuple(dict.fromkeys((key(text), key(_SURE_MARK.sub("", _plain(text))) or key(text))))


def same_label(theirs: str, ours: str) -> bool:
    return not set(their_keys(theirs)).isdisjoint(our_keys(ours))


def as_printed(text: str) -> str:
    """With each superscript of digits or of the usual footnote letters raised again, for the report."""
    if "^" not in text:
        return text
    return _RAISED.sub(lambda found: up if (up := found[1].translate(_RAISING)) != found[1] else found[0], text)


def unmarked_cell(text: str) -> str:
    """A cell without its footnote marks. Digits in brackets stay, as they may be a statistic."""
    return _CELL_MARK.sub(" ", _plain(text))


def without_continued(label: str) -> tuple[str, bool]:
    shorter = _CONTINUED.sub("", label).rstrip()
    return shorter, shorter != label


def after_colon(text: str) -> str:
    """The value of a heading such as `Treatment: Placebo`."""
    return re.sub(r"^[^:=]*[:=]", "", text)


def has_page_number(text: str) -> bool:
    return bool(_PAGE_NUMBER.search(text))


def has_big_n(text: str) -> bool:
    return bool(re.search(r"\bN ?[=:] ?\d", narrow(text), re.IGNORECASE))


def is_sizes_row(texts: Sequence[str]) -> bool:
    """Whether it is a label and then only sizes, as in `Women | N=58 | N=52`."""
    return len(texts) > 1 and not _SIZE.fullmatch(texts[0]) and all(map(_SIZE.fullmatch, texts[1:]))


def is_time_stamp(text: str) -> bool:
    """Whether it holds the time of a run as SAS prints it, with the day of the week."""
    return bool(_TIME_STAMP.search(text))


def is_page_furniture(text: str) -> bool:
    return has_page_number(text) or is_time_stamp(text) or bool(_DASHED_NUMBER.search(text))


def without_page_number(text: str) -> str:
    return _PAGE_NUMBER.sub("", text).strip()


def caption(text: str) -> Caption | None:
    """None also for a sentence such as `Listing 16.2.7 gives the details.`"""
    found = _CAPTION.fullmatch(narrow(text))
    if not found:
        return None
    rest = without_continued(without_page_number(found["rest"]))[0]
    if rest.split(" ")[0].islower() and rest != "continued":
        return None
    return Caption(found["kind"].capitalize(), found["number"], "" if rest == "continued" else rest)


def nearest(text: str, candidates: Iterable[str]) -> str | None:
    """A near match, to propose and never to assume."""
    by_key = {key(candidate): candidate for candidate in candidates}
    close = difflib.get_close_matches(key(text)[:200], by_key, n=1, cutoff=0.6)
    return by_key[close[0]] if close else None
