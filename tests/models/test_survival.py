"""Time to event: the likelihoods against their definitions, identities between methods, and the boundaries.

Agreement with R and SAS is checked by the reference packs r-survival, r-cox-profile, r-interaction and sas-survival.
"""

import doctest
import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import fourfold
from fourfold import FourfoldWarning, InputError
from fourfold.models.survival import (
    _cox_fit,
    _differences,
    _hazard_ratio,
    _interaction,
    _one_curve,
    _partial_likelihood,
    _rank_tests,
    survival_curve,
)
from fourfold.models.survival._risk_sets import RiskSets

TIMES = {"time": "AVAL", "censored": "CNSR"}
ARMS = TIMES | {"arm": "ARM", "control": "P"}
SCALES = ["log-log", "log", "linear", "logit", "arcsine"]
seeds = pytest.mark.parametrize("seed", range(5))
each_ties = pytest.mark.parametrize("ties", ["breslow", "efron", "discrete"])


def trial(seed, n=60, arms="AP", step=20):
    rng = np.random.default_rng(seed)
    data = pd.DataFrame({"ARM": np.resize(list(arms), n), "AGE": rng.normal(60, 8, n), "SITE": rng.integers(3, size=n)})
    time = rng.exponential(np.where(data["ARM"] == "P", 100, 150))
    return data.assign(AVAL=step * np.floor(time / step), CNSR=rng.choice([0, 1, 2], n, p=[0.75, 0.15, 0.1]))


def followed(times, censored):
    return pd.DataFrame({"AVAL": times, "CNSR": censored})


def defined_log_likelihood(ties, eta, time, event, stratum):
    total = eta[event].sum()
    for s, t in set(zip(stratum[event], time[event], strict=True)):
        at_risk = (stratum == s) & (time >= t)
        tied = at_risk & event & (time == t)
        d = tied.sum()
        if ties == "discrete":
            total -= special.logsumexp([sum(subset) for subset in itertools.combinations(eta[at_risk], d)])
        else:
            gone = np.arange(d) / d if ties == "efron" else np.zeros(d)
            total -= sum(special.logsumexp(eta[at_risk], b=1 - share * tied[at_risk]) for share in gone)
    return total


