"""Whether the rows that both sides have stand in the same order."""

from itertools import pairwise

from fourfold.qc._findings import Check
from fourfold.qc.match._shell import Shell


def check_order(check: Check, sequence: list[tuple[int, int]], shell: Shell) -> None:
    """One finding, at the first row that is out of place. `sequence` has our rows in production's order, with pages."""
    if all(before < after for (before, _), (after, _) in pairwise(sequence)):
        return
    if shell.mapping.ignore_order:
        check.waivers[f"The rows stand in another order, which is waived: {shell.mapping.ignore_order}"] = None
        return
    (theirs, page), (ours, _) = next(
        pair for pair in zip(sequence, sorted(sequence), strict=True) if pair[0] != pair[1]
    )
    row, due = shell.table.rows[theirs], shell.table.rows[ours]
    note = "The first row that is out of order."
    check.add("order", group=row.group, row=row.label, production=row.label, expected=due.label, page=page, note=note)
