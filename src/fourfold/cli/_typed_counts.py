"""Counts as they are typed on the command line: 56/70, a list such as 16/27,12/28, or the four cells of pairs."""

import inspect
import re
from collections.abc import Callable, Sequence
from typing import Any

from fourfold import stats
from fourfold._errors import InputError, nearest_first

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


def catalogue_function(typed: str) -> Callable[..., Any]:
    """The function of counts that has this name, written with hyphens or underscores."""
    names = list(dict.fromkeys(hyphenated(method.function) for method in stats.methods()))
    if hyphenated(typed) not in names:
        _refuse_model(typed.replace("-", "_"))
        raise InputError(f"'{typed}' is not in the catalogue. Choose one of: {', '.join(nearest_first(typed, names))}.")
    function: Callable[..., Any] = getattr(stats, typed.replace("-", "_"))
    return function


def _refuse_model(name: str) -> None:
    from fourfold import models  # only a mistake waits for the rest of the catalogue

    if any(method.function == name for method in models.methods()):
        takes = "a dataset of subjects" if stats.FUNCTIONS[name].takes == "subjects" else "arrays"
        raise InputError(
            f"{hyphenated(name)} takes {takes}, which cannot be typed here. Call fourfold.{name} in Python."
        )


def hyphenated(name: str) -> str:
    return name.replace("_", "-")


def typed_counts(function: Callable[..., Any], words: Sequence[str]) -> dict[str, Any]:
    """The function's count arguments. Their values are checked by the function itself."""
    parameters = inspect.signature(function).parameters.values()
    names = [p.name for p in parameters if p.kind is not p.KEYWORD_ONLY]
    described = stats.FUNCTIONS[function.__name__]
    several = described.stratified or described.design == "clustered"
    if described.design == "paired":
        group, usage = _NUMBER, "BOTH ONLY1 ONLY2 NEITHER, such as 20 12 2 16"
        expected = len(names)
    else:
        fraction, expected = f"{_NUMBER}/{_NUMBER}", len(names) // 2
        group, usage = f"{fraction}(?:,{fraction})*" if several else fraction, _usage(names, several)
    if len(words) != expected or not all(re.fullmatch(group, word) for word in words):
        raise InputError(f"{hyphenated(function.__name__)} takes {usage}, but was given '{' '.join(words)}'.")
    numbers = [[float(number) for number in re.split("[/,]", word)] for word in words]
    values = [value for each in numbers for value in ((each[::2], each[1::2]) if several else each)]
    return dict(zip(names, values, strict=True))


def _usage(names: Sequence[str], several: bool) -> str:
    groups = [f"{count}/{size}".upper() for count, size in zip(names[::2], names[1::2], strict=True)]
    if several:
        example = " ".join(["16/27,12/28", "5/25,7/26"][: len(groups)])
        return f"{' '.join(f'{group},...' for group in groups)} with no space in a group, such as {example}"
    return f"{' '.join(groups)}, such as {' '.join(['56/70', '48/80'][: len(groups)])}"
