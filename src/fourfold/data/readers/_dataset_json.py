"""Reads CDISC Dataset-JSON 1.1: one object, one row a line, or that compressed."""

import io
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from fourfold._errors import InputError
from fourfold.data._column import Kind
from fourfold.data.readers._contents import Cells, DatasetContents, ReadRequest, gather, variable_name, with_sas_format
from fourfold.data.readers._files import most_unpacked, too_packed
from fourfold.data.readers._numbers import MOST_DIGITS
from fourfold.data.readers._text import decode_text, text_lines

_TEXTS = ("string", "URI")
_NUMBERS = ("integer", "decimal", "float", "double", "boolean")
_MOMENTS: tuple[Kind, ...] = ("date", "datetime", "time")
_ZLIB_OR_GZIP = 47


def read_whole(content: bytes, request: ReadRequest) -> DatasetContents:
    header = _parsed(decode_text(content, request.origin, request.source.encoding), request.origin)
    return _contents(header, (), request)


def read_lines(content: bytes, request: ReadRequest) -> DatasetContents:
    lines = enumerate(text_lines(content, request.origin, request.source.encoding), 1)
    values = (_parsed(line, request.origin, number) for number, line in lines if line.strip())
    return _contents(next(values, None), values, request)


def read_compressed(content: bytes, request: ReadRequest) -> DatasetContents:
    return read_lines(_unpacked(content, request.origin), request)


def _unpacked(content: bytes, origin: str) -> bytes:
    unpacker, unpacked, rest = zlib.decompressobj(_ZLIB_OR_GZIP), io.BytesIO(), content
    try:
        while not unpacker.eof and (block := unpacker.decompress(rest, 2**24)):
            unpacked.write(block)
            rest = unpacker.unconsumed_tail
            if unpacked.tell() > most_unpacked(len(content)):
                raise too_packed(origin, len(content))
    except zlib.error:
        raise InputError(f"{origin} is damaged, or not compressed. If it is plain text, name it .ndjson.") from None
    if not unpacker.eof:
        raise InputError(f"{origin} is cut short. Copy or export it again.")
    return unpacked.getvalue()


def _parsed(text: str, origin: str, line: int | None = None) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if line is None and error.msg == "Extra data":
            fix = "If it has one row a line, name it .ndjson."
        elif line == 1 and text.strip() == "{":
            fix = "If it is one object over many lines, name it .json."
        else:
            fix = "If it is cut short, copy or export it again."
        raise InputError(f"{origin}, line {line or error.lineno} is not JSON: {error.msg}. {fix}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{origin} is nested too deeply, or has too long a number. Export it again.") from None


def _contents(header: Any, more_rows: Iterable[Any], request: ReadRequest) -> DatasetContents:
    columns = _columns(header, request.origin)
    names = [variable_name(column["name"]) for column in columns]
    wanted = request.wanted(names)
    rows = _checked(chain(header.get("rows") or (), more_rows), len(names), header["records"], request.origin)
    variables = {name: _typed(cells, columns[wanted[name]]) for name, cells in gather(rows, wanted).items()}
    labels = {name: str(column["label"]) for name, column in zip(names, columns, strict=True) if column.get("label")}
    return DatasetContents(names, variables, range(1, header["records"] + 1), labels=labels)


def _columns(header: Any, origin: str) -> list[dict[str, Any]]:
    """Only what the values rest on is checked: a conformance check is another tool's job."""
    if not isinstance(header, dict) or "datasetJSONVersion" not in header:
        raise InputError(f"{origin} is not Dataset-JSON, since it has no datasetJSONVersion. Check the path.")
    if not re.fullmatch(r"1\.1(\.\d+)?", version := str(header["datasetJSONVersion"])):
        raise InputError(f"{origin} is Dataset-JSON {version[:20]}. Export it as version 1.1, or as XPT.")
    for key, kind in (("records", int), ("columns", list)):
        if not isinstance(header.get(key), kind):
            raise InputError(f"{origin} has no valid `{key}`, which Dataset-JSON 1.1 requires. Export it again.")
    if not isinstance(header.get("rows") or [], list):
        raise InputError(f"{origin} has `rows` that are not a list. Export it again.")
    types = (*_TEXTS, *_NUMBERS, *_MOMENTS)
    for number, column in enumerate(header["columns"], 1):
        if not (isinstance(column, dict) and isinstance(column.get("name"), str) and column.get("dataType") in types):
            raise InputError(f"{origin}: column {number} needs a `name`, and a `dataType` among {', '.join(types)}.")
    return list(header["columns"])


def _checked(rows: Iterable[Any], width: int, records: int, origin: str) -> Iterator[list[Any]]:
    number = 0
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != width or not {list, dict}.isdisjoint(map(type, row)):
            raise InputError(f"{origin}, record {number} is not a list of {width} plain values. Export it again.")
        yield row
    if number != records:
        raise InputError(f"{origin} declares {records} records, but holds {number}. Copy or export it again.")


def _typed(cells: Cells, column: dict[str, Any]) -> Cells:
    declared = column["dataType"]
    if declared in _MOMENTS and column.get("targetDataType") == "integer":
        return replace(cells, kind=declared)
    if declared not in _NUMBERS:
        return replace(cells, kind="text")
    if declared == "integer" and any(isinstance(cell, str) and len(cell) > MOST_DIGITS for cell in cells.values):
        return replace(cells, kind="text")
    return with_sas_format(replace(cells, decimal="point"), str(column.get("displayFormat")))
