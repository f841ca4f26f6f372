"""The score statistic over strata: a fixed effect, or the random effects of TDAS (Laud, 2017)."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from fourfold.stats._counts import Bools, Floats, Rows, quotient
from fourfold.stats._outcomes import Tails
from fourfold.stats._score._models import Boundaries, Moments
from fourfold.stats._score._search import Axis
from fourfold.stats._score._statistic import Score
from fourfold.stats._score._weights import INVERSE, VARYING, mantel_haenszel, normalised
from fourfold.stats._strata import total

_NO_SPREAD = "Every stratum has the same score at the null value, so the random-effects test has no standard error."


@dataclass(frozen=True, eq=False)
class FixedEffect(Score):
    """S = Σwⱼ Sⱼ, V = Σwⱼ² Vⱼ and M = Σwⱼ³ Mⱼ. A stratum that is not `active` has no weight.

    `given` holds the raw weights where they do not depend on θ, and is 1 in each active stratum where they do.
    """

    weighting: str
    active: Bools
    given: Floats

    def __getitem__(self, rows: Rows) -> Self:
        return type(self)(self.model, self.counts[rows], self.how, self.weighting, self.active[rows], self.given[rows])

    @property
    def cells(self) -> int:
        return int(self.active.shape[1])

    def is_pooled(self) -> Bools:
        return np.asarray(np.count_nonzero(self.given, axis=1) > 1)

    def by_stratum(self, theta: Floats) -> tuple[Moments, Floats]:
        """Each stratum's moments, and its raw fixed-effect weight."""
        each = self.model.moments(self.counts, theta[:, None], self.how)
        if self.weighting not in VARYING:
            return each, self.given
        raw = VARYING[self.weighting](self.model, self.counts, theta[:, None], each, self.active)
        return each, np.where(self.active, raw, 0.0)

    def weights(self, theta: Floats) -> Floats:
        """The final weights. At an end of the range they are the limit of those just inside it."""
        scale, axis = self.model.scale, self.axis()
        u = scale.u(theta)
        inside = np.where(np.isinf(u), scale.theta(np.clip(u, axis.low, axis.high)), theta)
        return self._final(*self.by_stratum(inside))

    def _final(self, each: Moments, raw: Floats) -> Floats:
        return normalised(raw)

    def moments(self, theta: Floats) -> Moments:
        each, raw = self.by_stratum(theta)
        return self._pooled(each, normalised(raw))

    def _pooled(self, each: Moments, w: Floats) -> Moments:
        squared = w * w
        third = total(squared * w * each.third) if self.how.skew else 0.0
        unit = self._unit(each, squared) if self.how.continuity else 0.0
        return Moments(total(w * each.score), total(squared * each.variance), third, unit)

    def _unit(self, each: Moments, squared: Floats) -> Floats | float:
        if self.model.contrast == "proportion":
            return 0.0
        if self.model.contrast == "difference":
            return 1.0 / total(self.active * mantel_haenszel(self.counts))
        return total(squared * each.unit)

    def axis(self) -> Axis:
        collapsed = type(self.counts)(*[total(self.active * array) for array in vars(self.counts).values()])
        return self.model.scale.axis(*self.model.guess(collapsed))

    def boundaries(self) -> Boundaries:
        ignored = self.given == 0
        each = self.model.boundaries(self.counts)
        uninformative, at_zero, at_infinity, tied = (np.asarray((holds | ignored).all(axis=1)) for holds in each)
        return Boundaries(uninformative, at_zero, at_infinity, tied)

    def closed_estimate(self) -> Floats | None:
        if self.weighting in VARYING or self.model.contrast == "odds-ratio":
            return None
        if self.model.contrast == "ratio":
            return total(self.given * self.counts.p1) / total(self.given * self.counts.p2)
        return total(self.given * self.model.observed(self.counts)) / total(self.given)

    def is_rough(self) -> Bools:
        if self.weighting in VARYING or self.how.skew:
            return np.ones(len(self), bool)
        return np.asarray((self.model.has_empty_cell(self.counts) & self.active).any(axis=1))

    def fixed(self) -> "FixedEffect":
        return FixedEffect(self.model, self.counts, self.how, self.weighting, self.active, self.given)


