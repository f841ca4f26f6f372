"""Rate ratios and each arm's rate, from a log-linear model of counts with the time as its offset."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fourfold._errors import warn
from fourfold.models._design import Margins, checked_margins, estimable
from fourfold.models._inference import wald_fields
from fourfold.models._results import ArmComparison
from fourfold.models._subjects import Subjects
from fourfold.models.regression._comparison import (
    NO_VARIANCE,
    counts_by_arm,
    no_arm_estimates,
    no_effect_estimate,
    ratio_of_coefficients,
    standard_error,
)
from fourfold.models.regression._declared import ADJUSTED_RATE_RATIO
from fourfold.models.regression._frame import FittedModel, ModelFrame, NotEstimable
from fourfold.models.regression._glm import POISSON
from fourfold.models.regression._negative_binomial import NegativeBinomial
from fourfold.stats import Citation, Floats

_LAWLESS = Citation("Lawless JF", 1987, "Canadian Journal of Statistics 15(3):209–225")
_RATE_IS_ZERO = "A level of a factor has no events, so the adjusted rate tends to 0 in every arm."
_RATE_NOT_ESTIMABLE = "The rate is not estimable with equal margins, as factors are nested. Pass margins='observed'."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RateComparison(ArmComparison):
    """Rate ratios. `dispersion` is φ of the quasi-Poisson model, k of the negative binomial, and otherwise None."""

    dispersion: float | None = None


class _CountFit(NamedTuple):
    coefficients: Floats
    covariance: Floats
    dispersion: float | None


@ADJUSTED_RATE_RATIO.method(
    "poisson",
    label="Poisson regression",
    origin=Citation("Frome EL", 1983, "Biometrics 39(3):665–674"),
    sas="PROC GENMOD: DIST=POISSON OFFSET=",
    r="stats::glm(family = poisson)",
)
def poisson(subjects: Subjects, level: float, *, null: float, margins: str) -> RateComparison:
    """The variance of a count is its mean."""

    def fit(model: FittedModel) -> _CountFit:
        return _CountFit(model.fit.coefficients, model.fit.covariance, None)

    return _rate_ratio(subjects, level, null, margins, fit, dispersed=False)


@ADJUSTED_RATE_RATIO.method(
    "quasi-poisson",
    label="Poisson regression, scaled by Pearson's chi-square",
    origin=Citation("Wedderburn RWM", 1974, "Biometrika 61(3):439–447"),
    sas="PROC GENMOD: DIST=POISSON OFFSET= PSCALE",
    r="stats::glm(family = quasipoisson)",
)
def quasi_poisson(subjects: Subjects, level: float, *, null: float, margins: str) -> RateComparison:
    """The variance is φμ, even if φ is under 1. Its n − p counts the rows that were set aside, as SAS and R do."""

    def fit(model: FittedModel) -> _CountFit:
        residuals, df = model.fit.residuals, subjects.n - model.frame.independent.sum()
        mu = model.y[model.matrix.rows] - residuals
        phi = float(np.sum(residuals**2 / mu, where=mu > 0) / df) if df > 0 else np.nan
        return _CountFit(model.fit.coefficients, phi * model.fit.covariance, phi)

    return _rate_ratio(subjects, level, null, margins, fit)


@ADJUSTED_RATE_RATIO.method(
    "negative-binomial",
    label="Negative binomial regression",
    origin=_LAWLESS,
    sas="PROC GENMOD: DIST=NEGBIN OFFSET=",
)
def negative_binomial(subjects: Subjects, level: float, *, null: float, margins: str) -> RateComparison:
    """The variance is μ + kμ². The covariance is from the observed information, and allows for estimating k."""
    return _rate_ratio(subjects, level, null, margins, lambda model: _negative_binomial(model, observed=True))


@ADJUSTED_RATE_RATIO.method(
    "negative-binomial-expected",
    label="Negative binomial regression, expected information",
    origin=_LAWLESS,
    sas=None,
    r="MASS::glm.nb",
)
def negative_binomial_expected(subjects: Subjects, level: float, *, null: float, margins: str) -> RateComparison:
    """The estimates of `negative-binomial`, with the covariance from the expected information."""
    return _rate_ratio(subjects, level, null, margins, lambda model: _negative_binomial(model, observed=False))


def _negative_binomial(model: FittedModel, *, observed: bool) -> _CountFit:
    rows = model.matrix.rows
    offset = np.log(_time(model.frame.subjects)[rows])
    likelihood = NegativeBinomial(model.matrix.x, model.y[rows], offset, model.fit.coefficients)
    best = likelihood.best()
    if best.k == 0:
        warn("The counts are not overdispersed: the dispersion is 0, and the result is the Poisson one.")
        return _CountFit(model.fit.coefficients, model.fit.covariance, 0.0)
    covariance = likelihood.observed_covariance(best) if observed else likelihood.expected_covariance(best)
    return _CountFit(best.coefficients, covariance, best.k)


def _time(subjects: Subjects) -> Floats:
    return subjects.numbers.get("time", np.ones(subjects.n))


def _rate_ratio(
    subjects: Subjects,
    level: float,
    null: float,
    margins: str,
    from_poisson: Callable[[FittedModel], _CountFit],
    *,
    dispersed: bool = True,
) -> RateComparison:
    weighting, time = checked_margins(margins), _time(subjects)
    try:
        model = ModelFrame(subjects).fit(subjects.outcome, POISSON, np.log(time))
        fit = from_poisson(model)
    except NotEstimable as reason:
        ratios, rates = no_effect_estimate(subjects, reason), no_arm_estimates(subjects, str(reason))
        dispersion = np.nan if dispersed else None
    else:
        ratios = ratio_of_coefficients(subjects, fit.coefficients, fit.covariance, level, null)
        rates, dispersion = _rates(model, fit, weighting, level), fit.dispersion
    by_arm = counts_by_arm(subjects, time=subjects.arm.totals(time), **rates)
    return RateComparison(**ratios, dispersion=dispersion, by_arm=by_arm)


def _rates(model: FittedModel, fit: _CountFit, margins: Margins, level: float) -> dict[str, Any]:
    """exp of each arm's LS mean: its rate per unit of time."""
    subjects, design, matrix = model.frame.subjects, model.frame.design, model.matrix
    if not matrix.rows.all():
        return no_arm_estimates(subjects, _RATE_IS_ZERO)
    rows = design.ls_mean_rows(margins)
    if not estimable(rows, design.x, matrix.columns).all():
        return no_arm_estimates(subjects, _RATE_NOT_ESTIMABLE)
    rows = rows[:, matrix.columns] @ matrix.basis
    std_error = standard_error(np.sum(rows @ fit.covariance * rows, axis=1))
    return {**wald_fields(rows @ fit.coefficients, std_error, level, log=True), "reason": NO_VARIANCE}
