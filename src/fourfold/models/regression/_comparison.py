"""What the regression methods share in building a result."""

from typing import Any

import numpy as np

from fourfold.models._inference import wald_fields
from fourfold.models._results import ArmComparison, ByArm
from fourfold.models._subjects import Subjects
from fourfold.stats import Floats

NO_VARIANCE = "The estimated variance is not above 0, so there is no interval or test."


def standard_error(variance: Floats) -> Floats:
    """NaN for a variance that is 0 but for rounding, or negative, as Ye's can be."""
    return np.sqrt(np.where(variance > 1e-16, variance, np.nan))


def undefined(size: int) -> Floats:
    return np.full(size, np.nan)


def counts_by_arm(subjects: Subjects, **figures: Any) -> ByArm:
    arm = subjects.arm
    return ByArm(arm=arm.levels, n=arm.sizes, events=arm.totals(subjects.outcome).astype(int), **figures)


def ratio_of_coefficients(
    subjects: Subjects, coefficients: Floats, covariance: Floats, level: float, null: float
) -> dict[str, Any]:
    """The fields of exp(b) for each arm's coefficient, which are the last."""
    arms = slice(-len(subjects.others), None)
    std_error = standard_error(np.diag(covariance)[arms])
    fields = wald_fields(coefficients[arms], std_error, level, null=null, log=True)
    return {"arm": subjects.arm.levels[subjects.others], "reason": NO_VARIANCE, **fields}


def no_effect_estimate(subjects: Subjects, reason: Exception) -> dict[str, Any]:
    """The fields of a comparison in which every figure is NaN."""
    nan = undefined(len(subjects.others))
    return {"arm": subjects.arm.levels[subjects.others], "reason": str(reason), **wald_fields(nan, nan, 0.5, null=0)}


def counts_only(subjects: Subjects, reason: Exception) -> ArmComparison:
    return ArmComparison(**no_effect_estimate(subjects, reason), by_arm=counts_by_arm(subjects))


def no_arm_estimates(subjects: Subjects, reason: str) -> dict[str, Any]:
    """The fields of `by_arm` where no arm has a risk or a rate."""
    nan = undefined(len(subjects.arm))
    return {"estimate": nan, "std_error": nan, "lower": nan, "upper": nan, "reason": reason}
