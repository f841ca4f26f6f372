"""compat.ratesci: the manual's examples, and what the stored references cannot show.

The figures in `test_the_manuals_examples` are model-transcribed from the output that ratesci's manual prints.
It solved to six decimals (`precis`), so the digits beyond those are noise.
"""

import inspect
import io
import warnings

import numpy as np
import pandas as pd
import pytest

import fourfold
from fourfold import FourfoldWarning, InputError
from fourfold.compat.ratesci import scasci, scoreci, tdasci

THREE = {"x1": [12, 19, 5], "n1": [16, 29, 56], "x2": [1, 22, 0], "n2": [16, 30, 29]}
POISSON = {"x1": 5, "n1": 56, "x2": 0, "n2": 29, "distrib": "poi", "contrast": "RR"}
SINGLE = {"x1": [5, 0], "n1": [56, 29], "contrast": "p"}
TRIALS = {
    "x1": [15, 12, 29, 42, 14, 44, 14, 29, 10, 17, 38, 19, 21],
    "n1": [16, 16, 34, 56, 22, 54, 17, 58, 14, 26, 44, 29, 38],
    "x2": [9, 1, 18, 31, 6, 17, 7, 23, 3, 6, 12, 22, 19],
    "n2": [16, 16, 34, 56, 22, 55, 15, 58, 15, 27, 45, 30, 38],
}
ZEROS = {"x1": [5, 0, 9, 3], "n1": [20, 15, 30, 12], "x2": [2, 0, 4, 6], "n2": [22, 14, 28, 13]}


@pytest.mark.parametrize(
    ("arguments", "first_row", "chisq"),
    [
        (THREE, (0.38567597, 0.68162256, 0.8778839), 15.1862348),
        (THREE | {"skew": False}, (0.37497827, 0.68749997, 0.862899), 15.1862348),
        (POISSON, (0.7264486, 16.05357, np.inf), 2.904393),
        (POISSON | {"skew": False}, (0.6740371, np.inf, np.inf), 2.589286),
        (SINGLE, (0.03396264, 0.091715962, 0.18585265), 37.78571),
        (SINGLE | {"skew": False}, (0.03874213, 0.0892857, 0.1925600), 37.78571),
        (SINGLE | {"distrib": "poi"}, (0.03314556, 0.092261900, 0.19710988), 26.52974),
        (TRIALS | {"stratified": True}, (0.2455228, 0.3087549, 0.3703304), 84.63601),
        (TRIALS | {"stratified": True, "random": True}, (0.1746892, 0.3088587, 0.4430283), 25.15659),
    ],
)
def test_the_manuals_examples(arguments, first_row, chisq):
    result = scoreci(**arguments)
    assert tuple(result.estimates.loc[0, ["lower", "est", "upper"]]) == pytest.approx(first_row, rel=1e-6, abs=5e-7)
    assert result.pval.loc[0, "chisq"] == pytest.approx(chisq, rel=1e-6)


def test_the_manuals_last_example_plots_a_gap_where_the_skewness_correction_has_no_root():
    options = {"contrast": "RD", "skew": True, "simpleskew": False, "distrib": "bin", "weighting": "IVS"}
    result = scoreci([1, 16], [20, 40], [0, 139], [80, 160], stratified=True, plot=True, **options)
    theta, z = max((line.get_xydata() for line in result.figures["score"].axes[0].lines), key=len).T
    lower, upper = result.estimates.loc[0, ["lower", "upper"]]
    assert np.interp(lower, theta, z) == pytest.approx(1.96, abs=1e-3)
    assert np.isfinite(z[theta < upper]).all()
    assert np.isnan(z[theta > upper + 0.001]).all()


def test_the_arguments_are_in_rs_order():
    def names(function):
        return " ".join(inspect.signature(function).parameters)

    assert names(scoreci).startswith("x1 n1 x2 n2 distrib contrast level skew simpleskew or_bias ORbias rr_tang")
    assert names(scasci).endswith("plot hetplot xlim ylim plotmax stratified weighting mn_tol MNtol wt warn others")
    assert names(tdasci).endswith("hetplot plotmax xlim ylim weighting mn_tol MNtol wt skew prediction warn others")


