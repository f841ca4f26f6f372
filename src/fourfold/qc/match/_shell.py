"""One of our tables, indexed so that production's headings and labels can be looked up in it."""

from collections import defaultdict
from collections.abc import Container

from fourfold.qc._labels import key, our_keys, their_keys, tidy, without_continued
from fourfold.qc.match._mapping import PATH_MARK, OutputMap
from fourfold.tables import Column, Table


class Shell:
    """A listing's first column is matched as any other is, so `columns` then begins with it."""

    def __init__(self, table: Table, mapping: OutputMap) -> None:
        self.table, self.mapping = table, mapping
        self.is_listing = table.kind == "Listing"
        self.columns = (Column(heading=table.stub[0]), *table.columns) if self.is_listing else table.columns
        self.variables = [name for name, _ in table.description.columns] if table.description else []
        self.headings = {key(text) for column in self.columns for text in (column.heading, column.spanner)} - {""}
        self.labels: set[str] = set()
        self._places: dict[tuple[str, str], list[int]] = defaultdict(list)
        for place, row in enumerate(table.rows):
            if self.is_listing and row.group:
                continue
            self.labels.update(our_keys(row.label))
            for group in our_keys(row.group):
                for label in our_keys(row.label):
                    self._places[group, label].append(place)
        self.groups = {each for row in table.rows if row.group for each in our_keys(row.group)}

    def has_label(self, theirs: str) -> bool:
        label = self.mapping.labels(without_continued(tidy(theirs))[0])
        return bool(label) and not self.labels.isdisjoint(their_keys(label))

    def has_group(self, theirs: str) -> bool:
        return not self.groups.isdisjoint(their_keys(self.mapping.labels(theirs)))

    def find(self, group: str, label: str, taken: Container[int] = ()) -> int | None:
        """The place of our row. Rows that differ only in case or spacing go by their exact text, then in turn."""
        if group and (whole := self.mapping.labels.get(f"{group}{PATH_MARK}{label}")) is not None:
            group, _, label = whole.rpartition(PATH_MARK)
        else:
            group, label = self.mapping.labels(group), self.mapping.labels(label)
        pairs = ((a, b) for a in their_keys(group) for b in their_keys(label) if a or not group)
        places = next(filter(None, map(self._places.get, pairs)), [])
        if len(places) < 2:
            return places[0] if places else None
        rows = self.table.rows
        return min(places, key=lambda at: (rows[at].group != group, rows[at].label != label, at in taken))
