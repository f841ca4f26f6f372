"""Writes an output folder all or nothing, with its checksums, and checks one against them."""

import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from fourfold._errors import InputError, OutputError, first_few

CHECKSUMS = "SHA256SUMS"
_STAGING = ".fourfold-writing-"
_CHECKSUM_LINE = re.compile(r"([0-9a-f]{64}) [ *](.+)")

StrPath = str | os.PathLike[str]


def sha256(content: bytes | Path) -> str:
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    with content.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_folder(folder: Path, files: Mapping[str, bytes]) -> str:
    """Make `folder` hold this run's files, by their relative POSIX names. Returns the digest of SHA256SUMS.

    Files of an earlier run that are still as it wrote them are replaced or removed. No other file is touched.
    """
    listing = "".join(f"{sha256(content)}  {name}\n" for name, content in sorted(files.items())).encode()
    try:
        earlier = _written_earlier(folder)
        if foreign := [name for name in files if (folder / name).exists() and name not in earlier]:
            raise OutputError(
                f"{folder} holds {first_few(foreign)}, which fourfold did not write or which changed since. "
                "Nothing was written. Move it away, or choose another output folder."
            )
        _swap_in(folder, {**files, CHECKSUMS: listing}, stale=earlier - files.keys())
    except OutputError:
        raise
    except OSError as error:
        raise _cannot_write(folder, error) from None
    return sha256(listing)


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write files that the user named, all or none, with no checksums."""
    try:
        _swap_in(folder, files, stale=set())
    except OSError as error:
        raise _cannot_write(folder, error) from None


def _cannot_write(folder: Path, error: OSError) -> OutputError:
    inside = [str(name) for name in (error.filename, error.filename2) if name and _STAGING not in str(name)]
    mend = (
        "Close it if it is open in Excel or Word, and check that you may write there."
        if isinstance(error, PermissionError)
        else "Check the path and the free space."
    )
    return OutputError(
        f"Cannot write {inside[0] if inside else folder}: {error.strerror or error}. {mend} "
        "Earlier outputs are unchanged."
    )


def _written_earlier(folder: Path) -> set[str]:
    if not (folder / CHECKSUMS).exists():
        return set()
    listed = read_checksums(folder)
    return {name for name, digest in listed.items() if (folder / name).is_file() and sha256(folder / name) == digest}


def _swap_in(folder: Path, files: Mapping[str, bytes], stale: set[str]) -> None:
    """Write everything aside first, so that a full disk or an interruption finds the old files in place."""
    folder.mkdir(parents=True, exist_ok=True)
    staging = Path(tempfile.mkdtemp(prefix=_STAGING, dir=folder))
    moves: list[tuple[Path, Path]] = []
    try:
        for number, name in enumerate([*stale, *files]):
            target = folder / name
            if target.is_dir():
                raise IsADirectoryError(0, "It is a folder", str(target))
            if target.exists():
                moves.append((target, staging / f"old-{number}"))
            if name in files:
                _write_through(staging / f"new-{number}", files[name])
                moves.append((staging / f"new-{number}", target))
    except BaseException:
        shutil.rmtree(staging, ignore_errors=True)
        raise
    _move_all(moves, staging)
    for name in stale:
        if (parent := (folder / name).parent) != folder:
            with suppress(OSError):
                parent.rmdir()


def _move_all(moves: list[tuple[Path, Path]], staging: Path) -> None:
    begun = 0
    try:
        for source, target in moves:
            begun += 1
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
    except BaseException:
        # Should undoing fail too, the staging folder stays, since it holds the old files.
        for source, target in reversed(moves[:begun]):
            if not source.exists():
                target.replace(source)
        shutil.rmtree(staging, ignore_errors=True)
        raise
    shutil.rmtree(staging, ignore_errors=True)


def _write_through(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def read_checksums(folder: Path) -> dict[str, str]:
    path = folder / CHECKSUMS
    try:
        lines = path.read_text("utf-8", errors="replace").splitlines()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Name a folder that fourfold wrote.") from None
    listed = {}
    for number, line in enumerate(lines, start=1):
        match = _CHECKSUM_LINE.fullmatch(line)
        if not match or (name := PureWindowsPath(match[2])).anchor or ".." in name.parts:
            raise InputError(
                f"{path}, line {number}: expected a SHA-256 checksum and the name of a file in that folder. "
                "Restore the file, or use another folder."
            )
        listed[match[2]] = match[1]
    return listed


@dataclass(frozen=True, kw_only=True)
class Verification:
    """How a folder differs from its SHA256SUMS."""

    checked: int
    changed: tuple[str, ...]
    missing: tuple[str, ...]
    added: tuple[str, ...]
    digest: str
    digest_matches: bool | None

    @property
    def passed(self) -> bool:
        differs = self.changed or self.missing or self.added
        return self.checked > 0 and not differs and self.digest_matches is not False


def verify(folder: str | os.PathLike[str], *, digest: str | None = None) -> Verification:
    """Check a report, QC or validation folder against its checksums, and those against a `digest` kept elsewhere."""
    root = Path(folder)
    listed = read_checksums(root)
    present = {path.relative_to(root).as_posix() for path in root.rglob("*") if path.is_file()} - {CHECKSUMS}
    actual = sha256(root / CHECKSUMS)
    return Verification(
        checked=len(listed),
        changed=tuple(sorted(name for name in present & listed.keys() if sha256(root / name) != listed[name])),
        missing=tuple(sorted(listed.keys() - present)),
        added=tuple(sorted(present - listed.keys())),
        digest=actual,
        digest_matches=None if digest is None else digest.strip().lower() == actual,
    )
