"""What a number rests on: the inputs and software of its run, and the evidence for its method."""

import json
import platform
import re
from collections.abc import Mapping
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from fourfold._errors import printable_name
from fourfold._folder import sha256
from fourfold._resources import bundled
from fourfold._templating import style_files
from fourfold.analysis import Session
from fourfold.results import Results

MANIFEST_FILE = "manifest.json"


@cache
def method_evidence() -> Mapping[str, Mapping[str, Any]]:
    """Each method's requirement and evidence, as the validation run last found them."""
    methods: dict[str, Any] = json.loads(bundled("validation", "evidence.json").read_text("utf-8"))["methods"]
    return methods


def manifest(session: Session, results: Results, templates: Path | None) -> dict[str, Any]:
    """It names no folder, host or account, so the same inputs give the same bytes anywhere."""
    assert results.run is not None
    return {
        "version": 1,
        "time": results.run.time.isoformat(),
        "software": {"fourfold": results.run.fourfold, "python": platform.python_version(), **_dependencies()},
        "study": {"name": results.run.study, "file": session.study.name, "sha256": session.study.sha256},
        "datasets": {
            name: {"file": dataset.origin, "sha256": dataset.sha256, "records": len(dataset)}
            for name, dataset in sorted(session.database().datasets.items())
        },
        "templates": {printable_name(name): sha256(templates / name) for name in style_files(templates)}
        if templates
        else {},
        "outputs": {
            output.name: {"number": output.number, "records": [count.model_dump() for count in output.records]}
            for output in results.run.outputs
        },
    }


def manifest_bytes(content: Mapping[str, Any]) -> bytes:
    return json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"


def installed_version(name: str) -> str | None:
    try:
        installed = metadata.distribution(name)
    except metadata.PackageNotFoundError:
        return None
    # `installed.version` would parse the whole file, which holds the package's README.
    declared = re.search(r"^Version: *(\S+)", installed.read_text("METADATA") or "", re.MULTILINE)
    return declared[1] if declared else installed.version


def _dependencies() -> dict[str, str]:
    requirements = [each for each in metadata.requires("fourfold") or () if "extra" not in each or "parquet" in each]
    names = sorted({re.split(r"[^\w.-]", requirement)[0] for requirement in requirements})
    return {name: installed_version(name) or "not installed" for name in names}
