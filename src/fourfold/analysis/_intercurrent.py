"""Which intercurrent event governs each subject's visit, and what its strategy leaves of the value there."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fourfold.analysis._records import Bools, Floats, Index
from fourfold.analysis._visits import VisitHistory
from fourfold.results import Strategy
from fourfold.study import IntercurrentEvent

# Where several events affect a visit, the strategy that stands first here governs it.
_PRECEDENCE: tuple[Strategy, ...] = ("composite", "while-on-treatment", "hypothetical", "treatment-policy")


@dataclass(frozen=True, eq=False)
class Governed:
    """Subjects × visits, after the strategies. `event` is the position of the event that governs, or -1.

    `values` has NaN where one is missing, or set aside as hypothetical. A `settled` value is the strategy's own.
    """

    values: Floats
    settled: Bools
    event: Index


def apply_strategies(
    history: VisitHistory, events: Mapping[str, IntercurrentEvent], values: Floats, *, failure: float
) -> Governed:
    """The values, subjects × visits, once each event's strategy is applied. A composite one gives `failure`."""
    event = _governing_events(history, list(events.values()))
    strategy = np.array([*(each.strategy for each in events.values()), ""])[event]
    ended = strategy == "while-on-treatment"
    values = np.where(ended | (strategy == "hypothetical"), np.nan, values)
    for visit in range(1, values.shape[1]):
        values[ended[:, visit], visit] = _last_known(values[ended[:, visit], :visit])
    values[strategy == "composite"] = failure
    return Governed(values, (strategy == "composite") | (ended & ~np.isnan(values)), event)


def _last_known(values: Floats) -> Floats:
    """The last value in each row that is not NaN, or NaN where there is none."""
    backwards = values[:, ::-1]
    return np.asarray(backwards[np.arange(len(values)), (~np.isnan(backwards)).argmax(axis=1)])


def _governing_events(history: VisitHistory, events: list[IntercurrentEvent]) -> Index:
    """Subjects × visits: the position of the event that governs, or -1.

    `_PRECEDENCE` chooses among strategies. Within one, the earliest event governs, and then the first listed.
    """
    visits = np.arange(len(history.records))
    event = np.full((len(history.subjects), visits.size), -1)
    best = np.full(event.shape, np.inf)
    for index, each in enumerate(events):
        first = _first_affected(history, each)[:, None]
        rank = np.where(visits >= first, _PRECEDENCE.index(each.strategy) * visits.size + first, np.inf)
        event[rank < best] = index
        best = np.minimum(best, rank)
    return event


def _first_affected(history: VisitHistory, event: IntercurrentEvent) -> Index:
    """For each subject, the first visit after the event. It is one past the last where there is none."""
    records = history.records_in(event.data or history.database.study.subjects).where(event.where)
    rows, never = history.rows_of(records), len(history.records)
    visit, fix = np.zeros(len(records), dtype=np.intp), "Correct the data, or make them an event without a time."
    if event.day:
        days = records.numbers(event.day)
        records.require(~np.isnan(days), event.day, f"the event's day, {event.day}, is missing", fix)
        after = history.days()[rows] > days[:, None]  # an assessment on the event's own day counts as before it
        visit = np.where(after.any(axis=1), after.argmax(axis=1), never)
    elif event.visit and history.visits:
        visit = records.mapped(event.visit, history.visits.values, "the `values` of `visits`").codes
        records.require(visit >= 0, event.visit, f"the event's visit, {event.visit}, is missing", fix)
    first = np.full(len(history.subjects), never)
    np.minimum.at(first, rows, visit)
    return first
