"""The weights of the strata. All but the Mantel–Haenszel weights and the user's own depend on θ."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from fourfold.stats._counts import Bools, Floats, OneArm, TwoArms
from fourfold.stats._score._fitted import Fitted
from fourfold.stats._score._models import Moments, ScoreModel
from fourfold.stats._strata import total

INVERSE = ("ivs", "inv")
_MOST_STEPS = 1000


def normalised(raw: Floats) -> Floats:
    """Weights that sum to 1. Strata of infinite weight share all of it, and with no weight at all they are NaN."""
    whole = total(raw)[:, None]
    if np.isinf(whole).any():
        raw = np.where(np.isinf(whole), np.isinf(raw), raw)
        whole = total(raw)[:, None]
    return raw / whole


def mantel_haenszel(counts: OneArm | TwoArms) -> Floats:
    return counts.n if isinstance(counts, OneArm) else counts.mh_weights


def _fit(each: Moments) -> Fitted:
    assert each.fit is not None
    return each.fit


def _inverse_variance_of_score(model: ScoreModel, counts: Any, theta: Floats, each: Moments, active: Bools) -> Floats:
    return 1.0 / each.variance


def _inverse_variance(model: ScoreModel, counts: Any, theta: Floats, each: Moments, active: Bools) -> Floats:
    """As `ivs`, without the factor N/(N − 1)."""
    return each.factor / each.variance


def _tang(model: ScoreModel, arms: TwoArms, theta: Floats, each: Moments, active: Bools) -> Floats:
    return arms.mh_weights / ((_fit(each).q1 + _fit(each).q2) / 2)


def _miettinen_nurminen(model: ScoreModel, arms: TwoArms, theta: Floats, each: Moments, active: Bools) -> Floats:
    """c₂/(c₁/n₁ + a₂c₂/n₂), where cᵢ comes from the weighted mean of the fitted rates: a fixed point."""
    if model.contrast == "odds-ratio":
        return each.factor / (theta * each.variance)
    ratio, fit = model.contrast == "ratio", np.array(_fit(each))
    first, second = 1.0 / arms.n1, (theta if ratio else 1.0) / arms.n2
    c1 = c2 = np.ones_like(theta)
    w = np.zeros_like(first)
    for _ in range(_MOST_STEPS):
        raw = active / (c1 * first + c2 * second)  # without the factor c₂, which can be 0
        before, w = w, normalised(raw)
        if not (np.abs(w - before) > 1e-14).any():
            break
        p1, q1, p2, q2 = total(w * fit)[..., None]
        c1, c2 = (q1, q2) if ratio else (p1 * q1, p2 * q2)
        c1, c2 = np.where(c1 + c2 == 0, 1.0, (c1, c2))
    return np.maximum(c2, 1e-100) * raw  # a trace of c₂ keeps the weights in proportion


VARYING: Mapping[str, Callable[[ScoreModel, Any, Floats, Moments, Bools], Floats]] = {
    "ivs": _inverse_variance_of_score,
    "inv": _inverse_variance,
    "mn": _miettinen_nurminen,
    "tang": _tang,
}
