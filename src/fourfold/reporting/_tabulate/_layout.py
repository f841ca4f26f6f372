"""Lays analyses out as a table, with only the columns that some row fills."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from fourfold.reporting._tabulate._model import Analysis, Fraction, Line, Measure
from fourfold.results import Calculation, Result, Undefined, formats
from fourfold.tables import BLANK, Cell, Column, Heading, Row, Table, cell_of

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


class _Placed(NamedTuple):
    """A line, with its place in the table and the names of its groups."""

    number: int
    analysis: Analysis
    line: Line
    group: str
    row: str
    names: tuple[str, ...]

    @property
    def place(self) -> dict[str, Any]:
        return {"group": self.group, "row": self.row, "arm": self.names[0], "versus": self.names[1]}

    def cell(self, numbers: Iterable[_Number], **more: Any) -> Cell:
        fields = {"output": NAME, "population": "", "line": self.number, **self.place, **more}
        return cell_of(Result(**fields, **each._asdict()) for each in numbers)


@dataclass(frozen=True)
class Layout:
    """`groups` names group 1 and group 2. A lone group's name may be empty."""

    analyses: Sequence[Analysis]
    groups: tuple[str, str]
    decimals: int | None
    per: float

    def table(self) -> Table:
        placed = list(self._placed())
        filled = [self._count_cells(each) | self._answer_cells(each) for each in placed]
        used = {key for cells in filled for key in cells}
        columns = {key: column for key, column in self._columns(used).items() if key in used}
        rows = [
            Row(
                label=each.row,
                groups=(each.group,) if each.group else (),
                cells=tuple(cells.get(key, BLANK) for key in columns if cells),
                heading=not cells and not each.group,
            )
            for each, cells in zip(placed, filled, strict=True)
        ]
        return Table(
            name=NAME,
            columns=tuple(columns.values()),
            rows=tuple(rows),
            methods=tuple(dict.fromkeys(analysis.method for analysis in self.analyses)),
            calculations=tuple(filter(None, map(_calculation, placed))),
            undefined=tuple(Undefined(**each.place, reason=each.line.reason) for each in placed if each.line.reason),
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

    def _placed(self) -> Iterator[_Placed]:
        """A row's label says what the column's heading cannot."""
        number = 0
        # Methods side by side often have the same strata, which then stand once, under the last of them.
        beneath = [*(repr(analysis.lines[1:]) if analysis.strata else "" for analysis in self.analyses), ""]
        for analysis, own, following in zip(self.analyses, beneath, beneath[1:], strict=False):
            head = ""
            for line in analysis.lines[: 1 if own and own == following else None]:
                measure = line.measure if head else analysis.measure
                label = line.label
                if measure and line.interval and len(self._measures) > 1:
                    label += f": {self._named(measure)}"
                if not head and analysis.level and len(self._levels) > 1:
                    label += f" ({_level(analysis)})"
                number += 1
                yield _Placed(number, analysis, line, head, label, self._names(analysis))
                head = head or label

    def _columns(self, used: set[str]) -> dict[str, Column]:
        first, second = self.groups
        columns = {}
        for key, spanner in (("risk", "n/N (%)"), ("rate", "Events/time")):
            for name in (*self.groups, ""):
                columns[f"{key} {name}"] = Column(
                    heading=name or spanner, above=(Heading(spanner),) if name else (), arm=name
                )
        for key, heading in zip(_PAIRS, ("Both", f"{first} only", f"{second} only", "Neither"), strict=True):
            columns[key] = Column(heading=heading, above=(Heading("Pairs with the outcome"),))
        measure = self._named(next(iter(self._measures))) if len(self._measures) == 1 else "Estimate"
        level = next(iter(self._levels)) if len(self._levels) == 1 else "interval"
        columns["interval"] = Column(heading=f"{measure} ({level})" if self._levels else measure)
        columns |= {key: Column(heading=heading) for key, heading in _FURTHER.items()}
        if used & {"p_less", "p_greater"}:
            return columns | {
                key: Column(heading=heading, above=(Heading("p-value"),)) for key, heading in _SIDES.items()
            }
        return columns | {"p_value": Column(heading="p-value")}

    def _names(self, analysis: Analysis) -> tuple[str, ...]:
        """Beside comparisons, nothing says which of their groups a lone group is."""
        return ("", "") if len(analysis.line.counts) == 1 and self.groups[1] else self.groups

    def _count_cells(self, placed: _Placed) -> dict[str, Cell]:
        poisson, cells = placed.analysis.poisson, {}
        for name, fraction in zip(placed.names, placed.line.counts, strict=False):
            if fraction:
                key = f"{'rate' if poisson else 'risk'} {name}"
                cells[key] = placed.cell(_fraction(fraction, poisson), arm=name, versus="")
        for key, count in zip(_PAIRS, placed.line.pairs, strict=False):
            cells[key] = placed.cell([_Number(key, count, formats.plain(count))])
        return cells

    def _answer_cells(self, placed: _Placed) -> dict[str, Cell]:
        analysis, line, cells = placed.analysis, placed.line, {}
        measure, method = line.measure or analysis.measure, analysis.method.key
        if measure and line.interval:
            numbers = (self._on_the_scale(measure, name, value) for name, value in line.interval.items())
            observed = "lower" not in line.interval and line.counts  # no method gave a stratum's observed value
            cells["interval"] = (
                placed.cell(numbers) if observed else placed.cell(numbers, method=method, level=analysis.level)
            )
        for name, value in line.numbers.items():
            if measure and name in ("null", "se"):
                number = self._on_the_scale(measure, name, value)
            else:
                number = _further(name, value, line.places)
            cells[name] = placed.cell([number], method=method)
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


def _calculation(placed: _Placed) -> Calculation | None:
    """A stratum's own row rests on its counts, and every other row on all of the analysis's."""
    analysis, line = placed.analysis, placed.line
    lines = [line] if placed.group and line.counts else analysis.strata or [analysis.line]
    pairs: dict[str, tuple[float, ...]] = {name: (count,) for name, count in zip(_PAIRS, line.pairs, strict=False)}
    counts = pairs or _by_argument(lines, analysis.poisson)
    strata = tuple(each.label for each in lines) if analysis.strata else ()
    return Calculation(**placed.place, method=analysis.method.key, counts=counts, strata=strata) if counts else None


def _by_argument(lines: Sequence[Line], poisson: bool) -> dict[str, tuple[float, ...]]:
    """The counts as a catalogue function names them."""
    groups = list(zip(*(line.counts for line in lines), strict=True))
    return {
        f"{letter}{number if len(groups) > 1 else ''}": values
        for number, group in enumerate(groups, start=1)
        for letter, values in zip("xt" if poisson else "xn", zip(*filter(None, group), strict=True), strict=False)
    }


def _level(analysis: Analysis) -> str:
    if support := analysis.options.get("support"):
        return f"1/{formats.plain(round(support, 3))} SI"
    return f"{formats.plain(round(100 * (analysis.level or 0), 8))}% CI"


def _fraction(fraction: Fraction, poisson: bool) -> Iterator[_Number]:
    x, n = fraction
    yield _Number("n", x, formats.plain(x))
    yield _Number(
        "denominator", n, formats.plain(n if n % 1 == 0 else float(f"{n:.6g}"))
    )  # a time has no end of digits
    if not poisson:
        percent = 100 * x / n if n else math.nan
        yield _Number("pct", percent, formats.percent(percent, 1))


def _further(name: str, value: float, places: int) -> _Number:
    if name in _SIDES:
        return _Number(name, value, formats.p_value(value, 4))
    if name == "weight":
        return _Number(name, 100 * value, formats.fixed(100 * value, 1))
    return _Number(name, value, formats.plain(value) if name == "df" else formats.fixed(value, places))
