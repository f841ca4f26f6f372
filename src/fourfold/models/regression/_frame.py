"""Takes subjects and an outcome to a fitted model, or to the reason why there is none."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fourfold._errors import first_few, warn
from fourfold.models._design import design_matrix, independent_columns, standardised
from fourfold.models._subjects import Subjects
from fourfold.models.regression._glm import GlmFamily, GlmFit, fit_glm
from fourfold.models.regression._separation import (
    may_be_separated,
    separating_columns,
    uniform_levels,
    without_uniform_levels,
)
from fourfold.stats import Bools, Floats

NOT_CONVERGED = "The fit of the model did not converge."


class NotEstimable(Exception):
    """The data give no estimate. The message is the reason, as a sentence."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FitMatrix:
    """The `rows` and the independent `columns` of a design that enter a fit.

    `plain` holds them as they are. `x` is `plain @ basis`: the arms' columns, which are the last, are unchanged, and
    the others are made orthogonal. That changes no result, and keeps the digits of nearly collinear covariates.
    """

    rows: Bools
    columns: Bools
    plain: Floats
    basis: Floats
    x: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class FittedModel:
    """A fit that has a maximum. `y` has all rows, and `fit` only those of `matrix`."""

    frame: "ModelFrame"
    y: Floats
    matrix: FitMatrix
    fit: GlmFit


class ModelFrame:
    """The design of these subjects, to which any number of outcomes can be fitted."""

    def __init__(self, subjects: Subjects) -> None:
        self.subjects = subjects
        self.design = design_matrix(subjects)
        self.independent = independent_columns(self.design.x)
        # The arms' coefficients, in the order of `subjects.others`.
        self.arms = slice(-len(subjects.others), None)
        self._note_redundant(~self.independent)

    @cached_property
    def all_rows(self) -> FitMatrix:
        return self._matrix(np.ones(self.subjects.n, dtype=bool), self.design.x, self.independent)

    def fit(self, y: Floats, family: GlmFamily, offset: Floats | None = None) -> FittedModel:
        """Set the uniform levels aside, and fit the rest. Raises NotEstimable."""
        require_variation(y, binary=family.binary)
        matrix = self._without_uniform_levels(y, family)
        self._require_mixed_arms(y, matrix.rows, family)
        fitted = y[matrix.rows]
        fit = fit_glm(matrix.x, fitted, family, offset=0.0 if offset is None else offset[matrix.rows])
        if may_be_separated(fit, fitted, family):
            self._refuse_separation(matrix, fitted, family)
        if not fit.converged:
            raise NotEstimable(NOT_CONVERGED)
        return FittedModel(frame=self, y=y, matrix=matrix, fit=fit)

    def _without_uniform_levels(self, y: Floats, family: GlmFamily) -> FitMatrix:
        rows, levels = without_uniform_levels(self.subjects.factors, y, family)
        if not levels:
            return self.all_rows
        if not rows.any():
            raise NotEstimable(f"The factors' levels fix every outcome, so no row is left to fit: {first_few(levels)}.")
        warn(f"Set aside {(~rows).sum()} subjects, whose level fixes their outcome: {', '.join(levels)}.")
        arm = self.subjects.arm
        if emptied := arm.levels[arm.totals(rows.astype(float)) == 0].tolist():
            raise NotEstimable(f"Every row of {arm.name} = {emptied[0]} is in a level that fixes its outcome.")
        x = self.design.x[rows]
        for column, values in enumerate(self.subjects.covariates.values(), start=1):
            x[:, column] = standardised(values[rows])
        columns = independent_columns(x)
        # A factor that loses a level loses a column too, which the first warning has explained.
        shrunk = [each.name for each in self.subjects.factors if not each.totals(rows.astype(float)).all()]
        self._note_redundant(self.independent & ~columns & ~np.isin(self.design.terms, shrunk))
        return self._matrix(rows, x, columns)

    def _matrix(self, rows: Bools, x: Floats, columns: Bools) -> FitMatrix:
        if confounded := self._named(self.design.is_arm & ~columns):
            raise NotEstimable(f"The arm is confounded: the covariates and factors determine {confounded}.")
        plain = x[:, columns]
        others = plain.shape[1] - len(self.subjects.others)
        triangle = np.asarray(np.linalg.qr(plain[:, :others], mode="r"))
        basis = np.eye(plain.shape[1])
        basis[:others, :others] = np.linalg.inv(triangle) * triangle[0, 0]  # so that the intercept stays 1
        return FitMatrix(rows=rows, columns=columns, plain=plain, basis=basis, x=np.asfortranarray(plain @ basis))

    def _require_mixed_arms(self, y: Floats, rows: Bools, family: GlmFamily) -> None:
        """The commonest separation needs no fit to find, and has a plainer reason."""
        arm = self.subjects.arm
        if found := uniform_levels(arm, y, rows, family):
            named = " and ".join(f"{arm.name} = {arm.levels[level]} has {what}" for level, what in found.items())
            among = "" if rows.all() else " outside the levels set aside"
            raise NotEstimable(f"The model has no finite estimate (separation): {named}{among}.")

    def _refuse_separation(self, matrix: FitMatrix, y: Floats, family: GlmFamily) -> None:
        columns = np.zeros_like(matrix.columns)
        columns[matrix.columns] = separating_columns(matrix.plain, y, family)
        if not columns.any():
            return
        columns[0] = False  # the intercept explains nothing
        advice = ""
        if columns[1 : 1 + len(self.subjects.covariates)].any():
            firth = ", or use Firth's odds ratio" if family.binary else ""
            advice = f" Pass a 0/1 covariate as a factor{firth}."
        raise NotEstimable(f"The model has no finite estimate (separation by {self._named(columns)}).{advice}")

    def _note_redundant(self, dropped: Bools) -> None:
        if named := self._named(dropped & ~self.design.is_arm):
            warn(f"Left out of the model, as constant or determined by earlier terms: {named}.")

    def _named(self, columns: Bools) -> str:
        return first_few([name for name, chosen in zip(self.design.names, columns, strict=True) if chosen], 12)


def require_variation(y: Floats, *, binary: bool) -> None:
    if not y.any():
        raise NotEstimable("No subject has an event, so the model has no finite estimate.")
    if binary and y.all():
        raise NotEstimable("Every subject has the event, so the arms cannot be compared.")
