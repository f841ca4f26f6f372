"""The public functions that take counts. `documented` adds the parameters, result and methods to each one's help."""

from numpy.typing import ArrayLike

from fourfold.stats import _methods, _run  # noqa: F401  importing _methods fills the registry
from fourfold.stats import _registry as registry
from fourfold.stats._help import documented
from fourfold.stats._results import HypothesisTest, Interval, RatioInterval


@documented
def proportion(
    x: ArrayLike, n: ArrayLike, *, method: str, level: float = 0.95, null: ArrayLike | None = None
) -> Interval:
    """The proportion x/n. It is tested only where `null` is given.

    >>> result = proportion(7, 34, method="wilson")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.206 (0.103, 0.368)
    """
    counts = {"x": x, "n": n}
    return _run.interval(registry.PROPORTION, method, counts, level, null=null)


@documented
def risk_difference(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
    gamma: float | None = None,
) -> Interval:
    """The difference x1/n1 − x2/n2, test treatment minus control.

    >>> result = risk_difference(56, 70, 48, 80, method="mn")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.200 (0.053, 0.338)
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.interval(registry.RISK_DIFFERENCE, method, counts, level, null=null, gamma=gamma)


@documented
def risk_ratio(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    method: str,
    level: float | None = None,
    null: ArrayLike | None = None,
    gamma: float | None = None,
    support: float | None = None,
) -> RatioInterval:
    """The ratio (x1/n1) / (x2/n2), test treatment over control.

    >>> result = risk_ratio(4, 24, 12, 28, method="koopman")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.389 (0.145, 0.967)
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.RISK_RATIO, method, counts, level, null=null, gamma=gamma, support=support)


@documented
def odds_ratio(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
) -> RatioInterval:
    """The odds of group 1, the test treatment, over those of group 2.

    >>> result = odds_ratio(56, 70, 48, 80, method="exact")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    2.667 (1.209, 6.040)
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.ODDS_RATIO, method, counts, level, null=null)


@documented
def rate(x: ArrayLike, t: ArrayLike, *, method: str, level: float = 0.95, null: ArrayLike | None = None) -> Interval:
    """The rate of x events in the exposure t. It is tested only where `null` is given.

    >>> result = rate(12, 340.5, method="exact")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.035 (0.018, 0.062)
    """
    counts = {"x": x, "t": t}
    return _run.interval(registry.RATE, method, counts, level, null=null)


@documented
def rate_difference(
    x1: ArrayLike,
    t1: ArrayLike,
    x2: ArrayLike,
    t2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
) -> Interval:
    """The difference x1/t1 − x2/t2, test treatment minus control.

    >>> result = rate_difference(26, 204, 10, 205, method="mn")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.079 (0.022, 0.143)
    """
    counts = {"x1": x1, "t1": t1, "x2": x2, "t2": t2}
    return _run.interval(registry.RATE_DIFFERENCE, method, counts, level, null=null)


@documented
def rate_ratio(
    x1: ArrayLike,
    t1: ArrayLike,
    x2: ArrayLike,
    t2: ArrayLike,
    *,
    method: str,
    level: float | None = None,
    null: ArrayLike | None = None,
    support: float | None = None,
) -> RatioInterval:
    """The ratio (x1/t1) / (x2/t2), test treatment over control.

    >>> result = rate_ratio(26, 204, 10, 205, method="exact")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    2.613 (1.219, 6.072)
    """
    counts = {"x1": x1, "t1": t1, "x2": x2, "t2": t2}
    return _run.ratio(registry.RATE_RATIO, method, counts, level, null=null, support=support)


@documented
def common_proportion(
    x: ArrayLike,
    n: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
    weighting: str | ArrayLike | None = None,
) -> Interval:
    """The proportion over the strata.

    >>> result = common_proportion([15, 12], [40, 35], method="wilson")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.360 (0.261, 0.473)
    """
    counts = {"x": x, "n": n}
    return _run.interval(registry.COMMON_PROPORTION, method, counts, level, null=null, weighting=weighting)


@documented
def common_risk_difference(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
    weighting: str | ArrayLike | None = None,
) -> Interval:
    """The risk difference over the strata.

    >>> result = common_risk_difference([15, 12], [40, 35], [9, 4], [38, 36], method="mn")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.183 (0.041, 0.320)
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.interval(registry.COMMON_RISK_DIFFERENCE, method, counts, level, null=null, weighting=weighting)


@documented
def common_risk_ratio(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
    weighting: str | ArrayLike | None = None,
) -> RatioInterval:
    """The risk ratio over the strata.

    >>> result = common_risk_ratio([15, 12], [40, 35], [9, 4], [38, 36], method="mh")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    2.033 (1.144, 3.612)
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.COMMON_RISK_RATIO, method, counts, level, null=null, weighting=weighting)


@documented
def common_odds_ratio(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
    weighting: str | ArrayLike | None = None,
) -> RatioInterval:
    """The odds ratio over the strata.

    >>> result = common_odds_ratio([15, 12], [40, 35], [9, 4], [38, 36], method="mh")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    2.628 (1.223, 5.647)
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.COMMON_ODDS_RATIO, method, counts, level, null=null, weighting=weighting)


