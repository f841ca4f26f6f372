"""Finds a baseline variable, such as BASE, for a subject who has no record at the visit that is analysed.

ADaM repeats BASE on every record of a subject and parameter. So a subject who left at week 4 has no record at week 16,
but the week 16 analysis can still read BASE from that subject's earlier records of the same parameter.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fourfold.analysis._database import Database
from fourfold.analysis._records import Bools, Index, Records
from fourfold.study import Condition, Located

_PARAMETER = {"PARAMCD", "PARAM", "PARAMN"}


@dataclass(frozen=True, eq=False)
class Baselines:
    """Looks for baseline values among all the records of an endpoint's parameter.

    `analysed` are an endpoint's records of `dataset`, and `chosen_by` the filters and variables that chose them.
    """

    database: Database
    dataset: str
    analysed: Records
    chosen_by: tuple[Condition | Located | None, ...]

    def records_with(self, name: Located, subjects: Records) -> tuple[Records, Bools]:
        """A record that has this variable, for each of the subjects who has one, and which subjects those are.

        None has one if the variable differs between any subject's records, since it is then no baseline value.
        """
        records = self._of_the_parameter()
        codes = [records.stored(each).codes for each in self._stored([name])]
        known = np.flatnonzero(np.all([each >= 0 for each in codes], axis=0))
        owner = records.subjects[known]
        position: Index = np.full(len(records.subject_dataset), -1)
        position[owner] = known
        if any((each[known] != each[position[owner]]).any() for each in codes):
            position[:] = -1
        found = position[subjects.subjects]
        return records[found[found >= 0]], found >= 0

    def _of_the_parameter(self) -> Records:
        """Every subject's records of the analysed parameter, at any visit."""
        records = self.database.records(self.dataset, np.ones(len(self.database.subject_dataset), dtype=bool))
        for name in _PARAMETER.intersection(self._stored(self.chosen_by)):
            if name in records.dataset:
                each, analysed = records.stored(name), self.analysed.stored(name)
                wanted = np.isin(each.levels, analysed.levels[np.unique(analysed.codes[~analysed.missing])])
                records = records[np.append(wanted, False)[each.codes]]
        return records

    def _stored(self, items: Iterable[Condition | Located | None]) -> set[str]:
        """The stored variables that these read."""
        study = self.database.study
        return {str(each) for each in study.stored_behind(items)} - {study.id}
