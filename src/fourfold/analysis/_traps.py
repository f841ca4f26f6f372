"""Warns of data and study files that give a plausible but wrong table. No number is changed.

An output reads its records many times, once for each group and row. So each `check_` only takes a note, and
`watching_for_traps` gives one warning for each trap at the end, with all its subjects. Outside it nothing is checked.
"""

import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from fourfold._errors import FourfoldWarning, first_few, some_subjects, warn
from fourfold.data import Column, Lookup, lookalikes, spelled_out
from fourfold.study import Condition, Located

if TYPE_CHECKING:
    from fourfold.analysis._outcomes import BinaryOutcome
    from fourfold.analysis._records import Bools, Categories, Index, Records

# CDISC's names for the levels of a dictionary, and for what qualifies an event, such as its severity.
_CODED_TERM = re.compile(r".*(DECOD|TERM|TRT|MODIFY|LLT|PT|HLT|HLGT|BODSYS|SOC|CLAS|NAM|ATC\d?)(CD)?")
_QUALIFIER = re.compile(r"(A|[A-Z]{2})?(SEV|TOXGR|REL|OUT|ACN|SER)(N|GR\dN?)?")
_MOST_QUALIFIER_VALUES = 10
_SORTS_AS_TEXT = re.compile(r"\d|\d{4}(-\d\d.*)?")


@dataclass
class _TrapNotes:
    """Each trap's message, given its subjects, and each variable's values wherever they became categories."""

    messages: dict[tuple[str, ...], tuple[Callable[[list[str]], str], set[str]]] = field(default_factory=dict)
    values: dict[str, list[tuple["Records", Column]]] = field(default_factory=lambda: defaultdict(list))


_NOTES: ContextVar[_TrapNotes | None] = ContextVar("notes", default=None)


@contextmanager
def watching_for_traps() -> Iterator[None]:
    """Compute one output inside this."""
    token = _NOTES.set(notes := _TrapNotes())
    try:
        yield
    finally:
        _NOTES.reset(token)
    for message, subjects in notes.messages.values():
        warn(message(sorted(subjects)))
    for name, uses in notes.values.items():
        _warn_of_lookalikes(name, uses)


def _note(trap: tuple[str, ...], records: "Records", message: Callable[[list[str]], str]) -> None:
    if len(records) and (notes := _NOTES.get()):
        notes.messages.setdefault(trap, (message, set()))[1].update(records.ids())


@contextmanager
def _aside() -> Iterator[None]:
    """Turn the checks and warnings off while a check judges a filter on records that the table does not use."""
    token = _NOTES.set(None)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FourfoldWarning)
            yield
    finally:
        _NOTES.reset(token)


def check_cutoffs(records: "Records", condition: Condition, lookup: Lookup, later: Sequence[Condition]) -> None:
    """A value within rounding error of a cut-off, in a record that the `later` filters would let through."""
    for miss in condition.filter.near_misses(lookup, len(records)) if _NOTES.get() else ():
        near, place = records[miss.rows], condition.text.place
        with _aside():
            for each in later:
                near = near[near.truth(each).true]

        def message(ids: list[str], say: Callable[[list[str]], str] = miss.message, place: str = place) -> str:
            return f"{place}: {say(ids)} Do so in each filter that has this cut-off."

        _note((miss.variable, miss.cutoff), near, message)


def check_spellings(records: "Records", name: Located, column: Column) -> None:
    """Values that look the same, where each value becomes a row, a group, a stratum or a column."""
    if notes := _NOTES.get():
        notes.values[str(name)].append((records, column))


def _warn_of_lookalikes(name: str, uses: list[tuple["Records", Column]]) -> None:
    sizes: Counter[object] = Counter()
    labels: dict[object, str] = {}
    for _, column in uses:
        counts = np.bincount(column.codes + 1, minlength=len(column.levels) + 1)[1:]
        found = np.flatnonzero(counts)
        levels = column.levels[found].tolist()
        sizes.update(dict(zip(levels, counts[found].tolist(), strict=True)))
        labels.update(zip(levels, (column.labels[code] for code in found.tolist()), strict=True))
    commonest_first = [level for level, _ in sizes.most_common()]
    groups: list[Sequence[object]]
    if uses[0][1].kind == "text":
        groups, difference = list(lookalikes(map(str, commonest_first))), "in case, spacing or invisible characters"
    else:
        by_label = defaultdict(list)
        for level in commonest_first:
            by_label[labels[level]].append(level)
        groups, difference = [each for each in by_label.values() if each[1:]], "by a rounding error"
    if not groups:
        return
    rarer, ids = {level for group in groups for level in group[1:]}, set()
    for records, column in uses:
        ids.update(records[column.spread([each in rarer for each in column.levels.tolist()], missing=False)].ids())
    shown = [" and ".join(spelled_out(str(level)) for level in group) for group in groups]
    warn(
        f"{name} has values that differ only {difference}, and are counted apart: {first_few(shown)}. The rarer ones "
        f"belong to {some_subjects(sorted(ids))}. If they mean the same, correct the data, or give them one label "
        f"in the `levels` of {name}."
    )


def check_alphabetical_choice(passed_over: "Records", column: Column, name: Located, rule: str) -> None:
    """A `take` by a text, such as a visit's name. ISO dates, and grades of one digit, sort as they should."""
    if column.kind != "text" or all(_SORTS_AS_TEXT.fullmatch(label) for label in column.labels):
        return

    def message(ids: list[str]) -> str:
        return (
            f"{name.place}: {name} is text, so the alphabet chose the {rule} record of {some_subjects(ids)}. "
            "There 'Week 12' comes before 'Week 4'. Name a number or a date, or write `worst` and list its `levels`."
        )

    _note(("take", name), passed_over, message)


