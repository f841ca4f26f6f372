"""Analyses as results and their layout, with only the columns that some row fills."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from fourfold.reporting._lone_table import NAME
from fourfold.reporting._tabulate._analyses import Analysis, AnalysisRow
from fourfold.results import (
    FORMS,
    ROW,
    STATISTICS,
    Calculation,
    CellLayout,
    ColumnLayout,
    Form,
    HeadingLayout,
    Layout,
    Level,
    Measure,
    NumberFormats,
    Printer,
    Result,
    RowLayout,
    Statistic,
    Undefined,
    form_of,
    formats,
)

_PAIRS = ("both", "only1", "only2", "neither")
_OWN_STATISTICS = (
    # A time stands as a denominator, and ratesci may add a half to a count.
    STATISTICS["n"]._replace(kind="plain"),
    STATISTICS["denominator"]._replace(kind="plain"),
    Statistic("both", "Pairs with the outcome in both", "plain", observed=True),
    Statistic("only1", "Pairs with the outcome in the first only", "plain", observed=True),
    Statistic("only2", "Pairs with the outcome in the second only", "plain", observed=True),
    Statistic("neither", "Pairs with the outcome in neither", "plain", observed=True),
    Statistic("subjects", "Subjects", "count", observed=True),
    Statistic("weight", "Weight, %", "fixed", 1),
    Statistic("cluster_weight", "Weight", "fixed", 3),
    Statistic("df_denominator", "Denominator degrees of freedom", "plain"),
    Statistic("null", "Null value", "plain"),
    Statistic("adjusted_p", "Adjusted p-value", "p"),
)
_PRINTER = Printer(NumberFormats(), STATISTICS | {each.name: each for each in _OWN_STATISTICS})
_BEFORE = {"subjects": "Subjects", "events": "Events"}
_AFTER = {
    "se": "SE",
    "weight": "Weight, %",
    "cluster_weight": "Weight",
    "statistic": "Statistic",
    "df": "df",
    "df_denominator": "Denominator df",
    "null": "Null value",
}
_SIDES = {"p_value": "Two-sided", "p_less": "Less", "p_greater": "Greater"}
_OVER_TIME, _ESTIMATE = form_of("{n}/{denominator}"), form_of("{estimate}")


class _PlacedRow(NamedTuple):
    """A row with its printed label, the label that it stands under, and the names of its two groups."""

    analysis: Analysis
    line: AnalysisRow
    group: str
    row: str
    names: tuple[str, ...]

    @property
    def place(self) -> dict[str, Any]:
        return {"group": self.group, "row": self.row, "arm": self.names[0], "versus": self.names[1]}


class _CellValues(NamedTuple):
    """What one cell shows. `about` are the further fields of its results."""

    form: Form
    values: Mapping[str, float]
    about: Mapping[str, Any]
    measure: Measure | None = None


@dataclass(frozen=True)
class AnalysisGrid:
    """`groups` names group 1 and group 2. A lone group's name may be empty."""

    analyses: Sequence[Analysis]
    groups: tuple[str, str]
    decimals: int | None
    per: float

    def results(self) -> tuple[list[Result], Layout]:
        filled = [self._count_cells(each) | self._answer_cells(each) for each in self._rows]
        columns = self._columns({key for cells in filled for key in cells})
        results, rows, cells = [], [], []
        for row, (placed, own) in enumerate(zip(self._rows, filled, strict=True)):
            path = tuple(Level(ROW, label, label) for label in filter(None, (placed.group, placed.row)))
            rows.append(RowLayout(path, heading=not own))
            for key, (form, values, about, measure) in own.items():
                texts, shown = _PRINTER.cell(form, _shortened(values))
                fields = {"output": NAME, "population": "", "line": row + 1, **placed.place, **about}
                results += [Result(**fields, statistic=name, value=values[name], text=texts[name]) for name in texts]
                address = (row + 1, fields["arm"], fields["versus"])
                cells.append(CellLayout(row, list(columns).index(key), *address, shown, measure))
        layout = Layout(
            rows=tuple(rows), columns=tuple(columns.values()), cells=tuple(cells), statistics=_OWN_STATISTICS
        )
        return results, layout

    def calculations(self) -> tuple[Calculation, ...]:
        return tuple(filter(None, map(_calculation, self._rows)))

    def undefined(self) -> tuple[Undefined, ...]:
        return tuple(Undefined(**each.place, reason=each.line.reason) for each in self._rows if each.line.reason)

    @cached_property
    def _headings(self) -> set[str]:
        """What the estimates are of."""
        measures = (line.measure or each.measure for each in self.analyses for line in each.lines if line.interval)
        return {self._heading(measure) for measure in measures if measure}

    @cached_property
    def _levels(self) -> set[str]:
        return {_level(each) for each in self.analyses if any("lower" in line.interval for line in each.lines)}

    def _heading(self, measure: Measure) -> str:
        is_scaled = measure.scale == "rate" and self.per != 1
        return f"{measure.label} per {formats.plain(self.per)}" if is_scaled else measure.heading()

    @cached_property
    def _rows(self) -> list[_PlacedRow]:
        """A row's label says what the column's heading cannot."""
        rows = []
        # Methods side by side often have the same strata, which then stand once, under the last of them.
        beneath = [*(repr(analysis.lines[1:]) if analysis.strata else "" for analysis in self.analyses), ""]
        for analysis, own, following in zip(self.analyses, beneath, beneath[1:], strict=False):
            # Beside comparisons, nothing says which of their groups a lone group is.
            is_apart = len(analysis.line.counts) == 1 and self.groups[1]
            names = ("", "") if is_apart or analysis.design == "model" else self.groups
            head = ""
            for line in analysis.lines[: 1 if own and own == following else None]:
                measure = line.measure if head else analysis.measure
                label = line.label
                if measure and line.interval and len(self._headings) > 1:
                    label += f": {self._heading(measure)}"
                if not head and analysis.level and len(self._levels) > 1:
                    label += f" ({_level(analysis)})"
                rows.append(_PlacedRow(analysis, line, head, label, names))
                head = head or label
        return rows

    def _columns(self, used: set[str]) -> dict[str, ColumnLayout]:
        def column(*headings: str, arm: str = "") -> ColumnLayout:
            return ColumnLayout(tuple(map(HeadingLayout, filter(None, headings))), arm)

        first, second = self.groups
        columns = {
            f"{key} {name}": column(spanner, name, arm=name)
            for key, spanner in (("risk", "n/N (%)"), ("rate", "Events/time"))
            for name in (*self.groups, "")
        }
        for key, heading in zip(_PAIRS, ("Both", f"{first} only", f"{second} only", "Neither"), strict=True):
            columns[key] = column("Pairs with the outcome", heading)
        measure = next(iter(self._headings)) if len(self._headings) == 1 else "Estimate"
        level = next(iter(self._levels)) if len(self._levels) == 1 else "interval"
        headings = {**_BEFORE, "interval": f"{measure} ({level})" if self._levels else measure, **_AFTER}
        columns |= {key: column(heading) for key, heading in headings.items()}
        if used & {"p_less", "p_greater"}:
            columns |= {key: column("p-value", heading) for key, heading in _SIDES.items()}
        else:
            columns["p_value"] = column("p-value")
        columns["adjusted_p"] = column("Adjusted p-value")
        return {key: each for key, each in columns.items() if key in used}

    def _count_cells(self, placed: _PlacedRow) -> dict[str, _CellValues]:
        key, form = ("rate", _OVER_TIME) if placed.analysis.poisson else ("risk", FORMS["fraction"])
        cells = {}
        for name, fraction in zip(placed.names, placed.line.counts, strict=False):
            if fraction:
                x, n = fraction
                values = {"n": x, "denominator": n, "pct": 100 * x / n if n else math.nan}
                cells[f"{key} {name}"] = _CellValues(form, values, {"arm": name, "versus": ""})
        for name, count in zip(_PAIRS, placed.line.pairs, strict=False):
            cells[name] = _CellValues(form_of(f"{{{name}}}"), {name: count}, {})
        return cells

    def _answer_cells(self, placed: _PlacedRow) -> dict[str, _CellValues]:
        analysis, line, cells = placed.analysis, placed.line, {}
        measure, method = line.measure or analysis.measure, {"method": analysis.method.key}
        scale = {"percent": 100, "rate": self.per}.get(measure.scale, 1) if measure else 1
        places = {"statistic": line.places, "cluster_weight": line.places}
        if measure:
            places |= dict.fromkeys(("estimate", "lower", "upper", "se"), self._places(measure))
        if line.interval:
            forms = (FORMS["interval"], FORMS["limits"], _ESTIMATE)
            form = next(each for each in forms if line.interval.keys() >= set(each.statistics))
            values = {name: scale * value for name, value in line.interval.items()}
            is_observed = "lower" not in values and line.counts  # no method gave a stratum's observed value
            about: Mapping[str, Any] = {} if is_observed else {**method, "level": analysis.level}
            cells["interval"] = _CellValues(form.with_places(places), values, about, measure)
        for name, value in line.numbers.items():
            values = {name: value * {"null": scale, "se": scale, "weight": 100}.get(name, 1)}
            about = {} if _PRINTER.statistics[name].observed else method
            cells[name] = _CellValues(form_of(f"{{{name}}}").with_places(places), values, about)
        return cells

    def _places(self, measure: Measure) -> int:
        if self.decimals is not None:
            return self.decimals
        return self._rate_places if measure.scale == "rate" else _PRINTER.formats.places(measure)

    @cached_property
    def _rate_places(self) -> int:
        """A rate has no natural unit, so the smallest interval's larger end gets three significant digits."""
        measured = ((row.line, row.line.measure if row.group else row.analysis.measure) for row in self._rows)
        rates = (line for line, measure in measured if measure and measure.scale == "rate")
        ends = (max((abs(v) for v in line.interval.values() if math.isfinite(v)), default=0) for line in rates)
        smallest = self.per * min(filter(None, ends), default=1)
        return max(2 - math.floor(math.log10(smallest)), 1)


def _shortened(values: Mapping[str, float]) -> Mapping[str, float]:
    """A time has no end of digits, so six are printed."""
    time = values.get("denominator", 0)
    return {**values, "denominator": float(f"{time:.6g}")} if time % 1 else values


def _calculation(placed: _PlacedRow) -> Calculation | None:
    """A stratum's own row rests on its counts, and every other row on all of the analysis's."""
    analysis, line = placed.analysis, placed.line
    lines = [line] if placed.group and line.counts else analysis.strata or [analysis.line]
    pairs: dict[str, tuple[float, ...]] = {name: (count,) for name, count in zip(_PAIRS, line.pairs, strict=False)}
    counts = pairs or _by_argument(lines, analysis.poisson)
    strata = tuple(each.label for each in lines) if analysis.strata else ()
    return Calculation(**placed.place, method=analysis.method.key, counts=counts, strata=strata) if counts else None


def _by_argument(lines: Sequence[AnalysisRow], poisson: bool) -> dict[str, tuple[float, ...]]:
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
