"""Maximises Cox's partial likelihood, freely or with one coefficient held, and finds the profile limits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.models.survival._partial_likelihood import Derivatives
from fourfold.stats import Bools, Floats, Rows, find_root

NOT_CONVERGED = "The Cox model did not converge."
_MOST_STEPS = 100
_LONGEST_STEP = 5.0
_MOST_HALVINGS = 40
_CONVERGED = 1e-10
# These three are for each event, since the information and its rounding errors grow with the events.
_ZERO_PIVOT = 1e-9
_LEAST_INFORMATION = 1e-15
_ROUNDING = 1e-12
_INFINITE_VARIANCE = 1e6
# A profile that is still level this far beyond the estimate, and beyond 0, never falls on that side.
_FAR = 30.0
_LEVEL = 1e-3


@dataclass(frozen=True, eq=False)
class CoxFit:
    """The coefficients where the iteration stopped, the log likelihood there, and the free ones' covariance."""

    beta: Floats
    log_likelihood: float
    covariance: Floats

    @property
    def is_infinite(self) -> Bools:
        """Where the likelihood only levels off as a coefficient grows, that coefficient's variance is huge."""
        return self.covariance.diagonal() > _INFINITE_VARIANCE


@dataclass(frozen=True, eq=False)
class CoxLikelihood:
    """`at(beta)` gives the log likelihood, score and information of data with this many events."""

    at: Callable[[Floats], Derivatives]
    events: int

    def maximum(self, start: Floats, free: Bools) -> CoxFit | None:
        """Newton's method for the `free` coefficients, with the others held as they start. None if it does not end."""
        beta, (value, score, information) = start, self.at(start)
        for _ in range(_MOST_STEPS):
            step = self._inverse(information, free) @ score
            is_last = score @ step < _CONVERGED
            step /= max(1.0, np.abs(step).max() / _LONGEST_STEP)
            for _ in range(_MOST_HALVINGS if step.any() else 0):
                trial = self.at(beta + step)
                if trial[0] >= value - _ROUNDING * self.events:
                    beta, (value, score, information) = beta + step, trial
                    break
                step /= 2
            if is_last:
                return CoxFit(beta, value, self._inverse(information, free))
        return None

    def _inverse(self, information: Floats, free: Bools) -> Floats:
        """Rows and columns that are not free are 0. Rounding can take a vanishing eigenvalue below 0: it is raised."""
        inverse, block = np.zeros_like(information), np.ix_(free, free)
        eigenvalues, vectors = np.linalg.eigh(information[block])
        inverse[block] = vectors / np.maximum(eigenvalues, _LEAST_INFORMATION * self.events) @ vectors.T
        return inverse


def independent_terms(information: Floats, events: int, order: Sequence[int]) -> Bools:
    """Taken in this order, whether each term adds to the earlier ones: whether its pivot is above 0."""
    left, kept = information.copy(), np.zeros(len(information), bool)
    for j in order:
        kept[j] = left[j, j] > _ZERO_PIVOT * events
        if kept[j]:
            left -= np.outer(left[j], left[j] / left[j, j])
    return kept


@dataclass(frozen=True, eq=False)
class CoxProfile:
    """The likelihood as a function of one coefficient, `term`, with the others at their best."""

    likelihood: CoxLikelihood
    fit: CoxFit
    term: int

    def signed_root(self, b: float) -> float:
        """sign(β − b)·√Δ, where Δ is twice the fall in log likelihood when the coefficient is held at b."""
        beta, column = self.fit.beta, self.fit.covariance[self.term]
        free = np.arange(beta.size) != self.term
        # The covariance says how the others move with this coefficient, but only near a finite maximum.
        starts = [np.where(free, beta + column / column[self.term] * (b - beta[self.term]), b)]
        if self.fit.is_infinite.any():
            starts += [np.where(free, 0.0, b), np.where(free, beta, b)]
            starts.sort(key=lambda start: -self.likelihood.at(start)[0])
        held = self.likelihood.maximum(starts[0], free)
        fall = np.nan if held is None else self.fit.log_likelihood - held.log_likelihood
        return float(np.sign(beta[self.term] - b) * np.sqrt(2 * np.maximum(fall, 0.0)))

    def limit(self, side: int, critical: float) -> float:
        """The b below the estimate (`side` −1) or above it (+1) at which √Δ is `critical`. It may be infinite."""
        estimate = self.fit.beta[self.term]

        def excess(b: Floats, _: Rows = slice(None)) -> Floats:
            return np.array([abs(self.signed_root(b[0])) - critical])

        if self.fit.is_infinite[self.term]:
            distance = max(-side * estimate, 0.0) + _FAR
            if abs(self.signed_root(estimate + side * distance)) < _LEVEL:
                return side * np.inf
        else:
            distance = min(1.1 * critical * np.sqrt(self.fit.covariance[self.term, self.term]), _LONGEST_STEP)
        near, at_near = np.array([estimate]), np.array([-critical])
        while (at_far := excess(far := np.array([estimate + side * distance]))) < 0:
            near, at_near, distance = far, at_far, 2 * distance
        return float(find_root(excess, near, far, f_low=at_near, f_high=at_far, atol=1e-10, ftol=1e-10)[0])
