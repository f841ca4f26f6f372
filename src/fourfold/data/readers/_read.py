"""Reads a dataset with the reader for its format. A reader and its library are imported only when needed."""

import hashlib
import os
import unicodedata
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from fourfold._errors import InputError, did_you_mean, printable_name
from fourfold.data._source import Source
from fourfold.data.readers._contents import DatasetContents, ReadRequest
from fourfold.data.readers._dataset import Dataset
from fourfold.data.readers._files import FORMATS, known_suffix, require_format
from fourfold.data.readers._transport import CARD, Transport

if TYPE_CHECKING:
    from pandas import DataFrame

_BLOCK = CARD * 2**13


def read_dataset(
    source: "Source | DataFrame", *, name: str, folder: Path, variables: Collection[str] | None
) -> Dataset:
    """Read only `variables`, or all for None. Those that the dataset lacks are ignored."""
    wanted = None if variables is None else {variable.upper() for variable in variables}
    if not isinstance(source, Source):
        from fourfold.data.readers import _frames

        request = ReadRequest(name, f"The DataFrame {name}", Source(path=name), wanted)
        contents = _frames.read(source, request)
        return Dataset(request, contents, origin="DataFrame", sha256=_frames.sha256_of(contents))
    path = _located(folder, source.path)
    request = ReadRequest(name, printable_name(path.name), source, wanted)
    try:
        with path.open("rb") as file:
            contents, sha256 = _read_file(file, path, request)
    except OSError as error:
        raise InputError(f"Cannot read {printable_name(str(path))}: {error.strerror}. {_mend(path, error)}") from None
    except InputError as error:
        if os.path.exists(f"{path}.lck"):  # noqa: PTH110 (Path.exists raises where the name is too long)
            raise _being_written(request, error) from None
        raise
    return Dataset(request, contents, origin=request.origin, sha256=sha256)


def _being_written(request: ReadRequest, error: InputError) -> InputError:
    return InputError(
        f"{request.origin} may be in use: {request.origin}.lck stands beside it, as when SAS writes a dataset. "
        f"Run again once SAS has finished. Otherwise: {error}"
    )


def _located(folder: Path, written: str) -> Path:
    """A study file written on Windows runs elsewhere too. macOS may have parted a name's accents from their letters."""
    if "\0" in written:
        raise InputError(f"{written!r} is not a path. Write it with forward slashes.")
    forms = [unicodedata.normalize(form, written.replace("\\", "/")) for form in ("NFC", "NFD")]
    spellings = [folder / _for_this_system(form) for form in forms]
    return next(filter(os.path.exists, spellings), spellings[0])


def _for_this_system(name: str) -> str:
    """Under a locale such as C, which a scheduler may set, Python cannot encode an accent. The name is then UTF-8."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode("utf-8", "replace"))
    return name


def _mend(path: Path, error: OSError) -> str:
    if isinstance(error, PermissionError) and path.is_file():
        return "Close it in any other program, and check that you may read it."
    beside = (
        [printable_name(other.name) for other in path.parent.glob("*")] if isinstance(error, FileNotFoundError) else []
    )
    return f"Check the path, which is relative to the study file.{did_you_mean(path.name, beside)}"


def _read_file(file: BinaryIO, path: Path, request: ReadRequest) -> tuple[DatasetContents, str]:
    suffix = known_suffix(path)
    require_format(file.read(CARD), suffix, request.origin)
    file.seek(0)
    if suffix in (".xpt", ".sas7bdat"):
        return _read_sas(file, path, request, is_transport=suffix == ".xpt")
    content = file.read()
    return _parsed(content, suffix, request), hashlib.sha256(content).hexdigest()


def _parsed(content: bytes, suffix: str, request: ReadRequest) -> DatasetContents:
    if suffix in (".xlsx", ".xlsm"):
        from fourfold.data.readers import _excel

        return _excel.read(content, request)
    if suffix == ".parquet":
        from fourfold.data.readers import _parquet

        return _parquet.read(content, request)
    if FORMATS[suffix] == FORMATS[".csv"]:
        from fourfold.data.readers import _delimited

        return _delimited.read(content, request)
    from fourfold.data.readers import _dataset_json

    readers = {
        ".json": _dataset_json.read_whole,
        ".ndjson": _dataset_json.read_lines,
        ".dsjc": _dataset_json.read_compressed,
    }
    return readers[suffix](content, request)


def _read_sas(file: BinaryIO, path: Path, request: ReadRequest, *, is_transport: bool) -> tuple[DatasetContents, str]:
    """pyreadstat opens the file itself, so the checksum holds only if the file stays as it is meanwhile."""
    from fourfold.data.readers import _sas

    before, digest, transport = _state(path), hashlib.sha256(), Transport()
    while block := file.read(_BLOCK):
        digest.update(block)
        if is_transport:
            transport.note(block)
    try:
        contents = _sas.read_transport(path, request, transport) if is_transport else _sas.read_sas7bdat(path, request)
    finally:  # a file that is still being written also looks cut short
        if _state(path) != before:
            raise InputError(f"{request.origin} changed while it was being read. Run again once it is written.")
    return contents, digest.hexdigest()


def _state(path: Path) -> tuple[int, int, int]:
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns
