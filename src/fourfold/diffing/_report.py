"""A diff for people: a few lines for a terminal, diff.html and differences.csv."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import astuple, fields
from difflib import SequenceMatcher

from fourfold._clock import run_time
from fourfold._version import __version__
from fourfold.diffing._differences import Diff, Difference, TableDiff
from fourfold.results import csv_bytes

DIFF_FILES = ("diff.html", "differences.csv")
VERSION = "1"  # of differences.csv
MOST_SHOWN = 100  # of one kind in one column, in diff.html
_MOST_LINES = 10  # on a terminal
_WORD = re.compile(r"[\w.]+|.", re.DOTALL)
_NOUNS = {"value": "changed value", "order": "change of order", "unread": "unread file", "text": "changed text"}


def diff_summary(result: Diff) -> Iterator[str]:
    yield f"{'SAME' if result.same else 'DIFFERENT'}: {_verdict(result)}"
    for each in result.differences[:_MOST_LINES]:
        place = ", ".join(filter(None, (each.table, each.row, each.column, each.statistic)))
        texts = [
            f"{side} {text[:60]!r}"
            for side, text in (("old", each.old), ("new", each.new))
            if text or each.kind == "value"
        ]
        yield "  " + ": ".join(filter(None, (each.kind, place, ", ".join(texts), each.note)))
    if (more := sum(result.counts.values()) - _MOST_LINES) > 0:
        yield f"  and {more:,} more"
    yield from (f"Note: {note}" for note in result.notes[:_MOST_LINES])


def _verdict(result: Diff) -> str:
    return f"{result.compared:,} values compared; {_counted(result.counts)}."


def _counted(counts: Mapping[str, int]) -> str:
    """Such as `2 changed values, 1 removed row`."""
    phrases = []
    for kind, count in counts.items():
        noun = _NOUNS.get(kind) or (kind.replace("-", " ") if "-" in kind else f"changed {kind}")
        plural = noun.replace("change of", "changes of") if kind == "order" else f"{noun}s"
        phrases.append(f"{count:,} {noun if count == 1 else plural}")
    return ", ".join(phrases) or "no difference"


def diff_files(result: Diff, old: str, new: str, *, rules: str) -> dict[str, bytes]:
    from fourfold._templating import Templates
    from fourfold.render import printable

    templates = Templates(
        autoescape=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
        filters={"tally": _tally, "shown": _shown, "marked": _marked},
    )
    page = templates.render(
        "diff/report.html.j2",
        result=result,
        tables=result._tables,
        old=old,
        new=new,
        rules=rules,
        verdict=_verdict(result),
        version=__version__,
        time=run_time(),
    )
    header = ("version", *(field.name for field in fields(Difference)))
    listed = csv_bytes(header, ((VERSION, *astuple(each)) for each in result.differences))
    return dict(zip(DIFF_FILES, (page.encode("utf-8", "replace"), listed), strict=True))


def _tally(table: TableDiff) -> str:
    counts: Counter[str] = Counter()
    for (kind, _), count in table.counts.items():
        counts[kind] += count
    return _counted(counts)


def _shown(table: TableDiff) -> list[Difference]:
    seen: Counter[tuple[str, str]] = Counter()
    shown = []
    for each in table.differences:
        seen[each.kind, each.column] += 1
        if seen[each.kind, each.column] <= MOST_SHOWN:
            shown.append(each)
    return shown


def _marked(text: str, other: str) -> list[tuple[str, bool]]:
    """The parts of a text, each with whether the other side lacks it."""
    words, others = _WORD.findall(text), _WORD.findall(other)
    if len(words) * len(others) > 10**6:
        return [(text, True)]
    steps = SequenceMatcher(None, words, others, autojunk=False).get_opcodes()
    return [("".join(words[start:end]), step != "equal") for step, start, end, _, _ in steps if end > start]
