#!/usr/bin/env python3
"""Write the hard-cases pack. Usage: python generate.py OUTDIR [SEED]. Needs only mpmath.

Each value comes from the method's definition (docs/methods.md) in 100-digit arithmetic.
Each root is confirmed by a change of sign within 1e-40 of it. No other statistical software is called.
"""

import json
import random
import sys
from collections import Counter
from pathlib import Path

import mpmath
from mpmath import exp, inf, log, loggamma, mp, mpf, sqrt

mp.dps = 100
HALF = mpf(1) / 2
SMALL = mpf(10) ** -55  # series and continued fractions stop here


class Undefined(Exception):
    """The definition does not settle this input, so it makes no case."""


# ---------------------------------------------------------------- numerical tools


def solve(f, start, step):
    """Find the root of a decreasing function on the real line: widen a bracket, then the Illinois rule."""
    a, fa = start, f(start)
    step = step if fa > 0 else -step
    b, fb = a + step, f(a + step)
    while fa * fb > 0:
        step *= 2
        a, fa, b, fb = b, fb, b + step, f(b + step)
    while fb != 0 and abs(b - a) > 1e-45 and abs(fb) > SMALL:
        c = b - fb * (b - a) / (fb - fa)
        fc = f(c)
        a, fa = (b, fb) if fc * fb < 0 else (a, fa / 2)
        b, fb = c, fc
    assert f(b - mpf(10) ** -40) > 0 > f(b + mpf(10) ** -40)
    return b


def tail_area(level):
    return (1 - mpf(level)) / 2


def critical(level):
    return sqrt(2) * mpmath.erfinv(mpf(level))


def expit(u):
    return 1 / (1 + exp(-u))


def ratio(top, bottom):
    return mpf(top) / bottom if bottom else inf if top else None


def z_test(z):
    less, greater = mpmath.ncdf(z), mpmath.ncdf(-z)
    return {"statistic": z, "p_value": 2 * min(less, greater), "p_less": less, "p_greater": greater}


def chi_square_test(top, bottom):
    if not bottom:
        raise Undefined
    statistic = mpf(top) / bottom
    return {"statistic": statistic, "p_value": mpmath.erfc(sqrt(statistic / 2))}


def beta_cdf(p, a, b):
    """The regularised incomplete beta function, by its continued fraction (DLMF 8.17.22)."""
    if p > (a + 1) / mpf(a + b + 2):
        return 1 - beta_cdf(1 - p, b, a)
    value, c, d, k = mpf(1), mpf(1), mpf(0), 0
    while k == 0 or abs(c * d - 1) > SMALL:
        k += 1
        m = k // 2
        term = p * (-(a + m) * (a + b + m) if k % 2 else m * (b - m)) / ((a + k - 1) * (a + k))
        c, d = 1 + term / c, 1 / (1 + term * d)
        value *= c * d
    return exp(a * log(p) + b * log(1 - p) + loggamma(a + b) - loggamma(a) - loggamma(b)) / (a * value)


def at_least(x, n, p):
    """P(X >= x) for a binomial X."""
    return mpf(1) if x <= 0 else mpf(0) if x > n else beta_cdf(p, x, n - x + 1)


def poisson_tail(x, mean, direction):
    """P(X >= x) for direction +1, and P(X <= x) for direction -1."""
    total = term = exp(x * log(mean) - mean - loggamma(x + 1))
    while term > total * SMALL:
        term *= mean / (x + 1) if direction > 0 else x / mean
        x += direction
        total += term
    return total


# ---------------------------------------------------------------- one proportion, one rate


def lower_limit(x, n, method, level):
    """The lower limit for a proportion. The upper limit is one minus the lower limit for n - x."""
    z = critical(level)
    if x == 0:
        return mpf(0)
    if method == "wilson":
        return (x + z**2 / 2 - z * sqrt(mpf(x) * (n - x) / n + z**2 / 4)) / (n + z**2)
    tail = {
        "clopper-pearson": lambda p: at_least(x, n, p),
        "mid-p": lambda p: (at_least(x, n, p) + at_least(x + 1, n, p)) / 2,
        "jeffreys": lambda p: beta_cdf(p, x + HALF, n - x + HALF),
    }[method]
    se = sqrt(1 / (x + HALF) + 1 / (n - x + HALF))
    start = log((x + HALF) / (n - x + HALF)) - z * se
    return expit(solve(lambda u: log(tail_area(level) / tail(expit(u))), start, se / 8))


