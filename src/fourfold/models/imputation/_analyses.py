"""The analyses of counts that can be pooled, each run on all the completed trials at once.

Rubin's rules need an estimate with a standard error. A score or an exact interval has none, and so is not here.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fourfold.models.imputation._pooling import pool_imputations
from fourfold.stats import (
    Floats,
    TwoArms,
    difference_variance,
    independent_variance,
    katz,
    mh_difference,
    mh_odds_ratio,
    mh_risk_ratio,
    sato_variance,
    woolf,
)

# For each function's method: from imputations × strata, each estimate and its variance. A ratio's is that of its log.
ESTIMATORS: dict[str, dict[str, Callable[[TwoArms], tuple[Floats, Floats]]]] = {
    "risk_difference": {"wald": lambda arms: (arms.p1 - arms.p2, difference_variance(arms))},
    "risk_ratio": {"wald": katz},
    "odds_ratio": {"wald": woolf},
    "common_risk_difference": {
        "mh-sato": lambda strata: (mh_difference(strata), sato_variance(strata)),
        "mh-independent": lambda strata: (mh_difference(strata), independent_variance(strata)),
    },
    "common_risk_ratio": {"mh": mh_risk_ratio},
    "common_odds_ratio": {"mh": mh_odds_ratio},
}
_STANDARDISED = ("ge", "ge-robust", "ye")
# Every method that can be pooled. A test is pooled through its χ², and a model through its standard error.
POOLABLE: dict[str, tuple[str, ...]] = {
    **{function: tuple(methods) for function, methods in ESTIMATORS.items()},
    "proportion": ("wald",),
    "association_test": ("chi-square", "n-1", "likelihood-ratio"),
    "common_association_test": ("cmh",),
    "marginal_risk_difference": _STANDARDISED,
    "marginal_risk_ratio": _STANDARDISED,
    "marginal_odds_ratio": _STANDARDISED,
    "adjusted_odds_ratio": ("wald", "firth-wald"),
    "adjusted_risk_ratio": ("modified-poisson",),
}
_FIELDS = ("estimate", "lower", "upper", "std_error", "df", "p_value", "p_less", "p_greater")
_PARTS = ("within_variance", "between_variance", "missing_information")


class PooledFigures(NamedTuple):
    """The fields of a pooled result by name, and the reason for a NaN among them."""

    figures: dict[str, float]
    reason: str | None = None

    @classmethod
    def undefined(cls, reason: str | None) -> "PooledFigures":
        return cls(dict.fromkeys((*_FIELDS, *_PARTS, "monte_carlo_error"), np.nan), reason)


def pool_estimates(estimates: Floats, std_errors: Floats, level: float, *, ratio: bool, null: float) -> PooledFigures:
    """By Rubin's rules. A `ratio` is pooled as its log, whose `std_errors` those are, and is transformed back.

    The Monte Carlo error is the standard deviation that the estimate would have over seeds, √(B/m).
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        centres = np.log(estimates) if ratio else estimates
    if not (np.isfinite(centres) & np.isfinite(std_errors)).all():
        return PooledFigures.undefined("An imputation has no finite estimate or standard error, so none is pooled.")
    pooled: Any = pool_imputations(
        centres, std_errors, method="rubin", level=level, null=np.log(null) if ratio else null
    )
    figures = {name: float(getattr(pooled, name)) for name in (*_FIELDS, *_PARTS)}
    figures["monte_carlo_error"] = float(np.sqrt(pooled.between_variance / len(centres)))
    if ratio:
        figures |= {name: float(np.exp(figures[name])) for name in ("estimate", "lower", "upper")}
        figures["monte_carlo_error"] *= figures["estimate"]
    else:
        figures |= {name: float(np.clip(figures[name], -1, 1)) for name in ("lower", "upper")}
    return PooledFigures(figures, pooled.reason)


def pool_chi_squares(statistics: Floats, df: int = 1) -> PooledFigures:
    """Wilson and Hilferty's cube root makes a χ² nearly standard normal. The upper tail of the pooled one is its p."""
    if not np.isfinite(statistics).all():
        return PooledFigures.undefined("The test is undefined in an imputation, so none is pooled.")
    variance = 2 / (9 * df)
    z = (np.cbrt(statistics / df) - 1 + variance) / np.sqrt(variance)
    pooled = pool_imputations(z, np.ones_like(z), method="rubin")
    figures = {name: float(getattr(pooled, name)) for name in ("df", *_PARTS)}
    return PooledFigures({**figures, "p_value": float(pooled.p_greater)})
