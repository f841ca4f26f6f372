"""The restricted likelihood of an MMRM, with its gradient and Hessian in the covariance parameters.

With Φ = (X′V⁻¹X)⁻¹, β = ΦX′V⁻¹y and r = y − Xβ, the criterion is ℓ = (N − p) ln 2π + Σ ln|Vₛ| − ln|Φ| + r′V⁻¹r.
Every array has one block for each subject, over all m visits, with zeros at the visits missed. Sums over those
blocks replace the N × N matrices of the formulas.
"""

from dataclasses import dataclass

import numpy as np

from fourfold.models._subjects import Ints
from fourfold.models.repeated._structures import CovarianceTerms
from fourfold.stats import Bools, Floats


@dataclass(frozen=True, eq=False)
class SubjectBlocks:
    """The records as `x` (subjects, visits, columns) and `y` (subjects, visits).

    Each row of `patterns` marks a set of visits that were attended, and `pattern` gives each subject's row.
    """

    x: Floats
    y: Floats
    patterns: Bools
    pattern: Ints

    @classmethod
    def of(cls, x: Floats, y: Floats, subject: Ints, visit: Ints) -> "SubjectBlocks":
        """Lay out records whose subjects and visits are numbered from 0."""
        shape = (subject.max() + 1, visit.max() + 1)
        x_blocks, y_blocks, seen = np.zeros((*shape, x.shape[1])), np.zeros(shape), np.zeros(shape, dtype=bool)
        x_blocks[subject, visit], y_blocks[subject, visit], seen[subject, visit] = x, y, True
        patterns, pattern = np.unique(seen, axis=0, return_inverse=True)
        return cls(x_blocks, y_blocks, patterns, pattern.ravel())

    @property
    def records(self) -> int:
        return int(self.patterns.sum(axis=1)[self.pattern].sum())


@dataclass(frozen=True, kw_only=True, eq=False)
class GeneralisedFit:
    """Generalised least squares at one Σ.

    `root` is a matrix L with Φ = LL′. For each subject, `inverse` is Vₛ⁻¹, `u` is Vₛ⁻¹XₛL and `e` is Vₛ⁻¹rₛ.
    """

    criterion: float
    beta: Floats
    root: Floats
    inverse: Floats
    u: Floats
    e: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class CriterionSlopes:
    """The derivatives of ℓ in θ. `expected` is the Hessian's mean, tr(TVᵢTVⱼ), where T = V⁻¹ − V⁻¹XΦX′V⁻¹.

    `scale` is the square root of tr(V⁻¹VᵢV⁻¹Vᵢ), which frees a Hessian of the parameters' units.
    `p` holds −L′PᵢL, for Kenward and Roger's Pᵢ = −X′V⁻¹VᵢV⁻¹X.
    """

    gradient: Floats
    hessian: Floats
    expected: Floats
    scale: Floats
    p: Floats


def generalised_fit(blocks: SubjectBlocks, sigma: Floats) -> GeneralisedFit:
    """Estimate β and evaluate ℓ. Raises `LinAlgError` where Σ is not positive definite."""
    np.linalg.cholesky(sigma)
    m, p = blocks.x.shape[1:]
    both_seen = blocks.patterns[:, :, None] & blocks.patterns[:, None, :]
    # The identity at a missed visit changes neither the determinant nor the rest of the inverse.
    factors = np.linalg.cholesky(np.where(both_seen, sigma, np.eye(m)))
    log_determinants = 2 * np.log(np.diagonal(factors, axis1=1, axis2=2)).sum(axis=1)
    halves = np.linalg.inv(factors)
    inverse = (halves.swapaxes(1, 2) @ halves * both_seen)[blocks.pattern]

    z = (inverse @ blocks.x).reshape(-1, p)
    information = np.linalg.cholesky(blocks.x.reshape(-1, p).T @ z)
    root = np.linalg.inv(information).T
    u = z @ root
    beta = root @ (blocks.y.ravel() @ u)
    residuals = blocks.y - blocks.x @ beta
    e = np.einsum("sjk,sk->sj", inverse, residuals)
    criterion = (
        (blocks.records - p) * np.log(2 * np.pi)
        + log_determinants[blocks.pattern].sum()
        + 2 * np.log(np.diag(information)).sum()
        + np.vdot(residuals, e)
    )
    return GeneralisedFit(criterion=float(criterion), beta=beta, root=root, inverse=inverse, u=u.reshape(-1, m, p), e=e)


def criterion_slopes(fit: GeneralisedFit, terms: CovarianceTerms) -> CriterionSlopes:
    """gᵢ = tr(TVᵢ) − y′TVᵢTy, and Hᵢⱼ = −tr(TVᵢTVⱼ) + 2y′TVᵢTVⱼTy + tr(TVᵢⱼ) − y′TVᵢⱼTy."""
    first = terms.first
    fitted = fit.u @ fit.u.swapaxes(1, 2)  # the diagonal blocks of V⁻¹XΦX′V⁻¹
    squares = fit.e[:, :, None] * fit.e[:, None, :]  # and of Tyy′T
    by_sigma = (fit.inverse - fitted - squares).sum(axis=0)

    p = _sandwiches(fit.u, first)
    unrestricted = _traces(fit.inverse, fit.inverse, first)
    expected = unrestricted - 2 * _traces(fit.inverse, fitted, first) + np.tensordot(p, p, ((1, 2), (1, 2)))
    w = np.tensordot(first, np.tensordot(fit.e, fit.u, (0, 0)), 2)  # L′X′V⁻¹VᵢTy
    hessian = 2 * (_traces(fit.inverse, squares, first) - w @ w.T) - expected
    if terms.second is not None:
        hessian += np.tensordot(terms.second, by_sigma, 2)
    return CriterionSlopes(
        gradient=np.tensordot(first, by_sigma, 2),
        hessian=hessian,
        expected=expected,
        scale=np.sqrt(np.maximum(np.diag(unrestricted), 0)),
        p=p,
    )


def _traces(a: Floats, b: Floats, first: Floats) -> Floats:
    """Σₛ tr(AₛVᵢBₛVⱼ) for every i and j. Summing over subjects first makes their number almost irrelevant."""
    products = np.tensordot(a, b, (0, 0))
    return np.tensordot(np.tensordot(first, products, ((1, 2), (1, 2))), first, ((1, 2), (1, 2)))


def _sandwiches(u: Floats, first: Floats) -> Floats:
    """Σₛ Uₛ′VᵢUₛ for every i. One visit is taken at a time, to keep memory small when X is wide."""
    subjects, m, p = u.shape
    # Vᵢ is symmetric, so its lower triangle with half its diagonal gives half of the sum.
    lower = first * (np.tri(m) - np.eye(m) / 2)
    half = np.zeros((len(first), p, p))
    for j in range(m):
        products = (u[:, j].T @ u[:, : j + 1].reshape(subjects, -1)).reshape(p, j + 1, p)
        involved = np.flatnonzero(lower[:, j].any(axis=1))
        half[involved] += np.tensordot(lower[involved, j, : j + 1], products, (1, 1))
    return half + half.swapaxes(1, 2)
