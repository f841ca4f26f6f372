"""Subjects in, frozen results out. `fourfold` itself exports what is public here.

Importing a subpackage registers its methods in the catalogue that `stats` began. Listing that catalogue must stay
quick, so pandas, and all of SciPy but `scipy.special`, are imported inside the functions that need them.
"""

from fourfold.models._catalogue import methods
from fourfold.models._multiplicity import AdjustedPValues, adjust_p_values
from fourfold.models._results import ArmComparison, ByArm, Estimates, ModelResult, ModelTest
from fourfold.models.categorical import common_table_test, table_test, trend_test
from fourfold.models.imputation import PooledEstimate, pool_imputations

__all__ = [
    "AdjustedPValues",
    "ArmComparison",
    "ByArm",
    "Estimates",
    "ModelResult",
    "ModelTest",
    "PooledEstimate",
    "adjust_p_values",
    "common_table_test",
    "methods",
    "pool_imputations",
    "table_test",
    "trend_test",
]
