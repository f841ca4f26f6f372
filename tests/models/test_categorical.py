"""Larger tables, multiplicity and pooling: each against its definition by brute force, and the boundaries.

Agreement with R and SAS is checked by the reference packs r-categorical, sas-categorical and sas-pilot-report.
"""

import doctest
import itertools
from fractions import Fraction
from math import comb, factorial, prod

import numpy as np
import pytest
from scipy import stats

import fourfold
from fourfold import FourfoldWarning, InputError
from fourfold.models import _multiplicity
from fourfold.models.categorical import _common_table, _listing, _one_table, _trend
from fourfold.models.imputation import _pooling

TABLE = [[12, 7, 3], [8, 9, 6], [4, 8, 11]]
seeds = pytest.mark.parametrize("seed", range(12))


def drawn_table(rng, shape, subjects):
    """With no empty row or column."""
    while True:
        table = rng.multinomial(subjects, rng.dirichlet(np.ones(prod(shape)))).reshape(shape)
        if table.any(axis=-1).all() and table.any(axis=-2).all():
            return table


def tables_with(rows, columns):
    if len(columns) == 1:
        yield rows
        return
    for first in itertools.product(*(range(total + 1) for total in rows)):
        if sum(first) == columns[0]:
            left = tuple(total - x for total, x in zip(rows, first, strict=True))
            yield from (first + rest for rest in tables_with(left, columns[1:]))


