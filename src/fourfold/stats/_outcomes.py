"""What a method hands back: bare arrays, one row an analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from fourfold.stats._counts import Bools, Floats


def critical_z(level: float) -> float:
    """The upper α/2 normal quantile."""
    return float(-special.ndtri((1 - level) / 2))


@dataclass(frozen=True, kw_only=True, eq=False)
class Tails:
    """A test. `p_less` is small when the parameter lies below the null value."""

    p_value: Floats
    statistic: Floats | None = None
    df: Floats | None = None
    p_less: Floats | None = None
    p_greater: Floats | None = None
    undefined: Mapping[str, Bools] = field(default_factory=dict)

    @classmethod
    def doubled(cls, p_less: Floats, p_greater: Floats, statistic: Floats | None = None) -> "Tails":
        p_value = np.minimum(1.0, 2 * np.minimum(p_less, p_greater))
        return cls(p_value=p_value, statistic=statistic, p_less=p_less, p_greater=p_greater)

    @classmethod
    def normal(cls, z: Floats) -> "Tails":
        return cls.doubled(special.ndtr(z), special.ndtr(-z), z)

    @classmethod
    def chi_square(
        cls, statistic: Floats, df: Floats | float = 1.0, undefined: Mapping[str, Bools] | None = None
    ) -> "Tails":
        df = np.broadcast_to(df, statistic.shape)
        return cls(p_value=special.chdtrc(df, statistic), statistic=statistic, df=df, undefined=undefined or {})


@dataclass(frozen=True, kw_only=True, eq=False)
class Spread:
    """Heterogeneity between strata."""

    q: Floats
    df: Floats
    p_value: Floats
    i2: Floats | None = None
    tau2: Floats | None = None
    undefined: Mapping[str, Bools] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Limits:
    """An interval. Without an `estimate`, the observed value is reported.

    `undefined` maps each reason for a NaN, worded as a sentence, to the rows where it holds.
    """

    lower: Floats
    upper: Floats
    estimate: Floats | None = None
    test: Tails | None = None
    score_estimate: Floats | None = None
    conditional_estimate: Floats | None = None
    weights: Floats | None = None
    heterogeneity: Spread | None = None
    undefined: Mapping[str, Bools] = field(default_factory=dict)
