"""Limits and a test from the profile of a log-likelihood (Venzon and Moolgavkar 1988)."""

from collections.abc import Sequence

import numpy as np

from fourfold.models.regression._frame import NotEstimable
from fourfold.models.regression._newton import LikelihoodPoint, Objective, Summit, maximise
from fourfold.stats import Floats

NO_PROFILE = "The profile likelihood could not be followed far enough to give a limit or the test."
_MOST_STRIDES = 40


class CoefficientProfile:
    """The greatest log-likelihood with one coefficient held, and all others refitted.

    Each refit starts from the nearest one so far, and also from `restarts` where the objective may have two maxima.
    """

    def __init__(
        self, objective: Objective, top: Summit, held: int, std_error: float, restarts: Sequence[Floats] = ()
    ) -> None:
        self._objective, self._top, self._held, self._restarts = objective, top, held, restarts
        self._estimate = float(top.coefficients[held])
        self._stride = std_error
        self._free = np.arange(len(top.coefficients)) != held
        self._solved = {self._estimate: top.coefficients[self._free]}

    def statistic(self, value: float) -> float:
        """sign(b − t)√D(t), where D is twice the fall from the maximum. NaN if the refit fails."""
        try:
            return self._signed_root(value)
        except NotEstimable:
            return np.nan

    def limit(self, z: float) -> float:
        """Where the statistic is z: the lower limit for a positive z. NaN if it is not found."""
        from scipy.optimize import brentq  # slow to import

        inner, stride = self._estimate, -z * self._stride
        try:
            for _ in range(_MOST_STRIDES):
                outer = inner + stride
                if abs(self._signed_root(outer)) >= abs(z):
                    return float(brentq(lambda value: self._signed_root(value) - z, inner, outer, xtol=1e-11))
                inner, stride = outer, 1.3 * stride
        except NotEstimable:
            pass
        return np.nan

    def _signed_root(self, value: float) -> float:
        def curve(others: Floats) -> LikelihoodPoint:
            whole = self._objective(np.insert(others, self._held, value))
            return LikelihoodPoint(
                whole.value, whole.score[self._free], whole.information[np.ix_(self._free, self._free)]
            )

        nearest = self._solved[min(self._solved, key=lambda solved: abs(solved - value))]
        refits = (
            maximise(curve, start, settled=1e-18) for start in (nearest, *(r[self._free] for r in self._restarts))
        )
        best = max((each for each in refits if each.converged), key=lambda each: each.curve.value, default=None)
        if best is None:
            raise NotEstimable(NO_PROFILE)
        self._solved[value] = best.coefficients
        fall = self._top.curve.value - best.curve.value
        if abs(self._estimate - value) < 1e-6 * self._stride:  # so near, the fall is lost in rounding
            return (self._estimate - value) / self._stride
        return float(np.sign(self._estimate - value) * np.sqrt(2 * max(fall, 0.0)))
