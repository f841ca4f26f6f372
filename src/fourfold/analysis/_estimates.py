"""Calls a function of counts for many cells at once, and keeps the counts behind each and the reason for a NaN."""

import inspect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fourfold import stats
from fourfold._errors import InputError
from fourfold.analysis._lines import Address
from fourfold.analysis._methods import used
from fourfold.analysis._records import Bools, Floats, Index
from fourfold.analysis._sheet import Sheet
from fourfold.results import Calculation, Form, Measure, form_of
from fourfold.study import Located

LIMITS = ("lower", "upper")
INTERVAL = ("estimate", *LIMITS)
_STATISTIC_OF = {"std_error": "se"}
_DECISION = form_of("{decision}")


@dataclass(frozen=True, eq=False)
class CellEstimates:
    """Some fields of a function's result, one value a cell, on the function's own scale."""

    sheet: Sheet
    addresses: Sequence[Address]
    method: stats.Method
    values: dict[str, Floats]
    decimals: int = 0  # those of the variable, for a measure on its scale

    def at(self, addresses: Sequence[Address]) -> "CellEstimates":
        """The same figures for other cells, which get their counts and their reasons for NE too."""
        book = self.sheet.book
        moved = {tuple(old.place.values()): new.place for old, new in zip(self.addresses, addresses, strict=True)}
        gathered: list[list[Any]] = [book.calculations, book.undefined]
        for notes in gathered:
            places = [(note, moved.get((note.group, note.row, note.arm, note.versus))) for note in notes]
            notes += [note.model_copy(update=place) for note, place in places if place]
        return replace(self, addresses=addresses)

    def put_interval(
        self, measure: Measure, scale: float, form: Form | str = "interval", more: Mapping[str, Any] | None = None
    ) -> None:
        """`more` are further statistics that the form may show, each with a value for every cell."""
        about = {
            "measure": measure,
            "method": used(self.method).key,
            "level": self.sheet.level,
            "decimals": self.decimals,
        }
        for index, address in enumerate(self.addresses):
            values = {_STATISTIC_OF.get(name, name): scale * each[index] for name, each in self.values.items()}
            self.sheet.put(address, form, values | {name: each[index] for name, each in (more or {}).items()}, **about)

    def put_p(self, statistic: str = "p_value", null: float | None = None) -> None:
        form, method = form_of(f"{{{statistic}}}"), used(self.method).key
        for address, p in zip(self.addresses, self.values[statistic], strict=True):
            self.sheet.put(address, form, {statistic: p}, method=method, null=null)

    def put_margin_decisions(
        self, addresses: Sequence[Address], margin: float, shown: float, scale: float, *, higher: bool
    ) -> None:
        """Yes where the lower limit is above the margin or, where lower is better, the upper limit is below it.

        `margin` is on the function's scale, and `shown` is the same on the printed one.
        """
        excess = self.values["lower"] - margin if higher else margin - self.values["upper"]
        self.put_decisions(addresses, excess, shown, ["lower" if higher else "upper"], scale)

    def put_decisions(
        self, addresses: Sequence[Address], excess: Floats, null: float | None, limits: Sequence[str], scale: float
    ) -> None:
        """Yes where a limit clears the margin, that is where `excess` is above 0. No limit, no decision.

        `limits` names those that decide, and `scale` takes them to the printed scale.
        """
        about: dict[str, Any] = {"method": used(self.method).key, "level": self.sheet.level, "null": null}
        for index, (address, amount) in enumerate(zip(addresses, excess, strict=True)):
            about["basis"] = {name: scale * self.values[name][index] for name in limits}
            if np.isnan(amount):
                self.sheet.explain(address, "The confidence limit that decides is undefined.")
            self.sheet.put(address, _DECISION, {"decision": np.nan if np.isnan(amount) else float(amount > 0)}, **about)


