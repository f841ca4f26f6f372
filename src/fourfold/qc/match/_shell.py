"""One of our tables, indexed so that production's headings and labels can be looked up in it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from fourfold.qc._labels import key, our_keys, their_keys, tidy, without_continued
from fourfold.qc.match._mapping import OutputMap, endings, headings_of, row_paths
from fourfold.results import STATISTIC, Result, Statistic, find_statistic
from fourfold.tables import Cell, Column, Table


@dataclass(eq=False)
class Branch:
    """One of our rows, with those that are indented under it. The table itself is the branch at `place` -1."""

    place: int
    path: list[str]
    cells: tuple[Cell, ...] = ()
    parent: "Branch | None" = None
    children: list["Branch"] = field(default_factory=list)
    by_key: dict[str, list["Branch"]] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return self.path[-1] if self.path else ""

    @cached_property
    def results(self) -> list[Result]:
        """Without a test of the whole group, which is only printed on its first row."""
        return [result for cell in self.cells for result in cell.results if result.arm]

    @cached_property
    def statistics(self) -> frozenset[str]:
        return frozenset(result.statistic for result in self.results)

    def named(self, theirs: str) -> list["Branch"]:
        return next(filter(None, map(self.by_key.get, their_keys(theirs))), [])

    def ancestors(self) -> Iterator["Branch"]:
        if self.parent:
            yield self.parent
            yield from self.parent.ancestors()


class Shell:
    """A listing's first column is matched as any other is, so `columns` then begins with it."""

    def __init__(self, table: Table, mapping: OutputMap) -> None:
        self.table, self.mapping = table, mapping
        self.is_listing = table.kind == "Listing"
        self.columns = (Column(heading=table.stub[0]), *table.columns) if self.is_listing else table.columns
        self.variables = [name for name, _ in table.description.columns] if table.description else []
        self.headings = {key(text) for column in self.columns for text in headings_of(column)}
        self.root = Branch(-1, [])
        self.branches: list[Branch] = []
        self.by_label: dict[str, list[Branch]] = defaultdict(list)
        self._described: dict[Branch, list[Branch]] = {}
        above = [self.root]
        for place, (row, path) in enumerate(zip(table.rows, row_paths(table), strict=True)):
            del above[len(row.groups) + 1 :]
            self.branches.append(branch := Branch(place, path, row.cells, above[-1]))
            if row.heading or not self.is_listing:
                above[-1].children.append(branch)
                for each in our_keys(branch.label):
                    above[-1].by_key.setdefault(each, []).append(branch)
                    self.by_label[each].append(branch)
                above.append(branch)

    def labelled(self, theirs: str) -> list[Branch]:
        """Our rows of this label, at any depth."""
        label = without_continued(tidy(theirs))[0]
        if (mapped := self.mapping.labels.get(label)) is not None:
            return self.by_ending.get(key(mapped), [])
        return next(filter(None, map(self.by_label.get, their_keys(label))), []) if label else []

    def has_label(self, theirs: str) -> bool:
        return bool(self.labelled(theirs))

    def has_group(self, theirs: str) -> bool:
        return any(branch.children for branch in self.labelled(theirs)[:20])

    @cached_property
    def by_ending(self) -> dict[str, list[Branch]]:
        """By each name that a map file can give them."""
        found: dict[str, list[Branch]] = defaultdict(list)
        for branch in self.branches:
            for text in endings(branch.path):
                found[key(text)].append(branch)
        return dict(found)

    @cached_property
    def sizes(self) -> dict[str, Result]:
        """Each big N, by its arm."""
        return {result.arm: result for result in self.table.results() if not result.line}

    @cached_property
    def column_statistics(self) -> list[tuple[str, ...]]:
        cells = (self.table.column_cells(at) for at in range(len(self.table.columns)))
        return [tuple({result.statistic: None for cell in own for result in cell.results}) for own in cells]

    def big_n(self, column: int) -> Result | None:
        """A comparison's column may show its arm's N, too."""
        ours = self.columns[column]
        first = self.table.rows[0] if self.table.rows and not self.is_listing else None
        below = first.cells[column].results if first and first.cells and not first.label else ()
        if below and below[0].statistic == "big_n":  # a row of sizes with no label reads as part of the header
            return below[0]
        sizes = (ours.big_n, *(heading.big_n for heading in reversed(ours.above)), self.sizes.get(ours.arm))
        return next(filter(None, sizes), None)

    def statistic(self, name: str) -> Statistic | None:
        return find_statistic(name, self.table.statistics)

    def describes_data(self, name: str) -> bool:
        """Whether no method lies behind the statistic, as with a mean or a count."""
        statistic = self.statistic(name)
        return statistic is not None and statistic.observed

    def statistic_rows(self, group: Branch) -> list[Branch]:
        """The rows that describe the group's own subjects, such as `n` and `Mean (SD)`."""
        if group not in self._described:
            self._described[group] = [each for each in group.children if self._is_statistic_row(each, group)]
        return self._described[group]

    def _is_statistic_row(self, row: Branch, group: Branch) -> bool:
        if row.children or not row.results:
            return False
        if row.results[0].row_path:
            last = {result.row_path[-1] for result in row.results}  # several, where the statistics run across
            return len(last) == 1 and last.pop().variable == STATISTIC
        # A results file of version 1 has no paths, but only a summary's statistics have a mean beside them.
        return any("mean" in each.statistics for each in group.children[:3])
