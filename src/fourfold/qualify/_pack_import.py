"""Turns the figures that a site entered in cases.csv into reference cases."""

import csv
import inspect
import io
import json
import os
import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from fourfold import models, stats
from fourfold._errors import InputError, did_you_mean, first_few, warn
from fourfold._folder import write_files
from fourfold._yaml import read_bytes
from fourfold.qualify._catalogue import public_functions
from fourfold.qualify._pack_new import CASES_FILE, COLUMNS, COUNTS, INPUTS, OPTIONS, RESULTS
from fourfold.qualify._packs import PACK_FILE, Description, parse_json
from fourfold.qualify._probe import SHIFT

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_SPECIAL = {"inf": "Inf", "infty": "Inf", "i": "Inf", "-inf": "-Inf", "-infty": "-Inf", "nan": "NaN"}
_ANSWERS = {"": False, "no": False, "false": False, "0": False, "yes": True, "true": True, "1": True}


def import_pack(folder: str | os.PathLike[str]) -> int:
    """Turn the results entered in a pack's cases.csv into cases.jsonl, which `validate` runs.

    A figure's tolerance is half a unit of its last digit, plus `convergence_tolerance` in pack.json.

    Parameters
    ----------
    folder
        A pack that `new_pack` started, with SAS's results filled in.

    Returns
    -------
    int
        The number of rows that had a result.

    Examples
    --------
    >>> import fourfold
    >>> fourfold.import_pack("our-sas")  # doctest: +SKIP
    >>> fourfold.validate("records", packs=["our-sas"])  # doctest: +SKIP
    """
    root = Path(folder)
    description = parse_json(Description, read_bytes(root / PACK_FILE), root / PACK_FILE)
    cases: list[dict[str, Any]] = []
    filled: dict[str, int] = {}
    mistakes = []
    for line, row in _rows(root / CASES_FILE):
        try:
            if any(row[name] for name in RESULTS):
                name = row["id"] or f"line-{line}"
                if filled.setdefault(name, line) != line:
                    raise ValueError(f"the id '{name}' is also on line {filled[name]}. Give each row its own.")
                cases += _cases(f"{description.name or root.resolve().name}/{name}", row, description)
        except ValueError as error:
            mistakes.append(f"{root / CASES_FILE}, line {line}: {error}")
    if mistakes or not cases:
        raise InputError("\n".join(mistakes) or f"{root / CASES_FILE} has no result yet. Enter SAS's figures first.")
    write_files(root, {"cases.jsonl": "".join(json.dumps(case) + "\n" for case in cases).encode()})
    if coarse := [case["id"] for case in cases if case["atol"] >= SHIFT]:
        warn(f"Too few digits to prove a link: {first_few(coarse)}. Enter every digit, such as 0.25000000 for 0.25.")
    if description.blanks:
        warn(f"{root / PACK_FILE} gives no {', '.join(description.blanks)}. The validation fails until it does.")
    return len(filled)


