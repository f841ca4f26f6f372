"""Compares what each figure draws with its output's results, which the reference has checked."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from fourfold.qualify._checking import Seen
from fourfold.qualify._printout import squeezed
from fourfold.qualify._readback import forest_marks, heat_map_cells, profile_points, survival_curves
from fourfold.results import Result

_INTERVAL = ("estimate", "lower", "upper")
_Places = dict[tuple[str, str, str, str], dict[str, Result]]  # by group, row, arm and control, and then statistic


def marks_seen(name: str, kind: str, plots: Sequence[Any], results: Sequence[Result]) -> Iterator[Seen]:
    """`plots` are the figure's pages."""
    places: _Places = defaultdict(dict)
    for each in results:
        places[each.group, each.row, each.arm, each.versus][each.statistic] = each
    for what, expected, drawn in _KINDS[kind](plots, dict(places)):
        yield Seen(f"{name}: {what}", expected, drawn)


_Compared = Iterator[tuple[str, Any, Any]]


def _values(own: dict[str, Result], *statistics: str) -> list[float]:
    return [math.nan if each not in own or (value := own[each].value) is None else value for each in statistics]


def _forest(plots: Sequence[Any], places: _Places, *, has_dots: bool = False) -> _Compared:
    """A dot plot leaves out the row of any event, and prints no numbers."""
    drawn = defaultdict(list)
    for mark in (mark for plot in plots for mark in forest_marks(plot)):
        drawn[squeezed(mark.series)].append(mark)
    arms = list(dict.fromkeys(arm for (_, row, arm, versus) in places if row and not versus))
    due = defaultdict(list)
    for (group, row, arm, versus), own in places.items():
        if has_dots and row.startswith("Subjects with any"):
            continue
        if versus and math.isfinite(_values(own, "estimate")[0]):
            beside = (places.get((group, row, each, ""), {}) for each in (versus, arm))
            texts = [result.text for each in (*beside, own) for result in each.values() if not has_dots]
            due[squeezed(f"{arm} vs {versus}")].append((group, row, _values(own, *_INTERVAL), texts))
        elif has_dots and "pct" in own:
            due[str(arms.index(arm))].append((group, row, _values(own, "pct"), []))
    counts = ({series: len(own) for series, own in side.items()} for side in (due, drawn))
    yield "the number of marks in each series", next(counts), next(counts)
    for series, marks in due.items():
        for (group, row, values, texts), mark in zip(marks, drawn[series], strict=False):
            limits = (whole if math.isnan(end) else end for end, whole in zip(mark.limits, values[1:], strict=False))
            yield f"the mark of {series} in '{row}'", values, [mark.value, *limits]
            words = ".*".join(re.escape(squeezed(each)) for each in (*row.split()[:1], *texts))
            whole = (each.text for place, cell in places.items() if place[:2] == (group, row) for each in cell.values())
            is_spare = _digits(mark.row) > _digits("".join([row, *whole]))
            is_right = bool(re.match(words, mark.row)) and not is_spare
            yield f"whether the words beside it are those of '{row}', and no more", True, is_right


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def _dot_plot(plots: Sequence[Any], places: _Places) -> _Compared:
    return _forest(plots, places, has_dots=True)


def _profile(plots: Sequence[Any], places: _Places) -> _Compared:
    due = {
        (group, arm): _values(own, *_INTERVAL, "n")
        for (group, row, arm, _), own in places.items()
        if row == "Points of the figure"
    }
    drawn = {
        (f"{page} | {visit}" if page else visit, arm): values
        for plot in plots
        for page, visit, arm, values in profile_points(plot)
    }
    yield "the visits and arms", sorted(due), sorted(drawn)
    visits = (list(dict.fromkeys(visit for visit, _ in side)) for side in (due, drawn))
    yield "the order of the visits", next(visits), next(visits)
    for (visit, arm), values in due.items():
        yield f"the estimate, limits and subjects of {arm} at {visit}", values, drawn.get((visit, arm))


def _kaplan_meier(plots: Sequence[Any], places: _Places) -> _Compared:
    due: dict[tuple[str, str], tuple[list[Any], list[float], list[str]]] = defaultdict(lambda: ([], [], []))
    for (group, row, arm, _), own in places.items():
        page, _, part = group.rpartition(" | ")
        if part == "Curve":
            due[page, arm][0].append([float(row), *_values(own, "estimate")])
            due[page, arm][1].extend([float(row)] if own["censored"].value else [])
        elif part == "At risk":
            due[page, arm][2].append(own["at_risk"].text)
    drawn = [curve for plot in plots for curve in survival_curves(plot)]
    yield "the number of curves", len(due), len(drawn)
    for (_, arm), curve in zip(due, drawn, strict=False):
        for what, expected, actual in zip(
            ("steps", "censored times", "numbers at risk"), due[_, arm], curve, strict=True
        ):
            yield f"the {what} of {arm}", expected, actual


def _heat_map(plots: Sequence[Any], places: _Places) -> _Compared:
    """A cell's shade is named in the key by the range of its p-values."""
    due = {}
    for p in (each for own in places.values() for name, each in own.items() if name.startswith("p_")):
        shifts = {level.variable: level.value for level in p.row_path}
        if shifts.keys() >= {"control_shift", "arm_shift"}:
            due[f"{p.arm} vs {p.versus}", shifts["control_shift"], shifts["arm_shift"]] = p.value
    cells = [cell for plot in plots for cell in heat_map_cells(plot)]
    yield "the pages", list(dict.fromkeys(title for title, *_ in due)), list(dict.fromkeys(t for t, *_ in cells))
    wrong = [(title, y, x) for title, y, x, shade, text in cells if not _is_shown(due.get((title, y, x)), shade, text)]
    yield f"the cells with a wrong shade or text, of {len(cells)}", [], wrong


def _is_shown(p: float | None, shade: str, text: str) -> bool:
    if p is None:
        return False
    least, most = re.search(r"([\d.]+) ≤|≥ ([\d.]+)|$", shade), re.search(r"< ([\d.]+)", shade)
    assert least is not None
    is_shaded = float(least[1] or least[2] or 0) <= p < (float(most[1]) if most else math.inf)
    if text.startswith(("<", ">")):
        return is_shaded and (p < float(text[1:])) == (text[0] == "<")
    return is_shaded and (not text or abs(float(text) - p) <= 0.5001 * 10 ** -len(text.partition(".")[2]))


_KINDS: dict[str, Callable[[Sequence[Any], _Places], _Compared]] = {
    "forest": _forest,
    "dot-plot": _dot_plot,
    "profile": _profile,
    "kaplan-meier": _kaplan_meier,
    "heat-map": _heat_map,
}
