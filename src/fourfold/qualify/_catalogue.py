"""What needs evidence, which is also all that a pack may call: the registered methods and the compat functions."""

import importlib
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from fourfold import models, stats

_R_PACKAGES = {"ratesci": "ratesci", "cicalc": "cicalc", "pf": "PF"}
PACKAGE = Path(__file__).parents[1]


@dataclass(frozen=True, kw_only=True)
class Subject:
    """A row of the matrix: `function:method`, or `compat.package.function`, whose `method` is None."""

    name: str
    label: str
    origin: str
    function: Callable[..., Any]
    method: stats.Method | None

    @property
    def place(self) -> tuple[Path, int]:
        function = inspect.unwrap(self.function)
        code = inspect.unwrap(getattr(function, "func", function)).__code__
        return Path(code.co_filename), code.co_firstlineno


def method_name(method: stats.Method) -> str:
    """As results.csv and every report spell it."""
    return f"{method.function}:{method.name}"


@cache
def _compat() -> dict[str, Callable[..., Any]]:
    modules = {name: importlib.import_module(f"fourfold.compat.{name}") for name in _R_PACKAGES}
    return {
        f"compat.{package}.{name}": function
        for package, module in modules.items()
        for name in sorted(module.__all__, key=str.casefold)
        if inspect.isfunction(function := getattr(module, name))
    }


@cache
def public_functions() -> dict[str, Callable[..., Any]]:
    """By their dotted paths below `fourfold`. None of them reads or writes a file."""
    homes = {name: stats if each.takes == "counts" else models for name, each in stats.FUNCTIONS.items()}
    return {name: getattr(home, name) for name, home in homes.items()} | _compat()


def subjects() -> dict[str, Subject]:
    found = [
        Subject(name=method_name(each), label=each.label, origin=str(each.origin), function=each.compute, method=each)
        for each in models.methods()
    ]
    for path, function in _compat().items():
        _, package, name = path.split(".")
        origin = f"A port for users of the R package {_R_PACKAGES[package]}"
        found.append(Subject(name=path, label=name, origin=origin, function=function, method=None))
    return {subject.name: subject for subject in found}