@pytest.mark.parametrize("module", [_one_table, _common_table, _trend, _multiplicity, _pooling])
def test_the_examples_in_the_help_are_true(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


@pytest.mark.parametrize("shape", [(2, 2), (2, 5), (3, 2), (3, 3), (3, 4), (4, 4)], ids=str)
@pytest.mark.parametrize("seed", range(5))
def test_fisher_adds_up_every_table_that_is_no_more_likely(shape, seed):
    table = drawn_table(np.random.default_rng(seed), shape, 12)
    margins = tuple(table.sum(axis=1).tolist()), tuple(table.sum(axis=0).tolist())
    weights = [Fraction(1, prod(map(factorial, cells))) for cells in tables_with(*margins)]
    observed = Fraction(1, prod(map(factorial, table.flat)))
    expected = sum(weight for weight in weights if weight <= observed) / sum(weights)
    assert fourfold.table_test(table, method="fisher").p_value == pytest.approx(float(expected), rel=1e-10)


def test_fisher_keeps_the_digits_of_a_tiny_p_value():
    expected = 6 * Fraction(factorial(40) ** 3, factorial(120))
    assert fourfold.table_test(40 * np.eye(3), method="fisher").p_value == pytest.approx(
        float(expected), rel=1e-9, abs=0
    )


@pytest.mark.parametrize("limit", ["MOST_HELD", "MOST_LISTED"])
def test_an_exact_test_that_is_too_large_is_not_approximated(limit, monkeypatch):
    monkeypatch.setattr(_listing, limit, 20)
    trend = fourfold.trend_test([5, 9, 12], [30] * 3, scores=[0, 1, 3], method="exact")
    for result in (fourfold.table_test(TABLE, method="fisher"), trend):
        assert np.isnan(result.p_value) and "too large" in result.reason


@seeds
@pytest.mark.parametrize("method", ["chi-square", "likelihood-ratio", "fisher"])
def test_a_two_by_two_table_agrees_with_association_test(method, seed):
    (a, b), (c, d) = table = drawn_table(np.random.default_rng(seed), (2, 2), 60)
    expected = fourfold.association_test(a, a + b, c, c + d, method=method).p_value
    assert fourfold.table_test(table, method=method).p_value == pytest.approx(expected)


def test_empty_levels_are_left_out_with_a_warning_but_keep_their_scores():
    with pytest.warns(FourfoldWarning, match="column with no subject was left out, at position 1"):
        padded = fourfold.common_table_test(np.insert(TABLE, 1, 0, axis=1), method="row-mean")
    expected = fourfold.common_table_test(TABLE, method="row-mean", column_scores=[1, 3, 4])
    assert (padded.statistic, padded.df) == pytest.approx((expected.statistic, 2))


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
def test_a_table_of_one_category():
    table = [[5, 0], [7, 0]]
    assert [fourfold.table_test(table, method=name).p_value for name in ("likelihood-ratio", "fisher")] == [1, 1]
    for result in (
        fourfold.table_test(table, method="chi-square"),
        fourfold.common_table_test(table, method="general"),
    ):
        assert np.isnan(result.p_value) and "one column" in result.reason


@seeds
def test_the_statistics_of_one_stratum_are_the_classical_ones(seed):
    table = drawn_table(np.random.default_rng(seed), (3, 4), 80)
    arm, category = (index.ravel().repeat(table.ravel()) for index in np.indices(table.shape))

    def statistic(method, **options):
        return fourfold.common_table_test(table, method=method, **options).statistic

    assert statistic("general") == pytest.approx(79 / 80 * fourfold.table_test(table, method="chi-square").statistic)
    assert statistic("correlation") == pytest.approx(79 * np.corrcoef(arm, category)[0, 1] ** 2)
    kruskal = stats.kruskal(*(category[arm == each] for each in range(3))).statistic
    assert statistic("row-mean", scores="rank") == pytest.approx(kruskal)


@pytest.mark.parametrize("method", ["general", "row-mean", "correlation"])
def test_strata_of_one_subject_or_none_add_nothing(method):
    strata = [TABLE, np.zeros((3, 3)), np.diag([0, 1, 0])]
    expected = fourfold.common_table_test(TABLE, method=method).statistic
    assert fourfold.common_table_test(strata, method=method).statistic == pytest.approx(expected)


@seeds
def test_the_exact_trend_test_adds_up_every_outcome(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 7, size=rng.integers(2, 6))
    x, tenths = rng.binomial(n, 0.4), rng.permutation(7)[: n.size]
    d = tenths * n.sum() - tenths @ n  # whole numbers, so that ties are exact
    outcomes = [each for each in itertools.product(*map(range, n + 1)) if sum(each) == x.sum()]
    mass, t = np.array([prod(map(comb, n, each)) for each in outcomes]), np.array(outcomes) @ d
    expected = [mass[tail].sum() / mass.sum() for tail in (abs(t) >= abs(x @ d), t <= x @ d, t >= x @ d)]
    result = fourfold.trend_test(x, n, scores=tenths / 10, method="exact")
    assert [result.p_value, result.p_less, result.p_greater] == pytest.approx(expected)


def closed_test(p, intersection):
    """Each hypothesis's greatest p-value over the sets that hold it."""
    sets = [each for size in range(p.size) for each in itertools.combinations(range(p.size), size + 1)]
    return [min(1, max(intersection(np.sort(p[list(each)])) for each in sets if i in each)) for i in range(p.size)]


@seeds
def test_the_adjustments_are_closed_tests_and_graphs(seed):
    p = (np.random.default_rng(seed).random(5) ** 3).round(2)

    def adjusted(method, **graph):
        return fourfold.adjust_p_values(p, method=method, **graph).adjusted

    assert adjusted("holm") == pytest.approx(closed_test(p, lambda q: q.size * q[0]))
    assert adjusted("hommel") == pytest.approx(closed_test(p, lambda q: min(q.size * q / np.arange(1, q.size + 1))))
    assert adjusted("holm") == pytest.approx(adjusted("graphical", weights=[0.2] * 5, transitions=(1 - np.eye(5)) / 4))
    chain = adjusted("graphical", weights=np.eye(5)[0], transitions=np.eye(5, k=1))
    assert adjusted("fixed-sequence") == pytest.approx(chain)
    in_order = [adjusted(name) for name in ("benjamini-hochberg", "hommel", "hochberg", "holm", "bonferroni")]
    assert (np.diff([p, *in_order], axis=0) > -1e-15).all()


def test_equal_imputations_give_the_normal_interval():
    result = fourfold.pool_imputations([0.1] * 7, [0.05] * 7, method="rubin")
    assert (result.estimate, result.between_variance, result.df, result.missing_information) == (0.1, 0, np.inf, 0)
    assert (result.upper, result.p_greater) == pytest.approx((stats.norm.ppf(0.975, 0.1, 0.05), stats.norm.sf(2)))


def test_pooling_with_no_within_variance_has_no_test():
    result = fourfold.pool_imputations([0.1, 0.3], [0, 0], method="barnard-rubin", complete_df=20)
    assert result.estimate == pytest.approx(0.2)
    assert np.isnan([result.df, result.lower, result.p_value]).all() and "standard error of 0" in result.reason


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        ("table_test", {"counts": [TABLE], "method": "fisher"}, "use common_table_test"),
        ("table_test", {"counts": [[1, np.nan], [2, 3]], "method": "fisher"}, "at position 0, 1"),
        ("common_table_test", {"counts": TABLE, "method": "row-mean", "scores": [1, 2, 3]}, "Numbers go in"),
        (
            "common_table_test",
            {"counts": TABLE, "method": "row-mean", "column_scores": [1, 2]},
            "each of the 3 columns",
        ),
        ("trend_test", {"x": [1, 2], "n": [5, 5], "method": "exact"}, "needs scores"),
        ("trend_test", {"x": [1, 2], "n": [5], "scores": [0, 1], "method": "exact"}, "each of the 2 groups"),
        ("adjust_p_values", {"p": [], "method": "holm"}, "one number or more"),
        ("adjust_p_values", {"p": [0.1], "method": "graphical", "weights": [1], "transitions": [0]}, "must be 1 × 1"),
        ("pool_imputations", {"estimates": [1, np.inf], "std_errors": [1, 1], "method": "rubin"}, "at position 1"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(fourfold, function)(**arguments)
