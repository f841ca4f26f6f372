"""The one pass that turns a cell's values into text, by its form and the study's number formats."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from fourfold.results import _formats as formats
from fourfold.results._layout import CellForm
from fourfold.results._measures import Measure
from fourfold.results._patterns import FORMS, Form, Pattern, Slot
from fourfold.results._statistics import Statistic

_PLAIN_PLACES = 3


class Bound(NamedTuple):
    """`text`, such as `<.001`, is printed for any value beyond `value`."""

    text: str
    value: Decimal


@dataclass(frozen=True, kw_only=True)
class NumberStyle:
    """How percentages, or p-values, are printed. An "auto" bound is one unit of the last place from the end."""

    places: int
    below: Bound | Literal["auto", "none"] = "auto"
    above: Bound | Literal["auto", "none"] = "auto"
    leading_zero: bool = True
    short_hundred: bool = True  # `100`, and not `100.0`
    marks: tuple[tuple[str, float], ...] = ()  # each is added to a value under its limit, and the lowest limit wins
    undefined: str | None = None


@dataclass(frozen=True, kw_only=True)
class NumberFormats:
    """An output's formats, once the study's and its own are merged."""

    percent: NumberStyle = field(default_factory=lambda: NumberStyle(places=1))
    p: NumberStyle = field(default_factory=lambda: NumberStyle(places=4))
    ratio: int = 2
    rate: int = 1
    zero_percent: bool = False  # whether a count of nobody shows its percentage
    forms: Mapping[str, Form] = field(default_factory=lambda: FORMS)

    def places(self, measure: Measure) -> int:
        """The places of an estimate that is not on the data's own scale."""
        return {"percent": self.percent.places, "ratio": self.ratio, "rate": self.rate}.get(
            measure.scale, _PLAIN_PLACES
        )


class Printer(NamedTuple):
    """Prints the cells of one output. `statistics` has each statistic that its forms name."""

    formats: NumberFormats
    statistics: Mapping[str, Statistic]

    def cell(
        self,
        form: Form,
        values: Mapping[str, float],
        measure: Measure | None = None,
        decimals: int = 0,
        given: Mapping[str, str] | None = None,
    ) -> tuple[dict[str, str], CellForm]:
        """The text of each of the form's statistics, empty for one that is not shown, and how they are joined.

        `decimals` are those of the variable that the cell describes. A `given` text stands in place of its number.
        """
        pattern = self._pattern(form, values)
        texts = self._texts(pattern, values, measure, decimals)
        if given:
            texts |= {name: text for name, text in given.items() if name in texts}
        elif pattern.slots and not any(math.isfinite(values[name]) for name in pattern.statistics):
            if form.undefined:
                pattern = form.undefined
                texts = self._texts(pattern, values, measure, decimals)
            else:  # one NE stands for the whole cell
                pattern = Pattern(("", ""), pattern.slots[:1])
        texts = dict.fromkeys(form.statistics, "") | texts
        return texts, CellForm(form.statistics, pattern.statistics, pattern.texts)

    def _pattern(self, form: Form, values: Mapping[str, float]) -> Pattern:
        if values.get("n") != 0:
            return form.pattern
        if form.zero:
            return form.zero
        last = form.statistics[-1]
        if len(form.statistics) > 1 and self.statistics[last].kind == "percent":
            shown = self.formats.zero_percent and math.isfinite(values[last])
            return form.pattern if shown else _without_last(form.pattern)
        return form.pattern

    def _texts(
        self, pattern: Pattern, values: Mapping[str, float], measure: Measure | None, decimals: int
    ) -> dict[str, str]:
        return {slot.statistic: self._number(slot, values[slot.statistic], measure, decimals) for slot in pattern.slots}

    def _number(self, slot: Slot, value: float, measure: Measure | None, decimals: int) -> str:
        statistic = self.statistics[slot.statistic]
        if slot.places is None:
            places = self._usual_places(statistic, measure, decimals)
        else:
            places = slot.places + (decimals if slot.relative else 0)
        match statistic.kind:
            case "percent":
                return _percentage(value, places, self.formats.percent)
            case "p":
                return _styled(value, places, self.formats.p, top=1)
            case "limit":
                return formats.limit(value, places)
            case "plain" if slot.places is None:
                return formats.plain(value)
            case "decision" if not math.isnan(value):
                return "Yes" if value else "No"
            case "count" if not places and math.isfinite(value):
                return f"{value:.0f}"
        return formats.fixed(value, places)

    def _usual_places(self, statistic: Statistic, measure: Measure | None, decimals: int) -> int:
        match statistic.kind:
            case "percent":
                return self.formats.percent.places
            case "p":
                return self.formats.p.places
            case "estimate" | "limit" if measure and measure.scale != "data":
                return self.formats.places(measure)
            case "estimate" | "limit" | "data":
                return decimals + statistic.places
        return statistic.places


@lru_cache(maxsize=64)
def _without_last(pattern: Pattern) -> Pattern:
    """`{n} ({pct}%)` becomes `{n}`. A bracket that closes an earlier number stays."""
    between = pattern.texts[-2]
    closing = between[: len(between) - len(between.lstrip(")]"))]
    return Pattern((*pattern.texts[:-2], closing), pattern.slots[:-1])


def _percentage(value: float, places: int, style: NumberStyle) -> str:
    """No one and everyone are exact, and so are never printed as a bound."""
    if value == 100 and style.short_hundred:
        return "100"
    return formats.fixed(value, places) if value in (0, 100) else _styled(value, places, style, top=100)


def _styled(value: float, places: int, style: NumberStyle, top: int) -> str:
    if not math.isfinite(value):
        return formats.NOT_ESTIMABLE if style.undefined is None else style.undefined
    exact, step = formats.denoised(value), Decimal(1).scaleb(-places)
    below = Bound(f"<{step:f}", step) if style.below == "auto" else style.below
    above = Bound(f">{top - step:f}", top - step) if style.above == "auto" else style.above
    if below != "none" and exact < below.value:
        text = below.text
    elif above != "none" and exact > above.value:
        text = above.text
    else:
        text = formats.fixed(value, places)
    if not style.leading_zero and text.lstrip("<>").startswith("0."):
        text = text.replace("0.", ".", 1)
    marks = sorted((limit, mark) for mark, limit in style.marks if exact < formats.denoised(limit))
    return text + marks[0][1] if marks else text
