"""One variable's distinct cells: which are missing, and where in the file each of the others first stands."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fourfold._errors import InputError
from fourfold.data._column import BLANKS, Kind, label
from fourfold.data._source import Source, settle
from fourfold.data.readers._contents import Cells, DatasetContents, Fault, ReadRequest
from fourfold.data.readers._numbers import read_number

# What SAS, R, pandas and databases write for a missing number or date.
_MISSING = re.compile(r"\.[A-Za-z_]?|NA|NaN|nan|NaT|<NA>|NULL|null|\\N")

Values = dict[int, Any]  # by a cell's place among the distinct ones


@dataclass(frozen=True, eq=False)
class StoredVariable:
    name: str
    cells: Cells
    contents: DatasetContents
    request: ReadRequest

    @property
    def source(self) -> Source:
        return self.request.source

    @property
    def declared(self) -> Kind | None:
        return self.source.types.get(self.name) or self.cells.kind

    @cached_property
    def filled(self) -> Values:
        """The cells that are not missing, if the variable is text."""
        missing = {"", *(self.source.missing_values or ())}
        filled: Values = {}
        for index, cell in enumerate(self.cells.values):
            if isinstance(cell, str):
                if cell.strip(BLANKS) not in missing:
                    # An accent may be stored with its letter or after it, and two such terms look the same.
                    filled[index] = unicodedata.normalize("NFC", cell.rstrip(BLANKS))
            elif isinstance(cell, Fault):
                if cell.text not in missing:
                    raise self.error(index, cell.problem)
            elif cell is not None and not (self.source.missing_values and label(cell) in missing):
                filled[index] = cell
        return filled

    @cached_property
    def present(self) -> Values:
        """The cells that are not missing, if the variable is not text."""
        bare = ((index, cell.strip() if isinstance(cell, str) else cell) for index, cell in self.filled.items())
        codes = {read_number(text, "point") for text in self.source.missing_values or ()} - {None}

        def is_missing(text: str) -> bool:  # -99 stands for -99.0 too
            return bool(_MISSING.fullmatch(text) or (codes and read_number(text, mark) in codes))

        mark = self.source.decimal or self.contents.decimal or "point"
        return {index: cell for index, cell in bare if not (isinstance(cell, str) and is_missing(cell))}

    @cached_property
    def texts(self) -> dict[int, str]:
        return {index: cell for index, cell in self.present.items() if isinstance(cell, str)}

    def each(self, cells: Values, convert: Callable[[Any], Any], noun: str) -> Values:
        """Convert every cell, or stop at the first for which `convert` gives None."""
        values = {index: convert(cell) for index, cell in cells.items()}
        for index, value in values.items():
            if value is None:
                fix = settle(f"missing_values: [{self._written(index)!r}]")
                raise self.error(index, f"which is not a {noun}. Correct it, or if it means a missing value, {fix}.")
        return values

    def error(self, index: int, problem: str) -> InputError:
        return InputError(f"{self.quoted(index)}, {problem}")

    def quoted(self, index: int) -> str:
        """The start of a message: the file, the first line that has this cell, the variable and the value."""
        line = self.contents.lines[int(np.argmax(self.cells.codes == index))]
        written = f"'{self._written(index)}'" if isinstance(self.cells.values[index], str) else self._written(index)
        return f"{self.request.origin}, {self.contents.unit} {line}: {self.name} is {written}"

    def _written(self, index: int) -> str:
        cell = self.cells.values[index]
        return cell.text if isinstance(cell, Fault) else label(cell).strip()[:80]