def test_it_prints_the_parts_that_r_prints():
    lines = repr(tdasci(**TRIALS, prediction=True)).splitlines()
    parts = ["$estimates", "$pval", "$Qtest", "$weighting", "$stratdata", "$prediction", "$call"]
    assert [line for line in lines if line.startswith("$")] == parts
    assert lines[2].split()[1:4] == ["0.1746892", "0.3088587", "0.4430283"]
    assert lines[-1].split() == ["bin", "RD", "0.95", "TRUE", "TRUE", "FALSE", "TRUE"]


def test_a_part_that_r_leaves_out_is_none():
    result = scoreci(**THREE, simpleskew=True)
    assert (result.pval, result.Qtest, result.stratdata, result.prediction) == (None,) * 4
    assert "pval" not in result
    assert result["estimates"] is result.estimates


def test_names_ignore_case_and_short_sizes_are_recycled():
    loose = scoreci([3, 8], 20, [1, 9], 25, distrib="BIN", contrast="rr")
    assert loose.estimates.equals(scoreci([3, 8], [20, 20], [1, 9], [25, 25], contrast="RR").estimates)


def test_fractional_counts_are_taken():
    low, half, high = scoreci([5, 5.5, 6], 56, [3, 3, 3], 40).estimates["upper"]
    assert low < half < high


def test_a_dropped_stratum_is_announced_and_the_rest_keep_their_positions():
    with pytest.warns(FourfoldWarning, match="left out, at position 1"):
        result = scoreci(**ZEROS, stratified=True, contrast="RR", dropzeros=True)
    assert result.stratdata.index.tolist() == [0, 2, 3]


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (scoreci, THREE | {"ORbias": False}, "Write or_bias"),
        (scoreci, THREE | {"random": True}, "no effect: random"),
        (scoreci, THREE | {"stratified": True, "prediction": True}, "without random effects"),
        (scoreci, SINGLE | {"stratified": True, "cc": True}, "only the limits of each stratum"),
        (scoreci, SINGLE | {"x1": pd.Series([5, 0], [1, 0]), "n1": pd.Series([56, 29])}, "x1 and n1 have the same"),
        (scoreci, THREE | {"contrast": "p"}, "x2 and n2 had no effect"),
        (scoreci, THREE | {"n1": [56, 60]}, "recycled"),
        (tdasci, ZEROS | {"wt": [1, 1, 1, 0]}, "left out, at position 3"),
        (tdasci, ZEROS | {"prediction": True}, "prediction limit is NaN"),
        (scoreci, POISSON | {"stratified": True}, "single table"),
        (tdasci, THREE | {"x2": [0, 0, 0], "contrast": "RR"}, "used the fixed effect"),
    ],
)
def test_warnings_are_given_unless_silenced(function, arguments, message):
    with pytest.warns(FourfoldWarning, match=message):
        function(**arguments)
    with warnings.catch_warnings(action="error"):
        function(**arguments, warn=False)


def test_a_deprecated_name_still_takes_effect():
    old = scoreci(**THREE, contrast="OR", ORbias=False, warn=False)
    assert old.estimates.equals(scoreci(**THREE, contrast="OR", or_bias=False).estimates)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"stratifed": True}, "Did you mean 'stratified'"),
        ({"skew": "FALSE"}, "skew must be True or False"),
        ({"x1": [[1, 2, 3]]}, "list of numbers"),
        ({"x1": [1, np.nan, 3]}, "x1=nan at position 1"),
        ({"x1": 0.2, "n1": 0.5, "x2": 0.1, "n2": 0.3}, "bcf needs more than one subject"),
        ({"n1": [60] * 4}, "x1 has 3 values and n1 has 4"),
        ({"theta0": [0, 0.1]}, "one for each table"),
        ({"stratified": True, "sda": -1}, "sda=-1"),
        ({"stratified": True, "wt": [0, 0, 0]}, "no weight"),
        ({"plot": True, "xlim": [1, 0]}, "xlim"),
        ({"plot": True, "ylim": [1]}, "ylim"),
        ({"plot": True, "plotmax": 0}, "plotmax"),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        scoreci(**THREE | change)


@pytest.mark.parametrize(("contrast", "theta0"), [("RD", -1), ("RR", 0), ("OR", 0), ("p", 0)])
def test_a_null_at_the_end_of_the_range_is_rejected_outright(contrast, theta0):
    result = scoreci(5, 56, 3, 40, contrast=contrast, theta0=theta0, skew=False, warn=False)
    assert result.pval.loc[0, "pval_right"] == 0


