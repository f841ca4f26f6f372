"""A yes-or-no endpoint over its visits: each subject's outcome after the intercurrent events, and its imputations."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fourfold.analysis._intercurrent import apply_strategies
from fourfold.analysis._records import Bools, Floats, Index, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._visits import AnalysedVisit, analysed_visits
from fourfold.results import ImputationUsed, IntercurrentUsed
from fourfold.study import Condition, Imputation, Located

if TYPE_CHECKING:
    from fourfold.analysis._imputing import ImputedHistory


@dataclass(frozen=True, eq=False)
class ImputedOutcomes:
    """What completes the outcomes of some subjects. `columns` has the draws of each of the table's columns."""

    how: Imputation
    used: ImputationUsed
    responded: Bools
    missing: Bools
    columns: list[tuple[AnalysedVisit, "ImputedHistory"]]

    def completed(self, delta: Mapping[Located, float] | None = None) -> Bools:
        """Imputations × subjects. `delta` replaces the imputation's own, and uses the same random numbers."""
        completed = np.tile(self.responded, (self.how.imputations, 1))
        for column, imputed in self.columns:
            rows = column.rows[self.missing[column.members]]
            responses = imputed.responses(column.visit, rows, self.how.delta if delta is None else delta)
            completed[:, column.members & self.missing] = responses
        return completed


@dataclass(frozen=True, eq=False)
class VisitOutcomes:
    """For each subject of a sheet: the outcome before any missing-data rule, and the `event` that governs it, or -1.

    `record` is the subject's position in `records`, or -1.
    """

    responded: Bools
    missing: Bools
    records: Records
    record: Index
    event: Index | None = None
    events: tuple[IntercurrentUsed, ...] = ()
    imputed: ImputedOutcomes | None = None


def judge(records: Records, response: Condition) -> tuple[Bools, Bools]:
    """Whether each record is a response, and whether that is unknown."""
    truth = records.truth(response)
    unknown = truth.unknown
    if response.variables and not response.filter.tests_missing:
        unknown = unknown | np.all([records.variable(each).missing for each in response.variables], axis=0)
    return truth.true & ~unknown, unknown


def outcomes_over_visits(
    sheet: Sheet, name: str, selection: Selection, population: str, how: Imputation | None
) -> VisitOutcomes:
    """Each subject's outcome at the visit that its column analyses. With `how`, the missing ones are imputed too."""
    spec, subjects = sheet.study.yes_or_no(name), sheet.subjects_of(population)

    def responses(records: Records) -> Floats:
        true, unknown = judge(records, spec.response)
        return np.where(unknown, np.nan, true)

    columns = list(analysed_visits(sheet, spec.visits, selection, population, spec.data))
    governed = {
        history: apply_strategies(history, spec.intercurrent, history.by_visit(responses), failure=0.0)
        for history in dict.fromkeys(column.history for column in columns)
    }
    for each in spec.intercurrent.values():
        if each.data:  # so that the output names the dataset among its sources
            sheet.selector.filtered(Selection(each.data, (each.where,)), population)
    values, event = np.full(len(subjects), np.nan), np.full(len(subjects), -1)
    for history, visit, members, rows in columns:
        values[members], event[members] = governed[history].values[rows, visit], governed[history].event[rows, visit]
    responded, missing, imputed = values == 1, np.isnan(values), None
    if how:
        from fourfold.analysis._imputing import describe_imputation, impute

        drawn = {each: impute(sheet, name, each, governed[each], spec.response, how) for each in governed}
        used = describe_imputation(sheet.study, how, list(drawn.values()))
        imputed = ImputedOutcomes(how, used, responded, missing, [(each, drawn[each.history]) for each in columns])
    events = tuple(
        IntercurrentUsed(label=label, strategy=each.strategy, subjects=np.unique(subjects.subjects[event == i]).size)
        for i, (label, each) in enumerate(spec.intercurrent.items())
    )
    return VisitOutcomes(responded, missing, *_own_records(columns, len(subjects)), event, events, imputed)


def _own_records(columns: list[AnalysedVisit], subjects: int) -> tuple[Records, Index]:
    """The records of the analysed visit. Where the columns differ in it, no subject is given one."""
    history, visit = columns[0].history, columns[0].visit
    record, records = np.full(subjects, -1), history.records[visit]
    if all((each.history, each.visit) == (history, visit) for each in columns):
        for each in columns:
            record[each.members] = records.position_of(history.subjects[each.rows])
    return records, record
