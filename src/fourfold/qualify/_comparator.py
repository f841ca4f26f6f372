"""Compares one field of a result with its reference figures."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from fourfold.qualify._record import Field, Figure
from fourfold.results import stored

_DOUBLE_DIGITS = 15.0


def values_at(result: Any, path: str) -> list[float]:
    """Each step of the path is tried as a key or column, then as an attribute."""
    for step in path.split("."):
        try:
            result = result[step]
        except (KeyError, IndexError, TypeError, ValueError):
            result = getattr(result, step)
    if result is None:  # NumPy would make it NaN, which a case may expect
        raise LookupError(f"the result has no {path}")
    return [float(value) for value in np.asarray(result, dtype=float).ravel()]


def agrees(actual: float, expected: float, atol: float, rtol: float) -> bool:
    """NaN equals only NaN, and an infinity only itself."""
    if not math.isfinite(expected):
        return actual == expected or (math.isnan(actual) and math.isnan(expected))
    return abs(actual - expected) <= atol + rtol * abs(expected)


def mismatch(path: str, actual: Sequence[float], expected: Sequence[float | None], atol: float, rtol: float) -> str:
    """What is wrong, or nothing where all values agree."""
    if len(actual) != len(expected):
        return f"{path} has {len(actual)} values, and {len(expected)} are expected"
    for index, (got, wanted) in enumerate(zip(actual, expected, strict=True)):
        if wanted is not None and not agrees(got, wanted, atol, rtol):
            place = f"{path}[{index}]" if len(expected) > 1 else path
            return f"{place} is {got:.12g}, and {wanted:.12g} is expected"
    return ""


def compared(
    path: str, actual: Sequence[float], expected: Sequence[float | None], atol: float, rtol: float, *, derived: bool
) -> Field:
    pairs = zip(actual, expected, strict=False)
    errors = [_lre(got, wanted, atol) for got, wanted in pairs if wanted is not None and math.isfinite(wanted)]
    return Field(
        path=path,
        expected=tuple(map(_figure, expected)),
        actual=tuple(map(_figure, actual)),
        passed=not mismatch(path, actual, expected, atol, rtol),
        lre=min(errors, default=None),
        derived=derived,
    )


def _figure(value: float | None) -> Figure:
    return value if value is None or math.isfinite(value) else stored(value)


def _lre(actual: float, expected: float, atol: float) -> float:
    """The log relative error. A figure within the case's absolute tolerance of zero stands for zero."""
    error = abs(actual - expected) / (abs(expected) if abs(expected) > atol else 1.0)
    if not error < 1:
        return 0.0
    return min(_DOUBLE_DIGITS, math.floor(-10 * math.log10(error)) / 10) if error else _DOUBLE_DIGITS


def digits_stored(figure: Figure) -> int:
    return len(Decimal(repr(figure)).normalize().as_tuple().digits) if isinstance(figure, float) else 0
