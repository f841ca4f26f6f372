"""How the arms of one plot are told apart without colour."""

from typing import Any, NamedTuple

_DASHES = ((), (5, 2), (1.2, 1.6), (6, 1.6, 1.2, 1.6), (10, 3), (4, 1.4, 1, 1.4, 1, 1.4))
_MARKERS = (("o", False), ("^", True), ("s", False), ("D", True), ("v", False), ("o", True), ("^", False))


class SeriesStyle(NamedTuple):
    """Matplotlib's options for one arm: as a `line`, and as a `marker`."""

    line: dict[str, Any]
    marker: dict[str, Any]


def series_style(position: int) -> SeriesStyle:
    """Once the dashes are used up, they return in grey."""
    color = "0.55" if position // len(_DASHES) % 2 else "black"
    shape, is_filled = _MARKERS[position % len(_MARKERS)]
    return SeriesStyle(
        line={"color": color, "linewidth": 1.0, "dashes": _DASHES[position % len(_DASHES)]},
        marker={
            "marker": shape,
            "markersize": 3.6 if is_filled else 5.0,
            "markeredgecolor": color,
            "markerfacecolor": color if is_filled else "none",
            "markeredgewidth": 0.7,
        },
    )
