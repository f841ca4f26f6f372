"""Takes a public call to its method: check the arguments, keep the complete rows, compute, and hand over."""

import inspect
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

from fourfold._errors import InputError
from fourfold.models._results import ModelResult
from fourfold.models._threads import one_thread
from fourfold.stats import NO_EFFECT, Function, Method, checked_level, checked_null, refuse_unused

Result = TypeVar("Result", bound=ModelResult)
_NEVER_OPTIONAL = ("outcome", "arm", "censored", "dose", "subgroup", "subject", "visit")


def run(function: Function, name: str, returns: type[Result], data: Any, /, **given: Any) -> Result:
    """Call `compute(data, level, **options)` of the named method, without `level` if none is among the arguments.

    For a function that takes subjects, `data` is the user's DataFrame, and the method gets `Subjects`. The arguments in
    `function.columns`, and `control`, go into those. For a function of plain arrays, the method gets `data` as it is.

    Every other argument that is not None is an option, which the method must take by keyword. A column argument that
    only some methods use, such as `strata`, is an option of those too: they get its `Factor`.
    """
    method = function.find(name)
    levels = [checked_level(given.pop("level"))] if "level" in given else []
    columns = _column_arguments(function, given)
    options = _options(function, method, given, columns)
    identity: dict[str, Any] = {
        "function": function.name,
        "method": method.name,
        "label": method.label,
        "options": {key: _as_recorded(value) for key, value in (columns | options).items()},
        "level": levels[0] if levels else None,
        "null": options.get("null"),
    }
    if function.takes == "subjects":
        from fourfold.models._columns import complete_rows  # pandas is slow to import

        subjects = complete_rows(data, function.columns, columns)
        identity |= {"rows_used": subjects.n, "rows_left_out": len(data) - subjects.n}
        if subjects.control is not None:
            identity["control"] = subjects.arm.levels[subjects.control]
        options |= {role: factor for role, factor in subjects.classes.items() if role in method.options}
        data = subjects
    with np.errstate(all="ignore"), one_thread():
        result = method.compute(data, *levels, **options)
    assert isinstance(result, returns)
    return result._finished(**identity)


def _absent(value: object) -> bool:
    return value is None or (isinstance(value, list | tuple) and not value)


def _column_arguments(function: Function, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those that were given. None is left in where it cannot mean "not given", so that it is refused by name."""
    needed = [*_NEVER_OPTIONAL, *(["control"] if function.contrast != "test" else [])]
    needed += ["time"] if function.endpoint == "time-to-event" else []
    names = (name for name in (*function.columns, "control") if name in given)
    return {name: given[name] for name in names if name in needed or not _absent(given[name])}


def _options(
    function: Function, method: Method, given: Mapping[str, Any], columns: Mapping[str, Any]
) -> dict[str, Any]:
    options = {k: v for k, v in given.items() if v is not None and k not in (*function.columns, "control")}
    of_any_method = {option for each in function.methods.values() for option in each.options}
    refuse_unused(method, options | {role: names for role, names in columns.items() if role in of_any_method})
    if "null" in options:
        options["null"] = _null(function, options["null"])
    elif "null" in method.options and function.contrast in NO_EFFECT:
        options["null"] = NO_EFFECT[function.contrast]
    for name, parameter in inspect.signature(method.compute).parameters.items():
        if name in method.options and parameter.default is parameter.empty and name not in options | dict(columns):
            raise InputError(f"method='{method.name}' of {function.name} needs {name}. Pass it by keyword.")
    return options


def _null(function: Function, given: Any) -> float:
    null = checked_null(function, given)
    if null.ndim:
        raise InputError(f"null of {function.name} must be one number, but null={given!r:.80}.")
    return float(null)


def _as_recorded(value: Any) -> Any:
    """A copy that the caller's later changes cannot reach."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    return tuple(map(_as_recorded, value)) if isinstance(value, list | tuple) else value
