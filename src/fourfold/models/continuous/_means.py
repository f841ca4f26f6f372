"""Means and geometric means, their two-sample comparisons by t, and the one-way F test."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fourfold._errors import InputError
from fourfold.models._inference import NO_RESIDUAL_DF, NO_VARIATION, f_test, wald_fields
from fourfold.models._results import ArmComparison, ByArm, Estimates, ModelTest, leanings
from fourfold.models._subjects import Subjects
from fourfold.models.continuous._declared import GEOMETRIC_MEAN_RATIO, LOCATION_TEST, MEAN, MEAN_DIFFERENCE
from fourfold.stats import Citation, Floats, Number

_STUDENT = Citation("Student", 1908, "Biometrika 6(1):1–25")
_FISHER = Citation("Fisher RA", 1925, "Statistical Methods for Research Workers")
_SATTERTHWAITE = Citation("Satterthwaite FE", 1946, "Biometrics Bulletin 2(6):110–114")
_ONE_OBSERVATION = "One observation gives no variance."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MeanEstimate(Estimates):
    """The mean of `n` values. For a geometric mean, `sd` and `std_error` are those of the logarithms."""

    n: int
    sd: Number
    cv: Number = None


@dataclass(frozen=True, eq=False)
class SampleMoments:
    """Each sample's size, mean, and sum of squares about that mean."""

    n: Floats
    mean: Floats
    squares: Floats

    @classmethod
    def of(cls, samples: list[Floats]) -> "SampleMoments":
        # The computed mean of equal values can differ from them, which would leave a variance of rounding error.
        means = [y[0] if y.min() == y.max() else y.mean() for y in samples]
        squares = [np.sum((y - mean) ** 2) for y, mean in zip(samples, means, strict=True)]
        return cls(np.array([len(y) for y in samples]), np.array(means), np.array(squares))

    @property
    def variance(self) -> Floats:
        return self.squares / (self.n - 1)

    def t_fields(self, level: float, null: float | None = None, *, log: bool) -> dict[str, Any]:
        """Each sample's own mean with its limits. With `log`, the moments are those of logarithms."""
        df = np.where(self.n > 1, self.n - 1, np.nan)
        fields = wald_fields(self.mean, np.sqrt(self.variance / self.n), level, null=null, df=df, log=log)
        spread = {"sd": np.sqrt(self.variance), "cv": np.sqrt(np.expm1(self.variance)) if log else None}
        return fields | spread | {"n": self.n}


def arm_samples(subjects: Subjects) -> list[Floats]:
    """The outcomes of each arm, in the arms' sorted order."""
    return [subjects.outcome[subjects.arm.codes == arm] for arm in range(len(subjects.arm))]


def _one_mean(values: Floats, level: float, null: float | None, *, log: bool) -> MeanEstimate:
    fields = SampleMoments.of([values]).t_fields(level, null, log=log)
    reason = _ONE_OBSERVATION if len(values) == 1 else NO_VARIATION
    return MeanEstimate(**{name: value[0] for name, value in fields.items() if value is not None}, reason=reason)


@MEAN.method("t", label="Student's t", origin=_STUDENT, sas="PROC TTEST", r="stats::t.test")
def t_mean(subjects: Subjects, level: float, *, null: float | None = None) -> MeanEstimate:
    """SE = s/√n on n − 1 degrees of freedom."""
    return _one_mean(subjects.outcome, level, null, log=False)


@MEAN.method(
    "geometric",
    label="Student's t on logarithms",
    origin=_STUDENT,
    sas="PROC TTEST: DIST=LOGNORMAL",
    r="stats::t.test on logarithms",
)
def geometric_mean(subjects: Subjects, level: float, *, null: float | None = None) -> MeanEstimate:
    """The t interval and test of ln y, with the estimate and limits exponentiated."""
    if null is not None and null <= 0:
        raise InputError(f"null of a geometric mean must be above 0, but null={null:g}.")
    if (least := subjects.outcome.min()) <= 0:
        raise InputError(
            f"A geometric mean needs values above 0, but the column {subjects.names['outcome']!r} (outcome) has "
            f"{least:g}. Replace such values as the analysis plan says, or leave their rows out."
        )
    return _one_mean(np.log(subjects.outcome), level, null, log=True)


