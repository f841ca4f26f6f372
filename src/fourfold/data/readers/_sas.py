"""Reads SAS transport files (versions 5 and 8) and SAS datasets.

pyreadstat describes the variables of both, and reads a dataset's records. Text stays bytes until its encoding is known.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyreadstat

from fourfold._errors import InputError
from fourfold.data._column import Coder
from fourfold.data._source import settle
from fourfold.data.readers._contents import (
    Cells,
    DatasetContents,
    ReadRequest,
    cells_of_numbers,
    variable_name,
    with_sas_format,
)
from fourfold.data.readers._sas_text import decoder, find_encoding
from fourfold.data.readers._text import warn_of_windows_1252
from fourfold.data.readers._transport import StoredTexts, StoredValues, Transport, TransportField

_EVERY_BYTE = "ISO-8859-1"  # it keeps each byte, for Python to decode
_RENAMED = re.compile(r"_duplicated1$")  # how pyreadstat hides a name that occurs twice
_SKIPS_DELETED_RECORDS = (1, 3, 6)  # the first version of pyreadstat that does
_ENCODING_BYTE, _UTF8 = 70, b"\x14"  # in a dataset's header
_MOST_CELLS_AT_ONCE = 4_000_000  # pyreadstat makes a Python object of each

# Given pyreadstat's names of some variables, it returns their values and the number of records.
_Fetch = Callable[[Sequence[str]], tuple[dict[str, StoredValues], int]]


def read_transport(path: Path, request: ReadRequest, transport: Transport) -> DatasetContents:
    transport.require_one_dataset(request.origin)
    layout = _call(pyreadstat.read_xport, path, request, metadataonly=True, encoding=_EVERY_BYTE)[1]
    fields, length = {}, 0
    for key in layout.column_names:
        fields[key] = TransportField(length, layout.variable_storage_width[key], _is_text(layout, key))
        length += fields[key].width
    transport.require_whole_records(path, request.origin, length)

    def fetch(keys: Sequence[str]) -> tuple[dict[str, StoredValues], int]:
        return transport.read_records(path, request.origin, length, {key: fields[key] for key in keys})

    return _contents(layout, fetch, request)


def read_sas7bdat(path: Path, request: ReadRequest) -> DatasetContents:
    if tuple(map(int, re.findall(r"\d+", pyreadstat.__version__)[:3])) < _SKIPS_DELETED_RECORDS:
        raise InputError(
            f"pyreadstat {pyreadstat.__version__} would count any records that were deleted from {request.origin}. "
            "Install pyreadstat 1.3.6 or later, or export the dataset as XPT."
        )
    with path.open("rb") as file:
        declares_utf8 = file.read(_ENCODING_BYTE + 1).endswith(_UTF8)

    def read(through: str | None) -> DatasetContents:
        layout = _call(pyreadstat.read_sas7bdat, path, request, metadataonly=True, encoding=through)[1]
        fetch = partial(_fetch_records, path, request, layout, through)
        return _contents(layout, fetch, request, through or "utf-8", declares_utf8)

    if not (request.source.encoding or declares_utf8):
        try:
            return read(None)  # pyreadstat converts from the encoding that the file names
        except UnicodeError:
            pass
    return read(_EVERY_BYTE)


def _fetch_records(
    path: Path, request: ReadRequest, layout: Any, through: str | None, keys: Sequence[str]
) -> tuple[dict[str, StoredValues], int]:
    stored: dict[str, StoredValues] = {}
    keys = keys or layout.column_names[:1]  # without a variable, pyreadstat would count no records
    step, size = max(1, _MOST_CELLS_AT_ONCE // (layout.number_rows or 1)), 0
    for start in range(0, len(keys), step):
        some = list(keys[start : start + step])
        values, read = _call(pyreadstat.read_sas7bdat, path, request, usecols=some, encoding=through)
        size = read.number_rows
        for key in some:
            if _is_text(layout, key):
                coder: Coder[Any] = Coder()
                codes = coder.code(values.pop(key))
                texts = [text.encode(through or "utf-8") if isinstance(text, str) else b"" for text in coder]
                stored[key] = StoredTexts(texts, codes)
            else:
                stored[key] = np.asarray(values.pop(key), np.float64)
    return stored, size


def _is_text(layout: Any, key: str) -> bool:
    return bool(layout.readstat_variable_types[key] == "string")


def _call(reader: Any, path: Path, request: ReadRequest, **options: Any) -> Any:
    try:
        return reader(str(path.absolute()), output_format="dict", disable_datetime_conversion=True, **options)
    except MemoryError:
        raise
    except Exception as error:  # damage makes pyreadstat raise errors of many types
        misread = isinstance(error, UnicodeError) or re.search("byte sequence|character set", str(error))
        if misread and not options["encoding"]:
            raise UnicodeError from error
        if "Unable to open file" in str(error):  # on Windows, while any program has it open for writing
            raise InputError(
                f"{request.origin} is in use by another program. Close it in SAS or its viewer, and run again."
            ) from None
        raise InputError(f"{request.origin} is cut short or damaged ({error}). Copy or export it again.") from None


def _contents(
    layout: Any, fetch: _Fetch, request: ReadRequest, through: str = _EVERY_BYTE, declares_utf8: bool = False
) -> DatasetContents:
    """`through` is the encoding that turns the texts of `layout` back into bytes."""
    keys, stated = layout.column_names, request.source.encoding
    stored_names = [_RENAMED.sub("", key or "").encode(through) for key in keys]
    stored_labels = [(label or "").encode(through) for label in layout.column_labels]
    described = [*stored_names, *stored_labels]
    names_encoding = stated or find_encoding([stored_names, stored_labels], declares_utf8=declares_utf8)
    names = [variable_name(name.decode(names_encoding, "replace")) for name in stored_names]
    wanted = {name: keys[position] for name, position in request.wanted(names).items()}
    stored, size = fetch(list(wanted.values()))

    def samples() -> Iterator[list[bytes]]:
        """The values in use come first, so that a bad label or an unused value cannot garble them."""
        used = _texts_among(stored)
        yield described if all(map(bytes.isascii, used)) else used
        yield described
        yield _texts_among(fetch([key for key in keys if _is_text(layout, key) and key not in stored])[0])

    encoding = stated or find_encoding(samples(), declares_utf8=declares_utf8)
    variables = {}
    for name, key in wanted.items():
        if isinstance(values := stored.pop(key), StoredTexts):
            variables[name] = _decoded(values, encoding, request)
        else:
            sas_format = None if request.source.types.get(name) == "number" else layout.original_variable_types[key]
            variables[name] = with_sas_format(cells_of_numbers(values), sas_format)
    if encoding == "cp1252" and not stated:
        warn_of_windows_1252(request.origin)
    # A label only describes, so the half of a character that ends one is dropped.
    labels = [label.decode(encoding, "replace").rstrip("\ufffd") for label in stored_labels]
    named = {name: label for name, label in zip(names, labels, strict=True) if label}
    return DatasetContents(names, variables, range(1, size + 1), labels=named)


def _texts_among(stored: Mapping[str, StoredValues]) -> list[bytes]:
    return [text for values in stored.values() if isinstance(values, StoredTexts) for text in values.distinct]


def _decoded(texts: StoredTexts, encoding: str, request: ReadRequest) -> Cells:
    stated = request.source.encoding
    try:
        return Cells(list(map(decoder(encoding, stated=bool(stated)), texts.distinct)), texts.codes, "text")
    except UnicodeError:
        tried = stated or "UTF-8 or Windows-1252"
        raise InputError(
            f"The text of {request.origin} is not {tried}. To name its own, {settle('encoding')}."
        ) from None
