"""What cicalc's functions return, and how it prints."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any, ParamSpec

import numpy as np
import pandas as pd

from fourfold.compat.cicalc._subjects import Tally, label

Arguments = ParamSpec("Arguments")
_WIDTH = 80


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CicalcResult:
    """cicalc's fields, unrounded, with `.` written as `_`. A field that the function lacks is None.

    `groups` holds the two values of `by` in the order in which they were compared, and `contrast` spells that out.
    `strata` holds the counts of each stratum, `function` the name of the call, and `reason` explains a NaN.
    """

    method: str
    n: int | tuple[int, ...]
    N: int | tuple[int, ...]
    estimate: float
    conf_low: float
    conf_high: float
    conf_level: float
    groups: tuple[Any, ...] | None = None
    contrast: str | None = None
    variance: float | None = None
    delta: Any = None
    statistic: Any = None
    p_value: Any = None
    parameter: int | None = None
    alternative: str | None = None
    weights: pd.Series | None = None
    strata: pd.DataFrame | None = None
    function: str = ""
    reason: str | None = None

    def __repr__(self) -> str:
        return "\n".join([f"-- {self.method} ".ljust(_WIDTH, "-"), *(f"* {line}" for line in self._lines())])

    def _lines(self) -> Iterator[str]:
        if isinstance(self.n, tuple) and isinstance(self.N, tuple):
            between = " - " if self.contrast == _contrast(self.groups or (), "-") else " versus "
            yield between.join(f"{x}/{n}" for x, n in zip(self.n, self.N, strict=True))
        else:
            yield f"{self.n} {'response' if self.n == 1 else 'responses'} out of {self.N}"
        if self.contrast:
            yield f"Direction: {self.contrast}"
        if self.weights is not None:
            yield "Weights: " + ", ".join(f"{label(name)} = {_shown(w)}" for name, w in self.weights.items())
        yield f"Estimate: {_shown(self.estimate)}"
        if self.variance is not None:
            yield f"Variance: {_shown(self.variance)}"
        limits = f"({_shown(self.conf_low)}, {_shown(self.conf_high)})"
        yield f"{100 * self.conf_level:.10g}% Confidence Interval:\n  {limits}"
        if self.delta is not None:
            for delta, z, p in zip(*np.atleast_1d(self.delta, self.statistic, self.p_value), strict=True):
                side = "above" if z >= 0 else "below"
                yield f"Delta {delta:g}: statistic {_shown(z)}, p-value {_shown(p)} (one-sided, for {side} delta)"
        if self.reason:
            yield self.reason


def _shown(value: float) -> str:
    """Four decimals as in R, but a small value keeps its digits."""
    if not np.isfinite(value):
        return "NaN" if np.isnan(value) else f"{value:g}".replace("inf", "Inf")
    return f"{value:.4g}" if 0 < abs(value) < 0.001 else f"{round(value, 4) + 0.0:.12g}"


def _contrast(groups: tuple[Any, ...], operator: str) -> str:
    return f" {operator} ".join(map(label, groups))


def result(
    method: str, counts: Tally, level: float, figures: tuple[Any, Any, Any], *, operator: str = "-", **more: Any
) -> CicalcResult:
    """`figures` are the estimate and its limits. `more` holds further fields, or replaces `n` and `N`."""
    n, size = (tuple(int(total) for total in each.sum(axis=1)) for each in (counts.x, counts.n))
    fields: dict[str, Any] = {"n": n[0], "N": size[0]}
    if len(counts.groups) == 2:
        fields = {"n": n, "N": size, "groups": counts.groups, "contrast": _contrast(counts.groups, operator)}
    if counts.stratified:
        fields["strata"] = counts.frame()
    estimate, lower, upper = (float(np.ravel(figure)[0]) for figure in figures)
    return CicalcResult(
        method=method, estimate=estimate, conf_low=lower, conf_high=upper, conf_level=level, **(fields | more)
    )


def named(function: Callable[Arguments, CicalcResult]) -> Callable[Arguments, CicalcResult]:
    """Record on each result which function gave it, so that a table can cite that function's evidence."""

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> CicalcResult:
        return replace(function(*args, **kwargs), function=function.__name__)

    return call
