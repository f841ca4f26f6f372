"""Tells a file's format by its name, and checks that its first bytes agree."""

import re
from pathlib import Path

from fourfold._errors import InputError

MOST_UNPACKED = 4 * 2**30
MOST_RATIO = 100  # real datasets unpack to 5 to 40 times their size
_ALWAYS_UNPACKED = 64 * 2**20

_DELIMITED, _JSON, _COMPRESSED = "delimited text", "JSON", "a compressed file"
_TRANSPORT, _SAS, _EXCEL, _PARQUET = "a SAS transport file", "a SAS dataset", "an Excel workbook", "a Parquet file"
FORMATS = {
    ".xpt": _TRANSPORT,
    ".sas7bdat": _SAS,
    ".json": _JSON,
    ".ndjson": _JSON,
    ".dsjc": _COMPRESSED,
    ".csv": _DELIMITED,
    ".tsv": _DELIMITED,
    ".txt": _DELIMITED,
    ".xlsx": _EXCEL,
    ".xlsm": _EXCEL,
    ".parquet": _PARQUET,
}
_TEXT_START = rb"(?:\xef\xbb\xbf)?\s*"
# How a file begins, what it then is, and what to do where its name says otherwise.
_SIGNATURES = (
    (rb"HEADER RECORD\*{7}LIB", _TRANSPORT, "Name it .xpt."),
    (rb"\0{12}\xc2\xea\x81\x60", _SAS, "Name it .sas7bdat."),
    (rb"PK\x03\x04", _EXCEL, "Name it .xlsx, or if it is a zip archive, unpack it."),
    (rb"PAR1[\x00-\x1f]", _PARQUET, "Name it .parquet."),
    (rb"\x1f\x8b|\x78[\x01\x9c\xda]", _COMPRESSED, "Unpack it, or if it is Dataset-JSON, name it .dsjc."),
    (_TEXT_START + rb'(?:\[\s*)?\{\s*"', _JSON, "If it is Dataset-JSON, name it .json or .ndjson."),
    (rb"\*\*COMPRESSED\*\*|LIB CONTROL", "a PROC CPORT file", "Export it with the XPORT engine, or use the .sas7bdat."),
    (rb"\xd0\xcf\x11\xe0", "an old or password-protected Office file", "Save it as .xlsx, without a password."),
    (rb"version https://git-lfs", "a Git LFS pointer", "Fetch the data with git lfs pull."),
    (rb"%PDF-", "a PDF document", "Check the path."),
    (rb"\{\\rtf", "an RTF document", "Check the path."),
    (_TEXT_START + rb"<(?i:!doctype|html|\?xml|table)", "an HTML or XML page", "Export it again as a dataset."),
)


def known_suffix(path: Path) -> str:
    if (suffix := path.suffix.lower()) not in FORMATS:
        raise InputError(f"Cannot tell the format of {path.name}. Export it as one of {', '.join(FORMATS)}.")
    return suffix


def require_format(start: bytes, suffix: str, origin: str) -> None:
    if not start:
        raise InputError(f"{origin} is empty. Copy or export it again.")
    expected = FORMATS[suffix]
    for signature, found, fix in _SIGNATURES:
        if re.match(signature, start):
            if found == expected:
                return
            raise InputError(f"{origin} is {found}, not {expected} as its name says. {fix}")
    if expected in (_TRANSPORT, _SAS, _EXCEL, _PARQUET):
        raise InputError(f"{origin} is not {expected} as its name says, or is damaged. Rename it, or export it again.")


def most_unpacked(size: int) -> int:
    return min(MOST_UNPACKED, max(_ALWAYS_UNPACKED, MOST_RATIO * size))


def too_packed(origin: str, size: int) -> InputError:
    return InputError(
        f"{origin} unpacks to more than {most_unpacked(size) >> 20} MiB, the limit for a compressed file of its size. "
        "Export it as XPT or CSV."
    )
