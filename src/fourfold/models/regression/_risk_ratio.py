"""The conditional risk ratio, by Poisson regression of a binary outcome."""

from fourfold.models._results import ArmComparison
from fourfold.models._subjects import Subjects
from fourfold.models.regression._comparison import counts_by_arm, counts_only, ratio_of_coefficients
from fourfold.models.regression._declared import ADJUSTED_RISK_RATIO
from fourfold.models.regression._frame import ModelFrame, NotEstimable, require_variation
from fourfold.models.regression._glm import POISSON
from fourfold.stats import Citation


@ADJUSTED_RISK_RATIO.method(
    "modified-poisson",
    label="Modified Poisson regression",
    origin=Citation("Zou G", 2004, "American Journal of Epidemiology 159(7):702–706"),
    sas="PROC GENMOD: DIST=POISSON; REPEATED / TYPE=IND",
    r='stats::glm(family = poisson), sandwich::vcovHC(type = "HC0")',
)
def modified_poisson(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """A log-linear fit with the HC0 covariance. A fitted risk may exceed 1."""
    try:
        require_variation(subjects.outcome, binary=True)
        model = ModelFrame(subjects).fit(subjects.outcome, POISSON)
    except NotEstimable as reason:
        return counts_only(subjects, reason)
    fields = ratio_of_coefficients(subjects, model.fit.coefficients, model.fit.sandwich(model.matrix.x), level, null)
    return ArmComparison(**fields, by_arm=counts_by_arm(subjects))
