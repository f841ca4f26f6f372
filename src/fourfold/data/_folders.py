"""Finds datasets in a folder by their names, whatever their formats."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from unicodedata import normalize

from fourfold._errors import InputError, did_you_mean, first_few, printable_name, warn
from fourfold.data._source import Source
from fourfold.data.readers._files import FORMATS

# These keys describe one file's layout, and mean nothing for a file of another format.
_OF_THE_FORMAT = ("encoding", "sheet", "header_row", "last_row", "delimiter", "pad_short_rows")


def _folded(name: str) -> str:
    return normalize("NFC", name).casefold()


class DataFolder:
    """The files of a folder that are in a format that we read. Names are matched without regard to case."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.by_stem: dict[str, list[Path]] = defaultdict(list)
        try:
            files = sorted(path.iterdir())
        except OSError as error:
            name = printable_name(str(path))
            raise InputError(f"Cannot read the data folder {name}: {error.strerror}. Check the path.") from None
        for file in files:
            if file.suffix.lower() in FORMATS and file.is_file():
                self.by_stem[_folded(file.stem)].append(file)

    def source_for(self, name: str, sources: Mapping[str, Source]) -> Source:
        """How to read a study file's dataset from here: by its file's name, or else by its stem in another format."""
        source = sources[name]
        written = PureWindowsPath(source.path)  # which takes both kinds of slash
        found = self._file_for(written)
        is_same_format = found.suffix.lower() == written.suffix.lower()
        for other, each in sources.items():
            path = PureWindowsPath(each.path)
            is_twin = _folded(path.name) == _folded(written.name)
            if is_twin and (path != written or (each.sheet != source.sheet and not is_same_format)):
                raise InputError(f"{name} and {other} would both be read from {found}. Give their files other names.")
        if source.last_row and is_same_format:
            warn(f"{found.name} is read only to row {source.last_row}. Check `last_row`, since this is another file.")
        kept = source.model_dump(exclude_unset=True, exclude=set(() if is_same_format else _OF_THE_FORMAT))
        return Source.model_validate(kept | {"path": found.name})

    def _file_for(self, written: PureWindowsPath) -> Path:
        alike = self.by_stem.get(_folded(written.stem), [])
        same = [file for file in alike if _folded(file.name) == _folded(written.name)]
        found = [file for file in same if file.name == written.name] or same or alike
        folder = printable_name(str(self.path))
        if not found:
            hint = did_you_mean(written.stem, map(printable_name, self.by_stem)) or " Put it there."
            raise InputError(f"{folder} has no {written.name}, nor {written.stem} in another format.{hint}")
        if found[1:]:
            names = first_few([file.name for file in found])
            raise InputError(f"{folder} has {names}, and each could stand for {written.name}. Keep one there.")
        return found[0]
