"""Shortens the start of a command that computes."""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

_SELDOM_USED = ("f2py", "testing", "ma", "random", "polynomial", "fft", "ctypeslib")


def defer_numpy_extras() -> None:
    """Importing `scipy.special` loads every part of NumPy, even its Fortran tools. These now load when first used."""
    if "numpy" in sys.modules:  # the command was called from a program, whose NumPy is not ours to change
        return
    import numpy

    for name in _SELDOM_USED:
        spec = find_spec(f"numpy.{name}")
        if spec and spec.loader and spec.name not in sys.modules:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