def proportion(x, n, method, level=0.95, null=None):
    if null is not None and method == "wilson":
        return z_test((x - n * mpf(null)) / sqrt(n * mpf(null) * (1 - mpf(null))))
    if null is not None:  # exact binomial tails; the two-sided value has rival definitions
        return {"p_less": at_least(n - x, n, 1 - mpf(null)), "p_greater": at_least(x, n, mpf(null))}
    lower, upper = lower_limit(x, n, method, level), 1 - lower_limit(n - x, n, method, level)
    if method == "jeffreys":  # the limit on a boundary is a convention, and is not compared
        return {"lower": lower if x else None, "upper": upper if x < n else None}
    return {"estimate": mpf(x) / n, "lower": lower, "upper": upper}


def rate(x, t, method, level=0.95):
    z, area = critical(level), tail_area(level)
    if method == "score":
        upper = x + z**2 / 2 + z * sqrt(x + z**2 / 4)
        lower = x**2 / upper
    else:
        centre, se = log(x + HALF), 1 / sqrt(x + HALF)
        upper = exp(solve(lambda u: log(poisson_tail(x, exp(u), -1) / area), centre + z * se, se / 8))
        lower = exp(solve(lambda u: log(area / poisson_tail(x, exp(u), +1)), centre - z * se, se / 8)) if x else 0
    return {"estimate": x / mpf(t), "lower": lower / mpf(t), "upper": upper / mpf(t)}


# ---------------------------------------------------------------- score methods, with or without strata


def restricted_difference(x1, n1, x2, n2, delta):
    """The most likely (p1, p2) with p1 - p2 = delta: the middle root of the likelihood equation, a cubic in p2."""
    total = mpf(n1 + n2)
    b = ((n1 + 2 * n2) * delta - total - x1 - x2) / total
    c = ((n2 * delta - total - 2 * x2) * delta + x1 + x2) / total
    d = x2 * delta * (1 - delta) / total
    radius = sqrt(b**2 - 3 * c) / 3
    cosine = max(-1, min(1, (9 * b * c - 2 * b**3 - 27 * d) / (54 * radius**3)))
    p2 = 2 * radius * mpmath.cos((mpmath.acos(cosine) - 2 * mp.pi) / 3) - b / 3
    return p2 + delta, p2


def restricted_ratio(x1, n1, x2, n2, theta):
    """The most likely (p1, p2) with p1 / p2 = theta."""
    b = theta * (n1 + x2) + x1 + n2
    p2 = 2 * (x1 + x2) / (b + sqrt(abs(b**2 - 4 * (n1 + n2) * theta * (x1 + x2))))
    return theta * p2, p2


def score_statistic(strata, is_ratio, theta, method, weighting, z=0):
    """The weighted score over its standard error. `scas` takes off the skewness term for the deviate z."""
    restricted = restricted_ratio if is_ratio else restricted_difference
    slope, shift = (theta, 0) if is_ratio else (1, theta)
    fits = {table: restricted(*table, theta) for table in strata}
    weights = {table: mpf(table[1] * table[3]) / (table[1] + table[3]) for table in strata}
    while weighting == "mn":  # these weights depend on the weighted mean fits, so iterate
        total = sum(strata[t] * weights[t] for t in strata)
        m1, m2 = (sum(strata[t] * weights[t] * fits[t][arm] for t in strata) / total for arm in (0, 1))
        v1, v2 = m1 * (1 - m1), slope**2 * m2 * (1 - m2)
        before, weights = weights, {t: (v1 + v2) / (v1 / t[1] + v2 / t[3]) for t in strata}
        if all(abs(weights[t] - before[t]) < SMALL for t in strata):
            break
    score = variance = third = 0
    for table, count in strata.items():
        (x1, n1, x2, n2), (p1, p2), w = table, fits[table], weights[table]
        factor = 1 if method in ("mee", "koopman") else mpf(n1 + n2) / (n1 + n2 - 1)
        v1, v2 = p1 * (1 - p1) / n1, slope**2 * p2 * (1 - p2) / n2
        score += count * w * (mpf(x1) / n1 - slope * mpf(x2) / n2 - shift)
        variance += count * w**2 * (v1 + v2) * factor
        third += count * w**3 * (v1 * (1 - 2 * p1) / n1 - slope * v2 * (1 - 2 * p2) / n2)
    if variance < mpf(10) ** -45:
        raise Undefined
    skewness = (z**2 - 1) * third / (6 * variance) if method == "scas" else 0
    return (score - skewness) / sqrt(variance)


