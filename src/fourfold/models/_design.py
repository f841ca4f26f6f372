"""The design matrix of a model: its columns, which of them are redundant, and the rows that give LS means."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fourfold._errors import InputError
from fourfold.models._subjects import Subjects
from fourfold.stats import Bools, Floats

Margins = Literal["equal", "observed"]
# A column or row is taken to lie in a space when less than this share of its norm is outside it.
_NEGLIGIBLE = 1e-7
NO_INTERACTION = "There is no interaction to test: the data compare no arms in more than one subgroup."


@dataclass(frozen=True, kw_only=True, eq=False)
class DesignMatrix:
    """The columns of a linear model, and the rows that give its LS means.

    `x` holds the intercept, the covariates, the factors' indicators and, last, one for each arm but the control.

    The covariates are centred and scaled, and a factor's first level has no column. Redundant columns are still there.
    `names` says what each column is ("AGE", "REGION = EU"), and `terms` which variable it is from ("" for the
    intercept). `arms` is arms × columns: each arm's own indicator, and 0 elsewhere. `equal` is the row with the
    covariates at their means, the levels of each factor weighted alike, and no arm.
    """

    x: Floats
    names: tuple[str, ...]
    terms: tuple[str, ...]
    arms: Floats
    equal: Floats

    @property
    def is_arm(self) -> Bools:
        return np.asarray(self.arms.any(axis=0))

    def ls_mean_rows(self, margins: Margins) -> Floats:
        """Arms × columns. With "observed" margins, a factor's levels weigh as their shares of the rows."""
        common = self.equal if margins == "equal" else np.where(self.is_arm, 0.0, self.x.mean(axis=0))
        return common + self.arms


def design_matrix(subjects: Subjects) -> DesignMatrix:
    """The main effects. Where `subjects` has no arm, `arms` is one row of zeros."""
    columns = [np.ones(subjects.n), *map(standardised, subjects.covariates.values())]
    terms = ["", *map(str, subjects.covariates)]
    names = ["the intercept", *terms[1:]]
    equal = [1.0] + [0.0] * len(subjects.covariates)
    coded = [(factor, np.arange(1, len(factor)), 1 / len(factor)) for factor in subjects.factors]
    has_arm = "arm" in subjects.classes
    if has_arm:
        coded.append((subjects.arm, subjects.others, 0.0))
    for factor, levels, weight in coded:
        columns += [(factor.codes == level).astype(float) for level in levels]
        names += [f"{factor.name} = {label}" for label in factor.levels[levels]]
        terms += [factor.name] * len(levels)
        equal += [weight] * len(levels)
    arms = np.zeros((len(subjects.arm) if has_arm else 1, len(columns)))
    if has_arm:
        arms[subjects.others, np.arange(-len(subjects.others), 0)] = 1.0
    x = np.array(columns).T
    return DesignMatrix(x=x, names=tuple(names), terms=tuple(terms), arms=arms, equal=np.array(equal))


def with_subgroup(subjects: Subjects) -> Subjects:
    """With the subgroup as the last of the factors, as in the model that a test of interaction starts from."""
    subgroup = subjects.classes["subgroup"]
    return replace(subjects, factors=(*(each for each in subjects.factors if each.name != subgroup.name), subgroup))


def subgroup_products(subjects: Subjects) -> Floats:
    """The columns that the interaction adds: one for each arm in each subgroup, but for the first of either."""
    arms, levels = subjects.arm.indicators()[:, 1:], subjects.classes["subgroup"].indicators()[:, 1:]
    return (arms[:, :, None] * levels[:, None, :]).reshape(subjects.n, -1)


def standardised(values: Floats) -> Floats:
    """With mean 0 and variance 1. A constant becomes exactly 0, where its rounded mean might leave a remainder."""
    if values.min() == values.max():
        return np.zeros_like(values)
    centred = values - values.mean()
    centred -= centred.mean()  # the first mean of values near 1e11 is rounded in its fifth decimal
    centred /= np.abs(centred).max()
    return np.asarray(centred / centred.std())


def independent_columns(x: Floats) -> Bools:
    """Going left to right, whether each column adds to the earlier ones."""
    norms = np.linalg.norm(x, axis=0)
    if len(x) >= x.shape[1] and (np.abs(np.diag(np.linalg.qr(x, mode="r"))) > _NEGLIGIBLE * norms).all():
        return np.ones(x.shape[1], dtype=bool)
    kept = np.zeros(x.shape[1], dtype=bool)
    basis = np.zeros(x.shape[::-1])
    for j, column in enumerate(x.T):
        residual = column - basis[:j] @ column @ basis[:j]
        residual -= basis[:j] @ residual @ basis[:j]  # once more, for what rounding left
        norm = np.linalg.norm(residual)
        if norm > _NEGLIGIBLE * norms[j]:
            kept[j], basis[j] = True, residual / norm
    return kept


def estimable(rows: Floats, x: Floats, kept: Bools) -> Bools:
    """Whether each of `rows` lies in the row space of `x`, whose independent columns are `kept`.

    If so, its estimate is `row[kept] @ coefficients`, whichever redundant columns were dropped.
    """
    if kept.all():
        return np.ones(len(rows), dtype=bool)
    aliases = np.linalg.lstsq(x[:, kept], x[:, ~kept], rcond=None)[0]
    outside = np.linalg.norm(rows[:, ~kept] - rows[:, kept] @ aliases, axis=1)
    return np.asarray(outside <= _NEGLIGIBLE * np.linalg.norm(rows, axis=1))


def checked_margins(margins: object) -> Margins:
    if isinstance(margins, str) and margins in ("equal", "observed"):
        return "equal" if margins == "equal" else "observed"
    raise InputError(f"margins must be 'equal' or 'observed' (SAS's OM), but margins={margins!r:.80}.")
