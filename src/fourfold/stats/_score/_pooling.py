"""Prepares the strata for a pooled score analysis, and runs it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fourfold._errors import InputError, nearest_first, warn
from fourfold.stats._counts import Bools, Floats, TwoArms
from fourfold.stats._outcomes import Limits
from fourfold.stats._score._engine import invert, ordinary_estimate, score_estimate
from fourfold.stats._score._heterogeneity import contributions, heterogeneity
from fourfold.stats._score._models import Corrections, ScoreModel
from fourfold.stats._score._strata import FixedEffect, RandomEffects
from fourfold.stats._score._weights import INVERSE, VARYING, mantel_haenszel


@dataclass(frozen=True, kw_only=True, eq=False)
class Pooling:
    """How to combine strata. `weights` replaces those of `weighting`, which still decides the other defaults."""

    weighting: str
    weights: Floats | None = None
    random: bool = False
    sparse: float | None = None  # added to each cell of a stratum with no events
    full: float | None = None  # added to each cell of a stratum with only events
    tang_scale: bool = True  # for a ratio with inverse-variance weights
    drop_uninformative: bool = False

    @property
    def inverse(self) -> bool:
        return self.weighting in INVERSE


def prepared(model: ScoreModel, counts: Any, pooling: Pooling) -> tuple[Any, Bools]:
    """The counts after the sparse-data adjustments, and which strata are retained."""
    present = (counts.n1 > 0) & (counts.n2 > 0) if isinstance(counts, TwoArms) else counts.n > 0
    if pooling.random and pooling.weights is not None:
        present &= pooling.weights > 0  # or a stratum that adds nothing to the spread would add a degree of freedom
    if not isinstance(counts, TwoArms):
        return counts, present
    added = present * _addition(model, counts, pooling)
    if model.poisson and added.any():
        warn(
            "A stratum with no events was given added events and exposure, so that its weight is finite. "
            "The result then depends on the unit of time. Mantel–Haenszel weights need no such addition."
        )
    adjusted = counts.plus(responders=added, non_responders=added)
    informative = present & ~model.boundaries(adjusted).uninformative
    if not _drops_uninformative(model, pooling):
        return adjusted, present
    return adjusted, np.where(informative.any(axis=1, keepdims=True), informative, present)


def _addition(model: ScoreModel, arms: TwoArms, pooling: Pooling) -> Floats:
    """A stratum with no variance at no effect would take an infinite inverse-variance weight there."""
    sparse = 0.5 * (pooling.inverse and model.contrast == "difference") if pooling.sparse is None else pooling.sparse
    full = 0.5 * (pooling.inverse and model.contrast != "odds-ratio") if pooling.full is None else pooling.full
    return np.where(arms.events == 0, sparse, np.where(arms.events == arms.total, 0.0 if model.poisson else full, 0.0))


def _drops_uninformative(model: ScoreModel, pooling: Pooling) -> bool:
    if pooling.random or pooling.drop_uninformative:
        return True
    if model.contrast == "odds-ratio":
        return pooling.weighting == "mh" or pooling.weights is not None
    return pooling.inverse and not pooling.tang_scale


def pooled_score(model: ScoreModel, counts: Any, active: Bools, how: Corrections, pooling: Pooling) -> FixedEffect:
    """The statistic over prepared strata."""
    how = replace(how, tang_scale=model.contrast == "ratio" and pooling.inverse and pooling.tang_scale)
    if pooling.random:
        how = replace(how, simple_skew=False)  # the random-effects statistic has no skewness term
    if how.tang_scale or model.contrast == "odds-ratio":
        active = active & ~model.boundaries(counts).uninformative  # its variance is infinite
    if not active.all():
        # Any ordinary table will do in a place that has no weight. It keeps NaN out of the sums.
        counts = type(counts)(*[np.where(active, v, 1.0 + i % 2) for i, v in enumerate(vars(counts).values())])
    if pooling.weights is not None:
        weighting, given = "user", pooling.weights
    else:
        weighting = pooling.weighting
        given = np.ones(active.shape) if weighting in VARYING else mantel_haenszel(counts)
    return (RandomEffects if pooling.random else FixedEffect)(model, counts, how, weighting, active, active * given)


def pooled_limits(
    model: ScoreModel,
    counts: Any,
    how: Corrections,
    level: float,
    null: Floats | None,
    weighting: str | Floats,
    *,
    random: bool = False,
) -> Limits:
    """A stratified score method of the catalogue."""
    if isinstance(weighting, str):
        pooling = Pooling(weighting=_checked_weighting(model, weighting), random=random)
    else:
        pooling = Pooling(weighting="mh", weights=weighting, random=random)
    score = pooled_score(model, *prepared(model, counts, pooling), how, pooling)
    found = invert(score, level, null)
    assert found.score_estimate is not None
    if random:
        warn_of_collapse(score, found)
    spread = heterogeneity(contributions(score.fixed(), fixed_effect_estimate(score, found.score_estimate)))
    return replace(found, weights=score.weights(found.score_estimate), heterogeneity=spread)


def fixed_effect_estimate(score: FixedEffect, own_estimate: Floats) -> Floats:
    """Where heterogeneity is measured, with random effects too."""
    if not isinstance(score, RandomEffects):
        return own_estimate
    return score_estimate(score.fixed(), ordinary_estimate(score.fixed()))


def warn_of_collapse(score: FixedEffect, found: Limits) -> None:
    """Warn where the spread between the strata gives the random-effects interval no sound standard error."""
    u, rules = score.model.scale.u, score.boundaries()
    if ((rules.at_zero != rules.at_infinity) & score.is_pooled()).any():
        warn(
            "The ratio is 0 or infinite in every stratum, so the spread between the strata does not measure its "
            "error, and the random-effects limits cannot be trusted. Use a fixed-effect method, such as 'scas'."
        )
    if ((found.lower == found.upper) | (u(found.upper) - u(found.lower) < 1e-6 * score.axis().error)).any():
        warn(
            "Every stratum has the same score at the estimate, so the random-effects interval has collapsed to a "
            "point. Use a fixed-effect method, such as 'scas'."
        )


def _checked_weighting(model: ScoreModel, name: str) -> str:
    names = ["mh", *INVERSE] if model.contrast == "proportion" else ["mh", *INVERSE, "mn"]
    if name not in names:
        raise InputError(
            f"weighting={name!r} is not a weighting of this function. "
            f"Choose one of: {', '.join(nearest_first(name, names))}; or give one weight a stratum."
        )
    return name
