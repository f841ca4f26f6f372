"""Lets one run at a time write a folder.

The lock is the operating system's, so it ends with its process, however that ends. A lock file that is left behind
therefore stops nobody.
"""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from fourfold._errors import OutputError, warn

LOCK_FILE = ".fourfold-lock"
PATIENCE = 30.0  # seconds

_PAUSE = 0.05
_HELD_BY_ANOTHER = (errno.EAGAIN, errno.EACCES, errno.EDEADLK)

if sys.platform == "win32":
    import msvcrt

    def _open(path: Path) -> int:
        # Windows refuses to open a file for the moment in which another run is deleting it.
        for _ in range(10):
            with suppress(PermissionError):
                return os.open(path, os.O_RDWR | os.O_CREAT)
            time.sleep(_PAUSE)
        return os.open(path, os.O_RDWR | os.O_CREAT)

    def _take(descriptor: int, path: Path) -> bool:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        return True

    def _release(descriptor: int, path: Path) -> None:
        with suppress(OSError):
            msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)
        os.close(descriptor)
        with suppress(OSError):  # it stays if another run has it open
            path.unlink()

else:
    import fcntl

    def _open(path: Path) -> int:
        try:
            return os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
        except PermissionError:  # a colleague's run made it
            return os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o666)

    def _take(descriptor: int, path: Path) -> bool:
        """False where the run before us removed the file after we opened it, so that its lock guards nothing."""
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        try:
            return os.path.samestat(os.fstat(descriptor), path.stat())
        except FileNotFoundError:
            return False

    def _release(descriptor: int, path: Path) -> None:
        with suppress(OSError):
            path.unlink()
        os.close(descriptor)


@contextmanager
def lock(folder: Path) -> Iterator[None]:
    """Hold the folder's lock, after waiting for any other run to finish with it."""
    path, deadline = folder / LOCK_FILE, time.monotonic() + PATIENCE
    while (descriptor := _try_lock(path)) is None:
        if time.monotonic() > deadline:
            raise OutputError(
                f"Another run of fourfold is writing {folder}, and did not finish in {PATIENCE:.0f} seconds. "
                "Nothing was written. Run again once it has ended, or choose another output folder."
            )
        time.sleep(_PAUSE)
    try:
        yield
    finally:
        _release(descriptor, path)


def _try_lock(path: Path) -> int | None:
    """The open lock file, or None while another run holds it."""
    descriptor = _open(path)
    with ExitStack() as unless_taken:
        unless_taken.callback(os.close, descriptor)
        try:
            if not _take(descriptor, path):
                return None
        except OSError as error:
            if error.errno in _HELD_BY_ANOTHER:
                return None
            warn(f"{path.parent} cannot be locked ({error.strerror}). Let only one run at a time write there.")
        unless_taken.pop_all()
    return descriptor
