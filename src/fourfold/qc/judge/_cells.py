"""Compares printed cells with our results, one statistic at a time, and counts each number that it checks."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from fourfold.qc._findings import Check, Kind, Reading
from fourfold.qc._labels import narrow
from fourfold.qc._numbers import Token, agreement, count_numbers, is_undefined, number_of, tokens, tokens_for
from fourfold.results import Key, Result
from fourfold.tables import Cell, Table

UNASKED = "of statistics that the study file does not ask for"
SURPLUS = "that we have no counterpart of"
UNREAD = "in cells that could not be read"
_FLAG = re.compile(r"(?<=\d)[^\d.]+$")  # as in 0.007*
_NOBODY = re.compile(r"-+|\.")  # as PROC TABULATE prints a count of 0
_WORDS = re.compile(r"[^\s()\[\],;/%-]+")


class Spot(NamedTuple):
    """Where a cell stands: in our words for a finding, and in production's for the account."""

    page: int
    place: Mapping[str, Any]
    row: str
    column: str


class CellJudge:
    def __init__(self, check: Check, table: Table) -> None:
        self.check, self.table = check, table
        self.ours = {id(result) for result in table.results()}
        self.read: set[Key] = set()
        self.other_levels: dict[Key, float] = {}  # our limits, where production has an interval at another level

    @cached_property
    def _flags(self) -> dict[str, set[str]]:
        """The marks that we add to each statistic, such as the star of a small p-value."""
        found: dict[str, set[str]] = {}
        for result in self.table.results():
            if flag := _FLAG.search(result.text):
                found.setdefault(result.statistic, set()).add(flag[0].strip())
        return found

    def same(self, text: str, cell: Cell) -> bool:
        """Whether production prints just what we do, which settles all its numbers at once."""
        if text.replace(" ", "") != cell.text.replace(" ", ""):
            return False
        self.check.readings += [Reading(result, self._bare(result), agrees=True) for result in cell.results]
        self.read.update(result.key for result in cell.results)
        self.check.checked += count_numbers(text)
        return True

    def cell(
        self, text: str, spot: Spot, order: Sequence[str], results: Mapping[str, Result], like: Sequence[Cell] = ()
    ) -> Kind | None:
        """`order` names the statistics that the cell should show, and `like` are our own cells of them.

        Returns the gravest finding, if there is one.
        """
        check, numbers = self.check, text if tokens(text) is not None else _without_words(text, like)
        found = tokens_for(numbers, len(order))
        if found is None:
            expected = " ".join(filter(None, (results[name].text for name in order if name in results)))
            note = "The cell holds more than numbers."
            check.add("unread", **spot.place, page=spot.page, production=text, expected=expected, note=note)
            check.skip(UNREAD, count_numbers(text), spot.row, spot.column, text, spot.page)
            self.read.update(results[name].key for name in order if name in results)
            return "unread"
        if not order and all(is_undefined(token.text) for token in found):
            if found:
                check.add("format", **spot.place, page=spot.page, production=text)
            return "format" if found else None
        kinds: set[Kind | None] = set()
        for name, token in _named(found, order, results):
            if name in results:
                kinds.add(self.statistic(results[name], token.text, spot.page, text))
            elif name in order:
                check.skip(UNASKED, count_numbers(token.text), spot.row, spot.column, text, spot.page)
            else:
                note = f"We have no such number: {text}"
                check.add("value", **spot.place, page=spot.page, statistic=name, production=token.text, note=note)
                check.skip(SURPLUS, count_numbers(token.text), spot.row, spot.column, text, spot.page)
                kinds.add("value")
        if "value" not in kinds and found is not tokens(numbers):
            check.add("format", **spot.place, page=spot.page, production=text, note="A comma stands inside a number.")
            return "format"
        return "value" if "value" in kinds else "format" if "format" in kinds else None

    def statistic(self, ours: Result, text: str, page: int | None, cell: str = "") -> Kind | None:
        bare = self._bare(ours)
        outcome, note = agreement(text, bare, ours.value), ""
        if ours.value == 0 and ours.statistic in ("n", "pct", "events") and _NOBODY.fullmatch(text):
            outcome = "format"
        is_ours = id(ours) in self.ours
        if outcome == "format" and not is_ours and ours.statistic == "pct":
            outcome = "same"  # we print no such percentage, and so have no format for it
        flags = self._flags.get(ours.statistic, ()) if cell else ()
        if flags:
            theirs = max((flag for flag in flags if f"{text}{flag}" in cell.replace(" ", "")), key=len, default="")
            if outcome != "value" and theirs != ours.text[len(bare) :].strip():
                outcome, note = "value", "The number agrees, but not its mark."
        if is_ours:
            self.check.readings.append(Reading(ours, text, agrees=outcome != "value"))
            self.read.add(ours.key)
        self.check.checked += count_numbers(text)
        if outcome == "same":
            return None
        self.check.differs(outcome, ours, text + theirs if flags else text, page, note)
        return outcome

    def value(self, ours: Result, text: str, *, is_same: bool, may_be_rounded: bool) -> Kind | None:
        """A number of a long table, which has no format to differ in."""
        agrees = is_same or (may_be_rounded and agreement(text or ".", self._bare(ours), ours.value) != "value")
        if id(ours) in self.ours:
            number = None if may_be_rounded else number_of(text)
            self.check.readings.append(Reading(ours, text, agrees, None if number is None else float(number)))
            self.read.add(ours.key)
        self.check.checked += count_numbers(text)
        if not agrees:
            self.check.differs("value", ours, text, None)
        return None if agrees else "value"

    def _bare(self, result: Result) -> str:
        return result.text if result.text[-1:].isdigit() else _FLAG.sub("", result.text)


def _without_words(text: str, like: Sequence[Cell]) -> str:
    """Without the words of our own pattern, as in `12 days` or `3 of 86`."""
    text = re.sub(r"\b[Nn] ?=", " ", narrow(text))
    for word in (word for cell in like for piece in cell.pieces[::2] for word in _WORDS.findall(piece)):
        text = text.replace(word, " ", 1)
    return text


def _named(found: Sequence[Token], order: Sequence[str], results: Mapping[str, Result]) -> list[tuple[str, Token]]:
    """Each of production's numbers with its statistic, or with none. A slash or a % sign overrules the order."""
    names = list(order)
    if len(found) == 1 and is_undefined(found[0].text):
        return [(name, found[0]) for name in names if name in results and results[name].text] or [(names[0], found[0])]
    if "iqr" in names and len(found) > len(names):
        names[names.index("iqr") : names.index("iqr") + 1] = ["q1", "q3"]
    if "n" in names and "pct" in names:
        at = next((at for at, token in enumerate(found) if token.after_slash), None)
        if at is None and "denominator" in names and len(found) < len(names):
            names.remove("denominator")
        elif at is not None and "denominator" not in names and (names[at - 1 : at] == ["n"] or found[0].is_percent):
            names.insert(names.index("n") + 1, "denominator")
        signed = [at for at, token in enumerate(found) if token.is_percent]
        if len(signed) == 1 and signed[0] < len(names):
            names.remove("pct")
            names.insert(signed[0], "pct")
        elif [token.text for token in found] == ["0"]:
            names = ["n"]
    return list(zip([*names, *[""] * len(found)], found, strict=False))
