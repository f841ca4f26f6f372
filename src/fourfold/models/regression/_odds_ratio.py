"""The conditional odds ratio of a logistic model, by maximum likelihood or with Firth's penalty."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fourfold._errors import warn
from fourfold.models._inference import tail_fields
from fourfold.models._results import ArmComparison
from fourfold.models._subjects import Subjects
from fourfold.models.regression._comparison import counts_by_arm, counts_only, ratio_of_coefficients
from fourfold.models.regression._declared import ADJUSTED_ODDS_RATIO
from fourfold.models.regression._firth import penalised_log_likelihood
from fourfold.models.regression._frame import NOT_CONVERGED, ModelFrame, NotEstimable, require_variation
from fourfold.models.regression._glm import LOGISTIC, log_likelihood
from fourfold.models.regression._newton import Objective, Summit, inverse, maximise
from fourfold.models.regression._profile import NO_PROFILE, CoefficientProfile
from fourfold.stats import Citation, Floats, critical_z

_TWO_MAXIMA = (
    "The penalised likelihood has a higher maximum further out, as can happen near complete separation. The estimate "
    "is the maximum that a search from 0 reaches, and is unstable: adjust for fewer covariates."
)


@ADJUSTED_ODDS_RATIO.method(
    "wald",
    label="Logistic regression, Wald",
    origin=Citation("Cox DR", 1958, "Journal of the Royal Statistical Society B 20(2):215–242"),
    sas="PROC LOGISTIC: CLODDS=WALD",
    r="stats::glm(family = binomial)",
)
def wald(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """exp(b ± z·SE) for the arm's coefficient b."""
    return _odds_ratio(subjects, level, null, penalised=False, profiled=False)


@ADJUSTED_ODDS_RATIO.method(
    "profile",
    label="Logistic regression, profile likelihood",
    origin=Citation("Venzon DJ, Moolgavkar SH", 1988, "Applied Statistics 37(1):87–94"),
    sas="PROC LOGISTIC: CLODDS=PL",
    r="logistf::logistf(firth = FALSE)",
)
def profile(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """The odds ratios that the likelihood ratio test does not reject."""
    return _odds_ratio(subjects, level, null, penalised=False, profiled=True)


@ADJUSTED_ODDS_RATIO.method(
    "firth",
    label="Firth's logistic regression, profile penalised likelihood",
    origin=Citation("Heinze G, Schemper M", 2002, "Statistics in Medicine 21(16):2409–2419"),
    sas="PROC LOGISTIC: FIRTH CLODDS=PL",
    r="logistf::logistf",
)
def firth(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """`profile` on the penalised likelihood. The penalty keeps all columns while one coefficient is held."""
    return _odds_ratio(subjects, level, null, penalised=True, profiled=True)


@ADJUSTED_ODDS_RATIO.method(
    "firth-wald",
    label="Firth's logistic regression, Wald",
    origin=Citation("Firth D", 1993, "Biometrika 80(1):27–38"),
    sas="PROC LOGISTIC: FIRTH CLODDS=WALD",
    r="logistf::logistf (its standard error is smaller)",
)
def firth_wald(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """`wald` at the penalised estimate, with the unpenalised information there."""
    return _odds_ratio(subjects, level, null, penalised=True, profiled=False)


def _odds_ratio(subjects: Subjects, level: float, null: float, *, penalised: bool, profiled: bool) -> ArmComparison:
    try:
        objective, top, covariance = (_penalised_fit if penalised else _plain_fit)(ModelFrame(subjects))
    except NotEstimable as reason:
        return counts_only(subjects, reason)
    fields = ratio_of_coefficients(subjects, top.coefficients, covariance, level, null)
    if profiled:
        # The penalised likelihood need not be concave.
        restarts = [0 * top.coefficients, 2 * top.coefficients] if penalised else []
        fields |= _profile_fields(objective, top, fields["std_error"], level, null, restarts)
    return ArmComparison(**fields, by_arm=counts_by_arm(subjects))


def _plain_fit(frame: ModelFrame) -> tuple[Objective, Summit, Floats]:
    model = frame.fit(frame.subjects.outcome, LOGISTIC)
    objective = log_likelihood(model.matrix.x, model.y[model.matrix.rows], LOGISTIC.terms)
    coefficients = model.fit.coefficients
    return objective, Summit(coefficients, objective(coefficients), True), model.fit.covariance


def _penalised_fit(frame: ModelFrame) -> tuple[Objective, Summit, Floats]:
    """No row is set aside, since the penalty keeps every coefficient finite."""
    y = frame.subjects.outcome
    require_variation(y, binary=True)
    x = frame.all_rows.x
    objective = penalised_log_likelihood(x, y)
    top = maximise(objective, np.zeros(x.shape[1]))
    if not top.converged:
        raise NotEstimable(NOT_CONVERGED)
    if any(maximise(objective, times * top.coefficients).curve.value > top.curve.value + 1e-6 for times in (2, 4, 8)):
        warn(_TWO_MAXIMA)
    return objective, top, inverse(log_likelihood(x, y, LOGISTIC.terms)(top.coefficients).information)


def _profile_fields(
    objective: Objective, top: Summit, std_errors: Floats, level: float, null: float, restarts: Sequence[Floats]
) -> dict[str, Any]:
    first = len(top.coefficients) - len(std_errors)
    profiles = [CoefficientProfile(objective, top, first + i, error, restarts) for i, error in enumerate(std_errors)]
    z = critical_z(level)
    return {
        "lower": np.exp([each.limit(z) for each in profiles]),
        "upper": np.exp([each.limit(-z) for each in profiles]),
        **tail_fields(np.array([each.statistic(np.log(null)) for each in profiles])),
        "reason": NO_PROFILE,
    }
