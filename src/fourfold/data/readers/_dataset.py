"""A dataset that has been read."""

from fourfold._errors import InputError, did_you_mean
from fourfold.data._column import Column, Kind
from fourfold.data.readers._contents import DatasetContents, ReadRequest
from fourfold.data.readers._conversion import Conversion
from fourfold.data.readers._variable import StoredVariable


class Dataset:
    """A dataset that has been read, which gives each variable as a typed column.

    `names` are all its variables, in upper case. Only those that were asked for have a column.
    """

    def __init__(self, request: ReadRequest, contents: DatasetContents, *, origin: str, sha256: str) -> None:
        self.name, self.origin, self.sha256 = request.name, origin, sha256
        self.names = tuple(filter(None, contents.names))
        self.variable_labels = contents.labels
        self._size = len(contents.lines)
        self._lines, self._called = contents.lines, f"{request.origin}, {contents.unit}"
        self._conversions = {
            name: Conversion(StoredVariable(name, cells, contents, request))
            for name, cells in contents.variables.items()
        }
        for name in request.source.types:
            if name not in self:
                raise InputError(f"`types` names {name}, which {self.origin} lacks.{did_you_mean(name, self.names)}")

    def __len__(self) -> int:
        return self._size

    def __contains__(self, name: str) -> bool:
        return name.upper() in self.names

    def place_of(self, position: int) -> str:
        """Where a record is, as an error names it: `results.csv, line 12`."""
        return f"{self._called} {self._lines[position]}"

    def column(self, name: str, kind: Kind | None = None) -> Column:
        """One variable. `kind` says how it is used, and matters only where the file has no types.

        The column may be of another kind, so the caller compares. With None, the values decide.
        """
        if name not in self:
            raise InputError(f"{self.origin} has no variable {name}.{did_you_mean(name, self.names)}")
        return self._conversions[name.upper()].column(kind)
