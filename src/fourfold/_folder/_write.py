"""Writes a run's files to a folder, without harming any file that is not fourfold's own."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from fourfold._errors import OutputError, first_few, warn
from fourfold._folder._checksums import CHECKSUMS, list_checksums, read_checksums, sha256
from fourfold._folder._lock import LOCK_FILE, lock
from fourfold._folder._swap import is_staged, swap_in, undo, unfinished_swaps

StrPath = str | os.PathLike[str]


class LockedFolder:
    """An output folder that no other run can change meanwhile. `locked_folder` gives one."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._listed = read_checksums(path) if (path / CHECKSUMS).exists() else {}

    @property
    def earlier(self) -> frozenset[str]:
        """The names of the earlier run's files that are still as it wrote them. Each use reads them all again."""
        return frozenset(name for name in self._listed if self.read(name) is not None)

    def read(self, name: str) -> bytes | None:
        """A file of the earlier run, or None if that run did not write it, or it has changed or gone since."""
        if name not in self._listed or not (self.path / name).is_file():
            return None
        with _explained(self.path):
            content = (self.path / name).read_bytes()
        return content if sha256(content) == self._listed[name] else None

    def write(self, files: Mapping[str, bytes]) -> str:
        """Make the folder hold these files, by their relative POSIX names. Returns the digest of SHA256SUMS.

        Files of an earlier run that are still as it wrote them are replaced or removed. No other file is touched.
        """
        earlier, listing = self.earlier, list_checksums(files)
        if earlier and self._listed.keys().isdisjoint(files):
            raise OutputError(
                f"{self.path} has a {CHECKSUMS} that lists other work: {first_few(sorted(earlier), 3)}. "
                "Nothing was written. Choose another output folder."
            )
        with _explained(self.path):
            if foreign := [name for name in files if (self.path / name).exists() and name not in earlier]:
                raise OutputError(
                    f"{self.path} holds {first_few(foreign)}, which fourfold did not write or which changed since. "
                    "Nothing was written. Move it away, or choose another output folder."
                )
            swap_in(self.path, {**files, CHECKSUMS: listing}, stale=sorted(earlier - files.keys()))
        self._listed = read_checksums(self.path)
        return sha256(listing)


@contextmanager
def locked_folder(folder: Path) -> Iterator[LockedFolder]:
    """Read an output folder and then write it, with no other run in between. An interrupted run is undone first."""
    with _exclusive(folder):
        yield LockedFolder(folder)


def write_folder(folder: Path, files: Mapping[str, bytes]) -> str:
    """Lock a folder, and write it as `LockedFolder.write` does."""
    with locked_folder(folder) as locked:
        return locked.write(files)


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write files that the user named, all or none, with no checksums."""
    with _exclusive(folder), _explained(folder):
        swap_in(folder, files, stale=())


@contextmanager
def _exclusive(folder: Path) -> Iterator[None]:
    with ExitStack() as held:
        with _explained(folder):
            folder.mkdir(parents=True, exist_ok=True)
            held.enter_context(lock(folder))
            for staging in unfinished_swaps(folder):
                if undo(staging):
                    warn(f"A run was interrupted while it wrote {folder}. Its changes were undone before this run's.")
        yield


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    """Turn the system's errors into ours, which name the user's file and the fix."""
    try:
        yield
    except OutputError:
        raise
    except OSError as error:
        paths = [str(path) for path in (error.filename, error.filename2) if path]
        named = next((path for path in paths if not is_staged(path) and not path.endswith(LOCK_FILE)), folder)
        fix = (
            "Close it if it is open in Excel or Word, and check that you may write there."
            if isinstance(error, PermissionError)
            else "Check the path and the free space."
        )
        raise OutputError(
            f"Cannot write {named}: {error.strerror or error}. {fix} Earlier outputs are unchanged."
        ) from None
