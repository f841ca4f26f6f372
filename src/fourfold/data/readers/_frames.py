"""Reads a pandas DataFrame, without changing it."""

import hashlib
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from fourfold._errors import InputError
from fourfold.data._column import Kind
from fourfold.data.readers._contents import (
    Cell,
    Cells,
    DatasetContents,
    Fault,
    ReadRequest,
    cell_of,
    float_cells,
    variable_name,
)

_KINDS: dict[type, Kind] = {str: "text", float: "number", date: "date", timedelta: "time"}
_CORRUPT_ZERO = 16.0**-65
_ZERO_FAULT = Fault("5.4e-79", "which is what pandas.read_sas makes of 0. Give the file's path, or use pyreadstat.")


def read(frame: object, request: ReadRequest) -> DatasetContents:
    """A named index counts as a variable, unless a column has its name."""
    if not isinstance(frame, pd.DataFrame):
        fix = "Call its to_pandas()." if hasattr(frame, "to_pandas") else "Pass one, or a path in the study file."
        raise InputError(f"{request.name} is a {type(frame).__name__}, not a pandas DataFrame. {fix}")
    if frame.columns.nlevels > 1:
        raise InputError(f"{request.origin} has columns with several levels. Give each variable one name.")
    names = [variable_name(name) for name in frame.columns]
    levels = [level for level, name in enumerate(frame.index.names) if name and variable_name(name) not in names]
    width = len(names)
    names += [variable_name(frame.index.names[level]) for level in levels]
    variables = {
        name: _cells(frame.iloc[:, i] if i < width else frame.index.get_level_values(levels[i - width]))
        for name, i in request.wanted(names).items()
    }
    return DatasetContents(names, variables, range(1, len(frame) + 1))


def sha256_of(contents: DatasetContents) -> str:
    """A frame has no bytes of its own, so its checksum is of the names and values that were read."""
    digest = hashlib.sha256()
    for name, cells in sorted(contents.variables.items()):
        digest.update(ascii((name, cells.values)).encode())
        digest.update(cells.codes.astype("<i4").tobytes())
    return digest.hexdigest()


def _cells(series: Any) -> Cells:
    try:
        codes, distinct = pd.factorize(series)
    except (TypeError, NotImplementedError):  # lists and the like
        codes, distinct = pd.factorize(series.astype(object).map(_cell))
    array = np.asarray(distinct)
    if array.dtype == np.float64 and array.size and not (array == _CORRUPT_ZERO).any():
        return Cells(float_cells(array), codes.astype(np.int32), "number" if np.isfinite(array).any() else None)
    # A short float stands for the decimal that it prints as: 25.1, not 25.100000381.
    is_short = array.dtype.kind == "f" and array.itemsize < 8
    values = [_cell(value) for value in (array.astype(str).astype(float) if is_short else distinct).tolist()]
    # Datetimes may be dates, and a blank or mixed column is judged as in a file without types.
    types = {type(value) for value in values if value is not None and not isinstance(value, Fault)}
    return Cells(values, codes.astype(np.int32), _KINDS.get(types.pop()) if len(types) == 1 else None)


def _cell(value: Any) -> Cell:
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    if isinstance(value, pd.Timestamp):
        value = value.to_pydatetime(warn=False)
    elif isinstance(value, pd.Timedelta | np.timedelta64):
        value = pd.Timedelta(value).to_pytimedelta()
    elif isinstance(value, pd.Interval | pd.Period):
        value = str(value)
    elif isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bytes):
        try:
            return value.decode("utf-8")
        except UnicodeDecodeError:
            return Fault("bytes", "which are not UTF-8. Decode the variable.")
    return _ZERO_FAULT if isinstance(value, float) and value == _CORRUPT_ZERO else cell_of(value)
