import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]


def test_each_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = dict(line.split("==") for line in (ROOT / "requirements.txt").read_text("utf-8").splitlines()[1:])
    for each in map(Requirement, [*project["dependencies"], *project["optional-dependencies"]["parquet"]]):
        assert pins[canonicalize_name(each.name)] in each.specifier
