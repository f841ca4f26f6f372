"""The score engine: a small model for each contrast, one statistic, and one search that inverts it."""

from fourfold.stats._score._engine import NO_INFORMATION, invert, limits, ordinary_estimate, warn_of_disagreement
from fourfold.stats._score._fitted import Fitted, fitted_difference, fitted_odds_ratio, fitted_ratio
from fourfold.stats._score._heterogeneity import contributions, heterogeneity, qualitative_interaction, weighted_tau2
from fourfold.stats._score._models import (
    Corrections,
    DifferenceModel,
    OddsRatioModel,
    RatioModel,
    ScoreModel,
    SingleRateModel,
)
from fourfold.stats._score._pairs import PairedDifference, PairedRatio
from fourfold.stats._score._pooling import (
    Pooling,
    fixed_effect_estimate,
    pooled_limits,
    pooled_score,
    prepared,
    warn_of_collapse,
)
from fourfold.stats._score._statistic import Score
from fourfold.stats._score._strata import FixedEffect, RandomEffects

__all__ = [
    "NO_INFORMATION",
    "Corrections",
    "DifferenceModel",
    "Fitted",
    "FixedEffect",
    "OddsRatioModel",
    "PairedDifference",
    "PairedRatio",
    "Pooling",
    "RandomEffects",
    "RatioModel",
    "Score",
    "ScoreModel",
    "SingleRateModel",
    "contributions",
    "fitted_difference",
    "fitted_odds_ratio",
    "fitted_ratio",
    "fixed_effect_estimate",
    "heterogeneity",
    "invert",
    "limits",
    "ordinary_estimate",
    "pooled_limits",
    "pooled_score",
    "prepared",
    "qualitative_interaction",
    "warn_of_collapse",
    "warn_of_disagreement",
    "weighted_tau2",
]
