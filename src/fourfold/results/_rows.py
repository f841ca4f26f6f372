"""The long dataset: one statistic a row, from which every printed number is taken."""

from dataclasses import dataclass
from typing import NamedTuple

TOTAL = "Total"
# The order in which a cell shows its numbers.
STATISTICS = (
    *("big_n", "n", "denominator", "pct", "mean", "sd", "median", "q1", "q3", "min", "max", "person_years"),
    *("estimate", "lower", "upper", "p_value", "p_less", "p_greater", "decision"),
)


class Key(NamedTuple):
    output: str
    group: str
    row: str
    arm: str
    versus: str
    statistic: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Result:
    """One row of results.csv. `value` is unrounded and on the printed scale, and None for a listing's text."""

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

    @property
    def key(self) -> Key:
        return Key(self.output, self.group, self.row, self.arm, self.versus, self.statistic)
