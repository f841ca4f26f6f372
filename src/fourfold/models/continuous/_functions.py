"""The public functions for a continuous outcome with one record a subject."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from fourfold.models._catalogue import documented
from fourfold.models._design import Margins
from fourfold.models._results import ArmComparison, Estimates, ModelTest
from fourfold.models._run import run
from fourfold.models.continuous import _declared as declared
from fourfold.models.continuous import _ranks  # noqa: F401 (it registers its methods)
from fourfold.models.continuous._ancova import AncovaComparison
from fourfold.models.continuous._means import MeanEstimate

if TYPE_CHECKING:
    import pandas as pd


@documented
def mean(
    data: "pd.DataFrame", *, outcome: str, method: str, level: float = 0.95, null: float | None = None
) -> MeanEstimate:
    """The mean or geometric mean of one sample, with its confidence limits.

    Parameters:
    data: One row a subject. A row without the outcome is left out, with a warning.
    outcome: The column of numbers. A geometric mean needs them above 0.
    level: The confidence level.
    null: The value to test. Without it there is no test.

    Returns `n`, `estimate`, `sd`, `std_error`, `df`, `lower` and `upper`, and with `null` also `statistic`, `p_value`,
    `p_less` and `p_greater`. A geometric mean adds `cv`, and its `sd` and `std_error` are those of the logarithms.

    >>> import pandas as pd
    >>> result = mean(pd.DataFrame({"TITRE": [10, 20, 40, 80, 160]}), outcome="TITRE", method="geometric")
    >>> print(f"{result.estimate:.1f} ({result.lower:.1f}, {result.upper:.1f})")
    40.0 (10.3, 156.0)
    """
    return run(declared.MEAN, method, MeanEstimate, data, outcome=outcome, level=level, null=null)


@documented
def mean_difference(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: Any,
    method: str,
    level: float = 0.95,
    null: float | None = None,
) -> ArmComparison:
    """Each other arm's mean minus the control's, or the Hodges–Lehmann shift. A comparison uses its two arms alone.

    Parameters:
    data: One row a subject. A row with a missing value is left out, with a warning.
    outcome, arm: The columns of numbers and of arms.
    control: The value of `arm` to compare with.
    level: The confidence level.
    null: The difference to test, by default 0. "hodges-lehmann" has no test.

    Returns `arm`, `estimate`, `std_error`, `df`, `lower`, `upper`, `statistic`, `p_value`, `p_less` and `p_greater`,
    for the other arms in sorted order. `by_arm` has each arm's mean, or for "hodges-lehmann" its median.

    >>> import pandas as pd
    >>> data = pd.DataFrame({"ARM": list("AAAPPP"), "CHG": [4, 6, 8, 1, 2, 3]})
    >>> result = mean_difference(data, outcome="CHG", arm="ARM", control="P", method="pooled")
    >>> print(result.estimate, result.p_value.round(4))
    [4.] [0.0363]
    """
    given = {"outcome": outcome, "arm": arm, "control": control, "level": level, "null": null}
    return run(declared.MEAN_DIFFERENCE, method, ArmComparison, data, **given)


@documented
def geometric_mean_ratio(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: Any,
    method: str,
    level: float = 0.95,
    null: float | None = None,
) -> ArmComparison:
    """Each other arm's geometric mean over the control's, from a t interval on the logarithms of those two arms.

    Parameters:
    data: One row a subject. A row with a missing value is left out, with a warning.
    outcome, arm: The columns of numbers above 0, and of arms.
    control: The value of `arm` to compare with.
    level: The confidence level.
    null: The ratio to test, by default 1.

    Returns the fields of `mean_difference`, with `std_error` on the log scale. `by_arm` has each geometric mean.

    >>> import pandas as pd
    >>> data = pd.DataFrame({"ARM": list("AAAPPP"), "TITRE": [40, 80, 160, 10, 20, 40]})
    >>> result = geometric_mean_ratio(data, outcome="TITRE", arm="ARM", control="P", method="pooled")
    >>> print(result.estimate.round(2), result.lower.round(2), result.upper.round(2))
    [4.] [0.83] [19.25]
    """
    given = {"outcome": outcome, "arm": arm, "control": control, "level": level, "null": null}
    return run(declared.GEOMETRIC_MEAN_RATIO, method, ArmComparison, data, **given)


@documented
def location_test(
    data: "pd.DataFrame", *, outcome: str, arm: str, method: str, strata: Sequence[str] | None = None
) -> ModelTest:
    """Test whether the outcome tends to be higher in some arms than in others.

    Parameters:
    data: One row a subject. A row with a missing value is left out, with a warning.
    outcome, arm: The columns of numbers and of arms. "wilcoxon" takes two arms only.
    strata: The columns whose combinations are the strata. "van-elteren" needs them, and no other method takes them.

    Returns `statistic`, `df` and `p_value`. "anova" adds `df_denominator`, and "wilcoxon" has no `df`.

    >>> import pandas as pd
    >>> data = pd.DataFrame({"ARM": list("AAAPPP"), "AGE": [64, 66, 68, 61, 62, 63]})
    >>> result = location_test(data, outcome="AGE", arm="ARM", method="anova")
    >>> print(f"F = {result.statistic:.1f}, p = {result.p_value:.4f}")
    F = 9.6, p = 0.0363
    """
    return run(declared.LOCATION_TEST, method, ModelTest, data, outcome=outcome, arm=arm, strata=strata)


@documented
def adjusted_mean_difference(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: Any,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    margins: Margins = "equal",
    level: float = 0.95,
    null: float | None = None,
) -> AncovaComparison:
    """Each other arm's LS mean minus the control's, from one analysis of covariance on all arms.

    Parameters:
    data: One row a subject. A row with a missing value is left out, with a warning.
    outcome, arm: The columns of numbers and of arms.
    control: The value of `arm` to compare with.
    covariates, factors: The numeric columns and the class variables to adjust for.
    margins: In an LS mean, a factor's levels weigh the same ("equal") or as their shares of the rows ("observed").
    level: The confidence level.
    null: The difference to test, by default 0.

    Returns the fields of `mean_difference`, with the LS means in `by_arm` and the type III F test in `arm_test`.
    `against(arm)` gives the same fit with another control. A figure that the data cannot determine is NaN.

    >>> import pandas as pd
    >>> data = pd.DataFrame({"ARM": list("AAAPPP"), "BASE": [2, 3, 4, 1, 2, 3], "CHG": [4, 7, 8, 1, 2, 3]})
    >>> result = adjusted_mean_difference(
    ...     data, outcome="CHG", arm="ARM", control="P", covariates=["BASE"], method="ancova"
    ... )
    >>> print(result.estimate.round(2), result.by_arm.estimate.round(2))
    [2.83] [5.58 2.75]
    """
    columns = {"outcome": outcome, "arm": arm, "control": control, "covariates": covariates, "factors": factors}
    options = {"margins": margins, "level": level, "null": null}
    return run(declared.ADJUSTED_MEAN_DIFFERENCE, method, AncovaComparison, data, **columns, **options)


@documented
def dose_response_test(
    data: "pd.DataFrame",
    *,
    outcome: str,
    dose: str,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    level: float = 0.95,
) -> Estimates:
    """Test for a trend in the outcome with the dose, by least squares.

    Parameters:
    data: One row a subject. A row with a missing value is left out, with a warning.
    outcome, dose: Columns of numbers.
    covariates, factors: The numeric columns and the class variables to adjust for.
    level: The confidence level.

    Returns the slope for one unit of dose as `estimate`, with `std_error`, `df`, `lower` and `upper`, and its test at 0
    as `statistic`, `p_value`, `p_less` and `p_greater`.

    >>> import pandas as pd
    >>> data = pd.DataFrame({"DOSE": [0, 0, 10, 10, 20, 20], "CHG": [1, 2, 2, 4, 5, 6]})
    >>> result = dose_response_test(data, outcome="CHG", dose="DOSE", method="linear")
    >>> print(f"{result.estimate:.2f} a unit, p = {result.p_value:.4f}")
    0.20 a unit, p = 0.0119
    """
    columns = {"outcome": outcome, "dose": dose, "covariates": covariates, "factors": factors}
    return run(declared.DOSE_RESPONSE_TEST, method, Estimates, data, **columns, level=level)


@documented
def mean_interaction_test(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    subgroup: str,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
) -> ModelTest:
    """Test whether the differences between the arms' means differ among subgroups, by least squares.

    Parameters:
    data: One row a subject. A row with a missing value is left out, with a warning.
    outcome: The column of numbers.
    arm, subgroup: Class variables. The model has both, and their products.
    covariates, factors: The numeric columns and the class variables to adjust for.

    Returns an F as `statistic`, on `df` and `df_denominator` degrees of freedom, with its `p_value`.

    >>> import pandas as pd
    >>> data = pd.DataFrame({"CHG": [1, 2, 5, 6, 1, 2, 1, 2], "ARM": list("AAAAPPPP"), "SEX": list("FFMMFFMM")})
    >>> result = mean_interaction_test(data, outcome="CHG", arm="ARM", subgroup="SEX", method="ancova")
    >>> print(f"F = {result.statistic:.1f}, p = {result.p_value:.4f}")
    F = 16.0, p = 0.0161
    """
    columns = {"outcome": outcome, "arm": arm, "subgroup": subgroup, "covariates": covariates, "factors": factors}
    return run(declared.MEAN_INTERACTION_TEST, method, ModelTest, data, **columns)
