"""Version 1 of results.csv and outputs.json. This module is frozen: it describes files that users have stored.

Those files hold no layout, so it is worked out here from the ten types that release 0.1.0 had, by that release's rules.
No other code may do so. The model can change freely, as long as these functions still give and take it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from fourfold.results._description import Description, Run
from fourfold.results._layout import (
    CellForm,
    CellLayout,
    ColumnLayout,
    Denominator,
    FigureLayout,
    HeadingLayout,
    Layout,
    RowLayout,
    listing_layout,
    record_row,
    with_headings,
)
from fourfold.results._measures import MEASURES, Measure
from fourfold.results._paths import ROW, Level, labels_of
from fourfold.results._rows import Result

COLUMNS = (
    *("version", "output", "population", "line", "group", "row", "arm", "versus", "statistic", "value", "text"),
    *("method", "level", "null"),
)
_TYPES = (
    *("counts", "summary", "responder", "sensitivity", "subgroups", "shift", "vaccine-efficacy", "terms", "rates"),
    "listing",
)
# The fields of outputs.json. True keeps a field whole.
_COMPARISON = {"measure", "method", "strata", "weighting", "weights", "gamma", "test", "margin", "better"}
_ENDPOINT = {"name", "label", "missing", "missing_subjects"}
_VARIATION = dict.fromkeys(("row", "changes", "population_label"), True) | {
    "endpoint": _ENDPOINT,
    "comparison": _COMPARISON,
}
_SETTINGS = dict.fromkeys(
    ("level", "interval", "events", "by", "worst", "sort", "sort_arm", "min_percent", "count", "per",
     "threshold", "figure"),
    True,
) | {"comparison": _COMPARISON, "endpoints": {"__all__": _ENDPOINT}, "variations": {"__all__": _VARIATION}}  # fmt: skip
_OUTPUT: Any = dict.fromkeys(
    ("name", "type", "number", "title", "population", "population_label", "arms", "control", "stub", "columns",
     "footnotes", "sources", "undefined", "disagreements", "records"),
    True,
) | {
    "settings": _SETTINGS,
    "calculations": {"__all__": {"group", "row", "arm", "versus", "method", "counts", "strata", "left_out"}},
}  # fmt: skip
_RUN: Any = dict.fromkeys(("version", "fourfold", "time", "study", "study_file", "paper"), True) | {
    "outputs": {"__all__": _OUTPUT}
}

# The order of a cell's numbers, and what stands before and after one that is not the first.
_ORDER = (
    *("big_n", "n", "denominator", "pct", "mean", "sd", "median", "q1", "q3", "min", "max", "person_years"),
    *("estimate", "lower", "upper", "p_value", "p_less", "p_greater", "decision"),
)
_PUNCTUATION = {
    "denominator": ("/", ""),
    "pct": (" (", ")"),
    "sd": (" (", ")"),
    "lower": (" (", ""),
    "upper": (", ", ")"),
}
_CONTINUOUS = ("mean", "median", "q1", "min")
_ANALYSED = "Subjects in the analysis"


def run_bytes(run: Run) -> bytes:
    return run.model_copy(update={"version": 1}).model_dump_json(indent=1, include=_RUN).encode() + b"\n"


def holds_description(output: Description) -> bool:
    """Whether outputs.json of version 1 has a place for all of this description."""
    if output.type not in _TYPES or any(each.missing_subjects is None for each in output.settings.endpoints):
        return False
    return output.model_dump(exclude_defaults=True) == output.model_dump(exclude_defaults=True, include=_OUTPUT)


def holds_layout(layout: Layout, results: Sequence[Result], output: Description) -> bool:
    """Whether these results, read back from files of version 1, would be printed just as `layout` says."""

    def printed(each: Layout) -> tuple[object, ...]:
        rows = [(labels_of(row.path), *row[1:]) for row in each.rows]
        return each.kind, each.stub, rows, each.columns, set(each.cells), each.figures, each.statistics

    known = output.type == "listing" or all(result.statistic in _ORDER for result in results)
    return output.type in _TYPES and known and printed(layout) == printed(layout_of(results, output))


def layout_of(results: Sequence[Result], output: Description | None) -> Layout:
    """The layout of one output. `output` is None for a results.csv with no outputs.json beside it."""
    is_listing = output.type == "listing" if output else all(result.statistic != "big_n" for result in results)
    if not is_listing:
        return _table_layout(results, output)
    headings = dict(output.columns) if output else {}
    for result in results:
        headings.setdefault(result.statistic, result.statistic)
    return listing_layout((record_row(line[0]) for line in _lines(results)), headings, results)


class _Place(NamedTuple):
    """The column in which a result stands."""

    arm: str
    versus: str = ""
    p_value: bool = False


def _own_column(result: Result) -> _Place:
    return _Place(result.arm, result.versus, bool(result.versus) and result.statistic == "p_value")


def _lines(results: Iterable[Result]) -> list[list[Result]]:
    lines = defaultdict(list)
    for result in results:
        lines[result.line, result.group, result.row].append(result)
    return [lines[key] for key in sorted(lines, key=lambda key: key[0])]


def _table_layout(results: Sequence[Result], output: Description | None) -> Layout:
    """Arms run across the page. Comparisons get columns where they share a line with the arms' own numbers."""
    lines = _lines(result for result in results if result.statistic != "big_n")
    beside = any(len({bool(result.versus) for result in line}) == 2 for line in lines)
    columns = _columns(results, output, beside=beside)
    position = {place: index for index, place in enumerate(columns)}
    paths = (tuple(Level(ROW, each, each) for each in filter(None, (line[0].group, line[0].row))) for line in lines)
    rows = tuple(with_headings(map(RowLayout, paths)))
    sizes = {(r.group, r.row, r.arm): int(r.value or 0) for r in results if r.statistic in ("n", "big_n")}
    cells = []
    for row, line in zip((index for index, row in enumerate(rows) if not row.heading), lines, strict=True):
        placed = defaultdict(list)
        for result in line:
            placed[_own_column(result) if beside else _Place(result.arm)].append(result)
        cells += [_cell(row, position[place], found, sizes, output) for place, found in placed.items()]
    return Layout(
        stub=output.stub if output else (),
        rows=rows,
        columns=tuple(columns.values()),
        cells=tuple(cells),
        figures=_figures(output, list(columns.values())) if output and rows else (),
    )


