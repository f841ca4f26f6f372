"""Means, ranks, ANCOVA and the MMRM: invariances, identities between methods, and the boundaries.

Agreement with R and SAS is checked by the reference packs r-continuous and sas-continuous.
"""

import doctest
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import fourfold
from fourfold import FourfoldWarning, InputError
from fourfold.models.continuous import _differences, _functions
from fourfold.models.repeated import STRUCTURES, _function

ARMS = {"outcome": "Y", "arm": "ARM", "control": "P"}
ADJUSTED = {"covariates": ["BASE"], "factors": ["SITE"]}
ANCOVA = ARMS | ADJUSTED | {"method": "ancova"}
MMRM = ARMS | ADJUSTED | {"subject": "ID", "visit": "WEEK", "covariance": "unstructured", "method": "kenward-roger"}
T_FIELDS = ("estimate", "std_error", "df", "lower", "upper", "statistic", "p_value", "p_less", "p_greater")
COMPARISONS = [
    *[("mean_difference", ARMS | {"method": name}) for name in ("pooled", "satterthwaite", "hodges-lehmann")],
    ("adjusted_mean_difference", ANCOVA),
    *[("repeated_mean_difference", MMRM | {"covariance": name, "by_visit": ["BASE"]}) for name in STRUCTURES],
]
each_comparison = pytest.mark.parametrize(
    ("function", "arguments"), COMPARISONS, ids=[each.get("covariance", each["method"]) for _, each in COMPARISONS]
)


def trial(seed=0, subjects=45):
    """Three arms at weeks 2, 4 and 12. Everyone attends week 2, and a tenth of the other visits are missed."""
    rng = np.random.default_rng(seed)
    who, when = np.divmod(np.arange(3 * subjects), 3)
    base = rng.normal(24, 6, subjects)[who]
    y = (base / 3 + who % 3 + 2 * rng.normal(size=subjects)[who] + (2 + when) * rng.normal(size=who.size)).round(1)
    columns = {"ID": who, "WEEK": np.array([2, 4, 12])[when], "ARM": np.array(["P", "A", "B"])[who % 3]}
    data = pd.DataFrame(columns | {"SITE": rng.choice([1, 1, 2, 3], subjects)[who], "BASE": base, "Y": y})
    return data[(when == 0) | (rng.random(who.size) > 0.1)]


def call(function, data, arguments):
    return getattr(fourfold, function)(data if "visit" in arguments else data[data.WEEK == 2], **arguments)


def assert_same(first, second, fields=T_FIELDS):
    for name in fields:
        if getattr(first, name) is not None:
            np.testing.assert_allclose(getattr(first, name), getattr(second, name), rtol=1e-6, atol=1e-7, err_msg=name)


@pytest.mark.parametrize("module", [_functions, _function])
def test_examples_in_the_help_are_true(module):
    failed, attempted = doctest.testmod(module)
    assert attempted
    assert not failed


@each_comparison
@pytest.mark.parametrize("seed", range(3))
def test_row_order_and_labels_do_not_matter(function, arguments, seed):
    data = trial(seed)
    other = data.sample(frac=1, random_state=seed).assign(ID=lambda d: (-d.ID).astype(str), SITE=lambda d: -d.SITE)
    other["ARM"] = other.ARM.map({"A": 30, "B": 20, "P": 25})
    first, second = call(function, data, arguments), call(function, other, arguments | {"control": 25})
    assert second.arm.tolist()[:2] == [20, 30]
    for name in (name for name in T_FIELDS if getattr(first, name) is not None):
        swapped = getattr(second, name).reshape(-1, 2)[:, ::-1].ravel()
        np.testing.assert_allclose(swapped, getattr(first, name), rtol=1e-6, atol=1e-7)


@each_comparison
@pytest.mark.parametrize(("unit", "origin"), [(2.0**-30, 0), (1e6, 1e11)])
def test_units_and_origins_do_not_matter(function, arguments, unit, origin):
    data = trial(1).assign(Y=lambda d: (10 * d.Y).round())  # whole numbers, so that ties stay ties
    first = call(function, data, arguments)
    second = call(function, data.assign(Y=origin + unit * data.Y, BASE=1e9 - 1e3 * data.BASE), arguments)
    for name in ("estimate", "std_error", "lower", "upper"):
        np.testing.assert_allclose(getattr(second, name) / unit, getattr(first, name), rtol=1e-6, atol=1e-6)
    assert_same(first, second, ("df", "statistic", "p_value"))


