"""`fourfold methods`."""

from itertools import groupby
from typing import Any

import click

from fourfold._errors import InputError, nearest_first
from fourfold.cli._printing import format_option, print_columns, print_csv, print_json
from fourfold.cli._typed_counts import hyphenated
from fourfold.stats import FUNCTIONS, Method

_TESTS = {None: "none", "full": "any null", "two-sided": "two-sided only", "no-difference": "no difference only"}


@click.command("methods")
@click.argument("function", required=False)
@format_option
def command(function: str | None, output_format: str) -> None:
    """List the methods, with each one's test, origin and SAS option.

    With a FUNCTION, such as risk-difference, list its methods in full.
    """
    records = [_record(method) for method in _methods(function)]
    if output_format == "json":
        print_json(methods=records)
    elif output_format == "csv":
        print_csv(records)
    elif function:
        _print_in_full(records)
    else:
        _print_overview(records)


def _methods(typed: str | None) -> tuple[Method, ...]:
    from fourfold.models import methods  # `fourfold --help` imports this module, and need not wait for it

    name = typed.replace("-", "_") if typed else None
    if typed and name not in FUNCTIONS:
        valid = ", ".join(nearest_first(typed, map(hyphenated, FUNCTIONS)))
        raise InputError(f"'{typed}' is not in the catalogue. Choose one of: {valid}.")
    return methods(name)


def _record(method: Method) -> dict[str, Any]:
    function = FUNCTIONS[method.function]
    tests_only = function.contrast == "test"
    return {
        "function": method.function,
        "method": method.name,
        "label": method.label,
        "test": "no effect" if tests_only else _TESTS[method.test],
        "options": " ".join(sorted(method.options)) or None,
        "origin": str(method.origin),
        "sas": method.sas,
        "sas_macro": method.sas_macro,
        "r": method.r,
        "takes": function.takes,
        "measure": function.measure,
    }


def _print_overview(records: list[dict[str, Any]]) -> None:
    for function, group in groupby(records, key=lambda record: record["function"]):
        rows = [[f"  {r['method']}", r["test"], _short(r["origin"]), r["sas"] or r["sas_macro"] or "-"] for r in group]
        print_columns([[hyphenated(function), "test", "origin", "SAS"], *rows])
        click.echo()
    of_counts = sum(record["takes"] == "counts" for record in records)
    click.echo(f"{len(records)} methods. The first {of_counts} take counts, so `fourfold ci` can run them.")
    click.echo("Reports name a method as FUNCTION:METHOD, such as risk_difference:mn.")
    click.echo("For full citations and the R functions, run: fourfold methods FUNCTION")


def _short(origin: str) -> str:
    """The authors' surnames and the year."""
    authors, _, rest = origin.partition(" (")
    surnames = [author.rsplit(" ", 1)[0] for author in authors.split(", ")]
    named = " & ".join(surnames) if len(surnames) <= 2 else f"{surnames[0]} et al."
    return f"{named} {rest[:4]}".rstrip()


def _print_in_full(records: list[dict[str, Any]]) -> None:
    titles = {
        "takes": "takes",
        "test": "test",
        "options": "options",
        "origin": "origin",
        "sas": "SAS",
        "sas_macro": "SAS macro",
        "r": "R",
    }
    for record in records:
        click.echo(f"{record['method']}: {record['label']}")
        rows = [[f"  {title}", record[key]] for key, title in titles.items() if record[key]]
        print_columns([*rows, ["  in reports", f"{record['function']}:{record['method']}"]])
        click.echo()
