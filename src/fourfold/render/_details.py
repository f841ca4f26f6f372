"""What a reader of the HTML report sees on opening a number."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from fourfold.results import Calculation, Result, formats, stored
from fourfold.tables import Table

Evidence = Mapping[str, Mapping[str, Any]]
# These tables open with the row `Subjects in the analysis`, and their percentages are of it.
_OF_THE_ANALYSIS = ("responder", "shift", "vaccine-efficacy")
_CONTINUOUS = {"mean", "median", "q1", "min"}


class Details:
    """Gathers one table's details as plain data. Each calculation is held once, however many cells rest on it."""

    def __init__(self, table: Table, evidence: Evidence) -> None:
        self._table, self._evidence = table, evidence
        self._cells: list[dict[str, Any]] = []
        self._reasons = {(why.group, why.row, why.arm, why.versus): why.reason for why in table.undefined}
        self._calculations: dict[tuple[str, ...], dict[str, int]] = defaultdict(dict)
        for number, each in enumerate(table.calculations):
            self._calculations[each.group, each.arm, each.versus, each.method][each.row] = number
        self._denominators = _denominators(table)
        alone = (cell.results[0] for row in table.rows for cell in row.cells if len(cell.results) == 1)
        self._sizes = {(result.group, result.arm): result.text for result in alone if result.statistic == "n"}

    def add(self, results: Sequence[Result]) -> int:
        """Note a cell's statistics. Returns the cell's number in `data`."""
        first = results[0]
        by_method = {result.method: result for result in results if result.method}
        calculations = [self._calculation(result) for result in by_method.values()]
        statistics = {result.statistic for result in results}
        not_estimable = any(result.text == formats.NOT_ESTIMABLE for result in results)
        cell = {
            "at": [first.group, first.row, first.arm, first.versus],
            "numbers": [[result.statistic, result.text, stored(result.value)] for result in results],
            "level": stored(next((result.level for result in results if result.level), None)),
            "null": stored(next((result.null for result in results if result.null is not None), None)),
            "of": "pct" in statistics and "denominator" not in statistics and self._denominators.get(first.arm),
            "values": bool(statistics & _CONTINUOUS) and self._sizes.get((first.group, first.arm)),
            "reason": not_estimable and self._reasons.get((first.group, first.row, first.arm, first.versus)),
            "methods": list(by_method),
            "counts": [number for number in calculations if number is not None],
        }
        self._cells.append({key: value for key, value in cell.items() if value})
        return len(self._cells) - 1

    def _calculation(self, result: Result) -> int | None:
        """A decision makes no call of its own. It reads the interval, which is the first."""
        rows = self._calculations.get((result.group, result.arm, result.versus, result.method), {})
        return rows.get(result.row, min(rows.values(), default=None) if result.statistic == "decision" else None)

    @property
    def data(self) -> dict[str, Any]:
        labels = {method.key: method.label for method in self._table.methods}
        used = dict.fromkeys(key for cell in self._cells for key in cell.get("methods", ()))
        return {
            "cells": self._cells,
            "shift": bool(self._table.description and self._table.description.type == "shift"),
            "counts": [_counts(calculation) for calculation in self._table.calculations],
            "methods": {key: {"label": labels.get(key, key), **self._evidence_for(key)} for key in used},
        }

    def _evidence_for(self, key: str) -> Mapping[str, Any]:
        """A `compat` function has one requirement for all its settings."""
        return self._evidence.get(key) or self._evidence.get(key.partition(":")[0], {})


def _denominators(table: Table) -> dict[str, tuple[str, str]]:
    """Each arm's denominator, where a cell does not show one: its name, and its value."""
    if table.description and table.description.type in _OF_THE_ANALYSIS and table.rows:
        return {result.arm: (result.row, result.text) for cell in table.rows[0].cells for result in cell.results}
    return {column.arm: ("N", column.big_n.text) for column in table.columns if column.big_n}


def _counts(calculation: Calculation) -> dict[str, Any]:
    counts = {
        "values": {name: [stored(value) for value in values] for name, values in calculation.counts.items()},
        "strata": calculation.strata,
        "leftOut": calculation.left_out,
    }
    return {key: value for key, value in counts.items() if value}
