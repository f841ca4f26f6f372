"""Prints the run's log: how many records each output read, and what became of them."""

from collections.abc import Mapping, Sequence
from typing import Any

import click


def print_log(log: Sequence[Mapping[str, Any]]) -> None:
    rows = [[key.replace("_", " ") for key in log[0]], *([str(value) for value in entry.values()] for entry in log)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for previous, row in zip([[""], *rows], rows, strict=False):
        cells = ["" if row[0] == previous[0] else row[0], *row[1:]]
        aligned = (
            cell.rjust(n) if i > 1 else cell.ljust(n) for i, (cell, n) in enumerate(zip(cells, widths, strict=True))
        )
        click.echo("  ".join(aligned))
