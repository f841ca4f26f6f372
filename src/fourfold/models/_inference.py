"""Limits and a test from an estimate and its standard error, as the fields of a result."""

from typing import Any

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats
from fourfold.stats._outcomes import Tails, critical_z


def wald_fields(
    centre: Floats,
    std_error: Floats,
    level: float,
    *,
    null: float | None = None,
    df: Floats | None = None,
    log: bool = False,
) -> dict[str, Any]:
    """centre ± quantile·SE, from the normal distribution, or from t where `df` is given. `null` adds the test.

    With `log`, `centre` and `std_error` are on the log scale, while `null`, the estimate and the limits are not.
    A standard error of 0 gives a NaN test.
    """
    quantile = critical_z(level) if df is None else -special.stdtrit(df, (1 - level) / 2)
    scaled = {"estimate": centre, "lower": centre - quantile * std_error, "upper": centre + quantile * std_error}
    fields: dict[str, Any] = {name: np.exp(value) if log else value for name, value in scaled.items()}
    fields |= {"std_error": std_error, "df": df}
    if null is None:
        return fields
    departure = centre - (np.log(null) if log else null)
    return fields | tail_fields(np.where(std_error > 0, np.divide(departure, std_error), np.nan), df)


def tail_fields(statistic: Floats, df: Floats | None = None) -> dict[str, Any]:
    """A z, or a t where `df` is given, with its three p-values."""
    if df is None:
        tails = Tails.normal(statistic)
    else:
        tails = Tails.doubled(special.stdtr(df, statistic), special.stdtr(df, -statistic), statistic)
    return {name: getattr(tails, name) for name in ("statistic", "p_value", "p_less", "p_greater")}
