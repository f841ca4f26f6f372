"""compat.cicalc: what no stored case can hold, and the examples of cicalc's manual.

The figures are cicalc 0.2.2's own, except where a test says that they follow from another call.
"""

import numpy as np
import pandas as pd
import pytest

import fourfold
from fourfold import FourfoldWarning, InputError
from fourfold.compat import cicalc

pytestmark = pytest.mark.filterwarnings("error")

RESPONSES = cicalc.expand([9, 3], [10, 10])
ARM = ["treat"] * 10 + ["control"] * 10
ALTERNATING = {
    "x": cicalc.expand([9, 3, 7, 2], [10] * 4),
    "by": ["treat", "control"] * 20,
    "strata": np.repeat(["stratum1", "stratum2"], 20),
}
SIZES = [12, 10, 20, 15]
TRIAL = pd.DataFrame(
    {
        "response": cicalc.expand([9, 3, 7, 2], SIZES),
        "arm": np.repeat(["treat", "control"] * 2, SIZES),
        "site": np.repeat(["a", "a", "b", "b"], SIZES),
    }
)


def figures(result):
    return [result.estimate, result.conf_low, result.conf_high]


def with_categories(**orders):
    return TRIAL.assign(**{name: pd.Categorical(TRIAL[name], order) for name, order in orders.items()})


def in_the_trial(function, data=TRIAL, **options):
    return function("response", "arm", "site", data=data, **options)


@pytest.mark.parametrize(
    ("function", "options", "expected"),
    [
        ("ci_prop_diff_wald", {}, [0.6, 0.260524, 0.939476]),
        ("ci_prop_diff_ha", {}, [0.6, 0.192161, 1]),
        ("ci_prop_diff_haldane", {}, [0.503325, 0.177716, 0.828934]),
        ("ci_prop_diff_jp", {}, [0.503325, 0.176003, 0.830647]),
        ("ci_prop_diff_mee", {}, [0.6, 0.182126, 0.83695]),
        ("ci_prop_diff_mn", {}, [0.6, 0.170025, 0.84065]),
        ("ci_prop_diff_nc", {}, [0.6, 0.170523, 0.809018]),
        ("ci_prop_diff_mn", {"conf_level": 0.99}, [0.6, 0.021809, 0.879162]),
        ("ci_prop_diff_mn", {"delta": -0.1}, [0.6, 0.170025, 0.84065]),
    ],
)
def test_the_manuals_examples_for_one_table(function, options, expected):
    result = getattr(cicalc, function)(x=RESPONSES, by=ARM, **options)
    assert figures(result) == pytest.approx(expected, abs=1e-6)
    assert (result.n, result.N) == ((9, 3), (10, 10))


@pytest.mark.parametrize(
    ("function", "options", "expected"),
    [
        ("ci_prop_diff_mh_strata", {}, [0.15, -0.152845, 0.452845]),
        ("ci_prop_diff_mh_strata", {"sato_var": False}, [0.15, -0.152051, 0.452051]),
        ("ci_prop_diff_mn_strata", {}, [0.15, -0.160569, 0.433759]),
        ("ci_prop_diff_mn_strata", {"method": "summary score"}, [0.126366, -0.158595, 0.411326]),
        ("ci_prop_diff_mn_strata", {"conf_level": 0.99}, [0.15, -0.250936, 0.507233]),
        ("ci_prop_diff_mn_strata", {"delta": 0.2}, [0.15, -0.160569, 0.433759]),
        ("ci_rel_risk_cmh_strata", {}, [1.333333, 0.734389, 2.420757]),
    ],
)
def test_the_manuals_examples_for_strata(function, options, expected):
    assert figures(getattr(cicalc, function)(**ALTERNATING, **options)) == pytest.approx(expected, abs=1e-6)


def sampled_subjects():
    """The manual's 100 random subjects, as R drew them for its Wilson example: responders and sizes by stratum."""
    x, n = [12, 7, 5, 9, 8, 8], [22, 18, 17, 17, 14, 12]
    return cicalc.expand(x, n), np.repeat(["a.x", "b.x", "a.y", "b.y", "a.z", "b.z"], n)


@pytest.mark.parametrize(
    ("weights", "expected"), [(None, [0.49, 0.407289, 0.564789]), ([1 / 6] * 6, [0.49, 0.419044, 0.578973])]
)
def test_the_manuals_examples_of_the_stratified_wilson_interval(weights, expected):
    x, strata = sampled_subjects()
    result = cicalc.ci_prop_wilson_strata(x=x, strata=strata, weights=weights, conf_level=0.90)
    assert figures(result) == pytest.approx(expected, abs=1e-6)


def test_the_manuals_example_of_the_stratified_newcombe_interval():
    x, n = [5, 8, 3, 1, 4, 4, 3, 4, 4, 4, 5, 4], [6, 17, 7, 6, 9, 8, 6, 11, 6, 8, 10, 6]
    by, strata = np.repeat(["Placebo"] * 6 + ["Treatment"] * 6, n), np.repeat([*range(6)] * 2, n)
    result = cicalc.ci_prop_diff_nc_strata(cicalc.expand(x, n), by, strata, weights_method="cmh", conf_level=0.95)
    assert figures(result) == pytest.approx([0.042133, -0.150753, 0.231361], abs=1e-6)
    assert (result.N, result.contrast) == (100, "Treatment - Placebo")


