"""The shapes that a table can take. Each is read from the results alone, so a bare results.csv has one too."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from fourfold.results import TOTAL, Description, Result, formats
from fourfold.tables._cells import cell_of
from fourfold.tables._model import BLANK, Cell, Column, Heading, Row

_DECIMAL = re.compile(r"-?\d+(\.\d+)?")


class Shape(NamedTuple):
    stub: tuple[str, ...]
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]


class _Place(NamedTuple):
    """The column in which a result stands."""

    arm: str
    versus: str = ""
    p_value: bool = False


def summary_shape(results: Sequence[Result], description: Description | None) -> Shape:
    """Arms across the page. Comparisons get columns where they share a line with the arms' own numbers."""
    lines = _lines(result for result in results if result.statistic != "big_n")
    big_n = {result.arm: result for result in results if result.statistic == "big_n"}
    arms = _arms(results, description)
    fractions = any(result.statistic == "denominator" for result in results)
    columns = {
        _Place(arm): Column(
            heading=arm, above=(Heading("n/N (%)"),) if fractions else (), arm=arm, big_n=big_n.get(arm)
        )
        for arm in arms
    }
    beside = any(len({bool(result.versus) for result in line}) == 2 for line in lines)
    if beside:
        columns |= _comparison_columns(results, arms)
    rows = _rows(lines, list(columns), _own_column if beside else _under_its_arm)
    return Shape(description.stub if description else (), tuple(columns.values()), rows)


def _lines(results: Iterable[Result]) -> list[list[Result]]:
    lines = defaultdict(list)
    for result in results:
        lines[result.line, result.group, result.row].append(result)
    return [lines[key] for key in sorted(lines, key=lambda key: key[0])]


def _arms(results: Sequence[Result], description: Description | None) -> list[str]:
    declared = description.arms if description else [result.arm for result in results if result.statistic == "big_n"]
    arms = dict.fromkeys([*declared, *(result.arm for result in results)])
    return list(arms) if description else sorted(arms, key=lambda arm: arm == TOTAL)


def _under_its_arm(result: Result) -> _Place:
    return _Place(result.arm)


def _own_column(result: Result) -> _Place:
    return _Place(result.arm, result.versus, bool(result.versus) and result.statistic == "p_value")


def _comparison_columns(results: Sequence[Result], arms: list[str]) -> dict[_Place, Column]:
    comparisons = [result for result in results if result.versus]
    spanner = _spanner(next((result for result in comparisons if result.level), comparisons[0]))
    places = sorted({_own_column(result) for result in comparisons}, key=lambda place: (arms.index(place.arm), place))
    return {
        place: Column(
            heading="p-value" if place.p_value else place.arm,
            above=(Heading(spanner),),
            arm=place.arm,
            versus=place.versus,
        )
        for place in places
    }


def _spanner(comparison: Result) -> str:
    measure = comparison.method.partition(":")[0].removeprefix("common_")
    return formats.comparison_label(measure, comparison.versus, comparison.level)


def _rows(lines: list[list[Result]], places: list[_Place], place_of: Callable[[Result], _Place]) -> tuple[Row, ...]:
    rows = []
    heading = ""  # the label that an indented row would now stand under
    for line in lines:
        group, label = line[0].group, line[0].row
        if group and group != heading:
            rows.append(Row(label=group, heading=True))
        heading = group or label
        placed = defaultdict(list)
        for result in line:
            placed[place_of(result)].append(result)
        cells = tuple(cell_of(placed[place]) if place in placed else BLANK for place in places)
        rows.append(Row(label=label, groups=(group,) if group else (), cells=cells))
    return tuple(rows)


def listing_shape(results: Sequence[Result], description: Description | None) -> Shape:
    """One row a record, under a heading for its arm. The first variable is the row's label."""
    headings = dict(description.columns) if description else {}
    worded = set()
    for result in results:
        headings.setdefault(result.statistic, result.statistic)
        if result.text and (result.value is None or not _DECIMAL.fullmatch(result.text)):
            worded.add(result.statistic)
    first, *others = headings
    rows: list[Row] = []
    for line in _lines(results):
        record, arm = {result.statistic: result for result in line}, line[0].arm
        if not rows or rows[-1].group != arm:
            rows.append(Row(label=arm, heading=True))
        label = record[first].text if first in record else ""
        rows.append(
            Row(
                label=label,
                groups=(arm,),
                cells=tuple([_listed(record.get(name), number=name not in worded) for name in others]),
                repeated=rows[-1].group == arm and rows[-1].label == label,
                label_result=record.get(first),
            )
        )
    columns = tuple(Column(heading=headings[name], text=name in worded) for name in others)
    return Shape((headings[first],), columns, tuple(rows))


def _listed(result: Result | None, *, number: bool) -> Cell:
    if result is None:
        return BLANK
    return Cell(("", result.text, "") if number and result.text else (result.text,), (result,))
