"""One table of risks or of rates. `y` is (y₁, n₁, y₂, n₂), or [[y₁, n₁ − y₁], [y₂, n₂ − y₂]], test group first."""

from collections.abc import Callable
from math import exp

from numpy.typing import ArrayLike

from fourfold.compat._shared import flag
from fourfold.compat.pf._input import level_of, one_table
from fourfold.compat.pf._results import Ratio, SupportEstimate, TableEstimate, common_fields
from fourfold.stats import RatioInterval, checked_support, critical_z, rate_ratio, risk_ratio

_SCORE_ROWS = {
    "log method": "wald",
    "0.5 method": "wald-modified",
    "MN method": "mn",
    "score method": "koopman",
    "skew corr": "gart-nam",
}


def RRsc(
    y: ArrayLike,
    alpha: float = 0.05,
    pf: bool = True,
    trace_it: bool = False,
    iter_max: int = 18,
    converge: float = 1e-6,
    rnd: int = 3,
) -> TableEstimate:
    """The risk ratio of y = (y1, n1, y2, n2), or its complement PF, by two log and three score intervals."""
    counts, level = one_table(y), level_of(alpha)
    rows = {row: Ratio.of(risk_ratio(*counts, method=method, level=level)) for row, method in _SCORE_ROWS.items()}
    return TableEstimate(y=counts, **common_fields("RRsc", rows, pf=pf, alpha=alpha, rnd=rnd))


def IDRsc(y: ArrayLike, alpha: float = 0.05, pf: bool = True, rnd: int = 3) -> TableEstimate:
    """The incidence density ratio of y = (y1, time1, y2, time2), or its complement, with the score interval."""
    counts = one_table(y, poisson=True)
    ratio = Ratio.of(rate_ratio(*counts, method="mn", level=level_of(alpha)))
    return TableEstimate(y=counts, **common_fields("IDRsc", ratio, pf=pf, alpha=alpha, rnd=rnd))


def RRlsi(
    y: ArrayLike,
    alpha: float = 0.05,
    k: float = 8,
    use_alpha: bool = False,
    pf: bool = True,
    iter_max: int = 50,
    converge: float = 1e-6,
    rnd: int = 3,
    start: object = None,
    track: bool = False,
    full_track: bool = False,
) -> SupportEstimate:
    """The 1/k likelihood support interval of the risk ratio, or PF. With `use_alpha`, k follows from `alpha`."""
    return _support("RRlsi", risk_ratio, y, alpha, k, use_alpha, pf, rnd)


def IDRlsi(
    y: ArrayLike,
    alpha: float = 0.05,
    k: float = 8,
    use_alpha: bool = False,
    pf: bool = True,
    converge: float = 1e-8,
    rnd: int = 3,
    start: object = None,
    trace_it: bool = False,
    iter_max: int = 24,
) -> SupportEstimate:
    """The 1/k likelihood support interval of the incidence density ratio. With `use_alpha`, k follows from `alpha`."""
    return _support("IDRlsi", rate_ratio, y, alpha, k, use_alpha, pf, rnd)


def RRtosst(
    y: ArrayLike,
    alpha: float = 0.05,
    pf: bool = True,
    stepstart: float = 0.1,
    iter_max: int = 36,
    converge: float = 1e-6,
    rnd: int = 3,
    trace_it: bool = False,
    nuisance_points: int = 120,
    gamma: float = 1e-6,
) -> TableEstimate:
    """The exact interval of the risk ratio, or PF, from two one-sided score tests (Chan and Zhang)."""
    return _exact("RRtosst", "chan-zhang", y, alpha, gamma, pf, rnd)


def RRotsst(
    y: ArrayLike,
    alpha: float = 0.05,
    pf: bool = True,
    stepstart: float = 0.1,
    iter_max: int = 36,
    converge: float = 1e-6,
    rnd: int = 3,
    trace_it: bool = False,
    nuisance_points: int = 120,
    gamma: float = 1e-6,
) -> TableEstimate:
    """The exact interval of the risk ratio, or PF, from one two-sided score test (Agresti and Min)."""
    return _exact("RRotsst", "agresti-min", y, alpha, gamma, pf, rnd)


def _support(
    name: str,
    function: Callable[..., RatioInterval],
    y: ArrayLike,
    alpha: float,
    k: float,
    use_alpha: bool,
    pf: bool,
    rnd: int,
) -> SupportEstimate:
    counts, level = one_table(y, poisson=function is rate_ratio), level_of(alpha)
    k = checked_support(k, "k")
    if flag("use_alpha", use_alpha):
        interval = function(*counts, method="likelihood-ratio", level=level)
        k = exp(critical_z(level) ** 2 / 2)
    else:
        interval = function(*counts, method="likelihood-ratio", support=k)
        alpha = 1 - interval.level
    fields = common_fields(name, Ratio.of(interval), pf=pf, alpha=alpha, rnd=rnd)
    return SupportEstimate(y=counts, k=k, **fields)


def _exact(name: str, method: str, y: ArrayLike, alpha: float, gamma: float, pf: bool, rnd: int) -> TableEstimate:
    counts = one_table(y)
    ratio = Ratio.of(risk_ratio(*counts, method=method, level=level_of(alpha), gamma=gamma))
    return TableEstimate(y=counts, gamma=gamma, **common_fields(name, ratio, pf=pf, alpha=alpha, rnd=rnd))
