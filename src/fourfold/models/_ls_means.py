"""LS means and their differences from a fitted linear model. ANCOVA and the MMRM share them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from fourfold._errors import InputError, first_few
from fourfold.models._design import estimable
from fourfold.models._inference import NO_VARIATION, wald_fields
from fourfold.models._results import WHOLE, ArmComparison
from fourfold.stats import Bools, Floats

NOT_ESTIMABLE = "The data cannot determine this figure: a cell is empty, or terms of the model are aliased."
_NEGATIVE_VARIANCE = "The adjusted variance is negative."
_IDENTITY = ("function", "method", "label", "level", "null", "rows_used", "rows_left_out")


@dataclass(frozen=True, kw_only=True, eq=False)
class FixedEffects:
    """The coefficients `beta` of the independent columns of `x`, which are `kept`, and their `covariance`.

    `df` is one number, or a function of the contrasts. `failure` says why the fit holds NaN, if it does.
    """

    x: Floats
    kept: Bools
    beta: Floats
    covariance: Floats
    df: float | Callable[[Floats], Floats]
    failure: str | None = None

    def t_fields(self, rows: Floats, level: float, null: float | None = None) -> dict[str, Any]:
        """The fields of a result, for linear combinations of all the columns of `x`. `null` adds the test."""
        determined = estimable(rows, self.x, self.kept)
        contrasts = np.where(determined[:, None], rows[:, self.kept], np.nan)
        variance = (contrasts @ self.covariance * contrasts).sum(axis=1)
        df = self.df(contrasts) if callable(self.df) else np.where(determined, self.df, np.nan)
        reason = {
            NOT_ESTIMABLE: ~determined,
            **({self.failure: True} if self.failure else {}),
            NO_VARIATION: variance == 0,
            _NEGATIVE_VARIANCE: variance < 0,
        }
        return wald_fields(contrasts @ self.beta, np.sqrt(variance), level, null=null, df=df) | {"reason": reason}


def minus_control(means: Floats, control: int) -> Floats:
    """From rows for LS means, (…, arms, columns), to a flat list of rows for each other arm's difference."""
    differences = np.delete(means, control, axis=-2) - means[..., [control], :]
    return differences.reshape(-1, means.shape[-1])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LsMeanComparison(ArmComparison):
    """Differences of LS means. It keeps its model, so that other pairs of arms need no second fit."""

    _compare_with: Callable[[int], Any] = field(metadata=WHOLE)

    def against(self, control: Any) -> Self:
        """The same fit, with each other arm compared with this one."""
        arms = list(dict.fromkeys(self.by_arm.arm))
        if control not in arms:
            valid = first_few([repr(arm) for arm in arms], 12)
            raise InputError(f"control={control!r:.80} is not an arm of this fit. Choose one of: {valid}.")
        position = arms.index(control)
        with np.errstate(all="ignore"):
            result: Self = self._compare_with(position)
        identity = {name: getattr(self, name) for name in _IDENTITY}
        return result._finished(**identity, control=arms[position], options={**self.options, "control": control})
