"""Whether the rows that both sides have stand in the same order."""

from collections.abc import Sequence
from itertools import pairwise

from fourfold.qc._findings import Check
from fourfold.tables import Row


def check_order(check: Check, sequence: list[tuple[int, int | None]], rows: Sequence[Row]) -> None:
    """One finding, at the first row that is out of place. `sequence` holds our rows in production's order."""
    if all(before < after for (before, _), (after, _) in pairwise(sequence)):
        return
    (theirs, page), (ours, _) = next(
        pair for pair in zip(sequence, sorted(sequence), strict=True) if pair[0] != pair[1]
    )
    row = rows[theirs]
    note = "The first row that is out of order."
    check.add(
        "order", group=row.group, row=row.label, production=row.label, expected=rows[ours].label, page=page, note=note
    )
