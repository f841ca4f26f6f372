"""The score methods for one table, against first principles and at the extremes."""

import numpy as np
import pytest
from scipy import stats
from support import score_definition

import fourfold
from fourfold.stats._counts import TwoArms
from fourfold.stats._score import fitted_difference, fitted_odds_ratio, fitted_ratio

FUNCTIONS = {"difference": fourfold.risk_difference, "ratio": fourfold.risk_ratio, "odds-ratio": fourfold.odds_ratio}
FITS = {"difference": fitted_difference, "ratio": fitted_ratio, "odds-ratio": fitted_odds_ratio}


def awkward_tables(count, seed, largest=9):
    """Arms of 1 to 10**largest subjects, most with no, few, nearly all or all responders."""
    rng = np.random.default_rng(seed)
    n = np.round(10 ** rng.uniform(0, rng.choice([1.5, largest], count), (2, count)))
    few = rng.integers(0, 4, n.shape)
    x = np.choose(rng.integers(0, 3, n.shape), [few, n - few, np.round(n * rng.random(n.shape))]).clip(0, n)
    return x[0], n[0], x[1], n[1]


@pytest.mark.parametrize("contrast", FITS)
def test_fitted_risks_maximise_the_likelihood_and_small_ones_keep_their_digits(contrast):
    tables, rng = awkward_tables(80, seed=1), np.random.default_rng(2)
    u = rng.choice([-1, 1], 80) * 10 ** rng.uniform(-9, 0.5, 80)
    theta = np.tanh(u) if contrast == "difference" else np.exp(u)
    with np.errstate(all="ignore"):
        ours = np.array(FITS[contrast](TwoArms(*tables), theta)).T
    for fit, table, value in zip(ours, zip(*tables, strict=True), theta, strict=True):
        right = np.array(score_definition.fitted(contrast, table, value), float)
        floor = {"difference": 1e-13 * abs(value), "ratio": 1e-15}.get(contrast, 1e-30)
        assert fit == pytest.approx(right, rel=1e-9, abs=floor), (table, value)


@pytest.mark.parametrize("method", ["mn", "scas"])
@pytest.mark.parametrize("contrast", FUNCTIONS)
def test_the_defined_statistic_is_the_critical_value_at_each_limit(contrast, method):
    tables = awkward_tables(30, seed=3, largest=7)
    result = FUNCTIONS[contrast](*tables, method=method, level=0.9)
    ends = (-1, 1) if contrast == "difference" else (0, np.inf)
    limits = [
        (table, limit, sign)
        for table, *pair in zip(zip(*tables, strict=True), result.lower, result.upper, strict=True)
        for limit, sign in zip(pair, (1, -1), strict=True)
        if limit not in ends
    ]
    assert len(limits) > 40
    for table, limit, sign in limits:
        z = score_definition.statistic(contrast, [table], limit, scas=method == "scas")
        assert z == pytest.approx(sign * stats.norm.isf(0.05), abs=1e-6), table


@pytest.mark.parametrize("level", [0.8, 0.95, 0.999999])
@pytest.mark.parametrize("contrast", FUNCTIONS)
def test_no_value_inside_a_skew_corrected_interval_is_rejected(contrast, level):
    tables = np.array(awkward_tables(60, seed=4, largest=4))[:, :, None]
    found = FUNCTIONS[contrast](*tables, method="scas", level=level)
    share = np.linspace(0.001, 0.999, 41)
    if contrast == "difference":
        inside = found.lower + share * (found.upper - found.lower)
    else:
        inside = np.maximum(found.lower, 1e-12) ** (1 - share) * np.minimum(found.upper, 1e12) ** share
    tested = FUNCTIONS[contrast](*tables, method="scas", level=level, null=inside)
    # A limit that is 0 or ∞ by rule was not searched for, so its side may hold rejected values.
    assert (tested.p_greater[found.lower[:, 0] != 0] > (1 - level) / 2).all()
    assert (tested.p_less[np.isfinite(found.upper[:, 0])] > (1 - level) / 2).all()


def test_of_several_roots_the_estimate_is_the_one_nearest_to_the_observed_value():
    # E falls through 0 at -0.0058 and again at 0.0108.
    assert fourfold.risk_difference(0, 10, 1, 200, method="scas").score_estimate == pytest.approx(-0.0058, abs=5e-5)
    assert fourfold.risk_difference(1, 200, 0, 10, method="scas").score_estimate == pytest.approx(0.0058, abs=5e-5)


def test_counting_non_responders_mirrors_a_difference_in_huge_arms():
    rare = fourfold.risk_difference(3, 10**9, 11, 2 * 10**9, method="scas", null=1e-9)
    common = fourfold.risk_difference(10**9 - 3, 10**9, 2 * 10**9 - 11, 2 * 10**9, method="scas", null=-1e-9)
    assert (-common.upper, -common.estimate, -common.lower, -common.statistic) == pytest.approx(
        (rare.lower, rare.estimate, rare.upper, rare.statistic), rel=1e-10, abs=0
    )


@pytest.mark.parametrize("method", ["mn", "scas"])
def test_the_ends_of_the_range_are_exact(method):
    assert fourfold.risk_difference(10, 10, 0, 20, method=method).upper == 1
    assert fourfold.risk_difference(0, 10, 20, 20, method=method).lower == -1
    assert fourfold.risk_ratio(0, 10, 4, 20, method=method).lower == 0
    assert fourfold.odds_ratio(10, 10, 4, 20, method=method).upper == np.inf


@pytest.mark.parametrize(
    ("function", "table"), [(fourfold.risk_ratio, (0, 9, 0, 7)), (fourfold.odds_ratio, (9, 9, 7, 7))]
)
def test_an_uninformative_table_excludes_nothing_and_says_why(function, table):
    result = function(*table, method="scas", null=0.5)
    assert (result.lower, result.upper, result.statistic, result.p_value) == (0, np.inf, 0, 1)
    assert np.isnan([result.estimate, result.score_estimate]).all()
    assert "no information" in result.reason


@pytest.mark.parametrize("unit", [1e-40, 1e40])
def test_rates_do_not_depend_on_the_unit_of_time(unit):
    counts = np.array([0, 1, 40]), np.array([[0], [7]])
    base = fourfold.rate_difference(counts[0], 3.0, counts[1], 500.0, method="scas")
    scaled = fourfold.rate_difference(counts[0], 3.0 * unit, counts[1], 500.0 * unit, method="scas")
    assert scaled.lower * unit == pytest.approx(base.lower, rel=1e-9)
    assert scaled.upper * unit == pytest.approx(base.upper, rel=1e-9)


@pytest.mark.parametrize(
    ("function", "method"), [(fourfold.paired_risk_difference, "tango"), (fourfold.paired_risk_ratio, "tang")]
)
def test_the_paired_score_test_of_no_effect_is_mcnemars(function, method):
    assert function(20, 15, 6, 5, method=method).statistic == pytest.approx((15 - 6) / np.sqrt(15 + 6))


def test_a_paired_ratio_keeps_its_digits_far_from_one():
    high = fourfold.paired_risk_ratio(1, 10**8, 2, 5, method="scas")
    low = fourfold.paired_risk_ratio(1, 2, 10**8, 5, method="scas")
    assert (low.lower * high.upper, low.upper * high.lower) == pytest.approx((1, 1), rel=1e-9)
