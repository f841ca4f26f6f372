"""One small model for each contrast: its score S at a trial value θ, with the variance V and third moment M.

The formulas are those of Laud (2017). Everything else in this package is the same for every contrast.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from fourfold.stats._counts import Bools, Floats, OneArm, TwoArms, observed
from fourfold.stats._score import _fitted
from fourfold.stats._score._fitted import Fitted
from fourfold.stats._score._search import ARCTANH, LINEAR, LOG, LOGIT, WorkingScale


@dataclass(frozen=True, kw_only=True)
class Corrections:
    """What tells one score method from another."""

    n_minus_1: bool = False  # the variance factor λ = N/(N − 1), for binomial data
    skew: bool = False
    simple_skew: bool = False  # with `skew`: correct at the critical value alone, which gives limits but no test
    bias: bool = False  # Gart's (1985), for the odds ratio
    continuity: float = 0.0
    tang_scale: bool = False  # divide a ratio's score by p₂, which matters only where strata are pooled


class Moments(NamedTuple):
    """S, V, M and the continuity unit U. M and U are 0 where no correction uses them."""

    score: Floats
    variance: Floats
    third: Floats | float = 0.0
    unit: Floats | float = 0.0
    factor: Floats | float = 1.0
    fit: Fitted | None = None


class Boundaries(NamedTuple):
    """The tables whose answer is settled without a search. Strata must all meet a condition."""

    uninformative: Bools  # a ratio with the limits 0 and ∞
    at_zero: Bools  # a ratio whose lower limit is 0
    at_infinity: Bools
    tied: Bools  # no variance at no effect, which is then the estimate


@dataclass(frozen=True)
class ScoreModel(ABC):
    poisson: bool = False

    contrast: ClassVar[str]
    # Where the skewness quadratic has no root, take its vertex. Otherwise that θ is rejected and has no test.
    takes_vertex: ClassVar[bool] = False

    @property
    def scale(self) -> WorkingScale:
        return LOG

    def observed(self, counts: Any) -> Floats:
        return observed(self.contrast, counts)

    @abstractmethod
    def moments(self, counts: Any, theta: Floats, how: Corrections) -> Moments: ...

    @abstractmethod
    def guess(self, counts: Any) -> tuple[Floats, Floats]:
        """A rough estimate and its standard error on the working scale, finite for every table."""

    @abstractmethod
    def boundaries(self, counts: Any) -> Boundaries: ...

    @abstractmethod
    def has_empty_cell(self, counts: Any) -> Bools: ...

    def _factor(self, total: Floats, how: Corrections) -> Floats | float:
        return total / (total - 1.0) if how.n_minus_1 and not self.poisson else 1.0

    def _third(self, variance: Floats, p: Floats, q: Floats, n: Floats) -> Floats:
        """The third moment of an observed rate."""
        return variance / n if self.poisson else variance * (q - p) / n

    def _smoothed(self, x: Floats, n: Floats) -> tuple[Floats, Floats | float]:
        return ((x + 1.0) / n, 1.0) if self.poisson else ((x + 1.0) / (n + 2.0), (n - x + 1.0) / (n + 2.0))


class SingleRateModel(ScoreModel):
    """S = p̂ − θ, for a proportion or a Poisson rate."""

    contrast = "proportion"

    @property
    def scale(self) -> WorkingScale:
        return LOG if self.poisson else LOGIT

    def moments(self, counts: OneArm, theta: Floats, how: Corrections) -> Moments:
        p = theta + np.zeros_like(counts.n)
        q = np.ones_like(p) if self.poisson else 1.0 - p
        v, factor = p * q / counts.n, self._factor(counts.n, how)
        third = self._third(v, p, q, counts.n)
        return Moments(counts.x / counts.n - p, factor * v, third, 1.0 / counts.n, factor, Fitted(p, q, p, q))

    def guess(self, counts: OneArm) -> tuple[Floats, Floats]:
        p, q = self._smoothed(counts.x, counts.n)
        return np.log(p / q), 1.0 / np.sqrt(counts.n * p * q)

    def boundaries(self, counts: OneArm) -> Boundaries:
        never = np.zeros(counts.x.shape, bool)
        return Boundaries(never, never, never, never)

    def has_empty_cell(self, counts: OneArm) -> Bools:
        return (counts.x if self.poisson else np.minimum(counts.x, counts.n - counts.x)) < 1


class TwoGroups(ScoreModel):
    """A score of the form a₁p̂₁ − a₂p̂₂ + constant."""

    def has_empty_cell(self, counts: TwoArms) -> Bools:
        fewest = np.minimum(counts.x1, counts.x2)
        return (fewest if self.poisson else np.minimum(fewest, np.minimum(counts.y1, counts.y2))) < 1

    def _only_events(self, arms: TwoArms) -> Bools:
        return np.zeros(arms.x1.shape, bool) if self.poisson else np.equal(arms.y1 + arms.y2, 0)

    def _linear(
        self, score: Floats, a1: Floats | float, a2: Floats | float, arms: TwoArms, fit: Fitted, how: Corrections
    ) -> Moments:
        """V = λ(a₁²v₁ + a₂²v₂), and M likewise in the cubes."""
        v1, v2 = a1 * a1 * fit.p1 * fit.q1 / arms.n1, a2 * a2 * fit.p2 * fit.q2 / arms.n2
        factor = self._factor(arms.total, how)
        third: Floats | float = 0.0
        if how.skew:
            third = a1 * self._third(v1, fit.p1, fit.q1, arms.n1) - a2 * self._third(v2, fit.p2, fit.q2, arms.n2)
        unit = self._unit(a1, a2, arms) if how.continuity else 0.0
        return Moments(score, factor * (v1 + v2), third, unit, factor, fit)

    def _unit(self, a1: Floats | float, a2: Floats | float, arms: TwoArms) -> Floats:
        return a1 / arms.n1 + a2 / arms.n2


class DifferenceModel(TwoGroups):
    """S = p̂₁ − p̂₂ − θ."""

    contrast = "difference"

    @property
    def scale(self) -> WorkingScale:
        return LINEAR if self.poisson else ARCTANH

    def observed(self, counts: TwoArms) -> Floats:
        return observed("rate-difference" if self.poisson else "difference", counts)

    def moments(self, counts: TwoArms, theta: Floats, how: Corrections) -> Moments:
        fit = (_fitted.fitted_rate_difference if self.poisson else _fitted.fitted_difference)(counts, theta)
        return self._linear(self.observed(counts) - theta, 1.0, 1.0, counts, fit, how)

    def _unit(self, a1: Floats | float, a2: Floats | float, arms: TwoArms) -> Floats:
        return 1.0 / np.minimum(arms.n1, arms.n2)

    def guess(self, counts: TwoArms) -> tuple[Floats, Floats]:
        (p1, q1), (p2, q2) = self._smoothed(counts.x1, counts.n1), self._smoothed(counts.x2, counts.n2)
        theta, error = p1 - p2, np.sqrt(p1 * q1 / counts.n1 + p2 * q2 / counts.n2)
        return (theta, error) if self.poisson else (np.arctanh(theta), error / (1.0 - theta * theta))

    def boundaries(self, counts: TwoArms) -> Boundaries:
        never = np.zeros(counts.x1.shape, bool)
        return Boundaries(never, never, never, (counts.events == 0) | self._only_events(counts))


class RatioModel(TwoGroups):
    """S = p̂₁ − θp̂₂, which is divided by p₂ on the scale of Tang (2020)."""

    contrast = "ratio"

    def moments(self, counts: TwoArms, theta: Floats, how: Corrections) -> Moments:
        fit = (_fitted.fitted_rate_ratio if self.poisson else _fitted.fitted_ratio)(counts, theta)
        score = counts.x1 / counts.n1 - theta * (counts.x2 / counts.n2)
        if how.tang_scale:
            return self._linear(score / fit.p2, 1.0 / fit.p2, theta / fit.p2, counts, fit, how)
        return self._linear(score, 1.0, theta, counts, fit, how)

    def guess(self, counts: TwoArms) -> tuple[Floats, Floats]:
        (p1, q1), (p2, q2) = self._smoothed(counts.x1, counts.n1), self._smoothed(counts.x2, counts.n2)
        return np.log(p1 / p2), np.sqrt(q1 / (counts.n1 * p1) + q2 / (counts.n2 * p2))

    def boundaries(self, counts: TwoArms) -> Boundaries:
        return Boundaries(counts.events == 0, counts.x1 == 0, counts.x2 == 0, self._only_events(counts))


class OddsRatioModel(TwoGroups):
    """S = (p̂₁ − p₁)/(p₁q₁) − (p̂₂ − p₂)/(p₂q₂), less Gart's bias."""

    contrast = "odds-ratio"

    def moments(self, counts: TwoArms, theta: Floats, how: Corrections) -> Moments:
        fit = p1, q1, p2, q2 = _fitted.fitted_odds_ratio(counts, theta)
        a1, a2 = 1.0 / (p1 * q1), 1.0 / (p2 * q2)
        # p̂ − p is written as p̂q − q̂p, which keeps its digits where p is near 1.
        excess1 = (counts.x1 * q1 - counts.y1 * p1) / counts.n1
        excess2 = (counts.x2 * q2 - counts.y2 * p2) / counts.n2
        score = a1 * excess1 - a2 * excess2
        if how.bias:
            score -= (p1 * q2 - p2 * q1) / (counts.n1 / a1 + counts.n2 / a2)
        return self._linear(score, a1, a2, counts, fit, how)

    def guess(self, counts: TwoArms) -> tuple[Floats, Floats]:
        (p1, q1), (p2, q2) = self._smoothed(counts.x1, counts.n1), self._smoothed(counts.x2, counts.n2)
        return np.log(p1 * q2 / (p2 * q1)), np.sqrt(1.0 / (counts.n1 * p1 * q1) + 1.0 / (counts.n2 * p2 * q2))

    def boundaries(self, counts: TwoArms) -> Boundaries:
        at_zero, at_infinity = counts.x1 * counts.y2 == 0, counts.x2 * counts.y1 == 0
        return Boundaries(at_zero & at_infinity, at_zero, at_infinity, np.zeros(at_zero.shape, bool))
