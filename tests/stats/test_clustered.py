import numpy as np
import pytest
from scipy import stats

import fourfold
from fourfold.stats import OneArm, dispersion

METHODS = ("quasi-binomial", "williams", "rao-scott")
X1, N1, X2, N2 = [1, 8, 9, 2], [10, 20, 15, 11], [8, 8, 27], [16, 10, 30]


def limits(*counts, method):
    result = fourfold.clustered_risk_ratio(*counts, method=method)
    return result.estimate, result.lower, result.upper


def test_rao_scott_is_the_ratio_estimators_variance():
    variance = 0
    for x, n in (np.array([X1, N1]), np.array([X2, N2])):
        variance += np.var(x - n * x.sum() / n.sum(), ddof=1) * len(x) / x.sum() ** 2
    ratio, factor = (20 / 56) / (43 / 56), np.exp(stats.t.ppf(0.975, 5) * np.sqrt(variance))
    assert limits(X1, N1, X2, N2, method="rao-scott") == pytest.approx((ratio, ratio / factor, ratio * factor))


@pytest.mark.parametrize("x1", [[4, 2, 9, 4, 6], [5, 5, 6, 5, 4]])
def test_with_equal_clusters_williams_is_quasi_binomial(x1):
    counts = (x1, 12, [6, 7, 6, 5], 12)
    assert limits(*counts, method="williams") == pytest.approx(limits(*counts, method="quasi-binomial"))


def test_tau_makes_the_chi_square_its_degrees_of_freedom():
    groups = [OneArm(*np.array([[x], [n]], dtype=float)) for x, n in ((X1, N1), (X2, N2))]
    with np.errstate(all="ignore"):
        tau = dispersion.williams_tau(groups)
        chi_square = sum(dispersion.pearson(g, dispersion.williams_weights(g.n, tau)) for g in groups)
    assert chi_square == pytest.approx([5])


@pytest.mark.parametrize("method", METHODS)
def test_rows_of_an_array_call_are_separate_analyses(method):
    other = [3, 7, 4, 5]
    together = limits([X1, other], N1, X2, N2, method=method)
    assert np.transpose(together) == pytest.approx(
        np.array([limits(x, N1, X2, N2, method=method) for x in (X1, other)])
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_control_group_of_responders_only_has_an_interval(method):
    estimate, lower, upper = limits(X1, N1, N2, N2, method=method)
    assert 0 < lower < estimate < upper < np.inf


@pytest.mark.parametrize(
    ("method", "counts", "reason"),
    [
        *((method, ([3], [9], [5], [8]), "too few clusters") for method in METHODS),
        ("rao-scott", ([3], [9], X2, N2), "too few clusters"),
        *((method, ([0, 0, 0], [9, 8, 7], X2, N2), "count of 0") for method in METHODS),
        ("quasi-binomial", ([1, 3, 7], [10, 30, 70], [5, 5], [10, 10]), "same risk"),
        ("rao-scott", ([1, 3, 7], [10, 30, 70], [9, 8], [9, 8]), "same risk"),
        ("williams", ([2, 4], [4, 8], [3, 6], [9, 18]), "No intra-cluster correlation"),
    ],
)
def test_an_interval_that_does_not_exist_is_nan_with_its_reason(method, counts, reason):
    result = fourfold.clustered_risk_ratio(*counts, method=method)
    assert np.isnan([result.lower, result.upper]).all()
    assert reason in result.reason
