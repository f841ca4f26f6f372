"""Finds data on which a likelihood has no maximum: uniform levels, and separation (Albert and Anderson 1984)."""

from collections.abc import Sequence

import numpy as np

from fourfold.models._subjects import Factor
from fourfold.models.regression._glm import GlmFamily, GlmFit
from fourfold.stats import Bools, Floats

_EXTREME_FIT = 1e-8
_SEPARATED = 1e-6


def uniform_levels(factor: Factor, y: Floats, rows: Bools, family: GlmFamily) -> dict[int, str]:
    """The levels that have, among these rows, "no events" or, in a logistic model, "only events"."""
    sizes, events = factor.totals(rows.astype(float)), factor.totals(y * rows)
    uniform = (sizes > 0) & ((events == 0) | (family.binary & (events == sizes)))
    return {int(level): "only events" if events[level] else "no events" for level in np.flatnonzero(uniform)}


def without_uniform_levels(factors: Sequence[Factor], y: Floats, family: GlmFamily) -> tuple[Bools, list[str]]:
    """The rows that remain, and the levels set aside in words. Setting one aside can leave another uniform."""
    rows = np.ones(len(y), dtype=bool)
    named: list[str] = []
    while found := [(f, *each) for f in factors for each in uniform_levels(f, y, rows, family).items()]:
        later = " among the rest" if named else ""
        for factor, level, what in found:
            rows &= factor.codes != level
            named.append(f"{factor.name} = {factor.levels[level]} ({what}{later})")
    return rows, named


def may_be_separated(fit: GlmFit, y: Floats, family: GlmFamily) -> bool:
    """Whether to test for separation, which is slow. A fit that converged with no extreme fitted value has none."""
    distances = np.abs(fit.residuals) if family.binary else y - fit.residuals
    return not fit.converged or bool(distances.min() < _EXTREME_FIT)


def separating_columns(x: Floats, y: Floats, family: GlmFamily) -> Bools:
    """The columns of a direction in which the likelihood rises for ever. There are none if it has a maximum."""
    from scipy.optimize import linprog  # slow to import, and seldom needed

    rising = x * (2 * y - 1)[:, None] if family.binary else -x[y == 0]
    level = x[:0] if family.binary else x[y > 0]
    best = linprog(
        -rising.sum(axis=0),
        A_ub=-rising,
        b_ub=np.zeros(len(rising)),
        A_eq=level,
        b_eq=np.zeros(len(level)),
        bounds=(-1, 1),
    )
    if best.x is None or best.fun is None or -best.fun <= _SEPARATED:
        return np.zeros(x.shape[1], dtype=bool)
    return np.asarray(np.abs(best.x) > 1e-9)
