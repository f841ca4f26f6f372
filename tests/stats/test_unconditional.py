import numpy as np
import pytest
from scipy import stats
from support import brute_force

import fourfold
from fourfold.stats._methods import _unconditional
from fourfold.stats._unconditional import DIFFERENCE, RATIO, ExactTest, _search
from fourfold.stats._unconditional._supremum import nodes, supremum

FUNCTIONS = ("risk_difference", "risk_ratio")
METHODS = ("chan-zhang", "agresti-min", "santner-snell")
every_method = pytest.mark.parametrize(("function", "method"), [(f, m) for f in FUNCTIONS for m in METHODS])


def random_tables(seed, count, largest):
    """Equal arms, whose tables tie, and empty cells are drawn often."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        n1, n2 = rng.integers(1, largest + 1, 2).tolist()
        n2 = n1 if rng.random() < 0.3 else n2
        x1, x2 = (int(rng.choice([0, n, rng.integers(n + 1)], p=[0.15, 0.15, 0.7])) for n in (n1, n2))
        yield (x1, n1, x2, n2), rng


@every_method
def test_limits_and_p_values_match_brute_force(function, method):
    for table, rng in random_tables(FUNCTIONS.index(function) * 3 + METHODS.index(method), count=8, largest=22):
        level, gamma = rng.choice([0.95, 0.99, 0.8, 0.05]), rng.choice([0, 0, 1e-6, 1e-3])
        null = rng.choice([0, -0.1, 0.5, 0.97] if function == "risk_difference" else [1, 0.5, 1.7, 300])
        result = getattr(fourfold, function)(*table, method=method, level=level, gamma=gamma, null=null)
        assert brute_force.faults_of_the_limits(result, gamma) == [], (table, level, gamma)
        for side in ["p_value"] if method == "agresti-min" else ["p_less", "p_greater"]:
            expected = brute_force.p_value(function, method, table, null, side, gamma)
            assert getattr(result, side) == pytest.approx(expected, rel=1e-9, abs=0), (table, null, gamma)


def test_the_brute_force_notices_a_limit_that_is_too_short_or_too_long():
    exact = fourfold.risk_difference(7, 18, 3, 17, method="chan-zhang")
    for shift, fault in ((1e-4, "is accepted beyond"), (-1e-4, "nothing is accepted")):
        moved = type(exact)(**{**vars(exact), "lower": exact.lower + shift})
        assert fault in brute_force.faults_of_the_limits(moved)[0]


def test_a_limit_encloses_an_island_two_millionths_wide():
    table = (36, 154, 12, 77)
    lower = fourfold.risk_difference(*table, method="agresti-min").lower
    outside, on_it, between = (
        brute_force.p_value("risk_difference", "agresti-min", table, lower + step, "p_value")
        for step in (-1e-7, 1e-7, 1e-5)
    )
    assert max(outside, between) < 0.05 < on_it


@every_method
def test_coverage_is_at_least_the_level(function, method):
    n1, n2, level = 5, 4, 0.9
    i, j = np.arange(n1 + 1)[:, None], np.arange(n2 + 1)
    result = getattr(fourfold, function)(i, n1, j, n2, method=method, level=level)
    risks = np.linspace(0.004, 0.996, 70)
    p1, p2 = risks[:, None, None, None], risks[:, None, None]
    theta = p1 - p2 if function == "risk_difference" else p1 / p2
    covered = (result.lower <= theta) & (theta <= result.upper)
    coverage = (stats.binom.pmf(i, n1, p1) * stats.binom.pmf(j, n2, p2) * covered).sum(axis=(2, 3))
    assert level <= coverage.min() < 0.99


def test_the_supremum_is_found_between_the_nodes():
    heights = stats.binom.pmf(137, 3000, nodes(3000))
    peak = stats.binom.pmf(137, 3000, 137 / 3000)
    assert heights.max() < peak * (1 - 1e-4)
    assert supremum(heights) == pytest.approx(peak, rel=1e-11)


def test_a_tiny_p_value_keeps_its_digits():
    # Only the observed table is as extreme, and it is likeliest at a common risk of one half.
    result = fourfold.association_test(200, 200, 0, 200, method="barnard")
    assert (result.p_greater, result.p_value) == pytest.approx((0.5**400, 0.5**399), rel=1e-9, abs=0)
    assert result.p_less == pytest.approx(1)


def test_the_largest_arms_are_computed():
    n = _unconditional.LARGEST_ARM
    exact = fourfold.risk_difference(n // 2, n, n // 4, 2000, method="chan-zhang", gamma=1e-6)
    score = fourfold.risk_difference(n // 2, n, n // 4, 2000, method="mee")
    assert n >= 2000
    assert (exact.lower, exact.upper) == pytest.approx((score.lower, score.upper), abs=1e-3)


@pytest.mark.parametrize(
    ("function", "method", "instead"), [("risk_ratio", "agresti-min", "mn"), ("association_test", "barnard", "n-1")]
)
def test_a_larger_arm_is_refused_before_any_work(function, method, instead, monkeypatch):
    monkeypatch.delattr(_unconditional, "ExactTest")
    with pytest.raises(fourfold.InputError, match=f"n2=1000000000.*method='{instead}'"):
        getattr(fourfold, function)([3, 4], 10, 5, [10, 10**9], method=method)


def test_repeated_tables_are_computed_once(monkeypatch):
    searched, search = [], _unconditional.lower_limit
    monkeypatch.setattr(_unconditional, "lower_limit", lambda *args: searched.append(args) or search(*args))
    result = fourfold.risk_difference([1, 0] * 100, 9, [0, 1] * 100, 9, method="chan-zhang")
    assert len(searched) == 2
    assert result.lower[0] == result.lower[198] == -result.upper[199]


@pytest.mark.parametrize("table", [(5, 32, 3, 23), (28, 40, 4, 5)])
def test_barnard_follows_its_definition_where_the_r_package_exact_does_not(table):
    expected = brute_force.p_value("risk_difference", "agresti-min", table, 0.0, "p_value")
    assert fourfold.association_test(*table, method="barnard").p_value == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("scale", [DIFFERENCE, RATIO], ids=["difference", "ratio"])
@pytest.mark.parametrize(("n1", "n2"), [(700, 90), (320, 320), (640, 3)])
def test_the_outline_of_a_large_tail_is_that_of_every_table(scale, n1, n2):
    test = ExactTest(x1=2, n1=n1, x2=1, n2=n2, scale=scale, standardised=True, two_sided=True, gamma=0.0)
    side, i, k = np.indices((2, n1 + 1, n2 + 1))
    for u, t in ((-1.5, 2.0), (0.0, 0.3), (0.02, 1.96), (2.0, 6.0)):
        theta = scale.theta(u)
        with np.errstate(all="ignore"):
            assert (test.tail([theta, theta], t) == (test.margin(side, i, k, theta, t) >= 0).sum(axis=-1)).all()


def test_a_rough_bound_changes_no_limit(monkeypatch):
    def limits():
        result = fourfold.risk_ratio(2, 300, 9, 310, method="agresti-min")
        return result.lower, result.upper

    quick, precise = limits(), _search._Search._may_accept
    monkeypatch.setattr(_search._Search, "_may_accept", lambda *stretch, rough=False: precise(*stretch))
    assert quick == pytest.approx(limits(), rel=1e-12)


def test_a_ratio_of_rare_events_in_large_arms_keeps_its_limits():
    """A regression check: these limits are those of release 0.1.0."""
    result = fourfold.risk_ratio(3, 2000, 25, 2000, method="agresti-min")
    assert (result.lower, result.upper) == pytest.approx((0.026221730458154, 0.373497923954762), rel=1e-11)