def strata_of(x1, n1, x2, n2):
    """Count the distinct tables. A stratum with an empty arm carries no weight."""
    return Counter(table for table in zip(x1, n1, x2, n2, strict=True) if table[1] and table[3])


def total_of(strata, term):
    """Sum term(x1, n1, x2, n2, N) over the strata."""
    return sum(count * term(*map(mpf, table), mpf(table[1] + table[3])) for table, count in strata.items())


def score_method(strata, is_ratio, method, level, null, weighting="mh"):
    if null is not None:
        return z_test(score_statistic(strata, is_ratio, mpf(null), method, weighting))
    top = total_of(strata, lambda a, n1, c, n2, n: a * n2 / n)
    bottom = total_of(strata, lambda a, n1, c, n2, n: c * n1 / n)
    if is_ratio:
        estimate, scale, ends = ratio(top, bottom), exp, (0 if top == 0 else None, inf if bottom == 0 else None)
    else:
        estimate = (top - bottom) / total_of(strata, lambda a, n1, c, n2, n: n1 * n2 / n)
        scale, ends = mpmath.tanh, (-1 if estimate + 1 < SMALL else None, 1 if 1 - estimate < SMALL else None)

    def root(z):
        def excess(u):  # asinh tames the far values and leaves the root where it is
            return mpmath.asinh(score_statistic(strata, is_ratio, scale(u), method, weighting, z) - z)

        return scale(solve(excess, mpf("0.1"), mpf("0.37")))

    lower, upper = (
        root(sign * critical(level)) if end is None else end for sign, end in zip((1, -1), ends, strict=True)
    )
    if weighting == "mn":
        estimate = root(0) if ends == (None, None) else None
    return {"estimate": estimate, "lower": lower, "upper": upper}


def risk_difference(x1, n1, x2, n2, method, level=0.95, null=None):
    if method != "newcombe":
        return score_method(Counter([(x1, n1, x2, n2)]), False, method, level, null)
    one, two = proportion(x1, n1, "wilson", level), proportion(x2, n2, "wilson", level)
    p1, p2 = one["estimate"], two["estimate"]
    below = mpmath.hypot(p1 - one["lower"], two["upper"] - p2)
    above = mpmath.hypot(one["upper"] - p1, p2 - two["lower"])
    return {"estimate": p1 - p2, "lower": p1 - p2 - below, "upper": p1 - p2 + above}


def risk_ratio(x1, n1, x2, n2, method, level=0.95, null=None):
    return score_method(Counter([(x1, n1, x2, n2)]), True, method, level, null)


# ---------------------------------------------------------------- two rates


def rate_ratio(x1, t1, x2, t2, method, level=0.95):
    """Given the total, x1 is binomial. `exact` rescales the Clopper-Pearson limits, and `mn` the Wilson limits."""
    base, scale = "wilson" if method == "mn" else "clopper-pearson", mpf(t2) / mpf(t1)
    low1, low2 = lower_limit(x1, x1 + x2, base, level), lower_limit(x2, x1 + x2, base, level)
    estimate = ratio(x1 * scale, x2)
    return {"estimate": estimate, "lower": scale * low1 / (1 - low1), "upper": ratio(scale * (1 - low2), low2)}


def rate_difference(x1, t1, x2, t2, method, level=0.95):
    t1, t2, z = mpf(t1), mpf(t2), critical(level)
    estimate, unit = x1 / t1 - x2 / t2, sqrt((x1 + 1) / t1**2 + (x2 + 1) / t2**2)

    def statistic(delta):
        b = (t1 + t2) * delta - x1 - x2
        r2 = (sqrt(b**2 + 4 * (t1 + t2) * x2 * delta) - b) / (2 * (t1 + t2))
        return (estimate - delta) / sqrt((r2 + delta) / t1 + r2 / t2)

    def root(z):  # the limit lies exp(u) units from the estimate
        side = -mpmath.sign(z)
        return estimate + side * unit * exp(solve(lambda u: log(z / statistic(estimate + side * unit * exp(u))), 0, 1))

    return {"estimate": estimate, "lower": root(z), "upper": root(-z)}


