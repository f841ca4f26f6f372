"""The whole catalogue, and the help that is made from it."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from fourfold.stats._registry import FUNCTIONS, Method, methods_among

Public = TypeVar("Public", bound=Callable[..., Any])


def methods(function: str | None = None) -> tuple[Method, ...]:
    """The catalogue's methods, or those of one function, each with its label, test, origin and SAS option."""
    return methods_among(FUNCTIONS.values(), function)


def documented(function: Public) -> Public:
    """End a public function's help with its methods, which must be registered by now."""
    lines = [f"{each.name}: {each.label}. {each.origin}." for each in methods(function.__name__)]
    function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", "Methods:", *lines])
    return function
