"""Runs a checked request on the score engine, and lays the numbers out as ratesci does."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fourfold._errors import InputError, first_few, warn
from fourfold.compat.ratesci._arguments import Request
from fourfold.compat.ratesci._result import ScoreResult
from fourfold.stats import Bools, Floats, Limits, OneArm, TwoArms
from fourfold.stats._score import (
    FixedEffect,
    Pooling,
    RandomEffects,
    Score,
    contributions,
    fixed_effect_estimate,
    heterogeneity,
    invert,
    limits,
    pooled_score,
    prepared,
    qualitative_interaction,
    warn_of_collapse,
    warn_of_disagreement,
    weighted_tau2,
)


def analysed(request: Request) -> tuple[ScoreResult, Score]:
    """The result, and the statistic that it came from."""
    if request.pooling is None:
        return _tables(request, request.counts)
    pooling = request.pooling
    counts, retained = prepared(request.model, request.counts[np.newaxis], pooling)
    _check_strata(request, pooling, counts, retained)
    kept = np.flatnonzero(retained)
    tables = counts[0][kept]
    if kept.size == 1:
        warn("Only one stratum is left, so it was analysed as a single table.")
        return _tables(request, tables)
    pooling = replace(pooling, weights=None if pooling.weights is None else pooling.weights[:, kept])
    score = pooled_score(request.model, tables[np.newaxis], retained[:, kept], request.how, pooling)
    return _strata(request, score, tables, kept), score


def _check_strata(request: Request, pooling: Pooling, counts: Any, retained: Bools) -> None:
    if pooling.weights is not None and not pooling.weights[retained].any():
        raise InputError("wt gives no weight to any stratum that is in the analysis. Make one above 0.")
    if not retained.any():
        raise InputError("Every stratum has an empty arm, so there is nothing to estimate.")
    if request.prediction and retained.sum() == 2:
        raise InputError("prediction=True needs three strata, but there are two. Remove it.")
    if (
        request.contrast == "RD"
        and pooling.inverse
        and pooling.weights is None
        and (counts.events[retained] == 0).any()
    ):
        raise InputError(
            f"With sda=0 a stratum with no events has an infinite {request.weighting} weight at a difference of 0. "
            "Remove sda, or use weighting='MH'."
        )
    if not retained.all():
        dropped = first_few(np.flatnonzero(~retained).tolist())
        warn(f"A stratum with an empty arm, no weight or no information was left out, at position {dropped}.")
    if request.contrast == "p" and request.how.continuity and retained.sum() > 1:
        warn("For a single rate over strata, cc changes only the limits of each stratum.")


def _tables(request: Request, tables: OneArm | TwoArms) -> tuple[ScoreResult, Score]:
    score = Score(request.model, tables, request.how)
    found = invert(score, request.level, None)
    observed = _rates(tables)
    fitted = np.where(_has_fit(score, found), _fitted(score, score.moments(_estimate(found)).fit), observed)
    estimates = _interval(found, request.level) | _count_columns(tables, "")
    estimates |= _numbered("hat", observed) | _numbered("mle", fitted)
    return _result(request, score, found, estimates), score


def _strata(request: Request, score: FixedEffect, tables: OneArm | TwoArms, kept: Any) -> ScoreResult:
    found = invert(score, request.level, None)
    estimate = _estimate(found)
    w = score.weights(estimate)[0]
    fitted = np.where(_has_fit(score, found), _fitted(score, score.by_stratum(estimate)[0].fit)[:, 0] @ w, np.nan)
    estimates = _interval(found, request.level) | _numbered("hat", _rates(tables) @ w) | _numbered("mle", fitted)
    result = replace(_result(request, score, found, estimates), weighting=request.weighting)
    if isinstance(score, RandomEffects):
        warn_of_collapse(score, found)
        if request.prediction:
            result = replace(result, prediction=_prediction(score, estimate, request.level))
    return replace(result, **_agreement(request, score, estimate, tables, w, kept))


def _prediction(score: RandomEffects, estimate: Floats, level: float) -> pd.DataFrame:
    lower, upper = limits(score.predicting(), estimate, level)
    if np.isnan([lower, upper]).any():
        warn(
            "A prediction limit is NaN: with these weights ratesci's τ² has no positive denominator there. "
            "Use weighting='IVS'."
        )
    return pd.DataFrame({"lower": lower, "upper": upper})


def _agreement(
    request: Request, score: FixedEffect, estimate: Floats, tables: OneArm | TwoArms, w: Floats, kept: Any
) -> dict[str, Any]:
    """`Qtest` and `stratdata`, which belong to the fixed-effect estimate."""
    fixed, centre = score.fixed(), fixed_effect_estimate(score, estimate)
    parts = contributions(fixed, centre)
    spread = heterogeneity(parts)
    qc, p_qc = qualitative_interaction(fixed, parts, _inside(request, request.theta0))
    q_test: dict[str, Any] = {"Q": spread.q, "Q_df": spread.df, "pval_het": spread.p_value, "I2": spread.i2}
    q_test |= {"tau2": weighted_tau2(fixed, parts), "Qc": qc, "pval_qualhet": p_qc}
    alone = invert(Score(request.model, tables, request.how), request.level, None)
    by_stratum = {
        **_count_columns(tables, "j"),
        **_numbered("hatj", _rates(tables)),
        "wt_fixed": parts.raw[0],
        "wtpct_fixed": 100 * fixed.weights(centre)[0],
        "wtpct_rand": 100 * w,
        "theta_j": alone.score_estimate,
        "lower_j": alone.lower,
        "upper_j": alone.upper,
        "V_j": np.where(fixed.active, parts.variance, np.inf)[0],
        "Stheta_j": np.where(fixed.active, parts.score, 0.0)[0],
        "Q_j": parts.q[0],
    }
    return {
        "Qtest": pd.Series({name: value[0] for name, value in q_test.items()}),
        "stratdata": pd.DataFrame(by_stratum, index=kept),
    }


def _result(request: Request, score: Score, found: Limits, estimates: dict[str, Any]) -> ScoreResult:
    pval = None if score.how.simple_skew else _tests(request, score, found)
    return ScoreResult(estimates=pd.DataFrame(estimates), pval=pval, call=pd.Series(request.call))


def _tests(request: Request, score: Score, found: Limits) -> pd.DataFrame:
    """The two-sided test is always of no effect. Only the one-sided tests are of `theta0`."""
    two_sided = one_sided = score.test(np.full(len(score), request.no_effect))
    if (request.theta0 != request.no_effect).any():
        one_sided = score.test(_inside(request, request.theta0))
    warn_of_disagreement(one_sided, request.theta0, found.lower, found.upper, request.level)
    assert two_sided.statistic is not None
    columns = {"chisq": two_sided.statistic**2, "pval2sided": two_sided.p_value, "theta0": request.theta0}
    tails = {"scorenull": one_sided.statistic, "pval_left": one_sided.p_less, "pval_right": one_sided.p_greater}
    return pd.DataFrame({**columns, **tails})


def _inside(request: Request, theta: Floats) -> Floats:
    """At a ratio of exactly 0 the score can be 0/0, so its limit is taken."""
    return np.maximum(theta, 1e-60) if request.contrast in ("RR", "OR") else theta


def _estimate(found: Limits) -> Floats:
    assert found.score_estimate is not None
    return found.score_estimate


def _has_fit(score: Score, found: Limits) -> Bools:
    estimate = _estimate(found)
    return np.isfinite(np.log(estimate) if score.model.contrast in ("ratio", "odds-ratio") else estimate)


def _interval(found: Limits, level: float) -> dict[str, Any]:
    return {"lower": found.lower, "est": found.score_estimate, "upper": found.upper, "level": level}


def _rates(tables: OneArm | TwoArms) -> Floats:
    """One row a group."""
    return np.array([tables.p] if isinstance(tables, OneArm) else [tables.p1, tables.p2])


def _fitted(score: Score, fit: Any) -> Floats:
    return np.array([fit.p1] if isinstance(score.counts, OneArm) else [fit.p1, fit.p2])


def _numbered(suffix: str, rates: Floats) -> dict[str, Any]:
    return {f"p{group}{suffix}": rate for group, rate in enumerate(rates, start=1)}


def _count_columns(tables: OneArm | TwoArms, suffix: str) -> dict[str, Any]:
    names = (name + suffix for name in ("x1", "n1", "x2", "n2"))
    return dict(zip(names, vars(tables).values(), strict=False))