def test_each_table_gets_its_own_score_plot_within_the_given_axes():
    result = scoreci(**THREE, contrast="RR", plot=True, plotmax=50, ylim=(-5, 6))
    assert list(result.figures) == ["score_0", "score_1", "score_2"]
    axes = result.figures["score_2"].axes[0]
    assert (axes.get_xscale(), axes.get_xlim()[1], axes.get_ylim()) == ("log", 50, (-5, 6))


@pytest.mark.parametrize("contrast", ["RD", "RR", "OR", "p"])
def test_hetplot_draws_the_scores_that_make_up_q(contrast):
    result = scoreci(**ZEROS, contrast=contrast, stratified=True, hetplot=True, warn=False)
    points = result.figures["qq"].axes[0].lines[-1].get_ydata()
    assert (len(points) - 1, np.sum(points**2)) == pytest.approx((result.Qtest["Q_df"], result.Qtest["Q"]))
    assert "Stratum 4" in [
        text.get_text() for text in result.figures["forest"].findobj(lambda a: hasattr(a, "get_text"))
    ]


@pytest.mark.parametrize("contrast", ["RD", "RR"])
def test_strata_without_events_still_plot(contrast):
    with pytest.warns(FourfoldWarning, match="no Q–Q plot"):
        result = scoreci([0, 0], 10, [0, 0], 12, contrast=contrast, stratified=True, plot=True, hetplot=True)
    assert list(result.figures) == ["score", "forest"]
    for figure in result.figures.values():
        figure.savefig(io.BytesIO(), dpi=30)


def test_the_qq_plots_numbers_are_within_reach_of_the_native_functions():
    counts = TRIALS.values()
    common = fourfold.common_risk_difference(*counts, method="mn")
    residuals = fourfold.risk_difference(*counts, method="mn", null=common.score_estimate).statistic
    assert residuals**2 == pytest.approx(scoreci(**TRIALS, stratified=True, skew=False).stratdata["Q_j"])


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
@pytest.mark.parametrize(("contrast", "weighting"), [("OR", "MN"), ("RR", "MH"), ("RR", "IVS"), ("RD", "MH")])
def test_simpleskew_leaves_a_random_effects_analysis_alone(contrast, weighting):
    strata = [31, 5, 4, 47], [44, 37, 43, 57], [20, 8, 19, 7], [35, 10, 59, 11]
    options = {"contrast": contrast, "weighting": weighting, "level": 0.8, "or_bias": False}
    simple, plain = (
        scoreci(*strata, stratified=True, random=True, prediction=True, simpleskew=simpleskew, **options)
        for simpleskew in (True, False)
    )
    for part in ("estimates", "prediction", "pval"):
        pd.testing.assert_frame_equal(getattr(simple, part), getattr(plain, part))
    if contrast == "OR":
        assert simple.estimates["upper"].item() == pytest.approx(2.999675, abs=1e-6)  # as ratesci 1.1.0 prints


def test_simpleskew_over_strata_leaves_out_the_island_at_an_empty_cell():
    strata = [2, 1, 1], [19, 17, 12], [0, 3, 16], [2, 4, 34]
    simple, full = (scoreci(*strata, stratified=True, weighting="IVS", simpleskew=on) for on in (True, False))
    pd.testing.assert_frame_equal(simple.estimates, full.estimates)
    assert simple.estimates["upper"].item() < -0.1


def test_tangs_weights_for_rates_are_the_mh_weights_and_say_so():
    with pytest.warns(FourfoldWarning, match="unit of time"):
        tang = scoreci(**THREE, distrib="poi", stratified=True, weighting="Tang")
    pd.testing.assert_frame_equal(tang.estimates, scoreci(**THREE, distrib="poi", stratified=True).estimates)


@pytest.mark.parametrize("contrast", ["OR", "p"])
def test_tangs_weights_are_refused_for_another_contrast_only_where_they_would_be_used(contrast):
    given = (THREE if contrast == "OR" else {"x1": THREE["x1"], "n1": THREE["n1"]}) | {"contrast": contrast}
    with pytest.raises(InputError, match="or give wt"):
        scoreci(**given, stratified=True, weighting="Tang")
    tang, mh = (scoreci(**given, stratified=True, weighting=name, wt=[1, 2, 3]) for name in ("Tang", "MH"))
    pd.testing.assert_frame_equal(tang.estimates, mh.estimates)
