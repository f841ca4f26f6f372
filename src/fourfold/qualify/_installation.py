"""IQ: is this the software that was built, on the dependencies that it declares?"""

import base64
import csv
import json
import platform
from collections.abc import Iterator
from functools import partial
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from fourfold._folder import sha256
from fourfold.qualify._catalogue import PACKAGE
from fourfold.qualify._checking import Check, Seen
from fourfold.qualify._record import Dependency, Installation
from fourfold.reporting import installed_version

_EXTRAS = ("parquet",)


def _distribution() -> metadata.Distribution | None:
    return next(iter(metadata.distributions(name="fourfold")), None)


def _checkout(distribution: metadata.Distribution) -> Path | None:
    """Where an editable install points."""
    origin = json.loads(distribution.read_text("direct_url.json") or "{}")
    return Path(url2pathname(urlsplit(origin["url"]).path)) if origin.get("dir_info", {}).get("editable") else None


def survey() -> Installation:
    distribution = _distribution()
    # Python writes its own caches beside the sources.
    files = (path for path in sorted(PACKAGE.rglob("*")) if path.is_file() and not _is_cache(path))
    versions = {str(each.name): each.version for each in reversed(list(metadata.distributions()))}
    return Installation(
        mode="not installed" if not distribution else "editable" if _checkout(distribution) else "wheel",
        location=str(PACKAGE),
        platform=platform.platform(),
        python=f"{platform.python_implementation()} {platform.python_version()}",
        dependencies=tuple(_dependencies(distribution)) if distribution else (),
        files={path.relative_to(PACKAGE.parent).as_posix(): sha256(path) for path in files},
        environment=dict(sorted(versions.items(), key=lambda item: item[0].casefold())),
    )


def _is_cache(path: Path) -> bool:
    return path.parent.name == "__pycache__" and path.suffix == ".pyc"


def _dependencies(distribution: metadata.Distribution) -> Iterator[Dependency]:
    def dependency(name: str, allowed: SpecifierSet, version: str | None, optional: bool = False) -> Dependency:
        in_range = optional if version is None else allowed.contains(version, prereleases=True)
        return Dependency(name=name, required=str(allowed), installed=version, optional=optional, in_range=in_range)

    python = ".".join(platform.python_version_tuple()).rstrip("+")
    yield dependency("Python", SpecifierSet(distribution.metadata["Requires-Python"]), python)
    for each in map(Requirement, distribution.requires or ()):
        wanted = [not each.marker or each.marker.evaluate({"extra": extra}) for extra in ("", *_EXTRAS)]
        if any(wanted):
            yield dependency(each.name, each.specifier, installed_version(each.name), optional=not wanted[0])


def installation_checks(installation: Installation) -> Iterator[Check]:
    """Only a wheel has a RECORD of our files. A run without one is incomplete."""
    if not (distribution := _distribution()):
        return
    check = partial(Check, stage="IQ")
    yield check(
        name="installation/imported-package",
        purpose="The package that Python imports is the installed one.",
        requirements=("FF-INST-001",),
        observe=lambda _: _imported(distribution),
    )
    if installation.mode == "wheel":
        yield check(
            name="installation/files",
            purpose="Each of our files has the SHA-256 in the wheel's RECORD, and none is missing or added.",
            requirements=("FF-INST-001",),
            observe=lambda _: same_files("The installed file", _recorded(distribution), installation.files),
        )
    yield check(
        name="installation/dependencies",
        purpose="Python and each dependency lie within the declared ranges.",
        requirements=("FF-INST-002",),
        observe=lambda _: (
            Seen(f"{each.name} {each.installed or '(absent)'} within {each.required}", True, each.in_range)
            for each in installation.dependencies
        ),
    )


def _imported(distribution: metadata.Distribution) -> Iterator[Seen]:
    checkout = _checkout(distribution)
    installed = checkout / "src" / "fourfold" if checkout else Path(str(distribution.locate_file("fourfold")))
    yield Seen("The imported package", str(installed.resolve()), str(PACKAGE.resolve()))


def _recorded(distribution: metadata.Distribution) -> dict[str, str]:
    """RECORD is read as text, since newer Pythons leave a missing file out of `Distribution.files`."""
    return {
        name: base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "==").hex()
        for name, digest, _ in filter(None, csv.reader((distribution.read_text("RECORD") or "").splitlines()))
        if name.startswith("fourfold/") and not _is_cache(Path(name))
    }


def same_files(what: str, listed: dict[str, str], found: dict[str, str]) -> Iterator[Seen]:
    for name in sorted(listed.keys() | found.keys()):
        if name not in found or name not in listed:
            yield Seen(f"{what} {name}", *(("present", "missing") if name in listed else ("absent", "added")))
        else:
            state = "unchanged" if found[name] == listed[name] else f"changed (SHA-256 {found[name]})"
            yield Seen(f"{what} {name}", "unchanged", state)