def test_the_manuals_other_examples():
    wald = cicalc.ci_prop_wald([True] * 5 + [False] * 5, conf_level=0.9)
    assert figures(wald) == pytest.approx([0.5, 0.239926, 0.760074], abs=1e-6)
    assert cicalc.expand(4, 13).tolist() == [True] * 4 + [False] * 9
    assert RESPONSES.tolist() == [True] * 9 + [False] + [True] * 3 + [False] * 7
    tested = cicalc.ci_prop_diff_mn(x=RESPONSES, by=ARM, delta=-0.1)
    assert (tested.delta, tested.statistic, tested.p_value) == pytest.approx((-0.1, 3.114898, 0.000920), abs=1e-6)
    framed = cicalc.ci_prop_diff_mn("responses", "arm", data=pd.DataFrame({"responses": RESPONSES, "arm": ARM}))
    assert figures(framed) == figures(tested)


def test_results_print_as_in_r_with_their_direction():
    assert repr(cicalc.ci_prop_diff_mee(RESPONSES, ARM)).splitlines() == [
        "-- Mee Confidence Interval ".ljust(80, "-"),
        "* 9/10 - 3/10",
        "* Direction: treat - control",
        "* Estimate: 0.6",
        "* 95% Confidence Interval:",
        "  (0.1821, 0.837)",
    ]
    printed = repr(cicalc.ci_prop_diff_mh_strata(**ALTERNATING))
    assert all(part in printed for part in ("Sato Variance", "12/20 - 9/20", "Variance: 0.0239", "(-0.1528, 0.4528)"))


@pytest.mark.parametrize("name", [name for name in cicalc.__all__ if "diff" in name or "rel_risk" in name])
def test_every_comparison_prints_its_direction(name):
    strata = ["site"] if name.endswith("strata") else []
    result = getattr(cicalc, name)("response", "arm", *strata, data=with_categories(arm=["control", "treat"]))
    expected = {"ci_prop_diff_nc_strata": "treat - control", "ci_rel_risk_cmh_strata": "control / treat"}
    assert f"Direction: {expected.get(name, 'control - treat')}" in repr(result)
    assert result.function == name
    assert (result.estimate > (name == "ci_rel_risk_cmh_strata")) == (result.groups[0] == "treat")


def test_a_printed_p_value_says_which_tail_it_is():
    printed = repr(cicalc.ci_prop_diff_mn(RESPONSES, ARM, delta=[0.9, -0.1])).splitlines()
    assert printed[-2].startswith("* Delta 0.9") and printed[-2].endswith("0.0013 (one-sided, for below delta)")
    assert printed[-1].endswith("0.00092 (one-sided, for above delta)")


@pytest.mark.parametrize(("order", "sign"), [(["treat", "control"], 1), (["control", "treat"], -1)])
def test_the_categories_of_by_decide_the_sign(order, sign):
    data = with_categories(arm=order)
    assert in_the_trial(cicalc.ci_prop_diff_mh_strata, data).estimate == pytest.approx(sign * 0.3074074074)
    newcombe = in_the_trial(cicalc.ci_prop_diff_nc_strata, data, weights_method="cmh")
    assert newcombe.estimate == pytest.approx(-sign * 0.3074074074)


def test_the_categories_of_strata_order_the_weights_and_unused_ones_are_ignored():
    data = with_categories(site=["z", "b", "a"], arm=["unused", "treat", "control"])
    result = in_the_trial(cicalc.ci_prop_diff_mh_strata, data)
    assert result.weights.index.tolist() == ["b", "a"]
    assert result.weights.tolist() == pytest.approx([0.6111111, 0.3888889])
    assert result.estimate == pytest.approx(0.3074074074)


@pytest.mark.parametrize(
    ("labels", "first"),
    [(["treat", "control"], "treat"), ([2, 1], 1), ([10, 9.5], 9.5), ([True, False], False)],
)
@pytest.mark.parametrize("kind", [list, np.array, pd.Series, lambda values: pd.Series(values).convert_dtypes()])
def test_the_type_of_by_decides_which_group_is_first(labels, first, kind):
    result = cicalc.ci_prop_diff_wald(kind(RESPONSES.tolist()), kind([labels[0]] * 10 + [labels[1]] * 10))
    assert result.groups[0] == first
    assert result.estimate == pytest.approx(0.6 if first == labels[0] else -0.6)


def test_the_order_is_read_before_a_row_is_dropped():
    with pytest.warns(FourfoldWarning):
        assert cicalc.ci_prop_diff_wald([None, *RESPONSES], ["control", *ARM]).groups == ("control", "treat")


