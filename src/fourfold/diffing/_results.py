"""Compares two results files by their keys, and the descriptions in the outputs.json beside them.

The files are read by their columns' names, so any two versions of the format can be compared.
"""

import csv
import io
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from fourfold._errors import InputError
from fourfold.diffing._align import paired
from fourfold.diffing._descriptions import compare_descriptions
from fourfold.diffing._differences import TableDiff
from fourfold.diffing._records import NamedRow, joined, report_rows
from fourfold.diffing._tolerance import Tolerance
from fourfold.results import OUTPUTS_FILE, RESULTS_FILE, unguarded

_ROW, _COLUMN = ("group", "row", "row_path"), ("arm", "versus", "column_path")
_REQUIRED = ("output", "line", "group", "row", "arm", "versus", "statistic", "value", "text")
_APART = {"version", *_REQUIRED, *_ROW, *_COLUMN}  # any other column, such as `method`, is a setting
Entry = dict[str, str]  # one line of results.csv
Place = tuple[str, ...]


class _Stored(NamedTuple):
    """One side. `run` is its outputs.json, if there is one."""

    columns: list[str]
    outputs: dict[str, list[Entry]]
    run: dict[str, Any]
    described: dict[str, dict[str, Any]]


def is_results(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(200).replace(b'"', b"").removeprefix(b"\xef\xbb\xbf").startswith(b"version,output,")


def diff_results(old_file: Path, new_file: Path, tolerance: Tolerance) -> list[TableDiff]:
    old, new = _read(old_file), _read(new_file)
    shared = [name for name in old.columns if name in new.columns]
    study = TableDiff("")
    if old.run and new.run:
        compare_descriptions(study, *({"study": side.run.get("study")} for side in (old, new)))
    else:
        study.notes.append(f"Titles and settings were not compared, as they are in an {OUTPUTS_FILE} on each side.")
    found = [study]
    for name in {**old.outputs, **new.outputs}:
        found.append(own := TableDiff(name))
        if name not in new.outputs or name not in old.outputs:
            title = (old.described.get(name) or new.described.get(name, {})).get("title", "")
            own.add("added-table", new=title) if name in new.outputs else own.add("removed-table", old=title)
            continue
        if old.run and new.run:
            compare_descriptions(own, old.described.get(name, {}), new.described.get(name, {}))
        sides = (old.outputs[name], new.outputs[name])
        is_listing = old.described.get(name, {}).get("type") == "listing" or all(map(_is_listing, sides))
        (_compare_listing if is_listing else _compare_table)(own, *sides, shared, tolerance)
    return found


def _read(path: Path) -> _Stored:
    beside = path.with_name(OUTPUTS_FILE)
    try:
        run = json.loads(beside.read_bytes()) if path.name == RESULTS_FILE and beside.is_file() else {}
        described = {output["name"]: output for output in run["outputs"]} if run else {}
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"{beside} is damaged ({error}). Write it again.") from None
    outputs: dict[str, list[Entry]] = {name: [] for name in described}
    reader = csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig", "replace"), newline=""), strict=True)
    try:
        columns = next(reader, [])
        if lacking := [name for name in _REQUIRED if name not in columns]:
            raise ValueError(f"a results file has the column {lacking[0]}")
        for record in filter(None, reader):
            if len(record) != len(columns):
                raise ValueError(f"there are {len(record)} fields, not {len(columns)}")
            entry = dict(zip(columns, map(unguarded, record), strict=True))
            int(entry["line"]), float(entry["value"] or 0)
            outputs.setdefault(entry["output"], []).append(entry)
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}, line {max(reader.line_num, 1)}: {error}. Write the file again.") from None
    return _Stored(columns, outputs, run, described)


def _is_listing(entries: list[Entry]) -> bool:
    """A listing numbers its rows, and has variables where a table has statistics."""
    return all(entry["row"].isdigit() and not entry["statistic"].islower() for entry in entries)


def _place(entry: Entry, names: tuple[str, ...], shared: list[str]) -> Place:
    return tuple(entry[name] for name in names if name in shared)


def _name(entry: Entry, names: tuple[str, ...]) -> str:
    """A path holds a variable, a value and a label for each level."""
    first, second, path = (entry.get(name, "") for name in names)
    try:
        labels = [str(level[-1]) for level in json.loads(path or "[]")]
    except (ValueError, TypeError, LookupError):
        labels = [path]
    if names == _COLUMN:
        return f"{first} vs {second}" if second else " / ".join(filter(None, labels)) or first
    return " / ".join(filter(None, labels or (first, second)))


def _compare_table(
    found: TableDiff, old: list[Entry], new: list[Entry], shared: list[str], tolerance: Tolerance
) -> None:
    """A row or a column that one side lacks is one difference, however many numbers it holds."""
    old_rows, new_rows = _grouped(old, _ROW, shared), _grouped(new, _ROW, shared)
    old_columns, new_columns = _grouped(old, _COLUMN, shared), _grouped(new, _COLUMN, shared)
    for column in (each for each in old_columns if each not in new_columns):
        found.add("removed-column", column=_name(old_columns[column][0], _COLUMN))
    for column in (each for each in new_columns if each not in old_columns):
        found.add("added-column", column=_name(new_columns[column][0], _COLUMN))
    places = {row: at for at, row in enumerate(new_rows)}
    pairs = {at: places[row] for at, row in enumerate(old_rows) if row in places}
    report_rows(found, pairs, *([_named(each) for each in side.values()] for side in (old_rows, new_rows)))
    columns = old_columns.keys() & new_columns.keys()
    settings: dict[tuple[str, str, str], None] = {}
    for row in (row for row in old_rows if row in new_rows):
        before, after = (_by_statistic(found, side[row], shared) for side in (old_rows, new_rows))
        for place in (place for place in {**before, **after} if place[0] in columns):
            entry = before.get(place) or after[place]
            where = {"row": _name(entry, _ROW), "column": _name(entry, _COLUMN), "statistic": entry["statistic"]}
            _compare_entries(found, before.get(place), after.get(place), where, tolerance)
            if place in before and place in after:
                settings |= dict.fromkeys(_settings(before[place], after[place], shared))
    _report_settings(found, list(settings))


