"""What a draft needs to know of a variable: its values, their order, and its decimal places."""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from fourfold.data import Dataset

Bools = NDArray[np.bool_]
_MOST_PLACES = 2


def first_of(dataset: Dataset, *names: str) -> str | None:
    """The first of these variables that the dataset has, with at least one value."""
    return next((name for name in names if name in dataset and len(dataset.column(name).levels)), None)


def is_numeric(dataset: Dataset, name: str) -> bool:
    return first_of(dataset, name) is not None and dataset.column(name).kind == "number"


def holds(dataset: Dataset, name: str, values: Iterable[str]) -> Bools:
    """For each record, whether the variable has one of these values."""
    column, wanted = dataset.column(name), set(values)
    return column.spread([label in wanted for label in column.labels], missing=False).astype(bool)


def is_flag(dataset: Dataset, name: str) -> bool:
    """Whether the dataset has this flag, and it is Y in some record."""
    return name in dataset and "Y" in dataset.column(name).labels


def values_of(dataset: Dataset, name: str, chosen: Bools | None = None) -> list[str]:
    """The values in the `chosen` records: in the order of the numeric twin, such as TRT01PN, or else as one counts."""
    column = dataset.column(name)
    used = ~column.missing if chosen is None else ~column.missing & chosen
    ranks = np.full(len(column.levels), np.inf)
    if is_numeric(dataset, f"{name}N"):
        np.fmin.at(ranks, column.codes[used], dataset.column(f"{name}N").numbers[used])
    codes = sorted(np.unique(column.codes[used]).tolist(), key=lambda i: (ranks[i], _as_counted(column.labels[i])))
    return list(dict.fromkeys(column.labels[code] for code in codes))


def _as_counted(text: str) -> list[str | float]:
    """`Drug 5 mg` comes before `Drug 10 mg`."""
    return [float(part) if place % 2 else part.casefold() for place, part in enumerate(re.split(r"(\d+\.?\d*)", text))]


def places_of(values: NDArray[np.float64]) -> int:
    """The fewest decimal places, up to two, that show nineteen values in twenty as they are."""
    known = values[np.isfinite(values)]
    fitting = (
        n for n in range(_MOST_PLACES) if np.isclose(known, known.round(n), rtol=1e-9).sum() >= 0.95 * known.size
    )
    return next(fitting, _MOST_PLACES)
