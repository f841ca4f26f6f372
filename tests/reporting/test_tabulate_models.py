import numpy as np
import pandas as pd
import pytest

import fourfold
from fourfold.results import formats

RANDOM = np.random.default_rng(3)
DATA = pd.DataFrame(
    {
        "arm": np.repeat(["High", "Low", "Placebo"], 30),
        "base": RANDOM.normal(20, 3, 90),
        "y": RANDOM.lognormal(2, 0.4, 90),
        "yes": RANDOM.integers(0, 2, 90),
        "count": RANDOM.poisson(2, 90),
        "dose": np.repeat([20, 10, 0], 30),
        "site": np.tile(["a", "b"], 45),
    }
)
VISITS = pd.concat([DATA.assign(id=range(90), visit=week, y=RANDOM.normal(0, 1, 90)) for week in (4, 8)])
ARMS, TIMES = {"arm": "arm", "control": "Placebo"}, {"time": "y", "censored": "yes"}
CALLS = {
    "mean": ({"outcome": "y", "method": "t"}, 1, 3),
    "mean_difference": ({"outcome": "y", "method": "hodges-lehmann", **ARMS}, 1, 3),
    "geometric_mean_ratio": ({"outcome": "y", "method": "pooled", **ARMS}, 1, 2),
    "adjusted_mean_difference": ({"outcome": "y", "method": "ancova", "covariates": ["base"], **ARMS}, 1, 3),
    "dose_response_test": ({"outcome": "y", "dose": "dose", "method": "linear"}, 1, 3),
    "adjusted_odds_ratio": ({"outcome": "yes", "method": "wald", **ARMS}, 1, 2),
    "marginal_risk_difference": ({"outcome": "yes", "method": "ge", **ARMS}, 100, 1),
    "adjusted_rate_ratio": ({"outcome": "count", "method": "poisson", "time": "base", **ARMS}, 1, 2),
    "hazard_ratio": ({"method": "wald", "ties": "efron", **TIMES, **ARMS}, 1, 2),
    "survival_difference": ({"method": "wald", "at": 8, **TIMES, **ARMS}, 100, 1),
    "restricted_mean_difference": ({"method": "wald", "tau": 8, **TIMES, **ARMS}, 1, 3),
    "survival_probability": ({"method": "log-log", "at": [6, 8], **TIMES}, 100, 1),
    "survival_quantile": ({"method": "log-log", "probabilities": [0.25, 0.5], **TIMES}, 1, 3),
}


def rows(results):
    frame = fourfold.tabulate(results, title="Title").to_frame()
    return {label.partition(":")[0]: [cell for cell in cells if cell] for (_, label), cells in frame.iterrows()}


def intervals(result, scale, places):
    ends = zip(*(scale * np.ravel(each) for each in (result.estimate, result.lower, result.upper)), strict=True)
    return [f"{formats.fixed(x, places)} ({formats.limit(a, places)}, {formats.limit(b, places)})" for x, a, b in ends]


@pytest.mark.parametrize("function", CALLS)
def test_each_estimate_is_printed_on_its_scale(function):
    arguments, scale, places = CALLS[function]
    result = getattr(fourfold, function)(DATA, **arguments)
    printed = [cell for cells in rows(result).values() for cell in cells]
    assert set(intervals(result, scale, places)) <= set(printed)


def test_arms_come_before_comparisons_that_say_their_direction():
    data = DATA.assign(base=DATA["base"].mask(DATA.index == 0))
    result = fourfold.adjusted_mean_difference(data, **CALLS["adjusted_mean_difference"][0])
    found = rows(result)
    assert list(found) == ["High", "Low", "Placebo", "High minus Placebo", "Low minus Placebo", "Test of all arms"]
    assert found["High"] == ["29", intervals(result.by_arm, 1, 3)[0]]
    assert found["Low minus Placebo"] == [intervals(result, 1, 3)[1], f"{result.p_value[1]:.4f}"]
    notes = " ".join(fourfold.tabulate(result, title="Title").footnotes)
    assert "covariates base" in notes
    assert "1 of 90 rows left out" in notes


def test_repeated_measures_go_visit_by_visit():
    keys = {"subject": "id", "visit": "visit", "covariance": "unstructured", "method": "satterthwaite"}
    result = fourfold.repeated_mean_difference(VISITS, outcome="y", **keys, **ARMS)
    found = rows(result)
    at = (np.asarray(result.visit) == 8) & (np.asarray(result.arm) == "High")
    assert found["8, High minus Placebo"][0] == intervals(result, 1, 3)[at.argmax()]
    assert found["Average over visits, Low minus Placebo"][0] == intervals(result.average, 1, 3)[1]


def test_tests_and_adjusted_p_values():
    anova = fourfold.location_test(DATA, outcome="y", arm="arm", method="anova")
    rank = fourfold.survival_test(DATA, arm="arm", method="log-rank", **TIMES)
    fisher = fourfold.table_test([[3, 1], [1, 3]], method="fisher")
    found = rows([anova, rank, fisher, fourfold.adjust_p_values([0.01, 0.04], method="holm")])
    assert next(iter(found.values())) == [f"{anova.statistic:.3f}", "2", "87", f"{anova.p_value:.4f}"]
    assert found["Log-rank"] == [f"{rank.statistic:.3f}", "2", f"{rank.p_value:.4f}"]
    assert found["Fisher exact"][-1] == "0.4857"
    assert found["Hypothesis 1"] == ["0.0100", "0.0200"]


def test_two_models_by_one_method_get_rows_of_their_own():
    fits = [fourfold.mean(DATA, outcome=name, method="t") for name in ("y", "base")]
    assert list(rows(fits)) == ["Analysis 1", "Analysis 2"]
