"""What the exact tests of larger tables share: listing outcomes, merging equal ones, and knowing when to stop."""

from dataclasses import dataclass

import numpy as np

from fourfold.models._subjects import Ints
from fourfold.stats import Floats

MOST_HELD = 5 * 10**7
MOST_LISTED = 2 * 10**9
TOO_LARGE = "The table is too large for the exact test to be computed. Use a large-sample method."


class TooManyOutcomes(Exception):
    """An exact test would need more memory or time than it is allowed."""


@dataclass
class WorkLimit:
    """Counts the entries that one exact test lists, and stops it before it exhausts the machine."""

    listed: int = 0

    def hold(self, entries: int) -> None:
        if entries > MOST_HELD:
            raise TooManyOutcomes

    def spend(self, entries: int) -> None:
        self.listed += entries
        if self.listed > MOST_LISTED:
            raise TooManyOutcomes


def ranges(first: Ints, sizes: Ints) -> Ints:
    """Runs of consecutive numbers, end to end: first [3, 7] with sizes [2, 3] gives [3, 4, 7, 8, 9]."""
    ends = sizes.cumsum()
    return np.asarray(np.arange(ends[-1]) + (first - ends + sizes).repeat(sizes))


def merged(values: Floats, masses: Floats, within: float) -> tuple[Floats, Floats]:
    """The distinct values in rising order, each with its total mass. Values that round alike are one."""
    order = values.argsort()
    values = values[order]
    rounded = np.rint(values / within)
    is_new = np.ones(values.size, bool)
    is_new[1:] = rounded[1:] != rounded[:-1]
    starts = is_new.nonzero()[0]
    return values[starts], np.add.reduceat(masses[order], starts)


def mass_before(masses: Floats) -> Floats:
    """Element k is the total of the first k masses."""
    return np.concatenate(([0.0], masses.cumsum()))
