"""PF's ways of giving counts, and the checks that PF lacks."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fourfold._errors import InputError, first_few
from fourfold.compat import _shared
from fourfold.stats import Floats, OneArm, as_floats, require_amounts, require_group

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


def one_table(y: ArrayLike, *, poisson: bool = False) -> Floats:
    """(y₁, n₁, y₂, n₂), from that vector or from the matrix [[y₁, n₁ − y₁], [y₂, n₂ − y₂]]."""
    counts = as_floats("y", y)
    if counts.shape not in ((4,), (2, 2)):
        raise InputError(
            f"y must be (y1, n1, y2, n2) or the matrix [[y1, n1 - y1], [y2, n2 - y2]], but it has shape {counts.shape}."
        )
    if counts.ndim == 2:
        counts = counts.cumsum(axis=1).ravel()
    require_table(counts, poisson=poisson)
    return counts


def require_table(counts: Floats, *, poisson: bool = False) -> None:
    """The catalogue's checks of (y₁, n₁, y₂, n₂), so that a refusal uses PF's names."""
    for group in (0, 2):
        _require_events(COLUMNS[group], counts[group], COLUMNS[group + 1], counts[group + 1], poisson=poisson)


def _require_events(count: str, y: Floats, size: str, n: Floats, *, poisson: bool = False) -> None:
    y, n = np.asarray(y), np.asarray(n)
    require_amounts(count, y, whole=True)
    require_amounts(size, n, whole=not poisson)
    require_group(count, y, size, n, poisson=poisson, may_be_empty=False)


def binomial_counts(y: ArrayLike, n: ArrayLike) -> OneArm:
    """One count a cluster, checked as every binomial count is."""
    y, n = as_floats("y", y), as_floats("n", n)
    if y.ndim != 1 or not y.size or n.shape not in (y.shape, (1,), ()):
        raise InputError(
            f"y and n must be vectors with one count a cluster, but they have the shapes {y.shape} and {n.shape}."
        )
    n = np.resize(n, y.size)
    _require_events("y", y, "n", n)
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
