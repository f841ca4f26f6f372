"""A reference case: one line of a pack, and the call that it describes."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

import pandas as pd
from pydantic import Field, StrictBool, field_validator, model_validator

from fourfold.qualify._catalogue import public_functions
from fourfold.qualify._schema import Frozen, Text

MOST_REPEATS = 10_000_000
Tolerance = Annotated[float, Field(ge=0, allow_inf_nan=False, strict=True)]


class Case(Frozen):
    id: Text
    call: Text
    args: dict[str, Any]
    expect: dict[str, tuple[float | None, ...]] | None = None
    atol: Tolerance | None = None
    rtol: Tolerance | None = None
    raises: StrictBool = False
    source: str = ""
    evidence: Literal["picture", "listing", "quoted"] | None = None
    user_code: StrictBool | None = None
    deviation: str = ""
    reference_value: Any = None

    @field_validator("expect", mode="before")
    @classmethod
    def _as_lists(cls, expect: Any) -> Any:
        if not isinstance(expect, dict):
            return expect
        if private := [path for path in expect if path.startswith("_") or "._" in path]:
            raise ValueError(f"'{private[0]}' is not a public field")
        return {path: value if isinstance(value, list) else [value] for path, value in expect.items()}

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.raises == (self.expect is not None):
            raise ValueError("a case has either expect or raises")
        if not self.raises and None in (self.atol, self.rtol):
            raise ValueError("a case with expect needs both atol and rtol")
        self.calls()
        return self

    def calls(self) -> list[str]:
        """The function of the case, and those that make its arguments."""
        return [self.call, *_nested_calls(self.args)]

    def result(self) -> Any:
        return _called(self.call, self.args)

    @property
    def subject(self) -> str:
        """The method that the case appears to test. It selects cases; the matrix uses only what a run observes."""
        return self.call if self.call.startswith("compat.") else f"{self.call}/{self.args.get('method')}"


def _nested_calls(args: Mapping[str, Any]) -> Iterator[str]:
    """Raises ValueError for a mapping that is none of the three argument forms."""
    for name, value in args.items():
        match value:
            case {"rep": list(values), "times": list(times), **rest} if not rest:
                whole = all(isinstance(count, int) and count >= 0 for count in times)
                if len(values) != len(times) or not whole or sum(times) > MOST_REPEATS:
                    raise ValueError(f"{name} needs a whole number of times for each value, {MOST_REPEATS} at most")
            case {"frame": dict(columns), **rest} if not rest:
                yield from _nested_calls(columns)
            case {"call": str(call), "args": dict(inner), **rest} if not rest:
                yield call
                yield from _nested_calls(inner)
            case dict():
                raise ValueError(f"the argument {name} must hold rep and times, or frame, or call and args")


def _called(call: str, args: Mapping[str, Any]) -> Any:
    return public_functions()[call](**{name: _expanded(value) for name, value in args.items()})


def _expanded(value: Any) -> Any:
    match value:
        case {"rep": values, "times": times}:
            return [each for each, count in zip(values, times, strict=True) for _ in range(count)]
        case {"frame": columns}:
            return pd.DataFrame({name: _expanded(column) for name, column in columns.items()})
        case {"call": call, "args": args}:
            return _called(call, args)
    return value
