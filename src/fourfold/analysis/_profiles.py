"""A figure of each arm's estimate and interval over the visits, or over the levels of any other variable."""

from collections.abc import Mapping
from typing import Any

from fourfold.analysis._lines import Line
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import Sheet
from fourfold.results import FigureLayout
from fourfold.study import Located

POINTS = "Points of the figure"


def add_profile(
    sheet: Sheet,
    number: str,
    place: Located,
    axis_label: str,
    variable: Located | None = None,
    *,
    alone: bool = False,
    **options: Any,
) -> None:
    """Ask for the figure. Its horizontal axis is `variable`, or else the innermost one of `by` or `across`.

    `options` are `limits`, the least and the most that the vertical axis may show, and `log`, for its scale.
    """
    if variable is None:
        if not sheet.selector.groupings:
            raise place.error("the figure shows results over visits. Name the visit's variable in `by`.")
        variable = sheet.selector.groupings[-1].name
    label = sheet.study.label_of(variable) if variable in sheet.study.variables else ""
    known = {"row": POINTS, "variable": str(variable), "variable_label": label, "axis_label": axis_label}
    sheet.add_figure(FigureLayout("profile", number, known | options, alone=alone))


def store_points(sheet: Sheet, line: Line, values: Mapping[str, Floats], **about: Any) -> None:
    """Keep one visit's `estimate`, `lower`, `upper` and `n`, each with a value for every column.

    `line` is labelled `POINTS`, and stands under its visit.
    """
    for address, *own in zip(sheet.addresses(line), *values.values(), strict=True):
        sheet.store(address, dict(zip(values, map(float, own), strict=True)), **about)
