"""One output's results as analyses. Those of one analysis have the same records, groupings and method."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fourfold.analysis import RowSource, Sources
from fourfold.reporting._ars._definitions import Json, Register, SharedDefinitions
from fourfold.results import ARM, SPANNER, STATISTIC, Level, Result, find_statistic, formats, path_text, stored
from fourfold.study import Definitions
from fourfold.tables import Table

# The standard requires both, and a study file has neither.
NOT_STATED = {"reason": "AnalysisReasonEnum", "purpose": "AnalysisPurposeEnum"}


class _Kind(NamedTuple):
    """What the results of one analysis share. `labels` are the levels of their rows that no variable stands behind."""

    labels: tuple[str, ...]
    variables: tuple[str, ...]
    population: str
    is_size: bool
    has_arm: bool
    has_versus: bool
    method: str
    level: float | None
    null: float | None


def _is_group(level: Level) -> bool:
    """A dataset's variable is in upper case. Its row of missing values, or of all values, has no value."""
    return not level.variable.islower() and bool(level.variable and level.value)


def _groups_of(result: Result) -> list[Level]:
    return [level for level in (*result.row_path, *result.column_path) if _is_group(level)]


def _kind_of(result: Result) -> _Kind:
    named = (level for level in (*result.row_path, *result.column_path) if not _is_group(level))
    labels = tuple(level.label for level in named if level.variable not in (STATISTIC, ARM, SPANNER))
    return _Kind(
        labels if result.row_path else (*filter(None, (result.group, result.row)), *labels),
        tuple(level.variable for level in _groups_of(result)),
        result.population,
        result.statistic == "big_n",
        bool(result.arm),
        bool(result.versus),
        result.method,
        result.level,
        result.null,
    )


def _by_analysis(results: Sequence[Result]) -> Iterator[tuple[_Kind, list[Result]]]:
    """Rows such as `n` and `Mean (SD)` make one analysis. Rows that repeat a statistic make one each."""
    kinds: dict[_Kind, list[Result]] = defaultdict(list)
    for result in results:
        kinds[_kind_of(result)].append(result)
    for kind, own in kinds.items():
        rows: dict[tuple[str, ...], list[Result]] = defaultdict(list)
        for result in own:
            rows[tuple(level.label for level in result.row_path if level.variable == STATISTIC)].append(result)
        places = {(*_groups_of(each), each.arm, each.versus, each.statistic) for each in own}
        if len(rows) > 1 and len(places) == len(own):
            yield kind, own
        else:
            yield from ((kind._replace(labels=(*kind.labels, *labels)), each) for labels, each in rows.items())


@dataclass(frozen=True)
class OutputAnalyses:
    """`sources` is None for an output that an earlier run made."""

    table: Table
    study: Definitions
    sources: Sources | None
    shared: SharedDefinitions
    methods: Register

    def analyses(self, results: Sequence[Result]) -> Iterator[Json]:
        assert self.table.description is not None
        title = self.table.description.title
        columns = {result.arm: result for result in results}
        for number, (kind, own) in enumerate(_by_analysis(results), start=1):
            source = self._source(kind, own[0])
            method = self._method(kind, own)
            rows = [self._result(each, method["id"], source, columns) for each in own]
            groupings = [(group["groupingId"], len(group) > 1) for group in rows[0]["resultGroups"]]
            labels = (*kind.labels, "Subjects in the population") if kind.is_size else kind.labels
            by = f", by {', '.join(kind.variables)}" if kind.variables else ""
            yield {
                "id": f"{self.table.name}_An{number:02}",
                "name": " | ".join((title, *labels)) + by + (f" ({method['name']})" if kind.method else ""),
                **{field: {"sponsorTermId": f"{field}_not_stated"} for field in NOT_STATED},
                "analysisSetId": self.shared.analysis_set(kind.population, is_current=self.sources is not None),
                **(self.shared.analysed(source) if source else {}),
                "orderedGroupings": [
                    {"order": order, "groupingId": name, "resultsByGroup": is_split}
                    for order, (name, is_split) in enumerate(groupings, start=1)
                ],
                "methodId": method["id"],
                "results": rows,
            }

    def _source(self, kind: _Kind, result: Result) -> RowSource | None:
        if self.sources is None:
            return None
        return RowSource.of_subjects(self.study) if kind.is_size else self.sources.records(result)

    def _method(self, kind: _Kind, results: Sequence[Result]) -> Json:
        statistics = {each.statistic: find_statistic(each.statistic, self.table.statistics) for each in results}
        labels = {method.key: method.label for method in self.table.methods}
        name = labels.get(kind.method, kind.method) or "Descriptive statistics"
        told = [
            kind.method and f"Method {kind.method} of fourfold.",
            kind.level and f"Two-sided {formats.interval_label(kind.level)}.",
            kind.null is not None and f"Margin, threshold or null value: {formats.plain(kind.null)}.",
        ]
        method = self.methods.entry((name, *told, *statistics.values()), name=name)
        if any(told):
            method["description"] = " ".join(each for each in told if isinstance(each, str) and each)
        method["operations"] = [
            {"id": f"{method['id']}_{name}", "name": each.label if each else name, "label": name, "order": order}
            | ({"description": each.definition} if each and each.definition else {})
            for order, (name, each) in enumerate(statistics.items(), start=1)
        ]
        return method

    def _result(self, result: Result, method: str, source: RowSource | None, columns: dict[str, Result]) -> Json:
        dataset = source.selection.dataset if source else None
        groups = [self._arm("Treatment", result, source)]
        if result.versus:
            groups.append(self._arm("Compared with", columns.get(result.versus), source, result))
        groups += [self.shared.level_group(level, dataset) for level in _groups_of(result)]
        found: Json = {"operationId": f"{method}_{result.statistic}", "resultGroups": groups}
        if result.value is not None and not math.isnan(result.value):
            found["rawValue"] = stored(result.value)
        return found | ({"formattedValue": result.text} if result.text else {})

    def _arm(self, name: str, column: Result | None, source: RowSource | None, compared: Result | None = None) -> Json:
        """The group of a result in that `column`. A test of all the arms is in none."""
        result = compared or column
        assert result is not None
        dataset, variables = str(self.study.subjects), list[str]()
        if source and source.selection.arm:
            dataset, variables = source.selection.dataset, [str(source.selection.arm)]
        elif self.sources:
            variables = list(map(str, self.study.populations[result.population].arm))
        grouping, label = self.shared.arm_grouping(name, variables, dataset), result.versus if compared else result.arm
        if not label:
            return {"groupingId": grouping["id"]}
        if column and column.column_path:
            label = path_text(level for level in column.column_path if level.variable in (ARM, SPANNER))
        arms = self.sources.arms(column) if self.sources and column else ()
        return self.shared.arm_group(grouping, label, variables, arms, dataset)
