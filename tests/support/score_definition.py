"""The score statistic of two binomial groups from first principles, one value at a time in 50-digit arithmetic.

It shares nothing with the engine: the fitted risks come from bisection on the slope of the likelihood.
"""

import mpmath
from mpmath import mpf

precise = mpmath.workdps(50)


def first_risk(contrast, p2, theta):
    """p₁, and its derivative in p₂."""
    if contrast == "difference":
        return p2 + theta, 1
    if contrast == "ratio":
        return theta * p2, theta
    odds = 1 - p2 + theta * p2
    return theta * p2 / odds, theta / odds**2


@precise
def fitted(contrast, table, theta):
    x1, n1, x2, n2, theta = map(mpf, (*table, theta))
    ranges = {"difference": (max(0, -theta), min(1, 1 - theta)), "ratio": (0, 1 / max(1, theta))}
    low, high = map(mpf, ranges.get(contrast, (0, 1)))
    for _ in range(130):
        p2 = (low + high) / 2
        p1, slope = first_risk(contrast, p2, theta)
        rising = slope * (x1 / p1 - (n1 - x1) / (1 - p1)) + x2 / p2 - (n2 - x2) / (1 - p2) > 0
        low, high = (p2, high) if rising else (low, p2)
    return p1, 1 - p1, p2, 1 - p2


@precise
def statistic(contrast, strata, theta, *, scas):
    """Miettinen and Nurminen's z, or that of SCAS, with Mantel–Haenszel weights."""
    score = variance = third = 0
    for table in strata:
        x1, n1, x2, n2 = map(mpf, table)
        p1, q1, p2, q2 = fitted(contrast, table, theta)
        a1, a2 = {"difference": (1, 1), "ratio": (1, mpf(theta))}.get(contrast) or (1 / (p1 * q1), 1 / (p2 * q2))
        bias = (p1 - p2) / (n1 * p1 * q1 + n2 * p2 * q2) if scas and contrast == "odds-ratio" else 0
        w = n1 * n2 / (n1 + n2)
        score += w * (a1 * (x1 / n1 - p1) - a2 * (x2 / n2 - p2) - bias)
        variance += w**2 * (a1**2 * p1 * q1 / n1 + a2**2 * p2 * q2 / n2) * (n1 + n2) / (n1 + n2 - 1)
        third += w**3 * (a1**3 * p1 * q1 * (q1 - p1) / n1**2 - a2**3 * p2 * q2 * (q2 - p2) / n2**2)
    t, gamma = score / mpmath.sqrt(variance), third / (6 * variance**1.5) if scas else 0
    return float(2 * (t + gamma) / (1 + mpmath.sqrt(1 + 4 * gamma * (t + gamma))))
