"""The help of the functions that take counts. They share their arguments and results, so each is described once."""

import inspect
import textwrap
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from fourfold.stats._registry import FUNCTIONS, HOMOGENEITY_TEST, Function

Public = TypeVar("Public", bound=Callable[..., Any])

# Each entry is shown for a function that has all the arguments that it names.
_COUNTS = {
    "x, n": "The responders, and the subjects.",
    "x, t": "The events, and the exposure in any unit of time.",
    "x1, n1": "The responders and the subjects of group 1, the test treatment.",
    "x2, n2": "The same for group 2, the control.",
    "x1, t1": "The events and the exposure of group 1, the test treatment, in any unit of time.",
    "x2, t2": "The same for group 2, the control.",
    "both, only1, only2, neither": "The pairs that respond under both conditions, under 1 or 2 alone, or neither.",
}
_OPTIONS = {
    "method": "One of the names below. It has no default, since it is a decision of the analysis plan.",
    "level": "The two-sided confidence level, 0.95 by default.",
    "null": "The value to test, such as a margin. {default_null}",
    "weighting": "For the score methods: {weightings}, or one weight a stratum.",
    "gamma": "For the exact unconditional methods: the Berger–Boos restriction, such as 1e-6.",
    "support": "For 'likelihood-ratio': k of the 1/k support interval, in place of level.",
}


def documented(function: Public) -> Public:
    """Put the parameters, the result and the methods between a function's own summary and its example."""
    declared = FUNCTIONS[function.__name__]
    summary, _, example = inspect.cleandoc(function.__doc__ or "").partition("\n\n")
    sections = {
        "Parameters": _parameters(declared, set(inspect.signature(function).parameters)),
        "Returns": _fields(declared),
        "Methods": (f"{m.name}: {m.label}. {m.origin}." for _, m in sorted(declared.methods.items())),
    }
    parts = ["\n".join([f"{heading}:", *lines]) for heading, lines in sections.items()]
    function.__doc__ = "\n\n".join([summary, textwrap.fill(_shapes(declared), 100), *parts, example])
    return function


def _shapes(function: Function) -> str:
    if function.stratified:
        return "Give each count as a list with one value a stratum. In an array, each row of strata is one analysis."
    if function.design == "clustered":
        return "Give each count as a list with one value a cluster. In an array, each row of clusters is one analysis."
    return "Give numbers for one analysis, or arrays for many. Counts broadcast as NumPy arrays do."


def _parameters(function: Function, names: set[str]) -> Iterator[str]:
    one_arm = function.design == "one-arm"
    no_effect = 1 if function.contrast in ("ratio", "odds-ratio") else 0
    wording = {
        "default_null": "Without it there is no test." if one_arm else f"It is {no_effect} by default.",
        "weightings": "'mh', 'ivs', 'inv'" if one_arm else "'mh', 'ivs', 'inv', 'mn'",
    }
    for listed, text in (_COUNTS | _OPTIONS).items():
        if names.issuperset(listed.split(", ")):
            yield f"{listed}: {text.format(**wording)}"


def _fields(function: Function) -> Iterator[str]:
    if function.contrast == "test":
        yield "statistic, df, p_value: The test's statistic, its degrees of freedom and its p-value."
        if function is not HOMOGENEITY_TEST:
            yield "p_less, p_greater: The one-sided p-values. A small p_greater shows that risk 1 is the higher."
    else:
        yield "estimate, lower, upper: The estimate and its confidence limits, unrounded."
        yield "statistic, p_value: The test of `null`, and its two-sided p-value."
        yield "p_less, p_greater: The one-sided p-values. A small p_greater shows that the value is above `null`."
        if "scas" in function.methods:
            yield "score_estimate: For a score method, where its statistic is 0."
        if function.contrast == "odds-ratio":
            yield "conditional_estimate: For an exact method, the conditional maximum likelihood estimate."
        if function.contrast in ("ratio", "odds-ratio"):
            yield "efficacy: One minus the ratio, with its own estimate, lower and upper."
        if function.stratified:
            yield "weights: Each stratum's share of the weight."
            yield "heterogeneity: For a score method, Cochran's test between the strata: q, df, p_value, i2 and tau2."
    yield "reason: Why a number is NaN."
    yield "A field that the method lacks is None. `to_frame()` gives a DataFrame with one row an analysis."
