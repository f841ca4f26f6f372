"""What every reader is asked for, and what it hands back: values as the file has them, before they get a type."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fourfold._errors import InputError, first_few
from fourfold.data._column import Coder, Codes, Kind, label
from fourfold.data._dates import kind_of_sas_format, read_count
from fourfold.data._source import DecimalMark, Source
from fourfold.data.readers._numbers import MOST_DIGITS

_BLOCK = 256  # rows. With more, the garbage collector would keep waking to walk every distinct value


@dataclass(frozen=True)
class Fault:
    """A cell with no usable value. It stops the run only if its variable is used."""

    text: str
    problem: str


Cell = str | float | date | datetime | timedelta | Fault | None


@dataclass(frozen=True, eq=False)
class Cells:
    """One variable: its distinct values, each record's place among them or -1, and what the file declares of it."""

    values: Sequence[Cell]
    codes: Codes
    kind: Kind | None = None
    decimal: DecimalMark | None = None


@dataclass(frozen=True)
class ReadRequest:
    """What a reader is asked for. Without `variables`, it reads them all.

    `name` is the dataset's in the study file, and `origin` is what messages call it.
    """

    name: str
    origin: str
    source: Source
    variables: Collection[str] | None

    def wanted(self, names: Sequence[str]) -> dict[str, int]:
        """The position of each variable to read. A column without a name is no variable."""
        if twice := [name for name, times in Counter(names).items() if name and times > 1]:
            raise InputError(
                f"{self.origin} has more than one variable named {first_few(twice)}, since names ignore case. "
                "Rename or remove one."
            )
        return {
            name: position
            for position, name in enumerate(names)
            if name and (self.variables is None or name in self.variables)
        }


@dataclass(frozen=True, eq=False)
class DatasetContents:
    """What a reader found in a file, before its variables get their types.

    `lines` gives each record's number in the file, as a `unit` such as a line.
    """

    names: Sequence[str]
    variables: Mapping[str, Cells]
    lines: Sequence[int]
    unit: str = "record"
    labels: Mapping[str, str] = field(default_factory=dict)
    decimal: DecimalMark | None = "point"  # the mark that the file is seen to use
    from_excel: bool = False


def variable_name(written: object) -> str:
    return "" if written is None else str(written).replace("\ufeff", "").strip().upper()


def cell_of(value: Any) -> Cell:
    """Any Python value as a cell. True and false are 1 and 0, as in SAS."""
    if value is None or isinstance(value, (str, Fault, timedelta)):
        return value
    if isinstance(value, int) and abs(value) >= 10**MOST_DIGITS:
        return str(value)
    if isinstance(value, int | float | Decimal):
        number = float(value) + 0.0  # -0.0 is 0.0
        if abs(number) == np.inf:
            return Fault(str(number), "which is not finite. Make it missing, or give the value.")
        return number if number == number else None
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return value
    if isinstance(value, time):
        return datetime.combine(date.min, value, tzinfo=None) - datetime.min
    return Fault(f"a {type(value).__name__}", "which is no text, number, date or time. Convert the variable.")


def cells_of_numbers(numbers: NDArray[np.float64]) -> Cells:
    distinct, codes = np.unique(numbers, return_inverse=True)
    return Cells(float_cells(distinct), codes.astype(np.int32))


def float_cells(numbers: NDArray[np.float64]) -> list[Cell]:
    """As `cell_of` for each, but quick for a million."""
    cells: list[Cell] = (numbers + 0.0).tolist()
    for index in np.flatnonzero(~np.isfinite(numbers)):
        cells[index] = cell_of(cells[index])
    return cells


def with_sas_format(cells: Cells, sas_format: str | None) -> Cells:
    """SAS numbers as what their format says that they are: dates, datetimes, times or just numbers."""
    kind = kind_of_sas_format(sas_format)
    if kind == "number":
        return replace(cells, kind=kind)

    def converted(cell: Cell) -> Cell:
        if not isinstance(cell, float):
            return cell
        moment = read_count(cell, kind, "sas")
        if moment is None:
            return Fault(label(cell), f"which is no {kind}, though its format is {sas_format}. Correct one of them.")
        return moment.date() if kind == "date" and isinstance(moment, datetime) else moment

    return replace(cells, values=list(map(converted, cells.values)), kind=kind)


def gather(rows: Iterable[Sequence[Any]], wanted: Mapping[str, int]) -> dict[str, Cells]:
    """Turn rows into variables a block at a time, so that only the distinct values are ever kept."""
    coders: dict[str, Coder[Any]] = {name: Coder() for name in wanted}
    codes: dict[str, list[Codes]] = {name: [np.empty(0, np.int32)] for name in wanted}
    stream = iter(rows)
    while block := list(islice(stream, _BLOCK)):
        for name, position in wanted.items():
            codes[name].append(coders[name].code(list(map(itemgetter(position), block))))
    return {name: Cells(list(map(cell_of, coders[name])), np.concatenate(codes.pop(name))) for name in wanted}
