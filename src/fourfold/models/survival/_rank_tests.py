"""The log-rank test and its weighted forms: do the arms have the same hazard, within strata?"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special

from fourfold._errors import InputError, first_few
from fourfold.models._arguments import one_number
from fourfold.models._catalogue import documented
from fourfold.models._results import ByArm, ModelTest, leanings
from fourfold.models._run import run
from fourfold.models._subjects import Subjects
from fourfold.models.survival._follow_up import arm_counts, follow_up, stratum_codes, time_to_event_function
from fourfold.models.survival._risk_sets import RiskSets, RunningSums
from fourfold.stats import Bools, Citation, Floats, Number, require_amounts

if TYPE_CHECKING:
    import pandas as pd

SURVIVAL_TEST = time_to_event_function("survival_test", "test", "Rank test", arm="class", strata="class")
_NOTHING_TO_COMPARE = "No event time compares subjects at risk in two arms, so the test has no degrees of freedom."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RankTest(ModelTest):
    """A chi-square test across the arms. With a `control`, `z` is negative when the other arm has the lower hazard."""

    control: Any = None
    z: Number = None


class _EventTimes:
    """Each event time of each stratum: `n` at risk and `d` events, and the same by arm (times × arms)."""

    def __init__(self, subjects: Subjects) -> None:
        self.sets = sets = RiskSets(*follow_up(subjects), stratum_codes(subjects))
        in_arm = subjects.arm.indicators()[sets.order]
        so_far = in_arm.cumsum(axis=0)
        self.n_by_arm = so_far[sets.last] - so_far[sets.first] + in_arm[sets.first]
        self.d_by_arm = np.add.reduceat(in_arm[sets.event_rows], sets.first_event)
        self.n, self.d = self.n_by_arm.sum(axis=1), self.d_by_arm.sum(axis=1)

    def log_survival_before(self) -> Floats:
        """The logarithm of the stratum's Kaplan–Meier estimate, over all arms, just before each event time."""
        # A step to 0 is its stratum's last, so no later time needs it.
        steps = np.zeros(self.sets.order.size)
        steps[self.sets.last] = np.where(self.d < self.n, np.log1p(-self.d / self.n), 0.0)
        return np.asarray((RunningSums(0 * steps, self.sets.opens_stratum).up(steps) - steps)[self.sets.last])


def _weighted_test(subjects: Subjects, times: _EventTimes, w: Floats) -> RankTest:
    """U′V⁻U, where U = Σw(dₐ − d·nₐ/n) is each arm's weighted excess of events and V is its covariance."""
    n, d, share = times.n, times.d, times.n_by_arm / times.n[:, None]
    expected = d[:, None] * share
    u = w @ (times.d_by_arm - expected)
    v = -(share.T * (w**2 * d * (n - d) / np.maximum(n - 1, 1))) @ share
    np.fill_diagonal(v, 0.0)
    np.fill_diagonal(v, -v.sum(axis=1))
    free = _all_but_one_of_each_group(v != 0)
    statistic = u[free] @ np.linalg.solve(v[np.ix_(free, free)], u[free]) if free.any() else np.nan
    return RankTest(
        statistic=statistic,
        df=float(free.sum()),
        p_value=special.chdtrc(free.sum(), statistic),
        **({} if subjects.control is None else _against_control(subjects, u, v)),
        by_arm=ByArm(**arm_counts(subjects), expected=expected.sum(axis=0)),
        _leanings=leanings(subjects.arm.levels, -u),  # fewer events are longer times
        reason=_NOTHING_TO_COMPARE,
    )


def _all_but_one_of_each_group(linked: Bools) -> Bools:
    """U adds up to 0 over each group of arms that are compared, directly or through others. Its first is dropped."""
    for k in range(len(linked)):
        linked = linked | (linked[:, [k]] & linked[k])
    return np.asarray(np.tril(linked, -1).any(axis=1))


