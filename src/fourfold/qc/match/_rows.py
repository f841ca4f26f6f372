"""Matches production's rows with ours: by label within their group, and else by the statistics that they name."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from fourfold.qc._labels import key, same_label, their_keys
from fourfold.qc._numbers import holds_zeros
from fourfold.qc.match._entries import TheirRow
from fourfold.qc.match._mapping import endings
from fourfold.qc.match._shell import Branch, Shell
from fourfold.qc.match._terms import (
    COUNTS,
    Terms,
    bare_label,
    names_all_events,
    names_any_event,
    names_population,
    names_total,
    terms_in,
    without_terms,
)

_LEAST_INDENT = 0.4  # in characters
_LEAST_CUT = 36  # characters
CUT_SHORT = "as a label that is cut short"
# `own`: one of our rows. `statistics`: some of those in our rows. `population`, `known` and `total`: a size that
# follows from our numbers. `lacking`: a statistic that we were not asked for. `empty`: a category of nobody.
RowKind = Literal["own", "statistics", "population", "known", "total", "lacking", "empty", "ignored", "extra"]


@dataclass(eq=False)
class RowMatch:
    """`ours` is the row that it matches, or the group that it describes. `pool` has the rows that hold its numbers."""

    row: TheirRow
    kind: RowKind = "extra"
    ours: Branch | None = None
    pool: Sequence[Branch] = ()
    terms: Terms | None = None
    inferred: str = ""  # on what ground it was matched, unless by its very words
    reason: str = ""  # for which the map ignores it
    groups: list[str] = field(default_factory=list)  # production's labels above it
    has_indented: bool = False
    has_matched: bool = False  # any of the rows under it


def matched_rows(rows: Sequence[TheirRow], shell: Shell, stub: str = "") -> list[RowMatch]:
    """`stub` is the heading over the labels, which may give the order of a cell's numbers, as `% (n)` does."""
    matcher = _RowMatcher(rows, shell)
    matcher.top.terms = without_terms(stub)[1]
    return list(map(matcher.match, rows))


