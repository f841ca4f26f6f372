"""The score methods over strata: what the stored references cannot show."""

import numpy as np
import pytest
from scipy import stats
from support import score_definition

import fourfold
from fourfold import FourfoldWarning, InputError

Z = stats.norm.isf(0.025)
ORDINARY = ([5, 9, 3], [20, 30, 12], [2, 4, 6], [22, 28, 13])
WITH_DOUBLE_ZERO = ([5, 0, 9, 3], [20, 15, 30, 12], [2, 0, 4, 6], [22, 14, 28, 13])
# One small stratum with a zero cell takes most of the inverse-variance weight near a difference of 0.
LOPSIDED = ([1, 16], [20, 40], [0, 139], [80, 160])
TWO_PIECES = ([0, 45, 7, 0], [17, 60, 39, 19], [1, 66, 5, 32], [68, 240, 156, 76])
FUNCTIONS = {
    "difference": fourfold.common_risk_difference,
    "ratio": fourfold.common_risk_ratio,
    "odds-ratio": fourfold.common_odds_ratio,
}


def interval(result):
    return result.lower, result.score_estimate, result.upper, result.p_value


@pytest.mark.parametrize("contrast", FUNCTIONS)
def test_the_defined_statistic_is_the_critical_value_at_each_limit(contrast):
    strata = ([0, 2, 4, 40], [1, 3, 10**6, 90], [1, 9, 3, 20], [2, 50, 10**5, 70])
    result = FUNCTIONS[contrast](*strata, method="scas", weighting="mh")
    z = [
        score_definition.statistic(contrast, list(zip(*strata, strict=True)), theta, scas=True)
        for theta in (result.lower, result.score_estimate, result.upper)
    ]
    assert z == pytest.approx([Z, 0, -Z], abs=1e-8)


@pytest.mark.parametrize("weighting", ["mh", "inv", "mn"])
@pytest.mark.parametrize("method", ["scas", "tdas"])
def test_a_row_left_with_one_stratum_is_a_single_table_and_the_others_are_untouched(method, weighting):
    lone = ([5, 0, 0], [20, 9, 4], [2, 0, 0], [22, 8, 6])
    both = fourfold.common_odds_ratio(*np.stack([lone, ORDINARY], axis=1), method=method, weighting=weighting)
    single = fourfold.odds_ratio(5, 20, 2, 22, method="scas")
    pooled = fourfold.common_odds_ratio(*ORDINARY, method=method, weighting=weighting)
    assert np.transpose(interval(both)) == pytest.approx(np.array([interval(single), interval(pooled)]), rel=1e-9)
    assert both.weights[0].tolist() == [1, 0, 0]
    assert "two informative strata" in both.heterogeneity.reason[0]
    assert both.heterogeneity.reason[1] is None


def test_a_stratum_of_no_weight_does_not_decide_a_boundary():
    result = fourfold.common_risk_ratio([0, 5], [10, 10], [3, 4], [10, 10], method="mn", weighting=[1, 0])
    assert interval(result) == pytest.approx(interval(fourfold.risk_ratio(0, 10, 3, 10, method="mn")))


def test_the_interval_is_the_piece_around_the_estimate_and_another_piece_gives_a_warning():
    def run(null):
        return fourfold.common_risk_difference(*TWO_PIECES, method="mn", weighting="ivs", null=null)

    nulls = np.linspace(-0.3, 0.3, 301)
    with pytest.warns(FourfoldWarning, match="disagree"):
        scanned = run(nulls)
    inside, accepted = (scanned.lower < nulls) & (nulls < scanned.upper), scanned.p_value > 0.05
    assert accepted[inside].all()
    assert accepted[~inside].any()


def test_a_skewness_correction_without_a_root_gives_no_test_and_says_so():
    with pytest.warns(FourfoldWarning, match="no solution"):
        result = fourfold.common_risk_difference(*LOPSIDED, method="scas", weighting="ivs", null=0.04)
    assert np.isnan([result.statistic, result.p_value, result.p_less, result.p_greater]).all()
    assert "no solution" in result.reason
    assert result.upper < 0.04


def test_identical_strata_collapse_the_random_effects_interval_with_a_warning():
    with pytest.warns(FourfoldWarning, match="collapsed"):
        result = fourfold.common_risk_difference([6, 6, 6], 20, [2, 2, 2], 20, method="tdas")
    assert (result.lower, result.upper) == pytest.approx((0.2, 0.2))
    assert np.isnan(result.p_value)
    assert "no standard error" in result.reason


def test_a_random_effects_ratio_with_no_events_in_one_group_is_not_certain_to_be_zero():
    with pytest.warns(FourfoldWarning, match="disagree"), pytest.warns(FourfoldWarning, match="cannot be trusted"):
        result = fourfold.common_risk_ratio([0, 0, 0], 20, [8, 9, 10], 20, method="tdas")
    assert (result.lower, result.upper) == (0, np.inf)


