"""The likelihood-ratio statistic of counts."""

from collections.abc import Sequence

import numpy as np

from fourfold.stats._counts import Floats


def g_squared(observed: Sequence[Floats], expected: Sequence[Floats]) -> Floats:
    """G² = 2Σ O·ln(O/E), over cells whose observed and expected totals agree. A cell with O = 0 adds nothing.

    Taking O − E off each term leaves the sum as it is, and keeps large counts from cancelling its digits.
    """
    total: Floats = np.zeros(())
    for o, e in zip(observed, expected, strict=True):
        log_ratio = np.where(np.abs(o - e) < e / 2, np.log1p((o - e) / e), np.log(o / e))
        total = total + np.where(o == 0, e, o * log_ratio - (o - e))
    return np.maximum(2 * total, 0.0)
