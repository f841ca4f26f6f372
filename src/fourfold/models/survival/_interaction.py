"""Tests whether the hazard ratios between the arms differ among subgroups."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from fourfold._errors import warn
from fourfold.models._catalogue import documented
from fourfold.models._design import NO_INTERACTION, design_matrix, subgroup_products, with_subgroup
from fourfold.models._results import ModelTest
from fourfold.models._run import run
from fourfold.models._subjects import Subjects
from fourfold.models.survival._cox_fit import NOT_CONVERGED, CoxFit, CoxLikelihood, independent_terms
from fourfold.models.survival._follow_up import follow_up, stratum_codes, time_to_event_function
from fourfold.models.survival._partial_likelihood import likelihood_for
from fourfold.models.survival._risk_sets import RiskSets
from fourfold.stats import Bools, Citation

if TYPE_CHECKING:
    import pandas as pd

HAZARD_INTERACTION_TEST = time_to_event_function(
    "hazard_interaction_test",
    "test",
    "Test of interaction",
    arm="class",
    subgroup="class",
    covariates="number",
    factors="class",
    strata="class",
)
_TOO_FEW_EVENTS = "There is no interaction to test: fewer than two subgroups, or than two arms, have events."
_INFINITE = (
    "The model with the interaction has no finite estimate, as when an arm of a subgroup has no events. "
    "The likelihood ratio test is defined."
)


@HAZARD_INTERACTION_TEST.method(
    "wald",
    label="Wald test of the interaction in a Cox model",
    origin=Citation("Wald A", 1943, "Transactions of the American Mathematical Society 54(3):426–482"),
    sas="PROC PHREG: the joint test of arm*subgroup",
    r="car::linearHypothesis",
)
def wald(subjects: Subjects, *, ties: str) -> ModelTest:
    """b′V⁻¹b over the products of arm and subgroup."""

    def statistic(_: CoxFit, full: CoxFit, tested: Bools) -> float:
        if full.is_infinite[tested].any():
            return np.nan
        b = full.beta[tested]
        return float(b @ np.linalg.solve(full.covariance[np.ix_(tested, tested)], b))

    return _test(subjects, ties, statistic)


@HAZARD_INTERACTION_TEST.method(
    "likelihood-ratio",
    label="Likelihood ratio test of the interaction in a Cox model",
    origin=Citation("Wilks SS", 1938, "Annals of Mathematical Statistics 9(1):60–62"),
    sas="PROC PHREG: TYPE3(LR)",
    r="anova(survival::coxph)",
)
def likelihood_ratio(subjects: Subjects, *, ties: str) -> ModelTest:
    """Twice the rise in log likelihood, which has a limit even where a coefficient has none."""
    return _test(subjects, ties, lambda reduced, full, _: max(0.0, 2 * (full.log_likelihood - reduced.log_likelihood)))


def _test(subjects: Subjects, ties: str, statistic: Callable[[CoxFit, CoxFit, Bools], float]) -> ModelTest:
    """`statistic` gets the fits without and with the products, and a mask of the products' coefficients."""
    derivatives, sets = likelihood_for(ties), RiskSets(*follow_up(subjects), stratum_codes(subjects))
    events = sets.event_rows.size
    if not events:
        return _undefined(0, _TOO_FEW_EVENTS)
    main = design_matrix(with_subgroup(subjects)).x[:, 1:]  # the baseline hazard takes the place of the intercept
    x = np.hstack([main, subgroup_products(subjects)]).T.take(sets.order, axis=1)
    kept = independent_terms(derivatives(sets, x, np.zeros(len(x)))[2], events, range(len(x)))
    is_product = np.flatnonzero(kept) >= main.shape[1]
    if not is_product.any():
        return _undefined(0, NO_INTERACTION)
    likelihood = CoxLikelihood(partial(derivatives, sets, x[kept]), events)
    if not (reduced := likelihood.maximum(np.zeros(is_product.size), ~is_product)):
        return _undefined(0, NOT_CONVERGED)
    # That fit gives no weight to a subgroup or an arm without events, so its products have no information there.
    tested = is_product & independent_terms(likelihood.at(reduced.beta)[2], events, range(is_product.size))
    if not (df := int(tested.sum())):
        return _undefined(df, _TOO_FEW_EVENTS)
    if df < is_product.sum():
        warn("A subgroup or an arm with no events takes no part in the test of interaction.")
    if not (full := likelihood.maximum(reduced.beta, tested | ~is_product)):
        return _undefined(df, NOT_CONVERGED)
    chi_square = statistic(reduced, full, tested)
    return ModelTest(statistic=chi_square, df=df, p_value=special.chdtrc(df, chi_square), reason=_INFINITE)


def _undefined(df: int, reason: str) -> ModelTest:
    return ModelTest(statistic=np.nan, df=df, p_value=np.nan, reason=reason)


@documented
def hazard_interaction_test(
    data: "pd.DataFrame",
    *,
    time: str,
    censored: str,
    arm: str,
    subgroup: str,
    ties: str,
    method: str,
    covariates: str | Sequence[str] | None = None,
    factors: str | Sequence[str] | None = None,
    strata: str | Sequence[str] | None = None,
) -> ModelTest:
    """Test whether the hazard ratios between the arms differ among subgroups, in a Cox model.

    Parameters
    ----------
    data, time, censored, arm, ties, covariates, factors, strata
        As for `hazard_ratio`.
    subgroup : str
        A class column. The model has it as a factor, and its products with the arm. It may be among the strata.
    method : str
        One of the names below.

    Returns
    -------
    ModelTest
        `statistic` is a chi-square on `df` degrees of freedom, with its `p_value`. `reason` explains a NaN.

    Examples
    --------
    >>> import pandas as pd
    >>> adtte = pd.DataFrame({"AVAL": [4, 9, 12, 15, 2, 3, 7, 11], "ARM": list("AAAAPPPP"), "SEX": list("FMMFFMFM")})
    >>> columns = {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "subgroup": "SEX"}
    >>> hazard_interaction_test(adtte.assign(CNSR=0), **columns, ties="efron", method="wald").df
    1
    """
    columns = {"time": time, "censored": censored, "arm": arm, "subgroup": subgroup}
    terms = {"covariates": covariates, "factors": factors, "strata": strata}
    return run(HAZARD_INTERACTION_TEST, method, ModelTest, data, **columns, **terms, ties=ties)
