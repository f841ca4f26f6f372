"""The score engine: one model for each contrast, inverted by one search."""

from fourfold.stats._score._fitted import Fitted, fitted_difference, fitted_odds_ratio, fitted_ratio

__all__ = ["Fitted", "fitted_difference", "fitted_odds_ratio", "fitted_ratio"]
