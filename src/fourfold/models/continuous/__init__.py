"""A continuous outcome with one record a subject: means, rank methods and ANCOVA."""

from fourfold.models.continuous._ancova import AncovaComparison
from fourfold.models.continuous._functions import (
    adjusted_mean_difference,
    dose_response_test,
    geometric_mean_ratio,
    location_test,
    mean,
    mean_difference,
    mean_interaction_test,
)
from fourfold.models.continuous._means import MeanEstimate

__all__ = [
    "AncovaComparison",
    "MeanEstimate",
    "adjusted_mean_difference",
    "dose_response_test",
    "geometric_mean_ratio",
    "location_test",
    "mean",
    "mean_difference",
    "mean_interaction_test",
]
