"""Compares printed text, without regard to padding, line breaks or the time of the run."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from fourfold.diffing._differences import DifferenceKind, TableDiff

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?"
_DATE = (
    rf"{_WEEKDAY}(?:\d{{4}}[-/]\d\d[-/]\d\d|\d\d?[-/.]\d\d?[-/.]\d{{4}}|\d\d?/\d\d?/\d\d"
    rf"|\d\d?[- ]?{_MONTH}[- ]?(?:\d{{4}}|\d\d)|{_MONTH} \d\d?,? \d{{4}})"
)
_TIME = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m\b)?"
_STAMP = re.compile(
    rf"(?<!\d)(?:{_DATE}(?:[ T:,/-]{{1,3}}| at ){_TIME}|{_TIME},? {_DATE}|{_WEEKDAY}{_MONTH} \d\d? {_TIME} \d{{4}})"
    r"|\bfourfold \d[\w.]*",
    re.IGNORECASE,
)
_RUN_DATE = re.compile(
    rf"(?:\b(?:run|generated|created|produced|printed|executed)(?: date| on| at)?|^date|\.sas|\.r)\W{{1,4}}\b({_DATE})",
    re.IGNORECASE,
)
_OF_THE_DATA = re.compile(r"\b(?:cut|extract|snapshot|lock|as of)[\w -]{0,15}\W{0,3}$", re.IGNORECASE)
_PADDING = re.compile(r"(?<![^\W_]) | (?![^\W_])")


def without_run_time(text: str) -> str:
    """The date of the data's cut-off stays, since a change in it matters."""
    text = " ".join(text.split())
    text = _STAMP.sub(lambda found: found[0] if _OF_THE_DATA.search(text[: found.start()]) else "…", text)
    return _RUN_DATE.sub(lambda found: found[0].replace(found[1], "…"), text)


def unpadded(text: str, *, wraps: bool) -> str:
    """`17.6 (  9.22)` equals `17.6 (9.22)`. Where lines wrap, a word may be cut anywhere, so no blank counts."""
    return "".join(text.split()) if wraps else _PADDING.sub("", " ".join(text.split()))


def compare_lines(found: TableDiff, kind: DifferenceKind, old: Sequence[str], new: Sequence[str]) -> None:
    """Each run of changed lines is one difference."""
    before, after = ([unpadded(without_run_time(line), wraps=False) for line in side] for side in (old, new))
    for _, a, a_end, b, b_end in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        texts = " ".join(old[a:a_end]), " ".join(new[b:b_end])
        if len({unpadded(without_run_time(text), wraps=True) for text in texts}) > 1:
            found.add(kind, old=texts[0], new=texts[1])
