"""An endpoint's outcome for each subject, under its missing-data rule."""

from dataclasses import dataclass, replace

import numpy as np

from fourfold.analysis._baselines import Baselines
from fourfold.analysis._estimand import ImputedOutcomes, VisitOutcomes, judge, outcomes_over_visits
from fourfold.analysis._records import Bools, Index, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._take import require_one_each
from fourfold.analysis._tally import once_each
from fourfold.analysis._traps import check_unrecorded
from fourfold.results import EndpointUsed
from fourfold.study import Definitions, Missing, is_imputation

ANALYSED = "Subjects in the analysis"


@dataclass(frozen=True, eq=False)
class BinaryOutcome:
    """An endpoint for each of the population's `subjects`. `record` is the position in `records`, or -1.

    `event` is the position of the intercurrent event that governs the outcome, or -1. Where the missing outcomes are
    `imputed`, `responded` has only the known responses.
    """

    subjects: Records
    responded: Bools
    missing: Bools
    analysed: Bools
    records: Records
    record: Index
    baselines: Baselines
    used: EndpointUsed
    event: Index | None = None
    imputed: ImputedOutcomes | None = None


def endpoint_selection(study: Definitions, name: str, narrowing: Selection) -> Selection:
    """The endpoint's records, with the output's own filters and rules."""
    spec = study.endpoints[name]
    filters = (spec.where, *narrowing.filters)
    return replace(narrowing, dataset=spec.data, filters=filters, take=narrowing.take or spec.take)


def outcome_of(
    sheet: Sheet,
    name: str,
    rule: Missing | None,
    narrowing: Selection,
    population: str | None = None,
    *,
    pools: bool = False,
) -> BinaryOutcome:
    """Read a yes-or-no endpoint for the sheet's subjects, and apply its missing-data rule.

    `rule` replaces the endpoint's own, and `population` the sheet's. Only a caller that `pools` gets imputations.
    """
    spec, selection = sheet.study.yes_or_no(name), endpoint_selection(sheet.study, name, narrowing)
    population = population or sheet.population_name
    subjects, rule, how = sheet.subjects_of(population), rule or spec.missing, spec.imputation_under(rule)
    if is_imputation(rule) and not (how and pools):
        raise spec.data.error(f"this output cannot impute '{name}'. Give it another rule with `missing`.")
    if spec.visits or spec.intercurrent or how:
        found = outcomes_over_visits(sheet, name, selection, population, how)
    else:
        found = _recorded_outcomes(sheet, name, selection, population)
    missing = found.missing
    if rule == "error":
        fix = "Correct the data, or set `missing` to non-responder, responder or exclude."
        subjects.require(~missing, spec.response.text, f"the outcome of '{name}' is missing", fix)
    chosen_by = (*selection.filters, *(each.name for each in sheet.selector.groupings))
    outcome = BinaryOutcome(
        subjects=subjects,
        responded=np.where(missing, rule == "responder", found.responded),
        missing=missing,
        analysed=~missing | (rule != "exclude"),
        records=found.records,
        record=found.record,
        baselines=Baselines(sheet.selector.database, spec.data, found.records, chosen_by),
        used=EndpointUsed(
            name=name,
            label=spec.label,
            missing=rule if isinstance(rule, str) else "impute",
            missing_subjects=np.unique(subjects.subjects[missing]).size,
            intercurrent=found.events,
            imputation=found.imputed.used if found.imputed else None,
        ),
        event=found.event,
        imputed=found.imputed,
    )
    if found.event is None:  # otherwise a subject may lack a record for the sake of an intercurrent event
        check_unrecorded(outcome, spec.response)
    return outcome


def put_intercurrent_events(sheet: Sheet, outcome: BinaryOutcome) -> None:
    """A row for each event, which counts the subjects whose outcome it governs."""
    for index, event in enumerate(outcome.used.intercurrent):
        line = sheet.statistic_line(f"{event.label} ({event.strategy.replace('-', ' ')})")
        sheet.put_count(line, outcome.subjects[np.flatnonzero(outcome.event == index)])


def _recorded_outcomes(sheet: Sheet, name: str, selection: Selection, population: str) -> VisitOutcomes:
    """The outcomes of an endpoint that has one record a subject, and no intercurrent events."""
    spec, records = sheet.study.yes_or_no(name), sheet.records(selection, population)
    if selection.take is None:
        fix = "Narrow the endpoint's `where` to one record a subject, by its parameter, visit or analysis flag."
        require_one_each(records, spec.where.text if spec.where else spec.data, f"{fix} Or choose one with `take`.")
    true, unknown = judge(records, spec.response)
    if selection.take and not selection.take.variables:  # any record: a response goes first, then a known outcome
        order = np.lexsort([unknown, ~true])
        chosen = order[once_each(records[order])]
        records, true, unknown = records[chosen], true[chosen], unknown[chosen]
    record = records.position_of(sheet.subjects_of(population))
    return VisitOutcomes(np.append(true, False)[record], np.append(unknown, True)[record], records, record)
