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


def print_columns(rows: Sequence[Sequence[str]], *, numbers_from: int | None = None) -> None:
    """Print rows in aligned columns. Those from the position `numbers_from` on are aligned to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    texts = len(widths) if numbers_from is None else numbers_from
    for row in rows:
        padded = (cell.ljust(widths[i]) if i < texts else cell.rjust(widths[i]) for i, cell in enumerate(row))
        click.echo("  ".join(padded).rstrip())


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
