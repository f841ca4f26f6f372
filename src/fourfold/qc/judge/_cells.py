"""Compares one printed cell with our results for it, one statistic at a time."""

from collections.abc import Sequence
from typing import Any

from fourfold.qc._findings import Check, Kind, Reading
from fourfold.qc._numbers import Token, agreement, is_undefined, tokens, tokens_for
from fourfold.results import Result
from fourfold.tables import Column, Row

_BLANK = Token("")


def compare_cell(
    check: Check, text: str, row: Row, column: Column, results: Sequence[Result], page: int
) -> Kind | None:
    """Returns the gravest finding, if there is one."""
    found = tokens_for(text, len(results))
    if found is None and any(cell.results == results and _bare(cell.text) == _bare(text) for cell in row.cells):
        # It holds words just as ours does, such as a supplied NR.
        check.readings += [Reading(result, result.text, agrees=True) for result in results]
        return None
    place: dict[str, Any] = {
        "group": row.group,
        "row": row.label,
        "arm": column.arm,
        "versus": column.versus,
        "page": page,
    }
    if results:
        place["versus"] = results[0].versus
    if found is None:
        expected = " ".join(filter(None, (result.text for result in results)))
        check.add("unread", **place, production=text, expected=expected, note="The cell holds more than numbers.")
        return "unread"
    if not results and all(is_undefined(token.text) for token in found):
        if found:
            check.add("format", **place, production=text)
        return "format" if found else None
    paired, surplus = _paired(found, results)
    kinds = {compare_statistic(check, result, token.text, page) for result, token in zip(results, paired, strict=True)}
    for token in surplus:
        statistic = "denominator" if token.after_slash else ""
        check.add("value", **place, statistic=statistic, production=token.text, note=f"We have no such number: {text}")
    if surplus or "value" in kinds:
        return "value"
    if found is not tokens(text):
        check.add("format", **place, production=text, note="A comma stands inside a number.")
        return "format"
    return "format" if "format" in kinds else None


def _bare(text: str) -> str:
    return "".join(text.split())


def compare_statistic(check: Check, ours: Result, text: str, page: int) -> Kind | None:
    outcome = agreement(text, ours.text, ours.value)
    check.readings.append(Reading(ours, text, agrees=outcome != "value"))
    if outcome == "same":
        return None
    check.differs(outcome, ours, text, page)
    return outcome


def _paired(found: Sequence[Token], results: Sequence[Result]) -> tuple[list[Token], list[Token]]:
    """Production's number for each of our results, and those that are left over. A slash shows a denominator."""
    statistics = [result.statistic for result in results]
    left, surplus = list(found), []
    if len(left) == 1 and is_undefined(left[0].text):
        return [left[0] if result.text else _BLANK for result in results], []
    has_denominator = len(left) > 1 and left[1].after_slash
    if statistics[:2] == ["n", "pct"] and has_denominator:
        surplus.append(left.pop(1))
    elif statistics[:2] == ["n", "denominator"] and len(left) == 2 and not has_denominator:
        left.insert(1, _BLANK)
    left += [_BLANK] * (len(results) - len(left))
    return left[: len(results)], surplus + left[len(results) :]
