"""Rounding before a comparison, and finding the values for which its absence matters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from numpy.typing import NDArray

from fourfold._errors import first_few
from fourfold.data._column import Mask

_TWELVE_DIGITS = Context(prec=12)
_EXACT = Context(prec=800)  # enough for any float in units of any other


def round_to_unit(number: float, unit: Decimal) -> float:
    """The nearest multiple of `unit`, half away from zero. A cut to 12 digits first makes 2.67499… the 2.675 meant."""
    meant = _TWELVE_DIGITS.create_decimal_from_float(number)
    return float(_EXACT.multiply(_EXACT.divide(meant, unit).to_integral_value(ROUND_HALF_UP), unit))


def rounding_error(cutoff: float, levels: NDArray[Any]) -> float:
    """How far arithmetic may have moved a value that stands for `cutoff`. No measurement is as fine as this."""
    if cutoff:
        return min(max(1e-10 * min(abs(cutoff), 1), 1e-13 * abs(cutoff)), 1e-3)
    # Zero has no size to go by, so the variable's other values give the scale.
    largest = max(abs(levels[0]), abs(levels[-1])) if len(levels) else 0
    return float(min(max(1e-12 * largest, 1e-13), 1e-10))


def unit_for(cutoff: float) -> Decimal:
    """A unit that is above the rounding error at `cutoff`, and far below any real difference."""
    return Decimal(1).scaleb(math.floor(math.log10(abs(cutoff))) - 8 if 0 < abs(cutoff) < 1e-3 else -9)


@dataclass(frozen=True, kw_only=True, eq=False)
class NearMiss:
    """Records that a filter would judge otherwise, were it not for the rounding error in one variable.

    variable, cutoff: The variable, and the number that it is compared with, as the filter writes it.
    value: The first such record's value, with all its digits.
    rows: For each record, whether it is one of them.
    fix: The test with rounding, to write in its place.
    """

    variable: str
    cutoff: str
    value: str
    rows: Mask
    fix: str

    def message(self, subjects: Sequence[str]) -> str:
        """The warning, given the subjects of `rows`."""
        names = list(dict.fromkeys(subjects))
        noun = "subject" if len(names) == 1 else "subjects"
        return (
            f"{self.variable} is within rounding error of {self.cutoff}, as in {self.value}, for {len(names)} "
            f"{noun}: {first_few(names)}. It was compared as stored, and that decided the "
            f"filter. To take it as {self.cutoff}, write `{self.fix}`."
        )
