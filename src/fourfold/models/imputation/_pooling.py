"""Rubin's rules: one estimate, interval and test from the analyses of m completed datasets."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.models._arguments import number_list, one_number
from fourfold.models._catalogue import documented
from fourfold.models._inference import wald_fields
from fourfold.models._results import Estimates
from fourfold.models._run import run
from fourfold.stats import Citation, Floats, Function, require, require_amounts, warn_of_reordering

POOL_IMPUTATIONS = Function(
    "pool_imputations", "mean-difference", measure="Pooled estimate", endpoint="any", takes="arrays"
)
_NO_WITHIN_VARIANCE = "Every imputation has a standard error of 0, so the degrees of freedom are undefined."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PooledEstimate(Estimates):
    """An estimate pooled over imputations, with the parts of its variance. `reason` explains a NaN.

    `relative_increase` is the variance that the missing data add, over the within-imputation variance.
    `missing_information` is the fraction of the information about the estimate that they take away.
    """

    between_variance: float
    within_variance: float
    relative_increase: float
    missing_information: float


@dataclass(frozen=True, eq=False)
class ImputedAnalyses:
    """The estimate and its standard error from each completed dataset."""

    estimates: Floats
    std_errors: Floats


def _pooled(analyses: ImputedAnalyses, level: float, null: float, complete_df: float) -> PooledEstimate:
    m, first = analyses.estimates.size, analyses.estimates[0]
    # Measured from the first, equal estimates have a variance of exactly 0.
    departures = analyses.estimates - first
    between, within = departures.var(ddof=1), np.mean(analyses.std_errors**2)
    added = (1 + 1 / m) * between
    r = added / within if within > 0 else np.float64(np.nan)
    nu = (m - 1) * (1 + 1 / r) ** 2
    # The second term is (c + 3)/((1 − γ)c(c + 1)), with γ = r/(1 + r). Written so, it is 0 for an infinite c.
    df = 1 / (1 / nu + (1 + r) * (1 + 2 / (complete_df + 1)) / complete_df)
    return PooledEstimate(
        **wald_fields(first + departures.mean(), np.sqrt(within + added), level, null=null, df=np.asarray(df)),
        between_variance=between,
        within_variance=float(within),
        relative_increase=r,
        missing_information=(r + 2 / (nu + 3)) / (r + 1),
        reason=_NO_WITHIN_VARIANCE,
    )


@POOL_IMPUTATIONS.method(
    "rubin",
    label="Rubin's rules",
    origin=Citation("Rubin DB", 1987, "Multiple Imputation for Nonresponse in Surveys, Wiley"),
    sas="PROC MIANALYZE",
    r="mice::pool.scalar",
)
def rubin(analyses: ImputedAnalyses, level: float, *, null: float) -> PooledEstimate:
    """The variance is W + (1 + 1/m)B, on (m − 1)/γ² degrees of freedom, where γ is the second term's share of it."""
    return _pooled(analyses, level, null, np.inf)


@POOL_IMPUTATIONS.method(
    "barnard-rubin",
    label="Rubin's rules with Barnard–Rubin degrees of freedom",
    origin=Citation("Barnard J, Rubin DB", 1999, "Biometrika 86(4):948–955"),
    sas="PROC MIANALYZE: EDF=",
    r="mice::pool.scalar(n=)",
)
def barnard_rubin(analyses: ImputedAnalyses, level: float, *, null: float, complete_df: float) -> PooledEstimate:
    """As `rubin`, with degrees of freedom that stay below those of the complete data."""
    c = one_number("complete_df", complete_df)
    require(c > 0, "complete_df must be above 0", "Pass the residual degrees of freedom.", complete_df=c)
    return _pooled(analyses, level, null, float(c))


@documented
def pool_imputations(
    estimates: ArrayLike,
    std_errors: ArrayLike,
    *,
    method: str,
    complete_df: float | None = None,
    level: float = 0.95,
    null: float = 0.0,
) -> PooledEstimate:
    """Combine the analyses of several imputed datasets into one estimate, interval and test.

    Parameters
    ----------
    estimates, std_errors : list of numbers
        One of each for every imputation, and at least two. Pool a ratio as its logarithm.
    method : str
        One of the names below.
    complete_df : float
        For 'barnard-rubin': the degrees of freedom that the analysis would have with no missing data.
    level : float
        The two-sided confidence level.
    null : float
        The value under the hypothesis, on the scale of the estimates.

    Returns
    -------
    PooledEstimate
        `estimate`, `std_error`, `df`, `lower`, `upper`, `statistic` (t), `p_value`, `p_less`, `p_greater`,
        `between_variance`, `within_variance`, `relative_increase` and `missing_information`.

    Examples
    --------
    >>> pooled = pool_imputations([0.21, 0.25, 0.23], [0.07, 0.07, 0.07], method="rubin")
    >>> round(pooled.estimate, 4), round(pooled.std_error, 4)
    (0.23, 0.0737)
    """
    values = number_list("estimates", estimates)
    if values.size < 2:
        raise InputError("Pooling needs the estimates of at least two imputations, but one was given.")
    errors = number_list("std_errors", std_errors, one_for=(values.size, "estimates"))
    require_amounts("std_errors", errors, whole=False)
    warn_of_reordering({"estimates": estimates, "std_errors": std_errors})
    analyses = ImputedAnalyses(values, errors)
    return run(POOL_IMPUTATIONS, method, PooledEstimate, analyses, complete_df=complete_df, level=level, null=null)