@pytest.mark.parametrize(("function", "arguments"), [each for each in COMPARISONS if "hodges" not in each[1]["method"]])
def test_the_test_at_a_limit_has_the_p_value_of_the_level(function, arguments):
    lower = call(function, trial(), arguments | {"level": 0.9}).lower[0]
    assert call(function, trial(), arguments | {"null": lower}).p_greater[0] == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("function", "arguments"), [("adjusted_mean_difference", ANCOVA), ("repeated_mean_difference", MMRM)]
)
def test_another_control_from_the_same_fit_equals_a_new_fit(function, arguments):
    arguments = arguments | {"level": 0.8, "null": 1}
    result = pickle.loads(pickle.dumps(call(function, trial(), arguments)))
    turned, refitted = result.against("A"), call(function, trial(), arguments | {"control": "A"})
    pd.testing.assert_frame_equal(turned.to_frame(), refitted.to_frame(), rtol=1e-6)
    assert (turned.options, turned.rows_used) == (refitted.options, refitted.rows_used)
    if "visit" in arguments:
        pd.testing.assert_frame_equal(turned.average.to_frame(), refitted.average.to_frame(), rtol=1e-6)
    with pytest.raises(InputError, match=r"'C' is not an arm of this fit\. Choose one of: 'A', 'B', 'P'"):
        result.against("C")


@pytest.mark.parametrize("seed", range(3))
def test_one_way_tests_agree_with_scipy(seed):
    data = trial(seed).assign(Y=lambda d: d.Y.round(), ONE=1)
    samples = [y for _, y in data.groupby("ARM").Y]

    def p_value(method, rows=data, **more):
        return fourfold.location_test(rows, outcome="Y", arm="ARM", method=method, **more).p_value

    assert p_value("anova") == pytest.approx(stats.f_oneway(*samples).pvalue)
    assert p_value("kruskal-wallis") == pytest.approx(stats.kruskal(*samples).pvalue)
    assert p_value("van-elteren", strata="ONE") == pytest.approx(stats.kruskal(*samples).pvalue)
    expected = stats.mannwhitneyu(*samples[:2], method="asymptotic").pvalue
    assert p_value("wilcoxon", data[data.ARM != "P"]) == pytest.approx(expected)


def test_van_elteren_loses_the_df_of_an_arm_that_meets_no_other():
    data, arguments = trial(), {"outcome": "Y", "arm": "ARM", "strata": ["SITE"], "method": "van-elteren"}
    apart = data.assign(SITE=data.SITE.where(data.ARM != "B", 9))
    apart.loc[0, "SITE"] = 10
    with pytest.warns(FourfoldWarning, match="one subject adds nothing to the test: SITE = 10"):
        result = fourfold.location_test(apart, **arguments)
    assert result.df == 1
    assert_same(result, fourfold.location_test(apart[apart.SITE < 9], **arguments), ("statistic", "p_value"))


@pytest.mark.parametrize("decimals", [0, 1, 12])
def test_searching_the_differences_equals_sorting_them(decimals, monkeypatch):
    monkeypatch.setattr(_differences, "_FEW", 5)
    rng = np.random.default_rng(decimals)
    first, second = rng.normal(size=13).round(decimals), rng.normal(size=8).round(decimals)
    expected = np.sort(np.subtract.outer(first, second), axis=None).tolist()
    assert _differences.sorted_differences(first, second, range(13 * 8)) == expected


def test_constant_data_have_limits_at_the_estimate_and_no_test():
    data = pd.DataFrame({"ARM": list("AAAPPP"), "Y": [0.7] * 3 + [0.1] * 3})
    results = [fourfold.mean_difference(data, **ARMS, method=name) for name in ("pooled", "satterthwaite")]
    for result in [*results, fourfold.adjusted_mean_difference(data, **ARMS, method="ancova")]:
        assert result.lower == result.estimate == result.upper == pytest.approx(0.6)
        assert np.isnan(result.p_value)
        assert "does not vary" in result.reason[0]
    assert np.isnan(fourfold.location_test(data, outcome="Y", arm="ARM", method="anova").p_value)


def test_without_degrees_of_freedom_only_the_estimate_is_defined():
    data = pd.DataFrame({"ARM": ["A", "P"], "Y": [5, 2], "DOSE": [6, 0]})
    results = [
        (fourfold.mean(data[:1], outcome="Y", method="t", null=0), 5, "One observation"),
        (fourfold.mean_difference(data, **ARMS, method="pooled"), 3, "One observation"),
        (fourfold.adjusted_mean_difference(data, **ARMS, method="ancova"), 3, "No degrees of freedom"),
        (fourfold.dose_response_test(data, outcome="Y", dose="DOSE", method="linear"), 0.5, "No degrees of freedom"),
    ]
    for result, estimate, reason in results:
        assert result.estimate == pytest.approx(estimate)
        assert np.isnan([getattr(result, name) for name in T_FIELDS[1:]]).all()
        assert reason in str(result.reason)


