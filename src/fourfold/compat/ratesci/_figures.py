"""Gives the plots their numbers, for `plot=` and `hetplot=`."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fourfold._errors import InputError, warn
from fourfold.compat.ratesci._arguments import Arguments, Request, flag
from fourfold.compat.ratesci._result import ScoreResult
from fourfold.plots import qq_plot, score_plot, strata_forest_plot
from fourfold.stats import Floats, as_floats
from fourfold.stats._score import Score

_POINTS = 601
_BINOMIAL = {"RD": "Risk difference", "RR": "Risk ratio", "OR": "Odds ratio", "p": "Proportion"}
_POISSON = {"RD": "Rate difference", "RR": "Rate ratio", "p": "Rate"}


def figures(given: Arguments, request: Request, result: ScoreResult, score: Score) -> dict[str, Figure]:
    ratio = request.contrast in ("RR", "OR")
    xlim, plotmax = _xlim(given["xlim"], ratio), _plotmax(given["plotmax"])
    shared = {"ratio": ratio, "axis_label": (_POISSON if request.model.poisson else _BINOMIAL)[request.contrast]}
    drawn = {}
    if flag(given, "plot"):
        for row, interval in enumerate(result.estimates[["lower", "upper"]].to_numpy()):
            one = score[slice(row, row + 1)]
            ends = _around(one, interval, plotmax, ratio) if xlim is None else xlim
            name = "score" if len(score) == 1 else f"score_{row}"
            drawn[name] = _score_figure(one, request.level, interval, ends, ylim=given["ylim"], **shared)
    if flag(given, "hetplot"):
        drawn |= _strata_figures(result, xlim, plotmax, shared)
    return drawn


def _xlim(value: Any, ratio: bool) -> Floats | None:
    if value is None:
        return None
    ends = as_floats("xlim", value)
    if ends.shape != (2,) or not (0 if ratio else -np.inf) < ends[0] < ends[1] < np.inf:
        rule = "two finite numbers above 0, for a ratio's log axis," if ratio else "two finite numbers,"
        raise InputError(f"xlim must be {rule} the lower first, but xlim={value!r:.80}.")
    return ends


def _plotmax(value: Any) -> float:
    most = as_floats("plotmax", value)
    if most.ndim or not most > 1:
        raise InputError(f"plotmax must be one number above 1, such as 100, but plotmax={value!r:.80}.")
    return float(most)


def _around(score: Score, interval: Floats, plotmax: float, ratio: bool) -> Floats:
    """The interval and a margin on each side. A ratio is cut at `plotmax` and its reciprocal, if it reaches inside."""
    axis, (lower, upper) = score.axis(), interval
    if not ratio:
        margin = 0.3 * (upper - lower) or 0.1 * abs(upper) or 0.1
        least, most = score.model.scale.range
        return np.array([max(lower - margin, least), min(upper + margin, most)])
    u = np.log(interval)
    u = np.where(np.isfinite(u), u, axis.centre + np.array([-4, 4]) * axis.error)
    ends: Floats = np.exp(np.sort(u) + np.array([-1, 1]) * (0.3 * abs(u[1] - u[0]) or 0.1))
    return np.clip(ends, 1 / plotmax, plotmax) if lower < plotmax and upper > 1 / plotmax else ends


def _score_figure(score: Score, level: float, interval: Floats, ends: Floats, **options: Any) -> Figure:
    theta = (np.geomspace if options["ratio"] else np.linspace)(ends[0], ends[1], _POINTS)
    critical = float(score.critical(level)[0])
    z = score[np.zeros(_POINTS, np.intp)].z(theta, critical)
    z = np.where(np.isnan(score.model.scale.u(theta)), np.nan, z)  # `xlim` may reach beyond the range
    lower, upper = interval
    title = f"{100 * level:g}% confidence interval: " + f"{lower:.4g} to {upper:.4g}".replace("inf", "∞")
    return score_plot(theta, z, critical=critical, interval=(lower, upper), title=title, **options)


def _strata_figures(result: ScoreResult, xlim: Floats | None, plotmax: float, shared: Any) -> dict[str, Figure]:
    strata, common = result.stratdata, result.estimates.iloc[0]
    if strata is None or result.Qtest is None:
        return {}
    bounds = strata[["lower_j", "upper_j"]].to_numpy()
    if xlim is None and shared["ratio"] and (bounds[np.isfinite(bounds)] > plotmax).any():
        xlim = np.array([max(bounds.min(), 1 / plotmax), plotmax])
    if xlim is None and "x2j" not in strata:  # a single rate cannot be negative
        xlim = np.array([0, 1.05 * max(bounds.max(), common["upper"])])
    forest = strata_forest_plot(
        *(strata[name] for name in ("theta_j", "lower_j", "upper_j")),
        weights=strata["wtpct_rand"],
        common=(common["est"], common["lower"], common["upper"]),
        prediction=None if result.prediction is None else tuple(result.prediction.iloc[0]),
        labels=[f"Stratum {position + 1}" for position in strata.index],
        limits=None if xlim is None else _across_no_effect(xlim, shared["ratio"]),
        **shared,
    )
    q, df, p = (result.Qtest[name] for name in ("Q", "Q_df", "pval_het"))
    if np.isnan(q):
        warn("There is no Q–Q plot, because heterogeneity is undefined for these strata.")
        return {"forest": forest}
    informative = strata[(strata["V_j"] > 0) & (strata["V_j"] < np.inf)]
    residuals = np.copysign(np.sqrt(informative["Q_j"]), informative["Stheta_j"])
    return {"forest": forest, "qq": qq_plot(residuals, title=f"Q = {q:.2f} on {df:.0f} df, p = {p:.3g}")}


def _across_no_effect(ends: Floats, ratio: bool) -> tuple[float, float]:
    """A forest plot always shows no effect."""
    low, high = np.log(ends) if ratio else ends
    margin = 0.02 * (high - low)
    low, high = min(low, -margin), max(high, margin)
    return (np.exp(low), np.exp(high)) if ratio else (low, high)
