"""When two numbers count as equal."""

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fourfold._errors import InputError

NOISE = 1e-9  # relative. Two machines' arithmetic may differ by less


@dataclass(frozen=True)
class Tolerance:
    """Numbers are equal if they are within either bound. With no `relative`, only rounding noise is forgiven."""

    absolute: float = 0.0
    relative: float | None = None

    def __post_init__(self) -> None:
        for name, bound in (("tolerance", self.absolute), ("relative", self.relative or 0)):
            if not (isinstance(bound, Real) and 0 <= bound < math.inf):
                raise InputError(f"{name} must be a number, 0 or more, and not {bound!r}.")

    def equal(self, old: ArrayLike, new: ArrayLike) -> NDArray[np.bool_]:
        """Missing equals only missing, and infinity only itself."""
        a, b = np.asarray(old, float), np.asarray(new, float)
        with np.errstate(invalid="ignore", over="ignore"):
            gap, size = np.abs(a - b), np.maximum(np.abs(a), np.abs(b))
            if self.relative is None:  # whole numbers have no noise, and may be long identifiers
                allowed = np.where((a == np.round(a)) & (b == np.round(b)), 0, NOISE * size)
            else:
                allowed = self.relative * size
            # 0.3 - 0.2 is a little over 0.1 in binary.
            bound = self.absolute + 2 * np.spacing(size) if self.absolute else 0
            is_near = np.isfinite(gap) & ((gap <= allowed) | (gap <= bound))
        equal: NDArray[np.bool_] = (a == b) | (np.isnan(a) & np.isnan(b)) | is_near
        return equal

    def __str__(self) -> str:
        relative = f"a relative {NOISE if self.relative is None else self.relative:g}"
        if self.absolute:
            return f"Numbers within {self.absolute:g}, or {relative}, are equal."
        return "Numbers must be exactly equal." if self.relative == 0 else f"Numbers within {relative} are equal."
