"""cicalc's Mantel–Haenszel and score intervals over strata. Unlike fourfold's own, a difference is not cut at ±1."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.compat._shared import choice, flag
from fourfold.compat.cicalc._arguments import checked_delta, delta_fields, figures, level_of
from fourfold.compat.cicalc._result import CicalcResult, named, result
from fourfold.compat.cicalc._subjects import Values, tally
from fourfold.stats import (
    common_risk_difference,
    common_risk_ratio,
    independent_variance,
    mh_risk_ratio,
    sato_variance,
    wald_limits,
)


@named
def ci_prop_diff_mh_strata(
    x: Values,
    by: Values,
    strata: Values,
    conf_level: float = 0.95,
    sato_var: bool = True,
    data: pd.DataFrame | None = None,
) -> CicalcResult:
    """The Mantel–Haenszel difference, group 1 − group 2, with the two-sided test of no difference.

    The variance is Sato's, or without `sato_var` that of independent binomials.
    """
    sato, level = flag("sato_var", sato_var), level_of(conf_level)
    counts = tally(data, x=x, by=by, strata=strata)
    found = common_risk_difference(**vars(counts.arms), method="mh-sato" if sato else "mh-independent", level=level)
    with np.errstate(all="ignore"):
        variance = sato_variance(counts.arms) if sato else independent_variance(counts.arms)
    uncut = wald_limits(found.estimate, variance, level)
    return result(
        f"Mantel-Haenszel Risk Difference Confidence Interval, {'Sato Variance' if sato else 'Independent Binomial'}",
        counts,
        level,
        (found.estimate, uncut.lower, uncut.upper),
        variance=float(variance),
        statistic=found.statistic,
        p_value=found.p_value,
        weights=counts.by_stratum(np.asarray(found.weights)),
        reason=found.reason,
    )


@named
def ci_prop_diff_mn_strata(
    x: Values,
    by: Values,
    strata: Values,
    method: str = "score",
    conf_level: float = 0.95,
    delta: ArrayLike | None = None,
    data: pd.DataFrame | None = None,
) -> CicalcResult:
    """The stratified Miettinen–Nurminen interval for group 1 − group 2, or with "summary score" SAS's CL=SCORE.

    For both, the test at each `delta` is the stratified score test, so it can disagree with a summary score
    interval. `p_value` is one-sided, in whichever direction the data lean: read it with the sign of `statistic`.
    The "score" `weights` are n₁n₂/N, and do not sum to 1.
    """
    method = choice("method", method, ("score", "summary score"))
    level, null = level_of(conf_level), checked_delta(delta)
    counts = tally(data, x=x, by=by, strata=strata)
    found = score = common_risk_difference(**vars(counts.arms), method="mn", level=level, null=null)
    weights = counts.arms.mh_weights
    if method == "summary score":
        found = common_risk_difference(**vars(counts.arms), method="summary-score", level=level)
        weights = np.asarray(found.weights)
    title = f"Stratified {method.title()} Miettinen-Nurminen Confidence Interval"
    return result(title, counts, level, figures(found), weights=counts.by_stratum(weights), **delta_fields(null, score))


@named
def ci_rel_risk_cmh_strata(
    x: Values, by: Values, strata: Values, conf_level: float = 0.95, data: pd.DataFrame | None = None
) -> CicalcResult:
    """The Mantel–Haenszel risk ratio, group 1 / group 2. `variance` is that of its logarithm."""
    counts, level = tally(data, x=x, by=by, strata=strata), level_of(conf_level)
    if not counts.arms.x2.any():
        raise InputError(
            f"The group {counts.groups[1]!r} has no responder in the strata that are compared, so the ratio's "
            "denominator is 0. Use fourfold.common_risk_ratio with method='mn', which gives a lower limit."
        )
    found = common_risk_ratio(**vars(counts.arms), method="mh", level=level)
    with np.errstate(all="ignore"):
        _, variance = mh_risk_ratio(counts.arms)
    return result(
        "Mantel-Haenszel Common Relative Risk Confidence Interval",
        counts,
        level,
        (0.0, 0.0, np.nan) if found.estimate == 0 else figures(found),
        operator="/",
        variance=float(variance),
        reason=found.reason,
    )
