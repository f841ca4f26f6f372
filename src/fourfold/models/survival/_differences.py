"""Differences between the arms' Kaplan–Meier curves: in height at one time, and in area up to one time."""

from typing import TYPE_CHECKING, Any

import numpy as np

from fourfold.models._arguments import one_number
from fourfold.models._catalogue import documented
from fourfold.models._inference import wald_fields
from fourfold.models._results import ArmComparison, ByArm
from fourfold.models._run import run
from fourfold.models._subjects import Subjects
from fourfold.models.survival._follow_up import checked_times, follow_up, time_to_event_function
from fourfold.models.survival._kaplan_meier import BEYOND_FOLLOW_UP, CURVE_AT_ZERO, KaplanMeier
from fourfold.stats import NO_VARIANCE, Citation, require

if TYPE_CHECKING:
    import pandas as pd

SURVIVAL_DIFFERENCE = time_to_event_function(
    "survival_difference", "difference", "Difference in survival probability", arm="class"
)
RESTRICTED_MEAN_DIFFERENCE = time_to_event_function(
    "restricted_mean_difference", "mean-difference", "Difference in restricted mean", arm="class"
)


def _curves(subjects: Subjects) -> list[KaplanMeier]:
    time, event = follow_up(subjects)
    in_arm = (subjects.arm.codes == code for code in range(len(subjects.arm)))
    return [KaplanMeier(time[rows], event[rows]) for rows in in_arm]


def _compared(subjects: Subjects, level: float, null: float, **figures: Any) -> ArmComparison:
    """Arm − control, with the two variances added. `figures` are each arm's own."""
    others, control = subjects.others, subjects.reference
    estimate, std_error = figures["estimate"], figures["std_error"]
    why = {BEYOND_FOLLOW_UP: np.isnan(estimate), CURVE_AT_ZERO: np.isnan(std_error)}
    error = np.hypot(std_error[others], std_error[control])
    return ArmComparison(
        arm=subjects.arm.levels[others],
        **wald_fields(estimate[others] - estimate[control], error, level, null=null),
        by_arm=ByArm(arm=subjects.arm.levels, n=subjects.arm.sizes, **figures, reason=why),
        reason={reason: holds[others] | holds[control] for reason, holds in why.items()} | {NO_VARIANCE: error == 0},
    )


@SURVIVAL_DIFFERENCE.method(
    "wald",
    label="Wald (Greenwood variance)",
    origin=Citation("Klein JP, Logan B, Harhoff M, Andersen PK", 2007, "Statistics in Medicine 26(24):4505–4519"),
    sas="PROC LIFETEST: TIMELIST= OUTSURV= REDUCEOUT, then a DATA step",
    r="tern::surv_timepoint(method='surv_diff')",
)
def landmark_wald(subjects: Subjects, level: float, *, at: float, null: float) -> ArmComparison:
    """S₁(t) − S₀(t), with Greenwood's variances. The limits are not cut at ±1."""
    t, curves = checked_times(one_number("at", at)), _curves(subjects)
    estimate, std_error = np.transpose([curve.height(t) for curve in curves])
    at_risk, events = np.transpose([(curve.at_risk(t), curve.events_by(t)) for curve in curves])
    return _compared(subjects, level, null, estimate=estimate, std_error=std_error, at_risk=at_risk, events=events)


@RESTRICTED_MEAN_DIFFERENCE.method(
    "wald",
    label="Wald",
    origin=Citation("Royston P, Parmar MKB", 2013, "BMC Medical Research Methodology 13:152"),
    sas="PROC LIFETEST: RMST(TAU=), with STRATA / DIFF=",
    r="survRM2::rmst2",
)
def restricted_mean_wald(subjects: Subjects, level: float, *, tau: float, null: float) -> ArmComparison:
    """The difference between the areas under the curves from 0 to τ."""
    t, curves = one_number("tau", tau), _curves(subjects)
    require((t > 0) & (t < np.inf), "tau must be a finite time above 0", "It is the end of the period.", tau=t)
    estimate, std_error = np.transpose([curve.restricted_mean(t) for curve in curves])
    events = np.array([curve.events_by(t) for curve in curves])
    return _compared(subjects, level, null, **wald_fields(estimate, std_error, level), events=events)


@documented
def survival_difference(
    data: "pd.DataFrame",
    *,
    time: str,
    censored: str,
    arm: str,
    control: Any,
    at: float,
    method: str,
    level: float = 0.95,
    null: float = 0.0,
) -> ArmComparison:
    """The difference in Kaplan–Meier survival at one time (a landmark), each arm minus the control.

    Parameters
    ----------
    data : DataFrame
        One row a subject. A row with a missing value is left out, with a warning.
    time, censored : str
        The columns of the time and of ADaM's CNSR: 0 is an event, and a positive whole number is censored.
    arm, control
        The column of the arms, and the control's value in it.
    at : float
        The landmark. An arm whose follow-up ends before it, with its curve above 0, is NaN.
    method : str
        One of the names below.
    level, null : float
        The two-sided confidence level, and the difference under the hypothesis.

    Returns
    -------
    ArmComparison
        `estimate`, `std_error`, `lower`, `upper`, `statistic` (z) and the three p-values, for each other arm. `by_arm`
        has `n`, `estimate`, `std_error`, `at_risk` and `events`.

    Examples
    --------
    >>> import pandas as pd
    >>> adtte = pd.DataFrame({"AVAL": [4, 9, 12, 15, 2, 3, 7, 11], "CNSR": [0, 1, 0, 1] * 2, "ARM": list("AAAAPPPP")})
    >>> columns = {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "P"}
    >>> survival_difference(adtte, **columns, at=10, method="wald").estimate
    array([0.375])
    """
    columns = {"time": time, "censored": censored, "arm": arm, "control": control}
    return run(SURVIVAL_DIFFERENCE, method, ArmComparison, data, **columns, at=at, level=level, null=null)


@documented
def restricted_mean_difference(
    data: "pd.DataFrame",
    *,
    time: str,
    censored: str,
    arm: str,
    control: Any,
    tau: float,
    method: str,
    level: float = 0.95,
    null: float = 0.0,
) -> ArmComparison:
    """The difference in mean time free of the event up to `tau`, each arm minus the control.

    Parameters
    ----------
    data : DataFrame
        One row a subject. A row with a missing value is left out, with a warning.
    time, censored : str
        The columns of the time and of ADaM's CNSR: 0 is an event, and a positive whole number is censored.
    arm, control
        The column of the arms, and the control's value in it.
    tau : float
        The end of the period. An arm whose follow-up ends before it, with its curve above 0, is NaN.
    method : str
        One of the names below.
    level, null : float
        The two-sided confidence level, and the difference under the hypothesis.

    Returns
    -------
    ArmComparison
        `estimate`, `std_error`, `lower`, `upper`, `statistic` (z) and the three p-values, for each other arm. `by_arm`
        has `n`, `events` (up to `tau`), `estimate`, `std_error`, `lower` and `upper`.

    Examples
    --------
    >>> import pandas as pd
    >>> adtte = pd.DataFrame({"AVAL": [4, 9, 12, 15, 2, 3, 7, 11], "CNSR": [0, 1, 0, 1] * 2, "ARM": list("AAAAPPPP")})
    >>> columns = {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "P"}
    >>> restricted_mean_difference(adtte, **columns, tau=10, method="wald").by_arm.estimate
    array([8.5  , 6.875])
    """
    columns = {"time": time, "censored": censored, "arm": arm, "control": control}
    return run(RESTRICTED_MEAN_DIFFERENCE, method, ArmComparison, data, **columns, tau=tau, level=level, null=null)
