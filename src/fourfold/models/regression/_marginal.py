"""Marginal effects by standardisation: predict every subject's risk under each arm, and compare the means."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from fourfold.models._inference import wald_fields
from fourfold.models._results import ArmComparison
from fourfold.models._subjects import Factor, Subjects
from fourfold.models.regression._comparison import (
    NO_VARIANCE,
    counts_by_arm,
    no_arm_estimates,
    no_effect_estimate,
    standard_error,
)
from fourfold.models.regression._declared import MARGINAL_ODDS_RATIO, MARGINAL_RISK_DIFFERENCE, MARGINAL_RISK_RATIO
from fourfold.models.regression._frame import FittedModel, ModelFrame, NotEstimable
from fourfold.models.regression._glm import LOGISTIC
from fourfold.stats import Citation, Contrast, Floats, Function

Variance = Literal["ge", "ge-robust", "ye"]
_GE = Citation("Ge M, Durham LK, Meyer RD, Xie W, Thomas N", 2011, "Drug Information Journal 45(4):481–493")
_EMPTY_CELL = "A stratum has no subject in one of the arms, so the variance is undefined."


@dataclass(frozen=True, eq=False)
class StandardisedRisks:
    """Each arm's risk θ, had all subjects been in that arm, and the covariance S of those risks."""

    risks: Floats
    covariance: Floats

    def contrast(self, scale: Contrast, control: int) -> tuple[Floats, Floats]:
        """Each other arm against the control, with the delta method's variance. Ratios are on the log scale."""
        theta, s = self.risks, self.covariance
        g, slope = theta, np.ones_like(theta)
        if scale == "ratio":
            g, slope = np.log(theta), 1 / theta
        elif scale == "odds-ratio":
            g, slope = special.logit(theta), 1 / (theta * (1 - theta))
        scaled = s * np.outer(slope, slope)
        variance = np.diag(scaled) + scaled[control, control] - 2 * scaled[control]
        others = np.arange(len(theta)) != control
        return (g - g[control])[others], variance[others]


def standardise(model: FittedModel, variance: Variance, strata: Factor | None = None) -> StandardisedRisks:
    """From a logistic fit. A row that was set aside keeps its own outcome as its risk in every arm."""
    subjects, x, fit, rows = model.frame.subjects, model.matrix.x, model.fit, model.matrix.rows
    split = model.frame.arms.start
    common, indicators = x[:, :split], model.frame.design.arms[:, split:]
    # Arms × fitted rows.
    predicted = special.expit((indicators @ fit.coefficients[split:])[:, None] + common @ fit.coefficients[:split])
    m = predicted
    if not rows.all():
        m = np.tile(model.y, (len(subjects.arm), 1))
        m[:, rows] = predicted
    if variance == "ye":
        return StandardisedRisks(m.mean(axis=1), _ye_covariance(model.y, m, subjects.arm, strata))
    slopes = predicted * (1 - predicted)
    gradient = np.hstack([slopes @ common, slopes.sum(axis=1)[:, None] * indicators]) / subjects.n
    of_coefficients = fit.covariance if variance == "ge" else fit.sandwich(x)
    return StandardisedRisks(m.mean(axis=1), gradient @ of_coefficients @ gradient.T)


def _ye_covariance(y: Floats, m: Floats, arm: Factor, strata: Factor | None) -> Floats:
    """Ye et al. (2023). `m` is arms × rows."""
    n, sizes = len(y), arm.sizes
    shares = sizes / n
    centred = y - (arm.totals(y) / sizes)[arm.codes]
    v = arm.totals(centred**2) / (sizes - 1)
    c = np.array([arm.totals(centred * each) / (sizes - 1) for each in m]).T
    overall = np.cov(m)
    scaled = np.diag((v - 2 * np.diag(c) + np.diag(overall)) / shares) + c + c.T - overall
    if strata is not None:
        scaled -= _gain_from_blocks(y - m[arm.codes, np.arange(n)], arm, strata)
    return np.asarray(scaled / n)


