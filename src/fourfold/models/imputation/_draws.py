"""Random numbers that a seed fixes for good.

NumPy promises the raw bits of PCG64 in every release, but not the numbers that its samplers make of them. So each
draw here is the quantile of one uniform number.
"""

import numpy as np
from scipy import special

from fourfold.stats import Floats


class RandomStream:
    """One of a seed's independent streams, which `key` names. Two short draws give the numbers of one long one."""

    def __init__(self, seed: int, *key: int) -> None:
        self._bits = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key))

    def uniform(self, *shape: int) -> Floats:
        """Strictly between 0 and 1."""
        return np.asarray(((self._bits.random_raw(shape) >> np.uint64(12)) + 0.5) / 2.0**52)

    def normal(self, *shape: int) -> Floats:
        return np.asarray(special.ndtri(self.uniform(*shape)))

    def logistic(self, *shape: int) -> Floats:
        return np.asarray(special.logit(self.uniform(*shape)))

    def chi_square(self, df: Floats) -> Floats:
        return np.asarray(special.chdtri(df, self.uniform(*df.shape)))
