"""The exact unconditional p-values straight from their definition. Nothing here is shared with the package."""

import numpy as np
from scipy import optimize, special, stats


def _line(function, theta):
    return (theta, 0.0) if function == "risk_ratio" else (1.0, theta)


def _score(i, n1, j, n2, slope, shift):
    """Every table's statistic, with the restricted risks found by bisection on the likelihood equation."""
    low = np.full((n1 + 1, n2 + 1), max(0.0, -shift / slope))
    high = np.full_like(low, min(1.0, (1 - shift) / slope))
    for _ in range(62):
        p2 = (low + high) / 2
        p1 = np.clip(slope * p2 + shift, 0, 1)
        a, b, c, d = (k / np.maximum(p, 1e-200) for k, p in ((i, p1), (n1 - i, 1 - p1), (j, p2), (n2 - j, 1 - p2)))
        rising = slope * (a - b) + c - d > 0
        low, high = np.where(rising, p2, low), np.where(rising, high, p2)
    excess = i / n1 - slope * (j / n2) - shift
    variance = p1 * (1 - p1) / n1 + slope**2 * p2 * (1 - p2) / n2
    return excess / np.sqrt(np.maximum(variance, 1e-200))


def _statistics(function, method, n1, n2, theta):
    i, j = np.arange(n1 + 1.0)[:, None], np.arange(n2 + 1.0)
    if method != "santner-snell":
        return _score(i, n1, j, n2, *_line(function, theta))
    return np.log((i + 0.5) / (j + 0.5)) if function == "risk_ratio" else i * n2 - j * n1


def _clopper_pearson(x, n, gamma):
    low = stats.beta.ppf(gamma / 2, x, n - x + 1) if gamma and x else 0.0
    return low, stats.beta.isf(gamma / 2, x + 1, n - x) if gamma and x < n else 1.0


def _mass(n, p):
    k, p = np.arange(n + 1), np.clip(np.atleast_1d(p), 0, 1)[:, None]
    return special.comb(n, k) * p**k * (1 - p) ** (n - k)


def _greatest(probability, low, high):
    grid = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 400)) ** 2
    values = probability(grid)
    inner = values[1:-1]
    peaks = 1 + np.flatnonzero((inner > values[:-2]) & (inner >= values[2:]) & (inner > 0.99 * values.max()))
    polished = [
        -optimize.minimize_scalar(
            lambda s, k=k: -probability(grid[k - 1] + s * (grid[k + 1] - grid[k - 1]))[0], bounds=(0, 1)
        ).fun
        for k in sorted(peaks, key=lambda k: -values[k])[:6]
    ]
    return max([values.max(), *polished])


def p_value(function, method, table, theta, side, gamma=0.0):
    """`side` is "p_less", "p_greater" or, for the two-sided test, "p_value"."""
    x1, n1, x2, n2 = table
    statistics = _statistics(function, method, n1, n2, theta)
    statistics = {"p_greater": statistics, "p_less": -statistics, "p_value": abs(statistics)}[side]
    t = statistics[x1, x2]
    tail = (statistics >= t - 1e-10 * max(1, abs(t))).astype(float)

    def probability(p1, p2):
        return ((_mass(n1, p1) @ tail) * _mass(n2, p2)).sum(axis=1)

    (low1, high1), (low2, high2) = _clopper_pearson(x1, n1, gamma), _clopper_pearson(x2, n2, gamma)
    slope, shift = _line(function, theta)
    low, high = max(low2, (low1 - shift) / slope), min(high2, (high1 - shift) / slope)
    if low <= high:
        best = _greatest(lambda p2: probability(slope * p2 + shift, p2), low, high)
    elif slope * low2 + shift > high1:
        best = probability(high1, low2)[0] if side == "p_greater" else 0.0
    else:
        best = probability(low1, high2)[0] if side == "p_less" else 0.0
    return min(1.0, best + gamma / 2)


def faults_of_the_limits(result, gamma=0.0, probes=12):
    """Each limit must touch an accepted value, and nothing beyond it may be accepted."""
    table = [int(count) for count in result.counts.values()]
    two_sided = result.method == "agresti-min"
    alpha = (1 - result.level) / (1 if two_sided else 2)
    position, theta = (np.log, np.exp) if result.function == "risk_ratio" else (np.arctanh, np.tanh)
    faults = []
    for limit, side, outwards in ((result.lower, "p_greater", -1), (result.upper, "p_less", 1)):
        with np.errstate(divide="ignore"):
            u = position(limit)

        def accepted(u, side=side):
            side = "p_value" if two_sided else side
            return p_value(result.function, result.method, table, theta(u), side, gamma) > alpha

        if np.isinf(u):
            if not accepted(outwards * (25 if result.function == "risk_ratio" else 9)):
                faults.append(f"{limit} is not accepted")
            continue
        if not any(accepted(u - outwards * step) for step in (1e-8, 1e-9, 1e-10, 2e-11)):
            faults.append(f"nothing is accepted beside {limit}")
        beyond = u + outwards * np.concatenate([[1e-7], 1.5 * (np.arange(1, probes + 1) / probes) ** 3])
        faults += [f"{theta(v)} is accepted beyond {limit}" for v in beyond if accepted(v)]
    return faults
