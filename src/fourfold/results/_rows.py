"""The long dataset: one statistic a row, from which every printed number is taken."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from fourfold.results._paths import LevelPath


class Key(NamedTuple):
    output: str
    group: str
    row: str
    arm: str
    versus: str
    statistic: str


# The keys of the subjects behind each count. They are never written with the results.
Subjects = Mapping[Key, tuple[str, ...]]


@dataclass(frozen=True, kw_only=True, slots=True)
class Result:
    """One row of results.csv. `value` is unrounded and on the printed scale, and None for a listing's text.

    Its address is `row_path`, `column_path` and `statistic`, however the table is turned on the page. `group` and `row`
    hold the labels of the first path, and `arm` those of the second. A file of version 1 has the labels alone.
    """

    output: str
    population: str
    line: int
    group: str
    row: str
    arm: str
    versus: str = ""
    statistic: str
    value: float | None
    text: str
    method: str = ""
    level: float | None = None
    null: float | None = None
    row_path: LevelPath = field(default=(), compare=False)
    column_path: LevelPath = field(default=(), compare=False)

    @property
    def key(self) -> Key:
        return Key(self.output, self.group, self.row, self.arm, self.versus, self.statistic)
