"""Prints the run's log: how many records each output read, and what became of them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from fourfold.cli._printing import print_columns


def print_log(log: Sequence[Mapping[str, Any]]) -> None:
    """An output that read several datasets is named on its first line only."""
    rows = [[key.replace("_", " ") for key in log[0]], *([str(value) for value in entry.values()] for entry in log)]
    named_once = (["" if row[0] == above[0] else row[0], *row[1:]] for above, row in pairwise(rows))
    print_columns([rows[0], *named_once], numbers_from=2)
