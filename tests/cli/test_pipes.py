import os
import subprocess
import sys

import pytest

from fourfold._folder import write_folder


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["verify", "."], 0),
        (["verify", ".", "--digest", "0"], 1),
        (["verify", "nowhere"], 2),
        (["--help"], 0),
    ],
)
def test_a_closed_pipe_leaves_the_exit_status_true(tmp_path, arguments, status):
    write_folder(tmp_path, {"a.txt": b"a"})
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([sys.executable, "-m", "fourfold", *arguments], cwd=tmp_path, stdout=writer, stderr=writer)
    os.close(writer)
    assert run.returncode == status
