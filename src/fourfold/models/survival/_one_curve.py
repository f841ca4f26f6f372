"""Kaplan–Meier estimates for one group: survival at given times, quantiles, and the whole curve."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.models._arguments import number_list
from fourfold.models._catalogue import documented
from fourfold.models._results import Estimates, Figures
from fourfold.models._run import run
from fourfold.models._subjects import Subjects
from fourfold.models.survival._follow_up import checked_times, follow_up, time_to_event_function
from fourfold.models.survival._kaplan_meier import BEYOND_FOLLOW_UP, CURVE_AT_ZERO, KaplanMeier
from fourfold.models.survival._transforms import SCALES, SurvivalScale
from fourfold.stats import Citation, Number, checked_level, require

if TYPE_CHECKING:
    import pandas as pd

SURVIVAL_PROBABILITY = time_to_event_function("survival_probability", "proportion", "Survival probability")
SURVIVAL_QUANTILE = time_to_event_function("survival_quantile", "mean", "Time to event")
_NOT_REACHED = "The Kaplan–Meier curve does not fall below this quantile's level during follow-up."
_NO_LIMITS = "At no event time do the curve's confidence limits hold this quantile's level."
_NO_UPPER_LIMIT = "The curve's upper confidence limit does not fall below this quantile's level."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SurvivalProbabilities(Estimates):
    """The probability of no event by each `time`, with those `at_risk` then, and the `events` up to then."""

    time: Number
    at_risk: Number
    events: Number

    def _columns(self) -> dict[str, Number]:
        return {"time": self.time} | super()._columns()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SurvivalQuantiles(Estimates):
    """The time by which each `probability` of the subjects have had the event."""

    probability: Number

    def _columns(self) -> dict[str, Number]:
        return {"probability": self.probability} | super()._columns()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SurvivalCurve(Figures):
    """A curve to draw, at time 0 and at every time observed. Each value holds from its time until the next.

    `events` and `censored` count the subjects whose follow-up ends at that very time.
    """

    time: Number
    estimate: Number
    std_error: Number
    lower: Number
    upper: Number
    at_risk: Number
    events: Number
    censored: Number


def _probabilities(
    scale: SurvivalScale, subjects: Subjects, level: float, *, at: ArrayLike, extend: bool = False
) -> SurvivalProbabilities:
    """S with Greenwood's standard error, and limits that are symmetric on the scale."""
    times = checked_times(number_list("at", at))
    if not isinstance(extend, bool | np.bool_):
        raise InputError(f"extend must be True or False, but extend={extend!r:.80}.")
    curve = KaplanMeier(*follow_up(subjects))
    estimate, std_error = curve.height(times, extend=extend)
    lower, upper = scale.limits(estimate, std_error, level)
    return SurvivalProbabilities(
        time=times,
        estimate=estimate,
        std_error=std_error,
        lower=lower,
        upper=upper,
        at_risk=curve.at_risk(times),
        events=curve.events_by(times),
        reason={BEYOND_FOLLOW_UP: np.isnan(estimate), CURVE_AT_ZERO: estimate == 0},
    )


def _quantiles(
    scale: SurvivalScale, subjects: Subjects, level: float, *, probabilities: ArrayLike
) -> SurvivalQuantiles:
    """Brookmeyer and Crowley's limits: the times at which a test on the scale does not reject S = 1 − p."""
    p = number_list("probabilities", probabilities)
    require((p > 0) & (p < 1), "A probability must be between 0 and 1", "Write 0.5 for the median.", probabilities=p)
    curve = KaplanMeier(*follow_up(subjects))
    estimate = np.array([curve.quantile(each) for each in p])
    lower, upper = np.transpose([curve.quantile_limits(each, scale, level) for each in p])
    reason = {_NOT_REACHED: np.isnan(estimate), _NO_LIMITS: np.isnan(lower), _NO_UPPER_LIMIT: np.isnan(upper)}
    return SurvivalQuantiles(probability=p, estimate=estimate, lower=lower, upper=upper, reason=reason)


