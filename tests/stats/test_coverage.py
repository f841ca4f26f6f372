"""The exact methods keep their level: every outcome of a small design is enumerated, and weighed by its probability."""

import numpy as np
import pytest
from scipy import stats

import fourfold

LEVEL = 0.9
RISKS = np.linspace(0.005, 0.995, 67)
UNCONDITIONAL = ["chan-zhang", "agresti-min", "santner-snell"]
CONTRASTS = {
    "risk_difference": lambda p1, p2: p1 - p2,
    "risk_ratio": lambda p1, p2: p1 / p2,
    "odds_ratio": lambda p1, p2: p1 * (1 - p2) / (p2 * (1 - p1)),
}


def covers(result, truth):
    """One row a true value, and one column an outcome."""
    truth = np.reshape(truth, (-1, 1))
    return (result.lower <= truth) & (truth <= result.upper)


def outcomes(*sizes):
    return [grid.ravel() for grid in np.meshgrid(*(np.arange(n + 1) for n in sizes))]


def chance(x, n, risks):
    return stats.binom.pmf(x, n, np.reshape(risks, (-1, 1)))


def least_coverage_of_a_proportion(method, n):
    x, risks = np.arange(n + 1), np.linspace(0.0005, 0.9995, 2000)
    result = fourfold.proportion(x, n, method=method, level=LEVEL)
    return (chance(x, n, risks) * covers(result, risks)).sum(axis=1).min()


def least_coverage_of_two_arms(function, method, n1, n2):
    x1, x2 = outcomes(n1, n2)
    p1, p2 = np.meshgrid(RISKS, RISKS)
    result = getattr(fourfold, function)(x1, n1, x2, n2, method=method, level=LEVEL)
    return (chance(x1, n1, p1) * chance(x2, n2, p2) * covers(result, CONTRASTS[function](p1, p2))).sum(axis=1).min()


def greatest_size(method, n1, n2):
    x1, x2 = outcomes(n1, n2)
    rejects = fourfold.association_test(x1, n1, x2, n2, method=method).p_value <= 1 - LEVEL
    return (chance(x1, n1, RISKS) * chance(x2, n2, RISKS) * rejects).sum(axis=1).max()


@pytest.mark.parametrize("n", [1, 2, 7, 20, 53])
@pytest.mark.parametrize("method", ["clopper-pearson", "blaker"])
def test_one_proportion(method, n):
    assert least_coverage_of_a_proportion(method, n) >= LEVEL


@pytest.mark.parametrize("sizes", [(4, 4), (6, 2)])
@pytest.mark.parametrize("method", UNCONDITIONAL)
@pytest.mark.parametrize("function", ["risk_difference", "risk_ratio"])
def test_the_unconditional_intervals(function, method, sizes):
    assert least_coverage_of_two_arms(function, method, *sizes) >= LEVEL


@pytest.mark.parametrize("sizes", [(1, 1), (10, 10), (17, 5)])
def test_the_conditional_odds_ratio(sizes):
    assert least_coverage_of_two_arms("odds_ratio", "exact", *sizes) >= LEVEL


def test_the_common_odds_ratio():
    n1, n2 = [4, 2], [3, 2]
    a, b, c, d = outcomes(*n1, *n2)
    result = fourfold.common_odds_ratio(np.c_[a, b], n1, np.c_[c, d], n2, method="exact", level=LEVEL)
    psi, *controls = np.meshgrid(np.geomspace(0.01, 100, 41), RISKS[::8], RISKS[::8])
    weight = covers(result, psi)
    for x1, size1, x2, size2, p2 in zip((a, b), n1, (c, d), n2, controls, strict=True):
        weight = weight * chance(x1, size1, psi * p2 / (1 - p2 + psi * p2)) * chance(x2, size2, p2)
    assert weight.sum(axis=1).min() >= LEVEL


def test_one_rate():
    x, means = np.arange(120), np.geomspace(0.01, 50, 2000)
    result = fourfold.rate(x, 2.5, method="exact", level=LEVEL)
    assert (stats.poisson.pmf(x, means[:, None]) * covers(result, means / 2.5)).sum(axis=1).min() >= LEVEL


def test_the_conditional_rate_ratio():
    x1, x2 = outcomes(45, 45)
    mean1, mean2 = (grid.reshape(-1, 1) for grid in np.meshgrid(*[np.geomspace(0.1, 15, 20)] * 2))
    result = fourfold.rate_ratio(x1, 2, x2, 3, method="exact", level=LEVEL)
    weight = stats.poisson.pmf(x1, mean1) * stats.poisson.pmf(x2, mean2) * covers(result, (mean1 / 2) / (mean2 / 3))
    assert weight.sum(axis=1).min() >= LEVEL


@pytest.mark.parametrize("sizes", [(8, 8), (12, 3)])
@pytest.mark.parametrize("method", ["fisher", "barnard"])
def test_the_size_of_the_exact_tests(method, sizes):
    assert 0 < greatest_size(method, *sizes) <= 1 - LEVEL


@pytest.mark.parametrize("discordant", [5, 12, 31])
def test_the_size_of_the_exact_paired_test(discordant):
    only1 = np.arange(discordant + 1)
    p_value = fourfold.paired_association_test(3, only1, discordant - only1, 4, method="exact").p_value
    assert 0 < (chance(only1, discordant, 0.5) * (p_value <= 1 - LEVEL)).sum() <= 1 - LEVEL


def test_the_enumeration_exposes_methods_that_are_not_exact():
    assert least_coverage_of_a_proportion("mid-p", 20) < LEVEL
    assert least_coverage_of_two_arms("risk_difference", "mn", 4, 4) < LEVEL
    assert greatest_size("chi-square", 12, 3) > 1 - LEVEL
