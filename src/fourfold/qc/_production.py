"""Finds production's files, and says why any that a folder holds is set aside."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from fourfold._errors import InputError, did_you_mean, first_few, printable_name
from fourfold._folder import is_incidental
from fourfold.qc.match._mapping import MapFile
from fourfold.qc.read import SUFFIXES

OUR_FILES = ("findings.csv", "qc.html", "qc.xlsx", "draft-map.yaml")
# Any other subfolder is as likely to hold last month's tables as today's.
_TABLE_FOLDERS = ("rtf", "html", "docx", "docx-in-text", "pdf", "xlsx", "excel", "csv", "txt", "tables", "listings")
_INCIDENTAL = "as lock files or hidden files"
_DISGUISED = (".doc", ".xls")


class Delivered(NamedTuple):
    """`name` is the path from the folder that was given, or the file's own name."""

    path: Path
    name: str
    in_folder: bool


@dataclass
class Production:
    files: list[Delivered] = field(default_factory=list)
    folders: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def find_production(paths: Iterable[str | os.PathLike[str]], mapping: MapFile) -> Production:
    production = Production()
    for path in (each for given in paths for each in _expanded(Path(given))):
        if path.is_dir():
            production.folders.append(path)
            _add_folder(production, path, mapping)
        elif is_incidental(path.name):  # *.rtf also matches the ~$ file of a table that is open in Word
            production.notes.append(f"Set aside {_INCIDENTAL}: {path.name}.")
        else:
            production.files.append(Delivered(path, printable_name(path.name), in_folder=False))
    if not (production.files or production.folders):
        raise InputError("No production file was named. Give a table, a results.csv or a folder of them.")
    files = list({each.path.resolve(): each for each in production.files}.values())
    names = Counter(each.name for each in files)
    production.files = [each._replace(name=each.path.as_posix()) if names[each.name] > 1 else each for each in files]
    return production


def _expanded(path: Path) -> list[Path]:
    """A Windows shell leaves *.rtf to the program."""
    if path.exists():
        return [path]
    beside = sorted(path.parent.glob("*"))
    if matching := [each for each in beside if "*" in path.name and each.match(path.name)]:
        return matching
    hint = did_you_mean(path.name, [each.name for each in beside])
    raise InputError(f"There is no production file or folder {path}.{hint or ' Check the path.'}")


def _add_folder(production: Production, folder: Path, mapping: MapFile) -> None:
    aside: dict[str, list[str]] = {}
    paths = _listed(folder)
    for path in paths:
        name = printable_name(path.relative_to(folder).as_posix())
        if path.is_dir() and path.parent == folder and path.name.lower() in _TABLE_FOLDERS:
            paths += _listed(path)
        elif reason := _why_set_aside(path, name, mapping):
            aside.setdefault(reason, []).append(name)
        else:
            production.files.append(Delivered(path, name, in_folder=True))
    production.notes += [f"Set aside {reason}: {first_few(names, 20)}." for reason, names in aside.items()]


def _listed(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        raise InputError(f"Cannot list {folder}: {error.strerror}. Check that you may read it.") from None


def _why_set_aside(path: Path, name: str, mapping: MapFile) -> str | None:
    if mapping.ignores(name):
        return "as the map file asks"
    if path.is_dir():
        return "as subfolders, which are compared only when named"
    if is_incidental(path.name) or path.name.startswith("."):
        return _INCIDENTAL
    if path.name in OUR_FILES:
        return "as the outputs of a comparison"
    return None if path.suffix.lower() in (*SUFFIXES, *_DISGUISED) else "as not in a format of tables that QC reads"
