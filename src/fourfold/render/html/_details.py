"""What a reader of the HTML report sees on opening a number."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from fourfold.results import Calculation, Result, Subjects, find_statistic, formats, stored
from fourfold.tables import Cell, Table

Evidence = Mapping[str, Mapping[str, Any]]


class Details:
    """Gathers one table's details as plain data. Each calculation is held once, however many cells rest on it."""

    def __init__(self, table: Table, evidence: Evidence, subjects: Subjects | None = None) -> None:
        self._table, self._evidence, self._subjects = table, evidence, subjects or {}
        self._cells: list[dict[str, Any]] = []
        self._statistics: dict[str, tuple[str, str]] = {}
        self._ids: dict[str, int] = {}
        self._over_time = False
        self._reasons = {(why.group, why.row, why.arm, why.versus): why.reason for why in table.undefined}
        self._calculations = {
            (each.group, each.row, each.arm, each.versus, each.method): number
            for number, each in enumerate(table.calculations)
        }
        self._columns: dict[tuple[str, ...], list[Result]] = defaultdict(list)
        for result in table.results() if table.kind == "Table" else ():
            self._columns[result.group, result.arm, result.versus, result.statistic].append(result)

    def add(self, cell: Cell) -> int:
        """Note a cell's statistics. Returns the cell's number in `data`."""
        results, first = cell.results, cell.results[0]
        limits = self._deciding_limits(first)
        by_method = {result.method: result for result in (*results, *limits) if result.method}
        calculations = [self._calculations.get((*each.key[1:5], each.method)) for each in by_method.values()]
        not_estimable = any(result.text == formats.NOT_ESTIMABLE for result in results)
        self._over_time |= bool(cell.measure and cell.measure.within)
        details = {
            "at": [first.group, first.row, first.arm, first.versus],
            "numbers": list(map(self._number, results)),
            "limits": list(map(self._number, limits)),
            "parts": list(map(self._number, self._cases_and_time(cell))),
            "level": stored(next((result.level for result in results if result.level), None)),
            "null": stored(next((result.null for result in results if result.null is not None), None)),
            "of": cell.denominator and (cell.denominator.label, str(cell.denominator.size)),
            "values": cell.sample_size is not None and str(cell.sample_size),
            "reason": not_estimable and self._reasons.get((first.group, first.row, first.arm, first.versus)),
            "methods": list(by_method),
            "counts": [number for number in calculations if number is not None],
            "subjects": self._counted(cell),
        }
        self._cells.append({key: value for key, value in details.items() if value})
        return len(self._cells) - 1

    def _number(self, result: Result) -> list[str]:
        """A statistic that this table defines in its own way goes by its label.

        A house style's script may have its own words for the usual name, and those would not be true of it.
        """
        name = result.statistic
        if found := find_statistic(name, self._table.statistics):
            name = name if found.definition == (find_statistic(name) or found).definition else found.label
            self._statistics[name] = (found.label, found.definition)
        return [name, result.text, _unrounded(result.value)]

    def _above(self, result: Result, *statistics: str) -> list[Result]:
        """For each of these statistics, the nearest result of the same group and column, on this line or above it."""
        columns = (self._columns.get((result.group, result.arm, result.versus, name), ()) for name in statistics)
        earlier = ([each for each in column if each.line <= result.line] for column in columns)
        return [max(found, key=lambda each: each.line) for found in earlier if found]

    def _deciding_limits(self, result: Result) -> list[Result]:
        """A decision reads the upper limit where lower is better, and otherwise the lower. In doubt, both are given."""
        output = self._table.description
        if result.statistic != "decision" or output is None:
            return []
        comparisons = filter(None, (each.settings.comparison for each in output.parts or [output]))
        sides = {"upper" if each.better == "lower" else "lower" for each in comparisons}
        return [limit for limit in self._above(result, *sorted(sides)) if limit.method == result.method]

    def _cases_and_time(self, cell: Cell) -> list[Result]:
        """What an arm's own rate is made of."""
        is_rate = cell.measure and cell.measure.scale == "rate" and not cell.measure.relation
        # One that a method gave has that method's counts.
        is_observed = not any(result.method for result in cell.results)
        return self._above(cell.results[0], "n", "person_years") if is_rate and is_observed else []

    def _counted(self, cell: Cell) -> list[int]:
        """The subjects behind the cell's first count, as positions in the table's one list of their keys."""
        ids = next((self._subjects[each.key] for each in cell.results if each.key in self._subjects), ())
        return [self._ids.setdefault(each, len(self._ids)) for each in ids]

    @property
    def data(self) -> dict[str, Any]:
        labels = {method.key: method.label for method in self._table.methods}
        used = dict.fromkeys(key for cell in self._cells for key in cell.get("methods", ()))
        return {
            "cells": self._cells,
            "statistics": self._statistics,
            "shift": self._over_time,
            "counts": [_counts(calculation) for calculation in self._table.calculations],
            "methods": {key: {"label": labels.get(key, key), **self._evidence_for(key)} for key in used},
            "subjects": list(self._ids),
        }

    def _evidence_for(self, key: str) -> Mapping[str, Any]:
        """A `compat` function has one requirement for all its settings."""
        return self._evidence.get(key) or self._evidence.get(key.partition(":")[0], {})


def _unrounded(value: float | None) -> str:
    return "no value" if value is not None and math.isnan(value) else stored(value)


def _counts(calculation: Calculation) -> dict[str, Any]:
    counts = {
        "values": {name: [_unrounded(value) for value in values] for name, values in calculation.counts.items()},
        "strata": calculation.strata,
        "leftOut": calculation.left_out,
        "arms": calculation.arms,
        "hypotheses": calculation.hypotheses,
        "terms": calculation.terms,
        "notes": calculation.notes,
        "pooling": [[name, _unrounded(value)] for name, value in calculation.pooling.items()],
    }
    return {key: value for key, value in counts.items() if value}
