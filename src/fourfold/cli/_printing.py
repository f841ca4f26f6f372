"""Records printed as aligned text, CSV or JSON."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import click

from fourfold._version import __version__

_JSON_VERSION = 1

format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["text", "csv", "json"], case_sensitive=False),
    default="text",
    help="How to print. CSV and JSON hold every field, unrounded.",
)


def print_columns(rows: Sequence[Sequence[str]], *, numbers: bool) -> None:
    """With `numbers`, every column after the first is aligned to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *others in rows:
        padded = (cell.rjust(n) if numbers else cell.ljust(n) for cell, n in zip(others, widths[1:], strict=True))
        click.echo("  ".join([first.ljust(widths[0]), *padded]).rstrip())


def print_csv(records: Sequence[Mapping[str, Any]]) -> None:
    from fourfold.results import csv_bytes

    click.echo(csv_bytes(list(records[0]), (record.values() for record in records)), nl=False)


def print_json(**content: Any) -> None:
    click.echo(json.dumps({"version": _JSON_VERSION, "fourfold": __version__, **_finite(content)}, indent=2))


def _finite(value: Any) -> Any:
    """JSON has no infinity or NaN, so they are the texts that results.csv uses."""
    if isinstance(value, Mapping):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_finite(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        from fourfold.results import stored

        return stored(value)
    return value
