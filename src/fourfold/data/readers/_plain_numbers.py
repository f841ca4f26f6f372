"""A short cut for a variable that holds nothing but plain numbers, of which a lab dataset may have a million.

It gives the column that the general conversion would. Where anything needs judging, it gives up.
"""

import re
from typing import Any

import numpy as np

from fourfold.data._column import Column
from fourfold.data.readers._variable import StoredVariable

# Not 007, 12E3 or a whole number of 16 digits, which may be identifiers.
_PLAIN = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?|-?[0-9](?:\.[0-9]+)?[eE][-+]?[0-9]{1,2}")
_BLANK = (None, "", ".", "NA")


def plain_numbers(variable: StoredVariable, *, inferring: bool) -> Column | None:
    """While `inferring` the type, one number in two spellings is left to the general conversion, which warns of it."""
    if variable.source.missing_values:
        return None
    has_points = (variable.cells.decimal or variable.source.decimal or variable.contents.decimal) == "point"
    cells: Any = variable.cells.values
    for cell in cells:
        if not (type(cell) is float or cell in _BLANK or (has_points and type(cell) is str and _PLAIN.fullmatch(cell))):
            return None
    numbers = np.fromiter((np.nan if cell in _BLANK else float(cell) for cell in cells), float, len(cells)) + 0.0
    present = ~np.isnan(numbers)
    levels, inverse = np.unique(numbers[present], return_inverse=True)
    if not levels.size or (inferring and levels.size < inverse.size):
        return None
    places = np.full(len(cells) + 1, -1, np.intp)  # the last is for the code -1
    places[:-1][present] = inverse
    return Column(variable.name, "number", places[variable.cells.codes], levels)
