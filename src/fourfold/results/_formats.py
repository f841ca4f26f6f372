"""How a number is printed and headed. Rounding happens here, once, half away from zero."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

NOT_ESTIMABLE = "NE"
_EXACT = Context(prec=400)


def denoised(value: float) -> Decimal:
    """Twelve significant digits, so that a stored 60.5499… is the 60.55 that it stands for."""
    return Decimal(f"{value:.11e}")


def fixed(value: float, places: int) -> str:
    """A negative value that rounds to zero loses its sign."""
    if not math.isfinite(value):
        return NOT_ESTIMABLE
    rounded = denoised(value).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, _EXACT)
    return f"{rounded or abs(rounded):f}"


def limit(value: float, places: int) -> str:
    """A confidence limit keeps its sign, which says whether the interval holds zero."""
    text = fixed(value, places)
    return f"-{text}" if -math.inf < value < -1e-9 and not text.startswith("-") else text


def plain(value: float) -> str:
    """Up to twelve significant digits and no needless zeros, as in a listing or `97.5% CI`."""
    if not math.isfinite(value):
        return NOT_ESTIMABLE
    return f"{denoised(value).normalize():f}" if value else "0"


def interval_label(level: float) -> str:
    return f"{plain(100 * level)}% CI"
