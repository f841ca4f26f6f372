"""Where a result comes from: the records and the arms that the study file chose for its row and its column."""

from typing import NamedTuple

from fourfold.analysis._columns import arm_columns
from fourfold.analysis._selection import RowSource
from fourfold.analysis.outputs import Output
from fourfold.results import ARM, PART, ROW, SPANNER, VARIABLE, Result, labels_of
from fourfold.study import Definitions


class _PartSources(NamedTuple):
    headings: tuple[str, ...]
    rows: dict[tuple[str, ...], RowSource | None]


class Sources:
    """Says which records and arms lie behind each result of one output."""

    def __init__(self, output: Output, study: Definitions) -> None:
        self._parts = _parts(output, study, ())
        values = list(map(str, study.arms))
        self._arms = {
            labels_of(column.path): tuple(values[arm] for arm in sorted(column.arms))
            for part in output.analyses()
            for column in arm_columns(study, part.column_keys)
        }

    def records(self, result: Result) -> RowSource | None:
        """The records that a result's row rests on. None where it has several sources, or where that is not known."""
        headings = tuple(level.label for level in result.row_path if level.variable == PART)
        labels = tuple(level.label for level in result.row_path if level.variable in (ROW, VARIABLE))
        found = []
        for part in (each for each in self._parts if each.headings == headings):
            known = (labels[:depth] for depth in range(len(labels), -1, -1) if labels[:depth] in part.rows)
            found.append(part.rows[next(known)])
        return found[0] if found and all(each == found[0] for each in found) else None

    def arms(self, result: Result) -> tuple[str, ...]:
        """The values of the treatment variable in the result's column."""
        return self._arms.get(tuple(each.label for each in result.column_path if each.variable in (SPANNER, ARM)), ())


def _parts(output: Output, study: Definitions, headings: tuple[str, ...]) -> list[_PartSources]:
    if not output.sections:
        return [_PartSources(headings, output.row_sources(study))]
    return [
        each for part in output.sections for each in _parts(part, study, (*headings, *filter(None, [part.heading])))
    ]
