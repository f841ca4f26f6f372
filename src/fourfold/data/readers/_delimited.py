"""Reads CSV, TSV and other delimited text."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from fourfold._errors import InputError
from fourfold.data.readers._contents import Cells, DatasetContents, ReadRequest
from fourfold.data.readers._grid import Grid, Row
from fourfold.data.readers._text import SAMPLE, declared_delimiter, detect_delimiter, text_lines

_END_OF_FILE = "\x1a"  # older Windows programs write it


def read(content: bytes, request: ReadRequest) -> DatasetContents:
    lines = text_lines(content, request.origin, request.source.encoding)
    sample = lines.read(SAMPLE)
    lines.seek(0)
    delimiter = request.source.delimiter or detect_delimiter(sample, request.variables or ())
    rows = _rows(lines, delimiter, _is_spaced(sample, delimiter), request.origin)
    if declared_delimiter(sample):
        next(rows)
    # A semicolon suggests a country where 1.234 may be a thousand.
    contents = Grid(rows, request, "line").contents(usual=None if delimiter == ";" else "point")
    return replace(contents, variables={name: _unwrapped(cells) for name, cells in contents.variables.items()})


def _unwrapped(cells: Cells) -> Cells:
    """Some programs write ="007", so that Excel keeps the zeros."""
    texts = map(str, cells.values)
    return replace(cells, values=[text[2:-1] if text[:2] == '="' and text[-1] == '"' else text for text in texts])


def _is_spaced(sample: str, delimiter: str) -> bool:
    """Whether a space follows every delimiter, so that it is no part of the values."""
    unquoted = re.sub(r'"[^"]*(?:"|$)', "\n", sample)
    mark = re.escape(delimiter)
    return f"{delimiter} " in unquoted and not re.search(rf"{mark}[^\s{mark}]", unquoted)


def _rows(lines: Iterable[str], delimiter: str, spaced: bool, origin: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=spaced, strict=True)
    line = 1
    try:
        for cells in reader:
            if cells != [_END_OF_FILE]:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if "limit" in str(error):
            problem = f"a field is longer than {csv.field_size_limit()} characters. Check its quotes."
        elif "end of data" in str(error):
            problem = "a quote is never closed. Close it, or if the file is cut short, export it again."
        else:
            problem = 'text follows a closing quote. Put quotes around the whole field, and write "" for one inside it.'
        raise InputError(f"{origin}, line {line}: {problem}") from None
