"""The checked rows of an analysis, as plain arrays. A method sees these, and never the DataFrame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fourfold.stats import Floats

Ints = NDArray[np.intp]
Labels = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Factor:
    """A class variable: its sorted `levels`, each of which occurs, and each row's position among them.

    `ordered` says that the order has a meaning, as that of numbers or of an ordered categorical has.
    """

    name: str
    levels: Labels
    codes: Ints
    ordered: bool = False

    def __len__(self) -> int:
        return len(self.levels)

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.codes, minlength=len(self))

    def totals(self, values: Floats) -> Floats:
        """The sum of the rows' values at each level."""
        return np.bincount(self.codes, values, minlength=len(self)).astype(float)

    def indicators(self) -> Floats:
        """Rows × levels, of 0 and 1."""
        return np.asarray(self.codes[:, None] == np.arange(len(self)), dtype=float)


def crossed(factors: Sequence[Factor]) -> Factor:
    """One level for each combination that occurs, such as "EU, Mild"."""
    codes = np.zeros_like(factors[0].codes)
    for each in factors:
        _, first_rows, codes = np.unique(codes * len(each) + each.codes, return_index=True, return_inverse=True)
    levels = [", ".join(str(each.levels[each.codes[row]]) for each in factors) for row in first_rows]
    return Factor(", ".join(each.name for each in factors), np.array(levels, dtype=object), codes)


@dataclass(frozen=True, kw_only=True, eq=False)
class Subjects:
    """The `n` complete rows.

    `numbers` and `classes` are keyed by argument ("outcome", "time"; "arm", "visit", "strata"), and lack one that was
    not given. Several strata columns are crossed into one factor. `covariates` is keyed by column name. `control` is a
    position among the arm's levels, and `names` gives each argument's column, for messages.
    """

    n: int
    numbers: Mapping[str, Floats]
    classes: Mapping[str, Factor]
    covariates: Mapping[str, Floats] = field(default_factory=dict)
    factors: tuple[Factor, ...] = ()
    control: int | None = None
    names: Mapping[str, Any] = field(default_factory=dict)

    @property
    def outcome(self) -> Floats:
        return self.numbers["outcome"]

    @property
    def arm(self) -> Factor:
        return self.classes["arm"]

    @property
    def reference(self) -> int:
        """The position of the arm that the others are compared with: the control, or else the first."""
        return self.control or 0

    @property
    def others(self) -> Ints:
        """The positions of the other arms."""
        return np.delete(np.arange(len(self.arm)), self.reference)
