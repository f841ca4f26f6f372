"""What the functions of `models` return: frozen, unrounded, and free of any file format.

A method builds one of these, or a subclass with more fields, from its figures alone. It gives `reason` as a sentence,
or as a mapping from each sentence to the elements where it holds (the first that holds is used). The runner then keeps
a reason only beside a NaN, makes the arrays read-only, and says which method ran on what.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from fourfold.stats import Number, handed_over, listed

if TYPE_CHECKING:
    import pandas as pd

UNEXPLAINED = "The method is undefined for these data."
# For `field(metadata=...)`: the field describes the whole result, so it is no column of `to_frame()`.
WHOLE = {"whole": True}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)  # == on arrays has no single truth value
class Figures:
    """Fields of equal length, which read as the columns of a table. A field that the method lacks is None."""

    reason: Any = None

    def _columns(self) -> dict[str, Any]:
        names = [each.name for each in fields(self) if not each.metadata.get("whole") and each.name != "reason"]
        values = {name: getattr(self, name) for name in (*names, "reason")}
        return {name: value for name, value in values.items() if value is not None and not isinstance(value, Figures)}

    def _parts(self) -> dict[str, "Figures"]:
        return {name: value for name, value in vars(self).items() if isinstance(value, Figures)}

    def _lines(self) -> list[str]:
        lines = listed(self._columns())
        for name, part in self._parts().items():
            lines += [f"  {name}", *(f"  {line}" for line in part._lines())]
        return lines

    def _finished(self, **identity: Any) -> Self:
        """The result as a user gets it. Its parts, such as `by_arm`, are finished too."""
        values = {name: handed_over(_plain(value)) for name, value in vars(self).items()}
        parts = {name: part._finished(**identity) for name, part in self._parts().items()}
        own = {name: value for name, value in identity.items() if name in values}
        return replace(self, **{**values, **parts, **own, "reason": self._reasons()})

    def _reasons(self) -> Any:
        columns = (np.asarray(value) for name, value in self._columns().items() if name != "reason")
        undefined = np.any(np.broadcast_arrays(False, *(np.isnan(c) for c in columns if c.dtype.kind == "f")), axis=0)
        if not undefined.any():
            return None
        reasons = np.where(undefined, np.array(UNEXPLAINED, dtype=object), np.array(None))
        given = {self.reason: True} if isinstance(self.reason, str) else self.reason or {}
        for reason, holds in reversed(list(given.items())):
            reasons[undefined & holds] = reason
        return handed_over(reasons)

    def to_frame(self) -> "pd.DataFrame":
        """One row an element."""
        import pandas as pd

        columns = self._columns()
        return pd.DataFrame(dict(zip(columns, map(np.ravel, np.broadcast_arrays(*columns.values())), strict=True)))

    def __repr__(self) -> str:
        return "\n".join([type(self).__name__, *self._lines()])


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ByArm(Figures):
    """Each arm's own figures, the control included, in sorted order. `by_arm.n` and `by_arm["n"]` are the same.

    A field that the method lacks is None, and `reason` explains a NaN.
    """

    visit: Any = None
    arm: Any
    n: Number
    events: Number = None
    time: Number = None
    at_risk: Number = None
    expected: Number = None
    estimate: Number = None
    std_error: Number = None
    df: Number = None
    lower: Number = None
    upper: Number = None
    sd: Number = None
    cv: Number = None

    def __getitem__(self, name: str) -> Any:
        return self._columns()[name]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ModelResult(Figures):
    """Says which method ran, with which `options`, on how many rows.

    `rows_left_out` counts the rows with a missing value. It and `rows_used` are None for a function of plain arrays.
    """

    function: str = field(default="", metadata=WHOLE)
    method: str = field(default="", metadata=WHOLE)
    label: str = field(default="", metadata=WHOLE)
    options: Mapping[str, Any] = field(default_factory=dict, metadata=WHOLE)
    rows_used: int | None = field(default=None, metadata=WHOLE)
    rows_left_out: int | None = field(default=None, metadata=WHOLE)

    def to_frame(self) -> "pd.DataFrame":
        """One row an element, such as a compared arm. A part, such as `by_arm`, has a `to_frame()` of its own."""
        frame = super().to_frame()
        frame.insert(0, "method", self.method)
        return frame

    def __repr__(self) -> str:
        left_out = [f"  Rows left out for a missing value: {self.rows_left_out}"] if self.rows_left_out else []
        return "\n".join([f"{self.function}: {self.label} ({self.method})", *self._lines(), *left_out])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ModelTest(ModelResult):
    """A test without an estimate. A field that the method lacks is None, and `reason` explains a NaN."""

    statistic: Number = None
    df: Number = None
    df_denominator: Number = None
    p_value: Number
    p_less: Number = None
    p_greater: Number = None
    by_arm: ByArm | None = None
    _leanings: Mapping[Any, int] = field(default_factory=dict, metadata=WHOLE)


def leanings(arms: Iterable[Any], excess: Any) -> dict[Any, int]:
    """For `ModelTest`: 1 for an arm whose values or times the test finds higher than the others', and -1 for lower."""
    return dict(zip(arms, np.sign(excess).astype(int).tolist(), strict=True))


def leaning_of(result: object, arm: str) -> int:
    """The side to which a two-sided test points for this arm, which its p-value does not show. 0 if it is unknown."""
    return result._leanings.get(arm, 0) if isinstance(result, ModelTest) else 0


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Estimates(ModelResult):
    """One estimate or several, with confidence limits, and the test at `null` where the method has one.

    A field that the method lacks is None, and `reason` explains a NaN.
    """

    estimate: Number
    std_error: Number = None
    df: Number = None
    lower: Number
    upper: Number
    level: float | None = None
    null: float | None = None
    statistic: Number = None
    p_value: Number = None
    p_less: Number = None
    p_greater: Number = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ArmComparison(Estimates):
    """Each other arm against the control. Every figure is an array, with one element for each label in `arm`."""

    visit: Any = None
    arm: Any
    control: Any = None
    by_arm: ByArm

    def _columns(self) -> dict[str, Any]:
        columns = super()._columns()
        return {name: columns[name] for name in ("visit", "arm", "control") if name in columns} | columns
