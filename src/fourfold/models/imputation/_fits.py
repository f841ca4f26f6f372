"""The two imputation models, each fitted to many imputations at once.

A design `x` is imputations × subjects × columns, and begins with the intercept. Where all imputations have the same
design, it is given once.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from fourfold.models.regression._frame import NotEstimable
from fourfold.stats import Bools, Floats

# A column is aliased when earlier ones leave less than this share of its sum of squares.
_ALIASED = 1e-10
_MOST_STEPS = 100
_LONGEST_STEP = 4.0  # in any subject's log odds. A longer Newton step can overshoot.
_CLOSE = 1e-6  # the step after one of this length would be near its square


@dataclass(frozen=True, eq=False)
class ImputationFit:
    """Each imputation's coefficients and their information. A column that is not `kept` has the coefficient 0.

    A linear fit has its residual sum of `squares`, and its information is X′X.
    """

    coefficients: Floats
    information: Floats
    kept: Bools
    squares: Floats | None = None

    def departures(self, normal: Floats) -> Floats:
        """Turn standard normal numbers into draws from N(0, inverse information)."""
        upper = np.asarray(np.linalg.cholesky(self.information)).swapaxes(1, 2)
        return _solve(upper, normal) * self.kept


def fit_linear(x: Floats, y: Floats) -> ImputationFit:
    """Least squares."""
    kept = _independent(x)
    if (kept.sum(axis=1) >= len(y)).any():
        raise NotEstimable(f"{len(y)} observed values are too few for the model's {x.shape[2]} coefficients")
    x = x * kept[:, None]
    information = _information(x, x, kept)
    coefficients = _solve(information, y @ x)
    return ImputationFit(coefficients, information, kept, ((y - predict(x, coefficients)) ** 2).sum(axis=1))


def fit_logistic(x: Floats, y: Floats, everyone: Floats) -> ImputationFit:
    """Maximum likelihood by Newton's method, with the added rows that keep every coefficient finite.

    `everyone` is the design of all the subjects, observed or not.
    """
    kept = _independent(x)
    added, added_y, added_weights = _augmentation(everyone, kept)
    weights = np.hstack([np.ones(x.shape[:2]), added_weights])
    x, y = np.hstack([x, added]) * kept[:, None], np.append(y, added_y)
    coefficients, eta = np.zeros(kept.shape), np.zeros(weights.shape)
    for _ in range(_MOST_STEPS):
        p = special.expit(eta)
        information = _information(x * (weights * p * (1 - p))[..., None], x, kept)
        step = _solve(information, ((weights * (y - p))[:, None] @ x)[:, 0])
        change = predict(x, step)
        longest = np.abs(change).max(axis=1, keepdims=True)
        share = _LONGEST_STEP / np.maximum(longest, _LONGEST_STEP)
        coefficients, eta = coefficients + share * step, eta + share * change
        if longest.max() < _CLOSE:
            return ImputationFit(coefficients, information, kept)
    raise NotEstimable("the logistic model did not converge")


def _augmentation(everyone: Floats, kept: Bools) -> tuple[Floats, Floats, Floats]:
    """The rows, responses and weights of White, Daniel and Royston (2010), against separation.

    Each of the p columns beside the intercept gets four rows: at its mean ± half its SD, with response 0 and with 1.
    The other columns stand at their means. The rows weigh p + 1 in all.
    """
    columns = everyone.shape[2]
    mean, p = everyone.mean(axis=1, keepdims=True), kept[:, 1:].sum(axis=1, keepdims=True)
    half_sd = everyone.std(axis=1, ddof=min(1, everyone.shape[1] - 1), keepdims=True) / 2
    signs = np.kron(np.eye(columns)[1:], [[1], [1], [-1], [-1]])
    rows = np.clip(mean + signs * half_sd, everyone.min(axis=1, keepdims=True), everyone.max(axis=1, keepdims=True))
    weights = np.repeat(kept[:, 1:], 4, axis=1) * (p + 1) / (4 * np.maximum(p, 1))
    # The intercept alone gets one row of each response, and those weigh 1 in all.
    rows, weights = np.hstack([rows, mean, mean]), np.hstack([weights, (p == 0) / 2, (p == 0) / 2])
    return rows, np.tile([0.0, 1.0], 2 * columns - 1), weights


def predict(x: Floats, coefficients: Floats) -> Floats:
    """xβ, as imputations × subjects."""
    return np.asarray((x @ coefficients[..., None])[..., 0])


def _independent(x: Floats) -> Bools:
    """Going left to right, whether each column adds to the earlier ones. It sweeps X′X, as SAS does."""
    left = x.swapaxes(1, 2) @ x
    squares = np.diagonal(left, axis1=1, axis2=2).copy()
    kept = np.zeros(squares.shape, dtype=bool)
    for j in range(x.shape[2]):
        kept[:, j] = left[:, j, j] > _ALIASED * squares[:, j]
        pivot = np.where(kept[:, j], left[:, j, j], np.inf)
        left = left - left[:, :, j, None] * left[:, None, j] / pivot[:, None, None]
    return kept


def _information(weighted: Floats, x: Floats, kept: Bools) -> Floats:
    """X′WX. A column that was left out gets a 1 on the diagonal, so that every matrix can be inverted."""
    return np.asarray(weighted.swapaxes(1, 2) @ x + np.eye(x.shape[2]) * ~kept[:, None])


def _solve(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray(np.linalg.solve(matrices, vectors[..., None])[..., 0], dtype=float)
