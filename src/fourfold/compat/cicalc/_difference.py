"""cicalc's intervals for the difference of two proportions in one table."""

from dataclasses import replace

import pandas as pd
from numpy.typing import ArrayLike

from fourfold.compat._shared import flag
from fourfold.compat.cicalc._arguments import checked_delta, delta_fields, figures, level_of
from fourfold.compat.cicalc._proportion import titled
from fourfold.compat.cicalc._result import CicalcResult, named, result
from fourfold.compat.cicalc._subjects import Tally, Values, tally
from fourfold.stats import beal_interval, risk_difference


def _difference(
    method: str, title: str, counts: Tally, conf_level: float, delta: ArrayLike | None = None
) -> CicalcResult:
    level, null = level_of(conf_level), checked_delta(delta)
    (x1, x2), (n1, n2) = counts.x[:, 0], counts.n[:, 0]
    found = risk_difference(x1, n1, x2, n2, method=method, level=level, null=null)
    return result(title, counts, level, figures(found), reason=found.reason, **delta_fields(null, found))


def _beal(method: str, title: str, counts: Tally, conf_level: float, *, added: float) -> CicalcResult:
    found = _difference(method, title, counts, conf_level)
    centre, _ = beal_interval(counts.arms, found.conf_level, added=added)
    return replace(found, estimate=centre.item())


@named
def ci_prop_diff_wald(
    x: Values, by: Values, conf_level: float = 0.95, correct: bool = False, data: pd.DataFrame | None = None
) -> CicalcResult:
    """Wald's interval for group 1 − group 2, which `correct` widens by (1/N₁ + 1/N₂)/2 on each side."""
    method = "wald-cc" if flag("correct", correct) else "wald"
    return _difference(method, titled("Wald", correct), tally(data, x=x, by=by), conf_level)


@named
def ci_prop_diff_nc(
    x: Values, by: Values, conf_level: float = 0.95, correct: bool = False, data: pd.DataFrame | None = None
) -> CicalcResult:
    """Newcombe's interval for group 1 − group 2, from each group's Wilson limits, corrected if `correct`."""
    method = "newcombe-cc" if flag("correct", correct) else "newcombe"
    return _difference(method, titled("Newcombe", correct), tally(data, x=x, by=by), conf_level)


@named
def ci_prop_diff_ha(x: Values, by: Values, conf_level: float = 0.95, data: pd.DataFrame | None = None) -> CicalcResult:
    """Hauck and Anderson's interval for group 1 − group 2. With a group of one, both limits are NaN."""
    return _difference("hauck-anderson", "Anderson-Hauck Confidence Interval", tally(data, x=x, by=by), conf_level)


@named
def ci_prop_diff_haldane(
    x: Values, by: Values, conf_level: float = 0.95, data: pd.DataFrame | None = None
) -> CicalcResult:
    """Haldane's interval for group 1 − group 2. `estimate` is its centre, not the observed difference."""
    return _beal("haldane", "Haldane Confidence Interval", tally(data, x=x, by=by), conf_level, added=0.0)


@named
def ci_prop_diff_jp(x: Values, by: Values, conf_level: float = 0.95, data: pd.DataFrame | None = None) -> CicalcResult:
    """The Jeffreys–Perks interval for group 1 − group 2. `estimate` is its centre, not the observed difference."""
    return _beal("jeffreys-perks", "Jeffreys-Perks Confidence Interval", tally(data, x=x, by=by), conf_level, added=0.5)


@named
def ci_prop_diff_mee(
    x: Values, by: Values, conf_level: float = 0.95, delta: ArrayLike | None = None, data: pd.DataFrame | None = None
) -> CicalcResult:
    """Mee's score interval for group 1 − group 2, with a test at each `delta`.

    `p_value` is one-sided, in whichever direction the data lean: read it with the sign of `statistic`.
    """
    return _difference("mee", "Mee Confidence Interval", tally(data, x=x, by=by), conf_level, delta)


@named
def ci_prop_diff_mn(
    x: Values, by: Values, conf_level: float = 0.95, delta: ArrayLike | None = None, data: pd.DataFrame | None = None
) -> CicalcResult:
    """Miettinen and Nurminen's score interval for group 1 − group 2, with a test at each `delta`.

    `p_value` is one-sided, in whichever direction the data lean: read it with the sign of `statistic`.
    """
    return _difference("mn", "Miettinen-Nurminen Confidence Interval", tally(data, x=x, by=by), conf_level, delta)