def _settings(old: Entry, new: Entry, shared: list[str]) -> Iterator[tuple[str, str, str]]:
    return ((name, old[name], new[name]) for name in shared if name not in _APART and old[name] != new[name])


def _report_settings(found: TableDiff, settings: list[tuple[str, str, str]]) -> None:
    """Each once, and not at all where outputs.json has already said which choice changed."""
    if all(each.kind != "setting" for each in found.differences):
        for name, before, after in settings:
            found.add("setting", column=name, old=before, new=after)


def _grouped(entries: list[Entry], names: tuple[str, ...], shared: list[str]) -> dict[Place, list[Entry]]:
    groups = defaultdict(list)
    for entry in sorted(entries, key=lambda each: int(each["line"])):
        groups[_place(entry, names, shared)].append(entry)
    return groups


def _named(entries: list[Entry]) -> NamedRow:
    cells: dict[str, list[str]] = defaultdict(list)
    for entry in entries:
        cells[_name(entry, _COLUMN)].append(entry["text"])
    return NamedRow(_name(entries[0], _ROW), joined([", ".join(filter(None, texts)) for texts in cells.values()]))


def _by_statistic(found: TableDiff, entries: list[Entry], shared: list[str]) -> dict[tuple[Place, str, int], Entry]:
    """A key that repeats is named, and its entries are taken in turn."""
    turns: Counter[tuple[Place, str]] = Counter()
    placed = {}
    for entry in entries:
        place = (_place(entry, _COLUMN, shared), entry["statistic"])
        turns[place] += 1
        placed[*place, turns[place]] = entry
        if turns[place] == 2:
            found.notes.append(f"The key repeats: {joined([_name(entry, _ROW), _name(entry, _COLUMN), place[1]])}.")
    return placed


def _compare_entries(
    found: TableDiff, old: Entry | None, new: Entry | None, where: dict[str, str], tolerance: Tolerance
) -> None:
    if old is None or new is None:
        before, after = (each["text"] or each["value"] if each else "" for each in (old, new))
        found.add("value", **where, old=before, new=after, note=f"Only the {'old' if old else 'new'} run has it.")
        return
    found.compared += 1
    a, b = old["value"], new["value"]
    is_equal = a == b or bool(a and b and tolerance.equal(float(a), float(b)))
    if old["text"] == new["text"]:
        if not is_equal:
            found.add("value", **where, old=a, new=b, note=f"Both print as {old['text'] or 'a blank'}.")
    elif not (is_equal and a != b and (tolerance.absolute or tolerance.relative)):
        note = "The same number, printed another way." if is_equal and a else ""
        found.add("value", **where, old=old["text"], new=new["text"], note=note)


def _compare_listing(
    found: TableDiff, old: list[Entry], new: list[Entry], shared: list[str], tolerance: Tolerance
) -> None:
    """Its rows are only numbered, so records are paired by what they hold."""
    old_names, new_names = (dict.fromkeys(entry["statistic"] for entry in side) for side in (old, new))
    for name in (name for name in old_names if new and name not in new_names):
        found.add("removed-column", column=name)
    for name in (name for name in new_names if old and name not in old_names):
        found.add("added-column", column=name)
    names = [name for name in old_names if name in new_names]
    before, after = (
        [{each["statistic"]: each for each in own} for own in _grouped(side, ("line",), shared).values()]
        for side in (old, new)
    )
    pairs = paired(*([_listed(record, names) for record in side] for side in (before, after)))
    report_rows(found, pairs, *([_named_record(record) for record in side] for side in (before, after)))
    settings: dict[tuple[str, str, str], None] = {}
    for a, b in sorted(pairs.items()):
        row, groups = _named_record(before[a]).name, [_listed(record, [])[0] for record in (before[a], after[b])]
        if groups[0] != groups[1]:
            found.add("label", row=row, old=groups[0], new=groups[1], note="It stands under another heading.")
        for name in (name for name in names if name in before[a] or name in after[b]):
            _compare_entries(found, before[a].get(name), after[b].get(name), {"row": row, "column": name}, tolerance)
        settings |= dict.fromkeys(_settings(_first(before[a]), _first(after[b]), shared))
    _report_settings(found, list(settings))


def _first(record: dict[str, Entry]) -> Entry:
    return next(iter(record.values()))


def _listed(record: dict[str, Entry], names: list[str]) -> Place:
    first = _first(record)
    heading = " / ".join(dict.fromkeys(filter(None, (first["group"], first["arm"]))))
    return (heading, *(record[name]["text"] if name in record else "" for name in names))


def _named_record(record: dict[str, Entry]) -> NamedRow:
    first = _first(record)
    return NamedRow(f"record {first['row']} ({first['text']})", joined(_listed(record, list(record))))
