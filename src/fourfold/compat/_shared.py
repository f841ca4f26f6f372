"""Checks of the kinds of argument that the three R packages have in common."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from fourfold._errors import InputError, did_you_mean, nearest_first


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, but {name}={value!r:.80}.")
    return bool(value)


def choice(name: str, value: object, valid: Sequence[str]) -> str:
    """One of `valid`, named in full or, as R's match.arg allows, by a start that fits no other."""
    matches = [each for each in valid if isinstance(value, str) and value and each.startswith(value)]
    if isinstance(value, str) and value in matches:
        return value
    if len(matches) != 1:
        listed = ", ".join(map(repr, nearest_first(str(value), valid)))
        raise InputError(f"{name}={value!r:.80} is not known. Choose one of: {listed}.")
    return matches[0]


def data_frame(data: object) -> pd.DataFrame:
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"data must be a pandas DataFrame, but it is a {type(data).__name__}: {data!r:.80}.")
    return data


def column(data: pd.DataFrame, name: Hashable) -> pd.Series:
    found = [i for i, each in enumerate(data.columns) if each == name]
    if not found:
        raise InputError(f"data has no column {name!r}.{did_you_mean(str(name), map(str, data.columns))}")
    if len(found) > 1:
        raise InputError(f"data has {len(found)} columns named {name!r}. Rename all but one.")
    return data.iloc[:, found[0]]
