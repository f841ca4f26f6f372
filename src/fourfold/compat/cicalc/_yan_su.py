"""cicalc's stratified Wilson and Newcombe intervals, with its iterated weights."""

from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fourfold._errors import InputError, warn
from fourfold.compat._shared import choice, flag
from fourfold.compat.cicalc._arguments import level_of
from fourfold.compat.cicalc._proportion import titled
from fourfold.compat.cicalc._result import CicalcResult, named, result
from fourfold.compat.cicalc._subjects import Values, tally
from fourfold.stats import (
    Floats,
    OneArm,
    as_floats,
    stratified_newcombe_limits,
    stratified_wilson_limits,
    stratified_z,
    wilson_limits,
)

_SETTLED = 0.001
_SUM_TOLERANCE = 1.5e-8


@named
def ci_prop_wilson_strata(
    x: Values,
    strata: Values,
    weights: ArrayLike | None = None,
    conf_level: float = 0.95,
    max_iterations: int = 10,
    correct: bool = False,
    data: pd.DataFrame | None = None,
) -> CicalcResult:
    """Yan and Su's stratified Wilson interval. `estimate` is the crude proportion, whatever the weights.

    `weights` follow the sorted strata and sum to 1. Without them, the weights are iterated, but the adjusted
    quantile z* stays that of equal weights, as in cicalc and tern. **With unequal strata that interval is too
    short**: at sizes of 400, 10 and 10, a 95% interval covers about 91.5%. To mend that, pass the result's
    `weights` back, or use `fourfold.common_proportion`.
    """
    counts, level = tally(data, x=x, strata=strata), level_of(conf_level)
    arm, correct = counts.pooled, flag("correct", correct)
    _require_variation(arm, "x", "common_proportion with method='wilson'")
    with np.errstate(all="ignore"):
        if weights is None:
            w = _iterated_weights(arm, level, _checked_rounds(max_iterations))
            z = stratified_z(arm, np.ones_like(w), level)
        else:
            w = _checked_weights(weights, counts.strata)
            z = stratified_z(arm, w, level)
        limits = stratified_wilson_limits(arm, w, np.asarray(z), _shift(arm, correct))
    found = (arm.x.sum() / arm.n.sum(), *limits)
    return result(titled("Stratified Wilson", correct), counts, level, found, weights=counts.by_stratum(w))


@named
def ci_prop_diff_nc_strata(
    x: Values,
    by: Values,
    strata: Values,
    conf_level: float = 0.95,
    correct: bool = False,
    weights_method: str = "wilson",
    data: pd.DataFrame | None = None,
) -> CicalcResult:
    """Yan and Su's stratified Newcombe interval. `weights_method="cmh"` gives SAS's weights.

    **Unlike in every other function, the difference is the group that sorts last minus the one that sorts
    first**, and `n` and `N` are totals over both groups.
    """
    weights_method = choice("weights_method", weights_method, ("wilson", "cmh"))
    correct, level = flag("correct", correct), level_of(conf_level)
    counts = tally(data, x=x, by=by, strata=strata, last_first=True)
    arms = counts.arms
    for arm, group in zip((arms.first, arms.second), counts.groups, strict=True):
        _require_variation(arm, f"the group {group!r}", "common_risk_difference with method='newcombe'")
    with np.errstate(all="ignore"):
        if weights_method == "cmh":
            w = arms.mh_weights / arms.mh_weights.sum()
        else:
            w = _iterated_weights(OneArm(arms.events, arms.total), level, rounds=10)
        limits = stratified_newcombe_limits(arms, w, level, (_shift(arms.first, correct), _shift(arms.second, correct)))
        estimate = w @ (arms.p1 - arms.p2)
    n, size = int(counts.x.sum()), int(counts.n.sum())
    title = titled("Stratified Newcombe", correct)
    return result(title, counts, level, (estimate, *limits), weights=counts.by_stratum(w), n=n, N=size)


def _shift(arm: OneArm, correct: bool) -> Floats:
    """R's prop.test drops its continuity correction where exactly half respond."""
    return np.where(correct & (2 * arm.x != arm.n), 0.5, 0.0)


def _iterated_weights(arm: OneArm, level: float, rounds: int) -> Floats:
    """Weights inverse to the squared width of each stratum's Wilson interval. The stopping rule is cicalc's."""
    weights = np.full(len(arm), 1 / len(arm))
    for _ in range(rounds):
        lower, upper = wilson_limits(arm.x, arm.n, stratified_z(arm, weights, level))
        precision = (upper - lower) ** -2
        previous, weights = weights, precision / precision.sum()
        if np.abs(weights - previous).sum() < _SETTLED:
            break
    else:
        warn(f"The weights had not settled after max_iterations={rounds}. The last ones were used.")
    return weights


def _require_variation(arm: OneArm, whose: str, native: str) -> None:
    if ((arm.x == 0) | (arm.x == arm.n)).all():
        raise InputError(
            f"In every stratum, {whose} has either no responder or only responders, so cicalc's adjusted "
            f"quantile is 0/0. Use fourfold.{native}, which has a rule for such data."
        )


def _checked_rounds(given: object) -> int:
    if isinstance(given, bool) or not isinstance(given, Real) or not (float(given).is_integer() and float(given) > 0):
        raise InputError(f"max_iterations must be a whole number above 0, but max_iterations={given!r:.80}.")
    return int(float(given))


def _checked_weights(given: ArrayLike, strata: list[object]) -> Floats:
    if isinstance(given, pd.Series) and set(given.index) == set(strata) and list(given.index) != strata:
        warn("The index of weights lists the strata in another order, but weights go by position in the sorted strata.")
    weights = np.atleast_1d(as_floats("weights", given))
    if weights.shape != (len(strata),):
        raise InputError(
            f"weights must have one value for each of the {len(strata)} strata, but weights={given!r:.80}."
        )
    if not (((weights >= 0) & (weights <= 1)).all() and abs(weights.sum() - 1) <= _SUM_TOLERANCE):
        raise InputError(
            f"weights must lie between 0 and 1 and sum to 1, but weights={given!r:.80}. Divide them by their sum."
        )
    return weights
