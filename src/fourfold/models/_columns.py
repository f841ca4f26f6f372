"""Checks a DataFrame against the columns that a function asks for, and keeps its complete rows."""

from collections.abc import Callable, Iterable, Mapping
from itertools import combinations
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from fourfold._errors import InputError, did_you_mean, first_few, warn
from fourfold.models._subjects import Factor, Subjects, crossed
from fourfold.stats import Bools, ColumnKind, Floats

_LISTS = ("covariates", "factors", "strata")
_MAY_SHARE_A_COLUMN = ({"strata", "covariates"}, {"strata", "factors"}, {"subgroup", "factors"}, {"subgroup", "strata"})
_RULES: Mapping[ColumnKind, tuple[str, Callable[[Floats], Bools]]] = {
    "binary": ("0 and 1, or False and True", lambda v: (v == 0) | (v == 1)),
    "count": ("whole numbers, 0 or more", lambda v: (v >= 0) & (v == np.floor(v))),
    "number": ("finite numbers", np.isfinite),
    "positive": ("finite numbers above 0", lambda v: v > 0),
    "non-negative": ("finite numbers, 0 or more", lambda v: v >= 0),
}


def complete_rows(data: object, kinds: Mapping[str, ColumnKind], given: Mapping[str, Any]) -> Subjects:
    """The rows that have every value, as checked arrays. `given` has the arguments that name columns, and `control`."""
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"data must be a pandas DataFrame, but it is a {type(data).__name__}.")
    roles = {role: _named(data, role, given[role]) for role in kinds if role in given}
    _refuse_two_roles(roles)
    columns = _without_missing({name: data[name] for names in roles.values() for name in names})
    classes = {role: [_factor(columns[c]) for c in names] for role, names in roles.items() if kinds[role] == "class"}
    numbers = {
        role: {name: _numbers(columns[name], role, kinds[role]) for name in names}
        for role, names in roles.items()
        if kinds[role] != "class"
    }
    factors, covariates = classes.pop("factors", []), numbers.pop("covariates", {})
    if "arm" in classes:
        _require_two_arms(classes["arm"][0])
    return Subjects(
        n=len(next(iter(columns.values()))),
        numbers={role: values[given[role]] for role, values in numbers.items()},
        classes={role: found[0] if len(found) == 1 else crossed(found) for role, found in classes.items() if found},
        covariates=covariates,
        factors=tuple(factors),
        control=_control(classes["arm"][0], given["control"]) if "control" in given else None,
        names={role: given[role] for role in roles},
    )


def _named(data: pd.DataFrame, role: str, given: Any) -> list[Any]:
    several = role in _LISTS and isinstance(given, Iterable) and not isinstance(given, str)
    names = list(given) if several else [given]
    for name in names:
        if not isinstance(name, str | int | np.integer):
            raise InputError(f"{role} takes the name of a column of data, but a {type(name).__name__} was given.")
        if name not in data.columns:
            hint = did_you_mean(str(name), map(str, data.columns)) or f" It has {first_few(list(data.columns), 12)}."
            raise InputError(f"{role} names the column {name!r}, which data lacks.{hint}")
        if not isinstance(data.columns.get_loc(name), int):
            raise InputError(f"data has more than one column named {name!r}. Keep one.")
    return list(dict.fromkeys(names))


def _refuse_two_roles(roles: Mapping[str, list[Any]]) -> None:
    for first, second in combinations(roles, 2):
        shared = [name for name in roles[first] if name in roles[second]]
        if shared and {first, second} not in _MAY_SHARE_A_COLUMN:
            raise InputError(f"The column {shared[0]!r} is given in both {first} and {second}. Remove it from one.")


def _missing(column: "pd.Series[Any]") -> Bools:
    """Blank text is missing too, since that is how SAS stores a missing character value."""
    if column.dtype.kind in "biuf":
        return np.asarray(pd.isna(column.array))
    try:
        codes, values = pd.factorize(column)
    except TypeError:
        raise InputError(f"The column {column.name!r} must hold one number or label in each row.") from None
    blank = np.array([*(isinstance(value, str) and not value.strip() for value in values.tolist()), True])
    return blank[codes]


def _without_missing(columns: dict[Any, "pd.Series[Any]"]) -> dict[Any, "pd.Series[Any]"]:
    missing = {name: _missing(column) for name, column in columns.items()}
    incomplete = np.any(list(missing.values()), axis=0)
    if not incomplete.size:
        raise InputError("data has no rows, so there is nothing to analyse.")
    if not incomplete.any():
        return columns
    counts = ", ".join(f"{name} in {rows.sum()}" for name, rows in missing.items() if rows.any())
    if incomplete.all():
        raise InputError(f"Every row has a missing value ({counts}), so there is nothing to analyse.")
    warn(f"Left out {incomplete.sum()} of {incomplete.size} rows for a missing value: {counts}.")
    return {name: column[~incomplete] for name, column in columns.items()}


def _numbers(column: "pd.Series[Any]", role: str, kind: ColumnKind) -> Floats:
    rule, holds = _RULES[kind]
    fix = "Correct the value, or leave the row out."
    numeric = column.dtype.kind in "biuf"
    valid = np.array(numeric or [isinstance(value, Real | np.bool_) for value in column])
    if valid.all():
        values = column.to_numpy(dtype=float, copy=True)
        valid = np.isfinite(values) & holds(values)
        if valid.all():
            return values
    elif role == "covariates":
        fix = "Pass a class variable in factors."
    else:
        fix = "Derive a numeric column first."
    row = int(np.argmin(valid))
    raise InputError(
        f"The column {column.name!r} ({role}) must hold {rule}, but it has {column.tolist()[row]!r:.40} "
        f"at index {column.index[row]}. {fix}"
    )


def _factor(column: "pd.Series[Any]") -> Factor:
    codes, found = pd.factorize(column)
    values = found.tolist()
    categories = list(column.cat.categories) if getattr(column.dtype, "ordered", False) else []
    try:
        order = sorted(range(len(values)), key=lambda i: categories.index(values[i]) if categories else values[i])
    except TypeError:
        raise InputError(f"The column {column.name!r} mixes text and numbers. Make it one or the other.") from None
    levels = np.fromiter((values[i] for i in order), dtype=object)
    ordered = bool(categories) or all(isinstance(value, Real) for value in values)
    return Factor(str(column.name), levels, np.argsort(order)[codes], ordered)


def _require_two_arms(arm: Factor) -> None:
    if len(arm) < 2:
        raise InputError(f"A comparison needs two arms, but {arm.name!r} is {arm.levels[0]!r} in every complete row.")


def _control(arm: Factor, control: Any) -> int:
    levels = arm.levels.tolist()
    if pd.api.types.is_scalar(control) and not pd.isna(control) and control in levels:
        return int(levels.index(control))
    raise InputError(
        f"control={control!r:.80} is not a value of {arm.name!r} in the complete rows. "
        f"Choose one of: {first_few([repr(level) for level in levels], 12)}."
    )