def test_several_strata_columns_are_crossed_with_the_first_varying_fastest():
    data = TRIAL.assign(dose=np.resize([10.0, 5.0], len(TRIAL)))
    named = cicalc.ci_prop_diff_mh_strata("response", "arm", ["site", "dose"], data=data)
    assert named.weights.index.tolist() == ["a.5", "b.5", "a.10", "b.10"]
    for strata in (data[["site", "dose"]], [*data.site, *data.dose.map("{:02.0f}".format)]):
        assert figures(cicalc.ci_prop_diff_mh_strata(data.response, data.arm, strata)) == figures(named)


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA])
@pytest.mark.parametrize("variable", ["response", "arm", "site"])
def test_a_row_with_a_missing_value_is_left_out_with_a_warning(variable, missing):
    data = TRIAL.astype(object)
    data.loc[[1, 30], variable] = missing
    with pytest.warns(FourfoldWarning, match="2 of 57 rows were left out .* at position 1, 30") as caught:
        result = in_the_trial(cicalc.ci_prop_diff_mh_strata, data)
    assert caught[0].filename == __file__
    assert repr(result) == repr(in_the_trial(cicalc.ci_prop_diff_mh_strata, TRIAL.drop([1, 30])))


def test_a_stratum_that_lacks_a_group_is_left_out_with_one_warning():
    data = pd.concat([TRIAL, pd.DataFrame({"response": [True, False], "arm": "treat", "site": "c"})])
    with pytest.warns(FourfoldWarning, match="left out, with weight 0: c") as caught:
        result = in_the_trial(cicalc.ci_prop_diff_mn_strata, data)
    assert len(caught) == 1
    assert (result.N, result.weights["c"]) == ((34, 25), 0)
    assert result.strata.loc["c"].to_dict() == {"x1": 1, "n1": 2, "x2": 0, "n2": 0}
    assert figures(result) == figures(in_the_trial(cicalc.ci_prop_diff_mn_strata))


def test_weights_that_have_not_settled_give_a_warning():
    with pytest.warns(FourfoldWarning, match="max_iterations=1"):
        cicalc.ci_prop_wilson_strata("response", "site", max_iterations=1, data=TRIAL)


def test_an_index_that_would_align_otherwise_gives_a_warning():
    with pytest.warns(FourfoldWarning, match="paired by position"):
        cicalc.ci_prop_diff_wald(TRIAL.response, TRIAL.arm.sort_values())
    with pytest.warns(FourfoldWarning, match="weights go by position"):
        cicalc.ci_prop_wilson_strata("response", "site", pd.Series({"b": 0.7, "a": 0.3}), data=TRIAL)


def test_passing_the_weights_back_gives_the_native_interval():
    weights = cicalc.ci_prop_wilson_strata("response", "site", data=TRIAL).weights
    again = cicalc.ci_prop_wilson_strata("response", "site", weights, data=TRIAL)
    native = fourfold.common_proportion([12, 9], [22, 35], method="wilson", weighting=weights)
    assert figures(again)[1:] == pytest.approx([native.lower, native.upper], rel=1e-12)


def test_a_limit_that_does_not_exist_is_explained():
    ratio = cicalc.ci_rel_risk_cmh_strata([0, 0, 1, 0], ["t", "t", "c", "c"], [1, 1, 1, 1])
    assert (ratio.estimate, ratio.conf_low, ratio.variance) == (0, 0, np.inf)
    assert "(0, NaN)\n* A group has no events" in repr(ratio)
    assert "one subject" in cicalc.ci_prop_diff_ha([1, 0, 1], ["t", "c", "c"]).reason


def test_a_unique_start_names_a_method():
    short, full = (in_the_trial(cicalc.ci_prop_diff_mn_strata, method=method) for method in ("sum", "summary score"))
    assert repr(short) == repr(full)
    with pytest.raises(InputError, match="method='s' is not known"):
        in_the_trial(cicalc.ci_prop_diff_mn_strata, method="s")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"x": "respons"}, "no column 'respons'. Did you mean 'response'"),
        ({"x": "response", "data": None}, "there is no data"),
        ({"x": "arm"}, "holds 'treat', 'control'"),
        ({"x": np.ones((57, 2))}, "one value a subject"),
        ({"x": [[1, 0]] * 57}, "one value a subject"),
        ({"x": {0, 1}}, "one value a subject"),
        ({"x": [], "by": [], "strata": []}, "x is empty"),
        ({"strata": "arm"}, "No stratum has a complete row in both groups"),
        ({"by": None}, "by must hold one value a subject"),
        ({"by": ["a"] * 30 + [1] * 27}, "mixes text with other values"),
        ({"strata": ["site", "region"]}, "no column 'region'"),
        ({"strata": []}, "strata must have one value a subject"),
        ({"data": TRIAL.set_axis(["response", "arm", "arm"], axis=1)}, "2 columns named 'arm'"),
        ({"delta": -10}, "Write -0.10"),
        ({"delta": []}, "delta must be"),
        ({"conf_level": 95}, "conf_level=95"),
    ],
)
def test_bad_input_names_the_argument_and_the_mend(arguments, words):
    with pytest.raises(InputError, match=words):
        cicalc.ci_prop_diff_mn_strata(**{"x": "response", "by": "arm", "strata": "site", "data": TRIAL} | arguments)
