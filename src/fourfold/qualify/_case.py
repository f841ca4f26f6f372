"""A reference case: one line of a pack, and the call that it describes."""

import csv
import io
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

import pandas as pd
from pydantic import Field, StrictBool, field_validator, model_validator

from fourfold.qualify._catalogue import public_functions
from fourfold.qualify._schema import Frozen, Text

MOST_REPEATS = 10_000_000
Tolerance = Annotated[float, Field(ge=0, allow_inf_nan=False, strict=True)]
Datasets = Mapping[str, pd.DataFrame]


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
    r_call: str = ""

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
        for name in self.files():
            if "\\" in name or ":" in name or {"", ".", ".."} & set(name.split("/")):
                raise ValueError(f"csv names '{name}'. Name a file inside the pack, such as data/trial.csv")
        return self

    def calls(self) -> list[str]:
        """The function of the case, and those that make its arguments."""
        return [self.call, *(form["call"] for form in _forms(self.args) if "call" in form)]

    def files(self) -> list[str]:
        """The pack's CSV files that its arguments name."""
        return [form["csv"] for form in _forms(self.args) if "csv" in form]

    def result(self, datasets: Datasets) -> Any:
        return _called(self.call, self.args, datasets)

    @property
    def subject(self) -> str:
        """The method that the case appears to test. It selects cases; the matrix uses only what a run observes."""
        return self.call if self.call.startswith("compat.") else f"{self.call}:{self.args.get('method')}"


def _forms(args: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    """The calls and files among the arguments, at any depth. Raises ValueError for a mapping that is no known form."""
    for name, value in args.items():
        match value:
            case {"rep": list(values), "times": list(times), **rest} if not rest:
                whole = all(isinstance(count, int) and count >= 0 for count in times)
                if len(values) != len(times) or not whole or sum(times) > MOST_REPEATS:
                    raise ValueError(f"{name} needs a whole number of times for each value, {MOST_REPEATS} at most")
            case {"frame": dict(columns), **rest} if not rest:
                yield from _forms(columns)
            case {"csv": str(), **rest} if not rest:
                yield value
            case {"call": str(), "args": dict(inner), **rest} if not rest:
                yield value
                yield from _forms(inner)
            case dict():
                raise ValueError(f"the argument {name} must hold rep and times, or frame, or csv, or call and args")


def _called(call: str, args: Mapping[str, Any], datasets: Datasets) -> Any:
    return public_functions()[call](**{name: _expanded(value, datasets) for name, value in args.items()})


def _expanded(value: Any, datasets: Datasets) -> Any:
    match value:
        case {"rep": values, "times": times}:
            return [each for each, count in zip(values, times, strict=True) for _ in range(count)]
        case {"frame": columns}:
            return pd.DataFrame({name: _expanded(column, datasets) for name, column in columns.items()})
        case {"csv": name}:
            return datasets[name].copy()
        case {"call": call, "args": args}:
            return _called(call, args, datasets)
    return value


def parse_dataset(content: bytes) -> pd.DataFrame:
    """A pack's CSV file, in which only an empty cell is missing. Raises ValueError for one that cannot be read."""
    header, *rows = [row for row in csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")) if row] or [[]]
    # pandas would rename a repeated column, and fill a short row with missing values.
    if len(set(header)) < len(header) or any(len(row) != len(header) for row in rows):
        raise ValueError("each column needs a name of its own, and each row one cell for each column")
    frame = pd.read_csv(io.BytesIO(content), keep_default_na=False, na_values=[""])
    for place, name in enumerate(frame):
        if frame[name].dtype.kind == "f":  # some releases of pandas misread the last digit
            frame[name] = [float(row[place] or "nan") for row in rows]
    return frame
