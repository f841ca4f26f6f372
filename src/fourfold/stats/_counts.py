"""The counts that a method works on: checked, broadcast and in float64.

Every array has one row an analysis. With strata or clusters it has one column for each. A stratum that
was left out holds zeros throughout, and a method must give it no weight.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Rows = NDArray[np.intp] | slice


def quotient(numerator: Floats, denominator: Floats) -> Floats:
    """numerator / denominator, where a numerator of 0 always gives 0."""
    return np.where(numerator == 0, 0.0, numerator / denominator)


@dataclass(frozen=True, eq=False)
class CountArrays:
    def __getitem__(self, rows: Rows | Bools | int | None) -> Self:
        return type(self)(*[array[rows] for array in vars(self).values()])

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))


@dataclass(frozen=True, eq=False)
class OneArm(CountArrays):
    """x responders in n subjects, or x events in the exposure n."""

    x: Floats
    n: Floats

    @property
    def p(self) -> Floats:
        return quotient(self.x, self.n)


@dataclass(frozen=True, eq=False)
class TwoArms(CountArrays):
    """Group 1 is the test treatment and group 2 the control. For rates, n is the exposure."""

    x1: Floats
    n1: Floats
    x2: Floats
    n2: Floats

    @property
    def p1(self) -> Floats:
        return quotient(self.x1, self.n1)

    @property
    def p2(self) -> Floats:
        return quotient(self.x2, self.n2)

    @property
    def y1(self) -> Floats:
        return self.n1 - self.x1

    @property
    def y2(self) -> Floats:
        return self.n2 - self.x2

    @property
    def events(self) -> Floats:
        return self.x1 + self.x2

    @property
    def total(self) -> Floats:
        return self.n1 + self.n2

    @property
    def first(self) -> OneArm:
        return OneArm(self.x1, self.n1)

    @property
    def second(self) -> OneArm:
        return OneArm(self.x2, self.n2)

    @property
    def mh_weights(self) -> Floats:
        """The raw Mantel–Haenszel weights n₁n₂/N."""
        return quotient(self.n1 * self.n2, self.total)

    def swapped(self) -> "TwoArms":
        return TwoArms(self.x2, self.n2, self.x1, self.n1)

    def plus(self, *, responders: float | Floats, non_responders: float | Floats) -> "TwoArms":
        added = responders + non_responders
        return TwoArms(self.x1 + responders, self.n1 + added, self.x2 + responders, self.n2 + added)


@dataclass(frozen=True, eq=False)
class Pairs(CountArrays):
    both: Floats
    only1: Floats
    only2: Floats
    neither: Floats

    @property
    def total(self) -> Floats:
        return self.both + self.only1 + self.only2 + self.neither


def observed(contrast: str, data: CountArrays) -> Floats:
    """The crude value of one table."""
    if isinstance(data, Pairs):
        if contrast == "difference":
            return (data.only1 - data.only2) / data.total
        return (data.both + data.only1) / (data.both + data.only2)
    if isinstance(data, OneArm):
        return data.p
    assert isinstance(data, TwoArms)
    if contrast == "odds-ratio":
        return data.x1 * data.y2 / (data.x2 * data.y1)
    if contrast == "difference":
        # Unlike p̂₁ − p̂₂, this keeps its digits where both risks are near 1.
        return (data.x1 * data.y2 - data.x2 * data.y1) / (data.n1 * data.n2)
    p1, p2 = data.x1 / data.n1, data.x2 / data.n2
    return p1 / p2 if contrast == "ratio" else p1 - p2
