"""What a diff finds: each difference, the tally of each table or dataset, and the verdict."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

MOST_LISTED = 10_000  # of one kind, in one column. The rest are counted

DifferenceKind = Literal[
    "value", "removed-row", "added-row", "removed-column", "added-column", "removed-table", "added-table", "order",
    "type", "label", "title", "footnote", "text", "setting", "unread",
]  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Difference:
    """One thing that changed. A field that does not apply is empty.

    `table` names the output, the printed table or the dataset. `row` is a row's labels or a record's key, and `column`
    a column's headings or a variable. `old` and `new` are the two texts.
    """

    kind: DifferenceKind
    table: str = ""
    row: str = ""
    column: str = ""
    statistic: str = ""
    old: str = ""
    new: str = ""
    note: str = ""


@dataclass
class TableDiff:
    """The differences of one table or dataset, as they are gathered. `compared` counts its values."""

    name: str
    compared: int = 0
    differences: list[Difference] = field(default_factory=list)
    counts: Counter[tuple[DifferenceKind, str]] = field(default_factory=Counter)  # by kind and column
    notes: list[str] = field(default_factory=list)
    largest: dict[str, float] = field(default_factory=dict)  # for each numeric variable, the largest change

    def add(self, kind: DifferenceKind, **fields: str) -> None:
        place = (kind, fields.get("column", ""))
        self.counts[place] += 1
        if self.counts[place] <= MOST_LISTED:
            self.differences.append(Difference(kind=kind, table=self.name, **fields))


@dataclass(frozen=True, kw_only=True)
class Diff:
    """What changed between old and new. It is true when they are the `same`.

    `counts` has the number of differences of each kind. `differences` lists them, up to 10,000 of a kind in a column.
    `compared` is the number of values that both sides have. `notes` say what was not compared. `folder` and `digest`
    are those of the report, if one was written.
    """

    differences: tuple[Difference, ...]
    counts: dict[str, int]
    compared: int
    notes: tuple[str, ...]
    folder: Path | None = None
    digest: str | None = None
    _tables: tuple[TableDiff, ...] = field(default=(), repr=False, compare=False)

    @property
    def same(self) -> bool:
        return not self.differences

    def __bool__(self) -> bool:
        return self.same
