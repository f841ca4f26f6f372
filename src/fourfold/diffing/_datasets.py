"""Compares two datasets as PROC COMPARE does: their variables, types, labels, records and values."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fourfold._errors import InputError, did_you_mean, first_few, warn
from fourfold.data import Column, Dataset, Source, label, read_dataset
from fourfold.diffing._align import in_order, paired, unpaired
from fourfold.diffing._differences import MOST_LISTED, DifferenceKind, TableDiff
from fourfold.diffing._tolerance import Tolerance

if TYPE_CHECKING:
    from pandas import DataFrame

TYPED_SUFFIXES = (".xpt", ".sas7bdat", ".parquet", ".json", ".ndjson", ".dsjc")
UNTYPED_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
_UNLABELLED = (*UNTYPED_SUFFIXES, ".parquet", "DataFrame")

Places = NDArray[np.intp]


class _Both(NamedTuple):
    """One variable on the two sides. `codes` are equal where the values are, and -1 where they are missing."""

    old: Column
    new: Column
    old_codes: Places
    new_codes: Places


def opened(source: "Path | DataFrame", name: str) -> Dataset:
    if isinstance(source, Path):
        return read_dataset(Source(path=source.name), name=name, folder=source.parent, variables=None)
    return read_dataset(source, name=name, folder=Path(), variables=None)


def diff_datasets(name: str, old: Dataset, new: Dataset, key: Sequence[str], tolerance: Tolerance) -> TableDiff:
    found = TableDiff(name)
    for side, dataset in (("old", old), ("new", new)):
        for variable in (each for each in key if each not in dataset):
            hint = did_you_mean(variable, dataset.names) or " Name variables that both datasets have."
            raise InputError(f"The key {variable} is not a variable of the {side} dataset, {dataset.origin}.{hint}")
    variables = _shared_variables(found, old, new, key)
    sizes = (len(old), len(new))
    if key:
        olds, news = _by_key(found, variables, key, sizes)
    else:
        olds, news = _by_content(found, list(variables.values()), sizes)
    keys = [variables[each] for each in key]
    shown = list(variables.values())
    _report_unpaired(found, "removed-row", [each.old for each in keys], [each.old for each in shown], olds, len(old))
    _report_unpaired(found, "added-row", [each.new for each in keys], [each.new for each in shown], news, len(new))
    for variable, both in variables.items():
        found.compared += len(olds)
        if variable not in key:
            _compare_values(found, both, olds, news, [each.old for each in keys], tolerance)
    if not found.compared and not found.differences:
        found.add("unread", note="Neither dataset has a record, and comparing nothing shows nothing.")
    return found


def _shared_variables(found: TableDiff, old: Dataset, new: Dataset, key: Sequence[str]) -> dict[str, _Both]:
    """Reports the variables that differ as a whole, and returns those whose values can be compared."""
    for name in (name for name in old.names if name not in new):
        found.add("removed-column", column=name, old=old.variable_labels.get(name, ""))
    for name in (name for name in new.names if name not in old):
        found.add("added-column", column=name, new=new.variable_labels.get(name, ""))
    unlabelled = [each for each in (old, new) if each.origin.lower().endswith(tuple(map(str.lower, _UNLABELLED)))]
    has_labels = all(any(each.variable_labels.values()) for each in unlabelled)
    if not has_labels and any(any(each.variable_labels.values()) for each in (old, new)):
        found.notes.append(f"Labels were not compared, since {unlabelled[0].origin} has none.")
    variables = {}
    for name in (name for name in old.names if name in new):
        labels = [each.variable_labels.get(name, "").strip() for each in (old, new)]
        if has_labels and labels[0] != labels[1]:
            found.add("label", column=name, old=labels[0], new=labels[1])
        before, after = _columns(old, new, name)
        if before.kind != after.kind:
            note = "" if name in key else "Its values were not compared."
            found.add("type", column=name, old=before.kind, new=after.kind, note=note)
        if before.kind == after.kind or name in key:
            variables[name] = _both(before, after)
    return variables


def _columns(old: Dataset, new: Dataset, name: str) -> tuple[Column, Column]:
    """A file that has no types, such as CSV, takes the other side's."""
    before, after = old.column(name), new.column(name)
    old_is_free, new_is_free = (each.origin.lower().endswith(UNTYPED_SUFFIXES) for each in (old, new))
    if before.kind == after.kind or not (old_is_free or new_is_free):
        return before, after
    if old_is_free and new_is_free:
        return old.column(name, "text"), new.column(name, "text")
    with suppress(InputError):  # some of its values are not of that type
        return (old.column(name, after.kind), after) if old_is_free else (before, new.column(name, before.kind))
    return before, after