# ---------------------------------------------------------------- conditional methods and tests


def hypergeometric(x1, n1, x2, n2, everything=False):
    """Map each possible x1, given the margins, to its probability relative to that of the observed x1."""
    events, masses = x1 + x2, {x1: mpf(1)}
    k = x1
    while k < min(n1, events) and (everything or masses[k] > SMALL):
        masses[k + 1] = masses[k] * ((n1 - k) * (events - k)) / ((k + 1) * (n2 - events + k + 1))
        k += 1
    k = x1
    while k > max(0, events - n2) and (everything or masses[k] > SMALL):
        masses[k - 1] = masses[k] * (k * (n2 - events + k)) / ((n1 - k + 1) * (events - k + 1))
        k -= 1
    return masses


def odds_ratio(x1, n1, x2, n2, method, level=0.95):
    if min(n1, n2, x1 + x2, n1 + n2 - x1 - x2) > 400:
        raise Undefined  # too slow to be worth storing
    masses = hypergeometric(x1, n1, x2, n2, everything=True)
    start = log((x1 + HALF) * (n2 - x2 + HALF) / ((x2 + HALF) * (n1 - x1 + HALF)))

    def limit(side):  # side +1: the lower limit, from P(X >= x1); side -1: the upper limit, from P(X <= x1)
        def excess(u):
            tilted = {k: mass * exp(u * (k - x1)) for k, mass in masses.items()}
            tail = sum(mass for k, mass in tilted.items() if side * (k - x1) >= 0) / sum(tilted.values())
            return side * log(tail_area(level) / tail)

        return exp(solve(excess, start, HALF))

    return {"lower": limit(1) if x1 > min(masses) else 0, "upper": limit(-1) if x1 < max(masses) else inf}


def association_test(x1, n1, x2, n2, method):
    n, events = n1 + n2, x1 + x2
    if method == "chi-square":
        return chi_square_test(n * (x1 * n2 - x2 * n1) ** 2, n1 * n2 * events * (n - events))
    masses = hypergeometric(x1, n1, x2, n2)
    if any(SMALL < abs(mass - 1) < 1e-6 for mass in masses.values()):
        raise Undefined  # so nearly a tie that the answer would depend on a program's tie tolerance
    total = sum(masses.values())
    return {
        "p_value": sum(mass for mass in masses.values() if mass < 1 + SMALL) / total,
        "p_less": sum(mass for k, mass in masses.items() if k <= x1) / total,
        "p_greater": sum(mass for k, mass in masses.items() if k >= x1) / total,
    }


def paired_association_test(both, only1, only2, neither, method):
    if method == "mcnemar":
        return chi_square_test((only1 - only2) ** 2, only1 + only2)
    return {"p_value": min(1, 2 * at_least(max(only1, only2), only1 + only2, HALF))}


# ---------------------------------------------------------------- strata


def log_interval(top, bottom, variance, level):
    if not (top and bottom and variance()):
        raise Undefined
    spread = exp(critical(level) * sqrt(variance()))
    return {"estimate": top / bottom, "lower": top / bottom / spread, "upper": top / bottom * spread}


def common_risk_difference(x1, n1, x2, n2, method, level=0.95, null=None, weighting="mh"):
    strata = strata_of(x1, n1, x2, n2)
    if method != "mh-sato":
        return score_method(strata, False, method, level, null, weighting)
    weight = total_of(strata, lambda a, n1, c, n2, n: n1 * n2 / n)
    estimate = total_of(strata, lambda a, n1, c, n2, n: (a * n2 - c * n1) / n) / weight
    p = total_of(strata, lambda a, n1, c, n2, n: (n1**2 * c - n2**2 * a + n1 * n2 * (n2 - n1) / 2) / n**2)
    q = total_of(strata, lambda a, n1, c, n2, n: (a * (n2 - c) + c * (n1 - a)) / (2 * n))
    margin = critical(level) * sqrt(abs(estimate * p + q)) / weight
    if margin < 1e-30 or abs(estimate) + margin > 1:
        raise Undefined  # no variance, or a limit that some programs truncate
    return {"estimate": estimate, "lower": estimate - margin, "upper": estimate + margin}


