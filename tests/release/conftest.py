import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@dataclass
class Installed:
    """A wheel installed outside the checkout, which shadows the editable install."""

    site: Path
    home: Path

    def __call__(self, *arguments):
        command = [sys.executable, "-m", "fourfold", *map(str, arguments)]
        environment = os.environ | {"PYTHONPATH": str(self.site), "PYTHONUTF8": "1"}
        return subprocess.run(command, cwd=self.home, env=environment, capture_output=True, encoding="utf-8")

    def edit(self, name, old, new):
        path = self.site / "fourfold" / name
        assert old.encode() in path.read_bytes()
        path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))


@pytest.fixture(scope="session")
def site_packages(tmp_path_factory):
    """`build` makes the wheel from the sdist, so that both are tested."""
    folder = tmp_path_factory.mktemp("release")
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT], check=True)
    (wheel,) = folder.glob("*.whl")
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", folder / "site", wheel]
    subprocess.run(install, check=True)
    return folder / "site"


@pytest.fixture
def installed(site_packages, tmp_path):
    """A copy of its own, which the test may damage."""
    (home := tmp_path / "étude 1").mkdir()
    return Installed(shutil.copytree(site_packages, tmp_path / "site"), home)