def _both(old: Column, new: Column) -> _Both:
    if old.kind == new.kind != "text":
        places = np.unique(np.concatenate([old.levels, new.levels]), return_inverse=True)[1]
        old_places, new_places = places[: len(old.levels)], places[len(old.levels) :]
    else:
        old_texts, new_texts = (each.levels.tolist() if each.kind == "text" else each.labels for each in (old, new))
        known = {text: at for at, text in enumerate(old_texts)}
        old_places = np.fromiter(map(known.__getitem__, old_texts), np.intp, len(old_texts))
        new_places = np.array([known.get(text, len(old_texts) + at) for at, text in enumerate(new_texts)], np.intp)
    return _Both(old, new, old.spread(old_places, missing=-1), new.spread(new_places, missing=-1))


def _identities(variables: Sequence[_Both], sizes: tuple[int, int]) -> tuple[Places, Places]:
    """A number for each record, which is the same where all these variables are."""
    combined = np.zeros(sum(sizes), np.intp)
    for both in variables:
        codes = np.concatenate([both.old_codes, both.new_codes]) + 1
        combined = np.unique(combined * (codes.max(initial=0) + 1) + codes, return_inverse=True)[1]
    return combined[: sizes[0]], combined[sizes[0] :]


def _turns(identities: Places) -> Places:
    """For each record, how many before it have the same key."""
    order = np.argsort(identities, kind="stable")
    turns = np.empty_like(order)
    turns[order] = np.arange(len(order)) - np.searchsorted(identities[order], identities[order])
    return turns


def _by_key(
    found: TableDiff, variables: dict[str, _Both], key: Sequence[str], sizes: tuple[int, int]
) -> tuple[Places, Places]:
    """The places of the paired records, in the old order."""
    keys = [variables[name] for name in key]
    old_ids, new_ids = _identities(keys, sizes)
    old_turns, new_turns = _turns(old_ids), _turns(new_ids)
    _name_repeats(found, "old", [each.old for each in keys], old_turns)
    _name_repeats(found, "new", [each.new for each in keys], new_turns)
    most = max(old_turns.max(initial=0), new_turns.max(initial=0)) + 1
    _, olds, news = np.intersect1d(
        old_ids * most + old_turns, new_ids * most + new_turns, assume_unique=True, return_indices=True
    )
    partner = np.full(sizes[0], -1)
    partner[olds] = news
    if most > 1:
        _pair_repeats(partner, old_ids, new_ids, list(variables.values()))
    return np.flatnonzero(partner >= 0), partner[partner >= 0]


def _name_repeats(found: TableDiff, side: str, keys: list[Column], turns: Places) -> None:
    if (repeats := np.flatnonzero(turns == 1)).size:
        named = "; ".join(_record_name(keys, at) for at in repeats[:10])
        more = f"; and {repeats.size - 10:,} more" if repeats.size > 10 else ""
        note = f"Keys repeat in the {side} dataset: {named}{more}. Their records were paired by likeness."
        found.notes.append(f"{note} Add a variable to the key.")
        warn(found.notes[-1])


