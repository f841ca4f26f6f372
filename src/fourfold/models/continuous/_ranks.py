"""Rank tests of location, and the Hodges–Lehmann shift. Ties take mid-ranks."""

import numpy as np
from scipy import special

from fourfold._errors import InputError, first_few, warn
from fourfold.models._results import ArmComparison, ByArm, ModelTest, leanings
from fourfold.models._subjects import Factor, Ints, Subjects
from fourfold.models.continuous._declared import LOCATION_TEST, MEAN_DIFFERENCE
from fourfold.models.continuous._differences import sorted_differences
from fourfold.models.continuous._means import arm_samples
from fourfold.stats import Citation, Floats, critical_z

_ALL_TIED = "All values are tied, so the test is undefined."
_NO_STRATUM_COMPARES = "No stratum holds two arms and unequal values, so the test is undefined."
_TOO_FEW = "There are too few subjects for limits at this level."


def _mid_ranks(values: Floats, stratum: Ints | None = None) -> Floats:
    """From 1 within each stratum. Tied values share the mean of their ranks."""
    stratum = np.zeros(len(values), dtype=np.intp) if stratum is None else stratum
    in_order = stratum * len(values) + np.unique(values, return_inverse=True)[1]
    _, tie, counts = np.unique(in_order, return_inverse=True, return_counts=True)
    sizes = np.bincount(stratum)
    return np.asarray((counts.cumsum() - (counts - 1) / 2)[tie] - (sizes.cumsum() - sizes)[stratum])


def _rank_sum(first: Floats, second: Floats) -> tuple[float, float]:
    """The first sample's rank sum less its expectation, and its variance V = n₁n₂/N × the variance of the ranks."""
    ranks = _mid_ranks(np.concatenate([first, second]))
    departure = np.sum(ranks[: len(first)] - (len(ranks) + 1) / 2)
    return float(departure), float(len(first) * len(second) / len(ranks) * ranks.var(ddof=1))


@LOCATION_TEST.method(
    "wilcoxon",
    label="Wilcoxon rank-sum",
    origin=Citation("Wilcoxon F", 1945, "Biometrics Bulletin 1(6):80–83"),
    sas="PROC NPAR1WAY: WILCOXON, normal approximation",
    r="stats::wilcox.test(exact=FALSE)",
    test="two-sided",
)
def wilcoxon(subjects: Subjects) -> ModelTest:
    """|z| of the rank sum, with a continuity correction of ½."""
    if len(subjects.arm) != 2:
        raise InputError(
            f"method='wilcoxon' compares two arms, but {subjects.arm.name!r} has {len(subjects.arm)}: "
            f"{first_few(subjects.arm.levels.tolist())}. Keep two, or use 'kruskal-wallis'."
        )
    departure, variance = _rank_sum(*arm_samples(subjects))
    z = max(abs(departure) - 0.5, 0) / np.sqrt(variance) if variance else np.nan
    sides = leanings(subjects.arm.levels, [departure, -departure])
    return ModelTest(statistic=z, p_value=2 * special.ndtr(-z), _leanings=sides, reason=_ALL_TIED)


def _mean_score_test(subjects: Subjects, stratum: Ints, reason: str) -> ModelTest:
    """u′B⁻u on rank(B) df, where u holds the arms' sums of the scores a = rank/(n + 1) − ½.

    A stratum of n, whose arms have the sizes c, adds Σa²/(n − 1) × (diag c − cc′/n) to B.
    """
    n, arms = np.bincount(stratum), len(subjects.arm)
    scores = _mid_ranks(subjects.outcome, stratum) / (n[stratum] + 1) - 0.5
    spread = np.bincount(stratum, scores**2) / np.maximum(n - 1, 1)
    c = np.bincount(stratum * arms + subjects.arm.codes, minlength=len(n) * arms).reshape(-1, arms)
    # Each row of B sums to 0. Taking the diagonal from that keeps it exactly 0 for an arm that meets no other.
    shared = c.T * (spread / n) @ c * (1 - np.eye(arms))
    values, vectors = np.linalg.eigh(np.diag(shared.sum(axis=1)) - shared)
    positive = values > 1e-12 * values[-1]
    u = subjects.arm.totals(scores)
    along = u @ vectors[:, positive]
    df = float(positive.sum())
    statistic = np.sum(along**2 / values[positive]) if df else np.nan
    sides = leanings(subjects.arm.levels, u)
    return ModelTest(statistic=statistic, df=df, p_value=special.chdtrc(df, statistic), _leanings=sides, reason=reason)


@LOCATION_TEST.method(
    "kruskal-wallis",
    label="Kruskal–Wallis",
    origin=Citation("Kruskal WH, Wallis WA", 1952, "Journal of the American Statistical Association 47(260):583–621"),
    sas="PROC NPAR1WAY: WILCOXON, Kruskal-Wallis Test",
    r="stats::kruskal.test",
    test="two-sided",
)
def kruskal_wallis(subjects: Subjects) -> ModelTest:
    """The test of mean ranks, with all subjects in one stratum."""
    return _mean_score_test(subjects, np.zeros(subjects.n, dtype=np.intp), _ALL_TIED)


@LOCATION_TEST.method(
    "van-elteren",
    label="van Elteren",
    origin=Citation("van Elteren PH", 1960, "Bulletin of the International Statistical Institute 37(3):351–361"),
    sas="PROC FREQ: CMH2 SCORES=MODRIDIT, Row Mean Scores Differ",
    r="coin::independence_test on rank/(n + 1)",
    test="two-sided",
)
def van_elteren(subjects: Subjects, *, strata: Factor) -> ModelTest:
    """The test of mean ranks within strata, each weighted by 1/(n + 1)."""
    if alone := strata.levels[strata.sizes == 1].tolist():
        warn(f"A stratum of one subject adds nothing to the test: {strata.name} = {first_few(alone)}.")
    return _mean_score_test(subjects, strata.codes, _NO_STRATUM_COMPARES)


def _shift(first: Floats, second: Floats, z: float) -> list[float]:
    """The median of the M differences U, and the limits U_C and U_(M+1−C), where C = ⌊M/2 − z√V⌋."""
    m = len(first) * len(second)
    c = int(np.floor(m / 2 - z * np.sqrt(_rank_sum(first, second)[1])))
    median = np.mean(sorted_differences(first, second, {(m - 1) // 2, m // 2}))
    limits = sorted_differences(first, second, (c - 1, m - c)) if c >= 1 else [np.nan, np.nan]
    return [float(median), *limits]


@MEAN_DIFFERENCE.method(
    "hodges-lehmann",
    label="Hodges–Lehmann shift",
    origin=Citation("Hodges JL, Lehmann EL", 1963, "The Annals of Mathematical Statistics 34(2):598–611"),
    sas="PROC NPAR1WAY: HL",
)
def hodges_lehmann(subjects: Subjects, level: float) -> ArmComparison:
    """The median of all differences between a subject of the arm and one of the control, with Moses' limits."""
    samples, z = arm_samples(subjects), critical_z(level)
    estimate, lower, upper = np.array([_shift(samples[i], samples[subjects.reference], z) for i in subjects.others]).T
    return ArmComparison(
        arm=subjects.arm.levels[subjects.others],
        estimate=estimate,
        std_error=(upper - lower) / (2 * z),
        lower=lower,
        upper=upper,
        by_arm=ByArm(arm=subjects.arm.levels, n=subjects.arm.sizes, estimate=np.array([np.median(y) for y in samples])),
        reason=_TOO_FEW,
    )
