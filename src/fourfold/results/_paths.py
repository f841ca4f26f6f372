"""Where a result belongs: a row's path and a column's path, each a list of levels."""

from collections.abc import Iterable
from typing import NamedTuple

PATH_MARK = " | "
TOTAL = "Total"


class Level(NamedTuple):
    """One step of a path, such as `Level("AVISITN", "24", "Week 24")`.

    `variable` is a dataset's variable in upper case, or one of the roles below in lower case.
    """

    variable: str
    value: str
    label: str


LevelPath = tuple[Level, ...]

# The roles of the levels that no single variable stands behind.
ARM, SPANNER, PART, ROW, VARIABLE, STATISTIC = "arm", "spanner", "part", "row", "variable", "statistic"


def labels_of(path: Iterable[Level]) -> tuple[str, ...]:
    return tuple(level.label for level in path)


def path_text(path: Iterable[Level]) -> str:
    """The labels as one text, as the columns `group` and `arm` of results.csv hold them."""
    return PATH_MARK.join(level.label for level in path)
