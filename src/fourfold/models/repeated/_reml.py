"""Fit one covariance structure by REML with Newton's method, or say why it cannot be fitted."""

from dataclasses import dataclass

import numpy as np

from fourfold.models._least_squares import least_squares
from fourfold.models._subjects import Ints
from fourfold.models.repeated._likelihood import (
    CriterionSlopes,
    GeneralisedFit,
    SubjectBlocks,
    criterion_slopes,
    generalised_fit,
)
from fourfold.models.repeated._structures import CovarianceStructure, CovarianceTerms
from fourfold.stats import Floats

_MOST_STEPS = 200
_MOST_HALVINGS = 60
_CONVERGED = 1e-16
_SINGULAR = 1e-8
# A scaled variance or eigenvalue under this is rounding error.
_NOTHING = 1e-12
# Near the minimum a good step changes ℓ by less than its rounding error, which is under this for each record.
_ROUNDING = 1e-10

_NO_RESIDUALS = "the fixed effects leave no residual variation"
_NO_VARIANCE = "the variance at a visit is 0"
_NOT_CONVERGED = "the iteration did not converge"
_SINGULAR_MATRIX = "the matrix is singular (too few subjects, or one visit is a copy of another)"
_UNIDENTIFIED = (
    "the data do not determine every parameter (two visits are never seen in one subject, "
    "a visit has too few records, or visits are almost perfectly correlated)"
)


class StructureFailedError(Exception):
    """The structure cannot be fitted to these data. The message is the reason, as a clause."""


@dataclass(frozen=True, kw_only=True, eq=False)
class RemlFit:
    """A converged fit. `root` is a matrix L with Φ = LL′, the covariance of `beta` if Σ were known.

    The iteration ran on rescaled data, and `terms`, `generalised` and `slopes` are in its units. They serve the
    degrees of freedom and Kenward and Roger's factor, which have no units.
    """

    beta: Floats
    root: Floats
    sigma: Floats
    neg2_log_likelihood: float
    terms: CovarianceTerms
    generalised: GeneralisedFit
    slopes: CriterionSlopes


def fit_reml(x: Floats, y: Floats, subject: Ints, visit: Ints, structure: CovarianceStructure) -> RemlFit:
    """Fit y on the independent columns of x. Subjects and visits are numbered from 0, without gaps."""
    # Orthonormal columns and least-squares residuals of variance 1 give the same fit, whatever the data's units.
    start = least_squares(x, y)
    unit = np.sqrt(np.mean(start.residuals**2))
    if not start.df or not unit:
        raise StructureFailedError(_NO_RESIDUALS)
    residuals = start.residuals / unit
    variances = np.bincount(visit, residuals**2) / np.bincount(visit)
    theta = structure.start(np.where(variances > _NOTHING, variances, 1.0))

    terms, fit, slopes = _minimise(SubjectBlocks.of(start.q, residuals, subject, visit), structure, theta)
    rescaling = 2 * start.df * np.log(unit) + 2 * np.log(np.abs(np.diag(start.r))).sum()
    return RemlFit(
        beta=np.linalg.solve(start.r, start.effects + unit * fit.beta),
        root=np.linalg.solve(start.r, unit * fit.root),
        sigma=unit**2 * terms.matrix,
        neg2_log_likelihood=float(fit.criterion + rescaling),
        terms=terms,
        generalised=fit,
        slopes=slopes,
    )


def _minimise(
    blocks: SubjectBlocks, structure: CovarianceStructure, theta: Floats
) -> tuple[CovarianceTerms, GeneralisedFit, CriterionSlopes]:
    theta, terms, fit = _descend(blocks, structure, theta, np.zeros_like(theta), np.inf)
    previous = np.inf
    for _ in range(_MOST_STEPS + 1):
        _require_regular(terms.matrix)
        slopes = criterion_slopes(fit, terms)
        if not slopes.scale.all():  # a parameter that touches no subject's records
            raise StructureFailedError(_UNIDENTIFIED)
        step = _newton_step(slopes)
        decrement = float(-slopes.gradient @ step)
        # With visits that are nearly collinear, rounding in the gradient can keep the decrement above the criterion.
        if decrement < _CONVERGED or previous <= decrement < _NOTHING:
            if _least_eigenvalue(slopes.hessian, slopes.scale) < _SINGULAR:
                raise StructureFailedError(_UNIDENTIFIED)
            return terms, fit, slopes
        previous = decrement
        theta, terms, fit = _descend(blocks, structure, theta, step, fit.criterion + _ROUNDING * blocks.records)
    raise StructureFailedError(_NOT_CONVERGED)


def _newton_step(slopes: CriterionSlopes) -> Floats:
    """−H⁻¹g, with the expected Hessian while H is not positive definite. Where ℓ is flat, θ does not move."""
    scale = slopes.scale
    values, vectors = np.linalg.eigh(slopes.hessian / np.outer(scale, scale))
    if values[0] < -_NOTHING:
        values, vectors = np.linalg.eigh(slopes.expected / np.outer(scale, scale))
    curved = values > _NOTHING
    along = (slopes.gradient / scale) @ vectors[:, curved]
    return np.asarray(-(vectors[:, curved] @ (along / values[curved])) / scale)


def _descend(
    blocks: SubjectBlocks, structure: CovarianceStructure, theta: Floats, step: Floats, ceiling: float
) -> tuple[Floats, CovarianceTerms, GeneralisedFit]:
    """Halve the step until Σ is positive definite and ℓ is not above the ceiling."""
    for halvings in range(_MOST_HALVINGS):
        moved = theta + step / 2**halvings
        try:
            with np.errstate(invalid="raise", divide="raise", over="raise"):  # as at a negative variance
                terms = structure.terms(moved, blocks.y.shape[1])
                fit = generalised_fit(blocks, terms.matrix)
        except (np.linalg.LinAlgError, FloatingPointError):
            continue
        if fit.criterion <= ceiling:
            return moved, terms, fit
    raise StructureFailedError(_NOT_CONVERGED)


def _require_regular(sigma: Floats) -> None:
    if np.diag(sigma).min() < _NOTHING:
        raise StructureFailedError(_NO_VARIANCE)
    if _least_eigenvalue(sigma, np.sqrt(np.diag(sigma))) < _SINGULAR:
        raise StructureFailedError(_SINGULAR_MATRIX)


def _least_eigenvalue(matrix: Floats, scale: Floats) -> float:
    return float(np.linalg.eigvalsh(matrix / np.outer(scale, scale))[0])