def between_variance(q: Floats, variance: Floats, raw: Floats, counted: Bools, *, inverse: bool) -> Floats:
    """τ², by the method of moments from Cochran's Q.

    Only the form for inverse-variance weights is sound. The other is kept because ratesci prints it.
    """
    raw, k = np.where(counted, raw, 0.0), total(counted.astype(np.float64))
    whole = total(raw)
    concentration = quotient(total(raw * raw), whole)
    if inverse:
        return np.maximum(q - (k - 1), 0.0) / (whole - concentration)
    excess = np.maximum(q - k + quotient(total(variance * raw * raw), whole), 0.0)
    precision = total(np.where(counted, 1.0 / variance, 0.0)) - concentration
    return quotient(excess, np.where(precision > 0, precision, np.nan))


class RandomEffects(FixedEffect):
    """TDAS: the weighted mean of the Sⱼ over its standard error between strata, referred to Student's t.

    A row with one stratum has no such error, and is analysed as a single table.
    """

    def accepts_its_estimate(self) -> bool:
        """As a ratio nears 0 or ∞, the mean of the Sⱼ and its standard error shrink together."""
        return "ratio" not in self.model.contrast

    def _strata(self) -> Floats:
        return total(self.active.astype(np.float64))

    def _df(self) -> Floats:
        return self._strata() - 1.0

    def _tau2(self, each: Moments, raw: Floats) -> Floats:
        deviation = each.score - total(normalised(raw) * each.score)[:, None]
        q = total(np.where(self.active, quotient(deviation**2, each.variance), 0.0))
        tau2 = between_variance(q, each.variance, raw, self.active, inverse=self.weighting in INVERSE)
        return np.where(self._df() > 0, tau2, 0.0)

    def _final(self, each: Moments, raw: Floats) -> Floats:
        if self.weighting in INVERSE:
            raw = np.where(self.active, 1.0 / (each.variance + self._tau2(each, raw)[:, None]), 0.0)
        return normalised(raw)

    def _spread(self, each: Moments, raw: Floats, w: Floats, mean: Floats) -> Floats:
        return total(w * (each.score - mean[:, None]) ** 2) / (self._strata() - 1.0)

    def moments(self, theta: Floats) -> Moments:
        each, raw = self.by_stratum(theta)
        pooled = self._pooled(each, self._final(each, raw))
        return pooled._replace(third=np.where(self._df() > 0, 0.0, pooled.third))

    def z(self, theta: Floats, critical: Floats | float = np.nan) -> Floats:
        each, raw = self.by_stratum(theta)
        w = self._final(each, raw)
        pooled = self._pooled(each, w)
        error = np.sqrt(self._spread(each, raw, w, pooled.score))
        # Scores that are equal still differ by rounding, which must not pass for a standard error.
        error = np.where(error < 1e-11 * (np.abs(pooled.score) + np.sqrt(pooled.variance)), 0.0, error)
        adjusted = self._adjusted(pooled)
        t = np.where(error == 0, np.copysign(np.inf, adjusted), adjusted / error)
        several = self._df() > 0
        return t if several.all() else np.where(several, t, self._standardised(pooled, critical)[0])

    def critical(self, level: float) -> Floats:
        df = self._df()
        return np.where(df > 0, -special.stdtrit(df, (1 - level) / 2), super().critical(level))

    def test(self, null: Floats) -> Tails:
        df, t = self._df(), np.where(self.boundaries().uninformative, 0.0, self.z(null))
        no_spread = np.isinf(t) & (df > 0)
        t = np.where(no_spread, np.nan, t)
        less, greater = (np.where(df > 0, special.stdtr(df, v), special.ndtr(v)) for v in (t, -t))
        return replace(Tails.doubled(less, greater, t), undefined={_NO_SPREAD: no_spread})

    def is_rough(self) -> Bools:
        return np.ones(len(self), bool)

    def predicting(self) -> "Prediction":
        return Prediction(self.model, self.counts, self.how, self.weighting, self.active, self.given)


class Prediction(RandomEffects):
    """The statistic for the effect in a new stratum: τ² joins the variance, at the cost of a degree of freedom."""

    def _df(self) -> Floats:
        return super()._df() - 1.0

    def _spread(self, each: Moments, raw: Floats, w: Floats, mean: Floats) -> Floats:
        return super()._spread(each, raw, w, mean) + self._tau2(each, raw)