def test_unevenly_nested_sites_leave_the_differences_but_not_the_equal_ls_means():
    data = trial().assign(REGION=lambda d: d.SITE == 1)
    nested = call("adjusted_mean_difference", data, ANCOVA | {"factors": ["REGION", "SITE"]})
    assert_same(nested, call("adjusted_mean_difference", data, ANCOVA))
    assert np.isnan([nested.by_arm.estimate, nested.by_arm.df]).all()
    assert "aliased" in nested.by_arm.reason[0]


def test_an_mmrm_of_complete_data_with_every_term_by_visit_is_the_ancova_at_each_visit():
    data = trial().groupby("ID").filter(lambda records: len(records) == 3)
    result = fourfold.repeated_mean_difference(data, **MMRM, by_visit=["BASE", "SITE"]).to_frame()
    for week, records in data.groupby("WEEK"):
        assert_same(fourfold.adjusted_mean_difference(records, **ANCOVA), result[result.visit == week])


def test_an_empty_cell_spoils_only_what_involves_it():
    data = trial().query("not (ARM == 'A' and WEEK == 12)")
    result = fourfold.repeated_mean_difference(data, **MMRM | {"control": "A"})
    assert np.isnan(result.p_value).tolist() == [False] * 4 + [True] * 2
    assert np.isnan(result.against("P").p_value).tolist() == [False] * 4 + [True, False]
    assert np.isnan(result.average.by_arm.estimate).tolist() == [True, False, False]
    assert result.average.by_arm.n.tolist() == [15, 15, 15]


def test_the_first_structure_that_fits_is_used_and_each_failure_is_told():
    data = trial().query("not (WEEK == 2 and ID < 22) and not (WEEK == 12 and ID >= 22)")
    with pytest.warns(FourfoldWarning, match="could not be fitted: the data do not determine") as told:
        result = fourfold.repeated_mean_difference(data, **MMRM | {"covariance": ["unstructured", "toeplitz", "ar1"]})
    assert (result.covariance, [*result.covariance_failures], len(told)) == ("ar1", ["unstructured", "toeplitz"], 2)
    assert_same(result, fourfold.repeated_mean_difference(data, **MMRM | {"covariance": "ar1"}))


@pytest.mark.parametrize(
    ("outcome", "reason"),
    [
        (lambda d: d.Y.where(d.WEEK != 2, 0), "the variance at a visit is 0"),
        (lambda d: d.groupby("ID").Y.transform("first").where(d.WEEK == 4, d.Y), "the matrix is singular"),
        (lambda d: 0.1 * d.WEEK, "the fixed effects leave no residual variation"),
    ],
)
def test_without_a_fit_every_figure_is_nan_with_the_reason(outcome, reason):
    with pytest.warns(FourfoldWarning, match=reason):
        result = fourfold.repeated_mean_difference(
            trial().assign(Y=outcome), **MMRM | {"covariates": [], "factors": []}
        )
    assert result.covariance is None
    assert np.isnan([*result.covariance_matrix.ravel(), result.neg2_log_likelihood]).all()
    for part in (result, result.by_arm, result.average, result.average.by_arm):
        assert np.isnan([part.estimate, part.std_error, part.df, part.lower, part.upper]).all()
        assert reason in part.reason[0]


def test_an_ordered_categorical_gives_the_order_of_the_visits():
    data, arguments = trial(), MMRM | {"covariance": "ar1"}
    text = data.assign(WEEK="Week " + data.WEEK.astype(str))
    with pytest.raises(InputError, match="depends on the order of the visits"):
        fourfold.repeated_mean_difference(text, **arguments)
    text["WEEK"] = pd.Categorical(text.WEEK, ["Week 2", "Week 4", "Week 8", "Week 12"], ordered=True)
    result = fourfold.repeated_mean_difference(text, **arguments)
    assert result.visit[::2].tolist() == ["Week 2", "Week 4", "Week 12"]
    assert_same(result, fourfold.repeated_mean_difference(data, **arguments))


def test_bad_records_name_the_subject():
    data = trial()
    with pytest.raises(InputError, match=r"\(ID at WEEK\): 7 at 2\.") as error:
        fourfold.repeated_mean_difference(pd.concat([data, data.loc[[21]]]), **MMRM)
    assert error.value.subjects == ("7",)
    with pytest.raises(InputError, match=r"'ARM' changes within ID = 7\."):
        fourfold.repeated_mean_difference(data.assign(ARM=data.ARM.where(data.index != 21, "P")), **MMRM)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"covariance": None}, "needs covariance"),
        ({"covariance": []}, "a list of them in order"),
        ({"covariance": {"cs", "ar1"}}, "a list of them in order"),
        ({"covariance": "UN"}, "not a covariance structure"),
        ({"by_visit": "AGE"}, "'AGE', which is not in covariates or factors"),
        ({"visit_effects": "no"}, "must be True or False"),
    ],
)
def test_bad_arguments_of_an_mmrm_are_named(change, message):
    with pytest.raises(InputError, match=message):
        fourfold.repeated_mean_difference(trial(), **MMRM | change)
