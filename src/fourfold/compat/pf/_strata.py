"""The common risk ratio over strata."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.compat.pf._formula import by_cluster
from fourfold.compat.pf._input import COLUMNS, group_names, level_of, require_table
from fourfold.compat.pf._results import Homogeneity, Ratio, StrataEstimate, common_fields
from fourfold.stats import TwoArms, as_floats, common_risk_ratio, katz, log_wald_limits, risk_ratio

_NO_START = "The row 'starting' is undefined for these counts."


def RRmh(
    formula: str | None = None,
    data: pd.DataFrame | None = None,
    compare: Sequence[object] = ("b", "a"),
    Y: ArrayLike | None = None,
    alpha: float = 0.05,
    pf: bool = True,
    rnd: int = 3,
) -> StrataEstimate:
    """The Mantel–Haenszel risk ratio, or its complement PF.

    Give "cbind(y, n) ~ tx + cluster(stratum)" with `data`, where n is the total and `compare` is (control, test).
    Or give `Y`, with a row (y1, n1, y2, n2) for each stratum and the test group first.
    """
    arms, described = _strata(formula, data, compare, Y)
    ratio = Ratio.of(common_risk_ratio(**vars(arms), method="mh", level=level_of(alpha)))
    return StrataEstimate(**described, **common_fields("RRmh", ratio, pf=pf, alpha=alpha, rnd=rnd))


def RRstr(
    formula: str | None = None,
    data: pd.DataFrame | None = None,
    compare: Sequence[object] = ("b", "a"),
    Y: ArrayLike | None = None,
    alpha: float = 0.05,
    pf: bool = True,
    trace_it: bool = False,
    iter_max: int = 24,
    converge: float = 1e-6,
    rnd: int = 3,
    multiplier: float = 0.7,
    divider: float = 1.1,
) -> StrataEstimate:
    """The common risk ratio, or PF, by Gart's score method, with a test of homogeneity. The input is that of `RRmh`.

    The row `starting` is only where PF begins its search. It is not a confidence interval.
    """
    (arms, described), level = _strata(formula, data, compare, Y), level_of(alpha)
    gart, skewed = (common_risk_ratio(**vars(arms), method=name, level=level) for name in ("gart", "gart-nam"))
    rows = {"starting": _starting(arms, level), "mle": Ratio.of(gart), "skew corr": Ratio.of(skewed)}
    spread = gart.heterogeneity
    hom = Homogeneity(stat=spread.q, df=spread.df, p=spread.p_value) if spread else None
    return StrataEstimate(hom=hom, **described, **common_fields("RRstr", rows, pf=pf, alpha=alpha, rnd=rnd))


def _strata(formula: object, data: object, compare: Any, Y: ArrayLike | None) -> tuple[TwoArms, dict[str, Any]]:
    """The counts, and the fields of the result that describe them."""
    if not (isinstance(formula, str) if Y is None else formula is None and data is None):
        raise InputError("Pass either formula and data, or the matrix Y by name.")
    if Y is None:
        test, control = by_cluster(formula, data, compare, "cbind(y, n) ~ tx + cluster(clus)")
        columns = [as_floats(str(name), group[name]) for group in (test, control) for name in group]
        table = pd.DataFrame(np.transpose(columns), index=test.index, columns=COLUMNS)
    else:
        counts = np.atleast_2d(as_floats("Y", Y))
        if counts.shape[1:] != (4,):
            raise InputError(f"Y must have a row (y1, n1, y2, n2) for each stratum, but it has shape {counts.shape}.")
        table = pd.DataFrame(counts, index=Y.index if isinstance(Y, pd.DataFrame) else None, columns=COLUMNS)
    require_table(table.to_numpy().T)
    arms = TwoArms(*table.to_numpy().T)
    crude = risk_ratio(**vars(arms), method="wald").estimate
    groups = group_names(compare)
    return arms, {"y": table.assign(R_obs=crude), "compare": tuple(compare), "groups": groups if Y is None else None}


def _starting(arms: TwoArms, level: float) -> Ratio:
    with np.errstate(all="ignore"):
        others = np.maximum(arms.total - arms.events, 1)
        ratio = (arms.x1 * arms.n2 / others).sum() / (arms.x2 * arms.n1 / others).sum()
        _, variances = katz(arms)
        limits = log_wald_limits(np.asarray(ratio), np.log(ratio) ** 2 / (1 / variances[variances > 0]).sum(), level)
    return Ratio(ratio, float(limits.lower), float(limits.upper), _NO_START if np.isnan(limits.lower) else None)
