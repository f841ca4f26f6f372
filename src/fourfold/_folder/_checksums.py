"""The file SHA256SUMS, which lists what a run wrote in the format of the program sha256sum."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath

from fourfold._errors import InputError

CHECKSUMS = "SHA256SUMS"
_CHECKSUM_LINE = re.compile(r"([0-9a-f]{64}) [ *](.+)")


def sha256(content: bytes | Path) -> str:
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    with content.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def list_checksums(files: Mapping[str, bytes]) -> bytes:
    lines = (f"{sha256(content)}  {name}\n" for name, content in sorted(files.items()))
    return "".join(lines).encode(errors="surrogateescape")  # a name that is not UTF-8 keeps its bytes


def read_checksums(folder: Path) -> dict[str, str]:
    """The checksum of each file that the folder's SHA256SUMS lists, by its relative name."""
    path = folder / CHECKSUMS
    try:
        lines = path.read_text("utf-8", errors="surrogateescape").splitlines()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Name a folder that fourfold wrote.") from None
    listed = {}
    for number, line in enumerate(lines, start=1):
        match = _CHECKSUM_LINE.fullmatch(line)
        if not match or not is_inside(match[2]):
            raise InputError(
                f"{path}, line {number}: expected a SHA-256 checksum and the name of a file in that folder. "
                "Restore the file, or use another folder."
            )
        listed[match[2]] = match[1]
    return listed


def is_inside(name: str) -> bool:
    """Whether a relative name stays within its folder, on every system."""
    path = PureWindowsPath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts and "\0" not in name
