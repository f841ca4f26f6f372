"""Limits and a test from an estimate and its standard error, as the fields of a result."""

from typing import Any

import numpy as np
from scipy import special

from fourfold.stats import Floats, Tails, critical_z

NO_VARIATION = "The outcome does not vary about its fitted means, so the test is undefined."
NO_RESIDUAL_DF = "No degrees of freedom are left to estimate the variance."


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
    half_width = np.where(std_error == 0, 0.0, quantile * std_error)  # Satterthwaite's df is then 0/0
    scaled = {"estimate": centre, "lower": centre - half_width, "upper": centre + half_width}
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


def f_test(squares: float, df: int, residual_squares: float, residual_df: int) -> dict[str, Any]:
    """The F test of a sum of squares. It is NaN without residual variation, or without df on either side."""
    defined = df and residual_df and residual_squares
    statistic = squares / df / (residual_squares / residual_df) if defined else np.nan
    p_value = special.fdtrc(df, residual_df, statistic)
    return {"statistic": statistic, "df": float(df), "df_denominator": float(residual_df), "p_value": p_value}
