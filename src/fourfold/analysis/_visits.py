"""An endpoint's records as subjects × visits, and the visit that each column of a table analyses.

An output's `where`, `by` and `across` do one of two things to an endpoint that has `visits`. Those on the visit choose
the visit that is analysed, and leave the others there to impute from. The rest narrow the records of every visit.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fourfold.analysis._baselines import Baselines
from fourfold.analysis._database import Database
from fourfold.analysis._grouping import Grouping, companion_of
from fourfold.analysis._records import Bools, Floats, Index, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._take import require_one_each, take_one
from fourfold.study import Condition, Definitions, Located, Visits

_Labelled = tuple[tuple[Grouping, str], ...]


@dataclass(frozen=True, eq=False)
class VisitHistory:
    """A whole population, each subject once and in the order of their keys, with the `records` of each visit.

    `all_records` are those of every visit, before `take` chose among them.
    """

    database: Database
    visits: Visits | None
    subjects: Records
    arm: Index
    records: tuple[Records, ...]
    all_records: Records
    baselines: Baselines

    def by_visit(self, read: Callable[[Records], Floats]) -> Floats:
        """Subjects × visits, with NaN where there is no record. Of several records, the highest value counts."""
        values = np.full((len(self.subjects), len(self.records)), np.nan)
        for visit, records in enumerate(self.records):
            np.fmax.at(values[:, visit], self.rows_of(records), read(records))
        return values

    def rows_of(self, records: Records) -> Index:
        """Each record's subject, as a position in `subjects`."""
        return self.subjects.position_of(replace(records, column=np.zeros_like(records.column), width=1))

    def records_in(self, dataset: str) -> Records:
        chosen = np.zeros(len(self.database.subject_dataset), dtype=bool)
        chosen[self.subjects.subjects] = True
        return self.database.records(dataset, chosen)

    def days(self) -> Floats:
        """Subjects × visits: the study day of the record, or else the planned one."""
        assert self.visits is not None
        name, planned = self.visits.actual_day, np.array(self.visits.planned_days)
        actual = self.by_visit(lambda records: records.numbers(name) if name else np.full(len(records), np.nan))
        return np.where(np.isnan(actual), planned, actual)


class AnalysedVisit(NamedTuple):
    """The visit at which one column is analysed.

    `members` marks that column's subjects among the sheet's, and `rows` has their positions in the history.
    """

    history: VisitHistory
    visit: int
    members: Bools
    rows: Index


def analysed_visits(
    sheet: Sheet, visits: Visits | None, selection: Selection, population: str, place: Located
) -> Iterator[AnalysedVisit]:
    """The visit that each column analyses.

    Subgroups and columns share one history, since a model is fitted to the whole population.
    """
    selector, subjects = sheet.selector, sheet.subjects_of(population)
    shown = selector.filtered(selection, population)
    own, *added = selection.filters
    timing = [each for each in added if each and _names_the_visit(sheet.study, visits, each)]
    narrowing = replace(selection, filters=(own, *(each for each in added if each not in timing)))
    groupings = [each for each in selector.groupings if not each.of_subjects and each.applies_to(shown)]
    for index, column in enumerate(sheet.columns):
        labels = {**sheet.group, **{step.level.variable: step.level.label for step in column.splits}}
        labelled = tuple((each, labels[each.name]) for each in groupings)
        others = tuple(each for each in labelled if not _names_the_visit(sheet.study, visits, each[0].name))
        history = _history(selector.database, visits, narrowing, column.population or population, others, place)
        visit = len(history.records) - 1
        if visits and (timing or labelled):
            found = _visit_codes(_having(shown, labelled), visits)
            visit = int(found.max(initial=0)) if timing or others != labelled else visit
            if visit not in found:
                raise visits.variable.error(
                    f"this output's `where` or groups leave no record at the visit to analyse. "
                    f"To choose a visit, name {visits.variable} there."
                )
        members = subjects.column == index
        yield AnalysedVisit(history, visit, members, history.rows_of(subjects[members]))


def _names_the_visit(study: Definitions, visits: Visits | None, item: Located | Condition) -> bool:
    """Whether a variable or a filter is about the visit. AVISIT and AVISITN both are, whichever `visits` has."""
    if visits is None:
        return False
    name = study.stored_name(visits.variable)
    used = {str(each) for each in study.stored_behind([item])} - {study.id}
    timing = used & {name, companion_of(name), name.removesuffix("N")}
    if timing and timing != used:
        place = item.text if isinstance(item, Condition) else item
        raise place.error(
            f"this chooses the visit and also narrows the records by {', '.join(sorted(used - timing))}. "
            "Write the two as separate filters, in a list."
        )
    return bool(timing)


def _having(records: Records, labelled: Iterable[tuple[Grouping, str]]) -> Records:
    for grouping, label in labelled:
        categories = grouping.categories(records)
        records = records[np.array([each.strip() == label for each in categories.labels], bool)[categories.codes]]
    return records


def _visit_codes(records: Records, visits: Visits) -> Index:
    codes = records.mapped(visits.variable, visits.values, "the `values` of `visits`").codes
    records.require(codes >= 0, visits.variable, f"{visits.variable} is missing", "Leave these out with `where`.")
    return codes


def _history(
    database: Database, visits: Visits | None, selection: Selection, population: str, group: _Labelled, place: Located
) -> VisitHistory:
    filters = tuple(each.text for each in selection.filters if each)
    named = tuple((grouping.name, label) for grouping, label in group)
    key: Hashable = (VisitHistory, repr(visits), selection.dataset, filters, selection.take, population, named)
    return database.kept(key, lambda: _read_history(database, visits, selection, population, group, place))


def _read_history(
    database: Database, visits: Visits | None, selection: Selection, population: str, group: _Labelled, place: Located
) -> VisitHistory:
    study, treated = database.study, database.population(population)
    if len(study.populations[population].arm) > 1:
        raise place.error("`visits`, `intercurrent` and `imputation` need one arm a subject, and a crossover has more.")
    chosen = treated.sum(axis=1) > 0
    subjects = database.records(study.subjects, chosen)
    # In the order of their keys, so that the order of the file's records changes no random draw.
    subjects = subjects[np.argsort(subjects.stored(study.id, "text").codes, kind="stable")]
    records = database.records(selection.dataset, chosen).where(*selection.filters)
    grouped = _having(records, group)
    each_visit = [grouped]
    if visits:
        found = set(_visit_codes(records, visits).tolist())
        if lacking := [label for code, label in enumerate(visits.labels) if found and code not in found]:
            raise visits.variable.error(
                f"no record is at the visit {lacking[0]}. The endpoint's `where` must keep every visit in `values`."
            )
        codes = _visit_codes(grouped, visits)
        each_visit = [grouped[codes == code] for code in range(len(visits.labels))]
    if selection.take is None:
        for each in each_visit:
            fix = "Narrow the endpoint's `where` to one record a subject and visit, or choose one with `take`."
            require_one_each(each, place, fix)
    elif selection.take.variables:
        each_visit = [take_one(each, selection.take) for each in each_visit]
    baselines = Baselines(database, selection.dataset, grouped, (*selection.filters, *(each.name for each, _ in group)))
    arm = treated[subjects.subjects].argmax(axis=1)
    return VisitHistory(database, visits, subjects, arm, tuple(each_visit), grouped, baselines)
