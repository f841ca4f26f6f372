"""cicalc's own arguments: the level, and the tests at `delta`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.stats import Floats, Interval, as_floats, checked_level


def level_of(conf_level: object) -> float:
    return checked_level(conf_level, "conf_level")


def checked_delta(delta: ArrayLike | None) -> Floats | None:
    if delta is None:
        return None
    values = as_floats("delta", delta)
    if values.ndim > 1 or not values.size or not (np.abs(values) < 1).all():
        raise InputError(
            f"delta must be one number or a list of numbers between -1 and 1, but delta={delta!r:.80}. "
            "Write -0.10 for a margin of 10 percentage points."
        )
    return values


def delta_fields(delta: Floats | None, tested: Interval) -> dict[str, Any]:
    """cicalc's p-value is the smaller tail, whichever way the data lean."""
    if delta is None:
        return {}
    p_value = np.minimum(tested.p_less, tested.p_greater)
    return {"delta": tested.null, "statistic": tested.statistic, "p_value": p_value if delta.ndim else float(p_value)}


def figures(interval: Interval) -> tuple[Any, Any, Any]:
    return interval.estimate, interval.lower, interval.upper
