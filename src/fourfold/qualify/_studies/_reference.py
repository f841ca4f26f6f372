"""Reads a study's reference folder: the expected results, the expected grids and the expected texts."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from fourfold._errors import InputError
from fourfold._yaml import read_bytes
from fourfold.qualify._printout import PLACES, Grid
from fourfold.results import Key, read_rows, unguarded

RESULTS, TEXTS, GRIDS = "expected.csv", "texts.csv", "grids"
OPTIONAL = ("text", "line", "population", "method", "level", "null")
UNKNOWN = "?"  # a printed cell that rests on a figure that is left out
_LEFT_OUT = ("", "random", "not-in-r")
_RULES = ("is", "has", "lacks")


class ExpectedResult(NamedTuple):
    """`more` holds the optional columns that are to be compared. A random figure with an `mc_error` is compared too."""

    value: float | None
    more: dict[str, str | float | None]
    left_out: str = ""
    mc_error: float | None = None


class ExpectedText(NamedTuple):
    place: str
    rule: str
    text: str


@dataclass
class ExpectedOutput:
    results: dict[Key, ExpectedResult] = field(default_factory=dict)
    grid: Grid | None = None
    texts: list[ExpectedText] = field(default_factory=list)

    @property
    def left_out(self) -> int:
        """How many of its figures are not compared at all."""
        return sum(bool(each.left_out) and each.mc_error is None for each in self.results.values())


Reference = dict[str, ExpectedOutput]


def read_reference(folder: Path) -> Reference:
    reference: Reference = {}
    for place, record in _records(folder / RESULTS, (*Key._fields, "value")):
        key = Key(*(record[name] for name in Key._fields))
        results = reference.setdefault(key.output, ExpectedOutput()).results
        if key in results:
            raise InputError(f"{place}: the key {' | '.join(key)} is repeated. Keep one of the two rows.")
        results[key] = _result(record, place)
    for name, grid in read_grids(folder).items():
        reference.setdefault(name, ExpectedOutput()).grid = grid
    for place, record in _records(folder / TEXTS, ("output", *ExpectedText._fields)):
        text = ExpectedText(_one_of(record, "place", PLACES, place), _one_of(record, "rule", _RULES, place), "")
        if not record["text"].strip():
            raise InputError(f"{place}: the text is empty. Write it, or remove the row.")
        reference.setdefault(record["output"], ExpectedOutput()).texts.append(text._replace(text=record["text"]))
    return reference


def read_grids(folder: Path) -> dict[str, Grid]:
    return {path.stem: _rows(path) for path in sorted(folder.glob(f"{GRIDS}/*.csv"))}


def reference_of_results(path: Path) -> Reference:
    """From a whole results.csv, in which every column is compared."""
    reference: Reference = {}
    for row in read_rows(path):
        expected = ExpectedResult(row.value, {name: getattr(row, name) for name in OPTIONAL})
        reference.setdefault(row.output, ExpectedOutput()).results[row.key] = expected
    return reference


def _result(record: dict[str, str], place: str) -> ExpectedResult:
    def number(name: str) -> float | None:
        try:
            return float(record[name]) if record.get(name) else None
        except ValueError:
            raise InputError(f"{place}: {name} is '{record[name]}'. Write a number, NaN, Inf or -Inf.") from None

    left_out = _one_of(record, "left_out", _LEFT_OUT, place)
    if record.get("mc_error") and (left_out != "random" or not record["value"]):
        raise InputError(f"{place}: mc_error is for a row that has a value, and whose left_out is 'random'.")
    if not (left_out or record["value"] or "text" in record):
        raise InputError(f"{place}: the row expects nothing. Give its value, or say why in left_out.")
    more = {
        name: number(name) if name in ("line", "level", "null") else record[name]
        for name in OPTIONAL
        if record.get(name) or (name in record and (name != "text" or not record["value"]))
    }
    if left_out:
        more.pop("text", None)
    return ExpectedResult(number("value"), more, left_out, number("mc_error"))


def _one_of(record: dict[str, str], name: str, allowed: Sequence[str], place: str) -> str:
    if (value := record.get(name, "")) not in allowed:
        raise InputError(f"{place}: {name} is '{value}'. Write one of: {', '.join(filter(None, allowed))}.")
    return value


def _rows(path: Path) -> Grid:
    text = read_bytes(path).decode("utf-8-sig")
    return [[unguarded(cell) for cell in row] for row in csv.reader(io.StringIO(text, newline="")) if row]


def _records(path: Path, required: Sequence[str]) -> Iterator[tuple[str, dict[str, str]]]:
    header, *rows = _rows(path) or [[]]
    if absent := [name for name in required if name not in header]:
        raise InputError(f"{path}, line 1: add the columns {', '.join(absent)}.")
    for line, row in enumerate(rows, start=2):
        if len(row) != len(header):
            raise InputError(f"{path}, line {line}: there are {len(row)} fields, not {len(header)}. Quote each text.")
        yield f"{path}, line {line}", dict(zip(header, row, strict=True))
