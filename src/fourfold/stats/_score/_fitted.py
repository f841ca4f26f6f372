"""The rates that are most likely when the contrast is θ. Counts and θ broadcast.

A fitted rate is never rounded or floored: 0 and 1 are legitimate values.
"""

from typing import NamedTuple

import numpy as np

from fourfold.stats._counts import Floats, TwoArms, quotient

# While every fitted risk and its complement exceed this, the cubic's roots are far enough apart for its closed form.
_CLEAR_OF_ENDS = 0.01
_MOST_STEPS = 200


class Fitted(NamedTuple):
    """The rate p of each group, and q = 1 − p with its own digits. For Poisson data q is 1."""

    p1: Floats
    q1: Floats
    p2: Floats
    q2: Floats


def fitted_difference(arms: TwoArms, theta: Floats) -> Fitted:
    """The binomial risks with p₁ − p₂ = θ (Miettinen and Nurminen, 1985)."""
    p2 = _middle_root(arms, theta)
    p1 = p2 + theta
    fit = Fitted(p1, 1.0 - p1, p2, 1.0 - p2)
    clear = np.minimum(p1 * fit.q1, p2 * fit.q2) > _CLEAR_OF_ENDS
    if clear.all():
        return fit
    near = ~clear
    x1, n1, x2, n2, theta = (v[near] for v in np.broadcast_arrays(arms.x1, arms.n1, arms.x2, arms.n2, theta))
    fit = Fitted(*map(np.asarray, fit))
    for whole, part in zip(fit, _difference_near_an_end(TwoArms(x1, n1, x2, n2), theta), strict=True):
        whole[near] = part
    return fit


def _middle_root(arms: TwoArms, theta: Floats) -> Floats:
    """p₂, from the likelihood equation p³ + 3bp² + cp + d = 0."""
    total, events = arms.total, arms.events
    b = ((total + arms.n2) * theta - total - events) / (3.0 * total)
    c = ((arms.n2 * theta - total - arms.x2 - arms.x2) * theta + events) / total
    d = arms.x2 * theta * (1.0 - theta) / total
    b2 = b * b
    r2 = b2 - c / 3.0
    r = np.sqrt(r2)
    v = b * b2 + 0.5 * (d - b * c)
    root: Floats = (r + r) * np.sin(np.arcsin(v / (r * r2)) / 3.0) - b
    return root


def _difference_near_an_end(arms: TwoArms, theta: Floats) -> Fitted:
    """Count the rarer outcome, and solve for the group that has less of it: a small risk then keeps its digits."""
    flip = 2 * arms.events > arms.total
    x1, x2 = np.where(flip, arms.y1, arms.x1), np.where(flip, arms.y2, arms.x2)
    swap = (theta < 0) != flip
    ordered = TwoArms(*np.where(swap, (x2, arms.n2, x1, arms.n1), (x1, arms.n1, x2, arms.n2)))
    gap = np.abs(theta)
    p = _smaller_risk(ordered, gap)
    higher, lower = (p + gap, 1 - gap - p), (p, 1 - p)
    first, second = np.where(swap, (lower, higher), (higher, lower))
    return Fitted(*np.where(flip, first[::-1], first), *np.where(flip, second[::-1], second))


