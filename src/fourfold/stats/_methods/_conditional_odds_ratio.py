"""The odds ratio ψ, given the margins of one table or of each stratum. The tails of X₁ or ΣX₁ are inverted."""

from dataclasses import replace

import numpy as np

from fourfold.stats import _hypergeometric as hypergeometric
from fourfold.stats._counts import Bools, Floats, Rows, TwoArms
from fourfold.stats._hypergeometric import Distribution
from fourfold.stats._methods._mantel_haenszel import mh_odds_ratio, odds_ratio_weights
from fourfold.stats._methods._origins import LANCASTER
from fourfold.stats._methods._wald_ratio import woolf
from fourfold.stats._outcomes import Limits, Tails
from fourfold.stats._registry import COMMON_ODDS_RATIO, ODDS_RATIO, Citation
from fourfold.stats._solver import find_root
from fourfold.stats._strata import informative, nothing_varies, total
from fourfold.stats._tails import Pair, tail_limits

_NO_INFORMATION = "Either nobody or everybody responds, so the table says nothing of the odds ratio."
# The search runs over u, where ψ is the start times exp(sinh u / σ). So ±7 lies 548 standard errors out.
_FARTHEST = 7.0


def _solved(near: Distribution, start: Floats, alpha: float, *, mid: bool) -> tuple[Floats, Floats, Floats]:
    """The limits and the conditional estimate. `near` is the distribution at `start`, which centres it on the data."""
    sigma = np.sqrt(np.maximum((near.mass() * near.excess**2).sum(axis=1), 1.0))

    def at(u: Floats, rows: Rows) -> Distribution:
        return near.tilted(np.sinh(u) / sigma[rows], rows)

    ends = np.full_like(start, -_FARTHEST), np.full_like(start, _FARTHEST)
    lower, upper = tail_limits(lambda u, rows: at(u, rows).tails(mid=mid), alpha, ends, atol=1e-13)
    estimate = find_root(lambda u, rows: at(u, rows).mean_excess(), *ends, atol=1e-13)
    lower, upper, estimate = start * np.exp(np.sinh([lower, upper, estimate]) / sigma)
    return lower, upper, estimate


def _limits(solved: tuple[Floats, ...], room: Pair, undefined: dict[str, Bools]) -> Limits:
    """Where the count is the least or the greatest possible, a limit and the estimate are 0 or infinite."""
    lower, upper, estimate, p_less, p_greater = solved
    least, greatest = room[0] == 0, room[1] == 0
    return Limits(
        np.where(least, 0.0, lower),
        np.where(greatest, np.inf, upper),
        conditional_estimate=np.select([least & greatest, least, greatest], [np.nan, 0.0, np.inf], estimate),
        test=Tails.doubled(p_less, p_greater),
        undefined=undefined,
    )


def _one_table(arms: TwoArms, level: float, null: Floats, *, mid: bool) -> Limits:
    start, _ = woolf(arms.plus(responders=0.5, non_responders=0.5))

    def solve(rows: slice) -> tuple[Floats, ...]:
        near, at_null = (hypergeometric.one_table(arms[rows], psi[rows]) for psi in (start, null))
        return *_solved(near, start[rows], 1 - level, mid=mid), *at_null.tails(mid=mid)

    undefined = {_NO_INFORMATION: ~informative(arms)}
    return _limits(hypergeometric.batched(solve, arms), hypergeometric.room(arms), undefined)


@ODDS_RATIO.method(
    "exact",
    label="exact conditional",
    origin=Citation("Cornfield J", 1956, "Proceedings of the Third Berkeley Symposium 4:135–148"),
    sas="PROC FREQ: OR(CL=EXACT) with EXACT OR",
    r="stats::fisher.test",
)
def exact(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """The ψ at which P(X₁ ≥ x₁) = α/2, and the ψ at which P(X₁ ≤ x₁) = α/2."""
    return _one_table(arms, level, null, mid=False)


@ODDS_RATIO.method(
    "mid-p",
    label="conditional mid-p",
    origin=LANCASTER,
    sas="PROC FREQ: OR(CL=MIDP)",
    r="exact2x2::exact2x2(midp=TRUE)",
)
def mid_p(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """The exact limits, with P(X₁ = x₁) counted half."""
    return _one_table(arms, level, null, mid=True)


@COMMON_ODDS_RATIO.method(
    "exact",
    label="exact conditional",
    origin=Citation("Mehta CR, Patel NR, Gray R", 1985, "Journal of the American Statistical Association 80:969–973"),
    sas="PROC FREQ: EXACT COMOR",
    r="stats::mantelhaen.test(exact=TRUE)",
)
def common_exact(strata: TwoArms, level: float, *, null: Floats) -> Limits:
    """The same limits for ΣX₁. The estimate is Mantel and Haenszel's."""
    used = informative(strata)
    solved = np.ones((5, len(strata)))
    for row in np.flatnonzero(used.any(axis=-1)):
        tables = strata[row : row + 1][used[row : row + 1]]
        start = hypergeometric.centring_odds_ratio(tables)
        near, at_null = (hypergeometric.sum_of_strata(tables, psi) for psi in (start, null[row]))
        solved[:, row] = np.ravel([*_solved(near, np.array([start]), 1 - level, mid=False), *at_null.tails()])
    fall, rise = hypergeometric.room(strata)
    limits = _limits(tuple(solved), (total(fall), total(rise)), nothing_varies(strata))
    return replace(limits, estimate=mh_odds_ratio(strata)[0], weights=odds_ratio_weights(strata))
