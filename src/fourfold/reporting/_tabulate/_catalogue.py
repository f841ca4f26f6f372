"""A catalogue function's result as analyses: one, or one for each element of its arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, Literal

import numpy as np

from fourfold import stats
from fourfold.reporting._tabulate._analyses import (
    Analysis,
    AnalysisRow,
    Fraction,
    heterogeneity,
    limits,
    present,
    totals,
)
from fourfold.results import MEASURES, Measure, MethodUsed

Native = stats.Interval | stats.HypothesisTest
EFFICACY = "1 - "  # leads the `function` of a ratio's `.efficacy`
_DESIGNS: dict[str, Literal["paired", "clustered"]] = {"paired": "paired", "clustered": "clustered"}


def from_catalogue(result: Native) -> Iterator[Analysis]:
    shape = np.shape(result.estimate if isinstance(result, stats.Interval) else result.p_value)
    for index in np.ndindex(shape):
        yield _Element(result, shape, index).analysis()


def stratum_lines(
    kind: str, counts: Sequence[Sequence[Fraction]], weights: Any = None, names: Sequence[str] = ()
) -> tuple[AnalysisRow, ...]:
    """Each stratum with its share of the weight, and the observed value of the function `kind`, if there is one."""
    lines = []
    for position, fractions in enumerate(counts):
        line = AnalysisRow(
            label=names[position] if names else f"Stratum {position + 1}",
            counts=tuple(fractions),
            numbers={} if weights is None else present(weight=_share(weights, position)),
        )
        lines.append(_with_observed(line, kind, fractions) if kind in MEASURES else line)
    return tuple(lines)


def _share(weights: Any, position: int) -> float:
    with np.errstate(all="ignore"):
        return float(np.asarray(weights)[position] / np.sum(weights))


def _with_observed(line: AnalysisRow, kind: str, fractions: Sequence[Fraction]) -> AnalysisRow:
    if not all(size for _, size in fractions):
        return replace(line, interval={"estimate": np.nan}, reason="A stratum with an empty group is left out.")
    # Every function has Wald's method, and its estimate is the observed value.
    observed = getattr(stats, kind)(*(count for fraction in fractions for count in fraction), method="wald").estimate
    reason = "A stratum's observed ratio is 0/0." if np.isnan(observed) else None
    return replace(line, interval={"estimate": observed}, reason=reason)


def _for_one_table(function: stats.Function) -> str:
    """The function that gives the same contrast without strata, pairs or clusters: `risk_ratio` for a common one."""
    return next(
        name
        for name, each in stats.FUNCTIONS.items()
        if (each.takes, each.contrast, each.poisson) == (function.takes, function.contrast, function.poisson)
        and not (each.stratified or each.design in _DESIGNS)
    )


class _Element:
    def __init__(self, result: Native, shape: tuple[int, ...], index: tuple[int, ...]) -> None:
        self._result, self._shape, self._index = result, shape, index
        self._function = result.function.removeprefix(EFFICACY)
        self._efficacy = self._function != result.function
        self._entry = stats.FUNCTIONS[self._function]
        self._design: Literal["", "stratified", "paired", "clustered"] = (
            "stratified" if self._entry.stratified else _DESIGNS.get(self._entry.design, "")
        )
        self._kind = _for_one_table(self._entry) if self._design else self._function

    def _one(self, value: Any) -> Any:
        return None if value is None else np.broadcast_to(np.asarray(value), self._shape).item(*self._index)

    def _several(self, values: Any) -> list[float]:
        """One value a stratum, or a cluster."""
        row: list[float] = np.broadcast_to(values, (*self._shape, np.shape(values)[-1]))[self._index].tolist()
        return row

    def analysis(self) -> Analysis:
        result, strata = self._result, self._strata()
        spread = getattr(result, "heterogeneity", None)
        return Analysis(
            method=MethodUsed(function=self._function, name=result.method, label=result.label),
            line=replace(self._answer(), **self._counts(strata)),
            measure=self._measure(),
            level=getattr(result, "level", None),
            poisson=self._entry.poisson,
            design=self._design,
            strata=strata,
            others=heterogeneity(**{name: self._one(value) for name, value in vars(spread).items()}) if spread else (),
            options=result.options,
        )

    def _measure(self) -> Measure | None:
        if self._efficacy:
            return MEASURES["efficacy"]
        return MEASURES.get(self._kind)

    def _answer(self) -> AnalysisRow:
        result, one = self._result, self._one
        if isinstance(result, stats.HypothesisTest):
            sides = present(p_less=one(result.p_less), p_greater=one(result.p_greater))
            test = present(statistic=one(result.statistic), df=one(result.df), p_value=one(result.p_value))
            return AnalysisRow(numbers=test | sides, reason=one(result.reason))
        numbers = present(p_value=one(result.p_value))
        measure = MEASURES[self._kind]
        if result.null is not None and (not measure.relation or np.any(result.null != measure.no_effect)):
            numbers |= present(null=one(result.null), p_less=one(result.p_less), p_greater=one(result.p_greater))
        interval = limits(one(result.estimate), one(result.lower), one(result.upper))
        return AnalysisRow(interval=interval, numbers=numbers, reason=one(result.reason))

    def _counts(self, strata: tuple[AnalysisRow, ...]) -> dict[str, Any]:
        if strata:
            return {"counts": totals(strata)}
        counts = [self._one(count) for count in self._result.counts.values()]
        return paired_counts(*counts) if self._design == "paired" else {"counts": _fractions(counts)}

    def _strata(self) -> tuple[AnalysisRow, ...]:
        if self._design not in ("stratified", "clustered"):
            return ()
        counts = [self._several(count) for count in self._result.counts.values()]
        groups = [list(zip(x, n, strict=True)) for x, n in _fractions(counts)]
        if self._design == "clustered":
            return cluster_lines(groups)
        weights = getattr(self._result, "weights", None)
        lines = stratum_lines(
            self._kind, list(zip(*groups, strict=True)), weights if weights is None else self._several(weights)
        )
        return complements(lines) if self._efficacy else lines


def complements(lines: tuple[AnalysisRow, ...]) -> tuple[AnalysisRow, ...]:
    """Each stratum's ratio as an efficacy."""
    return tuple(replace(line, interval={"estimate": 1 - line.interval["estimate"]}) for line in lines)


def cluster_lines(groups: Sequence[Sequence[Fraction]]) -> tuple[AnalysisRow, ...]:
    return tuple(
        AnalysisRow(label=f"Cluster {position + 1}", counts=counts)
        for position, counts in enumerate(zip_longest(*groups))
    )


def paired_counts(both: float, only1: float, only2: float, neither: float) -> dict[str, Any]:
    pairs = (both, only1, only2, neither)
    return {"pairs": pairs, "counts": ((both + only1, sum(pairs)), (both + only2, sum(pairs)))}


def _fractions(counts: Sequence[Any]) -> tuple[tuple[Any, Any], ...]:
    return tuple(zip(counts[::2], counts[1::2], strict=True))
