"""Runs that are killed or overlap, as real processes, and the ways of Windows."""

import errno
import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from fourfold import FourfoldWarning, OutputError, verify
from fourfold._folder import is_incidental, locked_folder, write_folder
from fourfold.cli import main

OLD = {"a.txt": b"old a", "rtf/b.rtf": b"old b", "gone/c.rtf": b"old c"}
NEW = {"a.txt": b"new a", "rtf/b.rtf": b"new b", "more/d.txt": b"new d"}
MOVES = 9  # the journal's, and those of the files and SHA256SUMS
KILL = getattr(signal, "SIGKILL", signal.SIGTERM)  # on Windows, SIGTERM ends a process at once

# Writes NEW, and sends itself a signal just before its nth move or deletion.
DYING = f"""
import itertools, os, sys, pathlib
from fourfold._folder import write_folder
folder, step, signal = pathlib.Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
steps = itertools.count()
def hook(event, args):
    if event in ("os.rename", "os.remove") and next(steps) == step:
        os.kill(os.getpid(), signal)
sys.addaudithook(hook)
write_folder(folder, {NEW!r})
"""
COUNTING = """
import sys, pathlib
from fourfold._folder import locked_folder
for _ in range(15):
    with locked_folder(pathlib.Path(sys.argv[1])) as out:
        count = b"%d" % (int(out.read("count")) + 1)
        out.write({"count": count, "rtf/copy": count})
"""


def python(script, *arguments):
    return subprocess.Popen([sys.executable, "-W", "ignore", "-c", script, *map(str, arguments)])


def kill_at(folder, step, sent=KILL):
    assert python(DYING, folder, step, int(sent)).wait() != 0


def everything(folder):
    """Each file with its content, and each folder with None."""
    return {p.relative_to(folder).as_posix(): p.read_bytes() if p.is_file() else None for p in folder.rglob("*")}


def written(folder, files):
    write_folder(folder, files)
    return everything(folder)


def recover(folder):
    with locked_folder(folder):
        pass


@pytest.mark.filterwarnings("ignore:A run was interrupted")
@pytest.mark.parametrize("step", range(MOVES + 3))
def test_after_a_kill_at_any_step_verify_says_so_and_the_next_run_finds_one_whole_run(tmp_path, step):
    out = tmp_path / "out"
    before = written(out, OLD)
    kill_at(out, step, signal.SIGTERM if step % 2 else KILL)
    found = verify(out)
    assert found.interrupted and not found.passed
    recover(out)
    files = {name: content for name, content in everything(out).items() if content}
    expected = before if step <= MOVES else written(tmp_path / "whole", NEW)
    assert files == {name: content for name, content in expected.items() if content}
    assert verify(out).passed


@pytest.mark.parametrize("step", [0, 3, 6])
def test_a_kill_while_a_kill_is_being_undone_loses_nothing(tmp_path, step):
    before = written(tmp_path, OLD)
    kill_at(tmp_path, MOVES - 1)
    kill_at(tmp_path, step)
    with pytest.warns(FourfoldWarning, match="interrupted .* undone"):
        recover(tmp_path)
    assert everything(tmp_path) == before


def test_a_first_run_that_is_killed_is_reported_and_does_not_block_the_next(tmp_path):
    kill_at(tmp_path, 3)
    result = CliRunner().invoke(main, ["verify", str(tmp_path)])
    assert (result.exit_code, "A run was interrupted" in result.output) == (1, True)
    with pytest.warns(FourfoldWarning, match="interrupted"):
        write_folder(tmp_path, OLD)
    assert verify(tmp_path).passed


@pytest.mark.filterwarnings("ignore:A run was interrupted")
def test_a_file_edited_after_the_kill_is_kept(tmp_path):
    before = written(tmp_path, OLD)
    kill_at(tmp_path, 5)
    (tmp_path / "a.txt").write_bytes(b"signed")
    with pytest.raises(OutputError, match=r"a\.txt has changed since"):
        write_folder(tmp_path, NEW)
    assert (tmp_path / "a.txt").read_bytes() == b"signed"
    (tmp_path / "a.txt").unlink()
    recover(tmp_path)
    assert everything(tmp_path) == before


@pytest.mark.parametrize("journal", ['{"version": 1, "files": [["../outside", null]]}', "{", "[]"])
def test_a_damaged_journal_moves_nothing(tmp_path, journal):
    staging = tmp_path / "out" / ".fourfold-writing-0"
    staging.mkdir(parents=True)
    (staging / "journal.json").write_text(journal)
    (staging / "earlier-0").write_text("kept")
    before = everything(tmp_path)
    with pytest.raises(OutputError, match="is damaged"):
        write_folder(tmp_path / "out", NEW)
    assert everything(tmp_path) == before


