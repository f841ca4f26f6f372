"""Proposes causes: changes to our own work that would give production's numbers."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_HALF_EVEN, Context, Decimal
from itertools import combinations

from fourfold.analysis import Session
from fourfold.qc._findings import Cause, Check, Reading
from fourfold.qc._numbers import agreement, number_of, places_of
from fourfold.qc.causes._alternatives import Alternative, alternatives, results_under
from fourfold.qc.judge._keyed import values_agree
from fourfold.results import TOTAL, Key, Result, formats
from fourfold.tables import Table

# Whether a change gives production's number.
Gives = Callable[[Reading], bool]

_EXACT = Context(prec=400)
_LEAST_COUNTS = 3  # some denominator fits almost any one or two percentages


def propose_causes(check: Check, session: Session | None) -> None:
    """Names every change that fits, the one that explains most first. It is lesser where another explains more."""
    if check.table is None or check.table.kind == "Listing" or all(reading.agrees for reading in check.readings):
        return
    ours = {result.key: result for result in check.table.results()}
    scopes = _scopes(check.readings)
    causes = [
        Cause("rounding half to even", _explained(scopes, _half_even)),
        Cause("rounding on the binary value", _explained(scopes, _on_binary)),
        *_exchanges(check.readings, ours),
        Cause("the contrast reversed", _explained(scopes, _matches(_reversed(check.table)))),
    ]
    if session:
        causes += [_rerun(session, check.output, change, scopes) for change in alternatives(session, check.output)]
    causes.append(_inferred_denominators(check.readings, ours, named=causes))
    fitting = sorted((cause for cause in causes if cause.explains), key=lambda cause: -len(cause.explains))
    for cause in fitting:
        is_lesser = any(cause.explains < other.explains for other in fitting)
        (check.lesser_causes if is_lesser else check.causes).append(cause)
    for identity, finding in check.findings.items():
        if finding.finding == "value":
            texts = [cause.text for cause in check.causes if finding._key in cause.explains]
            check.findings[identity] = replace(finding, cause="; ".join(texts))


def _scopes(readings: Sequence[Reading]) -> list[list[Reading]]:
    """The numbers of each statistic and of each column, in the groups of rows where some of them differ.

    Those that agree are kept, since a change that would spoil them is not what production did.
    """
    whole: dict[tuple[str, ...], list[Reading]] = defaultdict(list)
    for reading in readings:
        whole[(reading.ours.statistic,)].append(reading)
        if reading.ours.statistic != "big_n":
            whole[reading.ours.arm, reading.ours.versus].append(reading)
    groups = {name: {_group(each.ours) for each in members if not each.agrees} for name, members in whole.items()}
    return [[each for each in whole[name] if _group(each.ours) in near] for name, near in groups.items() if near]


def _group(result: Result) -> str:
    return result.group or result.row


def _explained(scopes: Sequence[Sequence[Reading]], gives: Gives) -> frozenset[Key]:
    fitting = (scope for scope in scopes if all(map(gives, scope)))
    return frozenset(reading.ours.key for scope in fitting for reading in scope if not reading.agrees)


def _rounded(reading: Reading, *exact: Callable[[float], Decimal]) -> bool:
    """A number that agrees as a bound or a word is not spoilt by another rounding."""
    theirs, value = number_of(reading.text), reading.ours.value
    if theirs is None or value is None or not math.isfinite(value):
        return reading.agrees
    if reading.value is not None and not values_agree(reading.value, value):
        return False
    step = Decimal(1).scaleb(-places_of(theirs))
    return any(each(value).quantize(step, ROUND_HALF_EVEN, _EXACT) == theirs for each in exact)


def _half_even(reading: Reading) -> bool:
    return _rounded(reading, formats.denoised)


def _on_binary(reading: Reading) -> bool:
    """Production's last bit may be ours, or that of the double nearest to the true value."""
    return _rounded(reading, Decimal, lambda value: Decimal(float(formats.denoised(value))))


def _matches(changed: Mapping[Key, Result]) -> Gives:
    """A result that the change leaves out stays as it is."""

    def gives(reading: Reading) -> bool:
        other = changed.get(reading.ours.key)
        if other is None:
            return reading.agrees
        if reading.value is not None:
            return values_agree(reading.value, other.value)
        return agreement(reading.text, other.text, other.value) != "value"

    return gives


