"""Subjects in, frozen results out. `fourfold` itself exports what is public here.

Importing a subpackage registers its methods in the catalogue that `stats` began. Listing that catalogue must stay
quick, so pandas, and all of SciPy but `scipy.special`, are imported inside the functions that need them.
"""

from fourfold.models._catalogue import methods
from fourfold.models._design import DesignMatrix, design_matrix
from fourfold.models._multiplicity import AdjustedPValues, adjust_p_values
from fourfold.models._results import ArmComparison, ByArm, Estimates, ModelResult, ModelTest, leaning_of
from fourfold.models._subjects import Factor, Subjects
from fourfold.models._threads import one_thread
from fourfold.models.categorical import common_table_test, table_test, trend_test
from fourfold.models.continuous import (
    AncovaComparison,
    MeanEstimate,
    adjusted_mean_difference,
    dose_response_test,
    geometric_mean_ratio,
    location_test,
    mean,
    mean_difference,
    mean_interaction_test,
)
from fourfold.models.imputation import PooledEstimate, pool_imputations
from fourfold.models.regression import (
    RateComparison,
    adjusted_odds_ratio,
    adjusted_rate_ratio,
    adjusted_risk_ratio,
    interaction_test,
    marginal_odds_ratio,
    marginal_risk_difference,
    marginal_risk_ratio,
)
from fourfold.models.repeated import RepeatedComparison, repeated_mean_difference
from fourfold.models.survival import (
    HazardRatios,
    RankTest,
    SurvivalProbabilities,
    SurvivalQuantiles,
    hazard_interaction_test,
    hazard_ratio,
    restricted_mean_difference,
    survival_difference,
    survival_probability,
    survival_quantile,
    survival_test,
)

__all__ = [
    "AdjustedPValues",
    "AncovaComparison",
    "ArmComparison",
    "ByArm",
    "DesignMatrix",
    "Estimates",
    "Factor",
    "HazardRatios",
    "MeanEstimate",
    "ModelResult",
    "ModelTest",
    "PooledEstimate",
    "RankTest",
    "RateComparison",
    "RepeatedComparison",
    "Subjects",
    "SurvivalProbabilities",
    "SurvivalQuantiles",
    "adjust_p_values",
    "adjusted_mean_difference",
    "adjusted_odds_ratio",
    "adjusted_rate_ratio",
    "adjusted_risk_ratio",
    "common_table_test",
    "design_matrix",
    "dose_response_test",
    "geometric_mean_ratio",
    "hazard_interaction_test",
    "hazard_ratio",
    "interaction_test",
    "leaning_of",
    "location_test",
    "marginal_odds_ratio",
    "marginal_risk_difference",
    "marginal_risk_ratio",
    "mean",
    "mean_difference",
    "mean_interaction_test",
    "methods",
    "one_thread",
    "pool_imputations",
    "repeated_mean_difference",
    "restricted_mean_difference",
    "survival_difference",
    "survival_probability",
    "survival_quantile",
    "survival_test",
    "table_test",
    "trend_test",
]
