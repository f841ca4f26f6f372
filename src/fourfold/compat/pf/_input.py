"""PF's ways of giving counts, and the checks that PF lacks."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fourfold._errors import InputError, first_few
from fourfold.compat import _shared
from fourfold.stats import Floats, OneArm, as_floats, proportion

COLUMNS = ["y1", "n1", "y2", "n2"]


def level_of(alpha: object) -> float:
    if isinstance(alpha, bool) or not isinstance(alpha, Real) or not 0 < float(alpha) < 1:
        raise InputError(f"alpha must be one number between 0 and 1, but alpha={alpha!r}. Write 0.05 for 95% limits.")
    return 1 - float(alpha)


def degrees_of_freedom(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0:
        raise InputError(
            f"Student's t needs degrees of freedom above 0, but {name}={value!r}. "
            f"Pass another {name}, or ask for normal quantiles."
        )
    return float(value)


def group_names(compare: Any) -> tuple[str, str]:
    """The test group and then the control, from `compare`, which has them the other way round."""
    names = [str(name) for name in compare] if pd.api.types.is_list_like(compare, allow_sets=False) else []
    if len(names) != 2 or names[0] == names[1]:
        raise InputError(f"compare must name the control and then the test group, but compare={compare!r}.")
    return names[1], names[0]


def one_table(y: ArrayLike) -> Floats:
    """(y₁, n₁, y₂, n₂), from that vector or from the matrix [[y₁, n₁ − y₁], [y₂, n₂ − y₂]]."""
    counts = as_floats("y", y)
    if counts.shape == (2, 2):
        return counts.cumsum(axis=1).ravel()
    if counts.shape != (4,):
        raise InputError(
            f"y must be (y1, n1, y2, n2) or the matrix [[y1, n1 - y1], [y2, n2 - y2]], but it has shape {counts.shape}."
        )
    return counts


def binomial_counts(y: ArrayLike, n: ArrayLike) -> OneArm:
    """One count a cluster, checked as every binomial count is."""
    y, n = map(np.asarray, proportion(y, n, method="wald").counts.values())
    if y.ndim != 1 or not y.size:
        raise InputError(f"y and n must be vectors with one count a cluster, but they have shape {y.shape}.")
    return OneArm(y, n)


def column(data: object, name: str) -> "pd.Series[Any]":
    """A column that a formula names."""
    return complete(name, _shared.column(_shared.data_frame(data), name))


def complete(name: str, values: "pd.Series[Any]") -> "pd.Series[Any]":
    if (missing := values.isna()).any():
        rows = first_few(values.index[missing].tolist())
        raise InputError(f"{name} is missing in row {rows}. Mend or remove those rows: none is dropped for you.")
    return values


def factor(values: "pd.Series[Any]") -> "pd.Categorical":
    """R's factor(): the levels that occur, sorted, or in the order of a Categorical's categories."""
    return pd.Categorical(values).remove_unused_categories()
