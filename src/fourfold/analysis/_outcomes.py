"""An endpoint's outcome for each subject, under its missing-data rule."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fourfold.analysis._records import Bools, Index, Records
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._tally import once_each
from fourfold.results import EndpointUsed, MissingRule


@dataclass(frozen=True, eq=False)
class Outcome:
    """An endpoint for each subject of the population. `record` is the position in `records`, or -1."""

    responded: Bools
    missing: Bools
    analysed: Bools
    records: Records
    record: Index
    used: EndpointUsed


def outcome_of(sheet: Sheet, name: str, rule: MissingRule | None, subjects: Records | None = None) -> Outcome:
    spec, subjects = sheet.study.endpoints[name], sheet.population if subjects is None else subjects
    records = sheet.records(spec.data, spec.where, subjects=subjects)
    first = np.isin(np.arange(len(records)), once_each(records))
    mend = "Narrow the endpoint's `where` to one record a subject, by its parameter, visit or analysis flag."
    records.require(first, spec.where.text if spec.where else spec.data, "more than one record is left", mend)
    truth = records.truth(spec.response)
    unknown = truth.unknown
    if spec.response.variables and not spec.response.filter.tests_missing:
        unknown = unknown | np.all([records.column(each).missing for each in spec.response.variables], axis=0)
    record = np.full(len(records.subject_dataset), -1)
    record[records.subjects] = np.arange(len(records))
    record = record[subjects.subjects]
    missing = np.append(unknown, True)[record]
    ran: Any = sheet.changed("missing") or rule or spec.missing
    if ran == "error":
        mend = "Mend the data, or set `missing` to non-responder, responder or exclude."
        subjects.require(~missing, spec.response.text, f"the outcome of '{name}' is missing", mend)
    return Outcome(
        responded=np.where(missing, ran == "responder", np.append(truth.true, False)[record]),
        missing=missing,
        analysed=~missing | (ran != "exclude"),
        records=records,
        record=record,
        used=EndpointUsed(name=name, label=spec.label, missing=ran, missing_subjects=int(missing.sum())),
    )
