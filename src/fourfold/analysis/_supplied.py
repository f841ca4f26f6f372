"""Reads the user's own results: a long dataset with row labels, a column, a statistic, a value and perhaps its text."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from fourfold._errors import InputError, did_you_mean
from fourfold.data import Dataset
from fourfold.results import find_statistic, formats

Labels = tuple[str, ...]
BIG_N = "big_n"
_NAME = re.compile(r"[a-z][a-z0-9_]*(\.\d+)?")
_DECIMAL = re.compile(r"-?\d*\.?\d+")
_RANGES = {"count": math.inf, "percent": 100, "p": 1, "decision": 1}
_EXPECTED = "Own results have the variables row (or row1, row2, …), column, statistic, value and, if you wish, text."


class SuppliedNumber(NamedTuple):
    """One record. `place` names its file and line, for errors."""

    row: Labels
    column: Labels
    statistic: str
    value: float
    text: str
    place: str

    def error(self, problem: str) -> InputError:
        named = " | ".join((*self.row, *self.column, self.statistic)).strip(" |")
        return InputError(f"{self.place} ({named}): {problem}")


def supplied_numbers(dataset: Dataset, chosen: Iterable[int]) -> list[SuppliedNumber]:
    """The records at the positions `chosen`, each checked."""
    rows, columns = _labels(dataset, "ROW"), _labels(dataset, "COLUMN")
    _require(dataset, "STATISTIC")
    _require(dataset, "VALUE")
    statistics = _texts(dataset, "STATISTIC")
    texts = _texts(dataset, "TEXT") if "TEXT" in dataset else [""] * len(dataset)
    values = dataset.column("VALUE", "number")
    if values.kind != "number" and not values.missing.all():
        raise InputError(f"value is {values.kind} in {dataset.origin}. Give it numbers, and put any words in text.")
    numbers = values.numbers.tolist() if values.kind == "number" else [math.nan] * len(dataset)
    found: dict[tuple[Labels, Labels, str], SuppliedNumber] = {}
    for at in chosen:
        name = statistics[at].lower()
        name = "p_value" if name == "p" else name  # as in a pattern
        number = SuppliedNumber(rows[at], columns[at], name, numbers[at], texts[at], dataset.place_of(at))
        if problem := next(_problems(number), None):
            raise number.error(problem)
        if (first := found.setdefault(number[:3], number)) is not number:
            raise number.error(f"the same row, column and statistic are in {first.place}. Keep one of the two.")
    return list(found.values())


def _require(dataset: Dataset, name: str) -> None:
    if name not in dataset:
        raise InputError(f"{dataset.origin} has no variable {name}.{did_you_mean(name, dataset.names)} {_EXPECTED}")


def _texts(dataset: Dataset, name: str) -> list[str]:
    column = dataset.column(name, "text")
    labels = [*(label.strip() for label in column.labels), ""]
    return [labels[code] for code in column.codes.tolist()]


def _labels(dataset: Dataset, stem: str) -> Sequence[Labels]:
    """Each record's labels in ROW1, ROW2, … and then ROW, without the blank ones."""
    depths = {name: found[1] for name in dataset.names if (found := re.fullmatch(rf"{stem}_?(\d*)", name))}
    if not depths:
        _require(dataset, stem)
    names = sorted(depths, key=lambda name: float(depths[name] or math.inf))
    return [tuple(filter(None, each)) for each in zip(*(_texts(dataset, name) for name in names), strict=True)]


def _problems(number: SuppliedNumber) -> Iterator[str]:
    row, column, name, value, text, _ = number
    if not _NAME.fullmatch(name):
        yield "a statistic's name has letters, digits and underscores, as in mean or gmt_ratio. Rename it."
    if not column:
        yield "its column is blank. Give it the heading of its column."
    if name == BIG_N and (row or math.isnan(value)):
        yield "big_n is the N in a column's heading. Give it a value, and leave its row blank."
    if name != BIG_N and not row:
        yield "its row is blank. Give it a label. Only big_n, the N in a column's heading, has none."
    statistic = find_statistic(name)
    if statistic and statistic.kind in _RANGES and not math.isnan(value):
        top, is_whole = _RANGES[statistic.kind], statistic.kind in ("count", "decision")
        if not 0 <= value <= top or (is_whole and value % 1):
            allowed = ("a whole number" if is_whole else "a number") + (
                f" from 0 to {top}" if top < math.inf else " from 0"
            )
            yield f"{name} must be {allowed}, but it is {value:g}. Correct it, or give the statistic another name."
    if _DECIMAL.fullmatch(text) and not _is_rounding(Decimal(text), value):
        yield f"its text, {text}, is no rounding of its value, {value:g}. Give the value on the scale that is printed."


def _is_rounding(printed: Decimal, value: float) -> bool:
    half = Decimal(5).scaleb(int(printed.as_tuple().exponent) - 1)
    return math.isfinite(value) and abs(formats.denoised(value) - printed) <= half