class _RowMatcher:
    """Follows the groups down a panel. With no indents, a row belongs to the last group that has such a row."""

    def __init__(self, rows: Sequence[TheirRow], shell: Shell) -> None:
        self.shell = shell
        labels = (shell.mapping.labels(row.label) for row in rows)
        self.printed = Counter(each for text in labels for each in {*their_keys(text), key(bare_label(text)[0])})
        self.open: list[RowMatch] = []  # the rows that the next may stand under, outermost first
        self.top = RowMatch(TheirRow(page=0, label="", depth=-1e9), "own", shell.root)
        self.taken: set[Branch] = set()
        self.last: RowMatch | None = None  # of those with numbers

    def match(self, row: TheirRow) -> RowMatch:
        self._close(row)
        parents = list(self._parents(row))
        found, parent = self._ignored(row) or self._mapped(row) or self._search(row, parents)
        while self.open and self.open[-1] is not parent and _is_level(self.open[-1], row):
            if parent is None and self._may_hold_more(self.open[-1], row):
                break
            if parent is not None and self.open[-1].kind == "extra" and found.ours and not found.ours.children:
                break  # a heading that we lack goes on over its rows
            self.open.pop()
        found.groups = [each.row.label for each in self.open if each.row.label]
        for each in self.open if found.kind != "extra" else ():
            each.has_matched = True
        if found.kind == "own" and found.ours:
            self._open_group_of(found.ours, row)
            self.taken.update([found.ours] if row.cells else [])
        self.open.append(found)
        self.last = found if row.cells else None
        return found

    def _close(self, row: TheirRow) -> None:
        """Ends the groups that this row cannot stand under."""
        if self.open and row.depth > self.open[-1].row.depth + _LEAST_INDENT:
            self.open[-1].has_indented = True
        while self.open and (last := self.open[-1]).row.depth > row.depth - _LEAST_INDENT:
            is_group = not last.row.cells or bool(last.kind == "own" and last.ours and last.ours.children)
            if _is_level(last, row) and is_group and not last.has_indented:
                break
            self.open.pop()

    def _may_hold_more(self, above: RowMatch, row: TheirRow) -> bool:
        """Whether a flush group goes on over a row that we lack. A heading ends it, unless it is a group of groups."""
        return bool(row.cells) or bool(above.ours and any(each.children for each in above.ours.children))

    def _open_group_of(self, ours: Branch, row: TheirRow) -> None:
        """The rows that follow may belong to the same group, though production has no heading for it."""
        group = ours.parent
        if group and group.path and not group.cells and all(each.ours is not group for each in self.open):
            self.open.append(RowMatch(TheirRow(page=row.page, label="", depth=row.depth), "own", group))

    def _parents(self, row: TheirRow) -> Iterator[RowMatch]:
        """What the row may stand directly under, innermost first. A heading that we lack is passed over."""
        for each in reversed(self.open):
            if each.kind == "own":
                yield each
            if not _is_level(each, row) and each.row.depth >= 0 and (each.kind == "own" or each.row.cells):
                return
        yield self.top

    def _ignored(self, row: TheirRow) -> tuple[RowMatch, RowMatch | None] | None:
        ignored, above = self.shell.mapping.ignored_rows, self.open[-1:]
        if not ignored.entries:
            return None
        reason = next(filter(None, map(ignored.get, self._names(row))), None)
        if reason is None and above and above[0].kind == "ignored":
            is_under = not _is_level(above[0], row) or not self.shell.root.named(row.label)
            return (RowMatch(row, "ignored", reason=above[0].reason), above[0]) if is_under else None
        return (RowMatch(row, "ignored", reason=reason), None) if reason else None

    def _names(self, row: TheirRow) -> list[str]:
        return endings([*(each.row.label for each in self.open if each.row.label), row.label])

    def _mapped(self, row: TheirRow) -> tuple[RowMatch, RowMatch | None] | None:
        """Where the map names a row with its group, on either side. The nearest row of that name is meant."""
        labels = self.shell.mapping.labels
        names = self._names(row) if labels.entries else []
        for name in names:
            ours = labels.get(name)
            if ours is None or (name == names[-1] and key(ours) in self.shell.by_label):
                continue
            around = {branch for each in self.open if each.ours for branch in (each.ours, *each.ours.ancestors())}
            best = max(
                self.shell.by_ending.get(key(ours), ()),
                key=lambda each: (len(around.intersection(each.ancestors())), each not in self.taken),
                default=None,
            )
            if best:
                parent = next((each for each in reversed(self.open) if each.ours in set(best.ancestors())), self.top)
                return RowMatch(row, "own", best), parent
        return None

    def _search(self, row: TheirRow, parents: list[RowMatch]) -> tuple[RowMatch, RowMatch | None]:
        label = self.shell.mapping.labels(row.label)
        wordings = [(label, None)] if self.shell.has_label(row.label) else [(label, None), bare_label(label)]
        for wording, terms in wordings:
            named = ((self._child(parent, wording), parent) for parent in parents)
            if own := [(ours, parent) for ours, parent in named if ours and _may_hold(ours, terms)]:
                ours, parent = min(own, key=lambda each: each[0] in self.taken and not row.is_continued)
                why = "" if wording == label else "without the statistics or punctuation that end it"
                above = parent.terms if parent.terms and COUNTS.issuperset(parent.terms.names) else None
                return RowMatch(row, "own", ours, terms=terms or above, inferred=why), parent
        is_under_unknown = bool(self.open) and self.open[-1].kind == "extra" and not self.open[-1].row.cells
        is_under_unknown = is_under_unknown and not self.open[-1].has_matched
        if empty := next((each for each in parents if self._is_empty_category(row, label, each)), None):
            return RowMatch(row, "empty"), empty
        if is_under_unknown:
            return RowMatch(row), None
        for parent in parents:
            if found := self._inferred(row, label, parent):
                return found, parent
        found = self._elsewhere(row, label, parents)
        return (found, self.top) if found else (RowMatch(row), None)

    def _is_empty_category(self, row: TheirRow, label: str, parent: RowMatch) -> bool:
        """PROC TABULATE prints each category in every group, with zeros where we have no row."""
        group = parent.ours
        if not (group and group.parent and holds_zeros(row.cells)) or names_total(label):
            return False
        if terms := terms_in(label):
            return terms.names == ("missing",) and bool(categories_of(group) or self.shell.statistic_rows(group))
        return any(each.parent in group.parent.children for each in self.shell.labelled(label))

    def _child(self, parent: RowMatch, label: str) -> Branch | None:
        """Rows that differ only in case or spacing go by their exact text, then in turn."""
        fitting = parent.ours.named(label) if parent.ours else []
        return min(fitting, key=lambda each: (each.label != label, each in self.taken), default=None)

    def _inferred(self, row: TheirRow, label: str, parent: RowMatch) -> RowMatch | None:
        group = parent.ours
        assert group is not None
        if ours := self._past_headings(group, label):
            return RowMatch(row, "own", ours, inferred="without our heading")
        if ours := self._cut_short(group, label):
            return RowMatch(row, "own", ours, inferred=CUT_SHORT)
        return self._by_its_words(row, label, parent) if row.cells else None

    def _by_its_words(self, row: TheirRow, label: str, parent: RowMatch) -> RowMatch | None:
        """A row that we do not print as such: a group's own numbers, a size, or some statistics."""
        group, is_top = parent.ours, parent is self.top
        assert group is not None
        is_bare = bool(group.cells) and not parent.row.cells
        if is_bare and (same_label(label, group.label) or self._names_whole_group(label)):
            why = "" if same_label(label, group.label) else "as the numbers of the heading above it"
            return RowMatch(row, "own", group, inferred=why)
        terms, inner = terms_in(label), group
        while terms and len(inner.children) == 1 and self._is_unprinted(inner.children[0]):
            inner = inner.children[0]  # a table of one variable need not name it again
        is_described = inner is not group and self.shell.statistic_rows(inner)  # then a row `N` is its n
        if is_top and not is_described and self._names_big_n(label):
            return RowMatch(row, "population", group, inferred="as big N")
        if is_top and (first := self._row_of_all_events(label)):
            return RowMatch(row, "own", first, inferred="as the subjects with any event")
        return self._within(inner, row, label, parent)

    def _within(self, group: Branch, row: TheirRow, label: str, parent: RowMatch) -> RowMatch | None:
        """Some of a variable's statistics, or the size of its categories."""
        terms = terms_in(label)
        if terms and (pool := self._pool(terms, group, parent)):
            return RowMatch(row, "statistics", group, pool, terms, "by the statistics that it names")
        if categories_of(group):
            if terms and terms.names == ("n",):
                return RowMatch(row, "known", group, inferred="as the number of known values")
            if names_total(label):
                return RowMatch(row, "total", group, inferred="as the denominator of the categories")
        if terms and self._is_unasked(terms, group):
            return RowMatch(row, "lacking", group, terms=terms)
        return None

    def _names_big_n(self, label: str) -> bool:
        """A first row may have no label or the population's, and a last row under categories may be `Total`."""
        description = self.shell.table.description
        is_population = bool(description and same_label(label, description.population_label))
        if not self.taken and (is_population or not label):
            return True
        is_total = names_total(label) and bool(self.taken) and all(map(categories_of, self.shell.root.children))
        return is_total or names_population(label)

    def _row_of_all_events(self, label: str) -> Branch | None:
        first = self.shell.branches[0] if self.shell.branches and not self.taken else None
        is_free = first and first.cells and key(first.label) not in self.printed
        return first if first and is_free and names_all_events(label) and names_all_events(first.label) else None

    def _names_whole_group(self, label: str) -> bool:
        """As `Total` does, or the label of the table's first row when it is printed again under each class."""
        first = self.shell.branches[0]
        return names_total(label) or names_any_event(label) or (not first.children and same_label(label, first.label))

    def _pool(self, terms: Terms, group: Branch, parent: RowMatch) -> list[Branch]:
        """An interval or a percentage belongs to the row above, if that has one. Any other belongs to the group."""
        names = {*terms.names, *(("q1", "q3") if "iqr" in terms.names else ())}
        last = self.last
        above = [] if not last else [last.ours] if last.kind == "own" and last.ours else last.pool
        holding = [each for each in above if names <= each.statistics]
        if holding and not any(map(self.shell.describes_data, names - {"pct"})):
            return holding
        pool = [*self.shell.statistic_rows(group), *([] if parent.row.cells else [group])]
        has_sizes = "n" in names and any(cell.sample_size is not None for each in pool for cell in each.cells)
        return pool if has_sizes or any(names & each.statistics for each in pool) else []

    def _is_unasked(self, terms: Terms, group: Branch) -> bool:
        """A mode among a variable's statistics, or a number of events. Missing values are a row that we lack."""
        names = set(terms.names)
        is_plain = all(map(self.shell.describes_data, names - {"se"})) and not names & {"missing", "n", "pct"}
        return is_plain and (names == {"events"} or bool(self.shell.statistic_rows(group)))

    def _past_headings(self, group: Branch, label: str) -> Branch | None:
        """The one row of this label under those of our headings that production never prints.

        If each visit has such a row, a visit with no heading is not told from the others by elimination.
        """
        found = []
        for ours in self.shell.labelled(label):
            between = [each for each in ours.ancestors() if len(each.path) > len(group.path)]
            if between and between[-1].parent is group and not any(each.cells for each in between):
                found.append((ours, between))
            if len(found) > 1:
                return None
        is_free = found and found[0][0] not in self.taken and all(map(self._is_unprinted, found[0][1]))
        return found[0][0] if is_free else None

    def _cut_short(self, group: Branch, label: str) -> Branch | None:
        """A long label that a column's width has cut, where only one of ours begins so."""
        start = key(label) if len(label) >= _LEAST_CUT else None
        found = [each for each in group.children if key(each.label).startswith(start)] if start else []
        return found[0] if len(found) == 1 and key(found[0].label) not in self.printed else None

    def _is_unprinted(self, heading: Branch) -> bool:
        return not heading.cells and key(heading.label) not in self.printed

    def _elsewhere(self, row: TheirRow, label: str, parents: list[RowMatch]) -> RowMatch | None:
        """A row that production indents further than we do. Its label must not be due there again."""
        outer = [each.ours for each in reversed(self.open) if each.kind == "own" and each not in parents]
        for group in filter(None, [*outer, self.shell.root]):
            ours = next(iter(group.named(label)), None) or self._past_headings(group, label)
            if ours and ours not in self.taken and self.printed[key(label)] <= len(self.shell.labelled(label)):
                return RowMatch(row, "own", ours, inferred="at another indent")
        return None


def _may_hold(ours: Branch, terms: Terms | None) -> bool:
    """`Week 4, median` is not our row `Week 4` of means."""
    if terms is None or not ours.cells:
        return True
    names = set(terms.names)
    return bool(names & ours.statistics) and names <= ours.statistics | COUNTS | {"events"}


def _is_level(above: RowMatch, row: TheirRow) -> bool:
    return abs(above.row.depth - row.depth) < _LEAST_INDENT


def categories_of(group: Branch) -> list[Branch]:
    """The rows of a variable's categories, which hold each subject once. None for any other group."""
    if group.cells or not group.children or any(each.children or not each.results for each in group.children):
        return []
    paths = [each.results[0].row_path for each in group.children]
    variables = {path[-1].variable if path else "" for path in paths}  # a results file of version 1 has no paths
    is_variable = len(variables) == 1 and not variables.pop().islower()
    counted = [each for each in group.children if {"n", "pct"} <= each.statistics]
    return counted if is_variable else []
