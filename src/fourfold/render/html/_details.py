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
        self._calculations: dict[tuple[str, ...], dict[str, int]] = defaultdict(dict)
        for number, each in enumerate(table.calculations):
            self._calculations[each.group, each.arm, each.versus, each.method][each.row] = number

    def add(self, cell: Cell) -> int:
        """Note a cell's statistics. Returns the cell's number in `data`."""
        results, first = cell.results, cell.results[0]
        by_method = {result.method: result for result in results if result.method}
        calculations = [self._calculation(result) for result in by_method.values()]
        not_estimable = any(result.text == formats.NOT_ESTIMABLE for result in results)
        self._over_time |= bool(cell.measure and cell.measure.within)
        details = {
            "at": [first.group, first.row, first.arm, first.versus],
            "numbers": [[self._name(result.statistic), result.text, _unrounded(result.value)] for result in results],
            "basis": [[self._name(name), _unrounded(value)] for name, value in (cell.basis or {}).items()],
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

    def _name(self, name: str) -> str:
        """A statistic that this table defines in its own way goes by its label.

        A house style's script may have its own words for the usual name, and those would not be true of it.
        """
        if found := find_statistic(name, self._table.statistics):
            name = name if found.definition == (find_statistic(name) or found).definition else found.label
            self._statistics[name] = (found.label, found.definition)
        return name

    def _calculation(self, result: Result) -> int | None:
        """A decision makes no call of its own. It reads the interval, which is the first."""
        rows = self._calculations.get((result.group, result.arm, result.versus, result.method), {})
        return rows.get(result.row, min(rows.values(), default=None) if result.statistic == "decision" else None)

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
