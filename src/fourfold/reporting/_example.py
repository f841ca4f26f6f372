"""Writes the synthetic study, for a user to run and then to edit."""

import os
from collections.abc import Mapping
from pathlib import Path

from fourfold._errors import InputError, first_few
from fourfold._folder import write_files
from fourfold._resources import bundled

_PARTS = ("study.yaml", "study.schema.json", "data/*.xpt", "production/*.rtf")


def init(folder: str | os.PathLike[str]) -> Path:
    """Write the example study: a commented study file, and its synthetic datasets.

    Parameters
    ----------
    folder
        Where to write them. It is made if need be, and nothing in it is overwritten.

    Returns
    -------
    Path
        The study file.

    Examples
    --------
    >>> import fourfold
    >>> fourfold.init("example").as_posix()
    'example/study.yaml'
    """
    source, target = bundled("validation", "study"), Path(folder)
    files = {path.relative_to(source).as_posix(): path.read_bytes() for part in _PARTS for path in source.glob(part)}
    write_new(target, files)
    return target / "study.yaml"


def write_new(target: Path, files: Mapping[str, bytes]) -> None:
    """Write the files that the folder lacks, unless it has another of the same name."""
    present = sorted(name for name in files if (target / name).exists())
    if differing := [n for n in present if not (target / n).is_file() or (target / n).read_bytes() != files[n]]:
        raise InputError(f"{target} already holds {first_few(differing)}. Name a new folder, so that nothing is lost.")
    write_files(target, {name: content for name, content in files.items() if name not in present})