def common_risk_ratio(x1, n1, x2, n2, method, level=0.95, null=None, weighting="mh"):
    strata = strata_of(x1, n1, x2, n2)
    if method != "mh":
        return score_method(strata, True, method, level, null, weighting)
    r = total_of(strata, lambda a, n1, c, n2, n: a * n2 / n)
    s = total_of(strata, lambda a, n1, c, n2, n: c * n1 / n)
    p = total_of(strata, lambda a, n1, c, n2, n: (n1 * n2 * (a + c) - a * c * n) / n**2)
    return log_interval(r, s, lambda: p / (r * s), level)


def common_odds_ratio(x1, n1, x2, n2, method, level=0.95):
    strata = strata_of(x1, n1, x2, n2)
    r = total_of(strata, lambda a, n1, c, n2, n: a * (n2 - c) / n)
    s = total_of(strata, lambda a, n1, c, n2, n: c * (n1 - a) / n)

    def term(a, n1, c, n2, n):
        b, d = n1 - a, n2 - c
        return ((a + d) / r + (b + c) / s) * (a * d / r + b * c / s) / (2 * n**2)

    return log_interval(r, s, lambda: total_of(strata, term), level)


def common_association_test(x1, n1, x2, n2, method):
    strata = strata_of(x1, n1, x2, n2)
    excess = total_of(strata, lambda a, n1, c, n2, n: (a * n2 - c * n1) / n)
    variance = total_of(strata, lambda a, n1, c, n2, n: n1 * n2 * (a + c) * (n - a - c) / (n**2 * (n - 1)))
    return chi_square_test(excess**2, variance)


# ---------------------------------------------------------------- inputs
# An input is (function, counts, keyword arguments).

ONE = [(proportion, m) for m in ("wilson", "clopper-pearson", "jeffreys", "mid-p")]
SCORE = [(risk_difference, "mee"), (risk_difference, "mn"), (risk_ratio, "koopman"), (risk_ratio, "mn")]
TWO = [*SCORE, (risk_difference, "newcombe"), (odds_ratio, "exact")]
TESTS = [(association_test, "chi-square"), (association_test, "fisher")]
PAIRED = [(paired_association_test, "mcnemar"), (paired_association_test, "exact")]
RATE = [(rate, "exact"), (rate, "score")]
RATES = [(rate_ratio, "exact"), (rate_ratio, "mn"), (rate_difference, "mn")]
COMMON_SCORE = [(common_risk_difference, "mn"), (common_risk_ratio, "mn")]
COMMON = [*COMMON_SCORE, (common_risk_difference, "mh-sato"), (common_risk_ratio, "mh"), (common_odds_ratio, "mh")]
CMH = [(common_association_test, "cmh")]


def each(methods, *counts, **options):
    return [(function, counts, {"method": method, **options}) for function, method in methods]


def columns(tables):
    return [list(column) for column in zip(*tables, strict=True)]


# Inputs taken from public fault reports, or made to fit a report that gives no counts.
REPORTED = {
    "github.com/Merck/metalite.ae/issues/210": each([(risk_difference, "mn")], 0, 101, 0, 105),
    "github.com/keaven/gsDesign/issues/193": each(SCORE[:2], 0, 10, 0, 20),
    "github.com/AndriSignorell/DescTools/issues/50": each([(risk_difference, "newcombe")], 63, 93, 38, 92),
    "github.com/statsmodels/statsmodels/issues/10269": each(SCORE[:2], 41, 60, 45, 58, null=-0.25)
    + each(SCORE[:2], 41, 60, 45, 58),
    "github.com/statsmodels/statsmodels/issues/2609": each(ONE[1:2], 0, 18, level=0.99)
    + each(ONE[1:2], 18, 18, level=0.99),
    "github.com/statsmodels/statsmodels/issues/9141": each(ONE[1:2], 0, 1000, level=0.9999999),
    "github.com/statsmodels/statsmodels/pull/10010": each(ONE[:1], 0, 77) + each(ONE[:1], 38, 38),
    "github.com/statsmodels/statsmodels/issues/10274": each(TESTS[:1], 40, 41, 1, 41),
    "github.com/statsmodels/statsmodels/issues/8313": each(RATES, 1, 1, 0, 4),
    "github.com/scipy/scipy/issues/4130": each(TESTS[1:], 345, 800, 260, 605),
    "github.com/scipy/scipy/issues/13079": each(ONE[1:2], 10**8, 2 * 10**8, null=0.5),
    "github.com/brentp/fishers_exact_test/issues/27": each(TESTS[1:], 22, 22, 0, 102),
    "github.com/brentp/fishers_exact_test/issues/34": each(TESTS, 1, 79, 1406551982, 4048878778),
    "github.com/arq5x/bedtools2/issues/855": each(TESTS[1:], 4155, 9058, 805463, 9312980),
    "github.com/JuliaStats/HypothesisTests.jl/issues/307": each([(odds_ratio, "exact")], 75, 360, 1, 1141),
    "github.com/huggingface/evaluate/pull/795": each(PAIRED[1:], 12, 0, 0, 8),
    "github.com/pharmaverse/tern/issues/1478": each(COMMON + CMH, [6, 0, 9], [11, 0, 14], [3, 0, 4], [9, 0, 15]),
    "ratesci NEWS, issue 38": each([(common_risk_difference, "scas")], [5, 9], [10, 11], [0, 1], [6, 5]),
    "ratesci NEWS, issue 25": each(COMMON_SCORE[:1], [0, 4, 0], [12, 20, 7], [0, 0, 0], [10, 25, 9], weighting="mn"),
    "cicalc NEWS, issue 14": each(COMMON[2:3], [7, 12], [20, 30], [7, 12], [20, 30]),
}


