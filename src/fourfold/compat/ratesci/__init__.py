"""R's ratesci by its own names: score intervals and tests for rates, with or without strata."""

from fourfold.compat.ratesci._functions import scasci, scoreci, tdasci
from fourfold.compat.ratesci._result import ScoreResult

__all__ = ["ScoreResult", "scasci", "scoreci", "tdasci"]
