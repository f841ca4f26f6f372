"""The classical methods where the stored packs do not reach: against their definitions, and at the extremes."""

from fractions import Fraction
from math import comb

import mpmath
import numpy as np
import pytest
from scipy import optimize, special, stats

import fourfold


def series_tail(first, ratio):
    """first·(1 + r₀ + r₀r₁ + ...), for a tail whose terms shrink."""
    term = total = 1.0
    step = 0
    while term > 1e-17 * total:
        term *= ratio(step)
        total += term
        step += 1
    return float(first * total)


@mpmath.workdps(40)
def binomial_at_least(x, n, p):
    first = mpmath.binomial(n, x) * mpmath.mpf(p) ** x * (1 - mpmath.mpf(p)) ** (n - x)
    return series_tail(first, lambda i: (n - x - i) * p / ((x + i + 1) * (1 - p)))


@mpmath.workdps(40)
def poisson_at_least(x, mean):
    first = mpmath.exp(x * mpmath.log(mean) - mean - mpmath.loggamma(x + 1))
    return series_tail(first, lambda i: mean / (x + i + 1))


@pytest.mark.parametrize("n", [10**8, 1165567653, 15198978577])
def test_a_thousand_events_in_a_huge_sample_where_scipys_beta_quantile_fails(n):
    lower = fourfold.proportion(1000, n, method="clopper-pearson").lower
    upper = fourfold.proportion(999, n, method="clopper-pearson").upper
    assert binomial_at_least(1000, n, lower) == pytest.approx(0.025, rel=1e-8)
    assert binomial_at_least(1000, n, upper) == pytest.approx(0.975, rel=1e-8)


def test_a_far_poisson_tail_of_a_huge_count_where_scipys_gamma_tail_fails():
    x, null = 10**7, 10**7 - 15000.0
    result = fourfold.rate(x, 1, method="exact", level=0.999999, null=null)
    assert result.p_greater == pytest.approx(poisson_at_least(x, null), rel=1e-8)
    assert poisson_at_least(x, result.lower) == pytest.approx(5e-7, rel=1e-7)


def blaker_p_values(x, n, risks):
    k, risks = np.arange(n + 1), risks[:, None]
    smaller_tail = np.minimum(stats.binom.cdf(k, n, risks), stats.binom.sf(k - 1, n, risks))
    return (stats.binom.pmf(k, n, risks) * (smaller_tail <= smaller_tail[:, [x]] * (1 + 1e-7))).sum(axis=1)


@pytest.mark.parametrize("level", [0.3, 0.8, 0.95])
@pytest.mark.parametrize("n", [1, 2, 9, 31])
def test_blakers_limits_are_the_outermost_accepted_values(n, level):
    grid = np.linspace(0.0007, 0.9991, 300)
    for x in range(n + 1):
        result = fourfold.proportion(x, n, method="blaker", level=level)
        risks = np.r_[result.lower + 1e-7, result.upper - 1e-7, grid, result.lower - 1e-6, result.upper + 1e-6]
        risks = risks[(risks > 0) & (risks < 1)]
        p_values = blaker_p_values(x, n, risks)
        assert (p_values[:2] > 1 - level).all()
        assert (p_values[(risks < result.lower) | (risks > result.upper)] <= 1 - level).all()


def test_blakers_p_value_is_the_sum_over_the_outcomes_with_a_smaller_tail():
    risks = np.linspace(0.02, 0.98, 49)
    for x in (0, 4, 11, 22):
        found = fourfold.proportion(x, 22, method="blaker", null=risks).p_value
        assert found == pytest.approx(blaker_p_values(x, 22, risks), rel=1e-9)


def test_blakers_upper_limit_keeps_its_digits_in_a_huge_sample():
    scaled = [n * fourfold.proportion(3, n, method="blaker").upper for n in (10**11, 10**14)]
    assert scaled[0] == pytest.approx(scaled[1], rel=1e-9)


def conditional_masses(x1, n1, x2, n2, psi):
    """The distribution of ΣX₁ less its observed value, in exact arithmetic."""
    masses = {0: Fraction(1)}
    for a, size1, c, size2 in zip(x1, n1, x2, n2, strict=True):
        before, masses = masses, {}
        for k in range(max(0, a + c - size2), min(size1, a + c) + 1):
            mass = comb(size1, k) * comb(size2, a + c - k) * Fraction(psi) ** k
            for excess, earlier in before.items():
                masses[excess + k - a] = masses.get(excess + k - a, 0) + earlier * mass
    total = sum(masses.values())
    return {excess: float(mass / total) for excess, mass in masses.items()}


