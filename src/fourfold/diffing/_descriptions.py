"""Compares what two outputs.json files say of an output: its titles, footnotes and settings."""

from collections.abc import Iterator
from typing import Any

from fourfold.diffing._differences import DifferenceKind, TableDiff

# What outputs.json says again of the results, or says of the run and not of the table.
_DERIVED = ("name", "calculations", "undefined", "disagreements", "records", "layout", "missing_subjects", "sources")
_KINDS: dict[str, DifferenceKind] = {
    **dict.fromkeys(("number", "title", "population_label", "study"), "title"),
    **dict.fromkeys(("stub", "columns"), "label"),
    "footnotes": "footnote",
}


def compare_descriptions(found: TableDiff, old: dict[str, Any], new: dict[str, Any]) -> None:
    """A change that several rows of an output share is given once."""
    changes = ((path, _written(before), _written(after)) for path, before, after in _changes(old, new, ()))
    for path, before, after in dict.fromkeys(changes):
        name = " ".join(part for part in path if part not in ("settings", "label", "title"))
        found.add(_KINDS.get(path[0], "setting"), column=name, old=before, new=after)


def _changes(old: Any, new: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    """Each field that differs. One that only a later version of the format has is left out."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name in (name for name in old if name in new and name not in _DERIVED):
            yield from _changes(old[name], new[name], (*path, name))
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for before, after in zip(old, new, strict=True):
            yield from _changes(before, after, path)
    elif old != new:
        yield path, old, new


def _written(value: Any) -> str:
    if isinstance(value, list | dict):
        return "; ".join(filter(None, map(_written, value.values() if isinstance(value, dict) else value)))
    return "" if value is None else str(value)
