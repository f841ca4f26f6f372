"""What the public functions return: frozen, unrounded, and free of any file format."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from fourfold.stats._counts import Floats

if TYPE_CHECKING:
    import pandas as pd

# A float where the counts were scalars, and otherwise a read-only array.
Number = Any


@dataclass(frozen=True, kw_only=True, eq=False)  # == on arrays has no single truth value
class Heterogeneity:
    """Cochran's Q between strata, with I² in percent and τ² where the method defines them. `reason` explains a NaN."""

    q: Number
    df: Number
    p_value: Number
    i2: Number = None
    tau2: Number = None
    reason: Any = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _MethodResult:
    function: str
    method: str
    label: str
    counts: Mapping[str, Floats] = field(default_factory=dict)
    options: Mapping[str, str | float] = field(default_factory=dict)
    statistic: Number = None
    p_value: Number = None
    p_less: Number = None
    p_greater: Number = None
    reason: Any = None

    def _columns(self) -> dict[str, Any]:
        order = ("estimate", "lower", "upper", "level", "score_estimate", "conditional_estimate", "null")
        tests = ("statistic", "df", "p_value", "p_less", "p_greater", "reason")
        present = {f.name for f in fields(self) if getattr(self, f.name) is not None}
        return {name: getattr(self, name) for name in (*order, *tests) if name in present}

    def to_frame(self) -> "pd.DataFrame":
        """One row an analysis."""
        import pandas as pd

        columns = {"method": self.method, **self._columns()}
        return pd.DataFrame(dict(zip(columns, map(np.ravel, np.broadcast_arrays(*columns.values())), strict=True)))

    def __repr__(self) -> str:
        return "\n".join([f"{self.function}: {self.label} ({self.method})", *listed(self._columns())])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HypothesisTest(_MethodResult):
    """A test of association or homogeneity. A field that the method lacks is None; `reason` explains a NaN."""

    df: Number = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Interval(_MethodResult):
    """An estimate with its confidence limits, and the test at `null` where the method has one.

    A field that the method lacks is None. `reason` explains a NaN, `counts` holds the input, and `options` the
    `weighting`, `gamma` or `support` that ran.
    """

    estimate: Number
    lower: Number
    upper: Number
    level: float
    null: Number = None
    score_estimate: Number = None
    conditional_estimate: Number = None
    weights: Floats | None = None
    heterogeneity: Heterogeneity | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RatioInterval(Interval):
    """The interval of a ratio, group 1 over group 2."""

    @property
    def efficacy(self) -> Interval:
        """Vaccine efficacy is one minus the ratio, so the limits change places."""
        return Interval(
            function=f"1 - {self.function}",
            method=self.method,
            label=self.label,
            counts=self.counts,
            options=self.options,
            estimate=handed_over(1 - self.estimate),
            lower=handed_over(1 - self.upper),
            upper=handed_over(1 - self.lower),
            level=self.level,
            reason=self.reason,
        )


def listed(fields: Mapping[str, Any]) -> list[str]:
    """A result's fields as indented lines, for its repr."""

    def show(value: Any) -> str:
        if isinstance(value, np.ndarray):
            return np.array2string(value, precision=6, threshold=8, max_line_width=200).replace("\n", "")
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    width = max(map(len, fields), default=0)
    return [f"  {name:<{width}}  {show(value)}" for name, value in fields.items()]


def handed_over(value: Any) -> Any:
    """`frozen=True` does not protect the contents of an array."""
    if not isinstance(value, np.ndarray):
        return value
    if value.ndim == 0:
        return value.item()
    value = value.view()
    value.flags.writeable = False
    return value
