"""Counting by line, column and stratum, for all the lines of a table at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.analysis._records import Bools, Floats, Index, Records
from fourfold.study import Located

_NO_STRATUM = -(2**40)  # for a subject outside the analysis: a tally of one fails, and so cannot count in a stratum


@dataclass(frozen=True, eq=False)
class Strata:
    """The stratum of each subject in each column, by `Records.members`. Without strata there is one, and no labels."""

    codes: Index | None
    labels: tuple[str, ...]

    @classmethod
    def of(cls, subjects: Records, names: Sequence[Located]) -> "Strata":
        """The combinations that these subjects have, with the last variable changing fastest."""
        if not names or not len(subjects):
            return cls(None, ())
        variables = [subjects.categories(name) for name in names]
        crossed = np.zeros(len(subjects), dtype=np.intp)
        for name, variable in zip(names, variables, strict=True):
            require_strata(subjects, name, variable.codes >= 0)
            _, first, crossed = np.unique(
                crossed * len(variable.labels) + variable.codes, return_index=True, return_inverse=True
            )
        codes = np.full(subjects.most_members, _NO_STRATUM, dtype=np.intp)
        codes[subjects.members] = crossed
        return cls(codes, tuple(" / ".join(each.labels[each.codes[i]] for each in variables) for i in first))

    def of_records(self, records: Records) -> Index:
        return np.zeros(len(records), dtype=np.intp) if self.codes is None else self.codes[records.members]

    def tally(self, records: Records, line: Index | int = 0, lines: int = 1, weights: Floats | None = None) -> Floats:
        """Records, or the sum of their weights, in an array of lines × columns × strata."""
        shape = (lines, records.width, max(len(self.labels), 1))
        cell = (line * shape[1] + records.column) * shape[2] + self.of_records(records)
        return np.bincount(cell, weights, minlength=int(np.prod(shape))).astype(np.float64).reshape(shape)


NO_STRATA = Strata(None, ())


def require_strata(subjects: Records, name: Located, is_known: Bools) -> None:
    """Stop where a subject has no value of a variable that defines the strata."""
    fix = "Correct the data, or give them a stratum with `groups`."
    subjects.require(is_known, name, f"the stratum variable {name} is missing", fix)


def once_each(records: Records, line: Index | int = 0) -> Index:
    """The position of each subject's first record in each line and column, since a subject counts once in a cell."""
    first: Index = np.unique(line * records.most_members + records.members, return_index=True)[1]
    return first
