"""What the stored R and SAS cases do not show: identities, warnings, reasons and the array-level entry."""

import doctest

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime
from scipy.special import expit

import fourfold
from fourfold.models import regression
from fourfold.models._columns import complete_rows
from fourfold.models.regression._firth import penalised_log_likelihood
from fourfold.stats import FUNCTIONS

NAMES = [name for name in regression.__all__ if name in FUNCTIONS]
COMPARISONS = [each for name in NAMES if name != "interaction_test" for each in fourfold.methods(name)]
every_comparison = pytest.mark.parametrize("method", COMPARISONS, ids=lambda each: f"{each.function}:{each.name}")
pytestmark = pytest.mark.filterwarnings("ignore:The counts are not overdispersed")


def trial(n=120, seed=1):
    rng = np.random.default_rng(seed)
    arm, x = np.arange(n) % 2, rng.normal(size=n)
    data = {"ARM": np.where(arm, "A", "P"), "X": x, "Z": rng.normal(size=n), "SITE": rng.integers(1, 4, n)}
    return pd.DataFrame(
        data | {"RESP": rng.binomial(1, expit(x + arm - 0.5)), "COUNT": rng.negative_binomial(1, 0.3, n)}
    )


def call(function, method, data, **more):
    outcome = "COUNT" if FUNCTIONS[function].endpoint == "count" else "RESP"
    control = {} if function == "interaction_test" else {"control": "P"}
    return getattr(fourfold, function)(data, **{"outcome": outcome, "arm": "ARM", **control, **more}, method=method)


def figures(result):
    return np.concatenate([result.estimate, result.lower, result.upper, result.p_value])


@pytest.mark.parametrize("name", NAMES)
def test_the_example_in_the_help_is_true(name):
    function = getattr(fourfold, name)
    test = doctest.DocTestParser().get_doctest(function.__doc__, {name: function}, name, None, None)
    assert doctest.DocTestRunner().run(test) == (0, 4)


@every_comparison
def test_order_coding_and_near_collinearity_change_nothing(method):
    data = trial()
    recoded = data.assign(X=1e9 * data.X + 1e11, Z=data.X + 1e-6 * data.Z, SITE=-data.SITE)[::-1]
    model = {"covariates": ["X", "Z"], "factors": ["SITE"]}
    first, second = (figures(call(method.function, method.name, each, **model)) for each in (data, recoded))
    assert first == pytest.approx(second, rel=1e-6)


@every_comparison
def test_a_limit_is_where_the_test_begins_to_reject(method):
    found = call(method.function, method.name, trial(), covariates=["X"], level=0.9)
    at_limit = call(method.function, method.name, trial(), covariates=["X"], null=found.lower[0])
    assert at_limit.p_greater == pytest.approx([0.05], abs=1e-8)


@every_comparison
def test_an_arm_without_events_has_a_reason_and_keeps_its_counts(method):
    data = trial().assign(RESP=lambda d: d.RESP * (d.ARM == "A"), COUNT=lambda d: d.COUNT * (d.ARM == "A"))
    found = call(method.function, method.name, data, covariates=["X"])
    assert (found.by_arm.n.tolist(), found.by_arm.events[1]) == ([60, 60], 0)
    if method.name.startswith("firth"):
        assert np.isfinite(figures(found)).all()
    else:
        assert np.isnan(figures(found)).all()
        assert "ARM = P has no events" in found.reason[0]


@pytest.mark.parametrize(
    ("function", "method", "of_counts", "its_method"),
    [
        ("adjusted_odds_ratio", "wald", "odds_ratio", "wald"),
        ("adjusted_odds_ratio", "profile", "odds_ratio", "likelihood-ratio"),
        ("marginal_risk_difference", "ge", "risk_difference", "wald"),
        ("marginal_risk_ratio", "ge-robust", "risk_ratio", "wald"),
        ("adjusted_risk_ratio", "modified-poisson", "risk_ratio", "wald"),
        ("adjusted_rate_ratio", "poisson", "rate_ratio", "wald"),
    ],
)
def test_without_covariates_it_is_the_method_for_counts(function, method, of_counts, its_method):
    found = call(function, method, trial())
    (x1, x2), (n1, n2) = found.by_arm.events, found.by_arm.n
    expected = getattr(fourfold, of_counts)([x1], n1, x2, n2, method=its_method)
    assert [*found.lower, *found.upper] == pytest.approx([*expected.lower, *expected.upper], rel=1e-7)


def test_firth_adds_a_half_to_each_cell_of_a_plain_table():
    data = pd.DataFrame({"ARM": list("AAAAAPPPP"), "RESP": [1, 1, 1, 0, 0, 0, 0, 0, 0]})
    assert call("adjusted_odds_ratio", "firth", data).estimate == pytest.approx([3.5 / 2.5 / (0.5 / 4.5)])


def test_the_penalised_likelihood_has_its_own_derivatives():
    data = trial(30)
    objective = penalised_log_likelihood(np.column_stack([np.ones(30), data.X, data.Z]), data.RESP.to_numpy(float))
    at = np.array([0.3, 1.5, -0.7])
    assert objective(at).score == pytest.approx(approx_fprime(at, lambda b: objective(b).value), abs=1e-5)
    assert objective(at).information == pytest.approx(-approx_fprime(at, lambda b: objective(b).score), abs=1e-5)


