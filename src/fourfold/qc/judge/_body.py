"""Compares the rows of a table. Each number in them is either checked, or counted as unchecked with its reason."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isclose

from fourfold.qc._findings import Kind, Shown
from fourfold.qc._numbers import count_numbers, count_stated
from fourfold.qc.judge._cells import SURPLUS, UNASKED, CellJudge, Spot
from fourfold.qc.judge._footnotes import STATED
from fourfold.qc.judge._order import check_order
from fourfold.qc.match._columns import TheirColumn
from fourfold.qc.match._derived import behind, sizes_for
from fourfold.qc.match._mapping import PATH_MARK
from fourfold.qc.match._panels import SORT_KEY, Panel
from fourfold.qc.match._rows import CUT_SHORT, RowMatch, categories_of
from fourfold.qc.match._shell import Branch, Shell
from fourfold.qc.match._terms import COUNTS, Terms
from fourfold.results import Result
from fourfold.tables import Cell

_ROW_REASONS = {
    "ignored": "in rows that the map ignores",
    "extra": "in rows that we lack",
    "lacking": UNASKED,
    "empty": "in rows of zeros for empty categories",
}
_ROW_MARKS = {"lacking": "unchecked", "empty": "unchecked", "extra": "extra", "ignored": "ignored"}
_FRACTION = re.compile(r"\.0*[1-9]")  # which a sort key seldom has, and a p-value always
_SIZE_NAMES = {"population": "big N", "known": "the sum of its categories", "total": "its denominator"}


def column_reason(column: TheirColumn) -> str:
    return "in columns that we lack" if column.ignored in (None, SORT_KEY) else "in columns that the map ignores"


class BodyJudge:
    """`extra` gathers production's rows that we lack, and `pages` has the page of each of ours that was met."""

    def __init__(self, judge: CellJudge, shell: Shell) -> None:
        self.judge, self.check, self.shell = judge, judge.check, shell
        self.extra: list[RowMatch] = []
        self.pages: dict[Branch, int] = {}
        self.whole: set[Branch] = set()  # the rows that production has under their own label
        self._above = -1

    def compare(self, panel: Panel, matches: Sequence[RowMatch]) -> None:
        order: dict[int, int] = {}
        filled: set[Branch] = set()
        for match in _without_reprints(matches):
            row, ours = match.row, match.ours
            if match.kind == "own" and ours and row.cells:
                is_again = ours in filled and not row.is_continued
                match.kind = "extra" if is_again else "own"
                filled.add(ours)
            if match.kind == "own" and ours:
                self._own_row(match, ours)
                order.setdefault(ours.place, row.page)
            elif match.kind == "extra" and not row.cells and match.has_matched:
                self.check.note(f"set aside as a heading that we lack: {row.label}.")
                self.check.skip(STATED, count_stated(row.label), text=row.label, page=row.page)
            elif match.kind == "extra" and (row.cells or not (row.is_continued or _heads_rows(match, matches))):
                self.extra.append(match)
            elif match.kind == "ignored":
                self.check.waivers[f"The row '{row.label}' is ignored: {match.reason}"] = None
            elif match.inferred:
                names = ", ".join(match.terms.names) if match.terms else _SIZE_NAMES[match.kind]
                self.check.pair(row.label, names, match.inferred)
            self._compare_size(match)
            if row.cells:
                self._compare_cells(match, panel)
        if not panel.is_turned:
            check_order(self.check, list(order.items()), self.shell)

    def _own_row(self, match: RowMatch, ours: Branch) -> None:
        self.pages.setdefault(ours, match.row.page)
        self.whole.add(ours)
        self.check.rows.setdefault(ours.place, Shown(match.row.label))
        self._above = ours.place
        if match.inferred == CUT_SHORT:
            row = self.shell.table.rows[ours.place]
            texts = {"production": match.row.label, "expected": row.label, "note": "The label is cut short."}
            self.check.add("format", group=row.group, row=row.label, page=match.row.page, **texts)
        if match.inferred:
            theirs = PATH_MARK.join([*match.groups[-1:], match.row.label])
            self.check.pair(theirs, PATH_MARK.join(ours.path[-2:]), match.inferred)

    def _compare_size(self, match: RowMatch) -> None:
        row, ours = match.row, match.ours
        if row.size is None:
            return
        is_ours = match.kind == "own" and ours is not None
        size = ours and is_ours and (self.shell.table.rows[ours.place].label_result or self.shell.sizes.get(ours.label))
        if not (ours and size):
            reason = _ROW_REASONS.get(match.kind, SURPLUS)
            self.check.skip(reason, count_numbers(row.size), row.label, "", f"N={row.size}", row.page)
            return
        shown = self.check.rows[ours.place]
        shown.label = f"{row.label} (N={row.size})"
        if kind := self.judge.statistic(size, row.size.replace(",", ""), row.page):
            shown.marks[-1] = kind

    def _compare_cells(self, match: RowMatch, panel: Panel) -> None:
        row = match.row
        name = PATH_MARK.join([*match.groups, row.label])
        apart = None
        if match.kind not in ("own", "statistics"):
            mark = _ROW_MARKS.get(match.kind, "derived")
            apart = Shown(row.label, after=self._above, group=" | ".join(match.groups), mark=mark)
            self.check.extra_rows.append(apart)
        for column, text in zip(panel.columns, row.cells, strict=True):
            if not text or (column.ignored == SORT_KEY and not _FRACTION.search(text)):
                continue
            kind = None
            if not column.ours or match.kind in _ROW_REASONS:
                reason = _ROW_REASONS[match.kind] if column.ours else column_reason(column)
                self.check.skip(reason, count_numbers(text), name, column.name, text, row.page)
            else:
                kind = self._compare_cell(match, column, text, name)
            if apart and column.ours:
                _show(apart, column.ours[0], text, kind)

    def _compare_cell(self, match: RowMatch, column: TheirColumn, text: str, name: str) -> Kind | None:
        match = self._as_its_statistics(match, column, text)
        assert match.ours is not None
        rows = list(match.pool or [match.ours]) if match.kind in ("own", "statistics") else []
        if match.kind == "own" and not match.ours.cells and column.terms:
            rows = self.shell.statistic_rows(match.ours)  # production has the statistics across the page
        held = [(row, at, row.cells[at]) for row in rows if row.cells for at in column.ours if row.cells[at].results]
        held = self._group_tests(match, column) or held
        terms = match.terms if match.terms and any(result.arm for *_, c in held for result in c.results) else None
        terms = terms or (column.terms if _header_applies(column, [cell for *_, cell in held], rows) else None)
        if not terms and len(held) == 1 and self.judge.same(text, held[0][2]):
            return self._shown(held[0], match, text, None)
        results = _by_statistic([cell for *_, cell in held], terms.level if terms else None)
        if terms and terms.level:
            limits = (result for *_, cell in held for result in cell.results if result.statistic in terms.names)
            self.judge.other_levels.update({each.key: terms.level for each in limits if each.statistic not in results})
        own = [result.statistic for *_, cell in held for result in cell.results]
        if not rows and not held:
            results = sizes_for(match, column.ours[0], self.shell)
            own = list(results)
            terms = column.terms if column.terms and results and set(column.terms.names) & set(own) else None
        order = list(terms.names) if terms else own
        if terms and terms is column.terms and not column.is_part:
            order += [name for name in own if name not in order]
        ours = self.shell.columns[column.ours[0]]
        row = self.shell.table.rows[match.ours.place] if match.kind == "own" else None
        place = {
            "group": row.group if row else " | ".join(match.ours.path),
            "row": row.label if row else match.row.label,
            "arm": ours.arm,
            "versus": held[0][2].results[0].versus if held else ours.versus,
        }
        spot = Spot(match.row.page, place, name, column.name)
        kind = self.judge.cell(text, spot, order, results, [cell for *_, cell in held])
        touched = [each for each in held if any(result.statistic in order for result in each[2].results)]
        for each in touched[:1] or ([(match.ours, column.ours[0], Cell())] if row else []):
            self._shown(each, match, text, kind)
        for branch, *_ in touched[1:]:
            self.pages.setdefault(branch, match.row.page)
        return kind

    def _as_its_statistics(self, match: RowMatch, column: TheirColumn, text: str) -> RowMatch:
        """One of our rows, whose label in production may name its statistics, as `Age, mean (SD)` and `Sex, % (n)` do.

        One number beside a variable's bare name is the number of its values.
        """
        ours, at = match.ours, column.ours[0]
        if match.kind != "own" or ours is None:
            return match
        names = set(match.terms.names if match.terms and not column.terms else ())
        if ours.cells:
            held = {result.statistic for result in ours.cells[at].results}
            fits = len(names & held) >= min(len(names), len(held), 2) > 0 and count_numbers(text) <= len(names)
            return match if fits else replace(match, terms=None)
        pool = self.shell.statistic_rows(ours)
        if names - COUNTS and any(names & {each.statistic for each in row.cells[at].results} for row in pool):
            return replace(match, kind="statistics", pool=pool)
        is_arms = self.shell.big_n(at) and not self.shell.columns[at].versus
        if is_arms and text.isdigit() and not column.terms and (pool or categories_of(ours)):
            self.check.pair(match.row.label, "n", "as the number of known values")
            return replace(
                match, kind="statistics" if pool else "known", pool=pool, terms=Terms(("n",)) if pool else None
            )
        return replace(match, terms=None)

    def _group_tests(self, match: RowMatch, column: TheirColumn) -> list[tuple[Branch, int, Cell]]:
        """We print a test of a whole group on its first row. Production may print it on another."""
        ours, at = match.ours, column.ours[0]
        assert ours is not None
        if match.kind == "own" and ours.cells and ours.cells[at].results:
            return []
        group = ours.parent if match.kind == "own" and ours.cells else ours
        first = group.children[0] if group and group.children else None
        if group is None or first is None or not first.cells or not (results := first.cells[at].results):
            return []
        is_groups = results[0].row == group.label and results[0].key not in self.judge.read
        return [(first, at, first.cells[at])] if is_groups and results[0].row != first.label else []

    def _shown(self, held: tuple[Branch, int, Cell], match: RowMatch, text: str, kind: Kind | None) -> Kind | None:
        branch, at, _ = held
        self.pages.setdefault(branch, match.row.page)
        self._above = max(self._above, branch.place) if match.pool else self._above
        shown = self.check.rows.setdefault(branch.place, Shown(match.row.label))
        if match.pool and match.row.label not in shown.label.split(", "):
            shown.label += f", {match.row.label}"
        if not match.row.is_continued or kind:
            _show(shown, at, text, kind)
        return kind


