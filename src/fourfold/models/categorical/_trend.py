"""Tests of a trend in the proportion of responders across ordered groups, such as doses."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.models._arguments import number_list
from fourfold.models._catalogue import documented
from fourfold.models._inference import tail_fields
from fourfold.models._results import ModelTest
from fourfold.models._run import run
from fourfold.models.categorical._exact_trend import exact_trend_tails
from fourfold.models.categorical._listing import TOO_LARGE, TooManyOutcomes
from fourfold.stats import Citation, Floats, Function, require_amounts, require_group, warn_of_reordering

TREND_TEST = Function("trend_test", "test", measure="Test for trend", takes="arrays")
_NOTHING_VARIES = "Either nobody or everybody responds, so the statistic is 0/0."


@dataclass(frozen=True, eq=False)
class OrderedGroups:
    """x responders among the n subjects of each group."""

    x: Floats
    n: Floats

    def centred(self, given: ArrayLike) -> Floats:
        """The scores less their mean over subjects, in units of their range."""
        scores = number_list("scores", given, one_for=(self.n.size, "groups"))
        if scores.min() == scores.max():
            raise InputError(f"A trend needs scores that differ, but all are {scores[0]:g}. Pass each group's dose.")
        scores = (scores - scores.min()) / np.ptp(scores)
        return np.asarray(scores - scores @ self.n / self.n.sum())

    def z(self, d: Floats) -> Floats:
        """Σxd/√(p̄(1 − p̄)Σnd²), for centred scores d."""
        p = self.x.sum() / self.n.sum()
        return np.asarray(self.x @ d / np.sqrt(p * (1 - p) * (self.n @ d**2)) if 0 < p < 1 else np.nan)


@TREND_TEST.method(
    "cochran-armitage",
    label="Cochran–Armitage trend",
    origin=Citation("Armitage P", 1955, "Biometrics 11(3):375–386"),
    sas="PROC FREQ: TREND",
    r="stats::prop.trend.test",
)
def cochran_armitage(groups: OrderedGroups, *, scores: ArrayLike) -> ModelTest:
    """z is referred to the normal distribution."""
    return ModelTest(**tail_fields(groups.z(groups.centred(scores))), reason=_NOTHING_VARIES)


@TREND_TEST.method(
    "exact",
    label="exact Cochran–Armitage trend",
    origin=Citation(
        "Agresti A, Mehta CR, Patel NR", 1990, "Journal of the American Statistical Association 85:453–458"
    ),
    sas="PROC FREQ: EXACT TREND",
    r="coin::independence_test(distribution='exact')",
)
def exact(groups: OrderedGroups, *, scores: ArrayLike) -> ModelTest:
    """Σxd is referred to its distribution given Σx. The two-sided p-value is P(|t*| ≥ |t|), and not a doubled tail."""
    d = groups.centred(scores)
    try:
        (p_value, p_less, p_greater), reason = exact_trend_tails(groups.x, groups.n, d), _NOTHING_VARIES
    except TooManyOutcomes:
        (p_value, p_less, p_greater), reason = (np.nan, np.nan, np.nan), TOO_LARGE
    return ModelTest(statistic=groups.z(d), p_value=p_value, p_less=p_less, p_greater=p_greater, reason=reason)


@documented
def trend_test(x: ArrayLike, n: ArrayLike, *, scores: ArrayLike | None = None, method: str) -> ModelTest:
    """Test whether the proportion of responders rises or falls across ordered groups.

    Parameters
    ----------
    x, n : list of numbers
        The responders and the subjects of each group.
    scores : list of numbers
        Each group's place on the scale, such as its dose. It is required.
    method : str
        One of the names below.

    Returns
    -------
    ModelTest
        `statistic` (z), `p_value`, `p_less` and `p_greater`, which is small when the proportion rises with the score.

    Examples
    --------
    >>> result = trend_test([6, 11, 24], [86, 84, 84], scores=[0, 54, 81], method="cochran-armitage")
    >>> round(result.statistic, 4), round(result.p_value, 4)
    (3.5724, 0.0004)
    """
    responders = number_list("x", x)
    subjects = number_list("n", n, one_for=(responders.size, "groups"))
    require_amounts("x", responders, whole=True)
    require_amounts("n", subjects, whole=True)
    require_group("x", responders, "n", subjects, poisson=False, may_be_empty=False)
    warn_of_reordering({"x": x, "n": n, "scores": scores})
    return run(TREND_TEST, method, ModelTest, OrderedGroups(responders, subjects), scores=scores)
