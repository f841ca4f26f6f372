"""The one root finder. Every inverted test goes through it."""

from collections.abc import Callable

import numpy as np

from fourfold.stats._counts import Floats, Rows

_MOST_STEPS = 300


def find_root(
    f: Callable[[Floats, Rows], Floats],
    low: Floats,
    high: Floats,
    *,
    f_low: Floats | None = None,
    f_high: Floats | None = None,
    rtol: float = 1e-12,
    atol: float | Floats = 1e-300,
    ftol: float = 0.0,
) -> Floats:
    """Where f changes sign between `low` and `high`, for many problems at once (Chandrupatla, 1997).

    `f(x, rows)` evaluates the problems `rows` at x. It may jump or be infinite. A problem is solved once its
    bracket is within `atol` + `rtol`·|x|, or |f| ≤ `ftol`. One whose ends have the same sign, or whose f is
    NaN, gives NaN.
    """
    a, b = low, high
    fa = f(a, slice(None)) if f_low is None else f_low
    fb = f(b, slice(None)) if f_high is None else f_high
    root = np.where(fa == 0, a, np.where(fb == 0, b, np.nan))
    rows = (np.sign(fa) * fb < 0).nonzero()[0]
    atol = atol[rows] if isinstance(atol, np.ndarray) else atol
    a, b, fa, fb = a[rows], b[rows], fa[rows], fb[rows]
    t = fa / (fa - fb)
    t = np.where((t > 1e-6) & (t < 1 - 1e-6), t, 0.5)
    for _ in range(_MOST_STEPS if rows.size else 0):
        x = a + t * (b - a)
        fx = f(x, rows)
        # a is the newest point, b the other end of the bracket, and c the point that a replaces.
        same = (fx > 0) == (fa > 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        least = (rtol * np.abs(a) + atol) / np.abs(b - a)
        going = (least <= 0.5) & (np.abs(fa) > ftol)
        if not going.all():
            root[rows] = np.where(np.abs(fb) < np.abs(fa), b, np.where(np.isnan(fa), np.nan, a))
            left = going.nonzero()[0]
            if not left.size:
                return root
            rows = rows[left]
            a, b, c, fa, fb, fc, least = (v[left] for v in (a, b, c, fa, fb, fc, least))
            atol = atol[left] if isinstance(atol, np.ndarray) else atol
        t = np.minimum(np.maximum(_next_fraction(a, b, c, fa, fb, fc), least), 1.0 - least)
    root[rows] = np.nan
    return root


def _next_fraction(a: Floats, b: Floats, c: Floats, fa: Floats, fb: Floats, fc: Floats) -> Floats:
    """How far to go from a to b: by inverse quadratic interpolation where that is monotone, and otherwise halfway."""
    rise, span = fa - fb, fc - fb
    xi, phi = (a - b) / (c - b), rise / span
    quadratic = fa / span * (fc / rise + (c - a) / (b - a) * fb / (fc - fa))
    return np.where((phi * phi < xi) & ((1.0 - phi) ** 2 < 1.0 - xi), quadratic, 0.5)
