"""Newton's method with step halving, which every regression fit uses."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fourfold.stats import Floats

_MOST_STEPS = 100
_MOST_HALVINGS = 60
_SMALL_STEP = 1e-9


class LikelihoodPoint(NamedTuple):
    """A log-likelihood at one point, with its gradient and minus its Hessian."""

    value: float
    score: Floats
    information: Floats


class Summit(NamedTuple):
    """Where the search ended."""

    coefficients: Floats
    curve: LikelihoodPoint
    converged: bool


Objective = Callable[[Floats], LikelihoodPoint]


def maximise(objective: Objective, start: Floats, *, settled: float = 0.0) -> Summit:
    """Climb until no coefficient would move by more than 1e-9.

    Where the value has a limit and the coefficients have none, pass `settled`: the search then also stops once less
    than that is left to gain.
    """
    at, curve = start, objective(start)
    for _ in range(_MOST_STEPS):
        if not (np.isfinite(curve.value) and np.isfinite(curve.information).all()):
            break
        step = _uphill(curve)
        done = np.abs(step).max() <= _SMALL_STEP or 0 <= step @ curve.score < settled
        # Near the top, a true gain is smaller than the rounding error of the value.
        floor = curve.value - 1e-11 * (1 + abs(curve.value))
        for _ in range(_MOST_HALVINGS):
            if (reached := objective(at + step)).value >= floor:
                break
            step = step / 2
        else:
            return Summit(at, curve, bool(done))
        at, curve = at + step, reached
        if done:
            return Summit(at, curve, True)
    return Summit(at, curve, False)


def _uphill(curve: LikelihoodPoint) -> Floats:
    """Newton's step. Where the curve is not concave, each curvature is taken by its size, so that the step climbs."""
    try:
        np.linalg.cholesky(curve.information)
        return np.asarray(np.linalg.solve(curve.information, curve.score), dtype=float)
    except np.linalg.LinAlgError:
        curvatures, axes = np.linalg.eigh(curve.information)
        sizes = np.maximum(np.abs(curvatures), 1e-14 * np.abs(curvatures).max())
        return np.asarray(axes @ (curve.score @ axes / sizes))


def inverse(information: Floats) -> Floats:
    """The covariance that an information matrix stands for, or NaN where it is singular."""
    try:
        return np.asarray(np.linalg.inv(information), dtype=float)
    except np.linalg.LinAlgError:
        return np.full_like(information, np.nan)
