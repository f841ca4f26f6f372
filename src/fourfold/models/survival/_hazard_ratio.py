"""The hazard ratio of each arm to the control, from one Cox model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from fourfold._errors import first_few, warn
from fourfold.models._catalogue import documented
from fourfold.models._design import design_matrix
from fourfold.models._inference import tail_fields, wald_fields
from fourfold.models._results import ArmComparison, ByArm
from fourfold.models._run import run
from fourfold.models._subjects import Subjects
from fourfold.models.survival._cox_fit import NOT_CONVERGED, CoxFit, CoxLikelihood, CoxProfile, independent_terms
from fourfold.models.survival._follow_up import arm_counts, follow_up, stratum_codes, time_to_event_function
from fourfold.models.survival._partial_likelihood import Likelihood, likelihood_for
from fourfold.models.survival._risk_sets import RiskSets
from fourfold.stats import Citation, Number, critical_z

if TYPE_CHECKING:
    import pandas as pd

HAZARD_RATIO = time_to_event_function(
    "hazard_ratio", "ratio", "Hazard ratio", arm="class", covariates="number", factors="class", strata="class"
)
_NO_EVENTS = "There are no events, so there is no hazard ratio."
_CONFOUNDED = "The arm is never at risk beside the control, or cannot be told apart from the model's other terms."
_NO_FINITE_RATIO = "The likelihood has no maximum at a finite hazard ratio, as when an arm has no events."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HazardRatios(ArmComparison):
    """Each other arm's hazard over the control's. `coefficient` is its log, and `std_error` is that of the log."""

    coefficient: Number


class _CoxModel:
    """The fitted model, and what it says of each arm but the control.

    `terms` maps the position of each such arm that can be estimated to that of its coefficient. `coefficient` and
    `std_error` are NaN for the other arms, and for those whose estimate is infinite.
    """

    likelihood: CoxLikelihood
    fit: CoxFit

    def __init__(self, subjects: Subjects, ties: object) -> None:
        self.subjects = subjects
        self.terms: dict[int, int] = {}
        self.coefficient, self.std_error = np.full((2, subjects.others.size), np.nan)
        self.infinite = np.zeros(subjects.others.size, bool)
        self.why_not_fitted = self._fit(likelihood_for(ties))

    def _fit(self, derivatives: Likelihood) -> str:
        """Fill in the arms that can be estimated, and return the reason for any others."""
        sets = RiskSets(*follow_up(self.subjects), stratum_codes(self.subjects))
        events = sets.event_rows.size
        if not events:
            return _NO_EVENTS
        design = design_matrix(self.subjects)
        # The baseline hazard takes the place of the intercept.
        x, names, is_arm = design.x.T[1:].take(sets.order, axis=1), np.array(design.names[1:]), design.is_arm[1:]
        information = derivatives(sets, x, np.zeros(len(x)))[2]
        columns = list(range(len(x)))
        kept = independent_terms(information, events, columns)
        if not kept.all():
            warn(f"Left out of the Cox model, as adding nothing to its other terms: {first_few(list(names[~kept]))}.")
        terms = {
            arm: int(kept[:j].sum())
            for arm, j in enumerate(np.flatnonzero(is_arm).tolist())
            if kept.all() or (kept[j] and independent_terms(information, events, [*np.delete(columns, j), j])[j])
        }
        if not terms:
            return _CONFOUNDED
        self.likelihood = CoxLikelihood(partial(derivatives, sets, x[kept]), events)
        fit = self.likelihood.maximum(np.zeros(kept.sum()), np.ones(kept.sum(), bool))
        if fit is None:
            return NOT_CONVERGED
        self.fit, self.terms = fit, terms
        if unbounded := list(names[kept][fit.is_infinite & ~is_arm[kept]]):
            warn(f"The Cox model has no finite coefficient for {first_few(unbounded)}, as when a level has no events.")
        for arm, j in terms.items():
            self.infinite[arm] = fit.is_infinite[j]
            if not fit.is_infinite[j]:
                self.coefficient[arm], self.std_error[arm] = fit.beta[j], np.sqrt(fit.covariance[j, j])
        return _CONFOUNDED

    def result(self, **figures: Any) -> HazardRatios:
        fitted = np.isin(np.arange(self.infinite.size), list(self.terms))
        return HazardRatios(
            arm=self.subjects.arm.levels[self.subjects.others],
            coefficient=self.coefficient,
            **figures,
            by_arm=ByArm(**arm_counts(self.subjects)),
            reason={self.why_not_fitted: ~fitted, _NO_FINITE_RATIO: self.infinite, "A fit did not converge.": fitted},
        )


@HAZARD_RATIO.method(
    "wald",
    label="Cox model, Wald",
    origin=Citation("Cox DR", 1972, "Journal of the Royal Statistical Society B 34(2):187–220"),
    sas="PROC PHREG: TIES= RL=WALD",
    r="survival::coxph",
)
def wald(subjects: Subjects, level: float, *, ties: str, null: float) -> HazardRatios:
    """exp(β ± c·error), with the error from the inverse of the observed information."""
    model = _CoxModel(subjects, ties)
    return model.result(**wald_fields(model.coefficient, model.std_error, level, null=null, log=True))


@HAZARD_RATIO.method(
    "profile",
    label="Cox model, profile likelihood",
    origin=Citation("Venzon DJ, Moolgavkar SH", 1988, "Applied Statistics 37(1):87–94"),
    sas="PROC PHREG: TIES= RL=PL",
)
def profile(subjects: Subjects, level: float, *, ties: str, null: float) -> HazardRatios:
    """The ratios that the likelihood ratio test does not reject. With no events in an arm, one limit is 0 or ∞."""
    model = _CoxModel(subjects, ties)
    lower, upper, z = np.full((3, subjects.others.size), np.nan)
    for arm, term in model.terms.items():
        curve = CoxProfile(model.likelihood, model.fit, term)
        limits = [curve.limit(side, critical_z(level)) for side in (-1, 1)]
        if not np.isinf(limits).all():
            (lower[arm], upper[arm]), z[arm] = np.exp(limits), curve.signed_root(np.log(null))
    estimate = np.exp(model.coefficient)
    return model.result(estimate=estimate, std_error=model.std_error, lower=lower, upper=upper, **tail_fields(z))


@documented
def hazard_ratio(
    data: "pd.DataFrame",
    *,
    time: str,
    censored: str,
    arm: str,
    control: Any,
    ties: str,
    method: str,
    covariates: str | Sequence[str] | None = None,
    factors: str | Sequence[str] | None = None,
    strata: str | Sequence[str] | None = None,
    level: float = 0.95,
    null: float = 1.0,
) -> HazardRatios:
    """The hazard of each arm over that of the control, from Cox's proportional hazards model.

    Parameters
    ----------
    data : DataFrame
        One row a subject. A row with a missing value is left out, with a warning.
    time, censored : str
        The columns of the time and of ADaM's CNSR: 0 is an event, and a positive whole number is censored.
    arm, control
        The column of the arms, and the control's value in it.
    ties : 'breslow', 'efron' or 'discrete'
        The likelihood of events at the same time. It has no default, since SAS's is 'breslow' and R's is 'efron'.
    method : str
        One of the names below.
    covariates, factors, strata : list of str
        Numeric columns to adjust for, class columns to adjust for, and columns whose combinations are the strata.
    level, null : float
        The two-sided confidence level, and the ratio under the hypothesis.

    Returns
    -------
    HazardRatios
        `estimate`, `coefficient` (its log), `std_error` (of the log), `lower`, `upper`, `statistic` (z) and the three
        p-values, for each other arm. `by_arm` has `n` and `events`. A ratio with no finite estimate is NaN, never a
        huge number, and `reason` says why.

    Examples
    --------
    >>> import pandas as pd
    >>> adtte = pd.DataFrame({"AVAL": [4, 9, 12, 15, 2, 3, 7, 11], "CNSR": [0, 1, 0, 1] * 2, "ARM": list("AAAAPPPP")})
    >>> columns = {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "P"}
    >>> hazard_ratio(adtte, **columns, ties="efron", method="wald").estimate.round(3)
    array([0.342])
    """
    columns = {"time": time, "censored": censored, "arm": arm, "control": control}
    terms = {"covariates": covariates, "factors": factors, "strata": strata}
    return run(HAZARD_RATIO, method, HazardRatios, data, **columns, **terms, ties=ties, level=level, null=null)
