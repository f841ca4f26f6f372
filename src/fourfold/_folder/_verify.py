"""Checks an output folder against its checksums. It changes nothing, so it works on a read-only archive."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from fourfold._folder._checksums import CHECKSUMS, read_checksums, sha256
from fourfold._folder._lock import LOCK_FILE
from fourfold._folder._swap import unfinished_swaps

_INCIDENTAL = re.compile(
    r"""
      ~\$.+ | ~WR[A-Z]\d+\.tmp       # Word and Excel, while a file is open
    | \.~lock\..+\#                  # LibreOffice
    | Thumbs\.db | desktop\.ini      # Windows Explorer
    | \.DS_Store | \._.+             # macOS
    | \.nfs[0-9a-f]+                 # a network drive, for a replaced file that is still open
    """,
    re.VERBOSE | re.IGNORECASE,
)


def is_incidental(name: str) -> bool:
    """Whether a file is one that programs leave beside what a person opens, such as Word's `~$table.rtf`."""
    last = name.rpartition("/")[2]
    return last == LOCK_FILE or bool(_INCIDENTAL.fullmatch(last))


@dataclass(frozen=True, kw_only=True)
class Verification:
    """How a folder differs from its SHA256SUMS.

    checked: The number of files that SHA256SUMS lists.
    changed, missing, added: The files that differ, by their relative names.
    digest: The SHA-256 of SHA256SUMS, or '' if an interrupted run left none.
    digest_matches: Whether that is the digest given, or None if none was given.
    ignored: Added files that do not count, such as Word's `~$` files and Thumbs.db.
    interrupted: Whether a run was killed while it wrote the folder, or is writing it now.
    """

    checked: int
    changed: tuple[str, ...]
    missing: tuple[str, ...]
    added: tuple[str, ...]
    digest: str
    digest_matches: bool | None
    ignored: tuple[str, ...] = ()
    interrupted: bool = False

    @property
    def passed(self) -> bool:
        differs = self.changed or self.missing or self.added or self.interrupted
        return self.checked > 0 and not differs and self.digest_matches is not False


def verify(folder: str | os.PathLike[str], *, digest: str | None = None) -> Verification:
    """Check that no file of an output folder was changed, removed or added since it was written.

    Parameters
    ----------
    folder
        The folder of a report, a QC run, a diff or a validation.
    digest
        The checksum of its SHA256SUMS, as the run printed it. Give it to show that SHA256SUMS is unchanged too.

    Returns
    -------
    Verification
        `passed`, the number of files `checked`, and the names of those `changed`, `missing`, `added` and `ignored`.
        It also has the folder's `digest`, `digest_matches`, and whether a run was `interrupted`.

    Examples
    --------
    >>> import fourfold
    >>> study = fourfold.init("example")
    >>> digest = fourfold.report(study, only=["disposition"]).save("delivery", formats=["rtf"])
    >>> fourfold.verify("delivery", digest=digest).passed
    True
    """
    root = Path(folder)
    unfinished = {path.name for path in unfinished_swaps(root)}
    if unfinished and not (root / CHECKSUMS).exists():
        listed, actual = {}, ""
    else:
        listed, actual = read_checksums(root), sha256(root / CHECKSUMS)
    paths = (path.relative_to(root) for path in root.rglob("*") if path.is_file())
    present = {path.as_posix() for path in paths if path.parts[0] not in unfinished} - {CHECKSUMS}
    unlisted = sorted(present - listed.keys())
    return Verification(
        checked=len(listed),
        changed=tuple(sorted(name for name in present & listed.keys() if sha256(root / name) != listed[name])),
        missing=tuple(sorted(listed.keys() - present)),
        added=tuple(name for name in unlisted if not is_incidental(name)),
        digest=actual,
        digest_matches=None if digest is None else digest.strip().lower() == actual,
        ignored=tuple(filter(is_incidental, unlisted)),
        interrupted=bool(unfinished),
    )
