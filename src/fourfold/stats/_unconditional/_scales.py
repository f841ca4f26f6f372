"""What sets the difference apart from the ratio: the line p₁ = slope·p₂ + shift, and how tables are ordered."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from fourfold.stats._counts import Floats, TwoArms
from fourfold.stats._score import Corrections, DifferenceModel, RatioModel, Score


@dataclass(frozen=True, kw_only=True)
class Scale:
    """A contrast θ. Searches run on its position u, which spans the real line and is negated by a swap of groups."""

    contrast: Callable[[Any, Any], Any]
    line: Callable[[Any], tuple[Any, Any]]
    swapped: Callable[[Any], Any]
    position: Callable[[Any], Any]
    theta: Callable[[Any], Any]
    least: float
    # The furthest position at which θ, and its square, can still be told from the end of the range.
    reach: float
    score: Callable[[TwoArms, Floats], Floats]
    unstandardised: Callable[[TwoArms], Floats]


def _difference_score(tables: TwoArms, theta: Floats) -> Floats:
    # With equal arms, (i, j) and (n − j, n − i) tie at every θ. Computing both from one keeps the tie exact.
    mirror = (tables.n1 == tables.n2) & (tables.events > tables.n1)
    x1, x2 = np.where(mirror, tables.y2, tables.x1), np.where(mirror, tables.y1, tables.x2)
    return Score(DifferenceModel(), TwoArms(x1, tables.n1, x2, tables.n2), Corrections()).z(theta)


def _ratio_score(tables: TwoArms, theta: Floats) -> Floats:
    return Score(RatioModel(), tables, Corrections()).z(theta)


DIFFERENCE = Scale(
    contrast=np.subtract,
    line=lambda theta: (1.0, theta),
    swapped=lambda theta: 0.0 - theta,
    position=np.arctanh,
    theta=np.tanh,
    least=-1.0,
    reach=17.0,
    score=_difference_score,
    unstandardised=lambda tables: tables.x1 * tables.n2 - tables.x2 * tables.n1,
)
RATIO = Scale(
    contrast=np.divide,
    line=lambda theta: (theta, 0.0),
    swapped=lambda theta: np.divide(1.0, theta),
    position=np.log,
    theta=np.exp,
    least=0.0,
    reach=200.0,
    score=_ratio_score,
    unstandardised=lambda tables: np.log((tables.x1 + 0.5) / (tables.x2 + 0.5)),
)
