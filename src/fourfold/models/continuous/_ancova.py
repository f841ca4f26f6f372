"""Analysis of covariance: least squares on arm or dose, covariates and factors."""

from dataclasses import dataclass

import numpy as np

from fourfold._errors import InputError
from fourfold.models._design import (
    NO_INTERACTION,
    checked_margins,
    design_matrix,
    independent_columns,
    standardised,
    subgroup_products,
    with_subgroup,
)
from fourfold.models._inference import NO_RESIDUAL_DF, NO_VARIATION, f_test
from fourfold.models._least_squares import LeastSquares, least_squares
from fourfold.models._ls_means import NOT_ESTIMABLE, FixedEffects, LsMeanComparison, minus_control
from fourfold.models._results import ByArm, Estimates, ModelTest
from fourfold.models._subjects import Factor, Subjects
from fourfold.models.continuous._declared import ADJUSTED_MEAN_DIFFERENCE, DOSE_RESPONSE_TEST, MEAN_INTERACTION_TEST
from fourfold.stats import Bools, Citation, Floats


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AncovaComparison(LsMeanComparison):
    """Differences of LS means from an ANCOVA. `by_arm` has the LS means, and `arm_test` the type III F test of arm."""

    arm_test: ModelTest


@dataclass(frozen=True, kw_only=True, eq=False)
class FittedAncova:
    """A fit, ready to compare the arms with any one of them. `means` has the row of each arm's LS mean."""

    effects: FixedEffects
    arm: Factor
    means: Floats
    arm_test: ModelTest
    level: float
    null: float

    def compare_with(self, control: int) -> AncovaComparison:
        return AncovaComparison(
            arm=np.delete(self.arm.levels, control),
            **self.effects.t_fields(minus_control(self.means, control), self.level, self.null),
            by_arm=ByArm(arm=self.arm.levels, n=self.arm.sizes, **self.effects.t_fields(self.means, self.level)),
            arm_test=self.arm_test,
            _compare_with=self.compare_with,
        )


def _fit(x: Floats, y: Floats) -> tuple[LeastSquares, FixedEffects]:
    kept = independent_columns(x)
    fit = least_squares(x[:, kept], y)
    inverse, df = np.linalg.inv(fit.r), fit.df or np.nan
    return fit, FixedEffects(
        x=x,
        kept=kept,
        beta=inverse @ fit.effects,
        covariance=fit.residuals @ fit.residuals / df * inverse @ inverse.T,
        df=df,
        failure=None if fit.df else NO_RESIDUAL_DF,
    )


def _test_of_last_columns(fit: LeastSquares, tested: Bools, if_none: str) -> ModelTest:
    """The rise in the residual sum of squares when they are dropped, on the rank so lost. `if_none` is a reason."""
    fields = f_test(np.sum(fit.effects[tested] ** 2), int(tested.sum()), np.sum(fit.residuals**2), fit.df)
    return ModelTest(**fields, reason={if_none: not tested.any(), NO_RESIDUAL_DF: not fit.df, NO_VARIATION: True})


@ADJUSTED_MEAN_DIFFERENCE.method(
    "ancova",
    label="Analysis of covariance",
    origin=Citation("Searle SR, Speed FM, Milliken GA", 1980, "The American Statistician 34(4):216–221"),
    sas="PROC GLM: LSMEANS / PDIFF CL",
    r="stats::lm with emmeans",
)
def ancova(subjects: Subjects, level: float, *, null: float, margins: str = "equal") -> AncovaComparison:
    """LS means with each covariate at its mean, and their differences, on N − rank(X) degrees of freedom."""
    design = design_matrix(subjects)
    means = design.ls_mean_rows(checked_margins(margins))
    fit, effects = _fit(design.x, subjects.outcome)
    arm_test = _test_of_last_columns(fit, design.is_arm[effects.kept], NOT_ESTIMABLE)
    model = FittedAncova(effects=effects, arm=subjects.arm, means=means, arm_test=arm_test, level=level, null=null)
    return model.compare_with(subjects.reference)


@DOSE_RESPONSE_TEST.method(
    "linear",
    label="Linear trend in dose",
    origin=Citation("Tukey JW, Ciminera JL, Heyse JF", 1985, "Biometrics 41(1):295–301"),
    sas="PROC GLM: the dose as a covariate, with SOLUTION CLPARM",
    r="stats::lm",
    test="no-difference",
)
def linear_dose_response(subjects: Subjects, level: float) -> Estimates:
    """The t test of the slope, in the ANCOVA that has the dose in place of arm."""
    dose = subjects.numbers["dose"]
    if dose.min() == dose.max():
        raise InputError(
            f"A trend needs two doses, but {subjects.names['dose']!r} is {dose[0]:g} in every complete row."
        )
    x = np.column_stack([design_matrix(subjects).x, standardised(dose)])
    per_unit = np.eye(x.shape[1])[[-1]] / dose.std()
    fields = _fit(x, subjects.outcome)[1].t_fields(per_unit, level, null=0)
    reason = next((sentence for sentence, holds in fields.pop("reason").items() if np.any(holds)), None)
    return Estimates(**{name: value[0] for name, value in fields.items()}, reason=reason)


@MEAN_INTERACTION_TEST.method(
    "ancova",
    label="F test of the interaction in a linear model",
    origin=Citation("Yates F", 1934, "Journal of the American Statistical Association 29(185):51–66"),
    sas="PROC GLM: the type III test of arm*subgroup",
    r="stats::anova(lm)",
)
def interaction(subjects: Subjects) -> ModelTest:
    """The F test of the products of arm and subgroup, beside the main effects."""
    main = design_matrix(with_subgroup(subjects)).x
    fit, effects = _fit(np.hstack([main, subgroup_products(subjects)]), subjects.outcome)
    return _test_of_last_columns(fit, np.flatnonzero(effects.kept) >= main.shape[1], NO_INTERACTION)
