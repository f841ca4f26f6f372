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
    atol: float = 1e-300,
) -> Floats:
    """Where f changes sign between `low` and `high`, for many problems at once (Chandrupatla, 1997).

    `f(x, rows)` evaluates the problems `rows` at x. It may jump or be infinite. A problem whose ends
    have the same sign, or whose f is NaN, gives NaN.
    """
    everything = slice(None)
    a, b = low, high
    fa = f(a, everything) if f_low is None else f_low
    fb = f(b, everything) if f_high is None else f_high
    root = np.where(fa == 0, a, np.where(fb == 0, b, np.nan))
    rows = np.flatnonzero(np.sign(fa) * np.sign(fb) < 0)
    a, b, fa, fb = a[rows], b[rows], fa[rows], fb[rows]
    t = np.full(rows.size, 0.5)
    for _ in range(_MOST_STEPS):
        if not rows.size:
            break
        x = a + t * (b - a)
        fx = f(x, rows)
        same = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        best = np.where(np.abs(fa) < np.abs(fb), a, b)
        least = (rtol * np.abs(best) + atol) / np.abs(b - a)
        solved = (least > 0.5) | (fa == 0)
        root[rows[solved]] = best[solved]
        going = ~solved & ~np.isnan(fa)
        rows, a, b, c, fa, fb, fc, least = (v[going] for v in (rows, a, b, c, fa, fb, fc, least))
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        trusted = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
        t = np.clip(np.where(trusted, quadratic, 0.5), least, 1 - least)
    return root