def _two_samples(subjects: Subjects, level: float, null: float, *, pooled: bool, log: bool) -> ArmComparison:
    """Each comparison uses its two arms alone."""
    arms = SampleMoments.of([np.log(y) if log else y for y in arm_samples(subjects)])
    i, j = subjects.others, subjects.reference
    if pooled:
        df = np.where(arms.n[i] + arms.n[j] > 2, arms.n[i] + arms.n[j] - 2, np.nan)
        variance = (arms.squares[i] + arms.squares[j]) / df * (1 / arms.n[i] + 1 / arms.n[j])
    else:
        v = arms.variance / arms.n
        variance = v[i] + v[j]
        df = 1 / ((v[i] / variance) ** 2 / (arms.n[i] - 1) + (v[j] / variance) ** 2 / (arms.n[j] - 1))
    return ArmComparison(
        arm=subjects.arm.levels[i],
        **wald_fields(arms.mean[i] - arms.mean[j], np.sqrt(variance), level, null=null, df=df, log=log),
        by_arm=ByArm(arm=subjects.arm.levels, **arms.t_fields(level, log=log), reason=_ONE_OBSERVATION),
        reason={NO_VARIATION: variance == 0, _ONE_OBSERVATION: True},
    )


@MEAN_DIFFERENCE.method(
    "pooled",
    label="Two-sample t with pooled variance",
    origin=_FISHER,
    sas="PROC TTEST: Pooled",
    r="stats::t.test(var.equal=TRUE)",
)
def pooled_difference(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """SE² = s²(1/n₁ + 1/n₂), where s² is the two sums of squares over df = n₁ + n₂ − 2."""
    return _two_samples(subjects, level, null, pooled=True, log=False)


@MEAN_DIFFERENCE.method(
    "satterthwaite",
    label="Two-sample t with unequal variances (Satterthwaite)",
    origin=_SATTERTHWAITE,
    sas="PROC TTEST: Satterthwaite",
    r="stats::t.test",
)
def satterthwaite_difference(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """With vᵢ = sᵢ²/nᵢ, SE² = v₁ + v₂ and df = SE⁴/Σ(vᵢ²/(nᵢ − 1)), not rounded."""
    return _two_samples(subjects, level, null, pooled=False, log=False)


@GEOMETRIC_MEAN_RATIO.method(
    "pooled",
    label="Two-sample t on logarithms, with pooled variance",
    origin=_FISHER,
    sas="PROC TTEST: DIST=LOGNORMAL, Pooled",
    r="stats::t.test(var.equal=TRUE) on logarithms",
)
def pooled_ratio(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """The pooled difference of ln y, exponentiated."""
    return _two_samples(subjects, level, null, pooled=True, log=True)


@GEOMETRIC_MEAN_RATIO.method(
    "satterthwaite",
    label="Two-sample t on logarithms, with unequal variances (Satterthwaite)",
    origin=_SATTERTHWAITE,
    sas="PROC TTEST: DIST=LOGNORMAL, Satterthwaite",
    r="stats::t.test on logarithms",
)
def satterthwaite_ratio(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
    """Satterthwaite's difference of ln y, exponentiated."""
    return _two_samples(subjects, level, null, pooled=False, log=True)


@LOCATION_TEST.method(
    "anova",
    label="one-way ANOVA F",
    origin=_FISHER,
    sas="PROC GLM",
    r="stats::anova(lm)",
    test="two-sided",
)
def one_way_anova(subjects: Subjects) -> ModelTest:
    """The mean square between arms over that within them."""
    arms = SampleMoments.of(arm_samples(subjects))
    excess = arms.mean - np.average(arms.mean, weights=arms.n)
    between = np.sum(arms.n * excess**2)
    df_within = subjects.n - len(arms.n)
    fields = f_test(between, len(arms.n) - 1, arms.squares.sum(), df_within)
    sides = leanings(subjects.arm.levels, excess)
    return ModelTest(**fields, _leanings=sides, reason=NO_VARIATION if df_within else NO_RESIDUAL_DF)
