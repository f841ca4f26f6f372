"""Reads SAS transport files (versions 5 and 8) and SAS datasets, through pyreadstat."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyreadstat

from fourfold._errors import InputError
from fourfold.data._column import Coder
from fourfold.data._source import settle
from fourfold.data.readers._contents import Cells, Contents, Request, cell_of, variable_name, with_sas_format
from fourfold.data.readers._text import warn_of_windows_1252
from fourfold.data.readers._transport import Transport

_EVERY_BYTE = "ISO-8859-1"  # it keeps each byte, for Python to decode
_RENAMED = re.compile(r"_duplicated1$")  # how pyreadstat hides a name that occurs twice


def read_transport(path: Path, request: Request, transport: Transport) -> Contents:
    transport.require_one_dataset(request.origin)
    layout = _call(pyreadstat.read_xport, path, request, metadataonly=True, encoding=_EVERY_BYTE)[1]
    transport.require_whole_records(path, request.origin, sum(layout.variable_storage_width.values()))
    return _read(pyreadstat.read_xport, path, request)


def read_sas7bdat(path: Path, request: Request) -> Contents:
    return _read(pyreadstat.read_sas7bdat, path, request)


def _read(reader: Any, path: Path, request: Request) -> Contents:
    stated = request.source.encoding
    try:
        try:
            return _contents(reader, path, request, stated)
        except UnicodeError:
            if stated:
                raise
            contents = _contents(reader, path, request, "cp1252")
    except UnicodeError:
        tried = stated or "UTF-8 or Windows-1252"
        raise InputError(
            f"The text of {request.origin} is not {tried}. To name its own, {settle('encoding')}."
        ) from None
    warn_of_windows_1252(request.origin)
    return contents


def _call(reader: Any, path: Path, request: Request, **options: Any) -> Any:
    try:
        return reader(str(path.absolute()), output_format="dict", disable_datetime_conversion=True, **options)
    except MemoryError:
        raise
    except Exception as error:  # damage makes pyreadstat raise errors of many types
        misread = isinstance(error, UnicodeError) or re.search("byte sequence|character set", str(error))
        if misread and not options["encoding"]:
            raise UnicodeError from error
        raise InputError(f"{request.origin} is cut short or damaged ({error}). Copy or export it again.") from None


def _contents(reader: Any, path: Path, request: Request, encoding: str | None) -> Contents:
    """Without an encoding, a transport file is read as UTF-8, and a SAS dataset in the encoding that it names."""
    stored, decode = (_EVERY_BYTE, _decoder(encoding)) if encoding else (None, str)
    layout = _call(reader, path, request, metadataonly=True, encoding=stored)[1]
    written = layout.column_names
    names = [variable_name(decode(_RENAMED.sub("", name or ""))) for name in written]
    wanted = {name: written[position] for name, position in request.wanted(names).items()}
    # Without a variable, pyreadstat would count no records.
    values, read = _call(reader, path, request, usecols=list(wanted.values()) or written[:1], encoding=stored)
    variables = {}
    for name, key in wanted.items():
        if layout.readstat_variable_types[key] == "string":
            variables[name] = _texts(values.pop(key), decode)
        else:
            as_stored = request.source.types.get(name) == "number"
            variables[name] = _numbers(values.pop(key), None if as_stored else layout.original_variable_types[key])
    labels = {name: decode(label) for name, label in zip(names, layout.column_labels, strict=True) if label}
    return Contents(names, variables, range(1, read.number_rows + 1), labels=labels)


def _decoder(encoding: str) -> Callable[[str], str]:
    """SAS cuts a text at its variable's length, even within a character. What is left of that one is marked."""

    def decode(text: str) -> str:
        decoder = codecs.getincrementaldecoder(encoding)()
        return decoder.decode(text.encode(_EVERY_BYTE)) + ("\ufffd" if decoder.getstate()[0] else "")

    return decode


def _texts(values: Any, decode: Callable[[str], str]) -> Cells:
    coder: Coder[Any] = Coder()
    codes = coder.code(values)
    return Cells([decode(text) if isinstance(text, str) else None for text in coder], codes, "text")


def _numbers(values: Any, sas_format: str | None) -> Cells:
    numbers, codes = np.unique(np.asarray(values, np.float64), return_inverse=True)
    return with_sas_format(Cells(list(map(cell_of, numbers.tolist())), codes.astype(np.int32)), sas_format)
