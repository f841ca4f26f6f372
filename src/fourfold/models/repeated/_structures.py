"""The seven covariance structures of an MMRM: the matrix Σ and its derivatives, in SAS's parameters θ.

The parameters matter. Kenward and Roger's term R holds second derivatives, which change with them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fourfold.models._subjects import Ints
from fourfold.stats import Floats


@dataclass(frozen=True, eq=False)
class CovarianceTerms:
    """An m × m matrix, with its derivatives in q parameters: `first` is (q, m, m) and `second` is (q, q, m, m).

    `second` is None for a matrix that is linear in its parameters.
    """

    matrix: Floats
    first: Floats
    second: Floats | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class CovarianceStructure:
    """One way to model the covariance of a subject's visits.

    `start` turns the visits' variances into a θ with no correlation, and `terms(θ, m)` gives Σ with its derivatives.
    An `ordered` structure depends on how far apart two visits are.
    """

    name: str
    label: str
    sas: str
    ordered: bool
    start: Callable[[Floats], Floats]
    terms: Callable[[Floats, int], CovarianceTerms]


def _lags(m: int) -> Ints:
    return np.abs(np.subtract.outer(np.arange(m), np.arange(m)))


def _linear(theta: Floats, basis: Floats) -> CovarianceTerms:
    return CovarianceTerms(np.tensordot(theta, basis, 1), basis)


def _unstructured(theta: Floats, m: int) -> CovarianceTerms:
    """θ holds the lower triangle of Σ, row by row."""
    j, k = np.tril_indices(m)
    basis = np.zeros((j.size, m, m))
    basis[np.arange(j.size), j, k] = basis[np.arange(j.size), k, j] = 1
    return _linear(theta, basis)


def _bands(m: int) -> Floats:
    """For each lag from 0 to m − 1, the matrix with ones at that lag."""
    return np.equal.outer(np.arange(m), _lags(m)).astype(float)


def _toeplitz(theta: Floats, m: int) -> CovarianceTerms:
    """θ holds the covariance at each lag."""
    return _linear(theta, _bands(m))


def _compound_symmetry(theta: Floats, m: int) -> CovarianceTerms:
    """θ holds the common covariance c, and the σ² that the diagonal adds."""
    return _linear(theta, np.stack([np.ones((m, m)), np.eye(m)]))


def _banded_correlation(rho: Floats, m: int) -> CovarianceTerms:
    bands = _bands(m)[1:]
    return CovarianceTerms(np.eye(m) + np.tensordot(rho, bands, 1), bands)


def _common_correlation(rho: Floats, m: int) -> CovarianceTerms:
    off_diagonal = 1 - np.eye(m)
    return CovarianceTerms(np.eye(m) + rho[0] * off_diagonal, off_diagonal[None])


def _decaying_correlation(rho: Floats, m: int) -> CovarianceTerms:
    d = _lags(m)
    # The powers stop at 0, so that ρ = 0 does not give 0 × ∞.
    first = d * rho[0] ** np.maximum(d - 1, 0)
    second = d * (d - 1) * rho[0] ** np.maximum(d - 2, 0)
    return CovarianceTerms(rho[0] ** d, first[None], second[None, None])


def _scaled(variances: Floats, correlation: CovarianceTerms) -> CovarianceTerms:
    """Σⱼₖ = σⱼσₖCⱼₖ, in the variances (one for all visits, or one each) and then the parameters of C."""
    count, m = variances.size, len(correlation.matrix)
    # σⱼσₖ is the product of the variances, each raised to its power here: 0, ½ or 1.
    owns = np.eye(m) if count == m else np.ones((1, m))
    power = (owns[:, :, None] + owns[:, None, :]) / 2
    sd = np.sqrt(variances @ owns)
    scale = np.outer(sd, sd)
    sigma, by_rho = scale * correlation.matrix, scale * correlation.first
    slope = power / variances[:, None, None]  # of ln σⱼσₖ
    second = np.zeros((count + len(by_rho), count + len(by_rho), m, m))
    second[:count, :count] = slope[:, None] * slope * sigma
    second[np.arange(count), np.arange(count)] -= slope / variances[:, None, None] * sigma
    second[:count, count:] = slope[:, None] * by_rho
    second[count:, :count] = by_rho[:, None] * slope
    if correlation.second is not None:
        second[count:, count:] = scale * correlation.second
    return CovarianceTerms(sigma, np.concatenate([slope * sigma, by_rho]), second)


_ALL = (
    CovarianceStructure(
        name="unstructured",
        label="unstructured",
        sas="UN",
        ordered=False,
        start=lambda variances: np.diag(variances)[np.tril_indices(variances.size)],
        terms=_unstructured,
    ),
    CovarianceStructure(
        name="toeplitz-heterogeneous",
        label="heterogeneous Toeplitz",
        sas="TOEPH",
        ordered=True,
        start=lambda variances: np.append(variances, np.zeros(variances.size - 1)),
        terms=lambda theta, m: _scaled(theta[:m], _banded_correlation(theta[m:], m)),
    ),
    CovarianceStructure(
        name="ar1-heterogeneous",
        label="heterogeneous first-order autoregressive",
        sas="ARH(1)",
        ordered=True,
        start=lambda variances: np.append(variances, 0),
        terms=lambda theta, m: _scaled(theta[:m], _decaying_correlation(theta[m:], m)),
    ),
    CovarianceStructure(
        name="cs-heterogeneous",
        label="heterogeneous compound symmetry",
        sas="CSH",
        ordered=False,
        start=lambda variances: np.append(variances, 0),
        terms=lambda theta, m: _scaled(theta[:m], _common_correlation(theta[m:], m)),
    ),
    CovarianceStructure(
        name="toeplitz",
        label="Toeplitz",
        sas="TOEP",
        ordered=True,
        start=lambda variances: np.append(variances.mean(), np.zeros(variances.size - 1)),
        terms=_toeplitz,
    ),
    CovarianceStructure(
        name="ar1",
        label="first-order autoregressive",
        sas="AR(1)",
        ordered=True,
        start=lambda variances: np.array([variances.mean(), 0]),
        terms=lambda theta, m: _scaled(theta[:1], _decaying_correlation(theta[1:], m)),
    ),
    CovarianceStructure(
        name="cs",
        label="compound symmetry",
        sas="CS",
        ordered=False,
        start=lambda variances: np.array([0, variances.mean()]),
        terms=_compound_symmetry,
    ),
)
STRUCTURES = {structure.name: structure for structure in _ALL}
