"""Reports how paired rows differ as a whole: which were removed, which added, and whether the rest moved."""

from collections.abc import Sequence
from typing import NamedTuple

from fourfold._errors import first_few
from fourfold.diffing._align import Pairs, in_order, unpaired
from fourfold.diffing._differences import TableDiff


class NamedRow(NamedTuple):
    """A row as a report shows it: its labels, and its cells in one text."""

    name: str
    text: str


def report_rows(found: TableDiff, pairs: Pairs, old: Sequence[NamedRow], new: Sequence[NamedRow]) -> None:
    removed, added = unpaired(pairs, len(old), len(new))
    for at in removed:
        found.add("removed-row", row=old[at].name, old=old[at].text)
    for at in added:
        found.add("added-row", row=new[at].name, new=new[at].text)
    if moved := sorted(pairs.keys() - in_order(pairs).keys()):
        found.add("order", note=f"Rows that moved: {first_few([old[at].name for at in moved], 5)}.")


def joined(texts: Sequence[str]) -> str:
    return " | ".join(filter(None, texts))
