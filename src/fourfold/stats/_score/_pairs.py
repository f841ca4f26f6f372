"""The score models for matched pairs. q is the probability of `only2` that is most likely under θ.

Each is worked out on the side of no effect where nothing cancels, and mirrored for the other side.
"""

import numpy as np

from fourfold.stats._counts import Bools, Floats, Pairs
from fourfold.stats._score._models import Boundaries, Corrections, Moments, ScoreModel
from fourfold.stats._score._search import ARCTANH, WorkingScale


def _larger_root(a: Floats, b: Floats, c: Floats) -> Floats:
    """Of aq² + bq + c = 0, where c ≤ 0 < a."""
    root = np.sqrt(b * b - 4 * a * c)
    return np.where(b > 0, -2 * c / (b + root), (root - b) / (2 * a))


def _discordant(pairs: Pairs, mirrored: Bools) -> tuple[Floats, Floats]:
    return np.where(mirrored, pairs.only2, pairs.only1), np.where(mirrored, pairs.only1, pairs.only2)


class Paired(ScoreModel):
    takes_vertex = True

    def has_empty_cell(self, counts: Pairs) -> Bools:
        return np.minimum(counts.only1, counts.only2) < 1

    def _of_mean(self, score: Floats, m2: Floats, m3: Floats, n: Floats, how: Corrections) -> Moments:
        """M₂ and M₃ are the moments of one pair."""
        return Moments(score, self._factor(n, how) * m2 / n, m3 / (n * n))


class PairedDifference(Paired):
    """S = (b − c)/N − θ (Tango, 1998)."""

    contrast = "difference"

    @property
    def scale(self) -> WorkingScale:
        return ARCTANH

    def moments(self, counts: Pairs, theta: Floats, how: Corrections) -> Moments:
        n, d = counts.total, np.abs(theta)
        b, c = _discordant(counts, theta < 0)
        q = _larger_root(2 * n, (2 * n - b + c) * d - b - c, -c * d * (1 - d))
        m2 = 2 * q + d * (1 - d)
        m3 = theta * ((1 - d) * (1 - 2 * d) - 6 * q)
        return self._of_mean((counts.only1 - counts.only2) / n - theta, m2, m3, n, how)

    def guess(self, counts: Pairs) -> tuple[Floats, Floats]:
        n = counts.total + 2
        theta = (counts.only1 - counts.only2) / n
        error = np.sqrt(((counts.only1 + counts.only2 + 2) / n - theta**2) / n)
        return np.arctanh(theta), error / (1 - theta**2)

    def boundaries(self, counts: Pairs) -> Boundaries:
        never = np.zeros(counts.both.shape, bool)
        return Boundaries(never, never, never, counts.only1 + counts.only2 == 0)


class PairedRatio(Paired):
    """S = (a + b − θ(a + c))/N (Tang, Tang and Chan, 2003)."""

    contrast = "ratio"

    def moments(self, counts: Pairs, theta: Floats, how: Corrections) -> Moments:
        n, a, mirrored = counts.total, counts.both, theta < 1
        b, c = _discordant(counts, mirrored)
        t, r = np.maximum(theta, 1 / theta), (a + b + c) / n
        q = _larger_root(n * (1 + t), a * (t * t - 1) + c * (t * t - 2) - b, c * (1 - t) * r)
        m2 = (1 + t) * q + (t - 1) * r
        m3 = (1 - t) * (m2 - r + (1 + t) * q)
        back = np.where(mirrored, -theta, 1.0)
        return self._of_mean(back * (a * (1 - t) + b - t * c) / n, back**2 * m2, back**3 * m3, n, how)

    def guess(self, counts: Pairs) -> tuple[Floats, Floats]:
        first, second = counts.both + counts.only1 + 1, counts.both + counts.only2 + 1
        return np.log(first / second), np.sqrt((counts.only1 + counts.only2 + 2) / (first * second))

    def boundaries(self, counts: Pairs) -> Boundaries:
        at_zero, at_infinity = counts.both + counts.only1 == 0, counts.both + counts.only2 == 0
        return Boundaries(at_zero & at_infinity, at_zero, at_infinity, counts.only1 + counts.only2 == 0)
