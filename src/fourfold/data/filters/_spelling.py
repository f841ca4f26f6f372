"""Warns of a filter's text that is probably misspelt, or that the data also spell in another way."""

from bisect import bisect
from collections.abc import Mapping
from typing import Any

from fourfold._errors import first_few, nearest_first, warn
from fourfold.data._column import Column, Mask
from fourfold.data._lookalikes import look_of, plainly_spaced, spelled_out

_MOST_NAMED = 5
_NEIGHBOURS = 500


def check_equal_texts(column: Column, written: Mapping[str, str]) -> None:
    """`written` gives each text as the filter has it. A flag typed by hand may be 'y' or ' Y' in a few records."""
    found = written.keys() & set(column.levels.tolist())
    _warn_of_absent(column, "is never", {text: written[text] for text in written if text not in found})
    looks = {look_of(text): text for text in sorted(found)}
    others = [level for level in column.levels if level not in written and look_of(level) in looks] if found else []
    if others:
        meant = dict.fromkeys(spelled_out(looks[look_of(level)]) for level in others)
        _warn_of_lookalikes(column, others, f"is not {first_few(list(meant))}", "name each with `in`")


def check_contained_text(column: Column, text: str, written: str, holds: Mask) -> None:
    """Case alone is no cause unless the whole values look alike, since 'Health' is not meant by 'ALT'."""
    if not holds.any():
        _warn_of_absent(column, "never contains", {text: written})
        return
    looks, spaced = set(map(look_of, column.levels[holds])), plainly_spaced(text) == text
    others = [
        level
        for level in column.levels[~holds]
        if look_of(level) in looks or (spaced and text in plainly_spaced(level))
    ]
    if others:
        _warn_of_lookalikes(column, others, f"does not contain {spelled_out(text)}", "add each with `or`")


def _warn_of_lookalikes(column: Column, others: list[str], problem: str, fix: str) -> None:
    warn(
        f"{column.name} is {first_few([spelled_out(level) for level in others])} in some records, which {problem}, "
        f"since case and spacing count. If they mean the same, correct the data, or {fix}."
    )


def _warn_of_absent(column: Column, never: str, absent: Mapping[str, str]) -> None:
    if not absent:
        return
    shown = [written if text.isprintable() else spelled_out(text) for text, written in absent.items()]
    said = f"{column.name} {never} {first_few(shown, _MOST_NAMED)}."
    if not column.levels.size:
        warn(f"{said} It is blank in every record.")
        return
    by_look = {look_of(level): level for level in column.levels}
    nearest = [
        spelled_out(by_look.get(look_of(text)) or _nearest(text, column.levels)) for text in list(absent)[:_MOST_NAMED]
    ]
    warn(f"{said} The nearest {'value is' if len(nearest) == 1 else 'values are'} {', '.join(nearest)}.")


def _nearest(text: str, levels: Any) -> str:
    """Among very many levels, such as subjects, only those that sort near the text are weighed."""
    places = bisect(levels, text), bisect(levels, text.upper())
    near = {level for place in places for level in levels[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS]}
    return nearest_first(text[:200], sorted(near))[0]
