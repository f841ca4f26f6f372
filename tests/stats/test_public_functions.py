"""What every public function does around its method: checks, shapes, blocks and results."""

import dataclasses
import warnings

import numpy as np
import pandas as pd
import pytest

import fourfold
from fourfold import FourfoldWarning, InputError

TABLE = {"x1": 5, "n1": 56, "x2": 3, "n2": 40, "method": "mn"}
STRATA = {"x1": [5, 9], "n1": [20, 30], "x2": [2, 4], "n2": [22, 28], "method": "mn"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x1": 57}, "x1 cannot exceed n1, but x1=57 and n1=56"),
        ({"x2": [3, -1]}, "x2=-1 at position 1"),
        ({"x1": np.nan}, "x1=nan"),
        ({"n1": np.inf}, "n1=inf"),
        ({"x1": 0.35}, "whole number, but x1=0.35"),
        ({"x1": 0, "n1": 0}, "n1 must be above 0"),
        ({"x1": "5"}, "x1='5'"),
        ({"x1": True}, "x1=True"),
        ({"x1": None}, "x1=None"),
        ({"x1": [[1, 2], [3]]}, "x1 must be a number"),
        ({"x1": pd.Series([5, None], dtype="Int64")}, "x1"),
        ({"x1": np.ma.array([5, 6], mask=[0, 1])}, "none missing"),
        ({"x1": [1, 2], "x2": [1, 2, 3]}, r"x1 has shape \(2,\).*x2 has shape \(3,\)"),
        ({"level": 95}, "level=95. Write 0.95"),
        ({"level": [0.9, 0.95]}, "one number"),
        ({"null": -10}, "write -0.10.*null=-10"),
        ({"x1": [1, 2], "null": [0, 0.1, 0.2]}, "same number of analyses"),
        ({"method": "MN"}, "method='MN'.*Choose one of: mn"),
        ({"method": "newcombe", "null": 0.1}, "has no test"),
        ({"gamma": 1e-6}, "does not use gamma"),
    ],
)
def test_bad_input_names_the_argument_and_its_value(change, message):
    with pytest.raises(InputError, match=message):
        fourfold.risk_difference(**TABLE | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x1": [5]}, "matching lengths"),
        ({"x1": [0, 0], "n1": [0, 0]}, "No stratum"),
        ({"weighting": [1, 2, 3]}, "each of the 2 strata"),
        ({"weighting": [1, -2]}, "weighting=-2 at position 1"),
        ({"weighting": [0, 0]}, "no weight"),
        ({"method": "mh-sato", "weighting": "mh"}, "does not use weighting"),
    ],
)
def test_bad_strata_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        fourfold.common_risk_difference(**STRATA | change)


def test_a_stratum_with_an_empty_arm_is_left_out_with_a_warning_at_the_callers_line():
    with pytest.warns(FourfoldWarning, match="position 1") as caught:
        result = fourfold.common_risk_difference([5, 3, 9], [20, 7, 30], [2, 0, 4], [22, 0, 28], method="mn")
    assert caught[0].filename == __file__
    assert result.lower == pytest.approx(fourfold.common_risk_difference(**STRATA).lower)
    assert result.weights[1] == 0


def test_counts_and_null_broadcast_and_the_arrays_are_read_only():
    result = fourfold.risk_difference([[5], [6]], 56, 3, 40, method="mn", null=[0, -0.1, 0.1])
    assert result.p_value.shape == (2, 3)
    assert result.p_value[1, 2] == pytest.approx(fourfold.risk_difference(**TABLE | {"x1": 6}, null=0.1).p_value)
    assert len(result.to_frame()) == 6
    with pytest.raises(ValueError, match="read-only"):
        result.lower[0, 0] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.lower = 0


@pytest.mark.parametrize("method", ["mn", "scas"])
def test_no_tables_give_no_intervals(method):
    assert fourfold.risk_ratio([], [], [], [], method=method).lower.shape == (0,)


def test_many_blocks_are_joined_in_order_with_their_reasons():
    x = np.arange(20_000) % 19 + 1
    x[-1] = 0
    result = fourfold.risk_ratio(x, 20, np.minimum(x, 2), 25, method="mn")
    assert result.upper[-2] == pytest.approx(fourfold.risk_ratio(x[-2], 20, 2, 25, method="mn").upper)
    assert np.flatnonzero(result.reason).tolist() == [19_999]


def test_small_integers_do_not_overflow():
    narrow = fourfold.odds_ratio(*np.array([30_000, 60_000, 25_000, 60_000], np.uint16), method="mn")
    assert narrow.estimate == pytest.approx(1.4)


def test_a_result_records_the_options_that_ran():
    assert fourfold.common_odds_ratio(**STRATA).options == {"weighting": "inv"}
    assert fourfold.common_risk_ratio(**STRATA, weighting=[1, 2]).efficacy.options == {"weighting": "user"}
    assert fourfold.risk_ratio(5, 56, 3, 40, method="likelihood-ratio", support=8).options == {"support": 8}
    assert fourfold.risk_difference(**TABLE).options == {}


def test_counts_whose_labels_are_in_different_orders_give_a_warning():
    """value_counts() sorts each count by its own size."""
    x, n = pd.Series({"b": 9, "a": 5}), pd.Series({"a": 40, "b": 30})
    for call in (
        lambda: fourfold.common_proportion(x, n, method="scas"),
        lambda: fourfold.proportion(x.to_frame().T, n, method="wilson"),
        lambda: fourfold.common_association_test(x, n, 3, 20, method="cmh"),
        lambda: fourfold.common_proportion(5, n, method="scas", weighting=x),
    ):
        with pytest.warns(FourfoldWarning, match="different orders"):
            call()
    with warnings.catch_warnings(action="error"):
        fourfold.common_proportion(x.sort_index(), n, method="scas")
        fourfold.common_proportion(x.reset_index(drop=True), n, method="scas")
        fourfold.common_proportion(pd.Series({("a", 1): 5, ("b", 2): 9}), n.reset_index(drop=True), method="scas")
