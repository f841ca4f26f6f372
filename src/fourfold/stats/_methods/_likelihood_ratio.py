"""Likelihood-ratio intervals: the values whose fitted table has a G² of at most z².

The 1/k support interval is the same thing with z² = 2·ln k.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats, OneArm, Rows, TwoArms
from fourfold.stats._deviance import g_squared
from fourfold.stats._outcomes import Limits, critical_z
from fourfold.stats._registry import ODDS_RATIO, PROPORTION, RATE_RATIO, RISK_RATIO, Citation
from fourfold.stats._score import Fitted, fitted_odds_ratio, fitted_ratio
from fourfold.stats._solver import find_root

_WILKS = Citation("Wilks SS", 1938, "Annals of Mathematical Statistics 9(1):60–62")
_ROYALL = Citation("Royall R", 1997, "Statistical Evidence: A Likelihood Paradigm")
# No limit lies further than this from its estimate on the log scale, whatever the counts and the level.
_REACH = 90.0


@PROPORTION.method(
    "likelihood-ratio",
    label="likelihood-ratio",
    origin=_WILKS,
    sas="PROC FREQ: BINOMIAL(CL=LIKELIHOODRATIO)",
    r='DescTools::BinomCI(method="lik")',
)
def proportion(arm: OneArm, level: float) -> Limits:
    """G² against (np, n − np)."""
    x, y = arm.x, arm.n - arm.x
    return Limits(special.expit(_lower_log_odds(x, y, level)), special.expit(-_lower_log_odds(y, x, level)))


@RISK_RATIO.method(
    "likelihood-ratio", label="likelihood-ratio", origin=_ROYALL, sas="PROC FREQ: RELRISK(CL=LR)", r="PF::RRlsi"
)
def risk_ratio(arms: TwoArms, level: float) -> Limits:
    """G² against the risks that are most likely under the ratio."""
    return _ratio_limits(arms, fitted_ratio, np.log(arms.p1 / arms.p2), level)


@ODDS_RATIO.method(
    "likelihood-ratio", label="likelihood-ratio", origin=_WILKS, sas="PROC FREQ: OR(CL=LR)", r="stats::confint(glm())"
)
def odds_ratio(arms: TwoArms, level: float) -> Limits:
    """G² against the table that has the observed margins and the odds ratio."""
    return _ratio_limits(arms, fitted_odds_ratio, np.log(arms.x1 * arms.y2 / (arms.x2 * arms.y1)), level)


@RATE_RATIO.method(
    "likelihood-ratio", label="likelihood-ratio", origin=_ROYALL, sas="PROC GENMOD: LRCI (unconfirmed)", r="PF::IDRlsi"
)
def rate_ratio(arms: TwoArms, level: float) -> Limits:
    """Given all the events, x₁ is binomial with the odds θ·t₁/t₂."""
    lower, upper = _lower_log_odds(arms.x1, arms.x2, level), -_lower_log_odds(arms.x2, arms.x1, level)
    return Limits(np.exp(lower) * arms.n2 / arms.n1, np.exp(upper) * arms.n2 / arms.n1)


def _lower_log_odds(x: Floats, y: Floats, level: float) -> Floats:
    def deviance(u: Floats, rows: Rows) -> Floats:
        n = x[rows] + y[rows]
        return g_squared((x[rows], y[rows]), (n * special.expit(u), n * special.expit(-u)))

    return _lower(deviance, np.log(x / y), level)


def _ratio_limits(arms: TwoArms, fit: Callable[[TwoArms, Floats], Fitted], estimate: Floats, level: float) -> Limits:
    def lower(tables: TwoArms, estimate: Floats) -> Floats:
        def deviance(u: Floats, rows: Rows) -> Floats:
            t = tables[rows]
            p1, q1, p2, q2 = fit(t, np.exp(u))
            return g_squared((t.x1, t.y1, t.x2, t.y2), (t.n1 * p1, t.n1 * q1, t.n2 * p2, t.n2 * q2))

        return _lower(deviance, estimate, level)

    return Limits(np.exp(lower(arms, estimate)), np.exp(-lower(arms.swapped(), -estimate)))


def _lower(deviance: Callable[[Floats, Rows], Floats], estimate: Floats, level: float) -> Floats:
    """The logarithm below `estimate` at which G² = z². It is −∞ where the estimate is −∞ or undefined."""
    z, bounded = critical_z(level), estimate > -np.inf
    high = np.where(bounded, np.minimum(estimate, _REACH), np.nan)
    low = np.where(estimate == np.inf, 0.0, high) - _REACH
    root = find_root(
        lambda u, rows: np.sqrt(deviance(u, rows)) - z, low, high, f_high=np.full_like(high, -z), rtol=1e-14, atol=1e-14
    )
    return np.where(bounded, root, -np.inf)