def _exchanges(readings: Sequence[Reading], ours: Mapping[Key, Result]) -> Iterator[Cause]:
    """Both arms must show the exchange, in their own columns or in their comparisons, and in every row."""
    arms = dict.fromkeys(reading.ours.arm for reading in readings if not reading.agrees)
    for one, other in combinations(arms, 2):
        partner = {one: other, other: one}
        moved = {key._replace(arm=partner[key.arm]): result for key, result in ours.items() if key.arm in partner}
        scopes: dict[str, list[Reading]] = defaultdict(list)
        for reading in readings:
            if reading.ours.arm in partner:
                statistic = reading.ours.statistic
                scopes[statistic].append(reading)
                if statistic != "big_n":
                    scopes[f"versus {reading.ours.versus}"].append(reading)
        noun = "columns" if TOTAL in partner else "arms"
        explained = _explained(list(scopes.values()), _matches(moved))
        yield Cause(f"the {noun} {one} and {other} exchanged", explained)


def _inferred_denominators(readings: Sequence[Reading], ours: Mapping[Key, Result], named: list[Cause]) -> Cause:
    """For each column, the totals that would give all its percentages, where no named change does."""
    columns: dict[str, list[tuple[Reading, float]]] = defaultdict(list)
    for reading in readings:
        count = ours.get(reading.ours.key._replace(statistic="n"))
        if reading.ours.statistic == "pct" and count and count.value:
            columns[reading.ours.arm].append((reading, count.value))
    settled = {key for cause in named for key in cause.explains}
    texts: list[str] = []
    explained: set[Key] = set()
    for arm, column in columns.items():
        differing = {reading.ours.key: count for reading, count in column if not reading.agrees}
        is_open = len(set(differing.values())) >= _LEAST_COUNTS and not settled.issuperset(differing)
        if is_open and (totals := _totals(column)):
            texts.append(f"{totals[0]}{f' to {totals[-1]}' * (len(totals) > 1)} for {arm}")
            explained.update(differing)
    return Cause(f"percentages of another denominator ({', '.join(texts)})", frozenset(explained))


def _totals(column: Sequence[tuple[Reading, float]]) -> range:
    """The whole numbers of which each count is the percentage printed beside it."""
    least, most = 1.0, math.inf
    for reading, count in column:
        if (percent := number_of(reading.text)) is None or percent < 0:
            if reading.agrees:
                continue  # a bound, such as <0.1
            return range(0)
        half = Decimal(5).scaleb(-places_of(percent) - 1)
        least = max(least, float(100 * Decimal(count) / (percent + half)))
        most = min(most, float(100 * Decimal(count) / (percent - half)) if percent else math.inf)
    return range(math.floor(least) + 1, math.floor(most) + 1) if math.isfinite(most) else range(0)


def _reversed(table: Table) -> dict[Key, Result]:
    """The control against the arm: the limits change places, and a difference its sign."""
    opposite = {"estimate": "estimate", "lower": "upper", "upper": "lower"}
    changed = {}
    for cell in (cell for row in table.rows for cell in row.cells):
        for result in cell.results:
            if cell.measure and cell.measure.relation and result.statistic in opposite and result.value is not None:
                value = cell.measure.reversed(result.value)
                text = formats.fixed(value, len(result.text.partition(".")[2]) or 2)
                key = result.key._replace(statistic=opposite[result.statistic])
                changed[key] = replace(result, value=value, text=text)
    return changed


def _rerun(session: Session, output: str, change: Alternative, scopes: Sequence[Sequence[Reading]]) -> Cause:
    """One differing row of each scope is tried first, as an exact method is slow on a long table."""

    def gives_on(readings: Collection[Reading]) -> Gives:
        rows = {(reading.ours.group, reading.ours.row) for reading in readings}
        results = results_under(session, output, change, rows) if rows else []
        return _matches(
            {result.key: result for result in results if not result.row or (result.group, result.row) in rows}
        )

    reach = change.reach
    differing = [[each for each in scope if not each.agrees] for scope in scopes]
    trials = [
        (scope, differs[0])
        for scope, differs in zip(scopes, differing, strict=True)
        if reach is None or all(each.ours.statistic in reach for each in differs)
    ]
    gives = gives_on([first for _, first in trials])
    promising = [scope for scope, first in trials if gives(first)]
    return Cause(change.text, _explained(promising, gives_on([each for scope in promising for each in scope])))
