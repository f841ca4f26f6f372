"""Subjects in, frozen results out. `fourfold` itself exports what is public here.

Importing a subpackage registers its methods in the catalogue that `stats` began. Listing that catalogue must stay
quick, so pandas, and all of SciPy but `scipy.special`, are imported inside the functions that need them.
"""

from fourfold.models._catalogue import methods
from fourfold.models._results import ArmComparison, ByArm, Estimates, ModelResult, ModelTest

__all__ = [
    "ArmComparison",
    "ByArm",
    "Estimates",
    "ModelResult",
    "ModelTest",
    "methods",
]