for _scale in SCALES:
    SURVIVAL_PROBABILITY.method(
        _scale.name,
        label=f"Kaplan–Meier ({_scale.label})",
        origin=_scale.origin,
        sas=f"PROC LIFETEST: CONFTYPE={_scale.sas} TIMELIST= OUTSURV= REDUCEOUT",
        r=f"survival::survfit(conf.type='{_scale.r}')",
    )(partial(_probabilities, _scale))
    SURVIVAL_QUANTILE.method(
        _scale.name,
        label=f"Brookmeyer–Crowley ({_scale.label})",
        origin=Citation("Brookmeyer R, Crowley J", 1982, "Biometrics 38(1):29–41"),
        sas=f"PROC LIFETEST: CONFTYPE={_scale.sas} ALPHAQT=",
        r=f"quantile(survival::survfit(conf.type='{_scale.r}'))",
    )(partial(_quantiles, _scale))


@documented
def survival_probability(
    data: "pd.DataFrame",
    *,
    time: str,
    censored: str,
    at: ArrayLike,
    method: str,
    level: float = 0.95,
    extend: bool = False,
) -> SurvivalProbabilities:
    """The Kaplan–Meier probability of being free of the event at given times, for one group.

    Parameters
    ----------
    data : DataFrame
        One row a subject. A row with a missing value is left out, with a warning.
    time, censored : str
        The columns of the time and of ADaM's CNSR: 0 is an event, and a positive whole number is censored.
    at : list of numbers
        The times at which to read the curve.
    method : str
        The scale of the confidence limits: one of the names below.
    level : float
        The two-sided confidence level.
    extend : bool
        Carry the curve on past the last follow-up. Otherwise it is NaN there, as in SAS, unless it has reached 0.

    Returns
    -------
    SurvivalProbabilities
        `time`, `estimate`, `std_error` (Greenwood's), `lower`, `upper`, `at_risk` and `events`, in the order of `at`.

    Examples
    --------
    >>> import pandas as pd
    >>> adtte = pd.DataFrame({"AVAL": [3, 5, 6, 8, 22], "CNSR": [0, 0, 1, 0, 1]})
    >>> survival_probability(adtte, time="AVAL", censored="CNSR", at=[5, 10, 30], method="log-log").estimate
    array([0.6, 0.3, nan])
    """
    given = {"time": time, "censored": censored, "at": at, "level": level, "extend": extend}
    return run(SURVIVAL_PROBABILITY, method, SurvivalProbabilities, data, **given)


@documented
def survival_quantile(
    data: "pd.DataFrame",
    *,
    time: str,
    censored: str,
    method: str,
    probabilities: ArrayLike = (0.25, 0.5, 0.75),
    level: float = 0.95,
) -> SurvivalQuantiles:
    """The median time to the event, or other quantiles, for one group, by the rules of PROC LIFETEST.

    Parameters
    ----------
    data : DataFrame
        One row a subject. A row with a missing value is left out, with a warning.
    time, censored : str
        The columns of the time and of ADaM's CNSR: 0 is an event, and a positive whole number is censored.
    method : str
        The scale of the curve's confidence limits: one of the names below.
    probabilities : list of numbers
        The shares of subjects with an event. 0.5 gives the median.
    level : float
        The two-sided confidence level.

    Returns
    -------
    SurvivalQuantiles
        `probability`, `estimate`, `lower` and `upper`. One that is not reached is NaN, and `reason` says so.

    Examples
    --------
    >>> import pandas as pd
    >>> adtte = pd.DataFrame({"AVAL": [3, 5, 6, 8, 22], "CNSR": [0, 0, 1, 0, 1]})
    >>> survival_quantile(adtte, time="AVAL", censored="CNSR", method="log-log").estimate
    array([ 5.,  8., nan])
    """
    given = {"time": time, "censored": censored, "probabilities": probabilities, "level": level}
    return run(SURVIVAL_QUANTILE, method, SurvivalQuantiles, data, **given)


def survival_curve(
    data: "pd.DataFrame", *, time: str, censored: str, method: str, level: float = 0.95
) -> SurvivalCurve:
    """The whole of `survival_probability`'s curve, for a figure. It ends at the last follow-up."""
    from fourfold.models._columns import complete_rows  # pandas is slow to import

    compute = SURVIVAL_PROBABILITY.find(method).compute
    subjects = complete_rows(data, SURVIVAL_PROBABILITY.columns, {"time": time, "censored": censored})
    with np.errstate(all="ignore"):
        points = compute(subjects, checked_level(level), at=np.union1d(0.0, subjects.numbers["time"]))
    events, leaving = np.diff(points.events, prepend=0), -np.diff(points.at_risk, append=0)
    shared = {name: getattr(points, name) for name in ("time", "estimate", "std_error", "lower", "upper", "at_risk")}
    return SurvivalCurve(**shared, events=events, censored=leaving - events, reason=points.reason)._finished()
