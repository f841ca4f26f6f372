"""The Kaplan–Meier curve of one group, and what is read from it: its height, its quantiles and its area."""

import numpy as np

from fourfold.models._subjects import Ints
from fourfold.models.survival._transforms import SurvivalScale
from fourfold.stats import Bools, Floats

BEYOND_FOLLOW_UP = "The time is after the last follow-up, where the Kaplan–Meier curve is not defined."
CURVE_AT_ZERO = "The Kaplan–Meier curve has reached 0, where it has no standard error."
# 12 events among 24 subjects need not multiply out to exactly 0.5.
_SAME_HEIGHT = 1e-9


class KaplanMeier:
    """S(t) = Π(n − d)/n over the event times up to t, for d events among the n at risk.

    `times`, `estimate` and `std_error` have one element for each distinct event time.
    """

    def __init__(self, time: Floats, event: Bools) -> None:
        self._all_times, self._event_times = np.sort(time), np.sort(time[event])
        self.times, d = np.unique(self._event_times, return_counts=True)
        n = self.at_risk(self.times).astype(float)
        self.estimate = np.cumprod((n - d) / n)
        # Greenwood's terms. The one at which the curve reaches 0 would be infinite.
        self._q = np.where(n > d, d / (n * np.maximum(n - d, 1)), 0.0)
        self.std_error = np.where(n > d, self.estimate * np.sqrt(self._q.cumsum()), np.nan)

    def at_risk(self, at: Floats) -> Ints:
        """A subject who is censored at t is still at risk at t."""
        return np.asarray(self._all_times.size - self._all_times.searchsorted(at))

    def events_by(self, at: Floats) -> Ints:
        return np.asarray(self._event_times.searchsorted(at, side="right"))

    def is_unknown(self, at: Floats) -> Bools:
        """After the last follow-up nothing is known of a curve, unless it has reached 0."""
        return np.asarray((at > self._all_times[-1]) & self.estimate.all())

    def height(self, at: Floats, *, extend: bool = False) -> tuple[Floats, Floats]:
        """S and its standard error. `extend` carries the last values on past the last follow-up."""
        step, unknown = self.times.searchsorted(at, side="right"), self.is_unknown(at) & (not extend)
        estimate, std_error = np.append(1.0, self.estimate)[step], np.append(0.0, self.std_error)[step]
        return np.where(unknown, np.nan, estimate), np.where(unknown, np.nan, std_error)

    def quantile(self, probability: float) -> float:
        """The first event time with S below 1 − p. Where S lay at 1 − p until then, the middle of that stretch."""
        u = 1 - probability
        below = np.flatnonzero(self.estimate < u - _SAME_HEIGHT)
        if not below.size:
            return np.nan
        j = below[0]
        on_plateau = j > 0 and abs(self.estimate[j - 1] - u) <= _SAME_HEIGHT
        return float(self.times[j - 1 : j + 1].mean() if on_plateau else self.times[j])

    def quantile_limits(self, probability: float, scale: SurvivalScale, level: float) -> tuple[float, float]:
        """From the first event time whose limits hold 1 − p to the event time after the last such one."""
        distance = np.abs(scale.g(self.estimate) - scale.g(np.array(1 - probability)))
        inside = np.flatnonzero(distance <= scale.half_width(self.estimate, self.std_error, level))
        if not inside.size:
            return np.nan, np.nan
        after = inside[-1] + 1
        has_upper = after < self.times.size and self.estimate[after] > 0
        return self.times[inside[0]], self.times[after] if has_upper else np.nan

    def restricted_mean(self, tau: Floats) -> tuple[float, float]:
        """The area under S from 0 to τ, and its standard error √ΣA²q, where A is the area from an event time to τ."""
        if self.is_unknown(tau):
            return np.nan, np.nan
        within = self.times <= tau
        strips = np.append(1.0, self.estimate[within]) * np.diff(self.times[within], prepend=0.0, append=tau)
        area_after = strips[::-1].cumsum()[::-1]
        return area_after[0], np.sqrt(area_after[1:] ** 2 @ self._q[within])
