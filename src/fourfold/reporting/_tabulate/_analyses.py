"""What a reader finds in a result. A house style sees these as `analyses`, so their fields keep their names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from fourfold.results import Measure, MethodUsed

Fraction = tuple[float, float]  # events, and subjects or time


@dataclass(frozen=True, kw_only=True)
class AnalysisRow:
    """One row. Every value is on the scale of its result, so a proportion is a fraction."""

    label: str = ""
    counts: tuple[Fraction | None, ...] = ()  # one a group
    pairs: tuple[float, ...] = ()  # both, only1, only2, neither
    interval: Mapping[str, float] = field(default_factory=dict)  # any of estimate, lower and upper
    numbers: Mapping[str, float] = field(default_factory=dict)  # further statistics, with a column each
    measure: Measure | None = None  # where it is not the analysis's own
    places: int = 3  # of `statistic` and `cluster_weight`
    symbol: str = ""  # one in its label, which the abbreviations must explain
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """A row with a method's answer, and the rows indented under it: its strata or clusters, then any others."""

    method: MethodUsed
    line: AnalysisRow
    measure: Measure | None = None  # a test has none, nor a level
    level: float | None = None
    poisson: bool = False
    design: Literal["", "stratified", "paired", "clustered", "model"] = ""
    strata: tuple[AnalysisRow, ...] = ()
    positions: tuple[int, ...] = ()  # of `strata` among those given, where the result may have dropped some
    others: tuple[AnalysisRow, ...] = ()
    groups: tuple[str, ...] = ()  # where the result knows their names
    options: Mapping[str, Any] = field(default_factory=dict)  # what else ran, for the footnote

    @property
    def lines(self) -> tuple[AnalysisRow, ...]:
        return (self.line, *self.strata, *self.others)


def limits(estimate: Any, lower: Any, upper: Any) -> dict[str, float]:
    return {"estimate": float(estimate), "lower": float(lower), "upper": float(upper)}


def present(**numbers: Any) -> dict[str, float]:
    return {name: float(value) for name, value in numbers.items() if value is not None}


def totals(lines: tuple[AnalysisRow, ...]) -> tuple[Fraction, ...]:
    """Each group's counts over these strata or clusters."""
    groups = [list(filter(None, group)) for group in zip(*(line.counts for line in lines), strict=True)]
    return tuple((sum(x for x, _ in group), sum(n for _, n in group)) for group in groups)


def heterogeneity(
    q: Any, df: Any, p_value: Any, i2: Any = None, tau2: Any = None, reason: Any = None
) -> tuple[AnalysisRow, ...]:
    test = present(statistic=q, df=df, p_value=p_value)
    lines = [AnalysisRow(label="Heterogeneity, Q", symbol="Q", numbers=test, reason=reason)]
    if i2 is not None:
        lines.append(AnalysisRow(label="I², %", symbol="I²", numbers=present(statistic=i2), places=1, reason=reason))
    if tau2 is not None:
        lines.append(AnalysisRow(label="τ²", symbol="τ²", numbers=present(statistic=tau2), places=4, reason=reason))
    return tuple(lines)