@pytest.mark.parametrize(
    "strata",
    [
        ([7, 1, 0], [9, 6, 4], [2, 3, 1], [8, 7, 5]),
        ([14, 0], [14, 12], [0, 15], [13, 15]),
        ([1] * 14 + [0] * 3, [1] * 17, [0] * 14 + [1] * 3, [1] * 17),
    ],
    ids=["ordinary", "opposite strata", "matched pairs"],
)
def test_the_exact_common_odds_ratio_solves_its_definition(strata):
    result = fourfold.common_odds_ratio(*strata, method="exact", level=0.9999, null=0.02)

    def mean(psi, of):
        return sum(mass * of(excess) for excess, mass in conditional_masses(*strata, psi).items())

    assert mean(result.lower, lambda excess: excess >= 0) == pytest.approx(5e-5, rel=1e-9)
    assert mean(result.upper, lambda excess: excess <= 0) == pytest.approx(5e-5, rel=1e-9)
    assert mean(result.conditional_estimate, lambda excess: excess) == pytest.approx(0, abs=1e-10)
    assert result.p_greater == pytest.approx(mean(0.02, lambda excess: excess >= 0), rel=1e-10)


def test_thousands_of_matched_pairs_give_the_binomial_limits_of_the_discordant_ones():
    x1 = np.repeat([1, 0, 1], [2400, 300, 500])
    x2 = np.repeat([0, 1, 1], [2400, 300, 500])
    result = fourfold.common_odds_ratio(x1, 1, x2, 1, method="exact")
    share = fourfold.proportion(2400, 2700, method="clopper-pearson")
    assert result.conditional_estimate == pytest.approx(8, rel=1e-10)
    assert [result.lower, result.upper] == pytest.approx([p / (1 - p) for p in (share.lower, share.upper)], rel=1e-10)


def test_the_exact_odds_ratio_of_a_huge_table_approaches_woolfs():
    table = (3 * 10**7, 10**8, 2 * 10**7, 10**8)
    exact, woolf = (fourfold.odds_ratio(*table, method=method) for method in ("mid-p", "wald"))
    assert [exact.lower, exact.upper] == pytest.approx([woolf.lower, woolf.upper], rel=1e-7)
    assert (exact.p_less, exact.p_greater) == (1, 0)


def test_fishers_p_value_keeps_its_digits_near_the_smallest_float():
    result = fourfold.association_test(490, 490, 0, 490, method="fisher")
    assert result.p_greater == pytest.approx(1 / comb(980, 490), rel=1e-10)
    assert result.p_value == pytest.approx(2 / comb(980, 490), rel=1e-10)


