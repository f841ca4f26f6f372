"""PF's result classes, which print much as they do in R."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fourfold._errors import InputError
from fourfold.compat._shared import flag
from fourfold.stats import Floats, OneArm, RatioInterval

_MOST_DIGITS = 15


class Ratio(NamedTuple):
    """A ratio, test over control, with its limits."""

    estimate: float
    lower: float
    upper: float
    reason: str | None = None

    @classmethod
    def of(cls, interval: RatioInterval) -> "Ratio":
        return cls(interval.estimate, interval.lower, interval.upper, interval.reason)


def common_fields(
    function: str, ratios: Ratio | Mapping[str, Ratio], *, pf: bool, alpha: float, rnd: int
) -> dict[str, Any]:
    """The fields of every result. `estimate` is a Series for one ratio, and a DataFrame for several."""
    if isinstance(rnd, bool) or not isinstance(rnd, Integral) or not 1 <= rnd <= _MOST_DIGITS:
        raise InputError(f"rnd must be a number of digits from 1 to {_MOST_DIGITS}, but rnd={rnd!r}.")
    ratio_name, fraction_name = ("IDR", "PF_IDR") if function in ("IDRlsi", "IDRsc") else ("RR", "PF")
    estimator = fraction_name if flag("pf", pf) else ratio_name
    rows = {"": ratios} if isinstance(ratios, Ratio) else ratios
    values = np.array([ratio[:3] for ratio in rows.values()], dtype=float)
    table = pd.DataFrame(1 - values[:, [0, 2, 1]] if pf else values, index=list(rows), columns=[estimator, "LL", "UL"])
    reasons = dict.fromkeys(ratio.reason for ratio in rows.values() if ratio.reason)
    return {
        "function": function,
        "estimate": table.iloc[0].rename(None) if isinstance(ratios, Ratio) else table,
        "estimator": estimator,
        "alpha": alpha,
        "rnd": rnd,
        "reason": " ".join(reasons) or None,
    }


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Estimate:
    """`estimate` holds the estimate, `LL` and `UL`. `function` made it, and `reason` explains a NaN."""

    function: str
    estimate: Any
    estimator: str
    alpha: float
    rnd: int
    reason: str | None

    def _percent(self) -> str:
        return f"{100 * (1 - self.alpha):.5g}%"

    def _paragraphs(self) -> list[str]:
        return [f"{self.estimator}\n{self._percent()} interval estimates", _printed(self.estimate, self.rnd)]

    def __repr__(self) -> str:
        return "\n\n".join([*self._paragraphs(), *filter(None, [self.reason])])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TableEstimate(Estimate):
    """PF's `rr1` and `rrsc`. `y` is (y₁, n₁, y₂, n₂), and `gamma` belongs to the exact intervals."""

    y: Any
    gamma: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SupportEstimate(TableEstimate):
    """PF's `rrsi`."""

    k: float

    def _paragraphs(self) -> list[str]:
        return [
            f"1/{self.k:.4g} likelihood support interval for {self.estimator}",
            f"corresponds to {self._percent()} confidence\n(under certain assumptions)",
            _printed(self.estimate, self.rnd),
        ]


@dataclass(frozen=True)
class Homogeneity:
    """The chi-square test that the strata share one ratio."""

    stat: float
    df: float
    p: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StrataEstimate(Estimate):
    """PF's `rr1` of strata, and its `rrstr`, which alone has `hom`. `y` has one row a stratum.

    `groups` names the test group and then the control, where a formula gave them names.
    """

    y: pd.DataFrame
    compare: tuple[object, ...]
    groups: tuple[str, str] | None
    hom: Homogeneity | None = None

    def _paragraphs(self) -> list[str]:
        paragraphs = [*super()._paragraphs(), _direction(*self.groups or ("y1/n1", "y2/n2"))]
        if self.hom is None:
            return paragraphs
        lines = (f"{name:<5} {_digits([value], self.rnd)[0]}" for name, value in vars(self.hom).items())
        return ["Test of homogeneity across clusters", "\n".join(lines), *paragraphs]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PairsEstimate(Estimate):
    """PF's `rrmp`. `freqvec` is (both, control only, test only, neither), and `xtable` holds it down its columns.

    `groups` names the test group and then the control. `df` is None where the quantile is normal.
    """

    freqvec: Any
    xtable: pd.DataFrame
    multvec: pd.DataFrame
    compare: tuple[object, ...]
    groups: tuple[str, str]
    df: float | None

    def _paragraphs(self) -> list[str]:
        return [*super()._paragraphs(), _direction(*self.groups)]


@dataclass(frozen=True, kw_only=True, eq=False)
class Weighting:
    """One weight a row, and whichever of `phi`, `tau` and `d` was estimated: one value a subset, in sorted order."""

    function: str
    counts: OneArm
    weights: Floats
    fit: Any = None
    phi: "pd.Series[float] | None" = None
    tau: "pd.Series[float] | None" = None
    d: "pd.Series[float] | None" = None

    @property
    def w(self) -> Floats:
        """The weights, by the name in PF's manual."""
        return self.weights

    def __repr__(self) -> str:
        parts = {"phi": self.phi, "tau": self.tau, "d": self.d}
        shown = [f"{name}\n{values.to_string()}" for name, values in parts.items() if values is not None]
        return "\n\n".join([*shown, f"weights\n{self.weights}"])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ModelEstimate(Estimate):
    """PF's `rror`. `mu` holds the risk of the control and then of the test group.

    From a fit, `y` holds the two groups' counts, `scale` the fit's dispersion, and `weighting` how it was weighted.
    """

    mu: pd.DataFrame
    degf: float | None
    norm: bool
    y: pd.DataFrame | None = None
    scale: float | None = None
    weighting: Weighting | None = None

    def _paragraphs(self) -> list[str]:
        kind = "gaussian interval estimates" if self.norm else f"t intervals on {self.degf:g} df"
        tables = (_printed(table, self.rnd) for table in (self.estimate, self.mu))
        return [f"{self._percent()} {kind}", *tables, _direction(*self.mu.index[::-1])]


def _direction(test: str, control: str) -> str:
    """R does not print this, and it is where a ported program goes wrong."""
    return f"The ratio is {test} over {control}."


def _printed(table: Any, digits: int) -> str:
    if isinstance(table, pd.Series):
        return pd.DataFrame([_digits(table, digits)], columns=table.index).to_string(index=False)
    return pd.DataFrame({name: _digits(table[name], digits) for name in table}, index=table.index).to_string()


def _digits(values: Iterable[float], digits: int) -> list[str]:
    """As R prints a vector: the fewest decimals that give each value its significant digits."""
    values = [round(value, _MOST_DIGITS) + 0.0 for value in values]
    shortest = (np.format_float_positional(value, precision=digits, fractional=False) for value in values)
    decimals = max(len(text.partition(".")[2].rstrip("0")) for text in shortest)
    return [f"{value:.{decimals}f}".replace("nan", "NaN").replace("inf", "Inf") for value in values]