@documented
def common_rate_difference(
    x1: ArrayLike,
    t1: ArrayLike,
    x2: ArrayLike,
    t2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
    weighting: str | ArrayLike | None = None,
) -> Interval:
    """The rate difference over the strata.

    >>> result = common_rate_difference([15, 12], [410.5, 350], [9, 4], [388, 362.5], method="mn")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.018 (0.002, 0.036)
    """
    counts = {"x1": x1, "t1": t1, "x2": x2, "t2": t2}
    return _run.interval(registry.COMMON_RATE_DIFFERENCE, method, counts, level, null=null, weighting=weighting)


@documented
def common_rate_ratio(
    x1: ArrayLike,
    t1: ArrayLike,
    x2: ArrayLike,
    t2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
    weighting: str | ArrayLike | None = None,
) -> RatioInterval:
    """The rate ratio over the strata.

    >>> result = common_rate_ratio([15, 12], [410.5, 350], [9, 4], [388, 362.5], method="mn")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    2.032 (1.063, 3.885)
    """
    counts = {"x1": x1, "t1": t1, "x2": x2, "t2": t2}
    return _run.ratio(registry.COMMON_RATE_RATIO, method, counts, level, null=null, weighting=weighting)


@documented
def paired_risk_difference(
    both: ArrayLike,
    only1: ArrayLike,
    only2: ArrayLike,
    neither: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
) -> Interval:
    """The risk under condition 1 minus that under condition 2, from counts of pairs.

    >>> result = paired_risk_difference(20, 12, 2, 16, method="tango")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.200 (0.061, 0.345)
    """
    counts = {"both": both, "only1": only1, "only2": only2, "neither": neither}
    return _run.interval(registry.PAIRED_RISK_DIFFERENCE, method, counts, level, null=null)


@documented
def paired_risk_ratio(
    both: ArrayLike,
    only1: ArrayLike,
    only2: ArrayLike,
    neither: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
) -> RatioInterval:
    """The risk under condition 1 over that under condition 2, from counts of pairs.

    >>> result = paired_risk_ratio(20, 12, 2, 16, method="tang")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    1.455 (1.119, 2.002)
    """
    counts = {"both": both, "only1": only1, "only2": only2, "neither": neither}
    return _run.ratio(registry.PAIRED_RISK_RATIO, method, counts, level, null=null)


@documented
def clustered_risk_ratio(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
) -> RatioInterval:
    """The risk ratio from one count a cluster. The groups may have different numbers of clusters.

    >>> result = clustered_risk_ratio([1, 8, 9], [10, 20, 15], [8, 8, 27], [16, 10, 30], method="williams")
    >>> print(f"{result.estimate:.3f} ({result.lower:.3f}, {result.upper:.3f})")
    0.511 (0.165, 1.578)
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.CLUSTERED_RISK_RATIO, method, counts, level, null=null)


@documented
def association_test(x1: ArrayLike, n1: ArrayLike, x2: ArrayLike, n2: ArrayLike, *, method: str) -> HypothesisTest:
    """A test that two groups have the same risk.

    >>> result = association_test(56, 70, 48, 80, method="fisher")
    >>> print(f"{result.p_value:.4f}")
    0.0125
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.hypothesis_test(registry.ASSOCIATION_TEST, method, counts)


@documented
def common_association_test(
    x1: ArrayLike, n1: ArrayLike, x2: ArrayLike, n2: ArrayLike, *, method: str
) -> HypothesisTest:
    """A test that two groups have the same risk within the strata.

    >>> result = common_association_test([15, 12], [40, 35], [9, 4], [38, 36], method="cmh")
    >>> print(f"{result.p_value:.4f}")
    0.0121
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.hypothesis_test(registry.COMMON_ASSOCIATION_TEST, method, counts)


@documented
def homogeneity_test(x1: ArrayLike, n1: ArrayLike, x2: ArrayLike, n2: ArrayLike, *, method: str) -> HypothesisTest:
    """A test that the strata share one odds ratio.

    >>> result = homogeneity_test([15, 12], [40, 35], [9, 4], [38, 36], method="breslow-day")
    >>> print(f"{result.p_value:.4f}")
    0.3415
    """
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.hypothesis_test(registry.HOMOGENEITY_TEST, method, counts)


@documented
def paired_association_test(
    both: ArrayLike, only1: ArrayLike, only2: ArrayLike, neither: ArrayLike, *, method: str
) -> HypothesisTest:
    """A test that two conditions have the same risk, from counts of pairs.

    >>> result = paired_association_test(20, 12, 2, 16, method="mcnemar")
    >>> print(f"{result.p_value:.4f}")
    0.0075
    """
    counts = {"both": both, "only1": only1, "only2": only2, "neither": neither}
    return _run.hypothesis_test(registry.PAIRED_ASSOCIATION_TEST, method, counts)
