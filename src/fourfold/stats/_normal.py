"""Limits and tests from an estimate that is taken to be normal."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fourfold.stats._counts import Bools, Floats
from fourfold.stats._outcomes import Limits, Tails, critical_z

PROPORTIONS = (0.0, 1.0)
DIFFERENCES = (-1.0, 1.0)
NO_VARIANCE = "The estimated variance is 0, so the test is undefined."
INFINITE_LOG_VARIANCE = "A count of 0 makes the variance of the log ratio infinite, so there is no interval."


def z_test(departure: Floats, variance: Floats) -> Tails:
    """A variance of 0 gives no test: p = 0 would claim certainty from a sample that shows no variation."""
    statistic = np.where(variance > 0, departure / np.sqrt(variance), np.nan)
    return replace(Tails.normal(statistic), undefined={NO_VARIANCE: variance == 0})


def wald_limits(
    centre: Floats,
    variance: Floats,
    level: float,
    *,
    within: tuple[float, float] = (-np.inf, np.inf),
    correction: Floats | float = 0.0,
    null: Floats | None = None,
) -> Limits:
    """centre ± (z√variance + correction), cut to the parameter's range. It is tested where `null` is given."""
    half_width = critical_z(level) * np.sqrt(variance) + correction
    return Limits(
        np.clip(centre - half_width, *within),
        np.clip(centre + half_width, *within),
        test=None if null is None else z_test(centre - null, variance),
    )


def around_ratio(ratio: Floats, variance: Floats, quantile: float) -> tuple[Floats, Floats]:
    """ratio·exp(∓q√variance), for the variance of ln ratio and a quantile q of z or t."""
    factor = np.exp(quantile * np.sqrt(variance))
    return ratio / factor, ratio * factor


def log_wald_limits(
    ratio: Floats,
    variance: Floats,
    level: float,
    *,
    null: Floats | None = None,
    undefined: Mapping[str, Bools] | None = None,
) -> Limits:
    """The Wald interval and test of ln ratio, given its variance. `undefined` gives nearer reasons for a NaN."""
    finite = np.isfinite(variance)
    variance = np.where(finite, variance, np.nan)
    return Limits(
        *around_ratio(ratio, variance, critical_z(level)),
        test=None if null is None else z_test(np.log(ratio / null), variance),
        undefined={**(undefined or {}), INFINITE_LOG_VARIANCE: ~finite},
    )