def _pair_repeats(partner: Places, old_ids: Places, new_ids: Places, variables: list[_Both]) -> None:
    """Records that share a key were paired in turn. Where that leaves a difference, pairs them by their values."""
    old_rows, new_rows = _identities(variables, (len(old_ids), len(new_ids)))
    size = len(old_ids) + len(new_ids)
    old_counts, new_counts = np.bincount(old_ids, minlength=size), np.bincount(new_ids, minlength=size)
    is_doubtful = old_counts != new_counts
    is_doubtful[old_ids[(partner >= 0) & (old_rows != np.append(new_rows, -1)[partner])]] = True
    is_doubtful &= np.maximum(old_counts, new_counts) > 1
    groups: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, ids in enumerate((old_ids, new_ids)):
        for at in np.flatnonzero(is_doubtful[ids]).tolist():
            groups[int(ids[at])][side].append(at)
    for olds, news in groups.values():
        pairs = paired(
            _fields([each.old_codes[olds] for each in variables]), _fields([each.new_codes[news] for each in variables])
        )
        pairs |= zip(*unpaired(pairs, len(olds), len(news)), strict=False)
        partner[olds] = [news[pairs[at]] if at in pairs else -1 for at in range(len(olds))]


def _fields(codes: list[Places]) -> list[tuple[int, ...]]:
    return list(zip(*(each.tolist() for each in codes), strict=True))


def _by_content(found: TableDiff, variables: list[_Both], sizes: tuple[int, int]) -> tuple[Places, Places]:
    """With no key, records are aligned as the lines of a text are."""
    if sizes[0] == sizes[1] and all(np.array_equal(each.old_codes, each.new_codes) for each in variables):
        return np.arange(sizes[0]), np.arange(sizes[1])
    found.notes.append("No key was given, so records were paired by their order and likeness.")
    pairs = paired(_fields([each.old_codes for each in variables]), _fields([each.new_codes for each in variables]))
    if sizes[0] == sizes[1]:  # however unlike, as PROC COMPARE pairs them
        removed, added = unpaired(pairs, *sizes)
        pairs |= {at: at for at in set(removed) & set(added)}
    if moved := sorted(pairs.keys() - in_order(pairs).keys()):
        found.add("order", note=f"Records that moved: {first_few([str(at + 1) for at in moved], 5)}.")
    olds = sorted(pairs)
    return np.array(olds, np.intp), np.array([pairs[at] for at in olds], np.intp)


def _text(column: Column, at: int) -> str:
    """With every digit, so that two values that differ never look the same."""
    code = column.codes[at]
    return "" if code < 0 else label(column.levels[code : code + 1].tolist()[0], digits=None)


def _record_name(keys: list[Column], at: int) -> str:
    return ", ".join(f"{column.name}={_text(column, at)}" for column in keys) or f"record {at + 1}"


def _report_unpaired(
    found: TableDiff, kind: DifferenceKind, keys: list[Column], columns: list[Column], kept: Places, size: int
) -> None:
    alone = np.setdiff1d(np.arange(size), kept, assume_unique=True)
    others = [column for column in columns if column not in keys]
    for at in alone[:MOST_LISTED].tolist():
        text = ", ".join(f"{column.name}={value}" for column in others if (value := _text(column, at)))
        found.add(kind, row=_record_name(keys, at), **{"old" if kind == "removed-row" else "new": text})
    if alone.size:
        found.counts[kind, ""] = alone.size


def _compare_values(
    found: TableDiff, both: _Both, olds: Places, news: Places, keys: list[Column], tolerance: Tolerance
) -> None:
    unequal = both.old_codes[olds] != both.new_codes[news]
    olds, news, name = olds[unequal], news[unequal], both.old.name
    if both.old.kind == "number":
        before, after = both.old.take(olds).numbers, both.new.take(news).numbers
        unequal = ~tolerance.equal(before, after)
        olds, news = olds[unequal], news[unequal]
        with np.errstate(over="ignore"):
            changes = np.abs(after[unequal] - before[unequal])
        if not np.isnan(changes).all():
            found.largest[name] = float(np.nanmax(changes))
    for a, b in zip(olds[:MOST_LISTED].tolist(), news[:MOST_LISTED].tolist(), strict=True):
        found.add("value", row=_record_name(keys, a), column=name, old=_text(both.old, a), new=_text(both.new, b))
    if olds.size:
        found.counts["value", name] = olds.size