def stress(rng):  # noqa: C901  one flat list, whose order fixes the random draws
    """Draw one round of stress inputs. Yields (family, inputs)."""

    def size(low, high):  # log-uniform between two powers of ten
        return round(10 ** rng.uniform(low, high))

    def exposure(low, high):
        return float(f"{10 ** rng.uniform(low, high):.4g}")

    def near(n, p):  # a count within two standard deviations of n p
        return max(0, min(n, round(n * p + rng.uniform(-2, 2) * (n * p * (1 - p)) ** 0.5)))

    def table(n1, n2, p1, p2):
        return near(n1, p1), n1, near(n2, p2), n2

    def ordinary():
        return table(rng.randint(8, 90), rng.randint(8, 90), rng.uniform(0.2, 0.8), rng.uniform(0.2, 0.8))

    def few():
        return rng.randint(1, 12)

    def level():
        return rng.choice([0.8, 0.9, 0.95, 0.99])

    def margins(methods, *counts):  # tests of a null value other than "no effect"
        half = len(methods) // 2
        difference, quotient = rng.choice([-0.1, -0.001, 0.05]), rng.choice([0.5, 0.9, 1.25])
        return each(methods[:half], *counts, null=difference) + each(methods[half:], *counts, null=quotient)

    p = rng.uniform(0.1, 0.9)
    extreme_levels = (rng.choice([0.5, 0.6]), rng.choice([0.9999, 0.99999]), 0.999999)

    yield "n-is-one", each(ONE, rng.randint(0, 1), 1, level=level())
    yield "n-is-one", each(TWO, rng.randint(0, 1), 1, rng.randint(0, 1), 1, level=level())
    yield "n-is-one", each(TWO + TESTS, rng.randint(0, 1), 1, *ordinary()[2:])
    for end1 in (0, 1):
        n1, big = size(0.5, 3), size(6, 9)
        yield "boundary", each(ONE, end1 * n1, n1, level=level()) + each(ONE, end1 * big, big)
        for end2 in (0, 1):
            n1, n2 = size(0.5, 3), size(0.5, 3)
            yield "boundary", each(TWO, end1 * n1, n1, end2 * n2, n2, level=level())
        yield "boundary", margins(SCORE, end1 * n1, n1, end1 * n2, n2) + each(TESTS[1:], end1 * n1, n1, end1 * n2, n2)
    yield "lopsided", each(TWO + TESTS, rng.randint(0, 1), 1, near(10**6, p), 10**6)
    yield "lopsided", each(TWO + TESTS, few(), 10**6, rng.randint(0, 1), 1)
    for low, high in ((4, 6), (8, 9)):
        n1, n2 = size(low, high), size(low, high)
        yield "rare", each(ONE, few(), n1) + each(TWO + TESTS, few(), n1, rng.choice([0, few()]), n2)
        yield "nearly-all", each(TWO + TESTS, n1 - few(), n1, n2 - rng.choice([0, few()]), n2)
    yield "rare", each(TWO[:2], 0, size(5, 9), 0, size(5, 9))
    yield "int32", each(TWO + TESTS, *table(size(4.7, 5.5), size(4.7, 5.5), p, p))
    yield "billion", each(ONE, near(10**9, p), 10**9) + each(TWO + TESTS[:1], *table(10**9, size(8, 9), p, p))
    for value in extreme_levels:
        yield "level", each(ONE, *ordinary()[:2], level=value) + each(TWO, *ordinary(), level=value)
    yield "level", each(RATE, few(), exposure(1, 3), level=0.999999) + each(ONE, 1, size(2, 6), level=0.999999)

    for p1, p2 in ((0.8, 0.2), (0.1, 0.75)):
        counts = table(rng.randint(250, 600), rng.randint(250, 600), p1, p2)
        yield "tiny-p", each(TESTS, *counts) + margins(SCORE, *counts) + each(ONE[:2], *counts[:2], null=0.4)
    yield "tiny-p", each(PAIRED, size(1, 3), rng.randint(250, 600), few(), size(1, 3))
    counts = columns(table(rng.randint(80, 200), rng.randint(80, 200), 0.8, 0.2) for _ in range(3))
    yield "tiny-p", each(CMH, *counts) + margins(COMMON_SCORE, *counts)
    n, x = rng.randint(6, 60), rng.randint(0, 2)  # equal arms: the mirrored table ties with the observed one
    yield "ties", each(TESTS[1:], x, n, x + rng.randint(2, 4), n) + each(PAIRED[1:], few(), n, n, few())

    for low, high in ((-9, -5), (8, 13)):
        yield "exposure", each(RATE, rng.choice([0, few()]), exposure(low, high), level=level())
        yield "exposure", each(RATES, few(), exposure(low, high), few(), exposure(low, high), level=level())
    yield "exposure", each(RATES, few(), exposure(-3, -1), few(), exposure(5, 7))
    yield "exposure", each(RATES, few(), exposure(-1, -0.4), 0, exposure(-1, -0.4))
    yield "exposure", each(RATES, 0, exposure(1, 4), rng.choice([0, few()]), exposure(1, 4))
    yield "exposure", each(RATE, size(5, 6), exposure(6, 8)) + each(RATES, size(5, 6), 1e7, size(5, 6), 2e7)

    k, n = few(), rng.randint(13, 40)
    extras = {
        "empty-arm": [(k, n, 0, 0), (0, 0, 1, 1)],
        "empty-stratum": [(0, 0, 0, 0)],
        "no-events": [(0, n, 0, k)],
        "all-events": [(k, k, n, n), (1, 1, 0, 1)],
    }
    for family, extra in extras.items():
        tables = [ordinary(), ordinary(), *extra]
        rng.shuffle(tables)
        yield family, each(COMMON, *columns(tables), level=level()) + each(CMH, *columns(tables))
    yield "one-stratum", each(COMMON + CMH, *columns([ordinary()]))
    yield "no-events", each(COMMON + CMH, *columns((few(), size(1.2, 2), 0, size(1, 2)) for _ in range(3)))
    yield "no-events", each(COMMON_SCORE, *columns((0, size(1, 2), 0, size(1, 2)) for _ in range(3)))
    yield "int32", each(COMMON + CMH, *columns(table(size(4.7, 5.5), size(4.7, 5.5), p, p) for _ in range(3)))
    yield "rare", each(COMMON + CMH, *columns((few(), size(6, 8), few(), size(6, 8)) for _ in range(3)))
    yield "level", each(COMMON, *columns(ordinary() for _ in range(3)), level=rng.choice(extreme_levels))
    tables = [table(rng.randint(1, 4), rng.randint(1, 4), 0.4, 0.35) for _ in range(1000)]
    yield "1000-strata", each(COMMON + CMH, *columns(tables))


