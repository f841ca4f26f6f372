"""The negative binomial fit, with variance μ + kμ² (Lawless 1987)."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial.polynomial import polyval

from fourfold.models.regression._frame import NOT_CONVERGED, NotEstimable
from fourfold.models.regression._glm import POISSON, log_likelihood
from fourfold.models.regression._newton import inverse, maximise
from fourfold.stats import Floats

_SCAN = 10.0 ** np.arange(-4, 3.1, 0.5)
_LARGEST_DISPERSION = 1e8
_LARGEST_COUNT = 1_000_000
# Below this kμ, a series replaces the formulas that would cancel.
_TINY = 0.01
_POWERS = np.arange(10.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class DispersionFit:
    """The best coefficients at one k, with the profile log-likelihood there and its `slope` in k."""

    k: float
    coefficients: Floats
    mu: Floats
    value: float
    slope: float


class NegativeBinomial:
    """The likelihood of these counts. `start` holds the coefficients of their Poisson fit."""

    def __init__(self, x: Floats, y: Floats, offset: Floats, start: Floats) -> None:
        if y.max() > _LARGEST_COUNT:
            raise NotEstimable(f"The negative binomial fit takes counts up to {_LARGEST_COUNT:,}.")
        self._x, self._y, self._offset, self._start = x, y, offset, start
        # A sum over rows and over j < y is a sum over j, each term weighted by the rows that exceed j.
        self._exceeding = len(y) - np.cumsum(np.bincount(y.astype(int)))
        self._j = np.arange(float(len(self._exceeding)))

    def best(self) -> DispersionFit:
        """The highest maximum over k ≥ 0. There can be one at 0 and a higher one further out, so k is scanned."""
        scan = [self._at(0.0, self._start)]
        for k in _SCAN:
            scan.append(self._at(k, scan[-1].coefficients))
        while scan[-1].slope > 0:
            if scan[-1].k > _LARGEST_DISPERSION:
                raise NotEstimable(NOT_CONVERGED)
            scan.append(self._at(10 * scan[-1].k, scan[-1].coefficients))
        maxima = [found for pair in pairwise(scan) for found in self._maxima_between(*pair)]
        return max([scan[0], *maxima], key=lambda each: each.value)

    def expected_covariance(self, fit: DispersionFit) -> Floats:
        return inverse((self._x.T * (fit.mu / (1 + fit.k * fit.mu))) @ self._x)

    def observed_covariance(self, fit: DispersionFit) -> Floats:
        """The coefficients' block of the inverse observed information of (β, k): (A − uu′/e)⁻¹."""
        x, y, j, k, mu = self._x, self._y, self._j, fit.k, fit.mu
        q = 1 + k * mu
        a = (x.T * (mu * (1 + k * y) / q**2)) @ x
        u = (mu * (y - mu) / q**2) @ x
        e = self._exceeding @ (j / (1 + j * k)) ** 2 + np.sum(mu**3 * _third_order(k * mu) - y * (mu / q) ** 2)
        return inverse(a - np.outer(u, u) / e)

    def _maxima_between(self, left: DispersionFit, right: DispersionFit, depth: int = 4) -> Iterator[DispersionFit]:
        from scipy.optimize import brentq  # slow to import

        if left.slope > 0 >= right.slope:
            ends = {left.k: left, right.k: right}  # a refit could change the sign of a slope that is 0 but for rounding

            def at(k: float) -> DispersionFit:
                return ends.get(k) or self._at(k, left.coefficients)

            yield at(float(brentq(lambda k: at(k).slope, left.k, right.k, xtol=1e-15, rtol=1e-12)))
        elif depth and left.slope * right.slope > 0 and (right.value - left.value) * left.slope < 0:
            # The curve moved against the slope at both ends, so it turns twice in between.
            middle = self._at((left.k + right.k) / 2, left.coefficients)
            yield from self._maxima_between(left, middle, depth - 1)
            yield from self._maxima_between(middle, right, depth - 1)

    def _at(self, k: float, start: Floats) -> DispersionFit:
        def terms(y: Floats, eta: Floats) -> tuple[Floats, Floats, Floats]:
            """Less the same constant as the Poisson model's, so that the two can be compared."""
            mu = np.exp(eta)
            q = 1 + k * mu
            value = y * (eta - np.log(np.maximum(y, 1)) + 1) - (y + 1 / k) * np.log1p(k * mu)
            return value, (y - mu) / q, mu * (1 + k * y) / q**2

        x, y, j = self._x, self._y, self._j
        summit = maximise(log_likelihood(x, y, terms if k else POISSON.terms, self._offset), start)
        if not summit.converged:
            raise NotEstimable(NOT_CONVERGED)
        mu = np.exp(x @ summit.coefficients + self._offset)
        slope = self._exceeding @ (j / (1 + j * k)) + np.sum(mu**2 * _second_order(k * mu) - y * mu / (1 + k * mu))
        value = summit.curve.value + float(self._exceeding @ np.log1p(j * k))
        return DispersionFit(k=float(k), coefficients=summit.coefficients, mu=mu, value=value, slope=float(slope))


def _second_order(a: Floats) -> Floats:
    """(ln(1 + a) − a/(1 + a))/a², which is ½ at 0."""
    series = polyval(-a, (_POWERS + 1) / (_POWERS + 2))
    direct = (np.log1p(a) - a / (1 + a)) / a**2
    return np.asarray(np.where(a < _TINY, series, direct), dtype=float)


def _third_order(a: Floats) -> Floats:
    """Minus the derivative of `_second_order`, which is ⅔ at 0."""
    series = polyval(-a, (_POWERS + 1) * (_POWERS + 2) / (_POWERS + 3))
    direct = (2 * np.log1p(a) - 2 * a / (1 + a) - (a / (1 + a)) ** 2) / a**3
    return np.asarray(np.where(a < _TINY, series, direct), dtype=float)
