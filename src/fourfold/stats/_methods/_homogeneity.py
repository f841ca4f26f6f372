"""Tests that the strata share one odds ratio. Each is compared with its table fitted at the Mantel–Haenszel one."""

import numpy as np

from fourfold.stats._counts import TwoArms
from fourfold.stats._hypergeometric import fitted_table
from fourfold.stats._methods._mantel_haenszel import mh_odds_ratio
from fourfold.stats._outcomes import Tails
from fourfold.stats._registry import HOMOGENEITY_TEST, Citation
from fourfold.stats._strata import informative, nothing_varies, total


def _homogeneity(strata: TwoArms, *, tarone: bool) -> Tails:
    used, (psi, _) = informative(strata), mh_odds_ratio(strata)
    a, b, c, d = fitted_table(strata, psi[:, None])
    # The two residuals are equal, and the one from the smaller cell has more digits.
    residual = np.where(used, np.where(a < b, strata.x1 - a, b - strata.y1), 0.0)
    v = np.where(used, 1 / (1 / a + 1 / b + 1 / c + 1 / d), 0.0)
    statistic = total(np.where(used, residual**2 / v, 0.0))
    if tarone:
        statistic = np.maximum(statistic - total(residual) ** 2 / total(v), 0.0)
    df = np.maximum(used.sum(axis=-1) - 1.0, 0.0)
    undefined = {
        **nothing_varies(strata),
        "Only one stratum has both a responder and a non-responder, so there is nothing to compare.": df == 0,
        "The Mantel–Haenszel odds ratio is 0 or infinite, so no table can be fitted.": (psi == 0) | np.isinf(psi),
    }
    return Tails.chi_square(np.where(np.any(list(undefined.values()), axis=0), np.nan, statistic), df, undefined)


@HOMOGENEITY_TEST.method(
    "breslow-day",
    label="Breslow–Day",
    origin=Citation("Breslow NE, Day NE", 1980, "Statistical Methods in Cancer Research, volume 1, IARC"),
    sas="PROC FREQ: CMH",
    r="DescTools::BreslowDayTest",
)
def breslow_day(strata: TwoArms) -> Tails:
    """Σ(x₁ − A)²/v, where A is the fitted count and 1/v the sum of the fitted cells' reciprocals."""
    return _homogeneity(strata, tarone=False)


@HOMOGENEITY_TEST.method(
    "tarone",
    label="Breslow–Day–Tarone",
    origin=Citation("Tarone RE", 1985, "Biometrika 72(1):91–95"),
    sas="PROC FREQ: CMH(BDT)",
    r="DescTools::BreslowDayTest(correct=TRUE)",
)
def tarone(strata: TwoArms) -> Tails:
    """Breslow and Day's statistic, less (Σ(x₁ − A))²/Σv."""
    return _homogeneity(strata, tarone=True)