def invalid(rng):
    """Draw one round of inputs that must raise ValueError. Yields (family, inputs)."""
    n = rng.randint(10, 99)
    x, nan = rng.randint(1, 9), float("nan")

    def some(methods, *counts, **options):
        return each([rng.choice(methods)], *counts, **options)

    for family, bad in (("x-above-n", n + rng.randint(1, 5)), ("negative", -x), ("not-a-number", nan)):
        yield family, some(ONE, bad, n) + some(TWO, bad, n, x, n) + some(TWO, x, n, bad, n) + some(TESTS, x, n, bad, n)
        yield family, some(COMMON + CMH, [x, bad], [n, n], [x, x], [n, n])
    yield "x-above-n", some(COMMON, [x, x, x], [n, n, 0], [x, x, x], [n, n, n])
    for family, bad in (("negative", -n), ("not-a-number", nan)):
        yield family, some(RATE, bad, n) + some(RATE, x, bad) + some(RATES, x, n, x, bad) + some(PAIRED, x, bad, x, n)
    yield "no-exposure", some(RATE, x, 0)
    yield "bad-level", some(ONE, x, n, level=95) + some(TWO, x, n, x, n, level=95) + some(RATE, x, n, level=-0.95)
    yield "bad-level", some(COMMON, [x, x], [n, n], [x, x], [n, n], level=95) + some(ONE, x, n, level=nan)
    yield "bad-null", some(SCORE[:2], x, n, x, n, null=-10) + some(SCORE[2:], x, n, x, n, null=-0.1)
    yield "bad-method", each([(proportion, "wilsen")], x, n) + each([(risk_ratio, "mee")], x, n, x, n)
    yield "bad-strata", some(COMMON + CMH, [x, x, x], [n, n, n], [x, x], [n, n])
    yield "bad-strata", some(COMMON + CMH, [x, 0], [n, 0], [0, x], [0, n])


