"""Calls a catalogue function for many cells at once, and keeps the counts behind each and the reason for a NaN."""

import inspect
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fourfold import stats
from fourfold._errors import InputError
from fourfold.analysis._compare import used
from fourfold.analysis._records import Bools, Floats
from fourfold.analysis._sheet import Cell, Sheet
from fourfold.results import Calculation, formats
from fourfold.study._fields import Located

LIMITS = ("lower", "upper")
INTERVAL = ("estimate", *LIMITS)


@dataclass(frozen=True, eq=False)
class Estimates:
    """Some fields of a function's result, one value a cell."""

    sheet: Sheet
    cells: Sequence[Cell]
    method: str
    values: dict[str, Floats]

    def put_interval(self, scale: float, places: int, statistics: Sequence[str] = INTERVAL) -> None:
        for index, cell in enumerate(self.cells):
            for statistic in statistics:
                value = scale * self.values[statistic][index]
                text = formats.limit(value, places) if statistic in LIMITS else formats.fixed(value, places)
                self.sheet.put(cell, statistic, value, text, method=self.method, level=self.sheet.level)

    def put_p(self, statistic: str = "p_value", null: float | None = None) -> None:
        for cell, p in zip(self.cells, self.values[statistic], strict=True):
            text = formats.p_value(p, self.sheet.study.decimals.p)
            self.sheet.put(cell, statistic, p, text, method=self.method, null=null)

    def put_decisions(self, cells: Sequence[Cell], excess: Floats, null: float) -> None:
        """Yes where a limit clears the margin, that is where `excess` is above 0. No limit, no decision."""
        for cell, amount in zip(cells, excess, strict=True):
            if np.isnan(amount):
                self.sheet.explain(cell, "The confidence limit that decides is undefined.")
                value, text = np.nan, formats.NOT_ESTIMABLE
            else:
                value, text = (1.0, "Yes") if amount > 0 else (0.0, "No")
            self.sheet.put(cell, "decision", value, text, method=self.method, level=self.sheet.level, null=null)


def estimate(
    sheet: Sheet,
    cells: Sequence[Cell],
    method: stats.Method,
    place: Located,
    counts: Sequence[Floats],
    *,
    strata: Sequence[str] = (),
    fields: Sequence[str] = INTERVAL,
    **options: Any,
) -> Estimates:
    """`counts` are the function's arguments, each an array of cells × strata. `place` is where the method is named."""
    function = getattr(stats, method.function)
    names = list(inspect.signature(function).parameters)[: len(counts)]
    stacked = np.array(counts)
    kept, reasons = _defined(method.function, stacked, place)
    values = {field: np.full(len(cells), np.nan) for field in fields}
    if not method.function.endswith("_test"):
        options["level"] = sheet.level
    pending = np.array([reason is None and _wanted(sheet, cell) for cell, reason in zip(cells, reasons, strict=True)])
    for pattern in np.unique(kept[pending], axis=0):  # one call for each set of strata
        rows = np.flatnonzero(pending & (kept == pattern).all(axis=1))
        arguments = stacked[:, rows][..., pattern] if strata else stacked[:, rows, 0]
        try:
            result = function(*arguments, method=method.name, **_for_strata(options, pattern, strata))
        except InputError as error:
            raise place.error(error) from None
        for field in fields:
            values[field][rows] = getattr(result, field)
        reasons[rows] = result.reason
    key, lost = used(method).key, np.isnan(list(values.values())).sum(axis=0)
    for index, cell in enumerate(cells):
        if lost[index] and reasons[index]:
            sheet.explain(cell, reasons[index])
        sheet.calculations.append(
            _calculation(cell, key, dict(zip(names, stacked[:, index], strict=True)), strata, kept[index])
        )
    return Estimates(sheet, cells, key, values)


def _wanted(sheet: Sheet, cell: Cell) -> bool:
    return sheet.wanted is None or (cell.line.group, cell.line.row) in sheet.wanted


def _defined(function: str, counts: Floats, place: Located) -> tuple[Bools, Any]:
    """The strata that hold every arm, and for each cell the reason why nothing can be estimated, or None."""
    if function.startswith("paired_"):
        sizes, events = counts.sum(axis=0, keepdims=True), counts[:3]
    else:
        sizes, events = counts[1::2], counts[0::2]
        if ((sizes == 0) & (events > 0)).any():
            raise place.error("an arm or a stratum has events but no time at risk. Mend the times in the data.")
    kept = (sizes > 0).all(axis=0)
    reasons = np.full(kept.shape[0], None, dtype=object)
    if function.endswith("_ratio"):
        reasons[(events * kept).sum(axis=(0, 2)) == 0] = "Every event is in a stratum that lacks one of the two arms."
        nobody = "No subject has either outcome" if function.startswith("paired_") else "Neither group has an event"
        reasons[events.sum(axis=(0, 2)) == 0] = f"{nobody}, so their ratio is undefined."
    reasons[~kept.any(axis=1)] = "No stratum has both arms."
    lacks = "time at risk" if "rate" in function else "subjects in the analysis"
    reasons[(sizes.sum(axis=2) == 0).any(axis=0)] = f"An arm has no {lacks}."
    return kept, reasons


def _for_strata(options: dict[str, Any], kept: Bools, strata: Sequence[str]) -> dict[str, Any]:
    weights = options.get("weighting")
    if not isinstance(weights, tuple):
        return options
    if len(weights) != len(strata):
        raise InputError(f"`weighting` has {len(weights)} weights. Give one for each of: {'; '.join(strata)}.")
    return {**options, "weighting": np.array(weights)[kept]}


def _calculation(cell: Cell, method: str, counts: dict[str, Floats], strata: Sequence[str], kept: Bools) -> Calculation:
    if not strata:
        return Calculation(**cell.place, method=method, counts={name: x.tolist() for name, x in counts.items()})
    labels, filled = np.array(strata, dtype=object), np.any(list(counts.values()), axis=0)
    return Calculation(
        **cell.place,
        method=method,
        counts={name: x[kept].tolist() for name, x in counts.items()},
        strata=labels[kept].tolist(),
        left_out=labels[filled & ~kept].tolist(),
    )
