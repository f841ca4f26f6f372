import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import fourfold

METHOD = "likelihood-ratio"


def log_likelihood(x, n, p):
    return (x * mp.log(p) if x else 0) + ((n - x) * mp.log(1 - p) if n > x else 0)


def greatest(f, top):
    """By golden section, on the logit of the share of `top`."""
    low, high = mp.mpf(-70), mp.mpf(70)
    for _ in range(110):
        a, b = low + (high - low) * 0.382, low + (high - low) * 0.618
        low, high = (a, high) if f(top / (1 + mp.exp(-a))) < f(top / (1 + mp.exp(-b))) else (low, b)
    return f(top / (1 + mp.exp(-low)))


def deviance(function, counts, theta):
    """Twice the fall of the profile log-likelihood at θ."""
    theta = mp.mpf(theta)
    if function == "rate_ratio":
        x1, t1, x2, t2 = counts
        return deviance("proportion", (x1, x1 + x2), theta * t1 / (theta * t1 + t2))
    best = sum(log_likelihood(x, n, mp.mpf(x) / n) for x, n in zip(counts[::2], counts[1::2], strict=True))
    if function == "proportion":
        return 2 * (best - log_likelihood(*counts, theta))

    def at(p2):
        p1 = theta * p2 / (1 - p2 + theta * p2) if function == "odds_ratio" else theta * p2
        return log_likelihood(*counts[:2], p1) + log_likelihood(*counts[2:], p2)

    return 2 * (best - greatest(at, 1 if function == "odds_ratio" else min(1, 1 / theta)))


TABLES = [
    (4, 24, 12, 28),
    (0, 10, 3, 7),
    (9, 9, 0, 5),
    (6, 6, 8, 8),
    (3, 10**9, 42, 2 * 10**9),
    (10**8, 10**9, 10**8, 10**10),
]


@pytest.mark.parametrize("function", ["proportion", "risk_ratio", "odds_ratio", "rate_ratio"])
@pytest.mark.parametrize("table", TABLES)
def test_the_deviance_at_each_limit_is_the_chi_square_quantile(function, table):
    counts = table[:2] if function == "proportion" else table
    result = getattr(fourfold, function)(*counts, method=METHOD, level=0.99)
    end = 1 if function == "proportion" else np.inf
    zero = table[0] == 0 or (function == "odds_ratio" and table[2] == table[3])
    full = table[0] == table[1]
    open_above = full if function == "proportion" else table[2] == 0 or (function == "odds_ratio" and full)
    assert (result.lower == 0, result.upper == end) == (zero, open_above)
    with mp.workdps(50):
        for limit in {result.lower, result.upper} - {0, end}:
            assert float(deviance(function, counts, limit)) == pytest.approx(stats.chi2.ppf(0.99, 1), rel=1e-7)


@pytest.mark.parametrize("function", [fourfold.risk_ratio, fourfold.rate_ratio])
def test_a_support_interval_ends_where_the_likelihood_is_one_kth(function):
    result = function(26, 204, 10, 205, method=METHOD, support=32)
    with mp.workdps(50):
        assert float(deviance(function.__name__, (26, 204, 10, 205), result.upper)) == pytest.approx(2 * np.log(32))


@pytest.mark.parametrize("function", [fourfold.risk_ratio, fourfold.odds_ratio, fourfold.rate_ratio])
def test_no_events_exclude_no_ratio(function):
    result = function(0, 12, 0, 30, method=METHOD)
    assert (result.lower, result.upper) == (0, np.inf)
    assert np.isnan(result.estimate)
    assert result.reason
