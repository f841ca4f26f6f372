"""The variables that repeat an analysis: their levels, their order, and the records in each."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from fourfold.analysis._database import Database
from fourfold.analysis._lines import Rank, Step
from fourfold.analysis._records import Categories, Index, Records
from fourfold.results import Level
from fourfold.study import Located

_MOST_GROUPS = 5_000
_MOST_CELLS = 250_000


def companion_of(name: str) -> str:
    """ADaM's numeric twin of a variable, which gives its order: AVISITN for AVISIT, and PARAMN for PARAMCD."""
    return f"{name.removesuffix('CD')}N"


class Grouping:
    """A variable in `by`, `page_by` or `across`. One that the subject dataset has is read from there."""

    def __init__(self, name: Located, database: Database) -> None:
        self.name, self._study = name, database.study
        self._stored = list(database.study.stored_behind([name]))
        self.of_subjects = database.study.is_stored_in(name, database.subject_dataset)

    def applies_to(self, records: Records) -> bool:
        """Whether these records have the variable. A visit does not divide the subject dataset, which lacks it."""
        return all(each in records.dataset or each in records.subject_dataset for each in self._stored)

    def categories(self, records: Records) -> Categories:
        return (records.of_subjects() if self.of_subjects else records).categories(self.name).with_missing(self.name)

    def steps(self, records: Records) -> tuple[Index, list[Step]]:
        """The levels in the order in which they are printed, and each record's position among them."""
        categories = self.categories(records)
        ranks = self._ranks(records.of_subjects() if self.of_subjects else records, categories)
        order = sorted(range(len(ranks)), key=ranks.__getitem__)
        steps = [
            Step(
                Level(self.name, categories.values[i], categories.labels[i].strip()), ranks[i], narrows=self.of_subjects
            )
            for i in order
        ]
        if len({step.level.label for step in steps}) < len(steps):
            (twice, _), *_ = Counter(step.level.label for step in steps).most_common()
            raise self.name.error(
                f"two values of {self.name} differ only in blanks or by a rounding error, and both print as "
                f"'{twice}'. Pool them with `levels`."
            )
        return np.argsort(order)[categories.codes].astype(np.intp), steps

    def _ranks(self, records: Records, categories: Categories) -> list[Rank]:
        """The study file's order, or else the numeric companion's, or else that of the values. Missing is last."""
        variable, numbers = self._study.variables.get(self.name), np.zeros(len(categories.labels))
        if variable and (variable.levels or variable.groups):
            numbers = np.arange(len(categories.labels), dtype=float)
        elif categories.labels:
            column, companion = records.variable(self.name), companion_of(self._study.stored_name(self.name))
            if column.kind != "number" and companion in records.dataset:
                column = records.stored(companion)
            if column.kind == "number":
                numbers = np.full(len(categories.labels), np.inf)
                np.fmin.at(numbers, categories.codes, column.numbers)
        ranks = zip(numbers.tolist(), categories.values, strict=True)
        return [(number, value) if value else (math.inf, "\U0010ffff") for number, value in ranks]

    @staticmethod
    def positions(groupings: Sequence["Grouping"], records: Records) -> dict[tuple[str, ...], Index]:
        """The positions of the records in each combination of labels that occurs."""
        return {
            tuple(step.level.label for step in steps): positions
            for steps, positions in _combinations(groupings, records).items()
        }


def _combinations(groupings: Sequence[Grouping], records: Records) -> dict[tuple[Step, ...], Index]:
    if not groupings:
        return {}
    crossed, found = np.zeros(len(records), dtype=np.intp), []
    for grouping in groupings:
        codes, steps = grouping.steps(records)
        found.append((codes, steps))
        _, first, crossed = np.unique(crossed * len(steps) + codes, return_index=True, return_inverse=True)
        _require_few(groupings, first.size, _MOST_GROUPS, "groups")
    positions = np.split(np.argsort(crossed, kind="stable"), np.cumsum(np.bincount(crossed))[:-1])
    return {tuple(steps[codes[i]] for codes, steps in found): each for i, each in zip(first, positions, strict=False)}


def _require_few(groupings: Sequence[Grouping], count: int, most: int, what: str) -> None:
    if count > most:
        raise groupings[-1].name.error(
            f"grouping by {', '.join(each.name for each in groupings)} gives at least {count} {what}, and the most is "
            f"{most}. Check the variables, or narrow the records with `where`."
        )


def require_few_cells(groupings: Sequence[Grouping], cells: int) -> None:
    _require_few(groupings, cells, _MOST_CELLS, "cells")


def groups_of(groupings: Sequence[Grouping], subjects: Records, records: Records) -> list[dict[str, Step]]:
    """Each group's level of each variable: every subgroup of the subjects, with every group of the records."""
    kinds = [
        ([each for each in groupings if each.of_subjects], subjects),
        ([each for each in groupings if not each.of_subjects], records),
    ]
    found = [list(_combinations(own, source)) if own else [()] for own, source in kinds]
    _require_few(groupings, len(found[0]) * len(found[1]), _MOST_GROUPS, "groups")
    return [{step.level.variable: step for step in (*one, *other)} for one, other in product(*found)]


def split_records(records: Records, grouping: Grouping, levels: Sequence[Step]) -> Records:
    """Move each record to the column of its level. One that the variable does not divide stands in all of them."""
    if grouping.applies_to(records):
        categories = grouping.categories(records)
        position = {step.level.label: index for index, step in enumerate(levels)}
        codes = np.array([position.get(label.strip(), -1) for label in categories.labels], np.intp)[categories.codes]
        problem = f"{grouping.name} has a value that the output's own records lack"
        records.require(codes >= 0, grouping.name, problem, "List its values as `levels`.")
    else:
        codes = np.tile(np.arange(len(levels)), len(records))
        records = records[np.repeat(np.arange(len(records)), len(levels))]
    return replace(records, column=records.column * len(levels) + codes, width=records.width * len(levels))
