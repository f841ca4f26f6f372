from functools import cache

import pytest

from fourfold.qualify import _material

READ_PACK = _material.read_pack
BUNDLED_PACK, REQUIREMENTS = cache(READ_PACK), cache(_material.read_requirements)


@pytest.fixture(autouse=True)
def bundled_files_read_once(monkeypatch):
    """Reading them is most of a filtered run."""

    def read_pack(folder, **about):
        return (READ_PACK if about["supplied_by_site"] else BUNDLED_PACK)(folder, **about)

    monkeypatch.setattr(_material, "read_pack", read_pack)
    monkeypatch.setattr(_material, "read_requirements", REQUIREMENTS)
