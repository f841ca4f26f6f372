"""Lays analyses out as a table, with only the columns that some row fills."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from fourfold.pipeline._tabulate_model import Analysis, Fraction, Line, Measure
from fourfold.results import Calculation, Result, Undefined, formats
from fourfold.tables import BLANK, Column, Row, Table, cell_of

NAME = "table"
_PAIRS = ("both", "only1", "only2", "neither")
_FURTHER = {
    "se": "SE",
    "weight": "Weight, %",
    "cluster_weight": "Weight",
    "statistic": "Statistic",
    "df": "df",
    "null": "Null value",
}
_SIDES = {"p_value": "Two-sided", "p_less": "Less", "p_greater": "Greater"}
_PLACES = {"percent": 1, "ratio": 2, "plain": 3}


class _Number(NamedTuple):
    statistic: str
    value: float
    text: str


@dataclass(frozen=True)
class Layout:
    """`groups` names group 1 and group 2. A lone group's name may be empty."""

    analyses: Sequence[Analysis]
    groups: tuple[str, str]
    decimals: int | None
    per: float

    def table(self) -> Table:
        lines = list(self._lines())
        filled = [self._cells(*line) for line in lines]
        used = {key for cells in filled for key in cells}
        columns = {key: column for key, column in self._columns(used).items() if key in used}
        rows = (
            Row(
                label=label, group=group, cells=tuple(cell_of(cells[key]) if key in cells else BLANK for key in columns)
            )
            if cells or group
            else Row(label=label)
            for (_, _, _, group, label), cells in zip(lines, filled, strict=True)
        )
        return Table(
            name=NAME,
            columns=tuple(columns.values()),
            rows=tuple(rows),
            methods=tuple(dict.fromkeys(analysis.method for analysis in self.analyses)),
            calculations=tuple(filter(None, (self._calculation(*line[1:]) for line in lines))),
            undefined=tuple(
                Undefined(**self._place(analysis, group, label), reason=line.reason)
                for _, analysis, line, group, label in lines
                if line.reason
            ),
        )

    @cached_property
    def _measures(self) -> set[Measure | None]:
        return {line.measure or each.measure for each in self.analyses for line in each.lines if line.interval}

    @cached_property
    def _levels(self) -> set[str]:
        return {_level(each) for each in self.analyses if any("lower" in line.interval for line in each.lines)}

    def _named(self, measure: Measure | None) -> str:
        if measure is None:
            return ""
        per = f" per {formats.plain(self.per)}" if self.per != 1 else ""
        return measure.name + {"percent": ", %", "rate": per}.get(measure.scale, "")

    def _lines(self) -> Iterator[tuple[int, Analysis, Line, str, str]]:
        """Each line with its number, its group and its label. A label says what the column's heading cannot."""
        number = 0
        for analysis in self.analyses:
            head = ""
            for line in analysis.lines:
                measure = line.measure if head else analysis.measure
                label = line.label
                if measure and line.interval and len(self._measures) > 1:
                    label += f": {self._named(measure)}"
                if not head and analysis.level and len(self._levels) > 1:
                    label += f" ({_level(analysis)})"
                number += 1
                yield number, analysis, line, head, label
                head = head or label

    def _columns(self, used: set[str]) -> dict[str, Column]:
        first, second = self.groups
        columns = {}
        for key, spanner in (("risk", "n/N (%)"), ("rate", "Events/time")):
            for group, name in enumerate(self.groups):
                columns[f"{key}{group}"] = Column(heading=name or spanner, spanner=name and spanner, arm=name)
        for key, heading in zip(_PAIRS, ("Both", f"{first} only", f"{second} only", "Neither"), strict=True):
            columns[key] = Column(heading=heading, spanner="Pairs with the outcome")
        measure = self._named(next(iter(self._measures))) if len(self._measures) == 1 else "Estimate"
        level = next(iter(self._levels)) if len(self._levels) == 1 else "interval"
        columns["interval"] = Column(heading=f"{measure} ({level})" if self._levels else measure)
        columns |= {key: Column(heading=heading) for key, heading in _FURTHER.items()}
        if used & {"p_less", "p_greater"}:
            return columns | {key: Column(heading=heading, spanner="p-value") for key, heading in _SIDES.items()}
        return columns | {"p_value": Column(heading="p-value")}

    def _place(self, analysis: Analysis, group: str, row: str) -> dict[str, Any]:
        compared = self.groups[: len(analysis.line.counts)]
        return {"group": group, "row": row, **dict(zip(("arm", "versus"), (*compared, "", ""), strict=False))}

    def _cells(self, number: int, analysis: Analysis, line: Line, group: str, row: str) -> dict[str, list[Result]]:
        def results(numbers: Iterator[_Number] | Sequence[_Number], **more: Any) -> list[Result]:
            fields = {"output": NAME, "population": "", "line": number, **self._place(analysis, group, row), **more}
            return [Result(**fields, **each._asdict()) for each in numbers]

        cells = {}
        for index, fraction in enumerate(line.counts):
            if fraction:
                key = f"{'rate' if analysis.poisson else 'risk'}{index}"
                cells[key] = results(_fraction(fraction, analysis.poisson), arm=self.groups[index], versus="")
        for key, count in zip(_PAIRS, line.pairs, strict=False):
            cells[key] = results([_Number(key, count, formats.plain(count))])
        measure, method = line.measure or analysis.measure, analysis.method.key
        if measure and line.interval:
            numbers = [self._on_the_scale(measure, name, value) for name, value in line.interval.items()]
            by = {"method": method, "level": analysis.level} if "lower" in line.interval else {}
            cells["interval"] = results(numbers, **by)
        for name, value in line.numbers.items():
            on_scale = measure and name in ("null", "se")
            found = self._on_the_scale(measure, name, value) if measure and on_scale else _further(name, value, line)
            cells[name] = results([found], method=method)
        return cells

    def _on_the_scale(self, measure: Measure, statistic: str, value: float) -> _Number:
        scaled = value * {"percent": 100, "rate": self.per}.get(measure.scale, 1)
        places = _PLACES.get(measure.scale, self._rate_places) if self.decimals is None else self.decimals
        if statistic == "null":
            return _Number(statistic, scaled, formats.plain(scaled))
        printed = formats.limit if statistic in ("lower", "upper") else formats.fixed
        return _Number(statistic, scaled, printed(scaled, places))

    @cached_property
    def _rate_places(self) -> int:
        """A rate has no natural unit, so the smallest interval's larger end gets three significant digits."""
        rates = (each.line for each in self.analyses if each.measure and each.measure.scale == "rate")
        ends = (max((abs(v) for v in line.interval.values() if math.isfinite(v)), default=0) for line in rates)
        smallest = self.per * min(filter(None, ends), default=1)
        return max(2 - math.floor(math.log10(smallest)), 1)

    def _calculation(self, analysis: Analysis, line: Line, group: str, row: str) -> Calculation | None:
        """A stratum's own row rests on its counts, and every other row on all of the analysis's."""
        lines = [line] if group and line.counts else analysis.strata or [analysis.line]
        counts: dict[str, list[float]] = {name: [count] for name, count in zip(_PAIRS, line.pairs, strict=False)}
        for each in () if counts else lines:
            for index, fraction in enumerate(each.counts, start=1):
                suffix = index if len(each.counts) > 1 else ""
                for letter, count in zip("xt" if analysis.poisson else "xn", fraction or (), strict=False):
                    counts.setdefault(f"{letter}{suffix}", []).append(count)
        if not counts:
            return None
        return Calculation(
            **self._place(analysis, group, row),
            method=analysis.method.key,
            counts={name: tuple(values) for name, values in counts.items()},
            strata=tuple(each.label for each in lines) if analysis.strata else (),
        )


def _level(analysis: Analysis) -> str:
    if support := analysis.options.get("support"):
        return f"1/{formats.plain(round(support, 3))} SI"
    return f"{formats.plain(100 * (analysis.level or 0))}% CI"


def _fraction(fraction: Fraction, poisson: bool) -> Iterator[_Number]:
    x, n = fraction
    yield _Number("n", x, formats.plain(x))
    yield _Number("denominator", n, formats.plain(n))
    if not poisson:
        percent = 100 * x / n if n else math.nan
        yield _Number("pct", percent, formats.percent(percent, 1))


def _further(name: str, value: float, line: Line) -> _Number:
    if name in _SIDES:
        return _Number(name, value, formats.p_value(value, 4))
    if name == "weight":
        return _Number(name, 100 * value, formats.fixed(100 * value, 1))
    places = 3 if line.places is None else line.places
    return _Number(name, value, formats.plain(value) if name == "df" else formats.fixed(value, places))
