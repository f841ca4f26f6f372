"""Swaps a run's files into a folder in such a way that the swap can be undone from any point.

1. The new files are written to a staging folder, and after them a journal that names each.
2. One by one, an earlier file moves to the staging folder, and the new one takes its place.
3. The journal is deleted, which makes the swap final, and then the staging folder.

While there is a journal, `undo` puts the earlier files back. A run that fails calls it at once. For a run that was
killed, the next one calls it. The caller holds the folder's lock.
"""

import json
import os
import stat
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

from fourfold._errors import OutputError, warn
from fourfold._folder._checksums import is_inside, sha256

_STAGING = ".fourfold-writing-"
_JOURNAL = "journal.json"


def swap_in(folder: Path, files: Mapping[str, bytes], stale: Collection[str]) -> None:
    """Put `files` in the folder and remove those named in `stale`, all or none."""
    # Not tempfile's, which only its owner may open: on Windows the files would keep that restriction when moved.
    staging = folder / f"{_STAGING}{os.urandom(4).hex()}"
    names = [*stale, *files]
    try:
        staging.mkdir()
        _stage(staging, names, files)
        for number, name in enumerate(names):
            target = folder / name
            if os.path.lexists(target):
                target.replace(staging / f"earlier-{number}")
            if name in files:
                target.parent.mkdir(parents=True, exist_ok=True)
                (staging / f"new-{number}").replace(target)
        (staging / _JOURNAL).unlink()
    except BaseException:
        undo(staging)
        raise
    _remove_staging(staging)
    _remove_empty_folders(folder, stale)


def _stage(staging: Path, names: list[str], files: Mapping[str, bytes]) -> None:
    for number, name in enumerate(names):
        if (target := staging.parent / name).is_dir():
            raise IsADirectoryError(0, "It is a folder", str(target))
        if name in files:
            _write_through(staging / f"new-{number}", files[name])
    journal = {"version": 1, "files": [[name, sha256(files[name]) if name in files else None] for name in names]}
    _write_through(staging / "draft", json.dumps(journal).encode())
    (staging / "draft").replace(staging / _JOURNAL)  # so that a journal is never half written


def _write_through(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def unfinished_swaps(folder: Path) -> list[Path]:
    """The staging folders of runs that were killed, or are still at work.

    One that 0.1.0 left with files named old-1 and so on is not among them: it has no journal to put those back by.
    """
    found = (path for path in folder.glob(f"{_STAGING}*") if path.is_dir() and not path.is_symlink())
    return sorted(path for path in found if not any(path.glob("old-*")))


def is_staged(path: str) -> bool:
    """Whether a path is one of ours, which would mean nothing in a message."""
    return _STAGING in path


def undo(staging: Path) -> bool:
    """Put the folder back as it was, and say whether the swap had begun. If this is interrupted, it can be repeated."""
    folder, begun = staging.parent, (staging / _JOURNAL).exists()
    if begun:
        try:
            entries = _read_journal(staging)
            for number, (name, digest) in reversed(list(enumerate(entries))):
                _put_back(folder / name, digest, staging / f"new-{number}", staging / f"earlier-{number}")
            (staging / _JOURNAL).unlink()
        except OSError as error:
            raise OutputError(
                f"An interrupted run left {folder} with some new files and some earlier ones, and it cannot be "
                f"undone yet: {error}. Close that file or move it away, and run again. "
                f"Keep {staging.name}, which holds the other earlier files."
            ) from None
        _remove_empty_folders(folder, [name for name, _ in entries])
    _remove_staging(staging)
    return begun


def _read_journal(staging: Path) -> list[tuple[str, str | None]]:
    """Each file's name, with the checksum of its new content, or None if it was to be removed."""
    with suppress(ValueError, LookupError, TypeError):
        journal = json.loads((staging / _JOURNAL).read_bytes())
        entries = [(name, digest) for name, digest in journal["files"]]
        if journal["version"] == 1 and all(is_inside(name) for name, _ in entries):
            return entries
    raise OSError(f"{staging / _JOURNAL} is damaged")


def _put_back(target: Path, digest: str | None, new: Path, earlier: Path) -> None:
    """A file that someone has changed since the interruption is never overwritten."""
    if not new.exists() and target.is_file() and sha256(target) == digest:
        target.replace(new)
    if os.path.lexists(earlier):
        if os.path.lexists(target):
            raise OSError(f"{target} has changed since")
        target.parent.mkdir(parents=True, exist_ok=True)
        earlier.replace(target)


def _remove_staging(staging: Path) -> None:
    if not staging.is_dir():
        return
    try:
        for path in list(staging.iterdir()):
            try:
                path.unlink()
            except PermissionError:  # Windows deletes no read-only file
                path.chmod(stat.S_IREAD | stat.S_IWRITE)
                path.unlink()
        staging.rmdir()
    except OSError as error:
        warn(f"Cannot remove {staging}: {error.strerror}. It is no longer needed, so delete it.")


def _remove_empty_folders(folder: Path, names: Collection[str]) -> None:
    for parent in sorted({parent for name in names for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()
