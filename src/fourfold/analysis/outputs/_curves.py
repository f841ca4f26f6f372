"""Stores the points of Kaplan–Meier curves and the numbers at risk, which a figure is then drawn from."""

import math

import numpy as np

from fourfold.analysis._lines import Address
from fourfold.analysis._methods import find_method, used
from fourfold.analysis.kinds._time_to_event import EventSample
from fourfold.results import MEASURES, formats
from fourfold.study import Located

POINTS = "points"  # the role of the level that they stand under
_MOST_TICKS = 26


def store_curves(sample: EventSample, interval: Located, step: float | None, *, rising: bool) -> None:
    """A curve for each arm and each compared column. A `rising` one is one minus the Kaplan–Meier estimate."""
    import pandas as pd

    from fourfold.models.survival import survival_curve

    sheet, frame = sample.sheet, pd.DataFrame(dict(sample.roles))
    drawn = {*sheet.arms, *(column for pair in (sheet.pairs if sheet.column_keys.pairs else ()) for column in pair)}
    times = np.union1d(0.0, frame["time"])
    curve_line, risk_line = (sheet.line(label, variable=POINTS) for label in ("Curve", "At risk"))
    points = {time: sheet.line(_text(time), curve_line, variable="time") for time in times.tolist()}
    ticks = {time: sheet.line(_text(time), risk_line, variable="time") for time in _ticks(times[-1], step, interval)}
    method = used(find_method("survival_probability", interval))
    sample.methods[method] = None
    about = {"method": method.key, "measure": MEASURES["incidence" if rising else "survival"]}
    for position in sorted(drawn):
        if (own := frame[sample.records.column == position]).empty:
            continue
        curve = survival_curve(own, time="time", censored="censored", method=str(interval))
        heights = 100 * np.asarray(1 - curve.estimate if rising else curve.estimate)
        for time, height, censored in zip(*map(np.ravel, (curve.time, heights, curve.censored)), strict=True):
            values = {"estimate": height, "censored": censored}
            sheet.store(Address(points[time], sheet.columns[position]), values, **about)
        for time, line in ticks.items():
            sheet.store(Address(line, sheet.columns[position]), {"at_risk": (own["time"] >= time).sum()})


def _text(time: float) -> str:
    """Exact, so that two times never share a line."""
    return repr(time).removesuffix(".0")


def _ticks(last: float, step: float | None, place: Located) -> list[float]:
    """From 0 to the last follow-up. Without a `step`, a round one that gives at most ten."""
    if step is None:
        power = 10.0 ** math.floor(math.log10(last / 10)) if last else 1.0
        step = next(each * power for each in (1, 2, 5, 10) if last <= 10 * each * power)
    if last / step >= _MOST_TICKS:
        raise place.error(f"`ticks: {step:g}` gives too many numbers at risk for a follow-up of {last:g}. Raise it.")
    return [float(formats.denoised(step * count)) for count in range(int(last / step + 1e-9) + 1)]
