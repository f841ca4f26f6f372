"""Who is at risk at each event time. Rank tests and the Cox model both sum over these sets."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fourfold.models._subjects import Ints
from fourfold.stats import Bools, Floats

# Weights within exp(±150) of 1 can be added and inverted with no fear of overflow.
_SCALE_STEP = 300.0


class RiskSets:
    """The subjects in an order that makes each risk set a run of rows.

    Rows go by stratum, and within it from the longest time to the shortest. The risk set of an event time is then
    every row from its stratum's first to the last row with that time.

    Attributes
    ----------
    order: the position in the data of each row.
    opens_stratum: whether a row is its stratum's first.
    last_tied: for each row, the last row of its stratum with the same time.
    event_rows: the rows that have an event.
    first, last, events: for each event time, the first and last row of its risk set, and its number of events.
    first_event: for each event time, where its events start in `event_rows`.
    """

    def __init__(self, time: Floats, event: Bools, stratum: Ints) -> None:
        self.order = np.lexsort((-time, stratum))
        time, stratum = time[self.order], stratum[self.order]
        self.opens_stratum = np.append(True, stratum[1:] != stratum[:-1])
        closes_time = np.append(self.opens_stratum[1:] | (time[1:] != time[:-1]), True)
        self.last_tied = np.flatnonzero(closes_time)[closes_time.cumsum() - closes_time]
        self.event_rows = np.flatnonzero(event[self.order])
        self.last, self.first_event, self.events = np.unique(
            self.last_tied[self.event_rows], return_index=True, return_counts=True
        )
        self.first = first_of_stratum(self.opens_stratum)[self.last]


def first_of_stratum(opens_stratum: Bools) -> Ints:
    """For each row, the first row of its stratum."""
    return np.asarray(np.flatnonzero(opens_stratum)[opens_stratum.cumsum() - 1])


def running_maximum(values: Floats, opens_stratum: Bools) -> Floats:
    """The greatest value so far in each row's stratum, to within rounding."""
    lift = opens_stratum.cumsum() * (np.ptp(values) + 1)
    return np.asarray(np.maximum.accumulate(values + lift) - lift)


class RunningSums:
    """Sums down the rows of each stratum, for weights exp(η) of any size.

    A row's weight and sums are held divided by exp(`log_scale`), which is 1 unless the largest η so far is extreme.
    Each stratum is summed by itself: differences of one long sum would lose a small stratum's digits.
    """

    def __init__(self, largest_so_far: Floats, opens_stratum: Bools) -> None:
        self.log_scale = np.rint(largest_so_far / _SCALE_STEP) * _SCALE_STEP
        rise = np.diff(self.log_scale, prepend=self.log_scale[0])
        starts = np.flatnonzero(opens_stratum | (rise != 0))
        self._bounds = [*starts.tolist(), opens_stratum.size]
        # What one unit of the run before is worth in this run.
        self._carried = np.where(opens_stratum[starts], 0.0, np.exp(-np.abs(rise[starts]))).tolist()

    def _runs(self) -> Iterator[tuple[int, int]]:
        return pairwise(self._bounds)

    def down(self, values: Floats) -> Floats:
        """For each row, the sum over it and the rows above it. Rows lie along the last axis."""
        sums = np.empty_like(values)
        for (start, end), carried in zip(self._runs(), self._carried, strict=True):
            np.add.accumulate(values[..., start:end], axis=-1, out=sums[..., start:end])
            if carried:
                sums[..., start:end] += carried * sums[..., start - 1 : start]
        return sums

    def up(self, values: Floats) -> Floats:
        """For each row, the sum over it and the rows below it, of values that are reciprocals of `down`'s sums."""
        sums = np.empty_like(values)
        for (start, end), carried in reversed(list(zip(self._runs(), [*self._carried[1:], 0.0], strict=True))):
            np.add.accumulate(values[start:end][::-1], out=sums[start:end][::-1])
            if carried:
                sums[start:end] += carried * sums[end]
        return sums