def _show(shown: Shown, at: int, text: str, kind: Kind | None) -> None:
    shown.cells[at] = f"{shown.cells[at]}; {text}" if at in shown.cells else text
    if kind and shown.marks.get(at, "format") == "format":
        shown.marks[at] = kind


def _without_reprints(matches: Sequence[RowMatch]) -> Iterator[RowMatch]:
    """A page may begin by printing again the numbers of the group that goes on there."""
    seen, page, is_top = set(), 0, False
    for match in matches:
        row = match.row
        is_top, page = is_top or row.page != page, row.page
        if match.ours and match.ours.children and row.cells:
            identity = (match.ours, row.label, row.cells)
            if is_top and identity in seen:
                continue
            seen.add(identity)
        is_top = is_top and not row.cells
        yield match


def _heads_rows(match: RowMatch, matches: Sequence[RowMatch]) -> bool:
    """A heading that is not ours shows in the findings of the rows under it."""
    return match.has_indented or any(match.row.label in each.groups for each in matches)


def _header_applies(column: TheirColumn, cells: Sequence[Cell], rows: Sequence[Branch]) -> bool:
    """A header such as `n (%)` says nothing of a row that holds a mean."""
    if column.terms is None or not cells:
        return False
    held = {result.statistic for cell in cells for result in cell.results}
    named = set(column.terms.names)
    if column.is_part or len(rows) > 1 or held <= named:
        return True
    return {"n", "pct"} <= held and bool(named & held)


def _by_statistic(cells: Sequence[Cell], level: float | None) -> dict[str, Result]:
    """A statistic that two of the cells hold is left out, and so is an interval at another level."""
    results = [result for cell in cells for result in cell.results]
    counts = Counter(result.statistic for result in results)
    found = {name: result for cell in cells for name, result in behind(cell).items() if name not in counts}
    for result in results:
        if counts[result.statistic] == 1 and (not level or not result.level or isclose(level, result.level)):
            found[result.statistic] = result
    return found
