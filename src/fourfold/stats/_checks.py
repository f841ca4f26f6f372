"""Checks of a public function's arguments. They run once, so that no method repeats them."""

from collections.abc import Mapping
from itertools import combinations
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from fourfold._errors import InputError, first_few, warn
from fourfold.stats._counts import Bools, Floats
from fourfold.stats._registry import Contrast, Function

# Beyond this, float64 cannot tell one count from the next.
_LARGEST_COUNT = 2.0**53
_TIMES_AT_RISK = ("t", "t1", "t2")  # the only arguments that need not be whole numbers
_NULL_RANGE: Mapping[Contrast, tuple[float, float, str]] = {
    "proportion": (0, 1, "between 0 and 1: write 0.3 for 30%"),
    "difference": (-1, 1, "between -1 and 1: write -0.10 for a margin of 10 percentage points"),
    "rate": (0, np.inf, "above 0 and finite"),
    "rate-difference": (-np.inf, np.inf, "finite"),
    "mean": (-np.inf, np.inf, "finite"),
    "mean-difference": (-np.inf, np.inf, "finite"),
    "ratio": (0, np.inf, "above 0 and finite: write 0.7 for an efficacy of 30%"),
    "odds-ratio": (0, np.inf, "above 0 and finite"),
}


def as_floats(name: str, value: ArrayLike) -> Floats:
    """A private float64 copy. Text and booleans are refused, not converted."""
    try:
        array = np.asarray(value)
        numeric = array.dtype.kind in "iuf" or (
            array.dtype.kind == "O" and all(isinstance(v, Real) and not isinstance(v, bool) for v in array.flat)
        )
        if numeric and not np.ma.is_masked(value):
            return array.astype(np.float64)
    except (ValueError, TypeError, OverflowError):
        pass
    raise InputError(f"{name} must be a number or an array of numbers, none missing, but {name}={value!r:.80}.")


def require(holds: Bools, rule: str, fix: str, **values: Floats) -> None:
    """Name the first place where a rule is broken, with the values there."""
    if holds.all():
        return
    place = np.unravel_index(np.argmin(holds), holds.shape)
    found = " and ".join(f"{name}={array[place]:.15g}" for name, array in values.items())
    position = f" at position {', '.join(map(str, place))}" if place else ""
    raise InputError(f"{rule}, but {found}{position}. {fix}")


def warn_of_reordering(given: Mapping[str, object]) -> None:
    """pandas would align these arguments by their labels, so a user may expect that. They are paired by position."""
    # A Series is known by its axes, since importing pandas takes longer than most analyses.
    labelled = {name: axes for name, value in given.items() if (axes := getattr(value, "axes", None))}
    for (first, ours), (second, theirs) in combinations(labelled.items(), 2):
        for a, b in zip(ours[::-1], theirs[::-1], strict=False):
            if len(a) == len(b) and not a.equals(b) and set(a) == set(b):
                warn(
                    f"{first} and {second} have the same labels in different orders, and are paired by position. "
                    "To pair them by label, take them from one DataFrame, or call sort_index() on each."
                )
                return


def checked_level(level: object, name: str = "level") -> float:
    if isinstance(level, bool) or not isinstance(level, Real) or not 0 < float(level) < 1:
        raise InputError(f"{name} must be one number between 0 and 1, but {name}={level!r}. Write 0.95 for 95%.")
    return float(level)


def checked_support(support: object, name: str = "support") -> float:
    # At 1e12 the level that it stands for is within 1e-12 of 1.
    if not isinstance(support, Real) or not 1 < float(support) < 1e12:
        raise InputError(f"{name} must be one number above 1 and below 1e12, such as 8, but {name}={support!r}.")
    return float(support)


def checked_null(function: Function, null: ArrayLike) -> Floats:
    values = as_floats("null", null)
    low, high, rule = _NULL_RANGE[function.contrast]
    fix = "It is the value under the hypothesis, on the scale of the estimate."
    require((low < values) & (values < high), f"null of {function.name} must be {rule}", fix, null=values)
    return values


def checked_counts(function: Function, given: Mapping[str, ArrayLike]) -> dict[str, Floats]:
    """The arguments as float64 arrays of one shape. The two groups of a clustered design keep their own."""
    arrays = {name: as_floats(name, value) for name, value in given.items()}
    for name, array in arrays.items():
        require_amounts(name, array, whole=name not in _TIMES_AT_RISK)
    names = list(arrays)
    if function.design == "paired":
        arrays = _broadcast(arrays, along_last=False)
        require(np.asarray(sum(arrays.values())) > 0, "There must be a pair", "Leave the table out.", **arrays)
        return arrays
    groups = [names[:2], names[2:]] if len(names) == 4 else [names]
    if function.design == "clustered":
        arrays = {k: v for g in groups for k, v in _broadcast({n: arrays[n] for n in g}, along_last=True).items()}
    else:
        arrays = _broadcast(arrays, along_last=function.stratified)
    for count, size in groups:
        require_group(
            count, arrays[count], size, arrays[size], poisson=function.poisson, may_be_empty=function.stratified
        )
    return arrays


def require_amounts(name: str, array: Floats, *, whole: bool) -> None:
    valid = (array >= 0) & (array < (_LARGEST_COUNT if whole else np.inf))
    fix = "Mend or remove the missing or impossible value."
    require(valid, f"{name} must be a finite number, 0 or more", fix, **{name: array})
    if whole:
        fix = "Pass the count, not a proportion or a rate."
        require(array == np.floor(array), f"{name} must be a whole number", fix, **{name: array})


def require_group(count: str, x: Floats, size: str, n: Floats, *, poisson: bool, may_be_empty: bool) -> None:
    both = {count: x, size: n}
    if poisson:
        require((n > 0) | (x == 0), "Events need an exposure above 0", "Pass the events, then the time.", **both)
    else:
        fix = "Pass the responders first, then the number of subjects."
        require(x <= n, f"{count} cannot exceed {size}", fix, **both)
    if not may_be_empty:
        require(n > 0, f"{size} must be above 0", "An empty group has no estimate: leave it out.", **{size: n})


def _broadcast(arrays: dict[str, Floats], *, along_last: bool) -> dict[str, Floats]:
    shapes = {array.shape for array in arrays.values()}
    # A list of one count is one stratum. Only a scalar stands for every stratum.
    fits = not along_last or len({shape[-1] for shape in shapes if shape}) <= 1
    try:
        shape = np.broadcast_shapes(*shapes, (1,) if along_last else ())
    except ValueError:
        fits = False
    if not fits:
        found = ", ".join(f"{name} has shape {array.shape}" for name, array in arrays.items())
        raise InputError(f"The counts must have matching lengths, but {found}. Give one value for each.")
    return {name: a if a.shape == shape else np.broadcast_to(a, shape) for name, a in arrays.items()}


def without_empty_strata(arrays: dict[str, Floats]) -> dict[str, Floats]:
    """Zero each stratum that lacks an arm, and say so."""
    sizes = list(arrays)[1::2]
    used = np.logical_and.reduce([arrays[size] > 0 for size in sizes])
    if not used.any(axis=-1).all():
        raise InputError(f"No stratum has {' and '.join(sizes)} above 0, so there is nothing to estimate.")
    if used.all():
        return arrays
    empty = np.flatnonzero(~used.all(axis=tuple(range(used.ndim - 1))))
    warn(f"A stratum with an empty arm was left out, at position {first_few(empty.tolist())}.")
    return {name: np.where(used, array, 0.0) for name, array in arrays.items()}
