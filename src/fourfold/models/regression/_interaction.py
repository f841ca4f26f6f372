"""Tests whether the odds ratios between the arms differ among subgroups."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from fourfold._errors import warn
from fourfold.models._design import NO_INTERACTION, independent_columns, subgroup_products, with_subgroup
from fourfold.models._results import ModelTest
from fourfold.models._subjects import Subjects
from fourfold.models.regression._declared import INTERACTION_TEST
from fourfold.models.regression._frame import NOT_CONVERGED, FittedModel, ModelFrame, NotEstimable
from fourfold.models.regression._glm import LOGISTIC, GlmFit, fit_glm, log_likelihood
from fourfold.models.regression._newton import inverse, maximise
from fourfold.models.regression._separation import may_be_separated, separating_columns
from fourfold.stats import Citation, Floats

_SEPARATED = "The model with the interaction has no finite estimate, as when an arm of a subgroup has no events"


class _FullModel(NamedTuple):
    """The reduced model's columns, and then `added` products of arm and subgroup."""

    x: Floats
    y: Floats
    added: int
    fit: GlmFit
    separated: bool


@INTERACTION_TEST.method(
    "wald",
    label="Wald test of the interaction in a logistic model",
    origin=Citation("Wald A", 1943, "Transactions of the American Mathematical Society 54(3):426–482"),
    sas="PROC LOGISTIC: the joint test of arm*subgroup",
    r="car::linearHypothesis",
)
def wald(subjects: Subjects) -> ModelTest:
    """b′V⁻¹b over the products of arm and subgroup."""

    def statistic(_: FittedModel, full: _FullModel) -> float:
        if full.separated:
            raise NotEstimable(f"{_SEPARATED}. The likelihood ratio test is defined.")
        b, v = full.fit.coefficients[-full.added :], full.fit.covariance[-full.added :, -full.added :]
        return float(b @ inverse(v) @ b)

    return _test(subjects, statistic)


@INTERACTION_TEST.method(
    "likelihood-ratio",
    label="Likelihood ratio test of the interaction in a logistic model",
    origin=Citation("Wilks SS", 1938, "Annals of Mathematical Statistics 9(1):60–62"),
    sas="PROC GENMOD: DIST=BINOMIAL TYPE3",
    r='stats::anova(test = "LRT")',
)
def likelihood_ratio(subjects: Subjects) -> ModelTest:
    """The fall in deviance, which has a limit even where the full model's coefficients have none."""

    def statistic(reduced: FittedModel, full: _FullModel) -> float:
        greatest = full.fit.log_likelihood
        if full.separated:
            start = np.append(reduced.fit.coefficients, np.zeros(full.added))
            limit = maximise(log_likelihood(full.x, full.y, LOGISTIC.terms), start, settled=5e-11)
            if not limit.converged:
                raise NotEstimable(NOT_CONVERGED)
            warn(f"{_SEPARATED}. The test uses the limit of its deviance.")
            greatest = limit.curve.value
        return max(0.0, 2 * (greatest - reduced.fit.log_likelihood))

    return _test(subjects, statistic)


def _test(subjects: Subjects, statistic: Callable[[FittedModel, _FullModel], float]) -> ModelTest:
    frame, products = ModelFrame(with_subgroup(subjects)), subgroup_products(subjects)
    df = _new_columns(frame.design.x, products).shape[1]
    try:
        if not df:
            raise NotEstimable(NO_INTERACTION)
        reduced = frame.fit(subjects.outcome, LOGISTIC)
        full = _full_model(reduced, products)
        if full.added < df:
            warn(
                f"The subjects set aside add {df - full.added} to the degrees of freedom and nothing to the statistic, "
                "so the test is conservative."
            )
        chi_square = statistic(reduced, full)
    except NotEstimable as reason:
        return ModelTest(statistic=np.nan, df=df, p_value=np.nan, reason=str(reason))
    return ModelTest(statistic=chi_square, df=df, p_value=special.chdtrc(df, chi_square))


def _new_columns(x: Floats, products: Floats) -> Floats:
    """The products that raise the rank. An empty cell has none."""
    return products[:, independent_columns(np.hstack([x, products]))[x.shape[1] :]]


def _full_model(reduced: FittedModel, products: Floats) -> _FullModel:
    matrix, y = reduced.matrix, reduced.y[reduced.matrix.rows]
    added = _new_columns(matrix.plain, products[matrix.rows])
    if not added.size:
        raise NotEstimable("Once the levels that fix their outcome are set aside, no interaction is left to test.")
    x = np.hstack([matrix.x, added])
    fit = fit_glm(x, y, LOGISTIC, start=np.append(reduced.fit.coefficients, np.zeros(added.shape[1])))
    suspect = may_be_separated(fit, y, LOGISTIC)
    separated = suspect and bool(separating_columns(np.hstack([matrix.plain, added]), y, LOGISTIC).any())
    if not (fit.converged or separated):
        raise NotEstimable(NOT_CONVERGED)
    return _FullModel(x, y, added.shape[1], fit, separated)
