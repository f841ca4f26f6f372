"""The MMRM's public function and its three methods, which differ only in the matrix behind the standard errors."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from fourfold.models._catalogue import documented
from fourfold.models._design import Margins, checked_margins
from fourfold.models._run import run
from fourfold.models._subjects import Subjects
from fourfold.models.repeated import _arguments as arguments
from fourfold.models.repeated._model import Adjustment, RepeatedComparison, fit_repeated, visit_design
from fourfold.stats import Citation, Function

if TYPE_CHECKING:
    import pandas as pd

REPEATED_MEAN_DIFFERENCE = Function(
    "repeated_mean_difference",
    "mean-difference",
    measure="LS mean difference",
    endpoint="continuous",
    takes="subjects",
    columns={
        "outcome": "number",
        "subject": "class",
        "visit": "class",
        "arm": "class",
        "covariates": "number",
        "factors": "class",
    },
)
_KENWARD_ROGER = Citation("Kenward MG, Roger JH", 1997, "Biometrics 53(3):983–997")


def mmrm(
    adjustment: Adjustment,
    subjects: Subjects,
    level: float,
    *,
    covariance: str | Sequence[str],
    null: float,
    by_visit: Sequence[str] = (),
    visit_effects: bool = True,
    margins: str = "equal",
) -> RepeatedComparison:
    """Fit by REML, and compare the arms' LS means at each visit and on average."""
    subject, visit = subjects.classes["subject"], subjects.classes["visit"]
    arguments.require_one_record_a_visit(subject, visit)
    arguments.require_one_arm_a_subject(subject, subjects.arm)
    structures = arguments.checked_structures(covariance, visit)
    varying = arguments.checked_by_visit(by_visit, visit_effects, subjects)
    design = visit_design(subjects, checked_margins(margins), varying, visit_effects)
    return fit_repeated(subjects, design, structures, adjustment, level=level, null=null).compare_with(
        subjects.reference
    )


REPEATED_MEAN_DIFFERENCE.method(
    "kenward-roger",
    label="MMRM with Kenward–Roger standard errors and degrees of freedom",
    origin=_KENWARD_ROGER,
    sas="PROC MIXED: DDFM=KR",
    r="mmrm::mmrm(vcov='Kenward-Roger-Linear'), for unstructured, toeplitz and cs only",
)(partial(mmrm, "full"))
REPEATED_MEAN_DIFFERENCE.method(
    "kenward-roger-linear",
    label="MMRM with first-order Kenward–Roger standard errors and degrees of freedom",
    origin=_KENWARD_ROGER,
    sas="PROC MIXED: DDFM=KR(LINEAR)",
    r="mmrm::mmrm(vcov='Kenward-Roger-Linear')",
)(partial(mmrm, "linear"))
REPEATED_MEAN_DIFFERENCE.method(
    "satterthwaite",
    label="MMRM with Satterthwaite degrees of freedom",
    origin=Citation("Giesbrecht FG, Burns JC", 1985, "Biometrics 41(2):477–486"),
    sas="PROC MIXED: DDFM=SATTERTHWAITE",
    r="mmrm::mmrm",
)(partial(mmrm, "none"))


@documented
def repeated_mean_difference(
    data: "pd.DataFrame",
    *,
    outcome: str,
    subject: str,
    visit: str,
    arm: str,
    control: Any,
    covariance: str | Sequence[str],
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    by_visit: Sequence[str] = (),
    visit_effects: bool = True,
    margins: Margins = "equal",
    level: float = 0.95,
    null: float | None = None,
) -> RepeatedComparison:
    """Each other arm's LS mean minus the control's at every visit, from a mixed model for repeated measures (MMRM).

    The fixed effects are arm, visit, arm × visit, the covariates and the factors. The fit is by REML.

    Parameters:
    data: One row for each subject and visit. A row with a missing value is left out, with a warning.
    outcome, subject, visit, arm: The columns. Toeplitz and AR(1) structures need a numeric or ordered `visit`.
    control: The value of `arm` to compare with.
    covariance: "unstructured", "toeplitz-heterogeneous", "ar1-heterogeneous", "cs-heterogeneous", "toeplitz", "ar1"
        or "cs". Of a list, the first that can be fitted is used, with a warning for each that cannot.
    covariates, factors: The numeric columns and the class variables to adjust for.
    by_visit: Those of them that also interact with visit.
    visit_effects: False drops every term with visit.
    margins: In an LS mean, a factor's levels weigh the same ("equal") or as their shares of the rows ("observed").
    level: The confidence level.
    null: The difference to test, by default 0.

    Returns `visit`, `arm`, `estimate`, `std_error`, `df`, `lower`, `upper`, `statistic`, `p_value`, `p_less` and
    `p_greater`, with the LS means in `by_arm`. `average` has the same for the mean over visits. The fit is described by
    `covariance`, `covariance_failures`, `covariance_matrix` and `neg2_log_likelihood`. `against(arm)` gives the same
    fit with another control.

    >>> import pandas as pd
    >>> data = pd.DataFrame({"ID": [1, 2, 3, 4, 5, 6] * 2, "WEEK": [4] * 6 + [8] * 6, "ARM": list("AAAPPP") * 2})
    >>> data["CHG"] = [4, 6, 8, 1, 2, 3, 7, 6, 11, 1, 4, 4]
    >>> result = repeated_mean_difference(
    ...     data, outcome="CHG", subject="ID", visit="WEEK", arm="ARM", control="P",
    ...     covariance="unstructured", method="kenward-roger",
    ... )
    >>> print(result.visit, result.estimate.round(2), result.df.round(2), result.p_value.round(4))
    [4 8] [4. 5.] [4. 4.] [0.0363 0.052 ]
    """
    columns = {"outcome": outcome, "subject": subject, "visit": visit, "arm": arm, "control": control}
    terms = {"covariates": covariates, "factors": factors, "by_visit": by_visit, "visit_effects": visit_effects}
    options = {"covariance": covariance, "margins": margins, "level": level, "null": null}
    return run(REPEATED_MEAN_DIFFERENCE, method, RepeatedComparison, data, **columns, **terms, **options)
