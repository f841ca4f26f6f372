import os
import shutil

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

PROGRAMS = {"libreoffice": ("soffice", "pdftotext"), "chromium": ("chromium",)}


def pytest_runtest_setup(item):
    """A developer may lack these programs. CI may not."""
    needed = [program for marker in item.iter_markers() for program in PROGRAMS.get(marker.name, ())]
    for program in needed:
        if not shutil.which(program):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not on the PATH")
