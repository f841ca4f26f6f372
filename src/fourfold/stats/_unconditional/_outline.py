"""Finds the outline of a tail: how many tables of each row it holds, from few evaluations of the statistic."""

from collections.abc import Callable
from math import ceil, log

import numpy as np

from fourfold.stats._counts import Bools
from fourfold.stats._unconditional._staircase import Indices

# holds(side, i, k) says whether the k-th table of row i is in that side of the tail. If so, all before it are.
Membership = Callable[[Indices, Indices, Indices], Bools]

# NumPy evaluates about this many statistics in the time that it takes to start.
_BATCH = 1200
_FEW_ROWS = 32


def staircases(holds: Membership, sides: int, rows: int, columns: int) -> Indices:
    """The count of every row of every side."""
    side, i = np.indices((sides, rows))
    if side.size < _BATCH / 2:
        return _counts(holds, side, i, np.zeros_like(i), np.full_like(i, columns))
    # A long staircase is nearly straight, so a few of its rows foretell the others.
    few = np.linspace(0, rows - 1, _FEW_ROWS).astype(np.intp)
    none = np.zeros((sides, _FEW_ROWS), np.intp)
    known = _counts(holds, side[:, few], i[:, few], none, none + columns)
    guess = np.array([np.interp(i[0], few, counts) for counts in known]).round().astype(np.intp)
    # A staircase only rises or only falls, so each row's count lies between those of the known rows around it.
    after = np.searchsorted(few, i[0]).clip(min=1)
    low, high = np.minimum(known[:, after - 1], known[:, after]), np.maximum(known[:, after - 1], known[:, after])
    for _ in range(3):
        unknown = low < high
        least, most = low[unknown], high[unknown]
        k = guess[unknown].clip(least, most - 1)
        inside = holds(side[unknown], i[unknown], k)
        low[unknown], high[unknown] = np.where(inside, k + 1, least), np.where(inside, most, k)
    unknown = low < high
    if unknown.any():
        low[unknown] = _counts(holds, side[unknown], i[unknown], low[unknown], high[unknown])
    return low


def _counts(holds: Membership, side: Indices, i: Indices, low: Indices, high: Indices) -> Indices:
    """The counts of some rows, which lie from `low` to `high`. All rows are searched at once, a digit at a time."""
    choices = (high - low).max() + 1
    rounds = ceil(log(choices) / log(max(1, _BATCH // i.size) + 1))
    base = ceil(choices ** (1 / rounds) + 1e-9)
    side, i, count, high = side[..., None], i[..., None], low[..., None].copy(), high[..., None]
    for stride in base ** np.arange(rounds)[::-1]:
        k = count + stride * np.arange(1, base) - 1
        count += stride * (holds(side, i, np.minimum(k, high - 1)) & (k < high)).sum(axis=-1, keepdims=True)
    return count[..., 0]