def _smaller_risk(arms: TwoArms, theta: Floats) -> Floats:
    """p₂ for θ ≥ 0, by Newton's method on the slope g of the log-likelihood, inside a bracket."""
    x1, y1, x2, y2, room = arms.x1, arms.y1, arms.x2, arms.y2, 1 - theta
    mean = arms.events / arms.total
    at_zero = (x2 == 0) & (quotient(x1, theta) <= quotient(y1, room) + y2)
    at_top = (y1 == 0) & (x1 + quotient(x2, room) >= quotient(y2, theta))
    risk = np.where(theta == 0, mean, np.where(at_zero, 0.0, room))
    rows = np.flatnonzero((theta > 0) & (room > 0) & ~at_zero & ~at_top)
    # These bounds follow from g = 0, and keep the search away from the poles of g.
    low = np.maximum(mean - theta, room * x2 / arms.total)
    high = np.minimum(mean, room * (1 - y1 / arms.total))
    state = np.array([np.fmin(np.fmax(_middle_root(arms, theta), low), high), low, high, x1, y1, x2, y2, theta, room])
    state = state[:, rows]
    for _ in range(_MOST_STEPS):
        if not rows.size:
            break
        p, low, high, x1, y1, x2, y2, theta, room = state
        cells = np.maximum((p + theta, room - p, p, 1 - p), 1e-300)  # so that a zero count adds 0, not 0/0
        terms = state[3:7] / cells
        g = terms[0] - terms[1] + terms[2] - terms[3]
        step = g / (terms / cells).sum(axis=0)
        np.copyto(low, p, where=g > 0)
        np.copyto(high, p, where=g < 0)
        going = np.minimum(np.abs(step), high - low) > 1e-13 * np.minimum(p + theta, room)
        p += step
        np.copyto(p, (low + high) / 2, where=(p < low) | (p > high))
        risk[rows] = p
        rows, state = rows[going], state[:, going]
    return risk


def fitted_ratio(arms: TwoArms, theta: Floats) -> Fitted:
    """The binomial risks with p₁/p₂ = θ: the smaller root of a quadratic (Koopman, 1984)."""
    a, b, y1, y2 = theta * (arms.n1 + arms.x2), arms.n2 + arms.x1, arms.y1, arms.y2
    p2 = 2.0 * arms.events / (a + b + np.sqrt((a - b) ** 2 + 4.0 * theta * y1 * y2))
    p1 = theta * p2
    if not (y1.all() and y2.all()):
        p1 = np.where((y1 == 0) & (a >= b), 1.0, p1)
        p2 = np.where((y2 == 0) & (a <= b), 1.0, p2)
    p1, p2 = np.minimum(p1, 1.0), np.minimum(p2, 1.0)
    return Fitted(p1, 1.0 - p1, p2, 1.0 - p2)


def fitted_odds_ratio(arms: TwoArms, theta: Floats) -> Fitted:
    """The binomial risks with the odds ratio θ. Each cell is solved apart, so a small one keeps its digits."""
    n1, n2, events, others = arms.n1, arms.n2, arms.events, arms.y1 + arms.y2
    return Fitted(
        _fitted_cell(n1, n2, events, others, theta) / n1,
        _fitted_cell(n1, n2, others, events, 1 / theta) / n1,
        _fitted_cell(n2, n1, events, others, 1 / theta) / n2,
        _fitted_cell(n2, n1, others, events, theta) / n2,
    )


def _fitted_cell(row: Floats, other_row: Floats, column: Floats, other_column: Floats, psi: Floats) -> Floats:
    """The count of a cell with these margins, where the odds ratio seen from that cell is ψ."""
    m = other_row - column
    b = m + psi * (row + column)
    root = np.sqrt(m * m + 2 * psi * (row * other_row + column * other_column) + (psi * (row - column)) ** 2)
    return np.where(b > 0, 2 * psi * row * column / (b + root), (root - b) / (2 * (1 - psi)))


def fitted_rate_difference(arms: TwoArms, theta: Floats) -> Fitted:
    """The Poisson rates with p₁ − p₂ = θ."""
    gap, fewer = np.abs(theta), np.where(theta < 0, arms.x1, arms.x2)
    b = arms.events - arms.total * gap
    root = np.sqrt(b * b + 4 * arms.total * fewer * gap)
    lower = np.where(b >= 0, (b + root) / (2 * arms.total), 2 * fewer * gap / (root - b))
    one = np.ones_like(lower)
    return Fitted(lower + np.maximum(theta, 0), one, lower + np.maximum(-theta, 0), one)


def fitted_rate_ratio(arms: TwoArms, theta: Floats) -> Fitted:
    """The Poisson rates with p₁/p₂ = θ."""
    p2 = arms.events / (theta * arms.n1 + arms.n2)
    one = np.ones_like(p2)
    return Fitted(theta * p2, one, p2, one)
