"""An endpoint's outcome for each subject, under its missing-data rule."""

from dataclasses import dataclass, replace

import numpy as np

from fourfold.analysis._records import Bools, Index, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._take import require_one_each
from fourfold.analysis._tally import once_each
from fourfold.analysis._traps import check_unrecorded
from fourfold.results import EndpointUsed, MissingRule
from fourfold.study import Condition, Definitions

ANALYSED = "Subjects in the analysis"


@dataclass(frozen=True, eq=False)
class Outcome:
    """An endpoint for each of the population's `subjects`. `record` is the position in `records`, or -1."""

    subjects: Records
    responded: Bools
    missing: Bools
    analysed: Bools
    records: Records
    record: Index
    used: EndpointUsed


def endpoint_selection(study: Definitions, name: str, narrowing: Selection) -> Selection:
    """The endpoint's records, with the output's own filters and rules."""
    spec = study.endpoints[name]
    filters = (spec.where, *narrowing.filters)
    return replace(narrowing, dataset=spec.data, filters=filters, take=narrowing.take or spec.take)


def outcome_of(
    sheet: Sheet, name: str, rule: MissingRule | None, narrowing: Selection, population: str | None = None
) -> Outcome:
    """`rule` replaces the endpoint's own, and `population` the sheet's."""
    spec, selection = sheet.study.yes_or_no(name), endpoint_selection(sheet.study, name, narrowing)
    subjects = sheet.subjects_of(population or sheet.population_name)
    records = sheet.records(selection, population)
    if selection.take is None:
        fix = "Narrow the endpoint's `where` to one record a subject, by its parameter, visit or analysis flag."
        require_one_each(records, spec.where.text if spec.where else spec.data, f"{fix} Or choose one with `take`.")
    true, unknown = _judge(records, spec.response)
    if selection.take and not selection.take.variables:  # any record: a response goes first, then a known outcome
        order = np.lexsort([unknown, ~true])
        chosen = order[once_each(records[order])]
        records, true, unknown = records[chosen], true[chosen], unknown[chosen]
    record = records.position_of(subjects)
    missing, ran = np.append(unknown, True)[record], rule or spec.missing
    if ran == "error":
        fix = "Correct the data, or set `missing` to non-responder, responder or exclude."
        subjects.require(~missing, spec.response.text, f"the outcome of '{name}' is missing", fix)
    outcome = Outcome(
        subjects=subjects,
        responded=np.where(missing, ran == "responder", np.append(true, False)[record]),
        missing=missing,
        analysed=~missing | (ran != "exclude"),
        records=records,
        record=record,
        used=EndpointUsed(
            name=name, label=spec.label, missing=ran, missing_subjects=np.unique(subjects.subjects[missing]).size
        ),
    )
    check_unrecorded(outcome, spec.response)
    return outcome


def _judge(records: Records, response: Condition) -> tuple[Bools, Bools]:
    """Whether each record is a response, and whether that is unknown."""
    truth = records.truth(response)
    unknown = truth.unknown
    if response.variables and not response.filter.tests_missing:
        unknown = unknown | np.all([records.variable(each).missing for each in response.variables], axis=0)
    return truth.true & ~unknown, unknown
