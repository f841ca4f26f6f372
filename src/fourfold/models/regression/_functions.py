"""The public regression functions."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fourfold.models._catalogue import Public, documented
from fourfold.models._results import ArmComparison, ModelTest
from fourfold.models._run import run
from fourfold.models.regression import _declared as declared
from fourfold.models.regression import _interaction, _marginal, _odds_ratio, _risk_ratio  # noqa: F401  they register
from fourfold.models.regression._rates import RateComparison

if TYPE_CHECKING:
    import pandas as pd

_PARAMETERS = {
    "data": "A DataFrame with one row a subject. A row with a missing value is left out, with a warning.",
    "outcome": "The column of the outcome: 0 and 1 or booleans, or for a rate the number of events.",
    "arm": "The column of the treatment.",
    "control": "The value of `arm` that each other arm is compared with.",
    "subgroup": "The column of the subgroups. It enters the model as a factor.",
    "method": "One of the names below. It has no default, since it is a decision of the analysis plan.",
    "covariates": "The numeric columns to adjust for.",
    "factors": "The class columns to adjust for. A level that fixes its outcome is set aside, with a warning.",
    "strata": "For 'ye': the columns of a stratified permuted-block randomisation. They are not added to the model.",
    "time": "The column of each subject's time at risk. Without it, each has a time of 1.",
    "margins": "For the arms' rates: a factor's levels weigh the same ('equal'), or as their rows do ('observed').",
    "level": "The two-sided confidence level.",
    "null": "The effect under the hypothesis, such as a margin.",
}
_COMPARISON = """`estimate`, `std_error`, `lower`, `upper`, `statistic` (a z), `p_value`, `p_less` and `p_greater` have
one element for each label in `arm`. A ratio's `std_error` is that of its logarithm. `by_arm` has each arm's `n` and
`events`. Under separation or confounding the figures are NaN, and `reason` says why."""
_TRIAL = """>>> import pandas as pd
>>> trial = pd.DataFrame({
...     "ARM": ["Drug"] * 10 + ["Placebo"] * 10,
...     "SEX": ["F", "M"] * 10,
...     "RESP": [1, 1, 1, 1, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0, 0, 0],
... })"""


def _with_shared_help(function: Public) -> Public:
    """Fill in the parts of the docstring that these functions have in common."""
    taken = [f"{name}: {text}" for name, text in _PARAMETERS.items() if name in function.__annotations__]
    parts = {"parameters": "\n".join(["Parameters:", *taken]), "comparison": _COMPARISON, "trial": _TRIAL}
    documented(function)
    function.__doc__ = (function.__doc__ or "").format(**parts)
    return function


@_with_shared_help
def adjusted_odds_ratio(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: object,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    level: float = 0.95,
    null: float = 1,
) -> ArmComparison:
    """The odds ratio of each arm to the control, among subjects with the same covariates, by logistic regression.

    {parameters}

    Result:
    {comparison}

    Example:
    {trial}
    >>> result = adjusted_odds_ratio(
    ...     trial, outcome="RESP", arm="ARM", control="Placebo", factors=["SEX"], method="profile"
    ... )
    >>> print(result.estimate.round(3), result.lower.round(3), result.upper.round(3))
    [5.444] [0.876] [43.406]
    """
    model = {"outcome": outcome, "arm": arm, "control": control, "covariates": covariates, "factors": factors}
    return run(declared.ADJUSTED_ODDS_RATIO, method, ArmComparison, data, **model, level=level, null=null)


@_with_shared_help
def marginal_risk_difference(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: object,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    strata: Sequence[str] = (),
    level: float = 0.95,
    null: float = 0,
) -> ArmComparison:
    """Each arm's risk minus the control's, standardised over the covariates of the whole trial.

    A logistic model predicts each subject's risk under each arm. An arm's risk is the mean over all subjects.

    {parameters}

    Result:
    {comparison}
    `by_arm` also has each arm's standardised risk, as `estimate`, `std_error`, `lower` and `upper`.

    Example:
    {trial}
    >>> result = marginal_risk_difference(
    ...     trial, outcome="RESP", arm="ARM", control="Placebo", factors=["SEX"], method="ye"
    ... )
    >>> print(result.estimate.round(3), result.lower.round(3), result.upper.round(3))
    [0.4] [-0.023] [0.823]
    """
    model = {
        "outcome": outcome,
        "arm": arm,
        "control": control,
        "covariates": covariates,
        "factors": factors,
        "strata": strata,
    }
    return run(declared.MARGINAL_RISK_DIFFERENCE, method, ArmComparison, data, **model, level=level, null=null)


@_with_shared_help
def marginal_risk_ratio(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: object,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    strata: Sequence[str] = (),
    level: float = 0.95,
    null: float = 1,
) -> ArmComparison:
    """Each arm's risk over the control's, standardised over the covariates of the whole trial.

    A logistic model predicts each subject's risk under each arm. An arm's risk is the mean over all subjects.

    {parameters}

    Result:
    {comparison}
    `by_arm` also has each arm's standardised risk, as `estimate`, `std_error`, `lower` and `upper`.

    Example:
    {trial}
    >>> result = marginal_risk_ratio(
    ...     trial, outcome="RESP", arm="ARM", control="Placebo", factors=["SEX"], method="ye"
    ... )
    >>> print(result.estimate.round(3), result.lower.round(3), result.upper.round(3))
    [2.333] [0.788] [6.911]
    """
    model = {
        "outcome": outcome,
        "arm": arm,
        "control": control,
        "covariates": covariates,
        "factors": factors,
        "strata": strata,
    }
    return run(declared.MARGINAL_RISK_RATIO, method, ArmComparison, data, **model, level=level, null=null)


@_with_shared_help
def marginal_odds_ratio(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: object,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    strata: Sequence[str] = (),
    level: float = 0.95,
    null: float = 1,
) -> ArmComparison:
    """The odds ratio of the standardised risks. It is usually nearer to 1 than `adjusted_odds_ratio`.

    A logistic model predicts each subject's risk under each arm. An arm's risk is the mean over all subjects.

    {parameters}

    Result:
    {comparison}
    `by_arm` also has each arm's standardised risk, as `estimate`, `std_error`, `lower` and `upper`.

    Example:
    {trial}
    >>> result = marginal_odds_ratio(
    ...     trial, outcome="RESP", arm="ARM", control="Placebo", factors=["SEX"], method="ye"
    ... )
    >>> print(result.estimate.round(3), result.lower.round(3), result.upper.round(3))
    [5.444] [0.725] [40.886]
    """
    model = {
        "outcome": outcome,
        "arm": arm,
        "control": control,
        "covariates": covariates,
        "factors": factors,
        "strata": strata,
    }
    return run(declared.MARGINAL_ODDS_RATIO, method, ArmComparison, data, **model, level=level, null=null)


@_with_shared_help
def adjusted_risk_ratio(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: object,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    level: float = 0.95,
    null: float = 1,
) -> ArmComparison:
    """The risk ratio of each arm to the control, among subjects with the same covariates.

    {parameters}

    Result:
    {comparison}

    Example:
    {trial}
    >>> result = adjusted_risk_ratio(
    ...     trial, outcome="RESP", arm="ARM", control="Placebo", factors=["SEX"], method="modified-poisson"
    ... )
    >>> print(result.estimate.round(3), result.lower.round(3), result.upper.round(3))
    [2.333] [0.833] [6.536]
    """
    model = {"outcome": outcome, "arm": arm, "control": control, "covariates": covariates, "factors": factors}
    return run(declared.ADJUSTED_RISK_RATIO, method, ArmComparison, data, **model, level=level, null=null)


@_with_shared_help
def adjusted_rate_ratio(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    control: object,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    time: str | None = None,
    margins: str = "equal",
    level: float = 0.95,
    null: float = 1,
) -> RateComparison:
    """The ratio of each arm's event rate to the control's, by Poisson or negative binomial regression.

    {parameters}

    Result:
    {comparison}
    `by_arm` also has each arm's total `time`, and its adjusted rate per unit of time as `estimate`, `std_error` (of the
    logarithm), `lower` and `upper`. `dispersion` is φ or k, and None for 'poisson'.

    Example:
    {trial}
    >>> result = adjusted_rate_ratio(
    ...     trial, outcome="RESP", arm="ARM", control="Placebo", factors=["SEX"], method="poisson"
    ... )
    >>> print(result.estimate.round(3), result.lower.round(3), result.upper.round(3))
    [2.333] [0.603] [9.023]
    """
    model = {
        "outcome": outcome,
        "arm": arm,
        "control": control,
        "covariates": covariates,
        "factors": factors,
        "time": time,
    }
    return run(
        declared.ADJUSTED_RATE_RATIO, method, RateComparison, data, **model, margins=margins, level=level, null=null
    )


@_with_shared_help
def interaction_test(
    data: "pd.DataFrame",
    *,
    outcome: str,
    arm: str,
    subgroup: str,
    method: str,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
) -> ModelTest:
    """Test whether the odds ratios between the arms differ among subgroups, in a logistic model.

    {parameters}

    Result:
    `statistic` is a chi-square on `df` degrees of freedom, with its `p_value`. `reason` explains a NaN.

    Example:
    {trial}
    >>> result = interaction_test(
    ...     trial, outcome="RESP", arm="ARM", subgroup="SEX", method="likelihood-ratio"
    ... )
    >>> print(round(result.statistic, 3), result.df, round(result.p_value, 3))
    0.966 1 0.326
    """
    model = {"outcome": outcome, "arm": arm, "subgroup": subgroup, "covariates": covariates, "factors": factors}
    return run(declared.INTERACTION_TEST, method, ModelTest, data, **model)
