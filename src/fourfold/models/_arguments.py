"""Checks of the arguments that are plain numbers or lists of numbers."""

import numpy as np
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.stats import Floats, as_floats, require


def one_number(name: str, given: ArrayLike) -> Floats:
    """As an array with no axes, which `require` can check."""
    value = as_floats(name, given)
    if value.ndim:
        raise InputError(f"{name} must be one number, but {name}={given!r:.80}.")
    return value


def number_list(name: str, given: ArrayLike, *, one_for: tuple[int, str] | None = None) -> Floats:
    """One finite number or more. With `one_for=(3, "groups")` there must be exactly three."""
    values = np.atleast_1d(as_floats(name, given))
    if values.ndim > 1 or not values.size:
        raise InputError(f"{name} must be a flat list of one number or more, but {name}={given!r:.80}.")
    if one_for and values.size != one_for[0]:
        raise InputError(
            f"{name} must have one value for each of the {one_for[0]} {one_for[1]}, but it has {values.size}."
        )
    fix = "Correct or remove the missing or infinite value."
    require(np.isfinite(values), f"{name} must hold finite numbers", fix, **{name: values})
    return values