def _gain_from_blocks(residuals: Floats, arm: Factor, strata: Factor) -> Floats:
    """What stratified permuted blocks take off nS. NaN for an arm that some stratum lacks."""
    shares = arm.sizes / len(residuals)
    cells, shape = strata.codes * len(arm) + arm.codes, (len(strata), len(arm))
    sizes = np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)
    totals = np.bincount(cells, residuals, minlength=sizes.size).reshape(shape)
    r = totals / np.where(sizes > 0, sizes, np.nan) / shares
    between = np.einsum("s,sa,sb->ab", strata.sizes / len(residuals), r, r)
    return np.asarray(between * (np.diag(shares) - np.outer(shares, shares)))


def marginal_effect(
    subjects: Subjects, level: float, null: float, scale: Contrast, variance: Variance, strata: Factor | None = None
) -> ArmComparison:
    try:
        found = standardise(ModelFrame(subjects).fit(subjects.outcome, LOGISTIC), variance, strata)
    except NotEstimable as reason:
        by_arm = counts_by_arm(subjects, **no_arm_estimates(subjects, str(reason)))
        return ArmComparison(**no_effect_estimate(subjects, reason), by_arm=by_arm)
    effect, of_effect = found.contrast(scale, subjects.reference)
    of_risks = np.diag(found.covariance)
    risks = wald_fields(found.risks, standard_error(of_risks), level)
    return ArmComparison(
        arm=subjects.arm.levels[subjects.others],
        **wald_fields(effect, standard_error(of_effect), level, null=null, log=scale != "difference"),
        reason={_EMPTY_CELL: np.isnan(of_effect) & (strata is not None), NO_VARIANCE: True},
        by_arm=counts_by_arm(
            subjects, **risks, reason={_EMPTY_CELL: np.isnan(of_risks) & (strata is not None), NO_VARIANCE: True}
        ),
    )


def _register(function: Function, beeca: str) -> None:
    """The three variances serve each of the three scales alike."""
    scale = function.contrast

    @function.method(
        "ge",
        label="Standardised logistic regression, delta method (Ge)",
        origin=_GE,
        sas=None,
        sas_macro="%Margins" if scale == "difference" else None,
        r=f'beeca::get_marginal_effect(method = "Ge", type = "model-based", contrast = "{beeca}")',
    )
    def ge(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
        """The covariates are held fixed, and the coefficients have the model's covariance."""
        return marginal_effect(subjects, level, null, scale, "ge")

    @function.method(
        "ge-robust",
        label="Standardised logistic regression, delta method with a sandwich covariance",
        origin=_GE,
        sas=None,
        r=f'beeca::get_marginal_effect(method = "Ge", type = "HC0", contrast = "{beeca}")',
    )
    def ge_robust(subjects: Subjects, level: float, *, null: float) -> ArmComparison:
        """The covariates are held fixed, and the coefficients have the HC0 covariance."""
        return marginal_effect(subjects, level, null, scale, "ge-robust")

    @function.method(
        "ye",
        label="Standardised logistic regression, robust variance (Ye)",
        origin=Citation("Ye T, Bannick M, Yi Y, Shao J", 2023, "Statistical Theory and Related Fields 7(2):159–163"),
        sas=None,
        r=f'beeca::get_marginal_effect(method = "Ye", contrast = "{beeca}")',
    )
    def ye(subjects: Subjects, level: float, *, null: float, strata: Factor | None = None) -> ArmComparison:
        """The variance allows for the sampling of the covariates, and holds even if the model is wrong."""
        return marginal_effect(subjects, level, null, scale, "ye", strata)


_register(MARGINAL_RISK_DIFFERENCE, "diff")
_register(MARGINAL_RISK_RATIO, "logrr")
_register(MARGINAL_ODDS_RATIO, "logor")
