"""Covariate-adjusted methods for binary and count endpoints.

Besides the public functions, this offers their parts to code that fits one design to many outcomes:

    frame = ModelFrame(subjects)                        # the design, built once
    model = frame.fit(y, LOGISTIC)                      # raises NotEstimable, with the reason
    risks = standardise(model, "ye")
    effect, variance = risks.contrast("difference", subjects.reference)

`fit_glm` is the fit alone, for any matrix of full rank, with case weights.
"""

from fourfold.models.regression._frame import FittedModel, ModelFrame, NotEstimable
from fourfold.models.regression._functions import (
    adjusted_odds_ratio,
    adjusted_rate_ratio,
    adjusted_risk_ratio,
    interaction_test,
    marginal_odds_ratio,
    marginal_risk_difference,
    marginal_risk_ratio,
)
from fourfold.models.regression._glm import LOGISTIC, POISSON, GlmFit, fit_glm
from fourfold.models.regression._marginal import StandardisedRisks, standardise
from fourfold.models.regression._rates import RateComparison

__all__ = [
    "LOGISTIC",
    "POISSON",
    "FittedModel",
    "GlmFit",
    "ModelFrame",
    "NotEstimable",
    "RateComparison",
    "StandardisedRisks",
    "adjusted_odds_ratio",
    "adjusted_rate_ratio",
    "adjusted_risk_ratio",
    "fit_glm",
    "interaction_test",
    "marginal_odds_ratio",
    "marginal_risk_difference",
    "marginal_risk_ratio",
    "standardise",
]
