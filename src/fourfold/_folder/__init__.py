"""Writes an output folder all or nothing, with its checksums, and checks one against them."""

from fourfold._folder._checksums import CHECKSUMS, read_checksums, sha256
from fourfold._folder._verify import Verification, is_incidental, verify
from fourfold._folder._write import LockedFolder, StrPath, locked_folder, write_files, write_folder

__all__ = [
    "CHECKSUMS",
    "LockedFolder",
    "StrPath",
    "Verification",
    "is_incidental",
    "locked_folder",
    "read_checksums",
    "sha256",
    "verify",
    "write_files",
    "write_folder",
]
