"""The mixed model for repeated measures (MMRM).

`_model` builds the fixed effects and reads the LS means off a fit. `_reml` fits one of the `_structures` by minimising
the `_likelihood`, and `_inference` allows for the covariance having been estimated.
"""

from fourfold.models.repeated._function import repeated_mean_difference
from fourfold.models.repeated._model import RepeatedComparison
from fourfold.models.repeated._structures import STRUCTURES

__all__ = ["STRUCTURES", "RepeatedComparison", "repeated_mean_difference"]
