"""Time to event. `censored` is ADaM's CNSR throughout: 0 is an event, and any positive whole number is censored."""

from fourfold.models.survival._differences import restricted_mean_difference, survival_difference
from fourfold.models.survival._hazard_ratio import HazardRatios, hazard_ratio
from fourfold.models.survival._interaction import hazard_interaction_test
from fourfold.models.survival._one_curve import (
    SurvivalCurve,
    SurvivalProbabilities,
    SurvivalQuantiles,
    survival_curve,
    survival_probability,
    survival_quantile,
)
from fourfold.models.survival._rank_tests import RankTest, survival_test

__all__ = [
    "HazardRatios",
    "RankTest",
    "SurvivalCurve",
    "SurvivalProbabilities",
    "SurvivalQuantiles",
    "hazard_interaction_test",
    "hazard_ratio",
    "restricted_mean_difference",
    "survival_curve",
    "survival_difference",
    "survival_probability",
    "survival_quantile",
    "survival_test",
]
