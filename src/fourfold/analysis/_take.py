"""One record for each subject and column, chosen or averaged by the `take` rule."""

from dataclasses import dataclass, replace

import numpy as np

from fourfold.analysis._records import Floats, Index, Records
from fourfold.analysis._tally import once_each
from fourfold.analysis._traps import check_alphabetical_choice
from fourfold.data import Column, Kind
from fourfold.results import TakeUsed
from fourfold.study import Definitions, Located, TakeRule


def require_one_each(records: Records, place: Located, fix: str) -> None:
    """Stop where a subject has two records in one column."""
    is_first = np.zeros(len(records), dtype=bool)
    is_first[once_each(records)] = True
    records.require(is_first, place, "more than one record is left", fix)


def describe_take(take: TakeRule | None, study: Definitions) -> TakeUsed | None:
    return TakeUsed(rule=str(take.rule), variables=tuple(map(study.label_of, take.variables))) if take else None


def take_one(records: Records, take: TakeRule) -> Records:
    """One record for each subject and column, by the rule.

    Records that tie are all kept behind it. Reading a variable in which they differ is an error, so their order in the
    file never decides a number.
    """
    _, first, owner = np.unique(records.members, return_index=True, return_inverse=True)
    if take.rule != "mean":
        for position, name in enumerate(take.variables):
            merit = _merit(records, name, take.rule, is_first=position == 0)
            best = np.full(first.size, -np.inf)
            np.maximum.at(best, owner, merit)
            is_best = merit == best[owner]
            if position == 0 and take.rule != "worst":
                check_alphabetical_choice(
                    records[~is_best & np.isfinite(merit)], records.variable(name), name, take.rule
                )
            records, owner = records[is_best], owner[is_best]
        first = np.unique(owner, return_index=True)[1]
    return replace(records[first], rows=np.arange(first.size), taken=_Candidates(records, owner, first, take))


def _merit(records: Records, name: Located, rule: str, *, is_first: bool) -> Floats:
    """A score for each record, of which the highest is taken. A missing value has the lowest of all."""
    codes = records.categories(name).codes if rule == "worst" and is_first else records.variable(name).codes
    return np.where(codes < 0, -np.inf, -codes if rule in ("first", "lowest") else codes)


@dataclass(frozen=True, eq=False)
class _Candidates:
    """The records that are left for each subject: `owner` numbers the subjects, and `first` is a record of each."""

    records: Records
    owner: Index
    first: Index
    take: TakeRule

    def stored(self, name: str, kind: Kind | None) -> Column:
        """The variable's mean, where the rule asks for it. Any other must be the same in all of a subject's records."""
        averaged: dict[str, Located] = {self.records.study.stored_name(each): each for each in self.take.variables}
        if self.take.rule == "mean" and name in averaged:
            return self._mean(averaged[name])
        column = self.records.stored(name, kind)
        if self.take.rule == "mean":
            problem, fix = f"{name} differs between the records that are averaged,", "Add it to `mean`."
        else:
            problem = f"records tie on {', '.join(self.take.variables)} and differ in {name}"
            fix = (
                f"Add a variable that parts them, as in {{{self.take.rule}: [{', '.join(self.take.variables)}, ADT]}}."
            )
        self.records.require(column.codes == column.codes[self.first][self.owner], self.take.rule, problem, fix)
        return column.take(self.first)

    def _mean(self, name: Located) -> Column:
        values = self.records.numbers(name)
        known = ~np.isnan(values)
        sums, counts = (np.bincount(self.owner[known], each, self.first.size) for each in (values[known], None))
        levels, codes = np.unique(sums[counts > 0] / counts[counts > 0], return_inverse=True)
        spread = np.full(self.first.size, -1)
        spread[counts > 0] = codes
        return Column(name=name, kind="number", codes=spread, levels=levels)