@pytest.mark.parametrize("module", [_one_curve, _differences, _rank_tests, _hazard_ratio, _interaction])
def test_the_examples_in_the_help_are_true(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


@seeds
@pytest.mark.parametrize("method", SCALES)
def test_a_curve_falls_within_its_limits_and_accounts_for_everyone(method, seed):
    data = trial(seed)
    curve = survival_curve(data, **TIMES, method=method)
    outside = stats.ecdf(stats.CensoredData.right_censored(data["AVAL"], data["CNSR"] > 0)).sf
    assert curve.time[0] == 0 and curve.estimate == pytest.approx(outside.evaluate(curve.time))
    above_zero = curve.estimate > 0
    assert (np.diff([0 * curve.time, curve.lower, curve.estimate, curve.upper], axis=0)[:, above_zero] >= 0).all()
    assert np.nanmax(curve.upper) <= 1
    for counted, rows in ((curve.events, data["CNSR"] == 0), (curve.censored, data["CNSR"] > 0)):
        assert curve.time.repeat(counted).tolist() == sorted(data["AVAL"][rows])
    assert curve.at_risk.tolist() == [(data["AVAL"] >= t).sum() for t in curve.time]


def test_the_curve_ends_at_the_last_follow_up_unless_it_is_extended_or_zero():
    def read(last_censored, **options):
        data = followed([2, 4], [0, last_censored])
        return fourfold.survival_probability(data, **TIMES, at=[1, 4, 5], method="log-log", **options)

    np.testing.assert_array_equal(read(1).estimate, [1, 0.5, np.nan])
    assert read(1).reason[:2].tolist() == [None, None] and "after the last follow-up" in read(1).reason[2]
    assert read(1, extend=True).estimate.tolist() == [1, 0.5, 0.5]
    assert read(0).estimate.tolist() == [1, 0, 0] and "reached 0" in read(0).reason[2]
    np.testing.assert_array_equal(read(0).lower, [1, np.nan, np.nan])


def test_a_median_on_a_plateau_is_its_midpoint_only_if_the_plateau_ends():
    def median(censored):
        return fourfold.survival_quantile(followed(range(1, 25), censored), **TIMES, probabilities=0.5, method="log")

    assert median([0] * 24).estimate == [12.5]
    assert median([0] * 12 + [1] * 5 + [0] * 7).estimate == [15]
    assert np.isnan(median([0] * 12 + [1] * 12).estimate) and "does not fall" in median([0] * 12 + [1] * 12).reason[0]


@seeds
def test_without_censoring_the_differences_are_those_of_proportions_and_means(seed):
    data = trial(seed).assign(CNSR=0)
    cut = [data["AVAL"][data["ARM"] == arm].clip(upper=100) for arm in "AP"]
    mean = fourfold.restricted_mean_difference(data, **ARMS, tau=100, method="wald")
    assert mean.estimate == pytest.approx(cut[0].mean() - cut[1].mean())
    assert mean.by_arm.std_error == pytest.approx([each.sem(ddof=0) for each in cut])
    landmark = fourfold.survival_difference(data, **ARMS, at=60, method="wald")
    expected = fourfold.risk_difference((cut[0] > 60).sum(), 30, (cut[1] > 60).sum(), 30, method="wald")
    assert (landmark.lower[0], landmark.upper[0]) == pytest.approx((expected.lower, expected.upper))


def test_an_arm_whose_follow_up_is_too_short_spoils_only_its_own_comparison():
    data = trial(0, arms="ABP")
    data.loc[data["ARM"] == "A", ["AVAL", "CNSR"]] = 10, 1
    result = fourfold.restricted_mean_difference(data, **ARMS, tau=50, method="wald")
    assert np.isnan(result.upper).tolist() == [True, False]
    assert "after the last follow-up" in result.reason[0] and result.reason[1] is None


@seeds
def test_the_log_rank_test_is_the_score_test_of_the_discrete_likelihood(seed):
    data = trial(seed, arms="ABP")
    sets = RiskSets(data["AVAL"].to_numpy(), data["CNSR"].to_numpy() == 0, data["SITE"].to_numpy())
    x = np.array([data["ARM"] == arm for arm in "AB"], dtype=float)[:, sets.order]
    _, score, information = _partial_likelihood.discrete(sets, x, np.zeros(2))
    for options in ({"method": "log-rank"}, {"method": "fleming-harrington", "rho": 0, "gamma": 0}):
        result = fourfold.survival_test(data, **TIMES, arm="ARM", strata="SITE", **options)
        assert (result.statistic, result.df) == pytest.approx((score @ np.linalg.solve(information, score), 2))


def test_arms_are_compared_through_a_third():
    data = pd.concat([trial(1, arms="AP").assign(SITE=1), trial(2, arms="BP").assign(SITE=2)])
    result = fourfold.survival_test(data, **TIMES, arm="ARM", strata="SITE", method="wilcoxon")
    parts = [fourfold.survival_test(part, **ARMS, method="wilcoxon").z ** 2 for _, part in data.groupby("SITE")]
    assert (result.statistic, result.df) == pytest.approx((sum(parts), 2))


@each_ties
@pytest.mark.parametrize("size", [0.5, 700], ids=["ordinary", "weights beyond a float"])
@pytest.mark.parametrize("seed", range(3))
def test_the_likelihoods_and_their_derivatives_follow_the_definition(ties, size, seed):
    rng = np.random.default_rng(seed)
    time, event, stratum = rng.integers(5, size=20).astype(float), rng.random(20) < 0.7, rng.integers(3, size=20)
    x, beta = rng.normal(size=(2, 20)), size * rng.normal(size=2)
    sets = RiskSets(time, event, stratum)

    def at(b):
        return getattr(_partial_likelihood, ties)(sets, x[:, sets.order], b)

    assert at(beta)[0] == pytest.approx(defined_log_likelihood(ties, beta @ x, time, event, stratum))
    for j, step in enumerate(1e-4 * np.eye(2)):
        above, below = at(beta + step), at(beta - step)
        assert at(beta)[1][j] == pytest.approx((above[0] - below[0]) / 2e-4, abs=1e-5)
        assert at(beta)[2][j] == pytest.approx((below[1] - above[1]) / 2e-4, abs=1e-5)


@each_ties
@pytest.mark.parametrize("method", ["wald", "profile"])
@pytest.mark.parametrize("seed", range(2))
def test_a_hazard_ratio_is_invariant_and_its_test_inverts_to_its_limits(method, ties, seed):
    data, model = trial(seed), {"covariates": ["AGE"], "strata": ["SITE"], "ties": ties, "method": method}
    result = fourfold.hazard_ratio(data, **ARMS, **model)
    changed = data.assign(AVAL=data["AVAL"] ** 2, AGE=1e9 + 1e3 * data["AGE"]).sample(frac=1, random_state=seed)
    swapped = fourfold.hazard_ratio(changed, **ARMS | {"control": "A"}, **model, null=1 / result.upper[0])
    assert 1 / np.ravel([swapped.estimate, swapped.upper]) == pytest.approx(np.ravel([result.estimate, result.lower]))
    assert swapped.p_greater == pytest.approx(0.025)


@each_ties
def test_an_arm_with_no_events_has_one_profile_limit_and_leaves_the_others_alone(ties):
    data = trial(3, arms="ABP")
    data.loc[data["ARM"] == "A", "CNSR"] = 1
    wald, profile = (fourfold.hazard_ratio(data, **ARMS, ties=ties, method=name) for name in ("wald", "profile"))
    assert np.isnan([wald.estimate[0], wald.upper[0], wald.p_value[0], profile.estimate[0]]).all()
    assert "no events" in wald.reason[0] and wald.reason[1] is None
    assert profile.lower[0] == 0 < profile.upper[0] < 1 and profile.statistic[0] < 0
    without = fourfold.hazard_ratio(data[data["ARM"] != "A"], **ARMS, ties=ties, method="profile")
    assert (profile.lower[1], profile.std_error[1]) == pytest.approx((without.lower[0], without.std_error[0]))


def test_two_arms_with_no_events_cannot_be_compared():
    data = trial(3, arms="ABP")
    data.loc[data["ARM"] != "B", "CNSR"] = 1
    result = fourfold.hazard_ratio(data, **ARMS, ties="efron", method="profile")
    assert np.isnan([result.lower[0], result.upper[0], result.p_value[0]]).all()
    assert 1 < result.lower[1] < result.upper[1] == np.inf


def test_redundant_terms_and_levels_with_no_events_are_reported():
    data = trial(4).assign(DOSE=lambda d: 20 * (d["ARM"] == "A"), MONTHS=lambda d: 12 * d["AGE"])

    def fit(rows, **terms):
        return fourfold.hazard_ratio(rows, **ARMS, **terms, ties="efron", method="wald")

    with pytest.warns(FourfoldWarning, match="other terms: MONTHS"):
        assert fit(data, covariates=["AGE", "MONTHS"]).upper == pytest.approx(fit(data, covariates="AGE").upper)
    with pytest.warns(FourfoldWarning, match="other terms: ARM = A"):
        confounded = fit(data, covariates="DOSE")
    assert np.isnan(confounded.estimate) and "told apart" in confounded.reason[0]
    data.loc[data["SITE"] == 2, "CNSR"] = 1
    with pytest.warns(FourfoldWarning, match="no finite coefficient for SITE = 2"):
        assert fit(data, factors="SITE").upper == pytest.approx(fit(data[data["SITE"] < 2], factors="SITE").upper)


def test_a_fit_that_does_not_converge_gives_no_number(monkeypatch):
    monkeypatch.setattr(_cox_fit, "_MOST_STEPS", 1)
    result = fourfold.hazard_ratio(trial(0), **ARMS, ties="efron", method="profile")
    assert np.isnan([result.estimate, result.lower, result.p_value]).all() and "not converge" in result.reason[0]


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
@pytest.mark.parametrize("seed", range(30))
def test_in_a_tiny_trial_every_undefined_figure_has_its_own_reason(seed):
    data = trial(seed, n=3 + seed % 5, arms="ABP", step=100)
    data["CNSR"] |= np.random.default_rng(seed).random(len(data)) < 0.3
    results = [
        fourfold.survival_probability(data, **TIMES, at=[0, 100, 900], method=SCALES[seed % 5]),
        fourfold.survival_quantile(data, **TIMES, method=SCALES[seed % 5]),
        fourfold.survival_difference(data, **ARMS, at=100, method="wald"),
        fourfold.restricted_mean_difference(data, **ARMS, tau=100, method="wald"),
        fourfold.survival_test(data, **TIMES, arm="ARM", strata="SITE", method="fleming-harrington", rho=1, gamma=1),
        fourfold.hazard_ratio(data, **ARMS, ties=["breslow", "efron", "discrete"][seed % 3], method="wald"),
    ]
    assert [each.function for each in results if "undefined for these data" in str(each.reason)] == []
    assert not (np.abs(results[-1].coefficient) > 10).any()


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        ("hazard_ratio", ARMS | {"ties": "exact", "method": "wald"}, "two meanings"),
        ("hazard_ratio", ARMS | {"ties": None, "method": "wald"}, "needs ties"),
        ("survival_test", ARMS | {"method": "log-rank"}, "'ARM' has 3: A, B, P"),
        ("survival_test", TIMES | {"arm": "ARM", "method": "fleming-harrington", "rho": 1}, "needs gamma"),
        ("survival_probability", TIMES | {"at": [np.inf], "method": "log"}, "at must hold finite"),
        ("survival_probability", TIMES | {"at": [1], "method": "log", "extend": "no"}, "True or False"),
        ("survival_quantile", TIMES | {"probabilities": [50], "method": "log"}, "Write 0.5"),
        ("survival_difference", ARMS | {"at": [1, 2], "method": "wald"}, "at must be one number"),
        ("restricted_mean_difference", ARMS | {"tau": np.nan, "method": "wald"}, "tau must be a finite time"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(fourfold, function)(trial(0, arms="ABP"), **arguments)


@pytest.mark.parametrize(
    ("censored", "method", "reason"),
    [
        ("ARM == 'A'", "likelihood-ratio", "fewer than two subgroups, or than two arms"),
        ("SEX == 'F'", "wald", "fewer than two subgroups, or than two arms"),
        ("ARM == 'A' and SEX == 'F'", "wald", "no finite estimate"),
        ("AVAL > 0", "wald", "fewer than two subgroups"),
    ],
)
def test_an_interaction_without_the_events_to_test_it_has_a_reason(censored, method, reason):
    data = pd.DataFrame({"AVAL": np.arange(1, 25), "ARM": list("AP") * 12, "SEX": list("FFMM") * 6})
    data["CNSR"] = data.eval(censored).astype(int)
    result = fourfold.hazard_interaction_test(data, **TIMES, arm="ARM", subgroup="SEX", ties="efron", method=method)
    assert np.isnan(result.p_value)
    assert reason in result.reason
