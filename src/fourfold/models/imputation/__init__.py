"""Multiple imputation of missing responses."""

from fourfold.models.imputation._pooling import PooledEstimate, pool_imputations

__all__ = ["PooledEstimate", "pool_imputations"]