# ---------------------------------------------------------------- output


def stored(value):
    return "Inf" if value == inf else float(mpmath.nstr(mpf(value), 12))


def arguments(function, counts, options):
    return dict(zip(function.__code__.co_varnames, counts, strict=False)) | options


def checks(function, counts, options):
    """The comparisons for one input: one with tolerances, and an exact one for a limit that lies on a boundary."""
    values = {name: v for name, v in function(*counts, **options).items() if v is not None}
    if any(mpf(10) ** -330 < v < mpf(10) ** -300 for name, v in values.items() if name.startswith("p_")):
        raise Undefined  # at the edge of what a double can hold
    rtol, atol, is_difference = 1e-6, 0, function.__name__.endswith("difference")
    if "lower" in values and "upper" in values and values["upper"] < inf:
        width, size = values["upper"] - values["lower"], max(abs(values["lower"]), abs(values["upper"]))
        rtol = float(f"{float(min(1e-6, max(1e-11, width / size / 1000))):.0e}")  # a narrow interval needs more digits
        atol = float(f"{float(width / 10**9):.0e}") if is_difference else 0  # a difference may cancel to zero
    expect = {name: 0.0 if atol and abs(v) < SMALL else stored(v) for name, v in values.items()}
    yield {"expect": expect, "atol": atol, "rtol": rtol}
    if function is proportion and values.get("upper") == 1:
        yield {"expect": {"upper": 1.0}, "atol": 0, "rtol": 0}


def write(folder, seed, rounds, reported, prefix="", leave_out=()):
    rng, numbers, seen = random.Random(seed), Counter(), set(leave_out)
    groups = {
        "reported": [("reported", inputs, source) for source, inputs in reported.items()],
        "stress": [(family, inputs, None) for _ in range(rounds) for family, inputs in stress(rng)],
        "invalid": [(family, inputs, None) for _ in range(rounds) for family, inputs in invalid(rng)],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, group in groups.items():
        lines = []
        for family, inputs, source in group:
            for function, counts, options in inputs:
                call = {"call": function.__name__, "args": arguments(function, counts, options)}
                if json.dumps(call) in seen:
                    continue
                seen.add(json.dumps(call))
                try:
                    outcomes = [{"raises": True}] if name == "invalid" else list(checks(function, counts, options))
                except Undefined:
                    continue
                for outcome in outcomes:
                    numbers[family] += 1
                    case = {"id": f"{prefix}hard-cases/{family}/{numbers[family]:03}", **call, **outcome}
                    lines.append(json.dumps(case | ({"source": source} if source else {}), separators=(",", ":")))
        (folder / f"{name}.jsonl").write_text("\n".join(lines) + "\n", "utf-8")
    pack = {
        "version": 1,
        "name": f"{prefix}hard-cases",
        "system": "definition",
        "software": f"mpmath {mpmath.__version__}",
        "obtained": "executed",
        "source": "generate.py: each method's definition, evaluated in 100-digit arithmetic",
        "date": "2026-12-25",
        "credit": "Made for fourfold. The `source` of a case names the public report that suggested its input.",
    }
    (folder / "pack.json").write_text(json.dumps(pack, indent=2) + "\n", "utf-8")


if __name__ == "__main__":
    write(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 1, rounds=2, reported=REPORTED)