def test_earlier_files_that_the_first_release_left_aside_are_kept(tmp_path):
    (tmp_path / ".fourfold-writing-x").mkdir()
    (tmp_path / ".fourfold-writing-x/old-0").write_text("the only copy")
    write_folder(tmp_path, NEW)
    assert verify(tmp_path).added == (".fourfold-writing-x/old-0",)


def test_runs_at_once_take_turns(tmp_path):
    write_folder(tmp_path, {"count": b"0"})
    assert [run.wait() for run in [python(COUNTING, tmp_path) for _ in range(4)]] == [0] * 4
    assert (tmp_path / "count").read_bytes() == b"60"
    assert verify(tmp_path).passed


def test_a_run_that_waits_too_long_writes_nothing(tmp_path, monkeypatch):
    before = written(tmp_path, OLD)
    monkeypatch.setattr("fourfold._folder._lock.PATIENCE", 0.1)
    with locked_folder(tmp_path), pytest.raises(OutputError, match="Another run of fourfold is writing"):
        write_folder(tmp_path, NEW)
    assert everything(tmp_path) == before


def test_a_drive_without_locks_is_written_with_a_warning(tmp_path, monkeypatch):
    def refuse(descriptor, path):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fourfold._folder._lock._take", refuse)
    with pytest.warns(FourfoldWarning, match="cannot be locked"):
        write_folder(tmp_path, NEW)
    assert verify(tmp_path).passed


def test_only_unchanged_files_of_the_earlier_run_can_be_read(tmp_path):
    write_folder(tmp_path, OLD)
    (tmp_path / "a.txt").write_bytes(b"edited")
    (tmp_path / "mine.txt").write_bytes(b"mine")
    with locked_folder(tmp_path) as out:
        assert out.earlier == {"rtf/b.rtf", "gone/c.rtf"}
        assert [out.read(name) for name in ("rtf/b.rtf", "a.txt", "mine.txt", "none")] == [b"old b", None, None, None]


def test_files_under_the_checksums_of_other_work_are_not_removed(tmp_path):
    before = written(tmp_path, {"adsl.xpt": b"data"})
    with pytest.raises(OutputError, match=r"lists other work: adsl\.xpt"):
        write_folder(tmp_path, NEW)
    assert everything(tmp_path) == before


def test_no_folder_is_made_for_its_owner_alone(tmp_path, monkeypatch):
    """On Windows, files born in such a folder keep its access list."""
    modes, mkdir = set(), os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: (modes.add(mode), mkdir(path, mode)))
    write_folder(tmp_path / "out", NEW)
    assert modes == {0o777}


def test_a_read_only_output_leaves_no_debris(tmp_path, monkeypatch):
    unlink = Path.unlink

    def as_windows(path):
        if not path.stat().st_mode & stat.S_IWRITE:
            raise PermissionError(errno.EACCES, "Access is denied")
        unlink(path)

    if sys.platform != "win32":
        monkeypatch.setattr(Path, "unlink", as_windows)
    write_folder(tmp_path / "out", OLD)
    for name in OLD:
        (tmp_path / "out" / name).chmod(stat.S_IREAD)
    assert written(tmp_path / "out", NEW) == written(tmp_path / "fresh", NEW)


@pytest.mark.skipif(sys.platform != "win32", reason="Only Windows refuses to move an open file")
def test_an_open_output_leaves_the_earlier_run(tmp_path):
    before = written(tmp_path, OLD)
    with (tmp_path / "rtf/b.rtf").open("rb"), pytest.raises(OutputError, match=r"b\.rtf.*open in Excel or Word"):
        write_folder(tmp_path, NEW)
    assert everything(tmp_path) == before


def test_what_other_programs_leave_fails_neither_verify_nor_the_next_run(tmp_path):
    left = (".DS_Store", "Thumbs.db", "desktop.ini", "gone/~$c.rtf", "rtf/.~lock.b.rtf#", "rtf/~$b.rtf")
    write_folder(tmp_path, OLD)
    for name in left:
        (tmp_path / name).write_bytes(b"x")
    write_folder(tmp_path, NEW)
    found = verify(tmp_path)
    assert (found.passed, found.ignored) == (True, left)
    assert not any(map(is_incidental, ["~b.rtf", "b~$.rtf", "~$folder/b.rtf", "Thumbs.db.rtf", ".hidden"]))