def _columns(results: Sequence[Result], output: Description | None, *, beside: bool) -> dict[_Place, ColumnLayout]:
    sized = [result.arm for result in results if result.statistic == "big_n"]
    arms = list(dict.fromkeys([*(output.arms if output else sized), *(result.arm for result in results)]))
    if output is None:
        arms.sort(key=lambda arm: arm == "Total")
    above = (HeadingLayout("n/N (%)"),) if any(result.statistic == "denominator" for result in results) else ()
    columns = {
        _Place(arm): ColumnLayout((*above, HeadingLayout(arm, arm if arm in sized else None)), arm) for arm in arms
    }
    comparisons = [result for result in results if result.versus] if beside else []
    if comparisons:
        first = next((result for result in comparisons if result.level), comparisons[0])
        measure = _measure(first) or Measure("", "Comparison", "plain")
        spanner = HeadingLayout(measure.heading(first.versus, first.level))
        for place in sorted(set(map(_own_column, comparisons)), key=lambda place: (arms.index(place.arm), place)):
            own = HeadingLayout("p-value" if place.p_value else place.arm)
            columns[place] = ColumnLayout((spanner, own), place.arm, place.versus)
    return columns


def _measure(result: Result) -> Measure | None:
    if result.statistic not in ("estimate", "lower", "upper"):
        return None
    if result.versus and result.row.startswith("Efficacy vs "):
        return MEASURES["efficacy"]
    return MEASURES.get(result.method.partition(":")[0].removeprefix("common_") or "rate")


def _cell(
    row: int, column: int, results: list[Result], sizes: dict[tuple[str, str, str], int], output: Description | None
) -> CellLayout:
    results = sorted(results, key=lambda r: _ORDER.index(r.statistic) if r.statistic in _ORDER else len(_ORDER))
    first, form = results[0], _form(results)
    denominator = None
    if "pct" in form.statistics and "denominator" not in form.statistics:
        of_analysed = output is not None and output.type in ("responder", "shift", "vaccine-efficacy")
        size = sizes.get(("", _ANALYSED if of_analysed else "", first.arm))
        denominator = None if size is None else Denominator(_ANALYSED if of_analysed else "N", size)
    sample_size = sizes.get((first.group, "n", first.arm)) if first.statistic in _CONTINUOUS else None
    return CellLayout(row, column, first.line, first.arm, first.versus, form, _measure(first), denominator, sample_size)


def _form(results: Sequence[Result]) -> CellForm:
    statistics, shown = tuple(r.statistic for r in results), [r for r in results if r.text]
    if not shown:
        return CellForm(statistics, (), ("",))
    if all(result.text == "NE" for result in shown):
        shown = shown[:1]
    texts = ["(" if shown[0].statistic == "lower" and shown[1:] else "", ""]
    for result in shown[1:]:
        before, after = _PUNCTUATION.get(result.statistic, (", ", ""))
        texts[-1] += before
        texts.append(after)
    return CellForm(statistics, tuple(result.statistic for result in shown), tuple(texts))


def _figures(output: Description, columns: Sequence[ColumnLayout]) -> tuple[FigureLayout, ...]:
    comparison, compared = output.settings.comparison, [column for column in columns if column.versus]
    if not (output.settings.figure and comparison and compared):
        return ()
    options = {
        "axis_label": compared[0].headings[0].text,
        "ratio": comparison.measure.endswith("ratio"),
        "margin": comparison.margin,
    }
    return (FigureLayout("forest", output.settings.figure, options, better=comparison.better),)
