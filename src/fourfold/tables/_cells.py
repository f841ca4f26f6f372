"""How the statistics of one cell are set in a line of text."""

from collections.abc import Iterable

from fourfold.results import STATISTICS, Result, formats
from fourfold.tables._model import Cell

_PLACE = {statistic: place for place, statistic in enumerate(STATISTICS)}
# What stands before and after a statistic that is not the first in its cell.
_PUNCTUATION = {
    "denominator": ("/", ""),
    "pct": (" (", ")"),
    "sd": (" (", ")"),
    "lower": (" (", ""),
    "upper": (", ", ")"),
}


def cell_of(results: Iterable[Result]) -> Cell:
    """The cell that shows these statistics, such as `9/86 (10.5)` or `1.4 (-9.0, 11.2)`."""
    ordered = tuple(sorted(results, key=lambda result: _PLACE.get(result.statistic, len(_PLACE))))
    shown = [result for result in ordered if result.text]
    if not shown:
        return Cell((), ordered)
    if all(result.text == formats.NOT_ESTIMABLE for result in shown):
        return Cell(("", formats.NOT_ESTIMABLE, ""), ordered)
    first, *others = shown
    pieces = ["(" if first.statistic == "lower" and others else "", first.text, ""]
    for result in others:
        before, after = _PUNCTUATION.get(result.statistic, (", ", ""))
        pieces[-1] += before
        pieces += [result.text, after]
    return Cell(tuple(pieces), ordered)
