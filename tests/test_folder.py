import errno
import os
from pathlib import Path

import pytest

from fourfold import InputError, OutputError, verify
from fourfold._folder import write_folder

OLD = {"a.txt": b"old a", "rtf/b.rtf": b"old b", "rtf/c.rtf": b"old c"}
NEW = {"a.txt": b"new a", "rtf/b.rtf": b"new b", "d.txt": b"new d"}


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_new_run_replaces_its_own_files_and_no_others(tmp_path):
    write_folder(tmp_path, OLD)
    (tmp_path / "rtf/notes.rtf").write_bytes(b"mine")
    digest = write_folder(tmp_path, NEW)
    assert contents(tmp_path).keys() == {*NEW, "rtf/notes.rtf", "SHA256SUMS"}
    assert verify(tmp_path, digest=digest).added == ("rtf/notes.rtf",)


def test_an_edited_output_is_neither_overwritten_nor_removed(tmp_path):
    write_folder(tmp_path, OLD)
    (tmp_path / "rtf/c.rtf").write_bytes(b"signed")
    with pytest.raises(OutputError, match=r"rtf/c\.rtf, which fourfold did not write or which changed"):
        write_folder(tmp_path, OLD)
    write_folder(tmp_path, NEW)
    assert contents(tmp_path)["rtf/c.rtf"] == b"signed"


@pytest.mark.parametrize("step", range(9))
@pytest.mark.parametrize("fault", [PermissionError(errno.EACCES, "Access is denied"), KeyboardInterrupt()])
def test_a_locked_file_or_an_interruption_at_any_step_leaves_the_earlier_run(tmp_path, monkeypatch, step, fault):
    write_folder(tmp_path, OLD)
    before, calls, replace = contents(tmp_path), iter(range(99)), Path.replace

    def failing(source, target):
        if next(calls) == step:
            raise fault
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    with pytest.raises((OutputError, KeyboardInterrupt)) as raised:
        write_folder(tmp_path, NEW)
    assert contents(tmp_path) == before
    assert raised.type is KeyboardInterrupt or "open in Excel" in str(raised.value)


def test_a_full_disk_leaves_the_earlier_run(tmp_path, monkeypatch):
    write_folder(tmp_path, OLD)
    before = contents(tmp_path)

    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OutputError, match="No space left on device"):
        write_folder(tmp_path, NEW)
    assert contents(tmp_path) == before


def test_verify_names_each_difference(tmp_path):
    digest = write_folder(tmp_path, OLD)
    assert verify(tmp_path, digest=digest.upper()).passed
    assert not verify(tmp_path, digest="0" * 64).passed
    (tmp_path / "a.txt").write_bytes(b"other")
    (tmp_path / "rtf/b.rtf").rename(tmp_path / "b.rtf")
    found = verify(tmp_path)
    assert (found.changed, found.missing, found.added, found.passed) == (("a.txt",), ("rtf/b.rtf",), ("b.rtf",), False)


@pytest.mark.parametrize("name", ["../outside", "/outside", "C:\\outside", "a\\..\\..\\outside"])
def test_checksums_cannot_name_a_file_outside_the_folder(tmp_path, name):
    (tmp_path / "SHA256SUMS").write_text(f"{'0' * 64}  {name}\n")
    with pytest.raises(InputError, match="line 1"):
        write_folder(tmp_path, NEW)
