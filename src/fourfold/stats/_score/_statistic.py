"""The score statistic z(θ) of one table a row, and its test. Strata refine it in `_strata`."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from fourfold._errors import warn
from fourfold.stats._counts import Bools, Floats, Rows, quotient
from fourfold.stats._outcomes import Tails, critical_z
from fourfold.stats._score._models import Boundaries, Corrections, Moments, ScoreModel
from fourfold.stats._score._search import Axis

NO_SKEW_ROOT = "The skewness correction has no solution at the null value, so there is no test. Method 'mn' has one."


@dataclass(frozen=True, eq=False)
class Score:
    """A model with its data. θ has one value a row."""

    model: ScoreModel
    counts: Any
    how: Corrections

    def __getitem__(self, rows: Rows) -> Self:
        return type(self)(self.model, self.counts[rows], self.how)

    def __len__(self) -> int:
        return len(self.counts)

    @property
    def cells(self) -> int:
        """The number of tables in one row."""
        return 1

    def is_pooled(self) -> Bools:
        """The rows in which more than one table has weight."""
        return np.zeros(len(self), bool)

    def accepts_its_estimate(self) -> bool:
        """Whether z is sure to reach 0 at an estimate on the end of the range, though a search may stop short of it."""
        return "ratio" not in self.model.contrast or not self.how.skew

    def moments(self, theta: Floats) -> Moments:
        return self.model.moments(self.counts, theta, self.how)

    def z(self, theta: Floats, critical: Floats | float = np.nan) -> Floats:
        """The statistic, which falls as θ rises. Only the simple skewness correction needs the critical value."""
        return self._standardised(self.moments(theta), critical)[0]

    def estimating(self, theta: Floats) -> Floats:
        """E = S + M/(6V) in standard errors. The score estimate is where it falls through 0."""
        m = self.moments(theta)
        shift = quotient(np.asarray(m.third), 6.0 * m.variance) if self.how.skew else 0.0
        return quotient(m.score + shift, np.sqrt(m.variance))

    def test(self, null: Floats) -> Tails:
        z, rootless = self._standardised(self.moments(null), np.nan)
        z = np.where(self.boundaries().uninformative, 0.0, z)
        if rootless is None or self.model.takes_vertex or not rootless.any():
            return Tails.normal(z)
        warn(NO_SKEW_ROOT)
        return replace(Tails.normal(np.where(rootless, np.nan, z)), undefined={NO_SKEW_ROOT: rootless})

    def critical(self, level: float) -> Floats:
        return np.full(len(self), critical_z(level))

    def axis(self) -> Axis:
        return self.model.scale.axis(*self.model.guess(self.counts))

    def boundaries(self) -> Boundaries:
        return self.model.boundaries(self.counts)

    def closed_estimate(self) -> Floats | None:
        """The root of the uncorrected score, where it has a closed form."""
        return self.model.observed(self.counts)

    def is_rough(self) -> Bools:
        """The rows whose statistic may cross a critical value more than once, and must be scanned."""
        if not self.how.skew:
            return np.zeros(len(self), bool)
        return self.model.has_empty_cell(self.counts) | self.how.simple_skew

    def landmarks(self) -> Floats:
        """Where an empty cell can give the statistic a sharp peak: at no effect, and at its table's observed value."""
        observed = self.model.scale.u(self.model.observed(self.counts))
        return np.column_stack(
            [np.zeros(len(self)), np.where(self.model.has_empty_cell(self.counts), observed, np.nan)]
        )

    def _adjusted(self, m: Moments) -> Floats:
        """S, moved towards 0 by the continuity adjustment."""
        if not self.how.continuity:
            return m.score
        return np.copysign(np.maximum(np.abs(m.score) - self.how.continuity * m.unit, 0.0), m.score)

    def _standardised(self, m: Moments, critical: Floats | float) -> tuple[Floats, Bools | None]:
        """z, which solves z = t − γ(z² − 1); and where that equation has no root."""
        error = np.sqrt(m.variance)
        t = quotient(self._adjusted(m), error)
        if not self.how.skew:
            return t, None
        gamma = quotient(np.asarray(m.third), 6.0 * m.variance * error)
        if self.how.simple_skew:
            z, rootless = t - gamma * (critical * critical - 1.0), None
        else:
            shifted = t + gamma
            delta = 1.0 + 4.0 * gamma * shifted
            # The textbook form (√Δ − 1)/(2γ) loses every digit as γ nears 0.
            z, rootless = 2.0 * shifted / (1.0 + np.sqrt(delta)), delta < 0
            if not (delta >= 0).all():
                beyond = -0.5 / gamma if self.model.takes_vertex else -gamma * np.inf
                z = np.where(rootless, beyond, np.where(error == 0, t, z))
        if self.how.continuity:
            z = np.where(np.abs(m.score) < self.how.continuity * m.unit, 0.0, z)
        return z, rootless
