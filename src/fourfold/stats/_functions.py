"""The catalogue's public functions. Their help lists their methods, from the registry."""

from collections.abc import Callable
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from fourfold.stats import _methods, _run  # noqa: F401  importing _methods fills the registry
from fourfold.stats import _registry as registry
from fourfold.stats._results import HypothesisTest, Interval, RatioInterval

Public = TypeVar("Public", bound=Callable[..., Any])

_ARGUMENTS = {
    "method": "One of the names below. It has no default, since it is a decision of the analysis plan.",
    "level": "The two-sided confidence level, 0.95 by default.",
    "null": "The value under the hypothesis, such as a margin. No effect by default.",
    "weighting": "For the stratified score methods: 'mh', 'ivs', 'inv', 'mn', or one weight a stratum.",
    "gamma": "For the exact unconditional methods: the Berger–Boos restriction, such as 1e-6.",
    "support": "For 'likelihood-ratio': k of the 1/k support interval, in place of level.",
}


def _documented(function: Public) -> Public:
    arguments = [f"{name}: {text}" for name, text in _ARGUMENTS.items() if name in function.__annotations__]
    methods = [f"{m.name}: {m.label}. {m.origin}." for m in registry.methods(function.__name__)]
    parts = [
        [function.__doc__ or "", "Counts broadcast as NumPy arrays do."],
        arguments,
        ["Methods:", *methods],
    ]
    function.__doc__ = "\n\n".join("\n".join(part) for part in parts)
    return function


@_documented
def proportion(
    x: ArrayLike, n: ArrayLike, *, method: str, level: float = 0.95, null: ArrayLike | None = None
) -> Interval:
    """The proportion x/n. It is tested only where `null` is given."""
    counts = {"x": x, "n": n}
    return _run.interval(registry.PROPORTION, method, counts, level, null=null)


@_documented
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
    """The difference x1/n1 − x2/n2, test treatment minus control."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.interval(registry.RISK_DIFFERENCE, method, counts, level, null=null, gamma=gamma)


@_documented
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
    """The ratio (x1/n1) / (x2/n2), test treatment over control."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.RISK_RATIO, method, counts, level, null=null, gamma=gamma, support=support)


@_documented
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
    """The odds of group 1, the test treatment, over those of group 2."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.ODDS_RATIO, method, counts, level, null=null)


@_documented
def rate(x: ArrayLike, t: ArrayLike, *, method: str, level: float = 0.95, null: ArrayLike | None = None) -> Interval:
    """The rate of x events in the exposure t. It is tested only where `null` is given."""
    counts = {"x": x, "t": t}
    return _run.interval(registry.RATE, method, counts, level, null=null)


@_documented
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
    """The difference x1/t1 − x2/t2, test treatment minus control."""
    counts = {"x1": x1, "t1": t1, "x2": x2, "t2": t2}
    return _run.interval(registry.RATE_DIFFERENCE, method, counts, level, null=null)


@_documented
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
    """The ratio (x1/t1) / (x2/t2), test treatment over control."""
    counts = {"x1": x1, "t1": t1, "x2": x2, "t2": t2}
    return _run.ratio(registry.RATE_RATIO, method, counts, level, null=null, support=support)


@_documented
def common_proportion(
    x: ArrayLike,
    n: ArrayLike,
    *,
    method: str,
    level: float = 0.95,
    null: ArrayLike | None = None,
    weighting: str | ArrayLike | None = None,
) -> Interval:
    """The proportion over the strata, which lie along the last axis."""
    counts = {"x": x, "n": n}
    return _run.interval(registry.COMMON_PROPORTION, method, counts, level, null=null, weighting=weighting)


@_documented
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
    """The risk difference over the strata, which lie along the last axis."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.interval(registry.COMMON_RISK_DIFFERENCE, method, counts, level, null=null, weighting=weighting)


@_documented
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
    """The risk ratio over the strata, which lie along the last axis."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.COMMON_RISK_RATIO, method, counts, level, null=null, weighting=weighting)


@_documented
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
    """The odds ratio over the strata, which lie along the last axis."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.COMMON_ODDS_RATIO, method, counts, level, null=null, weighting=weighting)


@_documented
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
    """The rate difference over the strata, which lie along the last axis."""
    counts = {"x1": x1, "t1": t1, "x2": x2, "t2": t2}
    return _run.interval(registry.COMMON_RATE_DIFFERENCE, method, counts, level, null=null, weighting=weighting)


@_documented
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
    """The rate ratio over the strata, which lie along the last axis."""
    counts = {"x1": x1, "t1": t1, "x2": x2, "t2": t2}
    return _run.ratio(registry.COMMON_RATE_RATIO, method, counts, level, null=null, weighting=weighting)


@_documented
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
    """The risk under condition 1 minus that under condition 2, from counts of pairs."""
    counts = {"both": both, "only1": only1, "only2": only2, "neither": neither}
    return _run.interval(registry.PAIRED_RISK_DIFFERENCE, method, counts, level, null=null)


@_documented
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
    """The risk under condition 1 over that under condition 2, from counts of pairs."""
    counts = {"both": both, "only1": only1, "only2": only2, "neither": neither}
    return _run.ratio(registry.PAIRED_RISK_RATIO, method, counts, level, null=null)


@_documented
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
    """The risk ratio from one count a cluster. The groups may have different numbers of clusters."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.ratio(registry.CLUSTERED_RISK_RATIO, method, counts, level, null=null)


@_documented
def association_test(x1: ArrayLike, n1: ArrayLike, x2: ArrayLike, n2: ArrayLike, *, method: str) -> HypothesisTest:
    """A test that two groups have the same risk."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.hypothesis_test(registry.ASSOCIATION_TEST, method, counts)


@_documented
def common_association_test(
    x1: ArrayLike, n1: ArrayLike, x2: ArrayLike, n2: ArrayLike, *, method: str
) -> HypothesisTest:
    """A test that two groups have the same risk within the strata, which lie along the last axis."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.hypothesis_test(registry.COMMON_ASSOCIATION_TEST, method, counts)


@_documented
def homogeneity_test(x1: ArrayLike, n1: ArrayLike, x2: ArrayLike, n2: ArrayLike, *, method: str) -> HypothesisTest:
    """A test that the strata, which lie along the last axis, share one odds ratio."""
    counts = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    return _run.hypothesis_test(registry.HOMOGENEITY_TEST, method, counts)


@_documented
def paired_association_test(
    both: ArrayLike, only1: ArrayLike, only2: ArrayLike, neither: ArrayLike, *, method: str
) -> HypothesisTest:
    """A test that two conditions have the same risk, from counts of pairs."""
    counts = {"both": both, "only1": only1, "only2": only2, "neither": neither}
    return _run.hypothesis_test(registry.PAIRED_ASSOCIATION_TEST, method, counts)