def _against_control(subjects: Subjects, u: Floats, v: Floats) -> dict[str, Any]:
    arm, other = subjects.arm, subjects.others[0]
    if len(arm) != 2:
        raise InputError(
            f"control gives a one-sided test of two arms, but {arm.name!r} has {len(arm)}: "
            f"{first_few(arm.levels.tolist())}. Remove control, or pass the rows of two arms."
        )
    z = u[other] / np.sqrt(v[other, other]) if v[other, other] > 0 else np.nan
    return {"z": z, "p_less": special.ndtr(z), "p_greater": special.ndtr(-z)}


@SURVIVAL_TEST.method(
    "log-rank",
    label="log-rank",
    origin=Citation("Mantel N", 1966, "Cancer Chemotherapy Reports 50(3):163–170"),
    sas="PROC LIFETEST: STRATA / GROUP= TEST=LOGRANK",
    r="survival::survdiff",
)
def log_rank(subjects: Subjects) -> RankTest:
    """Every event time has the weight 1."""
    times = _EventTimes(subjects)
    return _weighted_test(subjects, times, np.ones_like(times.n))


@SURVIVAL_TEST.method(
    "wilcoxon",
    label="Gehan–Wilcoxon",
    origin=Citation("Gehan EA", 1965, "Biometrika 52(1/2):203–223"),
    sas="PROC LIFETEST: STRATA / GROUP= TEST=WILCOXON",
)
def wilcoxon(subjects: Subjects) -> RankTest:
    """The weight is the number at risk."""
    times = _EventTimes(subjects)
    return _weighted_test(subjects, times, times.n)


@SURVIVAL_TEST.method(
    "fleming-harrington",
    label="Fleming–Harrington",
    origin=Citation("Fleming TR, Harrington DP", 1991, "Counting Processes and Survival Analysis, Wiley"),
    sas="PROC LIFETEST: STRATA / GROUP= TEST=FH(rho, gamma)",
    r="survival::survdiff(rho=), for gamma=0",
)
def fleming_harrington(subjects: Subjects, *, rho: float, gamma: float) -> RankTest:
    """The weight is S^ρ·(1 − S)^γ, for the pooled Kaplan–Meier estimate S just before the time."""
    for name, power in (("rho", rho), ("gamma", gamma)):
        require_amounts(name, one_number(name, power), whole=False)
    times = _EventTimes(subjects)
    log_s = times.log_survival_before()
    return _weighted_test(subjects, times, np.exp(log_s) ** float(rho) * (-np.expm1(log_s)) ** float(gamma))


@documented
def survival_test(
    data: "pd.DataFrame",
    *,
    time: str,
    censored: str,
    arm: str,
    method: str,
    strata: str | Sequence[str] | None = None,
    control: Any = None,
    rho: float | None = None,
    gamma: float | None = None,
) -> RankTest:
    """Test whether two or more arms have the same distribution of times to the event.

    Parameters
    ----------
    data : DataFrame
        One row a subject. A row with a missing value is left out, with a warning.
    time, censored : str
        The columns of the time and of ADaM's CNSR: 0 is an event, and a positive whole number is censored.
    arm : str
        The column of the arms.
    method : str
        One of the names below.
    strata : list of str
        Columns whose combinations are the strata.
    control
        With exactly two arms, the control's value. It adds the one-sided tests.
    rho, gamma : float
        For 'fleming-harrington', which needs both: the powers that stress early and late events.

    Returns
    -------
    RankTest
        `statistic` (chi-square), `df` and `p_value`. With `control`, also `z`, `p_greater` and `p_less`, which is small
        when the other arm has the lower hazard. `by_arm` has `n`, `events` and `expected` (unweighted).

    Examples
    --------
    >>> import pandas as pd
    >>> adtte = pd.DataFrame({"AVAL": [4, 9, 12, 15, 2, 3, 7, 11], "CNSR": [0, 1, 0, 1] * 2, "ARM": list("AAAAPPPP")})
    >>> survival_test(adtte, time="AVAL", censored="CNSR", arm="ARM", method="log-rank").by_arm.expected.round(2)
    array([2.77, 1.23])
    """
    columns = {"time": time, "censored": censored, "arm": arm, "strata": strata, "control": control}
    return run(SURVIVAL_TEST, method, RankTest, data, **columns, rho=rho, gamma=gamma)