def test_a_narrow_interval_at_a_stratum_with_an_empty_cell_is_found_from_either_side():
    first, second = ([194095, 0, 1], [535088, 817, 1]), ([1, 0, 52520], [1, 93, 62105])
    forward = fourfold.common_risk_ratio(*first, *second, method="gart")
    backward = fourfold.common_risk_ratio(*second, *first, method="gart")
    assert forward.lower < 194095 / 535088
    assert (forward.lower, forward.upper) == pytest.approx((1 / backward.upper, 1 / backward.lower))


def test_tdas_with_fixed_weights_is_a_weighted_t_interval():
    differences = np.array([5, 9, 3]) / 20 - np.array([2, 4, 6]) / 20
    result = fourfold.common_risk_difference([5, 9, 3], 20, [2, 4, 6], 20, method="tdas")
    reference = stats.ttest_1samp(differences, 0)
    assert (result.lower, result.upper, result.p_value) == pytest.approx(
        (*reference.confidence_interval(), reference.pvalue), rel=1e-7
    )


def test_added_exposure_is_announced():
    with pytest.warns(FourfoldWarning, match="unit of time"):
        fourfold.common_rate_difference(*WITH_DOUBLE_ZERO, method="mn", weighting="inv")


@pytest.mark.parametrize(("method", "upper"), [("gart", 0.6768466), ("gart-nam", 0.6779850)])
def test_the_island_at_a_stratum_of_only_responders_is_no_part_of_the_interval(method, upper):
    """The limits are those of PF 9.6.10."""
    first, second = ([20, 4], [50, 4]), ([45, 4], [50, 4])
    assert fourfold.common_risk_ratio(*first, *second, method=method).upper == pytest.approx(upper, abs=1e-6)
    assert fourfold.common_risk_ratio(*second, *first, method=method).lower == pytest.approx(1 / upper, abs=1e-5)


@pytest.mark.parametrize("method", ["gart", "gart-nam"])
def test_nor_is_the_island_at_a_stratum_with_one_full_arm(method):
    assert fourfold.common_risk_ratio([30, 2], [100, 2], [80, 59], [100, 60], method=method).upper < 0.6


def test_gart_nam_does_not_stop_at_a_pole_inside_its_interval():
    """Just beyond a ratio of 1, the skewness term of the second stratum is infinite."""
    counts = [9, 1], [50, 1], [11, 1], [50, 1]
    gart, skewed = (fourfold.common_risk_ratio(*counts, method=method) for method in ("gart", "gart-nam"))
    assert gart.upper > 1.5
    assert (skewed.lower, skewed.upper) == pytest.approx((gart.lower, gart.upper), rel=0.05)


@pytest.mark.filterwarnings("ignore:The test and the interval disagree")
@pytest.mark.parametrize("function", [fourfold.common_risk_ratio, fourfold.common_odds_ratio])
def test_a_ratio_of_zero_nests_down_to_the_lowest_levels(function):
    first, second = ([0, 0, 0], [101, 2, 141]), ([48, 13, 19], [48, 13, 19])
    levels = (1e-12, 1e-9, 1e-6, 1e-3, 0.95)
    uppers = [function(*first, *second, method="mn", level=level).upper for level in levels]
    lowers = [function(*second, *first, method="mn", level=level).lower for level in levels]
    assert uppers == sorted(uppers)
    assert lowers == sorted(lowers, reverse=True)


@pytest.mark.parametrize("method", ["mn", "scas", "tdas", "gart"])
def test_strata_without_events_say_nothing_of_a_ratio(method):
    result = fourfold.common_risk_ratio([0, 0], [10, 12], [0, 0], [9, 14], method=method)
    assert (result.lower, result.upper) == (0, np.inf)
    assert "no information" in result.reason


@pytest.mark.parametrize("weighting", ["mh", "ivs", "mn"])
def test_weights_sum_to_one_where_the_estimate_is_zero(weighting):
    result = fourfold.common_risk_ratio([0, 0], [9, 14], [3, 5], [10, 12], method="mn", weighting=weighting)
    assert result.estimate == 0
    assert result.weights.sum() == pytest.approx(1)
    assert "boundary" in result.heterogeneity.reason


def test_an_unknown_weighting_lists_those_of_the_function():
    with pytest.raises(InputError, match=r"weighting='tang'.*mh"):
        fourfold.common_risk_difference(*ORDINARY, method="mn", weighting="tang")
    with pytest.raises(InputError, match=r"weighting='mn'.*ivs"):
        fourfold.common_proportion([1, 2], [9, 9], method="scas", weighting="mn")


@pytest.mark.parametrize(("function", "arms"), [(fourfold.common_risk_difference, 4), (fourfold.common_proportion, 2)])
def test_a_stratum_of_no_weight_gives_tdas_no_degree_of_freedom(function, arms):
    counts = np.array([[5, 1, 9, 3], [20, 15, 30, 12], [2, 1, 4, 6], [22, 14, 28, 13]])[:arms]
    weighted = function(*counts, method="tdas", weighting=[1, 2, 1, 0])
    without = function(*counts[:, :3], method="tdas", weighting=[1, 2, 1])
    assert interval(weighted) == pytest.approx(interval(without))
