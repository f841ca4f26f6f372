"""Multiple imputation of missing responses: drawing them, analysing each completed trial, and pooling."""

from fourfold.models.imputation._analyses import ESTIMATORS, POOLABLE, PooledFigures, pool_chi_squares, pool_estimates
from fourfold.models.imputation._pooling import PooledEstimate, pool_imputations
from fourfold.models.imputation._sequential import ImputedVisit, IncompleteTrial, NotImputable, impute_visits

__all__ = [
    "ESTIMATORS",
    "POOLABLE",
    "ImputedVisit",
    "IncompleteTrial",
    "NotImputable",
    "PooledEstimate",
    "PooledFigures",
    "impute_visits",
    "pool_chi_squares",
    "pool_estimates",
    "pool_imputations",
]