def estimate(
    sheet: Sheet,
    addresses: Sequence[Address],
    method: stats.Method,
    place: Located,
    counts: Sequence[Floats],
    *,
    strata: Sequence[str] = (),
    fields: Sequence[str] = INTERVAL,
    **options: Any,
) -> CellEstimates:
    """Call a method of counts for all these cells, and note each one's counts and any reason for a NaN.

    `counts` are the function's arguments, each an array of cells × strata. `place` is where the study file names the
    method, for errors.
    """
    function, entry = getattr(stats, method.function), stats.FUNCTIONS[method.function]
    names = list(inspect.signature(function).parameters)[: len(counts)]
    stacked = np.array(counts)
    kept, reasons = defined_strata(entry, stacked, place)
    values = {field: np.full(len(addresses), np.nan) for field in fields}
    if entry.contrast != "test":
        options["level"] = sheet.level
    pending = np.array(
        [not why and sheet.is_asked_for(each.line) for each, why in zip(addresses, reasons, strict=True)]
    )
    for pattern in np.unique(kept[pending], axis=0):  # one call for each set of strata
        rows = np.flatnonzero(pending & (kept == pattern).all(axis=1))
        arguments = stacked[:, rows][..., pattern] if strata else stacked[:, rows, 0]
        try:
            result = function(*arguments, method=method.name, **_for_strata(options, rows, pattern, strata))
        except InputError as error:
            raise place.error(error) from None
        for field in fields:
            values[field][rows] = getattr(result, field)
        reasons[rows] = result.reason
    key, lost = used(method).key, np.isnan(list(values.values())).sum(axis=0)
    for index, address in enumerate(addresses):
        if lost[index] and reasons[index]:
            sheet.explain(address, reasons[index])
        sheet.book.calculations.append(
            calculation_of(address, key, dict(zip(names, stacked[:, index], strict=True)), strata, kept[index])
        )
    return CellEstimates(sheet, addresses, method, values)


def defined_strata(function: stats.Function, counts: Floats, place: Located) -> tuple[Bools, Any]:
    """The strata that hold every arm, and for each cell the reason why nothing can be estimated, or None."""
    is_paired = function.design == "paired"
    if is_paired:
        sizes, events = counts.sum(axis=0, keepdims=True), counts[:3]
    else:
        sizes, events = counts[1::2], counts[0::2]
        if ((sizes == 0) & (events > 0)).any():
            raise place.error("an arm or a stratum has events but no time at risk. Correct the times in the data.")
    kept = (sizes > 0).all(axis=0)
    reasons = np.full(kept.shape[0], None, dtype=object)
    if function.contrast in ("ratio", "odds-ratio"):
        reasons[(events * kept).sum(axis=(0, 2)) == 0] = "Every event is in a stratum that lacks one of the two arms."
        nobody = "No subject has either outcome" if is_paired else "Neither group has an event"
        reasons[events.sum(axis=(0, 2)) == 0] = f"{nobody}, so their ratio is undefined."
    reasons[~kept.any(axis=1)] = "No stratum has both arms."
    lacks = "time at risk" if function.poisson else "subjects in the analysis"
    reasons[(sizes.sum(axis=2) == 0).any(axis=0)] = f"An arm has no {lacks}."
    return kept, reasons


def _for_strata(options: dict[str, Any], cells: Index, kept: Bools, strata: Sequence[str]) -> dict[str, Any]:
    """The options with the weights of the kept strata: one list for all cells, or an array of cells × strata."""
    weights = options.get("weighting")
    if isinstance(weights, np.ndarray):
        return {**options, "weighting": weights[cells][:, kept]}
    if not isinstance(weights, tuple):
        return options
    if len(weights) != len(strata):
        raise InputError(f"`weighting` has {len(weights)} weights. Give one for each of: {'; '.join(strata)}.")
    return {**options, "weighting": np.array(weights)[kept]}


def calculation_of(
    address: Address, method: str, counts: dict[str, Floats], strata: Sequence[str], kept: Bools
) -> Calculation:
    """What the details of a cell say of its counts: those of the strata that were `kept`, and which were left out."""
    if not strata:
        return Calculation(**address.place, method=method, counts={name: x.tolist() for name, x in counts.items()})
    labels, filled = np.array(strata, dtype=object), np.any(list(counts.values()), axis=0)
    return Calculation(
        **address.place,
        method=method,
        counts={name: x[kept].tolist() for name, x in counts.items()},
        strata=labels[kept].tolist(),
        left_out=labels[filled & ~kept].tolist(),
    )
