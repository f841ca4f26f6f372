"""Ordinary least squares, on which ANCOVA rests and from which the MMRM starts."""

from dataclasses import dataclass

import numpy as np

from fourfold.stats import Floats

# Residuals under this share of the largest outcome are rounding error, and the fit is exact.
_ROUNDING = 1e-13


@dataclass(frozen=True, kw_only=True, eq=False)
class LeastSquares:
    """A fit by least squares.

    With X = QR, `effects` is Q′y: the square of each is what its column adds to the earlier ones' sum of squares.
    """

    q: Floats
    r: Floats
    effects: Floats
    residuals: Floats

    @property
    def df(self) -> int:
        return len(self.residuals) - len(self.effects)


def least_squares(x: Floats, y: Floats) -> LeastSquares:
    """Fit y to the columns of `x`, which must be independent. An exact fit has residuals of exactly 0."""
    q, r = np.linalg.qr(x)
    effects = q.T @ y
    residuals = y - q @ effects
    residuals -= q @ (q.T @ residuals)  # once more, for what rounding left
    if np.abs(residuals).max() <= _ROUNDING * np.abs(y).max():
        residuals = np.zeros_like(residuals)
    return LeastSquares(q=q, r=r, effects=effects, residuals=residuals)
