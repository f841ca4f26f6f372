"""Counting by line, arm and stratum, for all the lines of a table at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.analysis._records import Floats, Index, Records
from fourfold.study._fields import Located


@dataclass(frozen=True, eq=False)
class Strata:
    """The stratum of each row of the subject dataset. Without strata there is one, and no labels."""

    codes: Index
    labels: tuple[str, ...]

    @classmethod
    def of(cls, subjects: Records, names: Sequence[Located]) -> "Strata":
        """The combinations that these subjects have, with the last variable changing fastest."""
        codes = np.zeros(len(subjects.subject_dataset), dtype=np.intp)
        if not names or not len(subjects):
            return cls(codes, ())
        variables = [subjects.categories(name) for name in names]
        crossed = np.zeros(len(subjects), dtype=np.intp)
        for name, variable in zip(names, variables, strict=True):
            mend = "Mend the data, or give them a stratum with `groups`."
            subjects.require(variable.codes >= 0, name, f"the stratum variable {name} is missing", mend)
            _, first, crossed = np.unique(
                crossed * len(variable.labels) + variable.codes, return_index=True, return_inverse=True
            )
        codes[subjects.subjects] = crossed
        return cls(codes, tuple(" / ".join(each.labels[each.codes[i]] for each in variables) for i in first))

    def tally(self, records: Records, line: Index | int = 0, lines: int = 1, weights: Floats | None = None) -> Floats:
        """Records, or the sum of their weights, in an array of lines × arms × strata."""
        shape = (lines, len(records.study.arms), max(len(self.labels), 1))
        cell = (line * shape[1] + records.arm) * shape[2] + self.codes[records.subjects]
        return np.bincount(cell, weights, minlength=int(np.prod(shape))).astype(np.float64).reshape(shape)


def once_each(records: Records, line: Index | int = 0) -> Index:
    """The position of each subject's first record in each line, since a subject counts once in a row."""
    first: Index = np.unique(line * len(records.subject_dataset) + records.subjects, return_index=True)[1]
    return first