def test_many_tables_of_unlike_size_go_through_in_batches():
    n = np.tile([3, 40, 5000], 150)
    found = fourfold.association_test(n // 2, n, n // 2 - n // 30 - 1, n, method="fisher").p_value
    tables = [[[k // 2, k - k // 2], [k // 2 - k // 30 - 1, k - k // 2 + k // 30 + 1]] for k in n[:3]]
    assert found == pytest.approx(np.tile([stats.fisher_exact(table).pvalue for table in tables], 150), rel=1e-9)


@pytest.mark.parametrize(
    ("function", "method", "n"),
    [("association_test", "fisher", 10**13), ("odds_ratio", "exact", 10**13), ("common_odds_ratio", "exact", 10**9)],
)
def test_counts_too_large_to_enumerate_are_refused_at_once(function, method, n):
    with pytest.raises(fourfold.InputError, match="too large for an exact conditional method"):
        getattr(fourfold, function)(n // 2, n, n // 3, n, method=method)


def test_g_squared_keeps_its_digits_at_a_trillion():
    table = (5 * 10**11 + 10**6, 10**12, 5 * 10**11, 10**12)
    g, pearson = (fourfold.association_test(*table, method=m).statistic for m in ("likelihood-ratio", "chi-square"))
    assert g == pytest.approx(pearson, rel=1e-9)


def test_minimum_risk_weights_minimise_the_mean_squared_error():
    x1, n1, x2, n2 = np.array([[2, 12, 1], [20, 15, 5], [9, 1, 18], [10, 20, 20]])
    delta = x1 / n1 - x2 / n2
    variance = x1 * (n1 - x1) / n1**3 + x2 * (n2 - x2) / n2**3

    def risk(free):
        u = np.r_[free, 1 - free.sum()]
        return u**2 @ variance + (u @ delta - np.average(delta, weights=n1 + n2)) ** 2

    weights = fourfold.common_risk_difference(x1, n1, x2, n2, method="minimum-risk").weights
    assert weights[:2] == pytest.approx(optimize.minimize(risk, [0.3, 0.3], tol=1e-12).x, abs=1e-6)
    assert weights.sum() == pytest.approx(1)


def test_minimum_risk_drops_its_correction_when_that_exceeds_the_estimate():
    result = fourfold.common_risk_difference([5, 10], [10, 20], [5, 10], [10, 20], method="minimum-risk")
    assert result.statistic == 0
    assert result.upper == pytest.approx(special.ndtri(0.975) * np.sqrt(0.25 / 30 + 0.25 / 30))


def test_the_cmh_correction_applies_from_a_half_upward():
    def statistic(method, *counts):
        return fourfold.common_association_test(*counts, method=method).statistic

    below = ([3, 2], [5, 5], [2, 2], [4, 5])
    exactly = ([1, 1, 1], [2, 2, 1], [0, 1, 0], [1, 1, 1])  # Δ = ⅓ − ⅓ + ½
    assert statistic("cmh-cc", *below) == statistic("cmh", *below) > 0
    assert statistic("cmh-cc", *exactly) == pytest.approx(0, abs=1e-20)


@pytest.mark.parametrize("method", ["wald", "mh-sato", "mh-independent"])
def test_a_variance_of_zero_gives_no_test_rather_than_certainty(method):
    function = fourfold.risk_difference if method == "wald" else fourfold.common_risk_difference
    result = function(10, 10, 12, 12, method=method, null=-0.1)
    assert (result.lower, result.upper) == (0, 0)
    assert np.isnan(result.p_greater)
    assert "variance is 0" in result.reason


def test_satos_limits_are_exactly_one_when_every_stratum_is_all_against_none():
    result = fourfold.common_risk_difference([7, 13, 3], [7, 13, 3], [0, 0, 0], [11, 6, 17], method="mh-sato")
    assert (result.lower, result.estimate, result.upper) == (1, 1, 1)


def test_the_stratified_wilson_limits_reach_the_ends_exactly():
    n = [7, 13, 3, 29, 10]
    assert fourfold.common_proportion(n, n, method="wilson").upper == 1
    assert fourfold.common_proportion([0] * 5, n, method="wilson-cc").lower == 0


def test_the_stratified_wilson_methods_refuse_the_score_weightings():
    with pytest.raises(fourfold.InputError, match="weighting='ivs'"):
        fourfold.common_proportion([3, 4], [10, 12], method="wilson", weighting="ivs")


@pytest.mark.parametrize(
    ("function", "method", "counts", "words"),
    [
        ("proportion", "logit", (0, 9), "logit of a proportion of 0 or 1"),
        ("risk_difference", "hauck-anderson", (1, 1, 3, 9), "one subject"),
        ("odds_ratio", "wald", (9, 9, 3, 9), "count of 0"),
        ("odds_ratio", "exact", (9, 9, 4, 4), "nobody or everybody"),
        ("common_risk_ratio", "mh", ([0, 0], [5, 6], [2, 3], [5, 6]), "no events in any stratum"),
        ("common_odds_ratio", "logit", ([0, 6], [5, 6], [0, 4], [5, 4]), "no stratum compares"),
        ("homogeneity_test", "tarone", ([2, 0], [5, 6], [3, 0], [5, 4]), "Only one stratum"),
        ("homogeneity_test", "breslow-day", ([0, 0], [5, 6], [3, 1], [5, 4]), "0 or infinite"),
        ("paired_association_test", "mcnemar", (4, 0, 0, 7), "No pair is discordant"),
    ],
)
def test_an_undefined_result_says_why(function, method, counts, words):
    assert words in getattr(fourfold, function)(*counts, method=method).reason


@pytest.mark.parametrize("level", [1e-6, 1e-3, 0.5, 0.95, 0.9999])
def test_haldanes_limit_is_exactly_the_estimate_where_that_has_no_variance(level):
    """Rounding would otherwise move this limit back and forth as the level rises."""
    n = np.arange(1, 60)
    assert (fourfold.risk_difference(0, n, 4, 4, method="haldane", level=level).lower == -1).all()
    none = fourfold.risk_difference(0, n, 0, 7, method="haldane", level=level)
    assert (none.lower * none.upper == 0).all()
