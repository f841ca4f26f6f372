"""Extra-binomial variation between clusters, which lie along the last axis. Nothing is truncated."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats, OneArm, Rows, quotient
from fourfold.stats._solver import find_root

# A dispersion below this is the rounding error of 0.
NO_DISPERSION = 1e-9
# The logarithms of the largest cluster's variance factor at which the search for τ looks for a bracket.
_LOOKS = (0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0, 20.0)


def critical_t(level: float, df: float) -> float:
    """The upper α/2 quantile of Student's t, which allows for a dispersion that was estimated."""
    return float(-special.stdtrit(df, (1 - level) / 2))


def pooled(clusters: OneArm, weights: Floats | float = 1.0) -> OneArm:
    """The weighted events and subjects of a group, whose quotient is its fitted risk."""
    return OneArm((weights * clusters.x).sum(axis=-1), (weights * clusters.n).sum(axis=-1))


def pearson(clusters: OneArm, weights: Floats | float = 1.0) -> Floats:
    """X² = Σ w(x − np)²/(npq), around the group's weighted risk p."""
    x, n, p = clusters.x, clusters.n, pooled(clusters, weights).p[..., None]
    return np.asarray((weights * quotient((x - n * p) ** 2, n * p * (1 - p))).sum(axis=-1))


def residual_df(groups: Sequence[OneArm]) -> int:
    return sum(group.n.shape[-1] - 1 for group in groups)


def wedderburn_phi(groups: Sequence[OneArm]) -> Floats:
    """The one φ of these groups: X² over its degrees of freedom."""
    df = residual_df(groups)
    return np.asarray(sum(pearson(group) for group in groups) / (df or np.nan))


def design_effect(clusters: OneArm) -> Floats:
    """Rao and Scott's d = m/(m − 1) · Σ(x − np)²/(pqΣn), for a group of m clusters."""
    m, whole = clusters.n.shape[-1], pooled(clusters)
    squares = ((clusters.x - clusters.n * whole.p[..., None]) ** 2).sum(axis=-1)
    return np.asarray(m / (m - 1 or np.nan) * quotient(squares, whole.x * (1 - whole.p)))


def williams_weights(n: Floats, tau: Floats) -> Floats:
    return 1 / (1 + tau[..., None] * (n - 1))


def williams_tau(groups: Sequence[OneArm]) -> Floats:
    """The one τ of these groups, with each group's risk refitted at every τ."""
    df = residual_df(groups)

    def excess(tau: Floats, rows: Rows) -> Floats:
        chi_square = sum(pearson(group[rows], williams_weights(group.n[rows], tau)) for group in groups)
        return np.asarray(chi_square - (df or np.nan))

    return tau_at_root(excess, np.stack([group.n.max(axis=-1) for group in groups]).max(axis=0))


def tau_at_root(excess: Callable[[Floats, Rows], Floats], largest: Floats) -> Floats:
    """The τ nearest 0 at which `excess`, X² less its degrees of freedom, is 0 and every weight is positive.

    It is NaN where there is none. Where the `largest` cluster is one subject, τ changes no weight and is 0.
    """

    def tau(log_factor: Floats, rows: Rows) -> Floats:
        return np.where(largest[rows] > 1, np.expm1(log_factor) / (largest[rows] - 1), 0.0)

    def f(log_factor: Floats, rows: Rows) -> Floats:
        return excess(tau(log_factor, rows), rows)

    everything = slice(None)
    near, far = np.zeros_like(largest), np.zeros_like(largest)
    direction = np.sign(f(near, everything))
    rows = np.flatnonzero((np.abs(direction) == 1) & (largest > 1))
    for look in _LOOKS:
        if rows.size:
            near[rows], far[rows] = far[rows], direction[rows] * look
            rows = rows[np.sign(f(far[rows], rows)) == direction[rows]]
    return tau(find_root(f, near, far, atol=1e-13), everything)