def test_firth_warns_of_a_higher_maximum():
    data = pd.DataFrame({"ARM": list("AP" * 5), "X": [0, 9, 9, 16, 16, 16, 16, 16, 36, 81], "RESP": [0] * 4 + [1] * 6})
    with pytest.warns(fourfold.FourfoldWarning, match="higher maximum"):
        call("adjusted_odds_ratio", "firth-wald", data, covariates=["X"])


def test_a_level_without_events_is_named_and_set_aside():
    data = trial().assign(RESP=lambda d: d.RESP * (d.SITE != 1))
    with pytest.warns(fourfold.FourfoldWarning, match=r"Set aside \d+ subjects.*SITE = 1 \(no events\)") as warned:
        found = call("adjusted_odds_ratio", "wald", data, covariates=["X"], factors=["SITE"])
    without = call("adjusted_odds_ratio", "wald", data[data.SITE != 1], covariates=["X"], factors=["SITE"])
    assert (len(warned), found.by_arm.n.sum()) == (1, 120)
    assert figures(found) == pytest.approx(figures(without))


def test_a_redundant_column_is_named():
    with pytest.warns(fourfold.FourfoldWarning, match="earlier terms: TWICE, ONE"):
        call(
            "adjusted_odds_ratio", "wald", trial().eval("TWICE = 2 * X").assign(ONE=1), covariates=["X", "TWICE", "ONE"]
        )


def test_separation_by_a_covariate_names_it_and_the_remedy():
    data = trial().assign(FLAG=lambda d: d.RESP * (d.SITE == 1))
    found = call("marginal_risk_difference", "ye", data, covariates=["X", "FLAG"])
    assert "(separation by FLAG). Pass a 0/1 covariate as a factor" in found.reason[0]
    assert found.by_arm.reason.tolist() == [found.reason[0]] * 2


def test_a_stratum_that_lacks_an_arm_spoils_only_that_arm():
    data = pd.concat([trial(), trial(seed=2).query("ARM == 'A' and SITE != 1").assign(ARM="B")])
    found = call("marginal_risk_difference", "ye", data, covariates=["X"], strata=["SITE"])
    assert np.isfinite(found.estimate).all()
    assert (np.isnan(found.lower).tolist(), found.reason[0]) == ([False, True], None)
    assert "stratum has no subject" in found.reason[1]


def test_counts_without_overdispersion_give_the_poisson_result_and_say_so():
    data = trial().assign(COUNT=lambda d: d.RESP + 1)
    with pytest.warns(fourfold.FourfoldWarning, match="dispersion is 0"):
        found = call("adjusted_rate_ratio", "negative-binomial", data)
    assert found.dispersion == 0
    assert figures(found) == pytest.approx(figures(call("adjusted_rate_ratio", "poisson", data)))


def test_a_cell_without_events_leaves_only_the_likelihood_ratio_test():
    data = trial().assign(RESP=lambda d: d.RESP * ((d.SITE != 1) | (d.ARM == "A")))
    wald = call("interaction_test", "wald", data, subgroup="SITE")
    with pytest.warns(fourfold.FourfoldWarning, match="limit of its deviance"):
        ratio = call("interaction_test", "likelihood-ratio", data, subgroup="SITE")
    assert (np.isnan(wald.p_value), wald.df, ratio.df, ratio.reason) == (True, 2, 2, None)
    assert "likelihood ratio test is defined" in wald.reason


def test_a_subgroup_without_events_makes_the_test_conservative():
    data = trial().assign(RESP=lambda d: d.RESP * (d.SITE != 1))
    with pytest.warns(fourfold.FourfoldWarning) as warned:
        found = call("interaction_test", "wald", data, subgroup="SITE")
    without = call("interaction_test", "wald", data[data.SITE != 1], subgroup="SITE")
    assert (found.statistic, found.df, without.df) == (pytest.approx(without.statistic), 2, 1)
    assert "conservative" in str(warned[-1].message)


def test_one_design_serves_many_outcomes():
    given = {"outcome": "RESP", "arm": "ARM", "control": "P", "covariates": ["X"]}
    subjects = complete_rows(trial(), FUNCTIONS["marginal_risk_ratio"].columns, given)
    frame = regression.ModelFrame(subjects)
    for seed in (2, 3):
        y = trial(seed=seed).RESP.to_numpy(float)
        risks = regression.standardise(frame.fit(y, regression.LOGISTIC), "ye")
        effect, variance = risks.contrast("ratio", subjects.reference)
        public = call("marginal_risk_ratio", "ye", trial().assign(RESP=y), covariates=["X"])
        assert [*np.exp(effect), *np.sqrt(variance)] == pytest.approx([*public.estimate, *public.std_error])


def test_a_case_weight_counts_as_that_many_rows():
    data = trial(40)
    x, y, weights = np.column_stack([np.ones(40), data.X]), data.RESP.to_numpy(float), data.SITE.to_numpy()
    weighted = regression.fit_glm(x, y, regression.LOGISTIC, weights=weights)
    repeated = regression.fit_glm(x.repeat(weights, axis=0), y.repeat(weights), regression.LOGISTIC)
    assert weighted.coefficients == pytest.approx(repeated.coefficients)
    assert weighted.covariance == pytest.approx(repeated.covariance)
