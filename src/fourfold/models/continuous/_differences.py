"""Finds order statistics of all the differences between two samples, without ever holding those differences.

Two arms of 20,000 have 400 million of them. With the samples sorted, they form a table whose rows ascend. Each round
counts the differences on either side of a pivot, and rules out at least a quarter of those still in question.
"""

from collections.abc import Iterable

import numpy as np

from fourfold.models._subjects import Ints
from fourfold.stats import Floats

# So few differences are quicker to list than to search.
_FEW = 100_000


def sorted_differences(first: Floats, second: Floats, positions: Iterable[int]) -> list[float]:
    """The values at these positions, from 0, among all first[i] − second[j] in ascending order."""
    descending = np.sort(second)[::-1]
    return [_select(first, descending, position) for position in positions]


def _select(rows: Floats, columns: Floats, position: int) -> float:
    # In each row, the columns from `start` up to `stop` may still hold the answer.
    start, stop = np.zeros(len(rows), dtype=np.intp), np.full(len(rows), len(columns))
    while (widths := stop - start).sum() > _FEW:
        middles = rows - columns[np.minimum((start + stop) // 2, len(columns) - 1)]
        order = np.argsort(middles)
        pivot = middles[order[np.searchsorted(widths[order].cumsum(), widths.sum() / 2)]]
        if position < (below := _count_below(rows, columns, pivot)).sum():
            stop = below
        elif position >= (up_to := _count_below(rows, columns, np.nextafter(pivot, np.inf))).sum():
            start = up_to
        else:
            return float(pivot)
    column = np.arange(widths.sum()) + np.repeat(stop - widths.cumsum(), widths)
    position -= int(start.sum())
    return float(np.partition(np.repeat(rows, widths) - columns[column], position)[position])


def _count_below(rows: Floats, columns: Floats, value: float) -> Ints:
    """How many differences of each row are under the value. It bisects the differences themselves, as rounded."""
    count = np.zeros(len(rows), dtype=np.intp)
    for power in reversed(range(len(columns).bit_length())):
        more = np.minimum(count + 2**power, len(columns))
        count = np.where(rows - columns[more - 1] < value, more, count)
    return count
