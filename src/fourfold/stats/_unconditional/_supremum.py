"""The supremum of a probability over the nuisance parameter, from an interpolant.

Along a segment of risks with s = sin²(ω/2), the probability of a set of tables is a cosine polynomial of
degree N in ω, whose coefficients fall like exp(−k²/2N). So 8√N nodes determine it to double precision.
"""

from functools import lru_cache
from math import ceil, log, sqrt

import numpy as np

from fourfold.stats._counts import Floats

_FINER = 16
_NEAR_THE_BEST = 0.999


@lru_cache(maxsize=4)
def nodes(total: int, error: float = 0.0) -> Floats:
    """The s at which the probability must be known, for an interpolant with about this error or with none."""
    exponent = min(32.0, -log(error)) if error else 32.0
    degree = min(total, ceil(sqrt(2 * exponent * total)))
    return np.asarray(np.sin(np.linspace(0, np.pi / 2, degree + 1)) ** 2)


def supremum(values: Floats) -> float:
    """The greatest value of the cosine polynomial that takes `values` at the nodes."""
    degree = len(values) - 1
    # The transform of the even extension is a type-I discrete cosine transform.
    spectrum = np.fft.rfft(np.concatenate([values, values[-2:0:-1]])).real
    spectrum[-1] /= 2
    curve = _FINER * np.fft.irfft(spectrum, 2 * _FINER * degree)[: _FINER * degree + 1]
    best, inner = curve.max(), curve[1:-1]
    peaks = 1 + np.flatnonzero((inner >= _NEAR_THE_BEST * best) & (inner > curve[:-2]) & (inner >= curve[2:]))
    coefficients = spectrum / degree
    coefficients[0] /= 2
    step = np.pi / (_FINER * degree)
    return float(_polished(coefficients, peaks.astype(np.float64) * step, step).max(initial=best))


def _polished(coefficients: Floats, omega: Floats, step: float) -> Floats:
    """The height of each peak after two Newton steps, neither longer than the grid's."""
    k = np.arange(len(coefficients))
    for _ in range(2):
        angles = omega[:, None] * k
        descent, concavity = np.sin(angles) @ (k * coefficients), np.cos(angles) @ (k * k * coefficients)
        omega = omega - np.where(concavity > 0, descent / concavity, 0.0).clip(-step, step)
    return np.cos(omega[:, None] * k) @ coefficients
