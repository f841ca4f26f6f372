"""The words by which programmers name statistics, as in `Std. Dev.`, `Median [Min, Max]` or `% (n)`."""

import re
from functools import lru_cache
from typing import NamedTuple

from fourfold.qc._labels import narrow, unmarked_label

_PEOPLE = "(?:subjects|patients|participants|subj|pts)"
# Longer wordings come first. Each gives the statistics that it stands for.
_WORDINGS = {
    r"(?:total )?(?:(?:number|no\.?|#) of )?(?:events|aes|teaes|records|episodes)|(?<=[\])%] )e": "events",
    r"(?<=/)[nm]|(?<=/ )[nm]|denominator": "denominator",
    rf"n[ _]?obs|(?:n )?non-?missing|(?:number|no\.?) of observations|{_PEOPLE} with data"
    rf"|(?:number|no\.?|n)(?: of {_PEOPLE})?|count|freq(?:uency)?": "n",
    r"n[ _]?miss(?:ing)?|missing": "missing",
    r"geo(?:metric|\.)? ?mean": "geomean",
    r"geo(?:metric|\.)? ?%? ?cv(?: ?\(?%\)?)?": "geocv",
    r"%? ?cv(?: ?\(?%\)?)?": "cv",
    r"%|percent(?:age)?|pct|(?:col)?pctn": "pct",
    r"(?:arithmetic )?mean|average": "mean",
    r"s\.?e\.?|std\.? ?err(?:or|\.)?|standard error": "se",
    r"standard deviation|st(?:d|\.)?\.? ?dev(?:iation)?|std|s\.?d": "sd",
    r"median|med|p50": "median",
    r"25(?:th|%)? ?(?:,|;|-|and|to) ?75(?:th)? ?(?:percentiles?|pctl|%(?:-?ile)?)|quartiles": "q1 q3",
    r"q1|p25|25(?:th)? ?(?:percentile|pctl|%(?:-?ile)?)|(?:lower|first|1st) quartile": "q1",
    r"q3|p75|75(?:th)? ?(?:percentile|pctl|%(?:-?ile)?)|(?:upper|third|3rd) quartile": "q3",
    r"iqr|inter-?quartile range": "iqr",
    r"min(?:imum)?": "min",
    r"max(?:imum)?": "max",
    r"range": "min max",
    r"mode": "mode",
    r"sum": "sum",
    r"p[- .]*val(?:ue)?": "p_value",
    r"(?P<level>\d\d(?:\.\d+)?) ?% ?(?:c\.?i|c\.?l|confidence (?:interval|limits))": "lower upper",
}
_STATISTICS = [names.split() for names in _WORDINGS.values()]
_TERM = re.compile("|".join(rf"(?P<t{at}>{text})(?![a-z0-9])" for at, text in enumerate(_WORDINGS)), re.IGNORECASE)
_GAP = re.compile(rf"(?:[\s,;:.()\[\]/±–—-]|\+/-|to\b|and\b|of {_PEOPLE}\b)*", re.IGNORECASE)
_START = re.compile(r"(?:^|(?<=[\s,]))\S")
COUNTS = frozenset({"n", "pct", "denominator"})
_WHOLE_POPULATION = re.compile(
    rf"n|(?:total )?(?:(?:number|no\.?|n) of )?{_PEOPLE} in (?:the )?(?:\w+ )?(?:population|analysis set)|big n"
    rf"|(?:total )?(?:number|no\.?) of {_PEOPLE}|total (?:n|{_PEOPLE})|{_PEOPLE}",
    re.IGNORECASE,
)
_TOTAL = re.compile(rf"[- ]*(?:(?:grand )?total|overall|all(?: {_PEOPLE})?)[- ]*", re.IGNORECASE)
_ANY_EVENT = re.compile(
    r"\b(?:any|at least (?:one|1)|one or more)\b.*\b(?:events?|aes?|teaes?|terms?)\b", re.IGNORECASE
)
_ANY_EVENT_AT_ALL = re.compile(
    rf"(?:total )?(?:(?:number|no\.?) of )?(?:{_PEOPLE} with )?(?:any|at least (?:one|1)|one or more|>= ?1) "
    r"(?:(?:treatment[- ]emergent )?(?:adverse )?events?|aes?|teaes?)",
    re.IGNORECASE,
)
_LONGEST = 80  # characters


class Terms(NamedTuple):
    """The statistics that a text names, in its order. `level` is that of an interval among them."""

    names: tuple[str, ...]
    level: float | None = None


@lru_cache(maxsize=2**12)
def terms_in(text: str) -> Terms | None:
    """None unless the whole text names statistics."""
    if len(text) > _LONGEST:
        return None
    text = narrow(unmarked_label(text.replace("[E]", " E").replace("[n]", "(n)")))  # which are no footnote marks
    names: list[str] = []
    level, position = None, _after_gap(text, 0)
    while position < len(text):
        if not (found := _TERM.match(text, position)):
            return None
        names += _STATISTICS[int(str(found.lastgroup)[1:])]
        level = float(found["level"]) / 100 if found["level"] else level
        position = _after_gap(text, found.end())
    return Terms(tuple(dict.fromkeys(names)), level) if names else None


def _after_gap(text: str, position: int) -> int:
    gap = _GAP.match(text, position)
    return gap.end() if gap else position


def without_terms(text: str) -> tuple[str, Terms | None]:
    """`Placebo n (%)` as `Placebo`, and the statistics that end it."""
    for start in _START.finditer(text):
        if terms := terms_in(text[start.start() :]):
            return text[: start.start()].strip(" ,"), terms
    return text, None


@lru_cache(maxsize=2**12)
def bare_label(text: str) -> tuple[str, Terms | None]:
    """`Sex, n (%)` and `Sex:` as `Sex`, with the statistics. An interval stays, as its level matters."""
    label, terms = without_terms(text)
    if not label or (terms and terms.level):
        return text, None
    return label.rstrip(" :-–—"), terms


def names_population(label: str) -> bool:
    """As `N` and `Participants in population` do."""
    return bool(_WHOLE_POPULATION.fullmatch(narrow(unmarked_label(label))))


def names_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(narrow(unmarked_label(label))))


def names_all_events(label: str) -> bool:
    """As `Any adverse event` does, and `Any serious event` does not."""
    return bool(_ANY_EVENT_AT_ALL.fullmatch(bare_label(narrow(unmarked_label(label)))[0]))


def names_any_event(label: str) -> bool:
    return bool(_ANY_EVENT.search(label[: 2 * _LONGEST]))
