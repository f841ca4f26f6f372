"""Checks a table of counts, and sets aside the rows and columns that have no subject."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fourfold._errors import InputError, first_few, warn
from fourfold.stats import Bools, Floats, as_floats, require_amounts

ONE_LEVEL = "Every subject is in one row or in one column of the table, so there is nothing to compare."


@dataclass(frozen=True, eq=False)
class CountTables:
    """`counts` is strata × arms × categories. `rows` and `columns` say which of those that were given it holds."""

    counts: Floats
    rows: Bools
    columns: Bools

    @property
    def has_one_level(self) -> bool:
        return 1 in self.counts.shape[1:]


def checked_tables(given: ArrayLike, *, stratified: bool) -> CountTables:
    counts = as_floats("counts", given)
    if counts.ndim not in ((2, 3) if stratified else (2,)) or min(counts.shape[-2:]) < 2:
        layout = "strata × arms × categories, or one table" if stratified else "arms × categories"
        fix = " For several strata, use common_table_test." if counts.ndim == 3 and not stratified else ""
        raise InputError(
            f"counts must be {layout}, with at least two rows and two columns, but its shape is {counts.shape}.{fix}"
        )
    require_amounts("counts", counts, whole=True)
    if not counts.any():
        raise InputError("counts holds no subject, so there is nothing to test.")
    counts = counts.reshape(-1, *counts.shape[-2:])
    rows, columns = counts.sum(axis=(0, 2)) > 0, counts.sum(axis=(0, 1)) > 0
    for kind, used in (("row", rows), ("column", columns)):
        if not used.all():
            warn(f"A {kind} with no subject was left out, at position {first_few(np.flatnonzero(~used).tolist())}.")
    return CountTables(counts[:, rows][:, :, columns], rows, columns)
