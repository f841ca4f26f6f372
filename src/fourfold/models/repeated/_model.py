"""The MMRM as a whole: its fixed effects, the first covariance structure that fits, and the LS means by visit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from typing import Literal

import numpy as np

from fourfold._errors import warn
from fourfold.models._design import Margins, design_matrix, independent_columns
from fourfold.models._ls_means import FixedEffects, LsMeanComparison, minus_control
from fourfold.models._results import WHOLE, ArmComparison, ByArm
from fourfold.models._subjects import Ints, Labels, Subjects
from fourfold.models.repeated._inference import kenward_roger_covariance, satterthwaite_df
from fourfold.models.repeated._reml import RemlFit, StructureFailedError, fit_reml
from fourfold.models.repeated._structures import CovarianceStructure
from fourfold.stats import Floats

Adjustment = Literal["none", "linear", "full"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RepeatedComparison(LsMeanComparison):
    """Differences of LS means from an MMRM, over the sorted visits, with the arm changing fastest.

    `average` holds those of the unweighted mean over visits. `covariance` names the structure that was fitted, or is
    None. `covariance_failures` gives the reason for each one that was tried and failed.
    """

    average: ArmComparison
    covariance: str | None = field(metadata=WHOLE)
    covariance_failures: Mapping[str, str] = field(metadata=WHOLE)
    covariance_matrix: Floats = field(metadata=WHOLE)
    neg2_log_likelihood: float = field(metadata=WHOLE)

    def _lines(self) -> list[str]:
        return [f"  Covariance: {self.covariance or 'none could be fitted'}", *super()._lines()]


@dataclass(frozen=True, kw_only=True, eq=False)
class VisitDesign:
    """`x` is records × columns, and `means` is visits × arms × columns: the row of each LS mean.

    `scales` has the number by which each column was divided: a covariate's standard deviation, or else 1.
    """

    x: Floats
    means: Floats
    scales: Floats


def visit_design(subjects: Subjects, margins: Margins, by_visit: Sequence[str], visit_effects: bool) -> VisitDesign:
    """The main effects, and then each visit but the first times the intercept, the `by_visit` terms and the arms."""
    main, visit = design_matrix(subjects), subjects.classes["visit"]
    varying = np.flatnonzero((np.isin(main.terms, ["", *by_visit]) | main.is_arm) & visit_effects)
    later = np.eye(len(visit))[:, 1:]

    def with_interactions(rows: Floats, visits: Ints) -> Floats:
        return np.hstack([rows, (rows[:, varying, None] * later[visits, None, :]).reshape(len(rows), -1)])

    ls_means = main.ls_mean_rows(margins)
    spread = {str(name): values.std() for name, values in subjects.covariates.items()}
    scales = np.array([spread.get(term, 1.0) for term in main.terms])
    return VisitDesign(
        x=with_interactions(main.x, visit.codes),
        means=np.array([with_interactions(ls_means, np.full(len(ls_means), j)) for j in range(len(visit))]),
        scales=np.append(scales, np.repeat(scales[varying], len(visit) - 1)),
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class FittedRepeated:
    """A fit, ready to compare the arms with any one of them. Where no structure fitted, its figures are NaN."""

    subjects: Subjects
    means: Floats
    effects: FixedEffects
    structure: str | None
    failures: Mapping[str, str]
    sigma: Floats
    neg2_log_likelihood: float
    level: float
    null: float

    def compare_with(self, control: int) -> RepeatedComparison:
        arm, visit, subject = (self.subjects.classes[role] for role in ("arm", "visit", "subject"))
        others = np.delete(arm.levels, control)
        records = np.bincount(visit.codes * len(arm) + arm.codes, minlength=len(visit) * len(arm))
        first_records = np.unique(subject.codes, return_index=True)[1]
        averages = self.means.mean(axis=0)
        return RepeatedComparison(
            visit=np.repeat(visit.levels, len(others)),
            arm=np.tile(others, len(visit)),
            **self.effects.t_fields(minus_control(self.means, control), self.level, self.null),
            by_arm=self._by_arm(np.vstack([*self.means]), records, np.repeat(visit.levels, len(arm))),
            average=ArmComparison(
                arm=others,
                **self.effects.t_fields(minus_control(averages, control), self.level, self.null),
                by_arm=self._by_arm(averages, np.bincount(arm.codes[first_records])),
            ),
            covariance=self.structure,
            covariance_failures=dict(self.failures),
            covariance_matrix=self.sigma,
            neg2_log_likelihood=self.neg2_log_likelihood,
            _compare_with=self.compare_with,
        )

    def _by_arm(self, rows: Floats, n: Ints, visit: Labels | None = None) -> ByArm:
        arm = np.resize(self.subjects.arm.levels, len(rows))
        return ByArm(visit=visit, arm=arm, n=n, **self.effects.t_fields(rows, self.level))


def fit_repeated(
    subjects: Subjects,
    design: VisitDesign,
    structures: Sequence[CovarianceStructure],
    adjustment: Adjustment,
    *,
    level: float,
    null: float,
) -> FittedRepeated:
    """`adjustment` is Kenward and Roger's, to the covariance of the fixed effects."""
    kept = independent_columns(design.x)
    structure, fit, failures = _first_that_fits(design.x[:, kept], subjects, structures)
    effects = partial(FixedEffects, x=design.x, kept=kept)
    fitted = partial(
        FittedRepeated,
        subjects=subjects,
        means=design.means,
        structure=structure,
        failures=failures,
        level=level,
        null=null,
    )
    if fit is None:
        alike = groupby(structures, key=lambda each: failures[each.name])
        reasons = "; ".join(f"for {' and '.join(each.label for each in own)}, {why}" for why, own in alike)
        p, m = int(kept.sum()), len(design.means)
        failure = f"No covariance structure could be fitted: {reasons}."
        nothing = effects(beta=np.full(p, np.nan), covariance=np.full((p, p), np.nan), df=np.nan, failure=failure)
        return fitted(effects=nothing, sigma=np.full((m, m), np.nan), neg2_log_likelihood=np.nan)
    if adjustment == "none":
        covariance = fit.root @ fit.root.T
    else:
        covariance = kenward_roger_covariance(fit, second_derivatives=adjustment == "full")
    return fitted(
        effects=effects(beta=fit.beta, covariance=covariance, df=partial(satterthwaite_df, fit)),
        sigma=fit.sigma,
        # ℓ holds ln|X′V⁻¹X|, which SAS takes with the covariates in their own units.
        neg2_log_likelihood=fit.neg2_log_likelihood + 2 * np.log(design.scales[kept]).sum(),
    )


def _first_that_fits(
    x: Floats, subjects: Subjects, structures: Sequence[CovarianceStructure]
) -> tuple[str | None, RemlFit | None, dict[str, str]]:
    subject, visit = subjects.classes["subject"].codes, subjects.classes["visit"].codes
    failures: dict[str, str] = {}
    for structure in structures:
        try:
            return structure.name, fit_reml(x, subjects.outcome, subject, visit, structure), failures
        except StructureFailedError as failure:
            failures[structure.name] = str(failure)
            warn(f"The covariance structure '{structure.name}' could not be fitted: {failure}.")
    return None, None, failures