def _subject_variables(records: "Records", names: Sequence[Located]) -> list[Located]:
    """Those of the names that describe the subject, even if the records carry a copy."""
    study, dataset = records.study, records.subject_dataset
    return [name for name in names if name != study.id and study.is_stored_in(name, dataset)]


def check_unrecorded(outcome: "BinaryOutcome", response: Condition) -> None:
    """Subjects with no record, whom the missing-data rule treats against what their own variables say."""
    records, unrecorded = outcome.records, outcome.record < 0
    if not _NOTES.get() or records.dataset is records.subject_dataset or not unrecorded.any():
        return
    subjects, own = outcome.subjects, _subject_variables(records, response.variables)
    if not own:
        return
    with _aside():
        truth = response.filter.evaluate_from(own, subjects.lookup(response), len(subjects))
        is_blank = np.all([subjects.variable(name).missing for name in own], axis=0)
    wrong = unrecorded & ~truth.unknown & ~is_blank & (~outcome.analysed | (outcome.responded != truth.true))
    used = outcome.used

    def message(ids: list[str]) -> str:
        return (
            f"{response.text.place}: {' and '.join(own)} already decides the response of {some_subjects(ids)} with no "
            f"record in {records.dataset.origin}, but `missing: {used.missing}` was applied. To count them as "
            "non-responders or responders by the filter, give each a record, in which the value may be missing. "
            "Or choose another `missing`."
        )

    _note(("unrecorded", used.name, used.missing), subjects[wrong], message)


def names_only_subjects(records: "Records", used: Sequence[Located | Condition | None]) -> bool:
    """Whether these filters and variables say nothing about the records themselves."""
    names = [name for each in used if each for name in (each.variables if isinstance(each, Condition) else [each])]
    return len(_subject_variables(records, names)) == len(names)


def check_subject_row(
    label: str, subjects: "Records", records: "Records", where: Condition | None, by: Located | None, fix: str
) -> None:
    """A row about subjects, such as deaths, that misses those of the `subjects` who have none of the `records`."""
    names = [*(where.variables if where else ()), *filter(None, [by])]
    if not _NOTES.get() or records.dataset is records.subject_dataset:
        return
    if not names or not names_only_subjects(records, names):
        return
    with _aside():
        fits = subjects.truth(where).true if where and where.variables else ~subjects.variable(names[0]).missing

    def message(ids: list[str]) -> str:
        return (
            f"{names[0].place}: the row '{label}' names only subject variables ({', '.join(names)}), but it counts "
            f"only subjects who also have one of the table's records of {records.dataset.origin}. That leaves out "
            f"{some_subjects(ids)}. To count them, {fix}."
        )

    _note(("row", label, *names), subjects[fits & (records.position_of(subjects) < 0)], message)


def check_output_filter(subjects: "Records", records: "Records", where: Condition, *, of_endpoint: bool) -> None:
    """An output's `where` that chooses subjects. It drops their records, but they stay in N."""
    if not where.variables or not names_only_subjects(records, [where]):
        return
    with _aside():
        dropped = subjects[~subjects.truth(where).true]
    problem = f"this `where` names only subject variables ({', '.join(where.variables)}), but it narrows only records."
    fix = "To narrow the subjects, define a population, or repeat the table with `by`."
    if of_endpoint and len(dropped):
        ids = dropped.ids()
        raise where.text.error(f"{problem} The outcome would be missing for {some_subjects(ids)}. {fix}", ids)

    def message(ids: list[str]) -> str:
        return f"{where.text.place}: {problem} N still counts {some_subjects(ids)} whom it leaves out. {fix}"

    _note(("where", where.text), dropped, message)


def repeats_under_term(
    each: "Records", name: Located, paths: "Categories", parents: list[int], rows: "Index"
) -> "Bools | None":
    """Which of `each` are subjects counted again under one outer term, by a qualifier such as severity.

    `each` has a record for every subject and path, and `rows` gives that path. None if there is no such subject, or if
    the variable is a coded term, since several of those under one class are what a reader expects.
    """
    if not _is_qualifier(each, name, paths, parents):
        return None
    cell = np.array(parents, dtype=np.intp)[rows] * each.most_members + each.members
    _, owner, counts = np.unique(cell, return_inverse=True, return_counts=True)
    return counts[owner] > 1 if (counts > 1).any() else None


def _is_qualifier(records: "Records", name: Located, paths: "Categories", parents: list[int]) -> bool:
    """By its CDISC name, or else because it has few values, most of which recur under several outer terms."""
    stored, variable = records.study.stored_name(name), records.study.variables.get(name)
    if _QUALIFIER.fullmatch(stored) or _CODED_TERM.fullmatch(stored):
        return not _CODED_TERM.fullmatch(stored)
    outer_terms = Counter(value for value in paths.values if value)
    recurring = sum(count > 1 for count in outer_terms.values())
    if variable and (variable.levels or variable.groups):
        return len(set(parents)) == 1 or 2 * recurring >= len(outer_terms)
    return len(outer_terms) <= _MOST_QUALIFIER_VALUES and recurring > max(len(outer_terms) / 2, 1)


def check_inner_term(name: Located, repeated: "Records") -> None:
    """`repeated` are the subjects whom `repeats_under_term` found."""

    def message(ids: list[str]) -> str:
        return (
            f"{name.place}: {some_subjects(ids)} had several values of {name} under one term, and each is counted, "
            f"so the rows add up to more than their term. To count a subject once, at the worst level, take {name} "
            f"out of `terms`, write `worst: {name}`, and list its `levels` from the mildest."
        )

    _note(("inner", name), repeated, message)