def _rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Excel may save with semicolons, and then writes decimal commas."""
    content = read_bytes(path)
    text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
    separator = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    try:
        header = [name.strip().lower() for name in next(reader, ())]
        _check_header(header)
        for record in filter(any, reader):
            if len(record) != len(header):
                raise ValueError(f"there are {len(record)} fields, and the header has {len(header)}. Check the commas.")
            row = dict.fromkeys(COLUMNS, "") | dict(zip(header, map(str.strip, record), strict=True))
            numbers = (*COUNTS, *OPTIONS, *RESULTS) if separator == ";" else ()
            yield reader.line_num, row | {name: row[name].replace(",", ".") for name in numbers}
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}, line {max(reader.line_num, 1)}: {error}") from None


def _check_header(header: list[str]) -> None:
    if not {"function", "method"} <= set(header):
        raise ValueError("the header needs the columns function and method. Start from `fourfold pack new`.")
    for name in header:
        if name not in COLUMNS:
            raise ValueError(f"'{name}' is not a column of this file.{did_you_mean(name, COLUMNS)}")
        if header.count(name) > 1:
            raise ValueError(f"the column {name} is repeated. Keep one.")


def _cases(name: str, row: dict[str, str], description: Description) -> list[dict[str, Any]]:
    """A case has one tolerance, so figures that end at different digits become different cases."""
    by_tolerance: dict[float, dict[str, Any]] = {}
    for field in (field for field in RESULTS if row[field]):
        figures = [_figure(field, word) for word in row[field].split()]
        for half_unit in dict.fromkeys(half_unit for _, half_unit in figures):
            values = [figure if unit == half_unit else None for figure, unit in figures]
            expect = by_tolerance.setdefault(half_unit + description.convergence_tolerance, {})
            expect[field] = values if len(values) > 1 else values[0]
    if row["user_code"].lower() not in _ANSWERS:
        raise ValueError(f"user_code is '{row['user_code']}'. Write yes for a macro's figure, or leave it empty.")
    shared = {"call": row["function"], "args": _arguments(row), "rtol": 0, "source": row["sas"]}
    shared |= {"user_code": _ANSWERS[row["user_code"].lower()], "deviation": row["deviation"]}
    return [
        {"id": f"{name}/{_fields_named(expect)}" if len(by_tolerance) > 1 else name, "expect": expect, "atol": atol}
        | shared
        for atol, expect in by_tolerance.items()
    ]


def _fields_named(expect: dict[str, Any]) -> str:
    """Such as "lower+upper", or "lower.2" where only the second of several lower limits is in this case."""
    names = []
    for field, values in expect.items():
        partial = isinstance(values, list) and None in values
        places = [str(place) for place, value in enumerate(values, start=1) if value is not None] if partial else []
        names.append(".".join([field, *places]))
    return "+".join(names)


def _figure(field: str, text: str) -> tuple[float | str, float]:
    """The value, and half a unit of its last digit."""
    if special := _SPECIAL.get(text.lower()):
        return special, 0.0
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{field} is '{text}'. Enter the number in full, or Inf, or NaN, or leave it empty.")
    return float(text), float(Decimal(5).scaleb(int(Decimal(text).as_tuple().exponent) - 1))


def _arguments(row: dict[str, str]) -> dict[str, Any]:
    function, method = row["function"], row["method"]
    names = [each.name for each in models.methods(function)]
    if method not in names:
        raise ValueError(f"'{method}' is not a method of {function}.{did_you_mean(method, names)}")
    described = stats.FUNCTIONS[function]
    unused = INPUTS if described.takes == "counts" else (*COUNTS, *OPTIONS)
    if filled := [name for name in unused if row[name]]:
        raise ValueError(f"{function} does not take {', '.join(filled)} here. Leave that empty.")
    return (_count_arguments if described.takes == "counts" else _model_arguments)(described, row)


def _model_arguments(function: stats.Function, row: dict[str, str]) -> dict[str, Any]:
    try:
        given = json.loads(row["arguments"])
    except (ValueError, RecursionError):
        given = None
    if not isinstance(given, dict):
        raise ValueError(f'{function.name} needs its arguments as JSON, such as {{"outcome": "RESP", "arm": "ARM"}}.')
    arguments = {**given, "method": row["method"], **({"data": {"csv": row["data"]}} if row["data"] else {})}
    try:
        inspect.signature(public_functions()[function.name]).bind(**arguments)
    except TypeError as error:
        raise ValueError(f"data and arguments do not fit {function.name}: {error}.") from None
    return arguments


def _count_arguments(described: stats.Function, row: dict[str, str]) -> dict[str, Any]:
    function = described.name
    taken = inspect.signature(public_functions()[function]).parameters
    if absent := [name for name in COUNTS if name in taken and not row[name]]:
        raise ValueError(f"{function} needs {', '.join(absent)}. Fill in the counts.")
    if unused := [name for name in (*COUNTS, *OPTIONS) if row[name] and name not in taken]:
        raise ValueError(f"{function} does not take {', '.join(unused)}. Leave that empty.")
    several = described.stratified or described.design == "clustered"
    arguments: dict[str, Any] = {"method": row["method"]}
    for name in (name for name in (*COUNTS, *OPTIONS) if row[name]):
        words = row[name].split()
        listed = several and name in (*COUNTS, "weighting")
        if all(map(_NUMBER.fullmatch, words)) and (listed or len(words) == 1):
            arguments[name] = [float(word) for word in words] if listed else float(words[0])
        elif name == "weighting":
            arguments[name] = row[name]
        else:
            raise ValueError(f"{name} is '{row[name]}'. Enter {'numbers parted by spaces' if listed else 'a number'}.")
    return arguments
