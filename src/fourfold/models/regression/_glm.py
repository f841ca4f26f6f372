"""The logistic and the Poisson fit, on plain arrays."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fourfold.models.regression._newton import LikelihoodPoint, Objective, inverse, maximise
from fourfold.stats import Floats

# From y and the linear predictor: each row's log-likelihood, its first derivative, and minus its second.
RowTerms = Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]


@dataclass(frozen=True)
class GlmFamily:
    """A model with its canonical link. A `binary` one has a boundary at 1 as well as at 0."""

    terms: RowTerms
    binary: bool


def _logistic_terms(y: Floats, eta: Floats) -> tuple[Floats, Floats, Floats]:
    """Written in the smaller of p and 1 − p, which keeps its digits when the other rounds to 1."""
    odds = np.exp(-np.abs(eta))
    smaller = odds / (1 + odds)
    miss = y - (eta > 0)
    return miss * eta - np.log1p(odds), miss + np.where(eta > 0, smaller, -smaller), smaller * (1 - smaller)


def _poisson_terms(y: Floats, eta: Floats) -> tuple[Floats, Floats, Floats]:
    """Half the deviance, negated. The plain log-likelihood of large counts would lose its small changes to rounding."""
    mu = np.exp(eta)
    return y * (eta - np.log(np.maximum(y, 1))) + (y - mu), y - mu, mu


LOGISTIC = GlmFamily(_logistic_terms, binary=True)
POISSON = GlmFamily(_poisson_terms, binary=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class GlmFit:
    """A maximum likelihood fit. `residuals` is y less the fitted mean. Use nothing else unless it `converged`."""

    coefficients: Floats
    log_likelihood: float
    information: Floats
    residuals: Floats
    converged: bool

    @cached_property
    def covariance(self) -> Floats:
        return inverse(self.information)

    def sandwich(self, x: Floats) -> Floats:
        """The HC0 covariance, of a fit without case weights."""
        influence = (x * self.residuals[:, None]) @ self.covariance
        return influence.T @ influence


def log_likelihood(
    x: Floats, y: Floats, terms: RowTerms, offset: Floats | float = 0.0, weights: Floats | None = None
) -> Objective:
    def curve(coefficients: Floats) -> LikelihoodPoint:
        rows = terms(y, x @ coefficients + offset)
        value, slope, curvature = rows if weights is None else (weights * each for each in rows)
        return LikelihoodPoint(float(value.sum()), slope @ x, (x.T * curvature) @ x)

    return curve


def fit_glm(
    x: Floats,
    y: Floats,
    family: GlmFamily,
    *,
    offset: Floats | float = 0.0,
    weights: Floats | None = None,
    start: Floats | None = None,
) -> GlmFit:
    """Fit y to the columns of `x`, which must be independent and begin with the intercept. Nothing is checked.

    `weights` are case weights. The coefficients of a like fit, as `start`, save about half of the steps.
    """
    with np.errstate(all="ignore"):
        if start is None:
            start = np.zeros(x.shape[1])
            start[0] = 0.0 if family.binary else np.log(y.mean() / np.mean(np.exp(offset)))
        summit = maximise(log_likelihood(x, y, family.terms, offset, weights), start)
        return GlmFit(
            coefficients=summit.coefficients,
            log_likelihood=summit.curve.value,
            information=summit.curve.information,
            residuals=family.terms(y, x @ summit.coefficients + offset)[1],
            converged=summit.converged,
        )
