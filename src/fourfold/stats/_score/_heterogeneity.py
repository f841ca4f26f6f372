"""How far the strata disagree, measured at the fixed-effect score estimate over the informative strata."""

from typing import NamedTuple

import numpy as np
from scipy import special

from fourfold.stats._counts import Bools, Floats
from fourfold.stats._outcomes import Spread
from fourfold.stats._score._strata import FixedEffect, between_variance
from fourfold.stats._score._weights import INVERSE
from fourfold.stats._strata import total

_ONE_STRATUM = "Heterogeneity needs two informative strata."
_ON_A_BOUNDARY = "Heterogeneity is undefined where the estimate lies on a boundary or a stratum has no variance at it."


class Contributions(NamedTuple):
    """Each stratum's score, variance and raw weight at the estimate. `defined` has one value a row."""

    score: Floats
    variance: Floats
    raw: Floats
    informative: Bools
    defined: Bools

    @property
    def q(self) -> Floats:
        return self.squared(self.score)

    @property
    def df(self) -> Floats:
        return np.maximum(total(self.informative.astype(np.float64)) - 1.0, 0.0)

    def squared(self, score: Floats) -> Floats:
        """Sⱼ²/Vⱼ."""
        return np.where(self.defined[:, None], np.where(self.informative, score**2 / self.variance, 0.0), np.nan)


def contributions(fixed: FixedEffect, estimate: Floats) -> Contributions:
    each, raw = fixed.by_stratum(estimate)
    informative = fixed.active & ~fixed.model.boundaries(fixed.counts).uninformative
    defined = np.isfinite(fixed.model.scale.u(estimate)) & ((each.variance > 0) | ~informative).all(axis=1)
    return Contributions(each.score, each.variance, raw, informative, defined & (informative.sum(axis=1) > 1))


def heterogeneity(parts: Contributions) -> Spread:
    """Cochran's Q, I² in percent, and τ² on the scale of the score."""
    q, df = total(parts.q), parts.df
    return Spread(
        q=q,
        df=df,
        p_value=special.chdtrc(df, q),
        i2=np.maximum(100 * (1 - df / q), 0.0),
        tau2=between_variance(q, parts.variance, 1 / parts.variance, parts.informative, inverse=True),
        undefined={_ONE_STRATUM: df == 0, _ON_A_BOUNDARY: ~parts.defined},
    )


def weighted_tau2(fixed: FixedEffect, parts: Contributions) -> Floats:
    """τ² from the analysis's own raw weights."""
    inverse = fixed.weighting in INVERSE
    return between_variance(total(parts.q), parts.variance, parts.raw, parts.informative, inverse=inverse)


def qualitative_interaction(fixed: FixedEffect, parts: Contributions, null: Floats) -> tuple[Floats, Floats]:
    """Whether the strata lie on both sides of `null`: a statistic like Gail and Simon's, and its p-value."""
    score = fixed.by_stratum(null)[0].score
    squared = parts.squared(score)
    statistic = np.minimum(total(squared * (score > 0)), total(squared * (score < 0)))
    df, h = parts.df[:, None], np.arange(1.0, fixed.cells)
    ways = special.gammaln(df + 1) - special.gammaln(h + 1) - special.gammaln(np.maximum(df - h + 1, 0))
    return statistic, total(np.exp(ways - df * np.log(2)) * special.chdtrc(h, statistic[:, None]))
