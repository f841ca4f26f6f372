"""The whole catalogue, and the help that is made from it."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from fourfold.stats import FUNCTIONS, Method, methods_among

Public = TypeVar("Public", bound=Callable[..., Any])


def methods(function: str | None = None) -> tuple[Method, ...]:
    """List the statistical methods.

    Parameters
    ----------
    function
        The name of one function, such as 'risk_difference'. By default the methods of all are listed.

    Returns
    -------
    tuple of Method
        Each has its `function`, the `name` to pass as `method`, the `label` that footnotes print, its `origin`, its
        `options` and its `test`. `sas`, `sas_macro` and `r` say how those systems ask for it, or are None.

    Examples
    --------
    >>> import fourfold
    >>> sorted(each.name for each in fourfold.methods("hazard_ratio"))
    ['profile', 'wald']
    """
    return methods_among(FUNCTIONS.values(), function)


def documented(function: Public) -> Public:
    """End a public function's help with its methods, which must be registered by now."""
    lines = [f"{each.name}: {each.label}. {each.origin}." for each in methods(function.__name__)]
    function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", "Methods:", *lines])
    return function
